//! The ROWS, COLUMNS, RHS and RANGES sections.

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Value, collect_terms};
use exact_lp_model::building::Limits;
use exact_lp_model::contents::Interval;

use super::{Reader, Section};
use crate::draft::Row;
use crate::error::quote;
use crate::numbers::is_beyond;
use crate::{Dialect, ReadError};

/// A line with this many blanks in front has nothing in the field of the column's name.
const BLANK_NAME: &str = "            ";

pub(super) struct RowState<'a> {
    kind: u8,
    /// Each with the word it was written as.
    rhs: Option<(Value, &'a str)>,
    range: Option<(Value, &'a str)>,
}

impl<'a> Reader<'a> {
    pub(super) fn row(&mut self, line: &str, fields: &[&'a str]) -> Result<(), ReadError> {
        let is_ranked = matches!(fields, ["N" | "n", _, _, _, _, _]);
        if is_ranked {
            let [priority, weight, absolute, relative] =
                [2, 3, 4, 5].map(|at| self.draft.numbers.read(fields[at]));
            self.draft.add_objective([priority?, weight?, absolute?, relative?], line);
            self.ranked.push(self.rows.len());
        }
        if self.has_objective && is_ranked {
            return Err(self
                .draft
                .error(line, "this objective has a priority, and an earlier one has none"));
        }
        let &[kind, name] = (if is_ranked { &fields[..2] } else { fields }) else {
            return Err(self.draft.error(line, "a line of ROWS has a type and a name"));
        };
        let &[kind @ (b'N' | b'L' | b'G' | b'E')] = kind.to_ascii_uppercase().as_bytes() else {
            return Err(self
                .draft
                .error(kind, format!("a row's type is N, L, G or E, not {}", quote(kind))));
        };
        if self.draft.row_names.find(name).is_some()
            || (self.has_objective && self.objective == Some(name))
        {
            return Err(self.draft.error(name, format!("two rows are named {}", quote(name))));
        }
        if kind == b'N' && self.ranked.is_empty() && *self.objective.get_or_insert(name) == name {
            self.has_objective = true;
        } else {
            let comparison = match kind {
                b'G' => Limits::AtLeast(()),
                b'E' => Limits::Equal(()),
                _ => Limits::AtMost(()),
            };
            self.draft
                .add_row(name, Row { terms: Vec::new(), bounds: Interval::default(), comparison });
            self.rows.push(RowState { kind, rhs: None, range: None });
        }
        Ok(())
    }

    /// The row with this name, or `None` for the objective.
    fn find_row(&self, name: &str) -> Result<Option<usize>, ReadError> {
        match self.draft.row_names.find(name) {
            None if self.objective != Some(name) => {
                Err(self.draft.error(name, format!("ROWS has no row named {}", quote(name))))
            }
            found => Ok(found),
        }
    }

    pub(super) fn marker(&mut self, line: &'a str, words: &[&'a str]) -> Result<(), ReadError> {
        self.in_markers = match words.iter().skip_while(|&&word| word != "'MARKER'").nth(1).copied()
        {
            Some("'INTORG'") => true,
            Some("'INTEND'") => false,
            Some("'SOSORG'") => return self.open_marked_set(line, words),
            Some("'SOSEND'") => return self.close_part(),
            _ => return Err(self.draft.error(line, "a marker is 'INTORG' or 'INTEND'")),
        };
        Ok(())
    }

    pub(super) fn column_entries(
        &mut self,
        line: &str,
        fields: &[&'a str],
    ) -> Result<(), ReadError> {
        let (column, pairs) = match (fields.len(), self.column) {
            (3 | 5, Some(last)) if self.draft.column_names.get(last) == fields[0] => {
                (last, &fields[1..])
            }
            (3 | 5, _) => (self.draft.column(fields[0]), &fields[1..]),
            (2 | 4, Some(last)) if line.starts_with(BLANK_NAME) => (last, fields),
            _ => {
                return Err(self.draft.error(
                    line,
                    "a line of COLUMNS has a column, then one or two rows, each with a value",
                ));
            }
        };
        if self.column.replace(column) != Some(column) {
            self.open.note_column(column);
        }
        self.columns.resize_with(self.draft.columns.len(), Default::default);
        if self.in_markers {
            self.draft.columns[column].integer = true;
            self.columns[column].marked.get_or_insert(fields[0]);
        }
        for pair in pairs.chunks_exact(2) {
            let (row, value) = (self.find_row(pair[0])?, self.draft.numbers.read(pair[1])?);
            let data = &mut self.draft;
            let repeated = match row {
                Some(row) => {
                    let terms = &mut data.rows[row].terms;
                    terms.push((column, value));
                    matches!(terms[..], [.., (before, _), _] if before == column)
                }
                None => {
                    data.columns[column].cost = value;
                    std::mem::replace(&mut self.columns[column].has_cost, true)
                }
            };
            if repeated {
                return Err(self.draft.error(pair[0], self.second_entry(column, pair[0])));
            }
        }
        Ok(())
    }

    fn second_entry(&self, column: usize, row: &str) -> String {
        let column = quote(self.draft.column_names.get(column));
        format!(
            "column {column} has two entries in row {}, and solvers disagree on what that means",
            quote(row)
        )
    }

    pub(super) fn right_hand_sides(
        &mut self,
        line: &str,
        fields: &[&'a str],
    ) -> Result<(), ReadError> {
        if !(2..=5).contains(&fields.len()) {
            return Err(self.draft.error(
                line,
                "this line should have a set's name, then one or two rows, each with a value",
            ));
        }
        let (set, pairs) = fields.split_at(fields.len() % 2);
        let used = self.in_first_set(set.first().copied());
        for pair in pairs.chunks_exact(2) {
            let (name, word) = (pair[0], pair[1]);
            let (row, value) = (self.find_row(name)?, self.value(word)?);
            let repeated = match row {
                _ if !used => false,
                Some(row)
                    if self.rows[row].kind != b'N' || self.ranked.binary_search(&row).is_ok() =>
                {
                    let state = &mut self.rows[row];
                    let slot = if self.section == Section::Rhs {
                        &mut state.rhs
                    } else {
                        &mut state.range
                    };
                    slot.replace((value, word)).is_some()
                }
                None if self.section == Section::Rhs => {
                    let constant = value.finite().map_err(|_| {
                        self.draft.error(word, "the objective's constant is infinite")
                    })?;
                    let (is_negated, rule) = self.sign_of_constant();
                    if !constant.is_zero() {
                        self.draft.warn("constant", word, || {
                            format!("the objective's right-hand side is taken as {rule}")
                        });
                    }
                    self.constant.replace(constant.negated_if(is_negated)).is_some()
                }
                _ => {
                    self.draft.warn("free row", name, || {
                        format!("{} is an N row, so this value has no effect", quote(name))
                    });
                    false
                }
            };
            if repeated {
                return Err(self
                    .draft
                    .error(name, format!("row {} is given a second value", quote(name))));
            }
        }
        Ok(())
    }

    /// Whether the objective's right-hand side is minus its constant, and that in words.
    fn sign_of_constant(&self) -> (bool, &'static str) {
        match self.draft.dialect {
            Dialect::LpSolve if self.has_sense && self.maximum.is_some() => (
                true,
                "minus its constant, as lp_solve writes it of a maximum; it reads the other sign",
            ),
            Dialect::Glpk | Dialect::LpSolve => {
                (false, "its constant, as in GLPK and lp_solve; other solvers take the other sign")
            }
            _ => {
                (true, "minus its constant; the dialects `glpk` and `lp_solve` take the other sign")
            }
        }
    }

    pub(super) fn finish_rows(&mut self) -> Result<(), ReadError> {
        self.draft.constant = self.constant.take().unwrap_or_default();
        for (row, state) in std::mem::take(&mut self.rows).into_iter().enumerate() {
            if let (Ok(rank), Some((value, word))) = (self.ranked.binary_search(&row), &state.rhs) {
                let constant =
                    value.negated().finite().map_err(|cause| self.draft.error(word, cause))?;
                self.draft.objectives[rank].constant = constant;
            }
            if state.range.is_some() && state.kind != b'G' {
                self.draft.hanging.insert(row);
            }
            let (is_range, bounds) = (state.range.is_some(), self.row_bounds(state)?);
            if is_range {
                self.draft.rows[row].comparison =
                    if bounds.is_point() { Limits::Between((), ()) } else { bounds.comparison() };
            }
            self.draft.rows[row].bounds = bounds;
            // A column's lines need not be together, so a second entry may have gone unseen.
            let terms = &mut self.draft.rows[row].terms;
            terms.sort_by_key(|term| term.0);
            if let Some(column) =
                terms.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0)
            {
                return Err(ReadError::new(
                    self.second_entry(column, self.draft.row_names.get(row)),
                ));
            }
            collect_terms(terms);
        }
        for (&row, objective) in self.ranked.iter().zip(&mut self.draft.objectives) {
            objective.terms = std::mem::take(&mut self.draft.rows[row].terms);
            self.draft.dropped.insert(row);
        }
        Ok(())
    }

    fn row_bounds(
        &mut self,
        RowState { kind, rhs, range }: RowState,
    ) -> Result<Interval, ReadError> {
        let (rhs, word) = rhs.unwrap_or((Value::Finite(Number::ZERO), ""));
        let Some((range, range_word)) = range else {
            return Ok(match (kind, rhs) {
                (b'N', _) => Interval::default(),
                (b'L', rhs) => {
                    Interval { lower: None, upper: self.draft.bound(rhs, Side::Upper, word)? }
                }
                (b'G', rhs) => {
                    Interval { lower: self.draft.bound(rhs, Side::Lower, word)?, upper: None }
                }
                (_, rhs) => Interval::point(
                    rhs.finite()
                        .map_err(|_| self.draft.error(word, "an equation's value is infinite"))?,
                ),
            });
        };
        let rhs = rhs.finite().map_err(|_| {
            self.draft.error(word, "a row with a range needs a finite right-hand side")
        })?;
        let downwards = kind == b'L' || (kind == b'E' && range_word.starts_with('-'));
        if is_beyond(
            &rhs,
            if downwards { Side::Upper } else { Side::Lower },
            self.draft.dialect.infinity(),
        ) && !word.contains('/')
        {
            return Err(self
                .draft
                .error(word, "a row with a range needs a finite right-hand side"));
        }
        let size = range
            .finite()
            .map_or(Value::Infinite { negative: false }, |range| Value::Finite(range.abs()));
        let far = self
            .draft
            .bound(size, Side::Upper, range_word)?
            .map(|size| &rhs + size.negated_if(downwards));
        Ok(if downwards {
            Interval { lower: far, upper: Some(rhs) }
        } else {
            Interval { lower: Some(rhs), upper: far }
        })
    }
}
