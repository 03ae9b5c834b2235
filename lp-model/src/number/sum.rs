//! Sums of products over a running common denominator, reduced once at the end.

use dashu_int::ops::{BitTest, DivRem, Gcd, PowerOfTwo};
use dashu_int::{IBig, UBig};

use super::{Number, gcd};

/// An exact running sum: a part in machine words, plus whatever did not fit them.
#[derive(Clone)]
pub struct Sum {
    numerator: i128,
    denominator: u64,
    overflow: Option<Box<(IBig, UBig)>>,
}

impl Default for Sum {
    fn default() -> Self {
        Self { numerator: 0, denominator: 1, overflow: None }
    }
}

impl Sum {
    /// The dot product of sparse `terms` with `dense`.
    pub fn dot(terms: &[(usize, Number)], dense: &[Number]) -> Number {
        let mut sum = Self::default();
        for (index, coefficient) in terms {
            sum.add_product(coefficient, &dense[*index]);
        }
        sum.total()
    }

    /// Adds `left * right`.
    #[inline]
    pub fn add_product(&mut self, left: &Number, right: &Number) {
        if left.is_zero() || right.is_zero() {
            return;
        }
        if let (Some((a, b)), Some((c, d))) = (left.words(), right.words())
            && self.add_words(i128::from(a) * i128::from(c), b.checked_mul(d)).is_some()
        {
            return;
        }
        self.add_big_product(left, right);
    }

    #[inline(never)]
    fn add_big_product(&mut self, left: &Number, right: &Number) {
        let ((a, b), (c, d)) = (left.parts(), right.parts());
        let is_whole = b.is_one() && d.is_one();
        match self.overflow.as_deref_mut() {
            Some((total, common)) if is_whole && common.is_one() => *total += &*a * &*c,
            _ => self.add_big(&*a * &*c, if d.is_one() { b.into_owned() } else { &*b * &*d }),
        }
    }

    /// Adds a fraction to the part in words, or changes nothing if that would overflow.
    #[inline]
    fn add_words(&mut self, numerator: i128, denominator: Option<u64>) -> Option<()> {
        let denominator = denominator?;
        if denominator == self.denominator {
            self.numerator = self.numerator.checked_add(numerator)?;
            return Some(());
        }
        self.add_unlike_words(numerator, denominator)
    }

    #[inline(never)]
    fn add_unlike_words(&mut self, numerator: i128, denominator: u64) -> Option<()> {
        // Mostly one of the two is whole, and then nothing need be divided.
        let (growth, factor) = if denominator == 1 || self.denominator == 1 {
            (denominator, self.denominator)
        } else {
            let shared = gcd(self.denominator % denominator, denominator);
            (denominator / shared, self.denominator / shared)
        };
        let added = numerator.checked_mul(factor.into())?;
        let total = self.numerator.checked_mul(growth.into())?.checked_add(added)?;
        self.denominator = self.denominator.checked_mul(growth)?;
        self.numerator = total;
        Some(())
    }

    fn add_big(&mut self, numerator: IBig, denominator: UBig) {
        let Some((total, common)) = self.overflow.as_deref_mut() else {
            self.overflow = Some(Box::new((numerator, denominator)));
            return;
        };
        if *common == denominator {
            *total += numerator;
            return;
        }
        // The denominators of binary floats need no division.
        if common.is_power_of_two() && denominator.is_power_of_two() {
            let (own, other) = (common.bit_len(), denominator.bit_len());
            *total <<= other.saturating_sub(own);
            *common <<= other.saturating_sub(own);
            *total += numerator << own.saturating_sub(other);
            return;
        }
        let (quotient, remainder) = (&*common).div_rem(&denominator);
        if remainder.is_zero() {
            *total += numerator * quotient;
            return;
        }
        let shared = remainder.gcd(&denominator);
        let growth = denominator / &shared;
        *total = std::mem::take(total) * &growth + numerator * (&*common / shared);
        *common *= growth;
    }

    /// The sum, in lowest terms.
    #[inline]
    pub fn total(self) -> Number {
        match self.overflow {
            None => Number::word_fraction(self.numerator, self.denominator),
            Some(_) => self.big_total(),
        }
    }

    #[inline(never)]
    fn big_total(mut self) -> Number {
        if self.numerator != 0 {
            self.add_big(self.numerator.into(), self.denominator.into());
        }
        self.overflow.map_or(Number::ZERO, |big| Number::fraction(big.0, big.1))
    }
}

/// The dot product of two lists of words of one length, which must fit. It is taken in two sums,
/// since each addition must wait for the carry of the last.
#[inline]
pub fn dot_words(left: &[u64], right: &[u64]) -> u128 {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let ((left, odd_left), (right, odd_right)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0, odd_left.iter().zip(odd_right).map(|(&a, &b)| product(a, b)).sum()];
    for (a, b) in left.iter().zip(right) {
        for at in 0..4 {
            sums[at % 2] += product(a[at], b[at]);
        }
    }
    sums[0] + sums[1]
}
