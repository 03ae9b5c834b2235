//! The LP relaxation: the floating-point simplex, kept warm from node to node, on what the root has left
//! of the model.

mod duals;
mod exact;
mod lines;
mod multipliers;

use std::rc::Rc;

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::sort_by_rank;

use crate::Limit;
use crate::control::Control;
use crate::float::{Checkpoint, Numbers, Proposal, Simplex, scatter};
use crate::integer::domain::{CUTOFF, Domain, Row, to_float};
use crate::sparse::Sparse;
pub use exact::Exactly;
use lines::LpRow;
pub use lines::SavedBasis;
pub use multipliers::{Rounded, as_fractions, as_short_decimals};

/// A variable with one bound has its cost perturbed by this, so that after rounding its reduced cost
/// still points at the bound that it has.
const COST_BIAS: f64 = 1e-7;
/// Where the objective moves in steps, costs are perturbed by up to this, so that they do not tie.
const PERTURBATION: f64 = 2e-6;
/// Elsewhere a perturbation can hide a tie with the cutoff, which then takes an exact solve.
const STRICT_PERTURBATION: f64 = 3e-7;
/// Nor is a cost perturbed by more than this part of a step, lest the perturbations add up to one.
const STEP_PERTURBATION: f64 = 1e-4;
/// Only a variable with at most this range is perturbed, since the error grows with it.
const NARROW: f64 = 16.0;
/// A bound this far out would drown every number that it was added to, so the simplex does without it.
const FAR_BOUND: f64 = 1e11;
/// An integer variable with more values than this is scaled as a continuous one is, but only so far
/// that its coefficients are within so many bits of those of their rows.
const VAST: f64 = 1e6;
const MOST_SPREAD: f64 = 16.0;
/// What it costs to build the relaxation, in passes over it.
const BUILD_PASSES: u64 = 20;
/// A smaller entry of the inverse basis is what rounding left of a zero.
const NEGLIGIBLE: f64 = 1e-11;

/// What floating point believes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Solved {
    Optimal,
    /// It stopped early. Its objective and its duals still bound the objective.
    Stopped,
    /// A variable is stuck below its bounds, or above.
    Infeasible {
        below: bool,
    },
}

pub struct Relaxation {
    simplex: Simplex,
    /// The variables that were not fixed when it was built.
    pub columns: Vec<usize>,
    /// By variable of the domain, its place among those.
    positions: Vec<Option<usize>>,
    pub lines: Rc<[LpRow]>,
    /// By variable of the domain, what its float is multiplied by to give its value.
    scales: Vec<f64>,
    /// The scaled costs, not perturbed; what they were divided by; and the cost of the fixed variables.
    costs: Vec<f64>,
    cost_scale: f64,
    fixed_cost: f64,
    /// The value of every variable of the domain, and of the cutoff's left-hand side.
    pub values: Vec<f64>,
    pub objective: f64,
    /// How much more often a first try with few digits has pruned a node than not.
    luck: i32,
    earlier_effort: u64,
}

fn near_power_of_two(value: f64) -> f64 {
    if value.is_normal() { value.log2().round().exp2() } else { 1.0 }
}

/// Scales for the continuous and the vast variables that bring their coefficients near those of their rows.
fn column_scales(domain: &Domain) -> Vec<f64> {
    let is_scaled =
        |column: usize| !domain.integer[column] || to_float(domain.range(column)) > VAST;
    let mut logs = vec![(0.0, 0.0); domain.integer.len()];
    for row in domain.rows.iter().filter(|row| row.is_active) {
        if row.terms.iter().any(|term| is_scaled(term.0)) {
            let sizes = || row.terms.iter().map(|term| term.1.abs() as f64);
            let largest = sizes().fold(0.0, f64::max);
            for (term, size) in row.terms.iter().zip(sizes()) {
                logs[term.0] = (logs[term.0].0 + (largest / size).log2(), logs[term.0].1 + 1.0);
            }
        }
    }
    let scale = |(column, (sum, count)): (usize, (f64, f64))| {
        let bits = if is_scaled(column) && count > 0.0 { sum / count } else { 0.0 };
        let part = if domain.integer[column] { 0.0 } else { bits / 2.0 };
        part.max(bits - MOST_SPREAD).round().exp2()
    };
    logs.into_iter().enumerate().map(scale).collect()
}

/// A variable's bounds, as the simplex has them.
#[inline]
fn scaled_ends(domain: &Domain, column: usize, scale: f64) -> (f64, f64) {
    let (lower, upper) = domain.ends(column);
    let end = |end: f64, side: f64| {
        if end * side > FAR_BOUND * scale { side * f64::INFINITY } else { end / scale }
    };
    (end(lower, -1.0), end(upper, 1.0))
}

