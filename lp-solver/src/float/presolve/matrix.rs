//! The problem as presolve shrinks it. Row `i` has the logical `structurals + i`.

use exact_lp_model::BasisStatus;

use super::postsolve::Reduced;
use crate::float::Simplex;
use crate::float::scaling::Numbers;
use crate::sparse::Sparse;

pub type Line = Vec<(usize, f64)>;

/// What cancellation leaves of a zero, relative to the entry that was there.
const CANCELLED: f64 = 1e-11;

/// Many changes to one long line would take quadratic time, so the work has this limit.
const WORK_PER_ENTRY: usize = 100;

/// A sum of bounds, with the infinite ones counted apart.
#[derive(Debug, Clone, Copy, Default)]
pub struct Activity {
    finite: f64,
    infinite: u32,
}

impl Activity {
    #[inline]
    pub fn add(&mut self, term: f64) {
        self.finite += if term.is_finite() { term } else { 0.0 };
        self.infinite += u32::from(!term.is_finite());
    }

    /// The sum without one of its terms, if that is finite.
    #[inline]
    pub fn without(self, term: f64) -> Option<f64> {
        let (count, part) = if term.is_finite() { (0, term) } else { (1, 0.0) };
        (self.infinite == count).then_some(self.finite - part)
    }
}

pub struct Reduction {
    /// For a structural its column, and for a logical its row, by the variables they cross. Entries
    /// of variables that are gone stay until the line is next [`tidied`](Self::tidy).
    pub lines: Vec<Line>,
    pub alive: Vec<bool>,
    pub numbers: Numbers,
    pub structurals: usize,
    /// The least and the most that each row can be, unless the row has changed since.
    pub reach: Vec<Option<[Activity; 2]>>,
    /// How many variables, logicals included, are left.
    pub size: usize,
    pub stack: Vec<Reduced>,
    /// How many more entries the changes to the matrix may go through.
    allowance: usize,
}

impl Reduction {
    pub fn new(columns: &Sparse<f64>, numbers: &Numbers, rows: usize) -> Self {
        let (size, structurals) = (columns.line_count(), columns.line_count() - rows);
        let by_row = Sparse::across(columns.lines().take(structurals), rows);
        let renumbered =
            |column: &[(usize, f64)]| column.iter().map(|&(i, a)| (structurals + i, a)).collect();
        let lines =
            columns.lines().take(structurals).map(renumbered).chain(by_row.lines().map(Vec::from));
        Self {
            lines: lines.collect(),
            alive: vec![true; size],
            numbers: numbers.clone(),
            structurals,
            reach: vec![None; size],
            size,
            stack: Vec::new(),
            allowance: WORK_PER_ENTRY * columns.entries().len(),
        }
    }

    pub fn bounds(&self, variable: usize) -> (f64, f64) {
        (self.numbers.lower[variable], self.numbers.upper[variable])
    }

    /// The least and the most that `factor` times a variable can be.
    #[inline]
    pub fn span(&self, variable: usize, factor: f64) -> (f64, f64) {
        let (lower, upper) = self.bounds(variable);
        if factor > 0.0 {
            (factor * lower, factor * upper)
        } else {
            (factor * upper, factor * lower)
        }
    }

    pub fn tidy(&mut self, variable: usize) {
        self.lines[variable].retain(|entry| self.alive[entry.0]);
    }

    /// Takes a variable away, and gives its line.
    pub fn remove(&mut self, variable: usize) -> Line {
        self.tidy(variable);
        self.alive[variable] = false;
        self.size -= 1;
        self.touch(variable);
        std::mem::take(&mut self.lines[variable])
    }

    /// Whether a variable is left, and there is time to look at it.
    pub fn is_open(&self, variable: usize) -> bool {
        self.alive[variable] && self.allowance > 0
    }

    /// Counts a pass over a variable's line.
    pub fn charge(&mut self, variable: usize) {
        self.allowance = self.allowance.saturating_sub(self.lines[variable].len());
    }

    fn touch(&mut self, column: usize) {
        self.charge(column);
        for entry in &self.lines[column] {
            self.reach[entry.0] = None;
        }
    }

