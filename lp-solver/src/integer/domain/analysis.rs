//! Conflict analysis: from a contradiction back along the trail, to a few bounds that suffice for it.
//!
//! Each bound that is needed is either kept as an assumption, or replaced by the bounds that its
//! reason needed. The reasons, in the order of the trail, are then the proof (Marques-Silva and
//! Sakallah, "GRASP", 1999; Achterberg, "Conflict analysis in mixed integer programming", 2007).

use std::collections::BinaryHeap;
use std::rc::Rc;

use super::trail::NONE;
use super::{Bound, Conflict, Domain, Fact, INFINITE, Inference, Reason, Row, UNIT, support};

/// A longer reason seldom needs nothing new, and is not looked at to minimize a nogood.
const LONGEST_MINIMIZED: usize = 64;

/// How far back the deepest level is followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Until {
    /// To the first unique implication point: the last bound that accounts for all of that level's part.
    FirstUip,
    /// To a decision.
    Decision,
    /// And every other level to its decision too.
    AllDecisions,
}

/// A nogood that has just been learned: bounds that never hold together, the deepest first.
#[derive(Debug)]
pub struct Learned {
    pub fact: Rc<Fact>,
    /// The level of the first bound, and of the second. They are 0 where there is none.
    pub level: usize,
    pub next_level: usize,
    /// The literal block distance: how many levels the bounds come from.
    pub lbd: usize,
}

#[derive(Debug, Default)]
pub(super) struct Marks {
    /// By position on the trail, the limit that is needed of an entry, or `INFINITE`.
    needed: Vec<i128>,
    pending: BinaryHeap<u32>,
    /// What the last explanation needs: entries, and limits.
    antecedents: Vec<(u32, i128)>,
    /// Entries that an explanation could do without, and how much slack that would cost.
    spare: Vec<(i128, u32, i64)>,
    /// The last row that was used, and its slack under the bounds that it was found to need.
    last: Option<(Reason, i128)>,
    /// The row of the last sum that was used.
    sum: Option<(Rc<Fact>, Option<Row>)>,
    /// The variables that took part in the last conflict.
    involved: Vec<usize>,
    /// By slot, whether the nogood has a bound there.
    taken: Vec<bool>,
}

impl Marks {
    fn need(&mut self, entry: u32, limit: i128) {
        let needed = &mut self.needed[entry as usize];
        if *needed == INFINITE {
            self.pending.push(entry);
        }
        *needed = limit.min(*needed);
    }

    fn need_antecedents(&mut self) {
        while let Some((entry, limit)) = self.antecedents.pop() {
            self.need(entry, limit);
        }
    }
}

impl Domain {
    pub fn involved(&self) -> &[usize] {
        &self.marks.involved
    }

    pub fn analyse(&mut self, conflict: &Conflict, until: Until) -> Learned {
        if self.level() == 0 {
            self.settle_root();
        }
        let (mut marks, mut reasons) = (self.take_marks(), Vec::new());
        match conflict {
            Conflict::Violated(reason) => {
                self.explain(&mut marks, reason, None, self.trail.entries.len() as u32);
                reasons.push(reason.clone());
            }
            Conflict::Crossed(column) => {
                self.need_all(&mut marks, [2 * column, 2 * column + 1], NONE)
            }
        }
        marks.need_antecedents();
        let (mut bounds, mut levels): (Vec<Bound>, Vec<usize>) = Default::default();
        while let Some(at) = marks.pending.pop() {
            let (entry, limit) =
                (self.trail.entries[at as usize].clone(), marks.needed[at as usize]);
            let bound = Bound { limit, ..entry.bound };
            let level_of = |at: &u32| self.trail.entries[*at as usize].level;
            let is_alone = marks.pending.peek().is_none_or(|next| level_of(next) < entry.level);
            marks.involved.push(bound.column());
            marks.needed[at as usize] = INFINITE;
            if marks.taken[bound.slot] {
                continue;
            }
            // A continuous bound has no negation that is a bound, so it is never an assumption.
            let is_kept = match &entry.reason {
                Reason::Decision => true,
                _ if !self.integer[bound.column()] || until == Until::AllDecisions => false,
                _ if bounds.is_empty() => until == Until::FirstUip && is_alone,
                reason => !self.follows_from_needed(&mut marks, reason, bound, at),
            };
            if is_kept {
                marks.taken[bound.slot] = true;
                bounds.push(bound);
                levels.push(entry.level as usize);
            } else {
                self.resolve(&mut marks, bound, at, &mut reasons);
            }
        }
        for bound in &bounds {
            marks.taken[bound.slot] = false;
        }
        debug_assert!(
            bounds.iter().all(|&bound| self.integer[bound.column()] && self.holds(bound))
        );
        debug_assert!(levels.is_sorted_by(|a, b| a >= b));
        self.marks = marks;
        reasons.reverse();
        reasons.shrink_to_fit();
        bounds.shrink_to_fit();
        let level = |rank: usize| levels.get(rank).copied().unwrap_or(0);
        let (level, next_level, lbd) = (level(0), level(1), levels.chunk_by(|a, b| a == b).count());
        Learned { fact: self.log.record(Inference::Never(bounds, reasons)), level, next_level, lbd }
    }

