//! Bound propagation: a row leaves each variable only the room that the others do not need.

use std::collections::VecDeque;
use std::rc::Rc;

use super::row::{ROOM, rounding};
use super::{
    Bound, CUTOFF, Conflict, Domain, Fact, INFINITE, Inference, Origin, Reason, Row, UNIT, Weights,
    support,
};
use exact_lp_model::proving::Premise;

/// Rows can push each other's bounds along for ever. So a bound has only so many moves at one level
/// before each must gain the part `CREEPING` of its range. A continuous one must always gain a little.
const FREE_MOVES: u8 = 3;
const CREEPING: i128 = 12;
const LEAST_GAIN: i128 = 1024;
/// However narrow its range, since each move of a continuous bound lengthens the proof.
const LEAST_STEP: i128 = UNIT / 100;
/// A bound whose opposite is infinite has no range to gain a part of, and gets this many moves.
const OPEN_MOVES: u8 = 12;
/// The root, whose every bound is a step of the proof, lets a variable creep only so often.
const ROOT_CREEPS: u32 = 16;
/// A longer cut seldom tightens a bound, and is left to the relaxation.
const LONG_CUT: usize = 20;
/// The bits kept of the coefficients of a sum, unless the limits are so wide that fewer fit.
const SUM_BITS: u32 = 60;

/// What is kept up to date of an active row.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Activity {
    /// The right-hand side less the least values of the terms, of those that have one.
    pub slack: i128,
    /// The row can tighten nothing while its slack is at least this.
    pub reach: i128,
    /// How many terms have no least value.
    pub infinite: u32,
    pub is_queued: bool,
    pub is_mixed: bool,
}

#[derive(Debug, Default)]
pub(super) struct Propagator {
    /// By row.
    pub activities: Vec<Activity>,
    /// By slot, the active rows that it supports, with the size of its coefficient.
    pub supported: Vec<Vec<(u32, i64)>>,
    pub queue: VecDeque<u32>,
    /// Old values of [`Activity::reach`], each with its level and row.
    pub reaches: Vec<(usize, u32, i128)>,
    /// By variable, how often the root has moved one limit while the other was infinite.
    pub creeps: Vec<u32>,
    /// Room to add up rows, by variable.
    pub sums: Vec<i128>,
    /// The cutoff's right-hand side, less what rounding its coefficients has cost.
    pub cutoff: i128,
    /// Has all the bits that any finite limit has had.
    pub widest: u128,
}

impl Propagator {
    pub fn new(cutoff: i128) -> Self {
        Self { cutoff, ..Self::default() }
    }
}

impl Activity {
    #[inline]
    fn may_tighten(&self) -> bool {
        self.infinite == 1 || self.infinite == 0 && self.slack < self.reach
    }
}

impl Domain {
    /// Starts to follow the rows that are active, and only those. This is done at the root.
    pub fn index_rows(&mut self) {
        debug_assert_eq!(self.level(), 0);
        self.propagator.supported.iter_mut().for_each(Vec::clear);
        self.propagator.supported.resize(self.limits.len(), Vec::new());
        self.propagator.queue.clear();
        self.propagator.reaches.clear();
        self.propagator.activities.clear();
        for number in 0..self.rows.len() {
            let row = &self.rows[number];
            if row.is_advisory
                || !self.is_in_use(number)
                || row.is_cut && row.terms.len() > LONG_CUT
                || !self.fits(row)
            {
                self.propagator.activities.push(Activity { infinite: 2, ..Activity::default() });
                continue;
            }
            for &term in &row.terms {
                self.propagator.supported[support(term)].push((number as u32, term.1.abs()));
            }
            self.work += 2 * row.terms.len() as u64;
            self.propagator.activities.push(self.activity_of(row));
            self.wake(number);
        }
    }

    pub fn is_in_use(&self, row: usize) -> bool {
        row == CUTOFF || self.rows[row].is_active
    }

    fn activity_of(&self, row: &Row) -> Activity {
        let mut state = Activity { slack: row.most, reach: i128::MAX, ..Activity::default() };
        for &term in &row.terms {
            match self.limits[support(term)] {
                INFINITE => state.infinite += 1,
                limit => state.slack += i128::from(term.1.abs()) * limit,
            }
            state.is_mixed |= !self.integer[term.0];
        }
        state
    }

