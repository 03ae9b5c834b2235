//! Proven answers. The only way to make one is [`certify`], which runs the checker.

mod point;
mod refutation;
mod solution;
mod values;

use std::fmt;

use crate::basis::Basis;
use crate::check::{self, ProofError};
use crate::model::{FOREIGN, Model};
use crate::proof::Proof;

pub use point::{Point, point};
pub(crate) use refutation::Refutation;
pub use refutation::{Infeasible, Unbounded};
pub(crate) use solution::Optimality;
pub use solution::{Solution, Statistics};
use values::Values;

/// Any of the three things that can be proven of a model.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Answer {
    /// It has an optimum.
    Optimal(Solution),
    /// No point meets its constraints.
    Infeasible(Infeasible),
    /// Its objective improves without end.
    Unbounded(Unbounded),
}

impl Answer {
    /// The model that was answered.
    pub fn model(&self) -> &Model {
        match self {
            Self::Optimal(solution) => solution.model(),
            Self::Infeasible(proof) => proof.model(),
            Self::Unbounded(proof) => proof.model(),
        }
    }
}

/// Why an answer cannot give what was asked of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryError {
    /// The handle belongs to another model, or was added after the solve.
    ForeignHandle,
    /// The answer rests on integer variables, so it has no multipliers, basis or ranges.
    IntegerModel,
    /// The answer was read from a file, which holds no basis.
    NoBasis,
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ForeignHandle => write!(f, "{FOREIGN}, or was added after the solve"),
            Self::IntegerModel => f.write_str(
                "an integer model has no duals, basis or ranges: solve its relaxation for those",
            ),
            Self::NoBasis => f.write_str("a saved answer holds no basis: solve the model for one"),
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

/// Checks `proof` against `model`, and gives the answer that it proves.
///
/// # Errors
/// With the first part of the proof that does not hold.
pub fn certify(
    model: &Model,
    proof: Proof,
    basis: Option<Basis>,
    statistics: Statistics,
) -> Result<Answer, ProofError> {
    let data = &*model.data;
    let optimal = |point: Point, optimality: Optimality| {
        Answer::Optimal(Solution::new(point, optimality, basis, statistics))
    };
    Ok(match proof {
        Proof::Optimal { point: values, duals } => {
            let point = point(model, values)?;
            let reduced_costs = check::check_optimal(data, point.exact_objective(), &duals)?;
            let duals = Values::new(duals.dense(data.rows.len()));
            optimal(point, Optimality::Duals { duals, reduced_costs: Values::new(reduced_costs) })
        }
        Proof::Infeasible(farkas) => {
            check::check_infeasible(data, |j| &data.columns[j].bounds, &farkas)?;
            let farkas = Values::new(farkas.dense(data.rows.len()));
            Answer::Infeasible(Infeasible::new(model, Refutation::Farkas(farkas)))
        }
        Proof::Unbounded { point: values, ray } => {
            let point = point(model, values)?;
            check::check_ray(data, &ray)?;
            Answer::Unbounded(Unbounded::new(point, Values::new(ray)))
        }
        Proof::Tree { best: Some(values), nodes } => {
            let point = point(model, values)?;
            check::check_tree(data, Some(point.exact_objective()), &nodes)?;
            optimal(point, Optimality::Tree(nodes))
        }
        Proof::Tree { best: None, nodes } => {
            check::check_tree(data, None, &nodes)?;
            Answer::Infeasible(Infeasible::new(model, Refutation::Tree(nodes)))
        }
    })
}
