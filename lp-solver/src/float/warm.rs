//! What a search needs of the simplex: many short solves, each from near the last.

use exact_lp_model::BasisStatus;

use super::Proposal;
use super::factor::Factor;
use super::state::{Basic, Simplex};
use crate::Limit;
use crate::control::Control;

/// A basis with its factorization and its weights, which is much cheaper to copy than to make anew.
pub struct Checkpoint {
    status: Vec<BasisStatus>,
    basis: Vec<Basic>,
    factor: Option<Factor>,
}

impl Simplex {
    /// Solves again after some bounds have changed, by at most so many dual pivots. It stops
    /// undecided once the objective, which only rises, is above `objective_limit`.
    pub fn resolve(
        &mut self,
        pivots: usize,
        objective_limit: f64,
        control: &mut Control,
    ) -> Result<Proposal, Limit> {
        (self.pivots_left, self.objective_limit, self.skips_fixed) =
            (pivots, objective_limit, true);
        let proposal = self.restore(control).and_then(|()| self.dual(control));
        self.objective_limit = f64::INFINITY;
        proposal
    }

    /// Whether the present basis is feasible, as far as floats can tell.
    pub fn seems_feasible(&mut self, control: &Control) -> Result<bool, Limit> {
        self.reset(control)?;
        self.compute_values();
        Ok(self.is_primal_feasible())
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let factor = self.factorized.then(|| self.factor.clone());
        Checkpoint { status: self.status.clone(), basis: self.basis.clone(), factor }
    }

    pub fn roll_back(&mut self, checkpoint: &Checkpoint) {
        self.status.clone_from(&checkpoint.status);
        self.basis.clone_from(&checkpoint.basis);
        self.factorized = checkpoint.factor.is_some();
        if let Some(factor) = &checkpoint.factor {
            self.effort += self.factor.work().saturating_sub(factor.work()) as u64;
            self.factor.clone_from(factor);
        }
    }

    /// The entries of the matrix, with those of the logicals.
    pub fn size(&self) -> usize {
        self.columns.entries().len() + self.status.len()
    }

    /// A measure of the work so far, which is the same on every run.
    pub fn effort(&self) -> u64 {
        self.effort + self.factor.work() as u64
    }

    /// The dual of every row under these costs of the variables, or else under the working costs.
    pub fn duals(&mut self, costs: Option<&[f64]>) -> &[f64] {
        let costs = costs.unwrap_or(&self.work.costs);
        let costs =
            self.basis.iter().map(|basic| costs.get(basic.variable).copied().unwrap_or(0.0));
        self.factor
            .solve_transposed(costs.enumerate().filter(|cost| cost.1 != 0.0), &mut self.dense);
        &self.dense.values
    }

    /// Each basic variable, with the squared length of its row of `B⁻¹` as far as that is known.
    pub fn basic(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().map(|basic| (basic.variable, basic.weight))
    }

    /// The row of `B⁻¹` at a position, or else that behind the last proposal of infeasibility.
    pub fn inverse_row(&mut self, position: Option<usize>) -> &[f64] {
        if let Some(position) = position {
            self.compute_inverse_row(position);
        }
        &self.inverse_row.values
    }
}
