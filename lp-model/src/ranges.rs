//! How far each cost and right-hand side can move before the optimal basis changes.

use crate::answer::or_panic;
use crate::bounds::Interval;
use crate::number::Number;
use crate::{Constraint, Rational, Solution, Variable};

/// A closed interval of numbers, where `None` is an infinite end.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The least value, or `None` for −∞.
    pub low: Option<Rational>,
    /// The greatest value, or `None` for +∞.
    pub high: Option<Rational>,
}

impl From<&Interval> for Range {
    fn from(interval: &Interval) -> Self {
        let convert = |end: &Option<Number>| end.as_ref().map(Number::to_rational);
        Self { low: convert(&interval.lower), high: convert(&interval.upper) }
    }
}

/// The sensitivity of an optimum. Each range holds while nothing else changes.
///
/// `Display` prints the solution's report with the ranges. The methods that take a handle panic if
/// it belongs to another model.
#[derive(Debug, Clone)]
pub struct Ranges(pub(crate) RangeData);

/// The contents of [`Ranges`].
#[derive(Debug, Clone)]
pub struct RangeData {
    /// The optimum, which has a basis.
    pub solution: Solution,
    /// A range for each variable's cost.
    pub costs: Vec<Interval>,
    /// A range for each row's right-hand side.
    pub right_hand_sides: Vec<Interval>,
    /// Whether something basic sits on a bound.
    pub degenerate: bool,
    /// Whether something nonbasic could move at no cost.
    pub dual_degenerate: bool,
}

impl From<RangeData> for Ranges {
    fn from(data: RangeData) -> Self {
        Self(data)
    }
}

impl Ranges {
    /// The values of a variable's objective coefficient for which the basis stays optimal.
    #[track_caller]
    pub fn cost(&self, variable: Variable) -> Range {
        (&self.0.costs[or_panic(self.0.solution.model().column(variable))]).into()
    }

    /// The values of a constraint's right-hand side for which the basis stays optimal.
    ///
    /// Of two different sides, this is the one that binds, or the upper one if neither does.
    #[track_caller]
    pub fn rhs(&self, constraint: Constraint) -> Range {
        (&self.0.right_hand_sides[or_panic(self.0.solution.model().row(constraint))]).into()
    }

    /// Whether something basic sits on a bound. Then other duals may be as valid as these, and the
    /// optimal point may outlast a range, under another basis.
    pub fn is_degenerate(&self) -> bool {
        self.0.degenerate
    }

    /// Whether a reduced cost or a dual of something nonbasic is zero. If not, no other point is
    /// optimal.
    pub fn may_have_other_optima(&self) -> bool {
        self.0.dual_degenerate
    }
}
