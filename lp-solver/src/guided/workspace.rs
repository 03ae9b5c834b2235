//! What one solve leaves for the next, so that a re-solve costs about what has changed: the problem, its
//! scaling, the simplex with its factorization and its weights, and the exact factorization.

use exact_lp_model::contents::{LinearModel, Raw, Statuses, sources};
use exact_lp_model::{Basis, BasisStatus, Model};

use super::optimum::Optimum;
use super::vertex::{Evaluated, ExactBasis};
use super::{Verdict, is_compact, propose, refined, settle, solve_at};
use crate::control::Control;
use crate::float::{Numbers, Scaling, Simplex};
use crate::problem::{Outcome, Problem, places};
use crate::{Limit, Method, tall};

#[derive(Default)]
pub struct Workspace {
    kept: Option<Kept>,
    /// The bits that the last solve needed, if `f64` was not enough.
    pub precision: Option<usize>,
}

struct Kept {
    model: Model,
    problem: Problem<'static>,
    scaling: Scaling,
    numbers: Numbers,
    simplex: Simplex,
    evaluated: Option<Evaluated>,
    /// While nothing has changed since but bounds, and rows that have no part in it.
    optimum: Option<Optimum>,
}

impl Workspace {
    /// What is kept, for a model and with its simplex at the `basis`, and that as it fits the model.
    fn take(&mut self, model: &Model, basis: &Statuses) -> (Kept, Vec<BasisStatus>) {
        let kept = self.kept.take().and_then(|kept| kept.updated(model, basis));
        let mut kept = kept.unwrap_or_else(|| Kept::new(model));
        let start = kept.problem.fit(basis);
        kept.simplex.set_basis(&start);
        (kept, start)
    }

