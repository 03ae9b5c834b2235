//! The feasibility jump's walk. Each variable has a *jump*, the move that is best for it alone, and a
//! score: by how much that lowers the weighted sum of the rows' violations. A step
//! takes a jump that scores well. Where none does, the broken rows come to weigh more.

use exact_lp_model::arithmetic::sort_by_rank;

use crate::float::{FloatRow, dot, scatter};
use crate::sparse::Sparse;

/// A step takes the best of so many jumps that score.
const SAMPLE: usize = 25;
/// One step in so many from a local minimum is left to chance.
const NOISE: usize = 1000;
/// A smaller violation or score is rounding.
const TOLERANCE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Variable {
    pub integer: bool,
    pub bounds: (f64, f64),
}

/// A row, divided by its usual coefficient.
#[derive(Clone, Copy)]
struct Constraint {
    activity: f64,
    lower: f64,
    upper: f64,
    weight: f64,
}

impl Constraint {
    #[inline]
    fn violation(&self, change: f64) -> f64 {
        let (below, above) =
            (self.lower - self.activity - change, self.activity + change - self.upper);
        let excess = if below > above { below } else { above };
        if excess > 0.0 { excess } else { 0.0 }
    }

    /// By how much a change of its activity lowers its violation.
    #[inline]
    fn gain(&self, change: f64) -> f64 {
        self.violation(0.0) - self.violation(change)
    }
}

/// A set of small numbers from which one can be drawn.
#[derive(Default)]
struct Set {
    members: Vec<usize>,
    places: Vec<Option<u32>>,
}

impl Set {
    #[inline]
    fn put(&mut self, item: usize, is_in: bool) {
        match (is_in, self.places[item]) {
            (true, None) => {
                self.places[item] = Some(self.members.len() as u32);
                self.members.push(item);
            }
            (false, Some(place)) => {
                self.members.swap_remove(place as usize);
                self.members.get(place as usize).inspect(|&&last| self.places[last] = Some(place));
                self.places[item] = None;
            }
            _ => {}
        }
    }
}

#[derive(Default)]
pub struct Walk {
    pub variables: Vec<Variable>,
    pub values: Vec<f64>,
    rows: Sparse<f64>,
    columns: Sparse<f64>,
    constraints: Vec<Constraint>,
    /// What each row has been divided by.
    sizes: Vec<f64>,
    /// By variable, its jump and that one's score.
    jumps: Vec<(f64, f64)>,
    scoring: Set,
    broken: Set,
    draws: usize,
    /// The terms that it has looked at.
    pub work: u64,
}

impl Walk {
    /// A walk from the point that is nearest to 0.
    pub fn new(variables: Vec<Variable>, rows: impl Iterator<Item = FloatRow>) -> Self {
        let mut walk = Self::default();
        for (terms, lower, upper) in rows {
            let size = terms.iter().map(|term| term.1.abs()).sum::<f64>() / terms.len() as f64;
            let size = if size.is_normal() { size } else { 1.0 };
            walk.sizes.push(size);
            walk.rows.push_line(terms.into_iter().map(|(column, a)| (column, a / size)));
            walk.constraints.push(Constraint {
                activity: 0.0,
                lower: lower / size,
                upper: upper / size,
                weight: 1.0,
            });
        }

        let count = variables.len();
        walk.columns = Sparse::across(walk.rows.lines(), count);
        (walk.broken.places, walk.scoring.places) =
            (vec![None; walk.constraints.len()], vec![None; count]);
        (walk.values, walk.jumps, walk.variables) =
            (vec![0.0; count], vec![(0.0, 0.0); count], variables);
        walk.refresh();
        walk
    }

    /// Works all out afresh, as it must after the values or the bounds have been set.
    pub fn refresh(&mut self) {
        for (value, it) in self.values.iter_mut().zip(&self.variables) {
            *value = value.max(it.bounds.0).min(it.bounds.1);
        }
        for (row, it) in self.constraints.iter_mut().enumerate() {
            it.activity = dot(self.rows.line(row), &self.values);
            self.broken.put(row, it.violation(0.0) > TOLERANCE);
        }
        (0..self.values.len()).for_each(|column| self.aim(column));
    }

    pub fn broken_rows(&self) -> usize {
        self.broken.members.len()
    }

    /// Gives a row another upper bound, from the next refresh on.
    pub fn set_upper(&mut self, row: usize, upper: f64) {
        self.constraints[row].upper = upper / self.sizes[row];
    }

    fn draw(&mut self, count: usize) -> usize {
        self.draws += 1;
        (scatter(self.draws) * count as f64) as usize
    }

