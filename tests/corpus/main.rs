//! Public test files, which are no part of this repository. Run these tests in release mode with
//! `--ignored`, and with `EXACT_LP_CORPUS` set to a folder whose `expected.tsv` lists the files.
//! Those named `slow` take minutes.

#[path = "../support/mod.rs"]
mod support;
mod vipr;

use std::path::PathBuf;

use exact_lp::Side;
use exact_lp::formats::{
    Format, Writer, check_solution, read_answer, read_basis, read_model, read_model_file,
};
use exact_lp::prelude::*;
use num_traits::Signed;
use support::conflict::assert_minimal;
use support::{answer, number, without_names};

/// A row of `expected.tsv`.
struct Entry {
    path: PathBuf,
    status: String,
    objective: String,
    precision: String,
    rows: usize,
}

fn root() -> PathBuf {
    std::env::var_os("EXACT_LP_CORPUS").expect("EXACT_LP_CORPUS names the corpus").into()
}

fn entries(folder: &str) -> Vec<Entry> {
    let root = root();
    let table = std::fs::read_to_string(root.join("expected.tsv")).unwrap();
    let entry = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let [status, objective, precision] = [1, 2, 3].map(|at| cells[at].to_owned());
        Entry {
            path: root.join(cells[0]),
            status,
            objective,
            precision,
            rows: cells[4].parse().unwrap_or(0),
        }
    };
    let entries: Vec<Entry> =
        table.lines().skip(1).filter(|line| line.starts_with(folder)).map(entry).collect();
    assert!(!entries.is_empty(), "the corpus has nothing under {folder}");
    entries
}

impl Entry {
    fn model(&self) -> Model {
        println!("{}", self.path.display());
        read_model_file(&self.path).unwrap().model
    }

    /// Compares the answer with the table, and verifies it again from JSON.
    fn assert_solved(&self, model: &Model, options: &Options) {
        let answer = answer(model, options);
        let json = serde_json::to_value(&answer).unwrap();
        assert_eq!(json["status"], self.status);
        let is_classic = self
            .path
            .parent()
            .is_some_and(|it| it.ends_with("netlib") || it.ends_with("infeasible"));
        assert!(!(is_classic && answer.is_fragile()));
        read_answer(json.to_string().as_bytes()).unwrap().verify(model).unwrap();
        if let Answer::Optimal(best) = answer {
            let expected = number(&self.objective);
            let allowed =
                if self.precision == "exact" { ratio(0, 1) } else { number(&self.precision) };
            assert!(
                (best.objective() - &expected).abs() <= allowed * expected.abs().max(ratio(1, 1))
            );
        }
    }

    /// The simplex alone does not solve these in a minute.
    fn is_highly_degenerate(&self) -> bool {
        ["qap12.mps.gz", "qap15.mps.gz"].iter().any(|name| self.path.ends_with(name))
    }
}