    /// Intersects a column's bounds with these, and says which of the two became tighter.
    pub fn tighten(&mut self, column: usize, (lower, upper): (f64, f64)) -> [bool; 2] {
        let (old_lower, old_upper) = self.bounds(column);
        self.numbers.lower[column] = lower.max(old_lower).min(old_upper);
        self.numbers.upper[column] = upper.min(old_upper).max(self.numbers.lower[column]);
        self.touch(column);
        [lower > old_lower, upper < old_upper]
    }

    fn shift(&mut self, row: usize, amount: f64) {
        self.numbers.lower[row] -= amount;
        self.numbers.upper[row] -= amount;
    }

    /// Takes a column away, at one of its bounds.
    pub fn fix(&mut self, column: usize, status: Option<BasisStatus>) {
        let (lower, upper) = self.bounds(column);
        let value = if status == Some(BasisStatus::AtUpper) { upper } else { lower };
        let entries = self.remove(column);
        for &(row, entry) in &entries {
            self.shift(row, entry * value);
        }
        self.stack.push(Reduced::Fixed {
            column,
            status,
            cost: self.numbers.costs[column],
            entries,
        });
    }

    /// Solves an equation for a column, and puts that in everywhere else. Both are then gone.
    pub fn substitute(&mut self, row: usize, column: usize, pivot: f64) {
        let (right, cost) = (self.numbers.lower[row], self.numbers.costs[column]);
        let mut equation = self.remove(row);
        let entries = self.remove(column);
        equation.retain(|entry| entry.0 != column);
        for &(other, entry) in &equation {
            self.numbers.costs[other] -= cost / pivot * entry;
        }
        for &(target, factor) in &entries {
            self.shift(target, factor / pivot * right);
            for &(other, entry) in &equation {
                self.add(target, other, -factor / pivot * entry);
            }
        }
        self.stack.push(Reduced::Substituted { row, column, pivot, cost, entries });
    }

    fn add(&mut self, row: usize, column: usize, change: f64) {
        self.charge(column);
        if !self.lines[column].iter().any(|entry| entry.0 == row) {
            self.lines[column].push((row, change));
            return self.lines[row].push((column, change));
        }
        self.charge(row);
        for (line, across) in [(row, column), (column, row)] {
            let line = &mut self.lines[line];
            let Some(at) = line.iter().position(|entry| entry.0 == across) else { continue };
            line[at].1 += change;
            if line[at].1.abs() <= CANCELLED * change.abs() {
                line.swap_remove(at);
            }
        }
    }

    /// The reduced costs of the Farkas multipliers that are ±1 on one row.
    pub fn ray_of_row(&self, row: usize, below: bool) -> impl Iterator<Item = (usize, f64)> {
        let sign = if below { 1.0 } else { -1.0 };
        let entries = self.lines[row].iter().filter(|entry| self.alive[entry.0]);
        entries.map(move |&(column, entry)| (column, -sign * entry)).chain([(row, sign)])
    }

    /// The variables that are left, and the simplex on them.
    pub fn remainder(&self) -> (Vec<usize>, Simplex) {
        let kept: Vec<usize> =
            (0..self.alive.len()).filter(|&variable| self.alive[variable]).collect();
        let (columns, rows) =
            kept.split_at(kept.partition_point(|&variable| variable < self.structurals));
        let mut number = vec![0; self.alive.len()];
        for (index, &row) in rows.iter().enumerate() {
            number[row] = index;
        }
        let entries: usize = columns.iter().map(|&column| self.lines[column].len()).sum();
        let mut matrix = Sparse::with_capacity(kept.len(), entries + rows.len());
        for &column in columns {
            let entries = self.lines[column].iter().filter(|entry| self.alive[entry.0]);
            matrix.push_line(entries.map(|&(row, entry)| (number[row], entry)));
        }
        for row in 0..rows.len() {
            matrix.push_line([(row, -1.0)]);
        }
        let pick = |values: &[f64]| kept.iter().map(|&variable| values[variable]).collect();
        let Numbers { costs, lower, upper } = &self.numbers;
        let numbers = Numbers { costs: pick(costs), lower: pick(lower), upper: pick(upper) };
        let simplex = Simplex::new(matrix, numbers, rows.len(), None);
        (kept, simplex)
    }
}
