//! Branch and cut: take the open node with the best dual bound, and plunge from it.
//!
//! The search looks for a point that is better than the incumbent, and ends when it has shown that
//! there is none. Its parts act on one [`Worker`], so whatever one of them finds or proves, the
//! others can use. They take turns by counted effort, so that every run is the same.

mod dual_bound;
mod node_cuts;
mod root;
mod stall;
mod tree;

use super::branching::Brancher;
use super::heuristics::Heuristics;
use super::worker::{Start, Stop, Worker};
use crate::control::{Control, Reserve};
use dual_bound::GapWatch;
pub use dual_bound::{Ending, conclude};
use node_cuts::NodeCuts;
use root::Root;
use stall::StallWatch;
use tree::{Node, Tree};

/// A plunge goes on while it is within this part of the way from the best bound to the cutoff.
const PLUNGE_SHARE: f64 = 0.25;
/// A smaller rise of the dual bound is rounding.
const LEAST_RISE: f64 = 1e-9;
/// Beyond that it goes on for one level in so many of its depth, which spreads the cost of getting there.
const DEPTH_PER_STEP: usize = 10;
/// It ends after so many nodes more than its depth and candidates call for, lest it wander along
/// unbounded variables.
const SPARE_STEPS: usize = 100;

/// To prove a tree's bound, each open node must be pruned. Where there is one for less effort than this,
/// and more than a few, that takes a larger part of a time limit.
const EFFORT_PER_OPEN_NODE: u64 = 100_000;
const FEW_NODES: usize = 200;

pub struct Search<'a> {
    pub worker: Worker<'a>,
    root: Root,
    tree: Tree,
    brancher: Brancher,
    node_cuts: NodeCuts,
    heuristics: Heuristics,
    gap: GapWatch,
    stall: StallWatch,
    has_kept_more_time: bool,
}

impl<'a> Search<'a> {
    pub fn new(worker: Worker<'a>) -> Self {
        let (root, tree, brancher, node_cuts, heuristics, gap, stall) = Default::default();
        Self {
            worker,
            root,
            tree,
            brancher,
            node_cuts,
            heuristics,
            gap,
            stall,
            has_kept_more_time: false,
        }
    }

    /// Searches until the root is pruned, or something else stops it.
    pub fn run(&mut self, control: &mut Control) -> Stop {
        loop {
            if let Err(stop) = self.take_turn(control) {
                return stop;
            }
        }
    }

    fn take_turn(&mut self, control: &mut Control) -> Result<(), Stop> {
        let Self { worker, root, tree, heuristics, gap, .. } = self;
        if root.wants_restart(worker, tree) {
            tree.restart(&mut worker.domain);
            root.process(worker, heuristics, gap, control)?;
        }
        heuristics.neighbourhoods.run_if_due(worker, control)?;
        if !root.is_brief() {
            heuristics.jump.run_if_due(worker, control)?;
            heuristics.cdcl.run_if_due(worker, control)?;
        }
        if worker.root.is_stale {
            worker.return_to_root()?;
        }
        gap.watch(worker, tree.dual_bound(), control)?;
        if worker.effort_limit.is_none()
            && tree.open.len() as u64 * EFFORT_PER_OPEN_NODE > worker.effort()
            && tree.open.len() > FEW_NODES
            && !std::mem::replace(&mut self.has_kept_more_time, true)
        {
            control.keep_time_for_checking(Reserve::Large);
        }
        self.plunge(control)
    }

    /// Works down from the best open node, or from the root, for as long as that seems worthwhile.
    fn plunge(&mut self, control: &mut Control) -> Result<(), Stop> {
        let mut next = Vec::from_iter(self.tree.open.pop());
        if next.is_empty() {
            self.worker.return_to_root()?;
            self.tree.resume(&self.worker.domain);
            self.worker.solve_node(Start::Warm, control)?;
            next.extend(self.branch(control)?);
        }
        self.tree.resume(&self.worker.domain);
        let (first, mut steps) = (next[0].parent.clone(), 0);
        let result = loop {
            let Some(node) = next.pop() else { break Ok(()) };
            let rise = node.parent.dual_bound - first.dual_bound;
            let most_steps =
                if rise > PLUNGE_SHARE * self.worker.gap(first.dual_bound).max(0.0) + LEAST_RISE {
                    first.depth / DEPTH_PER_STEP
                } else {
                    SPARE_STEPS + first.depth + 2 * self.worker.candidates.len()
                };
            let is_called_back = self.worker.root.is_stale || self.root.is_outgrown(&self.tree);
            if steps > most_steps || steps > 0 && is_called_back {
                self.tree.open.push(node);
                break Ok(());
            }
            let Some(way) = self.tree.way_to(&node) else { continue };
            steps += 1;
            match self.process(&node, way, control) {
                Ok(children) => {
                    self.tree.open.extend(next.drain(..));
                    next.extend(children);
                }
                Err(Stop::Pruned(conflict)) => {
                    self.tree.pruned_weight += (-1.0 - node.parent.depth as f64).exp2();
                    self.tree.prune(&mut self.worker, conflict)?;
                }
                Err(stop) => {
                    self.tree.open.push(node);
                    break Err(stop);
                }
            }
        };
        self.tree.open.extend(next);
        result
    }

    /// Goes to a node, solves it, and branches.
    fn process(
        &mut self,
        node: &Node,
        way: Vec<Node>,
        control: &mut Control,
    ) -> Result<Vec<Node>, Stop> {
        let (worker, parent) = (&mut self.worker, &*node.parent);
        self.tree.follow(way, worker)?;
        if let Some(duals) = parent.duals.as_ref().filter(|_| worker.gap(parent.dual_bound) < 0.0) {
            worker.fix_by_reduced_costs(duals)?;
        }
        worker.check_limits(control)?;
        if worker.effort_limit.is_none() {
            control.node()?;
        }
        worker.relaxation.restore_basis(&parent.basis);
        worker.solve_node(Start::Warm, control)?;
        let (gain, inferences) =
            (worker.relaxation.objective - parent.dual_bound, worker.domain.newest().len());
        if !parent.is_orbital {
            worker.pseudocosts.observe(parent.candidate, node.direction, gain, inferences);
        }
        if !self.root.is_brief() {
            self.node_cuts.run_if_due(&mut self.root.cuts, worker, control)?;
        }
        self.branch(control)
    }

    /// Branches on the node whose relaxation has just been solved.
    fn branch(&mut self, control: &mut Control) -> Result<Vec<Node>, Stop> {
        let worker = &mut self.worker;
        loop {
            let (known, duals) = (worker.domain.newest().len(), worker.record_duals());
            duals.iter().try_for_each(|duals| worker.fix_by_reduced_costs(duals))?;
            // A point that floating point left just outside its bounds would only come back.
            if (worker.domain.newest().len() == known || worker.is_lp_point_within())
                && !self.heuristics.diving.run_if_due(worker, control)?
                && let Some(choice) = self.brancher.choose(worker, control)?
            {
                if worker.effort_limit.is_none() {
                    self.stall.watch(worker, choice.candidate.column(), control)?;
                }
                return Ok(self.tree.branch(worker, choice, duals));
            }
            worker.check_limits(control)?;
            worker.solve_node(Start::Warm, control)?;
        }
    }

    /// Goes on with the tree alone, under a cutoff that is expected to prune all of it.
    fn prune_open_nodes(&mut self, control: &mut Control) -> Stop {
        let mut result = self.worker.return_to_root().map_err(Stop::from);
        loop {
            match result {
                Ok(()) => result = self.plunge(control),
                Err(stop) => return stop,
            }
        }
    }
}
