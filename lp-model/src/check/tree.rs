//! The check of a branching tree: its cases cover every integer point, and each leaf rules out
//! a better one. The walk keeps its own stack, so a tree may be of any depth.

use super::{ProofError, check_infeasible, dual_bound, require};
use crate::bounds::{Interval, Side};
use crate::data::Data;
use crate::number::Number;
use crate::proof::Node;

/// The least amount by which two integer points can differ in objective, or 0 if there is none.
pub fn objective_step(data: &Data) -> Number {
    let costly = || data.columns.iter().filter(|column| !column.cost.is_zero());
    if costly().any(|column| !column.integer) {
        return Number::ZERO;
    }
    costly().fold(Number::ZERO, |step, column| step.common_measure(&column.cost))
}

/// Whether `bound` leaves room for an integer point with a better objective than `best`.
pub fn improves(data: &Data, bound: &Number, best: &Number, step: &Number) -> bool {
    let room = (best - bound).negated_if(data.maximizes());
    room.is_positive() && room >= *step
}

/// A branch that the walk is inside of.
struct Open<'a> {
    column: usize,
    outer: Interval,
    /// The second case's bound, until the walk enters that case.
    at_least: Option<&'a Number>,
}

/// Checks that no integer point is better than `best`, or, without one, that none exists.
pub(crate) fn check_tree(
    data: &Data,
    best: Option<&Number>,
    nodes: &[Node],
) -> Result<(), ProofError> {
    let step = objective_step(data);
    let mut bounds: Vec<Interval> =
        data.columns.iter().map(|column| column.bounds.clone()).collect();
    let mut path: Vec<Open> = Vec::new();
    for (number, node) in nodes.iter().enumerate() {
        let located =
            |error: ProofError| ProofError(format!("at node {number} of the tree, {error}"));
        require(number == 0 || !path.is_empty(), || "every case is closed already".into())
            .map_err(located)?;
        match node {
            Node::Branch { column, at_most, at_least } => {
                check_branch(data, *column, at_most, at_least).map_err(located)?;
                path.push(Open {
                    column: *column,
                    outer: bounds[*column].clone(),
                    at_least: Some(at_least),
                });
                bounds[*column].tighten(Side::Upper, at_most.clone());
                continue;
            }
            Node::Empty(farkas) => {
                check_infeasible(data, |j| &bounds[j], farkas).map_err(located)?
            }
            Node::Bound(duals) => {
                let (bound, _) = dual_bound(data, |j| &bounds[j], duals, true).map_err(located)?;
                let closed = best.is_some_and(|best| !improves(data, &bound, best, &step));
                require(closed, || "the duals leave room for a better point".into())
                    .map_err(located)?;
            }
        }
        // After a leaf, climb to the nearest branch whose second case is still to come.
        while let Some(open) = path.last_mut() {
            bounds[open.column] = open.outer.clone();
            if let Some(at_least) = open.at_least.take() {
                bounds[open.column].tighten(Side::Lower, at_least.clone());
                break;
            }
            path.pop();
        }
    }
    require(!nodes.is_empty() && path.is_empty(), || "the tree has a missing branch".into())
}

fn check_branch(
    data: &Data,
    column: usize,
    at_most: &Number,
    at_least: &Number,
) -> Result<(), ProofError> {
    require(data.columns.get(column).is_some_and(|column| column.integer), || {
        "the branch is on a variable that need not be whole".into()
    })?;
    require(*at_least <= at_most.floor() + Number::ONE, || {
        format!("the branches leave a gap between {at_most} and {at_least}")
    })
}
