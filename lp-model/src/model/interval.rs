//! Lower and upper bounds, of variables and of rows alike.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

use super::Limits;
use crate::number::{Number, Scalar, Sum, Value};

/// One of the two bounds of a variable or a constraint.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// The `>=` side.
    Lower,
    /// The `<=` side.
    Upper,
}

/// Whether a value is on each of its bounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tight {
    pub lower: bool,
    pub upper: bool,
}

impl Side {
    /// The lower, and then the upper.
    pub(crate) const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub(crate) fn flipped_if(self, flip: bool) -> Self {
        if (self == Self::Upper) == flip { Self::Lower } else { Self::Upper }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Lower { "lower" } else { "upper" })
    }
}

/// Bounds written as a Rust range: `0..`, `1..=3`, `..=5`, or `..` for none.
///
/// An end that is left out is infinite, so `..=5` allows negative values.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a pair of bounds",
    label = "write `0..`, `1..=3`, `..=5` or `..`: a bound is always inclusive"
)]
pub trait Bounds: ToLimits {}

impl<T: ToLimits> Bounds for T {}

/// The conversion behind [`Bounds`], which seals it.
pub trait ToLimits {
    fn limits(&self) -> Limits<Value>;
}

impl<T: Scalar> ToLimits for RangeInclusive<T> {
    fn limits(&self) -> Limits<Value> {
        Limits::Between(self.start().to_value(), self.end().to_value())
    }
}

impl<T: Scalar> ToLimits for RangeFrom<T> {
    fn limits(&self) -> Limits<Value> {
        Limits::AtLeast(self.start.to_value())
    }
}

impl<T: Scalar> ToLimits for RangeToInclusive<T> {
    fn limits(&self) -> Limits<Value> {
        Limits::AtMost(self.end.to_value())
    }
}

impl ToLimits for RangeFull {
    fn limits(&self) -> Limits<Value> {
        Limits::AtMost(Value::Infinite { negative: false })
    }
}

/// A closed interval, where `None` is an infinite end. The default is the whole line.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Interval {
    /// The least value.
    pub lower: Option<Number>,
    /// The greatest value.
    pub upper: Option<Number>,
}

impl Interval {
    /// From 0 upwards.
    pub const NONNEGATIVE: Self = Self { lower: Some(Number::ZERO), upper: None };
    /// From 0 to 1.
    pub const UNIT: Self = Self { lower: Some(Number::ZERO), upper: Some(Number::ONE) };

    /// The interval of one value.
    pub fn point(value: Number) -> Self {
        Self { lower: Some(value.clone()), upper: Some(value) }
    }

    /// The interval that has at most this one end.
    pub fn of_side(side: Side, end: Option<Number>) -> Self {
        if side == Side::Lower {
            Self { lower: end, upper: None }
        } else {
            Self { lower: None, upper: end }
        }
    }

    /// One end.
    #[inline]
    pub fn side(&self, side: Side) -> Option<&Number> {
        if side == Side::Lower { self.lower.as_ref() } else { self.upper.as_ref() }
    }

    /// One end, to change it.
    pub fn side_mut(&mut self, side: Side) -> &mut Option<Number> {
        if side == Side::Lower { &mut self.lower } else { &mut self.upper }
    }

    /// Moves one end inwards to `bound`, unless it is tighter already.
    pub fn tighten(&mut self, side: Side, bound: Number) {
        let end = self.side_mut(side);
        if end.as_ref().is_none_or(|old| (bound > *old) == (side == Side::Lower)) {
            *end = Some(bound);
        }
    }

    /// Narrows the interval to what it shares with `other`.
    pub fn intersect(&mut self, other: Self) {
        if let Some(lower) = other.lower {
            self.tighten(Side::Lower, lower);
        }
        if let Some(upper) = other.upper {
            self.tighten(Side::Upper, upper);
        }
    }

    /// The plainest comparison that has these ends.
    pub fn comparison(&self) -> Limits<()> {
        match (&self.lower, &self.upper) {
            _ if self.is_point() => Limits::Equal(()),
            (Some(_), Some(_)) => Limits::Between((), ()),
            (Some(_), None) => Limits::AtLeast(()),
            (None, _) => Limits::AtMost(()),
        }
    }

    /// Whether the ends cross.
    pub fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    /// Whether the ends are the same number.
    pub fn is_point(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower == upper)
    }

    /// Whether both ends are infinite.
    pub fn is_free(&self) -> bool {
        self.lower.is_none() && self.upper.is_none()
    }

    /// The end that the value `scaled / scale` lies beyond, if any. A scale of zero judges a
    /// direction: whether it ever leads out.
    #[inline]
    pub fn violated(&self, scaled: &Number, scale: &Number) -> Option<Side> {
        self.tightness(scaled, scale).err()
    }

    /// The ends that the value `scaled / scale` is on, or else the one that it lies beyond.
    #[inline]
    pub(crate) fn tightness(&self, scaled: &Number, scale: &Number) -> Result<Tight, Side> {
        self.compared(|end| {
            if scale.is_one() || end.is_zero() {
                return scaled.cmp(end);
            }
            let mut sum = Sum::default();
            sum.subtract_product(end, scale);
            sum.add_product(&Number::ONE, scaled);
            sum.sign()
        })
    }

    /// The same, for a sum that is not yet in lowest terms.
    #[inline]
    pub(crate) fn tightness_of(&self, mut scaled: Sum, scale: &Number) -> Result<Tight, Side> {
        let mut subtracted = &Number::ZERO;
        self.compared(|end| {
            scaled.add_product(std::mem::replace(&mut subtracted, end), scale);
            scaled.subtract_product(end, scale);
            scaled.sign()
        })
    }

    /// The same, given a value's `order` with an end.
    #[inline]
    fn compared<'a>(
        &'a self,
        mut order: impl FnMut(&'a Number) -> Ordering,
    ) -> Result<Tight, Side> {
        let with_lower = match &self.lower {
            Some(lower) => order(lower),
            None => Ordering::Greater,
        };
        if with_lower.is_lt() {
            return Err(Side::Lower);
        }
        let with_upper = match &self.upper {
            Some(_) if self.is_point() => with_lower,
            Some(upper) => order(upper),
            None => Ordering::Less,
        };
        if with_upper.is_gt() {
            return Err(Side::Upper);
        }
        Ok(Tight { lower: with_lower.is_eq(), upper: with_upper.is_eq() })
    }

    /// The values whose product with a nonzero `factor` is within the interval.
    pub fn divided_by(&self, factor: &Number) -> Self {
        let Self { lower, upper } = self.map(|end| end / factor);
        if factor.is_negative() {
            Self { lower: upper, upper: lower }
        } else {
            Self { lower, upper }
        }
    }

    /// The interval with `change` applied to each finite end.
    pub fn map(&self, change: impl Fn(&Number) -> Number) -> Self {
        Self { lower: self.lower.as_ref().map(&change), upper: self.upper.as_ref().map(&change) }
    }
}
