//! The check of a branching tree: its cases cover every point of the model, and each leaf rules out
//! a better one. The walk keeps its own stack, so a tree may be of any depth.

use super::steps::check_steps_within;
use super::{Node, ProofError, check_infeasible, require};
use crate::model::{Case, Interval, LinearModel, Side};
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

/// A split that the walk is inside of.
struct Open {
    /// The cases that are still to come.
    cases: std::vec::IntoIter<Case>,
    /// The bounds that the case at hand has replaced.
    outer: Case,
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
        let mut open =
            |cases: Vec<Case>| path.push(Open { cases: cases.into_iter(), outer: Case::new() });
        let mut bound = None;
        match node {
            Node::Branch { column, at_most, at_least } => {
                check_branch(data, *column, at_most, at_least).map_err(located)?;
                let case = |side: Side, end: &Number| {
                    vec![(*column, Interval::of_side(side, Some(end.clone())))]
                };
                open(vec![case(Side::Upper, at_most), case(Side::Lower, at_least)]);
            }
            Node::Cases(disjunction) => {
                let unknown = || located(ProofError("the model has no such disjunction".into()));
                open(data.disjunctions().get(*disjunction).ok_or_else(unknown)?.clone());
            }
            Node::Empty(farkas) => {
                check_infeasible(data, |j| &bounds[j], farkas).map_err(located)?
            }
            Node::Bound(duals) => {
                bound = Some(data.dual_bound(|j| &bounds[j], duals, true).map_err(located)?.0)
            }
            Node::Derived { bound: cutoff, steps } => {
                check_steps_within(data, &bounds, cutoff.as_ref(), steps, &|| Ok(()))
                    .map_err(located)?;
                bound.clone_from(cutoff);
            }
        }
        if let Some(bound) = bound.filter(|bound| {
            weakest.as_ref().is_none_or(|old| data.improves(bound, &old.1, &Number::ZERO))
        }) {
            weakest = Some((number, bound));
        }
        // Go on to the next case of the nearest split that has one.
        while let Some(Open { cases, outer }) = path.last_mut() {
            outer.drain(..).rev().for_each(|(column, old)| bounds[column] = old);
            if let Some(case) = cases.next() {
                for (column, own) in case {
                    outer.push((column, bounds[column].clone()));
                    bounds[column].intersect(own);
                }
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
