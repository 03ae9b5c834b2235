//! Where a statement gets its meaning. `lp!` as it compiles and as it runs, the file readers and
//! the methods of [`Model`] all change a model through this one type.
//!
//! A model is whole after every call, so more can be added to it at any time. A call that is given
//! something invalid says why, and its caller, who knows the place, passes that to [`Builder::fail`].

use std::fmt::Display;
use std::mem;
use std::sync::Arc;

use super::data::{Column, Row};
use super::error::FOREIGN;
use super::faults::Slot;
use super::form::{Extremes, collected};
use super::{
    Constraint, Data, Form, Interval, Item, Limits, Logic, Model, Names, Owner, Position, Sense,
    Side, Variable,
};
use crate::number::{Number, Terms, Value, collect_terms};

/// Nothing, or why what was given is invalid.
type Outcome = Result<(), &'static str>;

/// Up to this many variables, clearing every cost is quicker than keeping track of them.
const FEW_COLUMNS: usize = 64;

/// What `free`, `int` or `bin` says of a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// It has no default lower bound.
    Free,
    /// It is whole.
    Integer,
    /// It is 0 or 1.
    Binary,
}

/// A model that is open for change, and so shares its data with no clone or answer.
#[derive(Debug)]
pub struct Builder<'m> {
    pub(super) data: &'m mut Data,
    owner: Owner,
    statement: Option<usize>,
}

/// Statements, which add to what a model says.
impl<'m> Builder<'m> {
    /// Opens a model, new or not.
    #[inline]
    pub fn new(model: &'m mut Model) -> Self {
        let data = Arc::make_mut(&mut model.data);
        if let Some(nonlinear) = &mut data.nonlinear {
            nonlinear.lowered.take();
        }
        Self { data, owner: model.owner, statement: None }
    }

    /// Says which statement the rows come from.
    #[inline]
    pub fn in_statement(&mut self, number: usize) -> &mut Self {
        self.statement = Some(number);
        self
    }

    /// The model so far.
    pub fn data(&self) -> &Data {
        self.data
    }

    /// Adds a variable that is at least 0, until it is marked free or a lower bound is stated.
    pub fn variable(&mut self, name: &str) -> Variable {
        let variable = self.column(name, Interval::NONNEGATIVE, Number::ZERO, false);
        self.data.columns[variable.__index].has_default_bound = true;
        variable
    }

    /// Takes over the table for looking up `names`, if they are those of the variables.
    pub fn reuse_lookup(&mut self, names: Names) {
        if names == self.data.column_names {
            self.data.column_names = names;
        }
    }

    /// Adds a variable of which all is known.
    pub fn column(
        &mut self,
        name: &str,
        bounds: Interval,
        cost: Number,
        integer: bool,
    ) -> Variable {
        let (owner, data) = (self.owner, &mut *self.data);
        data.column_names.push(name);
        if !cost.is_zero() {
            data.costly = None;
        }
        data.columns.push(Column { bounds, cost, integer, has_default_bound: false, owner });
        owner.variable(data.columns.len() - 1)
    }

    /// States bounds, which intersect those stated before. Any lower one replaces the default.
    pub fn bound(&mut self, variable: Variable, limits: &Limits<Value>) -> Outcome {
        let (stated, column) = (limits.interval()?, self.column_mut(variable)?);
        if limits.side(Side::Lower).is_some() && mem::take(&mut column.has_default_bound) {
            column.bounds.lower = None;
        }
        column.bounds.intersect(stated);
        Ok(())
    }

    /// Applies `free`, `int` or `bin`.
    pub fn mark(&mut self, variable: Variable, mark: Mark) -> Outcome {
        self.column_mut(variable)?.integer |= mark != Mark::Free;
        match mark {
            Mark::Free => {
                self.bound(variable, &Limits::AtLeast(Value::Infinite { negative: true }))
            }
            Mark::Binary => self.bound(variable, &Interval::UNIT.into()),
            Mark::Integer => Ok(()),
        }
    }

    /// Replaces the objective with `form`, which is left empty.
    pub fn objective(&mut self, sense: Sense, form: &mut Form) -> Outcome {
        let (extremes, constant) = self.accept(form)?;
        if !extremes.is_empty() || self.data.nonlinear.is_some() {
            self.data.nonlinear.get_or_insert_default().objective = extremes;
        }
        self.data.faults.clear(Slot::Objective);
        let Data { columns, costly, .. } = &mut *self.data;
        match costly {
            Some(costly) => costly.iter().for_each(|&j| columns[j].cost = Number::ZERO),
            None => columns.iter_mut().for_each(|column| column.cost = Number::ZERO),
        }
        *costly = (columns.len() > FEW_COLUMNS)
            .then(|| form.terms.iter().map(|term| term.0.__index).collect());
        for (variable, value) in form.terms.drain(..) {
            let cost = &mut columns[variable.__index].cost;
            *cost = if cost.is_zero() { value } else { value + &*cost };
        }
        self.set_goal(sense, constant.finite()?);
        Ok(())
    }

