//! What one solve leaves for the next, and how it follows the edits of a model: the problem, its scaling,
//! the simplex with its factorization and its weights, and the exact factorization with its solutions.

use exact_lp_model::arithmetic::Vector;
use exact_lp_model::contents::{LinearModel, Raw, Statuses, sources};
use exact_lp_model::{BasisStatus, Model};

use super::optimum::Optimum;
use super::vertex::{Evaluated, ExactBasis};
use crate::Limit;
use crate::control::Control;
use crate::float::{Numbers, Scaling, Simplex};
use crate::problem::{Outcome, Problem, places};

pub struct Kept {
    model: Model,
    pub problem: Problem<'static>,
    pub scaling: Scaling,
    numbers: Numbers,
    pub simplex: Simplex,
    pub evaluated: Option<Evaluated>,
    /// While nothing has changed since but bounds, and rows that have no part in it.
    pub optimum: Option<Optimum>,
    /// The proof of the last solve, if that found no point. An infeasible model leaves no solution to start from.
    pub farkas: Option<Vector>,
}

impl Kept {
    pub fn new(model: &Model) -> Self {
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
            farkas: None,
        }
    }

    /// Brings it into line with a model, unless so much has changed that a new scaling is due.
    pub fn updated(mut self, model: &Model, basis: &Statuses) -> Option<Self> {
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
        self.farkas = self.farkas.map(|y| old.carried_multipliers(y, &sources[width..]));
        self.scaling.carry(new, &sources);
        self.numbers = self.scaling.numbers(new);
        self.simplex.replace_matrix(self.scaling.matrix(new), &places, new.fit(basis));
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
    pub fn load_numbers(&mut self) {
        if !self.numbers.is_level() {
            self.scaling.level(&self.problem);
            self.numbers = self.scaling.numbers(&self.problem);
        }
        self.simplex.given.copy(&self.numbers);
    }

    /// The last solve's proof that there is no point, if it still holds.
    pub fn same_refutation(&mut self) -> Option<Outcome> {
        self.farkas.take_if(|farkas| !self.problem.is_refuted_by(farkas));
        self.farkas.clone().map(|farkas| Outcome::Infeasible { farkas })
    }

    /// The optimum, if it is still at the last optimal basis, and at most one bound that holds it has moved.
    pub fn same_basis(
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
