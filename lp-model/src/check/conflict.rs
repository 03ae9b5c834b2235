//! The checks of a conflict: its members cannot all be met, and each of them is needed for that.

use std::collections::HashSet;

use super::{ProofError, check_fit, check_whole, require, scaled_value};
use crate::model::{Data, LinearModel, Position, Side};
use crate::number::{Number, Terms, Vector, collect_terms};

/// Checks that the sides times their multipliers add up to `0 >= gap`, and gives that positive gap.
pub(crate) fn check_contradiction(
    data: &Data,
    sides: &[(Position, Side)],
    multipliers: &[Number],
) -> Result<Number, ProofError> {
    require(sides.len() == multipliers.len(), || "the conflict needs a multiplier each".into())?;
    let (mut left, mut gap) = (Terms::new(), Number::ZERO);
    for (&(position, side), multiplier) in sides.iter().zip(multipliers) {
        let is_signed = multiplier.negated_if(side == Side::Upper).is_positive();
        let bound = data.bounds_at(position).side(side).filter(|_| is_signed);
        let bound = bound.ok_or_else(|| ProofError("a multiplier has the wrong sign".into()))?;
        gap += &(bound * multiplier);
        left.extend(data.terms_at(position).iter().map(|(j, a)| (*j, a * multiplier)));
    }
    collect_terms(&mut left);
    require(left.is_empty() && gap.is_positive(), || "the conflict is no contradiction".into())?;
    Ok(gap)
}

/// Checks that `part` asks nothing of a point that these sides of `data` and its integer variables
/// do not. A proof that `part` is infeasible then holds for them.
pub(crate) fn check_only_sides(
    data: &Data,
    sides: &[(Position, Side)],
    part: &Data,
) -> Result<(), ProofError> {
    let sides: HashSet<&(Position, Side)> = sides.iter().collect();
    let is_member = |position: Position, side: Side| {
        let bound = part.bounds_at(position).side(side);
        bound.is_none()
            || sides.contains(&(position, side)) && bound == data.bounds_at(position).side(side)
    };
    let holds = part
        .rows()
        .iter()
        .map(|row| &row.terms)
        .eq(data.rows().iter().map(|row| &row.terms))
        && part.columns().iter().map(|x| x.integer).eq(data.columns().iter().map(|x| x.integer))
        && data.positions().all(|at| is_member(at, Side::Lower) && is_member(at, Side::Upper));
    require(holds, || "the proof uses more than the conflict's members".into())
}

/// Checks that `point` meets all the sides but the one at `dropped`, if need be in `whole` numbers.
pub(crate) fn check_needed(
    data: &LinearModel,
    sides: &[(Position, Side)],
    dropped: usize,
    point: &Vector,
    whole: bool,
) -> Result<(), ProofError> {
    check_fit(data, point, "point")?;
    if whole {
        check_whole(data, point, "point")?;
    }
    let is_met = |&(position, side): &(Position, Side)| {
        data.bounds_at(position).side(side).is_some_and(|bound| {
            let excess = scaled_value(data, position, point) - bound * &point.scale;
            !excess.negated_if(side == Side::Upper).is_negative()
        })
    };
    require(sides[..dropped].iter().chain(&sides[dropped + 1..]).all(is_met), || {
        format!("the conflict is not shown to need {}", data.describe(sides[dropped].0))
    })
}
