//! Ranges against solving again: at each finite end the basis is optimal, and just past it, not.

use exact_lp::prelude::*;
use exact_lp::{BasisVerdict, Range, Side};
use proptest::prelude::*;

use crate::support::{number, plain, seeded, set_ends, small};

/// Values in and out of a range, each with whether it is in.
fn probes(range: &Range) -> Vec<(Rational, bool)> {
    let mut probes = Vec::new();
    for (end, outwards) in [(&range.low, number("-1e-30")), (&range.high, number("1e-30"))] {
        match end {
            Some(end) => probes.extend([(end.clone(), true), (end + outwards, false)]),
            None => probes.push((outwards * number("1e60"), true)),
        }
    }
    probes
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn each_end_is_where_the_basis_stops_being_optimal(plain in plain(4, 4, small()), bland: bool) {
        let model = plain.model();
        let options = Options::new().method(if bland { Method::Bland } else { Method::Auto });
        let Ok(best) = model.solve_with(&options) else { return Ok(()) };
        let (ranges, basis) = (best.ranges().unwrap(), best.basis().unwrap());
        let is_optimal = |changed: &Model| changed.judge_basis(basis, &options).unwrap() == BasisVerdict::Optimal;
        prop_assert!(is_optimal(&model));
        for x in model.variables() {
            for (cost, within) in probes(&ranges.cost(x)) {
                let mut changed = model.clone();
                changed.set_cost(x, &cost);
                prop_assert_eq!(is_optimal(&changed), within, "cost {}\n{}\n{}", cost, model, ranges);
                if within {
                    let expected = best.objective() + (&cost - model.cost(x)) * &best[x];
                    prop_assert_eq!(changed.solve().unwrap().objective().clone(), expected);
                }
            }
        }
        for row in model.constraints() {
            let (lower, upper) = (model.bound(row, Side::Lower), model.bound(row, Side::Upper));
            let moves_lower = upper.is_none() || lower == Some(best.activity(row));
            for (value, within) in probes(&ranges.rhs(row)) {
                let (new, mut changed) = (Some(value.clone()), model.clone());
                let (old, ends) = match (&lower, &upper) {
                    (Some(old), _) if lower == upper => (old, (new.clone(), new)),
                    (Some(old), _) if moves_lower => (old, (new, upper.clone())),
                    (_, Some(old)) => (old, (lower.clone(), new)),
                    _ => continue,
                };
                set_ends(&mut changed, row, &ends);
                prop_assert_eq!(is_optimal(&changed), within, "side {}\n{}\n{}", value, model, ranges);
                if within {
                    let expected = best.objective() + (value - old) * best.dual(row);
                    prop_assert_eq!(changed.solve().unwrap().objective().clone(), expected);
                }
            }
        }
    }
}

#[test]
fn degeneracy_and_other_optima_are_told() {
    let flags = |model: &Model| {
        let ranges = model.solve().unwrap().ranges().unwrap();
        (ranges.is_degenerate(), ranges.may_have_other_optima())
    };
    assert_eq!(flags(&lp! { max 2x + y; x + y <= 4 }), (false, false));
    assert_eq!(flags(&lp! { max x + y; x + y <= 4 }), (false, true));
    assert!(flags(&lp! { max 2x + y; x + y <= 4; x - y <= 4 }).0);
}
