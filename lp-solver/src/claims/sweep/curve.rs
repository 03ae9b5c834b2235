//! The search for the breakpoints.
//!
//! The optimum is convex or concave, and each optimum comes with a tangent to it. Where the tangents
//! at two points meet, one more solve finds a corner or a third tangent (Eisner and Severance). A piece
//! is proven straight when the tangent at one end goes through the other. Of an LP, a
//! [`ParametricSimplex`] proposes most corners with their proofs, and leaves little to solve.

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Raw, Stated};
use exact_lp_model::{BasisStatus, Rational};

use super::subject::{Probe, Sample, Subject};
use crate::claims::inquiry::solve_next;
use crate::control::Control;
use crate::guided::ParametricSimplex;
use crate::problem::Problem;
use crate::{Method, SolveError};

/// The parametric runs so many pieces ahead. They are proven in so many runs, which threads can share.
const PIECES_AHEAD: usize = 256;
const RUNS: usize = 8;
const SHORTEST_RUN: usize = 6;
/// What a corner costs for each entry of the matrix, in multiplications of words.
const WORK_PER_ENTRY: u64 = 30;

/// The breakpoints as far as a sample.
struct Curve {
    corners: Vec<(Rational, Rational)>,
    end: Sample,
    last_slope: Option<Number>,
}

impl Curve {
    /// Adds a piece that is proven straight.
    fn push(&mut self, end: Sample, slope: Number) {
        if self.last_slope.replace(slope.clone()) == Some(slope) {
            self.corners.pop();
        }
        self.corners.push(end.point());
        self.end = end;
    }
}

pub struct Sweeper<'a> {
    pub subject: Subject,
    pub control: Control<'a>,
}

impl Sweeper<'_> {
    fn probe(&mut self, at: &Number) -> Result<Probe, SolveError> {
        self.subject.set(at);
        let found = solve_next(&self.subject.model, &mut self.control)?;
        self.subject.interpret(&found, at)
    }

    /// The first value on the way `from` one end `to` the other that is not outside, with any optimum.
    pub fn first_inside(
        &mut self,
        from: &Number,
        to: &Number,
    ) -> Result<Option<(Number, Option<Sample>)>, SolveError> {
        let mut at = from.clone();
        loop {
            match self.probe(&at)? {
                Probe::Optimal(sample) => return Ok(Some((at, Some(sample)))),
                Probe::Regardless => return Ok(Some((at, None))),
                Probe::Outside { margin, rate } if (&margin + &rate * (to - &at)).is_positive() => {
                    return Ok(None);
                }
                Probe::Outside { margin, rate } => at = at - margin / rate,
            }
        }
    }

    /// The breakpoints from an optimum up to `to`, or as far as there is an optimum.
    pub fn breakpoints(
        &mut self,
        start: Sample,
        to: &Number,
    ) -> Result<Vec<(Rational, Rational)>, SolveError> {
        let mut curve = Curve { corners: vec![start.point()], end: start, last_slope: None };
        self.follow_parametric(&mut curve, to)?;
        if curve.end.at < *to
            && let Some((_, Some(last))) = self.first_inside(to, &curve.end.at)?
        {
            self.extend(&mut curve, last)?;
        }
        Ok(curve.corners)
    }

    /// Extends the curve through each proposed optimum up to `to` that the checker accepts.
    fn follow_parametric(&mut self, curve: &mut Curve, to: &Number) -> Result<(), SolveError> {
        // Making a model linear may put the number in other places too.
        let applies =
            self.control.options.method == Method::Auto && self.subject.model.stated().is_linear();
        let Some(basis) = curve.end.basis.as_ref().filter(|_| applies) else { return Ok(()) };
        self.subject.set(to);
        let problem = Problem::new(self.subject.model.raw()).unnamed();
        let (parameter, alarm) = (self.subject.parameter(), self.control.alarm);
        let mut parametric = ParametricSimplex::new(
            &problem,
            parameter,
            [&curve.end.at, to],
            problem.fit(basis.raw()),
        );
        let mut bases = Vec::from_iter(parametric.piece(&mut self.control)?);
        loop {
            while bases.len() <= PIECES_AHEAD
                && let Some(basis) = parametric.piece(&mut self.control)?
            {
                bases.push(basis);
            }
            // Each batch starts with the piece that the last one ended with.
            let Some(turns @ 1..) = bases.len().checked_sub(1) else { break };
            for corners in self.survey(&problem, &bases) {
                let mut within = corners?.into_iter().filter(|corner| corner.at <= *to);
                within.try_for_each(|corner| self.extend(curve, corner))?;
            }
            bases.drain(..turns);
        }
        if let Some(outcome) = parametric.arrival(alarm)?
            && let Some(last) = self.subject.sample(outcome, to, alarm)?
        {
            self.extend(curve, last)?;
        }
        self.control.warm.clone_from(&curve.end.basis);
        Ok(())
    }

    /// The proven corners between these pieces, in runs. Each thread's run needs a copy of the model.
    fn survey(
        &mut self,
        problem: &Problem,
        bases: &[Vec<BasisStatus>],
    ) -> Vec<Result<Vec<Sample>, SolveError>> {
        let (turns, alarm) = (bases.len() - 1, self.control.alarm);
        let work = WORK_PER_ENTRY * turns as u64 * problem.columns.entries().len() as u64;
        if !alarm.threads.are_worth(work) {
            return vec![self.subject.corners(problem, bases, alarm)];
        }
        let (runs, subject) = (turns.div_ceil(SHORTEST_RUN).min(RUNS), &self.subject);
        alarm.threads.map(runs, work, &|run| {
            let bases = &bases[run * turns / runs..=(run + 1) * turns / runs];
            subject.clone().corners(problem, bases, alarm)
        })
    }

    /// Extends the curve to another optimum.
    fn extend(&mut self, curve: &mut Curve, last: Sample) -> Result<(), SolveError> {
        let mut ahead = Vec::from_iter((last.at > curve.end.at).then_some(last));
        while let Some(right) = ahead.pop() {
            let left = &curve.end;
            let chord = left.chord(&right);
            if chord == left.slope || chord == right.slope {
                curve.push(right, chord);
                continue;
            }
            let share = (chord - &right.slope) / (&left.slope - &right.slope);
            let meeting = &left.at + share * (&right.at - &left.at);
            self.control.warm.clone_from(&left.basis);
            let Probe::Optimal(middle) = self.probe(&meeting)? else {
                unreachable!("between two values that have an optimum, all have one")
            };
            ahead.extend([right, middle]);
        }
        Ok(())
    }
}
