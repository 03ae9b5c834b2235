//! Seeded models, each compiled with its constants stated and not, beside the enumeration of its points.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::user::errors;

const MODELS: usize = 60;

/// A type, and the least of the five values of it that `x` and `y` may have.
const PLACES: [(&str, i128); 4] = [
    ("u64", 0),
    ("u64", u64::MAX as i128 - 4),
    ("i64", i64::MIN as i128),
    ("i64", i64::MAX as i128 - 4),
];

/// The variables `x`, `y` and `k`, and then the constants `A`, `B`, `C` and `LOW`.
type Meaning<T> = (&'static str, fn([i128; 7]) -> T);

const TERMS: [Meaning<i128>; 8] = [
    ("A * x - A * y + B * k", |[x, y, k, a, b, ..]| a * (x - y) + b * k),
    ("A * (x - LOW) + (B + C) k", |[x, _, k, a, b, c, low]| a * (x - low) + (b + c) * k),
    ("abs(x - y + B) - max(k, C, y - LOW)", |[x, y, k, _, b, c, low]| {
        (x - y + b).abs() - k.max(c).max(y - low)
    }),
    ("floor((x + y) / 2) - x + C k", |[x, y, k, _, _, c, _]| (x + y).div_euclid(2) - x + c * k),
    ("(x + k) % (abs(A) + 2) + B % 3", |[x, _, k, a, b, ..]| (x + k) % (a.abs() + 2) + b % 3),
    ("count(x < y, k = C, A * k >= B) + y - x", |[x, y, k, a, b, c, _]| {
        i128::from(x < y) + i128::from(k == c) + i128::from(a * k >= b) + y - x
    }),
    ("ceil(k * B / 4) + min(x, y) - LOW", |[x, y, k, _, b, _, low]| {
        -(-k * b).div_euclid(4) + x.min(y) - low
    }),
    ("x + A^2 * k", |[x, _, k, a, ..]| x + a * a * k),
];

const CONSTRAINTS: [Meaning<bool>; 6] = [
    ("x != y or k > C", |[x, y, k, _, _, c, _]| x != y || k > c),
    ("x < y implies A * k <= B", |[x, y, k, a, b, ..]| x >= y || a * k <= b),
    ("k in [0, B, C] iff x - y >= 1", |[x, y, k, _, b, c, _]| [0, b, c].contains(&k) == (x > y)),
    ("distinct(x, y, LOW + k + 2)", |[x, y, k, .., low]| {
        x != y && x != low + k + 2 && y != low + k + 2
    }),
    ("sos1(k, x - y, y - LOW) or -1 <= A * k / 3 <= B^2", |[x, y, k, a, b, _, low]| {
        [k, x - y, y - low].iter().filter(|&&it| it != 0).count() < 2
            || (-3..=3 * b * b).contains(&(a * k))
    }),
    ("B * x <= B * y + 2", |[x, y, _, _, b, ..]| b * (x - y) <= 2),
];

#[test]
fn rustc_the_macro_and_enumeration_agree() {
    let (mut runner, mut lines, mut failing) =
        (TestRunner::deterministic(), Vec::new(), Vec::new());
    let choices = (
        prop::array::uniform3(-4..=4i128),
        0..TERMS.len(),
        prop::array::uniform2(0..CONSTRAINTS.len()),
    );
    for seed in 0..MODELS {
        let ([a, b, c], term, constraints) = choices.new_tree(&mut runner).unwrap().current();
        let ((kind, low), (term, value), [first, second]) =
            (PLACES[seed % 4], TERMS[term], constraints.map(|at| CONSTRAINTS[at]));
        let points = (0..125).map(|n| [low + n % 5, low + n / 5 % 5, n / 25 - 2, a, b, c, low]);
        let most = points.filter(|&at| first.1(at) && second.1(at)).map(value).max();
        lines.push(format!("mod m{seed} {{ use super::*; const A: i8 = {a}; const B: i32 = {b}; const C: i64 = {c}; const LOW: {kind} = {low};"));
        for constants in ["A, B, C, LOW".into(), format!("A = {a}, B = {b}, C = {c}, LOW = {low}")]
        {
            let model = format!(
                "const {constants}; var x: {kind}, y: {kind}, k: i8; LOW <= x, y <= LOW + 4; -3 < k < 3; {}; {}",
                first.0, second.0
            );
            let Some(most) = most else {
                lines.push(format!("prove! {{ {model}; expect infeasible }}"));
                continue;
            };
            failing.push(lines.len());
            lines.push(format!("prove! {{ {model}; prove {term} < {most} }}"));
            lines.push(format!("prove! {{ {model}; prove {term} <= {most} }}"));
            lines.push(format!("const _: () = {{ let most: i128 = optimum! {{ {model}; max {term} }}; assert!(most == {most}) }};"));
        }
        lines.push("}".into());
    }
    let errors = errors("seeded", &lines);
    for (at, line) in lines.iter().enumerate() {
        let error = errors.get(&at).map(|error| error.contains("counterexample"));
        assert_eq!(error, failing.contains(&at).then_some(true), "{line}\n{:?}", errors.get(&at));
    }
    assert!(failing.len() > MODELS);
}