impl Relaxation {
    /// The relaxation of the root with these rows, at a basis with these statuses of the domain's
    /// variables. Each row comes with the status of its own activity.
    pub fn new(domain: &Domain, rows: &[(usize, BasisStatus)], statuses: &[BasisStatus]) -> Self {
        let scales = column_scales(domain);
        let is_open = |column: usize| domain.closed[2 * column] != -domain.closed[2 * column + 1];
        let columns: Vec<usize> = (0..scales.len()).filter(|&column| is_open(column)).collect();
        let values: Vec<f64> =
            (0..scales.len()).map(|j| if is_open(j) { 0.0 } else { domain.ends(j).0 }).collect();
        let (mut positions, mut matrix) = (vec![None; scales.len()], Sparse::default());
        let (mut given, mut costs) = (Numbers::default(), vec![0.0; columns.len()]);
        for (at, &column) in columns.iter().enumerate() {
            let (lower, upper) = scaled_ends(domain, column, scales[column]);
            given.push(0.0, lower, upper);
            positions[column] = Some(at);
            matrix.push_line([]);
        }
        for &(column, cost) in &domain.rows[CUTOFF].terms {
            if let Some(at) = positions[column] {
                costs[at] = cost as f64 * scales[column];
            }
        }
        let mut sizes: Vec<f64> =
            costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0).collect();
        sort_by_rank(&mut sizes, |&size| size);
        let cost_scale = near_power_of_two(sizes.get(sizes.len() / 2).copied().unwrap_or(1.0));
        for cost in &mut costs {
            *cost /= cost_scale;
        }
        let spread = if domain.rows[CUTOFF].strict && !sizes.is_empty() {
            STRICT_PERTURBATION
        } else {
            PERTURBATION.min(STEP_PERTURBATION / cost_scale)
        };
        let perturbed = |(at, cost): (usize, &f64)| {
            let (lower, upper) = (given.lower[at].is_finite(), given.upper[at].is_finite());
            let bias = (f64::from(lower) - f64::from(upper)) * COST_BIAS;
            let is_narrow = given.upper[at] - given.lower[at] <= NARROW;
            cost + bias + if is_narrow { spread * (1.0 + scatter(columns[at])) } else { 0.0 }
        };
        given.costs = costs.iter().enumerate().map(perturbed).collect();

