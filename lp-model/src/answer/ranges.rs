//! How far each cost and right-hand side can move before the optimal basis changes.

use super::Solution;
use crate::check::{self, BasisVerdict, Multipliers, ProofError, require};
use crate::model::{BasisStatus, Constraint, Interval, Raw, Variable, or_panic};
use crate::number::{Number, Rational};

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
pub struct Ranges {
    /// The optimum, which has a basis.
    pub(crate) solution: Solution,
    pub(crate) costs: Vec<Interval>,
    pub(crate) right_hand_sides: Vec<Interval>,
    degenerate: bool,
    dual_degenerate: bool,
}

/// The check that a basis is regular, which is shown its inverse a row at a time.
pub struct RangesCheck<'a> {
    solution: &'a Solution,
    statuses: &'a [BasisStatus],
    /// For each variable, whether it is basic and its row is still to come.
    awaited: Vec<bool>,
}

impl<'a> RangesCheck<'a> {
    pub(super) fn new(solution: &'a Solution, statuses: &'a [BasisStatus]) -> Self {
        let columns = &statuses[..solution.model().raw().columns().len()];
        let awaited = columns.iter().map(|&status| status == BasisStatus::Basic).collect();
        Self { solution, statuses, awaited }
    }

    /// Checks the row of the inverse that belongs to a basic variable.
    pub fn inverse_row(&mut self, column: usize, y: &Multipliers) -> Result<(), ProofError> {
        check::check_inverse_row(self.solution.model().raw(), self.statuses, column, y)?;
        self.awaited[column] = false;
        Ok(())
    }

    /// The ranges with these ends, and with what the checker finds of other optima and duals.
    pub fn finish(
        self,
        costs: Vec<Interval>,
        right_hand_sides: Vec<Interval>,
    ) -> Result<Ranges, ProofError> {
        let (solution, data) = (self.solution.clone(), self.solution.model().raw());
        let duals = solution.duals().map_err(|error| ProofError(error.to_string()))?;
        let duals = duals.vector.clone().into();
        let check::Vertex { verdict, degenerate, dual_degenerate } =
            check::check_vertex(data, self.statuses, solution.raw(), &duals)?;
        let basic = self.statuses.iter().filter(|&&status| status == BasisStatus::Basic).count();
        let is_regular = basic == data.rows().len() && !self.awaited.contains(&true);
        require(is_regular && verdict == BasisVerdict::Optimal, || {
            "the basis is not shown to be regular and optimal".into()
        })?;
        Ok(Ranges { solution, costs, right_hand_sides, degenerate, dual_degenerate })
    }
}

impl Ranges {
    /// The values of a variable's objective coefficient for which the basis stays optimal.
    #[track_caller]
    pub fn cost(&self, variable: Variable) -> Range {
        (&self.costs[or_panic(self.solution.model().column(variable))]).into()
    }

    /// The values of a constraint's right-hand side for which the basis stays optimal.
    ///
    /// Of two different sides, this is the one that binds, or the upper one if neither does.
    #[track_caller]
    pub fn rhs(&self, constraint: Constraint) -> Range {
        (&self.right_hand_sides[or_panic(self.solution.model().row(constraint))]).into()
    }

    /// Whether something basic sits on a bound. Then other duals may be as valid as these, and the
    /// optimal point may outlast a range, under another basis.
    pub fn is_degenerate(&self) -> bool {
        self.degenerate
    }

    /// Whether a reduced cost or a dual of something nonbasic is zero. If not, no other point is
    /// optimal.
    pub fn may_have_other_optima(&self) -> bool {
        self.dual_degenerate
    }
}
