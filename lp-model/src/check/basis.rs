//! The checks of what is claimed of a basis: its point and duals, and whether it is regular.
//!
//! `statuses` has an entry for each variable and then for each row.

use std::fmt;

use super::{
    Multipliers, ProofError, check_fit, check_within, reduced_costs, require, scaled_value,
};
use crate::model::{BasisStatus, LinearModel, Position};
use crate::number::{Number, Terms, Vector, collect_terms};

/// What is exactly true of a basis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisVerdict {
    /// Its point is feasible, and its reduced costs prove the point optimal.
    Optimal,
    /// Its point is feasible, but some reduced cost has the wrong sign.
    Feasible,
    /// Its point is outside some bound.
    Infeasible,
    /// Its columns are dependent, so it has no point.
    Singular,
}

impl fmt::Display for BasisVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optimal => "exactly optimal",
            Self::Feasible => "not optimal: it is feasible, but a reduced cost has the wrong sign",
            Self::Infeasible => "not optimal: its point is not feasible",
            Self::Singular => "not optimal: it is singular",
        })
    }
}

/// What the point and the duals of a basis show.
pub(crate) struct Vertex {
    pub verdict: BasisVerdict,
    /// Whether something basic sits on a bound.
    pub degenerate: bool,
    /// Whether something nonbasic could move at no cost.
    pub dual_degenerate: bool,
}

/// Checks that `point` and `y` are those of the basis: all that is nonbasic rests on its bound, and
/// all that is basic has no reduced cost.
pub(crate) fn check_vertex(
    data: &LinearModel,
    statuses: &[BasisStatus],
    point: &Vector,
    y: &Multipliers,
) -> Result<Vertex, ProofError> {
    check_fit(data, point, "point")?;
    let mut rates = reduced_costs(data, y, true)?.scaled;
    rates.extend(y.dense(data.rows().len()).scaled);
    let (mut improvable, mut degenerate, mut dual_degenerate) = (false, false, false);
    for (order, position) in data.positions().enumerate() {
        let (bounds, value) = (data.bounds_at(position), scaled_value(data, position, point));
        let is_at = |end: &Option<Number>| end.iter().any(|end| end * &point.scale == value);
        let rate = rates[order].negated_if(data.maximizes());
        let (fits, improves) = match statuses[order] {
            BasisStatus::Basic => (rate.is_zero(), false),
            BasisStatus::AtLower => (is_at(&bounds.lower), rate.is_negative()),
            BasisStatus::AtUpper => (is_at(&bounds.upper), rate.is_positive()),
            BasisStatus::Free => (value.is_zero(), !rate.is_zero()),
        };
        require(fits, || format!("{} does not fit the basis", data.describe(position)))?;
        if statuses[order] == BasisStatus::Basic {
            degenerate |= is_at(&bounds.lower) || is_at(&bounds.upper);
        } else if !bounds.is_point() {
            improvable |= improves;
            dual_degenerate |= rate.is_zero();
        }
    }
    let verdict = match check_within(data, point, &point.scale, "point", |_| None) {
        Err(_) => BasisVerdict::Infeasible,
        Ok(_) if improvable => BasisVerdict::Feasible,
        Ok(_) => BasisVerdict::Optimal,
    };
    Ok(Vertex { verdict, degenerate, dual_degenerate })
}

/// Checks that `direction` moves a point, but nothing nonbasic. Then the basis is singular.
pub(crate) fn check_singular(
    data: &LinearModel,
    statuses: &[BasisStatus],
    direction: &Vector,
) -> Result<(), ProofError> {
    check_fit(data, direction, "direction")?;
    let moves = |position: Position| !scaled_value(data, position, direction).is_zero();
    let is_basic = |position: Position| statuses[data.order(position)] == BasisStatus::Basic;
    let holds =
        data.positions().any(moves) && data.positions().filter(|&at| moves(at)).all(is_basic);
    require(holds, || "the direction does not show the basis to be singular".into())
}

/// Checks that `y` adds up nonbasic rows to the variable `column`, and otherwise only nonbasic
/// ones. With such multipliers for each basic variable, the nonbasic values fix the whole point.
pub(crate) fn check_inverse_row(
    data: &LinearModel,
    statuses: &[BasisStatus],
    column: usize,
    y: &Multipliers,
) -> Result<(), ProofError> {
    let is_basic = |position: Position| statuses[data.order(position)] == BasisStatus::Basic;
    let wrong = || format!("the basis does not fix {}", data.describe(Position::Column(column)));
    let mut sum = Terms::new();
    for (i, multiplier) in &y.scaled {
        require(!is_basic(Position::Row(*i)), wrong)?;
        let basic = data.rows()[*i].terms.iter().filter(|term| is_basic(Position::Column(term.0)));
        sum.extend(basic.map(|(j, a)| (*j, a * multiplier)));
    }
    collect_terms(&mut sum);
    require(sum == [(column, y.scale.clone())], wrong)
}
