//! What can be wrong with a model, or with a question about one.

use std::fmt;

use super::printable;

pub(super) const FOREIGN: &str = "a handle belongs to another model";
pub(super) const REMOVED: &str = "a handle has been removed, or belongs to another model";

/// Invalid data in a model, such as a NaN, a repeated name, or a handle from another model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InvalidModel(pub(super) String);

impl fmt::Display for InvalidModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid model: {}", printable(&self.0))
    }
}

impl std::error::Error for InvalidModel {}

/// Why an answer cannot give what was asked of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryError {
    /// The handle belongs to another model, or was added after the solve, or removed before it.
    ForeignHandle,
    /// The answer rests on integer variables, so it has no multipliers, basis or ranges.
    IntegerModel,
    /// The answer was read from a file, which holds no basis.
    NoBasis,
    /// The value is a fraction, and an integer or a `bool` was asked for.
    NotWhole,
    /// The value is beyond the type that was asked for.
    OutOfRange,
    /// The expression has a NaN, an infinity or a division by zero in it.
    NotFinite,
    /// The range ends before it starts.
    EmptyRange,
    /// There is a time limit, on a platform that has no clock, and the options give none.
    NoClock,
    /// The optimum of ranked objectives is not the point of one basis, and so has no ranges.
    Ranked,
    /// The model is unbounded without its lazy rows, so there is no point to ask for them at.
    UnboundedWithoutLazyRows,
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ForeignHandle => write!(
                f,
                "a handle belongs to another model, or was added after the solve, or removed before it"
            ),
            Self::IntegerModel => f.write_str(
                "an integer model has no duals, basis or ranges: solve its relaxation for those",
            ),
            Self::NoBasis => f.write_str("a saved answer holds no basis: solve the model for one"),
            Self::NotWhole => {
                f.write_str("the value is not whole: ask for a float or a `Rational`")
            }
            Self::OutOfRange => f.write_str("the value is beyond the type that was asked for"),
            Self::NotFinite => f.write_str("the expression has no finite value"),
            Self::EmptyRange => f.write_str("the range ends before it starts"),
            Self::Ranked => f.write_str(
                "an optimum of ranked objectives has no basis of its own, and no ranges: solve for one objective",
            ),
            Self::UnboundedWithoutLazyRows => f.write_str(
                "the model is unbounded without its lazy rows: give it bounds that the optimum is within",
            ),
            Self::NoClock => f.write_str(
                "this platform has no clock for a time limit: give one with `Options::clock`",
            ),
        }
    }
}

impl std::error::Error for QueryError {}

#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, QueryError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
