//! Notes on statements that the default bound `x >= 0` overrules. The macro finds those that it can
//! see; with run-time data, only the report can tell.

use std::fmt;

use super::algebra::coefficient;
use crate::model::{Interval, Kind, Position, StatedModel, printable};

/// A report has only this many such notes, and counts the rest.
const NOTES_SHOWN: usize = 5;

/// The variable that `position` alone speaks of, and the bounds that it puts on it.
fn implied(data: &StatedModel, position: Position) -> Option<(usize, Interval)> {
    let [(column, factor)] = &data.terms_at(position)[..] else { return None };
    let is_alone = matches!(data.kind(position), Kind::Linear);
    is_alone.then(|| (*column, data.bounds_at(position).divided_by(factor)))
}

/// Writes a note for each statement that would take a variable below its default bound, where that
/// bound `decided`.
pub(super) fn write_notes(
    f: &mut fmt::Formatter<'_>,
    data: &StatedModel,
    decided: impl Fn(usize) -> bool,
) -> fmt::Result {
    let note = |position: Position| {
        let (column, bounds) = implied(data, position)?;
        if !data.columns()[column].has_default_bound || !decided(column) {
            return None;
        }
        let (name, statement) =
            (printable(data.column_names().get(column)), data.name_at(position));
        let effect = match (bounds.lower, bounds.upper) {
            (_, Some(upper)) if upper.is_negative() => {
                format!("it cannot be at most {}", coefficient(&upper))
            }
            (Some(lower), _) if lower.is_negative() => {
                format!(
                    "`{}` cannot let it go down to {}",
                    printable(statement),
                    coefficient(&lower)
                )
            }
            _ => return None,
        };
        Some(format!("note: the default bound decided: `{name}` is at least 0, so {effect}"))
    };
    let notes: Vec<String> = data.positions().filter_map(note).collect();
    if notes.is_empty() {
        return Ok(());
    }
    writeln!(f, "\n{}", notes[..notes.len().min(NOTES_SHOWN)].join("\n"))?;
    if notes.len() > NOTES_SHOWN {
        writeln!(f, "note: and {} more like these", notes.len() - NOTES_SHOWN)?;
    }
    writeln!(f, "help: mark such a variable `free`, or give it a lower bound of its own")
}
