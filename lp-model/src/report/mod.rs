//! Models and answers as text for people.

mod algebra;
mod answer;
mod explanation;
mod table;

use std::borrow::Cow;

use crate::number::Number;

pub use algebra::{linear_text, sum_text};
pub use table::Table;

/// Significant digits in the decimal beside a fraction.
const DECIMAL_DIGITS: usize = 10;
/// A numerator or denominator with more digits than this is too long to read.
const READABLE_DIGITS: usize = 20;
/// How many leading digits stand for a part that is too long.
const SHOWN_DIGITS: usize = 6;

/// `text` with the characters that could steer a terminal written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    let escape = |c: char| if steers(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(escape).collect::<String>().into()
}

/// A fraction with its decimal: `3`, `11/5 (2.2)`, `1/3 (≈0.3333333333)`. Long parts are shortened.
pub fn value_text(value: &Number) -> String {
    let exact = value.to_string();
    let is_long = |part: &str| part.trim_start_matches('-').len() > READABLE_DIGITS;
    if value.is_integer() && !is_long(&exact) {
        return exact;
    }
    let shorten = |part: &str| {
        let digits = part.trim_start_matches('-').len();
        if is_long(part) {
            format!("{}…[{digits} digits]", &part[..part.len() - digits + SHOWN_DIGITS])
        } else {
            part.to_owned()
        }
    };
    let fraction = exact.split('/').map(shorten).collect::<Vec<String>>().join("/");
    let (decimal, is_exact) = value.rounded_decimal(DECIMAL_DIGITS);
    format!("{fraction} ({}{decimal})", if is_exact { "" } else { "≈" })
}
