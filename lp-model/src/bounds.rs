//! Lower and upper bounds, of variables and of rows alike.

use std::fmt;
use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

use crate::number::Number;
use crate::scalar::{Scalar, Value};

/// One of the two bounds of a variable or a constraint.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// The `>=` side.
    Lower,
    /// The `<=` side.
    Upper,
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
pub trait Bounds: ToEnds {}

impl<T: ToEnds> Bounds for T {}

/// The conversion behind [`Bounds`], which seals it.
pub trait ToEnds {
    fn ends(&self) -> (Option<Value>, Option<Value>);
}

impl<T: Scalar> ToEnds for RangeInclusive<T> {
    fn ends(&self) -> (Option<Value>, Option<Value>) {
        (Some(self.start().to_value()), Some(self.end().to_value()))
    }
}

impl<T: Scalar> ToEnds for RangeFrom<T> {
    fn ends(&self) -> (Option<Value>, Option<Value>) {
        (Some(self.start.to_value()), None)
    }
}

impl<T: Scalar> ToEnds for RangeToInclusive<T> {
    fn ends(&self) -> (Option<Value>, Option<Value>) {
        (None, Some(self.end.to_value()))
    }
}

impl ToEnds for RangeFull {
    fn ends(&self) -> (Option<Value>, Option<Value>) {
        (None, None)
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

    /// The interval between two values that a user gave, or why there is none.
    pub fn from_ends(lower: Option<Value>, upper: Option<Value>) -> Result<Self, &'static str> {
        let end = |value: Option<Value>, side: Side| match value {
            None => Ok(None),
            Some(Value::Infinite { negative }) if negative == (side == Side::Lower) => Ok(None),
            Some(Value::Infinite { negative: true }) => Err("an upper bound is -infinity"),
            Some(Value::Infinite { negative: false }) => Err("a lower bound is +infinity"),
            Some(value) => value.finite().map(Some),
        };
        Ok(Self { lower: end(lower, Side::Lower)?, upper: end(upper, Side::Upper)? })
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
        for (side, end) in [(Side::Lower, other.lower), (Side::Upper, other.upper)] {
            if let Some(end) = end {
                self.tighten(side, end);
            }
        }
    }

    /// Whether the ends cross.
    pub fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    /// Whether the ends are the same number.
    pub fn is_point(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// Whether both ends are infinite.
    pub fn is_free(&self) -> bool {
        self.lower.is_none() && self.upper.is_none()
    }

    /// The end that the value `scaled / scale` lies beyond, if any. A scale of zero judges a
    /// direction: whether it ever leads out.
    #[inline]
    pub fn violated(&self, scaled: &Number, scale: &Number) -> Option<Side> {
        if self.lower.as_ref().is_some_and(|lower| *scaled < lower * scale) {
            Some(Side::Lower)
        } else if self.upper.as_ref().is_some_and(|upper| *scaled > upper * scale) {
            Some(Side::Upper)
        } else {
            None
        }
    }

    /// The interval with `change` applied to each finite end.
    pub fn map(&self, change: impl Fn(&Number) -> Number) -> Self {
        Self { lower: self.lower.as_ref().map(&change), upper: self.upper.as_ref().map(&change) }
    }
}
