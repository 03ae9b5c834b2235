//! `piecewise`, `count`, products, rounding and ranges in slices; and how good their formulations are.

use exact_lp::prelude::*;

use crate::{algebra, fault, optimum};

#[test]
fn a_convex_line_keeps_its_duals_and_a_discount_is_named() {
    let cost = |tariff: Vec<(i32, f64)>| {
        let lp = lp! { param tariff; min piecewise(x, tariff) + 4y; need: x + y >= 25 };
        let best = lp.solve().unwrap();
        (
            best.objective().to_string(),
            best.try_dual(lp.need).ok().cloned(),
            best.to_string().contains("`piecewise` in"),
        )
    };
    assert_eq!(
        cost(vec![(0, 0.0), (10, 30.0), (30, 130.0)]),
        ("90".into(), Some(ratio(4, 1)), false)
    );
    assert_eq!(cost(vec![(0, 0.0), (10, 50.0), (30, 110.0)]), ("95".into(), None, true));
    assert!(fault(&lp! { min piecewise(x, {[(1, 0), (1, 2)]}) }).contains("must rise"));
}

#[test]
fn a_line_keeps_its_argument_within_its_points_but_not_in_a_claim() {
    let mut lp = lp! { let price = piecewise(x, [(2, 1), (5, 7)]); max x; c: x <= 9 };
    assert!(lp.solve().unwrap().get::<f64>(&lp.price).is_err() && lp.range_of(&lp.price).is_err());
    assert!(!lp.prove(lp.price.clone().leq(7)).unwrap().holds());
    lp.maximize(lp.price.clone());
    assert_eq!(optimum(&lp), "7");
    lp.set_bounds(lp.c, 6..);
    let conflict = lp.conflict().unwrap().unwrap();
    assert!(
        conflict.members().len() == 1 && conflict.to_string().contains("keeps 2 <= x <= 5"),
        "{conflict}"
    );
}

#[test]
fn a_remainder_has_the_sign_that_rust_gives_it() {
    for value in -7..=7 {
        let lp = lp! { param value; int k; free k; c: k = value; min k % -3 + 10 floor(k / 2) + 100 ceil(k / 4) + value % 2 };
        assert_eq!(
            optimum(&lp),
            (value % -3 + 10 * i32::div_euclid(value, 2) - 100 * i32::div_euclid(-value, 4)
                + value % 2)
                .to_string()
        );
    }
}

#[test]
fn a_product_needs_a_factor_that_is_0_or_1() {
    let mut lp = lp! { bin a, b; var x; x <= 7; max 2 a * x - (1 - b) * x - 3 a * b * x + b };
    assert_eq!(optimum(&lp), "7");
    lp.set_bounds(lp.a, 0..=2);
    assert!(fault(&lp).contains("0 or 1"));
}

#[test]
fn a_range_in_a_slice_has_the_members_that_there_are() {
    let lp = lp! {
        var x[p in ["a", "b"], t in 0..3usize], y[t in 1..4];
        w[t in 0..3usize]: sum(x["b", t - 1..=t]) + sum(y[t + 2..]) <= 1;
        x["a", _] <= 5; int x[_, 2..9]; 2 <= y[..2];
    };
    let text = "min 0; w[0]: x[b, 0] + y[2] + y[3] <= 1; w[1]: x[b, 0] + x[b, 1] + y[3] <= 1; w[2]: x[b, 1] + x[b, 2] <= 1; \
        0 <= x[a, 0] <= 5; 0 <= x[a, 1] <= 5; int x[a, 2]; 0 <= x[a, 2] <= 5; int x[b, 2]; y[1] >= 2;";
    assert_eq!(algebra(&lp), text);
}

/// A formulation is as good as the bound of its relaxation.
#[test]
fn relaxations_are_tight() {
    let bound = |model: &Model| optimum(&model.relaxation());
    assert_eq!(bound(&lp! { max x; x = 0 or 20 <= x <= 100 }), "100");
    assert_eq!(bound(&lp! { min x; x in [3, 5, 10]; x <= 1000 }), "3");
    assert_eq!(
        bound(&lp! { int q[i in 0..4]; 1 <= q[_] <= 4; distinct(q[_]); min sum(q[_]) }),
        "10"
    );
    assert_eq!(bound(&lp! { -1 <= x <= 3; max abs(x) - x/2 }), "3/2");
    assert_eq!(bound(&lp! { min piecewise(x, [(0, 0), (10, 50), (30, 90)]); x >= 15 }), "45");
    assert_eq!(
        bound(&lp! { bin a, b, c; min a + b + c; a or b; b implies c; count(a, not c) <= 1 }),
        "3/2"
    );
}
