//! `lp!` as its users meet it.

mod conditions;
mod data;
mod definitions;
mod expect;
mod extending;
mod extremes;
mod families;
mod formulas;
mod hygiene;
mod literal;
mod logic;
mod lookups;
mod meaning;
mod ranks;
mod slices;
mod strict;
mod terms;
mod unbounded;

use exact_lp::prelude::*;

/// The model's algebra on one line.
fn algebra(model: &Model) -> String {
    model.to_string().trim_end().replace('\n', " ")
}

/// The optimum as text, or what the model has in its place.
fn optimum(model: &Model) -> String {
    match model.answer().unwrap() {
        Answer::Optimal(best) => best.objective().to_string(),
        Answer::Infeasible(_) => "infeasible".into(),
        _ => "unbounded".into(),
    }
}

/// The message of an invalid model.
fn fault(model: &Model) -> String {
    match model.solve() {
        Err(SolveError::Invalid(error)) => error.to_string().replace("invalid model: ", ""),
        other => panic!("expected an invalid model, got {other:?}"),
    }
}
