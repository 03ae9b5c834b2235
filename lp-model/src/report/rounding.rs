//! Notes on answers that computed data may have decided, and on loosened models.

use std::fmt;

use crate::model::{Model, Position, Raw};

/// A note names only this many rows, and counts the rest.
const NAMES_SHOWN: usize = 5;

/// Says so if the model was loosened, and if the answer is `fragile` in these parts.
pub(super) fn write_rounding(
    f: &mut fmt::Formatter<'_>,
    model: &Model,
    fragile: Option<Vec<Position>>,
) -> fmt::Result {
    let data = model.raw();
    if let Some(by) = data.loosening() {
        writeln!(f, "\nnote: this is the answer of the model loosened by {:e}", by.to_f64())?;
    }
    let Some(parts) = fragile else { return Ok(()) };
    let mut names = Vec::from_iter(parts.iter().take(NAMES_SHOWN).map(|&at| data.describe(at)));
    if parts.len() > NAMES_SHOWN {
        names.push(format!("and {} more", parts.len() - NAMES_SHOWN));
    }
    writeln!(
        f,
        "\nwarning: this answer is fragile: it rests on the last digits of what look like rounded floats, in {}\n\
         help: give those numbers as exact ratios, or solve `model.loosened(1e-9)` (`--loosen 1e-9`)",
        names.join(", ")
    )
}
