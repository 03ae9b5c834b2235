//! From exact data to floats near 1. The factors are powers of two, found from logarithms, so data
//! beyond the range of `f64` is brought into it.

use exact_lp_model::arithmetic::{Number, keep_greatest};
use exact_lp_model::contents::Interval;

use crate::problem::Problem;
use crate::sparse::Sparse;

/// Passes of geometric scaling, for entries beyond 2 to the power `BADLY_SCALED`. For others one
/// pass gives the fewest pivots.
const PASSES: usize = 4;
const BADLY_SCALED: f64 = 24.0;
/// A matrix whose entries are all within 2 to this power of 1 is left as it is.
const WELL_SCALED: f64 = 2.5;
/// A bound this far out would drown every other number it was added to, so it counts as none.
const FAR_BOUND: f64 = 1e14;
/// Nothing is let grow past this, so that no product overflows.
const LARGEST: f64 = 1e60;
/// Bounds are rescaled only if their typical size is beyond 2 to this power, or its reciprocal.
const ORDINARY_BOUNDS: f64 = 16.0;
/// By what factor the typical cost or bound may move before it is scaled anew.
const DRIFT: f64 = 4.0;

/// Costs and bounds as floats.
#[derive(Debug, Clone, Default)]
pub struct Numbers {
    pub costs: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Numbers {
    pub fn push(&mut self, cost: f64, lower: f64, upper: f64) {
        self.costs.push(cost);
        self.lower.push(lower);
        self.upper.push(upper);
    }

    /// Whether the common factors still suit, or most costs or most bounds have moved far from 1.
    pub fn is_level(&self) -> bool {
        fn is_centred<'a>(numbers: impl Iterator<Item = &'a f64>, far: f64) -> bool {
            let (mut all, mut small, mut large) = (0, 0, 0);
            for size in numbers.map(|it| it.abs()).filter(|&size| size > 0.0 && size.is_finite()) {
                (all, small, large) = (
                    all + 1,
                    small + usize::from(size * far < 1.0),
                    large + usize::from(size > far),
                );
            }
            2 * small.max(large) <= all
        }
        is_centred(self.costs.iter(), DRIFT)
            && is_centred(self.lower.iter().chain(&self.upper), DRIFT * ORDINARY_BOUNDS.exp2())
    }

    /// Becomes a copy of `other`, in the room that it has.
    pub fn copy(&mut self, other: &Self) {
        self.costs.clone_from(&other.costs);
        self.lower.clone_from(&other.lower);
        self.upper.clone_from(&other.upper);
    }
}

/// Binary exponents: a variable is `2^(variables[j] + values)` times its float, and a row is divided
/// by the factor of its logical, which so keeps its column `-eᵢ`.
#[derive(Debug, Clone)]
pub struct Scaling {
    pub variables: Vec<i64>,
    pub values: i64,
    /// The costs are divided by 2 to this power.
    pub costs: i64,
    structurals: usize,
}

fn middle(logs: impl Iterator<Item = f64>) -> f64 {
    let (least, most) = logs.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), log| {
        (least.min(log), most.max(log))
    });
    if least <= most { (least + most) / 2.0 } else { 0.0 }
}

fn median(logs: Vec<f64>) -> f64 {
    let mut ranked: Vec<(f64, usize)> = logs.into_iter().map(|log| (-log, 0)).collect();
    let half = ranked.len() / 2;
    keep_greatest(&mut ranked, half).map_or(0.0, |negated| -negated)
}

impl Scaling {
    pub fn new(problem: &Problem) -> Self {
        let structurals = problem.structurals();
        let (mut columns, mut rows) = (vec![0.0; structurals], vec![0.0; problem.rows]);
        let logs = problem
            .columns
            .map(|_, _, value| if value.abs().is_one() { 0.0 } else { value.log2() });
        let widest =
            logs.entries().iter().fold(0.0, |widest: f64, entry| widest.max(entry.1.abs()));
        if widest > WELL_SCALED {
            let by_row = Sparse::across(logs.lines().take(structurals), problem.rows);
            for _ in 0..if widest > BADLY_SCALED { PASSES } else { 1 } {
                for (row, line) in rows.iter_mut().zip(by_row.lines()) {
                    *row = middle(line.iter().map(|&(j, log)| log + columns[j]));
                }
                for (column, line) in columns.iter_mut().zip(logs.lines()) {
                    *column = -middle(line.iter().map(|&(i, log)| log - rows[i]));
                }
            }
            // Last, the largest entry of each row, and then of each column, is brought to 1.
            for (row, line) in rows.iter_mut().zip(by_row.lines()) {
                *row =
                    line.iter().map(|&(j, log)| log + columns[j]).reduce(f64::max).unwrap_or(0.0);
            }
            for (column, line) in columns.iter_mut().zip(logs.lines()) {
                *column =
                    -line.iter().map(|&(i, log)| log - rows[i]).reduce(f64::max).unwrap_or(0.0);
            }
        }
        let variables = columns.iter().chain(&rows).map(|log| log.round() as i64).collect();
        let mut scaling = Self { variables, values: 0, costs: 0, structurals };
        scaling.level(problem);
        scaling
    }

