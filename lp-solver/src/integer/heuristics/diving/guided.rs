//! Guided diving: towards the incumbent, the nearest variable first (Danna, Rothberg and Le Pape,
//! "Exploring relaxation induced neighborhoods to improve MIP solutions", 2005).

use crate::integer::branching::{Candidate, Direction};
use crate::integer::worker::Worker;

pub fn rule(worker: &Worker, candidate: Candidate) -> (f64, Direction) {
    let Some(&best) = worker.shared.best_values.borrow().get(candidate.column()) else {
        return super::pseudocost::rule(worker, candidate);
    };
    let direction = Direction::up_if(best > worker.relaxation.values[candidate.column()]);
    (-candidate.distance(direction), direction)
}
