//! Seeded models against an enumeration of their integer points, with each technique on its own.

use exact_lp_model::proving::{Cases, Certifier, Proof, Step};
use exact_lp_model::{Answer, Expr, Model, Rational, Statistics, Variable, ratio};

use super::solve_by;
use super::techniques::{Technique, Techniques};
use crate::control::Control;
use crate::float::scatter;
use crate::{Limit, Method, Options, Solve, SolveError};

struct Random(usize);

impl Random {
    fn within(&mut self, least: i128, most: i128) -> i128 {
        self.0 += 1;
        least + (scatter(self.0) * (most - least + 1) as f64) as i128
    }

    /// Most models have whole data. Others have decimals, thirds, or more digits than are kept.
    fn number(&mut self, style: i128, least: i128, most: i128) -> Rational {
        let denominator = [1, 1, 1, 10, 3, 1_000_000_000_000_037][style as usize];
        ratio(self.within(least * denominator, most * denominator), denominator)
    }
}

/// A model, and its integer variables with their bounds.
fn model(seed: usize) -> (Model, Vec<(Variable, i128, i128)>) {
    let (random, mut model) = (&mut Random(seed << 20), Model::new());
    let (style, is_binary, continuous) =
        (random.within(0, 5), random.within(0, 2) > 0, random.within(-2, 3).max(0));
    let count = if is_binary { 11 - 2 * continuous } else { 5 - continuous };
    let mut integers = Vec::new();
    for number in 0..count {
        let least = if is_binary { 0 } else { random.within(-3, 1) };
        let most = least + if is_binary { 1 } else { random.within(1, 6) };
        integers.push((model.add_integer(format!("x{number}"), least..=most), least, most));
    }
    let mut all: Vec<(Variable, Rational)> =
        integers.iter().map(|x| (x.0, ratio(random.within(x.1, x.2), 1))).collect();
    for number in 0..continuous {
        let y = model.add_variable(format!("y{number}"), 0..);
        match random.within(0, 3) {
            0 => model.set_bounds(y, ..),
            1 => model.set_bounds(y, ratio(-1, 3)..=ratio(7, 1)),
            _ => {}
        }
        model.add_constraint(
            format!("far{number}"),
            (y - 9 * integers[number as usize % 2].0).leq(30 * i32::from(!is_binary)),
        );
        model.add_constraint(format!("near{number}"), (y + integers[0].0).geq(-9));
        all.push((y, ratio(0, 1)));
    }
    for number in 0..random.within(2, 9) {
        let (kind, mut left, mut at) = (random.within(0, 7), Expr::default(), ratio(0, 1));
        for (x, value) in &all {
            let a = match kind {
                0..=2 => ratio((random.within(0, 3) == 0).into(), 1),
                3 => random.number(style, 0, 20),
                _ => random.number(style, -9, 9) * ratio(random.within(0, 1), 1),
            };
            (left, at) = (left + *x * a.clone(), at + a * value);
        }
        let off = random.number(style, -1, 3);
        let row = match kind {
            0..=2 if is_binary => left.leq(1),
            4 => left.equals(at + ratio((random.within(0, 9) == 0).into(), 1)),
            5 => left.geq(at - off),
            _ => left.leq(at + off),
        };
        model.add_constraint(format!("r{number}"), row);
    }
    let sum = |random: &mut Random, count: usize| {
        all[..count]
            .iter()
            .fold(Expr::default() + 5, |sum, x| sum + x.0 * random.number(style, -9, 12))
    };
    match random.within(0, 4) {
        0 => {
            let worst = model.add_variable("worst", ..);
            (0..3).for_each(|k| {
                _ = model.add_constraint(format!("w{k}"), sum(random, integers.len()).leq(worst))
            });
            model.minimize(worst);
        }
        1 => model.minimize(sum(random, all.len())),
        _ => model.maximize(sum(random, all.len())),
    }
    (model, integers)
}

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
        let (model, integers) = model(seed);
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
    assert!(firings.iter().all(|&count| count >= 5), "{firings:?}");
}

#[test]
fn a_search_that_is_stopped_anywhere_claims_only_what_is_true() {
    let mut stops = 0;
    for seed in seeds(250) {
        let (model, integers) = model(seed);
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
