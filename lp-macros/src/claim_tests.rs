//! Claims from text to the macro's verdict. A false one cannot stand in a test that compiles, so these
//! call the macro as a function.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use proptest::prelude::*;

use super::tests::seeded;
use super::{Macro, compile};

/// The tokens of some text, in which `$(…)` is a fragment that a `macro_rules!` has forwarded.
fn tokens(text: &str) -> TokenStream {
    let (mut all, mut is_forwarded) = (TokenStream::new(), false);
    for tree in text.parse::<TokenStream>().unwrap() {
        match tree {
            TokenTree::Punct(sign) if sign.as_char() == '$' => is_forwarded = true,
            TokenTree::Group(group) if std::mem::take(&mut is_forwarded) => {
                all.extend([TokenTree::Group(Group::new(Delimiter::None, group.stream()))]);
            }
            other => all.extend([other]),
        }
    }
    all
}

/// The macro's errors, which are none if the model builds. A warning fails the test.
pub fn errors(model: &str) -> String {
    let output = compile(Macro::Lp, tokens(&format!("exact_lp; {model}"))).to_string();
    assert!(!output.contains("deprecated"), "{model}");
    if output.contains("compile_error") { output } else { String::new() }
}

/// Each kind of term, with twice its value at `(a, b, i)`.
type Term = (&'static str, fn(i32, i32, i32) -> i32);
const TERMS: [Term; 22] = [
    ("a", |a, _, _| 2 * a),
    ("r#a", |a, _, _| 2 * a),
    ("-a", |a, _, _| -2 * a),
    ("- 2", |_, _, _| -4),
    ("3", |_, _, _| 6),
    ("2a", |a, _, _| 4 * a),
    ("1/2 b", |_, b, _| b),
    (".5b", |_, b, _| b),
    ("2^2", |_, _, _| 8),
    ("w[0]", |_, _, _| 6),
    ("w[i] * b", |_, b, i| 2 * (3 + i) * b),
    ("i", |_, _, i| 2 * i),
    ("{1 + 1}", |_, _, _| 4),
    ("$(3)", |_, _, _| 6),
    ("$(a - b)", |a, b, _| 2 * (a - b)),
    ("(a + 1)", |a, _, _| 2 * a + 2),
    ("(2)", |_, _, _| 4),
    ("(b if i > 0)", |_, b, i| 2 * b * i),
    ("n", |_, _, _| 14),
    ("e", |a, b, _| 2 * (a + 2 * b)),
    ("sum(w[k] for k in 0..2)", |_, _, _| 14),
    ("abs(a - 2)", |a, _, _| 2 * (a - 2).abs()),
];

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_claim_that_starts_with_any_term_is_judged(
        room in 2..7,
        factor in -2..3,
        is_expected: bool,
        is_first: bool,
    ) {
        let feasible = (0..5).flat_map(|a| (0..4).map(move |b| (a, b))).filter(|(a, b)| a + b <= room);
        let most = feasible.clone().map(|(a, b)| a + b).max().unwrap();
        let points = Vec::from_iter(feasible.filter(|(a, b)| !is_expected || a + b == most));
        let model = format!("let w = [3, 4]; let n = 7; let e = a + 2b; int a, b; max a + b; a <= 4; b <= 3; a + b <= {room}");
        for (term, value) in TERMS {
            let values = points.iter().flat_map(|&(a, b)| [0, 1].map(|i| value(a, b, i) + 2 * factor * a));
            let greatest = values.max().unwrap();
            for limit in [greatest - 1, greatest] {
                let word = if is_expected { "expect" } else { "prove" };
                let claim = format!("{word} {term} + {factor} * a <= {limit}/2 for i in 0..2");
                let text = if is_first { format!("{claim}; {model}") } else { format!("{model}; {claim}") };
                let errors = errors(&text);
                prop_assert_eq!(errors.is_empty(), limit == greatest, "{}\n{}", text, errors);
                prop_assert!(errors.is_empty() || errors.contains("counterexample"), "{}\n{}", text, errors);
            }
        }
    }
}

#[test]
fn a_claim_is_checked_or_refused_and_never_a_row() {
    for (model, error) in [
        ("param p; a <= 9; prove p + a <= 10", "run-time data"),
        ("param p; a <= 9; prove *p + a <= 10", "run-time data"),
        ("a <= 9; prove {p} + a <= 10", "run-time data"),
        ("a <= 9; prove $(p) + a <= 10", "run-time data"),
        ("a <= 9; prove - z <= 10", "no variable of the model"),
        ("a <= 9; prove <= 2; prove -a <= -1", "r#prove"),
        ("var a, expect; a <= 9; expect -a <= -1", "r#expect"),
        ("param prove; a <= 9; prove a <= 1", "r#prove"),
        ("a <= 4 prove -a <= -1", "a claim may start here"),
        ("max a; 8a <= BUDGET; expect unbounded", "a claim cannot rest on"),
        ("a <= 9; prove 2^2i a <= 36 for i in 0..2", "a claim cannot rest on"),
        ("a <= 9; prove <= 2; prove (-a <= -1)", "counterexample"),
    ] {
        assert!(errors(model).contains(error), "{model}\n{}", errors(model));
    }
    for row in ["prove <= 3", "prove + a <= 3", "r#prove - a <= -1", "param prove; prove * a <= 3"]
    {
        assert_eq!(errors(&format!("max a; a <= 9; {row}")), "");
    }
}

#[test]
fn a_line_of_logic_is_never_taken_for_a_factor() {
    for first in ["x <= 10", "a or x <= 10", "a or b", "k in [1, 2]"] {
        for second in ["a or b", "not a", "k in [1, 5]", "a implies x <= 2", "(a) and b"] {
            let errors = errors(&format!("bin a, b; int k; {first}\n{second}"));
            assert!(errors.contains("`;` is missing"), "{first}\n{second}\n{errors}");
        }
    }
    assert_eq!(errors("bin a, b; x <= 10 or\na or b\nand not\na or\nx >= 1\nor a"), "");
}

#[test]
fn a_false_claim_with_logic_has_its_counterexample() {
    let model = "int k; bin b; k <= 9; x <= 2; b implies k != 3";
    for claim in [
        "b",
        "k < 9",
        "x != 1/3",
        "x > 0 implies x >= 1e-99",
        "distinct(k, b)",
        "k % 3 in [0, 1]",
        "count(b, k = 3) = 1",
    ] {
        assert!(errors(&format!("{model}; prove {claim}")).contains("counterexample"), "{claim}");
    }
    assert_eq!(errors(&format!("{model}; prove count(b, k = 3) <= 1")), "");
}
