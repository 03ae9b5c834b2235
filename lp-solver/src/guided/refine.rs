//! Iterative refinement (Gleixner, Steffy and Wolter): the same problem, seen through a lens.
//!
//! The origin moves to the exact vertex, and the costs become its exact reduced costs. That changes
//! no basis's merit. Both are then magnified until the worst error is about 1, so that floating
//! point sees what its tolerances hid.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::Interval;

use super::vertex::{Vertex, can_improve};
use crate::float::{Numbers, Scaling};
use crate::problem::Problem;

/// Larger costs are cut to this. They only need to keep their variables out of the basis.
const LARGEST_COST: f64 = 1e7;
/// Farther bounds are left out, since so small a correction will not reach them.
const FARTHEST_BOUND: f64 = 1e9;

pub fn magnified(
    problem: &Problem,
    scaling: &Scaling,
    statuses: &[BasisStatus],
    vertex: &Vertex,
) -> Numbers {
    let Vertex { values, duals, .. } = vertex;
    let variables = || 0..problem.variables();
    let reduced_costs = Vec::from_iter(variables().map(|j| match statuses[j] {
        BasisStatus::Basic => Number::ZERO,
        _ => problem.reduced_cost(j, duals),
    }));
    let moved: Vec<Interval> = variables()
        .map(|j| problem.bounds[j].map(|end| end * &values.scale - &values.scaled[j]))
        .collect();

    let primal_errors = variables().filter_map(|j| {
        let end = moved[j].side(moved[j].violated(&Number::ZERO, &Number::ONE)?)?;
        Some(end.log2() - values.scale.log2() - scaling.variables[j] as f64)
    });
    let dual_errors = variables()
        .filter(|&j| can_improve(&problem.bounds[j], statuses[j], &reduced_costs[j]))
        .map(|j| reduced_costs[j].log2() - duals.scale.log2() + scaling.variables[j] as f64);
    let primal_shift = primal_errors.reduce(f64::max).map_or(scaling.values, |worst| worst as i64);
    let dual_shift = dual_errors.reduce(f64::max).map_or(scaling.costs, |worst| worst as i64);

    let cost = |j: usize| {
        reduced_costs[j]
            .scaled_to_f64(&duals.scale, scaling.variables[j] - dual_shift)
            .clamp(-LARGEST_COST, LARGEST_COST)
    };
    let bounds = |j: usize| {
        let (lower, upper) =
            Scaling::scaled_bounds(&moved[j], &values.scale, -scaling.variables[j] - primal_shift);
        (
            if lower < -FARTHEST_BOUND { f64::NEG_INFINITY } else { lower },
            if upper > FARTHEST_BOUND { f64::INFINITY } else { upper },
        )
    };
    let (lower, upper) = variables().map(bounds).unzip();
    Numbers { costs: variables().map(cost).collect(), lower, upper }
}
