//! Implied bound cuts: a bound that one value of a binary variable implies, as a row in the two
//! (Savelsbergh, "Preprocessing and probing techniques", 1994).

use super::implications::{indicator, split};
use super::{Cut, Source};
use crate::integer::domain::{Bound, Domain, INFINITE, UNIT};

/// The row is multiplied by the first of these that makes the bound's drop whole, or so large that
/// rounding it down loses next to nothing.
const SCALES: [i64; 3] = [1, 100, 10_000];
const FINE_DROP: i128 = 1000;
/// A larger coefficient beside a 1 would trouble the simplex.
const LARGEST_DROP: i64 = 1 << 30;

/// `scale · v + drop · indicator <= scale · far`, where `v` is the variable with its slot's sign.
fn row(domain: &Domain, fixing: Bound, effect: Bound) -> Option<(Vec<(usize, i64)>, i128)> {
    let far =
        Some(domain.closed[effect.slot]).filter(|&far| far != INFINITE && far > effect.limit)?;
    let scale = SCALES.into_iter().find(|&scale| {
        let drop = (far - effect.limit) * i128::from(scale);
        drop % UNIT == 0 || drop > FINE_DROP * UNIT
    })?;
    let drop = i64::try_from((far - effect.limit) * i128::from(scale) / UNIT).ok()?;
    let (sign, constant) = indicator(fixing);
    let mut terms =
        vec![(effect.column(), -indicator(effect).0 * scale), (fixing.column(), sign * drop)];
    terms.sort_unstable();
    (drop < LARGEST_DROP).then(|| (terms, far * i128::from(scale) - i128::from(drop) * constant))
}

pub fn cut(domain: &Domain, fixing: Bound, effect: Bound, values: &[f64]) -> Option<Cut> {
    Cut::of_terms(&row(domain, fixing, effect)?, values, Source::ImpliedBound(fixing, effect))
}

pub fn derive(domain: &mut Domain, fixing: Bound, effect: Bound) -> Option<usize> {
    split(domain, row(domain, fixing, effect)?, fixing, &[effect], None)
}
