//! LPs that floats cannot solve: polynomial fits, Delsarte's bounds, and Hilbert's and Vandermonde's systems.

use exact_lp::Rational;
use exact_lp::prelude::*;

use crate::random::Random;
use crate::{Kind, Units};

const DEGREES: &[usize] = &[5, 7, 9, 12];

pub const KINDS: [Kind; 6] = [
    ("fit_exp2", |random, degree, _| fit(f64::exp2, random, degree), DEGREES),
    ("fit_log", |random, degree, _| fit(f64::ln_1p, random, degree), DEGREES),
    ("fit_sin", |random, degree, _| fit(f64::sin, random, degree), DEGREES),
    ("delsarte", delsarte, &[40, 70, 100, 130, 160]),
    (
        "hilbert",
        |random, n, _| system(random, n, |i, j| ratio(1, (i + j + 1) as i128)),
        &[15, 30, 45, 60],
    ),
    (
        "vandermonde",
        |random, n, _| system(random, n, |i, j| ratio(j as i128 + 1, n as i128).pow(i as i32)),
        &[15, 25, 35, 45],
    ),
];

/// A polynomial that rounds to the same `f32` as the function does, with the greatest margin, at runs of
/// adjacent inputs.
fn fit(function: fn(f64) -> f64, random: &mut Random, degree: usize) -> Model {
    let mut xs = Vec::new();
    while xs.len() < 120 {
        let first = random.within(1..=1 << 24) as f32 / (1 << 28) as f32;
        let run = std::iter::successors(Some(first), |x| Some(x.next_up()));
        xs.extend(run.take(random.within(1..=8)));
    }
    let ys: Vec<f32> = xs.iter().map(|&x| function(x.into()) as f32).collect();
    let lp = lp! {
        param xs as binary, ys as binary;
        free c[k in 0..=degree], margin;
        max margin;
        margin <= 1;
        let p[i in 0..xs.len()] = sum(xs[i]^k * c[k] for k in 0..=degree);
        p[i] - margin >= (ys[i] + {ys[i].next_down()}) / 2 for i in 0..xs.len();
        p[i] + margin <= (ys[i] + {ys[i].next_up()}) / 2 for i in 0..xs.len();
    };
    lp.into()
}

/// The most words in a binary code of length `n` and some least distance.
fn delsarte(random: &mut Random, n: usize, _: Units) -> Model {
    let distance = 2 * random.within(2..=6);
    let whole = |value: usize| ratio(value as i128, 1);
    // Krawtchouk's polynomials, by their recurrence.
    let mut table: Vec<Vec<Rational>> = vec![vec![whole(0); n + 1], vec![whole(1); n + 1]];
    for k in 0..n {
        let next = |i: usize| {
            ((whole(n) - whole(2 * i)) * &table[k + 1][i] - whole(n + 1 - k) * &table[k][i])
                / whole(k + 1)
        };
        table.push((0..=n).map(next).collect());
    }
    let lp = lp! {
        param table;
        var a[i in distance..=n];
        max 1 + sum(a[i] for i in distance..=n);
        sum(table[k + 1][i] * a[i] for i in distance..=n) >= -table[k + 1][0] for k in 1..=n;
    };
    lp.into()
}

/// Boxed variables, and two equations for every three of them, which a point inside the box meets.
fn system(random: &mut Random, n: usize, entry: impl Fn(usize, usize) -> Rational) -> Model {
    let (costs, inside) = (random.list(n, 1..=100), random.list(n, 1..=99));
    let lp = lp! {
        param costs, inside;
        var x[j in 0..n];
        x[j] <= 100 for j in 0..n;
        min sum(costs[j] * x[j] for j in 0..n);
        sum({entry(i, j)} * (x[j] - inside[j]) for j in 0..n) == 0 for i in 0..2 * n / 3;
    };
    lp.into()
}
