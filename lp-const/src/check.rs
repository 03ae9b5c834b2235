//! The checks of what the simplex finds. They read the model's own rows, and do no pivoting.

use crate::number::{Value, add, exact, mul, undecided};
use crate::problem::System;
use crate::simplex::Bounds;

/// A value for each variable, over a common denominator.
#[derive(Clone, Copy)]
pub struct Point<const V: usize> {
    pub values: [Value; V],
    pub scale: i128,
}

impl<const N: usize, const M: usize, const V: usize, const K: usize> System<N, M, V, K> {
    /// Whether the variables times their weights add up to 0 at every point, as the rows define them.
    const fn is_identity(&self, weights: &[i128; V]) -> bool {
        let mut j = 0;
        while j < N {
            let (mut sum, mut i) = (weights[j], 0);
            while i < M {
                if weights[N + i] != 0 {
                    sum =
                        exact!(sum.overflowing_add(exact!(
                            weights[N + i].overflowing_mul(self.rows[i][j])
                        )));
                }
                i += 1;
            }
            if sum != 0 {
                return false;
            }
            j += 1;
        }
        true
    }

    /// Whether the weights show that no point is within the bounds. Their sum must be 0. Its whole terms
    /// that `modulus` divides add up to a multiple of that, so the others must reach one.
    ///
    /// With a modulus of 0 this is Farkas's lemma.
    pub const fn refutes(&self, weights: &[i128; V], modulus: i128, bounds: &Bounds<V>) -> bool {
        // The least and the greatest that the other terms can be, where that fits a number.
        let (mut ends, mut variable) = ([Some(Value::ZERO); 2], 0);
        while variable < V {
            let (weight, mut side) = (weights[variable], 0);
            while side < 2
                && weight != 0
                && (modulus == 0 || !self.is_whole[variable] || weight % modulus != 0)
            {
                ends[side] = match (ends[side], bounds[variable][side ^ (weight < 0) as usize]) {
                    (Some(sum), Some(end)) => match end.real.overflowing_mul(weight) {
                        (term, false) => match sum.real.overflowing_add(term) {
                            (real, false) => {
                                Some(Value { real, tiny: add(sum.tiny, mul(end.tiny, weight)) })
                            }
                            _ => None,
                        },
                        _ => None,
                    },
                    _ => None,
                };
                side += 1;
            }
            variable += 1;
        }
        let is_missed = match ends {
            [Some(least), Some(most)] if modulus > 0 => {
                add(most.floor(modulus), least.times(-1).floor(modulus)) < 0
            }
            _ if modulus > 0 => false,
            [Some(least), _] if Value::ZERO.is_below(least) => true,
            [_, most] => matches!(most, Some(most) if most.is_below(Value::ZERO)),
        };
        is_missed && self.is_identity(weights)
    }

    /// The columns' values with a δ that is small enough, once that point is seen to meet the model and
    /// the formula at `also`.
    pub const fn point(&self, values: &[Value; V], scale: i128, also: usize) -> Point<V> {
        let mut fineness = 1;
        while fineness < 1 << 100 {
            let mut point = Point { values: [Value::ZERO; V], scale: mul(scale, fineness) };
            let (mut is_whole, mut j) = (true, 0);
            while j < N {
                let (value, mut i) = (add(mul(values[j].real, fineness), values[j].tiny), 0);
                point.values[j].real = value;
                is_whole &= !self.is_whole[j] || value % point.scale == 0;
                while i < M && value != 0 {
                    let sum = &mut point.values[N + i].real;
                    *sum =
                        exact!(sum.overflowing_add(exact!(self.rows[i][j].overflowing_mul(value))));
                    i += 1;
                }
                j += 1;
            }
            if is_whole
                && self.holds(0, &point.values, point.scale)
                && self.holds(also, &point.values, point.scale)
            {
                return point;
            }
            fineness *= 2;
        }
        undecided!("a point that was found does not pass its check")
    }
}
