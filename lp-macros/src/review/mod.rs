//! Mistakes and doubts that only the whole program shows.

mod bounds;
mod names;
mod sketch;

use std::collections::HashSet;

use crate::diagnostic::Diagnostics;
use crate::program::Program;

/// `unread` has the names in statements that could not be read.
pub fn review(program: &Program, unread: &HashSet<String>, errors: &mut Diagnostics) {
    bounds::check(program, unread, errors);
    names::check_rust_values(program, errors);
    names::check_hidden_definitions(program, errors);
    sketch::check(program, unread, errors);
    names::check_lost_objective(program, errors);
}
