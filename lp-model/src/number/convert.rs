//! Conversions between [`Number`] and integers, floats and the public [`Rational`].

use std::num::NonZeroU64;

use dashu_int::{IBig, UBig, Word};
use num_bigint::BigInt;

use super::{Number, Repr};

/// An exact fraction of any size: num-rational's `BigRational`.
pub type Rational = num_rational::BigRational;

/// The fraction `numerator / denominator`, in lowest terms.
///
/// # Panics
/// If `denominator` is zero.
pub fn ratio(numerator: i128, denominator: i128) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        if value == i64::MIN {
            Self::widened(value.into(), 1)
        } else {
            Self(Repr::Small(value, NonZeroU64::MIN))
        }
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        Self::reduced(value, UBig::ONE)
    }
}

impl From<UBig> for Number {
    fn from(value: UBig) -> Self {
        IBig::from(value).into()
    }
}

impl From<&BigInt> for Number {
    fn from(value: &BigInt) -> Self {
        match i64::try_from(value) {
            Ok(word) => word.into(),
            Err(_) => IBig::from_le_bytes(&value.to_signed_bytes_le()).into(),
        }
    }
}

impl From<&Rational> for Number {
    fn from(value: &Rational) -> Self {
        Self::from(value.numer()) / Self::from(value.denom())
    }
}

impl Number {
    /// The same value as the public type.
    pub fn to_rational(&self) -> Rational {
        if let Some((numerator, denominator)) = self.words() {
            return Rational::new_raw(numerator.into(), denominator.into());
        }
        let convert = |part: &IBig| BigInt::from_signed_bytes_le(&part.to_le_bytes());
        let (numerator, denominator) = self.parts();
        Rational::new_raw(convert(&numerator), convert(denominator.as_ibig()))
    }

    /// The number whose parts, in lowest terms, are these little-endian two's-complement bytes.
    pub fn from_bytes(numerator: &[u8], denominator: &[u8]) -> Self {
        Self::reduced(IBig::from_le_bytes(numerator), UBig::from_le_bytes(denominator))
    }

    /// `2` to the power `exponent`.
    pub fn power_of_two(exponent: i64) -> Self {
        let power = Self::from(UBig::ONE << exponent.unsigned_abs() as usize);
        if exponent < 0 { power.reciprocal() } else { power }
    }

    /// The binary value of a float that is finite.
    pub fn binary(value: f64) -> Option<Self> {
        let (field, fraction) =
            ((value.abs().to_bits() >> 52) as i64, value.to_bits() & ((1 << 52) - 1));
        let whole = if field == 0 { fraction } else { fraction | 1 << 52 };
        let twos = whole.trailing_zeros().min(63);
        let (odd, exponent) = (IBig::from(whole >> twos), field.max(1) - 1075 + i64::from(twos));
        let size = match exponent {
            _ if whole == 0 => Self::ZERO,
            0.. => (odd << exponent as usize).into(),
            _ => Self::reduced(odd, UBig::ONE << exponent.unsigned_abs() as usize),
        };
        value.is_finite().then(|| if value < 0.0 { -size } else { size })
    }

    /// A float within a few ulps, or zero or infinity beyond the range of `f64`.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self.words() {
            Some((numerator, denominator)) => numerator as f64 / denominator as f64,
            None => self.scaled_to_f64(&Self::ONE, 0),
        }
    }

    /// Roughly `self / divisor * 2^shift`, though each of the three be beyond the range of `f64`.
    #[inline]
    pub fn scaled_to_f64(&self, divisor: &Self, shift: i64) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let ((top, top_exponent), (bottom, bottom_exponent)) = (self.split(), divisor.split());
        // In two factors, so that neither overflows while the product does not.
        let exponent = (top_exponent - bottom_exponent + shift).clamp(-2000, 2000) as i32;
        let power = |exponent: i32| f64::from_bits(((1023 + exponent) as u64) << 52);
        top / bottom * power(exponent / 2) * power(exponent - exponent / 2)
    }

    /// Roughly the base-2 logarithm of the size of a nonzero number.
    pub fn log2(&self) -> f64 {
        let (mantissa, exponent) = self.split();
        mantissa.abs().log2() + exponent as f64
    }

    /// A mantissa between 2⁻⁶⁴ and 2⁶⁴ in size, and a binary exponent.
    #[inline]
    fn split(&self) -> (f64, i64) {
        self.words()
            .map_or_else(|| self.split_big(), |(top, bottom)| (top as f64 / bottom as f64, 0))
    }

    fn split_big(&self) -> (f64, i64) {
        fn leading(words: &[Word]) -> (f64, i64) {
            let (lower, top) =
                words.split_at(words.len().saturating_sub(128 / Word::BITS as usize));
            let top = top.iter().rev().fold(0, |top, &word| top << Word::BITS | u128::from(word));
            let dropped = 64u32.saturating_sub(top.leading_zeros());
            (
                (top >> dropped) as u64 as f64,
                i64::from(dropped) + lower.len() as i64 * i64::from(Word::BITS),
            )
        }
        let (numerator, denominator) = self.parts();
        let (top, bottom) = (leading(numerator.as_sign_words().1), leading(denominator.as_words()));
        (numerator.sign() * top.0 / bottom.0, top.1 - bottom.1)
    }
}
