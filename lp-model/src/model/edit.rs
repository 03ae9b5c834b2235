//! The methods with which users build and change a model.
//!
//! They never fail or panic. An invalid value is remembered until a good one replaces it, and comes
//! back from whatever would use the model.

use std::sync::Arc;

use super::faults::Slot;
use super::{
    Bounds, Builder, Call, Constraint, Expr, Interval, Item, Items, Kind, Model, Position, Raw,
    Relation, Sense, Stated, Variable,
};
use crate::number::{Number, Scalar};

impl Model {
    /// Adds a variable with bounds such as `0..`, `1..=3`, or `..` for a free one.
    pub fn add_variable(&mut self, name: impl AsRef<str>, bounds: impl Bounds) -> Variable {
        let variable = Builder::new(self).variable(name.as_ref());
        self.set_bounds(variable, bounds);
        variable
    }

    /// Adds a variable that must be a whole number.
    pub fn add_integer(&mut self, name: impl AsRef<str>, bounds: impl Bounds) -> Variable {
        let variable = self.add_variable(name, bounds);
        self.set_integer(variable, true);
        variable
    }

    /// Adds a variable that must be 0 or 1.
    pub fn add_binary(&mut self, name: impl AsRef<str>) -> Variable {
        self.add_integer(name, 0..=1)
    }

    /// Adds a constraint, with its variables moved left and its constants right. One with an empty
    /// name is named for its number: `#1`, `#2`.
    pub fn add_constraint(&mut self, name: impl AsRef<str>, relation: Relation) -> Constraint {
        let (mut builder, Relation { body: Expr { form: mut body, .. }, limits }) =
            (Builder::new(self), relation);
        let (constraint, outcome) = match limits {
            Some(limits) => builder.constraint(name.as_ref(), &mut body, limits),
            None => builder.logic(name.as_ref(), &body),
        };
        if let Err(reason) = outcome {
            let place = builder.data().describe(Position::Row(builder.data().rows.len() - 1));
            builder.data.faults.add(Slot::Row(constraint), || format!("in {place}: {reason}"));
        }
        constraint
    }

    /// Removes a constraint or a variable, or a family or a list of them. What has a removed variable in
    /// it stays, with 0 in its place.
    ///
    /// The name is free again, and all other handles stay valid. To use the removed one is an error,
    /// but for answers from before.
    pub fn remove(&mut self, items: impl Items) {
        for item in items.items() {
            let outcome = Builder::new(self).remove(item);
            self.note("`remove`", Slot::Lasting, outcome);
        }
    }

    /// Replaces the whole objective, of all ranks, with one to minimize.
    pub fn minimize(&mut self, objective: impl Into<Expr>) {
        self.set_objective(Sense::Minimize, objective.into());
    }

    /// Replaces the whole objective, of all ranks, with one to maximize.
    pub fn maximize(&mut self, objective: impl Into<Expr>) {
        self.set_objective(Sense::Maximize, objective.into());
    }

    /// Adds an objective to minimize among the optima of those so far, which are held exactly.
    pub fn then_minimize(&mut self, objective: impl Into<Expr>) {
        self.add_rank(Sense::Minimize, objective.into());
    }

    /// Adds an objective to maximize among the optima of those so far, which are held exactly.
    pub fn then_maximize(&mut self, objective: impl Into<Expr>) {
        self.add_rank(Sense::Maximize, objective.into());
    }

    /// Replaces both bounds of a variable, or both sides of a constraint.
    pub fn set_bounds(&mut self, item: impl Into<Item>, bounds: impl Bounds) {
        let item = item.into();
        let outcome = Builder::new(self).set_bounds(item, &bounds.limits());
        self.note("`set_bounds`", Slot::Bounds(item), outcome);
    }

    /// Replaces a constraint's right-hand side: the side that it was written with, even if that
    /// has been infinite since. Of a range it is the upper one, and
    /// [`set_bounds`](Self::set_bounds) reaches both.
    pub fn set_rhs(&mut self, constraint: Constraint, value: impl Scalar) {
        let outcome = Builder::new(self).set_rhs(constraint, value.to_value());
        self.note("`set_rhs`", Slot::RightHandSide(constraint), outcome);
    }

    /// Replaces a variable's coefficient in the objective, or in the first of ranked ones.
    pub fn set_cost(&mut self, variable: Variable, cost: impl Scalar) {
        let outcome = Builder::new(self).set_cost(variable, cost.to_value());
        self.note("`set_cost`", Slot::Cost(variable), outcome);
    }

