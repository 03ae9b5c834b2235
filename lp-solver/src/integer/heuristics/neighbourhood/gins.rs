//! GINS, the graph-induced neighbourhood: keep the incumbent everywhere but in a connected part of the
//! model (Maher et al., "The SCIP Optimization Suite 4.0", 2017).

use super::{Fixings, chance, open_columns};
use crate::float::scatter;
use crate::integer::domain::Domain;
use crate::integer::worker::Worker;
use crate::sparse::Sparse;

/// The walk prefers short rows. Chance counts a row's length as this part of it, or up to 1 more.
const LEAST_LENGTH: f64 = 0.2;

pub fn fixings(worker: &mut Worker, call: usize) -> Option<Fixings> {
    let best = &worker.shared.best_values.borrow();
    let distances = (!best.is_empty()).then(|| distances(&worker.domain, call))?;
    Some(
        open_columns(worker)
            .map(|j| (j, best[j], chance(worker, j, call) - distances[j]))
            .collect(),
    )
}

/// For each variable, how late a walk along the rows reaches it from one that `seed` chooses.
fn distances(domain: &Domain, seed: usize) -> Vec<f64> {
    let rows = domain.rows.iter().filter(|row| row.is_active && !row.is_cut);
    let (rows, count) = (Vec::from_iter(rows.map(|row| &row.terms[..])), domain.integer.len());
    let rows_of = Sparse::across(rows.iter().copied(), count);
    let (mut distances, mut is_walked) = (vec![f64::INFINITY; count], vec![false; rows.len()]);
    let mut reached = vec![(scatter(seed) * count as f64) as usize];
    for step in 0..rows.len() {
        let column = reached[(scatter(seed * count + step) * reached.len() as f64) as usize];
        let unwalked =
            rows_of.line(column).iter().map(|entry| entry.0).filter(|&row| !is_walked[row]);
        let length =
            |&row: &usize| (rows[row].len() as f64 * (LEAST_LENGTH + scatter(seed + row))) as usize;
        let Some(row) = unwalked.min_by_key(length) else { continue };
        is_walked[row] = true;
        for &(column, _) in rows[row] {
            if distances[column].is_infinite() {
                distances[column] = step as f64;
                reached.push(column);
            }
        }
    }
    distances.iter().map(|distance| distance.min(rows.len() as f64)).collect()
}
