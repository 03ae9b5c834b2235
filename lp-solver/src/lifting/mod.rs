//! Exact solutions of `Bx = b` and `Bᵀy = c`, with no large gcd in any inner loop.
//!
//! The triangular part of `B` is solved by substitution. The kernel is made integral, factorized
//! modulo a prime, and solved by p-adic lifting. The result keeps the kernel's denominator apart.

mod digits;
mod dixon;
mod euclid;
mod modular;
mod reconstruct;
mod residual;
mod residue;
mod tearing;
#[cfg(test)]
mod tests;

use dashu_int::UBig;
use exact_lp_model::arithmetic::{Number, Sum, Vector};

use crate::Limit;
use crate::control::Alarm;
use crate::lu::{Peeled, Singleton, Singular, peel};
use crate::sparse::Sparse;
use dixon::{IntegerSystem, Lifting};

/// A regular square matrix, ready to solve with.
pub struct LinearSystem {
    columns: Sparse<Number>,
    rows: Sparse<Number>,
    peeled: Peeled,
    kernel: IntegerSystem,
    /// What each row of the kernel was multiplied by to make it integral.
    row_scales: Vec<Number>,
}

/// A solve that has got as far as the kernel.
struct Started<'a> {
    right: &'a [Number],
    transposed: bool,
    /// The unknowns that need none of the kernel's, and 0 for the others.
    known: Vector,
    /// Unless the kernel's unknowns are all 0: their lifting, and what made its right-hand sides whole.
    kernel: Option<(Lifting<'a>, Number)>,
}

/// By how much an equation's terms are above its right-hand side at `x`, over the scale of `x`.
fn excess(terms: &[(usize, Number)], right: &Number, x: &Vector) -> Sum {
    let mut sum = Sum::of(terms, &x.scaled);
    sum.subtract_product(right, &x.scale);
    sum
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

        let mut row_scales = vec![Number::ONE; peeled.rows.len()];
        let entries = peeled.columns.iter().flat_map(|&column| in_kernel(column));
        for (row, value) in entries {
            value.extend_denominator(&mut row_scales[row]);
        }
        let mut integral = Sparse::with_capacity(peeled.columns.len(), columns.entries().len());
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

    /// The solution of `Bx = b`.
    pub fn solve(&self, b: &[Number], alarm: Alarm) -> Result<Vector, Limit> {
        self.finish(self.start(b, false, alarm)?, &UBig::ONE, alarm)
    }

    /// The solution of `Bᵀy = c`.
    pub fn solve_transposed(&self, c: &[Number], alarm: Alarm) -> Result<Vector, Limit> {
        self.finish(self.start(c, true, alarm)?, &UBig::ONE, alarm)
    }

    /// Both, for about the digits of one. The bits that their denominators are `expected` to have only save time.
    pub fn solve_both(
        &self,
        b: &[Number],
        c: &[Number],
        expected: [usize; 2],
        alarm: Alarm,
    ) -> Result<(Vector, Vector), Limit> {
        let (mut x, mut y) = (self.start(b, false, alarm)?, self.start(c, true, alarm)?);
        let known = match (&mut x.kernel, &mut y.kernel) {
            (Some(x), Some(y)) => Lifting::shared_denominator(&mut x.0, &mut y.0, expected, alarm)?,
            _ => UBig::ONE,
        };
        // Each entry is multiplied by a long number, and some unknowns of the kernel by another.
        let words = known.as_words().len() as u64;
        let work = words
            * (2 * self.columns.entries().len() as u64 + words * self.row_scales.len() as u64 / 2);
        let (y, x) = alarm.threads.both(
            work,
            || self.finish(y, &known, alarm),
            || self.finish(x, &known, alarm),
        );
        Ok((x?, y?))
    }

    /// With `K = RB` the integral kernel, `Bx = b` is `Kx = Rb`, and `Bᵀy = c` is `Kᵀ(R⁻¹y) = c`.
    fn start<'a>(
        &'a self,
        right: &'a [Number],
        transposed: bool,
        alarm: Alarm,
    ) -> Result<Started<'a>, Limit> {
        let known = Vector { scaled: vec![Number::ZERO; right.len()], scale: Number::ONE };
        let mut started = Started { right, transposed, known, kernel: None };
        // A pivot that is alone in its equation needs no later unknown; the others need no earlier.
        let first = self.peeled.singletons.iter().filter(|it| it.alone_in_column == transposed);
        self.substitute(first, &mut started, alarm)?;

        let (lines, equations) = if transposed {
            (&self.columns, &self.peeled.columns)
        } else {
            (&self.rows, &self.peeled.rows)
        };
        let lack = |(&equation, scale): (&usize, &Number)| {
            let lack = -excess(lines.line(equation), &right[equation], &started.known).total();
            if transposed { lack } else { lack * scale }
        };
        let lacks = Vec::from_iter(equations.iter().zip(&self.row_scales).map(lack));
        if !lacks.iter().all(Number::is_zero) {
            let mut common = Number::ONE;
            lacks.iter().for_each(|lack| lack.extend_denominator(&mut common));
            let whole = lacks.iter().map(|lack| lack.numerator_over(&common)).collect();
            started.kernel = Some((Lifting::new(&self.kernel, whole, transposed), common));
        }
        Ok(started)
    }

    fn finish(&self, mut started: Started, known: &UBig, alarm: Alarm) -> Result<Vector, Limit> {
        let transposed = started.transposed;
        if let Some((lifting, common)) = started.kernel.take() {
            let Vector { scaled, scale } = lifting.finish(known, alarm)?;
            started.known.multiply(&(scale * common));
            let unknowns = if transposed { &self.peeled.rows } else { &self.peeled.columns };
            for ((&unknown, value), scale) in unknowns.iter().zip(scaled).zip(&self.row_scales) {
                started.known.scaled[unknown] = if transposed { value * scale } else { value };
            }
        }
        let last =
            self.peeled.singletons.iter().rev().filter(|it| it.alone_in_column != transposed);
        self.substitute(last, &mut started, alarm)?;
        Ok(started.known)
    }

    /// Gives the unknown of each pivot in turn. Those not yet found are 0.
    fn substitute<'p>(
        &self,
        pivots: impl Iterator<Item = &'p Singleton>,
        started: &mut Started,
        alarm: Alarm,
    ) -> Result<(), Limit> {
        let Started { right, transposed, known, .. } = started;
        for &Singleton { row, column, entry, .. } in pivots {
            let (terms, right, unknown) = match transposed {
                true => (self.columns.line(column), &right[column], row),
                false => (self.rows.line(row), &right[row], column),
            };
            known.scaled[unknown] =
                excess(terms, right, known).over(&-&self.columns.line(column)[entry].1);
            if known.scaled[unknown].words().is_none() {
                alarm.check()?;
            }
        }
        Ok(())
    }
}
