//! Row generation, for an LP of few columns and very many rows: no more of them bind than there are
//! columns. Solve on a sample, add the worst of the rows that the answer breaks, and go on from the same
//! basis until it breaks none. The rows that were never added have no part in the proof.

mod filter;

use std::collections::HashSet;

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{LinearModel, Statuses};

use crate::control::Control;
use crate::float::Scaling;
use crate::problem::{Outcome, Problem};
use crate::{Limit, boosted, guided};
use filter::Filter;

/// A model is tall from so many rows on, and so many for each column.
const LEAST_ROWS: usize = 64;
const ROWS_PER_COLUMN: usize = 12;
/// So many rows for each column are sampled, and at most so many added in a round.
const ADDED_PER_COLUMN: usize = 3;
/// How far a ray is followed to find the rows that stop it, as a power of two.
const FAR: i64 = 256;

/// Whether the model is tall, and has numbers beyond a word, which make every row dear.
pub fn suits(data: &LinearModel) -> bool {
    !data.columns().is_empty()
        && data.rows().len() >= LEAST_ROWS.max(ROWS_PER_COLUMN * data.columns().len())
        && data.rows().iter().flat_map(|row| row.terms.iter()).any(|term| term.1.words().is_none())
}

/// Solves a model whose bounds do not cross. The values of the logicals are left out.
pub fn solve(
    data: &LinearModel,
    start: Option<Statuses>,
    precision: &mut Option<usize>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    let (height, width) = (data.rows().len(), data.columns().len());
    let batch = ADDED_PER_COLUMN * width;
    let binds = |i: usize| {
        start
            .as_ref()
            .and_then(|it| it.all.get(it.columns + i))
            .is_some_and(|&it| it != BasisStatus::Basic)
    };
    // After a change the new rows are last. Else the step is odd, since rows often come in pairs.
    let is_sampled = |i: usize| match start {
        Some(_) => i + 2 * batch >= height,
        None => i.is_multiple_of((height / batch) | 1),
    };
    let mut chosen: Vec<usize> = (0..height).filter(|&i| binds(i) || is_sampled(i)).collect();
    let mut basis = start.as_ref().map(|Statuses { all, columns }| {
        let rows =
            chosen.iter().map(|i| all.get(columns + i).copied().unwrap_or(BasisStatus::Basic));
        Statuses { all: all[..*columns].iter().copied().chain(rows).collect(), columns: *columns }
    });
    let mut filter = Filter::new(data);
    loop {
        let problem = Problem::of_rows(data, chosen.iter().map(|&i| &data.rows()[i]));
        let mut start = basis.as_ref().map(|basis| problem.fit(basis));
        let mut proven = None;
        // While rows are still being found, the point need not be exact.
        if let Some((statuses, bits)) = start.as_mut().zip(*precision) {
            let (starts, scaling) = (vec![std::mem::take(statuses)], Scaling::new(&problem));
            let mut ending = boosted::propose(&problem, &scaling, starts, false, bits, control)?;
            *statuses = guided::allowed_statuses(&problem, &ending.statuses);
            if let Some(point) = ending.point.take()
                && add_worst(&mut chosen, filter.broken(&Vector::new(point), control.alarm)?, batch)
            {
                basis = Some(Statuses { all: ending.statuses, columns: width });
                continue;
            }
            proven = guided::judge(&problem, &scaling, &ending, control)?;
        }
        let mut outcome =
            proven.map_or_else(|| guided::solve_at(&problem, start, precision, control), Ok)?;
        let broken = match &outcome {
            Outcome::Infeasible { .. } => Vec::new(),
            Outcome::Optimal { values, statuses, .. } => {
                basis = Some(Statuses { all: statuses.clone(), columns: width });
                filter.broken(values, control.alarm)?
            }
            Outcome::Unbounded { values, ray } => {
                filter.broken(&far_along(values, ray), control.alarm)?
            }
        };
        if add_worst(&mut chosen, broken, batch) {
            continue;
        }
        match &mut outcome {
            Outcome::Infeasible { farkas } => {
                spread(&mut farkas.scaled, 0, &chosen, height, Number::ZERO)
            }
            Outcome::Optimal { duals, statuses, .. } => {
                spread(&mut duals.scaled, 0, &chosen, height, Number::ZERO);
                spread(statuses, width, &chosen, height, BasisStatus::Basic);
            }
            // A row may still stop the ray farther out.
            Outcome::Unbounded { .. } => return guided::solve(&Problem::new(data), None, control),
        }
        return Ok(outcome);
    }
}

/// Adds at most so many of the broken rows, and tells whether any was new.
fn add_worst(chosen: &mut Vec<usize>, mut broken: Vec<(usize, f64)>, most: usize) -> bool {
    let known: HashSet<usize> = chosen.iter().copied().collect();
    broken.retain(|row| !known.contains(&row.0));
    // Neighbours are much alike, so each stretch of them gives one.
    let stretches = broken.chunks(broken.len().div_ceil(most).max(1));
    chosen.extend(
        stretches
            .filter_map(|rows| rows.iter().max_by(|a, b| a.1.total_cmp(&b.1)))
            .map(|row| row.0),
    );
    !broken.is_empty()
}

fn far_along(point: &Vector, ray: &Vector) -> Vector {
    let sizes = ray.scaled.iter().filter(|rate| !rate.is_zero()).map(Number::log2);
    let step = Number::power_of_two(FAR - sizes.fold(f64::MIN, f64::max) as i64) * &point.scale;
    let scaled = point.scaled.iter().zip(&ray.scaled).map(|(value, rate)| value + rate * &step);
    Vector { scaled: scaled.collect(), scale: point.scale.clone() }
}

/// Moves the items from `first` on, which are for the `chosen` rows, to their places among all rows.
fn spread<T: Clone>(items: &mut Vec<T>, first: usize, chosen: &[usize], height: usize, other: T) {
    let own = items.split_off(first);
    items.resize(first + height, other);
    chosen.iter().zip(own).for_each(|(i, item)| items[first + i] = item);
}
