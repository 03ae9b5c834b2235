//! Mixed-integer rounding of a sum of rows (Marchand and Wolsey, 2001).
//!
//! With each row's slack as a variable, the sum is an equation `Σ a z = b`. Measure each `z` from a
//! bound, so that it is not negative, and let `f` be the fractional part of `b`. Then
//!
//! ```text
//! Σ (⌊a⌋ + max(0, frac(a) - f) / (1 - f)) z  +  Σ min(0, a) / (1 - f) z  <=  ⌊b⌋
//!   whole z                                     continuous z
//! ```
//!
//! holds in both cases of the split `Σ π z <= ⌊b⌋` or `>= ⌊b⌋ + 1`, where `π` is `⌊a⌋`, or `⌈a⌉` if
//! `frac(a) > f`. Gomory's cuts, covers and flow covers are this, for suitable sums and divisors.

use exact_lp_model::arithmetic::sort_by_rank;

use super::{Cut, Source};
use crate::float::Indexed;
use crate::integer::domain::{Domain, Row, UNIT};

/// A right-hand side nearer than this to a whole number gives a cut that is weak or ill-conditioned.
pub const LEAST_FRACTION: f64 = 0.01;
/// The same from below, for one row of integers. There a near miss is the best of covers: one item more
/// only just fails to fit.
const LEAST_SHORTFALL: f64 = 1e-5;
/// A smaller coefficient is what rounding left of a zero; and a smaller multiplier.
pub const NEGLIGIBLE: f64 = 1e-9;
const NEGLIGIBLE_WEIGHT: f64 = 1e-13;
/// A variable this near its bound, or a row this near its side, is taken to be at it.
pub const TIGHT: f64 = 1e-6;
/// Distances that differ by less than this tie.
const TIE: f64 = 1e-7;
/// The slack of a row of integers counts as whole only up to so many digits. Beyond that its range is
/// so wide that rounding gains nothing.
const WHOLE_SLACK_DIGITS: i32 = 3;
/// Past these sizes, floating point does not resolve the fraction of a sum, or the side of a split.
const LARGEST_SUM: f64 = 1e9;
const LARGEST_SPLIT: f64 = 1e12;
/// A cut has at most so many terms, and one for every so many variables.
const BASE_LENGTH: usize = 100;
const VARIABLES_PER_TERM: usize = 6;
/// The best divisor is also tried divided by each of these.
const FACTORS: [f64; 3] = [2.0, 4.0, 8.0];
/// How many coefficients are tried as the divisor of the sum.
const DIVISORS: usize = 8;

/// The split that proves a cut.
pub struct Rounding {
    pub on: Vec<(usize, i64)>,
    pub at_most: i128,
    /// For each case, the multipliers of the rows and of the case itself.
    pub cases: [(Vec<(usize, f64)>, f64); 2],
}

/// A term of the equation: a variable, or a row's slack, measured from one of its bounds.
#[derive(Clone, Copy)]
struct Term {
    index: usize,
    is_slack: bool,
    is_whole: bool,
    /// Whether it is measured down from its upper bound.
    is_flipped: bool,
    a: f64,
    value: f64,
    range: f64,
    /// What a unit of it adds to the squared length of a cut.
    weight: f64,
}

impl Term {
    /// Measures it from its other bound, and gives what that takes from the right-hand side.
    fn flip(&mut self) -> f64 {
        let moved = self.a * self.range;
        (self.a, self.value, self.is_flipped) =
            (-self.a, self.range - self.value, !self.is_flipped);
        moved
    }

    /// Its coefficient in the cut and in the split, when the equation is multiplied by `scale`.
    #[inline]
    fn rounded(&self, scale: f64, fraction: f64) -> (f64, f64) {
        let a = self.a * scale;
        if !self.is_whole {
            return (a.min(0.0) / (1.0 - fraction), 0.0);
        }
        let floor = floor(a + NEGLIGIBLE);
        let beyond = a - floor - fraction;
        if beyond > NEGLIGIBLE {
            (floor + beyond / (1.0 - fraction), floor + 1.0)
        } else {
            (floor, floor)
        }
    }
}

