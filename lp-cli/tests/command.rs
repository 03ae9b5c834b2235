//! The `exact-lp` command as a whole process.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const OPTIMAL: &str = "min: x + y; a: x + 2y >= 4; b: 3x + y >= 3;";
const INFEASIBLE: &str = "max: x; a: x + y >= 5; b: 2x + 2y <= 9; spare: x - y <= 7;";
const UNBOUNDED: &str = "max: x + y; a: x - 2y = 1;";
const INTEGER: &str = "max: 5x + 4y; a: 6x + 4y <= 24; b: x + 2y <= 6; int x, y;";
/// Plain branch and bound never ends on this.
const PARITY: &str = "min: x; a: 2x - 2y = 1; int x, y;";

/// A folder to run in, with the model in `model.lp`.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(model: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("model.lp", model);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_exact-lp"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    fn json(&self, flags: &str) -> Value {
        serde_json::from_str(&self.run(&format!("solve model.lp --json{flags}")).out).unwrap()
    }
}

#[test]
fn json_has_the_documented_keys() {
    assert_eq!(
        Folder::with(OPTIMAL).json(" --ranges"),
        json!({
            "format": 1, "status": "optimal", "objective": "11/5",
            "primal": {"x": "2/5", "y": "9/5"}, "dual": {"a": "2/5", "b": "1/5"}, "reduced_costs": {},
            "ranges": {"cost": {"x": ["1/2", "3"], "y": ["1/3", "2"]}, "rhs": {"a": ["1", "6"], "b": ["2", "12"]}},
            "degenerate": false, "other_optima_possible": false,
        })
    );
    assert_eq!(
        Folder::with(INFEASIBLE).json(" --conflict")["conflict"],
        json!([{"kind": "row", "name": "a", "side": "lower"}, {"kind": "row", "name": "b", "side": "upper"}])
    );
    assert_eq!(Folder::with(UNBOUNDED).json("")["status"], "unbounded");
}

#[test]
fn every_proven_answer_exits_with_0_and_verifies() {
    for model in [OPTIMAL, INFEASIBLE, UNBOUNDED, INTEGER] {
        for flags in ["", " --method bland", " --relax"] {
            let folder = Folder::with(model);
            let solved = folder.run(&format!("solve model.lp --json{flags}"));
            folder.write("answer.json", &solved.out);
            let verified = folder.run("verify model.lp answer.json");
            assert_eq!((solved.status, verified.status, &*solved.err), (0, 0, ""), "{verified:?}");
            assert!(verified.out.starts_with("the proof holds"));
        }
    }
}

#[test]
fn a_false_proof_exits_with_1() {
    let folder = Folder::with(OPTIMAL);
    folder.write("answer.json", &folder.json("").to_string().replace("9/5", "8/5"));
    let run = folder.run("verify model.lp answer.json");
    assert!(run.status == 1 && run.out.is_empty() && run.err.contains("constraint `a`"), "{run:?}");
}

#[test]
fn integers_are_relaxed_only_on_request() {
    let folder = Folder::with(INTEGER);
    assert_eq!(
        (&folder.json("")["objective"], &folder.json(" --relax")["objective"]),
        (&json!("20"), &json!("21"))
    );
    let run = folder.run("solve model.lp --ranges");
    assert!(run.status == 2 && run.err.contains("--relax"), "{run:?}");
}

#[test]
fn bad_input_exits_with_2() {
    let folder = Folder::with("min\n x\nst\n c: 1,5 x >= 1\nend");
    for (arguments, words) in [
        ("solve model.lp", "line 4"),
        ("solve missing.lp", "missing.lp"),
        ("solve .", "error"),
        ("solve model.lp --time-limit soon", "seconds"),
        ("frobnicate", "Usage"),
    ] {
        let run = folder.run(arguments);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(words), "{run:?}");
    }
}

