//! Each random model, as the macro built it from its text, is the one that the public builder makes
//! of the generator's tree. That this compiles shows that each `expect` is the builder's answer.

mod generator;
mod puzzles;

use exact_lp::prelude::*;
use generator::programs::{PROGRAMS, points, program};
use generator::{CASES, Data, case, outcome};

#[allow(warnings, arithmetic_overflow, clippy::all, reason = "random text is often odd")]
const MODELS: [fn(&Data) -> Model; CASES as usize] =
    include!(concat!(env!("OUT_DIR"), "/models.rs"));

#[test]
fn the_macro_builds_the_model_that_was_written() {
    let mut claims = Vec::new();
    for (seed, compiled) in (0..).zip(MODELS) {
        let (case, model) = (case(seed), compiled(&Data::new()));
        assert_eq!(model.validate(), Ok(()), "{}", case.source);
        assert!(
            model == case.model,
            "{}\n\nmacro:\n{model}\nbuilder:\n{}",
            case.source,
            case.model
        );
        // The same rows are written the same way, too.
        let (mut ours, mut theirs) = (model.clone(), case.model.clone());
        for (row, twin) in model.constraints().zip(case.model.constraints()) {
            ours.set_rhs(row, 99);
            theirs.set_rhs(twin, 99);
        }
        assert!(ours == theirs, "{}", case.source);
        if let Some(claim) = case.claim {
            assert_eq!(outcome(&model).as_ref(), Some(&claim), "{}", case.source);
            claims.push(claim);
        }
    }
    for kind in ["optimal", "infeasible", "unbounded"] {
        assert!(claims.iter().filter(|claim| claim.starts_with(kind)).count() >= 5, "{kind}");
    }
}

#[allow(warnings, clippy::all, reason = "random text is often odd")]
const COMPILED: [fn() -> Model; PROGRAMS as usize] =
    include!(concat!(env!("OUT_DIR"), "/programs.rs"));

#[test]
fn a_program_is_worth_at_each_point_what_its_text_says() {
    let mut feasible = [0, 0];
    for (seed, compiled) in (0..).zip(COMPILED) {
        let (program, mut model) = (program(seed), compiled());
        let optimum = |model: &Model| match model.answer().unwrap() {
            Answer::Optimal(best) => Some(best.get::<i64>(best.objective()).unwrap()),
            _ => None,
        };
        let values = points().filter_map(|at| (program.value)(&at));
        let best =
            if model.sense() == exact_lp::Sense::Minimize { values.min() } else { values.max() };
        assert_eq!(optimum(&model), best, "{}", program.source);
        let variables: Vec<Variable> = model.variables().collect();
        for at in points().skip(seed as usize % 23).step_by(23) {
            variables.iter().zip(at).for_each(|(&x, value)| model.set_bounds(x, value..=value));
            let value = (program.value)(&at);
            assert_eq!(optimum(&model), value, "{}\nat {at:?}", program.source);
            feasible[usize::from(value.is_some())] += 1;
        }
    }
    assert!(feasible.iter().all(|&count| count > 200), "{feasible:?}");
}
