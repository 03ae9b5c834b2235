//! What a solver, or a saved answer, claims about a model. Nothing here is trusted until checked.

use std::sync::Arc;

use super::{Derivation, Step};
use crate::number::{Number, Terms, Vector};

/// A multiplier for each row, as `scaled / scale` with the zeros left out.
#[derive(Debug, Clone)]
pub struct Multipliers {
    /// The nonzero multipliers times `scale`, by row.
    pub scaled: Terms,
    /// A positive number.
    pub scale: Number,
}

impl From<Vector> for Multipliers {
    fn from(vector: Vector) -> Self {
        let scaled = vector.scaled.into_iter().enumerate().filter(|term| !term.1.is_zero());
        Self { scaled: scaled.collect(), scale: vector.scale }
    }
}

impl Multipliers {
    /// All of them, zeros too, for a model with so many rows.
    pub fn dense(&self, rows: usize) -> Vector {
        let mut scaled = vec![Number::ZERO; rows];
        for (row, value) in &self.scaled {
            scaled[*row] += value;
        }
        Vector { scaled, scale: self.scale.clone() }
    }
}

/// A node of a branching tree. A tree is a list of them in preorder, the lower branch first.
#[derive(Debug, Clone)]
pub enum Node {
    /// Two cases for an integer variable.
    Branch {
        /// The variable.
        column: usize,
        /// Its upper bound in the first case.
        at_most: Number,
        /// Its lower bound in the second case.
        at_least: Number,
    },
    /// The cases of the model's disjunction with this number, in their order.
    Cases(usize),
    /// Steps which show that this case holds no point better than `bound`, or without one no point.
    Derived {
        /// Their cutoff.
        bound: Option<Number>,
        /// They start from this case's bounds.
        steps: Arc<[Step]>,
    },
    /// Duals which show that this case holds no better point.
    Bound(Arc<Multipliers>),
    /// Farkas multipliers which show that this case holds no point.
    Empty(Arc<Multipliers>),
}

/// An argument that covers every integer point.
#[derive(Debug, Clone)]
pub enum Cases {
    /// The tree of plain branch and bound.
    Tree(Vec<Node>),
    /// The steps of branch and cut.
    Derived(Derivation),
}

/// A claim with its evidence.
#[derive(Debug, Clone)]
pub enum Proof {
    /// `point` is optimal, since the duals bound the objective by its value.
    Optimal {
        /// A value for each variable.
        point: Vector,
        /// Rates of change of the objective, in the model's own sense.
        duals: Multipliers,
    },
    /// No point meets the sum of the rows with these multipliers.
    Infeasible(Multipliers),
    /// The objective improves without end from `point` along `ray`.
    Unbounded {
        /// A feasible point.
        point: Vector,
        /// A direction.
        ray: Vector,
    },
    /// No integer point is better than `best`, or, if there is no `best`, none exists.
    Integer {
        /// The optimum.
        best: Option<Vector>,
        /// Why no point is better.
        cases: Cases,
    },
    /// For each rank, a proof about its [`stage`](crate::building::stage). The point is that of the
    /// last. If that is unbounded, the ranks after it have none.
    Ranked(Vec<Self>),
}

impl Proof {
    /// Its point, unless it says that there is none.
    pub fn point_mut(&mut self) -> Option<&mut Vector> {
        match self {
            Self::Optimal { point, .. } | Self::Unbounded { point, .. } => Some(point),
            Self::Integer { best, .. } => best.as_mut(),
            Self::Infeasible(_) => None,
            Self::Ranked(proofs) => proofs.last_mut()?.point_mut(),
        }
    }
}
