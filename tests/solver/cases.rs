//! Small models with known answers: corners of the algorithm, and faults that solvers have had.

use exact_lp::prelude::*;

use crate::support::{Truth, every_path, number, truth};

macro_rules! cases {
    ($($name:ident: $model:tt => $answer:literal,)*) => {$(
        #[test]
        fn $name() {
            let expected = match $answer {
                "infeasible" => Truth::Infeasible,
                "unbounded" => Truth::Unbounded,
                value => Truth::Optimal(number(value)),
            };
            let lp = lp! $model;
            for options in every_path() {
                assert_eq!(truth(&lp, &options), expected, "{options:?}");
            }
        }
    )*};
}

cases! {
    the_headline: { min 3x + 2y; x + y <= 4; 1 <= x <= 3 } => "3",
    decimals_are_exact: { max 0.1x + 0.2y; x <= 1; y <= 1 } => "3/10",
    exponents_are_exact: { min x; r: x >= 4.452e-9 } => "1113/250000000000",
    fractions_are_exact: { min a + b + c; a >= 1/6; b >= 1/6; c >= 2/3 } => "1",
    constants_cancel_and_products_distribute: {
        min (a - 2) + (1 - a) + 3(x + y); x + y >= 1
    } => "2",
    a_shift_keeps_the_constant: { min 2x + 7; -5 <= x <= 9 } => "-3",
    a_negative_right_hand_side: { min x + y; -x - 2y <= -4; 3x + y >= 3 } => "11/5",
    entering_reaches_its_own_bound: { max x + y; x + y <= 10; x <= 2; y <= 3 } => "5",
    a_basic_variable_leaves_at_its_upper_bound: { max y; y - x <= 1; x <= 9; y <= 4 } => "4",
    free_variables: { min x + 2y; free x, y; x + y >= -3; x - y <= 1 } => "-5",
    an_upper_bound_only: { max x; free x; x <= -2 } => "-2",
    redundant_equalities: { min x + 2y; x + y = 2; 2x + 2y = 4; 3x + 3y = 6 } => "2",
    beale_does_not_cycle: {
        min -3/4 a + 150b - 1/50 c + 6d; 1/4 a - 60b - 1/25 c + 9d <= 0;
        1/2 a - 90b - 1/50 c + 3d <= 0; c <= 1
    } => "-1/20",
    mixed_rows: {
        max 4a + 6b + 7c + 8d; 2a + 3b + 4c + 7d <= 4600; 3a + 4b + 5c + 6d <= 5000;
        least: d >= 400; a + b + c + d = 950
    } => "6650",
    a_huge_finite_bound: {
        max 50x + 40y + 45z; 3x + 2y + z <= 20; 2x + y + 3z <= 15; x >= 2; y <= 7;
        z <= 9223372036854775807
    } => "420",
    a_slack_row: { max x + 9y + z; x + 2y + 3z <= 9; 3x + 2y + 2z <= 15 } => "81/2",
    products_pass_128_bits: {
        max x + y; 9223372036854775807x + 3y <= 9223372036854775806;
        5x + 9223372036854775783y <= 9223372036854775782
    } => "85070591730234615579919118715444002898/42535295865117307813017989449858940933",
    infeasible_within_any_tolerance: { min x; x + y >= 1 + 1e-30; x + y <= 1 } => "infeasible",
    infeasible_far_from_the_origin: {
        min x + y; x - y <= 1; x - y >= 10; 1e15 <= x <= 3e15; 1e15 <= y <= 3e15
    } => "infeasible",
    infeasible_with_an_improving_ray: { max x + y; x - y >= 1; y - x >= 1 } => "infeasible",
    unbounded_after_phase_one: {
        min 11a - 9.5b + 7.27c; a - b + c = 0; a >= 1; b >= 1; c >= 1
    } => "unbounded",
    unbounded_within_any_tolerance: { max x - y + 1e-25 y; x - y <= 1 } => "unbounded",
    no_rows: { max x - y; x <= 2; -1 <= y <= 5 } => "3",
    no_variables: { min 7; 1 <= 2 } => "7",
    a_false_row_without_variables: { min x; x - x >= 1 } => "infeasible",
    a_fixed_variable: { min x + y; x = 3; x + y >= 5 } => "5",
    a_free_variable_in_no_row: { min x; free x } => "unbounded",
    inconsistent_equalities: { x + y = 2; 2x + 2y = 5 } => "infeasible",
    a_ranged_row_at_each_side: { min x - y; 1 <= x + y <= 3; -1 <= x - 2y <= 2 } => "-1/3",
    an_integer_just_above_a_whole_number: { min x; 30x >= 91; int x } => "4",
    an_integer_with_a_wide_range: { max x; 3x + 2y = 5; y <= 1; x <= 1073741826; int x } => "1",
    a_big_m_leaks_nothing: { max x; x <= 1e9 y; y <= 0.999999999; int y } => "0",
    an_unbounded_relaxation_without_an_integer_point: { max x; int y; 2y = 1 } => "infeasible",
    an_unbounded_integer_model: { max x; int x, y; 3x - 7y = 1 } => "unbounded",
    integers_beyond_f64: { max x; int x; 2x <= 1e400 + 1 } => "5e399",
}

#[test]
fn a_dual_is_the_rate_of_change_of_the_objective() {
    let lp = lp! {
        max 4a + 6b + 7c + 8d;
        2a + 3b + 4c + 7d <= 4600;
        3a + 4b + 5c + 6d <= 5000;
        least: d >= 400;
        a + b + c + d = 950
    };
    for options in every_path() {
        let best = lp.solve_with(&options).unwrap();
        let duals: Vec<_> = lp.constraints().map(|row| best.dual(row).to_string()).collect();
        assert_eq!(duals, ["1", "0", "-2", "3"]);
    }
}

#[test]
fn a_slack_rows_range_has_no_upper_end() {
    let lp = lp! { max x + 9y + z; x + 2y + 3z <= 9; slack: 3x + 2y + 2z <= 15 };
    for options in every_path() {
        let range = lp.solve_with(&options).unwrap().ranges().unwrap().rhs(lp.slack);
        assert_eq!((range.low, range.high), (Some(ratio(9, 1)), None));
    }
}
