//! Compile errors and warnings. Each says what is wrong, and then what to write.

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

#[derive(Debug, Clone, Default)]
pub struct Diagnostics {
    errors: Vec<(Site, String)>,
    warnings: Vec<(Span, String)>,
}

impl Diagnostics {
    pub fn report(&mut self, site: Site, problem: impl Display, help: impl Display) -> Reported {
        self.state(site, format!("{problem}\nhelp: {help}"))
    }

    /// Reports an error that speaks for itself.
    pub fn state(&mut self, site: Site, message: impl Display) -> Reported {
        self.errors.push((site, message.to_string()));
        Reported
    }

    /// Warns of text that has a meaning, but perhaps not the intended one. The help says how to
    /// write each meaning so that there is no warning.
    pub fn warn(&mut self, span: Span, doubt: impl Display, help: impl Display) {
        self.warnings.push((span, format!("{doubt}\nhelp: {help}")));
    }

    /// Makes each warning an error, since warnings do not show in doc tests or in dependencies.
    pub fn allow_no_doubt(&mut self) {
        for (span, message) in std::mem::take(&mut self.warnings) {
            self.state(
                span.into(),
                format_args!("{message}\nnote: a claim cannot rest on text that has two meanings"),
            );
        }
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }

    /// Rewrites the errors from this one on.
    pub fn amend(&mut self, first: usize, rewrite: impl Fn(&str) -> String) {
        self.errors[first..].iter_mut().for_each(|error| error.1 = rewrite(&error.1));
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// A block whose value is itself an error, so that the code using the model adds none.
    pub fn into_errors(mut self) -> TokenStream {
        self.errors.sort_by_cached_key(|(site, _)| site.start.start());
        let errors = self.errors.into_iter().map(|(site, message)| {
            // rustc underlines from the first token of the call to its last.
            let path = quote_spanned!(site.start=> ::core::compile_error!);
            let message = quote_spanned!(site.end=> (#message));
            quote!(#path #message)
        });
        quote!({ #(#errors);* })
    }

    /// Statements that make rustc warn. A stable macro has one way to do that: to use something
    /// deprecated, at the user's token.
    pub fn into_warnings(mut self) -> TokenStream {
        self.warnings.sort_by_cached_key(|(span, _)| span.start());
        let warnings = self.warnings.into_iter().map(|(span, message)| {
            let usage = quote_spanned!(span=> doubtful_text);
            quote!({
                #[deprecated(note = #message)]
                macro_rules! doubtful_text { () => {} }
                #usage!();
            })
        });
        quote!(#(#warnings)*)
    }
}

/// One way to read some text. What is wrong with it matters only if it turns out to be the way.
#[derive(Debug)]
pub struct Reading<T> {
    result: Checked<T>,
    diagnostics: Diagnostics,
}

impl<T> Reading<T> {
    pub fn new(read: impl FnOnce(&mut Diagnostics) -> Checked<T>) -> Self {
        let mut diagnostics = Diagnostics::default();
        Self { result: read(&mut diagnostics), diagnostics }
    }

    pub fn get(&self) -> Option<&T> {
        self.result.as_ref().ok().filter(|_| !self.diagnostics.has_errors())
    }

    pub fn is_valid(&self) -> bool {
        self.get().is_some()
    }

    /// Settles on this reading.
    pub fn choose(&self, errors: &mut Diagnostics) -> Checked<&T> {
        errors.errors.extend_from_slice(&self.diagnostics.errors);
        errors.warnings.extend_from_slice(&self.diagnostics.warnings);
        self.result.as_ref().map_err(|reported| *reported)
    }
}
