//! The proof checker. It reads the user's own model, and only multiplies, adds and compares.
//!
//! One inequality carries every proof. For any multipliers `y`, with `d = c - Aᵀy`,
//!
//! ```text
//! cᵀx = yᵀ(Ax) + dᵀx
//! ```
//!
//! and each term on the right is at its best on a bound of its row or variable. So `y` gives a
//! bound on the objective of every feasible point. A feasible point that reaches the bound is
//! optimal. With `c = 0` the objective is 0, so a lower bound above 0 shows that there is no point.

mod tree;

use std::fmt;

use crate::bounds::{Interval, Side};
use crate::data::Data;
use crate::handle::Position;
use crate::number::{Number, Sum};
use crate::proof::Multipliers;
use crate::report::value_text;
use crate::vector::Vector;

pub(crate) use tree::check_tree;
pub use tree::{improves, objective_step};

/// Why a proof does not hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ProofError(pub(crate) String);

impl fmt::Display for ProofError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ProofError {}

pub(crate) fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Result<(), ProofError> {
    if holds { Ok(()) } else { Err(ProofError(otherwise())) }
}

/// The objective at `point`.
pub fn objective(data: &Data, point: &Vector) -> Number {
    scaled_cost(data, point) / &point.scale + &data.constant
}

fn scaled_cost(data: &Data, vector: &Vector) -> Number {
    let mut sum = Sum::default();
    data.columns.iter().zip(&vector.scaled).for_each(|(c, x)| sum.add_product(&c.cost, x));
    sum.total()
}

/// Checks that `vector` is within all bounds, when those are multiplied by `scale`.
fn check_within(
    data: &Data,
    vector: &Vector,
    scale: &Number,
    what: &str,
) -> Result<(), ProofError> {
    require(vector.scaled.len() == data.columns.len() && vector.scale.is_positive(), || {
        format!("the {what} does not fit the model")
    })?;
    for position in data.positions() {
        let bounds = data.bounds_at(position);
        let violated = match position {
            Position::Column(j) => bounds.violated(&vector.scaled[j], scale),
            Position::Row(i) => {
                bounds.violated(&Sum::dot(&data.rows[i].terms, &vector.scaled), scale)
            }
        };
        if let Some(side) = violated {
            let item = data.describe(position);
            return Err(ProofError(format!("the {what} passes the {side} bound of {item}")));
        }
    }
    Ok(())
}

fn check_whole(data: &Data, vector: &Vector, what: &str) -> Result<(), ProofError> {
    (0..data.columns.len()).filter(|&j| data.columns[j].integer).try_for_each(|j| {
        require(vector.value(j).is_integer(), || {
            format!("the {what} is not whole in {}", data.describe(Position::Column(j)))
        })
    })
}

/// Checks that `point` meets every bound, row and integrality requirement.
pub(crate) fn check_feasible(data: &Data, point: &Vector) -> Result<(), ProofError> {
    check_within(data, point, &point.scale, "point")?;
    check_whole(data, point, "point")
}

/// Whether `point` meets every bound, row and integrality requirement.
pub fn is_feasible(data: &Data, point: &Vector) -> bool {
    check_feasible(data, point).is_ok()
}

/// The bound that `y` puts on the objective of all points within `bounds` that meet the rows, and
/// the reduced costs `d`. Without `costs`, the objective is taken to be `min 0`.
///
/// # Errors
/// If a term would need a bound that is infinite.
pub fn dual_bound<'a>(
    data: &Data,
    bounds: impl Fn(usize) -> &'a Interval,
    y: &Multipliers,
    costs: bool,
) -> Result<(Number, Vector), ProofError> {
    require(y.scale.is_positive() && y.scaled.iter().all(|term| term.0 < data.rows.len()), || {
        "the multipliers do not fit the model".into()
    })?;
    let maximize = costs && data.maximizes();
    let mut total = Sum::default();
    let mut add_best = |rate: &Number, bounds: &Interval, position: Position| {
        let side = if rate.is_positive() != maximize { Side::Lower } else { Side::Upper };
        match bounds.side(side) {
            Some(bound) => total.add_product(rate, bound),
            None => require(rate.is_zero(), || {
                format!(
                    "the multipliers need the {side} bound of {}, which has none",
                    data.describe(position)
                )
            })?,
        }
        Ok(())
    };
    let mut sums = vec![Sum::default(); data.columns.len()];
    for (i, multiplier) in &y.scaled {
        add_best(multiplier, &data.rows[*i].bounds, Position::Row(*i))?;
        let negated = -multiplier;
        data.rows[*i].terms.iter().for_each(|(j, a)| sums[*j].add_product(a, &negated));
    }
    let mut reduced_costs = Vec::with_capacity(sums.len());
    for (j, mut sum) in sums.into_iter().enumerate() {
        if costs {
            sum.add_product(&data.columns[j].cost, &y.scale);
        }
        reduced_costs.push(sum.total());
        add_best(&reduced_costs[j], bounds(j), Position::Column(j))?;
    }
    let constant = if costs { &data.constant } else { &Number::ZERO };
    let bound = total.total() / &y.scale + constant;
    Ok((bound, Vector { scaled: reduced_costs, scale: y.scale.clone() }))
}

/// Checks that no point has a better objective than `value`, and gives the reduced costs.
pub(crate) fn check_optimal(
    data: &Data,
    value: &Number,
    y: &Multipliers,
) -> Result<Vector, ProofError> {
    let (bound, reduced_costs) = dual_bound(data, |j| &data.columns[j].bounds, y, true)?;
    require(bound == *value, || {
        format!(
            "the point's objective is {}, but the duals bound it by {}",
            value_text(value),
            value_text(&bound)
        )
    })?;
    Ok(reduced_costs)
}

/// Checks that no point within `bounds` meets the rows.
pub(crate) fn check_infeasible<'a>(
    data: &Data,
    bounds: impl Fn(usize) -> &'a Interval,
    farkas: &Multipliers,
) -> Result<(), ProofError> {
    let crossed = (0..data.columns.len()).any(|j| bounds(j).is_empty())
        || data.rows.iter().any(|row| row.bounds.is_empty());
    require(crossed || dual_bound(data, bounds, farkas, false)?.0.is_positive(), || {
        "the Farkas multipliers do not add up to a contradiction".into()
    })
}

/// Checks that any whole number of steps along `ray` keeps a point feasible, and improves it.
pub(crate) fn check_ray(data: &Data, ray: &Vector) -> Result<(), ProofError> {
    check_within(data, ray, &Number::ZERO, "ray")?;
    check_whole(data, ray, "ray")?;
    require(scaled_cost(data, ray).negated_if(data.maximizes()).is_negative(), || {
        "the ray does not improve the objective".into()
    })
}
