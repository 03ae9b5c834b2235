//! From an optimum inside a face to an optimal basis (Megiddo's pushes).
//!
//! Each variable between its bounds becomes basic, or is pushed to a bound. Then each basic variable
//! with a reduced cost has that pushed to zero, or leaves. No push changes the objective, and each
//! takes at most one pivot.

use exact_lp_model::BasisStatus::{self, AtLower, AtUpper, Basic};
use exact_lp_model::arithmetic::sort_by_rank;

use crate::Limit;
use crate::control::Control;
use crate::float::state::Simplex;
use crate::float::{DUAL_TOLERANCE, dot};

/// A value this near to a bound is on it, and a reduced cost this small is none.
const NEAR_BOUND: f64 = 1e-9;
const NEAR_ZERO: f64 = 1e-7;
/// A smaller entry of the tableau is no pivot.
const LEAST_PIVOT: f64 = 1e-6;
/// A pivot that can wait must be this large beside the largest of its column, in each pass.
const PIVOT_SHARES: [f64; 2] = [0.3, 3e-3];

impl Simplex {
    /// Moves to a basis at which these values and reduced costs, nearly optimal, are about its own.
    pub(super) fn cross_over(
        &mut self,
        mut values: Vec<f64>,
        reduced_costs: Vec<f64>,
        control: &mut Control,
    ) -> Result<(), Limit> {
        let width = self.status.len() - self.basis.len();
        self.set_basis(&Vec::from_iter(
            (0..values.len()).map(|j| if j < width { AtLower } else { Basic }),
        ));
        self.restore(control)?;
        self.reduced_costs = reduced_costs;
        let mut inside = Vec::new();
        for (j, value) in values.iter_mut().enumerate() {
            let (side, room) = self.nearer_bound(j, *value);
            if j < width {
                self.rest(j, side);
            }
            if room > NEAR_BOUND.max(self.reduced_costs[j].abs()) {
                self.reduced_costs[j] = 0.0;
                inside.extend((j < width).then_some((room, j)));
            } else {
                *value = if side == AtUpper { self.work.upper[j] } else { self.work.lower[j] };
            }
        }
        self.basis.iter_mut().for_each(|basic| basic.value = values[basic.variable]);
        sort_by_rank(&mut inside, |pair| -pair.0);
        self.pivot_row.count = 0;
        for share in PIVOT_SHARES {
            for (room, j) in std::mem::take(&mut inside) {
                if !self.enter_in_place(j, values[j], share, control)? {
                    inside.push((room, j));
                }
            }
        }
        for (_, j) in inside {
            self.push_value(j, values[j], control)?;
        }
        for position in 0..self.basis.len() {
            self.push_reduced_cost(position, control)?;
        }
        self.basis.iter_mut().for_each(|basic| basic.weight = 1.0);
        self.factorized = false;
        Ok(())
    }

    fn nearer_bound(&self, variable: usize, value: f64) -> (BasisStatus, f64) {
        let (below, above) = (value - self.work.lower[variable], self.work.upper[variable] - value);
        if above < below { (AtUpper, above) } else { (AtLower, below) }
    }

