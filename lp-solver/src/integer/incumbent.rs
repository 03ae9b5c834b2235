//! The best integer point so far. A point becomes that only once it is exactly feasible and whole.

use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::building::Builder;
use exact_lp_model::contents::{LinearModel, Raw, Stated};
use exact_lp_model::{BasisStatus, Model};

use crate::Limit;
use crate::continuous::solve_problem;
use crate::control::Control;
use crate::problem::{Outcome, Problem};
use crate::sparse::Sparse;

pub struct Incumbent {
    /// The model that is searched, with the lazy rows so far.
    pub model: Model,
    lazy_rows: usize,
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
    pub fn new(model: &Model) -> Self {
        let step = model.raw().objective_step();
        Self { model: model.clone(), lazy_rows: 0, best: None, step, rest: None }
    }

    pub fn objective(&self) -> Option<&Number> {
        self.best.as_ref().map(|best| &best.0)
    }

    /// Whether this exact bound leaves no room for a better point.
    pub fn closes(&self, data: &LinearModel, bound: &Number) -> bool {
        self.objective().is_some_and(|best| !data.improves(bound, best, &self.step))
    }

    /// The point's objective, if it is better, exactly feasible and whole.
    fn merit(&self, point: &mut Vector) -> Option<Number> {
        let data = self.model.raw();
        point.scaled.truncate(data.columns().len());
        Some(data.objective_at(point))
            .filter(|value| !self.closes(data, value) && data.is_feasible(point))
    }

    /// Takes the point if it has merit, without asking for lazy rows.
    pub fn take(&mut self, mut point: Vector, control: &mut Control) -> bool {
        let Some(value) = self.merit(&mut point) else { return false };
        control.show_point(&point);
        self.best = Some((value, point));
        true
    }

    /// Takes the point if it has merit and breaks no lazy row, and says whether it did.
    pub fn offer(&mut self, mut point: Vector, control: &mut Control) -> Result<bool, Limit> {
        self.add_lazy_rows(control);
        if let Some(lazy) = control.lazy.as_mut().filter(|_| self.merit(&mut point).is_some()) {
            lazy.accepts(&point);
            if lazy.must_restart {
                control.is_auxiliary = true;
                return Err(Limit::Cancelled);
            }
            self.add_lazy_rows(control);
        }
        Ok(self.take(point, control))
    }

    fn add_lazy_rows(&mut self, control: &Control) {
        let Some((grown, first)) = control.lazy.as_ref().map(|lazy| lazy.new_rows()) else {
            return;
        };
        for row in &grown.stated().rows()[first + self.lazy_rows..] {
            if self.lazy_rows == 0 {
                self.model = self.model.lowered();
            }
            Builder::new(&mut self.model).row(
                "",
                row.terms.to_vec(),
                row.bounds.clone(),
                row.comparison,
            );
            (self.lazy_rows, self.rest) = (self.lazy_rows + 1, None);
        }
    }

    /// Offers the best point with these values of the integer variables. The others must be 0.
    pub fn offer_whole(
        &mut self,
        whole: Vec<Number>,
        control: &mut Control,
    ) -> Result<bool, Limit> {
        let data = self.model.raw();
        if data.columns().iter().all(|column| column.integer) {
            return self.offer(Vector { scaled: whole, scale: Number::ONE }, control);
        }
        let point =
            self.rest.get_or_insert_with(|| Rest::new(data)).complete(data, &whole, control)?;
        point.map_or(Ok(false), |point| self.offer(point, control))
    }
}

/// The nearest whole number to each integer variable's value, and 0 for the others.
pub fn rounded(data: &LinearModel, values: &[f64]) -> Vec<Number> {
    let whole = |value: &f64| Number::word_fraction(value.round() as i128, 1);
    let pairs = data.columns().iter().zip(values);
    pairs.map(|(column, value)| if column.integer { whole(value) } else { Number::ZERO }).collect()
}
