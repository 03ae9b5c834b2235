//! Names that are variables or labels by the rules, but were probably meant as something else.

use std::collections::HashMap;

use proc_macro2::Span;

use crate::diagnostic::Diagnostics;
use crate::parse::is_sense;
use crate::program::{Action, Kind, Program, Variable};
use crate::syntax::Comparison;
use crate::token;

/// A macro cannot see what is in scope, so it goes by how an undeclared name is spelt and used.
pub fn check_rust_values(program: &Program, errors: &mut Diagnostics) {
    let mut in_rust: HashMap<&str, Vec<Span>> = HashMap::new();
    for name in &program.rust_names {
        in_rust.entry(&name.text).or_default().push(name.span);
    }
    let (mut costly, mut bounded) =
        (vec![false; program.variables.len()], vec![false; program.variables.len()]);
    for statement in &program.statements {
        match &statement.action {
            Action::Objective { expr, .. } => {
                expr.terms.iter().for_each(|term| costly[term.0] = true)
            }
            Action::Bound(targets, _) => {
                targets.iter().for_each(|target| bounded[target.variable] = true)
            }
            _ => {}
        }
    }
    let names = || program.variables.iter().map(|variable| &*variable.name.text);
    let (all_constants, all_capitals) =
        (names().all(is_like_constant), names().all(is_in_capitals));
    for (position, variable) in
        program.variables.iter().enumerate().filter(|pair| !pair.1.is_declared)
    {
        let (name, text, uses) = (&variable.name, &variable.name.text, &variable.uses);
        let is_in_rust = in_rust
            .get(&**text)
            .into_iter()
            .flatten()
            .any(|&span| token::same_hygiene(span, name.span));
        let is_used_as_variable = bounded[position] || costly[position] && uses.count > 1;
        let is_always_alone = uses.alone.len() == uses.count;
        if uses.in_products > 0 && uses.in_products == uses.count {
            let problem =
                format!("`{text}` is only ever a factor of a product, so it may be meant as data");
            errors.report(
                name.site(),
                problem,
                format_args!(
                    "write `param {text};` for the Rust value, or declare the variables with `var`"
                ),
            );
            continue;
        }
        let reason = if is_in_rust {
            "though the Rust in the model uses a value of that name"
        } else if is_always_alone && holds_nothing_back(program, variable) {
            "and nothing else holds it, so it sets no limit"
        } else if is_like_constant(text) && !all_constants && !is_used_as_variable
            || is_in_capitals(text) && !all_capitals && is_always_alone
        {
            "though it is spelt like a Rust constant"
        } else {
            continue;
        };
        errors.warn(
            name.span,
            format_args!("`{text}` is a variable of the model here, {reason}"),
            format_args!(
                "write `param {text};` for the Rust value, or declare the variables with `var`"
            ),
        );
    }
}

fn is_in_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

/// `BUDGET` or `N_MAX`, but not `X`, `X1` or `NY`.
fn is_like_constant(name: &str) -> bool {
    is_in_capitals(name) && name.chars().filter(|c| c.is_uppercase()).count() > 2
}

/// Whether the variable only ever stands as a limit on others, and always on the same side.
fn holds_nothing_back(program: &Program, variable: &Variable) -> bool {
    let Some(&(first, _)) = variable.uses.alone.first() else { return false };
    let is_real = |partner: usize| {
        let Variable { uses, is_declared, .. } = &program.variables[partner];
        *is_declared || uses.count > uses.alone.len()
    };
    let limits = |&(comparison, partner): &(Comparison, Option<usize>)| {
        comparison == first && partner.is_none_or(is_real)
    };
    first != Comparison::Equal && variable.uses.alone.iter().all(limits)
}

/// Without its `;`, an objective runs into the next row, and `min` becomes a label or a variable.
pub fn check_lost_objective(program: &Program, errors: &mut Diagnostics) {
    let has_objective = program
        .statements
        .iter()
        .any(|statement| matches!(statement.action, Action::Objective { .. }));
    let declared = |word: &str| {
        program.variables.iter().any(|variable| variable.is_declared && variable.name.text == word)
    };
    for statement in
        program.statements.iter().filter(|statement| !statement.action.rows().is_empty())
    {
        let tokens = statement.tokens;
        let spans_lines = tokens[1..].iter().any(|token| token.starts_line);
        for (at, pair) in tokens.windows(2).enumerate() {
            let Some(word) = pair[0].word().filter(|word| is_sense(word)) else { continue };
            let is_variable = || {
                program.variables.iter().any(|variable| variable.name.text == word)
                    && !declared(word)
            };
            let (role, meant) = if at == 0 && pair[1].is(':') && (spans_lines || !has_objective) {
                ("the label of a constraint", format!("for a label, write `r#{word}:`"))
            } else if (pair[1].is('-') || pair[1].is('+')) && !has_objective && is_variable() {
                ("a variable", format!("for a variable, write `r#{word}`"))
            } else {
                continue;
            };
            errors.warn(
                pair[0].span(),
                format_args!("`{word}` is {role} here, and starts no objective"),
                format_args!("for an objective, make it a statement of its own with `;`; {meant}"),
            );
        }
    }
}

/// A `let` is a name of the model alone, which the Rust in an index, a set or a filter cannot see.
pub fn check_hidden_definitions(program: &Program, errors: &mut Diagnostics) {
    for variable in program.variables.iter().filter(|it| matches!(it.kind, Kind::Let(_))) {
        let text = &variable.name.text;
        let same = program.rust_names.iter().filter(|name| name.text == *text);
        if let Some(name) =
            same.into_iter().find(|name| token::same_hygiene(name.span, variable.name.span))
        {
            errors.warn(
                name.span,
                format_args!("`{text}` is a Rust value here, and not the model's `let`"),
                "rename the `let`; for an index or a set, define the value before the macro",
            );
        }
    }
}
