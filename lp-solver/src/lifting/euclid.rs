//! Rational reconstruction: the short fraction behind a residue, by the Euclidean algorithm.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Limit;
use crate::control::Alarm;

/// A fraction is believed when it is this many bits shorter than the modulus: chance does that seldom.
pub const MARGIN_BITS: usize = 24;
/// Lehmer's method looks at this many leading bits, and its factors are half as long.
const LEADING_BITS: usize = 126;

/// The shortest fraction that is `residue` modulo `modulus`, if it is short enough to believe.
///
/// It is the one before the largest quotient (Monagan's rule), among those whose numerators have `least_bits`.
pub fn fraction(
    residue: UBig,
    modulus: &UBig,
    least_bits: usize,
    alarm: Alarm,
) -> Result<Option<(IBig, UBig)>, Limit> {
    if residue.is_zero() {
        return Ok(Some((IBig::ZERO, UBig::ONE)));
    }
    let mut remainders = [IBig::from(modulus.clone()), residue.into()];
    let (mut steps, mut best, mut best_bits) = (Vec::new(), None, MARGIN_BITS);
    // No later quotient is longer than the remainder before it.
    while remainders[1].bit_len() > least_bits && remainders[0].bit_len() > best_bits {
        let step = small_steps(&remainders).map_or_else(
            || {
                let quotient = &remainders[0] / &remainders[1];
                if quotient.bit_len() > best_bits {
                    (best, best_bits) =
                        (Some((remainders[1].clone(), steps.len())), quotient.bit_len());
                }
                Step::One(quotient)
            },
            Step::Many,
        );
        remainders = step.apply(remainders);
        steps.push(step);
        if remainders[0].bit_len() > 100 * LEADING_BITS {
            alarm.check()?;
        }
    }
    // Each remainder is its factor times the residue, modulo the modulus. Most attempts need no factors.
    let Some((remainder, count)) = best else { return Ok(None) };
    let [_, factor] =
        steps[..count].iter().fold([IBig::ZERO, IBig::ONE], |pair, step| step.apply(pair));
    Ok(Some((factor.sign() * remainder, factor.unsigned_abs())))
}

/// What takes a pair of remainders, or of their factors, to a later pair.
enum Step {
    /// A quotient.
    One(IBig),
    Many([[i64; 2]; 2]),
}

impl Step {
    fn apply(&self, [x, y]: [IBig; 2]) -> [IBig; 2] {
        match self {
            Self::One(quotient) => {
                let next = x - &y * quotient;
                [y, next]
            }
            Self::Many([[a, b], [c, d]]) => [&x * a + &y * b, x * c + y * d],
        }
    }
}

/// The matrix of as many steps as the leading bits settle, short of any large quotient (Lehmer).
fn small_steps(remainders: &[IBig; 2]) -> Option<[[i64; 2]; 2]> {
    let dropped = remainders[0].bit_len().saturating_sub(LEADING_BITS);
    let [mut x, mut y] =
        remainders.each_ref().map(|whole| u128::try_from(whole >> dropped).unwrap_or(0));
    // The sizes of the entries. Their signs alternate.
    let (mut upper, mut lower, mut count) = ([1u128, 0], [0u128, 1], 0);
    while y >> (LEADING_BITS / 2) != 0 || dropped == 0 && y != 0 {
        let (quotient, rest) = if x - y < y { (1, x - y) } else { (x / y, x % y) };
        if quotient >> MARGIN_BITS != 0 {
            break;
        }
        let next = [0, 1].map(|side| upper[side] + quotient * lower[side]);
        // Collins's condition: the dropped bits cannot change this quotient.
        let is_settled = dropped == 0 || rest >= next[1] && y - rest >= next[1] + lower[1];
        if !is_settled || next[1] >> 63 != 0 {
            break;
        }
        (upper, lower, x, y, count) = (lower, next, y, rest, count + 1);
    }
    let sign = if count % 2 == 0 { 1 } else { -1 };
    let signed = |row: [u128; 2], sign: i64| [sign * row[0] as i64, -sign * row[1] as i64];
    (count > 0).then(|| [signed(upper, sign), signed(lower, -sign)])
}
