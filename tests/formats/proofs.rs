//! Checking VIPR files.

use exact_lp::formats::{Error, ViprProof, verify_vipr, write_vipr};
use exact_lp::prelude::*;

use crate::mutation::damage;
use crate::{gzip, read};

const MODEL: &str = "max: 2x + 2y + 1; cap: 2x + 2y <= 7; lead: x - y <= 0.5; x <= 9; int x, y;";

/// As exact SCIP would write it: the minimum of the negative, with steps that are left unfinished.
const PROOF: &str = "\
% A comment.
VER 1.1
VAR 2
t_y t_x
INT 2
0 1
OBJ min
2 0 -2 1 -2
CON 5 3
cap L 7 2 0 2 1 2
lead G -1 2 0 2 1 -2
b1 G 0 1 0 1
b2 G 0 1 1 1
b3 L 9 1 1 1
RTP range -6 -6
SOL 1
best 2 0 2 1 1
DER 7
low L 3 2 0 1 1 1 { asm } 10
high G 4 2 0 1 1 1 { asm } -1
first G -6 OBJ { lin 1 5 -2 } 10
none G 1 0 { lin incomplete 6 } -1
near L 10 2 0 2 1 7/3 { lin weak { 1 U 1 4 9 } 1 0 1 } 9
both G -6 OBJ { uns 7 5 8 6 } -1 global
again L 3 2 0 1 1 1 { rnd 1 0 1/2 } -1
";

fn verify(text: &str, model: Option<&Model>) -> Result<ViprProof, Error> {
    verify_vipr(text.as_bytes(), model, &Options::new())
}

#[test]
fn a_proof_holds_of_its_problem_and_of_the_model() {
    assert_eq!(verify(PROOF, None).unwrap().to_string(), "has the optimum -6");
    let model = read(MODEL);
    let utf16 =
        Vec::from_iter(format!("\u{feff}{PROOF}").encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [PROOF.into(), gzip(PROOF.as_bytes()), PROOF.replace('\n', "\r\n").into(), utf16] {
        let proof = verify_vipr(&bytes[..], Some(&model), &Options::new()).unwrap();
        assert_eq!((proof.lower, proof.upper), (Some(ratio(7, 1)), Some(ratio(7, 1))));
    }
    for (from, to) in [
        ("<= 7", "<= 8"),
        ("x <= 9;", ""),
        ("int x, y", "int x"),
        ("max: 2x", "max: 3x"),
        ("max", "min"),
        ("y + 1", "y + z"),
    ] {
        let error = verify(PROOF, Some(&read(&MODEL.replace(from, to)))).unwrap_err();
        assert!(
            matches!(&error, Error::Refuted(_)) && error.to_string().contains("presolved"),
            "{to}: {error}"
        );
    }
}

#[test]
fn each_rule_refuses_its_forgery() {
    for (from, to, reason) in [
        ("high G 4", "high G 5", "do not cover"),
        ("INT 2\n0 1", "INT 1\n0", "do not cover"),
        ("uns 7 5 8 6", "lin 1 7 1", "without an assumption"),
        ("uns 7 5 8 6", "uns 7 6 8 5", "without an assumption"),
        ("lin 1 5 -2", "lin 2 5 -2 0 1", "mix directions"),
        ("{ asm } 10", "{ asm } 7", "no longer"),
        ("incomplete 6", "incomplete 5", "does not follow"),
        ("near L 10", "near L 9", "does not follow"),
        ("1 U 1 4 9", "1 U 1 3 9", "mix directions"),
        (
            "again L 3 2 0 1 1 1 { rnd 1 0 1/2",
            "again L 1 2 0 1/2 1 1/2 { rnd 1 0 1/4",
            "need not be whole",
        ),
        ("best 2 0 2 1 1", "best 2 0 1 1 2", "breaks constraint 1"),
        ("best 2 0 2 1 1", "best 2 0 3/2 1 3/2", "not whole"),
        ("range -6 -6", "range -8 -8", "no point reaches"),
        ("range -6 -6", "range -5 inf", "contradicts"),
        ("range -6 -6", "infeas", "contradicts"),
        ("again L 3 2 0 1 1 1 { rnd 1 0 1/2 }", "again L -8 OBJ { sol }", "does not follow"),
    ] {
        let error = verify(&PROOF.replace(from, to), None).unwrap_err();
        assert!(
            matches!(&error, Error::Refuted(_)) && error.to_string().contains(reason),
            "{to}: {error}"
        );
    }
    assert!(matches!(verify(&PROOF[..PROOF.len() - 9], None), Err(Error::Read(_))));
}

/// With the model given, whatever is accepted must be true of it.
#[test]
fn a_proof_with_any_one_number_altered_is_rejected_or_still_true() {
    let knapsack = read(
        "max: 5a + 4b + 7c + x; 3a + 5b + 7c + 2x <= 16; 2a - b + 3c >= 2.5; a <= 2; x <= 0.5; int a, b, c;",
    );
    let parity = read("min: x; 2x - 2y = 1; x <= 5; int x, y;");
    let own = |model: Model| {
        (write_vipr(&model.answer_with(&Options::new().for_vipr()).unwrap()).unwrap(), model)
    };
    for (proof, model) in [(PROOF.to_owned(), read(MODEL)), own(knapsack), own(parity)] {
        let (truth, mut counts) = (model.solve().ok(), [0; 2]);
        let text = Vec::from_iter(proof.lines().filter(|line| !line.starts_with('%'))).join(" ");
        let words = Vec::from_iter(text.split_whitespace());
        assert!(verify(&text, Some(&model)).is_ok());
        for (at, number) in words
            .iter()
            .enumerate()
            .filter_map(|(at, it)| Some((at, exact_lp::parse_rational(it)?)))
        {
            for new in [&number + ratio(1, 1), &number - ratio(1, 1), -&number, ratio(0, 1)] {
                let altered =
                    format!("{} {new} {}", words[..at].join(" "), words[at + 1..].join(" "));
                let found = verify(&altered, Some(&model));
                counts[usize::from(found.is_ok())] += 1;
                let (Ok(found), optimum) = (found, truth.as_ref().map(|it| it.objective())) else {
                    continue;
                };
                assert_eq!(found.is_infeasible, optimum.is_none(), "{altered}");
                assert!(
                    found.lower.as_ref() <= optimum
                        && found.upper.as_ref().is_none_or(|it| Some(it) >= optimum),
                    "{altered}"
                );
            }
        }
        assert!(counts[0] > counts[1] && counts[1] > 0, "{counts:?}");
    }
}

#[test]
fn damaged_proofs_never_panic() {
    damage(vec![PROOF.into()], |_, bytes| verify_vipr(bytes, None, &Options::new()).is_ok());
}
