//! Statements that were folded while compiling, as flat data.

use exact_lp_model::internal::{Mark, Number, Value};

pub const ZERO: Value = Value::Finite(Number::ZERO);
pub const ONE: Value = Value::Finite(Number::ONE);

/// A fraction in lowest terms.
#[derive(Debug, Clone, Copy)]
pub enum Constant {
    Small(i64, u64),
    /// The numerator in two's complement and the denominator, least significant byte first.
    Big(&'static [u8], &'static [u8]),
}

impl Constant {
    #[inline]
    pub(super) fn number(self) -> Number {
        match self {
            Self::Small(top, bottom) => Number::reduced_words(top.into(), bottom.into()),
            Self::Big(top, bottom) => Number::from_bytes(top, bottom),
        }
    }

    #[inline]
    pub fn value(self) -> Value {
        Value::Finite(self.number())
    }
}

/// Coefficients of the variables that have no index, by their number among those.
pub type Terms = &'static [(usize, Constant)];

/// A statement with no run-time data in it.
#[derive(Debug, Clone, Copy)]
pub enum Step {
    /// Variables, by name.
    Declare(&'static [&'static str]),
    /// Whether to maximize, the terms and the constant.
    Objective(bool, Terms, Constant),
    /// The label or an empty name, the terms, and the lower and upper sides.
    Row(&'static str, Terms, Option<Constant>, Option<Constant>),
    /// A variable, and its lower and upper bounds.
    Bound(usize, Option<Constant>, Option<Constant>),
    Mark(usize, Mark),
}
