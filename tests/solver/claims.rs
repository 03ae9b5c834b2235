//! Claims about all feasible points, against enumerated vertices and integer points.

use exact_lp::prelude::*;
use exact_lp::{Limit, Point};
use proptest::prelude::*;

use crate::support::enumeration::{enumerated, with_integers};
use crate::support::{Ends, Plain, Truth, dot, every_path, market_split, plain, seeded, small};

/// The least and greatest value of a sum over the points, or `None` if there is no point.
type Extent<'a> = &'a dyn Fn(&Plain, &[Rational]) -> Option<Ends>;

fn by_vertices(plain: &Plain, sum: &[Rational]) -> Option<Ends> {
    let end = |maximize| {
        let aimed = Plain { maximize, constant: ratio(0, 1), costs: sum.to_vec(), ..plain.clone() };
        match enumerated(&aimed, 15) {
            Truth::Optimal(value) => Some(Some(value)),
            Truth::Unbounded => Some(None),
            Truth::Infeasible => None,
        }
    };
    Some((end(false)?, end(true)?))
}

fn by_points(points: &[Vec<Rational>], plain: &Plain, sum: &[Rational]) -> Option<Ends> {
    let values: Vec<_> = points.iter().filter(|x| plain.allows(x)).map(|x| dot(sum, x)).collect();
    (!values.is_empty()).then(|| (values.iter().min().cloned(), values.iter().max().cloned()))
}

fn lies_within(inner: &Ends, outer: &Ends) -> bool {
    outer.0.iter().all(|end| inner.0.as_ref().is_some_and(|least| least >= end))
        && outer.1.iter().all(|end| inner.1.as_ref().is_some_and(|most| most <= end))
}

fn values(model: &Model, point: &Point) -> Vec<Rational> {
    model.variables().map(|x| point[x].clone()).collect()
}

fn check_range_and_claims(plain: &Plain, model: &Model, sum: &[Rational], extent: Extent) {
    let sum = &sum[..plain.costs.len()];
    let expr: Expr = sum.iter().zip(model.variables()).map(|(a, x)| a * x).sum();
    let Some(ends) = extent(plain, sum) else {
        assert!(matches!(model.range_of(&expr), Err(SolveError::Infeasible(_))));
        assert!(matches!(model.prove(expr.leq(0)), Err(SolveError::Infeasible(_))));
        return;
    };
    let near =
        ends.0.iter().chain(&ends.1).flat_map(|end| [-1, 0, 1].map(|n| end + ratio(n, 1000)));
    let limits: Vec<_> = near.chain([ratio(-1000, 1), ratio(1000, 1)]).collect();
    for options in every_path() {
        let range = model.range_of_with(&expr, &options).unwrap();
        assert_eq!((range.low, range.high), ends);
        for at in &limits {
            let end = || Some(at.clone());
            for (relation, claimed) in [
                (expr.clone().leq(at), (None, end())),
                (expr.clone().geq(at), (end(), None)),
                (expr.clone().within(at..=at), (end(), end())),
            ] {
                let verdict = model.prove_with(relation, &options).unwrap();
                assert_eq!(verdict.holds(), lies_within(&ends, &claimed), "{verdict}");
                assert_eq!(verdict.to_string().starts_with("proven"), verdict.holds());
                if let Some(point) = verdict.counterexample() {
                    let x = values(model, point);
                    assert!(plain.allows(&x));
                    assert!(
                        model.variables().all(|x| !model.is_integer(x) || point[x].is_integer())
                    );
                    assert!(!lies_within(&(Some(dot(sum, &x)), Some(dot(sum, &x))), &claimed));
                }
            }
        }
    }
}

fn check_uniqueness(plain: &Plain, model: &Model, extent: Extent) -> Option<bool> {
    let value = Some(model.solve().ok()?.objective() - &plain.constant);
    let mut face = plain.clone();
    face.rows.push((plain.costs.clone(), (value.clone(), value)));
    let n = plain.costs.len();
    let expected = (0..n).all(|j| {
        let unit: Vec<_> = (0..n).map(|k| ratio((k == j).into(), 1)).collect();
        let (least, most) = extent(&face, &unit).unwrap();
        least.is_some() && least == most
    });
    for options in every_path() {
        let best = model.solve_with(&options).unwrap();
        assert_eq!(best.is_unique_with(&options).unwrap(), expected, "{model}");
    }
    Some(expected)
}