    /// The reasons by which the one decision on the trail leads to the present bounds in `slots`.
    pub fn trace(&mut self, slots: impl IntoIterator<Item = usize>) -> Vec<Reason> {
        let (mut marks, mut reasons) = (self.take_marks(), Vec::new());
        self.need_all(&mut marks, slots, NONE);
        marks.need_antecedents();
        while let Some(at) = marks.pending.pop() {
            let limit = std::mem::replace(&mut marks.needed[at as usize], INFINITE);
            if !matches!(self.trail.entries[at as usize].reason, Reason::Decision) {
                self.resolve(
                    &mut marks,
                    Bound { limit, ..self.trail.entries[at as usize].bound },
                    at,
                    &mut reasons,
                );
            }
        }
        self.marks = marks;
        reasons.reverse();
        reasons
    }

    fn take_marks(&mut self) -> Marks {
        let mut marks = std::mem::take(&mut self.marks);
        marks.needed.resize(self.trail.entries.len(), INFINITE);
        marks.taken.resize(self.limits.len(), false);
        marks.involved.clear();
        (marks.last, marks.sum) = (None, None);
        marks
    }

    /// Replaces the need for `bound`, which the entry `at` gives, by what its reason needs.
    fn resolve(&mut self, marks: &mut Marks, bound: Bound, at: u32, reasons: &mut Vec<Reason>) {
        let reason = self.trail.entries[at as usize].reason.clone();
        // A row tightens many bounds in one go, and one explanation often serves for all.
        let is_next = reasons.last() == Some(&reason);
        if !(is_next && self.is_served(marks, &reason, bound, at)) {
            self.explain(marks, &reason, Some(bound), at);
            marks.need_antecedents();
        }
        if !is_next || marks.last.is_none() {
            reasons.push(reason);
        }
    }

    fn is_served(&self, marks: &Marks, reason: &Reason, bound: Bound, at: u32) -> bool {
        let Some((_, slack)) = marks.last.as_ref().filter(|last| last.0 == *reason) else {
            return false;
        };
        let Some(row) = self.row_of(marks, reason) else { return false };
        let (own, size) = (bound.negation(), row.coefficient(bound.column()).abs());
        self.integer[bound.column()]
            && self.entry_before(own.slot, at) == NONE
            && self.root[own.slot] != INFINITE
            && i128::from(size) * (self.root[own.slot] - own.limit) > *slack
    }

    /// Whether `bound` can be replaced at no cost, since its reason needs nothing new.
    fn follows_from_needed(
        &mut self,
        marks: &mut Marks,
        reason: &Reason,
        bound: Bound,
        at: u32,
    ) -> bool {
        let length = match reason {
            Reason::Row(row) => self.rows[*row as usize].terms.len(),
            Reason::Fact(fact) if !fact.bounds().is_empty() => fact.bounds().len(),
            _ => return false,
        };
        if length > LONGEST_MINIMIZED {
            return false;
        }
        self.explain(marks, reason, Some(bound), at);
        marks.last = None;
        let needed = &marks.needed;
        marks.antecedents.drain(..).all(|(entry, limit)| needed[entry as usize] <= limit)
    }

    /// The entry that gave a slot its limit just before the position `at`.
    #[inline]
    fn entry_before(&self, slot: usize, at: u32) -> u32 {
        let mut entry = self.trail.latest[slot];
        while entry != NONE && entry >= at {
            entry = self.trail.entries[entry as usize].previous;
        }
        entry
    }

    fn need_all(&self, marks: &mut Marks, slots: impl IntoIterator<Item = usize>, at: u32) {
        let entries = slots
            .into_iter()
            .map(|slot| self.entry_before(slot, at))
            .filter(|&entry| entry != NONE);
        marks
            .antecedents
            .extend(entries.map(|entry| (entry, self.trail.entries[entry as usize].bound.limit)));
    }

    fn row_of<'a>(&'a self, marks: &'a Marks, reason: &Reason) -> Option<&'a Row> {
        match reason {
            Reason::Row(row) => Some(&self.rows[*row as usize]),
            _ => marks.sum.as_ref()?.1.as_ref(),
        }
    }

