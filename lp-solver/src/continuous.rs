//! The LP solver as a whole: which path a model without integer variables takes.

use exact_lp_model::contents::Raw;
use exact_lp_model::{BasisStatus, Model};

use crate::control::Control;
use crate::problem::{Outcome, Problem};
use crate::tiny::{self, Attempt};
use crate::{Limit, Method, exact, guided, tall};

/// Solves a model whose bounds do not cross.
pub fn solve(model: &Model, control: &mut Control) -> Result<Outcome, Limit> {
    let (data, mut reached) = (model.raw(), None);
    let is_auto = control.options.method == Method::Auto;
    let given = control.warm.as_ref().or(control.options.start.as_ref());
    if is_auto && tall::suits(data) {
        let start = given.map(|basis| basis.raw().clone());
        let mut precision = control.workspace.as_ref().and_then(|it| it.precision);
        let outcome = tall::solve(data, start, &mut precision, control);
        control.workspace.iter_mut().for_each(|it| it.precision = precision);
        return outcome;
    } else if let Some(mut workspace) =
        control.workspace.take_if(|_| is_auto && control.warm.is_some())
    {
        let outcome = workspace.solve(model, control);
        control.workspace = Some(workspace);
        return outcome;
    } else if is_auto && control.options.start.is_none() {
        match tiny::solve(data, control)? {
            Attempt::Solved(outcome) => return Ok(outcome),
            Attempt::Outgrown(statuses) => reached = Some(statuses),
            Attempt::TooLarge => {}
        }
    }
    let problem = Problem::new(data);
    let given = control.warm.as_ref().or(control.options.start.as_ref());
    let start = reached.or_else(|| given.map(|basis| problem.fit(basis.raw())));
    solve_problem(&problem, start, control)
}

/// Solves a problem whose bounds do not cross, by the caller's method.
pub fn solve_problem(
    problem: &Problem,
    start: Option<Vec<BasisStatus>>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    match control.options.method {
        Method::Auto => guided::solve(problem, start, control),
        Method::Bland => exact::solve(problem, start, control),
    }
}
