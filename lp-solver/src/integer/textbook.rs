//! Branch and bound as the textbook has it: every node is solved exactly, and the tree is the proof.
//!
//! This is [`Method::Bland`](crate::Method::Bland), and what is left where numbers outgrow the
//! machine words of branch and cut.

use std::sync::Arc;

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{Interval, LinearModel};
use exact_lp_model::proving::{Multipliers, Node};
use exact_lp_model::{BasisStatus, Side};

use super::incumbent::Incumbent;
use super::{gap_bound, memory_limit};
use crate::Limit;
use crate::continuous::solve_problem;
use crate::control::Control;
use crate::guided::allowed_statuses;
use crate::problem::{Outcome, Problem, in_own_sense};
use crate::queue::Queue;

/// A cancelled search does not wait for the check of more nodes than this.
const QUICKLY_CHECKED: usize = 10_000;

/// The optimum of a relaxation.
pub struct Optimum {
    pub point: Vector,
    /// In the model's own sense.
    pub duals: Arc<Multipliers>,
    pub statuses: Vec<BasisStatus>,
}

impl Optimum {
    pub fn new(
        data: &LinearModel,
        mut point: Vector,
        duals: Vector,
        statuses: Vec<BasisStatus>,
    ) -> Self {
        point.scaled.truncate(data.columns().len());
        Self { point, duals: Arc::new(in_own_sense(data, duals.into())), statuses }
    }
}

/// A node that is still to be solved.
struct Open {
    /// The bounds that are not the model's.
    changes: Vec<(usize, Interval)>,
    statuses: Vec<BasisStatus>,
}

pub struct Tree<'a> {
    data: &'a LinearModel,
    /// Each node with the position of its first child, to which the second is next. An open node is
    /// a leaf with the duals of its parent, so the tree proves a bound at any time.
    nodes: Vec<(Node, usize)>,
    /// By their parent's bound, the best first, and then the oldest, so that none is starved.
    open: Queue<(usize, Open)>,
    root: Arc<Multipliers>,
    bytes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(
        data: &'a LinearModel,
        root: &Optimum,
        incumbent: &mut Incumbent,
        control: &mut Control,
    ) -> Self {
        let mut tree = Self {
            data,
            nodes: vec![(Node::Bound(root.duals.clone()), 0)],
            open: Queue::default(),
            root: root.duals.clone(),
            bytes: 0,
        };
        tree.settle(0, &[], root, incumbent, control);
        tree
    }

    pub fn is_complete(&self) -> bool {
        self.open.count() == 0
    }

    /// Solves nodes until none is open.
    pub fn grow(&mut self, incumbent: &mut Incumbent, control: &mut Control) -> Result<(), Limit> {
        let (data, root) = (self.data, Problem::new(self.data));
        while let Some((bound, (at, open))) = self.open.pop() {
            let bound = bound.negated_if(data.maximizes());
            if incumbent.closes(data, &bound) {
                break;
            }
            if let Some(near) =
                incumbent.objective().and_then(|best| gap_bound(data, best, control))
                && !data.improves(&bound, &near, &Number::ZERO)
            {
                return Err(Limit::Gap);
            }
            control.show_bound(data, &bound, false);
            control.node()?;
            if self.bytes > memory_limit(control.options) {
                return Err(Limit::Memory);
            }
            let mut problem = root.clone();
            for (column, bounds) in &open.changes {
                problem.bounds[*column] = bounds.clone();
            }
            if open.changes.iter().any(|change| change.1.is_empty()) {
                self.nodes[at].0 = Node::Empty(Arc::new(Vector::new(Vec::new()).into()));
                continue;
            }
            match solve_problem(
                &problem,
                Some(allowed_statuses(&problem, &open.statuses)),
                control,
            )? {
                Outcome::Optimal { values, duals, statuses } => {
                    self.settle(
                        at,
                        &open.changes,
                        &Optimum::new(data, values, duals, statuses),
                        incumbent,
                        control,
                    );
                }
                Outcome::Infeasible { farkas } => {
                    self.nodes[at].0 = Node::Empty(Arc::new(farkas.into()))
                }
                Outcome::Unbounded { .. } => {
                    unreachable!("a node is a part of the root, which is bounded")
                }
            }
        }
        Ok(())
    }

    /// Closes a node that has this optimum, or splits it on the variable that is furthest from whole.
    fn settle(
        &mut self,
        at: usize,
        changes: &[(usize, Interval)],
        optimum: &Optimum,
        incumbent: &mut Incumbent,
        control: &mut Control,
    ) {
        let (data, bound) = (self.data, self.data.objective_at(&optimum.point));
        let leaf = (Node::Bound(optimum.duals.clone()), 0);
        self.nodes[at] = leaf.clone();
        self.bytes += 600 + 2 * optimum.statuses.len() + 200 * changes.len();
        self.bytes += optimum.duals.scaled.iter().map(|term| 32 + term.1.bits() / 4).sum::<usize>();
        let fractional = |column: usize| {
            let value = Some(optimum.point.value(column))
                .filter(|value| data.columns()[column].integer && !value.is_integer())?;
            let part = &value - value.floor();
            Some((&part * (Number::ONE - &part), column, value.floor()))
        };
        let Some((_, column, at_most)) = (0..data.columns().len()).filter_map(fractional).max()
        else {
            incumbent.take(optimum.point.clone(), control);
            return;
        };
        if incumbent.closes(data, &bound) {
            return;
        }
        let (first, at_least) = (self.nodes.len(), &at_most + Number::ONE);
        for (side, end) in [(Side::Upper, at_most.clone()), (Side::Lower, at_least.clone())] {
            let mut changes = changes.to_vec();
            let earlier = changes.iter().position(|change| change.0 == column);
            let mut bounds = earlier.map_or_else(
                || data.columns()[column].bounds.clone(),
                |at| changes.swap_remove(at).1,
            );
            bounds.tighten(side, end);
            changes.push((column, bounds));
            let (at, open) =
                (self.nodes.len(), Open { changes, statuses: optimum.statuses.clone() });
            self.open.push(bound.negated_if(data.maximizes()), at as u64, (at, open));
            self.nodes.push(leaf.clone());
        }
        self.nodes[at] = (Node::Branch { column, at_most, at_least }, first);
    }

    /// The nodes in preorder. In a `hurry` a large tree gives way to its root, which is soon checked.
    pub fn into_nodes(self, hurry: bool) -> Vec<Node> {
        if hurry && self.nodes.len() > QUICKLY_CHECKED {
            return vec![Node::Bound(self.root)];
        }
        let (mut order, mut stack) = (Vec::with_capacity(self.nodes.len()), vec![0]);
        while let Some(at) = stack.pop() {
            let (node, first) = &self.nodes[at];
            if matches!(node, Node::Branch { .. }) {
                stack.extend([first + 1, *first]);
            }
            order.push(node.clone());
        }
        order
    }
}
