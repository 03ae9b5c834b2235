//! Integer variables without bounds can give a tree without end. That cannot be known for certain, so
//! a search that has long done nothing but wander along them says so.

use crate::Limit;
use crate::control::Control;
use crate::integer::domain::{CUTOFF, INFINITE};
use crate::integer::worker::Worker;

/// It stops after this much effort without a better point, which takes some ten seconds.
const EFFORT: u64 = 1_500_000_000;
/// But not if more than one branching in so many was on a variable with both its bounds.
const ENDLESS_PER_BOUNDED: u64 = 10;

#[derive(Default)]
pub struct StallWatch {
    /// The effort and the cutoff at which the counts began.
    since: (u64, i128),
    endless: u64,
    bounded: u64,
}

impl StallWatch {
    /// Notes a branching. A caller who has set a limit of time or of nodes is left to that.
    pub fn watch(
        &mut self,
        worker: &Worker,
        column: usize,
        control: &Control,
    ) -> Result<(), Limit> {
        let (effort, cutoff) = (worker.effort(), worker.domain.rows[CUTOFF].most);
        let ends = &worker.domain.root[2 * column..][..2];
        *if ends.contains(&INFINITE) { &mut self.endless } else { &mut self.bounded } += 1;
        let is_long = effort - self.since.0 > EFFORT;
        let is_unlimited =
            control.options.time_limit.is_none() && control.options.node_limit.is_none();
        if is_long
            && is_unlimited
            && cutoff == self.since.1
            && self.endless > ENDLESS_PER_BOUNDED * self.bounded
        {
            return Err(Limit::Stalled);
        } else if is_long || cutoff != self.since.1 {
            *self = Self { since: (effort, cutoff), ..Self::default() };
        }
        Ok(())
    }
}
