//! A model as a LaTeX document. Names are set as text, whatever characters they have.

use exact_lp_model::Sense;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Function;
use exact_lp_model::contents::{Interval, Notation, Position, Printer, StatedModel, printable};

/// A sum breaks to a new line after this many terms.
const TERMS_PER_LINE: usize = 5;

fn escaped(name: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        _ if c.is_ascii() || (c.is_alphabetic() && ('À'..='ÿ').contains(&c)) => c.into(),
        // pdfLaTeX stops at a character that it has no glyph for.
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    printable(name).chars().map(escape).collect()
}

fn number(value: &Number) -> String {
    let fraction = value.abs().to_string();
    let decimal = value
        .abs()
        .exact_decimal()
        .filter(|decimal| decimal.len() <= fraction.len() + 1 && !decimal.contains('e'));
    let size = decimal.unwrap_or_else(|| match fraction.split_once('/') {
        Some((top, bottom)) => format!("\\tfrac{{{top}}}{{{bottom}}}"),
        None => fraction.clone(),
    });
    if value.is_negative() { format!("-{size}") } else { size }
}

struct Latex;

impl Notation for Latex {
    fn name(&self, name: &str) -> String {
        format!("\\textit{{{}}}", escaped(name))
    }

    fn operator(&self, function: Function) -> String {
        let sign = match function {
            Function::All => " \\text{ and } ",
            Function::Any => " \\quad\\text{or}\\quad ",
            Function::Implies => " \\implies ",
            Function::Iff => " \\iff ",
            Function::Not => "\\lnot ",
            Function::Differs => " \\ne ",
            Function::In => " \\in ",
            Function::Product => " \\cdot ",
            Function::Remainder => " \\mathbin{\\%} ",
            _ => return format!(" {} ", function.name()),
        };
        sign.into()
    }

    fn call(&self, function: Function, arguments: &[String]) -> String {
        let lines = Vec::from_iter(arguments.chunks(TERMS_PER_LINE).map(|line| line.join(", ")));
        let (name, list) = (function.name(), lines.join(", \\\\\n  & \\quad "));
        match function {
            Function::Abs => format!("\\lvert {list}\\rvert"),
            Function::Floor => format!("\\lfloor {list}\\rfloor"),
            Function::Ceil => format!("\\lceil {list}\\rceil"),
            Function::Max | Function::Min => format!("\\{name}({list})"),
            _ => format!("\\operatorname{{{name}}}({list})"),
        }
    }

    fn sum(&self, terms: &[(String, &Number)], constant: &Number) -> String {
        let named = terms.iter().map(|&(ref term, value)| match value.abs() {
            size if size.is_one() => (value, term.clone()),
            size => (value, format!("{}\\,{term}", number(&size))),
        });
        let constant =
            (terms.is_empty() || !constant.is_zero()).then(|| (constant, number(&constant.abs())));
        let mut text = String::new();
        for (index, (value, term)) in named.chain(constant).enumerate() {
            if index > 0 && index % TERMS_PER_LINE == 0 {
                text += " \\\\\n  & \\quad {}";
            }
            text += match (index, value.is_negative()) {
                (0, false) => "",
                (0, true) => "{-}",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            text += &term;
        }
        text
    }

    fn range(&self, middle: &str, bounds: &Interval) -> String {
        match (bounds.lower.as_ref().map(number), bounds.upper.as_ref().map(number)) {
            (Some(value), _) if bounds.is_point() => format!("{middle} = {value}"),
            (Some(lower), Some(upper)) => format!("{{{lower}}} \\le {middle} \\le {upper}"),
            (Some(lower), None) => format!("{middle} \\ge {lower}"),
            (None, Some(upper)) => format!("{middle} \\le {upper}"),
            (None, None) => format!("{middle} \\text{{ free}}"),
        }
    }
}

pub fn write(data: &StatedModel) -> String {
    let word = |sense: Sense| if sense == Sense::Maximize { "maximize" } else { "minimize" };
    let sense = word(data.sense());
    let mut printer = Printer::new(Latex, data, data.callees());
    let mut lines =
        vec![format!("\\text{{{sense}}} \\quad & {}", printer.form(&data.objective_form()))];
    for rank in data.later_ranks() {
        lines.push(format!(
            "\\text{{then {}}} \\quad & {}",
            word(rank.sense),
            printer.form(&rank.form)
        ));
    }
    let rows = data.row_names().iter().enumerate().map(|(i, name)| {
        format!("{} && \\text{{({})}}", printer.requirement(data, Position::Row(i)), escaped(name))
    });
    let mut rows = Vec::from_iter(rows);
    rows.extend(printer.definitions.iter().map(|(name, part)| format!("{name} := {part}")));
    let bounds = data.columns().iter().enumerate().map(|(j, column)| {
        printer.requirement(data, Position::Column(j))
            + if column.integer { ", \\text{ integer}" } else { "" }
    });
    for (index, line) in rows.into_iter().chain(bounds).enumerate() {
        lines.push(format!(
            "{}& {line}",
            if index == 0 { "\\text{subject to} \\quad " } else { "" }
        ));
    }
    format!(
        "\\documentclass{{article}}\n\\usepackage[T1]{{fontenc}}\n\\usepackage{{amsmath}}\n\\allowdisplaybreaks\n\
         \\begin{{document}}\n\\begin{{align*}}\n  {}\n\\end{{align*}}\n\\end{{document}}\n",
        lines.join(" \\\\\n  ")
    )
}
