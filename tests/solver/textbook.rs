//! Each branch of the textbook simplex is really taken, as its trace shows.

use exact_lp::prelude::*;
use exact_lp::{Event, Phase, StepKind};

fn trace(model: &Model) -> Vec<Event> {
    let mut events = Vec::new();
    _ = model.solve_observed(&Options::new().method(Method::Bland), &mut |event: &Event| {
        events.push(event.clone())
    });
    events
}

fn steps(model: &Model, phase: Phase) -> Vec<StepKind> {
    let kind = |event: Event| match event {
        Event::Iteration(iteration) if iteration.phase == phase => Some(iteration.ratio_test?.kind),
        _ => None,
    };
    trace(model).into_iter().filter_map(kind).collect()
}

fn has_phase(model: &Model, phase: Phase) -> bool {
    trace(model)
        .iter()
        .any(|event| matches!(event, Event::Iteration(iteration) if iteration.phase == phase))
}

#[test]
fn each_case_of_the_ratio_test() {
    use StepKind::*;
    assert_eq!(steps(&lp! { max x; x - y <= 1 }, Phase::Two), [BasicFallsToZero, Unbounded]);
    assert_eq!(
        steps(&lp! { max x + y; x + y <= 10; x <= 2; y <= 3 }, Phase::Two),
        [ReachesOwnBound; 2]
    );
    assert_eq!(
        steps(&lp! { max y; y - x <= 1; x <= 9; y <= 4 }, Phase::Two),
        [BasicFallsToZero, BasicRisesToBound]
    );
}

#[test]
fn phase_one_is_skipped_when_the_slacks_are_feasible() {
    assert!(!has_phase(&lp! { min 3x + 2y; x + y <= 4; 1 <= x <= 3 }, Phase::One));
    assert!(has_phase(&lp! { min x + y; -x - 2y <= -4 }, Phase::One));
}

#[test]
fn phase_one_ends_an_infeasible_model() {
    let lp = lp! { x + y >= 2; x + y <= 1 };
    assert!(has_phase(&lp, Phase::One) && !has_phase(&lp, Phase::Two));
}

#[test]
fn an_artificial_at_zero_is_driven_out() {
    let events = trace(&lp! { max x; x + z <= 1; zero: -x - y = 0 });
    let driven = |event: &Event| matches!(event, Event::ArtificialDrivenOut { artificial, .. } if artificial == "a(zero)");
    assert!(events.iter().any(driven));
}

#[test]
fn redundant_rows_are_removed() {
    let events = trace(&lp! { min x + 2y; x + y = 2; 2x + 2y = 4; 3x + 3y = 6 });
    assert_eq!(
        events.iter().filter(|event| matches!(event, Event::RedundantRowRemoved { .. })).count(),
        2
    );
}

#[test]
fn bounds_never_become_rows() {
    let events = trace(&lp! { max x + y; x + y <= 9; 1 <= x <= 3; -2 <= y <= 8 });
    let sizes: Vec<usize> = events
        .iter()
        .filter_map(|event| match event {
            Event::Iteration(iteration) => Some(iteration.basis.len()),
            _ => None,
        })
        .collect();
    assert_eq!(sizes, [1, 1, 1]);
}

#[test]
fn a_trace_takes_every_case() {
    let lp = lp! { var a, y, x, z, w; max 2a + y + w; least: z >= 1; lead: y - x <= 1; a <= 2; x <= 9; y <= 4 };
    let kinds = [steps(&lp, Phase::One), steps(&lp, Phase::Two)].concat();
    assert_eq!(kinds.iter().collect::<std::collections::HashSet<_>>().len(), 4);
    insta::assert_snapshot!(trace(&lp).iter().map(Event::to_string).collect::<String>());
}
