//! The four operations, each taking its gcds on the smallest operands it can (Knuth, TAOCP 4.5.1).

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};

use super::{Number, Repr, divide_out, gcd};

#[inline]
fn add(left: &Number, right: &Number) -> Number {
    let (Some((a, b)), Some((c, d))) = (left.words(), right.words()) else {
        return add_big(left, right);
    };
    let (a, c) = (i128::from(a), i128::from(c));
    if b == d {
        return Number::word_fraction(a + c, b);
    }
    let shared = gcd(b, d);
    let (b, d) = (b / shared, d / shared);
    // Only the shared part of the denominators can cancel.
    let part = Number::word_fraction(a * i128::from(d) + c * i128::from(b), shared);
    let rest = u128::from(b) * u128::from(d);
    match part.words() {
        Some((n, m)) if rest >> 64 == 0 => Number::reduced_words(n.into(), rest * u128::from(m)),
        _ => Number::reduced(part.parts().0.into_owned(), &*part.parts().1 * rest),
    }
}

#[inline(never)]
fn add_big(left: &Number, right: &Number) -> Number {
    if left.is_zero() || right.is_zero() {
        return if left.is_zero() { right.clone() } else { left.clone() };
    }
    let ((a, b), (c, d)) = (left.parts(), right.parts());
    if b == d {
        return Number::fraction(&*a + &*c, b.into_owned());
    }
    let shared = (&*b).gcd(&*d);
    let b_only = &*b / &shared;
    let numerator = &*a * (&*d / &shared) + &*c * &b_only;
    let common = (&numerator).gcd(&shared);
    Number::reduced(divide_out(&numerator, &common), b_only * (&*d / common))
}

#[inline]
fn multiply(left: &Number, right: &Number) -> Number {
    let (Some((a, b)), Some((c, d))) = (left.words(), right.words()) else {
        return multiply_big(left, right);
    };
    if b == 1 && d == 1 {
        return Number::reduced_words(i128::from(a) * i128::from(c), 1);
    }
    let (ad, cb) = (gcd(a.unsigned_abs(), d), gcd(c.unsigned_abs(), b));
    let numerator = i128::from(a / ad as i64) * i128::from(c / cb as i64);
    Number::reduced_words(numerator, u128::from(b / cb) * u128::from(d / ad))
}

#[inline(never)]
fn multiply_big(left: &Number, right: &Number) -> Number {
    if left.is_zero() || right.is_zero() {
        return Number::ZERO;
    }
    if left.is_one() || right.is_one() {
        return if left.is_one() { right.clone() } else { left.clone() };
    }
    let ((a, b), (c, d)) = (left.parts(), right.parts());
    if b.is_one() && d.is_one() {
        return (&*a * &*c).into();
    }
    let (ad, cb) = ((&*a).gcd(&*d), (&*c).gcd(&*b));
    Number::reduced(divide_out(&a, &ad) * divide_out(&c, &cb), (&*b / cb) * (&*d / ad))
}

impl Number {
    /// `1 / self`.
    ///
    /// # Panics
    /// If the number is zero.
    pub fn reciprocal(&self) -> Self {
        if let Some((n, d)) = self.words() {
            let numerator = i128::from(d) * i128::from(n.signum());
            return Self::reduced_words(numerator, n.unsigned_abs().into());
        }
        let (n, d) = self.parts();
        Self::reduced(IBig::from_parts(n.sign(), d.into_owned()), (&*n).unsigned_abs())
    }
}

impl Neg for Number {
    type Output = Self;
    #[inline]
    fn neg(mut self) -> Self {
        match &mut self.0 {
            Repr::Small(numerator, _) => *numerator = -*numerator,
            Repr::Big(big) => {
                let numerator = &mut Arc::make_mut(big).0;
                *numerator = -std::mem::take(numerator);
            }
        }
        self
    }
}

impl Neg for &Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        -self.clone()
    }
}

/// Implements an operator for every mix of owned and borrowed operands.
macro_rules! operator {
    ($name:ident, $method:ident, $function:expr) => {
        operator!($name, $method, $function, Number, Number);
        operator!($name, $method, $function, Number, &Number);
        operator!($name, $method, $function, &Number, Number);
        operator!($name, $method, $function, &Number, &Number);
    };
    ($name:ident, $method:ident, $function:expr, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Number;
            #[inline]
            fn $method(self, right: $right) -> Number {
                $function(&self, &right)
            }
        }
    };
}

#[inline]
fn subtract(left: &Number, right: &Number) -> Number {
    add(left, &-right)
}

#[inline]
fn divide(left: &Number, right: &Number) -> Number {
    if right.is_one() { left.clone() } else { multiply(left, &right.reciprocal()) }
}

operator!(Add, add, add);
operator!(Sub, sub, subtract);
operator!(Mul, mul, multiply);
operator!(Div, div, divide);

impl AddAssign<&Number> for Number {
    #[inline]
    fn add_assign(&mut self, right: &Number) {
        *self = add(self, right);
    }
}

impl SubAssign<&Number> for Number {
    #[inline]
    fn sub_assign(&mut self, right: &Number) {
        *self = subtract(self, right);
    }
}