    /// Finds the antecedents, before the position `at`, why `reason` gives `bound`, or else is broken.
    fn explain(&mut self, marks: &mut Marks, reason: &Reason, bound: Option<Bound>, at: u32) {
        marks.last = None;
        if let Reason::Fact(fact) = reason {
            match &fact.inference {
                Inference::Never(bounds, _) | Inference::Image(bounds, _) => {
                    self.work += 2 * bounds.len() as u64;
                    let others = bounds
                        .iter()
                        .filter(|other| bound.is_none_or(|own| own.slot != other.slot ^ 1));
                    return marks
                        .antecedents
                        .extend(others.filter_map(|&other| self.first_entry(other, at)));
                }
                Inference::ExactSum(_, slots) => {
                    return self.need_all(marks, slots.iter().copied(), at);
                }
                _ if marks.sum.as_ref().is_some_and(|sum| Rc::ptr_eq(&sum.0, fact)) => {}
                _ => marks.sum = Some((fact.clone(), self.sum_of(fact))),
            }
        }
        let (mut spare, mut antecedents) =
            (std::mem::take(&mut marks.spare), std::mem::take(&mut marks.antecedents));
        let row = self.row_of(marks, reason);
        let work = row.map_or(0, |row| 2 * row.terms.len() as u64);
        let slack = row.and_then(|row| {
            self.weigh(row, bound, at, &marks.needed, &mut spare, &mut antecedents)
        });
        (self.work, marks.antecedents) = (self.work + work, antecedents);
        match slack {
            Some(slack) => marks.last = Some((reason.clone(), slack)),
            // All that held then is surely enough.
            None => self.need_all(marks, 0..self.limits.len(), at),
        }
        spare.clear();
        marks.spare = spare;
    }

    /// The earliest entry that makes `bound` hold, unless the root does.
    fn first_entry(&self, bound: Bound, at: u32) -> Option<(u32, i128)> {
        let (mut entry, mut first) = (self.entry_before(bound.slot, at), None);
        while entry != NONE && self.trail.entries[entry as usize].bound.limit <= bound.limit {
            (first, entry) = (Some(entry), self.trail.entries[entry as usize].previous);
        }
        let is_needed = self.root[bound.slot] > bound.limit;
        first.filter(|_| is_needed).map(|entry| (entry, bound.limit))
    }

    /// Chooses few `antecedents` by which `row` is broken once `bound` is denied. Gives the row's slack
    /// under those antecedents and the root's other bounds, or `None` if it is not broken.
    fn weigh(
        &self,
        row: &Row,
        bound: Option<Bound>,
        at: u32,
        needed: &[i128],
        spare: &mut Vec<(i128, u32, i64)>,
        antecedents: &mut Vec<(u32, i128)>,
    ) -> Option<i128> {
        let (mut slack, mut own_part) = (row.most, Some(0));
        for &term in &row.terms {
            let (slot, size) = (support(term), i128::from(term.1.abs()));
            if let Some(bound) = bound.filter(|bound| bound.slot == slot ^ 1) {
                let denied =
                    if self.integer[term.0] { bound.negation().limit } else { -bound.limit };
                slack += size * denied;
                own_part = (self.root[slot] != INFINITE).then(|| size * (self.root[slot] - denied));
                continue;
            }
            let entry = self.entry_before(slot, at);
            let limit = Some(self.limit_by(slot, entry).0).filter(|&limit| limit != INFINITE)?;
            slack += size * limit;
            if entry != NONE {
                let is_free = needed[entry as usize] <= limit;

                if is_free || self.root[slot] == INFINITE {
                    antecedents.push((entry, limit));
                } else {
                    spare.push((size * (self.root[slot] - limit), !entry, term.1.abs()));
                }
            }
        }
        if slack > 0 {
            return None;
        }
        if slack < -1 {
            spare.sort_unstable();
        }
        for &(cost, entry, size) in spare.iter() {
            if slack + cost < 0 {
                slack += cost;
                continue;
            }
            let (Bound { slot, limit }, size) =
                (self.trail.entries[!entry as usize].bound, i128::from(size));
            let mut antecedent = (!entry, limit);
            // A weaker bound may do, and an earlier entry may give that.
            if slack < -size && cost > size * UNIT {
                let grain = if self.integer[slot / 2] { UNIT } else { 1 };
                let weaker = limit + (-slack - 1) / size / grain * grain;
                antecedent =
                    self.first_entry(Bound { slot, limit: weaker }, at).unwrap_or(antecedent);
                if grain == 1 {
                    antecedent.1 = self.trail.entries[antecedent.0 as usize].bound.limit;
                }
                slack += size * (antecedent.1 - limit);
            }
            antecedents.push(antecedent);
        }
        Some(own_part.map_or(i128::MAX, |part| slack + part))
    }
}
