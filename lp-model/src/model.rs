//! The model and its builder.
//!
//! Building never fails or panics. The first invalid thing a model is given is remembered, and
//! comes back from whatever would use the model.

use std::fmt;
use std::sync::Arc;

use crate::bounds::{Bounds, Interval};
use crate::data::{Data, Sense, Terms};
use crate::expr::{Expr, Relation};
use crate::handle::{Constraint, Item, Owner, Position, Variable};
use crate::internal::Raw;
use crate::number::Number;
use crate::report::printable;
use crate::scalar::{Scalar, Value};

pub(crate) const FOREIGN: &str = "a handle belongs to another model";

/// A linear program, perhaps with integer variables.
///
/// Clones and answers share a model's data until one of them changes it, so both are cheap. Two
/// models are equal if they have the same variables, constraints and objective under the same
/// names. `Display` prints a model as algebra.
///
/// ```
/// # use exact_lp_model::Model;
/// let mut model = Model::new();
/// let x = model.add_variable("x", 1..=3);
/// let y = model.add_variable("y", 0..);
/// model.minimize(3 * x + 2 * y);
/// model.add_constraint("cap", (x + y).leq(4));
/// assert_eq!(model.to_string(), "min 3 x + 2 y;\ncap: x + y <= 4;\n1 <= x <= 3;\n");
/// ```
#[derive(Debug)]
pub struct Model {
    pub(crate) data: Arc<Data>,
    pub(crate) owner: Owner,
}

/// Invalid data in a model, such as a NaN, a repeated name, or a handle from another model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InvalidModel(String);

impl fmt::Display for InvalidModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid model: {}", printable(&self.0))
    }
}

impl std::error::Error for InvalidModel {}

impl Model {
    /// A model with no variables, no constraints and the objective `min 0`.
    pub fn new() -> Self {
        Self { data: Arc::default(), owner: Owner::fresh() }
    }

    /// Adds a variable with bounds such as `0..`, `1..=3`, or `..` for a free one.
    pub fn add_variable(&mut self, name: impl AsRef<str>, bounds: impl Bounds) -> Variable {
        let owner = self.owner;
        let data = self.edit();
        let index = data.push_column(owner, name.as_ref(), Interval::default());
        store_bounds(data, Position::Column(index), bounds.ends());
        owner.variable(index)
    }

    /// Adds a variable that must be a whole number.
    pub fn add_integer(&mut self, name: impl AsRef<str>, bounds: impl Bounds) -> Variable {
        let variable = self.add_variable(name, bounds);
        self.set_integer(variable, true);
        variable
    }

    /// Adds a variable that must be 0 or 1.
    pub fn add_binary(&mut self, name: impl AsRef<str>) -> Variable {
        self.add_integer(name, 0..=1)
    }

    /// Adds a constraint, with its variables moved left and its constants right. One with an empty
    /// name is named for its number: `#1`, `#2`.
    pub fn add_constraint(&mut self, name: impl AsRef<str>, relation: Relation) -> Constraint {
        let owner = self.owner;
        let data = self.edit();
        let shift = relation.expr.constant.negated();
        let terms = resolve(data, relation.expr);
        let foreign = terms.is_none();
        let index =
            data.push_row(owner, name.as_ref(), terms.unwrap_or_default(), Interval::default());
        if foreign {
            data.fail(data.describe(Position::Row(index)), FOREIGN);
        }
        let moved = |end: Option<Value>| end.map(|end| end.plus(&shift));
        store_bounds(data, Position::Row(index), (moved(relation.lower), moved(relation.upper)));
        owner.constraint(index)
    }

    /// Replaces the whole objective with one to minimize.
    pub fn minimize(&mut self, objective: impl Into<Expr>) {
        set_objective(self.edit(), Sense::Minimize, objective.into());
    }

    /// Replaces the whole objective with one to maximize.
    pub fn maximize(&mut self, objective: impl Into<Expr>) {
        set_objective(self.edit(), Sense::Maximize, objective.into());
    }

    /// Replaces both bounds of a variable, or both sides of a constraint.
    pub fn set_bounds(&mut self, item: impl Into<Item>, bounds: impl Bounds) {
        let data = self.edit();
        match data.position_of(item.into()) {
            Some(position) => store_bounds(data, position, bounds.ends()),
            None => data.fail("`set_bounds`", FOREIGN),
        }
    }

