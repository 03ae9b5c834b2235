//! `prove` and `expect`.

use super::Parser;
use super::logic::{compares, is_logic_word};
use super::split::starts_operand;
use crate::diagnostic::Checked;
use crate::syntax::{Body, Claim, Expr, Outcome};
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
