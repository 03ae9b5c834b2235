//! A damaged file gives an error, or a model that can be written and read back. It never panics.

use exact_lp::BasisVerdict;
use exact_lp::formats::{
    Format, ReadError, Writer, check_solution, read_answer, read_basis, read_model,
};
use exact_lp::prelude::*;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::support::{seeded, without_names};

const PIECES: [&str; 24] = [
    "", " ", "\n", "\t", "-", "+", "/", "/0", ",", ";", ":", "=", "<", "[", "\\", "*", "$", "e99",
    "1e30", "inf", "é", "\u{2028}", "RHS", "free",
];

fn models() -> Vec<String> {
    let model: Model = lp! { max 3x + y/3 - z + 7; cap: x + y <= 4; band: -1 <= x - z <= 2.5; free z; int y; y <= 9 }.into();
    let written = [Format::Mps, Format::Lp, Format::Json]
        .map(|format| Writer::new().text(&model, format).unwrap().text);
    written
        .into_iter()
        .chain(["max: 3x + 2y; c: x + y <= 4; -2 <= x - y <= 8; x <= 3; int y;".into()])
        .collect()
}

pub fn edits() -> impl Strategy<Value = Vec<(Index, usize, Index, bool)>> {
    prop::collection::vec((any::<Index>(), 0..6usize, any::<Index>(), any::<bool>()), 1..4)
}

/// Each edit replaces a few bytes with a piece, or with a stretch from elsewhere in the file.
fn mutated(text: &str, edits: &[(Index, usize, Index, bool)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (place, length, source, copies) in edits {
        let start = place.index(bytes.len());
        let copied = text.bytes().skip(source.index(text.len())).take(12).collect();
        let new: Vec<u8> = if *copies { copied } else { source.get(&PIECES).as_bytes().into() };
        bytes.splice(start..bytes.len().min(start + length), new);
    }
    bytes
}

/// Runs `accepts` on many damaged files, and asserts that some were accepted and some were not.
pub fn damage(texts: Vec<String>, accepts: impl Fn(usize, &[u8]) -> bool) {
    let counts = std::cell::RefCell::new(vec![[0; 2]; texts.len()]);
    proptest!(seeded(8000), |(kind in 0..texts.len(), edits in edits())| {
        let accepted = accepts(kind, &mutated(&texts[kind], &edits));
        counts.borrow_mut()[kind][usize::from(accepted)] += 1;
    });
    assert!(counts.borrow().iter().flatten().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn of_models() {
    damage(models(), |_, bytes| {
        let refusal = |error: &ReadError| {
            let message = error.to_string();
            assert!(
                !message.is_empty() && !message.contains(|c: char| c.is_control() && c != '\n')
            );
        };
        let Ok(loaded) = read_model(bytes).inspect_err(refusal) else { return false };
        for format in [Format::Mps, Format::Lp] {
            let back = crate::read(&Writer::new().text(&loaded.model, format).unwrap().text);
            assert_eq!(without_names(&back), without_names(&loaded.model));
        }
        true
    });
}

#[test]
fn of_answers() {
    let model = crate::read(include_str!("files/workshop.lp"));
    let honest = serde_json::to_value(model.solve().unwrap()).unwrap();
    damage(vec![format!("{honest:#}")], |_, bytes| {
        let verified = read_answer(bytes).ok().and_then(|saved| saved.verify(&model).ok());
        // This model has one optimum and one set of duals, so only those can pass.
        verified
            .inspect(|answer| assert_eq!(serde_json::to_value(answer).unwrap(), honest))
            .is_some()
    });
}

#[test]
fn of_derivations() {
    let lp = lp! { max 5x + 4y + z; 6x + 4y + 2z <= 25; x + 2y <= 6; z <= 1.5; int x, y };
    let best = lp.solve().unwrap();
    let honest = serde_json::to_value(&best).unwrap();
    damage(vec![format!("{:#}", honest["derivation"]["steps"])], |_, bytes| {
        let mut json = honest.clone();
        json["derivation"]["steps"] = serde_json::from_slice(bytes).unwrap_or_default();
        let verify = |json: &serde_json::Value| {
            read_answer(json.to_string().as_bytes()).is_ok_and(|saved| saved.verify(&lp).is_ok())
        };
        let is_accepted = verify(&json);
        // No steps can show that a worse point is the best.
        (json["objective"], json["primal"]) = ("20".into(), serde_json::json!({"x": "4"}));
        assert!(best.objective() > &ratio(20, 1) && !verify(&json));
        is_accepted
    });
}

#[test]
fn of_bases() {
    let model = crate::read(include_str!("files/workshop.lp"));
    let best = model.solve().unwrap();
    let texts = [include_str!("files/workshop.highs.bas"), include_str!("files/workshop.cbc.bas")];
    damage(texts.map(String::from).into(), |_, bytes| {
        let Ok(basis) = read_basis(&model, bytes) else { return false };
        let verdict = model.judge_basis(&basis, &Options::new()).unwrap();
        assert_eq!(verdict == BasisVerdict::Optimal, &basis == best.basis().unwrap());
        assert_eq!(
            model.solve_with(&Options::new().start_from(&basis)).unwrap().objective(),
            best.objective()
        );
        true
    });
}

#[test]
fn of_solutions() {
    let model = crate::read(include_str!("files/workshop.lp"));
    let best = model.solve().unwrap();
    let texts = [
        include_str!("files/workshop.highs.sol"),
        include_str!("files/workshop.highs-pretty.sol"),
        include_str!("files/workshop.cbc.sol"),
    ];
    damage(texts.map(String::from).into(), |_, bytes| {
        let Ok(audit) = check_solution(&model, bytes, &Options::new()) else { return false };
        // No feasible point beats the optimum, and only one that reaches it passes.
        let (is_feasible, value) = (audit.violations().is_empty(), audit.objective());
        assert!(!is_feasible || value <= best.objective());
        assert_eq!(audit.is_within(&ratio(0, 1)), is_feasible && value == best.objective());
        true
    });
}
