//! What one solve leaves for the next, so that a re-solve costs about what has changed: the problem, its
//! scaling, the simplex with its factorization and its weights, and the exact factorization.

use exact_lp_model::BasisStatus;
use exact_lp_model::contents::{LinearModel, Raw, RowTerms};

use super::optimum::Optimum;
use super::vertex::{Evaluated, ExactBasis};
use super::{Verdict, is_compact, propose, refined, settle, solve_at};
use crate::Limit;
use crate::control::Control;
use crate::float::{Numbers, Scaling, Simplex};
use crate::problem::{Outcome, Problem};

#[derive(Default)]
pub struct Workspace {
    kept: Option<Kept>,
    /// The bits that the last solve needed, if `f64` was not enough.
    pub precision: Option<usize>,
}

struct Kept {
    rows: Vec<RowTerms>,
    problem: Problem<'static>,
    scaling: Scaling,
    numbers: Numbers,
    simplex: Simplex,
    evaluated: Option<Evaluated>,
    /// While nothing has changed since but bounds, and rows that have no part in it.
    optimum: Option<Optimum>,
}

impl Workspace {
    /// Solves a model whose bounds do not cross, from the basis at which the last solve of a series ended.
    pub fn solve(&mut self, data: &LinearModel, control: &mut Control) -> Result<Outcome, Limit> {
        let warm = control.warm.as_ref().expect("a solve has ended").raw();
        if self.precision.is_some() {
            let problem = Problem::new(data);
            let start = Some(problem.fit(warm));
            return solve_at(&problem, start, &mut self.precision, control);
        }
        let kept = self.kept.take().and_then(|kept| kept.updated(data));
        let mut kept = kept.unwrap_or_else(|| Kept::new(data));
        let start = kept.problem.fit(warm);
        if let Some(outcome) = kept.same_basis(&start, control)? {
            self.kept = Some(kept);
            return Ok(outcome);
        }
        let Kept { problem, scaling, numbers, simplex, evaluated, optimum, .. } = &mut kept;
        simplex.set_basis(&start);
        simplex.given.copy(numbers);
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
    fn new(data: &LinearModel) -> Self {
        let problem = Problem::new(data).unnamed();
        let scaling = Scaling::new(&problem);
        let numbers = scaling.numbers(&problem);
        let simplex = Simplex::new(
            scaling.matrix(&problem),
            numbers.clone(),
            problem.rows,
            Some(problem.slack_basis()),
        );
        let rows = data.rows().iter().map(|row| row.terms.clone()).collect();
        Self { rows, problem, scaling, numbers, simplex, evaluated: None, optimum: None }
    }

    /// Brings it into line with a model, unless so much has changed that a new scaling is due.
    fn updated(mut self, data: &LinearModel) -> Option<Self> {
        let mut new = data.rows().iter().peekable();
        let is_kept = Vec::from_iter(
            self.rows.iter().map(|old| new.next_if(|it| it.terms == *old).is_some()),
        );
        let (added, width) = (new.len(), data.columns().len());
        if width != self.problem.structurals() || 2 * added > data.rows().len() {
            return None;
        }
        if data.rows().len() - added < self.rows.len() {
            self.simplex.retain_rows(&is_kept);
            self.scaling.retain_rows(&is_kept);
        } else if added == 0 {
            self.update_numbers(data);
            return Some(self);
        }
        self.simplex.add_rows(new.map(|row| (self.scaling.push_row(&row.terms), 0.0, 0.0)));
        self.rows = data.rows().iter().map(|row| row.terms.clone()).collect();
        let old = std::mem::replace(&mut self.problem, Problem::new(data).unnamed());
        self.optimum = self.optimum.and_then(|it| it.carried(&old, &is_kept, data, &self.problem));
        self.evaluated = None;
        self.scaling.level(&self.problem);
        self.numbers = self.scaling.numbers(&self.problem);
        Some(self)
    }

    fn update_numbers(&mut self, data: &LinearModel) {
        let Self { problem, scaling, numbers, optimum, .. } = self;
        let bounds = data
            .columns()
            .iter()
            .map(|it| &it.bounds)
            .chain(data.rows().iter().map(|it| &it.bounds));
        for (j, (own, new)) in problem.bounds.iter_mut().zip(bounds).enumerate() {
            if own != new {
                own.clone_from(new);
                *optimum = optimum.take().and_then(|it| it.with_change(j));
                (numbers.lower[j], numbers.upper[j]) = scaling.bounds(j, new);
            }
        }
        let mut has_new_costs = false;
        for (own, column) in problem.costs.iter_mut().zip(data.columns()) {
            let new = column.cost.negated_if(data.maximizes());
            has_new_costs |= std::mem::replace(own, new) != *own;
        }
        if has_new_costs {
            scaling.level(problem);
            (*numbers, *optimum) = (scaling.numbers(problem), None);
        }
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
            simplex.set_basis(start);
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
