//! Probing: try each value of each binary variable, and rule out those that propagation refutes
//! (Savelsbergh, "Preprocessing and probing techniques", 1994).

use super::domain::{Bound, Conflict, Domain, UNIT, Until};
use super::effort::Budget;
use super::worker::{Stop, Worker};
use crate::control::Control;

/// Enough for every variable of a small model, and a sample of a large one.
const BUDGET: Budget = Budget { passes: 20, base: 50_000 };
/// A probe that fixes a variable earns this many times its own effort.
const REWARD: u64 = 20;

/// Runs of probes start so far apart, so that a sample has some of each part of the model. A run goes
/// on until so many variables in a row are not fixed, since neighbours tend to be alike.
const STRIDE: usize = 97;
const RUN: usize = 6;

/// Says whether any variable was fixed.
pub fn probe(worker: &mut Worker, control: &Control) -> Result<bool, Stop> {
    let (domain, budget) = (&mut worker.domain, BUDGET.of(worker.relaxation.size()));
    let (count, mut enough, mut has_fixed) = (domain.integer.len(), domain.work + budget, false);
    let mut is_probed = vec![false; count];
    for first in (0..STRIDE).flat_map(|first| (first..count).step_by(STRIDE)) {
        let (mut column, mut failures) = (first, 0);
        while column < count && failures < RUN && domain.work <= enough && !is_probed[column] {
            let start = domain.work;
            if domain.integer[column] && domain.range(column) == UNIT {
                failures += 1;
                if refutes(domain, 2 * column)? || refutes(domain, 2 * column + 1)? {
                    control.alarm.check()?;
                    (enough, has_fixed, failures) =
                        (enough + REWARD * (domain.work - start), true, 0);
                }
            }
            (is_probed[column], column) = (true, column + 1);
        }
    }
    Ok(has_fixed)
}

/// Tries the value at the far end of a slot, and rules it out if it can.
fn refutes(domain: &mut Domain, slot: usize) -> Result<bool, Conflict> {
    let result = domain.decide(Bound { slot, limit: domain.limits[slot] - UNIT });
    let learned = result.err().map(|conflict| domain.analyse(&conflict, Until::FirstUip));
    domain.backtrack(0);
    let Some(learned) = learned else { return Ok(false) };
    domain.apply(&learned.fact)?;
    domain.propagate().map(|()| true)
}