/// The same as `f64::floor` on the numbers that occur here, which without SSE4 is a call.
#[inline]
fn floor(value: f64) -> f64 {
    let truncated = value as i64 as f64;
    truncated - f64::from(truncated > value)
}

/// What the cuts of one round share.
pub struct Mir<'a> {
    pub domain: &'a Domain,
    pub values: &'a [f64],
    /// By row: its slack at the point, and the squared length of its terms.
    pub slacks: Vec<(f64, f64)>,
    /// For each continuous variable, the rows that bound it by one integer variable.
    variable_bounds: Vec<Vec<usize>>,
    sum: Indexed,
    terms: Vec<Term>,
    /// Whether the equation is of one row, whose variables are all whole.
    is_knapsack: bool,
    pub work: u64,
}

impl<'a> Mir<'a> {
    pub fn new(domain: &'a Domain, values: &'a [f64], pool: &[usize]) -> Self {
        let (mut slacks, mut variable_bounds) =
            (vec![(0.0, 0.0); domain.rows.len()], vec![Vec::new(); values.len()]);
        let active = (0..domain.rows.len()).filter(|&row| domain.rows[row].is_active);
        for number in
            active.chain(pool.iter().copied().filter(|&row| domain.rows[row].terms.len() == 2))
        {
            let row = &domain.rows[number];
            slacks[number] =
                (row.room_at(values), row.terms.iter().map(|term| (term.1 as f64).powi(2)).sum());
            if let &[(first, _), (second, _)] = &row.terms[..]
                && domain.integer[first] != domain.integer[second]
            {
                variable_bounds[if domain.integer[first] { second } else { first }].push(number);
            }
        }
        Self {
            domain,
            values,
            slacks,
            variable_bounds,
            sum: Indexed::new(values.len()),
            terms: Vec::new(),
            is_knapsack: false,
            work: 0,
        }
    }

    pub fn is_equation(&self, row: &Row) -> bool {
        row.twin.is_some_and(|twin| self.domain.rows[twin].most == -row.most)
    }

    /// How far a continuous variable is from its nearest bound, and the row if that is a variable one.
    pub fn nearest_bound(&self, column: usize) -> (f64, Option<usize>) {
        let ((lower, upper), value) = (self.domain.root_ends(column), self.values[column]);
        let mut nearest = ((value - lower).min(upper - value), None);
        for &row in &self.variable_bounds[column] {
            let distance =
                self.slacks[row].0.abs() / self.domain.rows[row].coefficient(column).abs() as f64;
            let is_off_lower = value - lower > TIGHT;
            if distance < nearest.0 - TIE || is_off_lower && distance < nearest.0 + TIE {
                nearest = (distance, Some(row));
            }
        }
        nearest
    }

    /// Adds a multiple of a row to the equation, and gives what that adds to its right-hand side.
    fn add_row(&mut self, mut index: usize, mut a: f64) -> f64 {
        let rows = &self.domain.rows;
        if let Some(twin) = rows[index].twin.filter(|&twin| {
            rows[twin].is_active && self.slacks[twin].0 < self.slacks[index].0 - TIE
        }) {
            (index, a) = (twin, -a);
        }
        let (row, (value, weight)) = (&rows[index], self.slacks[index]);
        for &(column, own) in &row.terms {
            self.sum.add(a, &[(column, own as f64)]);
        }
        self.work += 3 * row.terms.len() as u64;
        let range = if self.is_equation(row) { 0.0 } else { f64::INFINITY };
        let is_whole = range > 0.0
            && row.digits <= WHOLE_SLACK_DIGITS
            && row.most % UNIT == 0
            && row.terms.iter().all(|term| self.domain.integer[term.0]);
        self.terms.push(Term {
            index,
            is_slack: true,
            is_whole,
            is_flipped: false,
            a,
            value,
            range,
            weight,
        });
        a * row.right_side()
    }

