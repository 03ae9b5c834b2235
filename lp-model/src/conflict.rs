//! The few constraints and bounds that make a model infeasible.

use crate::bounds::Side;
use crate::check::{ProofError, require};
use crate::data::{Terms, collect_terms};
use crate::handle::Position;
use crate::number::Number;
use crate::{Item, Model, Rational};

/// Constraints and bounds that cannot all be met, though they can once any one is dropped.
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
    /// none where the members conflict only for want of whole numbers.
    pub multiplier: Option<Rational>,
}

impl Conflict {
    /// The members: constraints first, then bounds, each in the model's order.
    pub fn members(&self) -> &[ConflictMember] {
        &self.members
    }
}

/// The conflict of these sides, with their multipliers if they have them.
///
/// # Errors
/// If the multipliers do not add up to a contradiction.
pub fn conflict(
    model: &Model,
    sides: &[(Position, Side)],
    multipliers: Option<&[Number]>,
) -> Result<Conflict, ProofError> {
    let member = |(index, &(position, side)): (usize, &(Position, Side))| ConflictMember {
        item: model.data.item(position),
        side,
        multiplier: multipliers.map(|multipliers| multipliers[index].to_rational()),
    };
    let gap = multipliers.map(|multipliers| add_up(model, sides, multipliers)).transpose()?;
    Ok(Conflict {
        model: model.clone(),
        members: sides.iter().enumerate().map(member).collect(),
        gap,
    })
}

fn add_up(
    model: &Model,
    sides: &[(Position, Side)],
    multipliers: &[Number],
) -> Result<Number, ProofError> {
    let (mut left, mut right) = (Terms::new(), Number::ZERO);
    for (&(position, side), multiplier) in sides.iter().zip(multipliers) {
        let bound = model.data.bounds_at(position).side(side);
        let bound = bound.filter(|_| multiplier.is_positive() == (side == Side::Lower));
        right += &(bound.ok_or_else(|| ProofError("a multiplier has the wrong sign".into()))?
            * multiplier);
        left.extend(model.data.terms_at(position).iter().map(|(j, a)| (*j, a * multiplier)));
    }
    collect_terms(&mut left);
    require(left.is_empty() && right.is_positive(), || "the conflict is no contradiction".into())?;
    Ok(right)
}
