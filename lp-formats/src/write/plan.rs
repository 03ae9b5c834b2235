//! A model recast so that other solvers read it as it is meant.
//!
//! Solvers disagree on the objective's constant, so it becomes the cost of a variable fixed at 1.
//! A range that the format cannot hold becomes two rows. GLPK wants at least one variable and
//! one row, so there may be a filler. A comment for each lets exact-lp undo it.

use exact_lp_model::internal::{Data, Interval, Names, Number, owner};
use exact_lp_model::{Model, Side};

use super::names::safe_names;
use super::{Format, Written};
use crate::Warning;
use crate::draft::{CONSTANT_NAME, DIRECTIVE, is_conventional_infinity};
use crate::error::quote;

pub struct Plan {
    pub data: Data,
    pub objective_name: String,
    pub spelling: Spelling,
    pub warnings: Vec<Warning>,
    directives: Vec<String>,
}

/// Spells numbers, and counts those that need a word of warning.
pub struct Spelling {
    digits: Option<usize>,
    without_decimal: usize,
    huge_bounds: usize,
}

impl Spelling {
    pub fn number(&mut self, value: &Number) -> String {
        value.exact_decimal().unwrap_or_else(|| {
            self.without_decimal += 1;
            self.digits.map_or_else(|| value.to_string(), |digits| value.rounded_decimal(digits).0)
        })
    }

    /// A finite bound. One that a decimal would make infinite is written as a fraction.
    pub fn bound(&mut self, value: &Number, side: Side) -> String {
        let text = self.number(value);
        if !is_conventional_infinity(value, side) || text.contains('/') {
            return text;
        }
        self.huge_bounds += 1;
        if self.digits.is_some() { text } else { text + "/1" }
    }
}

impl Plan {
    pub fn new(original: &Data, format: Format, digits: Option<usize>) -> Self {
        let (mut data, mut warnings, mut directives) = (original.clone(), Vec::new(), Vec::new());
        data.column_names = renamed(format, &original.column_names, "variables", &mut warnings);
        data.row_names = renamed(format, &original.row_names, "constraints", &mut warnings);
        let owner = owner(&Model::new());
        if !data.constant.is_zero() || data.columns.is_empty() {
            let name = data.column_names.unused(CONSTANT_NAME);
            let column = data.push_column(owner, &name, Interval::point(Number::ONE));
            data.columns[column].cost = std::mem::take(&mut data.constant);
            directives.push(format!("constant {name}"));
        }
        for row in 0..original.rows.len() {
            let bounds = &mut data.rows[row].bounds;
            let is_range = bounds.lower.is_some() && bounds.upper.is_some() && !bounds.is_point();
            if is_range && (format == Format::Lp || bounds.is_empty()) {
                let upper = Interval { lower: None, upper: bounds.upper.take() };
                let name =
                    data.row_names.unused(format_args!("{:.230}_up", data.row_names.get(row)));
                directives.push(format!("range {} {name}", data.row_names.get(row)));
                data.push_row(owner, &name, data.rows[row].terms.clone(), upper);
            }
        }
        if data.rows.is_empty() && format == Format::Lp {
            data.push_row(owner, "nothing", Vec::new(), Interval::NONNEGATIVE);
            directives.push("filler nothing".into());
        }
        let spelling = Spelling { digits, without_decimal: 0, huge_bounds: 0 };
        Self { objective_name: data.row_names.unused("obj"), data, spelling, warnings, directives }
    }

    /// Puts the comments in front of `body`, each after `mark`.
    pub fn finish(mut self, mark: char, body: &str) -> Written {
        let Spelling { digits, without_decimal, huge_bounds } = self.spelling;
        let mut notes: Vec<String> = Vec::new();
        if without_decimal > 0 {
            let what = format!("numbers with no finite decimal ({without_decimal} in all)");
            notes.push(match digits {
                Some(digits) => format!("{what} are rounded to {digits} digits"),
                None => format!("{what} are written as p/q: exact-lp, SoPlex, exact SCIP and QSopt_ex read that, but floating-point solvers need them rounded"),
            });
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

fn renamed(format: Format, names: &Names, kind: &str, warnings: &mut Vec<Warning>) -> Names {
    let safe = safe_names(format, names);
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
