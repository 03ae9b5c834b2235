//! The few constraints and bounds that make a model infeasible.

use crate::model::{Item, Model, Position, Raw, Side};
use crate::number::{Number, Rational};

/// Constraints and bounds that cannot all be met, though they can once any one is dropped.
///
/// The exception is a bound that makes a variable 0 or 1, where logic among them needs it to be.
///
/// `Display` prints them, with the multipliers that add them up to a contradiction.
#[derive(Debug, Clone)]
pub struct Conflict {
    pub(crate) model: Model,
    members: Vec<ConflictMember>,
    /// The right-hand side of the sum `0 >= gap`, where there are multipliers.
    pub(crate) gap: Option<Number>,
}

/// One side of a constraint, or one bound of a variable, in a [`Conflict`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConflictMember {
    /// The constraint or variable.
    pub item: Item,
    /// Which of its bounds takes part.
    pub side: Side,
    /// Its weight in the contradiction: positive on a lower side, negative on an upper. There is
    /// none where the members conflict only for want of whole numbers, or the model is not linear.
    pub multiplier: Option<Rational>,
}

impl Conflict {
    /// The conflict of these sides, with the multipliers and the gap of their `sum` if there is one.
    pub(super) fn new(
        model: &Model,
        sides: &[(Position, Side)],
        sum: Option<(&[Number], Number)>,
    ) -> Self {
        let (multipliers, gap) = sum.unzip();
        let member = |(index, &(position, side)): (usize, &(Position, Side))| ConflictMember {
            item: model.raw().item(position),
            side,
            multiplier: multipliers.map(|multipliers| multipliers[index].to_rational()),
        };
        Self { model: model.clone(), members: sides.iter().enumerate().map(member).collect(), gap }
    }

    /// The members: constraints first, then bounds, each in the model's order.
    pub fn members(&self) -> &[ConflictMember] {
        &self.members
    }
}
