//! Arithmetic that stops the build where it would overflow, whatever the profile's overflow checks.

/// Fails the build, since nothing may pass undecided.
macro_rules! undecided {
    ($reason:literal) => {
        panic!(concat!(
            "this is undecided, since ",
            $reason,
            "\nhelp: state the values, as in `const LEN = 600`, and the macro's full solver decides it"
        ))
    };
}
pub(crate) use undecided;

/// The result of an `overflowing_` method. Each call costs rustc's evaluation time, so this is no function.
macro_rules! exact {
    ($result:expr) => {
        match $result {
            (value, false) => value,
            _ => $crate::number::overflow(),
        }
    };
}
pub(crate) use exact;

pub const fn overflow() -> ! {
    undecided!("a number would overflow the 128 bits of rustc's evaluation")
}

pub const fn add(a: i128, b: i128) -> i128 {
    exact!(a.overflowing_add(b))
}

pub const fn mul(a: i128, b: i128) -> i128 {
    exact!(a.overflowing_mul(b))
}

/// The greatest common divisor, which is not negative.
pub const fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 && b != 1 && b != -1 {
        (a, b) = (b, a % b);
    }
    if b == 0 { exact!(a.overflowing_abs()) } else { 1 }
}

/// The types that a constant may have.
#[diagnostic::on_unimplemented(
    message = "a constant of a model is an integer, and this is `{Self}`"
)]
pub trait Integer {
    const IS_SIGNED: bool;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {
            const IS_SIGNED: bool = <$type>::MIN != 0;
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// A constant `as i128`, once it is known to have lost nothing by that.
pub const fn whole<T: Integer>(_: &T, cast: i128) -> i128 {
    assert!(T::IS_SIGNED || cast >= 0, "a constant of a model can be at most `i128::MAX`");
    cast
}

/// A number in lowest terms, with a positive denominator.
#[derive(Clone, Copy)]
pub struct Fraction {
    pub top: i128,
    pub bottom: i128,
}

impl Fraction {
    pub const fn whole(top: i128) -> Self {
        Self { top, bottom: 1 }
    }

    pub const fn new(top: i128, bottom: i128) -> Self {
        if bottom == 1 {
            return Self { top, bottom };
        }
        assert!(bottom != 0, "with these constants, the model has a division by zero");
        let common = gcd(top, bottom) * bottom.signum();
        Self {
            top: exact!(top.overflowing_div(common)),
            bottom: exact!(bottom.overflowing_div(common)),
        }
    }

    pub const fn plus(self, other: Self) -> Self {
        Self::new(
            add(mul(self.top, other.bottom), mul(other.top, self.bottom)),
            mul(self.bottom, other.bottom),
        )
    }

    pub const fn times(self, other: Self) -> Self {
        Self::new(mul(self.top, other.top), mul(self.bottom, other.bottom))
    }

    const fn power(self, exponent: Self) -> Self {
        assert!(exponent.bottom == 1, "with these constants, an exponent is not a whole number");
        if exponent.top.unsigned_abs() > u32::MAX as u128 {
            overflow();
        }
        let size = exponent.top.unsigned_abs() as u32;
        let (top, bottom) =
            (exact!(self.top.overflowing_pow(size)), exact!(self.bottom.overflowing_pow(size)));
        if exponent.top < 0 { Self::new(bottom, top) } else { Self { top, bottom } }
    }
}

/// How one number of a model comes of the constants. Operands are the positions of earlier steps.
#[derive(Clone, Copy)]
pub enum Step {
    /// A numerator and a denominator.
    Number(i128, i128),
    /// The constant at this position.
    Constant(usize),
    /// A sum.
    Add(usize, usize),
    /// A product.
    Multiply(usize, usize),
    /// A base to a whole power.
    Power(usize, usize),
    /// The larger of two.
    Max(usize, usize),
    /// A number rounded down.
    Floor(usize),
}

/// The value of each step.
pub const fn compute<const S: usize>(
    steps: &[Step; S],
    constants: &[(&str, i128)],
) -> [Fraction; S] {
    let (mut values, mut at) = ([Fraction::whole(0); S], 0);
    while at < S {
        values[at] = match steps[at] {
            Step::Number(top, bottom) => Fraction { top, bottom },
            Step::Constant(position) => Fraction::whole(constants[position].1),
            Step::Add(a, b) => values[a].plus(values[b]),
            Step::Multiply(a, b) => values[a].times(values[b]),
            Step::Power(a, b) => values[a].power(values[b]),
            Step::Max(a, b)
                if mul(values[a].top, values[b].bottom) < mul(values[b].top, values[a].bottom) =>
            {
                values[b]
            }
            Step::Max(a, _) => values[a],
            Step::Floor(a) => Fraction::whole(values[a].top.div_euclid(values[a].bottom)),
        };
        at += 1;
    }
    values
}

/// `real + tiny δ`, for a positive δ that is as small as need be. So `x < 3` is `x <= 3 - δ`.
#[derive(Clone, Copy)]
pub struct Value {
    pub real: i128,
    pub tiny: i128,
}

impl Value {
    pub const ZERO: Self = Self { real: 0, tiny: 0 };

    pub const fn is_below(self, other: Self) -> bool {
        self.real < other.real || self.real == other.real && self.tiny < other.tiny
    }

    pub const fn times(self, factor: i128) -> Self {
        Self {
            real: exact!(self.real.overflowing_mul(factor)),
            tiny: if self.tiny == 0 { 0 } else { mul(self.tiny, factor) },
        }
    }

    pub const fn minus(self, other: Self) -> Self {
        Self {
            real: exact!(self.real.overflowing_sub(other.real)),
            tiny: exact!(self.tiny.overflowing_sub(other.tiny)),
        }
    }

    /// The greatest whole number that is at most this over a positive `divisor`.
    pub const fn floor(self, divisor: i128) -> i128 {
        add(self.real.div_euclid(divisor), -((self.tiny < 0 && self.real % divisor == 0) as i128))
    }
}