    /// Lets a variable take the place of one that is on a bound, if there is a good pivot for that.
    fn enter_in_place(
        &mut self,
        variable: usize,
        value: f64,
        share: f64,
        control: &mut Control,
    ) -> Result<bool, Limit> {
        self.compute_pivot_column(variable);
        let entries = || self.pivot_column.iter().map(|(position, rate)| (position, rate.abs()));
        let least = entries().fold(LEAST_PIVOT, |least, entry| least.max(share * entry.1));
        let idle = entries()
            .filter(|&(position, size)| size >= least && self.basis[position].excess() >= 0.0);
        let Some((position, _)) = idle.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return control.alarm.check().map(|()| false);
        };
        self.compute_inverse_row(position);
        if !self.confirm_pivot(position, variable, control)? {
            return self.enter_in_place(variable, value, share, control);
        }
        self.swap(position, variable, value, control).map(|()| true)
    }

    fn push_value(
        &mut self,
        variable: usize,
        value: f64,
        control: &mut Control,
    ) -> Result<(), Limit> {
        self.compute_pivot_column(variable);
        let distance = self.resting_value(variable) - value;
        let blocking =
            self.blocking(distance.signum(), LEAST_PIVOT).filter(|pair| pair.1 < distance.abs());
        if let Some((position, _)) = blocking {
            self.compute_inverse_row(position);
            if !self.confirm_pivot(position, variable, control)? {
                return self.push_value(variable, value, control);
            }
        }
        let step = blocking.map_or(distance, |pair| pair.1.max(0.0).copysign(distance));
        self.advance(step);
        let Some((position, _)) = blocking else { return control.alarm.check() };
        self.swap(position, variable, value + step, control)
    }

    fn push_reduced_cost(&mut self, position: usize, control: &mut Control) -> Result<(), Limit> {
        let leaving = self.basis[position].variable;
        let wanted = self.reduced_costs[leaving];
        if wanted.abs() <= NEAR_ZERO {
            return Ok(());
        }
        self.compute_inverse_row(position);
        self.compute_pivot_row();
        // Harris's ratio test, for the reduced costs that the push brings nearer to zero.
        let nearing = self.pivot_row.iter().filter_map(|&(j, entry)| {
            let nears =
                self.nonbasic_move[j].is_nan() || self.nonbasic_move[j] * entry * wanted > 0.0;
            (nears && entry.abs() > LEAST_PIVOT)
                .then(|| (j, entry.abs(), (-self.dual_infeasibility(j)).max(0.0)))
        });
        let bound = nearing.clone().fold(f64::INFINITY, |bound, (_, rate, room)| {
            bound.min((room + DUAL_TOLERANCE) / rate)
        });
        let first = nearing.filter(|&(_, rate, room)| bound < wanted.abs() && room <= bound * rate);
        let entering = first.max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((entering, ..)) = entering {
            self.compute_pivot_column(entering);
            if !self.confirm_pivot(position, entering, control)? {
                return self.push_reduced_cost(position, control);
            }
        }
        let step = entering.map_or(wanted, |(_, rate, room)| (room / rate).copysign(wanted));
        self.pivot_row.iter().for_each(|&(j, entry)| self.reduced_costs[j] -= step * entry);
        self.pivot_row.count = 0;
        self.reduced_costs[leaving] -= step;
        let Some((entering, ..)) = entering else { return control.alarm.check() };
        self.swap(position, entering, self.resting_value(entering), control)
    }

    /// Whether the row and the column agree on the pivot. If not, it factorizes anew.
    fn confirm_pivot(
        &mut self,
        position: usize,
        entering: usize,
        control: &Control,
    ) -> Result<bool, Limit> {
        let from_row = dot(self.columns.line(entering), &self.inverse_row.values);
        if self.has_lost_accuracy(from_row, self.pivot_column.values[position]) {
            return self.factorize(control).map(|()| false);
        }
        Ok(true)
    }

    /// Pivots, and leaves the values and the reduced costs as they are.
    fn swap(
        &mut self,
        position: usize,
        entering: usize,
        value: f64,
        control: &mut Control,
    ) -> Result<(), Limit> {
        control.pivot()?;
        if self.pivot_column.values[position].abs() < LEAST_PIVOT / 2.0 {
            return self.factorize(control);
        }
        let leaving = self.basis[position];
        let (side, cost) = (
            self.nearer_bound(leaving.variable, leaving.value).0,
            self.reduced_costs[leaving.variable],
        );
        self.exchange(position, entering, value, side, 0.0);
        self.reduced_costs[leaving.variable] = cost;
        if self.factor.is_stale() { self.factorize(control) } else { Ok(()) }
    }
}
