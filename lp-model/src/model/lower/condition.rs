//! Logic in negation normal form: sums within closed bounds, joined by `and` and `or`.

use super::{Affine, Lowering};
use crate::model::{Interval, Side};
use crate::number::Number;

/// A sum within bounds.
#[derive(Clone)]
pub struct Atom {
    /// It is [primitive](Affine::primitive), and has no constant.
    pub sum: Affine,
    /// It lacks a side that the columns' bounds see to.
    pub bounds: Interval,
    /// What is known of the sum's true values, beyond the ranges of its columns.
    pub reach: Interval,
}

#[derive(Clone)]
pub enum Condition {
    Within(Atom),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    fn constant(holds: bool) -> Self {
        if holds { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept: Vec<Self> = Vec::new();
        for part in parts {
            match (part, kept.last_mut()) {
                (Self::Any(cases), _) if cases.is_empty() => return Self::constant(false),
                (Self::All(inner), _) => kept.extend(inner),
                (Self::Within(next), Some(Self::Within(last))) if last.sum == next.sum => {
                    last.bounds.intersect(next.bounds)
                }
                (part, _) => kept.push(part),
            }
        }
        if kept.len() == 1 { kept.remove(0) } else { Self::All(kept) }
    }

    pub fn any(cases: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for case in cases {
            match case {
                Self::All(parts) if parts.is_empty() => return Self::constant(true),
                Self::Any(inner) => kept.extend(inner),
                case => kept.push(case),
            }
        }
        if kept.len() == 1 { kept.remove(0) } else { Self::Any(kept) }
    }

    /// All of them, or else any.
    pub fn joined(is_all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        if is_all { Self::all(parts) } else { Self::any(parts) }
    }
}

impl Lowering<'_> {
    pub(super) fn within(&self, sum: &Affine, bounds: &Interval) -> Condition {
        self.within_reach(sum, bounds, &Interval::default())
    }

    /// That a sum, whose true values are known to be within `reach`, is within `bounds`.
    pub(super) fn within_reach(
        &self,
        sum: &Affine,
        bounds: &Interval,
        reach: &Interval,
    ) -> Condition {
        let (terms, factor) = sum.primitive();
        let [mut bounds, reach] =
            [bounds, reach].map(|it| it.map(|end| end - &sum.constant).divided_by(&factor));
        let sum = Affine::from(terms);
        if let Some(step) = self.step(&sum).filter(Number::is_positive) {
            bounds = bounds.rounded(&step);
        }
        let enforced = self.enforced(&sum);
        let mut possible = enforced.clone();
        possible.intersect(bounds.clone());
        for side in Side::BOTH {
            bounds.side_mut(side).take_if(|end| enforced.stays(side, end));
        }
        if possible.is_empty() || bounds.is_free() {
            return Condition::constant(!possible.is_empty());
        }
        Condition::Within(Atom { sum, bounds, reach })
    }

    /// That a sum is below 0, unless that is strict. A sum that moves in steps is then a step short of
    /// 0. In the denial of a claim, any other is short by the margin, which is to be shown positive.
    pub(super) fn negative(&self, sum: &Affine) -> Option<Condition> {
        let shortfall = match self.knowledge(sum).step {
            Some(step) if step.is_zero() => Affine::from(Number::ONE),
            Some(step) => Affine::from(step),
            None => Affine::of(self.stated.margin?),
        };
        Some(self.within(&(sum + &shortfall), &Interval::of_side(Side::Upper, Some(Number::ZERO))))
    }

    /// A sum of integer columns that is 0 where the condition fails, and at least 1 where it holds.
    /// For `b = 1` that is `b`, and so it needs no switch of its own.
    pub(super) fn measure(&self, condition: &Condition) -> Option<Affine> {
        let Atom { sum, bounds, .. } = match condition {
            Condition::Within(atom) => atom,
            Condition::All(parts) => return parts.is_empty().then(|| Number::ONE.into()),
            Condition::Any(cases) => return cases.is_empty().then(Affine::default),
        };
        let (side, end) = match (&bounds.lower, &bounds.upper) {
            (Some(lower), None) => (Side::Lower, lower),
            (None, Some(upper)) => (Side::Upper, upper),
            _ => return None,
        };
        let is_whole = sum.terms.iter().all(|term| self.known[term.0].is_whole());
        let outermost = self.enforced(sum).side(side).filter(|_| is_whole)?.clone();
        (end - &outermost)
            .abs()
            .is_one()
            .then(|| (sum - &outermost.into()).negated_if(side == Side::Upper))
    }
}
