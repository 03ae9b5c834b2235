//! How a caller watches a solve. The library itself never prints.

use std::fmt;

use exact_lp_model::Statistics;

use crate::trace::Event;

/// Receives progress, and on request the steps of the exact simplex.
///
/// Any closure that takes an [`Event`] is an observer that asks for the steps.
pub trait Observer {
    /// Called at each change of stage, and often within a long one.
    fn progress(&mut self, _progress: &Progress) {}

    /// Whether to call [`trace`](Self::trace). While this is false, no events are even built.
    fn wants_trace(&self) -> bool {
        false
    }

    /// Called for each step of the exact simplex. Under [`Method::Bland`](crate::Method::Bland),
    /// that is the whole solve.
    fn trace(&mut self, _event: &Event) {}
}

impl<F: FnMut(&Event)> Observer for F {
    fn wants_trace(&self) -> bool {
        true
    }

    fn trace(&mut self, event: &Event) {
        self(event);
    }
}

/// How far a solve has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub stage: Stage,
    /// The work so far.
    pub statistics: Statistics,
    /// Once an integer search has a point, roughly the [`gap`](crate::Options::gap) that is left. It is not
    /// yet proven, so that of a stopped search may be larger.
    pub gap: Option<f64>,
}

/// A part of a solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Looking for a good basis.
    Proposing,
    /// Computing a proposed basis's solution exactly.
    Evaluating,
    /// Running the exact simplex.
    Pivoting,
    /// Branch and bound.
    Branching,
    /// Checking the proof.
    Checking,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Proposing => "looking for a basis",
            Self::Evaluating => "evaluating the basis exactly",
            Self::Pivoting => "pivoting exactly",
            Self::Branching => "branching",
            Self::Checking => "checking the proof",
        })
    }
}
