//! Whether the rounding of computed data may have decided an answer.
//!
//! A proof's multipliers say how far each number of the model moves its conclusion. So the proof
//! itself shows what an error in the last digits of those numbers could do. This is an estimate in
//! floats, and only ever adds a warning.

use super::{Answer, Infeasible, Optimality, Refutation, Solution, Unbounded};
use crate::check::{Cases, Multipliers, Node};
use crate::model::{Interval, LinearModel, Position, Raw};
use crate::number::{Number, Vector, sort_by_rank};

/// The relative error of a float that some dozens of operations have made.
const ROUNDING: f64 = 1e-14;
/// A float that is this much smaller than its row's largest number may be what cancellation left.
const RESIDUE: f64 = 1e-12;
/// The relative change of an optimum that makes it fragile.
const NOTICEABLE: f64 = 1e-6;

/// Whether a number has the digits of a float that was computed, and not of one that was typed.
#[inline]
fn looks_rounded(number: &Number) -> bool {
    number.words().is_none_or(|(top, _)| top.unsigned_abs() >= 1 << 30) && has_float_digits(number)
}

fn has_float_digits(number: &Number) -> bool {
    let is_typed = |(top, bottom): (i64, u64)| {
        let power = (0..15).map(|places| 10u64.pow(places)).find(|power| power % bottom == 0);
        let digits = power.and_then(|power| top.unsigned_abs().checked_mul(power / bottom));
        digits.is_some_and(|digits| digits < 10u64.pow(14))
    };
    if number.words().is_some_and(is_typed)
        || number.bits() > 1200
        || number.is_integer() && number.bits() <= 53
    {
        return false;
    }
    let Some(decimal) = number.exact_decimal() else { return false };
    let digits = decimal.split('e').next().unwrap_or_default().replace(['-', '.'], "");
    let (top, bottom) = number.parts();
    let top = Number::from(top.into_owned()).abs();
    let is_binary = !bottom.is_one() && bottom.count_ones() == 1 && (48..=53).contains(&top.bits());
    // A short factor, such as a discount of 0.95, adds digits of its own.
    is_binary || (15..=19).contains(&digits.trim_matches('0').len())
}

/// How far a number may be from what was meant, beside others of which `largest` is the largest.
fn noise(number: &Number, largest: f64) -> f64 {
    match number.to_f64().abs() {
        _ if !looks_rounded(number) => 0.0,
        size if size < RESIDUE * largest => size,
        size => size * ROUNDING,
    }
}

fn ends(bounds: &Interval) -> impl Iterator<Item = &Number> {
    bounds.lower.iter().chain(&bounds.upper)
}

fn largest<'a>(numbers: impl Iterator<Item = &'a Number>) -> f64 {
    numbers.map(|number| number.to_f64().abs()).fold(0.0, f64::max)
}

fn end_noise(bounds: &Interval, largest: f64) -> f64 {
    ends(bounds).map(|end| noise(end, largest)).fold(0.0, f64::max)
}

/// A product in which 0 outweighs an overflow.
fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

fn sizes(vector: &Vector) -> Vec<f64> {
    vector.scaled.iter().map(|entry| entry.scaled_to_f64(&vector.scale, 0).abs()).collect()
}

fn has_rounded_numbers(data: &LinearModel) -> bool {
    let terms = data.rows().iter().flat_map(|row| &row.terms).map(|term| &term.1);
    let costs = data.columns().iter().map(|column| &column.cost);
    let bounds = data.positions().flat_map(|at| ends(data.bounds_at(at)));
    terms.chain(costs).chain(bounds).any(looks_rounded)
}

