//! Debug builds of crates that use `lp!`: `cargo bench --bench compiling`.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

const ROUNDS: usize = 3;
const HEADLINE: &str = "min 3x + 2y; x + y <= 4; 1 <= x <= 3";
const GOOD_LP: &str =
    r#"good_lp = { version = "1.15", default-features = false, features = ["microlp"] }"#;
const HEADLINE_IN_GOOD_LP: &str = "use good_lp::*;
fn main() {
    variables! { vars: 1 <= x <= 3; 0 <= y; }
    vars.minimise(3 * x + 2 * y).using(microlp).with(constraint!(x + y <= 4)).solve().unwrap();
}";

fn program(model: &str) -> String {
    format!("use exact_lp::prelude::*;\nfn main() {{ lp! {{ {model} }}.solve().unwrap(); }}")
}

fn cargo(folder: &Path, command: &str) -> io::Result<()> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(command.split(' ')).arg("--quiet");
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", "target");
    if cargo.status()?.success() {
        Ok(())
    } else {
        Err(io::Error::other(format!("cargo {command} failed")))
    }
}

/// A new crate, with its one dependency downloaded.
fn new_crate(dependency: &str) -> io::Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    let manifest =
        format!("[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n");
    fs::write(folder.path().join("Cargo.toml"), manifest)?;
    fs::create_dir(folder.path().join("src"))?;
    fs::write(folder.path().join("src/main.rs"), "")?;
    cargo(folder.path(), "fetch").map(|()| folder)
}

fn time(folder: &Path, source: &str, command: &str) -> io::Result<f64> {
    fs::write(folder.join("src/main.rs"), source)?;
    let start = Instant::now();
    cargo(folder, command).map(|()| start.elapsed().as_secs_f64())
}

/// Seconds to build the crate with this source, of which nothing is cached.
fn build(folder: &Path, source: &str) -> io::Result<f64> {
    _ = fs::remove_dir_all(folder.join("target/debug/incremental"));
    time(folder, source, "build")
}

/// Seconds to run a command that builds the crate and all its dependencies from nothing.
fn cold_build(folder: &Path, source: &str, command: &str) -> io::Result<f64> {
    cargo(folder, "clean")?;
    time(folder, source, command)
}

/// So many terms, each with a variable of its own, in rows of a given length.
fn rows(terms: usize, length: usize) -> String {
    let term = |j: usize| {
        format!(
            "{} v{j} {}",
            1 + j % 97,
            if (j + 1).is_multiple_of(length) { "<= 9;\n" } else { "+ " }
        )
    };
    (0..terms).map(term).collect()
}

/// An assignment of ten people to ten tasks, whose only optimum gives each the task of their number.
fn assignment(claims: &str) -> String {
    let cost = |i: usize, j: usize| if i == j { 10 + i } else { 11 + i + (7 * i + 3 * j * j) % 23 };
    let costs = Vec::from_iter((0..10).map(|i| Vec::from_iter((0..10).map(|j| cost(i, j)))));
    program(&format!(
        "let cost = {costs:?};
        bin x[i in 0..10, j in 0..10];
        min sum(cost[i][j] * x[i, j] for i in 0..10, j in 0..10);
        sum(x[i, _]) = 1 for i in 0..10;
        sum(x[_, j]) = 1 for j in 0..10;
        {claims}"
    ))
}

/// So many claims of five variables, whose constants are left to rustc.
fn claims(count: usize) -> String {
    let claim = |k: usize| {
        format!(
            "exact_lp::prove! {{
                const WIDTH, HEIGHT, LEN;
                var plane: usize, row: usize, tile: usize, lane: usize, byte: usize;
                plane < 3; row < HEIGHT; 4 tile + 3 < WIDTH; lane < 4; byte < 2;
                prove 2 (WIDTH * (HEIGHT * plane + row) + 4 tile + lane) + byte < LEN + {k};
            }}"
        )
    };
    let constants = "#![allow(dead_code)] const WIDTH: usize = 30; const HEIGHT: usize = 20; const LEN: usize = 3596;";
    format!("{constants}{}{}", String::from_iter((0..count).map(claim)), program(HEADLINE))
}

fn main() -> io::Result<()> {
    let ours = new_crate(&format!("exact-lp = {{ path = {:?} }}", env!("CARGO_MANIFEST_DIR")))?;
    let (peer, headline) = (new_crate(GOOD_LP)?, program(HEADLINE));
    // Cargo builds a dependency incrementally only if it is given by its path, and that costs more.
    let builds = [
        (peer.path(), HEADLINE_IN_GOOD_LP, "build"),
        (ours.path(), &headline, "build --config profile.dev.incremental=false"),
        (ours.path(), &headline, "build"),
    ];
    let mut least = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for (least, (folder, source, command)) in least.iter_mut().zip(builds) {
            *least = least.min(cold_build(folder, source, command)?);
        }
    }
    let [good_lp, published, by_path] = least;
    for (way, time) in [("as a published crate", published), ("by path", by_path)] {
        let ratio = time / good_lp;
        println!("cold build {way}: {time:.1} s, good_lp {good_lp:.1} s, ratio {ratio:.2}");
    }
    let plain = build(ours.path(), &assignment(""))?;
    let checked = build(ours.path(), &assignment("expect optimal 145; expect unique"))?;
    println!("10 × 10 assignment: {plain:.2} s, and with two `expect`s {checked:.2} s");
    let (none, twenty) = (build(ours.path(), &claims(0))?, build(ours.path(), &claims(20))?);
    println!("20 claims with unstated constants add {:.2} s", twenty - none);
    for (shape, length) in [("one sum", None), ("rows of 10", Some(10))] {
        let seconds =
            |terms: usize| build(ours.path(), &program(&rows(terms, length.unwrap_or(terms))));
        let (small, large) = (seconds(5_000)?, seconds(50_000)?);
        println!(
            "{shape}: 5,000 terms {small:.2} s, 50,000 terms {large:.2} s, ratio {:.1}",
            large / small
        );
    }
    Ok(())
}
