//! VIPR files, judged by another checker. `EXACT_LP_VIPR_CHECKER` names a Python program that takes a
//! certificate and an MPS file, and fails unless the one is a proof about the other.

use std::path::Path;
use std::process::Command;

use exact_lp::formats::{Format, Writer, read_model, verify_vipr, write_vipr, write_vipr_range};
use exact_lp::prelude::*;
use proptest::prelude::*;

use crate::support::enumeration::with_integers;
use crate::support::{plain, seeded, small};
use crate::{Entry, entries};

fn is_accepted(certificate: &str, model: &Path) -> bool {
    let checker = std::env::var_os("EXACT_LP_VIPR_CHECKER").expect("a checker is named");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, certificate).unwrap();
    let output =
        Command::new("python3").arg("-B").arg(checker).args([file.path(), model]).output().unwrap();
    println!("{}", String::from_utf8_lossy(&output.stderr));
    // What the other checker accepts, ours does.
    let own = verify_vipr(certificate.as_bytes(), None, &Options::new());
    assert!(own.is_ok() || !output.status.success(), "{own:?}");
    output.status.success()
}

fn certificate(model: &Model, options: &Options) -> Option<String> {
    match model.answer_with(&options.clone().for_vipr()) {
        Ok(Answer::Unbounded(_)) => None,
        Ok(answer) => Some(write_vipr(&answer).unwrap()),
        Err(SolveError::Stopped(stopped)) => Some(write_vipr_range(model, &stopped).unwrap()),
        Err(other) => panic!("{other}"),
    }
}

fn assert_accepted(model: &Model, settings: &[Options]) {
    let text = Writer::new().text(model, Format::Mps).unwrap().text;
    let file = tempfile::NamedTempFile::with_suffix(".mps").unwrap();
    std::fs::write(&file, &text).unwrap();
    // Like the checker, take the variable that stands for the constant as any other.
    let model = read_model(text.replace("exact-lp:", "").as_bytes()).unwrap().model;
    for certificate in settings.iter().filter_map(|options| certificate(&model, options)) {
        assert!(is_accepted(&certificate, file.path()), "{model}\n{certificate}");
    }
}

fn assert_entry_accepted(entry: &Entry, options: &Options) {
    assert!(is_accepted(&certificate(&entry.model(), options).unwrap(), &entry.path));
}

/// Knapsacks with fixed charges, which take cuts, propagation and learning.
fn fixed_charge(seed: u64) -> Model {
    let number = |i: u64, j: u64| (97 * seed + 31 * i + j + 11).pow(3) % 1013 % 19 + 1;
    let lp = lp! {
        param number;
        bin open[j in 0..8];
        int count[j in 0..8];
        count[j] <= 4 for j in count;
        var flow[j in 0..8];
        max sum(number(5, j) * count[j] + number(6, j) * flow[j] - 2 number(7, j) * open[j] for j in 0..8) + 7;
        flow[j] + count[j] <= 4.5 open[j] for j in 0..8;
        sum(number(i, j) * count[j] + number(i + 8, j) * flow[j] for j in 0..8) <= 90 + number(i, 9) for i in 0..3;
        sum(number(4, j) * count[j] for j in 0..8) = 30 + number(4, 9);
    };
    lp.into()
}

#[test]
#[ignore = "needs a checker"]
fn certificates_of_random_models_are_accepted() {
    let settings =
        [Options::new(), Options::new().method(Method::Bland), Options::new().node_limit(2)];
    proptest!(seeded(80), |(mut plain in plain(5, 4, small()), whole in 0..5usize)| {
        let (model, _) = with_integers(&mut plain, whole.min(3));
        assert_accepted(&model, &settings);
    });
    (0..12).for_each(|seed| assert_accepted(&fixed_charge(seed), &settings));
}

#[test]
#[ignore = "needs a checker"]
fn no_equation_is_rounded() {
    let models: [Model; 3] = [
        lp! { int x; 2x = 1 }.into(),
        lp! { int x, y; free x, y; 2x - 2y = 1 }.into(),
        lp! { int x, y; free z; max x; 3x + z = 7; z = 2y; y = 1 }.into(),
    ];
    models.iter().for_each(|model| assert_accepted(model, &[Options::new()]));
}

#[test]
#[ignore = "needs the corpus and a checker"]
fn certificates_of_small_files_are_accepted() {
    let small = [
        entries("netlib/"),
        entries("infeasible/"),
        entries("integer/p0033"),
        entries("integer/egout"),
    ];
    for entry in small.iter().flatten().filter(|entry| entry.rows <= 250) {
        assert_entry_accepted(entry, &Options::new());
    }
    assert_entry_accepted(&entries("integer/lseu")[0], &Options::new().node_limit(5));
}

#[test]
#[ignore = "needs the corpus and a checker"]
fn a_certificate_of_another_model_is_not_accepted() {
    let (one, other) = (&entries("netlib/ship04s")[0], &entries("netlib/ship04l")[0]);
    assert!(!is_accepted(&certificate(&one.model(), &Options::new()).unwrap(), &other.path));
}

#[test]
#[ignore = "needs a checker"]
fn both_checkers_judge_an_altered_proof_alike() {
    let text = Writer::new().text(&fixed_charge(1), Format::Mps).unwrap().text;
    let (file, model) = (
        tempfile::NamedTempFile::with_suffix(".mps").unwrap(),
        read_model(text.as_bytes()).unwrap().model,
    );
    std::fs::write(&file, &text).unwrap();
    let (proof, dice) =
        (certificate(&model, &Options::new()).unwrap(), &mut crate::support::Dice(1));
    let (words, mut counts) = (Vec::from_iter(proof.split_whitespace()), [0; 2]);
    // The other checker forgets no row, and so passes over when one is last used.
    let numbers = Vec::from_iter(
        (2..words.len()).filter(|&at| words[at].parse::<i64>().is_ok() && words[at - 1] != "}"),
    );
    for _ in 0..150 {
        let at = numbers[dice.below(numbers.len())];
        let new = words[at].parse::<i64>().unwrap() + [-1, 1][dice.below(2)];
        let altered = format!("{} {new} {}", words[..at].join(" "), words[at + 1..].join(" "));
        let is_ours = verify_vipr(altered.as_bytes(), Some(&model), &Options::new()).is_ok();
        assert_eq!(is_ours, is_accepted(&altered, file.path()), "word {at}: {new}");
        counts[usize::from(is_ours)] += 1;
    }
    assert!(counts[0] > 50, "{counts:?}");
}