    /// Sets up the equation of a sum, and gives its right-hand side.
    fn equation(&mut self, rows: &[(usize, f64)]) -> Option<f64> {
        self.sum.clear();
        self.terms.clear();
        let mut b: f64 = rows.iter().map(|&(row, weight)| self.add_row(row, weight)).sum();
        for at in 0..self.sum.indices.len() {
            let (column, a) = (self.sum.indices[at], self.sum.values[self.sum.indices[at]]);
            if !self.domain.integer[column]
                && a.abs() > NEGLIGIBLE
                && let (_, Some(row)) = self.nearest_bound(column)
            {
                b += self.add_row(row, -a / self.domain.rows[row].coefficient(column) as f64);
            }
        }
        for (index, a) in self.sum.iter().filter(|term| term.1.abs() > NEGLIGIBLE) {
            let ((lower, upper), value, is_whole) =
                (self.domain.root_ends(index), self.values[index], self.domain.integer[index]);
            let (is_flipped, range) = (upper - value < value - lower, upper - lower);
            let end = Some(if is_flipped { upper } else { lower })
                .filter(|end| end.is_finite())
                .or(is_whole.then_some(0.0))?;
            b -= a * end;
            let sign = if is_flipped { -1.0 } else { 1.0 };
            if range > 0.0 {
                let value = sign * (value - end);
                self.terms.push(Term {
                    index,
                    is_slack: false,
                    is_whole,
                    is_flipped,
                    a: sign * a,
                    value,
                    range,
                    weight: 1.0,
                });
            }
        }
        self.is_knapsack = self.terms.iter().skip(1).all(|term| term.is_whole && !term.is_slack);
        Some(b)
    }

    /// Roughly the efficacy of the cut from the equation times `scale`.
    fn efficacy(&mut self, b: f64, scale: f64) -> f64 {
        let fraction = b * scale - floor(b * scale + NEGLIGIBLE);
        let shortfall =
            if self.is_knapsack && scale > 0.0 { LEAST_SHORTFALL } else { LEAST_FRACTION };
        if !(LEAST_FRACTION..1.0 - shortfall).contains(&fraction) || (b * scale).abs() > LARGEST_SUM
        {
            return 0.0;
        }
        self.work += 2 * self.terms.len() as u64;
        let (mut excess, mut norm) = (fraction - b * scale, f64::MIN_POSITIVE);
        for term in self.terms.iter().filter(|term| term.range > 0.0) {
            let coefficient = term.rounded(scale, fraction).0;
            excess += coefficient * term.value;
            norm += coefficient * coefficient * term.weight;
        }
        excess / norm.sqrt()
    }

    /// The deepest cut that is found from this sum of rows, or with `both_signs` from its opposite.
    pub fn cut(&mut self, rows: &[(usize, f64)], both_signs: bool) -> Option<Cut> {
        let mut b = self.equation(rows)?;
        let is_inside = |term: &Term| term.is_whole && term.value.abs() > TIGHT;
        let mut inside: Vec<usize> =
            (0..self.terms.len()).filter(|&at| is_inside(&self.terms[at])).collect();
        sort_by_rank(&mut inside, |&at| -self.terms[at].value);
        let mut divisors: Vec<f64> = Vec::new();
        for size in inside.iter().map(|&at| self.terms[at].a.abs()) {
            if divisors.len() < DIVISORS
                && size > TIGHT
                && divisors.iter().all(|other| (other - size).abs() > TIGHT * size)
            {
                divisors.push(size);
            }
        }
        let mut best = (super::LEAST_EFFICACY, 0.0);
        let attempt = |this: &mut Self, best: &mut (f64, f64), b: f64, scale: f64| {
            let efficacy = this.efficacy(b, scale);
            let is_better = efficacy > best.0 * (1.0 + TIGHT);
            *best = if is_better { (efficacy, scale) } else { *best };
            is_better
        };
        let largest = self
            .terms
            .iter()
            .filter(|term| term.is_whole)
            .fold(0.0, |most, term| term.a.abs().max(most));
        for divisor in divisors.into_iter().chain((!inside.is_empty()).then_some(largest)) {
            for sign in &[1.0, -1.0][..1 + usize::from(both_signs)] {
                attempt(self, &mut best, b, sign / divisor);
            }
        }
        let scale = Some(best.1).filter(|&scale| scale != 0.0)?;
        for factor in FACTORS {
            attempt(self, &mut best, b, scale * factor);
        }
        for &at in inside.iter().take(2 * DIVISORS) {
            if self.terms[at].range.is_finite() {
                let (flipped, scale) = (b - self.terms[at].flip(), best.1);
                b = if attempt(self, &mut best, flipped, scale) {
                    flipped
                } else {
                    flipped - self.terms[at].flip()
                };
            }
        }
        self.in_columns(b, best.1)
    }

