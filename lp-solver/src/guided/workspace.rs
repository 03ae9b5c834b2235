//! What one solve leaves for the next, so that a re-solve costs about what has changed: the problem, its
//! scaling, the simplex with its factorization and its weights, and the exact factorization.

use exact_lp_model::contents::{LinearModel, Raw, RowTerms};

use super::vertex::Evaluated;
use super::{Verdict, propose, refined, settle};
use crate::Limit;
use crate::control::Control;
use crate::float::{Numbers, Scaling, Simplex};
use crate::problem::{Outcome, Problem};

#[derive(Default)]
pub struct Workspace(Option<Kept>);

struct Kept {
    rows: Vec<RowTerms>,
    problem: Problem<'static>,
    scaling: Scaling,
    numbers: Numbers,
    simplex: Simplex,
    evaluated: Option<Evaluated>,
}

impl Workspace {
    /// Solves a model whose bounds do not cross, from the basis at which the last solve of a series ended.
    pub fn solve(&mut self, data: &LinearModel, control: &mut Control) -> Result<Outcome, Limit> {
        let kept = self.0.take().and_then(|kept| kept.updated(data));
        let mut kept = kept.unwrap_or_else(|| Kept::new(data));
        let Kept { problem, scaling, numbers, simplex, evaluated, .. } = &mut kept;
        let start =
            control.warm.as_ref().map_or_else(|| problem.slack_basis(), |it| problem.fit(it.raw()));
        simplex.set_basis(&start);
        simplex.given.copy(numbers);
        match refined(problem, scaling, simplex, evaluated, control)? {
            Verdict::Proven(outcome) => {
                self.0 = Some(kept);
                Ok(outcome)
            }
            // The scaling may no longer suit the model.
            Verdict::SeemsInfeasible(last) | Verdict::Open(last) => {
                let verdict = propose(problem, Some(last), control)?;
                settle(problem, verdict, control)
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
        Self { rows, problem, scaling, numbers, simplex, evaluated: None }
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
        (self.problem, self.evaluated) = (Problem::new(data).unnamed(), None);
        self.scaling.level(&self.problem);
        self.numbers = self.scaling.numbers(&self.problem);
        Some(self)
    }

    fn update_numbers(&mut self, data: &LinearModel) {
        let Self { problem, scaling, numbers, .. } = self;
        let bounds = data
            .columns()
            .iter()
            .map(|it| &it.bounds)
            .chain(data.rows().iter().map(|it| &it.bounds));
        for (j, (own, new)) in problem.bounds.iter_mut().zip(bounds).enumerate() {
            if own != new {
                own.clone_from(new);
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
            *numbers = scaling.numbers(problem);
        }
    }
}
