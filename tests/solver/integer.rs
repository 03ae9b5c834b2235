//! Branch and bound against an enumeration of every integer point, and its honest ends.

use exact_lp::prelude::*;
use exact_lp::{Limit, QueryError};
use proptest::prelude::*;

use crate::support::{Plain, Truth, dot, every_path, plain, seeded, set_ends, small, truth, wild};

const REACH: i128 = 3;

/// The model with its first `count` variables whole and within the reach, and all their values.
fn with_integers(plain: &mut Plain, count: usize) -> (Model, Vec<Vec<Rational>>) {
    let (low, high) = (ratio(-2 * REACH - 1, 2), ratio(REACH, 1));
    let mut points = vec![Vec::new()];
    for (lower, upper) in plain.bounds.iter_mut().take(count) {
        *lower = lower.clone().max(Some(low.clone()));
        *upper = Some(upper.clone().map_or(high.clone(), |upper| upper.min(high.clone())));
        let longer = |point: &Vec<Rational>| {
            (-REACH..=REACH).map(|n| [&point[..], &[ratio(n, 1)]].concat()).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(longer).collect();
    }
    let mut model = plain.model();
    model.clone().variables().take(count).for_each(|x| model.set_integer(x, true));
    (model, points)
}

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

#[test]
fn a_limit_gives_the_best_point_and_a_bound() {
    let weight = |i: u32| 1000 + (i * i * 37 + i * 101) % 499;
    let lp = lp! {
        param weight;
        bin x[i in 0..24];
        max sum((weight(i) + 100) x[i] for i in 0..24);
        sum(weight(i) x[i] for i in 0..24) <= 12_345;
    };
    let optimum = lp.solve().unwrap().objective().clone();
    for nodes in [0, 3, 20] {
        let Err(SolveError::Stopped(stopped)) = lp.solve_with(&Options::new().node_limit(nodes))
        else {
            panic!("{nodes} nodes are too few");
        };
        assert_eq!(stopped.limit(), Limit::Nodes);
        assert!(
            stopped.best().unwrap().objective() <= &optimum && &optimum <= stopped.bound().unwrap()
        );
    }
}

#[test]
fn a_search_that_cannot_end_stops_at_its_limit() {
    for lp in [
        Model::from(lp! { int x, y; 2x - 2y = 1 }),
        lp! { max x; free x, y; int x, y; 2x - 2y = 1 }.into(),
    ] {
        let Err(SolveError::Stopped(stopped)) = lp.solve_with(&Options::new().node_limit(2000))
        else {
            panic!("there is no integer point, and no finite tree shows it");
        };
        assert!(stopped.best().is_none());
    }
}
