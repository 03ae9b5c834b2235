//! The report of a repair.

use std::fmt;

use super::Table;
use super::answer::write_objectives;
use crate::answer::Repair;
use crate::model::{Position, Raw, Side, Stated};

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = self.elastic.original.stated();
        let changes = self.elastic.changes(self.least.raw());
        if changes.is_empty() {
            writeln!(f, "feasible: nothing needs a repair")?;
        } else {
            writeln!(
                f,
                "repaired at a cost of {}, proven the least",
                self.least.exact_objective().readable()
            )?;
        }
        write_objectives(f, self.solution())?;
        let mut table = Table::new(&["constraint", "change", "from", "to"]);
        for (row, change) in changes {
            let (at, side) =
                (Position::Row(row), if change.is_negative() { Side::Lower } else { Side::Upper });
            let mut cells = vec![data.name_at(at).to_owned()];
            match data.bounds_at(at).side(side) {
                Some(end) => {
                    let sign = if change.is_positive() { "+" } else { "" };
                    cells.extend([
                        format!("{sign}{}", change.readable()),
                        end.readable(),
                        (end + &change).readable(),
                    ]);
                }
                None => cells.push("given up".into()),
            }
            table.push(cells);
        }
        table.write_section(f)
    }
}
