//! The assignments of a model's integer variables, best first.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Raw, Stated};
use exact_lp_model::{Answer, Model, Solution};

use super::inquiry::solve_next;
use super::parts::{Part, Remainder, assignment, fix};
use crate::control::Control;
use crate::queue::Queue;
use crate::ranks::minima;
use crate::solve::optimum;
use crate::{Options, SolveError};

/// A row that leaves out one point saves many solves, but a long series of them slows each down.
const MOST_ADDED_ROWS: usize = 4;

/// The iterator of [`solutions`](crate::Prove::solutions).
#[must_use = "nothing is solved until an item is asked for"]
pub struct Solutions {
    model: Model,
    options: Options,
    has_started: bool,
    open: Open,
}

/// The parts that are left, which between them hold each assignment that is still to come.
#[derive(Default)]
struct Open {
    /// By the best objective that a part can have; then the solved first; then the newest.
    parts: Queue<Entry, Vec<Number>>,
    count: u64,
}

struct Entry {
    whole: Arc<Remainder>,
    part: Part,
    /// Its best assignment, once it is solved.
    best: Option<Vec<(usize, Number)>>,
}

impl Open {
    fn push(&mut self, rank: Vec<Number>, entry: Entry) {
        self.count += 1;
        let last = if entry.best.is_some() { u64::MAX / 2 } else { u64::MAX };
        self.parts.push(rank, last - self.count, entry);
    }

    /// Adds what is left of a region without its best assignment.
    fn divide(&mut self, model: &Model, region: Model, best: &[(usize, Number)], rank: &[Number]) {
        let may_group = region.raw().rows().len() < model.raw().rows().len() + MOST_ADDED_ROWS;
        let whole = Arc::new(Remainder::new(region, best, may_group));
        for part in whole.parts() {
            self.push(rank.to_vec(), Entry { whole: whole.clone(), part, best: None });
        }
    }
}

impl Solutions {
    pub(super) fn new(model: &Model, options: Options) -> Self {
        Self { model: model.clone(), options, has_started: false, open: Open::default() }
    }

    fn advance(&mut self) -> Result<Option<Solution>, SolveError> {
        let (model, control) = (&self.model, &mut Control::auxiliary(&self.options)?);
        if !std::mem::replace(&mut self.has_started, true) {
            let best = match solve_next(model, control)? {
                Answer::Infeasible(_) => return Ok(None),
                other => optimum(other)?,
            };
            let values = assignment(model, &best);
            self.open.divide(model, model.lowered(), &values, &minima(&best));
            return completed(model, &values, control).map(Some);
        }
        while let Some((bound, entry)) = self.open.parts.pop() {
            let region = entry.whole.model(entry.part);
            if let Some(values) = &entry.best {
                self.open.divide(model, region, values, &bound);
                return completed(model, values, control).map(Some);
            } else if let Answer::Optimal(best) = solve_next(&region, control)? {
                self.open
                    .push(minima(&best), Entry { best: Some(assignment(model, &best)), ..entry });
            }
        }
        Ok(None)
    }
}

/// The optimum of the model with its integer variables fixed.
fn completed(
    model: &Model,
    values: &[(usize, Number)],
    control: &mut Control,
) -> Result<Solution, SolveError> {
    let mut fixed = model.clone();
    fix(&mut fixed, values);
    optimum(solve_next(&fixed, control)?)
}

impl Iterator for Solutions {
    type Item = Result<Solution, SolveError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().inspect_err(|_| self.open = Open::default()).transpose()
    }
}

impl FusedIterator for Solutions {}

impl fmt::Debug for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions")
            .field("open_parts", &self.open.parts.count())
            .finish_non_exhaustive()
    }
}
