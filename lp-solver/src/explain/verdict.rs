//! The exact verdict on a basis that came from elsewhere.

use std::fmt;

use exact_lp_model::internal::Raw;
use exact_lp_model::{Basis, Model, QueryError};

use crate::SolveError;
use crate::control::Control;
use crate::guided::ExactBasis;
use crate::problem::Problem;

/// What is exactly true of a basis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisVerdict {
    /// Its point is feasible, and its reduced costs prove the point optimal.
    Optimal,
    /// Its point is feasible, but some reduced cost has the wrong sign.
    Feasible,
    /// Its point is outside some bound.
    Infeasible,
    /// Its columns are dependent, so it has no point.
    Singular,
}

impl fmt::Display for BasisVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "exactly optimal",
            Self::Feasible => "not optimal: it is feasible, but a reduced cost has the wrong sign",
            Self::Infeasible => "not optimal: its point is not feasible",
            Self::Singular => "not optimal: it is singular",
        })
    }
}

pub fn judge(model: &Model, basis: &Basis, control: &Control) -> Result<BasisVerdict, SolveError> {
    model.validate()?;
    if model.raw().has_integers() {
        return Err(QueryError::IntegerModel.into());
    }
    let problem = Problem::new(model.raw());
    let Some(basis) = ExactBasis::new(&problem, problem.fit(basis.raw()), control.alarm)? else {
        return Ok(BasisVerdict::Singular);
    };
    let vertex = basis.vertex(control)?;
    Ok(match (vertex.feasible && model.raw().crossed().is_none(), vertex.dual_feasible) {
        (true, true) => BasisVerdict::Optimal,
        (true, false) => BasisVerdict::Feasible,
        (false, _) => BasisVerdict::Infeasible,
    })
}
