//! Writes the random models as source text, for the real macro to compile.

mod generator;

use std::path::PathBuf;

use generator::logic::{PUZZLES, puzzle};
use generator::programs::{PROGRAMS, program};

/// Writes an array of functions. Each is an item, since closures would be type-checked all as one.
fn write(
    name: &str,
    parameters: &str,
    bodies: impl Iterator<Item = String>,
) -> std::io::Result<()> {
    let function =
        |body: String| format!("{{ fn model({parameters}) -> Model {{ {body} }} model }},\n");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo runs this"));
    std::fs::write(folder.join(name), format!("[{}]", String::from_iter(bodies.map(function))))
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=generator");
    write(
        "models.rs",
        "data: &Data",
        (0..generator::CASES).map(|seed| generator::case(seed).source),
    )?;
    write("puzzles.rs", "", (0..PUZZLES).map(|seed| puzzle(seed).source))?;
    write("programs.rs", "", (0..PROGRAMS).map(|seed| program(seed).source))
}
