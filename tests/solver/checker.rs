//! The checker rejects a proof with any one number falsified, exactly when that spoils the proof.

use exact_lp::SavedAnswer;
use exact_lp::prelude::*;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{Ends, Plain, answer, dot, number, plain, seeded, small};

fn verifies(model: &Model, json: &Value) -> bool {
    serde_json::from_value::<SavedAnswer>(json.clone())
        .is_ok_and(|saved| saved.verify(model).is_ok())
}

fn vector(json: &Value, key: &str, prefix: char, length: usize) -> Vec<Rational> {
    (0..length)
        .map(|at| number(json[key][format!("{prefix}{at}")].as_str().unwrap_or("0")))
        .collect()
}

fn reduced_costs(plain: &Plain, costs: &[Rational], y: &[Rational]) -> Vec<Rational> {
    let used = |j: usize| plain.rows.iter().zip(y).map(|(row, y)| &row.0[j] * y).sum::<Rational>();
    costs.iter().enumerate().map(|(j, cost)| cost - used(j)).collect()
}

/// The least, or the greatest, that the objective can be by these multipliers.
fn bound(plain: &Plain, costs: &[Rational], y: &[Rational], maximize: bool) -> Option<Rational> {
    let reduced = reduced_costs(plain, costs, y);
    let pairs =
        y.iter().zip(plain.rows.iter().map(|row| &row.1)).chain(reduced.iter().zip(&plain.bounds));
    let best = |(rate, ends): (&Rational, &Ends)| {
        Some(
            rate * if rate.is_positive() != maximize {
                ends.0.as_ref()?
            } else {
                ends.1.as_ref()?
            },
        )
    };
    pairs.filter(|pair| !pair.0.is_zero()).map(best).sum()
}

/// Whether the proof holds, by the definitions.
fn holds(plain: &Plain, json: &Value) -> bool {
    let (n, m) = (plain.costs.len(), plain.rows.len());
    let point = vector(json, "primal", 'x', n);
    match json["status"].as_str().unwrap() {
        "optimal" => {
            let (y, value) = (vector(json, "dual", 'r', m), dot(&plain.costs, &point));
            plain.allows(&point)
                && number(json["objective"].as_str().unwrap()) == &value + &plain.constant
                && vector(json, "reduced_costs", 'x', n) == reduced_costs(plain, &plain.costs, &y)
                && bound(plain, &plain.costs, &y, plain.maximize) == Some(value)
        }
        "infeasible" => bound(plain, &vec![ratio(0, 1); n], &vector(json, "farkas", 'r', m), false)
            .is_some_and(|least| least.is_positive()),
        _ => {
            let ray = vector(json, "ray", 'x', n);
            let far: Vec<_> = point.iter().zip(&ray).map(|(x, d)| x + d * number("1e99")).collect();
            let gain = dot(&plain.costs, &ray);
            plain.allows(&point)
                && plain.allows(&far)
                && !gain.is_zero()
                && gain.is_positive() == plain.maximize
        }
    }
}