    /// Adds a row that keeps `body` within `limits`, with the constant moved to the right. `body`
    /// is left empty. Even an invalid row is added, so that it has a handle.
    pub fn constraint(
        &mut self,
        name: &str,
        body: &mut Form,
        mut limits: Limits<Value>,
    ) -> (Constraint, Outcome) {
        let (extremes, constant) = match self.accept(body) {
            Ok(rest) => rest,
            Err(reason) => {
                return (
                    self.row(name, Terms::new(), Interval::default(), limits.comparison()),
                    Err(reason),
                );
            }
        };
        if !extremes.is_empty() {
            let row = self.data.rows.len();
            self.data.nonlinear.get_or_insert_default().extremes.push((row, extremes));
        }
        let comparison = limits.comparison();
        if !matches!(&constant, Value::Finite(constant) if constant.is_zero()) {
            limits = limits.map(|end| end.plus(&constant.negated()));
        }
        let mut terms = Terms::with_capacity(body.terms.len());
        terms.extend(body.terms.drain(..).map(|(variable, value)| (variable.__index, value)));
        match limits.interval() {
            Ok(bounds) => (self.row(name, terms, bounds, comparison), Ok(())),
            Err(reason) => (self.row(name, terms, Interval::default(), comparison), Err(reason)),
        }
    }

    /// Adds a row that says that one of the `cases` holds, or else that `when` does not. A case is
    /// one or more forms with their limits. Even an invalid row is added.
    pub fn logic(
        &mut self,
        name: &str,
        when: Option<(Variable, bool)>,
        cases: Vec<Vec<(Form, Limits<Value>)>>,
    ) -> (Constraint, Outcome) {
        let requirement = |(mut form, limits): (Form, Limits<Value>)| {
            let constant = mem::replace(&mut form.constant, Value::ZERO).negated();
            let bounds = limits.map(|end| end.plus(&constant)).interval()?;
            let is_own = form.witnesses().all(|x| self.data.column_of(x).is_some());
            form.collect();
            if is_own { Ok((form, bounds)) } else { Err(FOREIGN) }
        };
        let cases = cases.into_iter().map(|case| case.into_iter().map(&requirement).collect());
        let outcome = match cases.collect::<Result<Vec<_>, _>>() {
            _ if when.is_some_and(|(x, _)| self.data.column_of(x).is_none()) => Err(FOREIGN),
            Ok(cases) if cases.is_empty() => Err("logic needs a case"),
            cases => cases.map(|cases| {
                let (row, logic) = (self.data.rows.len(), Logic { when, cases, is_relaxed: false });
                self.data.nonlinear.get_or_insert_default().logic.push((row, logic));
            }),
        };
        let bounds = Interval { lower: Some(Number::ONE), upper: None };
        (self.row(name, Terms::new(), bounds, Limits::AtLeast(())), outcome)
    }

    /// Adds a row of which all is known. One with an empty name is named for its number.
    pub fn row(
        &mut self,
        name: &str,
        mut terms: Terms,
        bounds: Interval,
        comparison: Limits<()>,
    ) -> Constraint {
        let Self { data, owner, statement } = self;
        if name.is_empty() {
            data.row_names.push_numbered();
        } else {
            data.row_names.push(name);
        }
        collect_terms(&mut terms);
        debug_assert!(terms.last().is_none_or(|term| term.0 < data.columns.len()));
        data.rows.push(Row { terms, bounds, comparison, statement: *statement, owner: *owner });
        owner.constraint(data.rows.len() - 1)
    }

    /// Makes the model invalid, unless it is already.
    pub fn fail(&mut self, place: impl Display, reason: impl Display) {
        self.data.faults.add(Slot::Lasting, || format!("in {place}: {reason}"));
    }

    /// Takes all but the terms out of a form, if its variables are this model's.
    #[inline]
    fn accept(&self, form: &mut Form) -> Result<(Extremes, Value), &'static str> {
        // What this very model added needs no look-up, which in a large one would miss the cache.
        let is_own = |x: Variable| x.__owner == self.owner || self.data.column_of(x).is_some();
        let is_linear = form.extremes.is_empty();
        if !form.terms.iter().all(|term| is_own(term.0))
            || !is_linear && !form.witnesses().all(is_own)
        {
            *form = Form::default();
            return Err(FOREIGN);
        }
        let extremes =
            if is_linear { Extremes::new() } else { collected(mem::take(&mut form.extremes)) };
        Ok((extremes, mem::replace(&mut form.constant, Value::ZERO)))
    }

    fn column_mut(&mut self, variable: Variable) -> Result<&mut Column, &'static str> {
        let index = self.data.column_of(variable).ok_or(FOREIGN)?;
        Ok(&mut self.data.columns[index])
    }

    fn row_mut(&mut self, constraint: Constraint) -> Result<&mut Row, &'static str> {
        let index = self.data.row_of(constraint).ok_or(FOREIGN)?;
        Ok(&mut self.data.rows[index])
    }
}

