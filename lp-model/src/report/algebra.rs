//! A model as algebra, in the notation of `lp!`.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::{Notation, Printer};
use crate::model::{
    Data, Expr, Form, Function, Interval, Model, Position, Relation, Sense, Stated, StatedModel,
    Variable, printable,
};
use crate::number::Number;

/// A number as a decimal if it has one that is not much longer than its fraction.
pub(super) fn coefficient(value: &Number) -> String {
    let fraction = value.to_string();
    value.exact_decimal().filter(|decimal| decimal.len() <= fraction.len() + 1).unwrap_or(fraction)
}

impl Data {
    /// `terms + constant` as text, such as `3 x - y + 1/3`.
    pub fn linear_text(&self, terms: &[(usize, Number)], constant: &Number) -> String {
        sum_text(terms.iter().map(|(j, value)| (self.column_names().get(*j), value)), constant)
    }
}

/// The notation of `lp!`.
struct Algebra;

impl Notation for Algebra {
    fn name(&self, name: &str) -> String {
        name.into()
    }

    fn sum(&self, terms: &[(String, &Number)], constant: &Number) -> String {
        sum_text(terms.iter().map(|(name, value)| (&**name, *value)), constant)
    }

    fn range(&self, middle: &str, bounds: &Interval) -> String {
        relation_text(middle, bounds)
    }

    fn operator(&self, function: Function) -> String {
        match function {
            Function::All => " and ".into(),
            Function::Any => " or ".into(),
            Function::Not => "not ".into(),
            _ => format!(" {} ", function.name()),
        }
    }

    fn call(&self, function: Function, arguments: &[String]) -> String {
        format!("{}({})", function.name(), arguments.join(", "))
    }
}

impl Printer<'_, Algebra> {
    /// A form or its relation to `bounds`, and then what the names of shared parts in it stand for.
    fn explained(mut self, form: &Form, bounds: Option<&Interval>) -> String {
        let mut text = self.form(form);
        if let Some(bounds) = bounds.filter(|_| form.formula().is_none()) {
            text = relation_text(&text, bounds);
        }
        let definitions =
            Vec::from_iter(self.definitions.iter().map(|(name, part)| format!("{name} = {part}")));
        if definitions.is_empty() {
            text
        } else {
            format!("{text}, where {}", definitions.join(", "))
        }
    }
}

impl StatedModel {
    /// A form as text, such as `x + 2 abs(y - 1)`; or within `bounds`, such as `1 <= x <= 3`.
    pub fn form_text(&self, form: &Form, bounds: Option<&Interval>) -> String {
        Printer::new(Algebra, self, form.callees()).explained(form, bounds)
    }
}

impl Expr {
    fn write(&self, f: &mut fmt::Formatter<'_>, form: &Form) -> fmt::Result {
        if let Err(reason) = form.constant.clone().finite() {
            return write!(f, "(invalid: {reason})");
        }
        let none = Arc::default();
        let glossary = self.glossary.as_ref().unwrap_or(&none);
        let place = Box::new(|x: Variable| glossary.serials.binary_search(&x.__index).ok());
        let printer = Printer::with_names(Algebra, &glossary.names, place, form.callees());
        f.pad(&printer.explained(form, None))
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &self.collected())
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.body.write(f, &self.limits.iter().cloned().fold(self.body.collected(), Form::within))
    }
}

/// Like [`Data::linear_text`], for terms that come with their names.
pub fn sum_text<'a>(
    terms: impl ExactSizeIterator<Item = (&'a str, &'a Number)>,
    constant: &'a Number,
) -> String {
    let constant = (terms.len() == 0 || !constant.is_zero()).then_some((None, constant));
    let named = terms.map(|(name, value)| (Some(name), value));
    let mut text = String::new();
    for (name, value) in named.chain(constant) {
        text.push_str(match (text.is_empty(), value.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        let size = value.abs();
        // Writing to a string cannot fail.
        _ = match name.map(printable) {
            Some(name) if size.is_one() => write!(text, "{name}"),
            Some(name) => write!(text, "{} {name}", coefficient(&size)),
            None => write!(text, "{}", coefficient(&size)),
        };
    }
    text
}

/// `middle` between its bounds, such as `1 <= x <= 3` or `x + y = 2`.
pub fn relation_text(middle: &str, bounds: &Interval) -> String {
    match (bounds.lower.as_ref().map(coefficient), bounds.upper.as_ref().map(coefficient)) {
        (Some(value), _) if bounds.is_point() => format!("{middle} = {value}"),
        (Some(lower), Some(upper)) => format!("{lower} <= {middle} <= {upper}"),
        (Some(lower), None) => format!("{middle} >= {lower}"),
        (None, Some(upper)) => format!("{middle} <= {upper}"),
        (None, None) => format!("{middle} <= inf"),
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = self.stated();
        let word = |sense: Sense| if sense == Sense::Maximize { "max" } else { "min" };
        let mut printer = Printer::new(Algebra, data, data.callees());
        let mut lines =
            vec![format!("{} {}", word(data.sense()), printer.form(&data.objective_form()))];
        for rank in data.later_ranks() {
            lines[0] += &format!(" then {} {}", word(rank.sense), printer.form(&rank.form));
        }
        for (index, name) in data.row_names().iter().enumerate() {
            lines.push(format!(
                "{}: {}",
                printable(name),
                printer.requirement(data, Position::Row(index))
            ));
        }
        printer
            .definitions
            .iter()
            .try_for_each(|(name, part)| writeln!(f, "let {name} = {part};"))?;
        lines.iter().try_for_each(|line| writeln!(f, "{line};"))?;
        for (column, name) in data.columns().iter().zip(data.column_names().iter()) {
            let (name, bounds) = (printable(name), &column.bounds);
            if column.integer && *bounds == Interval::UNIT {
                writeln!(f, "bin {name};")?;
                continue;
            }
            if column.integer {
                writeln!(f, "int {name};")?;
            }
            if bounds.lower.is_none() {
                writeln!(f, "free {name};")?;
            }
            if !bounds.is_free() && *bounds != Interval::NONNEGATIVE {
                writeln!(f, "{};", relation_text(&name, bounds))?;
            }
        }
        Ok(())
    }
}
