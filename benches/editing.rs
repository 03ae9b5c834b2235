//! Ways of building that must take time in proportion to the model: `cargo bench --bench editing`.

mod support;

use std::hint::black_box;

use exact_lp::prelude::*;
use support::compare;

const SMALL: usize = 10_000;

/// For comparison: what the caches alone make of a larger model.
fn adding_on_the_right(model: &mut Model, x: &[Variable]) {
    model.add_constraint("c", x.iter().map(|x| 2 * x).sum::<Expr>().leq(1));
}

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

fn variables(count: usize) -> (Model, Vec<Variable>) {
    let mut model = Model::new();
    let x = Vec::from_iter((0..count).map(|j| model.add_variable(format!("x{j}"), 0..)));
    model.validate().expect("the model is valid");
    (model, x)
}

fn build((model, x): &(Model, Vec<Variable>), way: fn(&mut Model, &[Variable])) {
    let mut model = model.clone();
    way(&mut model, x);
    black_box(model.validate()).expect("the model is valid");
}

fn main() {
    println!("{:<44}{:>13}{:>13}{:>7}", "", 10 * SMALL, SMALL, "ratio");
    // Once it has freed a large block, glibc keeps its pages. Else only the large rounds would pay for them.
    drop(black_box(Vec::<u8>::with_capacity(30 << 20)));
    let [large, small] = [10 * SMALL, SMALL].map(variables);
    for (name, way) in [
        ("e = e + 2 * x", adding_on_the_right as fn(&mut Model, &[Variable])),
        ("e = 2 * x + e", adding_on_the_left),
        ("set_coefficient, falling", falling_coefficients),
        ("set_coefficient, scattered", scattered_coefficients),
        ("replacing the objective", replacing_the_objective),
    ] {
        compare(name, 1, || build(&large, way), || build(&small, way));
    }
}
