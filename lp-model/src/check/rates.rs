//! The reduced costs `d = c - Aᵀy`, over the scale of the multipliers `y`.

use std::cmp::Ordering;

use super::{Multipliers, ProofError, require};
use crate::model::{LinearModel, Side};
use crate::number::{Number, Sum, Vector};

/// The bound at which a term is best, if its rate has this sign.
pub(super) fn best_side(sign: Ordering, maximize: bool) -> Side {
    if sign.is_gt() != maximize { Side::Lower } else { Side::Upper }
}

/// `d`, or without `costs` just `-Aᵀy`.
pub(crate) fn reduced_costs(
    data: &LinearModel,
    y: &Multipliers,
    costs: bool,
) -> Result<Vector, ProofError> {
    let mut scaled = Vec::with_capacity(data.columns().len());
    by_column(data, y, costs, &mut |sum| scaled.push(sum.total()))?;
    Ok(Vector { scaled, scale: y.scale.clone() })
}

/// The signs of `d`, which are all that an optimum needs of it.
pub(crate) fn reduced_signs(
    data: &LinearModel,
    y: &Multipliers,
) -> Result<Vec<Ordering>, ProofError> {
    let mut signs = Vec::with_capacity(data.columns().len());
    by_column(data, y, true, &mut |sum| signs.push(sum.sign()))?;
    Ok(signs)
}

/// Gives each variable's entry of `d` in turn.
fn by_column(
    data: &LinearModel,
    y: &Multipliers,
    costs: bool,
    take: &mut dyn FnMut(Sum),
) -> Result<(), ProofError> {
    require(
        y.scale.is_positive() && y.scaled.iter().all(|term| term.0 < data.rows().len()),
        || "the multipliers do not fit the model".into(),
    )?;
    let (columns, rows) = (data.columns(), data.rows());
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
        sums.into_iter().for_each(take);
        return Ok(());
    }
    // Long sums are taken one after another, so that all use the same memory.
    let products = y.scaled.iter().map(|(i, multiplier)| (&rows[*i].terms[..], multiplier));
    let (pairs, starts) = sorted_by_column(products, columns.len());
    for (j, ends) in starts.windows(2).enumerate() {
        let mut sum = Sum::default();
        sum.add_products(pairs[ends[0]..ends[1]].iter().copied(), true);
        sum.add_product(cost(j), &y.scale);
        take(sum);
    }
    Ok(())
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
