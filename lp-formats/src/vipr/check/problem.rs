//! The problem of a VIPR file, and whether it is a given model.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use exact_lp_model::Model;
use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::contents::{Data, Interval, Raw};

use super::rules::Row;
use super::words::Words;
use crate::ReadError;
use crate::aliases::Aliases;
use crate::error::quote;

/// What SCIP puts before the names of the problem that it has made of a model.
const TRANSFORMED: &str = "t_";

pub struct Problem {
    names: Vec<String>,
    pub is_integer: Vec<bool>,
    /// With the direction of a bound on it: `Greater` for a minimum.
    pub objective: Row,
}

impl Problem {
    /// Reads all but the constraints.
    pub fn read(words: &mut Words) -> Result<Self, ReadError> {
        words.expect("VER")?;
        if !matches!(words.next()?, b"1.0" | b"1.1") {
            return Err(words.expected("the version 1.0 or 1.1"));
        }
        words.expect("VAR")?;
        let objective = Row { terms: Terms::new(), sense: Ordering::Greater, side: Number::ZERO };
        let mut problem = Self { names: Vec::new(), is_integer: Vec::new(), objective };
        for _ in 0..words.count()? {
            if words.next()?.is_empty() {
                return Err(words.expected("a name"));
            }
            problem.names.push(words.text());
            problem.is_integer.push(false);
        }
        words.expect("INT")?;
        for _ in 0..words.count()? {
            let column = problem.column(words)?;
            problem.is_integer[column] = true;
        }
        words.expect("OBJ")?;
        problem.objective.sense = match words.next()? {
            b"min" => Ordering::Greater,
            b"max" => Ordering::Less,
            _ => return Err(words.expected("`min` or `max`")),
        };
        problem.objective.terms = problem.terms(words)?;
        Ok(problem)
    }

    fn column(&self, words: &mut Words) -> Result<usize, ReadError> {
        Some(words.count()?)
            .filter(|&column| column < self.names.len())
            .ok_or_else(|| words.expected("the number of a variable"))
    }

    /// Reads a list of terms, or `OBJ` for the objective's.
    pub fn terms(&self, words: &mut Words) -> Result<Terms, ReadError> {
        if words.next()? == b"OBJ" {
            return Ok(self.objective.terms.clone());
        }
        let count = words.as_count()?;
        let mut terms = Terms::with_capacity(count.min(self.names.len()));
        for _ in 0..count.min(self.names.len() + 1) {
            terms.push((self.column(words)?, words.number()?));
        }
        terms.sort_unstable_by_key(|term| term.0);
        if !terms.is_sorted_by(|a, b| a.0 < b.0) {
            return Err(words.error("this list has a variable twice"));
        }
        terms.retain(|term| !term.1.is_zero());
        Ok(terms)
    }

    pub fn may_be_presolved(&self) -> bool {
        !self.names.is_empty() && self.names.iter().all(|name| name.starts_with(TRANSFORMED))
    }

    /// The model's column for each variable: by name if that gives each its own, and otherwise in order.
    fn columns_in(&self, data: &Data) -> Vec<usize> {
        let aliases = Aliases::new(data.column_names());
        let by_name = |prefix: &str| {
            let found: Vec<usize> = self
                .names
                .iter()
                .map(|name| aliases.find(name.strip_prefix(prefix)?))
                .collect::<Option<_>>()?;
            let mut sorted = found.clone();
            sorted.sort_unstable();
            sorted.into_iter().eq(0..found.len()).then_some(found)
        };
        by_name("")
            .or_else(|| by_name(TRANSFORMED))
            .unwrap_or_else(|| (0..self.names.len()).collect())
    }

    /// If with these rows it has the points and the objective of a model: whether the model's objective is
    /// its negative, and the constant of that. Or else how they differ.
    pub fn measure_in<'a>(
        &self,
        model: &Model,
        rows: impl Iterator<Item = &'a Row>,
    ) -> Result<(bool, Number), String> {
        let data = model.raw();
        if !data.disjunctions().is_empty() || !data.later_ranks().is_empty() {
            return Err("VIPR cannot say the model's ranks, or its logic that has no big M".into());
        } else if self.names.len() != data.columns().len() {
            return Err(format!(
                "it has {} variables, and the model {}",
                self.names.len(),
                data.columns().len()
            ));
        }
        let (columns, is_negated) =
            (self.columns_in(data), self.objective.sense.is_lt() != data.maximizes());
        let moved = |terms: &Terms, is_negated: bool| {
            let mut terms = Terms::from_iter(
                terms.iter().map(|(j, a)| (columns[*j], a.negated_if(is_negated))),
            );
            terms.sort_unstable_by_key(|term| term.0);
            terms
        };
        if let Some(j) =
            (0..columns.len()).find(|&j| self.is_integer[j] != data.columns()[columns[j]].integer)
        {
            return Err(format!("{} is whole in only one of them", quote(&self.names[j])));
        } else if moved(&self.objective.terms, is_negated) != data.objective_terms() {
            return Err("the objectives differ".into());
        }
        let side = |row: &Row, has: bool| has.then(|| row.side.clone());
        let own = region(
            data,
            rows.map(|row| {
                (
                    moved(&row.terms, false),
                    Interval {
                        lower: side(row, row.sense.is_ge()),
                        upper: side(row, row.sense.is_le()),
                    },
                )
            }),
        );
        let stated = region(
            data,
            data.positions().map(|at| (data.terms_at(at).into_owned(), data.bounds_at(at).clone())),
        );
        match own.keys().chain(stated.keys()).find(|terms| own.get(*terms) != stated.get(*terms)) {
            Some(terms) => Err(format!(
                "they put different limits on {}",
                quote(&data.linear_text(terms, &Number::ZERO))
            )),
            None => Ok((is_negated, data.constant().clone())),
        }
    }
}

/// What some rows say, whatever their order and scale: the tightest limits of each sum that starts with 1.
fn region(data: &Data, rows: impl Iterator<Item = (Terms, Interval)>) -> BTreeMap<Terms, Interval> {
    let mut region = BTreeMap::<Terms, Interval>::new();
    for (mut terms, bounds) in rows {
        if bounds.is_free()
            || terms.is_empty() && bounds.violated(&Number::ZERO, &Number::ONE).is_none()
        {
            continue;
        }
        let first = terms.first().map_or(Number::ONE, |term| term.1.clone());
        terms.iter_mut().for_each(|term| term.1 = &term.1 / &first);
        let Interval { mut lower, mut upper } = bounds.map(|end| end / &first);
        if first.is_negative() {
            std::mem::swap(&mut lower, &mut upper);
        }
        if matches!(terms[..], [(column, _)] if data.columns()[column].integer) {
            (lower, upper) = (lower.map(|end| -(-end).floor()), upper.map(|end| end.floor()));
        }
        region.entry(terms).or_default().intersect(Interval { lower, upper });
    }
    region
}
