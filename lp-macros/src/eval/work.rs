//! The limits on what the compiler solves.

use exact_lp_model::contents::{LinearModel, Raw};
use exact_lp_model::{Answer, Model, Side};
use exact_lp_solver::{Options, Solve, SolveError};

// Macros are compiled without optimization, and a clock would make a build pass or fail by chance.
// So work is counted, in units of a model's [`size`], and these keep it to some seconds.
const MAX_SIZE: u64 = 100_000;
pub const MAX_WORK: u64 = 50_000_000;
const MAX_PIVOTS: u64 = 20_000;
const MAX_NODES: u64 = 2_000;
/// What a solve costs however small its model is.
const SIZE_OF_A_SOLVE: u64 = 200;
/// One of many solves, for a conflict or for claims, is charged as this many pivots.
pub const PIVOTS_PER_TRIAL: u64 = 50;

/// What a pivot costs: a unit for each row and variable, and the square of each number's words.
pub fn size(data: &LinearModel) -> u64 {
    let terms = data.rows().iter().flat_map(|row| &row.terms).map(|term| &term.1);
    let ends = data
        .positions()
        .flat_map(|at| [Side::Lower, Side::Upper].map(|side| data.bounds_at(at).side(side)));
    let numbers =
        terms.chain(data.columns().iter().map(|column| &column.cost)).chain(ends.flatten());
    let words = numbers.map(|number| (number.bits() as u64 / 64 + 1).pow(2));
    (data.rows().len() + data.columns().len()) as u64 + words.sum::<u64>() + 1
}

pub fn limits(model: &Model) -> Options {
    let pivots = (MAX_WORK / size(model.raw())).min(MAX_PIVOTS);
    Options::new().single_thread().pivot_limit(pivots).node_limit(MAX_NODES.min(pivots / 4))
}

/// Why the compiler will not make so many solves of this model, if it will not.
pub fn check_size(model: &Model, solves: usize) -> Result<(), String> {
    let size = size(model.raw());
    let is_too_many = (size + SIZE_OF_A_SOLVE) * PIVOTS_PER_TRIAL * solves as u64 > MAX_WORK;
    if size > MAX_SIZE || is_too_many { Err("it is too large".into()) } else { Ok(()) }
}

pub fn reason(error: &SolveError) -> String {
    match error {
        SolveError::Stopped(_) => "it needs too much work".into(),
        other => other.to_string(),
    }
}

pub fn solve(model: &Model) -> Result<Answer, String> {
    check_size(model, 1)?;
    model.answer_with(&limits(model)).map_err(|error| reason(&error))
}
