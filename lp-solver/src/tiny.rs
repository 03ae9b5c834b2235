//! A short cut for tiny models: a dense tableau of machine integers, with nothing to set up.
//!
//! The tableau says `D · basic[i] = Σⱼ T[i][j] · nonbasic[j]`, and its last row is the objective.
//! `D` is the basis's determinant, so each pivot divides exactly (Edmonds, Bareiss) and needs no
//! gcd. When an entry outgrows a word, or the pivots stall, the general path takes over the basis.
//!
//! The loops are plain, since a debug build makes several calls for each item of an iterator chain.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{Interval, LinearModel};

use crate::Limit;
use crate::control::Control;
use crate::problem::Outcome;

/// Past this many entries, a dense pivot costs more than a sparse one.
const MAX_ENTRIES: usize = 1024;
/// Bounds are kept this small, so that a row of the tableau times them fits an `i128`.
const MAX_BOUND: i64 = (1 << 52) - 1;
/// Pivots allowed for each variable. This rule can cycle, so it must give up some time.
const PIVOTS_PER_VARIABLE: usize = 4;

pub enum Attempt {
    Solved(Outcome),
    Outgrown(Vec<BasisStatus>),
    TooLarge,
}

#[derive(Clone, Copy)]
struct Variable {
    /// Its number in the [`Problem`](crate::problem::Problem).
    index: usize,
    /// What its row was multiplied by, or 1 for a structural.
    scale: i64,
    lower: Option<i64>,
    upper: Option<i64>,
    /// Its value times `D` while it is basic, and its value while it is not.
    value: i128,
}

struct Tableau {
    entries: Vec<i64>,
    determinant: i64,
    /// The nonbasic variables by column, then the basic ones by row.
    variables: Vec<Variable>,
    width: usize,
    /// What all variables, and the objective, were multiplied by.
    bound_scale: i64,
    cost_scale: i64,
}

pub fn solve(data: &LinearModel, control: &mut Control) -> Result<Attempt, Limit> {
    let Some(mut tableau) = Tableau::new(data) else { return Ok(Attempt::TooLarge) };
    for _ in 0..=PIVOTS_PER_VARIABLE * tableau.variables.len() {
        let feasible = tableau.compute_values();
        let Some((column, rising)) = tableau.entering(feasible) else {
            return Ok(Attempt::Solved(tableau.finish(feasible)));
        };
        let Some((leaving, bound)) = tableau.ratio_test(column, rising) else {
            return Ok(Attempt::Solved(tableau.unbounded(column, rising)));
        };
        control.pivot()?;
        tableau.variables[leaving].value = bound.into();
        if leaving != column && tableau.pivot(leaving - tableau.width, column).is_none() {
            break;
        }
    }
    Ok(Attempt::Outgrown(tableau.statuses()))
}

/// The least common multiple of a number's denominator and of `multiple`, if all fit a word.
fn covering(number: &Number, multiple: i64) -> Option<i64> {
    match number.words() {
        Some((_, 1)) => Some(multiple),
        Some((_, own)) => {
            multiple.checked_mul(Number::word_fraction(multiple.into(), own).words()?.1 as i64)
        }
        None => None,
    }
}

/// A number times a multiple of its denominator, if that is at most `limit` in size.
fn times(number: &Number, multiple: i64, limit: i64) -> Option<i64> {
    let (numerator, denominator) = number.words()?;
    let factor = if denominator == 1 { multiple } else { multiple / denominator as i64 };
    let product = numerator as i128 * factor as i128;
    (product.abs() <= limit as i128).then_some(product as i64)
}

impl Variable {
    fn new(index: usize, scale: i64, bounds: &Interval, bound_scale: i64) -> Option<Self> {
        let (mut lower, mut upper) = (None, None);
        if let Some(end) = &bounds.lower {
            lower = Some(times(end, bound_scale, MAX_BOUND / scale)? * scale);
        }
        if let Some(end) = &bounds.upper {
            upper = Some(times(end, bound_scale, MAX_BOUND / scale)? * scale);
        }
        Some(Self { index, scale, lower, upper, value: lower.or(upper).unwrap_or(0).into() })
    }

    /// For a basic variable, its cost in Phase I: -1 below its bounds, 1 above, and 0 within.
    fn excess(&self, determinant: i64) -> i64 {
        let scaled = |bound: i64| i128::from(bound) * i128::from(determinant);
        i64::from(self.upper.is_some_and(|upper| self.value > scaled(upper)))
            - i64::from(self.lower.is_some_and(|lower| self.value < scaled(lower)))
    }

