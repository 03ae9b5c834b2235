//! The builder, and changing a model between solves.

use exact_lp::prelude::*;
use exact_lp::{QueryError, Side};

fn invalid(build: impl FnOnce(&mut Model, Variable)) -> String {
    let mut model = Model::new();
    let x = model.add_variable("x", 0..);
    build(&mut model, x);
    match model.solve() {
        Err(SolveError::Invalid(error)) => error.to_string().replace("invalid model: ", ""),
        other => panic!("expected an invalid model, got {other:?}"),
    }
}

#[test]
fn operators_build_the_model_that_the_macro_does() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 1..=3), model.add_variable("y", ..));
    model.maximize(3 * x - y / 2 + 0.1);
    let cap = model.add_constraint("cap", (x + 1).leq(5 - y));
    assert_eq!(model, *lp! { max 3x - y/2 + 0.1; cap: x + y <= 4; 1 <= x <= 3; free y });
    assert_eq!((model.constraint("cap"), model.variable("z")), (Some(cap), None));
    assert_eq!(model.bound(cap, Side::Upper), Some(ratio(4, 1)));
}

#[test]
fn invalid_data_comes_back_from_solve() {
    let foreign = Model::new().add_variable("x", 0..);
    assert_eq!(
        invalid(|model, x| model.minimize(f64::NAN * x)),
        "in the objective: a number is NaN"
    );
    assert_eq!(
        invalid(|model, x| _ = model.add_constraint("c", (x / 0).leq(1))),
        "in constraint `c`: division by zero"
    );
    assert_eq!(
        invalid(|model, _| model.minimize(foreign)),
        "in the objective: a handle belongs to another model"
    );
    assert_eq!(invalid(|model, _| _ = model.add_variable("x", 0..)), "two variables are named `x`");
}

#[test]
fn clones_share_only_the_handles_from_before_the_cloning() {
    let mut first = Model::new();
    let x = first.add_variable("x", 1..=1);
    let mut second = first.clone();
    let (y, _) = (first.add_variable("y", 2..=2), second.add_variable("z", 3..=3));
    let best = second.solve().unwrap();
    assert_eq!(
        (best.try_value(x), best.try_value(y)),
        (Ok(&ratio(1, 1)), Err(QueryError::ForeignHandle))
    );
}

#[test]
fn replacing_the_objective_leaves_nothing_of_the_old_one() {
    let mut lp = lp! { max 5x + y + 9; x + y <= 4 };
    lp.minimize(-lp.y);
    assert_eq!(*lp, *lp! { var x, y; min -y; x + y <= 4 });
}

#[test]
fn a_solve_can_start_from_the_last_after_any_change() {
    let mut lp = lp! { max 3x + 2y; a: x + y <= 4; b: x + 3y <= 6; x <= 3 };
    let first = lp.solve().unwrap();
    assert_eq!(lp.solve_from(&first).unwrap().statistics().pivots, 0);
    lp.set_rhs(lp.a, 5);
    lp.set_bounds(lp.x, 0..=2);
    let z = lp.add_variable("z", 0..=1);
    lp.set_cost(z, 4);
    lp.set_coefficient(lp.b, z, 1);
    lp.add_constraint("c", (lp.y + z).leq(1.5));
    for method in [Method::Auto, Method::Bland] {
        let options = Options::new().method(method).start_from(first.basis().unwrap());
        assert_eq!(lp.solve_with(&options).unwrap().objective(), &ratio(11, 1));
    }
    assert_eq!(first.objective(), &ratio(11, 1), "a solution owns its data");
}

#[test]
fn models_and_answers_can_cross_threads() {
    let model: Model = lp! { max x; x <= 2 }.into();
    let best = std::thread::scope(|scope| scope.spawn(|| model.solve()).join()).unwrap().unwrap();
    let shared = std::thread::scope(|scope| scope.spawn(|| best.clone()).join()).unwrap();
    assert_eq!(shared.objective(), &ratio(2, 1));
}

#[test]
fn a_good_value_clears_the_fault_of_the_one_that_it_replaces() {
    let lp = lp! { max 2x + y; c: x + y <= 4; x <= 3 };
    let (x, c) = (lp.x, lp.c);
    type Change<'a> = (&'a dyn Fn(&mut Model, f64), f64);
    let changes: [Change; 6] = [
        (&|model, value| model.set_rhs(c, value), 4.0),
        (&|model, value| model.set_cost(x, value), 2.0),
        (&|model, value| model.set_bounds(x, 0.0..=value), 3.0),
        (&|model, value| model.set_bounds(c, ..=value), 4.0),
        (&|model, value| model.set_coefficient(c, x, value), 1.0),
        (&|model, value| model.maximize(value * x + lp.y), 2.0),
    ];
    for (change, good) in changes {
        let mut model = Model::clone(&lp);
        change(&mut model, f64::NAN);
        model.set_cost(lp.y, 1);
        assert!(model.solve().is_err());
        change(&mut model, good);
        assert_eq!(model.solve().unwrap().objective(), &ratio(7, 1));
    }
    let mut model = Model::clone(&lp);
    model.set_cost(x, f64::NAN);
    model.set_rhs(c, f64::NAN);
    model.maximize(x);
    assert!(model.validate().unwrap_err().to_string().contains("constraint `c`"));
}

#[test]
fn a_large_model_is_the_same_in_whatever_order_it_was_built() {
    let mut plain = Model::new();
    let x = Vec::from_iter((0..2000).map(|j| plain.add_variable(format!("x{j}"), 0..=1)));
    let (mut odd, mut sum) = (plain.clone(), Expr::default());
    plain.add_constraint("c", (0..2000).map(|j| x[j] * (j % 5)).sum::<Expr>().leq(9));
    plain.maximize(x.iter().sum::<Expr>());
    let row = odd.add_constraint("c", x[1000].leq(9));
    for j in (0..2000).rev() {
        odd.set_coefficient(row, x[j], 7);
        odd.set_coefficient(row, x[j], j % 5);
        odd.minimize(x[j]);
        odd.set_cost(x[j / 2], 3);
        sum = x[j] + sum;
        if j % 500 == 0 {
            assert_eq!(
                odd.terms(row).count(),
                (j..2000).filter(|j| j % 5 > 0).count() + usize::from(j > 1000)
            );
        }
    }
    odd.maximize(sum);
    assert_eq!((&odd, odd.to_string()), (&plain, plain.to_string()));
    odd.minimize(x[0]);
    assert_eq!(odd.variables().filter(|&x| odd.cost(x) != ratio(0, 1)).count(), 1);
}
