//! Formulas. Each word of logic is a name wherever it does not stand between formulas, or before one.
//!
//! ```text
//! formula = either { "implies" either } [ "iff" formula ]
//! either  = both { "or" both }
//! both    = negated { "and" negated }
//! negated = { "not" } ( relation | sum "in" list | call | name | "(" formula ")" )
//! ```

use exact_lp_model::building::Function;
use proc_macro2::Delimiter;

use super::split::{ends_operand, has_comparison, is_comparison, starts_operand};
use super::{Parser, foreign};
use crate::diagnostic::Checked;
use crate::syntax::{Expr, ExprKind, Name, Twofold};
use crate::token::{Kind, MAX_DEPTH, Token};

/// The words that join formulas, from the loosest.
const JOINTS: [(&str, Function); 4] = [
    ("iff", Function::Iff),
    ("implies", Function::Implies),
    ("or", Function::Any),
    ("and", Function::All),
];

pub fn is_logic_word(token: &Token) -> bool {
    token.is_word("not") || JOINTS.iter().any(|joint| token.is_word(joint.0))
}

/// What is inside, if `tokens` are a comparison in parentheses or forwarded by a macro.
pub fn enclosed(tokens: &[Token]) -> Option<&[Token]> {
    let [only] = tokens else { return None };
    let inner = only.inside(Delimiter::Parenthesis).or(only.inside(Delimiter::None))?;
    (has_comparison(inner) || matches!(inner, [_])).then_some(inner)
}

/// Whether a token is a comparison's sign, or a whole comparison.
pub fn compares(token: &Token) -> bool {
    is_comparison(token)
        || enclosed(std::slice::from_ref(token)).is_some_and(|inner| inner.iter().any(compares))
}

fn starts_formula(token: &Token) -> bool {
    starts_operand(token) || "-.!*".chars().any(|sign| token.is(sign))
}

/// Whether the tokens end in a formula without a comparison: `b`, `b[i]`, `all(…)` or `(…)`.
fn ends_in_name(tokens: &[Token]) -> bool {
    let before = match tokens {
        [before @ .., name, Token { kind: Kind::Group(..), .. }]
            if Name::of(name).is_some() && !is_logic_word(name) =>
        {
            before
        }
        [before @ .., last] if !matches!(last.kind, Kind::Literal(_)) => before,
        _ => return false,
    };
    before.last().is_none_or(is_logic_word)
}

