//! Other solvers' solution files. The format is told from the text.

mod markup;
mod text;

use std::borrow::Cow;
use std::io::Read;

use exact_lp_model::arithmetic::{Number, Sum};
use exact_lp_model::contents::{Data, Raw};
use exact_lp_model::{Basis, BasisStatus, Model, Rational, Variable};

use crate::basis::read_highs;
use crate::error::quote;
use crate::numbers::Numbers;
use crate::statuses::{Collector, Key, is_constant, ranged_row};
use crate::{ReadError, decode};

const KNOWN: &str = "; the solutions that can be read are those of CBC, CPLEX (XML), GLPK (`-w` and `-o`), Gurobi (.sol and JSON), HiGHS, QSopt_ex, SCIP, SoPlex and Xpress (.slx), and lines of a name and a value";

enum Label<'a> {
    Name(Cow<'a, str>),
    /// Counted from 0.
    Number(usize),
}

/// What a file says of a variable or a row. The texts are slices of it.
struct Entry<'a> {
    label: Label<'a>,
    place: &'a str,
    value: &'a str,
    status: Option<BasisStatus>,
}

impl Entry<'_> {
    fn key(&self) -> Key<'_> {
        match &self.label {
            Label::Name(name) => Key::Name(name),
            Label::Number(number) => Key::Number(*number),
        }
    }
}

#[derive(Default)]
struct Listing<'a> {
    columns: Vec<Entry<'a>>,
    rows: Vec<Entry<'a>>,
}

/// Reads a value for each variable of `model`, and the basis if the file has one that fits. A variable
/// that the file leaves out is 0, unless it stands for a constant or a range that the solver kept apart.
///
/// # Errors
/// If the file is malformed, holds no point, or names a variable twice or one that the model lacks.
pub fn read_point(
    model: &Model,
    input: impl Read,
) -> Result<(Vec<Number>, Option<Basis>), ReadError> {
    let ((given, basis), data) = (read_values(model, input)?, model.raw());
    let mut values = Vec::from_iter(given.iter().map(|value| value.clone().unwrap_or_default()));
    for (column, name) in data.column_names().iter().enumerate().filter(|it| given[it.0].is_none())
    {
        let bounds = &data.columns()[column].bounds;
        let row = ranged_row(name)
            .and_then(|row| data.row_names().find(row))
            .map(|row| &data.rows()[row]);
        if is_constant(name) && bounds.is_point() {
            values[column] = bounds.lower.clone().unwrap_or_default();
        } else if let Some(row) = row.filter(|row| row.bounds.is_point())
            && let Some((_, factor)) = row.terms.iter().find(|term| term.0 == column)
        {
            values[column] = (row.bounds.lower.clone().unwrap_or_default()
                - Sum::dot(&row.terms, &values))
                / factor;
        }
    }
    Ok((values, basis))
}

/// Reads the values that a solution file gives, as a hint for an integer search. It may leave out
/// any variables.
///
/// # Errors
/// If the file is malformed, holds no point, or names a variable twice or one that the model lacks.
pub fn read_hint(model: &Model, input: impl Read) -> Result<Vec<(Variable, Rational)>, ReadError> {
    let values = model.variables().zip(read_values(model, input)?.0);
    Ok(values.filter_map(|(variable, value)| Some((variable, value?.to_rational()))).collect())
}

