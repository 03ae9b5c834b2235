//! Writes seeded models, four sizes of each kind:
//! `cargo bench -p exact-lp-cli --bench everyday -- /path/to/folder`.

mod common;
mod harder;
mod ill_conditioned;
mod random;

use std::error::Error;
use std::path::PathBuf;

use clap::Parser;
use exact_lp::Model;
use exact_lp::formats::Writer;

use random::Random;

#[derive(Parser)]
struct Arguments {
    /// The folder to write to, as an absolute path
    folder: PathBuf,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write the harder kinds instead
    #[arg(long)]
    harder: bool,
    /// Write three transport LPs instead, each ten times the size of the last
    #[arg(long, conflicts_with = "harder")]
    transport: bool,
    /// Write LPs that floats cannot solve instead
    #[arg(long, conflicts_with_all = ["harder", "transport", "origin", "unit"])]
    ill_conditioned: bool,
    #[command(flatten)]
    units: Units,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

/// How a model's numbers are counted. That does not change what it asks.
#[derive(Clone, Copy, clap::Args)]
struct Units {
    /// Count moments and levels from here, in the kinds that have any
    #[arg(long, default_value_t = 0, conflicts_with = "harder")]
    origin: usize,
    /// Multiply durations, sizes and prices by this
    #[arg(long, default_value_t = 1, conflicts_with = "harder")]
    unit: usize,
}

impl Units {
    fn sizes(self, sizes: Vec<usize>) -> Vec<usize> {
        sizes.into_iter().map(|size| size * self.unit).collect()
    }

    fn table(self, rows: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
        rows.into_iter().map(|row| self.sizes(row)).collect()
    }

    fn moments(self, moments: Vec<usize>) -> Vec<usize> {
        moments.into_iter().map(|moment| self.origin + moment * self.unit).collect()
    }
}

/// A name, a generator, and its sizes.
type Kind = (&'static str, fn(&mut Random, usize, Units) -> Model, &'static [usize]);

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { folder, seed, harder, transport, ill_conditioned, units, .. } =
        Arguments::parse();
    let kinds: &[Kind] = match (harder, transport) {
        _ if ill_conditioned => &ill_conditioned::KINDS,
        (true, _) => &harder::KINDS,
        (_, true) => &common::TRANSPORT,
        _ => &common::KINDS,
    };
    std::fs::create_dir_all(&folder)?;
    for (name, generate, sizes) in kinds {
        for &size in *sizes {
            let model = generate(&mut Random(seed << 32 | size as u64), size, units);
            Writer::new().write_file(&model, folder.join(format!("{name}_{size:03}.mps")))?;
        }
    }
    Ok(())
}
