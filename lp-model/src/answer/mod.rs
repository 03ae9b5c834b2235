//! Proven answers. The only way to make one is through the [`Certifier`], which runs the checker.

mod audit;
mod certifier;
mod conflict;
mod convert;
mod fragile;
mod point;
mod ranges;
mod refutation;
mod repair;
mod solution;
mod values;

use crate::model::Model;

pub use audit::{Audit, PointCheck, Violation, claimed};
pub use certifier::Certifier;
pub use conflict::{Conflict, ConflictMember};
pub use convert::FromRational;
pub use point::Point;
pub use ranges::{Range, Ranges};
pub(crate) use refutation::Refutation;
pub use refutation::{Infeasible, Unbounded};
pub use repair::Repair;
pub(crate) use solution::Optimality;
pub use solution::{Solution, Statistics, workspace};
pub(crate) use values::Values;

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
