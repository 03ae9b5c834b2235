//! Seeded models against an enumeration of their integer points, with each technique on its own.

mod models;

use exact_lp_model::proving::{Cases, Certifier, Proof, Step};
use exact_lp_model::{Answer, Model, Rational, Statistics, Variable, ratio};

use super::solve_by;
use super::techniques::{Technique, Techniques};
use crate::control::Control;
use crate::{Limit, Method, Options, Solve, SolveError};
use models::{OTHERS, PLAIN, Sample};

/// The optimum over all values of these variables. What the relaxation refutes is not gone through.
fn enumerate(relaxed: &mut Model, integers: &[(Variable, i128, i128)], optima: &mut Vec<Rational>) {
    let Ok(best) = relaxed.solve() else { return };
    let Some((&(x, least, most), rest)) = integers.split_first() else {
        return optima.push(best.objective().clone());
    };
    for value in least..=most {
        relaxed.set_bounds(x, value..=value);
        enumerate(relaxed, rest, optima);
    }
    relaxed.set_bounds(x, least..=most);
}

fn truth(model: &Model, integers: &[(Variable, i128, i128)]) -> Option<Rational> {
    let mut optima = Vec::new();
    enumerate(&mut model.relaxation(), integers, &mut optima);
    if model.sense() == exact_lp_model::Sense::Maximize {
        optima.into_iter().max()
    } else {
        optima.into_iter().min()
    }
}

/// The checked optimum, the steps of its proof, and the techniques that fired.
fn optimum(model: &Model, techniques: Techniques) -> (Option<Rational>, Vec<Step>, Techniques) {
    let (options, mut fired) = (Options::new(), techniques);
    let proof = solve_by(model, &mut fired, &mut Control::new(&options, None).unwrap()).unwrap();
    let steps = match &proof {
        Proof::Integer { cases: Cases::Derived(derivation), .. } => derivation.steps.clone(),
        _ => Vec::new(),
    };
    match Certifier(model).answer(proof, None, Statistics::default(), Default::default()) {
        Ok(Answer::Optimal(best)) => (Some(best.objective().clone()), steps, fired),
        Ok(_) => (None, steps, fired),
        Err(error) => panic!("{error} with {techniques:?} in\n{model}"),
    }
}