#[test]
fn any_falsified_number_is_rejected_if_it_matters() {
    let counts = std::cell::RefCell::new([0; 2]);
    proptest!(seeded(200), |(plain in plain(3, 3, small()))| {
        let model = plain.model();
        let saved = serde_json::to_value(answer(&model, &Options::new())).unwrap();
        prop_assert!(verifies(&model, &saved) && holds(&plain, &saved));
        let (n, m) = (plain.costs.len(), plain.rows.len());
        let lists = [("primal", 'x', n), ("dual", 'r', m), ("reduced_costs", 'x', n), ("farkas", 'r', m), ("ray", 'x', n)];
        for change in ["1", "-1", "1e-40", "-1e-40"].map(number) {
            let mut forgeries = Vec::new();
            if let Some(objective) = saved["objective"].as_str() {
                forgeries.push(saved.clone());
                forgeries[0]["objective"] = json!((number(objective) + &change).to_string());
            }
            for (key, prefix, length) in lists.into_iter().filter(|list| saved.get(list.0).is_some()) {
                for (at, value) in vector(&saved, key, prefix, length).iter().enumerate() {
                    let mut forged = saved.clone();
                    forged[key][format!("{prefix}{at}")] = json!((value + &change).to_string());
                    // A careful forger keeps the reduced costs in step with a false dual.
                    if key == "dual" {
                        forgeries.push(forged.clone());
                        let reduced = reduced_costs(&plain, &plain.costs, &vector(&forged, key, prefix, m));
                        for (j, cost) in reduced.iter().enumerate() {
                            forged["reduced_costs"][format!("x{j}")] = json!(cost.to_string());
                        }
                    }
                    forgeries.push(forged);
                }
            }
            for forged in forgeries {
                prop_assert_eq!(verifies(&model, &forged), holds(&plain, &forged), "{}\n{}", model, forged);
                counts.borrow_mut()[usize::from(holds(&plain, &forged))] += 1;
            }
        }
    });
    assert!(counts.borrow().iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn a_proof_holds_only_for_its_own_model() {
    let saved = serde_json::to_value(lp! { max x; c: x <= 2 }.solve().unwrap()).unwrap();
    assert!(verifies(&lp! { max x; c: x <= 2 }, &saved));
    assert!(!verifies(&lp! { max x; c: x <= 3 }, &saved));
    assert!(!verifies(&lp! { min x; c: x <= 2 }, &saved));
    assert!(!verifies(&lp! { max y; c: y <= 2 }, &saved));
}

/// A model whose optimum is 20, with a proof of it that was worked out on paper.
fn tree_proof() -> (Model, Value) {
    let model: Model =
        lp! { max 5x + 4y + z; a: 6x + 4y <= 24; b: x + 2y <= 6; int x, y, z; z <= 0 }.into();
    let proof = json!({"format": 1, "status": "optimal", "objective": "20", "primal": {"x": "4"}, "tree": [
        {"branch": {"variable": "y", "at_most": "1", "at_least": "2"}},
        {"dual": {"a": "5/6"}},
        {"branch": {"variable": "y", "at_most": "3", "at_least": "4"}},
        {"dual": {"b": "5"}},
        {"farkas": {"b": "-1"}},
    ]});
    assert!(verifies(&model, &proof));
    (model, proof)
}

/// Why the checker rejects the tree proof after a change.
fn rejection(change: impl FnOnce(&mut Vec<Value>)) -> String {
    let (model, mut proof) = tree_proof();
    change(proof["tree"].as_array_mut().unwrap());
    serde_json::from_value::<SavedAnswer>(proof).unwrap().verify(&model).unwrap_err().to_string()
}

#[test]
fn a_tree_must_cover_every_case() {
    assert_eq!(rejection(|tree| _ = tree.pop()), "the tree has a missing branch");
    assert_eq!(rejection(Vec::clear), "the tree has a missing branch");
    assert_eq!(
        rejection(|tree| tree[0]["branch"]["at_least"] = json!("3")),
        "at node 0 of the tree, the branches leave a gap between 1 and 3"
    );
    assert_eq!(
        rejection(|tree| tree.push(json!({"dual": {}}))),
        "at node 5 of the tree, every case is closed already"
    );
}

#[test]
fn a_falsified_leaf_is_rejected() {
    assert_eq!(
        rejection(|tree| tree[1]["dual"]["a"] = json!("7/8")),
        "at node 1 of the tree, the duals leave room for a better point"
    );
    assert_eq!(
        rejection(|tree| tree[3] = json!({"farkas": {"b": "-1"}})),
        "at node 3 of the tree, the Farkas multipliers do not add up to a contradiction"
    );
}

#[test]
fn a_tree_needs_a_whole_point_and_whole_variables() {
    let (model, mut proof) = tree_proof();
    assert!(!verifies(&model.relaxation(), &proof));
    (proof["primal"], proof["objective"]) = (json!({"x": "3", "y": "3/2"}), json!("21"));
    assert!(!verifies(&model, &proof));
}

#[test]
fn a_tree_may_be_of_any_depth() {
    const DEPTH: usize = 100_000;
    let branch = json!({"branch": {"variable": "x", "at_most": "0", "at_least": "1"}});
    let leaves = [vec![json!({"farkas": {"c": "1"}})], vec![json!({"farkas": {"c": "-1"}}); DEPTH]];
    let tree = [vec![branch; DEPTH], leaves.concat()].concat();
    assert!(verifies(
        &lp! { int x; c: 2x = 1 },
        &json!({"format": 1, "status": "infeasible", "tree": tree})
    ));
}
