//! Names that every reader of a format takes as names, and as nothing more.

use std::collections::HashMap;

use exact_lp_model::contents::Names;

use super::Format;
use crate::{lp, mps};

/// What is kept free at the end of a name that is cut short, to make it unique.
const ROOM_FOR_SUFFIX: usize = 16;

/// Which names a file may have.
#[derive(Debug, Clone, Copy)]
pub struct Rules {
    format: Format,
    longest: usize,
    /// Whether they cover the quirks of CPLEX and HiGHS.
    is_wary: bool,
}

impl Rules {
    /// CBC overruns a buffer with a name of 160 characters.
    pub const MPS: Self = Self { format: Format::Mps, longest: 159, is_wary: true };
    /// CBC drops all names if one has more than 100.
    pub const LP: Self = Self { format: Format::Lp, longest: 100, is_wary: true };
    /// Stored solutions and bases may have the names that these looser rules give.
    pub const LOOSE: [Self; 2] = [
        Self { format: Format::Mps, longest: 255, is_wary: false },
        Self { format: Format::Lp, longest: 255, is_wary: false },
    ];

    fn allows(self, c: char) -> bool {
        match self.format {
            Format::Lp => {
                c.is_ascii_alphanumeric()
                    || "_.(),#$%&?@{}~!'\"".contains(c)
                    || c == '|' && !self.is_wary
            }
            _ => c.is_ascii_graphic(),
        }
    }

    /// Whether a name of allowed characters would still be misread, for how it starts or what it is.
    fn is_reserved(self, name: &str) -> bool {
        let starts_with = |start: &str| {
            name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
        };
        match self.format {
            Format::Lp => {
                // CPLEX takes `2 e1` for 20.
                let is_like_exponent = matches!(
                    name.as_bytes(),
                    [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9' | b'e' | b'E', ..]
                );
                name.starts_with(|c: char| c.is_ascii_digit() || ".,(".contains(c))
                    || starts_with("inf")
                    || starts_with("nan")
                    || starts_with("__pwl")
                    || lp::is_keyword(name)
                    || self.is_wary && is_like_exponent
            }
            _ => name.starts_with(['$', '*', '\'']) || self.is_wary && mps::is_keyword(name),
        }
    }

    pub fn safe(self, name: &str) -> String {
        let replace = |c: char| match c {
            _ if self.allows(c) => c,
            '[' => '(',
            ']' => ')',
            _ => '_',
        };
        let mut safe: String = name.replace(", ", ",").chars().map(replace).collect();
        if safe.len() > self.longest {
            safe.truncate(self.longest - ROOM_FOR_SUFFIX);
        }
        if self.format == Format::Lp
            && (safe.matches('(').count() != safe.matches(')').count() || safe.ends_with(','))
        {
            safe = safe.replace(['(', ')', ','], "_");
        }
        if self.is_reserved(&safe) {
            safe.truncate(self.longest - ROOM_FOR_SUFFIX);
            safe.insert(0, '_');
        }
        safe
    }

    /// As much of `name` as leaves room for a suffix.
    pub fn stem(self, name: &str) -> &str {
        &name[..name.len().min(self.longest - ROOM_FOR_SUFFIX)]
    }
}

/// A distinct safe name for each of `names`. One that is safe already stays as it is.
pub fn safe_names(rules: Rules, names: &Names) -> Names {
    let mut result = Names::default();
    let mut suffixes: HashMap<String, usize> = HashMap::new();
    for name in names.iter() {
        let mut candidate = rules.safe(name);
        if candidate != name {
            let stem = rules.stem(&candidate).to_owned();
            while names.find(&candidate).or(result.find(&candidate)).is_some() {
                let suffix =
                    suffixes.entry(stem.clone()).and_modify(|suffix| *suffix += 1).or_insert(2);
                candidate = format!("{stem}_{suffix}");
            }
        }
        result.push(&candidate);
    }
    result
}
