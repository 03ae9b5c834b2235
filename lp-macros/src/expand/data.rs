//! Look-ups that the algebra itself writes: `x[t - 1]`, `cost[p][m]`. Their keys convert as a
//! family's do, and an entry that is missing is a fault.

use proc_macro2::{Literal, Span, TokenStream};
use quote::ToTokens;
use syn::{Expr, Stmt};

use super::guard::{Guard, arithmetic};
use super::{Expander, code, own};
use crate::rust::{self, Rust};
use crate::syntax::{Datum, Entry};

/// A reference to the value of some Rust. Braces around one expression are dropped, or they would
/// move it.
pub fn borrowed(expr: &Expr, span: Span) -> TokenStream {
    if let Expr::Block(block) = rust::bare(expr)
        && let (None, [Stmt::Expr(only, None)]) = (&block.label, &block.block.stmts[..])
    {
        return borrowed(only, span);
    }
    code!(span=> &(#expr))
}

/// An integer as a `Whole`. In its arithmetic each operand is one, and so it cannot overflow.
fn whole(expr: &Expr, span: Span, guard: &mut Guard) -> TokenStream {
    arithmetic(expr, &mut |operand| {
        let operand = borrowed(&guard.index(operand), span);
        code!(span=> __lp::Whole::of(#operand))
    })
}

/// One index of a key.
fn index(expr: &Expr, span: Span, guard: &mut Guard) -> TokenStream {
    match rust::bare(expr) {
        Expr::Tuple(tuple) if tuple.elems.len() > 1 => {
            let parts = tuple.elems.iter().map(|part| index(part, span, guard));
            code!(span=> __lp::Tuple((#(#parts),*)))
        }
        _ if rust::is_arithmetic(expr) => whole(expr, span, guard),
        _ => borrowed(&guard.index(expr), span),
    }
}

/// The type that these indices have as a position in a matrix.
fn position_type(indices: &[Rust]) -> TokenStream {
    let count = match (indices.first().map(|first| rust::bare(first)), indices.len()) {
        (Some(Expr::Array(array)), 1) => {
            let count = array.elems.len();
            return own!([__lp::usize; #count]);
        }
        (Some(Expr::Tuple(tuple)), 1) => tuple.elems.len(),
        (_, count) => count,
    };
    let parts = vec![own!(__lp::usize); count];
    if count == 1 { own!(__lp::usize) } else { own!((#(#parts),*)) }
}

impl Expander<'_, '_> {
    /// Code that gives `found` the places of a slice, or is nothing after a fault in them.
    pub(super) fn with_pattern(
        &self,
        indices: &[Rust],
        span: Span,
        found: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let mut guard = Guard::new(self);
        let slot = |expr: &Rust| {
            if rust::is_blank(expr) {
                return own!(__lp::Any);
            }
            if let Expr::Range(range) = rust::bare(expr) {
                let [start, end] = [&range.start, &range.end].map(|end| match end {
                    Some(end) => {
                        let end = whole(end, span, &mut guard);
                        own!(__lp::Some(#end))
                    }
                    None => own!(__lp::None),
                });
                let is_closed = matches!(range.limits, syn::RangeLimits::Closed(_));
                return code!(span=> __lp::Span::new(#start, #end, #is_closed, &__scope));
            }
            let index = index(expr, span, &mut guard);
            code!(span=> __lp::Given(#index))
        };
        let slots: Vec<TokenStream> = indices.iter().map(slot).collect();
        guard.around(found(code!(span=> (#(#slots,)*))), &own!({}))
    }

    /// Code that gives `found` the key of these indices, or is `otherwise` after a fault in them.
    pub(super) fn with_key(
        &self,
        indices: &[Rust],
        span: Span,
        found: impl FnOnce(TokenStream) -> TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let mut guard = Guard::new(self);
        let parts: Vec<TokenStream> =
            indices.iter().map(|expr| index(expr, span, &mut guard)).collect();
        let key = if let [only] = &parts[..] { only.clone() } else { code!(span=> (#(#parts),*)) };
        guard.around(found(key), otherwise)
    }

    /// Code that gives `found` the place of a datum, or is `otherwise` after a fault on the way.
    pub(super) fn with_place(
        &self,
        datum: &Datum,
        found: &dyn Fn(TokenStream) -> TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let stars = vec![code!(datum.span=> *); datum.derefs];
        self.follow(
            &datum.start,
            &datum.entries,
            &|place| found(own!(#(#stars)* #place)),
            otherwise,
        )
    }

    fn follow(
        &self,
        start: &Expr,
        entries: &[Entry],
        found: &dyn Fn(TokenStream) -> TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let Some((entry, later)) = entries.split_first() else {
            return self.guarded(start, otherwise, |place| found(place.to_token_stream()));
        };
        let Entry { table, indices, span, then } = entry;
        let (name, rest) = (Entry::found(*span), self.follow(then, later, found, otherwise));
        if let [range] = &indices[..]
            && matches!(**range, Expr::Range(_))
        {
            let slice: Expr = syn::parse_quote_spanned!(*span=> #start[#range]);
            return self.guarded(&slice, otherwise, |slice| own!(match &#slice { #name => #rest }));
        }
        let count = Literal::usize_unsuffixed(indices.len());
        let position = position_type(indices);
        self.guarded(start, otherwise, |place| {
            let look_up = |key: TokenStream| {
                code! {*span=>
                    match (&&&&&__lp::Indexed(&#place, __lp::PhantomData::<#position>)).table().at(#key, __lp::Arity::<#count>, #table, &__scope) {
                        __lp::Some(#name) => #rest,
                        __lp::None => #otherwise,
                    }
                }
            };
            self.with_key(indices, *span, look_up, otherwise)
        })
    }
}
