//! The MPS writer.

use std::collections::BTreeMap;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Data, Interval, Raw};

use super::Written;
use super::native::is_rich;
use super::plan::{Plan, Spelling};
use crate::parts::{Indicator, Part, Set};
use crate::{Dialect, Warning};

/// A line with its fields in their fixed columns, or pushed along by one that is too long.
fn line(text: &mut String, kind: &str, [first, second, value]: [&str; 3]) {
    text.push_str(format!(" {kind:<2} {first:<8}  {second:<8}  {value}").trim_end());
    text.push('\n');
}

pub fn write(mut plan: Plan) -> Written {
    let Plan {
        model, objective_name, spelling, warnings, indicators, parts, ranks, dialect, ..
    } = &mut plan;
    let data = model.raw();
    let name: String = data
        .name()
        .chars()
        .map(|c| if c.is_ascii_graphic() || c == ' ' { c } else { '_' })
        .take(200)
        .collect();
    let mut text = format!("NAME          {name}").trim_end().to_owned() + "\n";
    if data.maximizes() {
        text += "OBJSENSE\n    MAX\n";
        warnings.extend((!is_rich(*dialect) && *dialect != Dialect::Highs).then(|| Warning::new(
            "a maximum needs OBJSENSE, which GLPK does not read and CBC ignores, so that it minimizes: give those an LP file",
        )));
    }
    text += "ROWS\n";
    let attributes = |rank: usize, is_opposite: bool| match ranks.len() {
        0 => String::new(),
        later => format!("{} {} 0 0", later + 1 - rank, if is_opposite { -1 } else { 1 }),
    };
    line(&mut text, "N", [objective_name, &attributes(0, false), ""]);
    let (mut right_hand_sides, mut ranges) = (String::new(), String::new());
    // HiGHS tells a set's name from a row's or a column's by looking it up.
    let (rhs_set, range_set, bound_set) = (
        data.row_names().unused("RHS"),
        data.row_names().unused("RNG"),
        data.column_names().unused("BND"),
    );
    let mut by_column: Vec<Vec<(&str, &Number)>> = vec![Vec::new(); data.columns().len()];
    for ((name, is_opposite, terms), rank) in ranks.iter().zip(1..) {
        line(&mut text, "N", [name, &attributes(rank, *is_opposite), ""]);
        terms.iter().for_each(|(column, value)| by_column[*column].push((name, value)));
    }
    for (row, name) in data.rows().iter().zip(data.row_names().iter()) {
        let (kind, rhs) = match (&row.bounds.lower, &row.bounds.upper) {
            (None, None) => ("N", None),
            (Some(value), _) if row.bounds.is_point() => ("E", Some(spelling.number(value))),
            (None, Some(upper)) => ("L", Some(spelling.bound(upper, Side::Upper))),
            (Some(lower), upper) => {
                if let Some(upper) = upper {
                    line(
                        &mut ranges,
                        "",
                        [&range_set, name, &spelling.bound(&(upper - lower), Side::Upper)],
                    );
                }
                ("G", Some(spelling.bound(lower, Side::Lower)))
            }
        };
        line(&mut text, kind, [name, "", ""]);
        if let Some(rhs) = rhs.filter(|rhs| rhs != "0") {
            line(&mut right_hand_sides, "", [&rhs_set, name, &rhs]);
        }
        row.terms.iter().for_each(|(column, value)| by_column[*column].push((name, value)));
    }

    text += "COLUMNS\n";
    let (mut bounds, mut in_markers) = (String::new(), false);
    let mut set_markers = |text: &mut String, integer: bool| {
        if std::mem::replace(&mut in_markers, integer) != integer {
            line(
                text,
                "",
                [
                    "MARKER",
                    "'MARKER'",
                    if integer { "               'INTORG'" } else { "               'INTEND'" },
                ],
            );
        }
    };
    let mut is_semi = vec![false; data.columns().len()];
    for (_, part) in &*parts {
        if let Part::Semi(semi) = part {
            is_semi[semi.column] = true;
        }
    }
    for (((column, name), entries), is_semi) in
        data.columns().iter().zip(data.column_names().iter()).zip(by_column).zip(is_semi)
    {
        set_markers(&mut text, column.integer);
        let cost = (!column.cost.is_zero() || entries.is_empty())
            .then_some((objective_name.as_str(), &column.cost));
        cost.into_iter()
            .chain(entries)
            .for_each(|(row, value)| line(&mut text, "", [name, row, &spelling.number(value)]));
        let mut lines = bound_lines(&column.bounds, column.integer, spelling);
        if is_semi {
            let [lower, upper] = [0, lines.len() - 1].map(|at| lines[at].1.clone());
            let is_whole = column.integer && matches!(dialect, Dialect::Xpress | Dialect::Highs);
            lines = vec![("LO", lower), (if is_whole { "SI" } else { "SC" }, upper)];
        }
        lines.iter().for_each(|(kind, value)| line(&mut bounds, kind, [&bound_set, name, value]));
    }
    set_markers(&mut text, false);
    text = text + "RHS\n" + &right_hand_sides;
    for (section, lines) in
        [("RANGES\n", ranges), ("BOUNDS\n", bounds)].iter().filter(|pair| !pair.1.is_empty())
    {
        text = text + section + lines;
    }
    let mut sections = BTreeMap::<(u8, &str), String>::new();
    for (row, Indicator { column, value, .. }) in &*indicators {
        let fields = [
            data.row_names().get(*row),
            data.column_names().get(*column),
            if *value { "1" } else { "0" },
        ];
        line(sections.entry((1, "INDICATORS")).or_default(), "IF", fields);
    }
    parts
        .iter()
        .for_each(|(name, part)| write_part(&mut sections, name, part, data, *dialect, spelling));
    sections.into_iter().for_each(|((_, heading), lines)| text += &format!("{heading}\n{lines}"));
    plan.finish('*', &(text + "ENDATA\n"))
}

