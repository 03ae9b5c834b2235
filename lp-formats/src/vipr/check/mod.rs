//! Checking another solver's VIPR proof (Cheung, Gleixner and Steffy, "Verifying integer programming results").
//!
//! The file is read once, step by step, and a row is forgotten after the step that it says is its last use.

mod completion;
mod problem;
mod rules;
mod words;

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::fmt;
use std::io::Read;

use exact_lp_model::arithmetic::{Number, Sum, Terms};
use exact_lp_model::{Model, Rational, readable};

use crate::ReadError;
use crate::error::quote;
pub use completion::Completion;
use problem::Problem;
use rules::{Known, Row, Shown};
use words::Words;

/// The most that the rows which are still needed may take.
const MOST_BYTES: u64 = 1 << 32;

/// What a VIPR file has been checked to prove. `Display` says so in words.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ViprProof {
    /// Whether it proves that there is no point.
    pub is_infeasible: bool,
    /// The least that the optimum can be. With a model, that is in its sense, and with its constant.
    pub lower: Option<Rational>,
    /// The most that it can be.
    pub upper: Option<Rational>,
    /// Whether its variables are named as SCIP names those of the problem that it has made of a model.
    pub may_be_presolved: bool,
}

impl fmt::Display for ViprProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.lower, &self.upper) {
            _ if self.is_infeasible => f.write_str("is infeasible"),
            (Some(lower), Some(upper)) if lower == upper => {
                write!(f, "has the optimum {}", readable(lower))
            }
            (lower, upper) => {
                let end =
                    |end: &Option<Rational>, none: &str| end.as_ref().map_or(none.into(), readable);
                write!(
                    f,
                    "has its optimum, if any, between {} and {}",
                    end(lower, "-inf"),
                    end(upper, "inf")
                )
            }
        }
    }
}

/// Why a VIPR file proves nothing.
#[derive(Debug)]
pub enum ViprError {
    /// It cannot be read.
    Malformed(ReadError),
    /// A step fails, or the problem is another.
    Refuted(ReadError),
}

impl From<ReadError> for ViprError {
    fn from(error: ReadError) -> Self {
        Self::Malformed(error)
    }
}

/// Whether some input starts as a VIPR file does.
pub fn is_vipr(input: impl Read) -> bool {
    Words::new(input).is_ok_and(|mut words| words.expect("VER").is_ok())
}

/// Checks a proof, and that its problem is the `model`, which is valid.
///
/// # Errors
/// At the first thing that is wrong.
pub fn check_vipr(
    input: impl Read,
    model: Option<&Model>,
    complete: Completion,
) -> Result<ViprProof, ViprError> {
    let mut checker = Checker::new(Words::new(input)?)?;
    let measure = model.map(|model| checker.problem.measure_in(model, checker.given()));
    let mut ends = checker.claim(complete)?;
    let is_infeasible = ends.is_none();
    let may_be_presolved = checker.problem.may_be_presolved();
    if let Some(measure) = measure {
        let hint = if may_be_presolved {
            ". It may be of the problem that SCIP presolved the model to: solve with presolving off"
        } else {
            ""
        };
        let other = |cause: String| {
            ReadError::new(format!("each step holds, but of another problem: {cause}{hint}"))
        };
        let (is_negated, constant) = measure.map_err(other).map_err(ViprError::Refuted)?;
        ends.iter_mut().filter(|_| is_negated).for_each(|ends| ends.reverse());
        ends.iter_mut()
            .flatten()
            .flatten()
            .for_each(|end| *end = end.negated_if(is_negated) + &constant);
    }
    let [lower, upper] = ends.unwrap_or_default().map(|end| end.as_ref().map(Number::to_rational));
    Ok(ViprProof { is_infeasible, lower, upper, may_be_presolved })
}

struct Checker<'a> {
    words: Words<'a>,
    problem: Problem,
    /// The problem's own rows, and then those that are derived, unless they have been forgotten.
    rows: Vec<Option<Box<Known>>>,
    given: usize,
    /// For each row that will be forgotten, after which step.
    expiring: BinaryHeap<Reverse<(usize, usize)>>,
    /// For each variable, the tightest lower and upper bound that rests on no assumption.
    bounds: Vec<[Option<Known>; 2]>,
    sums: Vec<Option<Sum>>,
    bytes: usize,
}

fn size(known: &Known) -> usize {
    let long =
        |term: &(usize, Number)| if term.1.words().is_some() { 0 } else { term.1.bits() / 8 };
    size_of_val(&*known.row.terms)
        + size_of_val(&*known.assumptions)
        + known.row.terms.iter().map(long).sum::<usize>()
        + known.row.side.bits() / 8
}

