//! Polynomial fits in long numbers: `cargo bench --bench fitting`. A solve of very many points is set
//! beside building its model, and a loop of warm solves beside the same loop of cold ones.

use std::time::Instant;

use exact_lp::Relation;
use exact_lp::prelude::*;

const DEGREE: usize = 7;

type Function = fn(f64) -> f64;

/// An input, and the interval that rounds to the right `f32`.
struct Sample {
    x: f64,
    low: f64,
    high: f64,
}

/// So many inputs below `width`, in runs of adjacent floats.
fn samples(function: Function, count: usize, width: f64) -> Vec<Sample> {
    let sample = |i: usize| {
        let first = ((i / 4 * 4) as f64 + 0.3) / count as f64 * width;
        let x = f64::from_bits(first.to_bits() + i as u64 % 4);
        let y = function(x) as f32;
        let halfway = |next: f32| f64::from(y).midpoint(next.into());
        Sample { x, low: halfway(y.next_down()), high: halfway(y.next_up()) }
    };
    (0..count).map(sample).collect()
}

/// The model, its coefficients, and its margin.
fn fit(points: &[&Sample]) -> (Model, Vec<Variable>, Variable) {
    let lp = lp! {
        param points as binary;
        free c[k in 0..=DEGREE], margin;
        max margin;
        margin <= 1;
        sum(p.x^k * c[k] for k in 0..=DEGREE) - margin >= p.low for p in points;
        sum(p.x^k * c[k] for k in 0..=DEGREE) + margin <= p.high for p in points;
    };
    let (c, margin) = ((0..=DEGREE).map(|k| lp.c[k]).collect(), lp.margin);
    (lp.into(), c, margin)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// Adds the twenty worst points until none has less than the margin. Gives the seconds in solves.
fn exchange(points: &[Sample], is_warm: bool) -> Result<f64, SolveError> {
    let mut is_used: Vec<bool> = (0..points.len()).map(|i| i % (points.len() / 20) == 0).collect();
    let (mut model, c, margin) = fit(&Vec::from_iter(points.iter().step_by(points.len() / 20)));
    let (mut best, mut seconds) = (model.solve()?, 0.0);
    loop {
        let float = |&variable: &Variable| best.get::<f64>(variable).expect("in range");
        let (rounded, least) = (Vec::from_iter(c.iter().map(float)), float(&margin));
        let room = |p: &Sample| {
            let value = rounded.iter().rev().fold(0.0, |sum, c| sum * p.x + c);
            (value - p.low).min(p.high - value)
        };
        let mut worst =
            Vec::from_iter((0..points.len()).filter(|&i| !is_used[i] && room(&points[i]) < least));
        if worst.is_empty() {
            return Ok(seconds);
        }
        worst.sort_by(|&a, &b| room(&points[a]).total_cmp(&room(&points[b])));
        for &i in worst.iter().take(20) {
            let exact = |float: f64| Rational::from_float(float).expect("finite");
            let Sample { x, low, high } = points[i];
            let value = || c.iter().zip(0..).map(|(&c, k)| exact(x).pow(k) * c).sum::<Expr>();
            let rows: [Relation; 2] =
                [(value() - margin).geq(exact(low)), (value() + margin).leq(exact(high))];
            rows.into_iter().for_each(|row| _ = model.add_constraint("", row));
            is_used[i] = true;
        }
        let (next, taken) = timed(|| if is_warm { model.solve_from(&best) } else { model.solve() });
        (best, seconds) = (next?, seconds + taken);
    }
}

fn main() -> Result<(), SolveError> {
    let functions: [(&str, Function); 3] =
        [("exp2", f64::exp2), ("log", f64::ln_1p), ("sin", f64::sin)];
    for (name, function) in functions {
        let points = samples(function, 100_000, 1.0 / 16.0);
        let ((model, ..), building) = timed(|| fit(&Vec::from_iter(&points)));
        let (best, solving) = timed(|| model.solve());
        best?;
        println!(
            "{name}: built in {building:.2} s, solved in {solving:.2} s: {:.2}",
            solving / building
        );
        let [warm, cold] = [exchange(&points, true)?, exchange(&points, false)?];
        println!("{name}: warm loop {warm:.3} s, cold loop {cold:.3} s: {:.2}", warm / cold);
    }
    Ok(())
}
