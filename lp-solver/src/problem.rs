//! The form that every LP solver here takes: `min cᵀx` with `Ax - r = 0` and bounds on `x` and `r`.
//!
//! Each row has a *logical* variable `r` that carries the row's bounds, and is numbered after the
//! model's own, *structural*, variables. A logical's reduced cost is its row's dual.

use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::contents::{Interval, LinearModel, Names, Row, Statuses};
use exact_lp_model::proving::{Multipliers, Proof};
use exact_lp_model::{Basis, BasisStatus, Side};

use crate::sparse::Sparse;

#[derive(Debug, Clone)]
pub struct Problem<'a> {
    /// The columns of `[A  -I]`.
    pub columns: Sparse<Number>,
    pub costs: Vec<Number>,
    pub bounds: Vec<Interval>,
    pub rows: usize,
    /// The names of the variables and of the rows, for traces.
    pub names: Option<(&'a Names, &'a Names)>,
}

/// How an LP ends, with the evidence.
#[derive(Debug)]
pub enum Outcome {
    Optimal { values: Vector, duals: Vector, statuses: Vec<BasisStatus> },
    Infeasible { farkas: Vector },
    Unbounded { values: Vector, ray: Vector },
}

impl<'a> Problem<'a> {
    pub fn new(data: &'a LinearModel) -> Self {
        let names = Some((data.column_names(), data.row_names()));
        Self { names, ..Self::of_rows(data, data.rows().iter()) }
    }

    /// The model with only these of its rows, and no names.
    pub fn of_rows<'r>(
        data: &LinearModel,
        rows: impl ExactSizeIterator<Item = &'r Row> + Clone,
    ) -> Self {
        let columns = Sparse::across(rows.clone().map(|row| &row.terms[..]), data.columns().len());
        let count = data.columns().len() + rows.len();
        let (mut costs, mut bounds) = (Vec::with_capacity(count), Vec::with_capacity(count));
        costs.extend(data.columns().iter().map(|column| column.cost.negated_if(data.maximizes())));
        bounds.extend(data.columns().iter().map(|column| column.bounds.clone()));
        let mut problem = Self { columns, costs, bounds, rows: rows.len(), names: None };
        problem.push_logicals(rows.map(|row| &row.bounds));
        problem
    }

    /// The same, no longer borrowing its model's names.
    pub fn unnamed(self) -> Problem<'static> {
        let Self { columns, costs, bounds, rows, .. } = self;
        Problem { columns, costs, bounds, rows, names: None }
    }

    /// A problem with so many rows, to be given its structurals and then its logicals.
    pub fn empty(rows: usize) -> Self {
        Self {
            columns: Sparse::default(),
            costs: Vec::new(),
            bounds: Vec::new(),
            rows,
            names: None,
        }
    }

    pub fn push(
        &mut self,
        column: impl IntoIterator<Item = (usize, Number)>,
        cost: Number,
        bounds: Interval,
    ) {
        self.columns.push_line(column);
        self.costs.push(cost);
        self.bounds.push(bounds);
    }

    pub fn push_logicals<'b>(&mut self, bounds: impl IntoIterator<Item = &'b Interval>) {
        for (row, bounds) in bounds.into_iter().enumerate() {
            self.push([(row, -Number::ONE)], Number::ZERO, bounds.clone());
        }
    }

    pub fn variables(&self) -> usize {
        self.bounds.len()
    }

    pub fn structurals(&self) -> usize {
        self.variables() - self.rows
    }

    /// The basis of all logicals.
    pub fn slack_basis(&self) -> Vec<BasisStatus> {
        self.fit(&Statuses { all: Vec::new(), columns: 0 })
    }

    /// The nearest thing to `basis` that has a status for each variable and a basic one for each
    /// row. It may be singular.
    pub fn fit(&self, basis: &Statuses) -> Vec<BasisStatus> {
        let (columns, rows) = basis.all.split_at(basis.columns);
        let columns = (0..self.structurals())
            .map(|j| columns.get(j).copied().unwrap_or(BasisStatus::AtLower));
        let rows = (0..self.rows).map(|i| rows.get(i).copied().unwrap_or(BasisStatus::Basic));
        let mut statuses: Vec<BasisStatus> = columns.chain(rows).collect();
        let mut basic = basic_count(&statuses);
        for (status, bounds) in statuses.iter_mut().zip(&self.bounds).rev() {
            if basic > self.rows && *status == BasisStatus::Basic {
                (*status, basic) = (BasisStatus::AtLower, basic - 1);
            } else if basic < self.rows && *status != BasisStatus::Basic {
                (*status, basic) = (BasisStatus::Basic, basic + 1);
            }
            *status = bounds.allowed(*status);
        }
        debug_assert_eq!(basic, self.rows);
        statuses
    }

    /// Where a nonbasic variable is held, or 0 for a basic one.
    pub fn resting_value(&self, variable: usize, status: BasisStatus) -> &Number {
        let bound = match status {
            BasisStatus::AtLower => &self.bounds[variable].lower,
            BasisStatus::AtUpper => &self.bounds[variable].upper,
            _ => &None,
        };
        bound.as_ref().unwrap_or(&Number::ZERO)
    }

    /// The matrix of these variables' columns.
    pub fn columns_of(&self, variables: &[usize]) -> Sparse<Number> {
        let entries = variables.iter().map(|&j| self.columns.line(j).len()).sum();
        let mut matrix = Sparse::with_capacity(variables.len(), entries);
        for &j in variables {
            matrix.push_line(self.columns.line(j).iter().cloned());
        }
        matrix
    }

    /// Multipliers of its rows, for a later problem whose logicals have these `sources` in it. A new row gets 0.
    pub fn carried_multipliers(&self, y: Vector, sources: &[Option<usize>]) -> Vector {
        let multiplier = |source: &Option<usize>| {
            source.map_or(Number::ZERO, |j| y.scaled[j - self.structurals()].clone())
        };
        Vector { scaled: sources.iter().map(multiplier).collect(), scale: y.scale }
    }

    /// Whether these are Farkas multipliers. Every solution has `yᵀ[A -I]x = 0`, which cannot be if the
    /// most that sum can reach is less.
    pub fn is_refuted_by(&self, farkas: &Vector) -> bool {
        let mut most = Sum::default();
        for (j, bounds) in self.bounds.iter().enumerate() {
            let rate = self.price(j, farkas);
            match bounds.side(if rate.is_positive() { Side::Upper } else { Side::Lower }) {
                Some(bound) => most.add_product(&rate, bound),
                None if rate.is_zero() => {}
                None => return false,
            }
        }
        most.sign().is_lt()
    }

    /// Whether a solution of the equations is a direction that improves the objective without end.
    pub fn is_ray(&self, ray: &Vector) -> bool {
        let mut gain = Sum::default();
        self.costs.iter().zip(&ray.scaled).for_each(|(cost, rate)| gain.add_product(cost, rate));
        let mut rates = self.bounds.iter().zip(&ray.scaled);
        rates.all(|(bounds, rate)| bounds.violated(rate, &Number::ZERO).is_none())
            && gain.total().is_negative()
    }

    /// `yᵀ` times a variable's column, over the scale of `y`.
    pub fn price(&self, variable: usize, y: &Vector) -> Number {
        Sum::dot(self.columns.line(variable), &y.scaled)
    }

    /// A variable's reduced cost, over the scale of `y`.
    pub fn reduced_cost(&self, variable: usize, y: &Vector) -> Number {
        self.reduced_cost_sum(variable, y).total()
    }

    /// The same, for its sign.
    pub fn reduced_cost_sum(&self, variable: usize, y: &Vector) -> Sum {
        let mut sum = Sum::default();
        sum.add_products(
            self.columns.line(variable).iter().map(|(row, a)| (a, &y.scaled[*row])),
            true,
        );
        sum.add_product(&self.costs[variable], &y.scale);
        sum
    }
}

