//! The check of a branching tree: its cases cover every integer point, and each leaf rules out
//! a better one. The walk keeps its own stack, so a tree may be of any depth.

use super::{Node, ProofError, check_infeasible, require};
use crate::model::{Interval, LinearModel, Side};
use crate::number::Number;

impl LinearModel {
    /// The least amount by which two integer points can differ in objective, or 0 if there is none.
    pub fn objective_step(&self) -> Number {
        let costly = || self.columns().iter().filter(|column| !column.cost.is_zero());
        if costly().any(|column| !column.integer) {
            return Number::ZERO;
        }
        costly().fold(Number::ZERO, |step, column| step.common_measure(&column.cost))
    }

    /// Whether `bound` leaves room for an objective that is better than `best` by at least `step`.
    pub fn improves(&self, bound: &Number, best: &Number, step: &Number) -> bool {
        let room = (best - bound).negated_if(self.maximizes());
        room.is_positive() && room >= *step
    }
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
    data: &LinearModel,
    best: Option<&Number>,
    nodes: &[Node],
) -> Result<(), ProofError> {
    let Some((number, bound)) = tree_bound(data, nodes)? else { return Ok(()) };
    require(best.is_some_and(|best| !data.improves(&bound, best, &data.objective_step())), || {
        format!("at node {number} of the tree, the duals leave room for a better point")
    })
}

/// The leaf with the weakest bound, which no integer point can beat; or `None` if all are empty.
pub(crate) fn tree_bound(
    data: &LinearModel,
    nodes: &[Node],
) -> Result<Option<(usize, Number)>, ProofError> {
    let mut weakest: Option<(usize, Number)> = None;
    let mut bounds: Vec<Interval> =
        data.columns().iter().map(|column| column.bounds.clone()).collect();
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
                let (bound, _) = data.dual_bound(|j| &bounds[j], duals, true).map_err(located)?;
                if weakest.as_ref().is_none_or(|old| data.improves(&bound, &old.1, &Number::ZERO)) {
                    weakest = Some((number, bound));
                }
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
    require(!nodes.is_empty() && path.is_empty(), || "the tree has a missing branch".into())?;
    Ok(weakest)
}

fn check_branch(
    data: &LinearModel,
    column: usize,
    at_most: &Number,
    at_least: &Number,
) -> Result<(), ProofError> {
    require(data.columns().get(column).is_some_and(|column| column.integer), || {
        "the branch is on a variable that need not be whole".into()
    })?;
    require(*at_least <= at_most.floor() + Number::ONE, || {
        format!("the branches leave a gap between {at_most} and {at_least}")
    })
}
