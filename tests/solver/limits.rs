//! A limit gives an error of its own, never a status.

use std::time::Duration;

use exact_lp::prelude::*;
use exact_lp::{Cancellation, Event, Limit};

use crate::support::{every_path, market_split};

fn model() -> Model {
    lp! { min x + y + z; x + 2y >= 4; 3x + y >= 3; y + z >= 5; x + z >= 4 }.into()
}

/// The limit that stopped a solve of [`model`], or `None` if it found the optimum.
fn limit(result: Result<Solution, SolveError>) -> Option<Limit> {
    match result {
        Err(SolveError::Stopped(stopped)) => {
            assert!(stopped.best().is_none() && stopped.bound().is_none());
            Some(stopped.limit())
        }
        other => {
            assert_eq!(other.unwrap().objective(), &ratio(17, 3));
            None
        }
    }
}

#[test]
fn each_limit_stops_each_path() {
    let cancelled = Cancellation::new();
    cancelled.cancel();
    for options in every_path() {
        let stop = |options: Options| limit(model().solve_with(&options));
        assert_eq!(stop(options.clone().pivot_limit(1)), Some(Limit::Pivots));
        assert_eq!(stop(options.clone().time_limit(Duration::ZERO)), Some(Limit::Time));
        assert_eq!(stop(options.clone().cancellation(&cancelled)), Some(Limit::Cancelled));
        assert_eq!(stop(options.pivot_limit(100).time_limit(Duration::MAX)), None);
    }
}

#[test]
fn a_solve_can_be_cancelled_midway() {
    let (switch, mut iterations) = (Cancellation::new(), 0);
    let options = Options::new().method(Method::Bland).cancellation(&switch);
    let result = model().solve_observed(&options, &mut |event: &Event| {
        iterations += usize::from(matches!(event, Event::Iteration(_)));
        if iterations == 2 {
            switch.cancel();
        }
    });
    assert_eq!((limit(result), iterations), (Some(Limit::Cancelled), 2));
}

/// A knapsack whose proof takes thousands of nodes.
fn knapsack() -> Model {
    let weight = |i: u32| 1000 + (i * i * 37 + i * 101) % 499;
    let lp = lp! {
        param weight;
        bin x[i in 0..24];
        max sum((weight(i) + 100) x[i] for i in 0..24);
        sum(weight(i) x[i] for i in 0..24) <= 12_345;
    };
    lp.into()
}

#[test]
fn a_stopped_search_has_a_true_bound_in_either_sense() {
    let mut model = knapsack();
    for sign in [1, -1].map(|sign| ratio(sign, 1)) {
        let optimum = model.solve().unwrap().objective() * &sign;
        let limits = [
            (Options::new().memory_limit(4096), Limit::Memory),
            (Options::new().node_limit(9), Limit::Nodes),
            (Options::new().pivot_limit(40), Limit::Pivots),
        ];
        for (options, limit) in limits {
            let Err(SolveError::Stopped(stopped)) = model.solve_with(&options) else {
                panic!("{limit}")
            };
            assert_eq!(stopped.limit(), limit);
            let (best, bound) =
                (stopped.best().unwrap().objective() * &sign, stopped.bound().unwrap() * &sign);
            assert!(best <= optimum && optimum <= bound && bound <= ratio(13_600, 1), "{stopped}");
        }
        model.minimize(-model.objective());
    }
}

#[test]
fn a_stopped_search_for_a_conflict_claims_nothing() {
    let mut lp = market_split();
    lp.add_constraint("even", lp.objective().leq(9));
    let Err(SolveError::Stopped(stopped)) = lp.conflict_with(&Options::new().node_limit(0)) else {
        panic!("no point is found without a node");
    };
    assert!(stopped.best().is_none() && stopped.bound().is_none(), "{stopped}");
}

#[test]
fn a_search_for_a_conflict_heeds_the_clock_to_its_end() {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
    static READINGS: AtomicU64 = AtomicU64::new(0);
    let lp = lp! { var x[j in 0..40]; x[0] >= 1; x[j] >= 2 x[j - 1] for j in 1..40; x[39] <= 1 };
    let within = |readings| {
        READINGS.store(0, Relaxed);
        let options = Options::new().single_thread().time_limit(Duration::from_secs(readings));
        lp.conflict_with(&options.clock(|| Duration::from_secs(READINGS.fetch_add(1, Relaxed))))
    };
    assert_eq!(within(1 << 30).unwrap().unwrap().members().len(), 41);
    let all = READINGS.load(Relaxed);
    assert!(all > 41, "the clock is read for each member, but was {all} times");
    for readings in 0..all - 1 {
        let Err(SolveError::Stopped(stopped)) = within(readings) else { panic!("{readings}") };
        assert_eq!(stopped.limit(), Limit::Time);
        assert!(READINGS.load(Relaxed) <= readings + 5, "it went on after {readings}");
    }
}

#[test]
fn a_time_limit_reads_the_clock_that_it_is_given() {
    static HOURS: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    let racing =
        || Duration::from_secs(3600 * HOURS.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
    let hour = Options::new().time_limit(Duration::from_secs(3600));
    assert_eq!(limit(model().solve_with(&hour.clock(racing))), Some(Limit::Time));
    let instant = Options::new().time_limit(Duration::from_nanos(1));
    assert_eq!(limit(model().solve_with(&instant.clock(|| Duration::ZERO))), None);
}

#[test]
fn the_other_limits_hold_while_a_gap_is_proven() {
    let weight = |i: usize, j: usize| 10 + (i * 37 + j * j * 11 + i * j * 5) % 89;
    let lp = lp! {
        param weight;
        bin x[j in 0..50];
        max sum((weight(7, j) + weight(1, j)) x[j] for j in x);
        sum(weight(i, j) x[j] for j in x) <= 1200 for i in 0..6;
    };
    struct Count(u64);
    impl exact_lp::Observer for Count {
        fn progress(&mut self, progress: &exact_lp::Progress) {
            self.0 = progress.statistics.pivots;
        }
    }
    let run = |options: Options| {
        let mut count = Count(0);
        let Err(SolveError::Stopped(stopped)) = lp.solve_observed(&options.gap(0.01), &mut count)
        else {
            panic!()
        };
        (stopped.limit(), count.0)
    };
    let (limit, pivots) = run(Options::new());
    assert_eq!(limit, Limit::Gap);
    assert_eq!(run(Options::new().pivot_limit(pivots - 1)).0, Limit::Pivots);
}
