//! Reductions that look at two rows, or two columns, of which one is a multiple of the other.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::sort_by_rank;

use super::TOLERANCE;
use super::matrix::Reduction;
use super::postsolve::Reduced;
use crate::float::scatter;

/// Entries that agree in this share are taken to be the same.
const ALIKE: f64 = 1e-12;

impl Reduction {
    pub fn reduce_parallel(&mut self) {
        for kind in [self.structurals..self.alive.len(), 0..self.structurals] {
            let mut keyed: Vec<(u64, usize)> =
                kind.filter_map(|line| Some((self.key(line)?, line))).collect();
            sort_by_rank(&mut keyed, |pair| pair.0 as f64);
            for group in keyed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
                group.iter().map(|pair| pair.1).reduce(|kept, other| self.reduce_pair(kept, other));
            }
        }
    }

    /// A hash that a line shares with its multiples, short enough to be a float.
    fn key(&mut self, line: usize) -> Option<u64> {
        self.tidy(line);
        let first = self.lines[line].iter().min_by_key(|entry| entry.0)?.1;
        let term = |&(across, entry): &(usize, f64)| {
            let mixed = scatter(across).to_bits() ^ u64::from(((entry / first) as f32).to_bits());
            mixed.wrapping_mul(mixed.rotate_left(29) | 1)
        };
        Some(self.lines[line].iter().map(term).fold(0, u64::wrapping_add) >> 11)
    }

    /// Takes one of two lines away if it can, and gives one that is left.
    fn reduce_pair(&mut self, first: usize, second: usize) -> usize {
        for line in [first, second] {
            sort_by_rank(&mut self.lines[line], |entry| entry.0 as f64);
        }
        let (left, right) = (&self.lines[first], &self.lines[second]);
        let factor = right[0].1 / left[0].1;
        let agree = |(a, b): (&(usize, f64), &(usize, f64))| {
            a.0 == b.0 && (b.1 - factor * a.1).abs() <= ALIKE * b.1.abs()
        };
        if left.len() != right.len() || !left.iter().zip(right).all(agree) {
            return first;
        }
        if first >= self.structurals {
            let ((lower, upper), sides) = (self.bounds(first), self.span(second, factor.recip()));
            // Two that contradict each other both stay, for the simplex to say so.
            if sides.0 > upper + TOLERANCE || sides.1 < lower - TOLERANCE {
                return first;
            }
            let tightened = self.tighten(first, sides);
            self.remove(second);
            self.reach[first] = None;
            self.stack.push(Reduced::Bounded { column: first, by: second, factor, tightened });
            if self.numbers.upper[first] - self.numbers.lower[first] <= TOLERANCE {
                self.stack.push(Reduced::Closed { row: first });
            }
            return first;
        }
        let keeps_first = self.fix_if_replaced(second, first, factor)
            || !self.fix_if_replaced(first, second, factor.recip());
        if keeps_first { first } else { second }
    }

    /// Fixes a column that is `factor` times another, where the other does its work for no more.
    fn fix_if_replaced(&mut self, column: usize, other: usize, factor: f64) -> bool {
        let extra = self.numbers.costs[column] - factor * self.numbers.costs[other];
        let ((lower, upper), (least, most)) =
            (self.bounds(column), self.span(other, factor.recip()));
        let status = match () {
            () if extra >= 0.0 && lower.is_finite() && most.is_infinite() => BasisStatus::AtLower,
            () if extra <= 0.0 && upper.is_finite() && least.is_infinite() => BasisStatus::AtUpper,
            () => return false,
        };
        self.fix(column, Some(status));
        true
    }
}
