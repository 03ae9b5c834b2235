//! The entry points.

use std::any::Any;
use std::ops::ControlFlow;
use std::sync::PoisonError;

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::contents::Raw;
use exact_lp_model::proving::workspace;
use exact_lp_model::{
    Answer, Basis, BasisVerdict, Constraint, Model, Point, Relation, Repair, Scalar, Solution,
};

use crate::control::Control;
use crate::guided::Workspace;
use crate::lazy::{self, Lazy};
use crate::prove::answer;
use crate::repair::repair;
use crate::watch::Watch;
use crate::{Observer, Options, SolveError, Standing, explain, start};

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
    /// change to the model, that takes few pivots. An integer search starts at its point.
    ///
    /// Solutions that come from one another in this way share one simplex, with its scaling and its
    /// factorization, until the last of them is dropped.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    fn solve_from(&self, earlier: &Solution) -> Result<Solution, SolveError> {
        self.solve_from_with(earlier, &Options::default())
    }

    /// Like [`solve_from`](Self::solve_from), with settings.
    ///
    /// # Errors
    /// As for [`solve_with`](Self::solve_with).
    fn solve_from_with(
        &self,
        earlier: &Solution,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        solve_again(self.as_model(), earlier, &mut Control::new(options, None)?)
    }

    /// Like [`solve`](Self::solve), with settings.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and at a limit.
    fn solve_with(&self, options: &Options) -> Result<Solution, SolveError> {
        optimum(self.answer_with(options)?)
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
        optimum(answer(self.as_model(), &mut Control::new(options, Some(observer))?)?)
    }

    /// Like [`solve_with`](Self::solve_with), showing a closure each new best point and bound, and now
    /// and then that there is none. If it breaks, the solve ends as a cancelled one does.
    ///
    /// # Errors
    /// As for [`solve_with`](Self::solve_with).
    fn solve_watched(
        &self,
        options: &Options,
        mut watch: impl FnMut(&Standing) -> ControlFlow<()>,
    ) -> Result<Solution, SolveError>
    where
        Self: Sized,
    {
        solve_watched(self.as_model(), options, &mut watch)
    }

    /// Solves the model with rows that are too many to list. The closure sees each exact point that
    /// would be the best so far, and gives rows that it breaks, or none if the point is good.
    ///
    /// The answer's [`model`](exact_lp_model::Point::model) has the rows, and is what the proof is
    /// about. A row that the point meets is allowed, and may be left out of that.
    ///
    /// # Errors
    /// As for [`solve_with`](Self::solve_with); if a row is invalid, or has a handle of another model;
    /// and if the model is unbounded without its lazy rows.
    fn solve_lazily(
        &self,
        options: &Options,
        mut rows: impl FnMut(&Point) -> Vec<Relation>,
    ) -> Result<Solution, SolveError>
    where
        Self: Sized,
    {
        solve_lazily(self.as_model(), options, &mut rows)
    }

    /// The least movement of rows that makes the model feasible, with each at weight 1. Logic is kept
    /// or given up whole. The bounds of variables never move.
    ///
    /// # Errors
    /// If no movement will do, or the repaired model is unbounded, or the data is invalid.
    fn repair(&self) -> Result<Repair, SolveError> {
        let all = self.as_model().constraints().map(|row| (row, Value::Finite(Number::ONE)));
        repair(self.as_model(), all.collect(), &Options::default())
    }

    /// Like [`repair`](Self::repair), but only these rows may move, each at its weight for a unit.
    ///
    /// # Errors
    /// As for [`repair`](Self::repair); also if a row comes twice, or a weight is not above 0.
    fn repair_among(
        &self,
        weights: impl IntoIterator<Item = (Constraint, impl Scalar)>,
    ) -> Result<Repair, SolveError>
    where
        Self: Sized,
    {
        self.repair_with(weights, &Options::default())
    }

    /// Like [`repair_among`](Self::repair_among), with limits. A gap is ignored.
    ///
    /// # Errors
    /// As for [`repair_among`](Self::repair_among), and at a limit.
    fn repair_with(
        &self,
        weights: impl IntoIterator<Item = (Constraint, impl Scalar)>,
        options: &Options,
    ) -> Result<Repair, SolveError>
    where
        Self: Sized,
    {
        let weights = weights.into_iter().map(|(row, weight)| (row, weight.to_value()));
        repair(self.as_model(), weights.collect(), options)
    }

    /// Whichever is proven: an optimum, or that the model is infeasible or unbounded.
    ///
    /// # Errors
    /// If the model's data is invalid.
    fn answer(&self) -> Result<Answer, SolveError> {
        self.answer_with(&Options::default())
    }

    /// Like [`answer`](Self::answer), with settings.
    ///
    /// # Errors
    /// If the model's data is invalid, and at a limit.
    fn answer_with(&self, options: &Options) -> Result<Answer, SolveError> {
        answer(self.as_model(), &mut Control::new(options, None)?)
    }

    /// Says exactly whether `basis` is optimal, without pivoting.
    ///
    /// # Errors
    /// If the model is invalid or has integer variables, and at a limit.
    fn judge_basis(&self, basis: &Basis, options: &Options) -> Result<BasisVerdict, SolveError> {
        explain::judge(self.as_model(), basis, &Control::new(options, None)?)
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

fn solve_again<'a>(
    model: &Model,
    earlier: &'a Solution,
    control: &mut Control<'a>,
) -> Result<Solution, SolveError> {
    if model.raw().is_discrete() {
        control.hint = Some(start::values(earlier, model));
        return optimum(answer(model, control)?);
    }
    let shared = workspace(earlier, None);
    let kept = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let mut own: Box<Workspace> =
        kept().take().and_then(|it| it.downcast().ok()).unwrap_or_default();
    control.warm = earlier
        .basis()
        .ok()
        .map(|it| own.start(earlier.model(), it, model, control))
        .transpose()?;
    (control.earlier, control.workspace) = (Some(earlier), Some(own));
    let found = answer(model, control);
    *kept() = control.workspace.take().map(|it| it as Box<dyn Any + Send>);
    optimum(found?).inspect(|best| _ = workspace(best, Some(shared.clone())))
}

fn solve_watched(
    model: &Model,
    options: &Options,
    show: &mut dyn FnMut(&Standing) -> ControlFlow<()>,
) -> Result<Solution, SolveError> {
    let mut control = Control::new(options, None)?;
    control.watch = Some(Box::new(Watch::new(model, show)));
    let mut found = answer(model, &mut control).and_then(optimum);
    match &mut found {
        Ok(best) => {
            control.show_point(best.raw());
            control.watch.iter_mut().for_each(|watch| watch.subject = model.clone());
            control.show_bound(model.raw(), &best.objective().into(), true);
        }
        Err(error) => control.watch.into_iter().for_each(|watch| watch.complete(error)),
    }
    found
}

fn solve_lazily(
    model: &Model,
    options: &Options,
    ask: &mut dyn FnMut(&Point) -> Vec<Relation>,
) -> Result<Solution, SolveError> {
    let mut control = Control::new(options, None)?;
    control.lazy = Some(Box::new(Lazy::new(model, ask)));
    control.workspace = (!model.raw().is_discrete()).then(Box::default);
    optimum(lazy::solve(&mut control)?)
}

pub fn optimum(answer: Answer) -> Result<Solution, SolveError> {
    match answer {
        Answer::Optimal(solution) => Ok(solution),
        Answer::Infeasible(proof) => Err(SolveError::Infeasible(proof)),
        Answer::Unbounded(proof) => Err(SolveError::Unbounded(proof)),
        _ => unreachable!("the two crates are released together, and know the same answers"),
    }
}
