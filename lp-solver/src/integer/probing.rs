//! Probing: try each value of each binary variable, and rule out those that propagation refutes
//! (Savelsbergh, "Preprocessing and probing techniques", 1994).

use super::domain::{Bound, UNIT, Until};
use super::effort::Budget;
use super::worker::{Stop, Worker};
use crate::control::Control;

/// Enough for every variable of a small model, and a sample of a large one.
const BUDGET: Budget = Budget { passes: 20, base: 50_000 };
/// A probe that fixes a variable earns this many times its own effort.
const REWARD: u64 = 20;

/// Says whether any variable was fixed.
pub fn probe(worker: &mut Worker, control: &Control) -> Result<bool, Stop> {
    let domain = &mut worker.domain;
    let (mut enough, mut has_fixed) = (domain.work + BUDGET.of(worker.relaxation.size()), false);
    for slot in 0..domain.limits.len() {
        if !domain.integer[slot / 2] || domain.range(slot / 2) != UNIT {
            continue;
        }
        let start = domain.work;
        if start > enough {
            break;
        }
        let result = domain.decide(Bound { slot, limit: domain.limits[slot] - UNIT });
        let learned = result.err().map(|conflict| domain.analyse(&conflict, Until::FirstUip));
        domain.backtrack(0);
        if let Some(learned) = learned {
            control.alarm.check()?;
            domain.apply(&learned.fact)?;
            domain.propagate()?;
            (enough, has_fixed) = (enough + REWARD * (domain.work - start), true);
        }
    }
    Ok(has_fixed)
}