fn check_redundancy(plain: &Plain, model: &Model, extent: Extent) {
    if extent(plain, &plain.costs).is_none() {
        return assert!(matches!(model.redundant(), Err(SolveError::Infeasible(_))));
    }
    let redundant = model.redundant().unwrap();
    let goes: Vec<bool> = model.constraints().map(|row| redundant.contains(&row)).collect();
    assert!(
        model.constraints().filter(|row| redundant.contains(row)).eq(redundant.iter().copied())
    );
    for (i, (sum, ends)) in plain.rows.iter().enumerate() {
        let others = (0..goes.len()).filter(|&k| k != i && !goes[k]);
        let rest = Plain { rows: others.map(|k| plain.rows[k].clone()).collect(), ..plain.clone() };
        assert_eq!(lies_within(&extent(&rest, sum).unwrap(), ends), goes[i], "row {i} of {model}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn claims_agree_with_the_vertices(plain in plain(3, 4, small()), sum in [small(), small(), small()]) {
        check_range_and_claims(&plain, &plain.model(), &sum, &by_vertices);
        check_redundancy(&plain, &plain.model(), &by_vertices);
    }

    #[test]
    fn claims_agree_with_the_integer_points(mut plain in plain(3, 3, small()), sum in [small(), small(), small()]) {
        let (model, points) = with_integers(&mut plain, usize::MAX);
        let extent = |plain: &Plain, sum: &[Rational]| by_points(&points, plain, sum);
        check_range_and_claims(&plain, &model, &sum, &extent);
        check_redundancy(&plain, &model, &extent);
        check_uniqueness(&plain, &model, &extent);
    }

    #[test]
    fn solutions_are_the_integer_points_best_first(mut plain in plain(3, 3, small())) {
        let (model, mut points) = with_integers(&mut plain, usize::MAX);
        points.retain(|point| plain.allows(point));
        let found: Vec<Solution> = model.solutions().map(Result::unwrap).collect();
        assert!(found.is_sorted_by(|a, b| if plain.maximize { a.objective() >= b.objective() } else { a.objective() <= b.objective() }));
        let mut found: Vec<_> = found.iter().map(|best| values(&model, best)).collect();
        found.sort();
        prop_assert_eq!(found, points);
    }

    #[test]
    fn mixed_models_agree_with_the_vertices_of_each_assignment(mut plain in plain(3, 3, small())) {
        let (model, points) = with_integers(&mut plain, 1);
        let slices = |plain: &Plain| -> Vec<Plain> {
            let slice = |point: &Vec<Rational>| {
                let mut slice = plain.clone();
                for (ends, value) in slice.bounds.iter_mut().zip(point) {
                    *ends = (ends.0.clone().max(Some(value.clone())), ends.1.clone().min(Some(value.clone())));
                }
                slice
            };
            points.iter().map(slice).collect()
        };
        let extent = |plain: &Plain, sum: &[Rational]| {
            let all = slices(plain).into_iter().filter_map(|slice| by_vertices(&slice, sum));
            all.reduce(|a, b| (a.0.min(b.0), a.1.zip(b.1).map(|(a, b)| a.max(b))))
        };
        check_uniqueness(&plain, &model, &extent);
        let truths: Vec<Truth> = slices(&plain).iter().map(|slice| enumerated(slice, 15)).collect();
        let found: Result<Vec<Solution>, _> = model.solutions().collect();
        if truths.contains(&Truth::Unbounded) {
            prop_assert!(matches!(found, Err(SolveError::Unbounded(_))));
        } else {
            let mut expected: Vec<_> = truths.into_iter().filter_map(|truth| if let Truth::Optimal(value) = truth { Some(value) } else { None }).collect();
            expected.sort_by(|a, b| if plain.maximize { b.cmp(a) } else { a.cmp(b) });
            prop_assert_eq!(found.unwrap().iter().map(|best| best.objective().clone()).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn uniqueness_agrees_with_the_vertices() {
    let seen = std::cell::RefCell::new([0; 2]);
    proptest!(seeded(500), |(plain in plain(3, 4, small()))| {
        if let Some(is_unique) = check_uniqueness(&plain, &plain.model(), &by_vertices) {
            seen.borrow_mut()[usize::from(is_unique)] += 1;
        }
    });
    assert!(seen.borrow().iter().all(|&count| count >= 30), "{seen:?}");
}

#[test]
fn helpers_of_a_model_that_is_not_linear_are_no_part_of_a_point() {
    let lp = lp! {
        int x, y; -3 <= x <= 3; 0 <= y <= 3;
        min abs(x - 1) + y;
        apart: x + y <= -1 or x + y >= 2;
        near: abs(x) + y <= 3;
        slack: max(x, y) <= 3;
    };
    let mut points: Vec<(i32, i32)> = (-3..=3).flat_map(|x| (0..=3).map(move |y| (x, y))).collect();
    points.retain(|&(x, y)| (x + y <= -1 || x + y >= 2) && x.abs() + y <= 3);
    let read = |best: Solution| (best.get(lp.x).unwrap(), best.get(lp.y).unwrap());
    let mut found: Vec<(i32, i32)> = lp.solutions().map(|best| read(best.unwrap())).collect();
    assert!(found.is_sorted_by_key(|(x, y)| (x - 1).abs() + y));
    found.sort();
    assert_eq!(found, points);
    assert_eq!(lp.redundant().unwrap(), [lp.slack]);
    assert!(!lp.solve().unwrap().is_unique().unwrap());
    assert!(lp! { min abs(x - 1); abs(x) <= 5 }.solve().unwrap().is_unique().unwrap());
}

#[test]
fn solutions_go_on_where_there_is_no_end() {
    let lp = lp! { int x; min x; 2x >= 5 };
    let first: Vec<u32> =
        lp.solutions().take(4).map(|best| best.unwrap().get(lp.x).unwrap()).collect();
    assert_eq!(first, [3, 4, 5, 6]);
}

#[test]
fn every_call_stops_at_a_limit() {
    let (model, options) = (market_split(), Options::new().node_limit(20));
    let limit = |error: SolveError| match error {
        SolveError::Stopped(stopped) => (stopped.limit(), stopped.bound().is_some()),
        other => panic!("{other}"),
    };
    let (objective, x) = (model.objective(), model.variables().next().unwrap());
    let mut solutions = model.solutions_with(&options);
    let errors = [
        model.prove_with(objective.clone().geq(ratio(1, 2)), &options).unwrap_err(),
        model.range_of_with(objective, &options).unwrap_err(),
        model.sweep_cost_with(x, 0..=1, &options).unwrap_err(),
        model.redundant_with(&Options::new().pivot_limit(0)).unwrap_err(),
        solutions.next().unwrap().unwrap_err(),
    ];
    assert!(solutions.next().is_none());
    let nodes = (Limit::Nodes, false);
    assert_eq!(errors.map(limit), [nodes, nodes, nodes, (Limit::Pivots, false), nodes]);
}

#[test]
fn a_variable_of_another_model_is_an_error() {
    let (lp, other) = (lp! { x + y <= 1 }, lp! { x <= 1 });
    assert!(matches!(lp.prove(other.x.leq(1)), Err(SolveError::Invalid(_))));
    assert!(matches!(lp.range_of(other.x), Err(SolveError::Invalid(_))));
    assert!(lp.sweep_cost(other.x, 0..=1).is_err());
}

#[test]
fn a_verdict_reads_as_an_argument() {
    let lp = lp! { wood: 2x + y <= 8; hours: x + 3y <= 9; y >= 1 };
    let whole = lp! { int x, y; 2x + 2y <= 5 };
    let verdicts = [
        lp.prove((lp.x + lp.y).leq(5)),
        lp.prove(lp.x.within(0..=4)),
        lp.prove((lp.x + lp.y).leq(4)),
        whole.prove((whole.x + whole.y).leq(2)),
    ];
    insta::assert_snapshot!(verdicts.map(|verdict| verdict.unwrap().to_string()).join("\n---\n"));
}

#[test]
fn a_range_prints_as_an_interval() {
    let lp = lp! { 2x <= 7; free y; y <= 3 };
    assert_eq!(
        [lp.x, lp.y].map(|x| lp.range_of(x).unwrap().to_string()),
        ["[0, 7/2]", "(-inf, 3]"]
    );
}

#[test]
fn a_verdict_speaks_of_a_let_by_its_name() {
    let lp = lp! {
        var opt, pay, x[i in 0..2];
        let total = 20 + opt + pay;
        let gap[i in 0..2] = abs(x[i] - 4) - 1;
        opt = 40; pay = 1460; x[i] = 3 i for i in 0..2;
    };
    let text = |claim| lp.prove(claim).unwrap().to_string();
    let starts = |claim, start: &str| {
        let text = text(claim);
        assert!(text.starts_with(start), "{text}");
    };
    let total = || lp.total.clone();
    starts(total().leq(1500), "false: total <= 1500 has a counterexample, at which total is 1520");
    starts(
        total().within(0..=1520),
        "proven: every feasible point has 0 <= total <= 1520\nwhere total is opt + pay + 20\n",
    );
    starts(
        lp.gap[0].clone().equals(2),
        "false: gap[0] = 2 has a counterexample, at which gap[0] is 3",
    );
    // What an operator has changed is no longer the `let`.
    starts((total() + 1).leq(1500), "false: opt + pay <= 1479 ");
    starts((total() * 2).leq(3000), "false: 2 opt + 2 pay <= 2960 ");
    starts(total().leq(lp.opt + 1400), "false: pay <= 1380 ");
    assert_eq!(total().leq(1500).to_string(), (total() + 0).leq(1500).to_string());
}