fn assert_all_solved(folders: &[&str], wanted: impl Fn(&Entry) -> bool) {
    for entry in folders.iter().flat_map(|folder| entries(folder)).filter(wanted) {
        entry.assert_solved(&entry.model(), &Options::new());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn small_models_are_solved() {
    assert_all_solved(&["netlib/", "infeasible/"], |entry| entry.rows <= 600);
}

#[test]
#[ignore = "needs the corpus"]
fn slow_large_models_are_solved() {
    assert_all_solved(&["netlib/", "infeasible/"], |entry| entry.rows > 600);
    assert_all_solved(&["large/", "meszaros/"], |_| true);
}

#[test]
#[ignore = "needs the corpus"]
fn integer_models_are_solved() {
    assert_all_solved(&["integer/"], |_| true);
}

#[test]
#[ignore = "needs the corpus"]
fn slow_harder_integer_models_are_solved_or_bounded_truly() {
    for entry in entries("miplib/") {
        let (model, optimum) = (entry.model(), number(&entry.objective));
        let room = number(if entry.precision == "exact" { "0" } else { &entry.precision })
            * optimum.abs().max(ratio(1, 1));
        let (low, high) = match model.solve_with(&Options::new().pivot_limit(100_000)) {
            Ok(best) => (Some(best.objective().clone()), Some(best.objective().clone())),
            Err(SolveError::Stopped(stopped)) => {
                (stopped.bound().cloned(), stopped.best().map(|best| best.objective().clone()))
            }
            Err(error) => panic!("{error}"),
        };
        assert!(low.unwrap() <= &optimum + &room && high.is_none_or(|high| high >= optimum - room));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn small_models_from_bug_reports_end() {
    let folder = root().join("reports");
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let model = read_model_file(folder.join(cells[0])).unwrap().model;
        match answer(&model, &Options::new()) {
            Answer::Optimal(best) => assert_eq!(best.objective().to_string(), cells[2], "{line}"),
            _ => {
                assert_eq!(cells[2], "infeasible", "{line}");
                assert_minimal(&model, &model.conflict().unwrap().unwrap());
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ill_conditioned_models_end_within_few_pivots() {
    for name in ["delsarte-100-6", "delsarte-150-10", "fit-exp2-small", "fit-exp2"] {
        let path = root().join(format!("ill-conditioned/{name}.lp.gz"));
        let best =
            read_model_file(path).unwrap().model.solve_with(&Options::default().pivot_limit(8000));
        assert!(best.is_ok(), "{name}: {:?}", best.err());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn cliffs_and_hard_kinds_end_within_few_nodes() {
    for (folder, objective, precision) in [("cliffs", 2, None), ("hard", 1, Some(2))] {
        let folder = root().join(folder);
        for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
            let cells: Vec<&str> = line.split('\t').collect();
            let entry = Entry {
                path: folder.join(cells[0]),
                status: if cells[objective] == "infeasible" { "infeasible" } else { "optimal" }
                    .into(),
                objective: cells[objective].into(),
                precision: precision.map_or("exact", |at: usize| cells[at]).into(),
                rows: 0,
            };
            entry.assert_solved(&entry.model(), &Options::new().node_limit(20_000));
        }
    }
}

/// Too many variables to reduce, in a prism that has no end and no whole point.
#[test]
#[ignore = "takes minutes unless it is optimized"]
fn a_search_without_end_says_so() {
    let lp = lp! {
        int x[i in 0..90];
        free x;
        let u = sum((1 + i % 7) x[i] for i in 0..90);
        let v = sum((2 + i * i % 11) x[i] for i in 0..90);
        10u + v >= 1.5;
        u + 10v >= 1.5;
        10u + 11v <= 19.5;
    };
    let Err(SolveError::Stopped(stopped)) = lp.solve() else { panic!("it has ended") };
    assert!(stopped.to_string().contains("no progress"), "{stopped}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_textbook_method_solves_small_models() {
    for name in ["afiro", "adlittle", "kb2", "sc50b", "sc105", "blend", "share2b"] {
        let entry = entries(&format!("netlib/{name}.")).remove(0);
        entry.assert_solved(&entry.model(), &Options::new().method(Method::Bland));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_format_sample_is_read_or_refused() {
    for entry in entries("formats/") {
        if entry.status == "refused" {
            assert!(read_model_file(&entry.path).is_err(), "{}", entry.path.display());
        } else {
            entry.assert_solved(&entry.model().relaxation(), &Options::new());
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_dialect_sample_has_its_result() {
    let folder = root().join("dialects");
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let [file, with, results, warns] = cells[..4] else { panic!("{line}") };
        let loaded = read_model_file(folder.join(file)).unwrap();
        let (model, options) = (&loaded.model, Options::new());
        let other = || std::fs::File::open(folder.join(with)).unwrap();
        let result = if with.ends_with(".sol") {
            let audit = check_solution(model, other(), &options).unwrap();
            if audit.is_within(&ratio(0, 1)) { "holds" } else { "fails" }.to_owned()
        } else {
            let basis = with.ends_with(".bas").then(|| read_basis(model, other()).unwrap());
            match answer(model, &basis.iter().fold(options, Options::start_from)) {
                Answer::Optimal(best) => best.objective().to_string(),
                Answer::Unbounded(_) => "unbounded".into(),
                _ => "infeasible".into(),
            }
        };
        assert!(results.split(" or ").any(|expected| expected == result), "{line}: {result}");
        assert!(warns.is_empty() || !loaded.warnings.is_empty(), "{line}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_model_survives_both_writers() {
    for entry in entries("").iter().filter(|entry| entry.status != "refused") {
        let model = entry.model();
        for format in [Format::Mps, Format::Lp] {
            let written = Writer::new().text(&model, format).unwrap();
            let back = read_model(written.text.as_bytes()).unwrap().model;
            let is_renamed = written
                .warnings
                .iter()
                .any(|warning| warning.to_string().contains("forbids some names"));
            assert!(
                if is_renamed {
                    without_names(&back) == without_names(&model)
                } else {
                    back == model
                },
                "{format:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn conflicts_are_minimal() {
    for entry in entries("infeasible/").iter().filter(|entry| entry.rows <= 1000) {
        let model = entry.model();
        assert_minimal(&model, &model.conflict().unwrap().unwrap());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn slow_a_warm_solve_takes_a_fifth_of_the_pivots() {
    let mut shares = Vec::new();
    for entry in
        entries("netlib/").iter().filter(|entry| entry.rows >= 500 && !entry.is_highly_degenerate())
    {
        let mut model = entry.model();
        let best = model.solve().unwrap();
        // Cut off the optimum: move the middle one of the variables that are off their lower bounds.
        let lower = |x: Variable| model.bound(x, Side::Lower).filter(|lower| *lower < best[x]);
        let moved: Vec<(Variable, Rational)> =
            model.variables().filter_map(|x| Some((x, lower(x)?))).collect();
        let (x, lower) = moved[moved.len() / 2].clone();
        model.set_bounds(
            x,
            lower.clone()..=((lower + &best[x]) * ratio(500, 1)).ceil() / ratio(1000, 1),
        );
        if let (Ok(cold), Ok(warm)) = (model.solve(), model.solve_from(&best)) {
            assert_eq!(cold.objective(), warm.objective());
            shares.push(ratio(warm.statistics().pivots.into(), cold.statistics().pivots.into()));
        }
    }
    shares.sort();
    let median = &shares[shares.len() / 2];
    println!("the median share of {} models is {}", shares.len(), exact_lp::readable(median));
    assert!(*median <= ratio(1, 5));
}

#[test]
#[ignore = "needs the corpus"]
fn each_file_of_another_solver_gets_its_answer() {
    let folder = root().join("solvers");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let open = |file: &str| std::fs::File::open(folder.join(file)).unwrap();
    assert!(table.lines().count() > 50);
    for line in table.lines().skip(1) {
        let [file, with, expected, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let model = read_model_file(folder.join(file)).expect(file).model;
        let found = match model.answer().unwrap() {
            _ if !with.is_empty() => {
                let audit = exact_lp::formats::check_solution(&model, open(with), &Options::new())
                    .expect(with);
                if audit.is_within(&number("0")) { "holds" } else { "fails" }.into()
            }
            Answer::Optimal(best) => best.objective().to_string(),
            Answer::Infeasible(_) => "infeasible".into(),
            _ => "unbounded".into(),
        };
        assert_eq!(found, expected, "{file} {with}");
    }
    for file in std::fs::read_dir(folder.join("ranked")).unwrap() {
        let best = read_model_file(file.unwrap().path()).unwrap().model.solve().unwrap();
        assert_eq!(best.objectives(), ["22", "2"].map(number));
    }
    for (file, optimum) in
        [("proofs/scip-p0033.vipr.gz", "3089"), ("proofs/scip-small.vipr", "-34/3")]
    {
        let proof = exact_lp::formats::verify_vipr(open(file), None, &Options::new()).unwrap();
        assert_eq!([proof.lower, proof.upper], [optimum; 2].map(|it| Some(number(it))));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn computed_floats_are_fragile_and_loosening_mends_them() {
    for (name, meant) in [("two-states", "5/12"), ("decisions", "77.032657"), ("stationary", "")] {
        let model = read_model_file(root().join(format!("floats/{name}.mps"))).unwrap().model;
        assert!(model.answer().unwrap().is_fragile(), "{name}");
        let best = model.loosened(1e-12).solve().unwrap();
        assert!(
            meant.is_empty() || (best.objective() - number(meant)).abs() < number("1e-6"),
            "{name}"
        );
    }
}
