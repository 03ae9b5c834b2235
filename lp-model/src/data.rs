//! What a model holds: `min` or `max cᵀx + constant`, with `Ax` and `x` each within bounds.

use crate::bounds::Interval;
use crate::handle::{Constraint, Item, Owner, Position, Variable};
use crate::names::Names;
use crate::number::Number;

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

/// A sparse vector: indices with their coefficients.
pub type Terms = Vec<(usize, Number)>;

/// Puts terms in order of index, adds up those of one index, and drops zeros.
pub fn collect_terms(terms: &mut Terms) {
    if !terms.is_sorted_by(|a, b| a.0 < b.0) {
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
    }
    terms.retain(|term| !term.1.is_zero());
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
    owner: Owner,
}

/// A constraint.
#[derive(Debug, Clone)]
pub struct Row {
    /// Its left-hand side, as [`collect_terms`] leaves it.
    pub terms: Terms,
    /// The values the left-hand side may take.
    pub bounds: Interval,
    owner: Owner,
}

/// The contents of a model.
#[derive(Debug, Clone, Default)]
pub struct Data {
    /// The model's name, which may be empty.
    pub name: String,
    /// The direction of the objective.
    pub sense: Sense,
    /// The objective's constant.
    pub constant: Number,
    /// The variables.
    pub columns: Vec<Column>,
    /// The constraints.
    pub rows: Vec<Row>,
    /// A name for each variable.
    pub column_names: Names,
    /// A name for each constraint.
    pub row_names: Names,
    /// The first invalid thing the model was given. Such a model is never solved or written.
    pub fault: Option<String>,
}

impl Data {
    /// Appends a variable and gives its index.
    pub fn push_column(&mut self, owner: Owner, name: &str, bounds: Interval) -> usize {
        self.column_names.push(name);
        self.columns.push(Column { bounds, cost: Number::ZERO, integer: false, owner });
        self.columns.len() - 1
    }

    /// Appends a row, numbering it if `name` is empty, and gives its index.
    pub fn push_row(
        &mut self,
        owner: Owner,
        name: &str,
        mut terms: Terms,
        bounds: Interval,
    ) -> usize {
        if name.is_empty() {
            self.row_names.push_numbered();
        } else {
            self.row_names.push(name);
        }
        collect_terms(&mut terms);
        self.rows.push(Row { terms, bounds, owner });
        self.rows.len() - 1
    }

    /// Records that something invalid was given, unless something was before.
    pub fn fail(&mut self, place: impl std::fmt::Display, reason: impl std::fmt::Display) {
        self.fault.get_or_insert_with(|| format!("in {place}: {reason}"));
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
        self.columns[index].owner.variable(index)
    }

    /// The handle of the row at `index`.
    pub fn constraint(&self, index: usize) -> Constraint {
        self.rows[index].owner.constraint(index)
    }

    /// The handle of what is at `position`.
    pub fn item(&self, position: Position) -> Item {
        match position {
            Position::Column(index) => self.variable(index).into(),
            Position::Row(index) => self.constraint(index).into(),
        }
    }

    /// The index of a variable, if it belongs to this model.
    #[inline]
    pub fn column_of(&self, variable: Variable) -> Option<usize> {
        (self.columns.get(variable.__index)?.owner == variable.__owner).then_some(variable.__index)
    }

    /// The index of a constraint, if it belongs to this model.
    pub fn row_of(&self, constraint: Constraint) -> Option<usize> {
        (self.rows.get(constraint.index)?.owner == constraint.owner).then_some(constraint.index)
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
        format!("{kind} `{}`", crate::report::printable(self.name_at(position)))
    }

    /// The bounds at `position`.
    pub fn bounds_at(&self, position: Position) -> &Interval {
        match position {
            Position::Column(index) => &self.columns[index].bounds,
            Position::Row(index) => &self.rows[index].bounds,
        }
    }

    /// The bounds at `position`, to change them.
    pub fn bounds_at_mut(&mut self, position: Position) -> &mut Interval {
        match position {
            Position::Column(index) => &mut self.columns[index].bounds,
            Position::Row(index) => &mut self.rows[index].bounds,
        }
    }

    /// What the bounds at `position` apply to: a row's terms, or the variable itself.
    pub fn terms_at(&self, position: Position) -> std::borrow::Cow<'_, [(usize, Number)]> {
        match position {
            Position::Column(index) => vec![(index, Number::ONE)].into(),
            Position::Row(index) => self.rows[index].terms.as_slice().into(),
        }
    }

    /// The first variable or row whose own bounds cross.
    pub fn crossed(&self) -> Option<Position> {
        self.positions().find(|&position| self.bounds_at(position).is_empty())
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        let same_column = |(a, b): (&Column, &Column)| {
            (&a.bounds, &a.cost, a.integer) == (&b.bounds, &b.cost, b.integer)
        };
        let same_row = |(a, b): (&Row, &Row)| a.terms == b.terms && a.bounds == b.bounds;
        (self.sense, &self.constant, &self.fault) == (other.sense, &other.constant, &other.fault)
            && (&self.column_names, &self.row_names) == (&other.column_names, &other.row_names)
            && self.columns.iter().zip(&other.columns).all(same_column)
            && self.rows.iter().zip(&other.rows).all(same_row)
    }
}
