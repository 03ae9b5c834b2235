//! Pseudocosts: the average gain in the dual bound, per unit, that branching on a variable has brought
//! (Bénichou et al., 1971). Ties are broken by inferences (Achterberg and Berthold, "Hybrid
//! branching", 2009).

use super::{Candidate, Direction};
use crate::integer::domain::Bound;

/// The usual gain is taken to be at least this, so that rounding noise is not magnified.
const LEAST_USUAL_GAIN: f64 = 1e-4;
/// A branch that gains nothing counts as gaining this part of the usual, so that its sibling still counts.
const LEAST_GAIN: f64 = 1e-3;
/// Inferences weigh so little that they decide only where nothing is gained.
const INFERENCE_WEIGHT: f64 = 1e-5;
/// They count for more the nearer a variable is to its up branch, but never for less than this.
const LEAST_NEARNESS: f64 = 0.1;

#[derive(Debug, Clone, Copy, Default)]
pub struct Average {
    sum: f64,
    count: u32,
}

impl Average {
    pub fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count.saturating_add(1));
    }

    pub fn or(self, other: f64) -> f64 {
        if self.count > 0 { self.sum / f64::from(self.count) } else { other }
    }
}

/// What has come of a branch, or of all: the gain per unit, and the bounds that followed from it.
#[derive(Debug, Clone, Copy, Default)]
struct History {
    gain: Average,
    inferences: Average,
}

#[derive(Debug, Clone, Default)]
pub struct Pseudocosts {
    by_slot: Vec<History>,
    overall: History,
    /// How often strong branching has shown any gain.
    pub strong_success: Average,
}

impl Pseudocosts {
    fn of(&self, bound: Bound) -> History {
        self.by_slot.get(bound.slot).copied().unwrap_or_default()
    }

    /// Notes by how much a branch raised the dual bound, and how many bounds it tightened.
    pub fn observe(
        &mut self,
        candidate: Candidate,
        direction: Direction,
        gain: f64,
        inferences: usize,
    ) {
        let slot = candidate.bound(direction).slot;
        self.by_slot.resize(self.by_slot.len().max(slot + 1), History::default());
        for history in [&mut self.by_slot[slot], &mut self.overall] {
            history.inferences.add(inferences as f64);
            if gain.is_finite() {
                history.gain.add(gain.max(0.0) / candidate.distance(direction));
            }
        }
    }

    /// How often the less tried of its two branches has been observed.
    pub fn observations(&self, candidate: Candidate) -> u32 {
        let [down, up] = Direction::BOTH.map(|way| self.of(candidate.bound(way)).inferences.count);
        down.min(up)
    }

    /// The gains to expect, down and up.
    pub fn gains(&self, candidate: Candidate) -> [f64; 2] {
        Direction::BOTH.map(|way| {
            self.of(candidate.bound(way)).gain.or(self.overall.gain.or(1.0))
                * candidate.distance(way)
        })
    }

    /// The product score, which favours a variable that gains in both branches.
    pub fn score(&self, candidate: Candidate, gains: [f64; 2]) -> f64 {
        let usual = self.overall.gain.or(1.0).max(LEAST_USUAL_GAIN);
        let [down, up] = gains.map(|gain| (gain / usual).max(LEAST_GAIN));
        let usual = self.overall.inferences.or(1.0).max(1.0);
        let inferences =
            Direction::BOTH.map(|way| self.of(candidate.bound(way)).inferences.or(usual) / usual);
        down * up
            + INFERENCE_WEIGHT
                * inferences[0]
                * inferences[1]
                * (LEAST_NEARNESS + candidate.fraction)
    }
}
