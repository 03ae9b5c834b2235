//! Where a statement gets its meaning. `lp!` as it compiles and as it runs, the file readers and
//! the methods of [`Model`] all change a model through this one type.
//!
//! A model is whole after every call, so more can be added to it at any time. A call that is given
//! something invalid says why, and its caller, who knows the place, passes that to [`Builder::fail`].

use std::fmt::Display;
use std::mem;
use std::sync::Arc;

use super::data::{Column, Row, RowTerms};
use super::faults::Slot;
use super::form::collected;
use super::{
    Calls, Constraint, Data, Form, Function, Interval, Kind, Limits, Model, Names, Owner, Sense,
    Side, StatedModel, Variable,
};
use crate::number::{Number, Terms, Value, collect_terms};

/// Nothing, or why what was given is invalid.
pub(super) type Outcome = Result<(), &'static str>;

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
    pub(super) data: &'m mut StatedModel,
    owner: Owner,
    statement: Option<usize>,
}

impl<'m> Builder<'m> {
    /// Opens a model, new or not.
    #[inline]
    pub fn new(model: &'m mut Model) -> Self {
        if let Some(settled) = model.data.settled.get() {
            model.data = Arc::clone(settled);
        }
        let data = Arc::make_mut(&mut model.data);
        data.lowered.take();
        Self { data, owner: model.owner, statement: None }
    }

    /// Says which statement the rows come from.
    #[inline]
    pub fn in_statement(&mut self, number: usize) -> &mut Self {
        self.statement = Some(number);
        self
    }

    /// The model so far, whose rows may lack the latest coefficients.
    pub fn data(&self) -> &StatedModel {
        self.data
    }

    /// Adds a variable that is at least 0, until it is marked free or a lower bound is stated.
    pub fn variable(&mut self, name: &str) -> Variable {
        let variable = self.column(name, Interval::NONNEGATIVE, Number::ZERO, false);
        self.data.columns.last_mut().expect("it has just been added").has_default_bound = true;
        variable
    }

    /// Makes room for so many more variables and rows.
    pub fn reserve(&mut self, columns: usize, rows: usize) {
        self.data.columns.reserve(columns);
        self.data.rows.reserve(rows);
    }

