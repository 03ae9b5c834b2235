//! Precision boosting (Eifler, Nicolas-Thouvenin and Gleixner): where `f64` lacks precision or range, a
//! simplex in wider floats goes on from the same basis. It too only proposes. Whenever it loses its
//! accuracy, or exact arithmetic refutes what it ends with, its precision is doubled.

mod basis;
mod dual;
mod number;

use std::cmp::Reverse;

use exact_lp_model::BasisStatus::{self, AtLower, AtUpper, Basic};
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::Interval;

use crate::Limit;
use crate::control::Control;
use crate::float::{Proposal, Scaling};
use crate::problem::Problem;
use crate::sparse::Sparse;
use dual::{Numbers, Simplex};
use number::Wide;

/// The first precision in bits, and the last. Beyond that, fractions are no slower.
pub const FIRST_PRECISION: usize = 128;
pub const LAST_PRECISION: usize = 4096;
/// In choosing a start, a reduced cost of the wrong sign counts as so many values out of bounds.
const DUAL_FAULT: usize = 4;

/// Where the simplex has ended.
pub struct Ending {
    pub statuses: Vec<BasisStatus>,
    pub proposal: Proposal,
    /// About the values of the structurals, at what seems an optimum.
    pub point: Option<Vec<Number>>,
    /// If no basis seems dual feasible, the optimum of Phase I, whose values are a ray. Then `Optimal`
    /// only means feasible.
    pub ray: Option<Vec<BasisStatus>>,
}

/// Solves with so many `bits`, from the best of the `starts`. If the problem `seems_infeasible`, that is
/// settled first, without regard to the costs.
pub fn propose(
    problem: &Problem,
    scaling: &Scaling,
    starts: Vec<Vec<BasisStatus>>,
    seems_infeasible: bool,
    bits: usize,
    control: &mut Control,
) -> Result<Ending, Limit> {
    let (length, shifts, structurals) = (bits / 64 + 1, &scaling.variables, problem.structurals());
    let wide = |number: &Number, shift: i64| Wide::new(number, shift, length);
    let columns =
        problem.columns.map(|j, i, entry| wide(entry, shifts[j] - shifts[structurals + i]));
    let ends = |(bounds, &shift): (&Interval, &i64)| {
        [&bounds.lower, &bounds.upper].map(|end| end.as_ref().map(|end| wide(end, -shift)))
    };
    let numbers = Numbers {
        costs: problem.costs.iter().zip(shifts).map(|(cost, &shift)| wide(cost, shift)).collect(),
        bounds: problem.bounds.iter().zip(shifts).map(ends).collect(),
    };
    let mut best = None;
    for statuses in starts {
        let Some(mut simplex) = Simplex::new(&columns, length, statuses, control.alarm)? else {
            continue;
        };
        let faults = DUAL_FAULT * simplex.price(&numbers) + simplex.evaluate(&numbers);
        if best.as_ref().is_none_or(|(fewest, _)| faults < *fewest) {
            best = Some((faults, simplex));
        }
    }
    let Some((_, mut simplex)) = best else {
        return Ok(Ending {
            statuses: problem.slack_basis(),
            proposal: Proposal::Undecided,
            point: None,
            ray: None,
        });
    };
    let costless =
        || Numbers { costs: vec![Wide::default(); shifts.len()], bounds: numbers.bounds.clone() };
    let (mut proposal, mut ray) = (Proposal::Optimal, None);
    if seems_infeasible && simplex.price(&numbers) > 0 {
        proposal = simplex.solve(&costless(), control)?;
    }
    if proposal == Proposal::Optimal && simplex.price(&numbers) > 0 {
        let boxed = |bounds| [AtLower, AtUpper].map(|side| Some(wide(&box_end(bounds, side), 0)));
        let bounds = problem.bounds.iter().map(boxed).collect();
        let pivots = control.statistics.pivots;
        proposal = simplex.solve(&Numbers { costs: numbers.costs.clone(), bounds }, control)?;
        ray = Some(simplex.statuses.clone()).filter(|_| simplex.price(&numbers) > 0);
        // A ray is more often rounding than real, so a higher precision must see it too.
        if proposal != Proposal::Optimal || ray.is_some() && control.statistics.pivots > pivots {
            proposal = Proposal::Undecided;
        }
    }
    if proposal == Proposal::Optimal {
        let costless = ray.as_ref().map(|_| costless());
        proposal = simplex.solve(costless.as_ref().unwrap_or(&numbers), control)?;
    }
    let point = (proposal == Proposal::Optimal && ray.is_none()).then(|| {
        let values = simplex.values(&numbers);
        values[..structurals].iter().zip(shifts).map(|(value, &shift)| value.exact(shift)).collect()
    });
    Ok(Ending { statuses: simplex.statuses, proposal, point, ray })
}

/// Where a variable rests in Phase I, as scaled. That is the same problem with every variable boxed around
/// zero, for which every basis is dual feasible.
pub fn box_end(bounds: &Interval, status: BasisStatus) -> Number {
    match status {
        AtLower if bounds.lower.is_none() => -Number::ONE,
        AtUpper if bounds.upper.is_none() => Number::ONE,
        _ => Number::ZERO,
    }
}

/// A triangular basis in which as many rows bind as can, as they mostly do in a chain.
pub fn tight_basis(problem: &Problem) -> Vec<BasisStatus> {
    let (mut statuses, structurals) = (problem.slack_basis(), problem.structurals());
    let pattern = problem.columns.map(|_, _, _| ());
    let rows = Sparse::across(pattern.lines().take(structurals), problem.rows);
    let mut is_open: Vec<bool> = problem.bounds.iter().map(|bounds| !bounds.is_point()).collect();
    for (i, row) in rows.lines().enumerate() {
        // The column that goes on to the nearest row carries the chain on.
        let reach =
            |&j: &usize| (pattern.line(j).len() > 1, Reverse(pattern.line(j).last().copied()));
        let column = row.iter().map(|entry| entry.0).filter(|&j| is_open[j]).max_by_key(reach);
        let side = problem.bounds[structurals + i].allowed(AtLower);
        if let Some(j) = column.filter(|_| side != BasisStatus::Free) {
            (statuses[j], statuses[structurals + i]) = (Basic, side);
            for entry in row {
                is_open[entry.0] = false;
            }
        }
    }
    statuses
}
