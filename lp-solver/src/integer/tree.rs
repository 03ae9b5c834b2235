//! The branching tree as it grows, which in the end is the proof.

use std::sync::Arc;

use exact_lp_model::internal::{Multipliers, Node, Number};

#[derive(Debug)]
pub struct Tree {
    /// Each node with the position of its first case; the second is next to it. `None` is open.
    nodes: Vec<Option<(Node, usize)>>,
    /// Roughly the memory that the leaves' multipliers take.
    leaf_bytes: usize,
}

impl Tree {
    pub const ROOT: usize = 0;

    pub fn new() -> Self {
        Self { nodes: vec![None], leaf_bytes: 0 }
    }

    /// Splits an open node, and gives the positions of the lower and the upper case.
    pub fn branch(&mut self, at: usize, column: usize, at_most: Number) -> [usize; 2] {
        let (first, at_least) = (self.nodes.len(), &at_most + Number::ONE);
        self.leaf_bytes += at_most.bits() / 4;
        self.nodes[at] = Some((Node::Branch { column, at_most, at_least }, first));
        self.nodes.extend([None, None]);
        [first, first + 1]
    }

    pub fn close_by_bound(&mut self, at: usize, duals: Arc<Multipliers>) {
        self.leaf_bytes += bytes(&duals);
        self.nodes[at] = Some((Node::Bound(duals), 0));
    }

    pub fn close_as_empty(&mut self, at: usize, farkas: Multipliers) {
        self.leaf_bytes += bytes(&farkas);
        self.nodes[at] = Some((Node::Empty(Arc::new(farkas)), 0));
    }

    pub fn bytes(&self) -> usize {
        self.leaf_bytes + self.nodes.capacity() * size_of::<Option<(Node, usize)>>()
    }

    /// The nodes in preorder. One that is still open is left out, and the checker will miss it.
    pub fn into_preorder(mut self) -> Vec<Node> {
        let (mut order, mut stack) = (Vec::with_capacity(self.nodes.len()), vec![Self::ROOT]);
        while let Some(at) = stack.pop() {
            let Some((node, first)) = self.nodes[at].take() else { continue };
            if matches!(node, Node::Branch { .. }) {
                stack.extend([first + 1, first]);
            }
            order.push(node);
        }
        order
    }
}

/// Roughly the memory that these multipliers take.
pub fn bytes(multipliers: &Multipliers) -> usize {
    const ALLOCATION: usize = 96;
    let heap =
        |number: &Number| if number.words().is_some() { 0 } else { ALLOCATION + number.bits() / 8 };
    let long: usize = multipliers.scaled.iter().map(|term| heap(&term.1)).sum();
    ALLOCATION
        + long
        + heap(&multipliers.scale)
        + multipliers.scaled.capacity() * size_of::<(usize, Number)>()
}
