//! From p-adic digits to fractions over a common denominator.
//!
//! One weighted sum of the entries is reconstructed by the Euclidean algorithm. Its denominator is
//! that of all entries, but for a small factor at times, so each entry then costs one product.
//! What comes out is only likely to be right: the caller checks it.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::residue::{PRIME, Residue};
use crate::Limit;
use crate::control::Alarm;

const DIGIT_BITS: usize = 61;
/// A fraction is believed when it is this many bits shorter than the modulus: chance does that seldom.
const MARGIN_BITS: usize = 24;

/// A vector modulo `p^length`.
pub struct Expansion {
    digits: Vec<Vec<Residue>>,
    /// The weighted sum of the entries.
    probe: UBig,
    modulus: UBig,
}

impl Default for Expansion {
    fn default() -> Self {
        Self { digits: Vec::new(), probe: UBig::ZERO, modulus: UBig::ONE }
    }
}

/// A scattered weight below 2¹², so that no pattern in the entries cancels their denominators.
fn weight(index: usize) -> u128 {
    u128::from(
        (index as u64 + 1)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(17)
            .wrapping_mul(0xbf58_476d_1ce4_e5b9)
            >> 52,
    ) + 1
}

impl Expansion {
    pub fn length(&self) -> usize {
        self.digits.len()
    }

    pub fn push(&mut self, digit: Vec<Residue>) {
        let sum: u128 = digit
            .iter()
            .enumerate()
            .map(|(index, value)| weight(index) * u128::from(value.0))
            .sum();
        self.probe += &self.modulus * sum;
        self.modulus *= PRIME;
        self.digits.push(digit);
    }

    /// The numerators and the denominator that the digits spell, if they seem to spell any yet.
    pub fn fractions(&self, alarm: Alarm) -> Result<Option<(Vec<IBig>, UBig)>, Limit> {
        let Some((numerator, mut denominator)) =
            fraction(&self.probe % &self.modulus, &self.modulus, alarm)?
        else {
            return Ok(None);
        };
        // Once the denominator is known, the digits that a numerator needs are enough.
        let length = (numerator.bit_len() / DIGIT_BITS + 3 + self.length() / 32).min(self.length());
        let modulus = UBig::from(PRIME).pow(length);
        let (divisor, half) = (ConstDivisor::new(modulus.clone()), &modulus >> 1);
        let mut numerators: Vec<IBig> = Vec::with_capacity(self.digits[0].len());
        for index in 0..self.digits[0].len() {
            let residue = (self.entry(index, length) * &denominator) % &divisor;
            let nearest =
                if residue > half { residue.as_ibig() - &modulus } else { residue.clone().into() };
            if nearest.bit_len() + MARGIN_BITS <= modulus.bit_len() {
                numerators.push(nearest);
            } else if let Some((numerator, factor)) = fraction(residue, &modulus, alarm)? {
                numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
                numerators.push(numerator);
                denominator *= factor;
            } else {
                return Ok(None);
            }
            if index % 16 == 15 {
                alarm.check()?;
            }
        }
        Ok(Some((numerators, denominator)))
    }

    /// One entry modulo `p^length`, by Horner's rule on two digits at a time.
    fn entry(&self, index: usize, length: usize) -> UBig {
        let base = u128::from(PRIME);
        self.digits[..length].chunks(2).rev().fold(UBig::ZERO, |value, pair| {
            let high = pair.get(1).map_or(0, |digit| digit[index].0);
            value * (base * base) + (u128::from(high) * base + u128::from(pair[0][index].0))
        })
    }
}

/// The shortest fraction that is `residue` modulo `modulus`, if it is short enough to believe.
///
/// It is the one before the largest quotient of the Euclidean algorithm (Monagan's rule).
fn fraction(residue: UBig, modulus: &UBig, alarm: Alarm) -> Result<Option<(IBig, UBig)>, Limit> {
    if residue.is_zero() {
        return Ok(Some((IBig::ZERO, UBig::ONE)));
    }
    // Each pair (r, t) has r = t · residue, modulo the modulus.
    let (mut previous, mut current) = ((modulus.clone(), IBig::ZERO), (residue, IBig::ONE));
    let (mut best, mut best_bits) = (None, MARGIN_BITS);
    for step in 1u64.. {
        if current.0.is_zero() {
            break;
        }
        let (quotient, remainder) = previous.0.div_rem(&current.0);
        if quotient.bit_len() > best_bits {
            best = Some((
                IBig::from_parts(current.1.sign(), current.0.clone()),
                (&current.1).unsigned_abs(),
            ));
            best_bits = quotient.bit_len();
        }
        let next = (remainder, previous.1 - &current.1 * quotient);
        previous = std::mem::replace(&mut current, next);
        if step % 1024 == 0 {
            alarm.check()?;
        }
    }
    Ok(best)
}
