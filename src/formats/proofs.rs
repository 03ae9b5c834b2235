//! Other solvers' proofs.

use std::io::Read;

use exact_lp_formats::unsolved::{self, Completion};
use exact_lp_formats::{ViprError, ViprProof};
use exact_lp_model::arithmetic::Number;

use super::Error;
use crate::{Answer, Model, Options, Solve, SolveError};

/// Checks a proof in VIPR 1.0 or 1.1, gzipped or not, as it is read. With a model, also that the proof's
/// problem is that model.
///
/// A step that is marked `incomplete` takes a solve, under the options' limits, to find its multipliers.
/// They are then checked like any others.
///
/// # Errors
/// With [`Error::Refuted`] at the first step that fails, or if the problem is another. Also if the file is
/// malformed, and at a limit.
pub fn verify_vipr(
    proof: impl Read,
    model: Option<&Model>,
    options: &Options,
) -> Result<ViprProof, Error> {
    model.map_or(Ok(()), Model::validate).map_err(|error| Error::Solve(error.into()))?;
    let mut stopped: Option<SolveError> = None;
    let complete: Completion = &mut |lp: &Model| match lp.answer_with(options) {
        Ok(Answer::Optimal(best)) => {
            Some(lp.constraints().map(|row| Number::from(best.dual(row))).collect())
        }
        Ok(Answer::Infeasible(it)) => {
            Some(lp.constraints().map(|row| it.farkas(row).into()).collect())
        }
        other => {
            stopped = other.err();
            None
        }
    };
    unsolved::check_vipr(proof, model, complete).map_err(|error| match (stopped, error) {
        (Some(error), _) => Error::Solve(error),
        (_, ViprError::Malformed(error)) => Error::Read(error),
        (_, ViprError::Refuted(error)) => Error::Refuted(error),
    })
}