impl<'a> Checker<'a> {
    /// Reads up to the claim.
    fn new(mut words: Words<'a>) -> Result<Self, ViprError> {
        let problem = Problem::read(&mut words)?;
        let (bounds, sums) = problem.is_integer.iter().map(|_| ([None, None], None)).unzip();
        let mut checker = Self {
            words,
            problem,
            rows: Vec::new(),
            given: 0,
            expiring: BinaryHeap::new(),
            bounds,
            sums,
            bytes: 0,
        };
        checker.words.expect("CON")?;
        (checker.given, _) = (checker.words.count()?, checker.words.count()?);
        for _ in 0..checker.given {
            checker.words.next()?;
            let row = checker.row()?;
            checker.keep(Known { row, assumptions: Vec::new() })?;
        }
        Ok(checker)
    }

    fn given(&self) -> impl Iterator<Item = &Row> {
        self.rows[..self.given].iter().flatten().map(|known| &known.row)
    }

    fn refuted(&self, cause: impl Into<String>) -> ViprError {
        ViprError::Refuted(self.words.error(cause))
    }

    /// The rest of a row, after its name.
    fn row(&mut self) -> Result<Row, ReadError> {
        let sense = match self.words.next()? {
            b"L" => Ordering::Less,
            b"E" => Ordering::Equal,
            b"G" => Ordering::Greater,
            _ => return Err(self.words.expected("`L`, `E` or `G`")),
        };
        Ok(Row { sense, side: self.words.number()?, terms: self.problem.terms(&mut self.words)? })
    }

    fn keep(&mut self, known: Known) -> Result<(), ReadError> {
        self.bytes += size(&known) + size_of::<Known>();
        if self.bytes as u64 > MOST_BYTES {
            return Err(self.words.error(format!(
                "the rows that are kept pass the limit of {} GiB",
                MOST_BYTES >> 30
            )));
        }
        self.note_bound(&known);
        self.rows.push(Some(Box::new(known)));
        Ok(())
    }

    /// Checks all from the claim on, and gives the ends of the optimum, unless there is no point.
    fn claim(&mut self, complete: Completion) -> Result<Option<[Option<Number>; 2]>, ViprError> {
        self.words.expect("RTP")?;
        let ends = match self.words.next()? {
            b"infeas" => None,
            b"range" => Some([self.end(b"-inf")?, self.end(b"inf")?]),
            _ => return Err(self.words.expected("`infeas` or `range`").into()),
        };
        let (best, objective) = (self.best_point()?, self.problem.objective.clone());
        let is_minimum = objective.sense.is_gt();
        let [bound, reached] = [!is_minimum, is_minimum]
            .map(|at| ends.as_ref().and_then(|ends| ends[usize::from(at)].clone()));
        let is_no_better = |side: &Number, value: &Number| {
            Row { side: side.clone(), ..objective.clone() }.allows(value)
        };
        if reached
            .as_ref()
            .is_some_and(|reached| !best.as_ref().is_some_and(|best| is_no_better(best, reached)))
        {
            return Err(self.refuted("no point reaches the value that is claimed"));
        } else if best.as_ref().is_some_and(|best| {
            ends.is_none() || bound.as_ref().is_some_and(|bound| !is_no_better(bound, best))
        }) {
            return Err(self.refuted("one of its own points contradicts the claim"));
        }
        let absurd = Row { terms: Terms::new(), sense: Ordering::Greater, side: Number::ONE };
        let mut goal =
            ends.as_ref().map_or(Some(absurd), |_| bound.map(|side| Row { side, ..objective }));
        // Without an objective, a bound may need no proof.
        goal.take_if(|goal| {
            goal.terms.is_empty() && !goal.is_absurd() || self.given().any(|row| row.implies(goal))
        });
        self.words.expect("DER")?;
        let count = self.words.count()?;
        self.words.next()?;
        for _ in 0..count {
            let known = self.step(best.as_ref(), complete)?;
            goal.take_if(|goal| known.assumptions.is_empty() && known.row.implies(goal));
            self.keep(known)?;
            self.forget()?;
        }
        match goal {
            _ if !self.words.word().is_empty() => {
                Err(self.words.expected("the end of the file").into())
            }
            Some(_) => Err(self.refuted("no step shows the claim without an assumption")),
            None => Ok(ends),
        }
    }

    fn end(&mut self, none: &[u8]) -> Result<Option<Number>, ReadError> {
        if self.words.next()?.strip_prefix(b"+").is_some_and(|it| it == none)
            || self.words.word() == none
        {
            return Ok(None);
        }
        self.words.as_number().map(Some)
    }

