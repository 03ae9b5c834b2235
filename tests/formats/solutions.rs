//! Each solver's spelling of a solution, and what is said of a point that was printed rounded.

use exact_lp::BasisVerdict;
use exact_lp::formats::{Audit, check_solution, read_basis};
use exact_lp::prelude::*;

use crate::mutation::damage;
use crate::read;
use crate::support::number;

/// Its optimum is at x = 1/3 and y = 2/3, where the range is at its upper side.
const MODEL: &str = "NAME\nROWS\n N o\n G band\n L cap\nCOLUMNS\n x o -2 band 3\n x cap 1\n y o -1 cap 1\nRHS\n r band -1 cap 1\nRANGES\n r band 2\nENDATA\n";

/// Each with whether it has a basis.
const SOLUTIONS: [(&str, bool); 9] = [
    (
        "<?xml version=\"1.0\"?>\n<CPLEXSolution>\n<constraint name=\"band\" status=\"UL\"/><constraint index=\"1\" status=\"UL\"/>\n\
      <variable name=\"&#120;\" status=\"BS\" value=\"0.333333\"/><variable name=\"y\" status=\"BS\" value=\"0.666667\"/>\n</CPLEXSolution>\n",
        true,
    ),
    (
        r#"{ "SolutionInfo": {}, "Vars": [{"VarName": "x", "X": 0.333333, "VBasis": 0}, {"VarName": "y", "X": "0.666667", "VBasis": 0},
      {"VarName": "MPS_Rgband", "X": 2, "VBasis": -2}], "Constrs": [{"ConstrName": "band", "CBasis": -1}, {"ConstrName": "cap", "CBasis": -1}]}"#,
        true,
    ),
    (
        "c Rows: 2\ns bas 2 2 f f -1.33\ni 1 u 1 -0.3\ni 2 u 1 -1\nj 1 b 0.333333 0\nj 2 b 0.666667 0\ne o f\n",
        true,
    ),
    (
        "Problem:\nStatus: OPTIMAL\n\n No. Row name St Activity\n---\n 1 band NU 1\n 2 cap\n    NU 1\n\n No. Column name St Activity\n---\n 1 x B 0.333333 0\n 2 y B 0.666667 0\n\nEnd of output\n",
        true,
    ),
    (
        "Model status\nOptimal\n# Columns 2\nx 0.333333\ny 0.666667\n# Rows 2\nband 1\ncap 1\n\n# Basis\nHiGHS_basis_file v2\nValid\n# Columns 2\nx 1\ny 1\n# Rows 3\nband 1\ncap 2\nband_up 2\n",
        true,
    ),
    ("NAME\n  C x 0.333333\n  C y 0.666667\n  D cap -1\nENDATA\n", false),
    (
        "\nPrimal solution (name, value):\nx\t0.333333\ny\t0.666667\nAll other variables are zero.\n",
        false,
    ),
    (
        "status = OPTIMAL\nstatus OPTIMAL\n\tValue = -1\nVARS:\nx = 333333/1000000\ny = 0.666667\nPI:\ncap = -1\n",
        false,
    ),
    ("# Objective value = -1.33\nx 0.333333\ny 0.666667\nMPS_Rgband 2\nConstant 1\n", false),
];

fn audit(model: &str, solution: &str) -> Result<Audit, String> {
    check_solution(&read(model), solution.as_bytes(), &Options::new()).map_err(|it| it.to_string())
}

#[test]
fn a_rounded_point_is_not_optimal_but_its_basis_is() {
    for (text, has_basis) in SOLUTIONS {
        let audit = audit(MODEL, text).unwrap();
        assert!(!audit.is_within(&number("0")) && audit.is_within(&number("1e-6")), "{text}");
        assert_eq!(audit.basis_verdict(), has_basis.then_some(BasisVerdict::Optimal), "{text}");
        let exact = audit.exact_point().unwrap();
        assert_eq!(exact.values(exact.model().variables()), Ok(vec![ratio(1, 3), ratio(2, 3)]));
        assert!(
            audit.to_string().contains("differs in 2 of 2 variables, by at most 3.33e-7"),
            "{audit}"
        );
    }
}

#[test]
fn a_choice_of_integers_is_judged_by_itself() {
    let model = "Maximize\n x + 2 k\nSubject To\n 3 x + 3 k <= 4\n on: k = 1 -> x >= 0.25\nBinary\n k\nEnd\n";
    for (point, verdict, words) in [
        ("k 0.9999999\nx 0.333334", true, "exactly optimal"),
        ("k 0\nx 1.333333", false, "allows 4/3"),
        ("k 2\nx 0", false, "no feasible point"),
    ] {
        let audit = audit(model, point).unwrap();
        assert!(
            audit.has_optimal_integers() == Some(verdict) && audit.to_string().contains(words),
            "{audit}"
        );
    }
    // A switch that is nearly on is on, and logic is missed by as much as its row is.
    assert_eq!(audit(model, "k 0.9999999\nx 0.125").unwrap().violations()[0].amount, ratio(1, 8));
}

#[test]
fn what_a_solver_keeps_apart_is_filled_in() {
    let model = "Minimize\n x + 5 Constant\nSubject To\n a: x - Rga = 1\nBounds\n Constant = 1\n Rga <= 3\n x >= 2\nEnd\n";
    assert!(audit(model, "x 2").unwrap().is_within(&number("0")));
}

#[test]
fn a_basis_is_read_by_its_writers_rule_for_a_range() {
    for text in [
        "NAME\n XU x band\n XL y cap\nENDATA\n",
        "NAME      \n XL x band\n XL y cap\nENDATA \n",
        "NAME  3 Variables 2 Constraints\n XL x band\n XL y cap\n UL MPS_Rgband\nENDATA\n",
        "NAME\n XL x band_up\n XL y cap\nENDATA\n",
    ] {
        let basis = read_basis(&read(MODEL), text.as_bytes()).unwrap();
        assert_eq!(
            read(MODEL).judge_basis(&basis, &Options::new()).unwrap(),
            BasisVerdict::Optimal,
            "{text}"
        );
    }
}

#[test]
fn what_is_no_solution_says_what_would_be() {
    for text in ["Results of the run\nall went well", "{\"a\": 1}", "hello"] {
        assert!(audit(MODEL, text).unwrap_err().contains("SoPlex and Xpress"), "{text}");
    }
    let own = serde_json::to_string(&read(MODEL).solve().unwrap()).unwrap();
    assert!(audit(MODEL, &own).unwrap_err().contains("use `verify`"));
    for at in [0, 1, 2, 3, 5, 6] {
        let text = SOLUTIONS[at].0;
        assert!(audit(MODEL, &text[..text.find("0.666667").unwrap() + 4]).is_err(), "{text}");
    }
}

#[test]
fn damaged_solutions_never_panic() {
    let model = read(MODEL);
    damage(SOLUTIONS.map(|it| it.0.into()).into(), |_, bytes| {
        check_solution(&model, bytes, &Options::new()).is_ok()
    });
}
