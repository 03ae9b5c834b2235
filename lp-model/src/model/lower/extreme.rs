//! `abs`, `max` and `min`. A `max` is a column `t` that is at least each argument; and, only where it
//! is limited from below, at most one of them.

use super::condition::Condition;
use super::ranges::Known;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Call, Form, Function, Interval, Side};
use crate::number::Number;

/// Up to this many pieces, the big M of each comes from its difference with each other.
const FEW_PIECES: usize = 8;

/// What a call is the largest or the smallest of: arguments, each with whether it is negated.
pub fn pieces(extreme: &Call) -> impl Iterator<Item = (&Form, bool)> {
    let signs = &[false, true][..1 + usize::from(extreme.function == Function::Abs)];
    extreme.arguments.iter().flat_map(move |form| signs.iter().map(move |&sign| (form, sign)))
}

/// The side from which a call can be limited without a choice.
pub fn convex_side(extreme: &Call) -> Side {
    Side::Upper.flipped_if(extreme.function == Function::Min)
}

/// The range of the one that is furthest towards `side`, of values within these ranges.
fn furthest(ranges: impl Iterator<Item = Interval>, side: Side) -> Interval {
    let both = |first: Interval, second: Interval| {
        let mut range = first.hull(&second);
        let inner = side.flipped_if(true);
        [first, second]
            .iter()
            .filter_map(|it| it.side(inner))
            .for_each(|end| range.tighten(inner, end.clone()));
        range
    };
    ranges.reduce(both).unwrap_or_default()
}

impl Lowering<'_> {
    pub(super) fn extreme(
        &mut self,
        call: &Call,
        known: Option<Affine>,
        sides: Sides,
    ) -> Lowered<Affine> {
        let (side, is_new) = (convex_side(call), known.is_none());
        let bounds = if call.function == Function::Abs {
            Interval::NONNEGATIVE
        } else {
            Interval::default()
        };
        let helper =
            known.unwrap_or_else(|| Affine::of(self.column(call.function.name(), bounds.clone())));
        let mut values = Vec::new();
        for (form, negated) in pieces(call) {
            let argument = self.affine(form, sides.flipped_if(negated))?;
            if sides.has(side) {
                self.add_row(
                    &argument - &helper.negated_if(negated),
                    &Sides::only(side.flipped_if(negated)).at_zero(),
                );
            }
            values.push(argument.negated_if(negated));
        }
        if is_new {
            let mut range = furthest(values.iter().map(|value| self.range(value)), side);
            range.intersect(bounds);
            let step = values.iter().try_fold(Number::ZERO, |step, value| {
                Some(step.common_measure(&self.knowledge(value).step?))
            });
            self.describe(helper.terms[0].0, Known { range, step });
        }
        if sides.has(side.flipped_if(true)) {
            let is_reached = |value: &Affine| {
                let others = values.iter().filter(|_| values.len() <= FEW_PIECES);
                let reach = furthest(others.map(|other| self.range(&(other - value))), side);
                self.within_reach(&(&helper - value), &Sides::only(side).at_zero(), &reach)
            };
            let condition = Condition::any(values.iter().map(is_reached));
            self.require(condition, &Affine::default());
        }
        Ok(helper)
    }
}
