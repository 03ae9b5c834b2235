//! What the primal and the dual simplex share: the basis, its solution, and how they change.

use exact_lp_model::BasisStatus;

use super::factor::Factor;
use super::pricing::CandidateList;
use super::scaling::Numbers;
use super::triangle::NEGLIGIBLE;
use super::vector::{Indexed, List, dot};
use super::{DUAL_TOLERANCE, PRIMAL_TOLERANCE, crash};
use crate::Limit;
use crate::control::Control;
use crate::lu::{Factorizer, Singular};
use crate::problem::basic_variables;
use crate::sparse::Sparse;

/// A basic variable, with what the pivots need of it kept side by side.
#[derive(Debug, Clone, Copy)]
pub struct Basic {
    pub variable: usize,
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    /// The squared length of its row of `B⁻¹`: the weight of dual steepest edge.
    pub weight: f64,
}

impl Basic {
    pub fn new(variable: usize) -> Self {
        Self { variable, value: 0.0, lower: 0.0, upper: 0.0, weight: 1.0 }
    }

    /// How far it is outside its bounds: negative if it is within.
    #[inline]
    pub fn excess(&self) -> f64 {
        let (below, above) = (self.lower - self.value, self.value - self.upper);
        if below > above { below } else { above }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Simplex {
    pub(super) columns: Sparse<f64>,
    pub(super) rows: Sparse<f64>,
    /// The costs and bounds to solve for.
    pub given: Numbers,
    /// The same, as perturbed and shifted on the way.
    pub(super) work: Numbers,
    pub status: Vec<BasisStatus>,
    /// The way each variable can move from where it rests: 1 up, -1 down, 0 if it is basic or
    /// fixed, and NaN, which no comparison holds for, if it is free.
    pub(super) nonbasic_move: Vec<f64>,
    pub(super) basis: Vec<Basic>,
    pub(super) reduced_costs: Vec<f64>,
    pub(super) factor: Factor,
    factorizer: Factorizer<f64>,
    pub(super) factorized: bool,
    /// Whether it has only a crash basis. From there the dual simplex is quicker, feasible or not.
    pub(super) cold: bool,
    /// Whether it starts next to an optimum. Then it shifts every cost that has a wrong sign, and perturbs
    /// no basic one. A dual Phase I, or the flips of many bounds, would lead far away.
    pub is_near_optimum: bool,
    pub(super) pivots_left: usize,
    /// The objective under the working costs, and a value at which the dual simplex may stop.
    pub(super) objective: f64,
    pub(super) objective_limit: f64,
    /// Whether nobody will ask for the reduced cost of a fixed variable.
    pub(super) skips_fixed: bool,
    /// Roughly the entries that have been gone through, but for those that `factor` still counts.
    pub(super) effort: u64,
    /// The effort after which a simplex that stalls stops, undecided.
    pub(super) effort_limit: u64,
    pub(super) candidates: CandidateList,
    /// The leaving row of `B⁻¹`, and of the tableau where a variable can move.
    pub(super) inverse_row: Indexed,
    pub(super) pivot_row: List<(usize, f64)>,
    /// The entering column of the tableau.
    pub(super) pivot_column: Indexed,
    /// `B⁻¹` times the leaving row of `B⁻¹`, for the weights, where that column is not zero.
    pub(super) edge: Vec<f64>,
    /// The sum of the columns that flip bounds, and its solution.
    pub(super) flipped: Indexed,
    pub(super) flip_effect: Indexed,
    /// Room for a sum over all variables, and for a dense solution.
    sums: Indexed,
    pub(super) dense: Indexed,
    basis_matrix: Sparse<f64>,
}

impl Simplex {
    /// The simplex at this basis, or at a crash basis.
    pub fn new(
        columns: Sparse<f64>,
        given: Numbers,
        height: usize,
        start: Option<Vec<BasisStatus>>,
    ) -> Self {
        let rows = Sparse::across(columns.lines(), height);
        let cold = start.is_none();
        let status = start.unwrap_or_else(|| crash::basis(&columns, &rows, &given));
        let mut simplex =
            Self { columns, rows, given, cold, effort_limit: u64::MAX, ..Self::default() };
        (simplex.objective_limit, simplex.dense.density) = (f64::INFINITY, 1.0);
        simplex.set_basis(&status);
        simplex.fit_room();
        simplex
    }

    /// Gives the working vectors the lengths that the matrix calls for.
    pub(super) fn fit_room(&mut self) {
        let (height, width) = (self.rows.line_count(), self.status.len());
        self.work.clone_from(&self.given);
        self.nonbasic_move.resize(width, 0.0);
        self.reduced_costs.resize(width, 0.0);
        self.sums.resize(width);
        self.edge.resize(height, 0.0);
        let Self { inverse_row, pivot_column, flipped, flip_effect, dense, .. } = self;
        for vector in [inverse_row, pivot_column, flipped, flip_effect, dense] {
            vector.resize(height);
        }
    }

    /// Moves to another basis.
    pub fn set_basis(&mut self, status: &[BasisStatus]) {
        let is_basic = |status: &BasisStatus| *status == BasisStatus::Basic;
        if !self.status.iter().map(is_basic).eq(status.iter().map(is_basic)) {
            self.basis = basic_variables(status).into_iter().map(Basic::new).collect();
            self.factorized = false;
        }
        status.clone_into(&mut self.status);
    }

    /// Takes away all perturbations and shifts, and makes ready to solve with the basis.
    pub(super) fn reset(&mut self, control: &Control) -> Result<(), Limit> {
        self.work.copy(&self.given);
        self.settle_statuses();
        if self.factorized { Ok(()) } else { self.factorize(control) }
    }

    /// The same, and computes the basis's solution.
    pub(super) fn restore(&mut self, control: &Control) -> Result<(), Limit> {
        self.reset(control)?;
        self.compute_duals();
        self.compute_values();
        Ok(())
    }

    /// Factorizes anew, and computes the solution afresh.
    pub(super) fn rebuild(&mut self, control: &Control) -> Result<(), Limit> {
        self.factorize(control)?;
        self.compute_duals();
        self.compute_values();
        Ok(())
    }

    pub(super) fn factorize(&mut self, control: &Control) -> Result<(), Limit> {
        loop {
            self.basis_matrix.clear();
            for basic in &self.basis {
                self.basis_matrix.push_line(self.columns.line(basic.variable).iter().copied());
            }
            let overhead = 3 * self.columns.entries().len() + 10 * self.status.len();
            self.effort += (self.factor.work() + self.factor.build_work()) as u64;
            match self.factor.factorize(
                &mut self.factorizer,
                &self.basis_matrix,
                overhead,
                control.alarm,
            )? {
                Ok(()) => break,
                Err(singular) => self.replace_with_logicals(&singular),
            }
        }
        self.factorized = true;
        Ok(())
    }

    fn replace_with_logicals(&mut self, singular: &Singular) {
        let structurals = self.structurals();
        self.lose_patience();
        for &position in &singular.columns {
            self.rest(self.basis[position].variable, BasisStatus::AtLower);
        }
        for (&position, &row) in singular.columns.iter().zip(&singular.rows) {
            self.basis[position] =
                Basic { variable: structurals + row, weight: 1.0, ..self.basis[position] };
            self.rest(structurals + row, BasisStatus::Basic);
        }
    }

    /// Gives a variable the status nearest to `wanted` that its bounds allow.
    #[inline]
    pub(super) fn rest(&mut self, variable: usize, wanted: BasisStatus) {
        let (lower, upper) = (self.work.lower[variable], self.work.upper[variable]);
        (self.status[variable], self.nonbasic_move[variable]) =
            match (wanted, lower.is_finite(), upper.is_finite()) {
                (BasisStatus::Basic, ..) => (BasisStatus::Basic, 0.0),
                _ if lower == upper => (wanted, 0.0),
                (_, false, false) => (BasisStatus::Free, f64::NAN),
                (BasisStatus::AtUpper, _, true) | (_, false, true) => (BasisStatus::AtUpper, -1.0),
                _ => (BasisStatus::AtLower, 1.0),
            };
    }

    pub(super) fn settle_statuses(&mut self) {
        for j in 0..self.status.len() {
            self.rest(j, self.status[j]);
        }
    }

    #[inline]
    pub(super) fn range(&self, variable: usize) -> f64 {
        self.work.upper[variable] - self.work.lower[variable]
    }

    /// Where a nonbasic variable rests, or 0 for a basic one.
    #[inline]
    pub(super) fn resting_value(&self, variable: usize) -> f64 {
        match self.status[variable] {
            BasisStatus::Basic => 0.0,
            BasisStatus::AtUpper => self.work.upper[variable],
            _ if self.nonbasic_move[variable].is_nan() => 0.0,
            _ => self.work.lower[variable],
        }
    }

    /// `x_B = -B⁻¹ N x_N`.
    pub(super) fn compute_values(&mut self) {
        self.objective = 0.0;
        for j in 0..self.status.len() {
            let value = self.resting_value(j);
            if value != 0.0 {
                self.objective += value * self.work.costs[j];
                self.flipped.add(-value, self.columns.line(j));
            }
        }
        self.factor.solve(self.flipped.iter(), &mut self.dense, false);
        self.flipped.clear();
        for (basic, &value) in self.basis.iter_mut().zip(&self.dense.values) {
            (basic.value, basic.lower, basic.upper) =
                (value, self.work.lower[basic.variable], self.work.upper[basic.variable]);
            self.objective += value * self.work.costs[basic.variable];
        }
        self.effort += 4 * self.status.len() as u64;
    }

    /// `y = B⁻ᵀ c_B`, and the reduced costs `c - Aᵀy`.
    pub(super) fn compute_duals(&mut self) {
        let costs = self.basis.iter().map(|basic| self.work.costs[basic.variable]).enumerate();
        self.factor.solve_transposed(costs.filter(|cost| cost.1 != 0.0), &mut self.dense);
        for (j, column) in self.columns.lines().enumerate() {
            let is_idle = if self.skips_fixed {
                self.nonbasic_move[j] == 0.0
            } else {
                self.status[j] == BasisStatus::Basic
            };
            self.reduced_costs[j] =
                if is_idle { 0.0 } else { self.work.costs[j] - dot(column, &self.dense.values) };
        }
        self.effort += self.columns.entries().len() as u64 / 2;
    }

    /// By how much a reduced cost has the wrong sign: negative if it has the right one.
    #[inline]
    pub(super) fn dual_infeasibility(&self, variable: usize) -> f64 {
        let (nonbasic_move, cost) = (self.nonbasic_move[variable], self.reduced_costs[variable]);
        if nonbasic_move.is_nan() { cost.abs() } else { -nonbasic_move * cost }
    }

    pub(super) fn is_primal_feasible(&self) -> bool {
        self.basis.iter().all(|basic| basic.excess() <= PRIMAL_TOLERANCE)
    }

    pub(super) fn is_dual_feasible(&self) -> bool {
        (0..self.status.len()).all(|j| self.dual_infeasibility(j) <= DUAL_TOLERANCE)
    }

    pub(super) fn compute_inverse_row(&mut self, position: usize) {
        self.factor.solve_transposed(std::iter::once((position, 1.0)), &mut self.inverse_row);
    }

    pub(super) fn compute_pivot_column(&mut self, entering: usize) {
        self.factor.solve(
            self.columns.line(entering).iter().copied(),
            &mut self.pivot_column,
            true,
        );
    }

    /// The leaving row of the tableau, in whichever of three ways suits how sparse it is.
    pub(super) fn compute_pivot_row(&mut self) {
        let Self { inverse_row, pivot_row, rows, sums, nonbasic_move, .. } = self;
        let work: usize = inverse_row.indices.iter().map(|&i| rows.line(i).len()).sum();
        let by_column = work * 2 > rows.entries().len();
        let listed = work * 3 < nonbasic_move.len();
        let (room, moves) = (pivot_row.room(nonbasic_move.len() + 1), &nonbasic_move[..]);
        let mut count = 0;
        let mut keep = |j: usize, value: f64, way: f64| {
            room[count] = (j, value);
            count += usize::from((value.abs() > NEGLIGIBLE) & (way != 0.0));
        };
        if by_column {
            let columns = self.columns.lines().zip(moves).enumerate();
            for (j, (column, &way)) in columns.filter(|pair| *pair.1.1 != 0.0) {
                keep(j, dot(column, &inverse_row.values), way);
            }
        } else {
            let sums = sums.values.as_mut_slice();
            for (i, factor) in inverse_row.iter() {
                for &(j, value) in rows.line(i) {
                    sums[j] += factor * value;
                }
            }
            if listed {
                let touched = inverse_row.indices.iter().flat_map(|&i| rows.line(i));
                for &(j, _) in touched {
                    keep(j, std::mem::take(&mut sums[j]), moves[j]);
                }
            } else {
                for (j, (&sum, &way)) in sums.iter().zip(moves).enumerate() {
                    keep(j, sum, way);
                }
                sums.fill(0.0);
            }
        }
        pivot_row.count = count;
        self.effort += (work + 4 * count + 100) as u64;
    }

    /// Whether the pivot as its row and as its column give it differ by more than rounding.
    pub(super) fn has_lost_accuracy(&mut self, from_row: f64, from_column: f64) -> bool {
        let agree = (from_row - from_column).abs() <= 1e-7 * from_column.abs();
        if !agree {
            self.lose_patience();
        }
        !agree && self.factor.updates() > 0
    }

    /// After a sign that `f64` is not enough, a compact problem soon goes to wider floats.
    fn lose_patience(&mut self) {
        if super::is_compact(&self.columns, self.basis.len()) {
            self.pivots_left /= 2;
        }
    }

    /// Whether it has reached its limit of effort, with factors that are larger than the whole matrix.
    pub(super) fn is_stalling(&self) -> bool {
        self.effort > self.effort_limit && self.factor.fill() > self.size()
    }

    /// Counts a pivot, or gives `false` if this solve has had its share.
    pub(super) fn may_pivot(&mut self, control: &mut Control) -> Result<bool, Limit> {
        if self.pivots_left == 0 || self.is_stalling() {
            return Ok(false);
        }
        self.pivots_left -= 1;
        control.pivot().map(|()| true)
    }

    /// Exchanges `entering`, now at `value`, with the variable at `position`, which comes to rest.
    pub(super) fn exchange(
        &mut self,
        position: usize,
        entering: usize,
        value: f64,
        rest: BasisStatus,
        dual_step: f64,
    ) {
        let leaving = self.basis[position].variable;
        debug_assert!(
            self.status[leaving] == BasisStatus::Basic
                && self.status[entering] != BasisStatus::Basic
        );
        let costs = &mut self.reduced_costs[..];
        for &(j, entry) in self.pivot_row.iter() {
            costs[j] -= dual_step * entry;
        }
        (self.reduced_costs[entering], self.reduced_costs[leaving]) = (0.0, -dual_step);
        self.rest(leaving, rest);
        self.rest(entering, BasisStatus::Basic);
        let (lower, upper) = (self.work.lower[entering], self.work.upper[entering]);
        self.basis[position] =
            Basic { variable: entering, value, lower, upper, ..self.basis[position] };
        self.factor.update(position, self.pivot_column.values[position]);
    }

    /// The value of every variable.
    pub fn values(&self) -> Vec<f64> {
        let mut values: Vec<f64> = (0..self.status.len()).map(|j| self.resting_value(j)).collect();
        for basic in &self.basis {
            values[basic.variable] = basic.value;
        }
        values
    }
}
