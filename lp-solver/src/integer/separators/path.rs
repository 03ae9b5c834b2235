//! Path aggregation: each row that binds, alone and then with further rows that cancel the continuous
//! variables which lie between their bounds, and each such sum rounded (Marchand and Wolsey,
//! "Aggregation and mixed integer rounding to solve MIPs", 2001).

use super::Cut;
use super::mir::{Mir, NEGLIGIBLE, TIGHT};
use crate::float::Indexed;

/// The most rows in a path.
const LONGEST_PATH: usize = 6;
/// A row further than this from the point starts no path, since its slack would outweigh the rounding.
const FARTHEST_START: f64 = 0.1;
/// A row with longer coefficients leaves floating point too few digits to see a fraction in.
const MOST_DIGITS: i32 = 8;

pub fn separate(mir: &mut Mir) -> Vec<Cut> {
    let mut cuts = Vec::new();
    let domain = mir.domain;
    let distance = |mir: &Mir, row: usize| mir.slacks[row].0 / mir.slacks[row].1.sqrt();
    let is_usable = |&number: &usize| {
        let row = &domain.rows[number];
        let is_second = mir.is_equation(row)
            && row.twin.is_some_and(|twin| twin < number && domain.rows[twin].is_active);
        row.is_active
            && !is_second
            && row.digits <= MOST_DIGITS
            && distance(mir, number) < FARTHEST_START
    };
    let rows: Vec<usize> = (0..domain.rows.len()).filter(is_usable).collect();
    let mut rows_of = vec![Vec::new(); domain.integer.len()];
    for &row in rows.iter().filter(|&&row| distance(mir, row) < TIGHT) {
        let terms = &domain.rows[row].terms;
        if terms.len() > 2 || terms.iter().all(|term| !domain.integer[term.0]) {
            for term in terms.iter().filter(|term| !domain.integer[term.0]) {
                rows_of[term.0].push(row);
            }
        }
    }
    let freedom: Vec<f64> = (0..rows_of.len())
        .map(|j| if rows_of[j].is_empty() { 0.0 } else { mir.nearest_bound(j).0 })
        .collect();
    let mut sum = Indexed::new(domain.integer.len());
    for first in rows {
        let row = &domain.rows[first];
        let is_plain = row.terms.iter().all(|term| domain.integer[term.0] && term.1.abs() == 1);
        if is_plain
            || row.terms.len() <= 2
                && row.terms.iter().any(|term| domain.integer[term.0])
                && !mir.is_equation(row)
        {
            continue;
        }
        // A path can leave its first row by a variable that flows in, or by one that flows out.
        for way in [1.0, -1.0] {
            let mut path = vec![(first, 1.0)];
            sum.clear();
            while let Some(&(last, weight)) = path.last() {
                for &(column, a) in &domain.rows[last].terms {
                    sum.add(weight, &[(column, a as f64)]);
                }
                if way > 0.0 || path.len() > 1 {
                    cuts.extend(mir.cut(&path, path.len() > 1 || mir.is_equation(row)));
                }
                let next_row = |column: usize| {
                    let unused = rows_of[column]
                        .iter()
                        .filter(|&&row| path.iter().all(|step| step.0 != row));
                    unused.min_by_key(|&&row| {
                        (!mir.is_equation(&domain.rows[row]), domain.rows[row].terms.len())
                    })
                };
                let loose = sum
                    .iter()
                    .filter(|&(column, a)| freedom[column] > TIGHT && a.abs() > NEGLIGIBLE);
                let loose = loose.filter(|term| path.len() > 1 || term.1 * way > 0.0);
                let steps = loose.filter_map(|(column, a)| Some((column, a, *next_row(column)?)));
                let step = steps.max_by(|x, y| freedom[x.0].total_cmp(&freedom[y.0]));
                let Some((column, a, next)) = step.filter(|_| path.len() < LONGEST_PATH) else {
                    break;
                };
                path.push((next, -a / domain.rows[next].coefficient(column) as f64));
            }
        }
    }
    cuts
}
