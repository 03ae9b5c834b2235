//! The invalid things that a model has been given. One that a later call replaces is forgotten.

use std::collections::BTreeMap;

use super::Position;

/// What an invalid value was meant for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    /// Something that no call replaces.
    Lasting,
    Bounds(Position),
    RightHandSide(usize),
    Coefficient(usize, usize),
    Objective,
    Cost(usize),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Faults {
    /// Each message with its place in the order of their coming.
    messages: BTreeMap<Slot, (usize, String)>,
    count: usize,
}

impl Faults {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    pub fn first(&self) -> Option<&str> {
        self.messages.values().min().map(|fault| &*fault.1)
    }

    pub fn add(&mut self, slot: Slot, message: impl FnOnce() -> String) {
        self.count += 1;
        self.messages.entry(slot).or_insert_with(|| (self.count, message()));
    }

    /// Forgets the fault in a slot. The objective has the costs in it.
    #[inline]
    pub fn clear(&mut self, slot: Slot) {
        if self.messages.is_empty() {
            return;
        } else if slot == Slot::Objective {
            self.messages.split_off(&slot);
        }
        self.messages.remove(&slot);
    }
}
