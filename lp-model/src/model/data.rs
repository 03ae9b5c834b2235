//! Variables, rows and costs, with their names.

use std::ops::Deref;
use std::sync::Arc;

use super::error::{FOREIGN, REMOVED};
use super::faults::Faults;
use super::{
    Constraint, Form, Interval, Item, Limits, Names, Position, Rank, Shared, Variable, printable,
};
use crate::number::{Number, Terms};

/// The direction of the objective.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sense {
    /// Make it as small as possible.
    #[default]
    Minimize,
    /// Make it as large as possible.
    Maximize,
}

/// A variable.
#[derive(Debug, Clone)]
pub struct Column {
    /// The values it may take.
    pub bounds: Interval,
    /// Its coefficient in the objective.
    pub cost: Number,
    /// Whether it must be whole.
    pub integer: bool,
    /// Whether it had to be whole until the model was relaxed. What was relaxed with it is lowered so.
    pub(crate) was_integer: bool,
    /// Whether its lower bound is the 0 that it has until one is stated.
    pub has_default_bound: bool,
    pub(super) handle: Variable,
}

/// A row's terms. Copies of a model share them, so a change to one row copies no other's.
#[derive(Debug, Clone, PartialOrd, Ord, Eq)]
pub struct RowTerms(pub(super) Arc<[(usize, Number)]>);

impl PartialEq for RowTerms {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Deref for RowTerms {
    type Target = [(usize, Number)];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a> IntoIterator for &'a RowTerms {
    type Item = &'a (usize, Number);
    type IntoIter = std::slice::Iter<'a, (usize, Number)>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl From<Terms> for RowTerms {
    fn from(terms: Terms) -> Self {
        Self(terms.into())
    }
}

/// A constraint.
#[derive(Debug, Clone)]
pub struct Row {
    /// Its left-hand side, in the order of the variables and without zeros.
    pub terms: RowTerms,
    /// The values the left-hand side may take.
    pub bounds: Interval,
    /// How it was written, which says what its right-hand side is whatever its bounds become.
    pub comparison: Limits<()>,
    /// The number of the statement of `lp!` that it came from.
    pub statement: Option<usize>,
    /// Whether a file gave it as an upper side and a width, which some solvers' bases go by.
    pub hangs_from_upper: bool,
    pub(super) handle: Constraint,
}

/// What a stated model and a linear one have in common.
#[derive(Debug, Clone, Default)]
pub struct Data {
    pub(super) name: String,
    pub(super) sense: Sense,
    pub(super) constant: Number,
    pub(super) ranks: Vec<Rank>,
    pub(super) columns: Shared<Vec<Column>>,
    pub(super) rows: Shared<Vec<Row>>,
    pub(super) column_names: Shared<Names>,
    pub(super) row_names: Shared<Names>,
    /// A model that has any is never solved or written.
    pub(super) faults: Faults,
    /// The columns that may have a cost, where it is worth the time to know.
    pub(super) costly: Option<Vec<usize>>,
    pub(super) loosening: Option<Number>,
    /// The serial numbers of the next variable and of the next row.
    pub(super) next_column: usize,
    pub(super) next_row: usize,
    /// Whether a variable has ever been removed.
    pub(super) has_gaps: bool,
    /// Whether anything has.
    pub(super) has_removed: bool,
}

impl Data {
    /// The model's name, which may be empty.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it has been given anything invalid.
    pub fn has_fault(&self) -> bool {
        !self.faults.is_empty()
    }

    /// The first invalid thing that it has been given, and where.
    pub fn fault(&self) -> Option<&str> {
        self.faults.first()
    }

    /// By how much its rows have been loosened, if they have.
    pub fn loosening(&self) -> Option<&Number> {
        self.loosening.as_ref()
    }

    /// The direction of the objective.
    #[inline]
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The objective's constant.
    #[inline]
    pub fn constant(&self) -> &Number {
        &self.constant
    }

    /// The variables.
    #[inline]
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The constraints.
    #[inline]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// A name for each variable.
    #[inline]
    pub fn column_names(&self) -> &Names {
        &self.column_names
    }

    /// A name for each constraint.
    #[inline]
    pub fn row_names(&self) -> &Names {
        &self.row_names
    }

    /// Whether the objective is to be maximized.
    pub fn maximizes(&self) -> bool {
        self.sense == Sense::Maximize
    }

