//! What is known of each column's true value, from which the big Ms come: from its bounds, from the
//! rows where it lacks one, and from the cases of logic.
//!
//! A range that is too wide costs time, and one that is too narrow would lose points. No row is left
//! out on the strength of a range, since the range may have come from that very row.

use std::collections::BTreeMap;

use super::condition::Condition;
use super::{Affine, Lowering};
use crate::model::{Interval, Kind, Position, Side};
use crate::number::Number;

/// The rows are gone through forwards and backwards in turn, at most so many times.
const MOST_SWEEPS: usize = 20;

#[derive(Clone, Default)]
pub struct Known {
    pub range: Interval,
    /// A number of which each value is a whole multiple.
    pub step: Option<Number>,
}

impl Known {
    pub fn is_whole(&self) -> bool {
        self.step.as_ref().is_some_and(Number::is_integer)
    }
}

impl Interval {
    /// The least interval that has both.
    pub(super) fn hull(&self, other: &Self) -> Self {
        let both = |side: Side| self.side(side).cloned().zip(other.side(side).cloned());
        Self {
            lower: both(Side::Lower).map(|(a, b)| a.min(b)),
            upper: both(Side::Upper).map(|(a, b)| a.max(b)),
        }
    }

    /// The interval with its ends moved inwards to multiples of a positive `step`.
    pub(super) fn rounded(&self, step: &Number) -> Self {
        let floor = |end: &Number| (end / step).floor() * step;
        Self {
            lower: self.lower.as_ref().map(|end| -floor(&-end)),
            upper: self.upper.as_ref().map(floor),
        }
    }

    /// Whether all its values are on the inner side of `end`.
    pub(super) fn stays(&self, side: Side, end: &Number) -> bool {
        self.side(side).is_some_and(|own| if side == Side::Lower { own >= end } else { own <= end })
    }
}

/// The values of a sum whose columns are each within some bounds.
fn span<'a>(sum: &Affine, bounds: impl Fn(usize) -> &'a Interval) -> Interval {
    let [lower, upper] = Side::BOTH.map(|side| {
        sum.terms.iter().try_fold(sum.constant.clone(), |total, (column, a)| {
            Some(total + a * bounds(*column).side(side.flipped_if(a.is_negative()))?)
        })
    });
    Interval { lower, upper }
}

/// The bounds that a condition puts on single columns, whichever of its cases holds.
fn implied(condition: &Condition) -> BTreeMap<usize, Interval> {
    match condition {
        Condition::Within(atom) => match &atom.sum.terms[..] {
            [(column, _)] => [(*column, atom.bounds.clone())].into(),
            _ => BTreeMap::new(),
        },
        Condition::All(parts) => {
            parts.iter().flat_map(implied).fold(BTreeMap::new(), |mut all, (column, bounds)| {
                all.entry(column).or_insert_with(Interval::default).intersect(bounds);
                all
            })
        }
        Condition::Any(cases) => {
            let shared = |first: BTreeMap<usize, Interval>, second: BTreeMap<usize, Interval>| {
                first
                    .into_iter()
                    .filter_map(|(j, bounds)| Some((j, bounds.hull(second.get(&j)?))))
                    .collect()
            };
            cases.iter().map(implied).reduce(shared).unwrap_or_default()
        }
    }
}

impl Lowering<'_> {
    /// The true values of a sum.
    pub(super) fn range(&self, sum: &Affine) -> Interval {
        span(sum, |column| &self.known[column].range)
    }

    /// The values that the columns' own bounds leave a sum, which the linear model cannot pass.
    pub(super) fn enforced(&self, sum: &Affine) -> Interval {
        span(sum, |column| &self.builder.data.columns[column].bounds)
    }

    /// A number of which the terms' true sum is a whole multiple. It is 0 if there are none.
    pub(super) fn step(&self, sum: &Affine) -> Option<Number> {
        sum.terms.iter().try_fold(Number::ZERO, |step, (column, a)| {
            Some(step.common_measure(&(a * self.known[*column].step.as_ref()?)))
        })
    }

    /// What is known of a sum, with its constant.
    pub(super) fn knowledge(&self, sum: &Affine) -> Known {
        let step = self.step(sum).map(|step| step.common_measure(&sum.constant));
        Known { range: self.range(sum), step }
    }

    /// Starts from the variables' bounds, and gives whether the rows added to them.
    pub(super) fn learn_bounds(&mut self) -> bool {
        let stated = self.stated;
        self.known.resize(self.builder.data.columns.len(), Known::default());
        for (known, column) in self.known.iter_mut().zip(stated.columns()) {
            let is_whole = column.integer || self.is_relaxed && column.was_integer;
            *known = Known { range: column.bounds.clone(), step: is_whole.then_some(Number::ONE) };
        }
        let mut rows = Vec::from_iter(
            (0..stated.rows.len())
                .filter(|&row| matches!(stated.kind(Position::Row(row)), Kind::Linear)),
        );
        let sweep = |_: &usize| {
            let sides = rows.iter().flat_map(|&row| Side::BOTH.map(|side| (row, side)));
            let found = sides.filter(|&(row, side)| self.learn_from_row(row, side)).count();
            rows.reverse();
            found > 0
        };
        (0..MOST_SWEEPS).take_while(sweep).count() > 0
    }

    /// Tightens ends that have no stated bound, and gives whether one became finite.
    fn learn_from_row(&mut self, row: usize, side: Side) -> bool {
        let (stated, row) = (self.stated, &self.stated.rows[row]);
        let limited = |(_, a): &(usize, Number)| side.flipped_if(a.is_negative());
        let is_open =
            |term: &&(usize, Number)| stated.columns[term.0].bounds.side(limited(term)).is_none();
        let Some(end) =
            row.bounds.side(side).filter(|_| row.terms.iter().any(|term| is_open(&term)))
        else {
            return false;
        };
        // Each term is at most what the others leave it when they are at their least.
        let least = |known: &[Known], term: &(usize, Number)| {
            known[term.0].range.side(limited(term).flipped_if(true)).map(|bound| bound * &term.1)
        };
        let endless = row.terms.iter().filter(|term| least(&self.known, term).is_none()).count();
        let room = row
            .terms
            .iter()
            .filter_map(|term| least(&self.known, term))
            .fold(end.clone(), |room, used| room - used);
        let mut is_new = false;
        for term in row.terms.iter().filter(is_open) {
            let own = least(&self.known, term);
            let bound = (&room + own.as_ref().unwrap_or(&Number::ZERO)) / &term.1;
            // A chain of rows could make the digits grow without end.
            if endless == usize::from(own.is_none()) && bound.bits() <= 256 {
                let range = &mut self.known[term.0].range;
                is_new |= range.side(limited(term)).is_none();
                range.tighten(limited(term), bound);
            }
        }
        is_new
    }

    /// Takes in the bounds that a condition, which must hold, puts on the user's variables.
    pub(super) fn learn_from_cases(&mut self, condition: &Condition) {
        for (column, bounds) in
            implied(condition).into_iter().filter(|it| it.0 < self.stated.columns.len())
        {
            self.known[column].range.intersect(bounds);
        }
    }
}