#[test]
fn a_limit_exits_with_3() {
    for (model, flags) in [
        (OPTIMAL, "--pivot-limit 1"),
        (PARITY, "--method bland --node-limit 50"),
        (PARITY, "--method bland --time-limit 0.1"),
    ] {
        let run = Folder::with(model).run(&format!("solve model.lp {flags}"));
        assert!(run.status == 3 && run.out.is_empty() && run.err.contains("limit"), "{run:?}");
    }
    let stopped = Folder::with(PARITY).json(" --method bland --node-limit 0");
    assert_eq!(stopped, json!({"format": 1, "status": "limit", "bound": "1/2"}));
}

#[test]
fn the_tolerance_decides_the_status_of_check() {
    let folder = Folder::with(OPTIMAL);
    folder.write("point.sol", "x 0.4\ny 1.7999999");
    assert_eq!(folder.run("check model.lp point.sol").status, 1);
    assert_eq!(folder.run("check model.lp point.sol --tolerance 1e-6").status, 0);
}

#[test]
fn files_are_converted_plotted_and_warm_started() {
    let folder = Folder::with(OPTIMAL);
    for arguments in [
        "convert model.lp a.mps.gz",
        "convert a.mps.gz a.tex",
        "plot a.mps.gz -o a.svg",
        "solve a.mps.gz --write-basis a.bas",
    ] {
        assert_eq!(folder.run(arguments).status, 0, "{arguments}");
    }
    assert!(std::fs::read_to_string(folder.0.path().join("a.svg")).unwrap().contains("(2/5, 9/5)"));
    assert!(folder.run("solve model.lp --basis a.bas").err.contains("exactly optimal"));
    assert_eq!(folder.run("convert model.lp a.docx").status, 2);
    assert_eq!(folder.run("plot model.lp -o model.lp").status, 2);
}

#[test]
fn a_trace_comes_before_the_report() {
    let out = Folder::with(OPTIMAL).run("solve model.lp --trace").out;
    assert!(
        out.starts_with("standard form") && out.find("phase II") < out.find("objective: 11/5"),
        "{out}"
    );
}

