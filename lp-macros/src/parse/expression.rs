//! Expressions. Sums and products are read in loops, so only brackets recurse.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = { "+" | "-" } power { ["*" | "/" | "%"] power }
//! power   = atom [ "^" atom ]
//! atom    = number | { "*" } path | call | "(" sum [ "if" Rust ] ")" | "{" Rust "}"
//! ```

use exact_lp_model::arithmetic::NumberError;
use exact_lp_model::building::Function;
use proc_macro2::Delimiter;

use super::path::postfix_length;
use super::{Parser, literal};
use crate::diagnostic::{Checked, Diagnostics, Reported};
use crate::rust;
use crate::syntax::{Expr, ExprKind, Fragment, Name, Operator};
use crate::token::{self, Kind, MAX_DEPTH, SHIFT, Token};

struct Cursor<'a> {
    tokens: &'a [Token],
    at: usize,
    /// The name glued to the number that was just read. It is the next atom.
    suffix: Option<Name>,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a [Token] {
        &self.tokens[self.at..]
    }

    fn sees(&self, puncts: &str) -> bool {
        let mut rest = self.rest().iter();
        self.suffix.is_none()
            && puncts.chars().all(|punct| rest.next().is_some_and(|t| t.is(punct)))
    }

    fn take(&mut self, puncts: &str) -> bool {
        let found = self.sees(puncts);
        self.at += if found { puncts.chars().count() } else { 0 };
        found
    }

    /// Takes any number of signs, and says whether they make a minus.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while self.sees("+") || self.sees("-") {
            negative ^= self.sees("-");
            self.at += 1;
        }
        negative
    }

    /// Takes the indices, fields and calls that follow a name.
    fn postfix(&mut self) -> &'a [Token] {
        let postfix = &self.rest()[..postfix_length(self.rest(), true)];
        self.at += postfix.len();
        postfix
    }

    /// Where the next atom starts.
    fn start(&self) -> usize {
        self.at - usize::from(self.suffix.is_some())
    }

    fn since(&self, start: usize, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { tokens: &self.tokens[start..self.at], kind }
    }
}

fn negated_if(negative: bool, expr: Expr) -> Expr {
    if negative {
        Expr { tokens: expr.tokens, kind: ExprKind::Sum(vec![(true, expr)]) }
    } else {
        expr
    }
}

