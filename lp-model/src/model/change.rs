//! The builder's changes, which replace what a model said.

use std::sync::Arc;

use super::builder::Outcome;
use super::faults::Slot;
use super::{Builder, Constraint, Data, Interval, Item, Kind, Limits, Position, Sense, Variable};
use crate::number::{Number, Value};

const ONLY_LIFTED: &str =
    "logic has no right-hand side or coefficient to set: it can only be lifted";

/// A coefficient is put into its row at once if that copies no more than this many others.
const FEW_TERMS: usize = 64;

impl Builder<'_> {
    /// Names the model.
    pub fn set_name(&mut self, name: &str) {
        name.clone_into(&mut self.data.name);
    }

    /// Says how the rows from `first` on were written.
    pub fn set_wording(&mut self, first: usize, text: &'static str) {
        let count = self.data.rows.len();
        self.data.wordings.resize(first, None);
        self.data.wordings.resize(count, Some(text));
    }

    pub(super) fn forget_wording(&mut self, row: usize) {
        self.data.wordings.get_mut(row).map(Option::take);
    }

    /// Sets the objective's direction and constant, and keeps its costs.
    pub fn set_goal(&mut self, sense: Sense, constant: Number) {
        (self.data.sense, self.data.constant) = (sense, constant);
    }

    /// Replaces both bounds. A row takes on their comparison, unless they are a special case of
    /// its own: any row can be lifted, and a range can narrow to a point.
    pub fn set_bounds(&mut self, item: Item, limits: &Limits<Value>) -> Outcome {
        let position = self.data.position_of(item).ok_or(self.data.foreign())?;
        let mut bounds = limits.interval()?;
        if let Position::Row(row) = position
            && let Some((Kind::Logic { is_lifted, .. }, _)) = self.data.kinds.get_mut(row)
        {
            // The truth of a formula is at least 1, or anything.
            if bounds.upper.is_some() || bounds.lower.as_ref().is_some_and(|lower| !lower.is_one())
            {
                return Err(ONLY_LIFTED);
            }
            *is_lifted = bounds.lower.take().is_none();
        }
        self.data.faults.clear(Slot::Bounds(item));
        match position {
            Position::Column(index) => {
                let column = &mut self.data.columns[index];
                (column.bounds, column.has_default_bound) = (bounds, false);
            }
            Position::Row(index) => {
                let slot = Slot::RightHandSide(self.data.constraint(index));
                self.data.faults.clear(slot);
                self.forget_wording(index);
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
        let index = self.data.row_of(constraint).ok_or(self.data.foreign())?;
        if self.data.logic_at(Position::Row(index)).is_some() {
            return self.set_bounds(constraint.into(), &Limits::AtLeast(value));
        }
        self.forget_wording(index);
        let row = &mut self.data.rows[index];
        row.bounds = match row.comparison {
            Limits::Between(..) => {
                Interval { lower: row.bounds.lower.clone(), ..Limits::AtMost(value).interval()? }
            }
            comparison => comparison.map(|()| value.clone()).interval()?,
        };
        if !matches!(row.comparison, Limits::Between(..)) {
            self.data.faults.clear(Slot::Bounds(constraint.into()));
        }
        Ok(())
    }

    pub(super) fn set_cost(&mut self, variable: Variable, cost: Value) -> Outcome {
        let column = self.column_mut(variable)?;
        column.cost = cost.finite()?;
        let place = self.data.place(variable);
        let Data { columns, costly, .. } = &mut **self.data;
        *costly = costly.take().filter(|costly| costly.len() < columns.len());
        costly.iter_mut().for_each(|costly| costly.push(place));
        Ok(())
    }

    pub(super) fn set_coefficient(
        &mut self,
        constraint: Constraint,
        variable: Variable,
        value: Value,
    ) -> Outcome {
        let column = self.data.column_of(variable).ok_or(self.data.foreign())?;
        let (row, value) =
            (self.data.row_of(constraint).ok_or(self.data.foreign())?, value.finite()?);
        if self.data.logic_at(Position::Row(row)).is_some() && !value.is_zero() {
            return Err(ONLY_LIFTED);
        }
        self.forget_wording(row);
        let is_edited =
            self.data.edits.as_ref().is_some_and(|it| it.coefficients.contains_key(&row));
        let terms = &mut self.data.rows[row].terms;
        let found = terms.binary_search_by_key(&column, |term| term.0);
        let is_long = terms.len() > FEW_TERMS;
        match (found, Arc::get_mut(&mut terms.0)) {
            (Ok(at), Some(own)) if !is_edited && !value.is_zero() => own[at].1 = value,
            _ if is_edited || is_long => {
                let edits = self.data.edits.get_or_insert_default();
                edits.coefficients.entry(row).or_default().insert(column, value);
            }
            _ => {
                let (before, after) = (found.unwrap_or_else(|at| at), usize::from(found.is_ok()));
                let new = [(column, value)];
                let new = &new[..usize::from(!new[0].1.is_zero())];
                let parts = terms[..before].iter().chain(new).chain(&terms[before + after..]);
                terms.0 = parts.cloned().collect();
            }
        }
        Ok(())
    }

    /// Says that the last row was given as an upper side and a width.
    pub fn hang_from_upper(&mut self) {
        self.data.rows.last_mut().into_iter().for_each(|row| row.hangs_from_upper = true);
    }

    /// Says that the rows have been loosened by this much.
    pub(crate) fn set_loosening(&mut self, by: Option<Number>) {
        self.data.loosening = by;
        self.data.wordings.clear();
    }

    /// Lets the choices within a constraint be fractional, or without one those of the objective.
    pub(crate) fn relax(&mut self, row: Option<usize>) {
        match row {
            Some(row) => self.data.kinds.get_mut(row).into_iter().for_each(|kind| kind.1 = true),
            None => self.data.relaxes_objective = true,
        }
    }

    /// Says that a variable was whole when the model was relaxed.
    pub(crate) fn set_was_integer(&mut self, column: usize) {
        self.data.columns[column].was_integer = true;
    }

    /// Takes away what a linear model has left for the search to branch on.
    pub fn drop_disjunctions(&mut self) {
        self.data.base.disjunctions.clear();
    }

    /// Makes the rows that come next take no number that a stored one has as its name.
    #[cfg(feature = "serde")]
    pub(crate) fn skip_numbered_rows(&mut self) {
        let number = |name: &str| name.strip_prefix('#')?.parse::<u32>().ok();
        let last = self.data.row_names.iter().filter_map(number).max().unwrap_or(0);
        self.data.next_row = self.data.next_row.max(last as usize);
    }

    /// Gives a row the comparison that it was stored with.
    #[cfg(feature = "serde")]
    pub(crate) fn set_comparison(&mut self, row: usize, comparison: Limits<()>) {
        self.data.rows[row].comparison = comparison;
    }

    pub(super) fn set_integer(&mut self, variable: Variable, integer: bool) -> Outcome {
        self.column_mut(variable)?.integer = integer;
        Ok(())
    }
}
