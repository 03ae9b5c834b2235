//! Ranging: one pass over the rows of the optimal tableau gives every range.
//!
//! With `α` an entry of the tableau, raising a basic variable's cost by `δ` lowers a reduced cost by
//! `δα`, and raising a nonbasic logical by `δ` lowers a basic value by `δα`. Each range ends where
//! the first reduced cost changes sign, or the first value leaves its bounds.

use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::building::Limits;
use exact_lp_model::contents::{Interval, Raw};
use exact_lp_model::proving::Certifier;
use exact_lp_model::{BasisStatus, Ranges, Side, Solution};

use crate::SolveError;
use crate::control::Control;
use crate::exact::BasisFactor;
use crate::problem::{Problem, basic_variables, unit};
use crate::sparse::Sparse;

/// How far something can fall and rise. The limits are kept as unreduced quotients of positive
/// parts, since all but the tightest are thrown away.
#[derive(Clone, Default)]
struct Allowance([Option<Quotient>; 2]);

#[derive(Clone)]
struct Quotient {
    log2: f64,
    top: Number,
    bottom: Number,
}

impl Allowance {
    /// Limits the rise, or the fall, to the size of `room / (rate / scale)`.
    fn limit(&mut self, rise: bool, room: &Number, rate: &Number, scale: &Number) {
        let old = &mut self.0[usize::from(rise)];
        let log2 = if room.is_zero() {
            f64::NEG_INFINITY
        } else {
            room.log2() - rate.log2() + scale.log2()
        };
        // The logarithms are good to many places, so they settle all but close cases.
        if old.as_ref().is_some_and(|old| old.top.is_zero() || log2 > old.log2 + 1.0) {
            return;
        }
        let (top, bottom) = ((room * scale).abs(), rate.abs());
        if old.as_ref().is_none_or(|old| &top * &old.bottom < &old.top * &bottom) {
            *old = Some(Quotient { log2, top, bottom });
        }
    }

    /// Keeps a reduced cost on its side of zero, as it falls at `rate / scale`.
    fn keep_sign(
        &mut self,
        status: BasisStatus,
        reduced_cost: &Number,
        rate: &Number,
        scale: &Number,
    ) {
        if status != BasisStatus::AtUpper {
            self.limit(rate.is_positive(), reduced_cost, rate, scale);
        }
        if status != BasisStatus::AtLower {
            self.limit(rate.is_negative(), reduced_cost, rate, scale);
        }
    }

    fn around(&self, centre: &Number, scale: &Number) -> Interval {
        let [fall, rise] =
            self.0.each_ref().map(|limit| limit.as_ref().map(|q| &q.top / (&q.bottom * scale)));
        Interval { lower: fall.map(|fall| centre - fall), upper: rise.map(|rise| centre + rise) }
    }
}

