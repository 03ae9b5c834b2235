//! A float of any precision, with an exponent that does not run out.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use exact_lp_model::arithmetic::Number;

use crate::lu::Field;

/// A sum is formed in so many more limbs than its terms have: one for a carry, and two guards.
const SPARE: usize = 3;
/// A difference that has lost so many bits for each full limb is what rounding left of a zero.
const CANCELLED_PER_LIMB: i64 = 44;

/// `±0.limbs · 2^(64 · exponent)`, with the least limb first. The top limb is not zero, but may hold a single
/// bit, so that nothing is ever shifted within a limb. Zero has no limbs. Operands are of one length.
#[derive(Debug, Clone, Default)]
pub struct Wide {
    limbs: Vec<u64>,
    exponent: i64,
    is_negative: bool,
}

impl Wide {
    /// `number · 2^shift`, cut to `length` limbs.
    pub fn new(number: &Number, shift: i64, length: usize) -> Self {
        if number.is_zero() {
            return Self::default();
        }
        let (top, bottom) = number.parts();
        let size = Self::quotient((&*top).unsigned_abs(), &bottom, shift, length);
        size.negated_if(number.is_negative())
    }

    fn quotient(top: UBig, bottom: &UBig, shift: i64, length: usize) -> Self {
        let twos = bottom.trailing_zeros().unwrap_or(0);
        let bits = top.bit_len() as i64 - bottom.bit_len() as i64 + shift;
        let lowest = (bits - 1).div_euclid(64) + 1 - length as i64;
        let top = match shift - 64 * lowest - twos as i64 {
            left @ 0.. => top << left as usize,
            right => top >> right.unsigned_abs() as usize,
        };
        let whole = if bottom.bit_len() == twos + 1 { top } else { top / (bottom >> twos) };
        let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |sum, &it| sum << 8 | u64::from(it));
        let mut limbs: Vec<u64> = whole.to_le_bytes().chunks(8).map(limb).collect();
        let exponent = lowest + limbs.len() as i64;
        limbs.drain(..limbs.len() - length);
        Self { limbs, exponent, is_negative: false }
    }

    /// Its value times `2^shift`.
    pub fn exact(&self, shift: i64) -> Number {
        let lowest = self.exponent - self.limbs.len() as i64;
        Number::from(self.whole()).negated_if(self.is_negative)
            * Number::power_of_two(64 * lowest + shift)
    }

    fn whole(&self) -> UBig {
        UBig::from_le_bytes(&Vec::from_iter(self.limbs.iter().flat_map(|limb| limb.to_le_bytes())))
    }

    pub fn is_negative(&self) -> bool {
        self.is_negative && !self.is_zero()
    }

    pub fn negated_if(mut self, negate: bool) -> Self {
        self.is_negative ^= negate;
        self
    }

    pub fn abs(self) -> Self {
        Self { is_negative: false, ..self }
    }

    /// The logarithm of its size.
    pub fn log2(&self) -> f64 {
        let [.., next, top] = self.limbs[..] else { return f64::NEG_INFINITY };
        ((u128::from(top) << 64 | u128::from(next)) as f64).log2()
            + (64 * (self.exponent - 2)) as f64
    }

    /// The place of the first bit of a number that is not zero.
    fn first_bit(&self) -> i64 {
        64 * self.exponent - i64::from(self.limbs[self.limbs.len() - 1].leading_zeros())
    }

    pub fn minus(&self, other: &Self) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        let (mut rest, length) = (self.clone(), other.limbs.len());
        let limbs = (1..=length).map(|count| u64::from(count == length)).collect();
        rest.subtract_product(other, &Self { limbs, exponent: 1, is_negative: false });
        rest
    }

    /// Subtracts a product that is not zero, by way of a `sum` of zeros.
    #[inline(always)]
    fn subtract_in(&mut self, left: &Self, right: &Self, sum: &mut [u64]) {
        let length = sum.len() - SPARE;
        let (mut top, mut first_bit) =
            (left.exponent + right.exponent, left.first_bit() + right.first_bit());
        if !self.is_zero() {
            (top, first_bit) = (top.max(self.exponent), first_bit.max(self.first_bit()));
        }
        // Limbs `i` and `j` meet at `i + j - dropped`, and what falls below the sum is left out.
        let dropped = (top - left.exponent - right.exponent) as usize + length + 1 - SPARE;
        for (i, &a) in left.limbs[..length].iter().enumerate() {
            let Some(end) = (i + length).checked_sub(dropped) else { continue };
            let (first, mut carry) = (dropped.saturating_sub(i), 0);
            for (limb, &b) in sum[i + first - dropped..end].iter_mut().zip(&right.limbs[first..]) {
                let total = u128::from(a) * u128::from(b) + u128::from(*limb) + u128::from(carry);
                (*limb, carry) = (total as u64, (total >> 64) as u64);
            }
            sum[end] = carry;
        }
        let mut is_negative = left.is_negative == right.is_negative;
        if !self.is_zero() {
            // To subtract is to add the complement and 1.
            let flip = if is_negative == self.is_negative { 0 } else { u64::MAX };
            let (skipped, mut carry) = ((top - self.exponent) as usize, flip & 1);
            for (at, limb) in sum.iter_mut().enumerate() {
                let own = self.limbs.get((at + skipped + 1).wrapping_sub(SPARE)).unwrap_or(&0);
                let total = u128::from(*limb) + u128::from(own ^ flip) + u128::from(carry);
                (*limb, carry) = (total as u64, (total >> 64) as u64);
            }
            if flip != 0 && carry == 0 {
                is_negative = !is_negative;
                carry = 1;
                for limb in sum.iter_mut() {
                    *limb = (!*limb).wrapping_add(carry);
                    carry &= u64::from(*limb == 0);
                }
            }
        }
        let Some(last) = sum.iter().rposition(|&limb| limb != 0) else { return self.limbs.clear() };
        self.limbs.resize(length, 0);
        for (at, limb) in self.limbs.iter_mut().enumerate() {
            *limb = *sum.get((at + last + 1).wrapping_sub(length)).unwrap_or(&0);
        }
        (self.exponent, self.is_negative) = (top + 2 + last as i64 - sum.len() as i64, is_negative);
        if first_bit - self.first_bit() > CANCELLED_PER_LIMB * (length as i64 - 1) {
            self.limbs.clear();
        }
    }
}

