//! Exact solutions of `Bx = b` and `Bᵀy = c`, with no large gcd in any inner loop.
//!
//! The triangular part of `B` is solved by substitution. The kernel is made integral, factorized
//! modulo a prime, and solved by p-adic lifting. The result keeps the kernel's denominator apart.

mod digits;
mod dixon;
mod euclid;
mod reconstruct;
mod residue;
mod tearing;
#[cfg(test)]
mod tests;

use dashu_int::{IBig, UBig};
use exact_lp_model::arithmetic::{Number, Sum, Vector};

use crate::Limit;
use crate::control::Alarm;
use crate::lu::{Peeled, Singleton, Singular, peel};
use crate::sparse::Sparse;
use dixon::IntegerSystem;

/// A regular square matrix, ready to solve with.
pub struct LinearSystem {
    columns: Sparse<Number>,
    rows: Sparse<Number>,
    peeled: Peeled,
    kernel: IntegerSystem,
    /// What each row of the kernel was multiplied by to make it integral.
    row_scales: Vec<UBig>,
}

impl LinearSystem {
    /// Prepares the matrix with these columns. It is reported singular if it is so modulo the
    /// prime, which a regular matrix is when the prime divides its determinant.
    pub fn new(columns: Sparse<Number>, alarm: Alarm) -> Result<Result<Self, Singular>, Limit> {
        let size = columns.line_count();
        let peeled = peel(&columns, |_| true);
        let mut local = vec![None; size];
        for (index, &row) in peeled.rows.iter().enumerate() {
            local[row] = Some(index);
        }
        let in_kernel = |column: usize| {
            columns.line(column).iter().filter_map(|(row, value)| Some((local[*row]?, value)))
        };

        let mut row_scales = vec![UBig::ONE; peeled.rows.len()];
        let entries = peeled.columns.iter().flat_map(|&column| in_kernel(column));
        for (row, value) in entries {
            value.extend_denominator(&mut row_scales[row]);
        }
        let mut integral = Sparse::default();
        for &column in &peeled.columns {
            integral.push_line(
                in_kernel(column).map(|(row, value)| (row, value.numerator_over(&row_scales[row]))),
            );
        }
        Ok(match IntegerSystem::new(integral, alarm)? {
            Ok(kernel) => Ok(Self {
                rows: Sparse::across(columns.lines(), size),
                columns,
                peeled,
                kernel,
                row_scales,
            }),
            Err(Singular { rows, columns }) => Err(Singular {
                rows: rows.iter().map(|&row| peeled.rows[row]).collect(),
                columns: columns.iter().map(|&column| peeled.columns[column]).collect(),
            }),
        })
    }

    /// The rows in the part that is not triangular.
    pub fn kernel_size(&self) -> usize {
        self.row_scales.len()
    }

    /// The solution of `Bx = b`.
    pub fn solve(&self, b: &[Number], alarm: Alarm) -> Result<Vector, Limit> {
        self.solve_oriented(b, false, alarm)
    }

    /// The solution of `Bᵀy = c`.
    pub fn solve_transposed(&self, c: &[Number], alarm: Alarm) -> Result<Vector, Limit> {
        self.solve_oriented(c, true, alarm)
    }

    fn solve_oriented(
        &self,
        right: &[Number],
        transposed: bool,
        alarm: Alarm,
    ) -> Result<Vector, Limit> {
        let Peeled { singletons, rows, columns } = &self.peeled;
        let (equations, kernel_equations, kernel_unknowns) =
            if transposed { (&self.columns, columns, rows) } else { (&self.rows, rows, columns) };
        // What an equation still lacks. Unknowns not yet found are 0.
        let lack = |equation: usize, x: &Vector| {
            let mut sum = Sum::default();
            for (unknown, a) in equations.line(equation) {
                sum.subtract_product(a, &x.scaled[*unknown]);
            }
            sum.add_product(&right[equation], &x.scale);
            sum.total()
        };
        let substitute = |pivot: &Singleton, x: &mut Vector| {
            let (equation, unknown) =
                if transposed { (pivot.column, pivot.row) } else { (pivot.row, pivot.column) };
            x.scaled[unknown] = lack(equation, x) / &self.columns.line(pivot.column)[pivot.entry].1;
            if x.scaled[unknown].words().is_none() { alarm.check() } else { Ok(()) }
        };
        // A pivot that is alone in its equation needs no later unknown; the others need no earlier.
        let comes_first = |pivot: &&Singleton| pivot.alone_in_column == transposed;
        let mut x = Vector { scaled: vec![Number::ZERO; right.len()], scale: Number::ONE };
        singletons.iter().filter(comes_first).try_for_each(|pivot| substitute(pivot, &mut x))?;

        let lacks: Vec<Number> =
            kernel_equations.iter().map(|&equation| lack(equation, &x)).collect();
        if !lacks.iter().all(Number::is_zero) {
            let (numerators, denominator) = self.solve_kernel(lacks, transposed, alarm)?;
            x.scale = denominator.into();
            for value in &mut x.scaled {
                *value = &*value * &x.scale;
            }
            kernel_unknowns
                .iter()
                .zip(numerators)
                .for_each(|(&unknown, value)| x.scaled[unknown] = value.into());
        }
        singletons
            .iter()
            .rev()
            .filter(|pivot| !comes_first(pivot))
            .try_for_each(|pivot| substitute(pivot, &mut x))?;
        Ok(x)
    }

    /// With `K = RB` the integral kernel, `Bx = b` is `Kx = Rb`, and `Bᵀy = c` is `Kᵀ(R⁻¹y) = c`.
    fn solve_kernel(
        &self,
        mut right: Vec<Number>,
        transposed: bool,
        alarm: Alarm,
    ) -> Result<(Vec<IBig>, IBig), Limit> {
        if !transposed {
            right
                .iter_mut()
                .zip(&self.row_scales)
                .for_each(|(value, scale)| *value = &*value * Number::from(scale.clone()));
        }
        let mut common = UBig::ONE;
        for value in &right {
            value.extend_denominator(&mut common);
        }
        let right: Vec<IBig> = right.iter().map(|value| value.numerator_over(&common)).collect();
        let (mut numerators, denominator) = self.kernel.solve(&right, transposed, alarm)?;
        if transposed {
            numerators.iter_mut().zip(&self.row_scales).for_each(|(value, scale)| *value *= scale);
        }
        Ok((numerators, denominator * common))
    }
}
