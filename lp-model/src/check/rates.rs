//! The reduced costs `d = c - Aᵀy`, over the scale of the multipliers `y`.

use std::cmp::Ordering;

use super::{Multipliers, ProofError, require};
use crate::model::{Column, LinearModel, Side};
use crate::number::{Number, Sum, Vector};

/// The bound at which a term is best, if its rate has this sign.
pub(super) fn best_side(sign: Ordering, maximize: bool) -> Side {
    if sign.is_gt() != maximize { Side::Lower } else { Side::Upper }
}

/// Whether a variable with a rate of this sign is best at 0, so that the rate's size has no part in a bound.
pub(super) fn is_best_at_zero(column: &Column, sign: Ordering, maximize: bool) -> bool {
    column.bounds.side(best_side(sign, maximize)).is_some_and(Number::is_zero)
}

/// `d`, or without `costs` just `-Aᵀy`.
pub(crate) fn reduced_costs(
    data: &LinearModel,
    y: &Multipliers,
    costs: bool,
) -> Result<Vector, ProofError> {
    Ok(Vector { scaled: by_column(data, y, costs, false)?, scale: y.scale.clone() })
}

/// As much of `d` as a bound on the objective takes: of a variable that [`is_best_at_zero`], perhaps only the sign.
pub(super) fn bounding_rates(
    data: &LinearModel,
    y: &Multipliers,
) -> Result<Vec<Number>, ProofError> {
    by_column(data, y, true, true)
}

/// Each variable's entry of `d`. If it is `for_bound`, that may be cut down to its sign.
fn by_column(
    data: &LinearModel,
    y: &Multipliers,
    costs: bool,
    for_bound: bool,
) -> Result<Vec<Number>, ProofError> {
    require(
        y.scale.is_positive() && y.scaled.iter().all(|term| term.0 < data.rows().len()),
        || "the multipliers do not fit the model".into(),
    )?;
    let (columns, rows) = (data.columns(), data.rows());
    let mut rates = Vec::with_capacity(columns.len());
    let cost = |j: usize| if costs { &columns[j].cost } else { &Number::ZERO };
    if y.scaled.iter().all(|term| term.1.words().is_some()) {
        // Making each is quicker than cloning one.
        let mut sums = Vec::with_capacity(columns.len());
        for _ in columns {
            sums.push(Sum::default());
        }
        for (i, multiplier) in &y.scaled {
            for (j, a) in &rows[*i].terms[..] {
                sums[*j].subtract_product(a, multiplier);
            }
        }
        for (j, sum) in sums.iter_mut().enumerate() {
            sum.add_product(cost(j), &y.scale);
        }
        for sum in sums {
            rates.push(sum.total());
        }
        return Ok(rates);
    }
    // Long sums are taken one after another, so that all use the same memory.
    let products = y.scaled.iter().map(|(i, multiplier)| (&rows[*i].terms[..], multiplier));
    let (pairs, starts) = sorted_by_column(products, columns.len());
    for (j, ends) in starts.windows(2).enumerate() {
        let mut sum = Sum::default();
        sum.add_products(pairs[ends[0]..ends[1]].iter().copied(), true);
        sum.add_product(cost(j), &y.scale);
        let sign = for_bound
            .then(|| sum.sign())
            .filter(|&it| is_best_at_zero(&columns[j], it, data.maximizes()));
        rates.push(sign.map_or_else(|| sum.total(), |sign| (sign as i64).into()));
    }
    Ok(rates)
}

/// Each coefficient of some rows with its row's multiplier, and where each column starts among those.
fn sorted_by_column<'a>(
    rows: impl Iterator<Item = (&'a [(usize, Number)], &'a Number)> + Clone,
    columns: usize,
) -> (Vec<(&'a Number, &'a Number)>, Vec<usize>) {
    // Each is first its column's count, then its end, and moves back as the column is filled.
    let mut starts = vec![0; columns + 1];
    rows.clone().flat_map(|row| row.0).for_each(|(j, _)| starts[*j] += 1);
    (0..columns).for_each(|j| starts[j + 1] += starts[j]);
    let mut pairs = vec![(&Number::ZERO, &Number::ZERO); starts[columns]];
    for (terms, multiplier) in rows {
        for (j, a) in terms {
            starts[*j] -= 1;
            pairs[starts[*j]] = (a, multiplier);
        }
    }
    (pairs, starts)
}