pub fn ranges(solution: &Solution, control: &Control) -> Result<Ranges, SolveError> {
    if solution.objectives().len() > 1 {
        return Err(exact_lp_model::QueryError::Ranked.into());
    }
    let (data, statuses) = (solution.model().raw(), &solution.basis()?.raw().all);
    let mut check = Certifier::ranges(solution, solution.basis()?);
    let (problem, alarm) = (Problem::new(data), control.alarm);
    let (structurals, basic) = (problem.structurals(), basic_variables(statuses));
    let Ok(factor) = BasisFactor::for_many_solves(&problem.columns_of(&basic), alarm)? else {
        unreachable!("an optimal basis is regular");
    };
    let duals = factor
        .solve_transposed(basic.iter().map(|&j| problem.costs[j].clone()).collect(), alarm)?;
    let reduced_costs: Vec<Number> =
        (0..problem.variables()).map(|j| problem.reduced_cost(j, &duals)).collect();
    let mut values: Vector = solution.raw().clone();
    let activities: Vec<Number> =
        data.rows().iter().map(|row| Sum::dot(&row.terms, &values.scaled)).collect();
    values.scaled.extend(activities);
    let movable = |j: usize| statuses[j] != BasisStatus::Basic && !problem.bounds[j].is_point();
    let by_row = Sparse::across(problem.columns.lines(), problem.rows);

    let (mut costs, mut sides) =
        (vec![Allowance::default(); structurals], vec![Allowance::default(); problem.rows]);
    for (position, &variable) in basic.iter().enumerate() {
        alarm.check()?;
        let inverse_row = factor.solve_transposed(unit(problem.rows, position), alarm)?;
        let support: Vec<usize> =
            (0..problem.rows).filter(|&i| !inverse_row.scaled[i].is_zero()).collect();
        let rooms =
            problem.bounds[variable].map(|end| end * &values.scale - &values.scaled[variable]);
        for (side, room) in [Side::Lower, Side::Upper]
            .into_iter()
            .filter_map(|side| Some((side, rooms.side(side)?)))
        {
            // A logical's column is -eᵢ, so the basic value rises with it at the entry of B⁻¹.
            for &i in &support {
                let rate = &inverse_row.scaled[i];
                sides[i].limit(
                    rate.is_positive() == (side == Side::Upper),
                    room,
                    rate,
                    &inverse_row.scale,
                );
            }
        }
        if variable < structurals {
            let mut touched: Vec<usize> =
                support.iter().flat_map(|&i| by_row.line(i)).map(|entry| entry.0).collect();
            touched.sort_unstable();
            touched.dedup();
            for j in touched.into_iter().filter(|&j| movable(j)) {
                let rate = problem.price(j, &inverse_row);
                if !rate.is_zero() {
                    costs[variable].keep_sign(
                        statuses[j],
                        &reduced_costs[j],
                        &rate,
                        &inverse_row.scale,
                    );
                }
            }
            check.inverse_row(variable, &inverse_row.into()).map_err(SolveError::Rejected)?;
        }
    }
    for j in (0..structurals).filter(|&j| movable(j)) {
        costs[j].keep_sign(statuses[j], &reduced_costs[j], &-Number::ONE, &Number::ONE);
    }

    let cost_range = |j: usize| {
        let range = costs[j].around(&problem.costs[j], &duals.scale);
        if data.maximizes() { range.divided_by(&-Number::ONE) } else { range }
    };
    let side_range = |i: usize| {
        let (j, activity) = (structurals + i, values.value(structurals + i));
        right_hand_side_range(
            &problem.bounds[j],
            data.rows()[i].comparison,
            statuses[j],
            reduced_costs[j].is_negative(),
            sides[i].around(&activity, &values.scale),
            activity,
        )
    };
    let (costs, sides) = ((0..structurals).map(cost_range), (0..problem.rows).map(side_range));
    check.finish(costs.collect(), sides.collect()).map_err(SolveError::Rejected)
}

/// A side that binds can move through `feasible`, but not past the row's other side. One that does
/// not can move anywhere short of the row's activity.
fn right_hand_side_range(
    bounds: &Interval,
    comparison: Limits<()>,
    status: BasisStatus,
    binds_above: bool,
    mut feasible: Interval,
    activity: Number,
) -> Interval {
    let other_side = match status {
        _ if bounds.is_free() => {
            let end = |side: Side| comparison.side(side).map(|()| activity.clone());
            let is_range = matches!(comparison, Limits::Between(..));
            return Interval {
                lower: end(Side::Upper),
                upper: end(Side::Lower).filter(|_| !is_range),
            };
        }
        // Of a range that has narrowed to a point, the right-hand side is still the upper side alone.
        _ if bounds.is_point() && matches!(comparison, Limits::Between(..)) => {
            let upper = if binds_above { feasible.upper } else { None };
            return Interval { lower: Some(activity), upper };
        }
        BasisStatus::Basic if bounds.is_point() => return Interval::point(activity),
        BasisStatus::Basic
            if bounds.upper.is_none() || bounds.lower.as_ref() == Some(&activity) =>
        {
            return Interval { lower: None, upper: Some(activity) };
        }
        BasisStatus::Basic => return Interval { lower: Some(activity), upper: None },
        BasisStatus::AtUpper => Side::Lower,
        _ => Side::Upper,
    };
    if let Some(end) = bounds.side(other_side).filter(|_| !bounds.is_point()) {
        feasible.tighten(other_side, end.clone());
    }
    feasible
}
