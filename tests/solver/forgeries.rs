//! Saved answers with a claim that their proof does not bear out.

use exact_lp::SavedAnswer;
use exact_lp::prelude::*;
use serde_json::{Value, json};

fn verdict(model: &Model, json: &Value) -> Result<(), String> {
    let saved: SavedAnswer = serde_json::from_value(json.clone()).unwrap();
    saved.verify(model).map(drop).map_err(|error| error.to_string())
}

/// Why the model's own answer is rejected once it has these keys.
#[track_caller]
fn rejection(model: &Model, keys: Value) -> String {
    let mut json = serde_json::to_value(model.answer().unwrap()).unwrap();
    assert_eq!(verdict(model, &json), Ok(()));
    json.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    verdict(model, &json).unwrap_err()
}

#[test]
fn a_key_that_the_proof_does_not_use_is_rejected() {
    let models: [(Model, &[&str]); 5] = [
        (lp! { max x; c: 2x <= 3 }.into(), &["farkas", "ray", "bound", "conflict", "degenerate"]),
        (lp! { max x; c: 2x <= 3; int x }.into(), &["dual", "reduced_costs", "farkas", "ranges"]),
        (
            lp! { c: x + y <= -1 }.into(),
            &["objective", "primal", "dual", "ray", "conflict_multipliers"],
        ),
        (lp! { c: 2x = 1; int x }.into(), &["farkas", "primal", "ranges"]),
        (
            lp! { max x; c: x - y >= 0 }.into(),
            &["objective", "dual", "tree", "other_optima_possible"],
        ),
    ];
    for (model, keys) in models {
        for &key in keys {
            let value = match key {
                "objective" | "bound" => json!("1"),
                "tree" | "conflict" | "conflict_multipliers" => json!([]),
                "degenerate" | "other_optima_possible" => json!(false),
                "ranges" => json!({"cost": {}, "rhs": {}}),
                "dual" | "farkas" => json!({"c": "7"}),
                _ => json!({"x": "7"}),
            };
            assert_eq!(
                rejection(&model, json!({key: value})),
                format!("such an answer cannot have `{key}`")
            );
        }
    }
}

#[test]
fn ranges_and_conflicts_must_fit_the_model() {
    let lp = lp! { max x; c: 2x <= 3 };
    assert!(
        rejection(&lp, json!({"ranges": {"cost": {"x": ["2", "inf"]}, "rhs": {}}}))
            .contains("lacks its own")
    );
    assert!(
        rejection(&lp, json!({"ranges": {"cost": {}, "rhs": {"c": ["4", "5"]}}}))
            .contains("lacks its own")
    );
    let lp = lp! { a: x + y >= 5; b: x + y <= 4 };
    let conflict = |side: &str, multipliers: Value| {
        let members = json!([{"kind": "row", "name": "a", "side": side}, {"kind": "row", "name": "b", "side": "upper"}]);
        rejection(&lp, json!({"conflict": members, "conflict_multipliers": multipliers}))
    };
    assert_eq!(conflict("lower", json!(["1", "-2"])), "the conflict is no contradiction");
    assert_eq!(conflict("lower", json!(["-1", "1"])), "a multiplier has the wrong sign");
    assert_eq!(conflict("lower", json!(["1"])), "the conflict needs a multiplier each");
    assert_eq!(conflict("lower", Value::Null), "the conflict has no multipliers");
    assert!(conflict("upper", json!(["1", "-1"])).contains("a side that constraint `a` lacks"));
}

#[test]
fn a_ray_of_an_integer_model_is_whole() {
    let lp = lp! { max x; x - 2y = 0; int x, y };
    let forged = json!({"primal": {}, "ray": {"x": "1", "y": "1/2"}});
    assert_eq!(rejection(&lp, forged), "the ray is not whole in variable `y`");
}

#[test]
fn a_tree_of_a_minimum_bounds_it_from_below() {
    let lp = lp! { min 2x + 3y; c: 2x + 2y >= 3; int x, y };
    let claim = |objective: &str, primal: Value| {
        let tree = json!([
            {"branch": {"variable": "x", "at_most": "1", "at_least": "2"}},
            {"dual": {"c": "3/2"}},
            {"dual": {}},
        ]);
        verdict(
            &lp,
            &json!({"format": 1, "status": "optimal", "objective": objective, "primal": primal, "tree": tree}),
        )
    };
    // The leaves have the bounds 7/2 and 4, and objectives differ by whole numbers.
    assert_eq!(claim("4", json!({"x": "2"})), Ok(()));
    assert_eq!(
        claim("5", json!({"x": "1", "y": "1"})),
        Err("at node 1 of the tree, the duals leave room for a better point".into())
    );
    let no_point = json!({"format": 1, "status": "infeasible", "tree": [{"dual": {}}]});
    assert!(verdict(&lp, &no_point).is_err());
}

/// The verdict on steps which claim that a model has no integer point, though it has this point.
fn derived(model: &Model, point: Value, steps: &[&str]) -> Result<(), String> {
    let variables: Vec<&str> = model.variables().map(|x| model.name(x)).collect();
    let rows: Vec<&str> = model.constraints().map(|row| model.name(row)).collect();
    let derivation =
        json!({"variables": variables, "rows": rows, "steps": steps, "relaxed_point": point});
    verdict(model, &json!({"format": 2, "status": "infeasible", "derivation": derivation}))
}

