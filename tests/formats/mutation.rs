//! A damaged file gives an error, or a model that can be written and read back. It never panics.

use exact_lp::formats::{Format, Writer, check_solution, read_answer, read_basis, read_model};
use exact_lp::prelude::*;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::support::seeded;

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

fn edits() -> impl Strategy<Value = Vec<(Index, usize, Index, bool)>> {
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

proptest! {
    #![proptest_config(seeded(8000))]

    #[test]
    fn of_models(text in prop::sample::select(models()), edits in edits()) {
        match read_model(&mutated(&text, &edits)[..]) {
            Ok(loaded) => for format in [Format::Mps, Format::Lp] {
                let back = crate::read(&Writer::new().text(&loaded.model, format).unwrap().text);
                prop_assert_eq!(back.constraints().len(), loaded.model.constraints().len());
                prop_assert_eq!(back.variables().len(), loaded.model.variables().len());
            },
            Err(error) => prop_assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n')),
        }
    }

    #[test]
    fn of_solutions_bases_and_answers(kind in 0..6usize, edits in edits()) {
        let model = crate::read(include_str!("files/workshop.lp"));
        let best = model.solve().unwrap();
        let texts = [
            &serde_json::to_string(&best).unwrap(),
            include_str!("files/workshop.highs.bas"),
            include_str!("files/workshop.cbc.bas"),
            include_str!("files/workshop.highs.sol"),
            include_str!("files/workshop.highs-pretty.sol"),
            include_str!("files/workshop.cbc.sol"),
        ];
        let bytes = &mutated(texts[kind], &edits)[..];
        // Whatever is accepted leads to the one true optimum.
        let reached = match kind {
            0 => read_answer(bytes).ok().and_then(|saved| saved.verify(&model).ok()),
            1 | 2 => read_basis(&model, bytes).ok().map(|basis| crate::support::answer(&model, &Options::new().start_from(&basis))),
            _ => check_solution(&model, bytes, &Options::new()).ok().map(|audit| audit.truth().clone()),
        };
        prop_assert!(reached.is_none_or(|answer| matches!(answer, exact_lp::Answer::Optimal(found) if found.objective() == best.objective())));
    }
}
