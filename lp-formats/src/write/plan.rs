//! A model recast so that other solvers read it as it is meant.
//!
//! Solvers disagree on the objective's constant, so it becomes the cost of a variable fixed at 1.
//! A range that the format cannot hold becomes two rows. GLPK wants at least one variable and
//! one row, so there may be a filler. A comment for each lets exact-lp undo it.

use std::collections::BTreeMap;

use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::building::{Builder, Limits};
use exact_lp_model::contents::{Interval, Names, Rank, Raw};
use exact_lp_model::{Model, Side};

use super::names::{Rules, safe_names};
use super::native::Native;
use super::{Format, Written, peers};
use crate::draft::{CONSTANT_NAME, DIRECTIVE};
use crate::error::quote;
use crate::numbers::is_beyond;
use crate::parts::{Indicator, Part};
use crate::{Dialect, Warning};

pub struct Plan {
    pub model: Model,
    pub objective_name: String,
    pub spelling: Spelling,
    pub warnings: Vec<Warning>,
    directives: Vec<String>,
    format: Format,
    pub dialect: Dialect,
    /// By row.
    pub indicators: BTreeMap<usize, Indicator>,
    pub parts: Vec<(String, Part)>,
    /// The objectives after the first, each with its name, and whether its sense is the other.
    pub ranks: Vec<(String, bool, Terms)>,
}

/// Spells numbers, and counts those that need a word of warning.
pub struct Spelling {
    digits: Option<usize>,
    without_decimal: usize,
    long_decimals: usize,
    large_bounds: usize,
    huge_bounds: usize,
    longest: usize,
}

/// As many significant digits as a float needs. CBC cannot read many more.
const FLOAT_DIGITS: usize = 17;

impl Spelling {
    pub fn number(&mut self, value: &Number) -> String {
        let text = self.spelt(value);
        self.longest = self.longest.max(text.len());
        text
    }

    fn spelt(&mut self, value: &Number) -> String {
        let Some(exact) = value.exact_decimal() else {
            self.without_decimal += 1;
            return self
                .digits
                .map_or_else(|| value.to_string(), |digits| value.rounded_decimal(digits).0);
        };
        if exact.len() <= FLOAT_DIGITS {
            return exact;
        }
        let (rounded, is_exact) = value.rounded_decimal(self.digits.unwrap_or(0).max(FLOAT_DIGITS));
        self.long_decimals += usize::from(!is_exact);
        if self.digits.is_some() { rounded } else { exact }
    }

    /// A finite bound. One that a decimal would make infinite is written as a fraction.
    pub fn bound(&mut self, value: &Number, side: Side) -> String {
        let text = self.number(value);
        if !is_beyond(value, side, Dialect::Cplex.infinity()) || text.contains('/') {
            return text;
        } else if !is_beyond(value, side, Dialect::Plain.infinity()) {
            self.large_bounds += 1;
            return text;
        }
        self.huge_bounds += 1;
        if self.digits.is_some() { text } else { text + "/1" }
    }
}

