//! The stored form of a derivation: a line of text for each step, with variables and rows by number.
//! A proof may have millions of numbers, and JSON's own structure would be most of its size.

use std::fmt::{self, Write};
use std::iter::Peekable;
use std::str::SplitAsciiWhitespace;

use serde::{Deserialize, Serialize};

use super::parts::{ByName, parse_number, unknown};
use crate::check::{
    Argument, Bound, Derivation, Inequality, Premise, ProofError, Split, Step, Weights, require,
};
use crate::model::{Data, Names, Side, printable};
use crate::number::{Number, Terms};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct StoredDerivation {
    variables: Vec<String>,
    rows: Vec<String>,
    steps: Vec<String>,
    pub relaxed_point: Option<ByName<Number>>,
}

impl StoredDerivation {
    pub fn new(data: &Data, derivation: &Derivation) -> Self {
        let point = derivation.relaxed_point.as_ref();
        Self {
            variables: data.column_names().iter().map(String::from).collect(),
            rows: data.row_names().iter().map(String::from).collect(),
            steps: lines(&derivation.steps),
            relaxed_point: point.map(|point| {
                ByName::nonzero(data.column_names(), point.values().into_iter().enumerate())
            }),
        }
    }

    pub fn steps(&self, data: &Data) -> Result<Vec<Step>, ProofError> {
        let columns = Numbering::new(&self.variables, data.column_names())?;
        let rows = Numbering::new(&self.rows, data.row_names())?;
        read(&self.steps, &columns, &rows)
    }
}

/// A line for each step, with variables and rows numbered as the model has them.
pub(super) fn lines(steps: &[Step]) -> Vec<String> {
    steps.iter().map(|step| Line(step).to_string()).collect()
}

/// The steps that such [`lines`] are.
pub(super) fn steps(lines: &[String]) -> Result<Vec<Step>, ProofError> {
    let same = Numbering { listed: Vec::new(), count: 0 };
    read(lines, &same, &same)
}

fn read(lines: &[String], columns: &Numbering, rows: &Numbering) -> Result<Vec<Step>, ProofError> {
    let read = |(number, line): (usize, &String)| {
        let step = Reader { words: line.split_ascii_whitespace().peekable(), columns, rows }.step();
        step.map_err(|error| ProofError(format!("at step {number}, {error}")))
    };
    lines.iter().enumerate().map(read).collect()
}

struct Line<'a>(&'a Step);

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Step::Define(terms) => write_terms(f, "define", terms),
            Step::Sum(weights) => write_weights(f, "sum", weights),
            Step::Bounds(bounds, premises) => {
                write_bounds(f, "bounds", bounds)?;
                write_premises(f, premises)
            }
            Step::Never(bounds, argument) => {
                write_bounds(f, "never", bounds)?;
                write_argument(f, argument)
            }
            Step::Symmetry(permutation) => {
                f.write_str("symmetry")?;
                permutation.iter().try_for_each(|(from, to)| write!(f, " x{from}:x{to}"))
            }
            Step::Image(bounds, steps) => {
                write_bounds(f, "image", bounds)?;
                write_premises(f, &steps.map(Premise::Step))
            }
            Step::Round(row, argument) => {
                write_row(f, "round", row)?;
                write_argument(f, argument)
            }
            Step::Split(row, split) => {
                write_row(f, "split", row)?;
                write_terms(f, " on", &split.terms)?;
                write!(f, " <= {}", split.at_most)?;
                write_argument(f, &split.cases[0])?;
                write!(f, " >= {}", split.at_least)?;
                write_argument(f, &split.cases[1])
            }
        }
    }
}

/// Writes a factor and its `*`: nothing for 1, and a run of zeros as an exponent.
fn write_factor(f: &mut fmt::Formatter<'_>, factor: &Number) -> fmt::Result {
    match factor.words() {
        Some((1, 1)) => f.write_char(' '),
        Some((mut digits, 1)) if digits != 0 && digits % 1000 == 0 => {
            let mut zeros = 0;
            while digits % 10 == 0 {
                (digits, zeros) = (digits / 10, zeros + 1);
            }
            write!(f, " {digits}e{zeros}*")
        }
        _ => write!(f, " {factor}*"),
    }
}