    /// Replaces a variable's coefficient in a constraint. This is how a new variable joins old rows.
    pub fn set_coefficient(
        &mut self,
        constraint: Constraint,
        variable: Variable,
        value: impl Scalar,
    ) {
        let outcome = Builder::new(self).set_coefficient(constraint, variable, value.to_value());
        self.note("`set_coefficient`", Slot::Coefficient(constraint, variable), outcome);
    }

    /// Says whether a variable must be a whole number.
    pub fn set_integer(&mut self, variable: Variable, integer: bool) {
        let outcome = Builder::new(self).set_integer(variable, integer);
        self.note("`set_integer`", Slot::Lasting, outcome);
    }

    /// The same model with no variable required to be whole, and the choices within its logic and
    /// its terms fractional. Logic that has no big M is left out. Handles work in both.
    #[must_use]
    pub fn relaxation(&self) -> Self {
        let (stated, mut relaxed) = (self.stated(), self.clone());
        let mut builder = Builder::new(&mut relaxed);
        // A convex `abs`, `max` or `min` has nothing to relax.
        let is_convex = |call: &&Arc<Call>| call.function.is_extreme();
        let has_choices =
            !Call::reached(stated.callees()).0.iter().all(is_convex) || self.raw().has_choices();
        for variable in self.variables().filter(|&variable| self.is_integer(variable)) {
            _ = builder.set_integer(variable, false);
            if has_choices {
                builder.set_was_integer(stated.place(variable));
            }
        }
        let rows =
            (0..stated.kinds.len()).filter(|&row| !matches!(stated.kinds[row].0, Kind::Linear));
        let statements = rows.map(Some).chain((!stated.has_linear_objectives()).then_some(None));
        statements.filter(|_| has_choices).for_each(|row| builder.relax(row));
        builder.drop_disjunctions();
        relaxed
    }

    /// The same model with each side of each row moved outward, by `by` times the row's largest
    /// number. Bounds and logic stay as they are, and handles work in both.
    ///
    /// This is a remedy for a [fragile](crate::Solution::is_fragile) answer, where the data cannot be
    /// given exactly. The new model's answers are exact, and say that they are of a loosened model.
    #[must_use]
    pub fn loosened(&self, by: impl Scalar) -> Self {
        let (stated, mut loosened) = (self.stated(), self.clone());
        let mut builder = Builder::new(&mut loosened);
        let Some(by) = by.to_value().finite().ok().filter(|by| !by.is_negative()) else {
            builder.fail("`loosened`", "the amount must be a finite number, 0 or more");
            return loosened;
        };
        for (index, row) in builder.data.rows.iter_mut().enumerate() {
            let (form, Interval { lower, upper }) =
                (stated.form_at(Position::Row(index)), &mut row.bounds);
            let factors =
                form.terms.iter().map(|term| &term.1).chain(form.calls.iter().map(|term| &term.1));
            let largest = factors.chain(&*lower).chain(&*upper).map(Number::abs).max();
            let room = largest.unwrap_or_default() * &by;
            (*lower, *upper) =
                (lower.take().map(|end| end - &room), upper.take().map(|end| end + &room));
        }
        builder.set_loosening(Some(by + stated.loosening().unwrap_or(&Number::ZERO)));
        loosened
    }

    fn set_objective(&mut self, sense: Sense, Expr { mut form, .. }: Expr) {
        let outcome = Builder::new(self).objective(sense, &mut form);
        self.note("the objective", Slot::Objective, outcome);
    }

    fn add_rank(&mut self, sense: Sense, Expr { mut form, .. }: Expr) {
        if let Err(reason) = Builder::new(self).next_rank(sense, &mut form) {
            self.note("the objective", Slot::Objective, Err(reason));
        }
    }

    /// Remembers how `call` fared with the value for a slot.
    #[inline]
    fn note(&mut self, call: &str, slot: Slot, outcome: Result<(), &'static str>) {
        if outcome.is_ok() && (slot == Slot::Lasting || !self.data.has_fault()) {
            return;
        }
        let data = Builder::new(self).data;
        let position = slot.items()[0].and_then(|item| data.position_of(item));
        let (slot, place) = match position {
            _ if slot == Slot::Objective => (slot, call.into()),
            _ if outcome == Err(data.foreign()) => (Slot::Lasting, call.into()),
            Some(position) => (slot, data.describe(position)),
            None => (slot, "the objective".into()),
        };
        match outcome {
            Ok(()) => data.faults.clear(slot),
            Err(reason) => data.faults.add(slot, || format!("in {place}: {reason}")),
        }
    }
}
