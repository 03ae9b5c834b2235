//! Lazy rows, beside the same models with all their rows stated.

use exact_lp::prelude::*;
use exact_lp::{Point, QueryError, Relation, SavedAnswer};

use crate::support::Dice;

/// A model, and rows that are kept from it, each with a sum and the most that may be.
fn sample(seed: u64) -> (Model, Vec<(Expr, i64)>) {
    let (dice, mut model) = (&mut Dice(seed), Model::new());
    let origin: i64 = if seed.is_multiple_of(7) { 1_700_000_000_000 } else { 0 };
    let x =
        Vec::from_iter((0..9).map(|j| model.add_variable(format!("x{j}"), origin..=origin + 4)));
    x.iter().take([9, 9, 5, 0][seed as usize % 4]).for_each(|&x| model.set_integer(x, true));
    let mut sum = |least: i64, most: i64| {
        x.iter().map(|&x| (x - origin) * dice.roll(least, most)).sum::<Expr>()
    };
    model.maximize(sum(1, 9));
    model.add_constraint("", sum(3, 17).leq(170));
    match seed % 5 {
        0 => model.then_minimize(sum(-3, 3)),
        1 => _ = model.add_constraint("", sum(0, 2).leq(9).or(sum(0, 2).geq(20))),
        _ => {}
    }
    let rows = (0..25).map(|row| (sum(-6, 9), if seed.is_multiple_of(11) { -9 } else { 20 } + row));
    let rows = rows.collect();
    (model, rows)
}

#[test]
fn lazy_rows_give_the_answer_of_the_whole_model() {
    let (mut searched, mut infeasible) = (0, 0);
    for seed in 0..130 {
        let (model, rows) = sample(seed);
        let relation = |(sum, most): &(Expr, i64)| match seed % 13 {
            0 => sum.clone().leq(*most).or(sum.clone().leq(most - 1)),
            _ => sum.clone().leq(*most),
        };
        let mut whole = model.clone();
        rows.iter().for_each(|row| _ = whole.add_constraint("", relation(row)));
        let options =
            Options::new().method(if seed % 9 == 0 { Method::Bland } else { Method::Auto });
        let found = model.solve_lazily(&options, |point| {
            let broken =
                rows.iter().filter(|(sum, most)| point.eval(sum) > ratio((*most).into(), 1));
            // Some closures also give a row that the point meets, and give it every time.
            broken.take(1).chain(rows.iter().take(seed as usize % 2)).map(relation).collect()
        });
        match (found, whole.solve()) {
            (Ok(best), Ok(truth)) => {
                assert_eq!(best.objectives(), truth.objectives(), "seed {seed}");
                assert!(best.model().constraints().len() <= whole.constraints().len());
                SavedAnswer::from(&best).verify(best.model()).unwrap();
                searched += usize::from(best.statistics().nodes > 0);
            }
            (Err(SolveError::Infeasible(_)), Err(SolveError::Infeasible(_))) => infeasible += 1,
            both => panic!("seed {seed}: {both:?}"),
        }
    }
    assert!(searched > 40 && infeasible > 2, "{searched} {infeasible}");
}

#[test]
fn a_row_against_a_point_that_was_let_pass_still_counts() {
    let mut cut_off = 0;
    for seed in (2..60).filter(|seed| seed % 4 < 2) {
        let (model, _) = sample(seed);
        let (mut first, mut given) = (None::<Point>, Vec::<Relation>::new());
        let found = model.solve_lazily(&Options::new(), |point| {
            let Some(first) = first.as_ref().filter(|_| given.is_empty()) else {
                first.get_or_insert_with(|| point.clone());
                return Vec::new();
            };
            given.push(model.objective().leq(first.objective() - ratio(1, 1)));
            given.clone()
        });
        let mut whole = model.clone();
        given.iter().for_each(|row| _ = whole.add_constraint("", row.clone()));
        assert_eq!(found.unwrap().objectives(), whole.solve().unwrap().objectives(), "seed {seed}");
        cut_off += given.len();
    }
    assert!(cut_off > 5, "{cut_off}");
}

#[test]
fn a_stopped_lazy_search_shows_no_point_that_breaks_a_row() {
    let mut shown = 0;
    for (seed, nodes) in (1..40).flat_map(|seed| [(seed, 0), (seed, 3), (seed, 12)]) {
        let (model, rows) = sample(seed);
        let broken = |point: &Point| {
            let broken =
                rows.iter().filter(|(sum, most)| point.eval(sum) > ratio((*most).into(), 1));
            Vec::from_iter(broken.take(2).map(|(sum, most)| sum.clone().leq(*most)))
        };
        match model.solve_lazily(&Options::new().node_limit(nodes), broken) {
            Err(SolveError::Stopped(at)) => {
                shown += at.best().inspect(|it| assert!(broken(it).is_empty())).iter().len()
            }
            found => assert!(matches!(found, Ok(_) | Err(SolveError::Infeasible(_))), "{found:?}"),
        }
    }
    assert!(shown > 5, "{shown}");
}

#[test]
fn what_cannot_be_solved_lazily_is_an_error() {
    let (other, options) = (lp! { x <= 1 }, Options::new());
    for seed in [2, 3, 4] {
        let error = sample(seed).0.solve_lazily(&options, |_| vec![other.x.leq(0)]).unwrap_err();
        assert!(error.to_string().contains("another model"), "{error}");
    }
    let lp = lp! { int x; max x };
    let error = lp.solve_lazily(&options, |_| vec![lp.x.leq(3)]).unwrap_err();
    assert!(matches!(error, SolveError::Unavailable(QueryError::UnboundedWithoutLazyRows)));
}
