//! The primal simplex: the values stay within bounds, while the reduced costs gain their signs.
//! It prices by Devex, and widens a bound a little wherever it would otherwise stand still.

use exact_lp_model::BasisStatus;

use super::state::Simplex;
use super::vector::scatter;
use super::{DUAL_TOLERANCE, PRIMAL_TOLERANCE, Proposal};
use crate::Limit;
use crate::control::Control;

/// Entries of the entering column below this do not block it.
const LEAST_RATE: f64 = 1e-9;
/// Devex weights this large have drifted from what they estimate, and start again from 1.
const LARGEST_WEIGHT: f64 = 1e8;

impl Simplex {
    pub(super) fn primal(&mut self, control: &mut Control) -> Result<Proposal, Limit> {
        let mut weights = vec![1.0; self.status.len()];
        loop {
            let Some(entering) = self.devex_choice(&weights) else { return Ok(Proposal::Optimal) };
            let way = -self.reduced_costs[entering].signum();
            self.compute_pivot_column(entering);
            let blocking = self.blocking(way, LEAST_RATE);
            if blocking.is_none() && self.range(entering).is_infinite() {
                if self.factor.updates() == 0 {
                    return Ok(Proposal::Unbounded { entering, rising: way > 0.0 });
                }
                self.rebuild(control)?;
                continue;
            }
            if !self.may_pivot(control)? {
                return Ok(Proposal::Undecided);
            }
            match blocking.filter(|&(_, step)| step < self.range(entering)) {
                Some((position, step)) => {
                    if !self.primal_pivot(position, entering, way, step, &mut weights)
                        || self.factor.is_stale()
                    {
                        self.rebuild(control)?;
                    }
                }
                None => {
                    self.advance(way * self.range(entering));
                    self.rest(
                        entering,
                        if way > 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower },
                    );
                }
            }
        }
    }

    fn devex_choice(&self, weights: &[f64]) -> Option<usize> {
        let mut best = (0.0, None);
        for (j, weight) in weights.iter().enumerate() {
            let gain = self.dual_infeasibility(j);
            if (gain > DUAL_TOLERANCE) & (gain * gain > best.0 * weight) {
                best = (gain * gain / weight, Some(j));
            }
        }
        best.1
    }

    /// Harris's ratio test: of the positions that block within the tolerance of the first, the one
    /// with the largest pivot, and its step.
    pub(super) fn blocking(&self, way: f64, least_rate: f64) -> Option<(usize, f64)> {
        let rooms = || {
            self.pivot_column.iter().filter(|entry| entry.1.abs() > least_rate).map(
                |(position, rate)| {
                    let basic = &self.basis[position];
                    let room = if rate * way > 0.0 {
                        basic.value - basic.lower
                    } else {
                        basic.upper - basic.value
                    };
                    (position, rate.abs(), room)
                },
            )
        };
        let bound = rooms().fold(f64::INFINITY, |bound, (_, rate, room)| {
            bound.min((room.max(0.0) + PRIMAL_TOLERANCE) / rate)
        });
        let within = rooms().filter(|&(_, rate, room)| room.is_finite() && room <= bound * rate);
        within
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(position, rate, room)| (position, room / rate))
    }

    pub(super) fn advance(&mut self, step: f64) {
        for (position, rate) in self.pivot_column.iter() {
            self.basis[position].value -= step * rate;
        }
    }

    /// Pivots, or gives `false` if the factorization is no longer to be trusted.
    pub(super) fn primal_pivot(
        &mut self,
        position: usize,
        entering: usize,
        way: f64,
        mut step: f64,
        weights: &mut [f64],
    ) -> bool {
        let (leaving, pivot) = (self.basis[position], self.pivot_column.values[position]);
        self.compute_inverse_row(position);
        self.compute_pivot_row();
        let entry =
            self.pivot_row.iter().find(|entry| entry.0 == entering).map_or(0.0, |entry| entry.1);
        if self.has_lost_accuracy(entry, pivot) {
            return false;
        }
        let falls = pivot * way > 0.0;
        if step <= 0.0 {
            let room = if leaving.lower == leaving.upper {
                0.0
            } else {
                (0.1 + 0.4 * scatter(leaving.variable)) * PRIMAL_TOLERANCE
            };
            step = room / pivot.abs().max(1.0);
            let bound = leaving.value - way * step * pivot;
            if falls || room == 0.0 {
                self.work.lower[leaving.variable] = bound;
            }
            if !falls || room == 0.0 {
                self.work.upper[leaving.variable] = bound;
            }
        }
        self.advance(way * step);

        let weight = weights[entering] / (pivot * pivot);
        for &(j, entry) in self.pivot_row.iter() {
            weights[j] = weights[j].max(entry * entry * weight);
        }
        weights[leaving.variable] = weight.max(1.0);
        if weight > LARGEST_WEIGHT {
            weights.fill(1.0);
        }
        let rest = if falls { BasisStatus::AtLower } else { BasisStatus::AtUpper };
        let value = self.resting_value(entering) + way * step;
        self.exchange(position, entering, value, rest, self.reduced_costs[entering] / pivot);
        true
    }
}
