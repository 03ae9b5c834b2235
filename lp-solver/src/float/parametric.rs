//! The parametric simplex: one cost or one bound slides, and the basis follows it.

use exact_lp_model::BasisStatus;

use super::state::Simplex;
use super::{DUAL_TOLERANCE, PRIMAL_TOLERANCE, Proposal};
use crate::Limit;
use crate::control::Control;

/// A slide ends so many tolerances past the end of a basis, so that the simplex notices.
const OVERSHOOT: f64 = 4.0;
/// What changes more slowly than this ends no basis.
const LEAST_RATE: f64 = 1e-9;

/// A number of a problem, which only ever rises.
#[derive(Debug, Clone, Copy)]
pub enum Parameter {
    /// The cost of a variable, or else its negative.
    Cost { variable: usize, negated: bool },
    /// The lower bound of a variable, or the upper, or both.
    Bound { variable: usize, lower: bool, upper: bool },
}

impl Parameter {
    /// Whether it is the bound on which a variable with this status rests.
    pub fn holds(self, candidate: usize, status: BasisStatus) -> bool {
        matches!(self, Self::Bound { variable, lower, upper } if variable == candidate
            && (lower && status == BasisStatus::AtLower || upper && status == BasisStatus::AtUpper))
    }
}

/// What an optimal basis does as the parameter rises.
pub struct Segment {
    /// How far the parameter must rise for the basis to be optimal no more.
    pub length: f64,
    /// How fast the objective changes until then.
    pub slope: f64,
}

impl Simplex {
    /// Gives the parameter a value, and says whether an optimal basis was found for that.
    pub fn slide(
        &mut self,
        parameter: Parameter,
        value: f64,
        control: &mut Control,
    ) -> Result<bool, Limit> {
        self.pivots_left = self.pivot_allowance();
        // A cost moves no value and a bound no dual, so those stay unless they were perturbed.
        let (work, given) = (&self.work, &self.given);
        let is_current = self.factorized
            && (&work.costs, &work.lower, &work.upper)
                == (&given.costs, &given.lower, &given.upper);
        if !is_current {
            self.restore(control)?;
        }
        let proposal = match parameter {
            Parameter::Cost { variable, negated } => {
                for numbers in [&mut self.given, &mut self.work] {
                    numbers.costs[variable] = if negated { -value } else { value };
                }
                self.compute_duals();
                self.primal(control)?
            }
            Parameter::Bound { variable, lower, upper } => {
                for numbers in [&mut self.given, &mut self.work] {
                    let ends = [(lower, &mut numbers.lower), (upper, &mut numbers.upper)];
                    for end in ends.into_iter().filter(|end| end.0) {
                        end.1[variable] = value;
                    }
                }
                self.rest(variable, self.status[variable]);
                self.compute_values();
                self.dual(control)?
            }
        };
        Ok(proposal == Proposal::Optimal)
    }

    pub fn segment(&mut self, parameter: Parameter) -> Segment {
        match parameter {
            Parameter::Cost { variable, negated } => {
                self.segment_of_cost(variable, if negated { -1.0 } else { 1.0 })
            }
            Parameter::Bound { variable, .. }
                if parameter.holds(variable, self.status[variable]) =>
            {
                self.segment_of_resting(variable)
            }
            Parameter::Bound { variable, lower, .. } => {
                let room = self.value(variable) - self.work.lower[variable];
                let length = if lower { reach(room, 1.0, PRIMAL_TOLERANCE) } else { f64::INFINITY };
                Segment { length, slope: 0.0 }
            }
        }
    }

    fn value(&self, variable: usize) -> f64 {
        let basic = self.basis.iter().find(|basic| basic.variable == variable);
        basic.map_or(self.resting_value(variable), |basic| basic.value)
    }

    /// The variable is carried along by its bound, until a basic one meets its own.
    fn segment_of_resting(&mut self, variable: usize) -> Segment {
        self.compute_pivot_column(variable);
        let mut stretch = Segment { length: f64::INFINITY, slope: self.work.costs[variable] };
        for (position, rate) in self.pivot_column.iter() {
            let basic = &self.basis[position];
            let room =
                if rate > 0.0 { basic.value - basic.lower } else { basic.upper - basic.value };
            stretch.length = stretch.length.min(reach(room, rate.abs(), PRIMAL_TOLERANCE));
            stretch.slope -= rate * self.work.costs[basic.variable];
        }
        stretch
    }

    /// The reduced costs change, until one gets the wrong sign.
    fn segment_of_cost(&mut self, variable: usize, way: f64) -> Segment {
        match self.basis.iter().position(|basic| basic.variable == variable) {
            Some(position) => {
                self.compute_inverse_row(position);
                self.compute_pivot_row();
            }
            None => (self.pivot_row.room(1)[0], self.pivot_row.count) = ((variable, -1.0), 1),
        }
        let length = self.pivot_row.iter().fold(f64::INFINITY, |length, &(j, entry)| {
            let rate = if self.nonbasic_move[j].is_nan() {
                entry.abs()
            } else {
                self.nonbasic_move[j] * way * entry
            };
            length.min(reach(-self.dual_infeasibility(j), rate, DUAL_TOLERANCE))
        });
        Segment { length, slope: way * self.value(variable) }
    }
}

/// The step that uses up `room` at this rate, and a little more.
fn reach(room: f64, rate: f64, tolerance: f64) -> f64 {
    if rate > LEAST_RATE { (room.max(0.0) + OVERSHOOT * tolerance) / rate } else { f64::INFINITY }
}
