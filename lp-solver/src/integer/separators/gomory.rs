//! Gomory's mixed-integer cuts: each row of the tableau whose basic variable is not whole, rounded
//! (Gomory, 1960; Balas, Ceria, Cornuéjols and Natraj, "Gomory cuts revisited", 1996).

use exact_lp_model::arithmetic::sort_by_rank;

use super::Cut;
use super::mir::{LEAST_FRACTION, Mir};
use crate::integer::effort::Budget;
use crate::integer::relaxation::Relaxation;

/// The most rows that are tried in one round, and the most effort. The best come first.
const MOST_ROWS: usize = 150;
const BUDGET: Budget = Budget { passes: 60, base: 300_000 };

pub fn separate(mir: &mut Mir, relaxation: &mut Relaxation) -> Vec<Cut> {
    let promise = |(position, column, length): (usize, usize, f64)| {
        let fraction = mir.values[column] - mir.values[column].floor();
        let is_fractional = (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction);
        (mir.domain.integer[column] && is_fractional)
            .then(|| (fraction * (1.0 - fraction) / length, position, column))
    };
    let mut rows = Vec::from_iter(relaxation.basic_columns().into_iter().filter_map(promise));
    sort_by_rank(&mut rows, |row| -row.0);
    let (enough, mut cuts) = (mir.work + BUDGET.of(relaxation.size()), Vec::new());
    for &(_, position, column) in rows.iter().take(MOST_ROWS) {
        if mir.work > enough {
            break;
        }
        cuts.extend(mir.cut(&relaxation.tableau_row(position, column), true));
    }
    cuts
}
