//! Arithmetic modulo the Mersenne prime 2⁶¹ - 1, where reducing takes a shift and an addition.

use dashu_int::IBig;
use exact_lp_model::arithmetic::Number;

use crate::lu::Field;

pub const BITS: u32 = 61;
pub const PRIME: u64 = (1 << BITS) - 1;
/// This many products of residues add up to less than 2¹²⁸.
pub const PRODUCTS_PER_REDUCTION: usize = 32;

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
    fn reduce(value: u128) -> Self {
        let folded = (value as u64 & PRIME)
            + ((value >> BITS) as u64 & PRIME)
            + (value >> (2 * BITS)) as u64;
        Self::settle((folded & PRIME) + (folded >> BITS))
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        Self::settle(self.0 + PRIME - other.0)
    }
}

impl From<i128> for Residue {
    #[inline]
    fn from(value: i128) -> Self {
        let size = Self::reduce(value.unsigned_abs());
        if value < 0 { Self(0).minus(size) } else { size }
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

    #[inline]
    fn minus_dot(&self, terms: &[(usize, Self)], dense: &[Self]) -> Self {
        terms.chunks(PRODUCTS_PER_REDUCTION).fold(*self, |rest, chunk| {
            let products = chunk
                .iter()
                .map(|(index, value)| u128::from(value.0) * u128::from(dense[*index].0));
            rest.minus(Self::reduce(products.sum()))
        })
    }
}
