//! What rustc itself is to check: that stated constants have their values, and the claims about others.

mod flatten;
mod numbers;
mod problem;

use exact_lp_model::Solution;
use exact_lp_model::arithmetic::Number;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::diagnostic::{Checked, Diagnostics, Site};
use crate::eval::{STATE_THEM, check_claims, symbolic};
use crate::program::Program;
use crate::syntax::Constant;
use problem::wide;

/// A block that rustc must evaluate, which fails the build unless all holds.
pub struct Checks {
    /// Its statements, and then any optimum.
    body: TokenStream,
    is_generic: bool,
    import: TokenStream,
}

/// Fails the build with this text, and points at `site`.
fn fail(site: Site, text: &TokenStream) -> TokenStream {
    let (start, end) =
        (quote_spanned!(site.start=> ::core::panic!), quote_spanned!(site.end=> ("{}", #text)));
    quote!(#start #end)
}

fn value(Constant { name, path, .. }: &Constant) -> TokenStream {
    let value = path.as_ref().map_or(name.ident().into_token_stream(), ToTokens::to_token_stream);
    quote_spanned!(Span::mixed_site().located_at(name.span)=> __lp::whole(&(#value), (#value) as ::core::primitive::i128))
}

/// The optimum that the macro has found.
fn known_optimum(best: &Solution) -> TokenStream {
    let exact = match wide(&Number::from(best.objective())) {
        Some([top, bottom]) => quote!(::core::option::Option::Some((#top, #bottom))),
        None => quote!(::core::option::Option::None),
    };
    let double =
        Literal::u64_suffixed(best.get(best.objective()).unwrap_or(f64::INFINITY).to_bits());
    let single =
        Literal::u32_suffixed(best.get(best.objective()).unwrap_or(f32::INFINITY).to_bits());
    quote!(__lp::Optimum {
        exact: #exact,
        double: ::core::primitive::f64::from_bits(#double),
        single: ::core::primitive::f32::from_bits(#single),
    })
}

/// Decides the claims now if it can, and else leaves them to rustc. `optimum` is the place of an `optimum!`.
pub fn decide(
    program: &Program,
    facade: &TokenStream,
    optimum: Option<Site>,
    errors: &mut Diagnostics,
) -> Checked<Checks> {
    let (message, mut body) = (quote_spanned!(Span::mixed_site()=> __message), TokenStream::new());
    for (constant, stated) in &program.constants {
        let (name, value) = (&constant.name.text, value(constant));
        let fail = fail(constant.name.site(), &quote!(#message.as_str()));
        body.extend(match stated.as_ref().and_then(wide) {
            Some([stated, _]) => quote!(if let ::core::option::Option::Some(#message) = __lp::differs(#name, #value, #stated) { #fail }),
            None => quote!(_ = #value;),
        });
    }
    if program.has_unknowns()
        && program.model.is_none()
        && (program.has_claims() || optimum.is_some())
    {
        let model = symbolic::run(program, optimum, errors)?;
        let site = model.questions.first().map_or(Span::call_site().into(), |question| question.0);
        let problem = problem::write(&model).map_err(|reason| {
            match reason.contains("cannot be decided") {
                true => errors.report(
                    site,
                    format_args!("with constants whose values are not stated, {reason}"),
                    STATE_THEM,
                ),
                false => errors.state(site, reason),
            }
        })?;
        let constants = program.constants.iter().map(|(constant, _)| {
            let (name, value) = (&constant.name.text, value(constant));
            quote!((#name, #value))
        });
        let failures = model.questions.iter().enumerate().map(|(at, (site, prefix, _))| {
            let fail = fail(*site, &quote!(#message.after(#prefix).as_str()));
            quote!(::core::result::Result::Err((#at, #message)) => #fail,)
        });
        let (found, end) =
            (quote_spanned!(Span::mixed_site()=> __found), optimum.is_none().then(|| quote!(;)));
        body.extend(quote! {
            #problem
            match __PROBLEM.decide(&[#(#constants),*]) {
                #(#failures)*
                ::core::result::Result::Ok(#found) => #found,
                _ => ::core::unreachable!(),
            } #end
        });
    } else if let Some(best) = check_claims(program, optimum, errors).filter(|_| optimum.is_some())
    {
        body.extend(known_optimum(&best));
    }
    let is_generic = program.constants.iter().any(|constant| constant.0.is_generic);
    Ok(Checks { body, is_generic, import: quote!(use #facade::__private::deciding as __lp;) })
}

/// The search has a limit of its own, whose message says what to do.
fn allowances() -> TokenStream {
    quote!(#[allow(long_running_const_eval, unused_braces, unused_parens, clippy::all, clippy::pedantic, clippy::restriction)])
}

impl Checks {
    pub fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    /// An item, or with generics a statement that is checked for each instance.
    pub fn statement(&self) -> TokenStream {
        let (Self { body, import, .. }, allow) = (self, allowances());
        if self.is_generic {
            quote!(#allow let () = const { #import #body };)
        } else {
            quote!(#allow const _: () = { #import #body };)
        }
    }

    /// The optimum, as the type that is wanted. A `const fn` cannot convert to a type that is only
    /// inferred, but `as _` can, so all casts are made and one is picked.
    pub fn optimum(&self, site: Site) -> TokenStream {
        let (Self { body, import, .. }, allow) = (self, allowances());
        let [best, value, message] = ["__best", "__value", "__message"]
            .map(|name| proc_macro2::Ident::new(name, Span::mixed_site()));
        let fail = fail(site, &quote!(#message.as_str()));
        // An item is evaluated even by `cargo check`, and only once.
        let found = if self.is_generic {
            quote!({ #body })
        } else {
            quote!({ const __BEST: __lp::Optimum = { #body }; __BEST })
        };
        quote!(const {
            #allow
            #import
            #allow
            let #best = #found;
            #allow
            match #best.pick([#best.numerator() as _, #best.double as _, #best.single as _]) {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#message) => #fail,
            }
        })
    }
}
