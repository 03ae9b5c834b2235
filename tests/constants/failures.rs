//! Each way in which a build fails, with its place and its words.

use crate::user::errors;

fn assert_fail(name: &str, cases: &[(&str, &[&str])]) {
    let mut lines = Vec::from_iter(cases.iter().map(|case| case.0.to_owned()));
    lines.push("const LEN: usize = 597; const WIDTH: u8 = 30; const HUGE: i128 = 1 << 100; const RATE: f64 = 0.5;".into());
    let errors = errors(name, &lines);
    for (line, (source, words)) in cases.iter().enumerate() {
        let error = errors.get(&line).cloned().unwrap_or_default();
        assert!(
            words.is_empty() == error.is_empty() && words.iter().all(|word| error.contains(word)),
            "{source}\n{error}"
        );
    }
}

#[test]
fn what_rustc_refutes_or_cannot_decide() {
    assert_fail(
        "evaluated",
        &[
            ("prove! { const WIDTH, LEN; var row: usize, lane: usize; row < 20; lane < 28;", &[]),
            ("  prove row < 99;", &[]),
            (
                "  inside: prove WIDTH * row + lane < LEN }",
                &[
                    "`inside` fails: not every feasible point has WIDTH * row + lane < LEN\ncounterexample: row = 19, lane = 27\n\
               there, WIDTH * row + lane is 597\nwith WIDTH = 30, LEN = 597",
                ],
            ),
            (
                "prove! { const LEN; var x; x <= LEN; prove x <= 1/2 or x >= 2/3 }",
                &["counterexample: x = "],
            ),
            ("prove! { const LEN; prove LEN % 2 = 0 }", &["counterexample", "LEN = 597"]),
            (
                "prove! { const LEN = 600; var i: u8; prove i < LEN }",
                &["`LEN` is 597, and so differs from its stated value 600"],
            ),
            ("prove! { const LEN; var i: u8; i >= LEN; prove i = 0 }", &["infeasible"]),
            (
                "prove! { const LEN; var i: u8; i <= LEN; expect infeasible }",
                &["expected no feasible point"],
            ),
            (
                "prove! { const LEN; var x; max x; 2x <= LEN; expect optimal 298 }",
                &["298, but the optimum is 597/2"],
            ),
            (
                "prove! { const LEN; var x, y; max x; x + y <= LEN; y <= x; expect y > 0 }",
                &["not every optimal point"],
            ),
            (
                "prove! { const LEN; var x; x <= 1 / (LEN - 597); prove x >= 0 }",
                &["division by zero"],
            ),
            (
                "prove! { const LEN; var x; x <= LEN; prove piecewise(x, [(0, 0), (9, 1)]) >= 0 }",
                &["counterexample"],
            ),
            (
                "prove! { const HUGE; var i: u64; prove HUGE * HUGE * i >= 0 }",
                &["undecided", "overflow", "state the values"],
            ),
            (
                "prove! { const WIDTH; var q[i in 0..9]: u8; q[_] < WIDTH - 22; prove not distinct(q[_]) }",
                &["undecided", "too long", "state the values"],
            ),
            (
                "prove! { const RATE; var x; x <= RATE; prove x <= 0 }",
                &["is an integer, and this is `f64`"],
            ),
            (
                "prove! { const {u128::MAX} as M; var x; x <= M; prove x <= 0 }",
                &["at most `i128::MAX`"],
            ),
            (
                "const A: u8 = optimum! { const LEN; var x; max x; x <= LEN };",
                &["597, which `u8` cannot hold"],
            ),
            (
                "const B: i32 = optimum! { var x; max x; 2x <= 1 };",
                &["1/2, which `i32` cannot hold"],
            ),
            ("const C: f32 = optimum! { var x; max x; x <= 1e40 };", &["which `f32` cannot hold"]),
            ("const D: u64 = optimum! { const LEN; var x; max x; x >= LEN };", &["unbounded"]),
        ],
    );
}

#[test]
fn what_the_macro_refuses() {
    assert_fail(
        "refused",
        &[
            (
                "prove! { const LEN = 597; var i: u16; prove i < LEN }",
                &["counterexample: i = ", "with LEN = 597"],
            ),
            ("prove! { var i: u8; prove i < LEN }", &["`LEN` is not declared", "`const LEN;`"]),
            ("prove! { var i: u8; prove i < {LEN} }", &["run-time data", "`const LEN;`"]),
            ("prove! { var i: u8; i <= 3 }", &["nothing to prove"]),
            ("prove! { var i: f64; prove i >= 0 }", &["cannot have this type"]),
            ("prove! { var i: u8; prove i < 1 << 9 - 1 }", &["`(1 << 17) - 1`"]),
            ("prove! { const LEN; var x[i in 0..LEN]; prove x[_] >= 0 }", &["state the values"]),
            ("prove! { const LEN; var x; max x; x <= LEN; expect unique }", &["state the values"]),
            ("prove! { const WIDTH; var x; x <= 2^2WIDTH; prove x >= 0 }", &["two meanings"]),
            (
                "prove! { var x; max x; c: 2x <= 5; expect dual(c) = 1 }",
                &["expected a dual of 1 for `c`, but it is 1/2"],
            ),
            (
                "prove! { var x; max x; c: x <= 5; d: x <= 5; expect dual(c) = 1 }",
                &["degenerate", "from 1 to 0"],
            ),
            ("prove! { var x: u8; max x; c: x <= 5; expect dual(c) = 1 }", &["no search"]),
            (
                "prove! { var x; max x; x <= 5; top: expect optimal 4 }",
                &["`top` fails: expected an optimum of 4"],
            ),
            ("const A: u8 = optimum! { var x; x <= 1 };", &["no objective"]),
            ("const B: u8 = optimum! { var x; max x };", &["unbounded"]),
        ],
    );
}

#[test]
fn a_generic_fails_at_the_call_that_breaks_it() {
    assert_fail(
        "generic",
        &[
            (
                "fn read<const N: usize>() { prove! { generic N; var i: usize; i < N; prove 4i < 64 } }",
                &["counterexample: i = 16", "N = 17"],
            ),
            ("pub fn fits() { read::<16>() }", &[]),
            ("pub fn breaks() { read::<17>() }", &["read::<17>"]),
        ],
    );
}