fn write_terms(f: &mut fmt::Formatter<'_>, word: &str, terms: &Terms) -> fmt::Result {
    f.write_str(word)?;
    terms
        .iter()
        .try_for_each(|(column, a)| write_factor(f, a).and_then(|()| write!(f, "x{column}")))
}

fn write_row(f: &mut fmt::Formatter<'_>, word: &str, row: &Inequality) -> fmt::Result {
    write_terms(f, word, &row.terms)?;
    write!(f, " {} {}", if row.strict { "<" } else { "<=" }, row.most)
}

fn write_bounds(f: &mut fmt::Formatter<'_>, word: &str, bounds: &[Bound]) -> fmt::Result {
    f.write_str(word)?;
    bounds.iter().try_for_each(|Bound { column, side, value, strict }| {
        let sign = if *side == Side::Lower { '>' } else { '<' };
        write!(f, " x{column}{sign}{}{value}", if *strict { "" } else { "=" })
    })
}

fn write_premise(f: &mut fmt::Formatter<'_>, premise: Premise) -> fmt::Result {
    match premise {
        Premise::Cutoff => f.write_char('o'),
        Premise::Denial => f.write_char('d'),
        Premise::Case => f.write_char('c'),
        Premise::Row(row, Side::Lower) => write!(f, "l{row}"),
        Premise::Row(row, Side::Upper) => write!(f, "u{row}"),
        Premise::Step(step) => write!(f, "s{step}"),
    }
}

fn write_premises(f: &mut fmt::Formatter<'_>, premises: &[Premise]) -> fmt::Result {
    f.write_str(if premises.is_empty() { "" } else { " by" })?;
    premises
        .iter()
        .try_for_each(|&premise| f.write_char(' ').and_then(|()| write_premise(f, premise)))
}

fn write_weights(f: &mut fmt::Formatter<'_>, word: &str, weights: &Weights) -> fmt::Result {
    f.write_str(word)?;
    weights
        .iter()
        .try_for_each(|(premise, y)| write_factor(f, y).and_then(|()| write_premise(f, *premise)))
}

fn write_argument(f: &mut fmt::Formatter<'_>, argument: &Argument) -> fmt::Result {
    write_premises(f, &argument.tighten)?;
    write_weights(f, if argument.add.is_empty() { "" } else { " add" }, &argument.add)
}

/// From the numbers of the listed names, and of what is defined after them, to the model's own.
struct Numbering {
    listed: Vec<usize>,
    count: usize,
}

impl Numbering {
    fn new(listed: &[String], names: &Names) -> Result<Self, ProofError> {
        let listed = listed.iter().map(|name| names.find(name).ok_or_else(|| unknown(name)));
        Ok(Self { listed: listed.collect::<Result<_, _>>()?, count: names.count() })
    }

    fn get(&self, digits: &str) -> Option<usize> {
        let number: usize = digits.parse().ok()?;
        self.listed
            .get(number)
            .copied()
            .or_else(|| (number - self.listed.len()).checked_add(self.count))
    }
}

struct Reader<'a> {
    words: Peekable<SplitAsciiWhitespace<'a>>,
    columns: &'a Numbering,
    rows: &'a Numbering,
}

