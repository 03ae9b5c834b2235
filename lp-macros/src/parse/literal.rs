//! Number literals, read from their text and never through a float.
//!
//! Rust's lexer takes `3x` as one literal with the suffix `x`, and `2e1` or `0x1` as plain numbers,
//! though on paper they could be coefficients of `e1` and `x1`.

use exact_lp_model::arithmetic::{Number, NumberError};

use crate::syntax::Rival;

pub struct Literal<'a> {
    pub value: Number,
    /// The name glued to the number.
    pub suffix: Option<&'a str>,
    pub rivals: Vec<Rival>,
}

/// Whether Rust would take this suffix for the literal's type.
pub fn is_number_type(suffix: &str) -> bool {
    let size = suffix.strip_prefix(['i', 'u']);
    matches!(size, Some("8" | "16" | "32" | "64" | "128" | "size"))
        || matches!(suffix, "f16" | "f32" | "f64" | "f128")
}

/// The least and the greatest value of an integer type. `usize` and `isize` have 64 bits.
pub fn integer_range(name: &str) -> Option<[Number; 2]> {
    let bits: i64 =
        name.strip_prefix(['i', 'u']).filter(|_| is_number_type(name))?.parse().unwrap_or(64);
    let count = Number::power_of_two(bits - i64::from(name.starts_with('i')));
    Some([if name.starts_with('i') { -&count } else { Number::ZERO }, count - Number::ONE])
}

/// The value of `u16::MAX` and its like.
pub fn type_limit(kind: &str, name: &str) -> Option<Number> {
    let [least, most] = integer_range(kind)?;
    [("MIN", least), ("MAX", most)]
        .into_iter()
        .find_map(|(own, value)| (own == name).then_some(value))
}

/// The name glued to a number.
pub fn suffix(text: &str) -> Option<&str> {
    let suffix = &text[number_length(text)..];
    let is_name = text.starts_with(|c: char| c.is_ascii_digit())
        && suffix.starts_with(|c: char| !c.is_ascii_digit());
    is_name.then_some(suffix)
}

fn radix(text: &str) -> u32 {
    match text.get(..2) {
        Some("0x") => 16,
        Some("0o") => 8,
        Some("0b") => 2,
        _ => 10,
    }
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize, radix: u32| {
        from + text[from..].chars().take_while(|c| c.is_digit(radix) || *c == '_').count()
    };
    if radix(text) != 10 {
        return digits(2, radix(text));
    }
    let mut end = digits(0, 10);
    if text[end..].starts_with('.') {
        end = digits(end + 1, 10);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let start = end + 1 + usize::from(exponent.starts_with(['+', '-']));
        if text[start..digits(start, 10)].contains(|c: char| c != '_') {
            return digits(start, 10);
        }
    }
    end
}

/// Reads a literal. `after_point` says that a `.` stood before it, as in `.5x`.
pub fn read(text: &str, after_point: bool) -> Result<Literal<'_>, NumberError> {
    let (number, rest) = text.split_at(number_length(text));
    let (suffix, radix) = (suffix(text), radix(text));
    if suffix.is_none() && !rest.is_empty() || after_point && radix != 10 {
        return Err(NumberError::Malformed);
    }
    let point = if after_point { "." } else { "" };
    let value = if radix == 10 {
        Number::parse(&format!("{point}{}", number.replace('_', "")))?
    } else {
        let digits = number[2..].chars().filter_map(|digit| digit.to_digit(radix));
        let base = Number::from(i64::from(radix));
        digits.fold(Number::ZERO, |value, digit| value * &base + Number::from(i64::from(digit)))
    };
    // A name could start at the number's first letter, or at an underscore before the suffix.
    let letter = number.find(|c: char| c.is_ascii_alphabetic());
    let underscore = Some(number.trim_end_matches('_').len()).filter(|&at| at < number.len());
    let rival = |at: usize| Rival {
        name: text[at..].split(['+', '-']).next().unwrap_or_default().to_owned(),
        spaced: format!("{point}{} {}", &text[..at], &text[at..]),
    };
    Ok(Literal { value, suffix, rivals: letter.into_iter().chain(underscore).map(rival).collect() })
}
