//! Whether reading is linear in time: `cargo bench --features formats --bench reading`.

use std::error::Error;
use std::time::Instant;

use exact_lp::formats::{Format, Writer, read_model};
use exact_lp::prelude::*;

/// A model with ten terms for each of so many variables.
fn model(columns: usize) -> Model {
    let rows = columns / 2;
    let lp = lp! {
        var x[j in 0..columns];
        min sum({j % 89} / 8 x[j] for j in 0..columns);
        sum({(i + k) % 997 + 1} / 100 x[(i * 7 + k * 4099) % columns] for k in 0..20) <= i for i in 0..rows;
    };
    lp.into()
}

fn main() -> Result<(), Box<dyn Error>> {
    for format in [Format::Mps, Format::Lp] {
        for columns in [50_000, 500_000] {
            let text = Writer::new().text(&model(columns), format)?.text;
            let (start, megabytes) = (Instant::now(), text.len() as f64 / 1e6);
            let _loaded = read_model(text.as_bytes())?;
            let seconds = start.elapsed().as_secs_f64();
            println!(
                "{format:?}: {megabytes:.0} MB in {seconds:.2} s, {:.0} MB/s",
                megabytes / seconds
            );
        }
    }
    Ok(())
}
