//! The relaxation of a node in exact arithmetic, for when floating point leaves a doubt.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::contents::{Interval, Raw};

use super::{LpRow, Relaxation};
use crate::Limit;
use crate::continuous::solve_problem;
use crate::control::Control;
use crate::guided::allowed_statuses;
use crate::integer::domain::{Bound, CUTOFF, Domain, INFINITE, UNIT};
use crate::integer::shared::Shared;
use crate::problem::{Outcome, Problem};
use crate::sparse::Sparse;

/// How an exact solve ends. Its multipliers are for the domain's rows without their rounding.
pub enum Exactly {
    /// The point, and the multipliers that with the cutoff's would show that none is better.
    Optimal(Vector, Vec<(usize, Number)>),
    Infeasible(Vec<(usize, Number)>),
}

impl Relaxation {
    pub fn solve_exactly(
        &self,
        domain: &Domain,
        shared: &Shared,
        control: &mut Control,
    ) -> Result<Exactly, Limit> {
        let mut lines = self.lines.to_vec();
        loop {
            let outcome = self.solve_lines_exactly(&lines, domain, shared, control)?;
            let Exactly::Optimal(point, _) = &outcome else { return Ok(outcome) };
            // Presolve has judged a rounded row by its rounding, which says a little less.
            let is_broken = |&row: &usize| {
                !domain.is_in_use(row) && !domain.rows[row].is_exact && {
                    let exact = domain.exact_row(row, shared.model().raw(), shared.frame);
                    Sum::dot(&exact.terms, &point.scaled) > exact.most * &point.scale
                }
            };
            let known = lines.len();
            let broken = (0..domain.rows.len()).filter(is_broken);
            lines.extend(broken.map(|row| LpRow { row, twin: None, scale: 1.0 }));
            if lines.len() == known {
                return Ok(outcome);
            }
        }
    }

    /// The `lines` are its own, and perhaps more.
    fn solve_lines_exactly(
        &self,
        lines: &[LpRow],
        domain: &Domain,
        shared: &Shared,
        control: &mut Control,
    ) -> Result<Exactly, Limit> {
        let model = shared.model();
        let (data, frame) = (model.raw(), shared.frame);
        let (mut by_row, mut sides) = (Sparse::default(), Vec::new());
        for line in lines {
            let row = domain.exact_row(line.row, data, frame);
            // A twin may have other terms for variables that are fixed, so only the width is taken of it.
            let width = |twin: usize| {
                Number::word_fraction(
                    domain.rows[line.row].most + domain.rows[twin].most,
                    UNIT as u64,
                )
            };
            sides.push(Interval {
                lower: line.twin.map(|twin| &row.most - width(twin)),
                upper: Some(row.most),
            });
            by_row.push_line(row.terms);
        }
        let mut problem = Problem::empty(sides.len());
        problem.columns = Sparse::across(by_row.lines(), domain.integer.len());
        problem.costs = vec![Number::ZERO; domain.integer.len()];
        for (column, cost) in domain.exact_row(CUTOFF, data, frame).terms {
            problem.costs[column] = cost;
        }
        for (column, &integer) in domain.integer.iter().enumerate() {
            let mut bounds = frame.bounds(data, column);
            for slot in [2 * column, 2 * column + 1] {
                let bound = Bound {
                    slot,
                    limit: if integer { domain.limits[slot] } else { domain.closed[slot] },
                };
                if bound.limit != INFINITE {
                    bounds.tighten(bound.side(), bound.value());
                }
            }
            problem.bounds.push(bounds);
        }
        problem.push_logicals(&sides);
        if let Some(crossed) = problem.bounds.iter().position(Interval::is_empty) {
            let line = crossed.checked_sub(domain.integer.len()).map(|line| lines[line]);
            let rows = line.into_iter().flat_map(|line| line.twin.into_iter().chain([line.row]));
            return Ok(Exactly::Infeasible(rows.map(|row| (row, Number::ONE)).collect()));
        }
        let mut start = self.column_statuses();
        start.extend(&self.statuses()[self.columns.len()..]);
        start.resize(problem.bounds.len(), BasisStatus::Basic);
        let weights = |y: &Vector| -> Vec<(usize, Number)> {
            let used = lines.iter().zip(&y.scaled).filter(|pair| !pair.1.is_zero());
            used.map(|(line, y)| {
                (line.twin.filter(|_| y.is_positive()).unwrap_or(line.row), y.abs())
            })
            .collect()
        };
        Ok(match solve_problem(&problem, Some(allowed_statuses(&problem, &start)), control)? {
            Outcome::Optimal { mut values, duals, .. } => {
                values.scaled.truncate(domain.integer.len());
                let mut weights = weights(&duals);
                weights.push((CUTOFF, duals.scale));
                Exactly::Optimal(values, weights)
            }
            Outcome::Infeasible { farkas } => Exactly::Infeasible(weights(&farkas)),
            Outcome::Unbounded { .. } => {
                unreachable!("a node is a part of the root, which is bounded")
            }
        })
    }
}
