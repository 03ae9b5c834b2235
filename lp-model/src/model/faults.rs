//! The invalid things that a model has been given. One that a later call replaces is forgotten.

use std::collections::BTreeMap;

use super::{Constraint, Item, Variable};

/// What an invalid value was meant for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    /// Something that no call replaces.
    Lasting,
    Bounds(Item),
    /// The constraint as it was added.
    Row(Constraint),
    RightHandSide(Constraint),
    Coefficient(Constraint, Variable),
    Objective,
    Cost(Variable),
}

impl Slot {
    /// The variable or the constraint that it is a part of; of a coefficient, both.
    pub fn items(self) -> [Option<Item>; 2] {
        match self {
            Self::Lasting | Self::Objective => [None; 2],
            Self::Bounds(item) => [Some(item), None],
            Self::Row(row) | Self::RightHandSide(row) => [Some(row.into()), None],
            Self::Coefficient(row, variable) => [Some(row.into()), Some(variable.into())],
            Self::Cost(variable) => [None, Some(variable.into())],
        }
    }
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

    /// Forgets the faults of something that is removed.
    pub fn clear_item(&mut self, item: Item) {
        self.messages.retain(|slot, _| !slot.items().contains(&Some(item)));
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
