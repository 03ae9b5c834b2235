//! A model while it is being read: what the readers share of numbers, names and warnings.

use std::collections::BTreeMap;

use exact_lp_model::internal::{
    Data, Interval, Names, Number, NumberError, Owner, Row, Terms, Value, edit, owner,
};
use exact_lp_model::{Model, Side};

use crate::error::quote;
use crate::{Loaded, ReadError, Warning};

/// The longest number that is read. Arithmetic on one takes time quadratic in its length.
const MAX_NUMBER_LENGTH: usize = 100_000;
/// The most that a file's long numbers may take together: an exponent makes a few bytes many.
const MAX_TOTAL_BITS: usize = 1 << 30;

/// The variable, fixed at 1, that the writers give the objective's constant to.
pub const CONSTANT_NAME: &str = "OBJCONST";
/// Starts a comment in which a writer says how to undo what it did for other solvers' sake.
pub const DIRECTIVE: &str = "exact-lp:";

/// Reads the numbers of one file.
pub struct Numbers<'a> {
    text: &'a str,
    bits: usize,
}

impl<'a> Numbers<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, bits: 0 }
    }

    /// The number that `word`, a slice of the text, spells.
    pub fn read(&mut self, word: &str) -> Result<Number, ReadError> {
        let fail = |cause: String| ReadError::at(self.text, word, cause);
        if word.len() > MAX_NUMBER_LENGTH {
            return Err(fail(format!(
                "a number is longer than the limit of {MAX_NUMBER_LENGTH} characters"
            )));
        }
        let number = Number::parse(word).map_err(|error| {
            fail(
                if error == NumberError::Malformed && Number::parse(&word.replace(',', "")).is_ok()
                {
                    comma_message(word)
                } else {
                    format!("{} {error}", quote(word))
                },
            )
        })?;
        self.charge(&number, word).map(|()| number)
    }

    /// Counts a number against the limit. Partial sums count too: unlike denominators multiply, and
    /// adding up many would take quadratic time.
    pub fn charge(&mut self, number: &Number, place: &str) -> Result<(), ReadError> {
        self.bits += if number.words().is_some() { 0 } else { number.bits() };
        if self.bits <= MAX_TOTAL_BITS {
            return Ok(());
        }
        let cause = format!("the numbers together pass the limit of {} MiB", MAX_TOTAL_BITS >> 23);
        Err(ReadError::at(self.text, place, cause))
    }

    /// Adds up the terms of each variable. One that cancels stays, with 0.
    pub fn merge(&mut self, terms: &mut Terms, place: &str) -> Result<(), ReadError> {
        let mut outcome = Ok(());
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let merges = later.0 == kept.0 && outcome.is_ok();
            if merges {
                kept.1 += &later.1;
                outcome = self.charge(&kept.1, place);
            }
            merges
        });
        outcome
    }
}

pub fn comma_message(word: &str) -> String {
    format!(
        "{} is ambiguous: write a decimal comma as a point, and leave out thousands separators",
        quote(word)
    )
}

pub fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

/// Whether a bound is so far out on its `side` that by convention it stands for infinity.
pub fn is_conventional_infinity(value: &Number, side: Side) -> bool {
    value.words().is_none() && value.negated_if(side == Side::Lower) >= Number::power_of_ten(30)
}

