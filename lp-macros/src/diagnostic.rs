//! Compile errors. Each says what is wrong, and then what to write.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// A stretch of the user's source. Stable Rust cannot join spans, so both ends are kept.
#[derive(Debug, Clone, Copy)]
pub struct Site {
    pub start: Span,
    pub end: Span,
}

impl Site {
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

/// Stands for an error that has been reported already.
#[derive(Debug, Clone, Copy)]
pub struct Reported;

pub type Checked<T> = Result<T, Reported>;

#[derive(Debug, Default)]
pub struct Diagnostics(Vec<(Site, String)>);

impl Diagnostics {
    pub fn report(&mut self, site: Site, problem: impl Display, help: impl Display) -> Reported {
        self.state(site, format!("{problem}\nhelp: {help}"))
    }

    /// Reports an error that speaks for itself.
    pub fn state(&mut self, site: Site, message: impl Display) -> Reported {
        self.0.push((site, message.to_string()));
        Reported
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A block whose value is itself an error, so that the code using the model adds none.
    pub fn into_tokens(mut self) -> TokenStream {
        self.0.sort_by_key(|(site, _)| site.start.start());
        let errors = self.0.into_iter().map(|(site, message)| {
            // rustc underlines from the first token of the call to its last.
            let path = quote_spanned!(site.start=> ::core::compile_error!);
            let message = quote_spanned!(site.end=> (#message));
            quote!(#path #message)
        });
        quote!({ #(#errors);* })
    }
}
