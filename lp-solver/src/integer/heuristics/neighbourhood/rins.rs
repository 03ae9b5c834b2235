//! RINS: fix the variables in which the relaxation agrees with the incumbent (Danna, Rothberg and
//! Le Pape, "Exploring relaxation induced neighborhoods to improve MIP solutions", 2005).

use super::{Fixings, agreeing};
use crate::integer::worker::Worker;

pub fn fixings(worker: &mut Worker, call: usize) -> Option<Fixings> {
    let best = &worker.shared.best_values.borrow();
    (!best.is_empty()).then(|| agreeing(worker, call, |column, _| best[column]))
}
