//! How long a number or a line may be for other solvers. Each limit is what that solver was seen to read.

use super::Format;

/// Every solver reads a number of this length.
const SHORT_NUMBER: usize = 25;

#[derive(Clone, Copy)]
enum Limit {
    Number(usize),
    Line(usize),
}

const LIMITS: [(Format, &str, Limit); 11] = [
    (Format::Mps, "CBC", Limit::Number(SHORT_NUMBER)),
    (Format::Mps, "SoPlex", Limit::Line(255)),
    (Format::Mps, "GLPK", Limit::Number(255)),
    (Format::Mps, "SCIP", Limit::Line(1023)),
    (Format::Mps, "Gurobi", Limit::Line(2000)),
    (Format::Mps, "CPLEX", Limit::Line(40_000)),
    (Format::Lp, "GLPK", Limit::Number(255)),
    (Format::Lp, "Gurobi", Limit::Number(255)),
    (Format::Lp, "CBC", Limit::Line(2000)),
    (Format::Lp, "CPLEX", Limit::Number(4900)),
    (Format::Lp, "SoPlex", Limit::Line(8190)),
];

/// Says which solvers cannot read a text whose longest number has this length.
pub fn too_long(format: Format, text: &str, number: usize) -> Option<String> {
    let line = text.lines().map(str::len).max().unwrap_or(0);
    let is_passed = |limit: Limit| match limit {
        Limit::Number(most) => number > most,
        Limit::Line(most) => line > most,
    };
    let unable =
        Vec::from_iter(LIMITS.iter().filter(|it| it.0 == format && is_passed(it.2)).map(|it| it.1));
    let (last, others) = unable.split_last()?;
    let who = if others.is_empty() {
        format!("{last} needs")
    } else {
        format!("{} and {last} need", others.join(", "))
    };
    let what = if number > SHORT_NUMBER { "them rounded" } else { "shorter names" };
    Some(format!(
        "numbers of up to {number} characters are written, in lines of up to {line}: {who} {what}"
    ))
}