#[test]
fn each_rule_of_a_derivation_rejects_its_forgery() {
    let (whole, mixed) = (lp! { int x, y; 2x - 2y = 1 }, lp! { int x; var y; 2x - 2y = 1 });
    let check = |model: &Model, steps: &[&str]| derived(model, json!({"x": "1/2"}), steps);
    let refusal = |model: &Model, steps: &[&str], reason: &str| {
        let error = check(model, steps).unwrap_err();
        assert!(error.contains(reason), "{error}");
    };

    let rounded = ["round x0 -1*x1 <= 0 add 2*d u0", "never add 2*s0 l0"];
    assert_eq!(check(&whole, &rounded), Ok(()));
    refusal(&mixed, &rounded, "need not be whole");
    refusal(&whole, &["never add -1*u0 -1*l0"], "not positive");

    let split =
        |at_least: u8| format!("split <= -1 on x0 -1*x1 <= 0 add 2*c l0 >= {at_least} add 2*c u0");
    assert_eq!(check(&whole, &[&split(1), "never by s0"]), Ok(()));
    refusal(&whole, &[&split(2), "never by s0"], "leaves a gap");
    refusal(&mixed, &[&split(1), "never by s0"], "need not be whole");

    refusal(&mixed, &["never x0>=2 x1<=0 by u0", "never by s0"], "outside its assumptions");
    refusal(&mixed, &["never x0>=2 x1<=0 by u0", "never add s0"], "no row that holds here");
    refusal(&mixed, &["never x0>=2 x1<=0 by u0"], "without assumptions");
    refusal(&whole, &["never by s0"], "no row that holds here");
    refusal(&whole, &["never add o"], "no row that holds here");
    assert!(derived(&whole, json!({"x": "1"}), &rounded).unwrap_err().contains("relaxed point"));
}

#[test]
fn a_symmetry_must_keep_the_whole_model() {
    let pair = |extra: fn(&mut Model, Variable)| {
        let lp = lp! { bin x, y; 2x + 2y = 1 };
        let y = lp.y;
        let mut model = Model::from(lp);
        extra(&mut model, y);
        model
    };
    let check = |model: &Model, steps: &[&str]| derived(model, json!({"x": "1/2"}), steps);
    let honest =
        ["symmetry x0:x1 x1:x0", "never x0>=1 by u0", "image x1>=1 by s1 s0", "never by s1 s2 l0"];
    let alike = pair(|_, _| {});
    assert_eq!(check(&alike, &honest), Ok(()));

    type Change = fn(&mut Model, Variable);
    let unlike: [(Change, &str); 4] = [
        (|model, y| model.set_cost(y, 1), "cost, bounds or kind differ"),
        (|model, y| model.set_bounds(y, 0..=2), "cost, bounds or kind differ"),
        (|model, y| model.set_integer(y, false), "cost, bounds or kind differ"),
        (|model, y| _ = model.add_constraint("own", (3 * y).leq(2)), "constraint `own` to no row"),
    ];
    for (extra, reason) in unlike {
        let error = check(&pair(extra), &honest).unwrap_err();
        assert!(error.contains(reason), "{error}");
    }

    let forgeries = [
        (0, "symmetry x0:x1", "no permutation"),
        (0, "symmetry x0:x1 x1:x1", "no permutation"),
        (0, "symmetry x0:x1 x0:x0 x1:x0", "no permutation"),
        (0, "symmetry x0:x2 x2:x0", "no permutation"),
        (2, "image x1>=0 by s1 s0", "not the images"),
        (2, "image x1<=1 by s1 s0", "not the images"),
        (2, "image by s1 s0", "not the images"),
        (2, "image x1>=1 by s0 s1", "an earlier nogood"),
        (2, "image x1>=1 by s2 s0", "an earlier nogood"),
        (2, "image x1>=1 by s1", "two steps"),
    ];
    for (at, line, reason) in forgeries {
        let mut steps = honest;
        steps[at] = line;
        let error = check(&alike, &steps).unwrap_err();
        assert!(error.contains(reason), "{line}: {error}");
    }

    // An assumption moves with the rest, and a defined variable has no image.
    let assuming = [honest[0], "never x0>=1 x1>=0 by u0", "image x1>=1 x1>=0 by s1 s0"];
    assert!(check(&alike, &assuming).unwrap_err().contains("not the images"));
    let defining = [honest[0], "define x0 -1*x1", "never x2>=2 by l1", "image x2>=2 by s2 s0"];
    assert!(check(&alike, &defining).unwrap_err().contains("defined variable"));
}

#[test]
fn a_symmetry_must_keep_the_bounds_of_its_case() {
    let lp = lp! { bin x, y; 2x + 2y = 1 };
    let leaf = |steps: &[&str]| json!({"derived": {"bound": null, "steps": steps}});
    let with = |first: Value| {
        let branch = json!({"branch": {"variable": "x", "at_most": "0", "at_least": "1"}});
        let tree = [branch, first, leaf(&["never by u0"])];
        verdict(&lp, &json!({"format": 3, "status": "infeasible", "tree": tree}))
    };
    assert_eq!(with(leaf(&["never by u0 l0"])), Ok(()));
    let error = with(leaf(&["symmetry x0:x1 x1:x0", "never by u0 l0"])).unwrap_err();
    assert!(error.contains("cost, bounds or kind differ"), "{error}");
}

#[test]
fn a_relaxed_answer_says_so() {
    let lp = lp! { max x; 2x <= 3; int x };
    let saved = SavedAnswer::from(&lp.relaxation().answer().unwrap());
    assert!(!saved.is_relaxed() && saved.verify(&lp).is_err());
    let saved = saved.of_relaxation();
    assert!(saved.is_relaxed() && saved.verify(&lp).is_ok());
}
