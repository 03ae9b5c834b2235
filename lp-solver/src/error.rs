//! The ways a solve can end without an optimum.

use std::fmt;
use std::sync::Arc;

use exact_lp_model::contents::Raw;
use exact_lp_model::proving::Cases;
use exact_lp_model::{
    Answer, Infeasible, InvalidModel, Model, Point, ProofError, QueryError, Rational, Unbounded,
    readable,
};

/// Why there is no optimum to return. `Debug` prints the same as `Display`, so that `?` in `main`
/// and `unwrap` show a readable reason.
#[derive(Clone)]
#[non_exhaustive]
pub enum SolveError {
    /// No point meets the constraints. This is a proven answer.
    Infeasible(Infeasible),
    /// The objective improves without end. This is a proven answer.
    Unbounded(Unbounded),
    /// The model was given invalid data.
    Invalid(InvalidModel),
    /// A limit was reached, or the solve was cancelled. The status is unknown.
    Stopped(Stopped),
    /// The answer cannot give what was asked of it, such as ranges of an integer solution.
    Unavailable(QueryError),
    /// The checker rejected the solver's proof. This is a bug in exact-lp.
    Rejected(ProofError),
}

impl SolveError {
    /// The proven answer, if the error is one.
    ///
    /// # Errors
    /// Gives the error back if it is neither `Infeasible` nor `Unbounded`.
    pub fn into_answer(self) -> Result<Answer, Self> {
        match self {
            Self::Infeasible(proof) => Ok(Answer::Infeasible(proof)),
            Self::Unbounded(proof) => Ok(Answer::Unbounded(proof)),
            other => Err(other),
        }
    }

    /// The error of a solve of some other model, without the point and the bound, which are that
    /// model's.
    pub(crate) fn of_other_model(self) -> Self {
        if let Self::Stopped(stopped) = self { stopped.limit.into() } else { self }
    }
}

/// What stopped a solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit.
    Time,
    /// The pivot limit.
    Pivots,
    /// The node limit.
    Nodes,
    /// The search and its proof outgrew the [`memory_limit`](crate::Options::memory_limit).
    Memory,
    /// A [`Cancellation`](crate::Cancellation).
    Cancelled,
    /// The bound came within the [`gap`](crate::Options::gap) of the best point.
    Gap,
    /// A search with no limit of time or nodes has long done nothing but branch on integer variables
    /// that lack a bound, and may never end.
    Stalled,
}

/// What was known when a solve stopped. Only an integer search has anything to show.
#[derive(Debug, Clone)]
pub struct Stopped {
    pub(crate) limit: Limit,
    pub(crate) best: Option<Box<Point>>,
    pub(crate) bound: Option<Arc<ProvenBound>>,
}

/// A bound with its proof.
pub struct ProvenBound {
    /// What it is a bound of.
    pub model: Model,
    /// An objective that no point beats.
    pub value: Rational,
    /// Why not.
    pub cases: Cases,
}

impl fmt::Debug for ProvenBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.value, f)
    }
}

impl Raw for Stopped {
    type Contents = Option<Arc<ProvenBound>>;
    fn raw(&self) -> &Self::Contents {
        &self.bound
    }
}

impl Stopped {
    /// What stopped the solve.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// The best point found. It is exactly feasible, but not proven optimal.
    pub fn best(&self) -> Option<&Point> {
        self.best.as_deref()
    }

    /// A proven bound: no feasible point has a better objective.
    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref().map(|bound| &bound.value)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "stopped at the time limit",
            Self::Pivots => "stopped at the pivot limit",
            Self::Nodes => "stopped at the node limit",
            Self::Memory => "stopped at the memory limit",
            Self::Cancelled => "cancelled",
            Self::Gap => "stopped within the gap",
 Self::Stalled => "stopped, since the search is making no progress along integer variables without bounds (give them bounds, or set a time limit to go on)",
        })
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.limit)?;
        if let Some(best) = self.best() {
            write!(
                f,
                "; the best point, not proven optimal, has objective {}",
                readable(best.objective())
            )?;
        }
        match self.bound() {
            Some(bound) => write!(f, "; no point is better than {}", readable(bound)),
            None => Ok(()),
        }
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible(_) => f.write_str("the model is infeasible"),
            Self::Unbounded(_) => f.write_str("the model is unbounded"),
            Self::Invalid(error) => error.fmt(f),
            Self::Stopped(stopped) => stopped.fmt(f),
            Self::Unavailable(error) => error.fmt(f),
            Self::Rejected(error) => {
                write!(f, "a bug in exact-lp: its proof was rejected: {error}")
            }
        }
    }
}

impl fmt::Debug for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for SolveError {}

impl From<Limit> for SolveError {
    fn from(limit: Limit) -> Self {
        Self::Stopped(Stopped { limit, best: None, bound: None })
    }
}

impl From<InvalidModel> for SolveError {
    fn from(error: InvalidModel) -> Self {
        Self::Invalid(error)
    }
}

impl From<QueryError> for SolveError {
    fn from(error: QueryError) -> Self {
        Self::Unavailable(error)
    }
}
