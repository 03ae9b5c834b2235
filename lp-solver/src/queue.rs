//! A queue of things that wait for their turn by an exact rank.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use exact_lp_model::arithmetic::Number;

/// The least rank comes first, and among equals the least `tie`.
pub struct Queue<T, Rank = Number> {
    heap: BinaryHeap<Reverse<(Rank, u64, usize)>>,
    slots: Vec<Option<T>>,
    free: Vec<usize>,
}

impl<T, Rank: Ord> Default for Queue<T, Rank> {
    fn default() -> Self {
        Self { heap: BinaryHeap::new(), slots: Vec::new(), free: Vec::new() }
    }
}

impl<T, Rank: Ord> Queue<T, Rank> {
    pub fn count(&self) -> usize {
        self.heap.len()
    }

    pub fn push(&mut self, rank: Rank, tie: u64, item: T) {
        let slot = self.free.pop().unwrap_or(self.slots.len());
        self.slots.resize_with(self.slots.len().max(slot + 1), || None);
        self.slots[slot] = Some(item);
        self.heap.push(Reverse((rank, tie, slot)));
    }

    pub fn pop(&mut self) -> Option<(Rank, T)> {
        let Reverse((rank, _, slot)) = self.heap.pop()?;
        self.free.push(slot);
        Some((rank, self.slots[slot].take()?))
    }
}
