//! Lazy rows: those that the caller gives only when a point breaks them.
//!
//! An integer search asks at each point that would be its best, and takes the rows as they come. Whatever
//! else solves the model is run again with them, from where it ended. So is a search whose model has
//! helpers or ranks, once it has found its optimum, since the rows may change how that is made linear.

use std::collections::BTreeSet;

use exact_lp_model::arithmetic::{Number, Terms, Vector};
use exact_lp_model::contents::{Interval, Raw, Stated};
use exact_lp_model::proving::{Certifier, Proof};
use exact_lp_model::{Answer, Model, Point, QueryError, Relation};

use crate::control::Control;
use crate::prove::{certified, propose};
use crate::{SolveError, Stopped, start};

pub struct Lazy<'a> {
    ask: &'a mut dyn FnMut(&Point) -> Vec<Relation>,
    /// The model that is being solved, and the same with the rows that have been given since.
    solved: Model,
    grown: Model,
    /// The rows so far, so that none is added twice: the linear ones, and the text of the others.
    known: BTreeSet<(Terms, Option<Number>, Option<Number>)>,
    others: BTreeSet<String>,
    /// The last point that was found to meet its rows.
    accepted: Option<Point>,
    /// Whether the solve at hand has been given up, for a row that a search cannot take.
    pub must_restart: bool,
}

impl<'a> Lazy<'a> {
    pub fn new(model: &Model, ask: &'a mut dyn FnMut(&Point) -> Vec<Relation>) -> Self {
        let (solved, grown) = (model.clone(), model.clone());
        Self {
            ask,
            solved,
            grown,
            known: BTreeSet::new(),
            others: BTreeSet::new(),
            accepted: None,
            must_restart: false,
        }
    }

    /// The model whose rows from this number on are new to the solve at hand.
    pub fn new_rows(&self) -> (&Model, usize) {
        (&self.grown, self.solved.stated().rows().len())
    }

    pub fn has_grown(&self) -> bool {
        self.grown.stated().rows().len() > self.new_rows().1
    }

    /// Asks about a feasible point of the model that is being solved, and says whether it stands.
    pub fn accepts(&mut self, values: &Vector) -> bool {
        let Ok(point) = Certifier(&self.solved).point(values.clone(), Default::default()) else {
            self.must_restart = true;
            return false;
        };
        let first = self.grown.stated().rows().len();
        for relation in (self.ask)(&point) {
            self.add(relation);
        }
        let is_met = self.meets(&point, self.new_rows().1);
        // A row against a point that was let pass takes away what the search has built on that.
        if self.accepted.as_ref().is_some_and(|earlier| !self.meets(earlier, first)) {
            (self.accepted, self.must_restart) = (None, true);
        }
        if is_met {
            self.accepted = Some(point);
        }
        is_met
    }

    fn add(&mut self, relation: Relation) {
        match self.grown.stated().linear_row(&relation).filter(|row| !row.1.is_empty()) {
            Some((terms, Interval { lower, upper })) => {
                if !self.known.insert((terms, lower, upper)) {
                    return;
                }
            }
            None if !self.others.insert(relation.to_string()) => return,
            None => self.must_restart = true,
        }
        self.grown.add_constraint("", relation);
    }

    /// Whether a point meets the rows from this one on.
    fn meets(&self, point: &Point, first: usize) -> bool {
        !self.grown.stated().has_fault() && Certifier(&self.grown).meets_rows(point, first)
    }
}

/// The answer of a model with the lazy rows that `control` asks for.
pub fn solve(control: &mut Control) -> Result<Answer, SolveError> {
    loop {
        let lazy = control.lazy.as_mut().expect("the caller has lazy rows");
        let model = lazy.grown.clone();
        (lazy.solved, lazy.must_restart) = (model.clone(), false);
        model.validate()?;
        control.hint = lazy.accepted.as_ref().map(|point| start::values(point, &model));
        let found =
            control.check().map_err(SolveError::from).and_then(|()| propose(&model, control));
        control.is_auxiliary = false;

        let lazy = control.lazy.as_mut().expect("the caller has lazy rows");
        let (mut proof, basis) = match found {
            _ if lazy.must_restart => continue,
            Err(SolveError::Stopped(at)) => return Err(lazy.stopped(at)),
            other => other?,
        };
        let (has_grown, grown) = (lazy.has_grown(), lazy.grown.clone());
        let is_last = |proof: &Proof| matches!(proof, Proof::Unbounded { .. });
        if is_last(&proof)
            || matches!(&proof, Proof::Ranked(all) if all.last().is_some_and(is_last))
        {
            return Err(QueryError::UnboundedWithoutLazyRows.into());
        }
        let is_plain = model.stated().is_linear() && model.raw().later_ranks().is_empty();
        let is_done = match proof.point_mut() {
            Some(point) => {
                (is_plain || !has_grown) && (lazy.has_accepted(point) || lazy.accepts(point))
            }
            None => !has_grown,
        };
        if is_done {
            return certified(&grown, proof, basis, control);
        }
        control.warm = basis.map(|basis| basis.raw().carried(&model, &lazy.grown).into());
    }
}

impl Lazy<'_> {
    fn has_accepted(&self, values: &Vector) -> bool {
        self.accepted.as_ref().is_some_and(|point| point.raw().values() == values.values())
    }

    /// What a stopped solve has to show, without a point that breaks a lazy row.
    fn stopped(&mut self, at: Stopped) -> SolveError {
        if let Some(best) = at.best().filter(|best| !self.has_accepted(best.raw())) {
            self.accepts(best.raw());
        }
        SolveError::Stopped(Stopped { best: self.accepted.take().map(Box::new), ..at })
    }
}
