//! Whole combinations of variables across which the region is thin, and so good to branch on.
//!
//! Branching on `a` and `b` never refutes `2a - 2b = 1`, but one split on `a - b` does. Give each
//! variable the column of what it does to the rows and to itself, each relative to the room there.
//! Lattice reduction (Lenstra, Lenstra and Lovász) turns these into short columns first and long ones
//! last, and the variable of a long column has few values. This is the reformulation of Aardal,
//! Hurkens and Lenstra, and of Krishnamoorthy and Pataki. Any whole combination may be branched on,
//! so floating point does no harm here.

use super::{Candidate, Direction};
use crate::integer::domain::{Domain, Row, UNIT};
use crate::integer::worker::Worker;

/// The reduction takes time of the fourth power of the number of variables.
const MOST_VARIABLES: usize = 80;
/// The room that an equation is taken to have, and a variable without bounds.
const NO_ROOM: f64 = 1e-3;
const WIDE: f64 = 100.0;
/// Lovász's condition.
const DELTA: f64 = 0.99;
/// A direction is kept if the region seems to be at most this wide across it.
const THIN: f64 = 5.0;
const LARGEST: f64 = 1e7;

/// The last variables of a reduced basis are those across which the region is thinnest.
pub fn choose(worker: &Worker) -> Option<(Candidate, Direction)> {
    let last =
        worker.candidates.last().filter(|it| it.column() >= worker.shared.data.columns().len())?;
    Some((*last, Direction::up_if(last.fraction > 0.5)))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(target: &mut [f64], factor: f64, other: &[f64]) {
    target.iter_mut().zip(other).for_each(|(a, b)| *a -= factor * b);
}

/// What is left of `vector` once its parts along some orthogonal ones are taken away.
fn orthogonal(mut vector: Vec<f64>, others: &[Vec<f64>]) -> Vec<f64> {
    for other in others {
        let factor = dot(&vector, other) / dot(other, other);
        subtract(&mut vector, factor, other);
    }
    vector
}

/// The combinations, the thinnest last; or none if the model does not call for them.
pub fn thin_directions(domain: &Domain) -> Vec<Vec<(usize, i64)>> {
    let room =
        |row: &Row| row.twin.map(|twin| (row.most + domain.rows[twin].most) as f64 / UNIT as f64);
    let is_thin = |&(number, row): &(usize, &Row)| {
        let largest = row.terms.iter().map(|term| term.1.abs()).max().unwrap_or(0);
        row.is_active
            && !row.is_cut
            && row.twin.is_some_and(|twin| number < twin && !domain.rows[twin].is_cut)
            && room(row).is_some_and(|room| room < largest as f64)
    };
    let rows: Vec<&Row> =
        domain.rows.iter().enumerate().filter(is_thin).map(|pair| pair.1).collect();
    let width = |column: usize| (domain.ends(column).1 - domain.ends(column).0).min(1e9);
    let mut columns: Vec<usize> = rows
        .iter()
        .flat_map(|row| &row.terms)
        .map(|term| term.0)
        .filter(|&j| width(j) > 0.0)
        .collect();
    columns.sort_unstable();
    columns.dedup();
    // Where equations only choose among binary variables, those are the best to branch on.
    let is_awkward = |row: &&Row| {
        let whole = || row.terms.iter().filter(|term| domain.integer[term.0]);
        let is_loose = row.terms.iter().any(|term| !domain.integer[term.0] && width(term.0) > WIDE);
        whole().count() > 1 && whole().any(|&(j, a)| width(j) > WIDE || a.abs() > 1 && !is_loose)
    };
    let is_central = 2 * columns.len() >= domain.open_integers().count()
        || columns.iter().any(|&j| domain.integer[j] && width(j) > 1e4);
    if columns.len() > MOST_VARIABLES || !is_central || !rows.iter().any(is_awkward) {
        return Vec::new();
    }
    let effect = |&column: &usize| -> Vec<f64> {
        let on_rows = rows
            .iter()
            .map(|row| row.coefficient(column) as f64 / room(row).unwrap_or(0.0).max(NO_ROOM));
        let own = width(column).clamp(NO_ROOM, WIDE).recip();
        on_rows
            .chain(columns.iter().map(|&other| if other == column { own } else { 0.0 }))
            .collect()
    };
    // What the continuous variables can make up for does not count.
    let (whole, continuous): (Vec<usize>, Vec<usize>) =
        columns.iter().partition(|&&column| domain.integer[column]);
    let mut spanned = Vec::new();
    for column in &continuous {
        spanned.push(orthogonal(effect(column), &spanned));
    }
    let combinations =
        reduce(whole.iter().map(|column| orthogonal(effect(column), &spanned)).collect());
    let terms = |combination: Vec<f64>| -> Vec<(usize, i64)> {
        whole
            .iter()
            .zip(combination)
            .map(|(&column, a)| (column, a as i64))
            .filter(|term| term.1 != 0)
            .collect()
    };
    combinations
        .unwrap_or_default()
        .into_iter()
        .map(terms)
        .filter(|terms| terms.len() > 1)
        .collect()
}

/// Reduces a basis, and gives its thin coordinates in terms of the old, unless numbers grow too large.
fn reduce(mut basis: Vec<Vec<f64>>) -> Option<Vec<Vec<f64>>> {
    let count = basis.len();
    let mut coordinates: Vec<Vec<f64>> =
        (0..count).map(|k| (0..count).map(|j| f64::from(j == k)).collect()).collect();
    let mut done: Vec<Vec<f64>> = Vec::new();
    for _ in 0..50 * count * count {
        let k = done.len();
        if k == count {
            break;
        }
        for j in (0..k).rev() {
            let times = (dot(&basis[k], &done[j]) / dot(&done[j], &done[j])).round();
            if times != 0.0 {
                let (earlier, own) = (basis[j].clone(), coordinates[k].clone());
                subtract(&mut basis[k], times, &earlier);
                subtract(&mut coordinates[j], -times, &own);
                coordinates[j].iter().all(|a| a.abs() < 1e15).then_some(())?;
            }
        }
        let rest = orthogonal(basis[k].clone(), &done);
        let is_too_short = done.last().is_some_and(|last| {
            dot(&rest, &rest) + dot(&basis[k], last).powi(2) / dot(last, last)
                < DELTA * dot(last, last)
        });
        if is_too_short {
            basis.swap(k - 1, k);
            coordinates.swap(k - 1, k);
            done.pop();
        } else {
            done.push(rest);
        }
    }
    let is_thin = |(coordinate, rest): &(Vec<f64>, Vec<f64>)| {
        dot(rest, rest).sqrt() * THIN > 1.0 && coordinate.iter().all(|a| a.abs() < LARGEST)
    };
    Some(coordinates.into_iter().zip(done).filter(is_thin).map(|pair| pair.0).collect())
}
