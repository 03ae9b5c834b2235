//! From floating-point multipliers to whole ones.
//!
//! Any multipliers give a valid sum, so they need not be the exact duals: rounded ones give a sum
//! that is merely a little weaker (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer
//! programming", 2004), and a proof that is much shorter.

use crate::integer::domain::{Row, Weights};

/// Denominators are looked for up to this.
const LARGEST_DENOMINATOR: f64 = 1e7;
/// How near to a fraction a float must be to be taken for it.
const NEAR_FRACTION: f64 = 1e-9;
/// That is relative to its size, which counts as at least this.
const LEAST_SIZE: f64 = 0.01;
/// The digits that a machine word holds.
const WORD_DIGITS: i32 = 18;

/// Whole multipliers, and what a multiplier of 1 has become.
pub struct Rounded {
    pub weights: Weights,
    pub one: i64,
}

fn power(exponent: i32) -> f64 {
    10f64.powi(exponent)
}

/// Rounds each multiplier so that its row's coefficients change by about `10^precision` at most.
pub fn as_short_decimals(
    rows: &[Row],
    weights: &[(usize, f64)],
    precision: i32,
) -> Option<Rounded> {
    let largest = weights.iter().fold(1.0, |largest: f64, term| largest.max(term.1));
    let finest = Some(largest.log10().ceil()).filter(|digits| *digits < WORD_DIGITS.into())? as i32
        - WORD_DIGITS;
    let exponent = |row: usize| (precision - rows[row].digits).max(finest);
    let shift = weights.iter().map(|term| -exponent(term.0)).max().unwrap_or(0).max(0);
    let mut whole = Weights::with_capacity(weights.len());
    for &(row, weight) in weights {
        let digits = (weight * power(-exponent(row))).round() as i64;
        if digits > 0 {
            whole.push((
                row as u32,
                digits.checked_mul(10i64.checked_pow((exponent(row) + shift) as u32)?)?,
            ));
        }
    }
    Some(Rounded { weights: whole, one: 10i64.pow(shift as u32) })
}

/// The multipliers as fractions over one small denominator, if that is what they seem to be. Only
/// such multipliers prove a tie, or cancel a variable that has no bounds. The `others` share it.
pub fn as_fractions(
    weights: &[(usize, f64)],
    others: impl Iterator<Item = f64>,
) -> Option<Rounded> {
    let mut common = 1.0;
    for value in weights.iter().map(|term| term.1).chain(others) {
        common *= denominator(
            value * common,
            NEAR_FRACTION * common * value.abs().max(LEAST_SIZE),
            LARGEST_DENOMINATOR / common,
        )?;
    }
    let whole = weights.iter().map(|&(row, weight)| (row as u32, (weight * common).round() as i64));
    let weights: Weights = whole.filter(|term| term.1 > 0).collect();
    weights
        .iter()
        .all(|term| term.1 < 1 << f64::MANTISSA_DIGITS)
        .then_some(Rounded { weights, one: common as i64 })
}

/// The denominator of the first convergent of `value` that is within `error` of it.
fn denominator(value: f64, error: f64, largest: f64) -> Option<f64> {
    let (mut rest, mut before, mut last) = (value - value.floor(), 0.0, 1.0);
    while last <= largest {
        if (value * last - (value * last).round()).abs() <= error * last {
            return Some(last);
        }
        rest = rest.recip();
        (before, last) = (last, rest.floor() * last + before);
        rest -= rest.floor();
    }
    None
}
