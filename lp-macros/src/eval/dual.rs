//! `expect dual(cap) = 1/2`. The optimal duals of a row are the slopes between those of the optimum on
//! either side of its right-hand side, so the claim holds just if both of these are that value.

use exact_lp_model::contents::{Position, Raw, Stated};
use exact_lp_model::{Rational, Solution, ratio, readable};
use exact_lp_solver::Prove;

use super::Built;
use super::forms::{Run, Stop};
use super::items::Item;
use super::work::{limits, reason};
use crate::program::Dual;

/// What is wrong with the claim, if anything is.
pub fn check_dual(
    built: &Built,
    best: &Solution,
    Dual { row: (label, indices), value, .. }: &Dual,
) -> Run<Option<String>> {
    let key = Item::key(indices.iter().map(|index| built.top.index(index)).collect::<Run<_>>()?);
    let name =
        if indices.is_empty() { label.text.clone() } else { format!("{}[{key}]", label.text) };
    let wanted = built
        .evaluator
        .form(&built.top, value)?
        .constant
        .finite()
        .map_err(|reason| Stop::Fault(reason.into()))?
        .to_rational();
    let row = built
        .model
        .constraint(&name)
        .ok_or_else(|| Stop::Fault(format!("the model has no constraint `{name}`")))?;
    let stated = built.model.stated();
    let is_logic =
        stated.row_of(row).is_some_and(|at| stated.logic_at(Position::Row(at)).is_some());
    if built.model.raw().is_discrete() || is_logic {
        return Ok(Some("only a row of a model that takes no search has a dual".into()));
    }
    // Both sides of the row move by the value of a new variable.
    let mut moved = built.model.lowered();
    let shift = moved.add_variable(moved.raw().column_names().unused("shift"), ..);
    moved.set_coefficient(row, shift, -1);
    let by = moved.add_constraint(moved.raw().row_names().unused("shift"), shift.equals(0));
    let sweep = moved
        .sweep_rhs_with(by, -1..=1, &limits(&moved))
        .map_err(|error| Stop::Fault(reason(&error)))?;
    let (points, zero) = (sweep.breakpoints(), ratio(0, 1));
    let slope = |point: &(Rational, Rational)| (&point.1 - best.objective()) / &point.0;
    let slopes =
        [points.iter().rfind(|point| point.0 < zero), points.iter().find(|point| point.0 > zero)]
            .map(|it| it.map(slope));
    let found = match &slopes {
        [Some(left), Some(right)] if left == right && *left == wanted => return Ok(None),
        [Some(left), Some(right)] if left == right => format!("it is {}", readable(left)),
        _ => {
            let [left, right] =
                slopes.map(|slope| slope.as_ref().map_or("no limit".into(), readable));
            format!("the optimum is degenerate, and its duals go from {left} to {right}")
        }
    };
    Ok(Some(format!("expected a dual of {} for `{name}`, but {found}", readable(&wanted))))
}
