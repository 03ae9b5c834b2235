//! From a cut in floating point to one that is exact and has short whole coefficients.
//!
//! The coefficients and the multipliers are rounded first. The right-hand side is then the least
//! that both cases of the split can be shown to keep, so no rounding can make the cut wrong.

use super::mir::Rounding;
use crate::float::dot;
use crate::integer::domain::{Disjunct, Domain, INFINITE, Inference, UNIT};
use crate::integer::relaxation::{Rounded, as_fractions, as_short_decimals};

/// The size that a cut's largest coefficient gets, or more, up to `LARGEST`, to resolve its least.
const USUAL: f64 = 1e4;
const LARGEST: f64 = 1e7;
const LEAST: f64 = 200.0;
/// A cut whose numbers are all simple fractions is kept exact, if its coefficients then stay below this.
const LARGEST_EXACT: f64 = 1e6;
/// Multipliers are rounded so that a coefficient changes by 10 to this power at most.
const PRECISION: i32 = -3;
/// A coefficient this near a whole number is taken to be that.
const NEARLY_WHOLE: f64 = 1e-3;
/// Across a bound this far from the point, the least error in a coefficient would ruin the cut.
const FAR_BOUND: f64 = 1e5;
/// The bits that a multiplier, a coefficient and the right-hand side may have, so that no sum overflows.
const WEIGHT_BITS: u32 = 60;
const COEFFICIENT_BITS: u32 = 32;
const SIDE_BITS: u32 = 90;

/// Derives the cut that has roughly these terms, and gives its row.
pub fn derive(
    domain: &mut Domain,
    terms: &[(usize, f64)],
    rounding: &Rounding,
    values: &[f64],
) -> Option<usize> {
    let sizes = || terms.iter().map(|term| term.1.abs());
    let (least, largest) = (sizes().fold(f64::INFINITY, f64::min), sizes().fold(0.0, f64::max));
    let all =
        rounding.cases.iter().flat_map(|(rows, own)| rows.iter().map(|term| term.1).chain([*own]));
    let exact = as_fractions(&[], sizes().chain(all)).map(|rounded| rounded.one as f64);
    let exact = exact.filter(|scale| scale * largest <= LARGEST_EXACT);
    let scale = exact.unwrap_or((USUAL / largest).max(LEAST / least).min(LARGEST / largest));
    let case = |(rows, own): &(Vec<(usize, f64)>, f64)| {
        let rows: Vec<(usize, f64)> =
            rows.iter().map(|&(row, weight)| (row, weight * scale)).collect();
        let Rounded { weights, one } = if exact.is_some() {
            let weights = rows.iter().map(|&(row, weight)| (row as u32, weight.round() as i64));
            Rounded { weights: weights.filter(|term| term.1 > 0).collect(), one: 1 }
        } else {
            // The split's own multiplier is rounded too, and its terms may be as long as any row's.
            let widest = rounding.on.iter().map(|term| term.1.abs()).max().unwrap_or(1).ilog10();
            let Rounded { mut weights, one } = as_short_decimals(&domain.rows, &rows, PRECISION)?;
            let more = (10i64.pow(1 + PRECISION.unsigned_abs() + widest) / one).max(1);
            weights.iter_mut().try_for_each(|term| term.1.checked_mul(more).map(|y| term.1 = y))?;
            Rounded { weights, one: one * more }
        };
        let own = Some((own * scale * one as f64).round())
            .filter(|own| *own < (1u64 << WEIGHT_BITS) as f64)?;
        Some(Disjunct { tighten: None, add: weights, negation: one, case: own as i64 })
    };
    let cases = [case(&rounding.cases[0])?, case(&rounding.cases[1])?];
    let sums = [sum(domain, rounding, &cases[0], 1)?, sum(domain, rounding, &cases[1], -1)?];
    domain.work += 20 * (sums[0].0.len() + sums[1].0.len()) as u64;

    let mut wanted = vec![0.0; values.len()];
    for &(column, a) in terms {
        wanted[column] = a * scale;
    }
    let (mut whole, mut most) = (Vec::new(), [sums[0].1, sums[1].1]);
    for (column, &wanted) in wanted.iter().enumerate() {
        let own = [0, 1].map(|k| (sums[k].0[column], i128::from(cases[k].negation)));
        if wanted == 0.0 && own[0].0 == 0 && own[1].0 == 0 {
            continue;
        }
        let a = coefficient(domain, column, wanted, own, values[column])?;
        whole.extend((a != 0).then_some((column, a)));
        for (most, (sum, one)) in most.iter_mut().zip(own) {
            let rest = (i128::from(a) * one).checked_sub(sum)?;
            let limit = domain.closed[2 * column + usize::from(rest < 0)];
            if rest != 0 {
                *most = most
                    .checked_add(rest.abs().checked_mul((limit != INFINITE).then_some(limit)?)?)?;
            }
        }
    }
    let most =
        [0, 1].map(|k| -(-most[k]).div_euclid(cases[k].negation.into())).into_iter().max()?;
    let floats: Vec<(usize, f64)> = whole.iter().map(|&(column, a)| (column, a as f64)).collect();
    if dot(&floats, values) <= most as f64 / UNIT as f64 || most.unsigned_abs() >> SIDE_BITS != 0 {
        return None;
    }
    let (on, at_most) = (rounding.on.clone(), rounding.at_most);
    let row =
        domain.derive(Inference::Split { terms: whole, most, on, at_most, cases: Box::new(cases) });
    Some(domain.rounded(row))
}

/// The terms and the right-hand side that a case's rows add up to, with `sign` times the split.
fn sum(
    domain: &Domain,
    rounding: &Rounding,
    case: &Disjunct,
    sign: i128,
) -> Option<(Vec<i128>, i128)> {
    let (mut terms, weight) = (vec![0i128; domain.integer.len()], sign * i128::from(case.case));
    for &(column, a) in &rounding.on {
        terms[column] += weight * i128::from(a);
    }
    let mut most = weight.checked_mul((rounding.at_most + i128::from(sign < 0)) * UNIT)?;
    for &(row, weight) in &case.add {
        let row = Some(&domain.rows[row as usize]).filter(|row| !row.is_advisory)?;
        for &(column, a) in &row.terms {
            terms[column] = terms[column].checked_add(i128::from(weight) * i128::from(a))?;
        }
        most = most.checked_add(row.most.checked_mul(weight.into())?)?;
    }
    Some((terms, most))
}

/// A whole coefficient near `wanted` that costs the cut little at this value of its variable. Where
/// the variable lacks a bound, it must be on the safe side of both cases' own, given as fractions.
fn coefficient(
    domain: &Domain,
    column: usize,
    wanted: f64,
    own: [(i128, i128); 2],
    value: f64,
) -> Option<i64> {
    let (lower, upper) = domain.root_ends(column);
    let (nearest, range) = (wanted.round(), upper - lower);
    let mut a = match value - lower <= upper - value {
        _ if (nearest - wanted).abs() < NEARLY_WHOLE || nearest == 0.0 && range <= 1.0 => nearest,
        true => wanted.floor(),
        false => wanted.ceil(),
    } as i128;
    for (sum, one) in own {
        if upper - value > FAR_BOUND {
            a = a.min(sum.div_euclid(one));
        } else if value - lower > FAR_BOUND {
            a = a.max(-(-sum).div_euclid(one));
        }
    }
    i64::try_from(a).ok().filter(|a| a.abs() < 1 << COEFFICIENT_BITS)
}
