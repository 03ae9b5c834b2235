//! Computed floats: fragile answers, and loosened models.

use exact_lp::SavedAnswer;
use exact_lp::prelude::*;
use num_traits::ToPrimitive;

fn two_states(stay: impl exact_lp::Scalar) -> Model {
    lp! { param stay; max up; a: (1 - stay) up = 0.5 down; b: 0.5 down = 0.7 up; up + down <= 1 }
        .into()
}

/// The stationary distribution of a chain with seeded weights, which floats have normalised.
fn stationary(seed: usize, is_exact: bool) -> Model {
    let weight = |i: usize, j: usize| (1 + (seed * 31 + i * 17 + j * j * 7 + i * j) % 23) as f64;
    let total = |i: usize| (0..6).map(|j| weight(i, j)).sum::<f64>();
    let lp = lp! {
        param weight, total;
        var p[i in 0..6];
        sum(p[_]) = 1;
        p[j] = sum(weight(i, j) / total(i) * p[i] for i in p) for j in p if is_exact;
        p[j] = sum({weight(i, j) / total(i)} p[i] for i in p) for j in p if !is_exact;
    };
    lp.into()
}

#[test]
fn rounding_that_decides_an_optimum_is_reported_with_its_rows() {
    let model = two_states(1.0 - 0.7);
    let best = model.solve().unwrap();
    assert!(best.objective() == &ratio(0, 1) && best.is_fragile());
    let report = best.to_string();
    assert!(
        report.contains("fragile")
            && report.contains("constraint `a`")
            && report.contains("loosened(")
    );
    assert_eq!(serde_json::to_value(&best).unwrap()["fragile"], true);

    let exact = two_states(ratio(3, 10)).solve().unwrap();
    assert!(exact.objective() == &ratio(5, 12) && !exact.is_fragile());
    assert!(serde_json::to_value(&exact).unwrap().get("fragile").is_none());

    let near = model.loosened(1e-12).solve().unwrap();
    assert!((near.objective().to_f64().unwrap() - 5.0 / 12.0).abs() < 1e-10 && !near.is_fragile());
    assert!(near.to_string().contains("loosened by 1e-12"));
    assert_eq!(near[model.variable("up").unwrap()], *near.objective());
}

#[test]
fn rounding_that_makes_a_model_infeasible_is_reported() {
    for seed in 0..20 {
        let answer = stationary(seed, false).answer().unwrap();
        assert!(matches!(answer, Answer::Infeasible(_)) && answer.is_fragile(), "{answer}");
        assert!(!stationary(seed, false).loosened(1e-12).solve().unwrap().is_fragile());
        assert!(!stationary(seed, true).solve().unwrap().is_fragile());
    }
    let sum = 0.1 + 0.2;
    assert!(lp! { param sum; sum <= x <= 0.3 }.answer().unwrap().is_fragile());
    assert!(lp! { param sum; max sum * x - 0.3 y; x = y }.answer().unwrap().is_fragile());
}

#[test]
fn long_numbers_alone_are_not_fragile() {
    let root = |i: i32| f64::from(i + 2).sqrt();
    let mut lp = lp! { param root; var x[i in 0..9]; min sum(root(i) x[i] for i in x); sum(root(9 - i) x[i] for i in x) >= 7 };
    assert!(!lp.solve().unwrap().is_fragile());
    lp! { in lp; use lp.x; sum(x[_]) <= 1 };
    let answer = lp.answer().unwrap();
    assert!(matches!(answer, Answer::Infeasible(_)) && !answer.is_fragile());
}

#[test]
fn each_side_moves_by_its_share_of_the_largest_number() {
    let lp = lp! { a: 2x - 4y = 1; b: x <= 10; c: -3 <= x + y <= 2; x <= 7 };
    assert_eq!(
        lp.loosened(0.5),
        *lp! { a: -1 <= 2x - 4y <= 3; b: x <= 15; c: -4.5 <= x + y <= 3.5; x <= 7 }
    );
    assert!([-1.0, f64::NAN, f64::INFINITY].iter().all(|by| lp.loosened(by).validate().is_err()));
}

#[test]
fn a_stored_answer_says_that_its_model_was_loosened() {
    let model = two_states(1.0 - 0.7);
    let loosened: Model =
        serde_json::from_value(serde_json::to_value(model.loosened(1e-9)).unwrap()).unwrap();
    let mut json = serde_json::to_value(loosened.solve().unwrap()).unwrap();
    let read =
        |json: &serde_json::Value| serde_json::from_value::<SavedAnswer>(json.clone()).unwrap();
    assert!(read(&json).is_loosened());
    for given in [&model, &loosened] {
        assert_eq!(read(&json).verify(given).unwrap().model(), &loosened);
    }
    json.as_object_mut().unwrap().remove("loosened");
    assert!(read(&json).verify(&model).is_err());
}
