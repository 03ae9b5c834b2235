//! Where to branch.

pub mod lattice;
pub mod orbital;
mod pseudocost;
mod reliability;

use super::domain::Bound;
use super::worker::{Stop, Worker};
use crate::control::Control;
use orbital::Orbital;
pub use pseudocost::Pseudocosts;
use reliability::Reliability;

/// No branch is taken to move its variable by less, so that a gain per unit stays finite.
const LEAST_DISTANCE: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Down, Self::Up];

    pub fn up_if(is_up: bool) -> Self {
        if is_up { Self::Up } else { Self::Down }
    }

    pub fn opposite(self) -> Self {
        Self::up_if(self == Self::Down)
    }
}

/// An integer variable that is not whole.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    /// The bound of the down branch.
    pub down: Bound,
    /// How far its value is above that.
    pub fraction: f64,
}

impl Candidate {
    pub fn column(self) -> usize {
        self.down.column()
    }

    pub fn bound(self, direction: Direction) -> Bound {
        if direction == Direction::Down { self.down } else { self.down.negation() }
    }

    /// How far that bound moves the variable.
    pub fn distance(self, direction: Direction) -> f64 {
        (f64::from(direction as u8) - self.fraction).abs().max(LEAST_DISTANCE)
    }
}

/// Where to branch, and the child to take first.
pub struct Branching {
    pub candidate: Candidate,
    pub first: Direction,
    /// Whether the other child is to wait until the first is pruned.
    pub is_orbital: bool,
}

/// The branching rules, in the order in which they are asked.
#[derive(Default)]
pub struct Brancher {
    orbital: Orbital,
    reliability: Reliability,
}

impl Brancher {
    /// Gives `None` if strong branching has tightened the domain instead.
    pub fn choose(
        &mut self,
        worker: &mut Worker,
        control: &mut Control,
    ) -> Result<Option<Branching>, Stop> {
        debug_assert!(!worker.candidates.is_empty());
        let plain = |(candidate, first)| Branching { candidate, first, is_orbital: false };
        if let Some(choice) = lattice::choose(worker) {
            Ok(Some(plain(choice)))
        } else if let Some(candidate) = self.orbital.choose(worker) {
            Ok(Some(Branching { candidate, first: Direction::Up, is_orbital: true }))
        } else {
            Ok(self.reliability.choose(worker, control)?.map(plain))
        }
    }
}
