//! The integer search against an enumeration of every integer point, and its honest ends.

use exact_lp::prelude::*;
use exact_lp::{Limit, QueryError, Stopped};
use proptest::prelude::*;

use crate::support::enumeration::with_integers;
use crate::support::{
    Plain, Truth, dot, every_path, market_split, plain, seeded, set_ends, small, truth, wild,
};

fn best_of(plain: &Plain, values: impl Iterator<Item = Rational>) -> Truth {
    if plain.maximize { values.max() } else { values.min() }
        .map_or(Truth::Infeasible, Truth::Optimal)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn pure_integer_models(mut plain in prop_oneof![4 => plain(4, 3, small()), 1 => plain(2, 2, wild(20))]) {
        let (model, points) = with_integers(&mut plain, usize::MAX);
        let values = points.iter().filter(|point| plain.allows(point)).map(|point| dot(&plain.costs, point) + &plain.constant);
        let expected = best_of(&plain, values);
        for options in every_path() {
            prop_assert_eq!(&truth(&model, &options), &expected, "{}", model);
        }
    }

    #[test]
    fn mixed_models(mut plain in plain(5, 4, small())) {
        let (model, points) = with_integers(&mut plain, 2);
        let (mut values, mut unbounded) = (Vec::new(), false);
        for point in points {
            let mut fixed = model.relaxation();
            for ((x, value), ends) in model.variables().zip(point).zip(&plain.bounds) {
                set_ends(&mut fixed, x, &(ends.0.clone().max(Some(value.clone())), ends.1.clone().min(Some(value))));
            }
            match truth(&fixed, &Options::new()) {
                Truth::Optimal(value) => values.push(value),
                other => unbounded |= other == Truth::Unbounded,
            }
        }
        let expected = if unbounded { Truth::Unbounded } else { best_of(&plain, values.into_iter()) };
        for options in every_path() {
            prop_assert_eq!(&truth(&model, &options), &expected, "{}", model);
        }
    }
}

#[test]
fn an_integer_solution_has_no_duals_or_ranges() {
    let lp = lp! { max x; c: 2x <= 3; int x };
    let best = lp.solve().unwrap();
    assert_eq!(best.try_dual(lp.c), Err(QueryError::IntegerModel));
    assert_eq!(best.try_reduced_cost(lp.x), Err(QueryError::IntegerModel));
    assert!(matches!(best.ranges(), Err(SolveError::Unavailable(QueryError::IntegerModel))));
    assert_eq!(lp.relaxation().solve().unwrap().dual(lp.c), &ratio(1, 2));
}

fn stopped(model: &Model, options: Options) -> Stopped {
    match model.solve_with(&options) {
        Err(SolveError::Stopped(stopped)) => stopped,
        other => panic!("{other:?}"),
    }
}

fn knapsack() -> (Model, Vec<Variable>) {
    let weight = |i: u32| 1000 + (i * i * 37 + i * 101) % 499;
    let lp = lp! {
        param weight;
        bin x[i in 0..24];
        max sum((weight(i) + 100) x[i] for i in 0..24);
        sum(weight(i) x[i] for i in 0..24) <= 12_345;
    };
    let variables = lp.variables().collect();
    (lp.into(), variables)
}

#[test]
fn a_limit_gives_the_best_point_and_a_bound() {
    let (model, _) = knapsack();
    let best = model.solve().unwrap();
    let (optimum, needed) = (best.objective().clone(), best.statistics().nodes);
    assert!(needed > 4);
    for nodes in [0, 3, needed - 1] {
        let stopped = stopped(&model, Options::new().node_limit(nodes));
        assert_eq!(stopped.limit(), Limit::Nodes);
        assert!(
            stopped.best().unwrap().objective() <= &optimum && &optimum <= stopped.bound().unwrap()
        );
    }
}

#[test]
fn a_gap_is_a_limit_with_a_proven_bound() {
    let (model, _) = knapsack();
    let optimum = model.solve().unwrap().objective().clone();
    for method in [Method::Auto, Method::Bland] {
        let stopped = stopped(&model, Options::new().gap(0.05).method(method));
        let (best, bound) = (stopped.best().unwrap().objective(), stopped.bound().unwrap());
        assert_eq!(stopped.limit(), Limit::Gap);
        assert!(best <= &optimum && &optimum <= bound && bound - best <= best / ratio(20, 1));
    }
    for never in [0.0, -1.0, f64::NAN] {
        assert_eq!(model.solve_with(&Options::new().gap(never)).unwrap().objective(), &optimum);
    }
}

