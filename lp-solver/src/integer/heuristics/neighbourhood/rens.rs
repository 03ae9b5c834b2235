//! RENS: fix the variables that are whole in the relaxation (Berthold, "RENS: the optimal rounding", 2014).

use super::{Fixings, agreeing};
use crate::integer::worker::Worker;

pub fn fixings(worker: &Worker, call: usize) -> Fixings {
    agreeing(worker, call, |_, relaxed| relaxed.round())
}
