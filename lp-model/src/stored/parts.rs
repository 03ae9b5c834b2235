//! The pieces that stored models and answers share.

use std::collections::HashSet;
use std::fmt;
use std::marker::PhantomData;

use hashbrown::HashMap;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::decimal::Decimals;
use crate::check::ProofError;
use crate::model::{Interval, Names, printable};
use crate::number::{Number, Threads};

/// Reducing a fraction takes time quadratic in its length, so the length has a limit.
const MAX_NUMBER_LENGTH: usize = 4_000_000;

/// An exponent may stand for as many digits as any float needs, but not for a memory bomb.
const MAX_UNWRITTEN_BITS: usize = 1100;

/// From so many multiplications of words on, a table of powers pays for printing.
const LEAST_WORK: u64 = 20_000;

/// The `format` key, which is from 1 to `NEWEST`. A file gets the lowest that can hold it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Format<const NEWEST: u64>(pub u64);

impl<const NEWEST: u64> Default for Format<NEWEST> {
    fn default() -> Self {
        Self(1)
    }
}

impl<const NEWEST: u64> Serialize for Format<NEWEST> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(self.0)
    }
}

impl<'de, const NEWEST: u64> Deserialize<'de> for Format<NEWEST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let format = u64::deserialize(deserializer)?;
        if (1..=NEWEST).contains(&format) {
            return Ok(Self(format));
        }

        Err(D::Error::custom(format!(
            "format {format} is unknown: this release reads formats 1 to {NEWEST}"
        )))
    }
}

pub(super) fn unknown(name: &str) -> ProofError {
    ProofError(format!("the answer names `{}`, which the model does not have", printable(name)))
}

pub(super) fn parse_number(text: &str) -> Result<Number, String> {
    if text.len() > MAX_NUMBER_LENGTH {
        return Err(format!("a number is longer than the limit of {MAX_NUMBER_LENGTH} characters"));
    }
    let refuse = |cause: &dyn fmt::Display| format!("`{:.40}` {cause}", printable(text));
    let number = Number::parse(text).map_err(|error| refuse(&error))?;
    if number.bits() > 4 * text.len() + MAX_UNWRITTEN_BITS {
        return Err(refuse(&"has an exponent too large for JSON: write it out"));
    }
    Ok(number)
}

fn parse<E: Error>(text: &str) -> Result<Number, E> {
    parse_number(text).map_err(E::custom)
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse(&String::deserialize(deserializer)?)
    }
}

/// An interval is the pair `[low, high]`, with `"-inf"` and `"inf"` for ends that are not there.
impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = |end: &Option<Number>, infinite: &str| {
            end.as_ref().map_or(infinite.into(), Number::to_string)
        };
        (text(&self.lower, "-inf"), text(&self.upper, "inf")).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Interval {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (lower, upper) = <(String, String)>::deserialize(deserializer)?;
        let end = |text: &str, infinite: &str| (text != infinite).then(|| parse(text)).transpose();
        Ok(Self { lower: end(&lower, "-inf")?, upper: end(&upper, "inf")? })
    }
}

/// A map that keeps its order, and refuses a name that comes twice.
#[derive(Debug, Clone)]
pub(super) struct ByName<T> {
    pub entries: Vec<(String, T)>,
    /// Those that may print it.
    pub threads: Threads,
}

impl<T> FromIterator<(String, T)> for ByName<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(entries: I) -> Self {
        Self { entries: Vec::from_iter(entries), threads: Threads::One }
    }
}

impl ByName<Number> {
    /// The values that are not zero, under their names.
    pub(super) fn nonzero(
        names: &Names,
        values: impl IntoIterator<Item = (usize, Number)>,
    ) -> Self {
        let nonzero = values.into_iter().filter(|term| !term.1.is_zero());
        nonzero.map(|(index, value)| (names.get(index).to_owned(), value)).collect()
    }

    /// The values by index, or the first name that is not among `names`.
    pub(super) fn resolve(&self, names: &Names) -> Result<Vec<(usize, Number)>, &str> {
        self.entries
            .iter()
            .map(|(name, value)| Ok((names.find(name).ok_or(name.as_str())?, value.clone())))
            .collect()
    }
}

/// A number whose parts are printed already: its sign, its numerator, and any denominator.
struct Printed<'a>(&'a str, &'a str, &'a str);

impl Serialize for Printed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self(sign, top, "1") => serializer.collect_str(&format_args!("{sign}{top}")),
            Self(sign, top, bottom) => {
                serializer.collect_str(&format_args!("{sign}{top}/{bottom}"))
            }
        }
    }
}

impl Serialize for ByName<Number> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { entries, threads } = self;
        let long = entries.iter().filter(|entry| entry.1.words().is_none());
        let work = long.map(|entry| 2 * (entry.1.bits() as u64 / 64).pow(2)).sum();
        if work < LEAST_WORK {
            return serializer.collect_map(entries.iter().map(|(name, value)| (name, value)));
        }
        // Many long numbers share a part, which is printed once.
        let fractions = Vec::from_iter(entries.iter().map(|entry| entry.1.parts()));
        let (mut parts, mut places) = (Vec::new(), HashMap::new());
        let mut place = |words| {
            *places.entry(words).or_insert_with(|| {
                parts.push(words);
                parts.len() - 1
            })
        };
        let places: Vec<(usize, usize)> = fractions
            .iter()
            .map(|(top, bottom)| (place(top.as_sign_words().1), place(bottom.as_words())))
            .collect();
        let decimals = Decimals::new(parts.iter().map(|words| words.len()));
        let texts = threads.map(parts.len(), work, &|at| decimals.print(parts[at]));
        serializer.collect_map(entries.iter().zip(places).map(|((name, value), (top, bottom))| {
            let sign = if value.is_negative() { "-" } else { "" };
            (name, Printed(sign, &texts[top], &texts[bottom]))
        }))
    }
}

impl Serialize for ByName<Interval> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.entries.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByName<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

struct Entries<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = ByName<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from names to values")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<ByName<T>, A::Error> {
        let mut entries: Vec<(String, T)> = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
        }
        let mut seen = HashSet::new();
        if let Some((name, _)) = entries.iter().find(|(name, _)| !seen.insert(name)) {
            return Err(A::Error::custom(format!("`{}` is given twice", printable(name))));
        }
        Ok(ByName::from_iter(entries))
    }
}

/// A binary format cannot tell whether a key was left out, so its layout has none that is optional.
pub(super) fn in_text_only<'de, T: Deserialize<'de> + Default, D: Deserializer<'de>>(
    input: D,
) -> Result<T, D::Error> {
    if input.is_human_readable() { T::deserialize(input) } else { Ok(T::default()) }
}
