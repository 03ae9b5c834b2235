//! An optimum as the type that is wanted of it.

use crate::message::Message;
use crate::number::Fraction;

/// A value in each way that a type may take it.
#[derive(Clone, Copy)]
pub struct Optimum {
    /// The numerator and the denominator, if they fit.
    pub exact: Option<(i128, i128)>,
    /// The nearest.
    pub double: f64,
    /// The nearest.
    pub single: f32,
}

/// The types that an optimum can have.
#[diagnostic::on_unimplemented(
    message = "an optimum is an integer or a float, and `{Self}` is wanted here"
)]
pub trait Wanted: Copy {
    const NAME: &str;
    /// Of an integer type, the least and the greatest value that an `i128` can have too.
    const RANGE: Option<(i128, i128)>;
}

macro_rules! wanted {
    ($($type:ty),*; $($float:ty),*) => {
        $(impl Wanted for $type {
            const NAME: &str = stringify!($type);
            const RANGE: Option<(i128, i128)> = Some((Self::MIN as i128, if (Self::MAX as i128) < 0 { i128::MAX } else { Self::MAX as i128 }));
        })*
        $(impl Wanted for $float {
            const NAME: &str = stringify!($float);
            const RANGE: Option<(i128, i128)> = None;
        })*
    };
}

wanted!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize; f32, f64);

impl Optimum {
    pub(crate) const fn of(Fraction { top, bottom }: Fraction) -> Self {
        // Long division to more bits than a float has. A last bit that is set stands for any remainder.
        let divisor = bottom as u128;
        let (mut quotient, mut rest, mut unit) =
            (top.unsigned_abs() / divisor, top.unsigned_abs() % divisor, top.signum() as f64);
        while rest != 0 && quotient < 1 << 60 {
            (quotient, rest, unit) =
                (2 * quotient + 2 * rest / divisor, 2 * rest % divisor, unit / 2.0);
        }
        quotient |= (rest != 0) as u128;
        Self {
            exact: Some((top, bottom)),
            double: quotient as f64 * unit,
            single: (quotient as f32 as f64 * unit) as f32,
        }
    }

    /// The value itself, if that is whole.
    pub const fn numerator(self) -> i128 {
        if let Some((top, _)) = self.exact { top } else { 0 }
    }

    /// The right one of its casts to the wanted type: of the numerator, of the double, and of the single.
    ///
    /// # Errors
    /// If the type cannot hold it.
    #[allow(clippy::result_large_err, reason = "there is no allocator")]
    pub const fn pick<T: Wanted>(self, [whole, double, single]: [T; 3]) -> Result<T, Message> {
        match (T::RANGE, self.exact) {
            (None, _) if size_of::<T>() == 8 && self.double.is_finite() => return Ok(double),
            (None, _) if size_of::<T>() == 4 && self.single.is_finite() => return Ok(single),
            (Some((least, most)), Some((top, 1))) if least <= top && top <= most => {
                return Ok(whole);
            }
            _ => {}
        }
        let mut message = Message::new("the optimum is ");
        match self.exact {
            Some((top, bottom)) => message.number(Fraction { top, bottom }),
            None => message.text("longer than 128 bits"),
        };
        message.text(", which `").text(T::NAME).text("` cannot hold");
        Err(message)
    }
}
