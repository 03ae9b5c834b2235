//! Numbers as text, exact in every digit.

use std::fmt;

use dashu_int::UBig;
use dashu_int::ops::DivRem;
use dashu_int::ops::UnsignedAbs;

use super::{Number, Rational};

/// The largest decimal exponent that is read: beyond it a few bytes would stand for a huge number.
const MAX_EXPONENT: u64 = 10_000;

/// Why a text is not a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberError {
    /// It does not have the form of one.
    Malformed,
    /// Its exponent is beyond the limit.
    Exponent,
    /// It is a fraction over zero.
    ZeroDenominator,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed => f.write_str("is not a number"),
            Self::Exponent => write!(f, "has an exponent beyond the limit of ±{MAX_EXPONENT}"),
            Self::ZeroDenominator => f.write_str("divides by zero"),
        }
    }
}

/// Reads `3`, `-0.1`, `4.452e-9` or `2/3`, exactly.
pub fn parse_rational(text: &str) -> Option<Rational> {
    Number::parse(text).ok().map(|number| number.to_rational())
}

impl Number {
    /// Reads `3`, `-.5`, `4.452e-9`, Fortran's `1D+3`, or a fraction `p/q` of two such numbers.
    pub fn parse(text: &str) -> Result<Self, NumberError> {
        let Some(slash) = text.bytes().position(|byte| byte == b'/') else {
            return parse_decimal(text);
        };
        let (top, bottom) = (parse_decimal(&text[..slash])?, parse_decimal(&text[slash + 1..])?);
        if bottom.is_zero() { Err(NumberError::ZeroDenominator) } else { Ok(top / bottom) }
    }

    /// `10` to the power `exponent`.
    pub fn power_of_ten(exponent: i64) -> Self {
        let power = Self::from(10).pow(exponent.unsigned_abs() as usize);
        if exponent < 0 { power.reciprocal() } else { power }
    }

    /// The number as a decimal, if it has a finite one.
    pub fn exact_decimal(&self) -> Option<String> {
        let (numerator, denominator) = self.parts();
        let twos = denominator.trailing_zeros().unwrap_or(0);
        let mut rest = &*denominator >> twos;
        let fives = rest.remove(&UBig::from(5u8)).unwrap_or(0);
        let places = twos.max(fives);
        rest.is_one().then(|| {
            let digits = (&*numerator).unsigned_abs() * UBig::from(5u8).pow(places - fives);
            self.place_point(&(digits << (places - twos)).to_string(), -(places as i64))
        })
    }

    /// The nearest decimal with so many significant digits, and whether it is exact.
    pub fn rounded_decimal(&self, digits: usize) -> (String, bool) {
        if self.is_zero() {
            return ("0".into(), true);
        }
        let (numerator, denominator) = self.parts();
        // The estimate of the leading digit's place is too low by at most two.
        let leading = (self.log2() * std::f64::consts::LOG10_2).floor() as i64 - 1;
        let mut exponent = leading + 1 - digits as i64;
        let (mut top, mut bottom) = ((&*numerator).unsigned_abs(), denominator.into_owned());
        let ten = UBig::from(10u8);
        *(if exponent < 0 { &mut top } else { &mut bottom }) *=
            ten.pow(exponent.unsigned_abs() as usize);
        while &top / &bottom >= ten.pow(digits) {
            bottom *= &ten;
            exponent += 1;
        }
        let rounded = (&top + (&bottom >> 1)) / &bottom;
        (self.place_point(&rounded.to_string(), exponent), rounded * bottom == top)
    }

    /// Writes `digits × 10^exponent` with this number's sign, in the plainest form that is short.
    fn place_point(&self, digits: &str, exponent: i64) -> String {
        let kept = digits.trim_end_matches('0');
        if kept.is_empty() {
            return "0".into();
        }
        let sign = if self.is_negative() { "-" } else { "" };
        let point = digits.len() as i64 + exponent;
        let trailing_zeros = point - kept.len() as i64;
        if point < -5 || trailing_zeros > 12 {
            // What is written must be readable, so digits take up what the exponent cannot.
            let limit = MAX_EXPONENT as i64;
            let exponent = (point - 1).clamp(-limit, limit);
            format!("{sign}{}e{exponent}", positional(kept, point - exponent))
        } else {
            format!("{sign}{}", positional(kept, point))
        }
    }
}

