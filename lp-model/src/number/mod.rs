//! The rational number that all inner loops use: machine words while it fits, dashu beyond.
//!
//! A number is always in lowest terms with a positive denominator, and is `Small` whenever it can
//! be, so equal values have equal representations.

mod accumulator;
mod arithmetic;
mod convert;
mod order;
mod readable;
mod reduce;
mod scalar;
mod sum;
#[cfg(test)]
mod tests;
mod text;
mod threads;
mod vector;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::sync::Arc;

use dashu_int::ops::{BitTest, DivEuclid, DivRem, Gcd, PowerOfTwo};
use dashu_int::{IBig, Sign, UBig};

pub use convert::{Rational, ratio};
pub use order::{keep_greatest, sort_by_rank};
pub use readable::readable;
pub use scalar::{Scalar, Value};
pub use sum::{Sum, dot_words};
pub use text::{NumberError, parse_rational};
pub use threads::Threads;
pub use vector::{Terms, Vector, collect_terms};

/// An exact rational number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// Both parts are below 2⁶³ in size, so `a*d + c*b` cannot overflow an `i128`.
    Small(i64, NonZeroU64),
    /// Copies share their digits.
    Big(Arc<(IBig, UBig)>),
}

impl Number {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0, NonZeroU64::MIN));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(1, NonZeroU64::MIN));

    /// `numerator / denominator`, for a nonzero denominator.
    pub fn fraction(numerator: IBig, denominator: UBig) -> Self {
        if denominator.is_one() {
            return Self::reduced(numerator, denominator);
        }
        if denominator.is_power_of_two() {
            let twos =
                numerator.trailing_zeros().unwrap_or(usize::MAX).min(denominator.bit_len() - 1);
            return Self::reduced(numerator >> twos, denominator >> twos);
        }
        if numerator.bit_len() > 2 * denominator.bit_len() {
            // One long division serves both the gcd and the cancelling.
            let (quotient, rest) = (&numerator).div_rem(denominator.as_ibig());
            if rest.is_zero() {
                return quotient.into();
            }
            let common = (&rest).gcd(&denominator);
            if common.is_one() {
                return Self::reduced(numerator, denominator);
            }
            let denominator = denominator / &common;
            return Self::reduced(quotient * &denominator + rest / common, denominator);
        }
        let common = (&numerator).gcd(&denominator);
        if common.is_one() {
            return Self::reduced(numerator, denominator);
        }
        Self::reduced(numerator / &common, denominator / common)
    }

    /// Like [`Self::fraction`], for parts in machine words.
    #[inline]
    pub fn word_fraction(numerator: i128, denominator: u64) -> Self {
        if denominator == 1 {
            return Self::reduced_words(numerator, 1);
        }
        Self::cancelled(numerator, denominator)
    }

    #[inline(never)]
    fn cancelled(numerator: i128, denominator: u64) -> Self {
        if let Ok(narrow) = i64::try_from(numerator) {
            let common = gcd(narrow.unsigned_abs(), denominator);
            let size = i128::from(narrow.unsigned_abs() / common);
            return Self::reduced_words(size * numerator.signum(), (denominator / common).into());
        }
        let common = gcd((numerator.unsigned_abs() % u128::from(denominator)) as u64, denominator);
        Self::reduced_words(numerator / i128::from(common), (denominator / common).into())
    }

    /// The number with these parts, which the caller knows to be in lowest terms.
    pub fn reduced(numerator: IBig, denominator: UBig) -> Self {
        match (i64::try_from(&numerator), u64::try_from(&denominator)) {
            (Ok(n), Ok(d)) => Self::reduced_words(n.into(), d.into()),
            _ => Self(Repr::Big(Arc::new((numerator, denominator)))),
        }
    }

    /// Like [`Self::reduced`], for parts in machine words.
    #[inline]
    pub fn reduced_words(numerator: i128, denominator: u128) -> Self {
        let fits = numerator as i64 as i128 == numerator && numerator as i64 != i64::MIN;
        match NonZeroU64::new(denominator as u64) {
            Some(word) if fits && denominator >> 63 == 0 => {
                Self(Repr::Small(numerator as i64, word))
            }
            _ => Self::widened(numerator, denominator),
        }
    }

    #[cold]
    fn widened(numerator: i128, denominator: u128) -> Self {
        assert!(denominator != 0, "a denominator is 0");
        Self(Repr::Big(Arc::new((numerator.into(), denominator.into()))))
    }

    /// The numerator and denominator, if both fit machine words.
    #[inline(always)]
    pub fn words(&self) -> Option<(i64, u64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Repr::Big(_) => None,
        }
    }

    /// The numerator and denominator.
    #[inline]
    pub fn parts(&self) -> (Cow<'_, IBig>, Cow<'_, UBig>) {
        match &self.0 {
            Repr::Small(n, d) => (Cow::Owned((*n).into()), Cow::Owned(d.get().into())),
            Repr::Big(big) => (Cow::Borrowed(&big.0), Cow::Borrowed(&big.1)),
        }
    }

    /// How the number compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(big) if big.0.sign() == Sign::Negative => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    /// Whether the number is 0.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// Whether the number is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, NonZeroU64::MIN))
    }

    /// Whether the number is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// Whether the number is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// Whether the number is whole.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.words().map_or_else(|| self.parts().1.is_one(), |(_, denominator)| denominator == 1)
    }

    /// The bits in the longer of numerator and denominator.
    pub fn bits(&self) -> usize {
        let (numerator, denominator) = self.parts();
        numerator.bit_len().max(denominator.bit_len())
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        self.negated_if(self.is_negative())
    }

    /// The number, or its negative if `negate`.
    #[inline]
    pub fn negated_if(&self, negate: bool) -> Self {
        if negate { -self } else { self.clone() }
    }

    /// The greatest integer that is not above the number.
    pub fn floor(&self) -> Self {
        if let Some((numerator, denominator)) = self.words() {
            return numerator.div_euclid(denominator as i64).into();
        }
        let (numerator, denominator) = self.parts();
        (&*numerator).div_euclid(denominator.as_ibig()).into()
    }

    /// The number to a whole power.
    pub fn pow(&self, exponent: usize) -> Self {
        let (numerator, denominator) = self.parts();
        Self::reduced(numerator.pow(exponent), denominator.pow(exponent))
    }

    /// The greatest number of which both are whole multiples, or 0 if both are 0.
    pub fn common_measure(&self, other: &Self) -> Self {
        if other.is_zero() || self == other {
            return self.abs();
        } else if self.is_zero() {
            return other.abs();
        }
        other.abs() / Self::from((self / other).parts().1.into_owned())
    }

    /// Grows a positive whole `multiple` into the least multiple of itself and of this number's denominator.
    #[inline]
    pub fn extend_denominator(&self, multiple: &mut Self) {
        let is_enough = match (self.words(), multiple.words()) {
            (Some((_, own)), Some((multiple, _))) => own == 1 || multiple.unsigned_abs() % own == 0,
            _ => self.is_integer() || (&*multiple.parts().0 % &*self.parts().1).is_zero(),
        };
        if !is_enough {
            let (old, own) = (multiple.parts().0, self.parts().1);
            *multiple = (&*old * (&*own / (&*old).gcd(&*own))).into();
        }
    }

    /// The number times `multiple`, which is a multiple of its denominator. That takes no gcd.
    #[inline]
    pub fn numerator_over(&self, multiple: &Self) -> Self {
        if let (Some((numerator, denominator)), Some((multiple, _))) =
            (self.words(), multiple.words())
        {
            return Self::reduced_words(
                i128::from(numerator) * i128::from(multiple / denominator as i64),
                1,
            );
        }
        let (numerator, denominator) = self.parts();
        (&*numerator * (&*multiple.parts().0 / &*denominator)).into()
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.words(), other.words()) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        compare_big(self, other)
    }
}

/// Apart, so that the comparison of words is small enough to inline.
#[inline(never)]
fn compare_big(left: &Number, right: &Number) -> Ordering {
    left.sign().cmp(&right.sign()).then_with(|| {
        let ((a, b), (c, d)) = (left.parts(), right.parts());
        if b == d { a.cmp(&c) } else { (&*a * &*d).cmp(&(&*c * &*b)) }
    })
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The greatest common divisor of a word and a nonzero word.
#[inline]
fn gcd(a: u64, nonzero: u64) -> u64 {
    if nonzero == 1 { 1 } else { a.gcd(nonzero) }
}

/// `value / factor`, skipping the division in the usual case that the factor is 1.
fn divide_out(value: &IBig, factor: &UBig) -> IBig {
    if factor.is_one() { value.clone() } else { value / factor }
}
