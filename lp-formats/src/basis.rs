//! Basis files: the MPS basis format, and for reading also HiGHS's own.

use std::io::Read;

use exact_lp_model::contents::{Data, Raw};
use exact_lp_model::{Basis, BasisStatus, Model, QueryError, Solution};

use crate::error::quote;
use crate::mps::Fields;
use crate::statuses::{Collector, Key};
use crate::write::names::{Rules, safe_names};
use crate::{ReadError, decode};

/// Reads a basis of `model`, in MPS basis format or as HiGHS writes it.
///
/// # Errors
/// If the file is malformed, or does not fit the model.
pub fn read_basis(model: &Model, input: impl Read) -> Result<Basis, ReadError> {
    let (text, data) = (decode::text(input)?, model.raw());
    if text.trim_start().starts_with("HiGHS") {
        read_highs(data, &text, &text)
    } else {
        read_mps(data, &text)
    }
}

/// Variables start at their lower bounds and rows in the basis. Each line says an exception.
fn read_mps(data: &Data, text: &str) -> Result<Basis, ReadError> {
    let mut found = Collector::new(data);
    let mut lines = text.lines().filter(|line| !line.starts_with('*')).peekable();
    let title = lines.peek().copied().unwrap_or_default();
    // Xpress pads these two lines, and Gurobi gives the model's size.
    let is_xpress = title.ends_with(' ') && text.lines().any(|line| line == "ENDATA ");
    let is_gurobi = title.contains(" Variables ") && title.trim_end().ends_with(" Constraints");
    let size = format!(" {}", data.rows().len() + found.ranges.len());
    let has_size =
        title.contains(&format!("{size} Constraints")) || title.contains(&format!("Rows{size} "));
    let is_half = |word: &str| found.rows.find(word).is_none() && found.half(word).is_some();
    let has_halves = has_size || text.split_whitespace().any(is_half);
    let change = |found: &mut Collector, fields: &[&str]| match *fields {
        [kind @ ("XU" | "XL"), entering, leaving, ..] => {
            let side = match found.range(leaving) {
                Some(_) if has_halves => BasisStatus::AtLower,
                // Xpress speaks of the slack, and Gurobi of an equation with a variable for the range.
                Some(_) if is_xpress => {
                    if kind == "XU" {
                        BasisStatus::AtLower
                    } else {
                        BasisStatus::AtUpper
                    }
                }
                Some(row) if is_gurobi => found.side(row, true),
                _ if kind == "XU" => BasisStatus::AtUpper,
                _ => BasisStatus::AtLower,
            };
            found.column(Key::Name(entering), BasisStatus::Basic)?;
            found.row(Key::Name(leaving), side)
        }
        ["UL", name, ..] => found.column(Key::Name(name), BasisStatus::AtUpper),
        ["LL", name, ..] => found.column(Key::Name(name), BasisStatus::AtLower),
        _ => Err("expected XU or XL with a variable and a constraint, or UL or LL with a variable"
            .into()),
    };
    for line in lines {
        let words = Fields::free(line);
        match words.first().copied() {
            None | Some("NAME") => {}
            Some("ENDATA") => {
                let columns = data.columns().len();
                return found.finish(|order| {
                    Some(if order < columns { BasisStatus::AtLower } else { BasisStatus::Basic })
                });
            }
            Some(_) if Fields::fixed(line).is_some_and(|it| change(&mut found, &it).is_ok()) => {}
            Some(_) => {
                change(&mut found, &words).map_err(|cause| ReadError::at(text, line, cause))?
            }
        }
    }
    Err(ReadError::at_end(text, "the file is cut short: it does not end with ENDATA"))
}

/// Reads the `part` of a text that is a basis of HiGHS. Version 2 has a name and a code on each line.
/// Version 1 has only the codes, in the model's order.
pub fn read_highs(data: &Data, text: &str, part: &str) -> Result<Basis, ReadError> {
    let has_names = !part.lines().next().is_some_and(|line| line.trim_end().ends_with("v1"));
    let (mut found, mut parts) = (Collector::new(data), part.split("\n# ").skip(1));
    for heading in ["Columns", "Rows"] {
        let lacking = || {
            ReadError::at_end(
                text,
                format!("the file has no `# {heading}`: it holds no valid basis"),
            )
        };
        let part = parts.next().filter(|part| part.starts_with(heading)).ok_or_else(lacking)?;
        let lines = part.lines().skip(1).map(str::trim).filter(|line| !line.is_empty());
        let entries: Vec<(Key, &str)> = if has_names {
            lines
                .map(|line| line.rsplit_once(' ').unwrap_or((line, line)))
                .map(|(name, code)| (Key::Name(name), code))
                .collect()
        } else {
            (0..).map(Key::Number).zip(lines.flat_map(str::split_whitespace)).collect()
        };
        for (key, code) in entries {
            let status = match code {
                "1" => Ok(BasisStatus::Basic),
                "2" => Ok(BasisStatus::AtUpper),
                "0" | "3" | "4" => Ok(BasisStatus::AtLower),
                _ => Err(format!("{} is not a status", quote(code))),
            };
            let noted = status.and_then(|it| {
                if heading == "Rows" { found.row(key, it) } else { found.column(key, it) }
            });
            noted.map_err(|cause| ReadError::at(text, code, cause))?;
        }
    }
    // HiGHS leaves out the rows that have no bounds, which are always basic.
    found.finish(|order| {
        let row = order.checked_sub(data.columns().len())?;
        (has_names && data.rows()[row].bounds.is_free()).then_some(BasisStatus::Basic)
    })
}

/// A solution's basis in MPS basis format, under the names that the MPS writer gives.
///
/// # Errors
/// If the solution has no basis, as that of an integer model has none.
pub fn write_basis(solution: &Solution) -> Result<String, QueryError> {
    let (data, statuses) = (solution.model().raw(), solution.basis()?.raw());
    let (column_statuses, row_statuses) = statuses.all.split_at(statuses.columns);
    let [columns, rows] =
        [data.column_names(), data.row_names()].map(|names| safe_names(Rules::MPS, names));
    let mut nonbasic_rows =
        rows.iter().zip(row_statuses).filter(|pair| *pair.1 != BasisStatus::Basic);
    let mut text = String::from("NAME\n");
    for (name, &status) in columns.iter().zip(column_statuses) {
        if status == BasisStatus::AtUpper {
            // CBC wants a second name here, as it writes one itself.
            text += &format!(" UL {name:<8}  _dummy_\n");
        } else if status == BasisStatus::Basic
            && let Some((row, &side)) = nonbasic_rows.next()
        {
            text += &format!(
                " {} {name:<8}  {row}\n",
                if side == BasisStatus::AtUpper { "XU" } else { "XL" }
            );
        }
    }
    Ok(text + "ENDATA\n")
}