    fn bound_ahead(&self, rising: bool) -> Option<i64> {
        if rising { self.upper } else { self.lower }
    }
}

impl Tableau {
    fn new(data: &LinearModel) -> Option<Self> {
        let (width, height) = (data.columns().len(), data.rows().len());
        if (width + 1).saturating_mul(height + 1) > MAX_ENTRIES {
            return None;
        }
        let (mut bound_scale, mut cost_scale) = (1, 1);
        let mut cover = |bounds: &Interval| {
            if let Some(lower) = &bounds.lower {
                bound_scale = covering(lower, bound_scale)?;
            }
            if let Some(upper) = &bounds.upper {
                bound_scale = covering(upper, bound_scale)?;
            }
            Some(())
        };
        for column in data.columns() {
            cover(&column.bounds)?;
            cost_scale = covering(&column.cost, cost_scale)?;
        }
        for row in data.rows() {
            cover(&row.bounds)?;
        }
        // One more row than the tableau has, to hold the objective of Phase I.
        let mut entries = vec![0; (height + 2) * width];
        let mut variables = Vec::with_capacity(width + height);
        let sense = if data.maximizes() { -1 } else { 1 };
        for (j, column) in data.columns().iter().enumerate() {
            variables.push(Variable::new(j, 1, &column.bounds, bound_scale)?);
            entries[height * width + j] = sense * times(&column.cost, cost_scale, i64::MAX)?;
        }
        for (i, row) in data.rows().iter().enumerate() {
            let mut scale = 1;
            for (_, value) in &row.terms[..] {
                scale = covering(value, scale)?;
            }
            variables.push(Variable::new(width + i, scale, &row.bounds, bound_scale)?);
            for (j, value) in &row.terms {
                entries[i * width + j] = times(value, scale, i64::MAX)?;
            }
        }
        Some(Self { entries, determinant: 1, variables, width, bound_scale, cost_scale })
    }

    fn height(&self) -> usize {
        self.variables.len() - self.width
    }

    /// Computes the basic values, and says whether they are within their bounds.
    fn compute_values(&mut self) -> bool {
        let (width, mut feasible) = (self.width, true);
        let (entries, variables) = (&self.entries[..], &mut self.variables[..]);
        for slot in width..variables.len() {
            let (row, mut value) = ((slot - width) * width, 0);
            for column in 0..width {
                value += entries[row + column] as i128 * variables[column].value as i64 as i128;
            }
            variables[slot].value = value;
            feasible &= variables[slot].excess(self.determinant) == 0;
        }
        feasible
    }

    /// `D` times a column's reduced cost: of the objective, or else of the sum of infeasibilities.
    fn reduced_cost(&self, column: usize, feasible: bool) -> i128 {
        let entry = |row: usize| i128::from(self.entries[row * self.width + column]);
        if feasible {
            return entry(self.height());
        }
        let basic = self.variables[self.width..].iter().enumerate();
        basic
            .map(|(row, variable)| entry(row) * i128::from(variable.excess(self.determinant)))
            .sum()
    }

    /// The column with the largest useful reduced cost, and whether its variable should rise.
    fn entering(&self, feasible: bool) -> Option<(usize, bool)> {
        let (mut best, mut largest) = (None, 0);
        for column in 0..self.width {
            let (variable, cost) = (&self.variables[column], self.reduced_cost(column, feasible));
            let is_stuck =
                matches!(variable.bound_ahead(cost < 0), Some(end) if variable.value == end.into());
            if !is_stuck && cost.abs() > largest {
                (best, largest) = (Some((column, cost < 0)), cost.abs());
            }
        }
        best
    }

    /// The variable that reaches a bound first, and that bound. Rounding may spoil this choice, but
    /// not the answer: the next values are exact again, and Phase I would mend them.
    fn ratio_test(&self, column: usize, rising: bool) -> Option<(usize, i64)> {
        let entering = &self.variables[column];
        let own = entering.bound_ahead(rising);
        let mut first =
            own.map(|bound| ((bound - entering.value as i64).abs() as f64, column, bound));
        for (row, variable) in self.variables[self.width..].iter().enumerate() {
            let rate = self.entries[row * self.width + column];
            let up = (rate > 0) == rising;
            let bound = match variable.excess(self.determinant) {
                0 => variable.bound_ahead(up),
                excess if (excess < 0) == up => variable.bound_ahead(!up),
                _ => None,
            };
            if let Some(bound) = bound.filter(|_| rate != 0) {
                let distance = i128::from(bound) * i128::from(self.determinant) - variable.value;
                let distance = i64::try_from(distance)
                    .map_or_else(|_| distance as f64, |narrow| narrow as f64);
                let step = (distance / rate as f64).abs();
                if first.is_none_or(|first| step < first.0) {
                    first = Some((step, self.width + row, bound));
                }
            }
        }
        first.map(|(_, variable, bound)| (variable, bound))
    }

