//! The CPLEX LP writer.

use std::collections::BTreeMap;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::contents::{Data, Interval, Raw};

use super::Written;
use super::plan::{Plan, Spelling};
use crate::Dialect;
use crate::parts::{Indicator, Part, Set};

/// Lines are wrapped before they pass this length. Some readers allow no more than 510.
const WIDTH: usize = 90;

/// Appends `pieces` as one statement, over as many lines as it needs.
fn statement(text: &mut String, pieces: impl IntoIterator<Item = String>) {
    let mut start = text.len();
    for piece in pieces {
        if text.len() > start && text.len() - start + piece.len() > WIDTH {
            start = text.len() + 1;
            text.push_str("\n  ");
        }
        text.push(' ');
        text.push_str(&piece);
    }
    text.push('\n');
}

/// A label and its terms. Readers need at least one term.
fn labelled(
    label: &str,
    terms: &[(usize, Number)],
    data: &Data,
    spelling: &mut Spelling,
) -> Vec<String> {
    let nothing = [(0, Number::ZERO)];
    let terms = if terms.is_empty() { &nothing } else { terms };
    let term = |(index, (column, value)): (usize, &(usize, Number))| {
        let sign = match (index, value.is_negative()) {
            (_, true) => "- ",
            (0, false) => "",
            (_, false) => "+ ",
        };
        let size =
            if value.abs().is_one() { String::new() } else { spelling.number(&value.abs()) + " " };
        format!("{sign}{size}{}", data.column_names().get(*column))
    };
    std::iter::once(format!("{label}:")).chain(terms.iter().enumerate().map(term)).collect()
}

/// The objective's terms. Readers number variables as they meet them, so if that would change
/// their order, every variable is given a term.
fn objective(data: &Data) -> Terms {
    let terms = data.objective_terms();
    let mut met = 0;
    let in_order = terms.iter().chain(data.rows().iter().flat_map(|row| &row.terms)).all(|term| {
        met += usize::from(term.0 == met);
        term.0 < met
    });
    if in_order && met == data.columns().len() {
        return terms;
    }
    data.columns().iter().map(|column| column.cost.clone()).enumerate().collect()
}

pub fn write(mut plan: Plan) -> Written {
    let Plan { model, objective_name, spelling, indicators, parts, ranks, dialect, .. } = &mut plan;
    let data = model.raw();
    let mut text = String::from(if data.maximizes() { "Maximize\n" } else { "Minimize\n" });
    if ranks.is_empty() {
        statement(&mut text, labelled(objective_name, &objective(data), data, spelling));
    } else {
        if *dialect != Dialect::Xpress {
            text.insert_str(text.len() - 1, " multi-objectives");
        }
        let first = (objective_name.clone(), false, objective(data));
        for ((name, is_opposite, terms), priority) in
            [&first].into_iter().chain(&*ranks).zip((1..=ranks.len() + 1).rev())
        {
            let weight = if *is_opposite { -1 } else { 1 };
            text += &format!(" {name}: Priority={priority} Weight={weight} AbsTol=0 RelTol=0\n");
            statement(&mut text, labelled(name, terms, data, spelling).into_iter().skip(1));
        }
    }
    text += "Subject To\n";
    for (number, (row, name)) in data.rows().iter().zip(data.row_names().iter()).enumerate() {
        let comparison = match (&row.bounds.lower, &row.bounds.upper) {
            (Some(value), Some(_)) => format!("= {}", spelling.number(value)),
            (Some(lower), None) => format!(">= {}", spelling.bound(lower, Side::Lower)),
            (None, Some(upper)) => format!("<= {}", spelling.bound(upper, Side::Upper)),
            (None, None) => ">= -1e30".into(),
        };
        let mut pieces = labelled(name, &row.terms, data, spelling);
        if let Some(Indicator { column, value, .. }) = indicators.get(&number) {
            pieces[0] +=
                &format!(" {} = {} ->", data.column_names().get(*column), u8::from(*value));
        }
        statement(&mut text, pieces.into_iter().chain([comparison]));
    }
    let columns = || data.columns().iter().zip(data.column_names().iter());
    let mut bounded =
        columns().filter(|(column, _)| column.bounds != Interval::NONNEGATIVE).peekable();
    if bounded.peek().is_some() {
        text += "Bounds\n";
    }
    for (column, name) in bounded {
        let Interval { lower, upper } = &column.bounds;
        let mut spell = |end: &Option<Number>, side: Side| {
            end.as_ref().map_or("-inf".into(), |end| spelling.bound(end, side))
        };
        text += &match (lower, upper) {
            (None, None) => format!(" {name} free\n"),
            (_, None) => format!(" {name} >= {}\n", spell(lower, Side::Lower)),
            (Some(value), _) if lower == upper => format!(" {name} = {}\n", spelling.number(value)),
            _ => format!(
                " {} <= {name} <= {}\n",
                spell(lower, Side::Lower),
                spell(upper, Side::Upper)
            ),
        };
    }
    if data.has_integers() {
        text += "General\n";
        statement(
            &mut text,
            columns().filter(|(column, _)| column.integer).map(|(_, name)| name.to_owned()),
        );
    }
    // Gurobi takes the sections in this order only.
    let mut sections = BTreeMap::<(u8, &str), String>::new();
    for (name, part) in &*parts {
        let (section, pieces) = written(name, part, data, *dialect, spelling);
        statement(sections.entry(section).or_default(), pieces);
    }
    sections.into_iter().for_each(|((_, heading), lines)| text += &format!("{heading}\n{lines}"));
    plan.finish('\\', &(text + "End\n"))
}

/// A part's section with its place among the others, and its pieces.
fn written(
    name: &str,
    part: &Part,
    data: &Data,
    dialect: Dialect,
    spelling: &mut Spelling,
) -> ((u8, &'static str), Vec<String>) {
    const GENERAL: (u8, &str) = (2, "General Constraints");
    let of = |column: usize| data.column_names().get(column);
    match part {
        Part::Semi(semi) => ((0, "Semi-continuous"), vec![of(semi.column).into()]),
        Part::Set(Set { is_sos2, members }) => {
            let members =
                members.iter().map(|(column, weight)| format!("{}:{weight}", of(*column)));
            (
                (1, "SOS"),
                [format!("{name}: S{} ::", 1 + u8::from(*is_sos2))]
                    .into_iter()
                    .chain(members)
                    .collect(),
            )
        }
        Part::General(general) => {
            let operands = general.columns.iter().map(|&column| of(column).to_owned());
            let operands = operands.chain(general.constants.iter().map(|it| spelling.number(it)));
            let mut pieces = vec![format!("{name}: {} = {} (", of(general.result), general.word())];
            operands.for_each(|operand| pieces.extend([operand, ",".into()]));
            pieces.last_mut().into_iter().for_each(|last| *last = ")".into());
            (GENERAL, pieces)
        }
        Part::Curve(result, curve) => {
            let (y, x) = (result.map_or("", of), of(curve.argument));
            let points = curve
                .points
                .iter()
                .map(|(x, y)| format!("({}, {})", spelling.number(x), spelling.number(y)));
            match dialect {
                // The slopes beyond the points do not matter, since the argument stays between those.
                Dialect::Cplex => (
                    (2, "Pwl"),
                    [format!("{name}: {y} = {x} 0")]
                        .into_iter()
                        .chain(points)
                        .chain(["0".into()])
                        .collect(),
                ),
                _ => (
                    GENERAL,
                    [format!("{name}: {y} = PWL ( {x} ) :")].into_iter().chain(points).collect(),
                ),
            }
        }
    }
}
