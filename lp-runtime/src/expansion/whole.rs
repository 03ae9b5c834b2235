//! Arithmetic in an index, such as `stock[t - 1]`. With `t: usize` at 0, Rust's own would panic or
//! wrap around; this gives -1, which is then reported as outside the set.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::scope::Scope;
use crate::key::ToIndex;
use crate::pattern::Span;

/// The result of arithmetic in an index.
// It is not `Clone`, which keeps its conversions apart from that of a key to itself.
pub enum Whole {
    Number(i128),
    /// After an overflow or a division by zero.
    Failed,
    /// An operand was no integer.
    Unknown,
}

impl Whole {
    #[inline]
    pub fn of(number: impl Integer) -> Self {
        number.widened().map_or(Self::Failed, Self::Number)
    }

    #[inline]
    fn combine(self, other: Self, operation: fn(i128, i128) -> Option<i128>) -> Self {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => {
                operation(a, b).map_or(Self::Failed, Self::Number)
            }
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            _ => Self::Failed,
        }
    }

    #[inline]
    fn narrowed<T: TryFrom<i128>>(&self) -> Option<T> {
        if let Self::Number(number) = self { (*number).try_into().ok() } else { None }
    }
}

impl Span {
    /// `start..end`, or with `..=` if it is closed.
    pub fn new(start: Option<Whole>, end: Option<Whole>, is_closed: bool, scope: &Scope) -> Self {
        let number = |end: Whole| {
            let number = end.narrowed::<i128>();
            scope.check(
                number
                    .map(drop)
                    .ok_or("an end of a slice's range overflows, or is divided by zero"),
            );
            number.unwrap_or_default()
        };
        let last = end.map_or(i128::MAX, |end| number(end).saturating_sub((!is_closed).into()));
        Self(start.map_or(i128::MIN, number)..=last)
    }
}

/// An operand in the user's own Rust, which need not be an integer.
pub struct Operand<'a, T>(pub &'a T);

pub trait ToWhole {
    fn whole(self) -> Whole;
}

impl<T: Integer> ToWhole for &&Operand<'_, T> {
    #[inline]
    fn whole(self) -> Whole {
        Whole::of(self.0)
    }
}

impl<T> ToWhole for &Operand<'_, T> {
    fn whole(self) -> Whole {
        Whole::Unknown
    }
}

/// Arithmetic as Rust would do it, which gives the result its type `T`.
pub struct Native<T, F>(F, PhantomData<T>);

impl<T, F: FnOnce() -> T> Native<T, F> {
    #[inline]
    pub fn new(compute: F) -> Self {
        Self(compute, PhantomData)
    }
}

/// An inherent method is found before that of a trait, where its bounds hold.
impl<T: Integer + TryFrom<i128>, F: FnOnce() -> T> Native<T, F> {
    #[inline]
    pub fn or_exactly(self, exact: Whole, text: &str, scope: &Scope) -> Option<T> {
        let result =
            if matches!(exact, Whole::Unknown) { Some(self.0()) } else { exact.narrowed() };
        if result.is_none() {
            let kind = std::any::type_name::<T>();
            scope.fail(format_args!("the index `{text}` is {exact:?}, which no `{kind}` can be"));
        }
        result
    }
}

pub trait AsWritten<T> {
    fn or_exactly(self, exact: Whole, text: &str, scope: &Scope) -> Option<T>;
}

impl<T, F: FnOnce() -> T> AsWritten<T> for Native<T, F> {
    fn or_exactly(self, _: Whole, _: &str, _: &Scope) -> Option<T> {
        Some(self.0())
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
                self.narrowed()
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
                self.combine(right, i128::$checked)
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
        Self::Number(0) - self
    }
}

impl fmt::Debug for Whole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            _ => f.write_str("an overflow or a division by zero"),
        }
    }
}
