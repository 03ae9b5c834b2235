//! The bounds of the case at hand, with a trail that says why each holds and can take it back.
//!
//! A *level* begins with a decision. What holds at level 0, the *root*, holds for every point that
//! is better than the best so far: it goes into the proof at once, and leaves the trail.

use std::collections::VecDeque;
use std::rc::Rc;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::LinearModel;
use exact_lp_model::proving::{Inequality, Premise};

use super::analysis::Marks;
use super::facts::{Log, inequality};
use super::nogoods::Nogoods;
use super::propagation::Slack;
use super::row::{FAR, LARGEST, scaled};
use super::{Bound, CUTOFF, Cause, Claim, ENDLESS, Fact, Origin, Row, UNIT};

/// The digits kept of a row's coefficients. Longer ones would leave none for its multiplier.
const ROW_DIGITS: u32 = 11;
/// The objective's multiplier is a power of ten, so it can keep more.
const OBJECTIVE_DIGITS: u32 = 13;
/// Stands for a position on the trail where there is none.
pub(super) const NONE: u32 = u32::MAX;

/// A bound on the trail.
#[derive(Debug, Clone)]
pub struct Entry {
    pub bound: Bound,
    pub strict: bool,
    pub cause: Cause,
    pub(super) level: u32,
    /// How often its slot has been tightened at that level.
    pub(super) moves: u8,
    /// The entry that it replaces, or `NONE` for the root's bound.
    pub(super) previous: u32,
}

/// Why the case at hand has no point.
#[derive(Debug, Clone)]
pub enum Conflict {
    Broken(Cause),
    /// The bounds of this variable cross.
    Crossed(usize),
}

#[derive(Debug, Default)]
pub struct Domain {
    pub integer: Vec<bool>,
    /// By slot: the limit now, and whether it is strict, which only the cutoff can make it.
    pub limits: Vec<i64>,
    pub strict: Vec<bool>,
    /// The same at the root.
    pub root: Vec<i64>,
    pub(super) root_strict: Vec<bool>,
    /// The root's tightest limits that are not strict. Cuts and the relaxation use these.
    pub closed: Vec<i64>,
    /// By variable, how often the root has moved one limit while the other was endless.
    pub(super) creeps: Vec<u32>,
    pub(super) latest: Vec<u32>,
    pub trail: Vec<Entry>,
    /// Where on the trail each level begins.
    pub(super) levels: Vec<usize>,
    pub rows: Vec<Row>,
    pub(super) slacks: Vec<Slack>,
    /// By slot, the active rows that it supports, with the size of its coefficient.
    pub(super) supported: Vec<Vec<(u32, i64)>>,
    pub(super) queue: VecDeque<u32>,
    /// Old values of [`Slack::reach`], each with its level and row.
    pub(super) reaches: Vec<(usize, u32, i128)>,
    pub(super) nogoods: Nogoods,
    pub(super) marks: Marks,
    pub(super) sums: Vec<i128>,
    /// The cutoff's right-hand side, less what rounding its coefficients has cost.
    cutoff: i128,
    pub log: Log,
    /// Roughly the terms that have been looked at. Effort is shared out by this, not by a clock.
    pub work: u64,
}

impl Domain {
    pub fn new(data: &LinearModel) -> Self {
        let mut domain = Self { cutoff: FAR, ..Self::default() };
        for column in data.columns() {
            let limit = |end: Option<Number>| {
                let end = end.map(|end| if column.integer { end.floor() } else { end });
                let units = end.map_or(FAR, |end| scaled(&end, 0));
                let floor = i128::from(-LARGEST / UNIT * UNIT);
                if units > LARGEST.into() { ENDLESS } else { units.max(floor) as i64 }
            };
            let lower = column.bounds.lower.as_ref().map(|lower| -lower);
            domain.push_column(column.integer, [column.bounds.upper.clone(), lower].map(limit));
        }
        let objective = data.cutoff(data.constant());
        let mut cutoff =
            Row::implied_by(&objective, Premise::Cutoff, OBJECTIVE_DIGITS, &domain.root);
        cutoff.most += FAR - scaled(&objective.most, cutoff.exponent);
        domain.rows.push(cutoff);
        for number in 0..data.rows().len() {
            for side in [Side::Upper, Side::Lower] {
                let Some(exact) = data.inequality(number, side) else { continue };
                let row = Row::implied_by(
                    &exact,
                    Premise::Row(number as u32, side),
                    ROW_DIGITS,
                    &domain.root,
                );
                domain.rows.push(Row { is_active: true, ..row });
            }
        }
        domain.index_rows();
        domain
    }

