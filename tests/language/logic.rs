//! `or` and `implies`, and all that is not linear against enumeration.

use exact_lp::Side;
use exact_lp::prelude::*;
use proptest::prelude::*;

use crate::{algebra, fault};

#[test]
fn the_big_m_follows_the_bounds() {
    let mut lp = lp! { max x + y; x, y <= 10; c: x <= 1 or y <= 2 };
    assert_eq!(algebra(&lp), "max x + y; c: x <= 1 or y <= 2; 0 <= x <= 10; 0 <= y <= 10;");
    assert_eq!(lp.solve().unwrap().objective(), &ratio(12, 1));
    lp.set_bounds(lp.y, 0..=1_000_000_000_000i64);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(1_000_000_000_001, 1));
    lp.set_bounds(lp.y, 0..);
    let Ok(Answer::Unbounded(proof)) = lp.answer() else { panic!("`y` has no end") };
    assert!(proof.point()[lp.x] <= ratio(1, 1) && *proof.ray(lp.y) > ratio(0, 1));
    assert_eq!((lp.terms(lp.c).count(), lp.bound(lp.c, Side::Lower)), (0, None));
    lp.set_bounds(lp.c, ..);
    assert!(matches!(lp.answer(), Ok(Answer::Unbounded(_))));
    lp.set_rhs(lp.c, 2);
    assert!(fault(&lp).contains("can only be lifted"));
}

#[test]
fn a_condition_may_be_any_whole_variable_or_be_relaxed() {
    let mut lp = lp! { bin b; max x - 6b; x <= 10; b = 0 implies x <= 2; 2x <= 12 };
    assert_eq!(lp.solve().unwrap().objective(), &ratio(2, 1));
    assert_eq!(lp.relaxation().solve().unwrap().objective(), &ratio(3, 1));
    lp.set_bounds(lp.b, 0..=2);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(2, 1));
    lp.set_integer(lp.b, false);
    assert!(fault(&lp).contains("strict"));
}

#[test]
fn the_words_join_comparisons_however_they_are_spaced() {
    let lp = lp! {
        var x, y; bin b;
        x <= 1 or 2y <= 3
            or -y >= -1;
        (1 <= x + 1) or (-y <= 3);
        3 <= x + 1 or -y <= 2;
        b == 1 implies y <= x <= 2y or max(x, y) <= 1
    };
    let plain = "min 0; #1: x <= 1 or 2 y <= 3 or -y >= -1; #2: -x <= 0 or -y <= 3; #3: -x <= -2 or -y <= 2; \
        #4: b = 1 implies -x + y <= 0 and x - 2 y <= 0 or max(x, y) <= 1; bin b;";
    assert_eq!(algebra(&lp), plain);
}

#[test]
fn reports_and_conflicts_speak_of_the_statement() {
    let mut lp = lp! { max x; apart: x <= 2 or x >= 8; spare: x + y <= 50; x <= 10 };
    let report = lp.solve().unwrap().to_string();
    assert!(report.contains("apart       holds") && !report.contains("apart."), "{report}");
    lp! { in lp; use lp.x; mid: 3 <= x <= 7 };
    let conflict = lp.conflict().unwrap().unwrap();
    let members: Vec<_> = conflict.members().iter().map(|it| (lp.name(it.item), it.side)).collect();
    let (low, high) = (Side::Lower, Side::Upper);
    assert_eq!(members, [("apart", low), ("mid", low), ("mid", high)]);
    assert!(conflict.to_string().contains("x <= 2 or x >= 8"), "{conflict}");
}

fn form() -> impl Strategy<Value = [i32; 4]> {
    prop::array::uniform4(-3..=3)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 250,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn the_optimum_is_that_of_enumeration(
        forms in prop::array::uniform12(form()),
        low in prop::array::uniform3(-3..=1),
        used in prop::array::uniform6(prop::bool::weighted(0.6)),
    ) {
        let lp = lp! {
            param forms, low;
            int x[i in 0..3]; bin b;
            low[i] <= x[i] <= low[i] + 3 for i in x;
            let e[k in 0..12] = sum(forms[k][i] x[i] for i in x) + forms[k][3];
            min e[0] + abs(e[1]) + 2 max(e[2], e[3], abs(e[4])) - min(e[k] for k in 5..7) + 2b;
            abs(e[7]) + max(e[8], 0) <= 6 if used[0];
            min(e[9], -abs(e[10])) >= -5 if used[1];
            e[11] <= -1 or e[2] >= 2 if used[2];
            e[3] = 1 or abs(e[5]) <= 1 or e[0] <= e[6] <= e[1] if used[3];
            b = 0 implies 0 <= e[8] <= 2 if used[4];
            b = 1 implies min(e[4], e[7]) >= 0 or e[9] = e[10] if used[5];
        };
        let value = |point: i32| {
            let (x, b) = ([0, 1, 2].map(|i| low[i] + (point >> (2 * i)) % 4), point >> 6);
            let e = forms.map(|form| (0..3).map(|i| form[i] * x[i]).sum::<i32>() + form[3]);
            let holds = [
                e[7].abs() + e[8].max(0) <= 6,
                e[9].min(-e[10].abs()) >= -5,
                e[11] <= -1 || e[2] >= 2,
                e[3] == 1 || e[5].abs() <= 1 || (e[0]..=e[1]).contains(&e[6]),
                b == 1 || (0..=2).contains(&e[8]),
                b == 0 || e[4].min(e[7]) >= 0 || e[9] == e[10],
            ];
            let objective = e[0] + e[1].abs() + 2 * e[2].max(e[3]).max(e[4].abs()) - e[5].min(e[6]) + 2 * b;
            (0..6).all(|k| holds[k] || !used[k]).then_some(objective)
        };
        match (lp.answer().unwrap(), (0..128).filter_map(value).min()) {
            (Answer::Optimal(best), Some(least)) => {
                prop_assert_eq!((best.objective(), best.get(lp.objective())), (&ratio(least.into(), 1), Ok(least)));
            }
            (Answer::Infeasible(proof), None) => prop_assert!(proof.conflict().unwrap().is_some()),
            (answer, least) => prop_assert!(false, "{} but {:?}", answer, least),
        }
    }
}
