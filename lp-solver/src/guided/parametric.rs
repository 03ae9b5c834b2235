//! Proposes the corners of a sweep, for far less than a solve each.
//!
//! The floating-point simplex follows the number as it rises. Where its slope changes, the new basis
//! gives the next line exactly, and the corner is where that meets the last one. What comes out is
//! only likely to be an optimum: the caller gives it to the checker.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Sum};

use super::{ExactBasis, allowed_statuses};
use crate::Limit;
use crate::control::{Alarm, Control};
use crate::float::{Parameter, Scaling, Simplex};
use crate::problem::{Outcome, Problem};

/// Slopes that differ by less than this share are taken to be one.
const SAME_SLOPE: f64 = 1e-9;

/// Finds a basis for each piece, in floats.
pub struct ParametricSimplex<'a> {
    problem: &'a Problem<'a>,
    parameter: Parameter,
    simplex: Simplex,
    /// Where the parameter is next to be, and where it ends, as the simplex scales it.
    next: f64,
    end: f64,
    /// That of the last piece.
    slope: f64,
    is_stuck: bool,
}

impl<'a> ParametricSimplex<'a> {
    /// Starts from a basis that is optimal at the first of the `ends`.
    pub fn new(
        problem: &'a Problem<'a>,
        parameter: Parameter,
        ends: [&Number; 2],
        start: Vec<BasisStatus>,
    ) -> Self {
        let scaling = Scaling::new(problem);
        let shift = match parameter {
            Parameter::Cost { variable, .. } => scaling.variables[variable] - scaling.costs,
            Parameter::Bound { variable, .. } => -scaling.variables[variable] - scaling.values,
        };
        let [next, end] = ends.map(|end| end.scaled_to_f64(&Number::ONE, shift));
        let (columns, numbers) = (scaling.matrix(problem), scaling.numbers(problem));
        let simplex = Simplex::new(columns, numbers, problem.rows, Some(start));
        Self { problem, parameter, simplex, next, end, slope: f64::NAN, is_stuck: false }
    }

    /// A basis of the next piece.
    pub fn piece(&mut self, control: &mut Control) -> Result<Option<Vec<BasisStatus>>, Limit> {
        while self.next.is_finite() && self.next < self.end {
            if !self.simplex.slide(self.parameter, self.next, control)? {
                (self.next, self.is_stuck) = (f64::INFINITY, true);
                break;
            }
            control.alarm.check()?;
            let segment = self.simplex.segment(self.parameter);
            let further = self.next + segment.length;
            self.next = if further > self.next { further } else { f64::INFINITY };
            let is_same =
                (self.slope - segment.slope).abs() <= SAME_SLOPE * (1.0 + self.slope.abs());
            if !is_same {
                self.slope = segment.slope;
                return Ok(Some(allowed_statuses(self.problem, &self.simplex.status)));
            }
        }
        Ok(None)
    }

    /// After the last piece: the optimum at the end, if it got there. The problem must have that value.
    pub fn arrival(&self, alarm: Alarm) -> Result<Option<Outcome>, Limit> {
        let (problem, statuses) =
            (self.problem, allowed_statuses(self.problem, &self.simplex.status));
        let basis = if self.is_stuck { None } else { ExactBasis::new(problem, statuses, alarm)? };
        let Some(mut basis) = basis else { return Ok(None) };
        // A whole vertex would also price every column, which the checker is about to do.
        let (values, duals) = basis.solution(alarm)?;
        Ok(Some(Outcome::Optimal { values, duals, statuses: basis.statuses }))
    }
}

/// The objective of one basis, as a function of the parameter.
struct Line {
    at_zero: Number,
    slope: Number,
}

/// Finds the corners between pieces, exactly.
pub struct Breakpoints<'a> {
    problem: &'a Problem<'a>,
    parameter: Parameter,
    last: Option<Line>,
}

impl<'a> Breakpoints<'a> {
    pub fn new(problem: &'a Problem<'a>, parameter: Parameter) -> Self {
        Self { problem, parameter, last: None }
    }

    /// Goes on to the piece of this basis. Gives the corner, with an optimum whose tangent is that piece.
    pub fn turn(
        &mut self,
        statuses: Vec<BasisStatus>,
        alarm: Alarm,
    ) -> Result<Option<(Number, Outcome)>, Limit> {
        let Some(basis) = ExactBasis::new(self.problem, statuses, alarm)? else { return Ok(None) };
        let (problem, parameter, statuses) = (self.problem, self.parameter, &basis.statuses);
        let resting = |j: usize| problem.resting_value(j, statuses[j]);
        // Along a piece one half of the optimum stays as it is, and gives the line.
        let (at, values, duals) = match parameter {
            Parameter::Cost { variable, negated } => {
                let values = basis.values(resting, alarm)?;
                let mut sum = Sum::default();
                let terms = problem.costs.iter().zip(&values.scaled).enumerate();
                for (_, (cost, value)) in terms.filter(|term| term.0 != variable) {
                    sum.add_product(cost, value);
                }
                let line = Line {
                    at_zero: sum.total() / &values.scale,
                    slope: values.value(variable).negated_if(negated),
                };
                let Some(at) = self.meeting(line) else { return Ok(None) };
                let cost = |j: usize| {
                    if j == variable { at.negated_if(negated) } else { problem.costs[j].clone() }
                };
                let duals = basis.duals(cost, alarm)?;
                (at, values, duals)
            }
            Parameter::Bound { variable, .. } => {
                let duals = basis.duals(|j| problem.costs[j].clone(), alarm)?;
                let (is_held, mut sum) =
                    (|j: usize| parameter.holds(j, statuses[j]), Sum::default());
                let others = (0..statuses.len()).filter(|&j| !resting(j).is_zero() && !is_held(j));
                for j in others {
                    sum.add_product(resting(j), &problem.reduced_cost(j, &duals));
                }
                let slope = if is_held(variable) {
                    problem.reduced_cost(variable, &duals)
                } else {
                    Number::ZERO
                };
                let line =
                    Line { at_zero: sum.total() / &duals.scale, slope: slope / &duals.scale };
                let Some(at) = self.meeting(line) else { return Ok(None) };
                let values = basis.values(|j| if is_held(j) { &at } else { resting(j) }, alarm)?;
                (at, values, duals)
            }
        };
        Ok(Some((at, Outcome::Optimal { values, duals, statuses: basis.statuses })))
    }

    /// Makes `line` the last piece, and gives where it meets the one before.
    fn meeting(&mut self, line: Line) -> Option<Number> {
        let last = self.last.take().filter(|last| last.slope != line.slope);
        let at = last.map(|last| (last.at_zero - &line.at_zero) / (&line.slope - last.slope));
        self.last = Some(line);
        at
    }
}
