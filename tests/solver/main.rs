//! The solver, the checker and the explanations, through the public API.

mod builder;
mod cases;
mod checker;
mod claims;
mod conflicts;
mod editing;
mod forgeries;
mod fragile;
mod hard;
mod ill_conditioned;
mod integer;
mod lazy;
mod limits;
mod ranges;
mod ranks;
mod reports;
mod shapes;
#[path = "../support/mod.rs"]
mod support;
mod sweeps;
mod textbook;
mod verdicts;
mod vertices;
mod watching;