    /// The invariant of propagation: each row's slack is what its terms give when added up afresh.
    pub(super) fn has_true_activities(&self) -> bool {
        let mut followed =
            self.rows.iter().zip(&self.propagator.activities).filter(|pair| pair.1.infinite == 0);
        followed.all(|(row, activity)| row.slack(&self.limits) == Some(activity.slack))
    }

    pub(super) fn wake(&mut self, row: usize) {
        let state = &mut self.propagator.activities[row];
        if !state.is_queued && state.may_tighten() {
            state.is_queued = true;
            self.propagator.queue.push_back(row as u32);
        }
    }

    #[inline]
    pub(super) fn set_limit<const TIGHTER: bool>(&mut self, slot: usize, limit: i128) {
        let old = std::mem::replace(&mut self.limits[slot], limit);
        let finite = |limit: i128| if limit == INFINITE { 0 } else { limit };
        let change = finite(limit) - finite(old);
        if TIGHTER {
            self.propagator.widest |= limit.unsigned_abs();
        }
        let infinite = i32::from(limit == INFINITE) - i32::from(old == INFINITE);
        self.work += 4 + self.propagator.supported[slot].len() as u64;
        for &(row, size) in &self.propagator.supported[slot] {
            let state = &mut self.propagator.activities[row as usize];
            state.slack += i128::from(size) * change;
            state.infinite = state.infinite.wrapping_add_signed(infinite);
            if TIGHTER && !state.is_queued && state.may_tighten() {
                state.is_queued = true;
                self.propagator.queue.push_back(row);
            }
        }
    }