    /// Replaces a constraint's right-hand side. Of a constraint with two different sides, or with
    /// none, that is the upper one; [`set_bounds`](Self::set_bounds) reaches both.
    pub fn set_rhs(&mut self, constraint: Constraint, value: impl Scalar) {
        let data = self.edit();
        let Some(index) = data.row_of(constraint) else { return data.fail("`set_rhs`", FOREIGN) };
        let (bounds, new) = (&data.rows[index].bounds, Some(value.to_value()));
        let ends = match &bounds.lower {
            Some(_) if bounds.is_point() => (new.clone(), new),
            Some(_) if bounds.upper.is_none() => (new, None),
            lower => (lower.clone().map(Value::Finite), new),
        };
        store_bounds(data, Position::Row(index), ends);
    }

    /// Replaces a variable's coefficient in the objective.
    pub fn set_cost(&mut self, variable: Variable, cost: impl Scalar) {
        let data = self.edit();
        match (data.column_of(variable), cost.to_value().finite()) {
            (Some(index), Ok(cost)) => data.columns[index].cost = cost,
            (None, _) => data.fail("`set_cost`", FOREIGN),
            (_, Err(reason)) => data.fail("the objective", reason),
        }
    }

    /// Replaces a variable's coefficient in a constraint. This is how a new variable joins old rows.
    pub fn set_coefficient(
        &mut self,
        constraint: Constraint,
        variable: Variable,
        value: impl Scalar,
    ) {
        let data = self.edit();
        let (Some(row), Some(column)) = (data.row_of(constraint), data.column_of(variable)) else {
            return data.fail("`set_coefficient`", FOREIGN);
        };
        let value = match value.to_value().finite() {
            Ok(value) => value,
            Err(reason) => return data.fail(data.describe(Position::Row(row)), reason),
        };
        let terms = &mut data.rows[row].terms;
        let old = terms.partition_point(|term| term.0 < column)
            ..terms.partition_point(|term| term.0 <= column);
        terms.splice(old, (!value.is_zero()).then_some((column, value)));
    }

    /// Says whether a variable must be a whole number.
    pub fn set_integer(&mut self, variable: Variable, integer: bool) {
        let data = self.edit();
        match data.column_of(variable) {
            Some(index) => data.columns[index].integer = integer,
            None => data.fail("`set_integer`", FOREIGN),
        }
    }

    /// The same model with no variable required to be whole. Handles work in both.
    #[must_use]
    pub fn relaxation(&self) -> Self {
        let mut relaxed = self.clone();
        if self.data.has_integers() {
            relaxed.edit().columns.iter_mut().for_each(|column| column.integer = false);
        }
        relaxed
    }

    /// Checks that all the model was given is valid. Solving and writing do this first.
    ///
    /// # Errors
    /// With the first invalid number or handle, or a name that is empty or used twice.
    pub fn validate(&self) -> Result<(), InvalidModel> {
        let data = &self.data;
        let message = if let Some(fault) = &data.fault {
            fault.clone()
        } else if let Some(name) = data.column_names.first_repeat() {
            format!("two variables are named `{name}`")
        } else if let Some(name) = data.row_names.first_repeat() {
            format!("two constraints are named `{name}`")
        } else if data.column_names.find("").is_some() {
            "a variable has an empty name".into()
        } else {
            return Ok(());
        };
        Err(InvalidModel(message))
    }

    pub(crate) fn edit(&mut self) -> &mut Data {
        Arc::make_mut(&mut self.data)
    }
}

/// An expression's terms by column, if all its variables belong to the model.
fn resolve(data: &Data, expr: Expr) -> Option<Terms> {
    let column = |(variable, value): (Variable, Number)| Some((data.column_of(variable)?, value));
    expr.terms.into_iter().map(column).collect()
}

fn store_bounds(data: &mut Data, position: Position, ends: (Option<Value>, Option<Value>)) {
    match Interval::from_ends(ends.0, ends.1) {
        Ok(bounds) => *data.bounds_at_mut(position) = bounds,
        Err(reason) => data.fail(data.describe(position), reason),
    }
}

fn set_objective(data: &mut Data, sense: Sense, objective: Expr) {
    data.sense = sense;
    data.columns.iter_mut().for_each(|column| column.cost = Number::ZERO);
    match (objective.constant.clone().finite(), resolve(data, objective)) {
        (Ok(constant), Some(terms)) => {
            data.constant = constant;
            terms.iter().for_each(|(index, cost)| data.columns[*index].cost += cost);
        }
        (Err(reason), _) => data.fail("the objective", reason),
        (_, None) => data.fail("the objective", FOREIGN),
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Model {
    fn clone(&self) -> Self {
        Self { data: Arc::clone(&self.data), owner: Owner::fresh() }
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

impl Raw for Model {
    type Contents = Data;
    #[inline]
    fn raw(&self) -> &Data {
        &self.data
    }
}
