//! Logic over variables without bounds, beside solving each of its cases by itself.

use exact_lp::prelude::*;
use exact_lp::{Limit, Relation};
use proptest::prelude::*;

use crate::optimum;

#[test]
fn a_big_m_comes_from_the_cases_or_the_rows_or_is_not_needed() {
    assert_eq!(optimum(&lp! { min abs(x - 12); x = 0 or 20 <= x <= 100 }), "8");
    assert_eq!(optimum(&lp! { max a + 2b; cap: a + b <= 4; a = 0 or b = 0 }), "8");
    assert_eq!(optimum(&lp! { max x + y; x - y <= 2; y - x <= 3; x = 0 or y = 0 }), "3");
    assert_eq!(optimum(&lp! { max x + y; x - y <= 2; x = 0 or y = 0 }), "unbounded");
    assert_eq!(optimum(&lp! { x >= 1; y >= 1; x = 0 or y = 0 }), "infeasible");
}

#[test]
fn a_search_of_cases_stops_with_its_best_point_and_a_bound() {
    let lp = lp! {
        var start[j in 0..7];
        min sum(start[_]);
        start[j] + j + 1 <= start[k] or start[k] + k + 1 <= start[j] for j in start, k in 0..j;
    };
    let Err(SolveError::Stopped(stopped)) = lp.solve_with(&Options::new().node_limit(100)) else {
        panic!("it takes more")
    };
    assert_eq!(stopped.limit(), Limit::Nodes);
    assert!(
        *stopped.bound().unwrap() <= ratio(56, 1)
            && *stopped.best().unwrap().objective() >= ratio(56, 1)
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn answers_and_claims_are_those_of_the_cases(forms in prop::array::uniform14(prop::array::uniform4(-2..=2)), is_whole: bool) {
        let plain = lp! {
            param forms;
            free x[i in 0..3]; bin b; int x[0] if is_whole;
            let e[k in 0..14] = sum(forms[k][i] x[i] for i in x) + forms[k][3];
            -4 <= x[0] <= 4 if is_whole;
            min e[0];
            e[0] >= -9 if forms[13][0] > 0;
        };
        let mut lp = plain.clone();
        lp! {
            in lp; use lp.e, lp.b;
            e[1] = 0 or e[2] <= 0 and (e[3] >= 0 or e[4] = 0);
            e[5] > 0 implies not (e[6] < 0 or b);
            abs(e[7]) + b * e[8] >= 2;
        };
        let e = |k: usize| plain.e[k].clone();
        let (on, off) = (|| plain.b.equals(1), || plain.b.equals(0));
        let first = [vec![e(1).equals(0)], vec![e(2).leq(0), e(3).geq(0)], vec![e(2).leq(0), e(4).equals(0)]];
        let second = [vec![e(5).leq(0)], vec![e(6).geq(0), off()]];
        let third = [1, -1].map(|sign| [vec![(e(7) * sign).geq(2), off()], vec![(e(7) * sign + e(8)).geq(2), on()]]).concat();
        let mut cases = Vec::new();
        for parts in first.iter().flat_map(|p| second.iter().map(move |q| [&p[..], &q[..]].concat())).flat_map(|pq| third.iter().map(move |r| [&pq[..], &r[..]].concat())) {
            let mut case = Model::clone(&plain);
            parts.into_iter().for_each(|part: Relation| _ = case.add_constraint("", part));
            cases.push(case);
        }
        let answers = Vec::from_iter(cases.iter().map(|case| case.answer().unwrap()));
        let optima = answers.iter().filter_map(|answer| if let Answer::Optimal(best) = answer { Some(best.objective()) } else { None });
        let expected = match optima.min() {
            _ if answers.iter().any(|answer| matches!(answer, Answer::Unbounded(_))) => "unbounded".into(),
            best => best.map_or("infeasible".into(), Rational::to_string),
        };
        prop_assert_eq!(optimum(&lp), &*expected);

        // The claim fails in a case just if `e[10]` can be positive there, with the rest as it is denied.
        let breaks = |case: &Model| {
            let mut case = case.clone();
            case.add_constraint("", e(9).geq(0));
            case.add_constraint("", e(11).leq(0));
            case.range_of(e(10)).is_ok_and(|range| range.high.is_none_or(|high| high > ratio(0, 1)))
        };
        if expected != "infeasible" {
            let claim = e(9).geq(0).implies(e(10).leq(0).or(e(11).greater_than(0)));
            prop_assert_eq!(lp.prove(claim).unwrap().holds(), !cases.iter().any(breaks));
        }
    }
}
