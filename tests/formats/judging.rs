//! Other solvers' solutions and bases.

use std::fs::File;

use exact_lp::formats::{
    Audit, check_point, check_solution, read_basis, read_model_file, write_basis,
};
use exact_lp::prelude::*;
use exact_lp::{Answer, BasisVerdict};

use crate::support::number;

fn file(name: &str) -> File {
    File::open(format!("tests/formats/files/{name}")).unwrap()
}

fn model(name: &str) -> Model {
    read_model_file(format!("tests/formats/files/{name}.lp")).unwrap().model
}

fn audit(solution: &str) -> Result<Audit, String> {
    check_solution(&model("workshop"), solution.as_bytes(), &Options::new())
        .map_err(|error| error.to_string())
}

#[test]
fn what_highs_and_cbc_wrote_is_near_the_optimum_but_not_on_it() {
    for (kind, gap) in
        [("highs", "1e-13"), ("highs-sparse", "1e-13"), ("highs-pretty", "1e-5"), ("cbc", "1e-7")]
    {
        let audit = check_solution(
            &model("workshop"),
            file(&format!("workshop.{kind}.sol")),
            &Options::new(),
        )
        .unwrap();
        assert_eq!(audit.gap(), Some(&number(gap)), "{kind}");
        assert!(audit.is_within(&number("1e-5")) && !audit.is_within(&ratio(0, 1)));
    }
}

#[test]
fn what_highs_calls_optimal_may_be_infeasible() {
    let (model, options) = (model("narrow"), Options::new());
    let audit = check_solution(&model, file("narrow.highs.sol"), &options).unwrap();
    assert!(matches!(audit.truth(), Answer::Infeasible(_)) && !audit.is_within(&ratio(1, 1)));
    assert_eq!(model.name(audit.violations()[0].item), "most");
    assert_eq!(audit.violations()[0].amount, number("1e-9"));
    let basis = read_basis(&model, file("narrow.highs.bas")).unwrap();
    assert_ne!(model.judge_basis(&basis, &options).unwrap(), BasisVerdict::Optimal);
}

#[test]
fn the_formats_of_gurobi_and_scip_and_plain_lines() {
    for text in [
        "# Objective value = 21\nchairs 29/11\ntables 23/11\nstools 0\n",
        "solution status: optimal solution found\nobjective value: 21\nchairs   29/11 \t(obj:4)\ntables   23/11 \t(obj:5)\n",
        "tables = 23/11\nchairs 29/11",
    ] {
        assert!(audit(text).unwrap().is_within(&ratio(0, 1)), "{text}");
    }
}

#[test]
fn the_worst_violations_come_first() {
    insta::assert_snapshot!(audit("chairs 3.5\ntables -0.25\nstools 2.125").unwrap());
}

#[test]
fn a_solution_of_another_model_is_refused() {
    assert!(audit("chairs 1\nsofas 2").unwrap_err().contains("no variable `sofas`"));
    assert!(audit("chairs 1\nchairs 2").unwrap_err().contains("second value"));
    assert!(audit("chairs 2,5").unwrap_err().contains("comma"));
}

#[test]
fn bases_are_read_judged_and_written() {
    let (model, options) = (model("workshop"), Options::new());
    let best = model.solve().unwrap();
    let own = read_basis(&model, write_basis(&best).unwrap().as_bytes()).unwrap();
    for name in ["workshop.highs.bas", "workshop.cbc.bas"] {
        assert_eq!(read_basis(&model, file(name)).unwrap(), own);
    }
    assert_eq!(model.judge_basis(&own, &options).unwrap(), BasisVerdict::Optimal);
    let slacks = read_basis(&model, &b"NAME\nENDATA"[..]).unwrap();
    assert_ne!(model.judge_basis(&slacks, &options).unwrap(), BasisVerdict::Optimal);
}

#[test]
fn a_point_is_judged_without_a_solve() {
    let endless = crate::read("min: x; a: 2x - 2y = 1; int x, y;");
    let point = check_point(&endless, "x 3\ny 1".as_bytes()).unwrap();
    assert_eq!((point.objective(), &point.violations()[0].amount), (&ratio(3, 1), &ratio(3, 1)));
    assert!(point.is_within(&ratio(3, 1)) && !point.is_within(&ratio(2, 1)));
}

#[test]
fn rows_before_columns_and_names_that_look_like_comments() {
    let objective = |model: &str, solution: &str| {
        check_point(&crate::read(model), solution.as_bytes()).unwrap().objective().clone()
    };
    let model = "min: x + 10y; x: x + y >= 3; x - y <= 1;";
    for lines in
        ["0 x 3 1\n1 cons1 1 0\n0 x 2 0\n1 y 1 0", "0 x 3 1\n0 x 2 0\n1 y 1 0", "0 x 2 0\n1 y 1 0"]
    {
        assert_eq!(
            objective(model, &format!("Optimal - objective value 12\n{lines}")),
            ratio(12, 1)
        );
    }
    let model = "NAME\nROWS\n N o\nCOLUMNS\n #vans o 2\nENDATA";
    assert_eq!(objective(model, "# Objective value = 8\n#vans 4\n"), ratio(8, 1));
}

#[test]
fn a_basis_may_call_unnamed_rows_what_its_solver_does() {
    let model = crate::read("max: x + y; x + 2y <= 4; 3x + y <= 6;");
    for text in [
        "NAME\n XU x cons0\n XU y cons1\nENDATA",
        "NAME\n XU x R0000000\n XU y R0000001\nENDATA",
        "HiGHS_basis_file v2\nValid\n# Columns 2\nx 1\ny 1\n# Rows 2\nHiGHS_R0 2\nHiGHS_R1 2\n",
    ] {
        let basis = read_basis(&model, text.as_bytes()).unwrap();
        assert_eq!(model.judge_basis(&basis, &Options::new()).unwrap(), BasisVerdict::Optimal);
    }
    assert!(read_basis(&model, "NAME\n XU x cons2\nENDATA".as_bytes()).is_err());
}

#[test]
fn a_point_is_judged_by_the_statements_and_needs_no_helpers() {
    let lp = lp! { min abs(x - 3) + y; c: x <= 1 or y >= 2; x, y <= 9 };
    let judged = |text: &str| exact_lp::formats::check_point(&lp, text.as_bytes()).unwrap();
    for (text, objective) in [("x 1\ny 0", 2), ("x 3\ny 2", 2)] {
        assert_eq!(
            (judged(text).violations().len(), judged(text).objective()),
            (0, &ratio(objective, 1))
        );
    }
    assert_eq!(judged("x 3\ny 0").violations()[0].item, lp.c.into());
}
