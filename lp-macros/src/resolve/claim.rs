//! `prove` and `expect`. They speak of the model, and add nothing to it.

use exact_lp_model::Side;
use exact_lp_model::building::{Function, Limits};

use super::Resolver;
use crate::diagnostic::Checked;
use crate::program::{
    self, Action, End, Expectation, Linear, Part, Reach, Summation, Target, Uses,
};
use crate::syntax::{Claim, Expr, Outcome, Statement, index_names};
use crate::token;

impl<'a> Resolver<'_, 'a> {
    /// Whether the model has the claim's first word as a name, so that it may be a constraint.
    pub(super) fn may_be_row(&mut self, statement: &Statement<'a>, claim: &Claim<'a>) -> bool {
        let word = claim.word.word().unwrap_or_default();
        let is_index = index_names(&statement.generators).any(|name| name.text == word);
        self.symbols.indices.clear();
        (is_index || self.symbols.is_named(word))
            && self.trial(|this| {
                this.symbols.enter(&statement.generators);
                this.allows_products = false;
                claim.rival.get().is_some_and(|row| this.constraint(row, false).is_ok())
            })
    }

    /// Takes the statement as a constraint, unless it is a claim about the model's variables too.
    pub(super) fn row_or_doubt(
        &mut self,
        statement: &Statement<'a>,
        claim: &Claim<'a>,
    ) -> Checked<()> {
        let is_claim = self.trial(|this| {
            this.symbols.variables.iter_mut().for_each(|variable| variable.uses.count = 0);
            let is_valid =
                claim.body.get().is_some_and(|body| this.constraint(body, false).is_ok());
            let mut used = this.symbols.variables.iter().filter(|variable| variable.uses.count > 0);
            is_valid && used.all(|variable| this.symbols.is_named(&variable.name.text))
        });
        if is_claim && !claim.is_product {
            let word = claim.word.word().unwrap_or_default();
            let for_claim = if self.symbols.is_data(word) {
                "rename that value".into()
            } else {
                format!("put it in parentheses: `{word} (…)`")
            };
            return Err(self.errors.report(
                claim.word.site(),
                format_args!(
                    "this could be a claim, or a constraint with the model's own `{word}`"
                ),
                format_args!("for the name, write `r#{word}`; for a claim, {for_claim}"),
            ));
        }
        let row = claim.rival.choose(self.errors)?;
        let action = self.constraint(row, statement.label.is_none())?;
        self.push(statement, action);
        Ok(())
    }

    pub(super) fn claim(&mut self, statement: &Statement<'a>, claim: &Claim<'a>) -> Checked<()> {
        let word = claim.word.word().unwrap_or_default();
        let body = claim.body.choose(self.errors)?;
        let uses: Vec<Uses> =
            self.symbols.variables.iter().map(|variable| variable.uses.clone()).collect();

        self.sides.clear();
        let action = self.constraint(body, true);
        if let Some(new) = self.symbols.variables.get(uses.len()) {
            let problem = format!("`{}` is no variable of the model", new.name.text);
            return Err(self.errors.report(
                new.name.site(),
                problem,
                "a claim adds nothing: use it in another statement first",
            ));
        }
        self.symbols
            .variables
            .iter_mut()
            .zip(uses)
            .for_each(|(variable, uses)| variable.uses = uses);
        let sides = std::mem::take(&mut self.sides);
        let actions = match action? {
            Action::Bound(targets, limits) => {
                targets.into_iter().map(|target| self.bound_as_claim(target, &limits)).collect()
            }
            action => vec![action],
        };
        for action in actions {
            self.push(statement, action);
            let reach = if word == "prove" { Reach::Feasible } else { Reach::Optimal };
            let claim = |statement| program::Claim { reach, statement, sides: sides.clone() };
            self.program.claims.extend(self.program.statements.pop().map(claim));
        }
        Ok(())
    }

    fn bound_as_claim(&self, target: Target, limits: &Limits<End>) -> Action {
        if !target.is_slice() {
            return Action::Row((self.symbols.linear(target), limits.clone()));
        }
        let side = |(side, function): (Side, Function)| {
            let End::Finite(end) = limits.side(side)? else { return None };
            let member = Linear::part(Part::Picked, true);
            Some(Summation::over(target.clone(), Linear::call(function, [member, end.clone()])))
        };
        let sides = [(Side::Lower, Function::AtLeast), (Side::Upper, Function::AtMost)];
        Action::Logic(Linear::repeated(Function::All, sides.into_iter().filter_map(side).collect()))
    }

    pub(super) fn outcome(
        &mut self,
        statement: &Statement,
        outcome: &Outcome<Expr<'a>>,
    ) -> Checked<()> {
        let site = token::site(statement.tokens);
        let outcome = match outcome {
            Outcome::Optimal(Some(expr)) => Outcome::Optimal(Some(self.expected_value(expr)?)),
            Outcome::Optimal(None) => Outcome::Optimal(None),
            Outcome::Unique => Outcome::Unique,
            Outcome::Infeasible => Outcome::Infeasible,
            Outcome::Unbounded => Outcome::Unbounded,
        };
        let is_unique = matches!(outcome, Outcome::Unique);
        if self
            .program
            .outcomes
            .iter()
            .any(|other| matches!(other.outcome, Outcome::Unique) == is_unique)
        {
            return Err(self.errors.report(
                site,
                "this is a second `expect` of its kind",
                "remove one",
            ));
        }
        self.program.outcomes.push(Expectation { site, label: statement.label.clone(), outcome });
        Ok(())
    }

    pub(super) fn expected_value(&mut self, expr: &Expr<'a>) -> Checked<Linear> {
        match self.whole(expr, false)? {
            value if !value.has_variables => Ok(value),
            _ => Err(self.errors.report(
                expr.site(),
                "the expected value must be known while compiling",
                "write a number, such as `3` or `11/5`",
            )),
        }
    }
}
