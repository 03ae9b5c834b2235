//! The number that is swept, and what an answer at one of its values says of the others.

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Limits;
use exact_lp_model::contents::{Position, Raw, Stated};
use exact_lp_model::proving::{Certifier, Proof};
use exact_lp_model::{Answer, Basis, BasisStatus, Model, Rational, Side, Statistics};

use crate::SolveError;
use crate::control::Alarm;
use crate::float::Parameter;
use crate::guided::Breakpoints;
use crate::problem::{Outcome, Problem};

/// A proven optimum, and the slope of a tangent there.
pub struct Sample {
    pub at: Number,
    pub value: Number,
    pub slope: Number,
    pub basis: Option<Basis>,
}

impl Sample {
    pub fn point(&self) -> (Rational, Rational) {
        (self.at.to_rational(), self.value.to_rational())
    }

    pub fn chord(&self, other: &Self) -> Number {
        (&other.value - &self.value) / (&other.at - &self.at)
    }
}

pub enum Probe {
    Optimal(Sample),
    /// The proof that there is no optimum has a margin, which changes with the number at a rate. It
    /// holds for as long as the margin is positive.
    Outside {
        margin: Number,
        rate: Number,
    },
    /// The model is unbounded, under a right-hand side; or infeasible, under a cost. The number has
    /// no part in that.
    Regardless,
}

/// A cost or a right-hand side, in a model of its own.
#[derive(Clone)]
pub struct Subject {
    pub model: Model,
    pub position: Position,
}

impl Subject {
    pub fn set(&mut self, at: &Number) {
        match self.position {
            Position::Row(row) => {
                self.model.set_rhs(self.model.stated().constraint(row), at.to_rational())
            }
            Position::Column(j) => {
                self.model.set_cost(self.model.stated().variable(j), at.to_rational())
            }
        }
    }

    /// The same number in the model's [`Problem`].
    pub fn parameter(&self) -> Parameter {
        let data = self.model.raw();
        match self.position {
            Position::Column(variable) => Parameter::Cost { variable, negated: data.maximizes() },
            Position::Row(row) => {
                let written = data.rows()[row].comparison;
                Parameter::Bound {
                    variable: data.columns().len() + row,
                    lower: matches!(written, Limits::AtLeast(()) | Limits::Equal(())),
                    upper: written != Limits::AtLeast(()),
                }
            }
        }
    }

    /// The corners between the pieces of these bases, as far as the checker accepts them.
    pub fn corners(
        &mut self,
        problem: &Problem,
        bases: &[Vec<BasisStatus>],
        alarm: Alarm,
    ) -> Result<Vec<Sample>, SolveError> {
        let (mut breakpoints, mut corners) =
            (Breakpoints::new(problem, self.parameter()), Vec::new());
        for basis in bases {
            let Some((at, outcome)) = breakpoints.turn(basis.clone(), alarm)? else { continue };
            corners.extend(self.sample(outcome, &at, alarm)?);
        }
        Ok(corners)
    }

    /// A proposed optimum at one value, if the checker accepts it.
    pub fn sample(
        &mut self,
        outcome: Outcome,
        at: &Number,
        alarm: Alarm,
    ) -> Result<Option<Sample>, SolveError> {
        self.set(at);
        let (proof, basis) = outcome.into_proof(self.model.raw());
        let found =
            Certifier(&self.model).answer(proof, basis, Statistics::default(), alarm.threads);
        let Ok(found) = found else { return Ok(None) };
        Ok(if let Probe::Optimal(sample) = self.interpret(&found, at)? {
            Some(sample)
        } else {
            None
        })
    }

    /// What the answer at one value says of those around it.
    pub fn interpret(&self, found: &Answer, at: &Number) -> Result<Probe, SolveError> {
        let data = self.model.raw();
        // A multiplier counts if it is on the side that moves. Of a range, that is the upper one.
        let counted = |row: usize, multiplier: Number, maximizes: bool| {
            let is_lower = multiplier.is_positive() != maximizes;
            let stays = is_lower && matches!(data.rows()[row].comparison, Limits::Between(..));
            if stays { Number::ZERO } else { multiplier }
        };
        if let Answer::Optimal(best) = found {
            let slope = match self.position {
                Position::Column(j) => best.raw().value(j),
                Position::Row(row) => {
                    let dual = best.dual(self.model.stated().constraint(row));
                    counted(row, dual.into(), data.maximizes())
                }
            };
            let (value, basis) = (best.objective().into(), best.basis().ok().cloned());
            return Ok(Probe::Optimal(Sample { at: at.clone(), value, slope, basis }));
        }
        Ok(match (Certifier::proof_of(found), self.position) {
            (Proof::Unbounded { ray, .. }, Position::Column(j)) => {
                let [margin, rate] = [data.objective_at(&ray) - data.constant(), ray.value(j)]
                    .map(|gain| gain.negated_if(!data.maximizes()));
                Probe::Outside { margin, rate }
            }
            (Proof::Infeasible(farkas), Position::Row(row)) => match data.crossed() {
                Some(crossed) => {
                    let lower = data
                        .bounds_at(crossed)
                        .side(Side::Lower)
                        .filter(|_| crossed == self.position);
                    let (margin, rate) = lower
                        .map_or((Number::ONE, Number::ZERO), |lower| (lower - at, -Number::ONE));
                    Probe::Outside { margin, rate }
                }
                None => {
                    let bound = data.dual_bound(|j| &data.columns()[j].bounds, &farkas, false);
                    let rate = counted(row, farkas.dense(data.rows().len()).value(row), false);
                    Probe::Outside { margin: bound.map_err(SolveError::Rejected)?.0, rate }
                }
            },
            _ => Probe::Regardless,
        })
    }
}
