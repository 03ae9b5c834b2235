use exact_lp::prelude::*;
use exact_lp::{QueryError, parse_rational};

use crate::algebra;

#[test]
fn the_headline_has_typed_handles() -> Result<(), SolveError> {
    let lp = lp! { min 3x + 2y; cap: x + y <= 4; 1 <= x <= 3 };
    let best = lp.solve()?;
    assert_eq!(best.objective(), &ratio(3, 1));
    assert_eq!((&best[lp.x], &best[lp.y]), (&ratio(1, 1), &ratio(0, 1)));
    assert_eq!(best.dual(lp.cap), &ratio(0, 1));
    assert_eq!(best.reduced_cost(lp.x), &ratio(3, 1));
    let model: Model = lp.into();
    assert_eq!(model.constraints().len(), 1);
    Ok(())
}

#[test]
fn angle_brackets_are_accepted() {
    let angled = lp!(< min 3x+2y; x+y<=4; 1<=x<=3 >);
    assert_eq!(*angled, *lp! { minimize 3x + 2y; subject to x + y <= 4; 1 <= x <= 3; });
}

#[test]
fn every_spelling_of_a_term() {
    let lp = lp! {
        max 3a + 3 b + 3*c + d*3 + s/3 + 1/3 f + 2(g + h) + 0.1i + 1e-9j + 1_000k + .5l + 2λ
            - -m + 2^-2 n + 0x10 o + 2. p + 3 * -q + (r + 1)(2 + 1) + 2 eggs
    };
    assert_eq!(
        algebra(&lp),
        "max 3 a + 3 b + 3 c + 3 d + 1/3 s + 1/3 f + 2 g + 2 h + 0.1 i + 1e-9 j + 1000 k + 0.5 l \
         + 2 λ + m + 0.25 n + 16 o + 2 p - 3 q + 3 r + 2 eggs + 3;"
    );
}

#[test]
fn numbers_of_any_length_are_exact() {
    let lp =
        lp! { min x; x >= -123456789012345678901234567890123456789012345.000000000000000000001 };
    let expected = "-123456789012345678901234567890123456789012345.000000000000000000001";
    assert_eq!(Some(lp.solve().unwrap().objective()), parse_rational(expected).as_ref());
}

#[test]
fn bounds_intersect_and_add_no_row() {
    let lp = lp! { x, y <= 10; 7 >= x; x>=-3; -5 <= x; free z; z <= -2; w = 4; 2 >= u, v >= 1; -inf <= t <= inf };
    assert_eq!(
        algebra(&lp),
        "min 0; -3 <= x <= 7; 0 <= y <= 10; free z; z <= -2; w = 4; 1 <= u <= 2; 1 <= v <= 2; free t;"
    );
}

#[test]
fn a_label_or_a_coefficient_makes_a_row() {
    let lp = lp! { least: x >= 1; 1x <= 5; x == y; 1 <= x + y + 1 <= 3; 4 >= x + y; inf >= x + y };
    assert_eq!(
        algebra(&lp),
        "min 0; least: x >= 1; #2: x <= 5; #3: x - y = 0; #4: 0 <= x + y <= 2; #5: -x - y >= -4; \
         #6: -x - y <= inf;"
    );
}

#[test]
fn a_dual_belongs_to_the_constraint_as_written() {
    let lp = lp! { max x + y; a: x <= 4; b: 3 >= y };
    let best = lp.solve().unwrap();
    assert_eq!((best.dual(lp.a), best.dual(lp.b)), (&ratio(1, 1), &ratio(-1, 1)));
}

#[test]
fn a_variable_whose_terms_cancel_keeps_its_handle() {
    let lp = lp! { min x + y - y; x >= 2 };
    assert_eq!(lp.solve().unwrap()[lp.y], ratio(0, 1));
}

#[test]
fn a_type_suffix_is_a_variable_if_the_model_has_one() {
    assert_eq!(algebra(&lp! { min 3f32; f32 >= 1 }), "min 3 f32; f32 >= 1;");
}

#[test]
fn declarations_set_the_order_and_the_kind() {
    let lp = lp! { max x + y + z; var z, x; int y; bin x; y, z <= 2 };
    assert_eq!(algebra(&lp), "max z + x + y; 0 <= z <= 2; bin x; int y; 0 <= y <= 2;");
}

#[test]
fn a_statement_may_span_lines() {
    let lp = lp! {
        max: 2x
        + 3y
        - z
        subject to:
        1 <= x
            - y <= 3;
        x
        - z
        <= 4
    };
    assert_eq!(algebra(&lp), "max 2 x + 3 y - z; #1: 1 <= x - y <= 3; #2: x - z <= 4;");
}

#[test]
fn an_empty_model_is_solved() {
    assert_eq!(lp! {}.solve().unwrap().objective(), &ratio(0, 1));
}

#[test]
fn the_model_can_be_extended_in_plain_rust() {
    let mut lp = lp! { max x + y; cap: x + y <= 4 };
    let before = lp.clone();
    let z = lp.add_variable("z", 0..=1);
    lp.add_constraint("link", (lp.x - z).leq(0));
    lp.maximize(2 * lp.x + lp.y);
    lp.set_rhs(lp.cap, 5);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(6, 1));
    assert_eq!(before.solve().unwrap().dual(before.cap), &ratio(1, 1));
}

#[test]
fn a_handle_from_another_model_is_refused() {
    let [first, second] = [1, 2].map(|least| lp! { min x; x >= {least} });
    assert_eq!(second.solve().unwrap().try_value(first.x), Err(QueryError::ForeignHandle));
}
