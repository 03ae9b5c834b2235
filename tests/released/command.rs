//! Every command and flag of the release.

use std::process::Command;

/// Runs the command among copies of the files, and asserts its status and some of its output.
#[track_caller]
fn run(arguments: &str, status: i32, words: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in std::fs::read_dir("../tests/released/files").unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_exact-lp"))
        .args(arguments.split(' '))
        .current_dir(folder.path())
        .stdin(std::fs::File::open(folder.path().join("integer.mps")).unwrap())
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.code() == Some(status) && text.contains(words), "{arguments}\n{text}");
    folder
}

#[test]
fn solve() {
    run("--version", 0, "exact-lp");
    run("--help", 0, "Exit status");
    run("solve optimal.mps.gz --method auto", 0, "objective: 17");
    run("solve - --json", 0, r#""objective": "20""#);
    run("solve integer.lp --relax --json", 0, r#""relaxed": true"#);
    run("solve optimal.lp --method bland --trace", 0, "phase II");
    run("solve optimal.lp --ranges", 0, "cost from");
    run("solve infeasible.lp --conflict", 0, "they add up to 0 >= 1");
    run("solve unbounded.lp --node-limit 9 --time-limit 600 --pivot-limit 99", 0, "unbounded");
    run("solve optimal.lp --basis optimal.bas", 0, "exactly optimal");
    run("solve optimal.lp --pivot-limit 0 --json", 3, r#""status": "limit""#);
    run("solve optimal.lp --time-limit 0", 3, "time limit");
    run("solve missing.lp", 2, "missing.lp");
    assert!(run("solve optimal.lp --write-basis new.bas", 0, "").path().join("new.bas").exists());
}

#[test]
fn verify_and_check() {
    run("verify optimal.json optimal.ranges.json", 0, "the proof holds");
    run("verify integer.lp integer.relaxed.json", 0, "relaxation has the optimum 21");
    run("verify integer.lp integer.relaxed.json --relax", 0, "relaxation has the optimum 21");
    run("verify parity.lp parity.conflict.json", 0, "is infeasible");
    run("verify unbounded.lp integer.answer.json", 1, "does not hold");
    run(
        "check integer.lp integer.sol --time-limit 600 --pivot-limit 999 --node-limit 99",
        0,
        "optimal",
    );
    run("check integer.lp integer.sol --relax", 1, "not optimal");
    run("check integer.lp integer.sol --relax --tolerance 1/20", 0, "not optimal");
}

#[test]
fn convert_and_plot() {
    let written = [
        ("convert optimal.lp new.mps.gz", "new.mps.gz"),
        ("convert optimal.lp new.lp --round", "new.lp"),
        ("convert optimal.lp new.lp --round=5", "new.lp"),
        ("convert integer.lp new.json --relax", "new.json"),
        ("convert optimal.lp new.tex", "new.tex"),
        ("plot integer.lp -o new.svg", "new.svg"),
        ("plot integer.lp --relax --output new.svg", "new.svg"),
    ];
    for (arguments, file) in written {
        assert!(run(arguments, 0, "").path().join(file).metadata().unwrap().len() > 0);
    }
}

#[test]
fn what_0dae8f7_added() {
    let folder = std::fs::canonicalize("../tests/released/0dae8f7/files").unwrap();
    let at = |name: &str| folder.join(name).display().to_string();
    run("prove optimal.lp x<=9 --dialect plain --single-thread --memory-limit 64", 0, "proven");
    run("prove optimal.lp x<=1", 1, "counterexample");
    run("solve integer.lp --hint integer.sol --gap 1e-9", 0, "objective: 20");
    assert!(run("solve integer.lp --vipr new.vipr", 0, "").path().join("new.vipr").exists());
    run(&format!("solve {} --basis {}", at("convex.json"), at("convex.bas")), 0, "exactly optimal");
    run(&format!("verify {} {}", at("either.json"), at("either.answer.json")), 0, "holds");
    for model in ["words.json", "words.lp"] {
        run(&format!("check {} {}", at(model), at("words.sol")), 0, "feasible and optimal");
    }
    run(&format!("solve {}", at("words.mps")), 0, "objective: 25");
}
