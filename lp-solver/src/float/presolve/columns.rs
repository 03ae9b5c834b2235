//! Reductions that look at one column.

use exact_lp_model::BasisStatus;

use super::TOLERANCE;
use super::matrix::Reduction;
use super::postsolve::Reduced;

/// A substitution may add this many entries more than it takes away.
const MAX_FILL: usize = 2;
/// Its pivot must be this large beside the largest entry of its column.
const THRESHOLD: f64 = 0.01;

impl Reduction {
    pub fn reduce_columns(&mut self) {
        for column in 0..self.structurals {
            if self.is_open(column) {
                self.tidy(column);
                _ = self.fix_if_decided(column) || self.substitute_if_free(column);
            }
        }
        for column in 0..self.structurals {
            if self.is_open(column) {
                self.absorb_if_slack(column);
            }
        }
    }

    /// Only one that is taken away gets the side that its reduced cost asks for.
    pub fn fix_closed_columns(&mut self) {
        for column in 0..self.structurals {
            if self.alive[column] && self.numbers.lower[column] == self.numbers.upper[column] {
                self.fix(column, None);
            }
        }
    }

    /// Fixes a column that has no room, or that neither its cost nor any row holds back.
    fn fix_if_decided(&mut self, column: usize) -> bool {
        let ((lower, upper), cost) = (self.bounds(column), self.numbers.costs[column]);
        let can_move = |way: f64| {
            cost * way <= 0.0
                && self.lines[column].iter().all(|&(row, entry)| {
                    let (lower, upper) = self.bounds(row);
                    if entry * way > 0.0 { upper } else { lower }.is_infinite()
                })
        };
        let status = match () {
            () if upper - lower <= TOLERANCE => None,
            () if lower.is_finite() && can_move(-1.0) => Some(BasisStatus::AtLower),
            () if upper.is_finite() && can_move(1.0) => Some(BasisStatus::AtUpper),
            () => return false,
        };
        self.fix(column, status);
        true
    }

    /// Whether the rows keep a column within its bounds anyway.
    fn is_implied_free(&self, column: usize) -> bool {
        let (lower, upper) = self.bounds(column);
        let mut implied = [lower.is_infinite(), upper.is_infinite()];
        for &(row, entry) in &self.lines[column] {
            let Some([least, most]) = self.reach[row] else { continue };
            let (own, limits) = (self.span(column, entry), self.bounds(row));
            let floor =
                most.without(own.1).is_some_and(|rest| limits.0 - rest >= own.0 - TOLERANCE);
            let ceiling =
                least.without(own.0).is_some_and(|rest| limits.1 - rest <= own.1 + TOLERANCE);
            implied[usize::from(entry < 0.0)] |= floor;
            implied[usize::from(entry > 0.0)] |= ceiling;
        }
        implied == [true; 2]
    }

    /// A column without real bounds is basic, so an equation can be solved for it.
    fn substitute_if_free(&mut self, column: usize) -> bool {
        let (entries, cost) = (&self.lines[column], self.numbers.costs[column]);
        let largest = entries.iter().fold(0.0, |most: f64, entry| most.max(entry.1.abs()));
        // Where the column is in one row only, its cost says which side of that row binds.
        let side = |&(row, entry): &(usize, f64)| {
            let (lower, upper) = self.bounds(row);
            let binding = if cost * entry > 0.0 || cost == 0.0 && upper.is_infinite() {
                lower
            } else {
                upper
            };
            let length = self.lines[row].len();
            let fills_little =
                (length - 1) * (entries.len() - 1) <= length + entries.len() + MAX_FILL;
            let is_usable = (lower == upper || entries.len() == 1) && binding.is_finite();
            (is_usable && fills_little && entry.abs() >= THRESHOLD * largest)
                .then_some((row, entry, binding))
        };
        let shortest =
            entries.iter().filter_map(side).min_by_key(|pivot| self.lines[pivot.0].len());
        let Some((row, entry, binding)) = shortest.filter(|_| self.is_implied_free(column)) else {
            return false;
        };
        let status = if binding == self.numbers.lower[row] {
            BasisStatus::AtLower
        } else {
            BasisStatus::AtUpper
        };
        (self.numbers.lower[row], self.numbers.upper[row]) = (binding, binding);
        self.stack.push(Reduced::Bound { row, status });
        self.substitute(row, column, entry);
        true
    }

    /// A column that is only in one equation is its slack, and the row's logical can be that. If
    /// it has a cost it stays: as a basic logical it would give the dual simplex a worse start.
    fn absorb_if_slack(&mut self, column: usize) {
        let [(row, entry)] = self.lines[column][..] else { return };
        let (lower, upper) = self.bounds(row);
        if lower != upper
            || self.numbers.costs[column] != 0.0
            || !self.alive[row]
            || entry.abs() < THRESHOLD
        {
            return;
        }
        let (least, most) = self.span(column, entry);
        self.remove(column);
        (self.numbers.lower[row], self.numbers.upper[row]) = (lower - most, upper - least);
        self.stack.push(Reduced::Absorbed { row, column, entry });
    }
}
