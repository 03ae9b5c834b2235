//! From p-adic digits to fractions over a common denominator.
//!
//! One weighted sum of the entries is reconstructed by the Euclidean algorithm. Its denominator is
//! that of all entries, but for a small factor at times, so each entry then costs one product.
//! What comes out is only likely to be right: the caller checks it.

use dashu_int::ops::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};
use exact_lp_model::arithmetic::{Number, Vector, dot_words};

use super::digits::Digits;
use super::euclid::{MARGIN_BITS, fraction};
use super::residue::{BITS, PRIME};
use crate::Limit;
use crate::control::Alarm;

/// A number is tiny if it has so many zeros after the binary point.
const TINY_BITS: usize = 64;

/// A number modulo a power of the prime.
pub struct Series {
    value: IBig,
    modulus: UBig,
}

impl Default for Series {
    fn default() -> Self {
        Self { value: IBig::ZERO, modulus: UBig::ONE }
    }
}

impl Series {
    /// Adds the next term, which may be longer than a digit.
    pub fn push(&mut self, term: IBig) {
        self.value += term * &self.modulus;
        self.modulus *= PRIME;
    }

    /// The fraction that it seems to be when multiplied by `factor`, if any.
    pub fn fraction(&self, factor: &UBig, alarm: Alarm) -> Result<Option<(IBig, UBig)>, Limit> {
        // Unless the number is tiny, the numerator is about as long as the factor, and to look no further saves
        // most of the steps. A tiny one waits until it has twice the factor's digits.
        let is_early = self.modulus.bit_len() < 2 * factor.bit_len();
        let least_bits = if is_early { factor.bit_len().saturating_sub(TINY_BITS) } else { 0 };
        let residue = (&self.value * factor).rem_euclid(self.modulus.as_ibig());
        fraction(residue, &self.modulus, least_bits, alarm)
    }
}

/// A vector modulo `p^length`.
pub struct Expansion {
    /// For each place, the digit of each entry.
    digits: Vec<u64>,
    weights: Vec<u64>,
    /// The weighted sum of the entries.
    probe: Series,
}

/// A scattered weight below 2¹², so that no pattern in the entries cancels their denominators.
fn weight(index: u64) -> u64 {
    let mixed = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(17);
    (mixed.wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 52) + 1
}

impl Expansion {
    /// That of so many entries, and at least one, with no digits yet.
    pub fn new(size: usize) -> Self {
        let weights = (0..size as u64).map(weight).collect();
        Self { digits: Vec::new(), weights, probe: Series::default() }
    }

    pub fn length(&self) -> usize {
        self.digits.len() / self.weights.len()
    }

    /// Has `next` give a digit of each entry, until they have so many.
    pub fn extend_to(
        &mut self,
        length: usize,
        mut next: impl FnMut(&mut [u64]) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let size = self.weights.len();
        self.digits.reserve(length.saturating_sub(self.length()) * size);
        for place in self.length()..length {
            self.digits.resize((place + 1) * size, 0);
            let digit = &mut self.digits[place * size..];
            next(digit)?;
            self.probe.push(dot_words(digit, &self.weights).into());
        }
        Ok(())
    }

    /// For each place from this one on, the digit of each entry.
    pub fn digits_from(&self, place: usize) -> impl Iterator<Item = &[u64]> {
        self.digits.chunks_exact(self.weights.len()).skip(place)
    }

    /// The `wanted` entries, over a multiple of `known`, if the digits seem to spell any yet.
    pub fn fractions(
        &self,
        wanted: &[usize],
        known: &UBig,
        alarm: Alarm,
    ) -> Result<Option<Vector>, Limit> {
        let Some((numerator, rest)) = self.probe.fraction(known, alarm)? else { return Ok(None) };
        let denominator = rest * known;
        // Once the denominator is known, the digits that a numerator needs are enough.
        let length =
            (numerator.bit_len() / BITS as usize + 3 + self.length() / 32).min(self.length());
        let (digits, count) = (Digits::new(length), wanted.len());
        let (modulus, half) = (&digits.modulus, &digits.modulus >> 1);
        let reversed = digits.reversed(denominator.clone());
        let product = |index: usize| {
            let entry: Vec<u64> =
                self.digits_from(0).take(length).map(|digit| digit[wanted[index]]).collect();
            alarm.check().map(|()| digits.product(&entry, &reversed))
        };
        // A false start mostly shows in the first entry, which is therefore tried alone.
        let (mut numerators, mut missed) = (Vec::<IBig>::with_capacity(count), UBig::ONE);
        for part in [0..count.min(1), count.min(1)..count] {
            let work = part.len() as u64 * (length as u64).pow(2);
            for product in alarm.threads.map(part.len(), work, &|index| product(part.start + index))
            {
                let residue = if missed.is_one() { product? } else { product? * &missed % modulus };
                let nearest = if residue > half {
                    residue.as_ibig() - modulus
                } else {
                    residue.clone().into()
                };
                if nearest.bit_len() + MARGIN_BITS <= modulus.bit_len() {
                    numerators.push(nearest);
                } else if let Some((numerator, factor)) = fraction(residue, modulus, 0, alarm)? {
                    for earlier in &mut numerators {
                        *earlier *= &factor;
                    }
                    numerators.push(numerator);
                    missed *= factor;
                } else {
                    return Ok(None);
                }
            }
        }
        let scaled = numerators.into_iter().map(Number::from).collect();
        Ok(Some(Vector { scaled, scale: (denominator * missed).into() }))
    }
}