/// Adds a part's lines to the sections, which are in the order that the solvers ask for.
fn write_part(
    sections: &mut BTreeMap<(u8, &str), String>,
    name: &str,
    part: &Part,
    data: &Data,
    dialect: Dialect,
    spelling: &mut Spelling,
) {
    const GENERAL: (u8, &str) = (2, "GENCONS");
    let of = |column: usize| data.column_names().get(column);
    let mut add = |section: (u8, &'static str), text: String| {
        *sections.entry(section).or_default() += &(text + "\n")
    };
    match part {
        Part::Semi(_) => {}
        Part::Set(Set { is_sos2, members }) => {
            add((0, "SOS"), format!(" S{} {name}", 1 + u8::from(*is_sos2)));
            members.iter().for_each(|(column, weight)| {
                add((0, "SOS"), format!("    {:<8}  {weight}", of(*column)))
            });
        }
        Part::General(general) => {
            add(GENERAL, format!(" {} {name}", general.word()));
            [&general.result]
                .into_iter()
                .chain(&general.columns)
                .for_each(|&column| add(GENERAL, format!("    {}", of(column))));
            general
                .constants
                .iter()
                .for_each(|constant| add(GENERAL, format!("    {}", spelling.number(constant))));
        }
        Part::Curve(result, curve) => {
            let (y, x, is_cplex) =
                (result.map_or("", of), of(curve.argument), dialect == Dialect::Cplex);
            let (section, label) = if is_cplex {
                ((3, "PWLCON"), format!("{name}  "))
            } else {
                (GENERAL, String::new())
            };
            match is_cplex {
                true => add((2, "PWLNAM"), format!("    {name}  {y}  {x}  0  0")),
                false => add(GENERAL, format!(" PWL {name}\n    {x}  {y}")),
            }
            curve.points.iter().for_each(|(x, y)| {
                add(section, format!("    {label}{}  {}", spelling.number(x), spelling.number(y)))
            });
        }
    }
}

/// A column's bounds, leaving to the default only what all solvers agree on.
fn bound_lines(
    bounds: &Interval,
    integer: bool,
    spelling: &mut Spelling,
) -> Vec<(&'static str, String)> {
    let Interval { lower, upper } = bounds;
    let lower_line = match lower {
        None if upper.is_none() => return vec![("FR", String::new())],
        Some(value) if bounds.is_point() => return vec![("FX", spelling.number(value))],
        None => Some(("MI", String::new())),
        Some(lower) => (!lower.is_zero() || bounds.is_empty())
            .then(|| ("LO", spelling.bound(lower, Side::Lower))),
    };
    let upper_line = match upper {
        Some(upper) => Some(("UP", spelling.bound(upper, Side::Upper))),
        None => integer.then(|| ("PL", String::new())),
    };
    lower_line.into_iter().chain(upper_line).collect()
}
