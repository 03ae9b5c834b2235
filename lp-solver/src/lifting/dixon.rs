//! Dixon's p-adic lifting: the digits of `K⁻¹b` in base `p`, one modular solve for each.
//!
//! With `r = b` at first, each step takes `digit = K⁻¹r mod p`, then `r = (r - K·digit) / p`. The
//! lifting stops as soon as the digits spell fractions that satisfy the system, which is mostly
//! long before Hadamard's bound says they must.

use dashu_int::UBig;
use exact_lp_model::arithmetic::{Number, Vector};

use super::modular::ModularSolver;
use super::reconstruct::{Expansion, Series};
use super::residual::Residual;
use super::residue::{BITS, Residue};
use super::tearing::Tearing;
use crate::Limit;
use crate::control::Alarm;
use crate::lu::{Factors, Singular, factorize};
use crate::sparse::Sparse;

/// A square integer matrix that is regular modulo the prime.
pub struct IntegerSystem {
    columns: Sparse<Number>,
    rows: Sparse<Number>,
    factors: Factors<Residue>,
}

/// The solution of `Kx = b`, or of `Kᵀx = b`, as far as it has been lifted.
pub struct Lifting<'a> {
    system: &'a IntegerSystem,
    transposed: bool,
    right: Vec<Number>,
    /// It is made by the thread that takes the first digit.
    solver: Option<ModularSolver>,
    residual: Residual<'a>,
    expansion: Expansion,
}

/// When to try next to read fractions. All attempts together cost a few times as much as the last.
fn next_attempt(length: usize) -> usize {
    length + 1 + length / 5
}

impl IntegerSystem {
    pub fn new(columns: Sparse<Number>, alarm: Alarm) -> Result<Result<Self, Singular>, Limit> {
        let mut residues = Sparse::with_capacity(columns.line_count(), columns.entries().len());
        for column in columns.lines() {
            let entries = column.iter().map(|(row, value)| (*row, Residue::from(value)));
            residues.push_line(entries.filter(|entry| entry.1 != Residue(0)));
        }
        let rows = Sparse::across(columns.lines(), columns.line_count());
        Ok(factorize(&residues, alarm)?.map(|factors| Self { columns, rows, factors }))
    }

    /// About how many multiplications of words a digit takes.
    fn work_per_digit(&self) -> u64 {
        2 * (self.factors.entry_count() + self.rows.entries().len()) as u64
    }

    /// The equations of `K` or of its transpose.
    fn equations(&self, transposed: bool) -> &Sparse<Number> {
        if transposed { &self.columns } else { &self.rows }
    }
}

impl<'a> Lifting<'a> {
    /// Starts on the system with these whole right-hand sides.
    pub fn new(system: &'a IntegerSystem, right: Vec<Number>, transposed: bool) -> Self {
        let residual = Residual::new(system.equations(transposed), &right);
        let expansion = Expansion::new(right.len());
        Self { system, transposed, right, solver: None, residual, expansion }
    }

    /// Lifts `x = K⁻¹b` and `y = K⁻ᵀc` side by side, and gives the denominator of `cᵀx`, which is `bᵀy`.
    ///
    /// A fraction takes twice as many digits as its numerator alone. But with residuals `r` and `s`,
    /// all that is unknown of `cᵀx` is `sᵀK⁻¹r`, so each digit of either gives a digit of it. Its
    /// denominator divides both of theirs, and as a rule is nearly all of them. The first attempt
    /// to read it is made where denominators of the `expected` bits would have enough digits.
    pub fn shared_denominator(
        x: &mut Self,
        y: &mut Self,
        expected: [usize; 2],
        alarm: Alarm,
    ) -> Result<UBig, Limit> {
        // What is not shared is still a fraction's denominator, and takes its digits twice.
        let shared = expected[0].min(expected[1]);
        let mut lengths = expected.map(|bits| (2 * bits - shared) / BITS as usize);
        // A digit too many costs less than an attempt that fails.
        lengths = lengths.map(|length| length + length / 32 + 1 + usize::from(length > 0));
        let mut product = Series::default();
        loop {
            let (before, starts) = (y.residual.dot(), [&x, &y].map(|it| it.expansion.length()));
            let digits = lengths[0] - starts[0] + lengths[1] - starts[1];
            let lifted = alarm.threads.both(
                x.system.work_per_digit() * digits as u64,
                || y.lift_to(lengths[1], alarm),
                || x.lift_to(lengths[0], alarm),
            );
            lifted.0.and(lifted.1)?;
            // The product takes the new digits as though all of `x` had come first.
            for (own, start, dot) in [(&x, starts[0], before), (&y, starts[1], x.residual.dot())] {
                own.expansion.digits_from(start).for_each(|digit| product.push(dot(digit)));
            }
            if let Some((_, denominator)) = product.fraction(&UBig::ONE, alarm)? {
                return Ok(denominator);
            }
            lengths = lengths.map(next_attempt);
        }
    }

    /// Lifts on to the solution, with whole entries or nearly so. Its denominator is thought to have a `known` factor.
    pub fn finish(mut self, known: &UBig, alarm: Alarm) -> Result<Vector, Limit> {
        let (system, transposed) = (self.system, self.transposed);
        let tearing = Tearing::new(system.equations(transposed), system.equations(!transposed));
        let mut attempt = self.expansion.length().max(1);
        loop {
            self.lift_to(attempt, alarm)?;
            if let Some(given) = self.expansion.fractions(&tearing.torn, known, alarm)?
                && let Some(solution) =
                    tearing.complete(system.equations(transposed), &self.right, given)
            {
                return Ok(solution);
            }
            attempt = next_attempt(attempt);
        }
    }

    fn lift_to(&mut self, length: usize, alarm: Alarm) -> Result<(), Limit> {
        let Self { system, transposed, solver, residual, expansion, .. } = self;
        let solver = solver.get_or_insert_with(|| ModularSolver::new(&system.factors, *transposed));
        expansion.extend_to(length, |digit| alarm.check().map(|()| residual.advance(solver, digit)))
    }
}
