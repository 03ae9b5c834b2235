//! A basis matrix in wide floats: its LU, and an elementary matrix for each pivot since.

use super::number::Wide;
use crate::Limit;
use crate::control::Alarm;
use crate::lu::{Factorizer, Field, Singular};
use crate::sparse::Sparse;

#[derive(Default)]
pub struct BasisFactor {
    factorizer: Factorizer<Wide>,
    /// Each pivot's position and its reciprocal, and the rest of its column.
    pivots: Vec<(usize, Wide)>,
    columns: Sparse<Wide>,
}

impl BasisFactor {
    pub fn factorize(
        &mut self,
        matrix: &Sparse<Wide>,
        alarm: Alarm,
    ) -> Result<Result<(), Singular>, Limit> {
        self.pivots.clear();
        self.columns.clear();
        self.factorizer.factorize(matrix, alarm)
    }

    /// Whether the updates cost a solve more than the LU does.
    pub fn is_stale(&self) -> bool {
        self.columns.entries().len() + self.pivots.len() > self.factorizer.factors.entry_count()
    }

    /// Replaces the column at `position` with the one whose solution is `direction`.
    pub fn update(&mut self, position: usize, direction: Vec<Wide>) {
        self.pivots.push((position, direction[position].reciprocal()));
        let entries = direction.into_iter().enumerate();
        self.columns.push_line(entries.filter(|entry| entry.0 != position && !entry.1.is_zero()));
    }

    /// The solution of `Bx = b`.
    pub fn solve(&self, mut b: Vec<Wide>) -> Vec<Wide> {
        self.factorizer.factors.solve(&mut b);
        for ((position, inverse), column) in self.pivots.iter().zip(self.columns.lines()) {
            let value = b[*position].times(inverse);
            column.iter().for_each(|(other, entry)| b[*other].subtract_product(entry, &value));
            b[*position] = value;
        }
        b
    }

    /// The solution of `Bᵀy = c`.
    pub fn solve_transposed(&self, mut c: Vec<Wide>) -> Vec<Wide> {
        for ((position, inverse), column) in self.pivots.iter().zip(self.columns.lines()).rev() {
            c[*position] = c[*position].minus_dot(column, &c).times(inverse);
        }
        self.factorizer.factors.solve_transposed(&mut c);
        c
    }
}
