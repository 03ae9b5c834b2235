//! A user's crate, built by cargo. rustc words these errors itself, and so no file holds them whole.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

/// The first error at each line of a `no_std` library, counted from 0.
pub fn errors(name: &str, lines: &[String]) -> BTreeMap<usize, String> {
    let (root, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n[workspace]\n[dependencies]\nexact-lp-const = {{ path = {:?} }}",
        root.join("lp-const")
    );
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let start = "#![no_std] #![allow(dead_code)] #![deny(unused_braces, unused_imports, unused_parens)] use exact_lp_const::*;";
    std::fs::write(folder.join("lib.rs"), format!("{start}\n{}", lines.join("\n"))).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["build", "--offline", "--message-format=json", "--target-dir=../users"])
        .current_dir(folder);
    let output = cargo.output().unwrap();
    let mut errors = BTreeMap::new();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let message = &serde_json::from_str::<serde_json::Value>(line).unwrap()["message"];
        let text = message["rendered"].as_str().unwrap_or_default();
        if let Some(place) = text
            .split(" lib.rs:")
            .nth(1)
            .filter(|_| message["level"] == "error" || text.contains("instantiating"))
        {
            let line: usize = place.split(':').next().unwrap().parse().unwrap();
            errors
                .entry(line - 2)
                .or_insert_with(|| message["message"].as_str().unwrap().to_owned());
        }
    }
    assert_eq!(
        output.status.success(),
        errors.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    errors
}
