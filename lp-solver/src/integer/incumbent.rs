//! The best integer point so far. A point becomes that only once it is exactly feasible and whole.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::contents::LinearModel;

use super::frame::Frame;
use crate::Limit;
use crate::continuous::solve_problem;
use crate::control::Control;
use crate::problem::{Outcome, Problem};
use crate::sparse::Sparse;

pub struct Incumbent {
    /// The objective and the point.
    pub best: Option<(Number, Vector)>,

    /// The least amount by which two points can differ in objective, or 0.
    pub step: Number,
    rest: Option<Rest>,
}

/// The LP that is left once the integer variables have their values.
struct Rest {
    problem: Problem<'static>,
    columns: Vec<usize>,
    rows: Vec<usize>,
    statuses: Option<Vec<BasisStatus>>,
}

impl Rest {
    fn new(data: &LinearModel) -> Self {
        let is_continuous = |column: usize| !data.columns()[column].integer;
        let columns: Vec<usize> = (0..data.columns().len()).filter(|&j| is_continuous(j)).collect();
        let has_any =
            |&row: &usize| data.rows()[row].terms.iter().any(|term| is_continuous(term.0));
        let rows: Vec<usize> = (0..data.rows().len()).filter(has_any).collect();
        let all = Sparse::across(
            rows.iter().map(|&row| &data.rows()[row].terms[..]),
            data.columns().len(),
        );
        let mut problem = Problem::empty(rows.len());
        for &j in &columns {
            let column = &data.columns()[j];
            problem.push(
                all.line(j).iter().cloned(),
                column.cost.negated_if(data.maximizes()),
                column.bounds.clone(),
            );
        }
        problem.push_logicals(rows.iter().map(|&row| &data.rows()[row].bounds));
        Self { problem, columns, rows, statuses: None }
    }

    /// The best point with the integer values of `whole`, whose others are 0.
    fn complete(
        &mut self,
        data: &LinearModel,
        whole: &[Number],
        control: &mut Control,
    ) -> Result<Option<Vector>, Limit> {
        for (bounds, &row) in self.problem.bounds[self.columns.len()..].iter_mut().zip(&self.rows) {
            let used = Sum::dot(&data.rows()[row].terms, whole);
            *bounds = data.rows()[row].bounds.map(|end| end - &used);
        }
        let Outcome::Optimal { values, statuses, .. } =
            solve_problem(&self.problem, self.statuses.clone(), control)?
        else {
            return Ok(None);
        };
        self.statuses = Some(statuses);
        let mut scaled: Vec<Number> = whole.iter().map(|value| value * &values.scale).collect();
        self.columns.iter().zip(values.scaled).for_each(|(&column, value)| scaled[column] = value);
        Ok(Some(Vector { scaled, scale: values.scale }))
    }
}

impl Incumbent {
    pub fn new(data: &LinearModel) -> Self {
        Self { best: None, step: data.objective_step(), rest: None }
    }

    pub fn objective(&self) -> Option<&Number> {
        self.best.as_ref().map(|best| &best.0)
    }

    /// Whether this exact bound leaves no room for a better point.
    pub fn closes(&self, data: &LinearModel, bound: &Number) -> bool {
        self.objective().is_some_and(|best| !data.improves(bound, best, &self.step))
    }

    /// Takes the point if it is better, exactly feasible and whole, and says whether it did.
    pub fn offer(&mut self, data: &LinearModel, mut point: Vector) -> bool {
        point.scaled.truncate(data.columns().len());
        let value = data.objective_at(&point);
        let is_taken = !self.closes(data, &value) && data.is_feasible(&point);
        if is_taken {
            self.best = Some((value, point));
        }
        is_taken
    }

    /// Offers the best point whose integer variables have these values in a frame, rounded.
    pub fn offer_rounded(
        &mut self,
        data: &LinearModel,
        frame: &Frame,
        values: &[f64],
        control: &mut Control,
    ) -> Result<bool, Limit> {
        let whole = |column: usize| match data.columns()[column].integer {
            true => {
                frame.axis(column).outward(Number::word_fraction(values[column].round() as i128, 1))
            }
            false => Number::ZERO,
        };
        self.offer_whole(data, (0..data.columns().len()).map(whole).collect(), control)
    }

    /// Offers the caller's hint, with 0 for what it leaves out.
    pub fn offer_hint(&mut self, data: &LinearModel, control: &mut Control) -> Result<(), Limit> {
        if control.options.hint.is_empty() {
            return Ok(());
        }
        let mut whole = vec![Number::ZERO; data.columns().len()];
        for (variable, value) in &control.options.hint {
            if let Some(column) = data.column_of(*variable).filter(|&j| data.columns()[j].integer) {
                whole[column] = (value + Number::word_fraction(1, 2)).floor();
            }
        }
        self.offer_whole(data, whole, control).map(drop)
    }

    /// Offers the best point with these values of the integer variables. The others must be 0.
    fn offer_whole(
        &mut self,
        data: &LinearModel,
        whole: Vec<Number>,
        control: &mut Control,
    ) -> Result<bool, Limit> {
        if data.columns().iter().all(|column| column.integer) {
            return Ok(self.offer(data, Vector { scaled: whole, scale: Number::ONE }));
        }
        let point =
            self.rest.get_or_insert_with(|| Rest::new(data)).complete(data, &whole, control)?;
        Ok(point.is_some_and(|point| self.offer(data, point)))
    }
}
