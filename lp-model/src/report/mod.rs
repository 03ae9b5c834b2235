//! Models and answers as text for people.

mod algebra;
mod answer;
mod default_bound;
mod explanation;
mod printer;
mod repair;
mod rounding;
mod table;

pub use algebra::{relation_text, sum_text};
pub use printer::{Notation, Printer};
pub use table::Table;
