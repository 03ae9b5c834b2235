//! Ranked objectives and repairs, beside enumeration.

use exact_lp::prelude::*;
use exact_lp::{QueryError, Relation, SavedAnswer};
use serde_json::{Value, json};

use crate::support::Dice;

type Measure = Box<dyn Fn(&[i64]) -> i64>;

const WIDTH: usize = 4;

fn points() -> impl Iterator<Item = [i64; WIDTH]> {
    (0..256).map(|code| std::array::from_fn(|j| code >> (2 * j) & 3))
}

/// An expression with its value as a function, which is linear unless it may be `bent`.
fn measure(dice: &mut Dice, x: &[Variable], bent: bool) -> (Expr, Measure) {
    if bent && dice.roll(0, 1) == 0 {
        let ((a, f), (b, g)) = (measure(dice, x, false), measure(dice, x, false));
        return match dice.roll(0, 1) {
            0 => (Expr::max([a, b]), Box::new(move |at| f(at).max(g(at)))),
            _ => (
                Expr::count([a.geq(1), b.leq(0)]),
                Box::new(move |at| i64::from(f(at) >= 1) + i64::from(g(at) <= 0)),
            ),
        };
    }
    let factors = Vec::from_iter(x.iter().map(|_| dice.roll(-2, 2) * dice.roll(0, 1)));
    let sum = x.iter().zip(&factors).map(|(&x, &a)| x * a).sum();
    (sum, Box::new(move |at| at.iter().zip(&factors).map(|(x, a)| x * a).sum()))
}

/// A model with so many ranks, each with its sign as a minimum; and for each row how far a point misses it.
fn sample(
    dice: &mut Dice,
    ranks: usize,
    tightness: i64,
) -> (Model, Vec<(i64, Measure)>, Vec<Measure>) {
    let (mut model, mut goals, mut misses) = (Model::new(), Vec::new(), Vec::<Measure>::new());
    let x = Vec::from_iter((0..WIDTH).map(|j| model.add_integer(format!("x{j}"), 0..=3)));
    for rank in 0..ranks {
        let ((goal, value), sign) = (measure(dice, &x, true), dice.roll(0, 1) * 2 - 1);
        match (rank, sign) {
            (0, 1) => model.minimize(goal),
            (0, _) => model.maximize(goal),
            (_, 1) => model.then_minimize(goal),
            _ => model.then_maximize(goal),
        }
        goals.push((sign, value));
    }
    for _ in 0..4 {
        let ((body, f), end) = (measure(dice, &x, true), dice.roll(-tightness, 3));
        let (relation, miss): (Relation, Measure) = match dice.roll(0, 5) {
            0 => {
                (body.within(end..=end + 2), Box::new(move |at| f(at) - f(at).clamp(end, end + 2)))
            }
            1 => (body.equals(end), Box::new(move |at| f(at) - end)),
            2 => (body.leq(end).or(x[0].geq(9)), Box::new(move |at| -i64::from(f(at) > end))),
            3 => (body.geq(-end), Box::new(move |at| (f(at) + end).min(0))),
            _ => (body.leq(end), Box::new(move |at| (f(at) - end).max(0))),
        };
        model.add_constraint("", relation);
        misses.push(miss);
    }
    (model, goals, misses)
}

fn minima(goals: &[(i64, Measure)], at: &[i64]) -> Vec<i64> {
    goals.iter().map(|(sign, value)| sign * value(at)).collect()
}

fn verified(saved: &Value, model: &Model) -> Result<Answer, String> {
    let stored: Model = serde_json::from_value(serde_json::to_value(model).unwrap()).unwrap();
    let saved: SavedAnswer = serde_json::from_value(saved.clone()).map_err(|it| it.to_string())?;
    saved.verify(&stored).map_err(|it| it.to_string())
}

#[test]
fn ranks_agree_with_enumeration() {
    let mut ties = 0;
    for seed in 0..120 {
        let (model, goals, misses) = sample(&mut Dice(seed), 3, 0);
        let feasible = points().filter(|at| misses.iter().all(|miss| miss(at) == 0));
        let mut all = Vec::from_iter(feasible.map(|at| minima(&goals, &at)));
        all.sort();
        let best = match model.solve() {
            Err(SolveError::Infeasible(_)) if all.is_empty() => continue,
            found => found.unwrap(),
        };
        let of = |best: &Solution| minima(&goals, &best.values::<i64>(model.variables()).unwrap());
        assert_eq!(of(&best), all[0], "{model}");
        let values =
            goals.iter().zip(&all[0]).map(|(goal, value)| ratio((goal.0 * value).into(), 1));
        assert_eq!(best.objectives(), Vec::from_iter(values));
        assert_eq!(best.is_unique().unwrap(), all.get(1) != all.first(), "{model}");
        let listed = Vec::from_iter(model.solutions().take(3).map(|it| of(&it.unwrap())));
        assert_eq!(listed, all[..all.len().min(3)], "{model}");
        verified(&json!(best), &model).unwrap();
        let relaxed = model.relaxation();
        verified(&json!(relaxed.solve().unwrap()), &relaxed).unwrap();
        ties += usize::from(all.iter().any(|it| it[0] == all[0][0] && *it != all[0]));
    }
    assert!(ties > 30, "{ties}");
}

