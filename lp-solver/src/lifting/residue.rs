//! Arithmetic modulo the Mersenne prime 2⁶¹ - 1, where reducing takes a shift and an addition.

use dashu_int::IBig;
use exact_lp_model::arithmetic::Number;

use crate::lu::Field;

pub const BITS: u32 = 61;
pub const PRIME: u64 = (1 << BITS) - 1;
/// This many products of residues add up to less than 2¹²⁸.
pub const PRODUCTS_PER_REDUCTION: usize = 64;

/// A number below [`PRIME`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Residue(pub u64);

impl Residue {
    /// Reduces a number below twice the prime.
    #[inline]
    fn settle(value: u64) -> Self {
        Self(value.min(value.wrapping_sub(PRIME)))
    }

    #[inline]
    pub fn reduce(value: u128) -> Self {
        // Since 2⁶¹ counts as 1, the higher word counts 8 times.
        let (lower, higher) = (value as u64, (value >> 64) as u64);
        let folded =
            (lower & PRIME) + (lower >> BITS) + (higher << 3 & PRIME) + (higher >> (BITS - 3));
        Self::settle((folded & PRIME) + (folded >> BITS))
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        Self::settle(self.0 + PRIME - other.0)
    }

    #[inline]
    pub fn negated(self) -> Self {
        Self(0).minus(self)
    }
}

impl From<i128> for Residue {
    #[inline]
    fn from(value: i128) -> Self {
        // The bits of a negative number spell it plus 2¹²⁸, which counts as 64.
        Self::reduce(value as u128).minus(Self(if value < 0 { 64 } else { 0 }))
    }
}

impl From<&IBig> for Residue {
    fn from(value: &IBig) -> Self {
        i128::try_from(value).unwrap_or_else(|_| value % i128::from(PRIME)).into()
    }
}

impl From<&Number> for Residue {
    /// That of a whole number.
    #[inline]
    fn from(value: &Number) -> Self {
        value.words().map_or_else(|| (&*value.parts().0).into(), |it| i128::from(it.0).into())
    }
}

impl Field for Residue {
    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::settle((product as u64 & PRIME) + (product >> BITS) as u64)
    }

    #[inline]
    fn subtract_product(&mut self, left: &Self, right: &Self) {
        *self = self.minus(left.times(right));
    }

    /// By the extended Euclidean algorithm.
    fn reciprocal(&self) -> Self {
        let (mut previous, mut current) = ((PRIME, 0i64), (self.0, 1i64));
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) =
                (current, (previous.0 % current.0, previous.1 - quotient as i64 * current.1));
        }
        i128::from(current.1).into()
    }
}
