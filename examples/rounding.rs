//! A polynomial for 2ˣ that rounds correctly, as a maths library needs: at every input, its value must lie
//! between the halfway points around the right result. Those conditions are linear in the coefficients.
//!
//! The inputs are the multiples of 2⁻¹² below 1, and the results have the 24 bits of an `f32`.

use exact_lp::prelude::*;

const DEGREE: usize = 10;
const INPUTS: u32 = 4096;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let xs: Vec<f64> = (0..INPUTS).map(|i| f64::from(i) / f64::from(INPUTS)).collect();
    let ys: Vec<f32> = xs.iter().map(|x| x.exp2() as f32).collect();
    let lp = lp! {
        param xs as binary, ys as binary;
        free c[k in 0..=DEGREE];
        var margin;
        max margin;
        let p[i in 0..xs.len()] = sum(xs[i]^k * c[k] for k in 0..=DEGREE);
        p[i] - margin >= (ys[i] + {ys[i].next_down()}) / 2 for i in 0..xs.len();
        p[i] + margin <= (ys[i] + {ys[i].next_up()}) / 2 for i in 0..xs.len();
    };
    let best = lp.solve()?;

    // The margin is what leaves room to round the coefficients, and each step of Horner's rule.
    let c: Vec<f64> = best.values(&lp.c)?;
    for (x, y) in xs.iter().zip(ys) {
        let value = c.iter().rev().fold(0.0, |sum, c| sum * x + c);
        assert_eq!(value as f32, y, "at {x}");
    }
    println!(
        "All {INPUTS} inputs round correctly, with a margin of {:.1e}:",
        best.get::<f64>(lp.margin)?
    );
    c.iter().enumerate().for_each(|(k, c)| println!("  c[{k}] = {c:e}"));
    Ok(())
}
