//! A model recast so that other solvers read it as it is meant.
//!
//! Solvers disagree on the objective's constant, so it becomes the cost of a variable fixed at 1.
//! A range that the format cannot hold becomes two rows. GLPK wants at least one variable and
//! one row, so there may be a filler. A comment for each lets exact-lp undo it.

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::{Builder, Limits};
use exact_lp_model::contents::{Data, Interval, Names};
use exact_lp_model::{Model, Side};

use super::names::{Rules, safe_names};
use super::{Format, Written};
use crate::draft::{CONSTANT_NAME, DIRECTIVE};
use crate::error::quote;
use crate::numbers::is_beyond;
use crate::{Dialect, Warning};

pub struct Plan {
    pub model: Model,
    pub objective_name: String,
    pub spelling: Spelling,
    pub warnings: Vec<Warning>,
    directives: Vec<String>,
}

/// Spells numbers, and counts those that need a word of warning.
pub struct Spelling {
    digits: Option<usize>,
    without_decimal: usize,
    long_decimals: usize,
    large_bounds: usize,
    huge_bounds: usize,
}

/// As many significant digits as a float needs. CBC cannot read many more.
const FLOAT_DIGITS: usize = 17;

impl Spelling {
    pub fn number(&mut self, value: &Number) -> String {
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
    pub fn new(original: &Data, format: Format, digits: Option<usize>) -> Self {
        let (mut model, mut warnings, mut directives) = (Model::new(), Vec::new(), Vec::new());
        let rules = if format == Format::Lp { Rules::LP } else { Rules::MPS };
        let column_names = renamed(rules, original.column_names(), "variables", &mut warnings);
        let row_names = renamed(rules, original.row_names(), "constraints", &mut warnings);
        let mut builder = Builder::new(&mut model);
        builder.set_name(original.name());
        builder.set_goal(original.sense(), Number::ZERO);
        for (column, name) in original.columns().iter().zip(column_names.iter()) {
            builder.column(name, column.bounds.clone(), column.cost.clone(), column.integer);
        }
        if !original.constant().is_zero() || original.columns().is_empty() {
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
        for (lower_name, terms, upper) in upper_halves {
            let name =
                builder.data().row_names().unused(format_args!("{}_up", rules.stem(lower_name)));
            directives.push(format!("range {lower_name} {name}"));
            builder.row(&name, terms.to_vec(), Interval { lower: None, upper }, Limits::AtMost(()));
        }
        if original.rows().is_empty() && format == Format::Lp {
            builder.row("nothing", Vec::new(), Interval::NONNEGATIVE, Limits::AtLeast(()));
            directives.push("filler nothing".into());
        }
        let spelling = Spelling {
            digits,
            without_decimal: 0,
            long_decimals: 0,
            large_bounds: 0,
            huge_bounds: 0,
        };
        let objective_name = builder.data().row_names().unused("obj");
        Self { model, objective_name, spelling, warnings, directives }
    }

    /// Puts the comments in front of `body`, each after `mark`.
    pub fn finish(mut self, mark: char, body: &str) -> Written {
        let Spelling { digits, without_decimal, long_decimals, large_bounds, huge_bounds } =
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
                None => format!("decimals of more than {FLOAT_DIGITS} digits ({long_decimals} in all) are written in full: CBC needs them rounded"),
            });
        }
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