    #[inline]
    fn add_score(&mut self, column: usize, score: f64) {
        self.jumps[column].1 += score;
        self.scoring.put(column, self.jumps[column].1 > TOLERANCE);
    }

    /// Takes a step. Some row must be broken.
    pub fn step(&mut self) {
        self.work += SAMPLE as u64;
        let by_score = |jumps: &[(f64, f64)], a: usize, b: usize| jumps[a].1.total_cmp(&jumps[b].1);
        let count = self.scoring.members.len();
        let column = if count > 0 {
            let first = self.draw(count);
            let sample =
                (first..first + SAMPLE.min(count)).map(|at| self.scoring.members[at % count]);
            sample.max_by(|&a, &b| by_score(&self.jumps, a, b))
        } else {
            self.raise_weights();
            let (at, is_noise) = (self.draw(self.broken_rows()), self.draw(NOISE) == 0);
            let row = self.broken.members[at];
            let first = self.draw(self.rows.line(row).len());
            let (earlier, later) = self.rows.line(row).split_at(first);
            let open =
                later.iter().chain(earlier).map(|term| term.0).filter(|&j| self.jumps[j].0 != 0.0);
            open.take(if is_noise { 1 } else { usize::MAX })
                .max_by(|&a, &b| by_score(&self.jumps, a, b))
        };
        column.into_iter().for_each(|column| self.jump(column));
    }

    fn raise_weights(&mut self) {
        for at in 0..self.broken_rows() {
            let row = self.broken.members[at];
            self.constraints[row].weight += 1.0;
            for at in 0..self.rows.line(row).len() {
                let (column, a) = self.rows.line(row)[at];
                self.add_score(column, self.constraints[row].gain(a * self.jumps[column].0));
            }
            self.work += self.rows.line(row).len() as u64;
        }
    }

    fn jump(&mut self, column: usize) {
        // The best move of a variable that has many may have changed since it was aimed.
        self.aim(column);
        let change = self.jumps[column].0;
        self.values[column] += change;
        let Self { columns, rows, constraints, jumps, scoring, broken, .. } = self;
        for &(row, a) in columns.line(column) {
            let old = constraints[row];
            constraints[row].activity += a * change;
            let new = constraints[row];
            let shift = new.violation(0.0) - old.violation(0.0);
            broken.put(row, new.violation(0.0) > TOLERANCE);
            for &(other, a) in rows.line(row) {
                let (jump, score) = &mut jumps[other];
                *score +=
                    new.weight * (shift - new.violation(a * *jump) + old.violation(a * *jump));
                scoring.put(other, *score > TOLERANCE);
            }
            self.work += 2 + rows.line(row).len() as u64;
        }
        self.aim(column);
    }

    /// Finds a variable's jump, and its score.
    fn aim(&mut self, column: usize) {
        let (Variable { integer, bounds: (lower, upper) }, value) =
            (self.variables[column], self.values[column]);
        let jump = if integer && upper - lower <= 1.0 {
            lower + upper - 2.0 * value
        } else {
            self.best_change(column)
        };
        let line = self.columns.line(column);
        let gains = line
            .iter()
            .map(|&(row, a)| self.constraints[row].weight * self.constraints[row].gain(a * jump));
        let score = gains.sum();
        self.work += 2 + line.len() as u64;
        self.jumps[column] = (jump, 0.0);
        self.add_score(column, score);
    }

    /// The weighted sum is convex in one variable, so its least is where its slope turns.
    fn best_change(&mut self, column: usize) -> f64 {
        let (Variable { integer, bounds }, value) = (self.variables[column], self.values[column]);
        let (least, most) = (bounds.0 - value, bounds.1 - value);
        let (mut slope, mut bends) = (0.0, vec![(least, 0.0), (most, 0.0)]);
        for &(row, a) in self.columns.line(column) {
            let it = self.constraints[row];
            let ends = [it.lower, it.upper].map(|side| (side - it.activity) / a);
            let (from, to, rate) =
                (ends[0].min(ends[1]), ends[0].max(ends[1]), it.weight * a.abs());
            let (from, to) = if integer {
                ((from - TOLERANCE).ceil(), (to + TOLERANCE).floor())
            } else {
                (from, to)
            };
            slope -= rate;
            bends.extend([from, to].map(|end| (end.max(least).min(most), rate)));
        }
        self.work += 8 * bends.len() as u64;
        sort_by_rank(&mut bends, |bend| bend.0);
        let mut best = 0.0;
        for (change, rate) in bends {
            slope += rate;
            if change.is_finite() && change.abs() > TOLERANCE {
                best = change;
                if slope >= 0.0 {
                    break;
                }
            }
        }
        best
    }
}
