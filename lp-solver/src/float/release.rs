//! Pivots that let variables go. To drop a row that binds, or a basic column, would leave no basis. One
//! pivot for each gives a basis that is next to the last optimum.

use exact_lp_model::BasisStatus;

use super::PRIMAL_TOLERANCE;
use super::dual_ratio::RatioTest;
use super::state::Simplex;
use crate::Limit;
use crate::control::Control;

/// No smaller entry is pivoted on. A variable that has no other is left as it stands.
const LEAST_PIVOT: f64 = 1e-7;

impl Simplex {
    /// Brings the logicals among these variables into the basis, and takes the others out of it.
    pub fn release(&mut self, gone: &[usize], control: &mut Control) -> Result<(), Limit> {
        self.restore(control)?;
        let (columns, logicals) = gone.split_at(gone.partition_point(|&j| j < self.structurals()));
        // None of them may undo the pivot of another.
        for &j in columns {
            (self.work.lower[j], self.work.upper[j], self.nonbasic_move[j]) = (0.0, 0.0, 0.0);
        }
        self.compute_values();
        self.candidates.rebuild(&self.basis);
        for position in 0..self.basis.len() {
            if columns.binary_search(&self.basis[position].variable).is_ok() {
                self.take_out(position, control)?;
            }
        }
        for position in 0..self.basis.len() {
            if logicals.binary_search(&self.basis[position].variable).is_ok() {
                self.free(position);
            }
        }
        let mut weights = vec![1.0; self.status.len()];
        for &j in logicals {
            if self.status[j] != BasisStatus::Basic {
                self.bring_in(j, &mut weights, control)?;
            }
        }
        Ok(())
    }

    /// Takes a basic variable's bounds away, so that it never leaves.
    fn free(&mut self, position: usize) {
        let basic = &mut self.basis[position];
        (basic.lower, basic.upper) = (f64::NEG_INFINITY, f64::INFINITY);
        (self.work.lower[basic.variable], self.work.upper[basic.variable]) =
            (basic.lower, basic.upper);
    }

    /// By the dual ratio test, which keeps the signs of the reduced costs.
    fn take_out(&mut self, position: usize, control: &mut Control) -> Result<(), Limit> {
        self.compute_inverse_row(position);
        self.compute_pivot_row();
        let (mut test, below) = (RatioTest::default(), self.basis[position].value < 0.0);
        let choice = [below, !below].into_iter().find_map(|below| {
            Some((
                below,
                test.entering(self, if below { -1.0 } else { 1.0 }, 2.0 * PRIMAL_TOLERANCE)?,
            ))
        });
        let Some((below, (entering, entry))) = choice else { return Ok(()) };
        let Self { factor, columns, inverse_row, pivot_column, edge, .. } = self;
        factor.solve_pair(columns.line(entering), inverse_row, pivot_column, edge);
        if self.pivot_column.values[position] * entry > LEAST_PIVOT * LEAST_PIVOT {
            control.pivot()?;
            self.dual_pivot(position, entering, entry, below);
        }
        if self.factor.is_stale() { self.rebuild(control) } else { Ok(()) }
    }

    /// By the primal ratio test, which keeps the values within their bounds.
    fn bring_in(
        &mut self,
        entering: usize,
        weights: &mut [f64],
        control: &mut Control,
    ) -> Result<(), Limit> {
        self.compute_pivot_column(entering);
        let better = -self.reduced_costs[entering].signum();
        let choice = [better, -better]
            .into_iter()
            .find_map(|way| Some((way, self.blocking(way, LEAST_PIVOT)?)));
        let Some((way, (position, step))) = choice else { return Ok(()) };
        control.pivot()?;
        // That of an equation could not move.
        self.nonbasic_move[entering] = way;
        let is_accurate = self.primal_pivot(position, entering, way, step, weights);
        if is_accurate {
            self.free(position);
        }
        if !is_accurate || self.factor.is_stale() { self.rebuild(control) } else { Ok(()) }
    }
}