    /// A basis for a model that has come `from` another, next to the optimal `basis` of that one.
    pub fn start(
        &mut self,
        from: &Model,
        basis: &Basis,
        to: &Model,
        control: &mut Control,
    ) -> Result<Basis, Limit> {
        let (basis, data) = (basis.raw(), from.raw());
        let carried = basis.carried(from, to);
        let basic = carried.all.iter().filter(|&&it| it == BasisStatus::Basic).count();
        let nonbasic = |it: &Statuses| {
            it.all[it.columns..].iter().filter(|&&it| it != BasisStatus::Basic).count()
        };
        let is_whole =
            basic == carried.all.len() - carried.columns && nonbasic(&carried) == nonbasic(basis);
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
        if let Some(outcome) = kept.same_basis(&start, control)? {
            self.kept = Some(kept);
            return Ok(outcome);
        }
        kept.load_numbers();
        let Kept { problem, scaling, simplex, evaluated, optimum, .. } = &mut kept;
        match refined(problem, scaling, simplex, evaluated, control)? {
            Verdict::Proven(outcome) => {
                *optimum = Optimum::of(&outcome).or(optimum.take());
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

impl Kept {
    fn new(model: &Model) -> Self {
        let problem = Problem::new(model.raw()).unnamed();
        let scaling = Scaling::new(&problem);
        let numbers = scaling.numbers(&problem);
        let mut simplex = Simplex::new(
            scaling.matrix(&problem),
            numbers.clone(),
            problem.rows,
            Some(problem.slack_basis()),
        );
        simplex.is_near_optimum = true;
        Self {
            model: model.clone(),
            problem,
            scaling,
            numbers,
            simplex,
            evaluated: None,
            optimum: None,
        }
    }

    /// Brings it into line with a model, unless so much has changed that a new scaling is due.
    fn updated(mut self, model: &Model, basis: &Statuses) -> Option<Self> {
        let (from, sources) = (self.model.clone(), sources(&self.model, model));
        let (old, data, width) = (from.raw(), model.raw(), model.raw().columns().len());
        self.model = model.clone();
        let is_in_place =
            |sources: &[Option<usize>]| sources.iter().enumerate().all(|(j, it)| *it == Some(j));
        let has_same_columns = old.columns().len() == width && is_in_place(&sources[..width]);
        let mut rows = data.rows().iter().zip(&sources[width..]);
        let has_same_terms = has_same_columns
            && rows.all(|(row, source)| {
                source.is_none_or(|j| old.rows()[j - width].terms == row.terms)
            });
        if has_same_terms && old.rows().len() == data.rows().len() && is_in_place(&sources) {
            self.update_numbers(old, data);
            return Some(self);
        }
        let is_mostly_new = |part: &[Option<usize>]| 2 * part.iter().flatten().count() < part.len();
        if is_mostly_new(&sources[..width]) || is_mostly_new(&sources[width..]) {
            return None;
        }
        let (old, new) =
            (&std::mem::replace(&mut self.problem, Problem::new(data).unnamed()), &self.problem);
        let places = places(&sources, old.variables());
        self.optimum = self
            .optimum
            .filter(|_| has_same_terms)
            .and_then(|it| it.carried(old, new, data, &sources));
        self.evaluated = self.evaluated.and_then(|it| it.carried(old, new, &places));
        self.scaling.carry(new, &sources);
        self.numbers = self.scaling.numbers(new);
        self.simplex.replace_matrix(
            self.scaling.matrix(new),
            &self.numbers,
            &places,
            new.fit(basis),
        );
        Some(self)
    }

    /// Takes the bounds and costs of a model that has nothing else new since the `old` one.
    fn update_numbers(&mut self, old: &LinearModel, data: &LinearModel) {
        let Self { problem, scaling, numbers, optimum, .. } = self;
        let is_same = std::ptr::eq(old.columns(), data.columns()) && old.sense() == data.sense();
        let columns = if is_same { &[] } else { data.columns() };
        let rows = (problem.structurals()..).zip(data.rows().iter().map(|it| &it.bounds));
        for (j, new) in columns.iter().map(|it| &it.bounds).enumerate().chain(rows) {
            if problem.bounds[j] != *new {
                problem.bounds[j].clone_from(new);
                *optimum = optimum.take().and_then(|it| it.with_change(j));
                (numbers.lower[j], numbers.upper[j]) = scaling.bounds(j, new);
            }
        }
        for (j, new) in columns.iter().map(|it| it.cost.negated_if(data.maximizes())).enumerate() {
            if problem.costs[j] != new {
                (numbers.costs[j], *optimum) = (scaling.cost(j, &new), None);
                problem.costs[j] = new;
            }
        }
    }

    /// Gives the simplex the costs and bounds.
    fn load_numbers(&mut self) {
        if !self.numbers.is_level() {
            self.scaling.level(&self.problem);
            self.numbers = self.scaling.numbers(&self.problem);
        }
        self.simplex.given.copy(&self.numbers);
    }

    /// The optimum, if it is still at the last optimal basis, and at most one bound that holds it has moved.
    fn same_basis(
        &mut self,
        start: &[BasisStatus],
        control: &Control,
    ) -> Result<Option<Outcome>, Limit> {
        let Self { problem, numbers, simplex, evaluated, optimum, .. } = self;
        let Some(optimum) = optimum.as_mut().filter(|it| it.statuses == start) else {
            return Ok(None);
        };
        let Some(moves) = optimum.moves(problem).filter(|moves| moves.len() < 2) else {
            return Ok(None);
        };
        if let Some(&(j, _)) = moves.first().filter(|it| !optimum.has_edge(it.0)) {
            // The edge takes an exact solve, which is lost if the basis must change.
            simplex.given.copy(numbers);
            if !simplex.seems_feasible(control)? {
                return Ok(None);
            }
            let basis =
                ExactBasis::after(evaluated.take(), problem, start.to_vec(), control.alarm)?;
            let basis = basis.expect("an optimal basis is regular");
            optimum.set_edge(j, basis.edge(j, true, control.alarm)?);
            *evaluated = Some(basis.into_parts().1);
        }
        Ok(optimum.outcome(problem, moves.first().map(|it| &it.1)))
    }
}