/// `digits` with a decimal point after the first `point` of them, padded with zeros to reach it.
fn positional(digits: &str, point: i64) -> String {
    match usize::try_from(point) {
        Ok(0) | Err(_) => format!("0.{}{digits}", "0".repeat(point.unsigned_abs() as usize)),
        Ok(point) if point < digits.len() => format!("{}.{}", &digits[..point], &digits[point..]),
        Ok(point) => format!("{digits}{}", "0".repeat(point - digits.len())),
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn parse_exponent(text: &str) -> Result<i64, NumberError> {
    if text.is_empty() {
        return Ok(0);
    }
    let text = text.strip_prefix(['e', 'E', 'd', 'D']).ok_or(NumberError::Malformed)?;
    let (negative, text) = split_sign(text);
    let (digits, rest) = split_digits(text);
    if digits.is_empty() || !rest.is_empty() {
        return Err(NumberError::Malformed);
    }
    match digits.parse::<u64>() {
        Ok(size) if size <= MAX_EXPONENT => Ok(if negative { -(size as i64) } else { size as i64 }),
        _ => Err(NumberError::Exponent),
    }
}

fn parse_decimal(text: &str) -> Result<Number, NumberError> {
    let (negative, text) = split_sign(text);
    let (whole, rest) = split_digits(text);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
    if whole.is_empty() && fraction.is_empty() {
        return Err(NumberError::Malformed);
    }
    let fraction = fraction.trim_end_matches('0');
    let exponent = parse_exponent(rest)? - fraction.len() as i64;
    let size = if whole.len() + fraction.len() <= 18 && exponent.abs() <= 18 {
        let digits = whole.bytes().chain(fraction.bytes());
        let mantissa = digits.fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'));
        let power = 10u64.pow(exponent.unsigned_abs() as u32);
        if exponent < 0 {
            short_decimal(mantissa, power)
        } else {
            Number::reduced_words(i128::from(mantissa) * i128::from(power), 1)
        }
    } else {
        let digits = format!("0{whole}{fraction}");
        let mantissa: UBig = digits.parse().map_err(|_| NumberError::Malformed)?;
        long_decimal(mantissa, exponent)
    };
    Ok(if negative { -size } else { size })
}

/// `mantissa / power`, for a power of ten. Only twos and fives can cancel, which takes no gcd.
fn short_decimal(mut mantissa: u64, mut power: u64) -> Number {
    while mantissa.is_multiple_of(5) && power.is_multiple_of(5) {
        (mantissa, power) = (mantissa / 5, power / 5);
    }
    let twos = (mantissa | power).trailing_zeros();
    Number::reduced_words((mantissa >> twos).into(), (power >> twos).into())
}

/// `mantissa · 10^exponent`. A binary float that is written in full loses all its fives, and needs no gcd.
fn long_decimal(mantissa: UBig, exponent: i64) -> Number {
    let places = exponent.unsigned_abs() as usize;
    if exponent >= 0 {
        return Number::from(mantissa) * Number::power_of_ten(exponent);
    }
    let fives = UBig::from(5u8).pow(places);
    match (&mantissa).div_rem(&fives) {
        (whole, rest) if rest.is_zero() => Number::fraction(whole.into(), UBig::ONE << places),
        _ => Number::fraction(mantissa.into(), fives << places),
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.words(), self.parts()) {
            (Some((numerator, 1)), _) => write!(f, "{numerator}"),
            (Some((numerator, denominator)), _) => write!(f, "{numerator}/{denominator}"),
            (None, (numerator, denominator)) if denominator.is_one() => write!(f, "{numerator}"),
            (None, (numerator, denominator)) => write!(f, "{numerator}/{denominator}"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
