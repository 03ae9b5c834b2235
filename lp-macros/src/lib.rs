//! What the `lp!` macro of exact-lp does. Depend on the `exact-lp` crate, which wraps it.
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
//! | `expand` | Rust that runs the program through the same builder |
//!
//! Each stage reports what is wrong and goes on with the rest, so one build shows every mistake.
#![forbid(unsafe_code)]

#[cfg(test)]
mod claim_tests;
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
use program::Program;
use token::Token;

/// Takes the path of the `exact-lp` crate, a `;`, and a model. Gives the expansion.
pub fn compile(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let is_semicolon = |tree: &TokenTree| matches!(tree, TokenTree::Punct(p) if p.as_char() == ';');
    let facade: TokenStream = trees.by_ref().take_while(|tree| !is_semicolon(tree)).collect();
    let mut errors = Diagnostics::default();
    let tokens = token::read(trees, &mut errors);
    let program = check(&tokens, &mut errors);
    if errors.has_errors() {
        return errors.into_errors();
    }
    expand::expand(&program, &facade, &errors.into_warnings())
}

fn check<'a>(tokens: &'a [Token], errors: &mut Diagnostics) -> Program<'a> {
    let source = parse::parse(tokens, errors);
    let program = resolve::resolve(&source, errors);
    review::review(&program, &source.unread, errors);
    if !program.claims.is_empty() || !program.outcomes.is_empty() {
        errors.allow_no_doubt();
    }
    if !errors.has_errors() {
        eval::check_claims(&program, errors);
    }
    program
}