/// Changes, which replace what a model said.
impl Builder<'_> {
    /// Names the model.
    pub fn set_name(&mut self, name: &str) {
        name.clone_into(&mut self.data.name);
    }

    /// Sets the objective's direction and constant, and keeps its costs.
    pub fn set_goal(&mut self, sense: Sense, constant: Number) {
        (self.data.sense, self.data.constant) = (sense, constant);
    }

    /// Replaces both bounds. A row takes on their comparison, unless they are a special case of
    /// its own: any row can be lifted, and a range can narrow to a point.
    pub fn set_bounds(&mut self, item: Item, limits: &Limits<Value>) -> Outcome {
        let position = self.data.position_of(item).ok_or(FOREIGN)?;
        let bounds = limits.interval()?;
        self.data.faults.clear(Slot::Bounds(position));
        match position {
            Position::Column(index) => {
                let column = &mut self.data.columns[index];
                (column.bounds, column.has_default_bound) = (bounds, false);
            }
            Position::Row(index) => {
                self.data.faults.clear(Slot::RightHandSide(index));
                let row = &mut self.data.rows[index];
                let narrowed = bounds.is_point() && matches!(row.comparison, Limits::Between(..));
                if !narrowed && !bounds.is_free() {
                    row.comparison = bounds.comparison();
                }
                row.bounds = bounds;
            }
        }
        Ok(())
    }

    /// Replaces the constant that was written on the right; of a range, the upper one.
    pub(super) fn set_rhs(&mut self, constraint: Constraint, value: Value) -> Outcome {
        let row = self.row_mut(constraint)?;
        row.bounds = match row.comparison {
            Limits::Between(..) => {
                Interval { lower: row.bounds.lower.clone(), ..Limits::AtMost(value).interval()? }
            }
            comparison => comparison.map(|()| value.clone()).interval()?,
        };
        if !matches!(row.comparison, Limits::Between(..)) {
            self.data.faults.clear(Slot::Bounds(Position::Row(constraint.index)));
        }
        Ok(())
    }

    pub(super) fn set_cost(&mut self, variable: Variable, cost: Value) -> Outcome {
        let column = self.column_mut(variable)?;
        column.cost = cost.finite()?;
        let Data { columns, costly, .. } = &mut *self.data;
        *costly = costly.take().filter(|costly| costly.len() < columns.len());
        costly.iter_mut().for_each(|costly| costly.push(variable.__index));
        Ok(())
    }

    pub(super) fn set_coefficient(
        &mut self,
        constraint: Constraint,
        variable: Variable,
        value: Value,
    ) -> Outcome {
        let column = self.data.column_of(variable).ok_or(FOREIGN)?;
        let (terms, value) = (&mut self.row_mut(constraint)?.terms, value.finite()?);
        match terms.binary_search_by_key(&column, |term| term.0) {
            Ok(at) if value.is_zero() => drop(terms.remove(at)),
            Ok(at) => terms[at].1 = value,
            Err(_) if value.is_zero() => {}
            Err(at) => terms.insert(at, (column, value)),
        }
        Ok(())
    }

    /// Says that the rows have been loosened by this much.
    pub(crate) fn set_loosening(&mut self, by: Option<Number>) {
        self.data.loosening = by;
    }

    /// Lets the choice of a case be fractional, in the logic of the rows from `first` on.
    pub(crate) fn relax_logic(&mut self, first: usize) {
        let Some(nonlinear) = &mut self.data.nonlinear else { return };
        let start = nonlinear.logic.partition_point(|entry| entry.0 < first);
        for (_, logic) in &mut nonlinear.logic[start..] {
            logic.is_relaxed = true;
        }
    }

    /// Gives a row the bounds and the comparison that it was stored with.
    #[cfg(feature = "serde")]
    pub(crate) fn restore_row(&mut self, row: usize, bounds: Interval, comparison: Limits<()>) {
        (self.data.rows[row].bounds, self.data.rows[row].comparison) = (bounds, comparison);
    }

    pub(super) fn set_integer(&mut self, variable: Variable, integer: bool) -> Outcome {
        self.column_mut(variable)?.integer = integer;
        Ok(())
    }
}
