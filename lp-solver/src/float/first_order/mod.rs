//! A first-order guide, for problems so degenerate that the simplex stalls.
//!
//! Where the factors of the basis have filled in, one pivot costs as much as many iterations of the
//! gradient method. The two then take turns, with shares of the work that are counted and not timed.
//! If the gradient method arrives first, a crossover gives the simplex a basis to finish from.

mod crossover;
mod hybrid;
#[cfg(test)]
mod tests;

use super::{Proposal, Simplex};
use crate::Limit;
use crate::control::Control;
use hybrid::Hybrid;

/// The first turn of the simplex takes at least the effort of so many passes over the matrix.
const FIRST_TURN: u64 = 4000;
/// The gradient method gets one iteration for the effort of so many passes.
const PASSES_PER_ITERATION: u64 = 2;

impl Simplex {
    /// Like [`solve`](Self::solve), with the gradient method as a rival.
    pub(super) fn race(&mut self, control: &mut Control) -> Result<Proposal, Limit> {
        let (pass, mut rival) = (self.size() as u64, None);
        self.effort_limit = FIRST_TURN * pass;
        loop {
            let proposal = self.solve(control)?;
            if proposal != Proposal::Undecided || !self.is_stalling() {
                return Ok(proposal);
            }
            let hybrid = rival.get_or_insert_with(|| Hybrid::new(self));
            if hybrid.advance(
                &self.given,
                self.effort() / pass / PASSES_PER_ITERATION,
                control.alarm,
            )? {
                let (values, reduced_costs) = hybrid.solution(&self.given.costs);
                self.effort_limit = u64::MAX;
                self.cross_over(values, reduced_costs, control)?;
                return self.solve(control);
            }
            self.effort_limit = 2 * self.effort();
        }
    }
}
