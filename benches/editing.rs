//! Ways of building that must take time in proportion to the model: `cargo bench --bench editing`.

mod support;

use std::hint::black_box;

use exact_lp::prelude::*;
use support::compare;

const SMALL: usize = 20_000;

fn adding_on_the_left(model: &mut Model, x: &[Variable]) {
    let sum = x.iter().fold(Expr::default(), |sum, x| 2 * x + sum);
    model.add_constraint("c", sum.leq(1));
}

fn falling_coefficients(model: &mut Model, x: &[Variable]) {
    let row = model.add_constraint("c", Expr::default().leq(1));
    x.iter().rev().for_each(|&x| model.set_coefficient(row, x, 2));
}

fn scattered_coefficients(model: &mut Model, x: &[Variable]) {
    let row = model.add_constraint("c", Expr::default().leq(1));
    (0..x.len()).for_each(|k| model.set_coefficient(row, x[k * 7919 % x.len()], 2));
}

fn replacing_the_objective(model: &mut Model, x: &[Variable]) {
    x.iter().for_each(|x| model.minimize(x));
}

fn build(count: usize, way: fn(&mut Model, &[Variable])) {
    let mut model = Model::new();
    let x = Vec::from_iter((0..count).map(|j| model.add_variable(format!("x{j}"), 0..)));
    way(&mut model, &x);
    black_box(model.validate()).expect("the model is valid");
}

fn main() {
    println!("{:<44}{:>13}{:>13}{:>7}", "", 10 * SMALL, SMALL, "ratio");
    for (name, way) in [
        ("e = 2 * x + e", adding_on_the_left as fn(&mut Model, &[Variable])),
        ("set_coefficient, falling", falling_coefficients),
        ("set_coefficient, scattered", scattered_coefficients),
        ("replacing the objective", replacing_the_objective),
    ] {
        compare(name, 1, || build(10 * SMALL, way), || build(SMALL, way));
    }
}
