//! The macros of exact-lp. Depend on the `exact-lp` crate, which wraps it.
//!
//! Cargo starts on a procedural macro only when all that it uses is fully built, but on a library
//! sooner. So the work is in `exact-lp-macros`, which compiles alongside the solver.
#![forbid(unsafe_code)]

use exact_lp_macros::{Macro, compile};
use proc_macro::TokenStream;

/// Takes the path of the `exact-lp` crate, a `;`, and a model.
#[doc(hidden)]
#[proc_macro]
pub fn lp(input: TokenStream) -> TokenStream {
    compile(Macro::Lp, input.into()).into()
}

/// The same, with the path of the `exact-lp-const` crate.
#[doc(hidden)]
#[proc_macro]
pub fn prove(input: TokenStream) -> TokenStream {
    compile(Macro::Prove, input.into()).into()
}

/// Likewise.
#[doc(hidden)]
#[proc_macro]
pub fn optimum(input: TokenStream) -> TokenStream {
    compile(Macro::Optimum, input.into()).into()
}
