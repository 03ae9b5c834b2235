//! A branching tree as the steps of a derivation. The proof of an LP is a tree of one leaf.

use exact_lp_model::Side;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{LinearModel, Position};
use exact_lp_model::proving::{Argument, Bound, Multipliers, Node, Premise, Step, Weights};

use super::steps::factor;

/// A nogood for each leaf, of the bounds on the way to it; and one for each branch, by its cases'.
pub fn steps(data: &LinearModel, bound: Option<&Number>, nodes: &[Node]) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    // For each branch on the way: where its second case starts, and its first case's step once known.
    let (mut path, mut branches) = (Vec::new(), Vec::<(Number, Option<Premise>)>::new());
    for node in nodes {
        let add = match node {
            Node::Branch { column, at_most, .. } => {
                path.push(Bound {
                    column: *column,
                    side: Side::Upper,
                    value: at_most.floor(),
                    strict: false,
                });
                branches.push((at_most.floor() + Number::ONE, None));
                continue;
            }
            Node::Cases(_) | Node::Derived { .. } => return None,
            Node::Bound(duals) => {
                let size = bound.map_or(Number::ONE, |bound| {
                    factor(&data.objective_terms(), &data.cutoff(bound))
                });
                let mut add = weights(data, duals, data.maximizes());
                add.push((Premise::Cutoff, &duals.scale / size));
                add
            }
            Node::Empty(farkas) => match data.crossed() {
                Some(Position::Row(row)) => [Side::Lower, Side::Upper]
                    .map(|side| (Premise::Row(row as u32, side), Number::ONE))
                    .into(),
                _ => weights(data, farkas, false),
            },
        };
        steps.push(Step::Never(path.clone(), Argument { tighten: Vec::new(), add }));
        while let (Some((value, first)), Some(case)) = (branches.pop(), path.pop()) {
            let last = Premise::Step(steps.len() as u32 - 1);
            let Some(first) = first else {
                path.push(Bound { side: Side::Lower, value: value.clone(), ..case });
                branches.push((value, Some(last)));
                break;
            };
            steps.push(Step::Never(
                path.clone(),
                Argument { tighten: vec![first, last], add: Vec::new() },
            ));
        }
    }
    Some(steps)
}

/// Multipliers of rows, of either sign, as positive ones of their sides.
fn weights(data: &LinearModel, multipliers: &Multipliers, maximizes: bool) -> Weights {
    let weight = |(row, y): &(usize, Number)| {
        let side = if y.is_positive() != maximizes { Side::Lower } else { Side::Upper };
        let size = factor(&data.rows()[*row].terms, &data.inequality(*row, side)?);
        Some((Premise::Row(*row as u32, side), y.abs() / size))
    };
    multipliers.scaled.iter().filter_map(weight).collect()
}
