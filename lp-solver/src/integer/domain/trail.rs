//! The trail: each bound of the node at hand with its reason, so that it can be explained or taken back.
//!
//! A *level* begins with a decision. What holds at level 0, the *root*, holds for every point that
//! is better than the best so far: it goes into the proof at once, and leaves the trail.

use std::rc::Rc;

use super::{Bound, CUTOFF, Domain, Fact, Inference, Reason, UNIT};

/// Stands for a position on the trail where there is none.
pub(super) const NONE: u32 = u32::MAX;

/// A bound on the trail.
#[derive(Debug, Clone)]
pub struct Entry {
    pub bound: Bound,
    pub strict: bool,
    pub reason: Reason,
    pub(super) level: u32,
    /// How often its slot has been tightened at that level.
    pub(super) moves: u8,
    /// The entry that it replaces, or `NONE` for the root's bound.
    pub(super) previous: u32,
}

/// Why the node at hand has no point.
#[derive(Debug, Clone)]
pub enum Conflict {
    Violated(Reason),
    /// The bounds of this variable cross.
    Crossed(usize),
}

#[derive(Debug, Default)]
pub(super) struct Trail {
    pub entries: Vec<Entry>,
    /// By slot, the entry that gives it its limit.
    pub latest: Vec<u32>,
    /// The entry with which each level begins.
    pub levels: Vec<usize>,
}

impl Domain {
    pub fn level(&self) -> usize {
        self.trail.levels.len()
    }

    /// The entries of the present level.
    pub fn newest(&self) -> &[Entry] {
        &self.trail.entries[self.trail.levels.last().copied().unwrap_or(0)..]
    }

    /// The entries that going back to `level` would take back.
    pub fn beyond(&self, level: usize) -> &[Entry] {
        &self.trail.entries
            [self.trail.levels.get(level).copied().unwrap_or(self.trail.entries.len())..]
    }

    /// The bounds that have been decided on.
    pub fn decisions(&self) -> impl Iterator<Item = Bound> {
        let firsts = self.trail.levels.iter().filter_map(|&start| self.trail.entries.get(start));
        firsts.filter(|entry| entry.reason == Reason::Decision).map(|entry| entry.bound)
    }

    pub fn open_level(&mut self) {
        self.trail.levels.push(self.trail.entries.len());
    }

    /// Opens a level with this decision, and draws its consequences.
    pub fn decide(&mut self, bound: Bound) -> Result<(), Conflict> {
        self.open_level();
        self.tighten(bound, false, Reason::Decision)?;
        self.propagate()
    }

    /// Puts a bound on the trail, unless it holds already.
    pub fn tighten(&mut self, bound: Bound, strict: bool, reason: Reason) -> Result<(), Conflict> {
        let Bound { slot, limit } = bound;
        debug_assert!(!self.integer[slot / 2] || limit % UNIT == 0 && !strict);
        if (limit, !strict) >= (self.limits[slot], !self.strict[slot]) {
            return Ok(());
        }
        let moves = self.moves(slot).saturating_add(1);
        let previous =
            std::mem::replace(&mut self.trail.latest[slot], self.trail.entries.len() as u32);
        self.trail.entries.push(Entry {
            bound,
            strict,
            reason,
            level: self.trail.levels.len() as u32,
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
        let latest = self.trail.entries.get(self.trail.latest[slot] as usize);
        latest
            .filter(|entry| entry.level as usize == self.trail.levels.len())
            .map_or(0, |entry| entry.moves)
    }

    /// The limit of a slot by this entry, or by the root, and whether it is strict.
    #[inline]
    pub(super) fn limit_by(&self, slot: usize, entry: u32) -> (i128, bool) {
        let entry = self.trail.entries.get(entry as usize);
        entry.map_or((self.root[slot], self.root_strict[slot]), |entry| {
            (entry.bound.limit, entry.strict)
        })
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.trail.levels.get(level) else { return };
        while self.trail.entries.len() > length {
            let Some(Entry { bound: Bound { slot, .. }, previous, .. }) = self.trail.entries.pop()
            else {
                break;
            };
            let (limit, strict) = self.limit_by(slot, previous);
            (self.trail.latest[slot], self.strict[slot]) = (previous, strict);
            self.set_limit::<false>(slot, limit);
        }
        while let Some((_, row, reach)) = self.propagator.reaches.pop_if(|old| old.0 > level) {
            self.propagator.activities[row as usize].reach = reach;
        }
        self.trail.levels.truncate(level);
        self.nogoods.seen = self.nogoods.seen.min(length);
        for row in self.propagator.queue.drain(..) {
            self.propagator.activities[row as usize].is_queued = false;
        }
        self.wake(CUTOFF);
        debug_assert!(
            level > 0 || self.trail.entries.len() == length && self.has_true_activities()
        );
    }

    /// Moves what the root has gained from the trail into the proof.
    pub(super) fn settle_root(&mut self) {
        debug_assert_eq!(self.level(), 0);
        for run in std::mem::take(&mut self.trail.entries).chunk_by(|a, b| a.reason == b.reason) {
            for &Entry { bound: Bound { slot, limit }, strict, .. } in run {
                (self.root[slot], self.root_strict[slot], self.trail.latest[slot]) =
                    (limit, strict, NONE);
                if !strict {
                    self.closed[slot] = limit;
                }
            }
            let bounds = run.iter().map(|entry| (entry.bound, entry.strict)).collect();
            let fact = self.log.record(Inference::Bounds(bounds, run[0].reason.clone()));
            self.log.standing.push(fact);
        }
        self.nogoods.seen = 0;
        self.propagator.reaches.clear();
    }

    /// Of the bounds that `never` forbids together, denies the last that does not hold yet.
    pub fn apply(&mut self, never: &Rc<Fact>) -> Result<(), Conflict> {
        let mut open = never.bounds().iter().filter(|&&bound| !self.holds(bound));
        match (open.next(), open.next()) {
            (None, _) => Err(Conflict::Violated(Reason::Fact(never.clone()))),
            (Some(last), None) => self.tighten(last.negation(), false, Reason::Fact(never.clone())),
            _ => Ok(()),
        }
    }
}
