//! The solver of exact-lp: a model in, a proven answer out.
//!
//! Depend on the `exact-lp` crate, which re-exports all that is meant for users. To read the
//! method, start with the loop in `exact/simplex.rs`.
//!
//! Each of these uses only those before it: the paths of the LP solver, `continuous`, `integer`,
//! `prove` with `disjunctive` and `ranks`, `lazy`, `repair`, `explain`, `claims`, and the entry points in `solve` and `sensitivity`.
#![forbid(unsafe_code)]

mod boosted;
mod claims;
mod continuous;
mod control;
mod disjunctive;
mod error;
mod exact;
mod explain;
mod float;
mod guided;
mod integer;
mod lazy;
mod lifting;
mod lu;
mod observer;
mod options;
mod partition;
mod problem;
mod prove;
mod queue;
mod ranks;
mod repair;
mod sensitivity;
mod solve;
mod sparse;
mod start;
mod tall;
mod tiny;
mod trace;
mod watch;

pub use claims::{Prove, Solutions, Sweep, Verdict};
pub use error::{Limit, SolveError, Stopped};
pub use explain::FindConflict;
pub use observer::{Observer, Progress, Stage};
pub use options::{Cancellation, Method, Options};
pub use sensitivity::Sensitivity;
pub use solve::Solve;
pub use trace::{Event, Iteration, Phase, RatioTest, StepKind};
pub use watch::Standing;

/// What the macro asks while compiling. It may change in any release.
#[doc(hidden)]
pub mod inquiring {
    pub use crate::claims::{Claim, Inquiry};
}
