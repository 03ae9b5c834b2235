//! The branch-and-bound tree: its open nodes by their dual bounds, and the path to the node at hand.
//!
//! A pruned node leaves a nogood. Once both children of a node have one, the two resolve to the
//! parent's, and the subtree is freed. A nogood that does without the last decisions prunes an
//! ancestor at once.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::integer::branching::{Branching, Candidate, Direction};
use crate::integer::domain::{Charge, Conflict, Domain, Entry, Fact, Reason, Until};
use crate::integer::relaxation::SavedBasis;
use crate::integer::worker::Worker;

/// What the allocator and the queue take for a node, in bytes, beyond what it holds.
const OVERHEAD: usize = 128;

/// What it costs to pass a node on the way to another, apart from its bounds.
const LEVEL_EFFORT: u64 = 10;

/// A node that has been branched on.
pub struct Parent {
    /// The node that it is, unless it is the root.
    node: Option<Node>,
    pub depth: usize,
    /// What its level of the trail held.
    entries: Vec<Entry>,
    pub candidate: Candidate,
    pub is_orbital: bool,
    pub dual_bound: f64,
    pub duals: Option<Rc<Fact>>,
    pub basis: SavedBasis,
    /// Of the children that are pruned.
    nogoods: [OnceCell<Rc<Fact>>; 2],
    serial: u64,
    _charge: Charge,
}

/// A branch may be longer than the stack is deep.
impl Drop for Parent {
    fn drop(&mut self) {
        let mut next = self.node.take();
        while let Some(mut last) = next.and_then(|node| Rc::into_inner(node.parent)) {
            next = last.node.take();
        }
    }
}

/// A node below the root. The greatest is the one to take next.
#[derive(Clone)]
pub struct Node {
    pub parent: Rc<Parent>,
    pub direction: Direction,
}

impl Node {
    fn nogood(&self) -> &OnceCell<Rc<Fact>> {
        &self.parent.nogoods[self.direction as usize]
    }

    fn holds_back_sibling(&self) -> bool {
        self.parent.is_orbital && self.direction == Direction::Up
    }