/// The rows and bounds whose rounding can move the bound that `y` proves by more than `margin`, the
/// weightiest first. `point` has the sizes of an optimum; without one, `y` is a Farkas proof.
fn culprits(
    data: &LinearModel,
    y: &Multipliers,
    point: Option<&[f64]>,
    margin: f64,
) -> Option<Vec<Position>> {
    let (_, rates) = data.dual_bound(|j| &data.columns()[j].bounds, y, point.is_some()).ok()?;
    let (mut drifts, mut shares, mut effect) = (vec![0.0; data.columns().len()], Vec::new(), 0.0);
    let mut reach: f64 = 1.0;
    for (i, multiplier) in &y.scaled {
        let (row, weight) = (&data.rows()[*i], multiplier.scaled_to_f64(&y.scale, 0).abs());
        let scale = largest(row.terms.iter().map(|term| &term.1));
        let mut share = times(weight, end_noise(&row.bounds, scale));
        effect += share;
        for (j, a) in &row.terms {
            let drift = times(weight, noise(a, scale));
            (drifts[*j], share) = (drifts[*j] + drift, share + drift);
        }
        if scale > 0.0 {
            reach = reach.max(largest(ends(&row.bounds)) / scale);
        }
        shares.push((Position::Row(*i), share));
    }
    for (j, (rate, column)) in sizes(&rates).into_iter().zip(data.columns()).enumerate() {
        let Interval { lower, upper } = &column.bounds;
        let resting = if rates.scaled[j].is_positive() { lower } else { upper };
        let size = point.map_or_else(|| largest(resting.iter()), |point| point[j]);
        let width =
            lower.as_ref().zip(upper.as_ref()).map_or(f64::INFINITY, |(l, u)| (u - l).to_f64());
        // Where the drift outweighs the reduced cost, the variable may leave its place.
        let travel = width.min(size.max(if point.is_some() { 1.0 } else { reach }));
        let cost = if point.is_some() { noise(&column.cost, 0.0) } else { 0.0 };
        let own = times(rate, end_noise(&column.bounds, 0.0)) + times(cost, size);
        effect += own + times(drifts[j], size) + times((drifts[j] - rate).max(0.0), travel);
        shares.push((Position::Column(j), own));
    }
    let most = shares.iter().map(|share| share.1).fold(0.0, f64::max);
    shares.retain(|share| share.1 > 0.0 && share.1 >= most * NOTICEABLE);
    sort_by_rank(&mut shares, |share| -share.1);
    (effect > margin).then(|| shares.into_iter().map(|share| share.0).collect())
}

impl Solution {
    /// Whether the model has numbers that look like rounded floats, and the proof shows that rounding
    /// of that size can change the optimum by more than a millionth. The answer is exact, but perhaps
    /// not for the model that was meant: see [`Model::loosened`](crate::Model::loosened).
    ///
    /// It costs no solve. The proof of an integer search shows nothing of this.
    pub fn is_fragile(&self) -> bool {
        self.fragile_parts().is_some()
    }

    pub(crate) fn fragile_parts(&self) -> Option<Vec<Position>> {
        let data = Some(self.model().raw()).filter(|data| has_rounded_numbers(data))?;
        let duals = match self.optimality() {
            Optimality::Duals { duals, .. } => duals.vector.clone().into(),
            Optimality::Cases(Cases::Tree(nodes)) => match &nodes[..] {
                [Node::Bound(duals)] => Multipliers::clone(duals),
                _ => return None,
            },
            Optimality::Cases(_) => return None,
        };
        let margin = NOTICEABLE * self.exact_objective().to_f64().abs().max(1.0);
        culprits(data, &duals, Some(&sizes(self.raw())), margin)
    }
}

impl Infeasible {
    /// Whether the contradiction is no larger than the rounding of the model's numbers, as for
    /// [`Solution::is_fragile`].
    pub fn is_fragile(&self) -> bool {
        self.fragile_parts().is_some()
    }

    pub(crate) fn fragile_parts(&self) -> Option<Vec<Position>> {
        let data = Some(self.model().raw()).filter(|data| has_rounded_numbers(data))?;
        if data.crossed().is_some() {
            let is_slight = |&at: &Position| {
                let bounds = data.bounds_at(at);
                let gap = ends(bounds).cloned().reduce(|lower, upper| lower - upper);
                gap.is_some_and(|gap| gap.to_f64() <= 2.0 * end_noise(bounds, 1.0))
            };
            let crossed =
                Vec::from_iter(data.positions().filter(|&at| data.bounds_at(at).is_empty()));
            return crossed.iter().all(is_slight).then_some(crossed);
        }
        let Refutation::Farkas(farkas) = &*self.refutation else { return None };
        let y = farkas.vector.clone().into();
        let (gap, _) = data.dual_bound(|j| &data.columns()[j].bounds, &y, false).ok()?;
        culprits(data, &y, None, gap.to_f64())
    }
}

impl Unbounded {
    /// The variables whose rounded costs are all that the ray gains.
    pub(crate) fn fragile_parts(&self) -> Option<Vec<Position>> {
        let (data, ray) = (self.model().raw(), &self.direction().vector);
        let scale = largest(data.columns().iter().map(|column| &column.cost));
        let noises = data
            .columns()
            .iter()
            .zip(sizes(ray))
            .map(|(x, step)| times(noise(&x.cost, scale), step));
        let noises: Vec<f64> = noises.collect();
        let gain = (data.objective_at(ray) - data.constant()).to_f64().abs();
        let noisy = (0..noises.len()).filter(|&j| noises[j] > 0.0).map(Position::Column);
        (noises.iter().sum::<f64>() > gain).then(|| noisy.collect())
    }
}

impl Answer {
    /// Whether the rounding of computed data may have decided this answer. See
    /// [`Solution::is_fragile`].
    pub fn is_fragile(&self) -> bool {
        match self {
            Self::Optimal(best) => best.is_fragile(),
            Self::Infeasible(proof) => proof.is_fragile(),
            Self::Unbounded(proof) => proof.fragile_parts().is_some(),
        }
    }
}
