//! The `lp!` macro of exact-lp. Depend on the `exact-lp` crate, which wraps it.
//!
//! It is a pipeline: `token` → `parse` (to `syntax`) → `fold` (to `program`) → `bounds` and
//! `expect`, which review the program → `expand`. Each stage reports what is wrong and goes on
//! with the rest, so that one build shows every mistake.
#![forbid(unsafe_code)]

mod bounds;
mod diagnostic;
mod expand;
mod expect;
mod fold;
mod parse;
mod program;
mod syntax;
#[cfg(test)]
mod tests;
mod token;

use proc_macro2::{TokenStream, TokenTree};

use diagnostic::Diagnostics;
use program::Program;
use token::Token;

/// Takes the path of the `exact-lp` crate, a `;`, and a model.
#[doc(hidden)]
#[proc_macro]
pub fn lp(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile(input.into()).into()
}

fn compile(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let is_semicolon = |tree: &TokenTree| matches!(tree, TokenTree::Punct(p) if p.as_char() == ';');
    let facade: TokenStream = trees.by_ref().take_while(|tree| !is_semicolon(tree)).collect();
    let mut errors = Diagnostics::default();
    let tokens = token::read(trees, &mut errors);
    let program = review(&tokens, &mut errors);
    if errors.is_empty() { expand::expand(&program, &facade) } else { errors.into_tokens() }
}

fn review<'a>(tokens: &'a [Token], errors: &mut Diagnostics) -> Program<'a> {
    let source = parse::parse(tokens, errors);
    let program = fold::fold(&source, errors);
    bounds::check(&program, &source.unread, errors);
    if errors.is_empty() {
        expect::check(&program, errors);
    }
    program
}