    fn push_column(&mut self, integer: bool, limits: [i64; 2]) {
        self.integer.push(integer);
        for all in [&mut self.limits, &mut self.root, &mut self.closed] {
            all.extend(limits);
        }
        for all in [&mut self.strict, &mut self.root_strict] {
            all.extend([false; 2]);
        }
        self.latest.extend([NONE; 2]);
        self.creeps.push(0);
        self.sums.push(0);
        self.nogoods.push_column();
    }

    /// A search of its own within the present bounds. Its proof is worthless, but not its points.
    pub fn part(&self) -> Self {
        let mut part = Self { cutoff: self.cutoff, ..Self::default() };
        for (column, &integer) in self.integer.iter().enumerate() {
            let limits = if integer { &self.limits } else { &self.closed };
            part.push_column(integer, [limits[2 * column], limits[2 * column + 1]]);
        }
        let kept = self.rows.iter().enumerate().filter(|pair| self.is_followed(pair.0));
        part.rows =
            kept.map(|(_, row)| Row { twin: None, replaces: None, ..row.clone() }).collect();
        part.index_rows();
        part
    }

    /// Adds an integer variable that equals `terms`. Its equation gets the number `row` in the proof.
    pub fn define(&mut self, terms: &[(usize, i64)], row: usize) {
        let fact = self.log.record(Claim::Define(terms.to_vec()));
        self.log.standing.push(fact);
        for (side, sign) in [(Side::Upper, 1), (Side::Lower, -1)] {
            let equation = terms.iter().copied().chain([(self.integer.len(), -1)]);
            let terms = equation.map(|(column, a)| (column, sign * a)).collect();
            let row = Row::new(terms, 0, Origin::Given(Premise::Row(row as u32, side)));
            self.rows.push(Row { is_active: true, ..row });
        }
        self.push_column(true, [ENDLESS; 2]);
    }

    /// Adds the row that a rounding or a split has shown, as yet inactive, and gives its number.
    pub fn derive(&mut self, claim: Claim) -> usize {
        let (Claim::Round(terms, most, _) | Claim::Split { terms, most, .. }) = &claim else {
            unreachable!("no other claim states a row");
        };
        let (terms, most) = (terms.clone(), *most);
        self.rows.push(Row::new(terms, most, Origin::Derived(self.log.record(claim))));
        self.rows.len() - 1
    }

    /// A row as the checker has it, but for terms that are fixed.
    pub fn exact_row(&self, row: usize, data: &LinearModel) -> Inequality {
        let Row { terms, most, origin, .. } = &self.rows[row];
        let given = match origin {
            Origin::Given(Premise::Row(row, side)) => data.inequality(*row as usize, *side),
            _ => None,
        };
        given.unwrap_or_else(|| inequality(terms, *most))
    }

    /// Tightens the cutoff to this right-hand side.
    pub fn cut_off(&mut self, most: &Number) {
        let change = (scaled(most, self.rows[CUTOFF].exponent) - self.cutoff).min(0);
        self.cutoff += change;
        self.rows[CUTOFF].most += change;
        self.slacks[CUTOFF].slack += change;
        self.wake(CUTOFF);
    }

