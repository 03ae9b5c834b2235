//! The root reduced-cost neighbourhood, as HiGHS has it: fix the variables that it would cost most to
//! move from the root's optimum.

use super::{Fixings, chance, open_columns};
use crate::integer::worker::Worker;

pub fn fixings(worker: &mut Worker, call: usize) -> Option<Fixings> {
    let reduced_costs = worker.domain.sum_of(worker.root.duals.as_ref()?)?;
    let fixing = |column: usize| {
        let cost = reduced_costs.coefficient(column).abs() as f64;
        (column, worker.root.values[column], -cost * (1.0 + chance(worker, column, call)))
    };
    Some(open_columns(worker).map(fixing).filter(|fixing| fixing.1.fract() == 0.0).collect())
}