impl Parser<'_> {
    /// The places where `word` stands between formulas.
    fn joints(&self, tokens: &[Token], word: &str) -> Vec<usize> {
        let (mut joints, mut start, mut has_compared) = (Vec::new(), 0, false);
        for (at, pair) in tokens.windows(2).enumerate() {
            if pair[0].is_word(word)
                && at > start
                && ends_operand(&tokens[at - 1])
                && (starts_formula(&pair[1]) && !pair[1].is('*') || pair[1].is('+'))
                && (has_compared || !self.is_data(word) && ends_in_name(&tokens[start..at]))
            {
                joints.push(at);
                (start, has_compared) = (at + 1, false);
            }
            has_compared |= compares(&pair[0]) || pair[0].is_word("in");
        }
        joints
    }

    pub(super) fn formula<'a>(&mut self, tokens: &'a [Token]) -> Checked<Expr<'a>> {
        foreign::check_operators(tokens, self.errors)?;
        for (word, function) in JOINTS {
            let joints = self.joints(tokens, word);
            if let Some(&first) = joints.first() {
                return self
                    .twofold(tokens, first, |parser| parser.joined(tokens, function, &joints));
            }
        }
        let is_negation = |pair: &&[Token]| {
            pair[0].is_word("not") && starts_formula(&pair[1]) && !pair[1].is('*')
        };
        match tokens.windows(2).take_while(is_negation).count() {
            count @ 1.. if !self.is_data("not") => self.twofold(tokens, 0, |parser| {
                let inner = parser.primary(&tokens[count..])?;
                Ok(if count % 2 == 1 {
                    Expr::call(tokens, Function::Not, [inner])
                } else {
                    Expr::call(tokens, Function::All, [inner])
                })
            }),
            _ => self.primary(tokens),
        }
    }

    /// Reads logic whose first word is at `word`. Where the text is also a relation with that word as a
    /// name, only the model's names can tell which is meant.
    fn twofold<'a>(
        &mut self,
        tokens: &'a [Token],
        word: usize,
        logic: impl Fn(&mut Parser) -> Checked<Expr<'a>>,
    ) -> Checked<Expr<'a>> {
        let rival = self.reading(|parser| {
            parser.is_linear = true;
            parser.relation(tokens)
        });
        if !rival.is_valid() {
            return logic(self);
        } else if !self.reading(&logic).is_valid() {
            return Ok(Expr { tokens, kind: ExprKind::Relation(Box::new(self.relation(tokens)?)) });
        }
        let twofold = Twofold { logic: logic(self)?, rival, word: &tokens[word..] };
        Ok(Expr { tokens, kind: ExprKind::Twofold(Box::new(twofold)) })
    }

    fn joined<'a>(
        &mut self,
        tokens: &'a [Token],
        function: Function,
        joints: &[usize],
    ) -> Checked<Expr<'a>> {
        if let (Function::Iff, [_, second, ..]) = (function, joints) {
            let help = "write `(a iff b) and (b iff c)` if all are alike, or `(a iff b) iff c`";
            return Err(self.errors.report(
                tokens[*second].site(),
                "a chain of `iff` has two meanings",
                help,
            ));
        } else if function == Function::Implies && joints.len() > MAX_DEPTH {
            let problem = format!("more than {MAX_DEPTH} conditions follow one another");
            return Err(self.errors.report(
                tokens[joints[0]].site(),
                problem,
                "join them with `and`",
            ));
        }
        let starts = [0].into_iter().chain(joints.iter().map(|at| at + 1));
        let ends = joints.iter().copied().chain([tokens.len()]);
        let parts: Vec<Checked<Expr>> =
            starts.zip(ends).map(|(start, end)| self.formula(&tokens[start..end])).collect();
        let mut parts = parts.into_iter().collect::<Checked<Vec<Expr>>>()?;
        while function == Function::Implies && parts.len() > 2 {
            let last = parts.split_off(parts.len() - 2);
            parts.push(Expr::call(tokens, function, last));
        }
        Ok(Expr::call(tokens, function, parts))
    }

    fn primary<'a>(&mut self, tokens: &'a [Token]) -> Checked<Expr<'a>> {
        let member_of = tokens.iter().position(|token| token.is_word("in"));
        let kind = match (tokens, member_of) {
            (
                [
                    Token {
                        kind: Kind::Group(Delimiter::Parenthesis | Delimiter::None, inner),
                        ..
                    },
                ],
                _,
            ) if !inner.is_empty() => {
                return self.formula(inner);
            }
            (_, Some(at)) if !tokens[..at].iter().any(is_comparison) => {
                self.membership(tokens, at)?
            }
            _ if tokens.iter().any(is_comparison) => {
                ExprKind::Relation(Box::new(self.relation(tokens)?))
            }
            ([name, brackets], _)
                if self.function(name).is_some_and(Function::is_formula)
                    && brackets.inside(Delimiter::Parenthesis).is_some() =>
            {
                self.call(&Name::of(name).expect("it names a function"), brackets)
                    .expect("it has parentheses")?
            }
            ([name, rest @ ..], _)
                if Name::of(name).is_some()
                    && rest.len() < 2
                    && rest.iter().all(|it| it.inside(Delimiter::Bracket).is_some()) =>
            {
                return Ok(Expr::call(tokens, Function::Truth, [self.expression(tokens, name)?]));
            }
            _ => return Err(foreign::says_nothing(tokens, self.errors)),
        };
        Ok(Expr { tokens, kind })
    }
}
