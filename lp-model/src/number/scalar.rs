//! The Rust types that a model accepts as numbers.

use num_bigint::{BigInt, BigUint};
use num_rational::Ratio;

use super::Number;

/// A number that a model accepts: any integer type, [`Ratio`] or float, or a reference to one.
///
/// A float means the shortest decimal that prints it, so `0.1` is exactly 1/10. For its binary
/// value, pass `Rational::from_float(0.1).unwrap()`, or in `lp!` declare `param x as binary`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number that a model accepts",
    label = "expected an integer, a float or a `Ratio`"
)]
pub trait Scalar: ToValue {}

impl<T: ToValue + ?Sized> Scalar for T {}

/// What a [`Scalar`] stands for.
#[derive(Debug, Clone)]
pub enum Value {
    /// An ordinary number.
    Finite(Number),
    /// An infinity, which can be a bound but not a coefficient.
    Infinite {
        /// Whether it is −∞.
        negative: bool,
    },
    /// No number at all, and why.
    Invalid(&'static str),
}

impl Value {
    /// The number 0.
    pub const ZERO: Self = Self::Finite(Number::ZERO);

    /// The reason for a division by zero.
    pub const DIVISION_BY_ZERO: &'static str = "division by zero";

    /// The most bits in a number that `lp!` computes, lest a few tokens exhaust the machine.
    pub const MAX_BITS: usize = 1 << 20;
    /// The reason for a number beyond [`Self::MAX_BITS`].
    pub const TOO_LARGE: &'static str = "a computed number has more than about 300,000 digits";

    /// The number, or why it cannot be a coefficient.
    #[inline]
    pub fn finite(self) -> Result<Number, &'static str> {
        match self {
            Self::Finite(number) => Ok(number),
            Self::Infinite { .. } => Err("a coefficient is infinite"),
            Self::Invalid(reason) => Err(reason),
        }
    }

    /// `self + other`.
    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a + b),
            (Self::Invalid(reason), _) | (_, Self::Invalid(reason)) => Self::Invalid(reason),
            (Self::Infinite { negative: a }, Self::Infinite { negative: b }) if a != b => {
                Self::Invalid("infinity is subtracted from infinity")
            }
            (Self::Finite(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    /// `self * other`.
    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a * b),
            (Self::Invalid(reason), _) | (_, Self::Invalid(reason)) => Self::Invalid(reason),
            (Self::Finite(n), _) | (_, Self::Finite(n)) if n.is_zero() => {
                Self::Invalid("infinity is multiplied by zero")
            }
            _ => Self::Infinite { negative: self.is_negative() != other.is_negative() },
        }
    }

    /// `1 / self`.
    pub fn reciprocal(&self) -> Self {
        match self {
            Self::Finite(number) if number.is_zero() => Self::Invalid(Self::DIVISION_BY_ZERO),
            Self::Finite(number) => Self::Finite(number.reciprocal()),
            Self::Infinite { .. } => Self::Invalid("division by infinity"),
            Self::Invalid(_) => self.clone(),
        }
    }

    /// `self` to a whole power.
    pub fn power(&self, exponent: &Self) -> Self {
        let (base, exponent) = match (self, exponent) {
            (Self::Finite(base), Self::Finite(exponent)) => (base, exponent),
            (Self::Invalid(reason), _) | (_, Self::Invalid(reason)) => {
                return Self::Invalid(reason);
            }
            _ => return Self::Invalid("a power involves infinity"),
        };
        if !exponent.is_integer() {
            return Self::Invalid("an exponent is not a whole number");
        }
        let size = exponent.words().map_or(u64::MAX, |(size, _)| size.unsigned_abs());
        if size.saturating_mul(base.bits() as u64) > Self::MAX_BITS as u64 {
            return Self::Invalid(Self::TOO_LARGE);
        }
        let power = Self::Finite(base.pow(size as usize));
        if exponent.is_negative() { power.reciprocal() } else { power }
    }

    /// `-self`.
    pub fn negated(&self) -> Self {
        self.times(&Self::Finite(-Number::ONE))
    }

    fn is_negative(&self) -> bool {
        match self {
            Self::Finite(number) => number.is_negative(),
            Self::Infinite { negative } => *negative,
            Self::Invalid(_) => false,
        }
    }
}

/// The conversion behind [`Scalar`], which seals it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number that a model accepts",
    label = "expected an integer, a float or a `Ratio`"
)]
pub trait ToValue {
    /// What the number stands for.
    fn to_value(&self) -> Value;

    /// The same, but a float stands for its binary value.
    fn to_binary_value(&self) -> Value {
        self.to_value()
    }
}

macro_rules! convert {
    ($($type:ty),* => |$value:ident| $body:expr) => {
        $(convert!($type => |$value| $body;);)*
    };
    ($type:ty => |$value:ident| $body:expr; $($float:ty)?) => {
        #[diagnostic::do_not_recommend]
        impl ToValue for $type {
            #[inline]
            fn to_value(&self) -> Value {
                let $value = self;
                $body
            }

            $(fn to_binary_value(&self) -> Value {
                Number::binary(<$float>::into(*self)).map_or_else(|| self.to_value(), Value::Finite)
            })?
        }
    };
}

convert!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize
    => |value| Value::Finite(Number::reduced_words(*value as i128, 1)));
convert!(i128 => |value| Value::Finite(Number::reduced_words(*value, 1)));
convert!(u128 => |value| Value::Finite(dashu_int::UBig::from(*value).into()));
convert!(BigInt => |value| Value::Finite(value.into()));
convert!(BigUint => |value| BigInt::from(value.clone()).to_value());
convert!(f32 => |value| printed(f64::from(*value), value); f32);
convert!(f64 => |value| short_decimal(*value).map_or_else(|| printed(*value, value), Value::Finite); f64);

/// The decimal with few places that rounds to `value`, found without printing.
fn short_decimal(value: f64) -> Option<Number> {
    // Two decimals of at most 15 digits never round to the same `f64`.
    [1, 100, 1_000_000].into_iter().find_map(|scale: u64| {
        let digits = (value * scale as f64 + 0.5f64.copysign(value)) as i64;
        (digits.unsigned_abs() < 10u64.pow(15) && digits as f64 / scale as f64 == value)
            .then(|| Number::word_fraction(digits.into(), scale))
    })
}

fn printed(value: f64, original: &dyn std::fmt::LowerExp) -> Value {
    if value.is_infinite() {
        return Value::Infinite { negative: value < 0.0 };
    }
    Number::parse(&format!("{original:e}")).map_or(Value::Invalid("a number is NaN"), Value::Finite)
}

#[diagnostic::do_not_recommend]
impl<T: ToValue> ToValue for Ratio<T> {
    fn to_value(&self) -> Value {
        self.numer().to_value().times(&self.denom().to_value().reciprocal())
    }
}

#[diagnostic::do_not_recommend]
impl<T: ToValue + ?Sized> ToValue for &T {
    fn to_value(&self) -> Value {
        (**self).to_value()
    }

    fn to_binary_value(&self) -> Value {
        (**self).to_binary_value()
    }
}

#[diagnostic::do_not_recommend]
impl<T: ToValue + ?Sized> ToValue for &mut T {
    fn to_value(&self) -> Value {
        (**self).to_value()
    }

    fn to_binary_value(&self) -> Value {
        (**self).to_binary_value()
    }
}