    /// Chooses the factors that all costs, and all values, have in common.
    pub fn level(&mut self, problem: &Problem) {
        let variables = &self.variables;
        let sizes =
            |number: &Number, shift: i64| (!number.is_zero()).then(|| number.log2() + shift as f64);
        let costs = median(
            problem
                .costs
                .iter()
                .zip(variables)
                .filter_map(|(cost, &shift)| sizes(cost, shift))
                .collect(),
        );
        let ends = problem.bounds.iter().zip(variables).flat_map(|(bounds, &shift)| {
            bounds.lower.iter().chain(&bounds.upper).filter_map(move |end| sizes(end, -shift))
        });
        let values = median(ends.collect());
        let values = if values.abs() > ORDINARY_BOUNDS { values } else { 0.0 };
        (self.values, self.costs) = (values as i64, costs.round() as i64);
    }

    /// Goes over to a problem whose variables have these `sources` in the last. Each new column, and then
    /// each new row, has its largest entry brought to 1.
    pub fn carry(&mut self, problem: &Problem, sources: &[Option<usize>]) {
        let (width, mut largest) = (problem.structurals(), vec![f64::NEG_INFINITY; sources.len()]);
        let old = Vec::from_iter(sources.iter().map(|it| it.map(|j| self.variables[j])));
        let shift = |log: f64| if log.is_finite() { log.round() as i64 } else { 0 };
        let has_new_rows = old[width..].contains(&None);
        self.variables.clear();
        for (j, column) in problem.columns.lines().take(width).enumerate() {
            let logs = column.iter().filter_map(|(i, a)| Some(a.log2() - old[width + i]? as f64));
            let own = old[j].unwrap_or_else(|| -shift(logs.fold(f64::NEG_INFINITY, f64::max)));
            for (i, a) in
                column.iter().filter(|entry| has_new_rows && old[width + entry.0].is_none())
            {
                largest[width + i] = largest[width + i].max(a.log2() + own as f64);
            }
            self.variables.push(own);
        }
        self.variables
            .extend((width..old.len()).map(|j| old[j].unwrap_or_else(|| shift(largest[j]))));
        self.structurals = width;
    }

    pub fn matrix(&self, problem: &Problem) -> Sparse<f64> {
        problem.columns.map(|j, i, value| {
            float(value, &Number::ONE, self.variables[j] - self.variables[self.structurals + i])
        })
    }

    pub fn numbers(&self, problem: &Problem) -> Numbers {
        let cost = |(j, cost): (usize, &Number)| self.cost(j, cost);
        let (lower, upper) =
            problem.bounds.iter().enumerate().map(|(j, bounds)| self.bounds(j, bounds)).unzip();
        Numbers { costs: problem.costs.iter().enumerate().map(cost).collect(), lower, upper }
    }

    pub fn cost(&self, variable: usize, cost: &Number) -> f64 {
        float(cost, &Number::ONE, self.variables[variable] - self.costs)
    }

    pub fn bounds(&self, variable: usize, bounds: &Interval) -> (f64, f64) {
        Self::scaled_bounds(bounds, &Number::ONE, -self.variables[variable] - self.values)
    }

    /// `bounds / divisor * 2^shift`.
    pub fn scaled_bounds(bounds: &Interval, divisor: &Number, shift: i64) -> (f64, f64) {
        let end = |end: &Option<Number>| end.as_ref().map(|end| float(end, divisor, shift));
        let lower =
            end(&bounds.lower).filter(|&lower| lower > -FAR_BOUND).unwrap_or(f64::NEG_INFINITY);
        (lower, end(&bounds.upper).filter(|&upper| upper < FAR_BOUND).unwrap_or(f64::INFINITY))
    }
}

#[inline]
fn float(value: &Number, divisor: &Number, shift: i64) -> f64 {
    if shift == 0 && divisor.is_one() {
        value.to_f64()
    } else {
        value.scaled_to_f64(divisor, shift)
    }
    .clamp(-LARGEST, LARGEST)
}