    /// Draws the consequences of the trail, by the rows and by what has been learnt.
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        let result = self.reach_fixed_point();
        if self.level() == 0 {
            self.settle_root();
        }
        result
    }

    fn reach_fixed_point(&mut self) -> Result<(), Conflict> {
        loop {
            self.propagate_nogoods()?;
            let Some(number) = self.propagator.queue.pop_front() else { return Ok(()) };
            let state = &mut self.propagator.activities[number as usize];
            state.is_queued = false;
            if !state.may_tighten() || number as usize == CUTOFF && !self.has_cutoff() {
                continue;
            }
            let (state, row) =
                (self.propagator.activities[number as usize], &mut self.rows[number as usize]);
            let (terms, strict) = (std::mem::take(&mut row.terms), row.strict);
            let reach = self.tighten_by(&terms, state, strict, &Reason::Row(number));
            self.rows[number as usize].terms = terms;
            let reach = reach?;
            if state.infinite == 0 && reach != state.reach {
                self.propagator.reaches.push((self.trail.levels.len(), number, state.reach));
                self.propagator.activities[number as usize].reach = reach;
            }
        }
    }

    /// Tightens the variables of a row, and gives its new [`Activity::reach`].
    fn tighten_by(
        &mut self,
        terms: &[(usize, i64)],
        Activity { slack, infinite, is_mixed, .. }: Activity,
        strict: bool,
        reason: &Reason,
    ) -> Result<i128, Conflict> {
        self.work += 4 + terms.len() as u64;
        let strict_terms = if is_mixed {
            terms.iter().filter(|&&term| self.strict[support(term)]).count()
        } else {
            0
        };
        let strictness = strict_terms + usize::from(strict);
        let room = slack - i128::from(strictness > 0);
        if infinite == 0 && room < 0 {
            return Err(Conflict::Violated(reason.clone()));
        }
        // The checker lets a sum tighten only integer variables, whose bounds stay short.
        let is_sum = !matches!(reason, Reason::Row(row) if !self.rows[*row as usize].is_sum);
        let (mut reach, is_alone) = (0, terms.len() == 1 && !is_sum);
        for &term in terms {
            let (column, size, slot) = (term.0, i128::from(term.1.abs()), support(term));
            let (own, range) = (self.limits[slot], self.range(column));
            if range == 0 || infinite > 0 && own != INFINITE {
                continue;
            }
            if infinite > 0 || range == INFINITE || size * range > room {
                let (gained, strict) = if !self.integer[column] {
                    (-(-slack).div_euclid(size), strictness > usize::from(self.strict[slot]))
                } else if range == UNIT {
                    (0, false)
                } else {
                    (room.div_euclid(size * UNIT) * UNIT, false)
                };
                let limit = gained - if own == INFINITE { 0 } else { own };
                let bound = Bound { slot: slot ^ 1, limit };
                if limit.abs() < self.horizons[column]
                    && (self.integer[column] || !is_sum)
                    && (range == UNIT && self.integer[column]
                        || is_alone
                        || self.is_worthwhile(bound))
                {
                    self.tighten(bound, strict, reason.clone())?;
                }
            }
            reach = reach.max(match self.range(column) {
                INFINITE => i128::MAX - 1,
                range => size * range,
            });
        }
        Ok(reach + i128::from(is_mixed))
    }

    fn is_worthwhile(&mut self, Bound { slot, limit }: Bound) -> bool {
        let (column, moves) = (slot / 2, self.moves(slot));
        let (range, gain) = (self.range(column), self.limits[slot].saturating_sub(limit));

        if self.limits[slot] == INFINITE {
            return true;
        }
        if range == INFINITE {
            self.propagator.creeps[column] = self.propagator.creeps[column]
                .saturating_add((self.trail.levels.is_empty() && gain > 0).into());
            return moves < OPEN_MOVES
                && (!self.trail.levels.is_empty()
                    || self.propagator.creeps[column] <= ROOT_CREEPS);
        }
        let least = if self.integer[column] { 0 } else { (range / LEAST_GAIN).max(LEAST_STEP) };
        gain >= if moves < FREE_MOVES { least } else { least.max(range / CREEPING) }
    }

    /// A row that these multiples of rows imply, unless it cannot be had in machine words.
    pub fn add_up(&mut self, weights: &Weights) -> Option<Row> {
        let (mut most, mut strict) = (Some(0i128), false);
        for &(row, weight) in weights {
            let (row, weight) = (&self.rows[row as usize], i128::from(weight));
            for &(column, a) in &row.terms {
                let sum = &mut self.propagator.sums[column];
                let has_overflowed;
                (*sum, has_overflowed) = sum.overflowing_add(i128::from(a) * weight);
                most = most.filter(|_| !has_overflowed);
            }
            most = most
                .filter(|_| !row.is_advisory)
                .and_then(|most| most.checked_add(row.most.checked_mul(weight)?));
            strict |= row.strict;
            self.work += row.terms.len() as u64;
        }
        self.work += self.propagator.sums.len() as u64;
        // The terms of fixed variables are left in, so that what they cancel need not be rounded.
        let bits = self.propagator.sums.iter().fold(0, |bits, sum| bits | sum.unsigned_abs());
        let taken = 2 + (self.propagator.widest | 1).ilog2() + (self.integer.len() | 1).ilog2();
        let kept = SUM_BITS.min(ROOM.ilog2() - taken);
        let (shift, mut loss) = ((128 - bits.leading_zeros()).saturating_sub(kept), Some(0));
        let mut terms = Vec::new();
        for (column, sum) in self.propagator.sums.iter_mut().enumerate().filter(|pair| *pair.1 != 0)
        {
            let (sum, floor) = (*sum, std::mem::take(sum) >> shift);
            let a = floor as i64 + rounding(column, floor << shift == sum, &self.root, &mut loss);
            terms.extend((a != 0).then_some((column, a)));
        }
        let most = most.filter(|most| most.unsigned_abs() < ROOM as u128)?;
        Some(Row {
            strict,
            ..Row::new(terms, -(-most >> shift) + loss?, Origin::Given(Premise::Cutoff))
        })
    }

    /// The same for the multipliers of a fact, if it has any.
    pub fn sum_of(&mut self, fact: &Fact) -> Option<Row> {
        if let Inference::Sum(weights) = &fact.inference { self.add_up(weights) } else { None }
    }

    /// Whether no point within the bounds meets `sum`.
    pub fn breaks(&self, sum: &Row) -> bool {
        let is_strict = || sum.strict || sum.terms.iter().any(|&term| self.strict[support(term)]);
        sum.slack(&self.limits).is_some_and(|slack| slack < 0 || slack == 0 && is_strict())
    }

    /// Finds whether the sum that is `fact` is broken, and if not may `fix` integer variables by it.
    /// With the duals of the relaxation and the cutoff, that is reduced-cost fixing.
    pub fn tighten_by_sum(&mut self, fact: &Rc<Fact>, fix: bool) -> Result<(), Conflict> {
        let (Some(sum), reason) = (self.sum_of(fact), Reason::Fact(fact.clone())) else {
            return Ok(());
        };
        match self.activity_of(&sum) {
            state if state.infinite == 0 && fix => {
                self.tighten_by(&sum.terms, state, sum.strict, &reason).map(drop)
            }
            _ if self.breaks(&sum) => Err(Conflict::Violated(reason)),
            _ => Ok(()),
        }
    }
}
