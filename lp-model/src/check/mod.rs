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
//! optimal, and it does so just if each term is at its best: that is complementary slackness.
//! With `c = 0` the objective is 0, so a lower bound above 0 shows that there is no point.

mod again;
mod basis;
mod conflict;
mod derivation;
mod proof;
mod rates;
mod region;
#[cfg(test)]
mod step_tests;
mod steps;
mod symmetry;
#[cfg(test)]
mod tests;
mod tree;

use std::cmp::Ordering;
use std::fmt;

use crate::model::{Interval, LinearModel, Position, Side, Tight};
use crate::number::{Number, Sum, Vector};

pub(crate) use again::Checked;
pub use basis::BasisVerdict;
pub(crate) use basis::{Vertex, check_inverse_row, check_singular, check_vertex};
pub(crate) use conflict::{check_contradiction, check_needed, check_only_sides};
pub use derivation::{
    Argument, Bound, Derivation, Inequality, Permutation, Premise, Split, Step, Weights,
};
pub use proof::{Cases, Multipliers, Node, Proof};
use rates::best_side;
pub(crate) use rates::{reduced_costs, reduced_signs};
pub(crate) use steps::check_steps;
pub use symmetry::{RowSet, image};
pub(crate) use tree::{check_tree, tree_bound};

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

/// What the solver too may compute, with the very code that will check it.
impl LinearModel {
    /// The objective at `point`.
    pub fn objective_at(&self, point: &Vector) -> Number {
        scaled_cost(self, point) / &point.scale + self.constant()
    }

    /// Whether `point` meets every bound, row and integrality requirement.
    pub fn is_feasible(&self, point: &Vector) -> bool {
        check_feasible(self, point, None).is_ok()
    }

    /// The first disjunction in which no one case has `point`, and all that lies along `ray` from it.
    pub fn unmet(&self, point: &Vector, ray: Option<&Vector>) -> Option<usize> {
        let is_met = |(j, bounds): &(usize, Interval)| {
            bounds.violated(&point.scaled[*j], &point.scale).is_none()
                && ray.is_none_or(|ray| bounds.violated(&ray.scaled[*j], &Number::ZERO).is_none())
        };
        self.disjunctions()
            .iter()
            .position(|cases| !cases.iter().any(|case| case.iter().all(is_met)))
    }

    /// The bound that `y` puts on the objective of all points within `bounds` that meet the rows,
    /// and the reduced costs `d`. Without `costs`, the objective is taken to be `min 0`.
    ///
    /// # Errors
    /// If a term would need a bound that is infinite.
    pub fn dual_bound<'a>(
        &self,
        bounds: impl Fn(usize) -> &'a Interval,
        y: &Multipliers,
        costs: bool,
    ) -> Result<(Number, Vector), ProofError> {
        let d = reduced_costs(self, y, costs)?;
        let (mut total, maximize) = (Sum::default(), costs && self.maximizes());
        let mut add_best = |rate: &Number, bounds: &Interval, position: Position| {
            let side = best_side(rate.sign(), maximize);
            match bounds.side(side) {
                Some(bound) => total.add_product(rate, bound),
                None => require(rate.is_zero(), || {
                    let item = self.describe(position);
                    format!("the multipliers need the {side} bound of {item}, which has none")
                })?,
            }
            Ok(())
        };
        for (i, multiplier) in &y.scaled {
            add_best(multiplier, &self.rows()[*i].bounds, Position::Row(*i))?;
        }
        for (j, rate) in d.scaled.iter().enumerate() {
            add_best(rate, bounds(j), Position::Column(j))?;
        }
        let constant = if costs { self.constant() } else { &Number::ZERO };
        Ok((total.total() / &y.scale + constant, d))
    }
}

/// The value of a variable or a row at `vector`, times the vector's scale.
#[inline]
fn scaled_value(data: &LinearModel, position: Position, vector: &Vector) -> Number {
    match position {
        Position::Column(j) => vector.scaled[j].clone(),
        Position::Row(i) => Sum::dot(&data.rows()[i].terms, &vector.scaled),
    }
}

/// Checks that `vector` has a value for each variable.
pub(crate) fn check_fit(data: &LinearModel, vector: &Vector, what: &str) -> Result<(), ProofError> {
    require(vector.scaled.len() == data.columns().len() && vector.scale.is_positive(), || {
        format!("the {what} does not fit the model")
    })
}

fn scaled_cost(data: &LinearModel, vector: &Vector) -> Number {
    let mut sum = Sum::default();
    for (column, x) in data.columns().iter().zip(&vector.scaled) {
        sum.add_product(&column.cost, x);
    }
    sum.total()
}