    /// Whether any variable must be whole.
    pub fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.integer)
    }

    /// The objective's nonzero terms.
    pub fn objective_terms(&self) -> Terms {
        let costs = self.columns.iter().map(|column| column.cost.clone());
        costs.enumerate().filter(|term| !term.1.is_zero()).collect()
    }

    /// The handle of the variable at `index`.
    pub fn variable(&self, index: usize) -> Variable {
        self.columns[index].handle
    }

    /// The handle of the row at `index`.
    pub fn constraint(&self, index: usize) -> Constraint {
        self.rows[index].handle
    }

    /// The handle of what is at `position`.
    pub fn item(&self, position: Position) -> Item {
        match position {
            Position::Column(index) => self.variable(index).into(),
            Position::Row(index) => self.constraint(index).into(),
        }
    }

    /// Why a handle may not be found in it.
    pub(super) fn foreign(&self) -> &'static str {
        if self.has_removed { REMOVED } else { FOREIGN }
    }

    /// The index of a variable, if it belongs to this model.
    #[inline]
    pub fn column_of(&self, variable: Variable) -> Option<usize> {
        let place = self.place(variable);
        (self.columns.get(place)?.handle == variable).then_some(place)
    }

    /// The index of a variable that is known to belong to this model.
    #[inline]
    pub fn place(&self, variable: Variable) -> usize {
        if !self.has_gaps {
            return variable.__index;
        }
        self.columns.partition_point(|column| column.handle.__index < variable.__index)
    }

    /// Whether all the variables of a form belong to this model.
    pub fn has_all_of(&self, form: &Form) -> bool {
        let is_own = |x: Variable| self.column_of(x).is_some();
        if self.has_gaps { form.variables().all(is_own) } else { form.witnesses().all(is_own) }
    }

    /// The linear terms of a form of this model, by column.
    pub fn terms_of(&self, form: &Form) -> Terms {
        form.terms.iter().map(|(variable, value)| (self.place(*variable), value.clone())).collect()
    }

    /// The index of a constraint, if it belongs to this model.
    pub fn row_of(&self, constraint: Constraint) -> Option<usize> {
        let place = match self.rows.len() == self.next_row {
            true => constraint.index,
            false => self.rows.partition_point(|row| row.handle.index < constraint.index),
        };
        (self.rows.get(place)?.handle == constraint).then_some(place)
    }

    /// The position of an item, if it belongs to this model.
    pub fn position_of(&self, item: Item) -> Option<Position> {
        match item {
            Item::Variable(variable) => self.column_of(variable).map(Position::Column),
            Item::Constraint(constraint) => self.row_of(constraint).map(Position::Row),
        }
    }

    /// The positions of all variables, then of all rows.
    pub fn positions(&self) -> impl Iterator<Item = Position> + use<> {
        let columns = (0..self.columns.len()).map(Position::Column);
        columns.chain((0..self.rows.len()).map(Position::Row))
    }

    /// The name at `position`.
    pub fn name_at(&self, position: Position) -> &str {
        match position {
            Position::Column(index) => self.column_names.get(index),
            Position::Row(index) => self.row_names.get(index),
        }
    }

    /// What is at `position`, as messages name it: "variable `x`" or "constraint `cap`".
    pub fn describe(&self, position: Position) -> String {
        let kind = if matches!(position, Position::Row(_)) { "constraint" } else { "variable" };
        format!("{kind} `{}`", printable(self.name_at(position)))
    }

    /// The bounds at `position`.
    pub fn bounds_at(&self, position: Position) -> &Interval {
        match position {
            Position::Column(index) => &self.columns[index].bounds,
            Position::Row(index) => &self.rows[index].bounds,
        }
    }

    /// What the bounds at `position` apply to: a row's terms, or the variable itself.
    pub fn terms_at(&self, position: Position) -> std::borrow::Cow<'_, [(usize, Number)]> {
        match position {
            Position::Column(index) => vec![(index, Number::ONE)].into(),
            Position::Row(index) => self.rows[index].terms[..].into(),
        }
    }

    /// Where `position` comes among [`positions`](Self::positions).
    pub fn order(&self, position: Position) -> usize {
        match position {
            Position::Column(index) => index,
            Position::Row(index) => self.columns.len() + index,
        }
    }

    /// The first variable or row whose own bounds cross.
    pub fn crossed(&self) -> Option<Position> {
        let column = self.columns.iter().position(|column| column.bounds.is_empty());
        let row = || self.rows.iter().position(|row| row.bounds.is_empty());
        column.map(Position::Column).or_else(|| row().map(Position::Row))
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        let same_column = |(a, b): (&Column, &Column)| {
            (&a.bounds, &a.cost, a.integer) == (&b.bounds, &b.cost, b.integer)
        };
        let same_row = |(a, b): (&Row, &Row)| a.terms == b.terms && a.bounds == b.bounds;
        let ranks = |data: &Self| {
            Vec::from_iter(
                data.ranks.iter().map(|it| (it.sense, data.terms_of(&it.form), it.form.number())),
            )
        };
        ranks(self) == ranks(other)
            && (self.sense, &self.constant, self.faults.first())
                == (other.sense, &other.constant, other.faults.first())
            && (self.column_names(), self.row_names()) == (other.column_names(), other.row_names())
            && self.columns.iter().zip(other.columns()).all(same_column)
            && self.rows.iter().zip(other.rows()).all(same_row)
    }
}
