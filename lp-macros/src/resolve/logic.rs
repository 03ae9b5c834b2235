//! `or` and `implies`.

use exact_lp_model::Side;
use exact_lp_model::building::{Function, Limits};

use super::Resolver;
use crate::diagnostic::Checked;
use crate::program::{Action, End, Linear, Row};
use crate::syntax::{Logic, Relation};
use crate::token;

impl<'a> Resolver<'_, 'a> {
    pub(super) fn logic(&mut self, logic: &Logic<'a>, may_bound: bool) -> Checked<Action> {
        if let Some(rival) = logic.rival.as_ref().filter(|rival| self.is_chain(logic, rival.get()))
        {
            let word = logic.word.word().unwrap_or_default();
            self.errors.warn(
                logic.word.span(),
                format_args!("`{word}` is a name here, in the middle of a chain"),
                format_args!(
                    "for logic, put each comparison in parentheses; for the name, write `r#{word}`"
                ),
            );
            let chain = rival.choose(self.errors)?;
            return self.relation(chain, may_bound);
        }
        let when = logic.when.as_ref().map(|when| self.when(when)).transpose();
        let cases: Vec<Checked<Linear>> = logic.cases.iter().map(|case| self.case(case)).collect();
        let cases = Linear::call(Function::Any, cases.into_iter().collect::<Checked<Vec<_>>>()?);
        Ok(Action::Logic(match when? {
            Some(when) => Linear::call(Function::Implies, [when, cases]),
            None => cases,
        }))
    }

    /// Whether the statement is a linear range with the word as a name, as it has always been.
    fn is_chain(&self, logic: &Logic, chain: Option<&Relation>) -> bool {
        let word = logic.word.word().unwrap_or_default();
        let Some([low, _, high]) = chain.map(|chain| &chain.sides[..]) else { return false };
        let factors = logic.neighbours.iter().filter(|tokens| self.names_variable(tokens)).count();
        let is_linear = if self.symbols.is_data(word) {
            factors <= 1
        } else {
            factors == 0 && self.symbols.can_be_variable(word)
        };
        is_linear && !low.iter().chain(high).any(|end| self.names_variable(end.tokens))
    }

    fn case(&mut self, case: &Relation<'a>) -> Checked<Linear> {
        let comparison = |(body, limits): &Row| {
            let end = |side: Side| {
                if let End::Finite(end) = limits.side(side)? { Some(end.clone()) } else { None }
            };
            let (function, ends) = match (end(Side::Lower), end(Side::Upper)) {
                (Some(both), _) if matches!(limits, Limits::Equal(_)) => {
                    (Function::Equal, vec![both])
                }
                (Some(lower), Some(upper)) => (Function::Between, vec![lower, upper]),
                (Some(lower), None) => (Function::AtLeast, vec![lower]),
                (None, Some(upper)) => (Function::AtMost, vec![upper]),
                (None, None) => return Linear::call(Function::All, []),
            };
            Linear::call(function, [body.clone()].into_iter().chain(ends))
        };
        Ok(Linear::call(Function::All, self.relation(case, false)?.rows().iter().map(comparison)))
    }

    fn when(&mut self, when: &Relation<'a>) -> Checked<Linear> {
        if let Action::Bound(mut targets, Limits::Equal(End::Finite(value))) =
            self.relation(when, true)?
            && value.as_number().is_some_and(|value| value.is_zero() || value.is_one())
            && targets.len() == 1
        {
            return Ok(Linear::call(
                Function::Equal,
                [self.symbols.linear(targets.remove(0)), value],
            ));
        }
        Err(self.errors.report(
            token::site(when.tokens),
            "only `b = 1` or `b = 0` can stand before `implies`, for a `bin` variable `b`",
            "for `x >= 1 implies R`, write what holds otherwise: `x <= 0 or R`",
        ))
    }
}
