//! Nogoods, which conflicts have taught: sets of bounds that never hold together.
//!
//! Such a set says nothing until all its bounds but one hold. So two that do not hold are watched,
//! and the set is looked at only when one of those comes to hold (Moskewicz et al., "Chaff", 2001).

use std::rc::Rc;

use exact_lp_model::arithmetic::sort_by_rank;

use super::{Bound, Conflict, Domain, Fact, Learned, Reason};

/// So many are kept at first, and so many more after each time that the worse half is forgotten.
const ROOM: usize = 2000;
const MORE_ROOM: usize = 300;
/// A nogood that has been used since the last time counts as spanning so many times fewer levels.
const USE_BONUS: usize = 3;

#[derive(Debug)]
struct Nogood {
    /// The first two are watched.
    bounds: Vec<Bound>,
    fact: Rc<Fact>,
    /// The number of levels that its bounds came from. The fewer, the sooner it is of use again.
    lbd: usize,
    was_used: bool,
}

#[derive(Debug, Clone, Copy)]
#[repr(Rust, packed(8))]
struct Watch {
    nogood: usize,
    /// The watched bound holds at this limit.
    limit: i128,
    /// The negation of another of its bounds. While this holds, the nogood is of no interest.
    blocker: Bound,
}

#[derive(Debug, Default)]
pub(super) struct Nogoods {
    all: Vec<Nogood>,
    /// Those of one bound, which wait for the search to return to the root.
    single: Vec<Rc<Fact>>,
    watches: Vec<Vec<Watch>>,
    /// How much of the trail they have been shown.
    pub seen: usize,
    clearings: usize,
}

impl Nogoods {
    pub fn push_column(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    fn push(&mut self, nogood: Nogood) {
        for (own, other) in [(0, 1), (1, 0)] {
            let (Bound { slot, limit }, blocker) =
                (nogood.bounds[own], nogood.bounds[other].negation());
            self.watches[slot].push(Watch { nogood: self.all.len(), limit, blocker });
        }
        self.all.push(nogood);
    }

    fn forget_half(&mut self) {
        let mut all = std::mem::take(&mut self.all);
        all.reverse();
        sort_by_rank(
            &mut all,
            |nogood| if nogood.was_used { nogood.lbd / USE_BONUS } else { nogood.lbd } as f64,
        );
        all.truncate(all.len() / 2);
        self.watches.iter_mut().for_each(Vec::clear);
        for nogood in all.into_iter().rev() {
            self.push(Nogood { was_used: false, ..nogood });
        }
        self.clearings += 1;
    }
}

impl Domain {
    /// Keeps a nogood, so that it is applied wherever it can be.
    pub fn learn(&mut self, learned: &Learned) {
        let (nogoods, fact) = (&mut self.nogoods, learned.fact.clone());
        if fact.bounds().len() < 2 {
            return nogoods.single.push(fact);
        }
        if nogoods.all.len() >= ROOM + MORE_ROOM * nogoods.clearings {
            nogoods.forget_half();
        }
        nogoods.push(Nogood {
            bounds: fact.bounds().to_vec(),
            fact,
            lbd: learned.lbd,
            was_used: true,
        });
    }

    pub(super) fn propagate_nogoods(&mut self) -> Result<(), Conflict> {
        while self.trail.levels.is_empty()
            && let Some(fact) = self.nogoods.single.pop()
        {
            self.apply(&fact)?;
        }
        while let Some(slot) =
            self.trail.entries.get(self.nogoods.seen).map(|entry| entry.bound.slot)
        {
            self.nogoods.seen += 1;
            if self.nogoods.watches[slot].is_empty() {
                continue;
            }
            let (mut watches, mut result) =
                (std::mem::take(&mut self.nogoods.watches[slot]), Ok(()));
            self.work += watches.len() as u64;
            watches.retain_mut(|watch| {
                let is_idle =
                    result.is_err() || self.limits[slot] > watch.limit || self.holds(watch.blocker);
                is_idle || self.visit(slot, watch, &mut result)
            });
            self.nogoods.watches[slot] = watches;
            result?;
        }
        Ok(())
    }

    /// Watches another bound in place of the one in `slot`, or else applies the nogood. Gives
    /// whether the watch stays.
    fn visit(&mut self, slot: usize, watch: &mut Watch, result: &mut Result<(), Conflict>) -> bool {
        let (nogood, limits) = (&mut self.nogoods.all[watch.nogood], &self.limits);
        let holds = |bound: Bound| limits[bound.slot] <= bound.limit;
        if nogood.bounds[0].slot == slot {
            nogood.bounds.swap(0, 1);
        }
        let blocker = nogood.bounds[0].negation();
        watch.blocker = blocker;
        if holds(blocker) {
            return true;
        }
        let open = nogood.bounds[2..].iter().position(|&bound| !holds(bound));
        self.work += 8 + open.unwrap_or(nogood.bounds.len()) as u64;
        if let Some(open) = open {
            nogood.bounds.swap(1, 2 + open);
            let Bound { slot, limit } = nogood.bounds[1];
            self.nogoods.watches[slot].push(Watch { limit, ..*watch });
            return false;
        }
        nogood.was_used = true;
        let reason = Reason::Fact(nogood.fact.clone());
        *result = if holds(nogood.bounds[0]) {
            Err(Conflict::Violated(reason))
        } else {
            self.tighten(blocker, false, reason)
        };
        true
    }
}