        let status = |&column: &usize| statuses.get(column).copied().unwrap_or(BasisStatus::Basic);
        let start = columns.iter().map(status).chain(rows.iter().map(|row| row.1)).collect();
        let resting = vec![BasisStatus::AtLower; columns.len()];
        let mut relaxation = Self {
            simplex: Simplex::new(matrix, given, 0, Some(resting)),
            fixed_cost: domain.rows[CUTOFF].activity(&values),
            objective: f64::NEG_INFINITY,
            luck: 0,
            earlier_effort: 0,
            lines: Rc::default(),
            columns,
            positions,
            scales,
            costs,
            cost_scale,
            values,
        };
        relaxation.add_rows(domain, rows.iter().map(|row| row.0));
        relaxation.move_to(start);
        relaxation
    }

    /// Builds it anew from the rows that are active now, at much the same basis.
    pub fn rebuild(&mut self, domain: &Domain) {
        let rows = Self::rows_of(domain, &self.row_statuses(domain));
        let earlier_effort = self.effort() + BUILD_PASSES * self.size();
        let new = Self::new(domain, &rows, &self.column_statuses());
        *self = Self { luck: self.luck, earlier_effort, ..new };
    }

    /// For each row of the domain, `AtUpper` if it binds, or the row that it replaces; else `Basic`.
    pub fn row_statuses(&self, domain: &Domain) -> Vec<BasisStatus> {
        let mut by_row = vec![BasisStatus::Basic; domain.rows.len()];
        for (line, &status) in self.lines.iter().zip(&self.simplex.status[self.columns.len()..]) {
            let binding = if status == BasisStatus::AtLower {
                line.twin.unwrap_or(line.row)
            } else {
                line.row
            };
            by_row[binding] =
                if status == BasisStatus::Basic { status } else { BasisStatus::AtUpper };
        }
        for (number, row) in domain.rows.iter().enumerate() {
            if let Some(old) = row.replaces.filter(|&old| by_row[old] == BasisStatus::AtUpper) {
                by_row[number] = by_row[old];
            }
        }
        by_row
    }

    /// The rows whose slack is basic.
    pub fn slack_rows(&self) -> Vec<usize> {
        let lines = self.lines.iter().zip(&self.simplex.status[self.columns.len()..]);
        lines.filter(|pair| *pair.1 == BasisStatus::Basic).map(|pair| pair.0.row).collect()
    }

    /// The active rows but for second twins, given which of all rows are `AtUpper`.
    pub fn rows_of(domain: &Domain, by_row: &[BasisStatus]) -> Vec<(usize, BasisStatus)> {
        let line = |(number, row): (usize, &Row)| match row
            .twin
            .filter(|&twin| domain.rows[twin].is_active)
        {
            _ if !row.is_active => None,
            Some(twin) if twin < number => None,
            Some(twin) if by_row[twin] == BasisStatus::AtUpper => {
                Some((number, BasisStatus::AtLower))
            }
            _ => Some((number, by_row[number])),
        };
        domain.rows.iter().enumerate().filter_map(line).collect()
    }

    /// The status of each variable of the domain.
    pub fn column_statuses(&self) -> Vec<BasisStatus> {
        let mut statuses = vec![BasisStatus::AtLower; self.scales.len()];
        self.columns
            .iter()
            .zip(&self.simplex.status)
            .for_each(|(&column, &status)| statuses[column] = status);
        statuses
    }

    pub fn statuses(&self) -> &[BasisStatus] {
        &self.simplex.status
    }

    pub fn checkpoint(&self) -> Checkpoint {
        self.simplex.checkpoint()
    }

    pub fn roll_back(&mut self, checkpoint: &Checkpoint) {
        self.simplex.roll_back(checkpoint);
    }

    pub fn effort(&self) -> u64 {
        self.earlier_effort + self.simplex.effort()
    }

    /// Its coefficients, rows and variables together.
    pub fn size(&self) -> u64 {
        self.simplex.size() as u64
    }

    /// Solves within the domain's bounds, by at most so many pivots, or until the objective is beyond
    /// `limit`. Without a number of pivots it takes care, and so can start far from the optimum.
    pub fn solve(
        &mut self,
        domain: &Domain,
        pivots: Option<usize>,
        limit: f64,
        control: &mut Control,
    ) -> Result<Solved, Limit> {
        let (given, is_root) = (&mut self.simplex.given, domain.level() == 0);
        for (at, &column) in self.columns.iter().enumerate() {
            if is_root || domain.integer[column] {
                (given.lower[at], given.upper[at]) =
                    scaled_ends(domain, column, self.scales[column]);
            }
        }
        let proposal = match pivots {
            Some(pivots) => self.simplex.resolve(
                pivots,
                (limit - self.fixed_cost) / self.cost_scale,
                control,
            )?,
            None => self.simplex.solve(control)?,
        };
        let values = self.simplex.values();
        let cost: f64 = self.costs.iter().zip(&values).map(|(cost, value)| cost * value).sum();
        self.objective = self.fixed_cost + self.cost_scale * cost;
        for (&column, value) in self.columns.iter().zip(values) {
            self.values[column] = value * self.scales[column];
        }
        Ok(match proposal {
            Proposal::Optimal => Solved::Optimal,
            Proposal::Infeasible { below, .. } => Solved::Infeasible { below },
            _ => Solved::Stopped,
        })
    }

    /// The position in the basis of each basic variable of the domain, with its row's squared length.
    pub fn basic_columns(&self) -> Vec<(usize, usize, f64)> {
        let basic = self.simplex.basic().enumerate();
        basic
            .filter_map(|(position, (at, weight))| Some((position, *self.columns.get(at)?, weight)))
            .collect()
    }

    /// Multipliers, of either sign, that add rows up to the row of the tableau at `position`.
    pub fn tableau_row(&mut self, position: usize, column: usize) -> Vec<(usize, f64)> {
        let multipliers = self.lines.iter().zip(self.simplex.inverse_row(Some(position)));
        let used = multipliers.filter(|pair| pair.1.abs() > NEGLIGIBLE);
        used.map(|(line, y)| (line.row, y * line.scale * self.scales[column])).collect()
    }
}

impl Row {
    /// Roughly the left-hand side at these values.
    pub fn activity(&self, values: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, a)| a as f64 * values[column]).sum()
    }

    pub fn right_side(&self) -> f64 {
        to_float(self.most)
    }

    /// Roughly how far the left-hand side is below the right at these values.
    pub fn room_at(&self, values: &[f64]) -> f64 {
        self.right_side() - self.activity(values)
    }
}