impl Plan {
    pub fn new(native: Native, format: Format, dialect: Dialect, digits: Option<usize>) -> Self {
        let original = native.rest.raw();
        let (mut model, mut warnings, mut directives) = (Model::new(), Vec::new(), Vec::new());
        let rules = if format == Format::Lp { Rules::LP } else { Rules::MPS };
        let column_names = renamed(rules, original.column_names(), "variables", &mut warnings);
        let mut row_names = original.row_names().clone();
        for name in
            native.indicators.iter().map(|it| &it.0).chain(native.parts.iter().map(|it| &it.0))
        {
            row_names.push(&row_names.unused(name));
        }
        let row_names = renamed(rules, &row_names, "constraints", &mut warnings);
        let mut builder = Builder::new(&mut model);
        builder.set_name(original.name());
        builder.set_goal(original.sense(), Number::ZERO);
        for (column, name) in original.columns().iter().zip(column_names.iter()) {
            builder.column(name, column.bounds.clone(), column.cost.clone(), column.integer);
        }
        for (column, range) in native.ranges {
            _ = builder.set_bounds(builder.data().variable(column).into(), &range.into());
        }
        let mut ranks = Vec::new();
        for (Rank { sense, form }, number) in original.later_ranks().iter().zip(2..) {
            let mut terms = original.terms_of(form);
            terms.extend(
                (!form.number().is_zero()).then(|| (original.columns().len(), form.number())),
            );
            ranks.push((
                row_names.unused(format_args!("obj{number}")),
                *sense != original.sense(),
                terms,
            ));
        }
        let has_constant = original.later_ranks().iter().any(|rank| !rank.form.number().is_zero());
        if has_constant || !original.constant().is_zero() || original.columns().is_empty() {
            let name = column_names.unused(CONSTANT_NAME);
            builder.column(&name, Interval::point(Number::ONE), original.constant().clone(), false);
            directives.push(format!("constant {name}"));
        }
        let mut upper_halves = Vec::new();
        for (row, name) in original.rows().iter().zip(row_names.iter()) {
            let mut bounds = row.bounds.clone();
            let is_range = bounds.lower.is_some() && bounds.upper.is_some() && !bounds.is_point();
            if is_range && (format == Format::Lp || bounds.is_empty()) {
                upper_halves.push((name, &row.terms, bounds.upper.take()));
            }
            builder.row(name, row.terms.to_vec(), bounds, row.comparison);
        }
        let (mut names, mut indicators) =
            (row_names.iter().skip(original.rows().len()), BTreeMap::new());
        for ((_, indicator, terms, bounds), name) in native.indicators.into_iter().zip(&mut names) {
            indicators.insert(builder.data().rows().len(), indicator);
            builder.row(name, terms, bounds, Limits::Equal(()));
        }
        let parts = names.map(String::from).zip(native.parts.into_iter().map(|it| it.1)).collect();
        for (lower_name, terms, upper) in upper_halves {
            let name =
                builder.data().row_names().unused(format_args!("{}_up", rules.stem(lower_name)));
            directives.push(format!("range {lower_name} {name}"));
            builder.row(&name, terms.to_vec(), Interval { lower: None, upper }, Limits::AtMost(()));
        }
        if builder.data().rows().is_empty() && format == Format::Lp {
            builder.row("nothing", Vec::new(), Interval::NONNEGATIVE, Limits::AtLeast(()));
            directives.push("filler nothing".into());
        }
        let spelling = Spelling {
            digits,
            without_decimal: 0,
            long_decimals: 0,
            large_bounds: 0,
            huge_bounds: 0,
            longest: 0,
        };
        let objective_name = builder.data().row_names().unused("obj");
        Self {
            model,
            objective_name,
            spelling,
            warnings,
            directives,
            format,
            dialect,
            indicators,
            parts,
            ranks,
        }
    }

    /// Puts the comments in front of `body`, each after `mark`.
    pub fn finish(mut self, mark: char, body: &str) -> Written {
        let Spelling { digits, without_decimal, long_decimals, large_bounds, huge_bounds, longest } =
            self.spelling;
        let mut notes: Vec<String> = Vec::new();
        if without_decimal > 0 {
            let what = format!("numbers with no finite decimal ({without_decimal} in all)");
            notes.push(match digits {
                Some(digits) => format!("{what} are rounded to {digits} digits"),
                None => format!("{what} are written as p/q: exact-lp, SoPlex, exact SCIP and QSopt_ex read that, but floating-point solvers need them rounded"),
            });
        }
        if long_decimals > 0 {
            notes.push(match digits {
                Some(digits) => format!("long decimals ({long_decimals} in all) are rounded to {} digits", digits.max(FLOAT_DIGITS)),
                None => format!("decimals of more than {FLOAT_DIGITS} digits ({long_decimals} in all) are written in full, and floating-point solvers will round them"),
            });
        }
        notes.extend(peers::too_long(self.format, body, longest));
        if large_bounds > 0 {
            notes.push(format!("bounds from 1e20 on ({large_bounds} in all) are infinite to CPLEX, HiGHS and SCIP: scale them down for those"));
        }
        if huge_bounds > 0 {
            let fate = if digits.is_some() {
                "will be read as infinite"
            } else {
                "are written as p/1, so that they stay finite"
            };
            notes.push(format!("bounds of 1e30 or more ({huge_bounds} in all) {fate}"));
        }
        let directives = self.directives.iter().map(|directive| format!("{DIRECTIVE} {directive}"));
        let comments: String = notes
            .iter()
            .cloned()
            .chain(directives)
            .map(|comment| format!("{mark} {comment}\n"))
            .collect();
        self.warnings.extend(notes.into_iter().map(Warning::new));
        Written { text: comments + body, warnings: self.warnings }
    }
}

fn renamed(rules: Rules, names: &Names, kind: &str, warnings: &mut Vec<Warning>) -> Names {
    let safe = safe_names(rules, names);
    let mut changed = names.iter().zip(safe.iter()).filter(|(old, new)| old != new);
    if let Some((old, new)) = changed.next() {
        let mut warning = Warning::new(format!(
            "the format forbids some names of {kind}: {} is written as {}",
            quote(old),
            quote(new)
        ));
        warning.add_count(changed.count());
        warnings.push(warning);
    } else {
        drop(changed);
    }
    safe
}
