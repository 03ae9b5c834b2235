//! Fragments that a user's `macro_rules!` forwards as `$e:expr`.
//!
//! One is a part of the model if it names a variable, or holds nothing but numbers and data that
//! the model knows. So is the subject of a statement that would otherwise have no variable. In any
//! other, the names are Rust values, but the arithmetic is still the model's.

use proc_macro2::Delimiter;

use super::Resolver;
use crate::diagnostic::Checked;
use crate::parse::{is_number_type, name_in};
use crate::program::{Linear, Part};
use crate::rust::Survey;
use crate::syntax::{Fragment, Name};
use crate::token::{self, Kind, Token};

impl<'a> Resolver<'_, 'a> {
    pub(super) fn forwarded(&mut self, fragment: &Fragment<'a>) -> Checked<Linear> {
        let inner = fragment.token.inside(Delimiter::None).unwrap_or_default();
        if self.is_arithmetic(inner)
            || self.names_variable(inner)
            || std::mem::take(&mut self.wants_variables)
        {
            let expr = fragment.algebra.choose(self.errors)?;
            let outer = std::mem::replace(&mut self.in_fragment, true);
            let linear = self.linear(expr);
            self.in_fragment = outer;
            return linear;
        }
        let (survey, text) = (Survey::of(&fragment.rust), token::text(inner));
        let operator =
            survey.carets.first().or(survey.slashes.first().filter(|_| !survey.has_floats));
        let Some((expr, names)) = &fragment.arithmetic else {
            if let Some(&operator) = operator {
                self.errors.warn(
                    operator,
                    "this is Rust's arithmetic, in which `/` may drop a remainder and `^` is no power",
                    format_args!("write `{{{text}}}` if that is meant; for exact arithmetic, put each operand in braces"),
                );
            }
            self.adopt(&fragment.rust);
            let span = fragment.token.site().start;
            return Ok(Linear::part(
                Part::Rust(fragment.rust.clone(), span, self.meaning(&fragment.rust, span)),
                false,
            ));
        };
        if let Some(&operator) =
            operator.filter(|_| !names.iter().all(|name| self.symbols.is_data(name)))
        {
            self.errors.warn(
                operator,
                "this is the model's arithmetic, in which `/` is exact and `^` is a power",
                format_args!("put each operand in braces if that is meant; for Rust's arithmetic, write `{{{text}}}`"),
            );
        }
        self.linear(expr)
    }

    /// Warns where a macro's own variable takes a name that its caller may mean for a Rust value.
    pub(super) fn check_capture(&mut self, name: &Name) {
        let is_foreign = |own| !token::same_hygiene(own, name.span);
        if self.in_fragment
            && self.has_own_variables
            && self.symbols.written_at(&name.text).is_some_and(is_foreign)
        {
            let text = &name.text;
            self.errors.warn(
                name.span,
                format_args!("`{text}` is taken for the variable that another macro calls so"),
                format_args!("write `{{{text}}}` for a Rust value; for the variable, pass its name to that macro too"),
            );
        }
    }

    /// Whether a variable stands in these tokens, other than in an index or in Rust code.
    pub(super) fn names_variable(&self, tokens: &[Token]) -> bool {
        self.finds_variable(tokens, true)
    }

    pub(super) fn finds_variable(&self, tokens: &[Token], in_fragments: bool) -> bool {
        tokens.iter().enumerate().any(|(at, token)| match &token.kind {
            Kind::Group(Delimiter::None, _) if !in_fragments => false,
            Kind::Group(Delimiter::None | Delimiter::Parenthesis, inner) => {
                self.finds_variable(inner, in_fragments)
            }
            _ if at > 0
                && (tokens[at - 1].is('.') && token.word().is_some() || tokens[at - 1].is(':')) =>
            {
                false
            }
            _ => name_in(token).is_some_and(|name| self.symbols.is_variable(&name)),
        })
    }

    fn is_arithmetic(&self, tokens: &[Token]) -> bool {
        tokens.iter().all(|token| match &token.kind {
            Kind::Punct(punct) => "+-*/".contains(*punct),
            Kind::Literal(_) => name_in(token).is_none_or(|suffix| !is_number_type(&suffix)),
            Kind::Word(word) => self.symbols.is_data(word),
            Kind::Group(Delimiter::None | Delimiter::Parenthesis, inner) => {
                self.is_arithmetic(inner)
            }
            Kind::Group(..) => true,
        })
    }
}
