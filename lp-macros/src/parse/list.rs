//! Lists that are written out or are data: the values after `in`, and the points of a `piecewise`.

use std::rc::Rc;

use exact_lp_model::building::Function;
use proc_macro2::{Delimiter, Ident, Span};

use super::Parser;
use crate::diagnostic::Checked;
use crate::rust;
use crate::syntax::{Expr, ExprKind, Generator, Repeated};
use crate::token::{self, Token};

/// The entries of `[…]`.
fn entries(tokens: &[Token]) -> Option<Vec<&[Token]>> {
    let [only] = tokens else { return None };
    only.bare().inside(Delimiter::Bracket).map(token::comma_separated)
}

impl Parser<'_> {
    /// A number from each item of some data. `pattern` says where in the item it is.
    fn numbers_of<'a>(
        &mut self,
        tokens: &'a [Token],
        pattern: fn(&Ident) -> syn::Pat,
    ) -> Checked<Repeated<'a>> {
        // Braces around a name would move it.
        let mut rest = tokens[0]
            .inside(Delimiter::Brace)
            .filter(|inner| tokens.len() == 1 && inner.len() == 1)
            .unwrap_or(tokens);
        let (span, set) = (tokens[0].span(), self.set(&mut rest)?);
        if let Some(next) = rest.first() {
            let problem = format!("unexpected `{}`", token::text(&rest[..1]));
            return Err(self.errors.report(
                next.site(),
                problem,
                "write a list such as `[1, 5, 10]`, or the name of one",
            ));
        }
        let item = Ident::new("__item", Span::mixed_site().located_at(span));
        let generator = Generator {
            pattern: Rc::new(pattern(&item)),
            names: Vec::new(),
            set,
            span,
            filters: Vec::new(),
        };
        Ok(Repeated {
            generators: vec![generator],
            ..Expr { tokens, kind: ExprKind::Rust(rust::name(item), span) }.into()
        })
    }

    /// `E in values`, with the `in` at `word`.
    pub(super) fn membership<'a>(
        &mut self,
        tokens: &'a [Token],
        word: usize,
    ) -> Checked<ExprKind<'a>> {
        let (anchor, values) = (&tokens[word], &tokens[word + 1..]);
        if values.is_empty()
            || rust::has_range(values)
            || values[0]
                .inside(Delimiter::Brace)
                .is_some_and(|inner| inner.iter().any(|it| it.is(',')))
        {
            let help =
                "write `x in [1, 5, 10]`; for all that lies between two ends, `1 <= x <= 10`";
            return Err(self.errors.report(
                anchor.site().to(token::site(tokens)),
                "`in` takes a list of values here",
                help,
            ));
        }
        let mut arguments = vec![self.expression(&tokens[..word], anchor)?.into()];
        match entries(values) {
            Some(entries) => {
                for entry in entries {
                    arguments.push(self.expression(entry, anchor)?.into());
                }
            }
            None => arguments.push(self.numbers_of(values, |item| syn::parse_quote!(#item))?),
        }
        Ok(ExprKind::Call(Function::In, arguments))
    }

    /// The arguments of `piecewise(E, points)`: `E`, each `x`, and each `y`.
    pub(super) fn piecewise<'a>(
        &mut self,
        parts: &[&'a [Token]],
        brackets: &Token,
    ) -> Checked<Vec<Repeated<'a>>> {
        let help = "write `piecewise(x, [(0, 0), (10, 50), (30, 110)])`, or name such a list";
        let &[argument, points @ [_, ..]] = parts else {
            return Err(self.errors.report(
                brackets.site(),
                "`piecewise` takes an expression and its points",
                help,
            ));
        };
        let (mut xs, mut ys) = (vec![self.expression(argument, brackets)?.into()], Vec::new());
        let Some(entries) = entries(points) else {
            xs.push(self.numbers_of(points, |item| syn::parse_quote!((#item, _)))?);
            xs.push(self.numbers_of(points, |item| syn::parse_quote!((_, #item)))?);
            return Ok(xs);
        };
        for entry in entries {
            let inner = entry.first().filter(|_| entry.len() == 1).map(Token::bare);
            let inner = inner
                .and_then(|it| it.inside(Delimiter::Parenthesis).or(it.inside(Delimiter::Bracket)));
            let Some(&[x, y]) = inner.map(token::comma_separated).as_deref() else {
                return Err(self.errors.report(
                    token::site(points),
                    "each point is a pair `(x, y)`",
                    help,
                ));
            };
            xs.push(self.expression(x, brackets)?.into());
            ys.push(self.expression(y, brackets)?.into());
        }
        xs.append(&mut ys);
        Ok(xs)
    }
}