impl Parser<'_> {
    /// Reads all of `tokens`. `anchor` is blamed if there are none.
    pub(super) fn expression<'a>(
        &mut self,
        tokens: &'a [Token],
        anchor: &Token,
    ) -> Checked<Expr<'a>> {
        if tokens.is_empty() {
            let help = "write a number, a variable, or a sum of them";
            return Err(self.errors.report(anchor.site(), "an expression is missing here", help));
        }
        let mut cursor = Cursor { tokens, at: 0, suffix: None };
        if tokens.iter().any(|token| token.is(SHIFT)) && !self.all_data {
            return self.shift(cursor);
        }
        let mut terms = Vec::new();
        while terms.is_empty() || cursor.sees("+") || cursor.sees("-") {
            terms.push((cursor.signs(), self.product(&mut cursor)?));
        }
        match (cursor.rest(), &terms[..]) {
            ([], [(false, _)]) => Ok(terms.remove(0).1),
            ([], _) => Ok(Expr { tokens, kind: ExprKind::Sum(terms) }),
            _ => Err(self.unexpected(&cursor)),
        }
    }

    /// `a << b`, which is `a 2^b`. Rust binds it more loosely than a sum, and so it stands alone.
    fn shift<'a>(&mut self, mut cursor: Cursor<'a>) -> Checked<Expr<'a>> {
        let (tokens, factor) = (cursor.tokens, self.atom(&mut cursor)?);
        let exponent = cursor
            .take(&String::from_iter([SHIFT; 2]))
            .then(|| self.atom(&mut cursor))
            .transpose()?;
        let Some(exponent) =
            exponent.filter(|_| cursor.rest().is_empty() && cursor.suffix.is_none())
        else {
            let help = "write `(1 << 17) - 1` or `1 << (17 - 1)`";
            return Err(self.errors.report(
                token::site(tokens),
                "it is unclear how far this `<<` reaches",
                help,
            ));
        };
        let two = Expr { tokens, kind: ExprKind::Number(2.into(), Vec::new()) };
        let power = Expr { tokens, kind: ExprKind::Power(Box::new([two, exponent])) };
        Ok(Expr {
            tokens,
            kind: ExprKind::Product(vec![(Operator::Times, factor), (Operator::Times, power)]),
        })
    }

    fn product<'a>(&mut self, cursor: &mut Cursor<'a>) -> Checked<Expr<'a>> {
        let start = cursor.start();
        let mut factors = vec![(Operator::Times, self.power(cursor)?)];
        let mut remainders = 0;
        loop {
            if cursor.sees("%") && !self.all_data && !self.is_linear && remainders < MAX_DEPTH {
                let dividend = cursor.since(start, ExprKind::Product(factors));
                (cursor.at, remainders) = (cursor.at + 1, remainders + 1);
                let divisor = negated_if(cursor.signs(), self.power(cursor)?);
                let remainder = Expr::call(
                    &cursor.tokens[start..cursor.at],
                    Function::Remainder,
                    [dividend, divisor],
                );
                if cursor.suffix.is_some() || cursor.rest().first().is_some_and(can_stand_beside) {
                    let help = "put the whole divisor in parentheses, or write `*` after it";
                    return Err(self.errors.report(
                        remainder.site(),
                        "it is unclear where this divisor ends",
                        help,
                    ));
                }
                factors = vec![(Operator::Times, remainder)];
                continue;
            }
            let operator = if cursor.take("*") {
                Operator::Times
            } else if cursor.take("/") {
                Operator::Divided
            } else if cursor.suffix.is_some() || cursor.rest().first().is_some_and(can_stand_beside)
            {
                Operator::Beside
            } else if factors.len() == 1 {
                return Ok(factors.remove(0).1);
            } else {
                return Ok(cursor.since(start, ExprKind::Product(factors)));
            };
            if operator == Operator::Beside && self.all_data {
                // In Rust that is a call, a type suffix or a keyword, and no product.
                return Err(self.unexpected(cursor));
            }
            factors.push((operator, negated_if(cursor.signs(), self.power(cursor)?)));
        }
    }

    fn power<'a>(&mut self, cursor: &mut Cursor<'a>) -> Checked<Expr<'a>> {
        let (start, base) = (cursor.start(), self.atom(cursor)?);
        if !cursor.take("^") && !self.take_stars(cursor) {
            return Ok(base);
        }
        let exponent = negated_if(cursor.signs(), self.atom(cursor)?);
        Ok(cursor.since(start, ExprKind::Power(Box::new([base, exponent]))))
    }

    /// Takes `**`, which is a power. With a space, as in `rate * *days`, it is Rust's dereference.
    fn take_stars(&mut self, cursor: &mut Cursor) -> bool {
        let ([first, second, next, ..], true) = (cursor.rest(), cursor.sees("**")) else {
            return false;
        };
        let could_deref = next.bare().word().is_some() || next.is('*');
        let is_joined = first.touches(second);
        if could_deref && !is_joined {
            return false;
        }
        let leans_right =
            could_deref && second.touches(next) && !cursor.tokens[cursor.at - 1].touches(first);
        if !is_joined || leans_right {
            let help = "write `^` for a power, or `* *name` for a product with a dereference";
            self.errors.warn(first.span(), "these two `*` are read as a power", help);
        }
        cursor.take("**")
    }

    fn atom<'a>(&mut self, cursor: &mut Cursor<'a>) -> Checked<Expr<'a>> {
        let start = cursor.start();
        if let Some(name) = cursor.suffix.take() {
            let kind = self.path(name, None, 0, cursor.postfix())?;
            return Ok(cursor.since(start, kind));
        }
        let derefs = cursor.rest().iter().take_while(|token| token.is('*')).count();
        if cursor.rest().get(derefs).and_then(Name::of).is_some() {
            cursor.at += derefs;
        }
        let after_point = matches!(cursor.rest(), [_, Token { kind: Kind::Literal(_), .. }, ..])
            && cursor.take(".");
        let Some(token) = cursor.rest().first().filter(|token| is_atom(token)) else {
            return Err(self.unexpected(cursor));
        };
        cursor.at += 1;
        let kind = match (&token.kind, Name::of(token)) {
            (Kind::Literal(text), _) => self.number(text, after_point, token, cursor)?,
            (Kind::Group(Delimiter::Parenthesis, inner), _)
                if !self.all_data && is_conditional(inner) =>
            {
                ExprKind::Summation(Box::new(self.repeated(inner, token, false)?))
            }
            (Kind::Group(Delimiter::Parenthesis, inner), _) => {
                ExprKind::Sum(vec![(false, self.expression(inner, token)?)])
            }
            (Kind::Group(Delimiter::Brace, _), _) => {
                ExprKind::Rust(rust::opaque(token), token.span())
            }
            (Kind::Word(_), Some(name)) => {
                self.path(name, Some(token), derefs, cursor.postfix())?
            }
            (_, Some(name)) if derefs > 0 || postfix_length(cursor.rest(), false) > 0 => {
                self.path(name, Some(token), derefs, cursor.postfix())?
            }
            _ => self.forwarded(token),
        };
        Ok(cursor.since(start, kind))
    }

    /// Reads a fragment in each way, since only the names in it can say which is right.
    fn forwarded<'a>(&mut self, token: &'a Token) -> ExprKind<'a> {
        let (inner, mut errors) =
            (token.inside(Delimiter::None).unwrap_or_default(), Diagnostics::default());
        let mut parser = Parser { all_data: true, ..Parser::new(&mut errors) };
        let (arithmetic, names) = (parser.expression(inner, token).ok(), parser.mentioned);
        if self.all_data {
            self.mentioned.extend(names);
            return arithmetic.map_or_else(
                || ExprKind::Rust(rust::opaque(token), token.span()),
                |expr| expr.kind,
            );
        }
        ExprKind::Forwarded(Box::new(Fragment {
            token,
            algebra: self.reading(|parser| parser.expression(inner, token)),
            arithmetic: arithmetic.map(|expr| (expr, names.into_keys().collect())),
            rust: rust::opaque(token),
        }))
    }

    fn number<'a>(
        &mut self,
        text: &str,
        after_point: bool,
        token: &Token,
        cursor: &mut Cursor,
    ) -> Checked<ExprKind<'a>> {
        let literal = literal::read(text, after_point).map_err(|error| {
            let help = match error {
                NumberError::Exponent => "write it as a power, such as `10^20000`",
                _ => "write a number such as `3`, `0.1` or `1e-9`",
            };
            let shown = token::text(std::slice::from_ref(token));
            self.errors.report(token.site(), format_args!("`{shown}` {error}"), help)
        })?;
        cursor.suffix = literal.suffix.map(|text| Name { text: text.into(), span: token.span() });
        Ok(ExprKind::Number(literal.value, literal.rivals))
    }

    fn unexpected(&mut self, cursor: &Cursor) -> Reported {
        let Some(token) = cursor.rest().first() else {
            let last = cursor.tokens[cursor.at - 1].site();
            return self.errors.report(
                last,
                "a term is missing after this",
                "add one, or remove it",
            );
        };
        let help = match (&token.kind, token.word()) {
            (Kind::Literal(_), _) => {
                "put an operator before it, or a `;` if a new statement starts"
            }
            (Kind::Punct('.'), _) => "write a coefficient as `2 x` or `2.0x`",
            (Kind::Punct('^'), _) => "put one of the powers in parentheses",
            (Kind::Punct(','), _) => "end a statement with `;`, and write decimals with a `.`",
            (Kind::Punct('<' | '>' | '='), _) => {
                "a comparison is no number: for 1 where it holds and else 0, write `count(…)`"
            }
            (Kind::Punct('|'), _) => "write `abs(x)` for `|x|`",
            (Kind::Group(Delimiter::Bracket, _), _) => {
                "group with `(…)`; `[…]` only follows a name"
            }
            (_, Some("for")) => "to add up terms, write `sum(… for i in set)`",
            (_, Some("if")) => "put a term and its condition in parentheses: `(x if t > 0)`",
            _ => "put Rust code in braces: `{…}`",
        };
        let shown = token::text(std::slice::from_ref(token));
        self.errors.report(token.site(), format_args!("unexpected `{shown}`"), help)
    }
}

fn is_conditional(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.is_word("if"))
        && !tokens.iter().any(|token| token.is_word("for"))
}

fn is_atom(token: &Token) -> bool {
    match &token.kind {
        Kind::Word(word) => !matches!(&**word, "for" | "in" | "if" | "else" | "as"),
        Kind::Punct(_) | Kind::Group(Delimiter::Bracket, _) => false,
        Kind::Literal(_) | Kind::Group(..) => true,
    }
}

/// Whether a token multiplies what is before it. A number does not: `x 3` is a slip.
fn can_stand_beside(token: &Token) -> bool {
    is_atom(token) && !matches!(token.kind, Kind::Literal(_))
}
