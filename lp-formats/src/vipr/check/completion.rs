//! The steps that exact SCIP leaves unfinished. What is found here goes through the rules like any other sum.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use exact_lp_model::arithmetic::{Number, Sum, collect_terms};
use exact_lp_model::building::{Builder, Limits};
use exact_lp_model::contents::Interval;
use exact_lp_model::{Model, Sense};

use super::Checker;
use super::rules::{self, Known, Row, Shown};
use crate::ReadError;

/// Solves an LP, and gives its duals or its Farkas multipliers, if it has either.
pub type Completion<'a> = &'a mut dyn FnMut(&Model) -> Option<Vec<Number>>;

/// By variable and by whether it is the upper one, the row that is its bound within a step.
type LocalBounds = BTreeMap<(usize, bool), usize>;

impl Checker<'_> {
    /// Keeps a row that is the tightest bound of a variable so far, and rests on no assumption.
    pub(super) fn note_bound(&mut self, Known { row, assumptions }: &Known) {
        let ([(column, a)], []) = (&row.terms[..], &assumptions[..]) else { return };
        let (side, own) =
            (&row.side / a, if a.is_negative() { row.sense.reverse() } else { row.sense });
        for (known, sense) in
            self.bounds[*column].iter_mut().zip([Ordering::Greater, Ordering::Less])
        {
            if own != sense.reverse() && known.as_ref().is_none_or(|known| known.row.allows(&side))
            {
                let row = Row { terms: vec![(*column, Number::ONE)], sense, side: side.clone() };
                *known = Some(Known { row, assumptions: Vec::new() });
            }
        }
    }

    /// Reads the `{ 1 U column row value }` after `weak`, and the word after that.
    pub(super) fn local_bounds(&mut self) -> Result<LocalBounds, ReadError> {
        let mut local = LocalBounds::new();
        self.words.expect("{")?;
        for _ in 0..self.words.count()? {
            let is_upper = self.words.next()? == b"U";
            if !is_upper && self.words.word() != b"L" {
                return Err(self.words.expected("`L` or `U`"));
            }
            local.insert((self.words.count()?, is_upper), self.words.count()?);
            self.words.number()?;
        }
        self.words.expect("}")?;
        self.words.next().map(|_| local)
    }

    /// `weak`: a sum whose coefficients are only nearly those wanted, with bounds added that make up the difference.
    pub(super) fn mended(
        &self,
        sum: Known,
        wanted: &Row,
        local: &LocalBounds,
        sums: &mut [Option<Sum>],
    ) -> Shown {
        if sum.row.is_absurd() {
            return Ok(sum);
        }
        let mut lacking = wanted.terms.clone();
        lacking.extend(sum.row.terms.iter().map(|(column, a)| (*column, -a)));
        collect_terms(&mut lacking);
        let mut parts = vec![(&sum, Number::ONE)];
        for (column, amount) in lacking {
            let is_upper = amount.is_positive() == sum.row.sense.then(wanted.sense).is_lt();
            let bound = match local.get(&(column, is_upper)) {
                Some(&row) => self.known(row)?,
                None => self.bounds[column][usize::from(is_upper)]
                    .as_ref()
                    .ok_or("it needs a bound that a variable lacks")?,
            };
            let [(_, a)] = &bound.row.terms[..] else {
                return Err("it gives a row as a bound that is none");
            };
            parts.push((bound, amount / a));
        }
        rules::combination(&parts, sums)
    }

    /// `incomplete`: the rows that are listed, with those of the problem, leave no room. An LP finds why.
    pub(super) fn incomplete(
        &mut self,
        wanted: &Row,
        complete: Completion,
    ) -> Result<Shown, ReadError> {
        let mut listed = Vec::from_iter(0..self.given);
        while self.words.next()? != b"}" {
            listed.push(self.words.as_count()?);
        }
        let mut sums = std::mem::take(&mut self.sums);
        let rows: Result<Vec<&Known>, &str> =
            listed.into_iter().map(|row| self.known(row)).collect();
        let shown = rows.and_then(|mut rows| {
            rows.extend(self.bounds.iter().flatten().flatten());
            // For an upper bound, the LP has the least of the negative.
            let weights =
                complete(&lp(&rows, wanted, sums.len())).ok_or("no sum of its rows gives it")?;
            let weights = weights.into_iter().map(|weight| weight.negated_if(wanted.sense.is_lt()));
            rules::combination(&Vec::from_iter(rows.into_iter().zip(weights)), &mut sums)
        });
        self.sums = sums;
        Ok(shown)
    }
}

/// The LP that pushes the terms of a row against its side.
fn lp(rows: &[&Known], wanted: &Row, width: usize) -> Model {
    let (mut model, mut costs) = (Model::new(), vec![Number::ZERO; width]);
    let mut builder = Builder::new(&mut model);
    wanted.terms.iter().for_each(|(column, a)| costs[*column] = a.negated_if(wanted.sense.is_lt()));
    builder.set_goal(Sense::Minimize, Number::ZERO);
    for (column, cost) in costs.into_iter().enumerate() {
        builder.column(&format!("x{column}"), Interval::default(), cost, false);
    }
    for Known { row: Row { terms, sense, side }, .. } in rows {
        let bounds = Interval {
            lower: sense.is_ge().then(|| side.clone()),
            upper: sense.is_le().then(|| side.clone()),
        };
        builder.row("", terms.clone(), bounds, Limits::Between((), ()));
    }
    model
}
