//! A limit gives an error of its own, never a status.

use std::time::Duration;

use exact_lp::prelude::*;
use exact_lp::{Cancellation, Event, Limit};

use crate::support::every_path;

fn model() -> Model {
    lp! { min x + y + z; x + 2y >= 4; 3x + y >= 3; y + z >= 5; x + z >= 4 }.into()
}

fn limit(result: Result<Solution, SolveError>) -> Option<Limit> {
    match result {
        Err(SolveError::Stopped(stopped)) => Some(stopped.limit()),
        other => other.map(|_| None).unwrap(),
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
