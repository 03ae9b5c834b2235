//! A floating-point simplex that only proposes a basis. Its tolerances steer the search, and
//! decide nothing: exact arithmetic judges whatever it ends with.
//!
//! The dual simplex does most of the work, on perturbed costs. The primal simplex cleans up after
//! the perturbation is taken away, and the two take turns until neither has anything to do.

mod crash;
mod dual;
mod dual_ratio;
mod edit;
mod factor;
#[cfg(feature = "first-order")]
mod first_order;
mod parametric;
mod presolve;
mod pricing;
mod primal;
mod release;
mod scaling;
mod sifting;
mod state;
mod triangle;
mod vector;
mod warm;

use exact_lp_model::BasisStatus;

use crate::Limit;
use crate::control::Control;
use crate::sparse::Sparse;
pub use edit::FloatRow;
pub use parametric::Parameter;
pub use presolve::solve_presolved;
pub use scaling::{Numbers, Scaling};
pub use state::Simplex;
pub use vector::{Indexed, dot, enclosed_sum, scatter};
pub use warm::Checkpoint;

/// How far a variable may pass a bound, and a reduced cost have the wrong sign.
const PRIMAL_TOLERANCE: f64 = 1e-8;
const DUAL_TOLERANCE: f64 = 1e-8;
/// How often the two methods may hand the basis to each other.
const MAX_TURNS: usize = 8;
/// The bounds of a free variable in the dual Phase I, wide so that it tends to end up basic.
const FREE_BOX: f64 = 1000.0;

/// What the floating-point simplex believes of its last basis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Proposal {
    Optimal,
    /// Nothing can bring the basic variable `leaving` back from below, or above, its bounds.
    Infeasible {
        leaving: usize,
        below: bool,
    },
    /// Nothing stops `entering` as it rises, or falls.
    Unbounded {
        entering: usize,
        rising: bool,
    },
    /// It stalled, or lost its accuracy.
    Undecided,
}

impl Proposal {
    pub fn is_infeasible(self) -> bool {
        matches!(self, Self::Infeasible { .. })
    }
}

/// Whether `[A  -I]` is dense, with few rows or few columns. Such a matrix is often ill-conditioned, and wider
/// floats cost it little more than an exact evaluation does, so `f64` gets no second chance.
pub fn is_compact<T>(columns: &Sparse<T>, rows: usize) -> bool {
    let structurals = columns.line_count() - rows;
    rows.min(structurals) <= 200
        && columns.entries().len() >= rows + rows.saturating_mul(structurals) / 4
}

impl Simplex {
    /// Pivots from the current basis towards an optimal one.
    pub fn solve(&mut self, control: &mut Control) -> Result<Proposal, Limit> {
        self.pivots_left = self.pivot_allowance();
        let cold = std::mem::take(&mut self.cold);
        for turn in 0..MAX_TURNS {
            self.restore(control)?;
            let (primal_feasible, dual_feasible) =
                (self.is_primal_feasible(), self.is_dual_feasible());
            let proposal = if primal_feasible && dual_feasible {
                return Ok(Proposal::Optimal);
            } else if primal_feasible && (turn > 0 || !cold) {
                self.primal(control)?
            } else {
                self.perturb_costs(turn);
                if turn == 0 && !self.is_near_optimum && self.needs_dual_phase_one() {
                    self.dual_phase_one(control)?;
                }
                self.dual(control)?
            };
            if proposal != Proposal::Optimal {
                return Ok(proposal);
            }
        }
        Ok(Proposal::Undecided)
    }

    /// Far more pivots than a solve that is getting anywhere takes.
    fn pivot_allowance(&self) -> usize {
        let variables = self.status.len();
        if is_compact(&self.columns, self.basis.len()) {
            50 + 4 * variables
        } else {
            1000 + 40 * variables
        }
    }

    /// Whether some reduced cost has a wrong sign that moving to the other bound cannot mend.
    fn needs_dual_phase_one(&self) -> bool {
        (0..self.status.len())
            .any(|j| self.dual_infeasibility(j) > DUAL_TOLERANCE && self.range(j).is_infinite())
    }

    /// Minimizes the sum of dual infeasibilities. That is the same problem with every variable
    /// boxed around zero, for which every basis is dual feasible.
    fn dual_phase_one(&mut self, control: &mut Control) -> Result<(), Limit> {
        for j in 0..self.status.len() {
            let side = if self.status[j] == BasisStatus::Free { FREE_BOX } else { 1.0 };
            self.work.lower[j] = if self.work.lower[j].is_finite() { 0.0 } else { -side };
            self.work.upper[j] = if self.work.upper[j].is_finite() { 0.0 } else { side };
        }
        self.settle_statuses();
        self.compute_values();
        self.dual(control)?;
        self.work.lower.clone_from(&self.given.lower);
        self.work.upper.clone_from(&self.given.upper);
        self.settle_statuses();
        self.compute_duals();
        self.compute_values();
        Ok(())
    }
}
