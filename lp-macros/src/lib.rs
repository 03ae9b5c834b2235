//! What the macros of exact-lp do. Depend on the `exact-lp` crate, which wraps them.
//!
//! It is a pipeline, and no stage goes back to an earlier one:
//!
//! | stage | gives |
//! | --- | --- |
//! | `token` | plain tokens |
//! | `parse` | `syntax`: the algebra read by hand, and the `rust` inside it by syn |
//! | `resolve` | a `program`, in which every name has its meaning |
//! | `review` | errors and warnings about the program as a whole |
//! | `eval` | the model, by running the program through the builder; for `prove` and `expect` |
//! | `constant` | what rustc is to check, where a claim is about the program's constants |
//! | `expand` | Rust that runs the program through the same builder |
//!
//! Each stage reports what is wrong and goes on with the rest, so one build shows every mistake.
#![forbid(unsafe_code)]

#[cfg(test)]
mod claim_tests;
mod constant;
mod diagnostic;
mod eval;
mod expand;
mod parse;
mod program;
mod resolve;
mod review;
mod rust;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod token;

use proc_macro2::{TokenStream, TokenTree};

use diagnostic::Diagnostics;
use program::{Action, Program, Statement};
use token::Token;

/// The macro that was called.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Macro {
    /// `lp!`, which gives a model.
    Lp,
    /// `prove!`, which gives nothing.
    Prove,
    /// `optimum!`, which gives a constant.
    Optimum,
}

/// Takes the path of the crate that has the macro, a `;`, and a model. Gives the expansion.
pub fn compile(called: Macro, input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let is_semicolon = |tree: &TokenTree| matches!(tree, TokenTree::Punct(p) if p.as_char() == ';');
    let facade: TokenStream = trees.by_ref().take_while(|tree| !is_semicolon(tree)).collect();
    let mut errors = Diagnostics::default();
    let tokens = token::read(trees, &mut errors);
    let program = check(called, &tokens, &mut errors);
    let objective = program
        .statements
        .iter()
        .find(|statement| matches!(statement.action, Action::Objective { .. }));
    let optimum = objective.map(Statement::site).filter(|_| called == Macro::Optimum);
    let lack = match called {
        _ if errors.has_errors() => None,
        Macro::Prove if !program.has_claims() => {
            Some(("`prove!` has nothing to prove", "add a claim, such as `prove x <= 3`"))
        }
        Macro::Optimum if optimum.is_none() => {
            Some(("`optimum!` has no objective", "add one, such as `max x + y`"))
        }
        _ => None,
    };
    if let Some((problem, help)) = lack {
        errors.report(token::site(&tokens), problem, help);
    }
    let checks =
        (!errors.has_errors()).then(|| constant::decide(&program, &facade, optimum, &mut errors));
    match (checks.and_then(Result::ok).filter(|_| !errors.has_errors()), optimum) {
        (None, _) if called == Macro::Prove => {
            let errors = errors.into_errors();
            quote::quote!(const _: () = #errors;)
        }
        (None, _) => errors.into_errors(),
        (Some(checks), Some(site)) => checks.optimum(site),
        (Some(checks), None) if called == Macro::Prove => checks.statement(),
        (Some(checks), None) => {
            let mut before = errors.into_warnings();
            before.extend((!checks.is_empty()).then(|| checks.statement()));
            expand::expand(&program, &facade, &before)
        }
    }
}

fn check<'a>(called: Macro, tokens: &'a [Token], errors: &mut Diagnostics) -> Program<'a> {
    let source = parse::parse(tokens, errors);
    let program = resolve::resolve(&source, called != Macro::Lp, errors);
    review::review(&program, &source.unread, errors);
    if called != Macro::Lp || program.has_claims() {
        errors.allow_no_doubt();
    }
    program
}
