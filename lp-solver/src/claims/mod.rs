//! Questions about all the feasible points of a model.
//!
//! Each comes down to optima of the same constraints under other objectives, or with a row or a
//! bound more. Every one of those passes the checker, and so does a counterexample, on the model as
//! the user has it.

mod inquiry;
mod parts;
mod solutions;
mod sweep;
mod unique;
mod verdict;

use std::ops::RangeInclusive;

use exact_lp_model::{Constraint, Expr, Model, Range, Relation, Scalar, Variable};

use crate::solve::Sealed;
use crate::{Options, SolveError};
pub use inquiry::Inquiry;
pub use solutions::Solutions;
pub use sweep::Sweep;
pub use verdict::{Claim, Verdict};

/// Proofs of more than the optimum, as methods of [`Model`].
///
/// A call makes several solves, each from where the last ended. Its `_with` twin takes limits, which
/// hold for all of them together, and a basis to [start from](Options::start_from). A gap is ignored.
pub trait Prove: Sealed {
    /// Whether every feasible point meets a relation, with the reason or a counterexample.
    ///
    /// # Errors
    /// If the model is infeasible, since any claim would then hold; or if it or the claim is invalid.
    fn prove(&self, relation: Relation) -> Result<Verdict, SolveError> {
        self.prove_with(relation, &Options::default())
    }

    /// Like [`prove`](Self::prove), with settings.
    ///
    /// # Errors
    /// As for [`prove`](Self::prove), and at a limit.
    fn prove_with(&self, relation: Relation, options: &Options) -> Result<Verdict, SolveError> {
        let model = self.as_model();
        Inquiry::new(model, options)?.prove(Claim::of_relation(model, relation)?)
    }

    /// The least and the greatest value of an expression over the feasible points.
    ///
    /// # Errors
    /// If the model is infeasible, or it or the expression is invalid.
    fn range_of(&self, expr: impl Into<Expr>) -> Result<Range, SolveError> {
        self.range_of_with(expr, &Options::default())
    }

    /// Like [`range_of`](Self::range_of), with settings.
    ///
    /// # Errors
    /// As for [`range_of`](Self::range_of), and at a limit.
    fn range_of_with(&self, expr: impl Into<Expr>, options: &Options) -> Result<Range, SolveError> {
        Inquiry::new(self.as_model(), options)?.range_of(&expr.into())
    }

    /// Constraints that can all go together without changing the feasible points, after which no
    /// other can. They are in the model's order, and of two that imply each other the first goes.
    ///
    /// # Errors
    /// If the model is infeasible or invalid.
    fn redundant(&self) -> Result<Vec<Constraint>, SolveError> {
        self.redundant_with(&Options::default())
    }

    /// Like [`redundant`](Self::redundant), with settings.
    ///
    /// # Errors
    /// As for [`redundant`](Self::redundant), and at a limit.
    fn redundant_with(&self, options: &Options) -> Result<Vec<Constraint>, SolveError> {
        Inquiry::new(self.as_model(), options)?.redundant()
    }

    /// Each feasible assignment of the integer variables once, best first, as the optimum of the
    /// model with them fixed there. It ends when there is provably no other, or after an error.
    fn solutions(&self) -> Solutions {
        self.solutions_with(&Options::default())
    }

    /// Like [`solutions`](Self::solutions), with limits that hold for each item anew.
    fn solutions_with(&self, options: &Options) -> Solutions {
        Solutions::new(self.as_model(), options.clone())
    }

    /// The optimum as a function of a constraint's [right-hand side](Model::set_rhs).
    ///
    /// # Errors
    /// If the model has integer variables or is invalid, or the range is empty or not finite.
    fn sweep_rhs(
        &self,
        constraint: Constraint,
        range: RangeInclusive<impl Scalar>,
    ) -> Result<Sweep, SolveError> {
        self.sweep_rhs_with(constraint, range, &Options::default())
    }

    /// Like [`sweep_rhs`](Self::sweep_rhs), with settings.
    ///
    /// # Errors
    /// As for [`sweep_rhs`](Self::sweep_rhs), and at a limit.
    fn sweep_rhs_with(
        &self,
        constraint: Constraint,
        range: RangeInclusive<impl Scalar>,
        options: &Options,
    ) -> Result<Sweep, SolveError> {
        let ends = [range.start().to_value(), range.end().to_value()];
        sweep::sweep(self.as_model(), constraint.into(), ends, options)
    }

    /// The optimum as a function of a variable's coefficient in the objective.
    ///
    /// # Errors
    /// If the model is invalid, or the range is empty or not finite.
    fn sweep_cost(
        &self,
        variable: Variable,
        range: RangeInclusive<impl Scalar>,
    ) -> Result<Sweep, SolveError> {
        self.sweep_cost_with(variable, range, &Options::default())
    }

    /// Like [`sweep_cost`](Self::sweep_cost), with settings.
    ///
    /// # Errors
    /// As for [`sweep_cost`](Self::sweep_cost), and at a limit.
    fn sweep_cost_with(
        &self,
        variable: Variable,
        range: RangeInclusive<impl Scalar>,
        options: &Options,
    ) -> Result<Sweep, SolveError> {
        let ends = [range.start().to_value(), range.end().to_value()];
        sweep::sweep(self.as_model(), variable.into(), ends, options)
    }
}

impl Prove for Model {}
