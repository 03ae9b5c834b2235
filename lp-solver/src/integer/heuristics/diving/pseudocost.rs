//! Pseudocost diving: first the variable whose other branch would cost most, relative to the one that
//! is taken (Achterberg, "Constraint integer programming", 2007).

use crate::integer::branching::{Candidate, Direction};
use crate::integer::worker::Worker;

/// A variable with a fraction outside these is rounded, whatever its pseudocosts say.
const CLEARLY_DOWN: f64 = 0.3;
const CLEARLY_UP: f64 = 0.7;
/// Added to each gain, so that their ratio is finite.
const LEAST_GAIN: f64 = 1e-6;
/// Raising a variable settles more than lowering it, in most models.
const UP_BONUS: f64 = 2.0;

pub fn rule(worker: &Worker, candidate: Candidate) -> (f64, Direction) {
    let [down, up] = worker.pseudocosts.gains(candidate).map(|gain| gain + LEAST_GAIN);
    if candidate.fraction > CLEARLY_UP || candidate.fraction > CLEARLY_DOWN && up < down {
        (down / up * UP_BONUS, Direction::Up)
    } else {
        (up / down, Direction::Down)
    }
}