#[test]
fn repairs_agree_with_enumeration() {
    let mut counts = [0; 3];
    for seed in 0..150 {
        let dice = &mut Dice(seed);
        let (model, goals, misses) = sample(dice, 1 + seed as usize % 2, 6);
        let weights =
            Vec::from_iter((0..4).map(|_| if seed % 3 == 0 { 1 } else { dice.roll(0, 4) }));
        let key = |at: &[i64]| {
            let costs = misses
                .iter()
                .zip(&weights)
                .map(|(miss, &w)| (w > 0 || miss(at) == 0).then(|| w * miss(at).abs()));
            Some((costs.sum::<Option<i64>>()?, minima(&goals, at)))
        };
        let listed = model.constraints().zip(weights.clone()).filter(|pair| pair.1 > 0);
        let found = if seed % 3 == 0 { model.repair() } else { model.repair_among(listed) };
        let Some(least) = points().filter_map(|at| key(&at)).min() else {
            assert!(matches!(found, Err(SolveError::Infeasible(_))), "{model}");
            counts[2] += 1;
            continue;
        };
        let repair = found.unwrap();
        let at = repair.solution().values::<i64>(model.variables()).unwrap();
        assert_eq!(
            (repair.cost(), key(&at)),
            (&ratio(least.0.into(), 1), Some(least.clone())),
            "{model}"
        );
        let changes = model.constraints().zip(&misses).filter(|pair| pair.1(&at) != 0);
        assert_eq!(
            repair.changes(),
            Vec::from_iter(changes.map(|(row, miss)| (row, ratio(miss(&at).into(), 1))))
        );
        verified(&json!(repair), &model).unwrap();
        counts[usize::from(least.0 > 0)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn a_ranked_lp_keeps_the_duals_of_its_first_objective() {
    let lp = lp! { min max(a, b) then max a - c then c; need: a + b + c >= 6; c <= 2; expect dual(need) = 1/2 };
    let best = lp.solve().unwrap();
    assert_eq!(best.objectives(), [2, 0, 2].map(|it| ratio(it, 1)));
    assert_eq!((best.objective(), best.dual(lp.need)), (&ratio(2, 1), &ratio(1, 2)));
    assert!(best.to_string().contains("objective: 2, then 0, then 2"));
    assert!(matches!(best.ranges(), Err(SolveError::Unavailable(QueryError::Ranked))));
    assert_eq!(json!(best)["objectives"], json!(["2", "0", "2"]));
}

#[test]
fn a_later_rank_can_be_unbounded() {
    let lp = lp! { min x then max y then z; x >= 1; y <= 2 + x; z >= y };
    let Err(SolveError::Unbounded(proof)) = lp.solve() else { panic!() };
    assert_eq!([lp.x, lp.y].map(|it| proof.ray(it).clone()), [ratio(0, 1), ratio(0, 1)]);
    assert!(proof.to_string().contains("objective of rank 3"));
    let mut saved = json!(proof);
    assert!(matches!(verified(&saved, &lp), Ok(Answer::Unbounded(_))));
    saved["ranks"].as_array_mut().unwrap().pop();
    assert!(verified(&saved, &lp).is_err());
}

#[test]
fn forged_ranks_and_repairs_are_rejected() {
    let lp = lp! { max x + y then x; cap: x + y <= 4; x <= 3 };
    let honest = json!(lp.solve().unwrap());
    let forgeries: [fn(&mut Value); 5] = [
        |it| _ = it.as_object_mut().unwrap().remove("ranks"),
        |it| it["ranks"] = json!([]),
        |it| it["objectives"] = json!(["4", "4"]),
        |it| (it["primal"], it["objectives"]) = (json!({"x": "2", "y": "2"}), json!(["4", "2"])),
        |it| it["format"] = json!(1),
    ];
    for (number, forge) in forgeries.iter().enumerate() {
        let mut forged = honest.clone();
        forge(&mut forged);
        assert!(verified(&forged, &lp).is_err(), "forgery {number}");
    }

    let lp = lp! { max x; low: x >= 5; high: x <= 3 };
    let honest = json!(lp.repair_among([(lp.low, 1), (lp.high, 2)]).unwrap());
    assert_eq!(honest["repair"]["changes"], json!({"low": "-2"}));
    let forgeries: [fn(&mut Value); 4] = [
        |it| it["repair"]["cost"] = json!("1"),
        |it| it["repair"]["changes"] = json!({"low": "-3"}),
        |it| it["repair"]["weights"] = json!({"low": "1", "high": "1/2"}),
        |it| _ = it.as_object_mut().unwrap().remove("repair"),
    ];
    for (number, forge) in forgeries.iter().enumerate() {
        let mut forged = honest.clone();
        forge(&mut forged);
        assert!(verified(&forged, &lp).is_err(), "forgery {number}");
    }
}

#[test]
fn a_repair_says_what_moves_or_why_it_cannot() {
    let lp = lp! { max x; x, y <= 4; low: x + y >= 9.5; pick: x = 0 or y = 0; high: x <= 3 };
    assert_eq!(
        lp.repair_among([(lp.low, 1), (lp.pick, 1), (lp.high, 3)]).unwrap().to_string(),
        "repaired at a cost of 7/2 (3.5), proven the least\nobjective: 3\n\n\
         constraint  change       from        to\n\
         low         -5/2 (-2.5)  19/2 (9.5)  7\n\
         pick        given up\n"
    );
    assert!(lp.solve().unwrap_err().into_answer().unwrap().to_string().contains("`repair`"));
    let other = lp! { own: x <= 1 };
    for (weights, reason) in [
        (vec![(lp.low, 0.0)], "above 0"),
        (vec![(lp.low, f64::NAN)], "above 0"),
        (vec![(lp.low, 1.0), (lp.low, 2.0)], "twice"),
        (vec![(other.own, 1.0)], "another model"),
        (vec![(lp.high, 1.0)], "infeasible"),
    ] {
        assert!(lp.repair_among(weights).unwrap_err().to_string().contains(reason), "{reason}");
    }
    let endless = lp! { max x; a: y >= 2; b: y <= 1 };
    assert!(matches!(endless.repair(), Err(SolveError::Unbounded(_))));
}
