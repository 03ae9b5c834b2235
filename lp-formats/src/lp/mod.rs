//! The two formats that go by `.lp`: CPLEX's, in sections, and lp_solve's, in statements with `;`.

mod cplex;
mod lexer;
mod lp_solve;
mod parser;

use crate::{Loaded, ReadError};
pub use cplex::is_keyword;
use lexer::Dialect;
use parser::Parser;

pub fn read(text: &str) -> Result<Loaded, ReadError> {
    let start = text.trim_start();
    let opens_a_section = |line: &str| {
        ["end", "subject to", "st", "s.t."]
            .iter()
            .any(|word| line.trim().eq_ignore_ascii_case(word))
    };
    let is_lp_solve = start.starts_with("/*")
        || start.starts_with("//")
        || (text.contains(';') && !start.starts_with('\\') && !text.lines().any(opens_a_section));
    if is_lp_solve {
        lp_solve::read(Parser::new(text, Dialect::LpSolve)?)
    } else {
        cplex::read(Parser::new(text, Dialect::Cplex)?)
    }
}
