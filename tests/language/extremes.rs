//! `abs`, `max` and `min`.

use exact_lp::Side;
use exact_lp::prelude::*;

use crate::{algebra, fault};

#[test]
fn helpers_stay_out_of_sight() {
    let lp = lp! { free x; min 2 abs(x - 3) + y; cap: max(x, 2y + 1) <= 2; low: min(y, 7) >= 1/4 };
    assert_eq!(
        algebra(&lp),
        "min y + 2 abs(x - 3); cap: max(x, 2 y + 1) <= 2; low: min(y, 7) >= 0.25; free x;"
    );
    assert_eq!((lp.variables().len(), lp.constraints().len()), (2, 2));
    let best = lp.solve().unwrap();
    assert_eq!(
        [best.objective(), best.dual(lp.cap), best.dual(lp.low)],
        [ratio(9, 4), ratio(-2, 1), ratio(1, 1)].each_ref()
    );
    let ranges = best.ranges().unwrap();
    assert_eq!(ranges.rhs(lp.cap).high, Some(ratio(3, 1)));
    let names = |report: String| {
        report
            .lines()
            .filter_map(|line| line.split(' ').next().map(String::from))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        names(best.to_string())[2..],
        ["", "variable", "x", "y", "", "constraint", "cap", "low"]
    );
    assert_eq!(names(ranges.to_string())[2..10], names(best.to_string())[2..]);
}

#[test]
fn a_value_is_true_even_where_its_helper_is_slack() {
    let lp = lp! { let gap = abs(x - 5); let unused = -abs(x); x = 4; c: gap <= 100; d: max(gap, 2x) <= 50 };
    let best = lp.solve().unwrap();
    assert_eq!([best.eval(&lp.gap), best.eval(&lp.unused)], [ratio(1, 1), ratio(-4, 1)]);
    assert_eq!([best.activity(lp.c), best.activity(lp.d)], [ratio(1, 1), ratio(8, 1)]);
}

#[test]
fn data_alone_needs_no_helper() {
    let (a, none) = (-3, f64::INFINITY);
    let lp = lp! { param a, none; min abs(a) x + max(i for i in 0..5) y + min(2, 7) z; x <= max(a, 1); min(y, none) >= 1 };
    assert_eq!(algebra(&lp), "min 3 x + 4 y + 2 z; #1: y >= 1; 0 <= x <= 1;");
    assert!(fault(&lp! { min max(i x for i in 0..0) }).ends_with("is over nothing"));
}

#[test]
fn a_jump_drops_its_argument_alone() {
    let lp = lp! { min 1 + y + max(y + {if i == 1 { continue } else { i }} x + 2 for i in 0..3) };
    assert_eq!(algebra(&lp), "min y + max(y + 2, y + 2 x + 2) + 1;");
}

#[test]
fn what_is_convex_stays_an_lp_and_the_report_names_what_is_not() {
    let solved = |weight: i32| {
        let lp = lp! { param weight; c: x <= 3; min weight * abs(x - 1) };
        let best = lp.solve().unwrap();
        (
            best.get::<i32>(best.objective()).unwrap(),
            best.try_dual(lp.c).is_ok(),
            best.to_string().contains("`abs` in the objective"),
        )
    };
    assert_eq!([1, 0, -1].map(solved), [(0, true, false), (0, true, false), (-2, false, true)]);

    let mut lp = lp! { let e = max(x, y); min x + 2y; c: e <= 3; 2 e - e <= 4 };
    lp.set_bounds(lp.c, 1..=3);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(1, 1));
    lp.maximize(lp.e.clone());
    assert_eq!(lp.solve().unwrap().objective(), &ratio(3, 1));
}

#[test]
fn what_is_shared_is_solved_and_printed_once() {
    let mut lp = lp! { var x, y; 1 <= x <= 2; 2 <= y <= 3; let e = abs(x - y) };
    let mut e = lp.e.clone();
    for _ in 0..40 {
        e = lp! { in lp; use lp.x, lp.y, e; let deeper = max(e + x, e + y) }.deeper;
    }
    lp! { in lp; use lp.x, e; min e; c: e <= 81 or x >= 2 };
    let best = lp.solve().unwrap();
    assert_eq!((best.objective(), best.eval(&e)), (&ratio(80, 1), ratio(80, 1)));
    for text in [lp.to_string(), best.to_string(), e.to_string(), format!("{lp:?}")] {
        assert!(text.len() < 200_000, "{}", text.len());
    }
    assert!(lp.to_string().starts_with("let part1 = max("));
    assert!(lp.prove(e.geq(80)).unwrap().holds());
}

#[test]
fn a_sum_of_many_has_its_range() {
    let lp = lp! { var x[i in 0..16]; -1 <= x[_] <= 2; let total = sum(abs(x[i]) for i in x) };
    assert_eq!(lp.range_of(&lp.total).unwrap().to_string(), "[0, 32]");
    // No one row bounds these variables, and their cases are 65,536.
    let lp = lp! { free x[i in 0..16], y[i in x]; -1 <= x[i] + y[i] <= 1 for i in x; -1 <= x[i] - y[i] <= 3 for i in x; let total = sum(abs(x[i]) for i in x) };
    assert_eq!(
        lp.range_of_with(&lp.total, &Options::new().node_limit(100)).unwrap().to_string(),
        "[0, 32]"
    );
}

#[test]
fn a_conflict_is_of_whole_statements() {
    let lp = lp! { min abs(y); near: abs(x - 5) + y <= 1; spare: x + y <= 9; far: max(x, y) <= 3 };
    let conflict = lp
        .solve()
        .map(drop)
        .unwrap_err()
        .into_answer()
        .unwrap()
        .model()
        .conflict()
        .unwrap()
        .unwrap();
    let members: Vec<_> = conflict.members().iter().map(|it| (lp.name(it.item), it.side)).collect();
    assert_eq!(members, [("near", Side::Upper), ("far", Side::Upper), ("y", Side::Lower)]);
    assert!(conflict.to_string().contains("y + abs(x - 5) <= 1"), "{conflict}");
}

#[test]
fn a_model_with_helpers_is_unbounded_or_warm_like_any_other() {
    assert!(matches!(lp! { int x; min abs(y - 1) - x }.answer(), Ok(Answer::Unbounded(_))));
    let mut lp = lp! { free x[i in 0..20]; min sum(abs(x[i] - i) for i in x) };
    let best = lp.solve().unwrap();
    lp! { in lp; use lp.x; var y; x[3] + y <= 2 };
    let again = lp.solve_from(&best).unwrap();
    let (warm, cold) = (again.statistics().pivots, lp.solve().unwrap().statistics().pivots);
    assert!(again.objective() == &ratio(1, 1) && 3 * warm <= cold, "{warm} of {cold}");
}