    /// Exchanges two variables. After `None`, an entry has overflowed and only the basis is sound.
    fn pivot(&mut self, row: usize, column: usize) -> Option<()> {
        let (width, height, old) = (self.width, self.height(), self.determinant);
        self.variables.swap(column, width + row);
        let (rows, pivot_row) = self.entries.split_at_mut((height + 1) * width);
        pivot_row.copy_from_slice(&rows[row * width..][..width]);
        let (sign, new) = (pivot_row[column].signum(), pivot_row[column].abs());
        for (i, entries) in rows.chunks_exact_mut(width).enumerate() {
            if i == row {
                for entry in entries.iter_mut() {
                    *entry *= -sign;
                }
                entries[column] = old * sign;
                continue;
            }
            let factor = entries[column] * sign;
            for (entry, &other) in entries.iter_mut().zip(&*pivot_row) {
                let minor =
                    i128::from(*entry) * i128::from(new) - i128::from(factor) * i128::from(other);
                let quotient = match i64::try_from(minor) {
                    Ok(narrow) => narrow / old,
                    Err(_) => i64::try_from(minor / i128::from(old)).ok()?,
                };
                *entry = quotient.checked_abs().map(|_| quotient)?;
            }
            entries[column] = factor;
        }
        self.determinant = new;
        Some(())
    }

    fn statuses(&self) -> Vec<BasisStatus> {
        let mut statuses = vec![BasisStatus::Basic; self.variables.len()];
        for variable in &self.variables[..self.width] {
            statuses[variable.index] = match Some(variable.value as i64) {
                value if value == variable.lower => BasisStatus::AtLower,
                value if value == variable.upper => BasisStatus::AtUpper,
                _ => BasisStatus::Free,
            };
        }
        statuses
    }

    /// The structurals' entries of `entry(slot) / (D · scale)`.
    fn structurals(&self, scale: i64, entry: impl Fn(usize) -> i128) -> Vector {
        let mut scaled = vec![Number::ZERO; self.width];
        for (slot, variable) in self.variables.iter().enumerate() {
            if variable.index < self.width {
                scaled[variable.index] = Number::reduced_words(entry(slot), 1);
            }
        }
        Vector { scaled, scale: self.determinant_times(scale) }
    }

    fn determinant_times(&self, scale: i64) -> Number {
        Number::reduced_words(i128::from(self.determinant) * i128::from(scale), 1)
    }

    fn values(&self) -> Vector {
        let factor = |slot: usize| if slot < self.width { self.determinant } else { 1 };
        self.structurals(self.bound_scale, |slot| {
            self.variables[slot].value * i128::from(factor(slot))
        })
    }

    /// The end where no variable can improve things. The multipliers are the logicals' reduced costs.
    fn finish(&self, feasible: bool) -> Outcome {
        let mut scaled = vec![Number::ZERO; self.height()];
        for (slot, variable) in self.variables.iter().enumerate() {
            if variable.index < self.width {
                continue;
            }
            let cost = if slot < self.width {
                self.reduced_cost(slot, feasible)
            } else {
                (-variable.excess(self.determinant) * self.determinant).into()
            };
            if cost != 0 {
                scaled[variable.index - self.width] =
                    Number::reduced_words(cost, 1) * Number::from(variable.scale);
            }
        }

        if feasible {
            let duals = Vector { scaled, scale: self.determinant_times(self.cost_scale) };
            Outcome::Optimal { values: self.values(), duals, statuses: self.statuses() }
        } else {
            Outcome::Infeasible { farkas: Vector { scaled, scale: self.determinant.into() } }
        }
    }

    fn unbounded(&self, column: usize, rising: bool) -> Outcome {
        let ray = self.structurals(1, |slot| {
            let rate = match slot.checked_sub(self.width) {
                Some(row) => self.entries[row * self.width + column],
                None => self.determinant * i64::from(slot == column),
            };
            i128::from(if rising { rate } else { -rate })
        });
        Outcome::Unbounded { values: self.values(), ray }
    }
}
