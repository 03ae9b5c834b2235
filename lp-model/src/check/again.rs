//! What a change to a model leaves of an optimum that has been checked. The same sum of the same numbers
//! need not be taken again, so checking a re-solve costs about what has changed.

use super::Multipliers;
use super::rates::is_best_at_zero;
use crate::model::{Column, LinearModel, Position};
use crate::number::{Number, Vector};

/// An optimum that has passed the checker, with the model that it is of.
#[derive(Clone, Copy)]
pub(crate) struct Checked<'a> {
    pub data: &'a LinearModel,
    pub point: &'a Vector,
    pub duals: &'a Vector,
    /// Its [`bounding_rates`](super::bounding_rates).
    pub rates: &'a [Number],
}

impl Checked<'_> {
    /// Tells of a variable or a row whether it has the value and the bounds that it was checked with.
    pub(super) fn unchanged(self, data: &LinearModel, point: &Vector) -> impl Fn(Position) -> bool {
        let has_same_scale = point.scale == self.point.scale;
        let is_same =
            |j: usize| has_same_scale && self.point.scaled.get(j) == Some(&point.scaled[j]);
        let same = Vec::from_iter((0..point.scaled.len()).map(is_same));
        move |position| match position {
            Position::Column(j) => {
                same[j] && self.data.columns()[j].bounds == data.columns()[j].bounds
            }
            Position::Row(i) => self.data.rows().get(i).is_some_and(|old| {
                let new = &data.rows()[i];
                new.terms.iter().all(|term| same[term.0])
                    && new.terms == old.terms
                    && new.bounds == old.bounds
            }),
        }
    }

    /// Its rates, if they serve for `y` too: the same multipliers, of the same rows and costs.
    pub fn rates_of(self, data: &LinearModel, y: &Multipliers) -> Option<Vec<Number>> {
        let old = self.duals.scaled.iter().enumerate().filter(|term| !term.1.is_zero());
        let has_same_terms =
            |i: usize| data.rows().get(i).is_some_and(|row| row.terms == self.data.rows()[i].terms);
        // Where only the sign has been kept, that must still be enough.
        let serves = |((old, new), rate): ((&Column, &Column), &Number)| {
            old.cost == new.cost
                && (rate.is_zero()
                    || is_best_at_zero(new, rate.sign(), data.maximizes())
                    || !is_best_at_zero(old, rate.sign(), self.data.maximizes()))
        };
        let is_same = y.scale == self.duals.scale
            && y.scaled.iter().map(|(i, value)| (*i, value)).eq(old)
            && y.scaled.iter().all(|term| has_same_terms(term.0))
            && data.columns().len() == self.rates.len()
            && (std::ptr::eq(data.columns(), self.data.columns())
                && data.sense() == self.data.sense()
                || self.data.columns().iter().zip(data.columns()).zip(self.rates).all(serves));
        is_same.then(|| self.rates.to_vec())
    }
}