/// Checks that `vector` is within all bounds, when those are multiplied by `scale`. It gives those that are
/// tight, for each variable and then each row, of which some may be `known`.
fn check_within(
    data: &LinearModel,
    vector: &Vector,
    scale: &Number,
    what: &str,
    known: impl Fn(Position) -> Option<Tight>,
) -> Result<Vec<Tight>, ProofError> {
    check_fit(data, vector, what)?;
    let mut tight = Vec::with_capacity(data.columns().len() + data.rows().len());
    let passes = |side: Side, position: Position| {
        let item = data.describe(position);
        Err(ProofError(format!("the {what} passes the {side} bound of {item}")))
    };
    for (j, column) in data.columns().iter().enumerate() {
        let found = || column.bounds.tightness(&vector.scaled[j], scale);
        match known(Position::Column(j)).map_or_else(found, Ok) {
            Ok(ends) => tight.push(ends),
            Err(side) => return passes(side, Position::Column(j)),
        }
    }
    for (i, row) in data.rows().iter().enumerate() {
        let found = || row.bounds.tightness_of(Sum::of(&row.terms, &vector.scaled), scale);
        match known(Position::Row(i)).map_or_else(found, Ok) {
            Ok(ends) => tight.push(ends),
            Err(side) => return passes(side, Position::Row(i)),
        }
    }
    Ok(tight)
}

fn check_whole(data: &LinearModel, vector: &Vector, what: &str) -> Result<(), ProofError> {
    for (j, column) in data.columns().iter().enumerate() {
        require(!column.integer || vector.value(j).is_integer(), || {
            format!("the {what} is not whole in {}", data.describe(Position::Column(j)))
        })?;
    }
    Ok(())
}

/// Checks that `point` meets every bound, row and integrality requirement, and gives the bounds that are tight.
pub(crate) fn check_feasible(
    data: &LinearModel,
    point: &Vector,
    earlier: Option<Checked>,
) -> Result<Vec<Tight>, ProofError> {
    let known = earlier.map(|it| it.unchanged(data, point));
    let tight = check_within(data, point, &point.scale, "point", |at| known.as_ref()?(at))?;
    check_whole(data, point, "point")?;
    require(data.unmet(point, None).is_none(), || {
        "the point is in no case of a disjunction".into()
    })?;
    Ok(tight)
}

/// Checks that no integer point is better than `best`, or, without one, that none exists.
pub(crate) fn check_cases(
    data: &LinearModel,
    best: Option<&Number>,
    cases: &Cases,
) -> Result<(), ProofError> {
    match cases {
        Cases::Tree(nodes) => check_tree(data, best, nodes),
        Cases::Derived(Derivation { steps, relaxed_point }) => {
            require(relaxed_point.is_some() == best.is_none(), || {
                "a point of the relaxation belongs with a proof of infeasibility, and no other"
                    .into()
            })?;
            if let Some(point) = relaxed_point {
                check_within(data, point, &point.scale, "relaxed point", |_| None)?;
            }
            check_steps(data, best, steps, &|| Ok(()))
        }
    }
}

/// Whether a feasible point with these `tight` bounds reaches the bound of `y`, which has these [`reduced_signs`].
pub(crate) fn is_complementary(
    data: &LinearModel,
    tight: &[Tight],
    y: &Multipliers,
    signs: &[Ordering],
) -> bool {
    let is_best = |sign: Ordering, at: usize| match best_side(sign, data.maximizes()) {
        _ if sign.is_eq() => true,
        Side::Lower => tight[at].lower,
        Side::Upper => tight[at].upper,
    };
    let columns = data.columns().len();
    (0..columns).all(|j| is_best(signs[j], j))
        && y.scaled.iter().all(|(i, multiplier)| is_best(multiplier.sign(), columns + i))
}

/// Checks that no point has a better objective than `value`. That takes more arithmetic than
/// [`is_complementary`], but needs no point, and says what is wrong.
pub(crate) fn check_optimal(
    data: &LinearModel,
    value: &Number,
    y: &Multipliers,
) -> Result<(), ProofError> {
    let (bound, _) = data.dual_bound(|j| &data.columns()[j].bounds, y, true)?;
    require(bound == *value, || {
        format!(
            "the point's objective is {}, but the duals bound it by {}",
            value.readable(),
            bound.readable()
        )
    })
}

/// Checks that no point within `bounds` meets the rows.
pub(crate) fn check_infeasible<'a>(
    data: &LinearModel,
    bounds: impl Fn(usize) -> &'a Interval,
    farkas: &Multipliers,
) -> Result<(), ProofError> {
    let crossed = (0..data.columns().len()).any(|j| bounds(j).is_empty())
        || data.rows().iter().any(|row| row.bounds.is_empty());
    require(crossed || data.dual_bound(bounds, farkas, false)?.0.is_positive(), || {
        "the Farkas multipliers do not add up to a contradiction".into()
    })
}

/// Checks that any whole number of steps along `ray` keeps `point` feasible, and improves it.
pub(crate) fn check_ray(
    data: &LinearModel,
    point: &Vector,
    ray: &Vector,
) -> Result<(), ProofError> {
    check_within(data, ray, &Number::ZERO, "ray", |_| None)?;
    check_whole(data, ray, "ray")?;
    require(data.unmet(point, Some(ray)).is_none(), || {
        "the ray leaves the case of a disjunction".into()
    })?;
    require(scaled_cost(data, ray).negated_if(data.maximizes()).is_negative(), || {
        "the ray does not improve the objective".into()
    })
}