pub fn basic_variables(statuses: &[BasisStatus]) -> Vec<usize> {
    (0..statuses.len()).filter(|&j| statuses[j] == BasisStatus::Basic).collect()
}

pub fn basic_count(statuses: &[BasisStatus]) -> usize {
    statuses.iter().filter(|&&it| it == BasisStatus::Basic).count()
}

/// Where each of so many variables has gone, in a problem whose own have these `sources`.
pub fn places(sources: &[Option<usize>], count: usize) -> Vec<Option<usize>> {
    let mut places = vec![None; count];
    for (new, old) in sources.iter().enumerate().filter_map(|(new, old)| Some((new, (*old)?))) {
        places[old] = Some(new);
    }
    places
}

/// The vector that is 1 at `index` and 0 elsewhere.
pub fn unit(length: usize, index: usize) -> Vec<Number> {
    let mut vector = vec![Number::ZERO; length];
    vector[index] = Number::ONE;
    vector
}

/// The dense form of a sparse vector.
pub fn scatter(length: usize, terms: &[(usize, Number)]) -> Vec<Number> {
    let mut vector = vec![Number::ZERO; length];
    for (index, value) in terms {
        vector[*index] = value.clone();
    }
    vector
}

/// The duals of the minimum that is solved, as rates of change of the model's own objective.
pub fn in_own_sense(data: &LinearModel, mut duals: Multipliers) -> Multipliers {
    if data.maximizes() {
        for (_, dual) in &mut duals.scaled {
            *dual = -std::mem::take(dual);
        }
    }
    duals
}

impl Outcome {
    /// The same evidence in the model's terms: without logicals, and in its own sense.
    pub fn into_proof(self, data: &LinearModel) -> (Proof, Option<Basis>) {
        let columns = data.columns().len();
        let structural = |mut vector: Vector| {
            vector.scaled.truncate(columns);
            vector
        };
        match self {
            Self::Optimal { values, duals, statuses } => {
                let duals = in_own_sense(data, duals.into());
                let proof = Proof::Optimal { point: structural(values), duals };
                (proof, Some(Statuses { all: statuses, columns }.into()))
            }
            Self::Infeasible { farkas } => (Proof::Infeasible(farkas.into()), None),
            Self::Unbounded { values, ray } => {
                (Proof::Unbounded { point: structural(values), ray: structural(ray) }, None)
            }
        }
    }
}