#[test]
fn it_reads_standard_input_and_survives_a_closed_pipe() {
    let folder = Folder::with("");
    let mut command = folder.command("solve -");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(OPTIMAL.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn verify_says_what_a_proof_leaves_open() {
    let folder = Folder::with(INTEGER);
    let verify = |flags: &str| {
        folder.write("answer.json", &folder.json(flags).to_string());
        let run = folder.run("verify model.lp answer.json");
        assert_eq!(run.status, 0);
        run.err
    };
    assert_eq!(verify(""), "");
    assert!(verify(" --relax").contains(
        "warning: this is an answer of the relaxation: it proves nothing about whole numbers"
    ));
    assert!(verify(" --relax --ranges").contains("no proof of its `ranges`"));
}

#[test]
fn a_memory_limit_stops_the_search() {
    let run = Folder::with(INTEGER).run("solve model.lp --memory-limit 0");
    assert!(run.status == 3 && run.err.contains("memory limit"), "{run:?}");
}

/// A knapsack whose proof takes many nodes.
fn knapsack() -> String {
    let sum = |extra: u32| -> String {
        (0..24).map(|i| format!(" +{} x{i}", extra + 1000 + (i * i * 37 + i * 101) % 499)).collect()
    };
    let names: Vec<String> = (0..24).map(|i| format!("x{i}")).collect();
    format!("max: {}; c: {} <= 12345; bin {};", sum(100), sum(0), names.join(","))
}

#[test]
fn a_gap_exits_with_3_and_a_hint_is_taken() {
    let folder = Folder::with(&knapsack());
    let run = folder.run("solve model.lp --gap 0.05");
    assert!(
        run.status == 3 && run.err.contains("gap") && run.out.contains("not proven"),
        "{run:?}"
    );

    let best = folder.json("");
    let lines = best["primal"].as_object().unwrap().keys().map(|name| format!("{name} 1\n"));
    folder.write("hint", &lines.collect::<String>());
    assert_ne!(folder.json(" --node-limit 0")["objective"], best["objective"]);
    assert_eq!(folder.json(" --node-limit 0 --hint hint")["objective"], best["objective"]);
}

#[test]
fn a_limit_on_the_conflict_leaves_the_answer() {
    let folder = Folder::with("min: x; a: 2x - 2y = 1; bin x, y;");
    assert_eq!(folder.json(" --conflict")["conflict"].as_array().unwrap().len(), 2);
    let run = folder.run("solve model.lp --conflict --method bland --pivot-limit 3 --node-limit 9");
    assert!(run.status == 3 && run.out.starts_with("infeasible"), "{run:?}");
}

#[test]
fn check_says_what_it_knows_before_it_solves() {
    let folder = Folder::with(PARITY);
    folder.write("point", "x 1\ny 0");
    let run = folder.run("check model.lp point --node-limit 0");
    assert!(run.status == 1 && run.out.contains("not exactly feasible"), "{run:?}");

    folder.write("model.lp", INTEGER);
    let run = folder.run("check model.lp point --node-limit 0");
    assert!(run.status == 3 && run.out.contains("is exactly feasible"), "{run:?}");
}

#[test]
fn the_dialect_can_be_overruled() {
    let folder = Folder::with("min\n a-b\nst\n c: a-b >= 1\nend");
    assert_eq!(folder.json("")["primal"], json!({"a": "1"}));
    assert_eq!(folder.json(" --dialect gurobi")["primal"], json!({"a-b": "1"}));
    assert_eq!(folder.run("solve model.lp --dialect none").status, 2);
}

#[test]
fn no_output_overwrites_an_input() {
    let folder = Folder::with(OPTIMAL);
    let path = |name: &str| folder.0.path().join(name);
    std::fs::hard_link(path("model.lp"), path("twin.lp")).unwrap();
    std::fs::create_dir(path("sub")).unwrap();
    assert_eq!(folder.run("solve model.lp --write-basis basis").status, 0);
    for arguments in [
        "convert model.lp sub/../model.lp",
        "convert model.lp twin.lp",
        "plot model.lp -o ./model.lp",
        "solve model.lp --write-basis twin.lp",
        "solve model.lp --basis basis --write-basis ./basis",
    ] {
        let run = folder.run(arguments);
        assert!(run.status == 2 && run.err.contains("own file"), "{arguments}: {run:?}");
    }
    let input = std::fs::File::open(path("model.lp")).unwrap();
    let output = folder.command("convert - model.lp").stdin(input).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(std::fs::read_to_string(path("model.lp")).unwrap(), OPTIMAL);
}

#[test]
fn a_claim_is_proven_or_gets_a_counterexample() {
    let folder = Folder::with(OPTIMAL);
    let run = folder.run("prove model.lp 4x+3y>=7");
    assert!(run.status == 0 && run.out.contains("add up to 4 x + 3 y >= 7"), "{run:?}");
    let run = folder.run("prove model.lp -x<=-1");
    assert!(run.status == 1 && run.out.contains("counterexample"), "{run:?}");
    for claim in ["x+z>=1", "x*y>=1", "x<1", "x", "1<=x>=0"] {
        assert_eq!(folder.run(&format!("prove model.lp {claim}")).status, 2, "{claim}");
    }
    assert_eq!(Folder::with(INFEASIBLE).run("prove model.lp x<=1").status, 2);
    let whole = Folder::with("max: x; a: 2x <= 3; int x;");
    assert_eq!(whole.run("prove model.lp x<=1").status, 0);
    assert_eq!(whole.run("prove model.lp x<=1 --relax").status, 1);
    assert_eq!(whole.run("prove model.lp x<=1 --pivot-limit 0").status, 3);
}

#[test]
fn a_proof_is_written_as_vipr_unless_it_cannot_be() {
    for (model, flags, claim) in [
        (OPTIMAL, "", Some("RTP range 11/5 11/5")),
        (INTEGER, "", Some("RTP range 20 20")),
        (INTEGER, " --node-limit 0", Some("RTP range 18 20")),
        (INFEASIBLE, "", Some("RTP infeas")),
        (PARITY, "", Some("RTP infeas")),
        (UNBOUNDED, "", None),
    ] {
        let folder = Folder::with(model);
        let run = folder.run(&format!("solve model.lp --vipr proof{flags}"));
        let text = std::fs::read_to_string(folder.0.path().join("proof")).ok();
        let written =
            text.as_ref().map(|text| text.lines().find(|line| line.starts_with("RTP")).unwrap());
        assert_eq!((written, run.err.contains("warning")), (claim, claim.is_none()), "{run:?}");
    }
    assert_eq!(Folder::with(OPTIMAL).run("solve model.lp --vipr ./model.lp").status, 2);
}

#[test]
fn a_fragile_answer_is_warned_of_and_can_be_loosened() {
    let folder =
        Folder::with("max: x; a: 0.69999999999999996 x = 0.5 y; b: 0.7 x = 0.5 y; c: x + y <= 1;");
    assert!(folder.run("solve model.lp --json").err.contains("fragile"));
    assert_eq!(folder.json("")["fragile"], json!(true));
    let run = folder.run("solve model.lp --json --loosen 1e-12");
    assert!(run.err.is_empty() && !run.out.contains("fragile"), "{run:?}");
    folder.write("answer.json", &run.out);
    let verified = folder.run("verify model.lp answer.json").out;
    assert!(verified.contains("the loosened model") && verified.contains("0.41666"), "{verified}");
}

#[test]
fn logic_is_relaxed_even_without_an_integer_variable() {
    let lp = exact_lp::lp! { max x + y; x, y <= 10; x <= 1 or y <= 2; x = y };
    let folder = Folder::with(&serde_json::to_string(&*lp).unwrap());
    assert_eq!(folder.json("")["objective"], json!("4"));
    let relaxed = folder.json(" --relax");
    assert_eq!((&relaxed["objective"], &relaxed["relaxed"]), (&json!("196/17"), &json!(true)));
}

#[test]
fn a_repair_is_printed_saved_and_verified() {
    let folder = Folder::with(INFEASIBLE);
    let run = folder.run("solve model.lp --repair");
    assert!(run.out.starts_with("infeasible, and repaired at a cost of 1/2"), "{run:?}");
    assert_eq!(folder.json(" --repair")["repair"]["changes"], json!({"a": "-1/2"}));
    folder.write("answer.json", &folder.json(" --repair").to_string());
    let run = folder.run("verify model.lp answer.json");
    assert!(run.status == 0 && run.out.contains("least repair of the model costs 1/2"), "{run:?}");
    assert_eq!(Folder::with(OPTIMAL).json(" --repair")["objective"], "11/5");
}

#[test]
fn a_vipr_proof_is_verified_alone_or_with_its_model() {
    let folder = Folder::with(INTEGER);
    folder.run("solve model.lp --vipr proof.vipr.gz");
    assert_eq!(
        folder.run("verify proof.vipr.gz").out,
        "the proof holds: its problem has the optimum 20\n"
    );
    assert_eq!(
        folder.run("verify model.lp proof.vipr.gz").out,
        "the proof holds: the model has the optimum 20\n"
    );
    folder.write("other.lp", &INTEGER.replace("24", "25"));
    let run = folder.run("verify other.lp proof.vipr.gz");
    assert!(run.status == 1 && run.err.contains("another problem"), "{run:?}");
    assert_eq!(folder.run("verify model.lp").status, 2);
}

#[test]
fn a_rounded_solution_fails_and_is_told_the_exact_one() {
    let folder = Folder::with("min: x; a: 3x >= 1;");
    folder.write("found.sol", "x 0.333");
    let run = folder.run("check model.lp found.sol");
    assert!(run.status == 1 && run.out.contains("0.333  1/3"), "{run:?}");
    assert_eq!(folder.run("check model.lp found.sol --pivot-limit 0").status, 1);
}
