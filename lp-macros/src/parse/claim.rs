//! `prove` and `expect`.

use proc_macro2::Delimiter;

use super::Parser;
use super::logic::{compares, is_logic_word};
use super::split::starts_operand;
use crate::diagnostic::Checked;
use crate::rust;
use crate::syntax::{Body, Claim, Expr, Name, Outcome};
use crate::token::{self, Token};

/// Whether a statement is `prove` or `expect`, and then something that can begin a claim.
pub fn is_claim(tokens: &[Token]) -> bool {
    let [word, next, ..] = tokens else { return false };
    let may_begin = starts_operand(next) || next.is('-') || next.is('*') || next.is('.');
    let is_outcome = matches!(next.word(), Some("optimal" | "unique" | "infeasible" | "unbounded"));
    match word.bare().word() {
        Some("prove") => {
            may_begin || next.is('!') && !tokens.get(2).is_some_and(|sign| sign.is('='))
        }
        Some("expect") => may_begin && (!is_outcome || tokens.iter().any(compares)),
        _ => false,
    }
}

impl Parser<'_> {
    /// Reads the statement in both ways, since only the model's names can tell which is meant.
    pub(super) fn claim<'a>(&mut self, tokens: &'a [Token]) -> Checked<Body<'a>> {
        if let ([word, call, brackets, rest @ ..], false) = (tokens, self.is_data("dual"))
            && word.is_word("expect")
            && call.is_word("dual")
            && let Some(inner) = brackets.inside(Delimiter::Parenthesis)
        {
            return self.dual(tokens, inner, rest);
        }
        let (word, body) = (tokens[0].bare(), self.reading(|parser| parser.formula(&tokens[1..])));
        if word.is_word("expect")
            && !body.is_valid()
            && !tokens.iter().any(compares)
            && !tokens.iter().any(is_logic_word)
        {
            return self.outcome(tokens, &tokens[1..]).map(Body::Expect);
        }
        let rival = self.reading(|parser| parser.formula(tokens));
        Ok(Body::Claim(Box::new(Claim { word, body, rival, is_product: tokens[1].is('*') })))
    }

    /// `expect dual(label) = value`, with what is in the parentheses and what follows them.
    fn dual<'a>(
        &mut self,
        tokens: &[Token],
        label: &[Token],
        rest: &'a [Token],
    ) -> Checked<Body<'a>> {
        let signs = rest.iter().take_while(|token| token.is('=')).count();
        let indices = match label {
            [_] => Some(&[][..]),
            [_, brackets] => brackets.inside(Delimiter::Bracket),
            _ => None,
        };
        let (Some(name), Some(indices), 1 | 2) = (label.first().and_then(Name::of), indices, signs)
        else {
            let help = "write `expect dual(cap) = 1/2`, with the label of a constraint";
            return Err(self.errors.report(
                token::site(tokens),
                "this is no claim about a dual",
                help,
            ));
        };
        let indices = rust::checked(rust::list(indices), label, self.errors)?;
        Ok(Body::Dual(name, indices, self.expression(&rest[signs..], &rest[0])?))
    }

    pub(super) fn outcome<'a>(
        &mut self,
        statement: &[Token],
        rest: &'a [Token],
    ) -> Checked<Outcome<Expr<'a>>> {
        match (rest.first().and_then(Token::word), rest) {
            (Some("optimal"), [_]) => Ok(Outcome::Optimal(None)),
            (Some("optimal"), [word, value @ ..]) => Ok(Outcome::Optimal(Some(self.expression(value, word)?))),
            (Some("unique"), [_]) => Ok(Outcome::Unique),
            (Some("infeasible"), [_]) => Ok(Outcome::Infeasible),
            (Some("unbounded"), [_]) => Ok(Outcome::Unbounded),
            _ => Err(self.errors.report(
                token::site(statement),
                "this is not an outcome that can be expected",
                "after `expect`, write `optimal`, `optimal 3`, `unique`, `infeasible`, `unbounded`, or a relation such as `x = 1`",
            )),
        }
    }
}
