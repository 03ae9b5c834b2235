//! Fractional diving, upwards only: raising a variable settles more than lowering it, in most models
//! (Pryor and Chinneck, "Faster integer-feasibility in mixed-integer linear programs", 2011).

use crate::integer::branching::{Candidate, Direction};
use crate::integer::worker::Worker;

pub fn rule(_: &Worker, candidate: Candidate) -> (f64, Direction) {
    (candidate.fraction, Direction::Up)
}
