//! A series of solves of a model that changes, each of which costs about what has changed.

use exact_lp_model::contents::{Raw, Statuses, sources};
use exact_lp_model::{Basis, BasisStatus, Model};

use super::kept::Kept;
use super::optimum::Optimum;
use super::{Verdict, is_compact, propose, refined, settle, solve_at};
use crate::control::Control;
use crate::float::Scaling;
use crate::problem::{Outcome, Problem, basic_count, places};
use crate::{Limit, Method, tall};

#[derive(Default)]
pub struct Workspace {
    kept: Option<Kept>,
    /// The bits that the last solve needed, if `f64` was not enough.
    pub precision: Option<usize>,
}

impl Workspace {
    /// What is kept, brought into line with a model. Its simplex is at `basis`, which is given back as it fits.
    fn take(&mut self, model: &Model, basis: &Statuses) -> (Kept, Vec<BasisStatus>) {
        let kept = self.kept.take().and_then(|kept| kept.updated(model, basis));
        let mut kept = kept.unwrap_or_else(|| Kept::new(model));
        let start = kept.problem.fit(basis);
        kept.simplex.set_basis(&start);
        (kept, start)
    }

    /// A basis for a model that has come `from` another: the optimal `basis` of that one, after a pivot for
    /// each binding row and each basic variable that has gone.
    pub fn start(
        &mut self,
        from: &Model,
        basis: &Basis,
        to: &Model,
        control: &mut Control,
    ) -> Result<Basis, Limit> {
        let (basis, data) = (basis.raw(), from.raw());
        let carried = basis.carried(from, to);
        let rows = |it: &Statuses| it.all.len() - it.columns;
        let binding = |it: &Statuses| rows(it) - basic_count(&it.all[it.columns..]);
        let is_whole =
            basic_count(&carried.all) == rows(&carried) && binding(&carried) == binding(basis);
        let suits = control.options.method == Method::Auto
            && self.precision.is_none()
            && data.later_ranks().is_empty();
        if is_whole || !suits || tall::suits(data) {
            return Ok(carried.into());
        }
        let (mut kept, start) = self.take(from, basis);
        let places = places(&sources(from, to), start.len());
        let gone = Vec::from_iter((0..start.len()).filter(|&j| places[j].is_none()));
        kept.load_numbers();
        kept.simplex.release(&gone, control)?;
        let released = Statuses { all: kept.simplex.status.clone(), columns: data.columns().len() };
        self.kept = Some(kept);
        Ok(released.carried(from, to).into())
    }

    /// Solves a model whose bounds do not cross, from the basis at which the last solve of a series ended.
    pub fn solve(&mut self, model: &Model, control: &mut Control) -> Result<Outcome, Limit> {
        let warm = control.warm.as_ref().expect("a solve has ended").raw();
        if self.precision.is_some() {
            let problem = Problem::new(model.raw());
            let start = Some(problem.fit(warm));
            return solve_at(&problem, start, &mut self.precision, control);
        }
        let (mut kept, start) = self.take(model, warm);
        let same = match kept.same_refutation() {
            None => kept.same_basis(&start, control)?,
            refuted => refuted,
        };
        if let Some(outcome) = same {
            self.kept = Some(kept);
            return Ok(outcome);
        }
        kept.load_numbers();
        let Kept { problem, scaling, simplex, evaluated, optimum, farkas, .. } = &mut kept;
        match refined(problem, scaling, simplex, evaluated, control)? {
            Verdict::Proven(outcome) => {
                *optimum = Optimum::of(&outcome).or(optimum.take());
                if let Outcome::Infeasible { farkas: found } = &outcome {
                    *farkas = Some(found.clone());
                }
                self.kept = Some(kept);
                Ok(outcome)
            }
            // The scaling may no longer suit the model.
            Verdict::SeemsInfeasible(last) | Verdict::Open(last) => {
                let scaling = Scaling::new(problem);
                let verdict = if is_compact(problem) {
                    Verdict::Open(last)
                } else {
                    propose(problem, &scaling, Some(last), control)?
                };
                settle(problem, &scaling, verdict, Some(start), &mut self.precision, control)
            }
        }
    }
}
