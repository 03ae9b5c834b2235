//! Presolve: solve a smaller problem, and lift its basis back to the whole one.
//!
//! Only the basis comes back, as one more proposal. So a reduction that rounding has made slightly
//! wrong costs a few pivots, and needs no proof.

mod columns;
mod matrix;
mod parallel;
mod postsolve;
mod rows;
#[cfg(test)]
mod tests;

use exact_lp_model::BasisStatus;

use super::scaling::Numbers;
use super::{Proposal, Simplex};
use crate::Limit;
use crate::control::Control;
use crate::sparse::Sparse;
use matrix::Reduction;
use postsolve::Postsolve;

/// Numbers this close count as equal.
const TOLERANCE: f64 = 1e-9;
/// The passes end when one takes away less than one part in this many.
const LEAST_PROGRESS: usize = 100;
const MAX_PASSES: usize = 16;
/// Parallel rows and columns take a sort to find, so only this pass looks for them.
const PARALLEL_PASS: usize = 2;

/// A row that cannot reach its lower side, or else its upper one.
struct Unreachable {
    row: usize,
    below: bool,
}

/// A basis of the problem with these columns, logicals included, and what it is believed to be.
pub fn solve_presolved(
    columns: &Sparse<f64>,
    numbers: &Numbers,
    rows: usize,
    control: &mut Control,
) -> Result<(Vec<BasisStatus>, Proposal), Limit> {
    let mut reduction = Reduction::new(columns, numbers, rows);
    let mut postsolve = Postsolve::new(columns.line_count(), rows);
    for pass in 1.. {
        let before = reduction.size;
        if pass == PARALLEL_PASS {
            reduction.reduce_parallel();
        }
        reduction.reduce_columns();
        if let Err(Unreachable { row, below }) = reduction.reduce_rows() {
            postsolve.status[row] = BasisStatus::AtLower;
            return Ok(postsolve.infeasible(reduction.ray_of_row(row, below), &reduction.stack));
        }
        control.alarm.check()?;
        // The first pass over the columns knows nothing of the rows yet.
        if pass == MAX_PASSES || pass > 1 && (before - reduction.size) * LEAST_PROGRESS <= before {
            break;
        }
    }
    reduction.fix_closed_columns();
    let (kept, mut simplex) = reduction.remainder();
    simplex.sift(control)?;
    #[cfg(feature = "first-order")]
    let proposal = simplex.race(control)?;
    #[cfg(not(feature = "first-order"))]
    let proposal = simplex.solve(control)?;
    kept.iter()
        .zip(&simplex.status)
        .for_each(|(&variable, &status)| postsolve.status[variable] = status);
    if let Proposal::Infeasible { leaving, below } = proposal {
        postsolve.status[kept[leaving]] = BasisStatus::AtLower;
        let ray = kept.iter().copied().zip(simplex.ray(below));
        return Ok(postsolve.infeasible(ray, &reduction.stack));
    }
    Ok(postsolve.optimal(kept.iter().copied().zip(simplex.reduced_costs), &reduction.stack))
}

impl Simplex {
    /// The reduced costs of the Farkas multipliers behind a proposal of infeasibility.
    fn ray(&self, below: bool) -> impl Iterator<Item = f64> {
        let sign = if below { 1.0 } else { -1.0 };
        self.columns
            .lines()
            .map(move |column| sign * super::vector::dot(column, &self.inverse_row.values))
    }
}
