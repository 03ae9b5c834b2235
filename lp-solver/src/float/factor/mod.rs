//! The floating-point basis matrix: an LU with Forrest–Tomlin updates.
//!
//! Each pivot has a *slot*, in the order of elimination. An update retires the slot of the column
//! that leaves, and opens a new last one. The entering column, solved through `L`, becomes the new
//! column of `U`. The row operation that keeps `U` triangular becomes the new row of `L`. So both
//! stay plain triangles, and nothing is ever deleted: a retired slot of `U` just solves to zero.

mod pair;

use super::triangle::{Sweep, Triangle};
use super::vector::Indexed;
use crate::Limit;
use crate::control::Alarm;
use crate::lu::{Factorizer, Singular};
use crate::sparse::Sparse;

/// Above this expected share of nonzeros, keeping track of them costs more than it saves.
const DENSE_SHARE: f64 = 0.15;
/// Rounding errors build up with each update, however cheap the updates are.
const MAX_UPDATES: usize = 2000;

#[derive(Debug, Clone, Default)]
pub struct Factor {
    row_of_slot: Vec<usize>,
    slot_of_row: Vec<usize>,
    slot_of_position: Vec<usize>,
    position_of_slot: Vec<usize>,
    /// The reciprocals of the diagonal of `U`, and 0 for a retired slot.
    inverse_pivots: Vec<f64>,
    lower_columns: Triangle,
    lower_rows: Triangle,
    upper_columns: Triangle,
    upper_rows: Triangle,
    sweep: Sweep<1>,
    pair: Sweep<2>,
    /// A running average of the share of slots that a pair has reached.
    pair_density: f64,
    /// Halfway results of the last solves for the entering column and for the leaving row.
    spike: Vec<(usize, f64)>,
    partial_row: Vec<(usize, f64)>,
    /// The cost of the last factorization, and the least average cost of a pivot since.
    build_work: usize,
    least_average: f64,
    fill: usize,
}

impl Factor {
    pub fn factorize(
        &mut self,
        factorizer: &mut Factorizer<f64>,
        basis: &Sparse<f64>,
        overhead: usize,
        alarm: Alarm,
    ) -> Result<Result<(), Singular>, Limit> {
        if let Err(singular) = factorizer.factorize(basis, alarm)? {
            return Ok(Err(singular));
        }
        let factors = &factorizer.factors;
        let size = factors.rows.len();
        self.slot_of_row.resize(size, 0);
        self.slot_of_position.resize(size, 0);
        for slot in 0..size {
            self.slot_of_row[factors.rows[slot]] = slot;
            self.slot_of_position[factors.columns[slot]] = slot;
        }
        self.row_of_slot.clone_from(&factors.rows);
        self.position_of_slot.clone_from(&factors.columns);
        self.inverse_pivots.clone_from(&factors.inverse_pivots);
        self.lower_columns.copy(&factors.lower);
        self.lower_rows.transpose(&factors.lower);
        self.upper_columns.copy(&factors.upper);
        self.upper_rows.transpose(&factors.upper);
        self.sweep.resize(size);
        (self.sweep.work, self.pair.work) = (0, 0);
        self.build_work = overhead + 20 * size + 20 * factors.entry_count() + 3 * factors.work;
        self.least_average = f64::INFINITY;
        self.fill = factors.entry_count();
        Ok(Ok(()))
    }

    /// The entries that solves have gone through since the last factorization.
    pub fn work(&self) -> usize {
        self.sweep.work + self.pair.work
    }

    pub fn build_work(&self) -> usize {
        self.build_work
    }

    /// The entries of the last factorization.
    pub fn fill(&self) -> usize {
        self.fill
    }

    pub fn updates(&self) -> usize {
        self.position_of_slot.len() - self.slot_of_row.len()
    }

    /// Whether the updates have made solves so slow that a new factorization would pay. That is
    /// when the average cost of a pivot, with its share of the factorization, starts to rise.
    pub fn is_stale(&mut self) -> bool {
        let average = (self.build_work + self.work()) as f64 / self.updates().max(1) as f64;
        self.least_average = self.least_average.min(average);
        self.updates() >= MAX_UPDATES
            || (self.updates() >= 30 && average > 1.03 * self.least_average)
    }

    /// Solves `Bx = b`. The column that will enter must be solved with `entering`.
    pub fn solve(
        &mut self,
        b: impl Iterator<Item = (usize, f64)>,
        x: &mut Indexed,
        entering: bool,
    ) {
        for (row, value) in b {
            self.sweep.set(self.slot_of_row[row], 0, value);
        }
        x.clear();
        if x.density > DENSE_SHARE {
            self.forward::<true>(x, entering)
        } else {
            self.forward::<false>(x, entering)
        }
        x.note_density();
    }

    /// Solves `Bᵀy = c`. The last such solve before an update must be for the leaving unit vector.
    pub fn solve_transposed(&mut self, c: impl Iterator<Item = (usize, f64)>, y: &mut Indexed) {
        for (position, value) in c {
            self.sweep.set(self.slot_of_position[position], 0, value);
        }
        y.clear();
        if y.density > DENSE_SHARE {
            self.backward::<true>(y)
        } else {
            self.backward::<false>(y)
        }
        y.note_density();
    }

    fn forward<const DENSE: bool>(&mut self, x: &mut Indexed, entering: bool) {
        if entering {
            self.spike.clear();
        }
        self.sweep.forward::<DENSE>(&self.lower_columns, |slot, [value]| {
            if entering {
                self.spike.push((slot, value));
            }
            [value]
        });
        self.sweep.backward::<DENSE>(&self.upper_columns, |slot, [gathered]| {
            let value = gathered * self.inverse_pivots[slot];
            if value != 0.0 {
                x.insert(self.position_of_slot[slot], value);
            }
            [value]
        });
    }

    fn backward<const DENSE: bool>(&mut self, y: &mut Indexed) {
        self.partial_row.clear();
        self.sweep.forward::<DENSE>(&self.upper_rows, |slot, [gathered]| {
            let value = gathered * self.inverse_pivots[slot];
            if value != 0.0 {
                self.partial_row.push((slot, value));
            }
            [value]
        });
        self.sweep.backward::<DENSE>(&self.lower_rows, |slot, [value]| {
            if let Some(&row) = self.row_of_slot.get(slot) {
                y.insert(row, value);
            }
            [value]
        });
    }

    /// Replaces the column at `position` with the entering one, whose solution has `pivot` there.
    pub fn update(&mut self, position: usize, pivot: f64) {
        let new = self.position_of_slot.len();
        let old = std::mem::replace(&mut self.slot_of_position[position], new);
        let old_inverse = std::mem::take(&mut self.inverse_pivots[old]);
        self.position_of_slot.push(position);
        self.inverse_pivots.push(old_inverse / pivot);
        self.sweep.resize(new + 1);

        // The leaving row of U⁻¹ combines the rows of U into one that is zero in every other column.
        for entry in &mut self.partial_row {
            entry.1 /= -old_inverse;
        }
        for &(slot, value) in &self.partial_row {
            self.lower_columns.append(slot, (new, value));
        }
        self.lower_rows.push_line(&self.partial_row);
        self.lower_columns.push_line(&[]);

        self.spike.retain(|entry| self.inverse_pivots[entry.0] != 0.0);
        for &(slot, value) in &self.spike {
            self.upper_rows.append(slot, (new, value));
        }
        self.upper_columns.push_line(&self.spike);
        self.upper_rows.push_line(&[]);
    }
}