    fn sibling_nogood(&self) -> Option<&Rc<Fact>> {
        self.parent.nogoods[self.direction.opposite() as usize].get()
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        // Among equals the oldest goes first, so that no endless branch can starve the rest.
        let order = |node: &Self| (node.parent.serial, node.direction);
        other
            .parent
            .dual_bound
            .total_cmp(&self.parent.dual_bound)
            .then(order(other).cmp(&order(self)))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

#[derive(Default)]
pub struct Tree {
    pub open: BinaryHeap<Node>,
    /// The down branches of orbital branchings, until their siblings are pruned.
    waiting: Vec<Node>,
    /// The node of each level of the domain.
    path: Vec<Node>,
    /// How many nodes have been branched on, before restarts too.
    pub branchings: u64,
    /// The tree weight: the part of it that is pruned, if each child counts as half of its parent.
    pub pruned_weight: f64,
}

impl Tree {
    pub fn restart(&mut self, domain: &mut Domain) {
        domain.backtrack(0);
        *self = Self { branchings: self.branchings, ..Self::default() };
    }

    /// The least dual bound of an open node.
    pub fn dual_bound(&self) -> Option<f64> {
        self.open
            .peek()
            .into_iter()
            .chain(&self.waiting)
            .map(|it| it.parent.dual_bound)
            .reduce(f64::min)
    }

    /// Forgets the path, if some other part of the search has taken the domain back to the root.
    pub fn resume(&mut self, domain: &Domain) {
        debug_assert!(domain.level() == 0 || domain.level() == self.path.len());
        self.path.truncate(domain.level());
    }

    /// The nodes from the present path down to `node`, the deepest first; or `None` if one is pruned.
    pub fn way_to(&self, node: &Node) -> Option<Vec<Node>> {
        let (mut way, mut next) = (Vec::new(), Some(node));
        while let Some(node) =
            next.filter(|&node| self.path.get(node.parent.depth) != Some(node) || way.is_empty())
        {
            if node.nogood().get().is_some() {
                return None;
            }
            way.push(node.clone());
            next = node.parent.node.as_ref();
        }
        Some(way)
    }

    /// Gives the domain the bounds of the node at the start of `way`.
    pub fn follow(&mut self, mut way: Vec<Node>, worker: &mut Worker) -> Result<(), Conflict> {
        let domain = &mut worker.domain;
        let depth = way.last().map_or(0, |node| node.parent.depth);
        self.path.truncate(depth);
        domain.backtrack(depth);
        while let Some(node) = way.pop() {
            // Once its sibling is pruned, a node is no longer a choice.
            let reason = node.sibling_nogood().cloned().map_or(Reason::Decision, Reason::Fact);
            let bound = node.parent.candidate.bound(node.direction);
            self.path.push(node);
            domain.work += LEVEL_EFFORT;
            domain.open_level();
            domain.tighten(bound, false, reason)?;
            for entry in way.last().map_or(&[][..], |below| &below.parent.entries) {
                domain.tighten(entry.bound, entry.strict, entry.reason.clone())?;
            }
        }
        self.path.last().and_then(Node::sibling_nogood).map_or(Ok(()), |it| worker.apply_images(it))
    }

    /// Makes the children of the node at hand. Gives those that are open, the one to take first last.
    pub fn branch(
        &mut self,
        worker: &Worker,
        Branching { candidate, first, is_orbital }: Branching,
        duals: Option<Rc<Fact>>,
    ) -> Vec<Node> {
        let Worker { domain, relaxation, .. } = worker;
        debug_assert_eq!(domain.level(), self.path.len());
        let (entries, basis, node) =
            (domain.newest().to_vec(), relaxation.statuses(), self.path.last().cloned());
        let inherited = node.as_ref().map_or(f64::NEG_INFINITY, |node| node.parent.dual_bound);
        self.branchings += 1;
        let parent = Rc::new(Parent {
            _charge: domain
                .log
                .charge(size_of::<Parent>() + OVERHEAD + size_of_val(&*entries) + basis.len()),
            depth: self.path.len(),
            dual_bound: inherited.max(relaxation.objective),
            basis: relaxation.save_basis(),
            nogoods: Default::default(),
            serial: self.branchings,
            node,
            entries,
            candidate,
            is_orbital,
            duals,
        });
        let [second, first] =
            [first.opposite(), first].map(|direction| Node { parent: parent.clone(), direction });
        if is_orbital {
            self.waiting.push(second);
            vec![first]
        } else {
            vec![second, first]
        }
    }

    /// Opens the waiting nodes whose siblings are pruned, and drops those that are pruned themselves.
    fn release(&mut self) {
        for node in std::mem::take(&mut self.waiting) {
            if node.sibling_nogood().is_some() {
                self.open.push(node);
            } else if self.way_to(&node).is_some() {
                self.waiting.push(node);
            }
        }
    }

    /// Prunes the highest node on the path that the conflict allows. If that is the root, it goes on.
    pub fn prune(&mut self, worker: &mut Worker, mut conflict: Conflict) -> Result<(), Conflict> {
        loop {
            let mut learned = worker.domain.analyse(&conflict, Until::Decision);
            // The symmetries that keep the decisions may not keep what has followed from them.
            if self.path[..learned.level].last().is_some_and(Node::holds_back_sibling) {
                let conflict = Conflict::Violated(Reason::Fact(learned.fact));
                learned = worker.domain.analyse(&conflict, Until::AllDecisions);
            }
            self.path.truncate(learned.level);
            worker.domain.backtrack(learned.level.saturating_sub(1));
            let Some(node) = self.path.pop() else {
                return Err(Conflict::Violated(Reason::Fact(learned.fact)));
            };
            worker.learn_if_short(&learned);
            let own = node.nogood().get_or_init(|| learned.fact);
            let Some(other) = node.sibling_nogood() else {
                self.release();
                return Ok(());
            };
            let domain = &mut worker.domain;
            domain.open_level();
            let both = domain.apply(own).and_then(|()| domain.apply(other));
            conflict = both.expect_err("each nogood needs only its own node and the path above it");
        }
    }
}
