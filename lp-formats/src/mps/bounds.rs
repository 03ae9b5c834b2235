//! The BOUNDS section, and the bounds that conventions give where it is silent.

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::contents::Interval;

use super::Reader;
use crate::error::quote;
use crate::parts::{Part, Semi};
use crate::{Dialect, ReadError};

#[derive(Default)]
pub(super) struct ColumnState<'a> {
    pub has_cost: bool,
    /// Its name between integer markers, until a bound names it.
    pub marked: Option<&'a str>,
    has_lower: bool,
    /// The word that gave its upper bound.
    upper: Option<&'a str>,
    /// The line that says `BV`, which narrows its other bounds and replaces none.
    binary: Option<&'a str>,
    /// The line that says `SC` or `SI`.
    semi: Option<&'a str>,
}

impl<'a> Reader<'a> {
    pub(super) fn bound(&mut self, line: &'a str, fields: &[&'a str]) -> Result<(), ReadError> {
        let kind = fields.first().copied().unwrap_or(line).to_ascii_uppercase();
        let needs_value = match kind.as_str() {
            "UP" | "LO" | "FX" | "LI" | "UI" => true,
            "FR" | "MI" | "PL" | "BV" | "SC" | "SI" => false,
            "PI" => return Err(self.draft.not_linear(line, "partial integer variables")),
            _ => {
                return Err(self
                    .draft
                    .error(line, format!("{} is not a type of bound", quote(&kind))));
            }
        };
        let names = &self.draft.column_names;
        let (set, name, word) = match (&fields[1..], needs_value) {
            (&[set, name, word], _) => (Some(set), name, Some(word)),
            (&[name, word], true) => (None, name, Some(word)),
            (&[name, word], false) if names.find(word).is_none() && names.find(name).is_some() => {
                (None, name, Some(word))
            }
            (&[set, name], false) => (Some(set), name, None),
            (&[name], false) => (None, name, None),
            _ => {
                return Err(self.draft.error(
                    line,
                    "a line of BOUNDS has a type, a set's name, a column and a value",
                ));
            }
        };
        let column = match self.draft.find_column(name) {
            Some(column) => column,
            None if word.is_some_and(|word| set.is_none() && names.find(word).is_some()) => {
                return Err(self.draft.error(line, "this bound has no value"));
            }
            None => self.unused_column(name),
        };
        let value = word.map(|word| self.value(word)).transpose()?;
        if !self.in_first_set(set) {
            return Ok(());
        }
        let mut bounds = self.draft.columns[column].bounds.clone();
        match (kind.as_str(), value.zip(word)) {
            ("UP" | "UI", Some((value, word))) => {
                bounds.upper = self.draft.bound(value, Side::Upper, word)?
            }
            ("SC" | "SI", value) => {
                let is_zero = matches!(&value, Some((Value::Finite(end), _)) if end.is_zero());
                bounds.upper =
                    match value.filter(|_| !is_zero || self.draft.dialect != Dialect::LpSolve) {
                        Some((value, word)) => self.draft.bound(value, Side::Upper, word)?,
                        None => None,
                    };
                if (is_zero || word.is_none()) && self.draft.dialect != Dialect::LpSolve {
                    self.draft.warn("semi", line, || "a semi-continuous bound of 0 is taken as 0, and none as infinite; to lp_solve both are infinite, and to CPLEX and Xpress both are 0".into());
                }
                self.columns[column].semi = Some(line);
            }
            ("LO" | "LI", Some((value, word))) => {
                bounds.lower = self.draft.bound(value, Side::Lower, word)?
            }
            ("FX", Some((value, word))) => {
                bounds = Interval::point(
                    value
                        .finite()
                        .map_err(|_| self.draft.error(word, "a variable is fixed at infinity"))?,
                );
            }
            ("FR", _) => bounds = Interval::default(),
            ("MI", _) => bounds.lower = None,
            ("PL", _) => bounds.upper = None,
            _ => self.columns[column].binary = Some(line),
        }
        let (state, old) = (&mut self.columns[column], &self.draft.columns[column].bounds);
        let is_changed =
            |side: Side| old.side(side).is_some() && old.side(side) != bounds.side(side);
        if state.has_lower && is_changed(Side::Lower) || is_changed(Side::Upper) {
            self.draft.warn("again", line, || {
                format!(
                    "this replaces an earlier bound of {}; some solvers keep the first",
                    quote(name)
                )
            });
        }
        let data = &mut self.draft.columns[column];
        data.bounds = bounds;
        data.integer |= matches!(kind.as_str(), "BV" | "LI" | "UI" | "SI");
        state.marked = None;
        if matches!(kind.as_str(), "UP" | "UI" | "PL" | "SC" | "SI") {
            state.upper = word;
        } else if kind != "BV" {
            state.has_lower = true;
        }
        Ok(())
    }

    /// Adds a column that only a bound names. Several tools write a variable without entries so.
    fn unused_column(&mut self, name: &'a str) -> usize {
        if !matches!(self.draft.dialect, Dialect::OrTools | Dialect::Pulp | Dialect::LpSolve) {
            self.draft.warn("unused", name, || {
                format!(
                    "COLUMNS has no column named {}, so this is a new one without entries",
                    quote(name)
                )
            });
        }
        self.columns.push(ColumnState::default());
        self.draft.column(name)
    }

    pub(super) fn finish_bounds(&mut self) {
        for (column, state) in self.columns.iter().enumerate() {
            let bounds = &mut self.draft.columns[column].bounds;
            if let Some(line) = state.semi {
                let is_one = matches!(self.draft.dialect, Dialect::Cplex | Dialect::Xpress);
                if !state.has_lower && is_one {
                    bounds.lower = Some(Number::ONE);
                } else if !state.has_lower && self.draft.dialect == Dialect::Plain {
                    self.draft.warn("threshold", line, || "with no lower bound, this column may take any value from 0; to CPLEX, Xpress and SCIP it is 0, or at least 1".into());
                }
                self.draft.add_part(None, line, Part::Semi(Semi { column, threshold: None }));
            } else if let Some(line) = state.binary {
                let is_outside = |end: &Number| end.is_negative() || *end > Number::ONE;
                let is_wider = bounds.lower.as_ref().is_none_or(is_outside)
                    || bounds.upper.iter().any(is_outside);
                bounds.intersect(Interval::UNIT);
                if is_wider {
                    self.draft.warn("wider", line, || {
                        "this column is 0 or 1, though another of its bounds goes beyond that"
                            .into()
                    });
                }
            } else if let Some(name) =
                state.marked.filter(|_| self.draft.dialect != Dialect::LpSolve)
            {
                *bounds = Interval::UNIT;
                self.draft.warn("binary", name, || {
                    format!("no bound names the integer column {}, so it is 0 or 1", quote(name))
                });
            } else if let Some(word) = state.upper
                && !state.has_lower
                && bounds.upper.as_ref().is_some_and(Number::is_negative)
            {
                bounds.lower = None;
                self.draft.warn("negative", word, || {
                    "a negative upper bound with no lower one makes the lower -infinity".into()
                });
            }
        }
    }
}
