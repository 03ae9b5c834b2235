//! What a change to a model leaves of an optimum that has been checked. The same sum of the same numbers
//! need not be taken again, so checking a re-solve costs about what has changed.

use std::cmp::Ordering;

use super::Multipliers;
use crate::model::{LinearModel, Position, Tight};
use crate::number::Vector;

/// An optimum that has passed the checker, with the model that it is of.
#[derive(Clone, Copy)]
pub(crate) struct Checked<'a> {
    pub data: &'a LinearModel,
    pub point: &'a Vector,
    pub duals: &'a Vector,
    /// What [`check_feasible`](super::check_feasible) and [`reduced_signs`](super::reduced_signs) gave.
    pub tight: &'a [Tight],
    pub signs: &'a [Ordering],
}

impl Checked<'_> {
    /// Gives the tight bounds of a variable or a row that has the value and the bounds that it was checked with.
    pub(super) fn unchanged(
        self,
        data: &LinearModel,
        point: &Vector,
    ) -> impl Fn(Position) -> Option<Tight> {
        let has_same_scale = point.scale == self.point.scale;
        let is_same =
            |j: usize| has_same_scale && self.point.scaled.get(j) == Some(&point.scaled[j]);
        let same = Vec::from_iter((0..point.scaled.len()).map(is_same));
        let is_unchanged = move |position: Position| match position {
            Position::Column(j) => {
                same[j] && self.data.columns()[j].bounds == data.columns()[j].bounds
            }
            Position::Row(i) => self.data.rows().get(i).is_some_and(|old| {
                let new = &data.rows()[i];
                new.terms.iter().all(|term| same[term.0])
                    && new.terms == old.terms
                    && new.bounds == old.bounds
            }),
        };
        move |position| is_unchanged(position).then(|| self.tight[self.data.order(position)])
    }

    /// Its signs, if they serve for `y` too: the same multipliers, of the same rows and costs.
    pub fn signs_of(self, data: &LinearModel, y: &Multipliers) -> Option<Vec<Ordering>> {
        let old = self.duals.scaled.iter().enumerate().filter(|term| !term.1.is_zero());
        let has_same_terms =
            |i: usize| data.rows().get(i).is_some_and(|row| row.terms == self.data.rows()[i].terms);
        let (before, now) = (self.data.columns(), data.columns());
        let is_same = y.scale == self.duals.scale
            && y.scaled.iter().map(|(i, value)| (*i, value)).eq(old)
            && y.scaled.iter().all(|term| has_same_terms(term.0))
            && (std::ptr::eq(before, now)
                || before.iter().map(|it| &it.cost).eq(now.iter().map(|it| &it.cost)));
        is_same.then(|| self.signs.to_vec())
    }
}
