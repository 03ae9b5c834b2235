//! What a closure sees of a search, and what comes back when it stops that.

use std::ops::ControlFlow;

use exact_lp::prelude::*;
use exact_lp::{Limit, Standing};

use crate::support::Dice;

/// A maximum that takes a search.
fn sample(seed: u64) -> Model {
    let (dice, mut model) = (&mut Dice(seed), Model::new());
    let x = Vec::from_iter((0..16).map(|j| model.add_binary(format!("x{j}"))));
    let mut sum = || x.iter().map(|&x| x * dice.roll(20, 99)).sum::<Expr>();
    (0..3).for_each(|_| _ = model.add_constraint("", sum().leq(480)));
    model.maximize(sum());
    match seed % 4 {
        0 => model.then_maximize(sum()),
        1 => model
            .maximize(sum() - Expr::max([sum(), sum()]) / 2 + Expr::count([sum().leq(400)]) * 30),
        2 => {
            let (y, z) = (model.add_variable("y", 0..), model.add_variable("z", 0..));
            model.add_constraint("", (y + sum()).leq(450).or((z - sum()).leq(-500)));
        }
        _ => {}
    }
    model
}

#[test]
fn what_is_shown_never_goes_backwards_and_comes_back() {
    let mut stops = 0;
    for (seed, calls) in (0..8).flat_map(|seed| [1, 2, 4, 9, usize::MAX].map(|calls| (seed, calls)))
    {
        let (model, mut shown) = (sample(seed), Vec::<Standing>::new());
        let found = model.solve_watched(&Options::new(), |now| {
            shown.push(now.clone());
            if shown.len() == calls { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert!(shown.len() <= calls);
        let values = |it: &Standing| it.best().map(|best| best.objectives().to_vec());
        for (old, new) in shown.iter().zip(&shown[1..]) {
            assert!(
                values(new) >= values(old)
                    && (values(new) > values(old)) == new.new_best().is_some()
            );
            for bound in [Standing::bound, Standing::unproven_bound] {
                assert!(
                    bound(old).is_none_or(|old| bound(new).unwrap() <= old),
                    "{old}, then {new}"
                );
            }
        }
        let last = shown.last().unwrap();
        match found {
            Ok(best) if calls == usize::MAX => {
                assert_eq!(
                    (values(last).unwrap(), last.bound()),
                    (best.objectives().to_vec(), Some(best.objective()))
                );
                assert!(shown.iter().filter_map(Standing::bound).all(|it| it >= best.objective()));
            }
            Ok(best) => assert!(Some(best.objectives().to_vec()) >= values(last)),
            Err(SolveError::Stopped(at)) => {
                assert_eq!(at.limit(), Limit::Cancelled);
                assert!(at.best().map(|it| it.objectives().to_vec()) >= values(last));
                assert!(
                    last.bound().is_none_or(|it| at.bound().unwrap() <= it),
                    "seed {seed}: {at} after {last}"
                );
                stops += 1;
            }
            Err(error) => panic!("{error}"),
        }
    }
    assert!(stops > 20, "{stops}");
}

#[test]
fn a_stopped_search_starts_the_next() {
    for seed in [1, 3, 5, 7] {
        let model = sample(seed);
        let best = model.solve().unwrap();
        let mut first = None;
        _ = model.solve_watched(&Options::new().start_at(&best), |now| {
            first = now.new_best().cloned();
            first.as_ref().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
        });
        assert_eq!(first.unwrap().objective(), best.objective(), "seed {seed}");
    }
}
