//! The two formats that go by `.lp`: CPLEX's, in sections, and lp_solve's, in statements with `;`.

mod cplex;
mod heading;
mod lexer;
mod lp_solve;
mod parser;
mod scanner;
mod sections;
mod spacing;

use crate::{Dialect, Loaded, ReadError};
pub use heading::is_keyword;
use lexer::Spacing;
use parser::Parser;

/// Reads by the `given` dialect, or else by the one that the file shows.
pub fn read(text: &str, given: Option<Dialect>) -> Result<Loaded, ReadError> {
    let header = Dialect::of_header(text);
    let dialect = match given.or(header) {
        None | Some(Dialect::Plain) if is_lp_solve(text) => Dialect::LpSolve,
        other => other.unwrap_or(Dialect::Plain),
    };
    let read = |spacing: Spacing| {
        let mut parser = Parser::new(text, dialect, spacing)?;
        if dialect == Dialect::LpSolve {
            lp_solve::read(&mut parser)
        } else {
            cplex::read(&mut parser)
        }?;
        Ok((parser.saw_glued_words(), parser.finish()?))
    };
    // Xpress escapes all that could be read in two ways.
    match given.or(header.filter(|&header| header == Dialect::Xpress)) {
        Some(dialect) => read(Spacing::of(dialect)).map(|(_, loaded)| loaded),
        None => spacing::choose(text, header, read),
    }
}

/// Whether a file without a header has statements and no sections.
fn is_lp_solve(text: &str) -> bool {
    let start = text.trim_start();
    let code = || text.lines().map(|line| line.split('\\').next().unwrap_or(line).trim());
    let opens_a_section = |line: &str| {
        let line = line.trim_end_matches(':');
        ["end", "subject to", "such that", "st", "s.t."]
            .iter()
            .any(|word| line.eq_ignore_ascii_case(word))
    };
    start.starts_with("/*") && !code().rfind(|line| !line.is_empty()).is_some_and(opens_a_section)
        || start.starts_with("//")
        || text.contains(';')
            && !start.starts_with('\\')
            && code().any(|line| line.contains(';'))
            && !code().any(opens_a_section)
}