    pub fn has_cutoff(&self) -> bool {
        self.cutoff < FAR
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// The entries of the present level.
    pub fn newest(&self) -> &[Entry] {
        &self.trail[self.levels.last().copied().unwrap_or(0)..]
    }

    /// The entries that going back to `level` would take back.
    pub fn beyond(&self, level: usize) -> &[Entry] {
        &self.trail[self.levels.get(level).copied().unwrap_or(self.trail.len())..]
    }

    #[inline]
    pub fn holds(&self, bound: Bound) -> bool {
        self.limits[bound.slot] <= bound.limit
    }

    /// The distance between a variable's bounds, in units.
    #[inline]
    pub fn range(&self, column: usize) -> i64 {
        let (upper, lower) = (self.limits[2 * column], self.limits[2 * column + 1]);
        if upper.max(lower) == ENDLESS { ENDLESS } else { upper + lower }
    }

    /// A variable's lower and upper bound, as the relaxation takes them.
    #[inline]
    pub fn ends(&self, column: usize) -> (f64, f64) {
        let limits = if self.integer[column] { &self.limits } else { &self.closed };
        let end =
            |limit: i64| if limit == ENDLESS { f64::INFINITY } else { limit as f64 / UNIT as f64 };
        (-end(limits[2 * column + 1]), end(limits[2 * column]))
    }

    /// The integer variables that have more than one value left.
    pub fn open_integers(&self) -> impl Iterator<Item = usize> {
        (0..self.integer.len()).filter(|&column| self.integer[column] && self.range(column) > 0)
    }

    pub fn open_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    /// Opens a level with this decision, and draws its consequences.
    pub fn decide(&mut self, bound: Bound) -> Result<(), Conflict> {
        self.open_level();
        self.tighten(bound, false, Cause::Decision)?;
        self.propagate()
    }

    /// Puts a bound on the trail, unless it holds already.
    pub fn tighten(&mut self, bound: Bound, strict: bool, cause: Cause) -> Result<(), Conflict> {
        let Bound { slot, limit } = bound;
        if (limit, !strict) >= (self.limits[slot], !self.strict[slot]) {
            return Ok(());
        }
        let moves = self.moves(slot).saturating_add(1);
        let previous = std::mem::replace(&mut self.latest[slot], self.trail.len() as u32);
        self.trail.push(Entry {
            bound,
            strict,
            cause,
            level: self.levels.len() as u32,
            moves,
            previous,
        });
        self.strict[slot] = strict;
        self.set_limit::<true>(slot, limit);
        let range = self.range(bound.column());
        let is_crossed = range < 0 || range == 0 && (strict || self.strict[slot ^ 1]);
        if is_crossed { Err(Conflict::Crossed(bound.column())) } else { Ok(()) }
    }

    /// How often a slot has been tightened at the present level.
    #[inline]
    pub(super) fn moves(&self, slot: usize) -> u8 {
        let latest = self.trail.get(self.latest[slot] as usize);
        latest
            .filter(|entry| entry.level as usize == self.levels.len())
            .map_or(0, |entry| entry.moves)
    }

    /// The limit of a slot by this entry, or by the root, and whether it is strict.
    #[inline]
    pub(super) fn limit_by(&self, slot: usize, entry: u32) -> (i64, bool) {
        let entry = self.trail.get(entry as usize);
        entry.map_or((self.root[slot], self.root_strict[slot]), |entry| {
            (entry.bound.limit, entry.strict)
        })
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.levels.get(level) else { return };
        while self.trail.len() > length {
            let Some(Entry { bound: Bound { slot, .. }, previous, .. }) = self.trail.pop() else {
                break;
            };
            let (limit, strict) = self.limit_by(slot, previous);
            (self.latest[slot], self.strict[slot]) = (previous, strict);
            self.set_limit::<false>(slot, limit);
        }
        while let Some((_, row, reach)) = self.reaches.pop_if(|old| old.0 > level) {
            self.slacks[row as usize].reach = reach;
        }
        self.levels.truncate(level);
        self.nogoods.seen = self.nogoods.seen.min(length);
        for row in self.queue.drain(..) {
            self.slacks[row as usize].is_queued = false;
        }
        self.wake(CUTOFF);
    }

    /// Moves what the root has gained from the trail into the proof.
    pub(super) fn settle_root(&mut self) {
        for run in std::mem::take(&mut self.trail).chunk_by(|a, b| a.cause == b.cause) {
            for &Entry { bound: Bound { slot, limit }, strict, .. } in run {
                (self.root[slot], self.root_strict[slot], self.latest[slot]) =
                    (limit, strict, NONE);
                if !strict {
                    self.closed[slot] = limit;
                }
            }
            let bounds = run.iter().map(|entry| (entry.bound, entry.strict)).collect();
            let fact = self.log.record(Claim::Bounds(bounds, run[0].cause.clone()));
            self.log.standing.push(fact);
        }
        self.nogoods.seen = 0;
        self.reaches.clear();
    }

    /// Of the bounds that `never` forbids together, denies the last that does not hold yet.
    pub fn apply(&mut self, never: &Rc<Fact>) -> Result<(), Conflict> {
        let mut open = never.bounds().iter().filter(|&&bound| !self.holds(bound));
        match (open.next(), open.next()) {
            (None, _) => Err(Conflict::Broken(Cause::Fact(never.clone()))),
            (Some(last), None) => self.tighten(last.denial(), false, Cause::Fact(never.clone())),
            _ => Ok(()),
        }
    }
}