fn seeds(usual: usize) -> std::ops::Range<usize> {
    0..std::env::var("PROPTEST_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

#[test]
fn each_technique_alone_and_all_together() {
    let eager = Techniques::ALL.without(Technique::Patience);
    let alone = (0..Technique::Patience as u32).map(|technique| Techniques(1 << technique));
    let choices: Vec<Techniques> =
        alone.chain([Techniques::NONE, eager, Techniques::ALL]).collect();
    let (mut infeasible, mut kinds, mut firings) = (0, [0; 8], [0; Technique::Patience as usize]);
    for seed in seeds(300) {
        let Sample { model, integers, .. } = Sample::new(seed, PLAIN);
        let expected = truth(&model, &integers);
        infeasible += usize::from(expected.is_none());
        for &techniques in &choices {
            let (found, steps, fired) = optimum(&model, techniques);
            assert_eq!(found, expected, "seed {seed} with {techniques:?} in\n{model}");
            if !steps.is_empty() {
                (0..firings.len()).for_each(|bit| firings[bit] += fired.0 >> bit & 1);
                assert_eq!(fired.0 & !techniques.0, 0, "what is switched off has fired");
            }
            for step in steps {
                kinds[match step {
                    Step::Define(_) => 0,
                    Step::Sum(_) => 1,
                    Step::Bounds(..) => 2,
                    Step::Never(..) => 3,
                    Step::Round(..) => 4,
                    Step::Split(..) => 5,
                    Step::Symmetry(_) => 6,
                    Step::Image(..) => 7,
                }] += 1;
            }
        }
    }
    assert!(infeasible >= 10 && kinds.iter().all(|&count| count >= 10), "{infeasible} {kinds:?}");
    // These take larger numbers or larger trees, and so have the next two tests.
    let elsewhere =
        [Technique::Frame, Technique::NodeCuts, Technique::Restarts].map(|it| it as usize);
    assert!(
        (0..firings.len()).all(|bit| firings[bit] >= 5 || elsewhere.contains(&bit)),
        "{firings:?}"
    );
}

#[test]
fn what_takes_a_larger_tree_changes_no_optimum() {
    let late = [Technique::NodeCuts, Technique::Restarts];
    let plain = [Technique::FlowCovers, Technique::ReducedCostFixing, Technique::Diving]
        .into_iter()
        .fold(Techniques::NONE, Techniques::with);
    let mut firings = [0; 2];
    for seed in 0..40 {
        let model = Sample::large(seed).model;
        let (found, _, fired) = optimum(&model, late.into_iter().fold(plain, Techniques::with));
        assert_eq!(found, optimum(&model, plain).0, "seed {seed}");
        firings.iter_mut().zip(late).for_each(|(count, it)| *count += usize::from(fired.has(it)));
    }
    assert!(firings.iter().all(|&count| count >= 3), "{firings:?}");
}

#[test]
fn the_size_of_the_numbers_changes_no_optimum() {
    let (eager, mut framed) = (Techniques::ALL.without(Technique::Patience), [0; OTHERS.len()]);
    for seed in seeds(90) {
        let Sample { model, integers, .. } = Sample::new(seed, PLAIN);
        let expected = truth(&model, &integers);
        let is_searched = !optimum(&model, eager).1.is_empty();
        for (counting, framed) in OTHERS.into_iter().zip(&mut framed) {
            let model = Sample::new(seed, counting).model;
            // Without the frame, the limits are as wide as the numbers.
            for techniques in [eager, Techniques::ALL, eager.without(Technique::Frame)] {
                let (found, steps, fired) = optimum(&model, techniques);
                assert_eq!(
                    found, expected,
                    "seed {seed} with {counting:?} and {techniques:?} in\n{model}"
                );
                let is_whole = || {
                    model
                        .relaxation()
                        .solve()
                        .is_ok_and(|it| Some(it.objective()) == found.as_ref())
                };
                assert!(
                    !is_searched
                        || !techniques.has(Technique::Frame)
                        || !steps.is_empty()
                        || is_whole(),
                    "seed {seed} with {counting:?} was left to the textbook"
                );
                *framed += usize::from(!steps.is_empty() && fired.has(Technique::Frame));
            }
        }
    }
    assert!(framed.iter().all(|&count| count >= 50), "{framed:?}");
}

#[test]
fn a_search_that_is_stopped_anywhere_claims_only_what_is_true() {
    let mut stops = 0;
    for seed in seeds(250) {
        let Sample { model, integers, .. } = Sample::new(seed, PLAIN);
        let Some(expected) = truth(&model, &integers) else { continue };
        let sign = ratio(if model.sense() == exact_lp_model::Sense::Maximize { -1 } else { 1 }, 1);
        let limits = [8, 14, 25, 60].map(|pivots| Options::new().pivot_limit(pivots)).into_iter();
        let others = [
            Options::new().node_limit(2),
            Options::new().gap(0.2),
            Options::new().gap(0.2).method(Method::Bland),
        ];
        for options in limits.chain(others) {
            let mut control = Control::new(&options, None).unwrap();
            let stopped = match solve_by(
                &model,
                &mut Techniques::ALL.without(Technique::Patience),
                &mut control,
            ) {
                Err(SolveError::Stopped(stopped)) => stopped,
                other => {
                    let answer = Certifier(&model).answer(
                        other.unwrap(),
                        None,
                        Statistics::default(),
                        Default::default(),
                    );
                    assert!(
                        matches!(answer, Ok(Answer::Optimal(best)) if *best.objective() == expected),
                        "seed {seed}"
                    );
                    continue;
                }
            };
            let (best, bound) = (
                stopped.best().map(|best| best.objective() * &sign),
                stopped.bound().map(|bound| bound * &sign),
            );
            assert!(
                best.iter().all(|best| *best >= &expected * &sign)
                    && bound.iter().all(|bound| *bound <= &expected * &sign)
            );
            if stopped.limit() == Limit::Gap {
                let (best, bound) = (best.unwrap(), bound.clone().unwrap());
                assert!(
                    &best - bound <= (-&best).max(best).max(ratio(1, 1)) / ratio(5, 1),
                    "seed {seed}"
                );
            }
            stops += usize::from(bound.is_some());
        }
    }
    assert!(stops >= 100, "{stops}");
}