    /// Checks the points, and gives the best objective among them.
    fn best_point(&mut self) -> Result<Option<Number>, ViprError> {
        self.words.expect("SOL")?;
        let mut best: Option<Number> = None;
        for _ in 0..self.words.count()? {
            self.words.next()?;
            let (name, mut point) =
                (quote(&self.words.text()), vec![Number::ZERO; self.sums.len()]);
            for (column, value) in self.problem.terms(&mut self.words)? {
                point[column] = value;
            }
            if let Some(row) =
                self.given().position(|row| !row.allows(&Sum::dot(&row.terms, &point)))
            {
                return Err(self.refuted(format!("the point {name} breaks constraint {row}")));
            } else if point
                .iter()
                .zip(&self.problem.is_integer)
                .any(|(x, &is)| is && !x.is_integer())
            {
                return Err(self.refuted(format!("the point {name} is not whole")));
            }
            let (value, objective) =
                (Sum::dot(&self.problem.objective.terms, &point), &self.problem.objective);
            best = best.filter(|best| value.cmp(best) == objective.sense).or(Some(value));
        }
        Ok(best)
    }

    fn known(&self, number: usize) -> Result<&Known, &'static str> {
        self.rows
            .get(number)
            .and_then(Option::as_deref)
            .ok_or("it uses a row that is not there, or no longer")
    }

    /// Checks the step whose name is the last word.
    fn step(&mut self, best: Option<&Number>, complete: Completion) -> Result<Known, ViprError> {
        let (name, row) = (self.words.text(), self.row()?);
        self.words.expect("{")?;
        let shown: Shown = match self.words.next()? {
            b"asm" => Ok(Known { row: row.clone(), assumptions: vec![self.rows.len()] }),
            b"sol" => best
                .map(|best| rules::cutoff(&self.problem.objective, best, &self.problem.is_integer))
                .ok_or("there is no point to improve on"),
            b"lin" => self.sum(&row, complete)?,
            b"rnd" => self
                .sum(&row, complete)?
                .and_then(|sum| rules::rounded(sum, row.sense, &self.problem.is_integer)),
            b"uns" => {
                let [i, k, j, l] = [(); 4].map(|()| self.words.count());
                let case = |known: usize, case: usize| {
                    Ok((self.known(known)?, case, &self.known(case)?.row))
                };
                let (first, second) = (case(i?, k?), case(j?, l?));
                first.and_then(|first| {
                    rules::unsplit(&row, [first, second?], &self.problem.is_integer)
                })
            }
            _ => return Err(self.words.expected("`asm`, `lin`, `rnd`, `uns` or `sol`").into()),
        };
        if self.words.word() != b"}" {
            self.words.expect("}")?;
        }
        match shown.and_then(|it| {
            if it.row.implies(&row) { Ok(it) } else { Err("it does not follow from its reason") }
        }) {
            Ok(Known { assumptions, .. }) => Ok(Known { row, assumptions }),
            Err(reason) => Err(self.refuted(format!(
                "step {}, {}, fails: {reason}",
                self.rows.len(),
                quote(&name)
            ))),
        }
    }

    /// The sum that a `lin` or a `rnd` lists, or that is found for it.
    fn sum(&mut self, wanted: &Row, complete: Completion) -> Result<Shown, ReadError> {
        let local = match self.words.next()? {
            b"incomplete" => return self.incomplete(wanted, complete),
            b"weak" => Some(self.local_bounds()?),
            _ => None,
        };
        let mut weights = Terms::new();
        for _ in 0..self.words.as_count()? {
            weights.push((self.words.count()?, self.words.number()?));
        }
        let mut sums = std::mem::take(&mut self.sums);
        let parts: Result<Vec<(&Known, Number)>, &str> =
            weights.into_iter().map(|(row, factor)| Ok((self.known(row)?, factor))).collect();
        let mut shown = parts.and_then(|parts| rules::combination(&parts, &mut sums));
        if let Some(local) = local {
            shown = shown.and_then(|sum| self.mended(sum, wanted, &local, &mut sums));
        }
        self.sums = sums;
        Ok(shown)
    }

    /// Reads when the last row is last used, forgets what is now done with, and goes on to the next name.
    fn forget(&mut self) -> Result<(), ReadError> {
        let own = self.rows.len() - 1;
        if self.words.next()? != b"-1" {
            self.expiring.push(Reverse((self.words.as_count()?, own)));
        }
        if self.words.next()? == b"global" {
            self.words.next()?;
        }
        while let Some(&Reverse((_, row))) = self.expiring.peek().filter(|it| it.0.0 <= own) {
            self.expiring.pop();
            self.bytes -= self.rows[row].take().map_or(0, |known| size(&known));
        }
        Ok(())
    }
}