impl Field for Wide {
    const SMALLEST_PIVOT: f64 = f64::MIN_POSITIVE;
    const WORK_PER_ALARM_CHECK: usize = 1 << 10;

    fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.subtract_product(self, other);
        product.negated_if(true)
    }

    fn subtract_product(&mut self, left: &Self, right: &Self) {
        // The first precisions do most of the work, and gain by loops of known length on the stack.
        match left.limbs.len().min(right.limbs.len()) {
            0 => {}
            3 => self.subtract_in(left, right, &mut [0; 3 + SPARE]),
            5 => self.subtract_in(left, right, &mut [0; 5 + SPARE]),
            9 => self.subtract_in(left, right, &mut [0; 9 + SPARE]),
            length => self.subtract_in(left, right, &mut vec![0; length + SPARE]),
        }
    }

    fn reciprocal(&self) -> Self {
        let (whole, length) = (self.whole(), self.limbs.len());
        Self::quotient(UBig::ONE, &whole, 64 * (length as i64 - self.exponent), length)
            .negated_if(self.is_negative)
    }

    fn size(&self) -> f64 {
        if self.is_zero() { 0.0 } else { 2f64.powi(self.first_bit().clamp(-1000, 1000) as i32) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn number() -> impl Strategy<Value = Number> {
        (prop_oneof![-3..4i64, any::<i64>()], prop_oneof![1..4i64, 1..i64::MAX], -300..300i64)
            .prop_map(|(a, b, shift)| {
                Number::from(a) / Number::from(b) * Number::power_of_two(shift)
            })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn arithmetic_is_right_to_its_precision(a in number(), b in number(), c in number(), length in 3..10usize) {
            let wide = |number: &Number| Wide::new(number, 0, length);
            let is_near = |found: &Wide, truth: Number, size: Number| {
                (found.exact(0) - truth).abs() <= size * Number::power_of_two(70 - 64 * length as i64)
            };
            let (product, mut rest) = (&b * &c, wide(&a));
            rest.subtract_product(&wide(&b), &wide(&c));
            prop_assert!(is_near(&rest, &a - &product, a.abs() + product.abs()));
            prop_assert!(wide(&b).times(&wide(&c)).minus(&wide(&product)).is_zero());
            prop_assert!(a.is_zero() || is_near(&wide(&a).reciprocal(), a.reciprocal(), a.abs().reciprocal()));
        }
    }
}