    /// The cut and its split in the model's own variables.
    fn in_columns(&mut self, b: f64, scale: f64) -> Option<Cut> {
        let whole = floor(b * scale + NEGLIGIBLE);
        let fraction = b * scale - whole;
        let odds = fraction / (1.0 - fraction);
        let (mut most, mut at_most, mut on) = (whole, whole, Vec::new());
        let mut cases = [(Vec::new(), 1.0), (Vec::new(), odds)];
        self.sum.clear();
        for term in &self.terms {
            let (cut, split) =
                if term.range > 0.0 { term.rounded(scale, fraction) } else { (0.0, 0.0) };
            if !term.is_slack {
                let (lower, upper) = self.domain.root_ends(term.index);
                let (sign, end) = if term.is_flipped {
                    (-1.0, upper)
                } else {
                    (1.0, if lower.is_finite() { lower } else { 0.0 })
                };
                self.sum.add(sign * cut, &[(term.index, 1.0)]);
                on.push((term.index, sign * split));
                (most, at_most) = (most + sign * cut * end, at_most + sign * split * end);
                continue;
            }
            let row = &self.domain.rows[term.index];
            if cut != 0.0 {
                for &(column, a) in &row.terms {
                    self.sum.add(-cut, &[(column, a as f64)]);
                }
            }
            if split != 0.0 {
                on.extend(row.terms.iter().map(|&(column, a)| (column, -split * a as f64)));
            }
            (most, at_most) = (most - cut * row.right_side(), at_most - split * row.right_side());
            let weights = [split - cut, term.a * scale / (1.0 - fraction) - cut - odds * split];
            for ((rows, _), weight) in cases.iter_mut().zip(weights) {
                let side = if weight > 0.0 {
                    Some(term.index)
                } else {
                    row.twin.filter(|_| term.range == 0.0)
                };
                rows.extend(
                    side.filter(|_| weight.abs() > NEGLIGIBLE_WEIGHT)
                        .map(|side| (side, weight.abs())),
                );
            }
        }
        let largest = self.sum.iter().fold(0.0, |most: f64, term| most.max(term.1.abs()));
        let mut terms: Vec<(usize, f64)> =
            self.sum.iter().filter(|term| term.1.abs() > NEGLIGIBLE * largest).collect();
        if terms.len() > BASE_LENGTH + self.values.len() / VARIABLES_PER_TERM
            || on.iter().any(|term| term.1.abs() > LARGEST_SUM)
            || at_most.abs() > LARGEST_SPLIT
        {
            return None;
        }
        sort_by_rank(&mut terms, |term| term.0 as f64);
        self.sum.clear();
        self.sum.add(1.0, &on);
        let mut on: Vec<(usize, i64)> = self
            .sum
            .iter()
            .map(|(column, a)| (column, a as i64))
            .filter(|term| term.1 != 0)
            .collect();
        on.sort_unstable();
        let rounding = Rounding { on, at_most: at_most.round() as i128, cases };
        Cut::new(terms, most, self.values, Source::Rounding(Box::new(rounding)))
    }
}