fn listing<'a>(text: &'a str, found: &Collector) -> Result<Listing<'a>, ReadError> {
    let first = lines(text).next().ok_or_else(|| ReadError::new("the file is empty"))?;
    let has = |start: &str| lines(text).any(|line| line.starts_with(start));
    let entries = match first {
        "Model status" => text::highs(text)?,
        "Columns" => text::highs_table(text)?,
        _ if first.starts_with("<?xml") || first.starts_with("<CPLEX") => {
            return markup::cplex(text);
        }
        _ if first.starts_with('{') && text.trim_end().ends_with('}')
            || first.starts_with("{ \"") =>
        {
            return markup::gurobi(text);
        }
        _ if first.starts_with("Problem:") => return text::glpk_report(text),
        _ if ["s bas ", "s mip ", "s ipt "].into_iter().any(has) => {
            return text::glpk_raw(text, found.data);
        }
        _ if first.contains(" - objective value") => text::cbc(text, found.data, &found.columns)?,
        _ if first.starts_with("status = ")
            && has("status ")
            && found.columns.find("status").is_none()
            || has("VARS:") =>
        {
            text::qsopt(text)?
        }
        _ if first.starts_with("NAME") && (has("ENDATA") || has("C ")) && !has("ROWS") => {
            text::xpress(text)?
        }
        _ if has("Primal solution (name") || has("No primal solution") => text::soplex(text)?,
        _ => {
            let entries =
                text::plain(text, &found.columns).map_err(|error| error.with_hint(KNOWN))?;
            if let Some((_, word)) = entries
                .first()
                .filter(|it| Number::parse(it.1).is_err() && found.columns.find(it.0).is_none())
            {
                return Err(ReadError::at(text, word, format!("this is no solution{KNOWN}")));
            }
            entries
        }
    };
    let entry = |(name, value): (&'a str, &'a str)| Entry {
        label: Label::Name(name.into()),
        place: name,
        value,
        status: None,
    };
    Ok(Listing { columns: entries.into_iter().map(entry).collect(), rows: Vec::new() })
}

fn read_values(
    model: &Model,
    input: impl Read,
) -> Result<(Vec<Option<Number>>, Option<Basis>), ReadError> {
    let (text, data) = (decode::text(input)?, model.raw());
    let (found, mut numbers) = (Collector::new(data), Numbers::new(&text));
    let (listing, mut values) = (listing(&text, &found)?, vec![None; data.columns().len()]);
    for entry in &listing.columns {
        let (value, fail) = (numbers.read(entry.value)?, |cause: String| {
            Err(ReadError::at(&text, entry.place, cause))
        });
        let column = match entry.key() {
            // One more is that for the objective's constant.
            Key::Number(column) if column == values.len() => continue,
            Key::Number(column) if column > values.len() => {
                return fail("the model has fewer variables".into());
            }
            Key::Number(column) => column,
            Key::Name(name) => match found.columns.find(name) {
                Some(column) => column,
                None if is_constant(name)
                    || ranged_row(name).is_some_and(|row| found.rows.find(row).is_some()) =>
                {
                    continue;
                }
                None => return fail(format!("the model has no variable {}", quote(name))),
            },
        };
        if values[column].replace(value).is_some() {
            return fail(format!(
                "{} is given a second value",
                quote(data.column_names().get(column))
            ));
        }
    }
    let basis = match text.find("\nHiGHS") {
        Some(start) => read_highs(data, &text, &text[start + 1..]).ok(),
        None => basis(data, &listing),
    };
    Ok((values, basis))
}

fn basis(data: &Data, listing: &Listing) -> Option<Basis> {
    let mut found = Collector::new(data);
    listing.columns.iter().try_for_each(|it| found.column(it.key(), it.status?).ok())?;
    listing.rows.iter().try_for_each(|it| found.row(it.key(), it.status?).ok())?;
    let is_free = |order: usize| {
        order.checked_sub(data.columns().len()).is_some_and(|row| data.rows()[row].bounds.is_free())
    };
    let is_fixed = |order: usize| data.columns().get(order).is_some_and(|it| it.bounds.is_point());
    found
        .finish(|order| {
            is_free(order)
                .then_some(BasisStatus::Basic)
                .or(is_fixed(order).then_some(BasisStatus::AtLower))
        })
        .ok()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn no_point(text: &str, line: &str) -> ReadError {
    ReadError::at(text, line, "the solver wrote no point, so there is none to check")
}
