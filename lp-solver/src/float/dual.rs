//! The dual simplex: the reduced costs keep their signs, while the values come within bounds.

use exact_lp_model::BasisStatus;

use super::dual_ratio::RatioTest;
use super::state::Simplex;
use super::vector::scatter;
use super::{DUAL_TOLERANCE, Proposal};
use crate::Limit;
use crate::control::Control;

/// The relative size of the perturbation that keeps reduced costs from tying at zero.
const PERTURBATION: f64 = 4e-6;
/// An updated weight is never let fall below this, which rounding could otherwise make it.
const LEAST_WEIGHT: f64 = 1e-6;

impl Simplex {
    pub(super) fn dual(&mut self, control: &mut Control) -> Result<Proposal, Limit> {
        let mut ratio_test = RatioTest::default();
        self.make_dual_feasible();
        loop {
            let Some(position) = self.leaving() else { return Ok(Proposal::Optimal) };
            if self.objective > self.objective_limit {
                return Ok(Proposal::Undecided);
            }
            let leaving = self.basis[position];
            let below = leaving.value < leaving.lower;
            self.compute_pivot_row();
            let entering =
                ratio_test.entering(self, if below { -1.0 } else { 1.0 }, leaving.excess());
            let trusted = match entering {
                Some((entering, entry)) => {
                    let Self { factor, columns, inverse_row, pivot_column, edge, .. } = self;
                    factor.solve_pair(columns.line(entering), inverse_row, pivot_column, edge);
                    !self.has_lost_accuracy(entry, self.pivot_column.values[position])
                }
                // Entries too small to pivot on may be all that the row has.
                None => {
                    self.factor.updates() == 0
                        || !self.pivot_row.iter().any(|entry| entry.1.abs() <= 1e-6)
                }
            };
            if trusted {
                let Some((entering, entry)) = entering else {
                    return Ok(Proposal::Infeasible { leaving: leaving.variable, below });
                };
                if self.pivot_column.values[position] * entry <= 0.0 || !self.may_pivot(control)? {
                    return Ok(Proposal::Undecided);
                }
                self.flip(ratio_test.flips());
                self.dual_pivot(position, entering, entry, below);
            }
            if !trusted || self.factor.is_stale() {
                self.rebuild(control)?;
                self.make_dual_feasible();
            }
        }
    }

    /// Chooses the leaving position, and computes its row of `B⁻¹`.
    fn leaving(&mut self) -> Option<usize> {
        loop {
            let position = self.candidates.best(&self.basis)?;
            self.compute_inverse_row(position);
            // The row gives the true weight. If the estimate flattered it much, choose again.
            let weight = self.inverse_row.squared_norm().max(LEAST_WEIGHT);
            let estimate = std::mem::replace(&mut self.basis[position].weight, weight);
            if weight <= 4.0 * estimate {
                return Some(position);
            }
        }
    }

    /// Moves variables to their other bounds.
    fn flip(&mut self, variables: impl Iterator<Item = usize>) {
        for j in variables {
            self.objective += self.reduced_costs[j] * self.nonbasic_move[j] * self.range(j);
            self.flipped.add(self.nonbasic_move[j] * self.range(j), self.columns.line(j));
            self.rest(
                j,
                if self.nonbasic_move[j] > 0.0 {
                    BasisStatus::AtUpper
                } else {
                    BasisStatus::AtLower
                },
            );
        }
        if self.flipped.indices.is_empty() {
            return;
        }
        self.factor.solve(self.flipped.iter(), &mut self.flip_effect, false);
        self.flipped.clear();
        for (position, change) in self.flip_effect.iter() {
            self.basis[position].value -= change;
            self.candidates.note(position, &self.basis[position]);
        }
    }

    pub(super) fn dual_pivot(&mut self, position: usize, entering: usize, entry: f64, below: bool) {
        let (leaving, pivot) = (self.basis[position], self.pivot_column.values[position]);
        let step = (leaving.value - if below { leaving.lower } else { leaving.upper }) / pivot;

        // Row i of B⁻¹ loses `ratio` times the leaving row, which gives its new squared length.
        let inverse_pivot = pivot.recip();
        for (other, rate) in self.pivot_column.iter() {
            let (basic, ratio) = (&mut self.basis[other], rate * inverse_pivot);
            basic.value -= step * rate;
            let weight = basic.weight + ratio * (ratio * leaving.weight - 2.0 * self.edge[other]);
            basic.weight = if weight > LEAST_WEIGHT { weight } else { LEAST_WEIGHT };
            self.candidates.note(other, basic);
        }
        self.basis[position].weight = (leaving.weight / (pivot * pivot)).max(LEAST_WEIGHT);

        // A reduced cost just on the wrong side would make a backward step, so its cost is shifted.
        let mut dual_step = self.reduced_costs[entering] / entry;
        if (dual_step > 0.0) == below {
            self.work.costs[entering] -= self.reduced_costs[entering];
            dual_step = 0.0;
        }
        self.objective += dual_step * entry * step;
        let rest = if below { BasisStatus::AtLower } else { BasisStatus::AtUpper };
        self.exchange(position, entering, self.resting_value(entering) + step, rest, dual_step);
        self.candidates.note(position, &self.basis[position]);
    }

    /// Mends each wrong sign: by a flip where there are two bounds, or else by shifting the cost.
    fn make_dual_feasible(&mut self) {
        let mut flipped = false;
        for j in 0..self.status.len() {
            if self.dual_infeasibility(j) <= DUAL_TOLERANCE {
                continue;
            }
            if self.range(j).is_finite() && !self.is_near_optimum {
                self.rest(
                    j,
                    if self.nonbasic_move[j] > 0.0 {
                        BasisStatus::AtUpper
                    } else {
                        BasisStatus::AtLower
                    },
                );
                flipped = true;
            } else {
                let wanted = if self.nonbasic_move[j].is_nan() {
                    0.0
                } else {
                    self.nonbasic_move[j] * (1.0 + scatter(j)) * PERTURBATION
                };
                self.work.costs[j] += wanted - self.reduced_costs[j];
                self.reduced_costs[j] = wanted;
            }
        }
        if flipped {
            self.compute_values();
        }
        self.candidates.rebuild(&self.basis);
    }

    /// Perturbs the costs, each the way that its variable's bounds favour. Later turns perturb less.
    pub(super) fn perturb_costs(&mut self, turn: usize) {
        let size = PERTURBATION / 8f64.powi(turn as i32);
        let structurals = self.structurals();
        for j in 0..self.status.len() {
            let way = match (self.work.lower[j].is_finite(), self.work.upper[j].is_finite()) {
                _ if self.status[j] == BasisStatus::Basic && (turn > 0 || self.is_near_optimum) => {
                    0.0
                }
                (true, true) if self.range(j) > 0.0 => self.reduced_costs[j].signum(),
                (lower, upper) => f64::from(lower) - f64::from(upper),
            };
            let share = if j < structurals { 1.0 } else { 1e-2 };
            let change = way * share * size * (1.0 + scatter(j)) * (1.0 + self.work.costs[j].abs());
            self.work.costs[j] += change;
            self.reduced_costs[j] += change;
        }
        if !self.is_near_optimum {
            self.compute_duals();
        }
    }
}
