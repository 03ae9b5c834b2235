//! The exact revised simplex method with bounded variables, as a textbook gives it.
//!
//! | file | step |
//! | --- | --- |
//! | `standard.rs` | standard form, the lower-bound shift and the upper-bound substitution |
//! | `start.rs` | the first basis, and its artificial variables |
//! | `simplex.rs` | the loop that both phases run |
//! | `pricing.rs`, `ratio.rs` | the entering variable, and the four cases of the ratio test |
//! | `phase_one.rs` | driving artificials out, and removing redundant rows |
//! | `factor.rs` | the factorized basis and its updates |

mod factor;
mod index;
mod phase_one;
mod pricing;
mod ratio;
mod simplex;
mod snapshot;
mod standard;
mod start;

use exact_lp_model::BasisStatus;

use crate::control::Control;
use crate::problem::{Outcome, Problem};
use crate::{Limit, Phase, Stage};
pub use factor::BasisFactor;
use simplex::{End, Simplex};

/// Solves `problem` from any basis, or from the slacks.
pub fn solve(
    problem: &Problem,
    start: Option<Vec<BasisStatus>>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    control.enter(Stage::Pivoting);
    let mut simplex = Simplex::start(problem, start, control)?;
    if simplex.has_artificials() {
        let end = simplex.optimize(Phase::One, control)?;
        if let End::Optimal { duals } = end
            && !simplex.artificials_are_zero()
        {
            return Ok(Outcome::Infeasible { farkas: simplex.form.original_duals(&duals) });
        }
        simplex.drive_out_artificials(control)?;
    }
    Ok(match simplex.optimize(Phase::Two, control)? {
        End::Optimal { duals } => Outcome::Optimal {
            values: simplex.point(),
            duals: simplex.form.original_duals(&duals),
            statuses: simplex.form.original_statuses(&simplex.basis),
        },
        End::Unbounded { entering, direction } => Outcome::Unbounded {
            values: simplex.point(),
            ray: simplex.form.original_ray(entering, &simplex.basis, &direction),
        },
    })
}
