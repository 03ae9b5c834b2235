//! The bounds that a point is known to meet, and how rows tighten and contradict them.

use super::derivation::{Bound, Inequality};
use crate::model::{Interval, LinearModel, Side};
use crate::number::{Number, Sum};

/// The value of a bound, and whether it is strict.
type End = Option<(Number, bool)>;

pub(super) struct Region {
    ends: Vec<[End; 2]>,
    pub integer: Vec<bool>,
    /// The ends that have been replaced, so that assumptions can be taken back.
    trail: Vec<(usize, Side, End)>,
    /// Whether a contradiction has been reached.
    pub is_empty: bool,
    /// Whether that takes no assumption.
    was_empty: bool,
}

/// Which variables a row is to tighten.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Nothing,
    Integers,
    All,
}

/// The bound at which a term with this coefficient is least.
fn least_side(coefficient: &Number) -> Side {
    if coefficient.is_positive() { Side::Lower } else { Side::Upper }
}

fn opposite(side: Side) -> Side {
    if side == Side::Lower { Side::Upper } else { Side::Lower }
}

/// The greatest whole number that is at most `most`, or below it if `strict`.
pub(super) fn whole_most(most: &Number, strict: bool) -> Number {
    if strict && most.is_integer() { most - Number::ONE } else { most.floor() }
}

impl Bound {
    /// The bound that holds wherever this one does not.
    pub(super) fn denial(&self) -> Self {
        Self { side: opposite(self.side), strict: !self.strict, ..self.clone() }
    }
}

impl Region {
    pub fn new(data: &LinearModel, bounds: &[Interval]) -> Self {
        let mut region = Self {
            ends: Vec::new(),
            integer: Vec::new(),
            trail: Vec::new(),
            is_empty: false,
            was_empty: false,
        };
        for (column, variable) in data.columns().iter().enumerate() {
            region.push_variable(variable.integer);
            for side in [Side::Lower, Side::Upper] {
                if let Some(value) = bounds[column].side(side).cloned() {
                    region.assume(Bound { column, side, value, strict: false });
                }
            }
        }
        region.keep();
        region
    }

    pub fn push_variable(&mut self, integer: bool) {
        self.ends.push([None, None]);
        self.integer.push(integer);
    }

    #[inline]
    fn end(&self, column: usize, side: Side) -> Option<&(Number, bool)> {
        self.ends[column][side as usize].as_ref()
    }

    /// Whether every point of the region meets `bound`.
    pub fn implies(&self, bound: &Bound) -> bool {
        self.end(bound.column, bound.side).is_some_and(|(value, strict)| {
            if *value == bound.value {
                *strict || !bound.strict
            } else {
                (*value > bound.value) == (bound.side == Side::Lower)
            }
        })
    }

    /// Narrows the region to `bound`, which for an integer variable is rounded.
    pub fn assume(&mut self, mut bound: Bound) {
        if self.integer[bound.column] && (bound.strict || !bound.value.is_integer()) {
            let is_lower = bound.side == Side::Lower;
            let most = whole_most(&bound.value.negated_if(is_lower), bound.strict);
            (bound.value, bound.strict) = (most.negated_if(is_lower), false);
        }
        if !self.implies(&bound) {
            self.is_empty |= self.implies(&bound.denial());
            let Bound { column, side, value, strict } = bound;
            let old = self.ends[column][side as usize].replace((value, strict));
            self.trail.push((column, side, old));
        }
    }

    /// Makes what has been assumed permanent.
    pub fn keep(&mut self) {
        self.trail.clear();
        self.was_empty = self.is_empty;
    }

    /// Takes back what has been assumed since the last [`keep`](Self::keep).
    pub fn take_back(&mut self) {
        while let Some((column, side, old)) = self.trail.pop() {
            self.ends[column][side as usize] = old;
        }
        self.is_empty = self.was_empty;
    }

    /// Notes a contradiction if no point meets `row`. Else each variable within `reach` gets the
    /// bound that leaves the others room at their least.
    pub fn tighten(&mut self, row: &Inequality, reach: Reach) {
        let (mut least, mut strict, mut endless) = (Sum::default(), usize::from(row.strict), None);
        for (position, (column, coefficient)) in row.terms.iter().enumerate() {
            match self.end(*column, least_side(coefficient)) {
                Some((value, is_strict)) => {
                    least.add_product(coefficient, value);
                    strict += usize::from(*is_strict);
                }
                None if endless.replace(position).is_some() => return,
                None => {}
            }
        }
        let room = &row.most - least.total();
        if endless.is_none() && (room.is_negative() || room.is_zero() && strict > 0) {
            self.is_empty = true;
            return;
        }
        // One term without a least value can be bounded by the others, but not they by it.
        let terms = endless.map_or(&row.terms[..], |position| &row.terms[position..=position]);
        for (column, coefficient) in terms {
            if reach == Reach::Nothing || reach == Reach::Integers && !self.integer[*column] {
                continue;
            }
            let side = opposite(least_side(coefficient));
            let (own, own_strict) = self.end(*column, opposite(side)).cloned().unwrap_or_default();
            let cannot_tighten = endless.is_none()
                && self
                    .end(*column, side)
                    .is_some_and(|(far, _)| *far == own || coefficient * (far - &own) < room);
            if !cannot_tighten {
                let (value, strict) = (own + &room / coefficient, strict > usize::from(own_strict));
                self.assume(Bound { column: *column, side, value, strict });
            }
        }
    }
}
