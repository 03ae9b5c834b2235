//! The entry points: choose a path for the model, and pass its proof through the checker.

use exact_lp_model::internal::{Data, Raw, Vector, certify};
use exact_lp_model::{Answer, Basis, BasisStatus, Model, Solution};

use crate::control::Control;
use crate::problem::{Outcome, Problem, given_start};
use crate::tiny::{self, Attempt};
use crate::{
    BasisVerdict, Limit, Method, Observer, Options, SolveError, Stage, exact, explain, guided,
    integer,
};

/// Solving, as methods of [`Model`]. Every answer has passed the proof checker.
pub trait Solve: Sealed {
    /// Finds an optimum.
    ///
    /// # Errors
    /// With a proof if the model is infeasible or unbounded, and without one if its data is invalid.
    fn solve(&self) -> Result<Solution, SolveError> {
        self.solve_with(&Options::default())
    }

    /// Like [`solve`](Self::solve), starting from the basis of an earlier solution. After a small
    /// change to the model, that takes few pivots.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    fn solve_from(&self, earlier: &Solution) -> Result<Solution, SolveError> {
        self.solve_with(&Options { start: earlier.basis().ok().cloned(), ..Options::default() })
    }

    /// Like [`solve`](Self::solve), with settings.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and at a limit.
    fn solve_with(&self, options: &Options) -> Result<Solution, SolveError> {
        optimum(answer(self.as_model(), &mut Control::new(options, None))?)
    }

    /// Like [`solve_with`](Self::solve_with), reporting to an observer.
    ///
    /// # Errors
    /// As for [`solve_with`](Self::solve_with).
    fn solve_observed(
        &self,
        options: &Options,
        observer: &mut dyn Observer,
    ) -> Result<Solution, SolveError> {
        optimum(answer(self.as_model(), &mut Control::new(options, Some(observer)))?)
    }

    /// Says exactly whether `basis` is optimal, without pivoting.
    ///
    /// # Errors
    /// If the model is invalid or has integer variables, and at a limit.
    fn judge_basis(&self, basis: &Basis, options: &Options) -> Result<BasisVerdict, SolveError> {
        explain::judge(self.as_model(), basis, &Control::new(options, None))
    }
}

pub trait Sealed {
    fn as_model(&self) -> &Model;
}

impl Sealed for Model {
    fn as_model(&self) -> &Model {
        self
    }
}

impl Solve for Model {}

fn optimum(answer: Answer) -> Result<Solution, SolveError> {
    match answer {
        Answer::Optimal(solution) => Ok(solution),
        Answer::Infeasible(proof) => Err(SolveError::Infeasible(proof)),
        Answer::Unbounded(proof) => Err(SolveError::Unbounded(proof)),
        _ => unreachable!("the two crates are released together, and know the same answers"),
    }
}

pub(crate) fn answer(model: &Model, control: &mut Control) -> Result<Answer, SolveError> {
    model.validate()?;
    control.alarm.check()?;
    let data = model.raw();
    let (proof, basis) = if data.crossed().is_some() {
        let farkas = Vector::new(Vec::new());
        Outcome::Infeasible { farkas }.into_proof(data)
    } else if data.has_integers() {
        (integer::solve(model, control)?, None)
    } else {
        solve_continuous(data, control)?.into_proof(data)
    };
    control.enter(Stage::Checking);
    certify(model, proof, basis, control.statistics).map_err(SolveError::Rejected)
}

fn solve_continuous(data: &Data, control: &mut Control) -> Result<Outcome, Limit> {
    let mut reached = None;
    if control.options.method == Method::Auto && control.options.start.is_none() {
        match tiny::solve(data, control)? {
            Attempt::Solved(outcome) => return Ok(outcome),
            Attempt::Outgrown(statuses) => reached = Some(statuses),
            Attempt::TooLarge => {}
        }
    }
    let problem = Problem::new(data);
    let start = reached.or_else(|| given_start(&problem, control.options));
    solve_problem(&problem, start, control)
}

/// Solves a problem whose bounds do not cross, by the caller's method.
pub(crate) fn solve_problem(
    problem: &Problem,
    start: Option<Vec<BasisStatus>>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    match control.options.method {
        Method::Auto => guided::solve(problem, start, control),
        Method::Bland => exact::solve(problem, start, control),
    }
}