impl Reader<'_> {
    fn step(mut self) -> Result<Step, ProofError> {
        let step = match self.words.next() {
            Some("define") => Step::Define(self.terms()),
            Some("sum") => Step::Sum(self.weights()),
            Some("bounds") => Step::Bounds(self.list(Self::bound), self.premises()),
            Some("never") => Step::Never(self.list(Self::bound), self.argument()),
            Some("round") => Step::Round(self.row()?, self.argument()),
            Some("symmetry") => {
                let mut permutation = self.list(|reader, word| {
                    let (from, to) = word.split_once(':')?;
                    reader.column(from).zip(reader.column(to))
                });
                permutation.sort_unstable();
                Step::Symmetry(permutation)
            }
            Some("image") => match (self.list(Self::bound), &self.premises()[..]) {
                (bounds, &[Premise::Step(source), Premise::Step(by)]) => {
                    Step::Image(bounds, [source, by])
                }
                _ => return Err(ProofError("an image is `by` two steps".into())),
            },
            Some("split") => {
                let row = self.row()?;
                require(self.take("on"), || "the split lacks its `on`".into())?;
                let (terms, at_most, first) =
                    (self.terms(), self.number_after("<=")?, self.argument());
                let (at_least, second) = (self.number_after(">=")?, self.argument());
                Step::Split(
                    row,
                    Box::new(Split { terms, at_most, at_least, cases: [first, second] }),
                )
            }
            word => return Err(unreadable(word)),
        };
        self.words.next().map_or(Ok(step), |word| Err(unreadable(Some(word))))
    }

    fn take(&mut self, word: &str) -> bool {
        self.words.next_if_eq(&word).is_some()
    }

    /// Reads words for as long as they are of one kind.
    fn list<T>(&mut self, read: impl Fn(&Self, &str) -> Option<T>) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(item) = self.words.peek().copied().and_then(|word| read(self, word)) {
            items.push(item);
            self.words.next();
        }
        items
    }

    fn number_after(&mut self, sign: &str) -> Result<Number, ProofError> {
        let word = if self.take(sign) {
            self.words.next()
        } else {
            return Err(unreadable(self.words.next()));
        };
        word.and_then(number).ok_or_else(|| unreadable(word))
    }

    fn column(&self, word: &str) -> Option<usize> {
        self.columns.get(word.strip_prefix('x')?)
    }

    fn premise(&self, word: &str) -> Option<Premise> {
        let row = |digits: &str, side: Side| {
            Some(Premise::Row(self.rows.get(digits)?.try_into().ok()?, side))
        };
        match word.split_at_checked(1)? {
            ("o", "") => Some(Premise::Cutoff),
            ("d", "") => Some(Premise::Denial),
            ("c", "") => Some(Premise::Case),
            ("l", digits) => row(digits, Side::Lower),
            ("u", digits) => row(digits, Side::Upper),
            ("s", digits) => digits.parse().ok().map(Premise::Step),
            _ => None,
        }
    }

    fn bound(&self, word: &str) -> Option<Bound> {
        let (column, rest) = word.split_at(word.find(['<', '>'])?);
        let side = if rest.starts_with('>') { Side::Lower } else { Side::Upper };
        let (value, strict) =
            rest[1..].strip_prefix('=').map_or((&rest[1..], true), |value| (value, false));
        Some(Bound { column: self.column(column)?, side, value: number(value)?, strict })
    }

    fn terms(&mut self) -> Terms {
        self.list(|reader, word| product(word, |column| reader.column(column)))
    }

    fn weights(&mut self) -> Weights {
        self.list(|reader, word| product(word, |premise| reader.premise(premise)))
    }

    fn row(&mut self) -> Result<Inequality, ProofError> {
        let (terms, strict) = (self.terms(), self.words.peek() == Some(&"<"));
        Ok(Inequality { terms, most: self.number_after(if strict { "<" } else { "<=" })?, strict })
    }

    fn premises(&mut self) -> Vec<Premise> {
        if self.take("by") { self.list(Self::premise) } else { Vec::new() }
    }

    fn argument(&mut self) -> Argument {
        let tighten = self.premises();
        Argument { tighten, add: if self.take("add") { self.weights() } else { Vec::new() } }
    }
}

fn number(text: &str) -> Option<Number> {
    text.parse::<i64>().map(Number::from).or_else(|_| parse_number(text)).ok()
}

fn product<T>(word: &str, read: impl Fn(&str) -> Option<T>) -> Option<(T, Number)> {
    match word.split_once('*') {
        Some((factor, item)) => Some((read(item)?, number(factor)?)),
        None => Some((read(word)?, Number::ONE)),
    }
}

fn unreadable(word: Option<&str>) -> ProofError {
    ProofError(word.map_or("the line ends too soon".into(), |word| {
        format!("`{:.40}` cannot be read", printable(word))
    }))
}
