//! From a model to its answer: choose the solver, and pass its proof through the checker.

use exact_lp_model::arithmetic::Vector;
use exact_lp_model::contents::Raw;
use exact_lp_model::proving::{Certifier, Proof};
use exact_lp_model::{Answer, Basis, Model};

use crate::control::Control;
use crate::problem::Outcome;
use crate::{SolveError, Stage, continuous, disjunctive, integer, ranks};

pub fn answer(model: &Model, control: &mut Control) -> Result<Answer, SolveError> {
    model.validate()?;
    control.alarm.check()?;
    let (proof, basis) = propose(model, control)?;
    certified(model, proof, basis, control)
}

#[inline]
pub fn certified(
    model: &Model,
    proof: Proof,
    basis: Option<Basis>,
    control: &mut Control,
) -> Result<Answer, SolveError> {
    control.enter(Stage::Checking);
    Certifier(model)
        .answer_after(control.earlier, proof, basis, control.statistics, control.alarm.threads)
        .map_err(SolveError::Rejected)
}

/// The proof of a valid model's answer, which has not been checked yet.
#[inline(always)]
pub fn propose(model: &Model, control: &mut Control) -> Result<(Proof, Option<Basis>), SolveError> {
    let data = model.raw();
    Ok(if data.crossed().is_some() {
        Outcome::Infeasible { farkas: Vector::new(Vec::new()) }.into_proof(data)
    } else if !data.later_ranks().is_empty() {
        ranks::solve(model, control)?
    } else if !data.disjunctions().is_empty() {
        // A point of one case's search may be no point of the model.
        let lazy = control.lazy.take();
        let proof = disjunctive::solve(model, control);
        control.lazy = lazy;
        (proof?, None)
    } else if data.has_integers() {
        (integer::solve(model, control)?, None)
    } else {
        continuous::solve(model, control)?.into_proof(data)
    })
}
