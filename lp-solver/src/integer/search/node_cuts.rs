//! Cuts below the root. They rest on the root's bounds, so they hold at every node. They are tried in
//! networks, where branching closes arcs and so makes new sets short, and go on as far as they pay.

use crate::control::Control;
use crate::integer::separators::CutPool;
use crate::integer::techniques::Technique;
use crate::integer::worker::{Start, Stop, Worker};

/// The part of all effort that they get if each round pays.
const SHARE: f64 = 0.2;
/// A round pays if it raises its node's bound by this part of the root's gap.
const PAYS: f64 = 0.03;

/// What a round costs beyond its own work, in passes: bases that were saved no longer fit as they are.
const OVERHEAD_PASSES: u64 = 50;

#[derive(Default)]
pub struct NodeCuts {
    spent: u64,
    rounds: u64,
    paid: u64,
}

impl NodeCuts {
    /// Adds a round of cuts if it is due, and solves the node again.
    pub fn run_if_due(
        &mut self,
        pool: &mut CutPool,
        worker: &mut Worker,
        control: &mut Control,
    ) -> Result<(), Stop> {
        let (start, objective) = (worker.effort(), worker.relaxation.objective);
        let (gap, merit) = (
            worker.gap(worker.root.objective.unwrap_or(objective)),
            (1 + self.paid) as f64 / (2 + self.rounds) as f64,
        );
        let is_due = worker.techniques.has(Technique::NodeCuts)
            && worker.domain.level() > 0
            && gap.is_finite()
            && pool.has_flow_covers
            && (self.spent as f64) < SHARE * merit * merit * start as f64;
        if !is_due {
            return Ok(());
        }
        let has_cuts = worker.shared.fires(Technique::NodeCuts, pool.add_round(worker)?);
        let result = if has_cuts { worker.solve_node(Start::Warm, control) } else { Ok(()) };
        self.spent += worker.effort() - start + OVERHEAD_PASSES * worker.relaxation.size();
        self.rounds += 1;
        self.paid += u64::from(worker.relaxation.objective - objective > PAYS * gap);
        result
    }
}