#[test]
fn a_hint_is_the_first_point_and_a_bad_one_changes_nothing() {
    let (model, x) = knapsack();
    let best = model.solve().unwrap();
    let whole = || x.iter().map(|&x| (x, &best[x]));
    let at_once = |options: Options| {
        stopped(&model, options.node_limit(0)).best().unwrap().objective().clone()
    };
    assert!(&at_once(Options::new()) < best.objective());
    assert_eq!(&at_once(Options::new().hint(whole())), best.objective());
    assert_eq!(&at_once(Options::new().hint(whole().skip(4))), best.objective());

    let foreign = lp! { int y; y <= 1 }.y;
    let bad = [
        vec![(foreign, 1.0)],
        vec![(x[0], 1e300), (x[1], f64::NAN)],
        x.iter().map(|&x| (x, 1.0)).collect(),
    ];
    for hint in bad {
        assert_eq!(
            model.solve_with(&Options::new().hint(hint)).unwrap().objective(),
            best.objective()
        );
    }
}

#[test]
fn a_search_that_is_too_long_stops_at_its_memory_limit() {
    let stopped = stopped(&market_split(), Options::new().memory_limit(200_000));
    assert_eq!(stopped.limit(), Limit::Memory);
    assert!(stopped.bound().unwrap() < stopped.best().unwrap().objective());
}

/// Branching on single variables would take millions of nodes on each of these, or never end.
#[test]
fn divisibility_ends_small_models() {
    let optimal = |value: i128| Truth::Optimal(ratio(value, 1));
    let models: [(Model, Truth); 9] = [
        (lp! { int x, y; 2x - 2y = 1 }.into(), Truth::Infeasible),
        (lp! { max x; free x, y; int x, y; 6x - 9y = 4 }.into(), Truth::Infeasible),
        (lp! { int x, y; 0.1 <= 0.5x - 1.5y <= 0.4 }.into(), Truth::Infeasible),
        (lp! { bin x[i in 0..41]; 2 sum(x[_]) = 41 }.into(), Truth::Infeasible),
        (lp! { free x, y, z; int x, y, z; x - 2y = 0; x - 2z = 1 }.into(), Truth::Infeasible),
        (lp! { min s; int x, y; 3x - 3y + s = 2 }.into(), optimal(2)),
        (lp! { min s; free x, y; int x, y, s; 10x - 15y + s = 8 }.into(), optimal(3)),
        (
            lp! { min end; bin x[j in 0..25]; 3 sum(x[_]) <= end; 75 - 3 sum(x[_]) <= end }.into(),
            optimal(39),
        ),
        (
            lp! { int a, b, c, d, g; 12223a + 12224b + 36674c + 61119d + 85569g = 89643481 }.into(),
            Truth::Infeasible,
        ),
    ];
    for (model, expected) in models {
        assert_eq!(truth(&model, &Options::new().node_limit(5000)), expected, "{model}");
    }
}

#[test]
fn small_models_end_whatever_the_size_of_their_numbers() {
    let optimal = |value: i128| Truth::Optimal(ratio(value, 1));
    let (top, size) = (u64::MAX, [7, 9, 11, 12, 15].map(|k: u64| k * 1_000_000_000_000_007));
    let models: [(Model, Truth); 7] = [
        (lp! { min x; int x, y; x >= 1.9e10; 2x - 2y = 1 }.into(), Truth::Infeasible),
        (
            lp! { param top; max x; int x, y; x <= top; x = 1000y + 7 }.into(),
            optimal(i128::from(top) - 608),
        ),
        (
            lp! { min t; int t, a, b; t >= 1.7e18; t = 60000a; t = 7001b + 13 }.into(),
            optimal(
                (1_700_000_000_000_000_000i128.div_euclid(60000) + 1..)
                    .map(|a| 60000 * a)
                    .find(|t| t % 7001 == 13)
                    .unwrap(),
            ),
        ),
        (
            lp! { int a, b; max 1414214a + 1732051b; 1414214a + 1732051b <= 1e12 }.into(),
            optimal(
                (0..577_350)
                    .map(|b| 1_000_000_000_000 - (1_000_000_000_000 - 1_732_051 * b) % 1_414_214)
                    .max()
                    .unwrap(),
            ),
        ),
        (
            lp! { param size; min peak; bin x[i in 0..5]; sum(size[i] x[i] for i in 0..5) <= peak;
            sum(size[i] (1 - x[i]) for i in 0..5) <= peak }
            .into(),
            optimal(27 * 1_000_000_000_000_007),
        ),
        (
            lp! { min 4a - 6b - s; free a, b; int a, b; 4a - 6b - 3s = -1 }.into(),
            Truth::Optimal(ratio(-1, 3)),
        ),
        (
            // A triangle without a whole point, drawn out along a line without end.
            lp! { free x, y, z; int x, y, z; let u = x + 2y - 3z; let v = 3x + 7y - 5z;
            10u + v >= 1.5; u + 10v >= 1.5; 10u + 11v <= 19.5 }
            .into(),
            Truth::Infeasible,
        ),
    ];
    for (model, expected) in models {
        assert_eq!(truth(&model, &Options::new().node_limit(5000)), expected, "{model}");
    }
}