pub struct Draft<'a> {
    pub text: &'a str,
    pub data: Data,
    pub numbers: Numbers<'a>,
    model: Model,
    owner: Owner,
    /// The first warning of each kind, and how many more there were.
    warnings: BTreeMap<&'static str, (usize, Warning, usize)>,
    directives: Vec<&'a str>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str) -> Self {
        let model = Model::new();
        let (numbers, owner) = (Numbers::new(text), owner(&model));
        Self {
            text,
            data: Data::default(),
            numbers,
            model,
            owner,
            warnings: BTreeMap::new(),
            directives: Vec::new(),
        }
    }

    /// An error about `part` of the text.
    pub fn error(&self, part: &str, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.text, part, cause)
    }

    pub fn not_linear(&self, part: &str, what: &str) -> ReadError {
        self.error(part, format!("{what} cannot be read: exact-lp solves only linear programs"))
    }

    pub fn warn(&mut self, kind: &'static str, part: &str, message: impl FnOnce() -> String) {
        let order = self.warnings.len();
        let first = || (order, Warning::at(self.text, part, message()), 0);
        self.warnings.entry(kind).and_modify(|entry| entry.2 += 1).or_insert_with(first);
    }

    /// The variable with this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> usize {
        self.data
            .column_names
            .find(name)
            .unwrap_or_else(|| self.data.push_column(self.owner, name, Interval::NONNEGATIVE))
    }

    pub fn add_row(&mut self, name: &str, terms: Terms, bounds: Interval) -> usize {
        self.data.push_row(self.owner, name, terms, bounds)
    }

    /// The bound on `side` that `value`, written as `word`, stands for. A fraction is always finite.
    pub fn bound(
        &mut self,
        value: Value,
        side: Side,
        word: &str,
    ) -> Result<Option<Number>, ReadError> {
        match value {
            Value::Finite(number)
                if is_conventional_infinity(&number, side) && !word.contains('/') =>
            {
                self.warn("infinity", word, || {
                    format!(
                        "the bound {} is taken as infinite, as all from 1e30 on are",
                        quote(word)
                    )
                });
                Ok(None)
            }
            Value::Finite(number) => Ok(Some(number)),
            Value::Infinite { negative } if negative == (side == Side::Lower) => Ok(None),
            _ => Err(self.error(word, format!("no value can meet this infinite {side} bound"))),
        }
    }

    /// Takes note of a comment, in case it is one of the writers'.
    pub fn comment(&mut self, comment: &'a str) {
        self.directives.extend(comment.trim_start().strip_prefix(DIRECTIVE));
    }

    pub fn finish(mut self) -> Loaded {
        let mut dropped = vec![false; self.data.rows.len()];
        let mut constant = None;
        for directive in std::mem::take(&mut self.directives) {
            match directive.split_whitespace().collect::<Vec<&str>>()[..] {
                ["constant", name] => constant = Some(name),
                ["range", name, upper] => self.join_range(name, upper, &mut dropped),
                ["filler", name] => {
                    let says_nothing = |&row: &usize| {
                        let Row { terms, bounds, .. } = &self.data.rows[row];
                        terms.is_empty() && *bounds == Interval::NONNEGATIVE
                    };
                    let filler = self.data.row_names.find(name).filter(says_nothing);
                    filler.into_iter().for_each(|row| dropped[row] = true);
                }
                _ => {}
            }
        }
        if let Some(name) = constant {
            self.fold_constant(name);
        }
        if dropped.contains(&true) {
            self.data.row_names = kept(&self.data.row_names, |row| !dropped[row]);
            let mut dropped = dropped.into_iter();
            self.data.rows.retain(|_| dropped.next() == Some(false));
        }
        *edit(&mut self.model) = self.data;
        let mut warnings: Vec<(usize, Warning, usize)> = self.warnings.into_values().collect();
        warnings.sort_by_key(|entry| entry.0);
        warnings.iter_mut().for_each(|(_, warning, more)| warning.add_count(*more));
        Loaded { model: self.model, warnings: warnings.into_iter().map(|entry| entry.1).collect() }
    }

    /// Joins the two halves of a range, if they still are that. The model means the same either way.
    fn join_range(&mut self, name: &str, upper_name: &str, dropped: &mut [bool]) {
        let Data { rows, row_names, .. } = &mut self.data;
        if let (Some(row), Some(upper)) = (row_names.find(name), row_names.find(upper_name))
            && row < upper
            && !(dropped[row] || dropped[upper])
            && rows[row].bounds.upper.is_none()
            && rows[upper].bounds.lower.is_none()
            && rows[row].terms == rows[upper].terms
        {
            rows[row].bounds.upper = rows[upper].bounds.upper.take();
            dropped[upper] = true;
        }
    }

    /// Takes the last variable back into the objective's constant, if that is all it is.
    fn fold_constant(&mut self, name: &str) {
        let data = &mut self.data;
        let Some(last) = data.column_names.find(name).filter(|last| last + 1 == data.columns.len())
        else {
            return;
        };
        let in_a_row =
            data.rows.iter().any(|row| row.terms.last().is_some_and(|term| term.0 == last));
        if !in_a_row && data.columns[last].bounds == Interval::point(Number::ONE) {
            data.constant += &data.columns[last].cost;
            data.columns.truncate(last);
            data.column_names = kept(&data.column_names, |column| column < last);
        }
    }
}

fn kept(names: &Names, keep: impl Fn(usize) -> bool) -> Names {
    let mut kept = Names::default();
    names.iter().enumerate().filter(|pair| keep(pair.0)).for_each(|(_, name)| kept.push(name));
    kept
}