    /// Takes over the table for looking up `names`, if they are those of the variables.
    pub fn reuse_lookup(&mut self, names: Names) {
        if names == *self.data.column_names {
            *self.data.column_names = names;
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
        let (handle, data) = (self.owner.variable(self.data.next_column), &mut **self.data);
        data.next_column += 1;
        data.column_names.push(name);
        if !cost.is_zero() {
            data.costly = None;
        }
        data.columns.push(Column {
            bounds,
            cost,
            integer,
            was_integer: false,
            has_default_bound: false,
            handle,
        });
        handle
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

    /// Replaces the objectives of all ranks with `form`, which is left empty.
    pub fn objective(&mut self, sense: Sense, form: &mut Form) -> Outcome {
        let (calls, constant) = self.accept(form)?;
        (self.data.objective, self.data.relaxes_objective) = (calls, false);
        self.data.ranks.clear();
        self.data.faults.clear(Slot::Objective);
        form.terms.iter_mut().for_each(|term| term.0.__index = self.data.place(term.0));
        let Data { columns, costly, .. } = &mut **self.data;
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
        let (calls, constant) = match self.accept(body) {
            Ok(rest) => rest,
            Err(reason) => {
                return (
                    self.row(name, Terms::new(), Interval::default(), limits.comparison()),
                    Err(reason),
                );
            }
        };
        if !calls.is_empty() {
            self.next_row_is(Kind::Nonlinear(calls));
        }
        let comparison = limits.comparison();
        if !matches!(&constant, Value::Finite(constant) if constant.is_zero()) {
            limits = limits.map(|end| end.plus(&constant.negated()));
        }
        body.collect_terms();
        let terms = RowTerms(body.terms.drain(..).map(|(x, a)| (self.data.place(x), a)).collect());
        match limits.interval() {
            Ok(bounds) => (self.push_row(name, terms, bounds, comparison), Ok(())),
            Err(reason) => {
                (self.push_row(name, terms, Interval::default(), comparison), Err(reason))
            }
        }
    }

    /// Adds the constraint that `formula` holds. Even an invalid one is added.
    pub fn logic(&mut self, name: &str, formula: &Form) -> (Constraint, Outcome) {
        let outcome = self.accept(&mut formula.clone()).and_then(|(_, constant)| {
            constant.finite()?;
            let formula =
                formula.formula().ok_or("logic is given an expression in place of a formula")?;
            self.next_row_is(Kind::Logic { formula: formula.clone(), is_lifted: false });
            Ok(())
        });
        (self.row(name, Terms::new(), Interval::default(), Limits::AtLeast(())), outcome)
    }

    /// Makes a linear model ask for a point at which `claim` fails. There is one just if the optimum is
    /// positive, since that is the margin by which the point meets each strict inequality.
    pub fn deny(&mut self, claim: Form) -> Outcome {
        debug_assert!(self.data.is_linear());
        let margin = self.column(
            &self.data.column_names.unused("margin"),
            Interval::UNIT,
            Number::ZERO,
            false,
        );
        self.data.margin = Some(self.data.place(margin));
        self.objective(Sense::Maximize, &mut margin.into())?;
        self.logic(&self.data.row_names.unused("claim"), &Form::call(Function::Not, vec![claim])).1
    }

    fn next_row_is(&mut self, kind: Kind) {
        let row = self.data.rows.len();
        self.data.kinds.resize(row, (Kind::Linear, false));
        self.data.kinds.push((kind, false));
    }

    /// Adds a row of which all is known. One with an empty name is named for its number.
    pub fn row(
        &mut self,
        name: &str,
        mut terms: Terms,
        bounds: Interval,
        comparison: Limits<()>,
    ) -> Constraint {
        collect_terms(&mut terms);
        self.push_row(name, terms.into(), bounds, comparison)
    }

    #[inline]
    fn push_row(
        &mut self,
        name: &str,
        terms: RowTerms,
        bounds: Interval,
        comparison: Limits<()>,
    ) -> Constraint {
        let Self { data, owner, statement } = self;
        let handle = owner.constraint(data.next_row);
        data.next_row += 1;
        if name.is_empty() {
            data.row_names.push_numbered(handle.index + 1);
        } else {
            data.row_names.push(name);
        }
        debug_assert!(terms.last().is_none_or(|term| term.0 < data.columns.len()));
        data.rows.push(Row {
            terms,
            bounds,
            comparison,
            statement: *statement,
            hangs_from_upper: false,
            handle,
        });
        handle
    }

    /// Makes the model invalid, unless it is already.
    pub fn fail(&mut self, place: impl Display, reason: impl Display) {
        self.data.faults.add(Slot::Lasting, || format!("in {place}: {reason}"));
    }

    /// Takes all but the terms out of a form, if its variables are this model's.
    #[inline]
    pub(super) fn accept(&self, form: &mut Form) -> Result<(Calls, Value), &'static str> {
        // What this very model added needs no look-up, which in a large one would miss the cache.
        let is_linear = form.calls.is_empty();
        let is_own = form.terms.iter().all(|term| term.0.__owner == self.owner);
        if !(is_linear && is_own && !self.data.has_gaps || self.data.has_all_of(form)) {
            *form = Form::default();
            return Err(self.data.foreign());
        }
        let calls = if is_linear { Calls::new() } else { collected(mem::take(&mut form.calls)) };
        Ok((calls, mem::replace(&mut form.constant, Value::ZERO)))
    }

    pub(super) fn column_mut(&mut self, variable: Variable) -> Result<&mut Column, &'static str> {
        let index = self.data.column_of(variable).ok_or(self.data.foreign())?;
        Ok(&mut self.data.columns[index])
    }
}