#[test]
fn a_proof_by_symmetry_is_stored_but_is_not_for_vipr() {
    let time = [87, 64, 58, 91, 45, 73, 52, 96, 39, 68, 81, 34, 77];
    let lp = lp! {
        param time;
        bin x[j in 0..13, m in 0..5];
        min end;
        sum(x[j, _]) = 1 for j in 0..13;
        sum(time[j] x[j, m] for j in 0..13) <= end for m in 0..5;
    };
    let answer = lp.answer().unwrap();
    let json = serde_json::to_string(&answer).unwrap();
    assert!(json.starts_with(r#"{"format":3"#) && json.contains("\"image "));
    exact_lp::formats::read_answer(json.as_bytes()).unwrap().verify(&lp).unwrap();
    let refusal = exact_lp::formats::write_vipr(&answer).unwrap_err().to_string();
    assert!(refusal.contains("symmetry") && refusal.contains("for_vipr"), "{refusal}");

    let nodes = 3 * lp.solve().unwrap().statistics().nodes;
    let without = stopped(&lp, Options::new().for_vipr().node_limit(nodes));
    assert!(exact_lp::formats::write_vipr_range(&lp, &without).unwrap().contains("RTP range"));
}

#[test]
fn a_point_at_which_every_cost_is_least_needs_no_relaxation() {
    let lp = lp! {
        bin x[r in 0..14, c in 0..14, k in 0..14];
        min x[0, 0, 0];
        sum(x[r, c, _]) = 1 for r in 0..14, c in 0..14;
        sum(x[r, _, k]) = 1 for r in 0..14, k in 0..14;
        sum(x[_, c, k]) = 1 for c in 0..14, k in 0..14;
    };
    let best = lp.solve().unwrap();
    assert_eq!((best.objective(), best.statistics().pivots), (&ratio(0, 1), 0));
}

/// The search leaves out a variable that only names its switches, unless the caller has a use for it.
#[test]
fn lazy_rows_reach_the_variables_of_distinct() {
    let lp = lp! {
        int q[i in 0..10]; q[_] < 10;
        distinct(q[_]); distinct(q[i] + i for i in q); distinct(q[i] - i for i in q);
    };
    let is_safe = |q: &[i64]| {
        (0..10).all(|a| (0..a).all(|b| ![0, (a - b) as i64].contains(&(q[a] - q[b]).abs())))
    };
    let places = |best: Solution| best.values::<i64>(&lp.q).unwrap();
    assert!(is_safe(&places(lp.solve().unwrap())));

    let lazily = lp.solve_lazily(&Options::new(), |_| vec![(lp.q[0] + 2 * lp.q[9]).equals(13)]);
    let found = places(lazily.unwrap());
    assert!(is_safe(&found) && found[0] + 2 * found[9] == 13, "{found:?}");
}

#[test]
fn integers_are_blamed_only_if_the_relaxation_is_feasible() {
    let blames = |model: &Model| match model.answer().unwrap() {
        Answer::Infeasible(proof) => proof.is_due_to_integers(),
        other => panic!("{other}"),
    };
    assert!(blames(&lp! { bin x, y; 2x - 2y = 1 }) && blames(&lp! { int x; 0.2 <= x <= 0.8 }));
    assert!(
        !blames(&lp! { bin x, y; 2x - 2y = 3 })
            && !blames(&lp! { int x; 2 <= x <= 1; expect infeasible })
    );
}
