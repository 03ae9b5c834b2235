//! Dixon's p-adic lifting: the digits of `K⁻¹b` in base `p`, one modular solve for each.
//!
//! With `r = b` at first, each step takes `digit = K⁻¹r mod p`, then `r = (r - K·digit) / p`. The
//! lifting stops as soon as the digits spell fractions that satisfy the system, which is mostly
//! long before Hadamard's bound says they must.

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};
use exact_lp_model::arithmetic::{Number, Vector};

use super::reconstruct::{Expansion, Series};
use super::residue::{BITS, PRIME, Residue};
use super::tearing::Tearing;
use crate::Limit;
use crate::control::Alarm;
use crate::lu::{Factors, Singular, factorize};
use crate::sparse::Sparse;

/// With entries of at most this many bits, every residual fits an `i128`.
const NARROW_BITS: usize = 96;

/// `1/p` modulo 2¹²⁸. With `q = 2⁶¹`, it is `-(1 + q + q²)`, since `q³` vanishes.
const PRIME_INVERSE: i128 = -(1 + (1 << 61) + (1 << 122));

/// A square integer matrix that is regular modulo the prime.
pub struct IntegerSystem {
    columns: Sparse<Number>,
    rows: Sparse<Number>,
    /// The same rows and columns in machine words, if they fit.
    narrow: Option<[Sparse<i128>; 2]>,
    factors: Factors<Residue>,
}

/// The solution of `Kx = b`, or of `Kᵀx = b`, as far as it has been lifted.
pub struct Lifting<'a> {
    system: &'a IntegerSystem,
    transposed: bool,
    right: Vec<Number>,
    residual: Residual,
    expansion: Expansion,
}

/// The vector `small + large`, where the latter is sparse. Unless the system is narrow, it is all there.
#[derive(Clone)]
struct Residual {
    small: Vec<i128>,
    large: Vec<(usize, IBig)>,
}

/// When to try next to read fractions. All attempts together cost a few times as much as the last.
fn next_attempt(length: usize) -> usize {
    length + 1 + length / 5
}

fn narrowed(value: &Number) -> i128 {
    value
        .words()
        .map_or_else(|| i128::try_from(&*value.parts().0).unwrap_or_default(), |it| it.0.into())
}

impl IntegerSystem {
    pub fn new(columns: Sparse<Number>, alarm: Alarm) -> Result<Result<Self, Singular>, Limit> {
        let mut residues = Sparse::with_capacity(columns.line_count(), columns.entries().len());
        for column in columns.lines() {
            let entries = column.iter().map(|(row, value)| (*row, Residue::from(value)));
            residues.push_line(entries.filter(|entry| entry.1 != Residue(0)));
        }
        let fits =
            |value: &Number| value.words().is_some() || value.parts().0.bit_len() <= NARROW_BITS;
        let is_narrow = columns.entries().iter().all(|entry| fits(&entry.1));
        let rows = Sparse::across(columns.lines(), columns.line_count());
        let narrow =
            is_narrow.then(|| [&rows, &columns].map(|lines| lines.map(|_, _, it| narrowed(it))));
        Ok(factorize(&residues, alarm)?.map(|factors| Self { columns, rows, narrow, factors }))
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
        let is_small = |value: &Number| system.narrow.is_some() && value.words().is_some();
        let small = right.iter().map(|it| if is_small(it) { narrowed(it) } else { 0 }).collect();
        let large = right.iter().enumerate().filter(|pair| !is_small(pair.1));
        let large = large.map(|(at, it)| (at, it.parts().0.into_owned())).collect();
        let residual = Residual { small, large };
        Self { system, transposed, right, residual, expansion: Expansion::default() }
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
            let (before, starts) = (y.residual.clone(), [&x, &y].map(|it| it.expansion.length()));
            let digits = lengths[0] - starts[0] + lengths[1] - starts[1];
            let lifted = alarm.threads.both(
                x.system.work_per_digit() * digits as u64,
                || y.lift_to(lengths[1], alarm),
                || x.lift_to(lengths[0], alarm),
            );
            lifted.0.and(lifted.1)?;
            // The product takes the new digits as though all of `x` had come first.
            for (own, start, other) in [(&x, starts[0], &before), (&y, starts[1], &x.residual)] {
                own.expansion.digits_from(start).for_each(|digit| product.push(other.times(digit)));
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
        (self.expansion.length()..length)
            .try_for_each(|_| alarm.check().map(|()| self.next_digit()))
    }

    fn next_digit(&mut self) {
        let Self { system, transposed, residual: Residual { small, large }, .. } = self;
        let solve = |mut right: Vec<Residue>| {
            if *transposed {
                system.factors.solve_transposed(&mut right)
            } else {
                system.factors.solve(&mut right)
            }
            right
        };
        let Some(narrow) = &system.narrow else {
            let digit = solve(large.iter().map(|it| Residue::from(&it.1)).collect());
            for ((_, rest), terms) in large.iter_mut().zip(system.equations(*transposed).lines()) {
                terms.iter().for_each(|(j, a)| *rest -= &*a.parts().0 * digit[*j].0);
                *rest /= PRIME;
            }
            return self.expansion.push(digit);
        };
        // A long right-hand side is fed in one digit at a time.
        large.retain_mut(|(at, rest)| {
            let (quotient, remainder) = std::mem::take(rest).div_rem(PRIME as i64);
            (*rest, small[*at]) = (quotient, small[*at] + i128::from(remainder));
            !rest.is_zero()
        });
        let digit = solve(small.iter().map(|&value| value.into()).collect());
        // The products may wrap: the quotient is exact and fits, so its value modulo 2¹²⁸ is enough.
        for (rest, terms) in small.iter_mut().zip(narrow[usize::from(*transposed)].lines()) {
            let products = terms.iter().map(|(j, a)| a.wrapping_mul(digit[*j].0.into()));
            *rest = products.fold(*rest, i128::wrapping_sub).wrapping_mul(PRIME_INVERSE);
        }
        self.expansion.push(digit)
    }
}

impl Residual {
    /// Its dot product with a digit of each entry of another vector.
    fn times(&self, digit: &[Residue]) -> IBig {
        // By words, each with room for its carries.
        let mut words = [0i128; 3];
        for (&rest, digit) in self.small.iter().zip(digit) {
            let halves = [i128::from(rest as u64), rest >> 64];
            let [low, high] = halves.map(|half| half * i128::from(digit.0));
            words[0] += i128::from(low as u64);
            words[1] += (low >> 64) + i128::from(high as u64);
            words[2] += high >> 64;
        }
        let small = words.iter().rev().fold(IBig::ZERO, |sum, &word| (sum << 64) + word);
        self.large.iter().fold(small, |sum, (at, rest)| sum + rest * digit[*at].0)
    }
}
