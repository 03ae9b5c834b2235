//! Reductions that look at one row.

use exact_lp_model::BasisStatus;

use super::matrix::{Activity, Reduction};
use super::postsolve::Reduced;
use super::{TOLERANCE, Unreachable};

/// A row is believed to be out of reach only by this much more than rounding.
const CLEARLY: f64 = 1e-6;
/// An equation of two is solved for one only if the other's entry is at most this many times as large.
const LARGEST_RATIO: f64 = 1e3;

impl Reduction {
    pub fn reduce_rows(&mut self) -> Result<(), Unreachable> {
        for row in self.structurals..self.alive.len() {
            if self.is_open(row) && self.reach[row].is_none() {
                self.reduce_row(row)?;
            }
        }
        Ok(())
    }

    fn reduce_row(&mut self, row: usize) -> Result<(), Unreachable> {
        self.tidy(row);
        let mut reach = [Activity::default(); 2];
        for &(column, entry) in &self.lines[row] {
            let (least, most) = self.span(column, entry);
            reach[0].add(least);
            reach[1].add(most);
        }
        self.reach[row] = Some(reach);
        let least = reach[0].without(0.0).unwrap_or(f64::NEG_INFINITY);
        let most = reach[1].without(0.0).unwrap_or(f64::INFINITY);
        let (lower, upper) = self.bounds(row);
        let passes = |value: f64, limit: f64| value - limit > CLEARLY * (1.0 + limit.abs());
        if passes(least, upper) || passes(lower, most) {
            return Err(Unreachable { row, below: most < lower });
        }
        match self.lines[row][..] {
            _ if least >= lower - TOLERANCE && most <= upper + TOLERANCE => _ = self.remove(row),
            [(column, entry)] => {
                let tightened = self.tighten(column, self.span(row, entry.recip()));
                self.remove(row);
                self.stack.push(Reduced::Bounded { column, by: row, factor: entry, tightened });
            }
            _ if least >= upper - TOLERANCE => self.force(row, true),
            _ if most <= lower + TOLERANCE => self.force(row, false),
            [first, second] if lower == upper => self.solve_pair(row, first, second),
            _ => {}
        }
        Ok(())
    }

    /// The row can only just be met, on its upper side or its lower: each column has one choice.
    fn force(&mut self, row: usize, at_upper: bool) {
        let entries = self.remove(row);
        self.stack.push(Reduced::Forced { row, at_upper, entries: entries.clone() });
        for (column, entry) in entries {
            let status =
                if (entry > 0.0) == at_upper { BasisStatus::AtLower } else { BasisStatus::AtUpper };
            self.fix(column, Some(status));
        }
    }

    /// In an equation of two, one variable hands its bounds to the other, and is substituted.
    fn solve_pair(&mut self, row: usize, mut gone: (usize, f64), mut kept: (usize, f64)) {
        let is_steep = |pivot: f64, other: f64| other.abs() > LARGEST_RATIO * pivot.abs();
        let is_longer = self.lines[gone.0].len() > self.lines[kept.0].len();
        if is_steep(gone.1, kept.1) || is_longer && !is_steep(kept.1, gone.1) {
            std::mem::swap(&mut gone, &mut kept);
        }
        let (offset, (least, most)) =
            (self.numbers.lower[row] / kept.1, self.span(gone.0, -gone.1 / kept.1));
        let tightened = self.tighten(kept.0, (offset + least, offset + most));
        self.stack.push(Reduced::Paired { row, kept, gone, tightened });
        self.substitute(row, gone.0, gone.1);
    }
}
