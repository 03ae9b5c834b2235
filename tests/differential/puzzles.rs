//! Each random program of logic, as the macro built it, beside the enumeration of its points.

use exact_lp::prelude::*;
use exact_lp::{Relation, SavedAnswer};

use crate::generator::logic::{PUZZLES, Point, Puzzle, points, puzzle};

#[allow(warnings, clippy::all, reason = "random text is often odd")]
const COMPILED: [fn() -> Model; PUZZLES as usize] =
    include!(concat!(env!("OUT_DIR"), "/puzzles.rs"));

struct Case {
    puzzle: Puzzle,
    model: Model,
    claim: Relation,
    /// Each with its objective, the best first.
    feasible: Vec<(i64, Point)>,
}

fn cases() -> impl Iterator<Item = Case> {
    (0..).zip(COMPILED).map(|(seed, compiled)| {
        let (puzzle, mut model) = (puzzle(seed), compiled());
        println!("seed {seed}\n{}", puzzle.source);
        let row = model.constraint("claim").unwrap();
        let claim = model.relation(row);
        model.set_bounds(row, ..);
        let feasible =
            points().filter(|at| puzzle.constraints.iter().all(|it| it.1(at, 0) == Some(true)));
        let mut feasible =
            Vec::from_iter(feasible.filter_map(|at| Some((puzzle.objective.1(&at, 0)?, at))));
        feasible.sort();
        Case { puzzle, model, claim, feasible }
    })
}

fn read(point: &exact_lp::Point) -> Point {
    Vec::from_iter(point.model().variables().map(|x| point.get(x).unwrap())).try_into().unwrap()
}

fn optimum(answer: &Answer) -> Option<i64> {
    match answer {
        Answer::Optimal(best) => Some(best.get(best.objective()).unwrap()),
        other => {
            assert!(matches!(other, Answer::Infeasible(_)));
            None
        }
    }
}

#[test]
fn optima_are_stored_and_verify() {
    let mut by_cases = 0;
    for Case { model, feasible, .. } in cases() {
        let (answer, best) = (model.answer().unwrap(), feasible.first().map(|best| best.0));
        assert_eq!(optimum(&answer), best);
        let json = serde_json::to_string(&answer).unwrap();
        by_cases += usize::from(json.contains("\"cases\""));
        let stored: Model = serde_json::from_value(serde_json::to_value(&model).unwrap()).unwrap();
        assert_eq!(stored.to_string(), model.to_string());
        assert_eq!(
            optimum(&serde_json::from_str::<SavedAnswer>(&json).unwrap().verify(&stored).unwrap()),
            best
        );

        let relaxed = model.relaxation();
        match (relaxed.answer().unwrap(), best) {
            (Answer::Optimal(bound), Some(best)) => {
                assert!(*bound.objective() <= ratio(best.into(), 1))
            }
            (answer, best) => assert!(best.is_none() || matches!(answer, Answer::Unbounded(_))),
        }
        assert!(
            serde_json::from_value::<Model>(serde_json::to_value(&relaxed).unwrap()).unwrap()
                == relaxed
        );
    }
    assert!(by_cases > 20, "{by_cases}");
}

#[test]
fn solutions_come_best_first() {
    for Case { model, feasible, .. } in cases() {
        let found = model
            .solutions()
            .take(5)
            .map(Result::unwrap)
            .map(|it| (it.get(it.objective()).unwrap(), read(&it)));
        let mut found: Vec<(i64, Point)> = found.collect();
        assert!(found.iter().map(|it| it.0).eq(feasible.iter().take(5).map(|it| it.0)));
        assert!(found.iter().all(|it| feasible.contains(it)));
        found.sort();
        assert!(found.windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn claims_and_their_opposites_are_judged() {
    let mut verdicts = [0, 0];
    for Case { puzzle, model, claim, feasible } in cases().filter(|case| !case.feasible.is_empty())
    {
        for (claim, wanted) in [(claim.clone(), true), (!claim, false)] {
            let (verdict, holds) =
                (model.prove(claim).unwrap(), |at: &Point| puzzle.claim.1(at, 0) == Some(wanted));
            assert_eq!(verdict.holds(), feasible.iter().all(|it| holds(&it.1)), "{verdict}");
            assert!(
                verdict
                    .counterexample()
                    .map(read)
                    .is_none_or(|at| !holds(&at) && feasible.iter().any(|it| it.1 == at))
            );
            verdicts[usize::from(verdict.holds())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 25), "{verdicts:?}");
}

/// That each member is needed has passed the checker, by a point that may lie outside the box.
#[test]
fn conflicts_cannot_be_met() {
    let mut count = 0;
    for Case { puzzle, model, .. } in cases().filter(|case| case.feasible.is_empty()) {
        // Without its bounds, the search of an integer model may have no end.
        let conflict = model.conflict_with(&Options::new().node_limit(3000));
        if matches!(conflict, Err(SolveError::Stopped(_))) {
            continue;
        }
        let members =
            Vec::from_iter(conflict.unwrap().unwrap().members().iter().map(|member| member.item));
        let has =
            |at: usize| members.contains(&model.constraint(&format!("c{at}")).unwrap().into());
        let meets = |point: &Point| {
            puzzle
                .constraints
                .iter()
                .enumerate()
                .all(|(at, it)| !has(at) || it.1(point, 0) == Some(true))
        };
        assert!(!points().any(|at| meets(&at) && puzzle.objective.1(&at, 0).is_some()));

        count += 1;
    }
    assert!(count > 25, "{count}");
}
