//! Fragments that a user's `macro_rules!` forwards as `$e:expr`.
//!
//! One is a part of the model if it names a variable, or holds nothing but numbers and data that
//! the model knows. So is the subject of a statement that would otherwise have no variable. Any
//! other is Rust data, as if it stood in braces.

use proc_macro2::Delimiter;

use super::Folder;
use crate::diagnostic::Checked;
use crate::parse::{Parser, is_number_type, name_in};
use crate::program::{Linear, Part};
use crate::syntax::{Expr, ExprKind};
use crate::token::{Kind, Token};

impl<'a> Folder<'_, 'a> {
    pub(super) fn forwarded(&mut self, fragment: &'a Token) -> Checked<Linear<'a>> {
        match self.open(fragment)? {
            Some(expr) => self.linear(&expr),
            None => Ok(Linear::part(Part::Rust(fragment), false)),
        }
    }

    /// The fragment as an expression of the model, unless it is data.
    pub(super) fn open(&mut self, fragment: &'a Token) -> Checked<Option<Expr<'a>>> {
        let inner = fragment.inside(Delimiter::None).unwrap_or_default();
        let is_arithmetic = self.is_arithmetic(inner);
        if !is_arithmetic
            && !self.names_variable(inner)
            && !std::mem::take(&mut self.wants_variables)
        {
            return Ok(None);
        }
        let expr = Parser::new(self.errors).expression(inner, fragment)?;
        match expr.kind {
            ExprKind::Forwarded(inner) => self.open(inner),
            _ => Ok(Some(expr)),
        }
    }

    /// Whether a variable stands in these tokens, other than in an index or in Rust code.
    pub(super) fn names_variable(&self, tokens: &[Token]) -> bool {
        tokens.iter().enumerate().any(|(at, token)| match &token.kind {
            Kind::Group(Delimiter::None | Delimiter::Parenthesis, inner) => {
                self.names_variable(inner)
            }
            _ if at > 0
                && (tokens[at - 1].is('.') && token.word().is_some() || tokens[at - 1].is(':')) =>
            {
                false
            }
            _ => name_in(token).is_some_and(|name| self.names.is_variable(&name)),
        })
    }

    fn is_arithmetic(&self, tokens: &[Token]) -> bool {
        tokens.iter().all(|token| match &token.kind {
            Kind::Punct(punct) => "+-*/".contains(*punct),
            Kind::Literal(_) => name_in(token).is_none_or(|suffix| !is_number_type(&suffix)),
            Kind::Word(word) => self.names.is_data(word),
            Kind::Group(Delimiter::None | Delimiter::Parenthesis, inner) => {
                self.is_arithmetic(inner)
            }
            Kind::Group(..) => true,
        })
    }
}
