//! `prove` and `expect`.

use super::Parser;
use super::logic::compares;
use super::split::starts_operand;
use crate::diagnostic::Checked;
use crate::syntax::{Body, Claim, Expr, Outcome};
use crate::token::{self, Token};

/// Whether a statement is `prove` or `expect`, and then something that can begin a claim.
pub fn is_claim(tokens: &[Token]) -> bool {
    let [word, next, ..] = tokens else { return false };
    let may_begin = starts_operand(next) || next.is('-') || next.is('*') || next.is('.');
    matches!(word.bare().word(), Some("prove" | "expect"))
        && may_begin
        && tokens.iter().any(compares)
}

impl Parser<'_> {
    /// Reads the statement in both ways, since only the model's names can tell which is meant.
    pub(super) fn claim<'a>(&mut self, tokens: &'a [Token]) -> Body<'a> {
        Body::Claim(Box::new(Claim {
            word: tokens[0].bare(),
            body: self.reading(|parser| parser.enclosed_constraint(&tokens[1..])),
            rival: self.reading(|parser| parser.constraint(tokens)),
            is_product: tokens[1].is('*'),
        }))
    }

    fn enclosed_constraint<'a>(&mut self, mut tokens: &'a [Token]) -> Checked<Body<'a>> {
        while let Some(inner) = super::logic::enclosed(tokens) {
            tokens = inner;
        }
        self.constraint(tokens)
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
