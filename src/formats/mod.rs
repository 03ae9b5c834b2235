//! Files: MPS, LP and JSON models, saved answers, other solvers' solutions and bases, VIPR
//! proofs, and plots.
//!
//! ```
//! use exact_lp::formats::{Format, Writer, read_model};
//! use exact_lp::prelude::*;
//!
//! let model = read_model("max: 3x + 2y; cap: x + y <= 4; x <= 3;".as_bytes())?.model;
//! assert_eq!(model.solve()?.objective(), &ratio(11, 1));
//! let mps = Writer::new().text(&model, Format::Mps)?.text;
//! assert_eq!(read_model(mps.as_bytes())?.model, model);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod proofs;

use std::fmt;

use exact_lp_formats::unsolved;
pub use exact_lp_formats::{
    Dialect, Format, Loaded, ReadError, Reader, ViprProof, Warning, WriteError, Writer, Written,
    is_vipr, read_answer, read_basis, read_hint, read_model, read_model_file, read_relation, save,
    write_basis, write_vipr,
};
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::Raw;
pub use exact_lp_model::{Audit, PointCheck, Violation};

use crate::{Answer, Event, Method, Model, Options, Rational, Solve, SolveError, Stopped, Sweep};
pub use audit::{audit, check_point, check_solution};
pub use proofs::verify_vipr;

/// Why a job that both handles a file and solves a model failed.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    Read(ReadError),
    /// The model could not be drawn.
    Write(WriteError),
    /// The model is invalid, or the solve was stopped.
    Solve(SolveError),
    /// A proof does not hold, or is about another problem. The error says where.
    Refuted(ReadError),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) | Self::Refuted(error) => error.fmt(f),
            Self::Write(error) => error.fmt(f),
            Self::Solve(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// Draws a model of two variables as SVG, with its answer and the path of the textbook simplex.
/// Of a model with integer variables, the region and the path are those of its relaxation.
///
/// # Errors
/// If the model does not have exactly two variables, or the solve fails.
pub fn plot(model: &Model) -> Result<String, Error> {
    unsolved::check_plottable(model).map_err(Error::Write)?;
    let (textbook, mut path) = (Options::new().method(Method::Bland), Vec::<Vec<Rational>>::new());
    let mut follow = |event: &Event| {
        if let Event::Iteration(iteration) = event {
            path.push(iteration.point.clone());
        }
    };
    let relaxed = model.relaxation().solve_observed(&textbook, &mut follow);
    let answer = if model.variables().any(|variable| model.is_integer(variable)) {
        model.answer().map_err(Error::Solve)?
    } else {
        relaxed.map(Answer::Optimal).or_else(SolveError::into_answer).map_err(Error::Solve)?
    };
    Ok(unsolved::plot(&answer, &path))
}

/// Draws a sweep as SVG.
pub fn plot_sweep(sweep: &Sweep) -> String {
    let stretches = [("infeasible", sweep.infeasible()), ("unbounded", sweep.unbounded())];
    unsolved::plot_sweep(sweep.raw(), sweep.breakpoints(), stretches)
}

/// Like [`write_vipr`], for a solve of `model` that was stopped: the range that it has proven.
///
/// # Errors
/// If the solve was of another model.
pub fn write_vipr_range(model: &Model, stopped: &Stopped) -> Result<String, WriteError> {
    let (best, bound) = (stopped.best(), stopped.raw().as_deref());
    if best.is_some_and(|best| best.model() != model)
        || bound.is_some_and(|bound| bound.model != *model)
    {
        return Err(WriteError::Unsupported("the solve was of another model".into()));
    }
    let value = bound.map(|bound| Number::from(&bound.value));
    unsolved::write_range(
        model,
        best.map(Raw::raw),
        bound.map(|bound| (value.as_ref(), &bound.cases)),
    )
}
