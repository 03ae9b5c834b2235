//! What is left of a right-hand side after some digits of the solution: `r = (r - K·digit) / p`, for each.

use dashu_int::IBig;
use dashu_int::ops::DivRem;
use exact_lp_model::arithmetic::Number;

use super::modular::ModularSolver;
use super::residue::{PRIME, Residue};
use crate::sparse::Sparse;

/// With entries of at most this many bits, every residual has at most three parts.
const NARROW_BITS: usize = 96;
/// `1/p` modulo 2¹²⁸. With `q = 2⁶¹`, it is `-(1 + q + q²)`, since `q³` vanishes.
const PRIME_INVERSE: i128 = -(1 + (1 << 61) + (1 << 122));
/// Products of digits with parts of this many bits can be added up in an `i128`.
const PART_BITS: usize = 43;

/// The vector `small + large`, where the latter is sparse.
pub struct Residual<'a> {
    small: Vec<i128>,
    large: Vec<(usize, IBig)>,
    equations: Equations<'a>,
}

enum Equations<'a> {
    /// Each entry is `low + 2⁶⁴ high`. The latter are mostly 0, and the others come with their equation and unknown.
    Narrow { low: Sparse<i64>, high: Vec<(usize, usize, i64)> },
    /// With these, `large` has every entry of the residual.
    Wide(&'a Sparse<Number>),
}

impl<'a> Equations<'a> {
    fn new(equations: &'a Sparse<Number>) -> Self {
        let fits = |entry: &Number| entry.words().is_some() || entry.bits() <= NARROW_BITS;
        if !equations.entries().iter().all(|entry| fits(&entry.1)) {
            return Self::Wide(equations);
        }
        let mut high = Vec::new();
        let low = equations.map(|equation, unknown, entry| {
            if let Some((word, _)) = entry.words() {
                return word;
            }
            let whole = i128::try_from(&*entry.parts().0).expect("it is narrow");
            high.push((equation, unknown, ((whole - i128::from(whole as i64)) >> 64) as i64));
            whole as i64
        });
        Self::Narrow { low, high }
    }
}

impl<'a> Residual<'a> {
    /// The right-hand sides of these equations. All their numbers are whole.
    pub fn new(equations: &'a Sparse<Number>, right: &[Number]) -> Self {
        let equations = Equations::new(equations);
        let (mut small, mut large) = (vec![0; right.len()], Vec::new());
        for (at, value) in right.iter().enumerate() {
            match (value.words(), &equations) {
                (Some((word, _)), Equations::Narrow { .. }) => small[at] = word.into(),
                _ => large.push((at, value.parts().0.into_owned())),
            }
        }
        Self { small, large, equations }
    }

    /// Finds the next `digit` of each unknown, and takes it out.
    pub fn advance(&mut self, solver: &mut ModularSolver, digit: &mut [u64]) {
        let Self { small, large, equations } = self;
        match equations {
            Equations::Wide(equations) => {
                let residues = large.iter().map(|it| Residue::from(&it.1).0.into());
                solver.solve(&Vec::from_iter(residues), digit);
                for ((_, rest), terms) in large.iter_mut().zip(equations.lines()) {
                    terms.iter().for_each(|(j, a)| *rest -= &*a.parts().0 * digit[*j]);
                    *rest /= PRIME;
                }
            }
            Equations::Narrow { low, high } => {
                // A long right-hand side is fed in one digit at a time.
                large.retain_mut(|(at, rest)| {
                    let (quotient, remainder) = std::mem::take(rest).div_rem(PRIME as i64);
                    (*rest, small[*at]) = (quotient, small[*at] + i128::from(remainder));
                    !rest.is_zero()
                });
                solver.solve(small, digit);
                // The sums may wrap: the quotient is exact and fits, so its value modulo 2¹²⁸ is enough.
                let product = |a: i64, j: usize| i128::from(a) * i128::from(digit[j] as i64);
                for &(at, j, a) in &*high {
                    small[at] = small[at].wrapping_sub(product(a, j) << 64);
                }
                for (rest, terms) in small.iter_mut().zip(low.lines()) {
                    let products = terms.iter().map(|&(j, a)| product(a, j));
                    *rest = products.fold(*rest, i128::wrapping_sub).wrapping_mul(PRIME_INVERSE);
                }
            }
        }
    }

    /// What gives the dot product of the residual, as it is now, with a digit of each entry of another vector.
    pub fn dot(&self) -> impl Fn(&[u64]) -> IBig + use<> {
        let (mut parts, large) = ([const { Vec::new() }; 3], self.large.clone());
        for (at, &rest) in self.small.iter().enumerate() {
            for (place, part) in parts.iter_mut().enumerate() {
                let size =
                    (rest.unsigned_abs() >> (place * PART_BITS)) as i64 & ((1 << PART_BITS) - 1);
                part.extend((size != 0).then_some((at, size * rest.signum() as i64)));
            }
        }
        move |digit| {
            let product =
                |&(at, part): &(usize, i64)| i128::from(part) * i128::from(digit[at] as i64);
            let small = parts.iter().rev().fold(IBig::ZERO, |higher, part| {
                let sums =
                    part.chunks(1 << 20).map(|terms| terms.iter().map(product).sum::<i128>());
                sums.fold(higher << PART_BITS, |total, sum| total + sum)
            });
            large.iter().fold(small, |sum, (at, rest)| sum + rest * digit[*at])
        }
    }
}
