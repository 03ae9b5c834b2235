//! The least change of rows that makes a model feasible.

use super::{Certifier, Solution};
use crate::check::{ProofError, require};
use crate::model::{Constraint, Elastic, Raw, Stated};
use crate::number::Rational;

/// The least weighted movement of rows that makes a model feasible, with the proof that none costs
/// less. `Display` prints which rows move, and by how much.
#[derive(Debug, Clone)]
pub struct Repair {
    pub(crate) elastic: Elastic,
    /// The optimum of the elastic model.
    pub(crate) least: Solution,
    changes: Vec<(Constraint, Rational)>,
    solution: Solution,
}

impl Repair {
    /// The sum of each movement's size times its row's weight. It is 0 if the model is feasible.
    pub fn cost(&self) -> &Rational {
        self.least.objective()
    }

    /// What to add to each right-hand side that moves, in the model's order. Of a range, a fall is of
    /// its lower side and a rise of its upper. Logic that is given up has -1.
    pub fn changes(&self) -> &[(Constraint, Rational)] {
        &self.changes
    }

    /// The point that is best under the model's objective, among those of all the least repairs. It is
    /// the optimum of its [`model`](crate::Point::model), which has the changes made.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }
}

impl Certifier<'_> {
    /// The repair that an optimum of the elastic model gives, with that of the model so repaired.
    pub fn repair(
        elastic: Elastic,
        least: Solution,
        solution: Solution,
    ) -> Result<Repair, ProofError> {
        let is_of_both =
            *least.model() == elastic.model && *solution.model() == elastic.repaired(least.raw());
        require(is_of_both, || "the proofs are not about this repair".into())?;
        let stated = elastic.original.stated();
        let changes = elastic.changes(least.raw()).into_iter();
        let changes =
            changes.map(|(row, change)| (stated.constraint(row), change.to_rational())).collect();
        Ok(Repair { elastic, least, changes, solution })
    }
}
