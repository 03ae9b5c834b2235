//! Arithmetic in an index, such as `stock[t - 1]`. With `t: usize` at 0, Rust's own would panic or
//! wrap around; this gives -1, which is then reported as outside the set.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use crate::key::ToIndex;

/// A whole number, or `None` after an overflow or a division by zero.
// It is not `Clone`, which keeps its conversions apart from that of a key to itself.
pub struct Whole(Option<i128>);

impl Whole {
    #[inline]
    pub fn of(number: impl Integer) -> Self {
        Self(number.widened())
    }
}

#[diagnostic::on_unimplemented(
    message = "arithmetic in an index needs integers, and this is `{Self}`",
    label = "for other types, put the whole index in braces"
)]
pub trait Integer {
    fn widened(&self) -> Option<i128>;
}

impl<T: Integer> Integer for &T {
    fn widened(&self) -> Option<i128> {
        T::widened(self)
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {
            #[inline]
            fn widened(&self) -> Option<i128> {
                (*self).try_into().ok()
            }
        }
        impl ToIndex<$type> for Whole {
            #[inline]
            fn to_index(&self) -> Option<$type> {
                self.0?.try_into().ok()
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident),*) => {$(
        impl $operator for Whole {
            type Output = Self;
            #[inline]
            fn $method(self, right: Self) -> Self {
                Self(self.0.zip(right.0).and_then(|(left, right)| left.$checked(right)))
            }
        }
    )*};
}

operators!(
    Add add checked_add,
    Sub sub checked_sub,
    Mul mul checked_mul,
    Div div checked_div,
    Rem rem checked_rem
);

impl Neg for Whole {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.and_then(i128::checked_neg))
    }
}

impl fmt::Debug for Whole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(number) => number.fmt(f),
            None => f.write_str("an overflow or a division by zero"),
        }
    }
}
