//! A name with its indices: whether they fit its declaration.

use super::Symbols;
use crate::diagnostic::{Checked, Diagnostics, Reported};
use crate::program::{Kind, Target};
use crate::rust::{self, Rust};
use crate::syntax::{Name, index_names};
use crate::token::Token;

impl Symbols<'_, '_> {
    /// A variable, or the member of a family that `brackets` pick.
    pub fn target(
        &mut self,
        name: &Name,
        brackets: &[Token],
        indices: &[Rust],
        errors: &mut Diagnostics,
    ) -> Checked<Target> {
        if !brackets.is_empty()
            && !self.declared.contains_key(&*name.text)
            && self.alias_named(&name.text).is_none()
        {
            return Err(self.undeclared(name, "[i in set]", errors));
        }
        let variable = self.variable(name, errors)?;
        self.variables[variable].uses.count += 1;
        let kind = &self.variables[variable].kind;
        if matches!(kind, Kind::Let(None)) {
            // Its definition may have had an error of its own.
            let problem = format!("`{}` is used before its `let` has defined it", name.text);
            let is_new = self.reported.insert(name.text.clone());
            return Err(if is_new {
                errors.report(name.site(), problem, "a `let` can use only those before it")
            } else {
                Reported
            });
        }
        let is_slice = indices.iter().any(|index| match rust::bare(index) {
            syn::Expr::Tuple(tuple) => tuple.elems.iter().any(rust::is_open),
            other => rust::is_open(other),
        });
        let is_key = |index: &Rust| {
            matches!(rust::bare(index), syn::Expr::Path(path)
            if self.indices.iter().any(|it| it.is_key && path.path.is_ident(&it.name.ident())))
        };
        let expected: Vec<&str> =
            index_names(&self.variables[variable].generators).map(|index| &*index.text).collect();
        let given: Vec<Rust> = match indices.first().map(|first| rust::bare(first)) {
            Some(syn::Expr::Tuple(tuple))
                if indices.len() == 1 && (expected.len() > 1 || is_slice) =>
            {
                tuple.elems.iter().cloned().map(Rust::new).collect()
            }
            // With `var y[k in x]`, `y` takes the indices of `x`.
            _ if indices.len() > 1
                && !is_slice
                && self.is_over_family(&self.variables[variable].generators) =>
            {
                let parts = indices.iter().map(|index| &**index);
                vec![Rust::new(syn::parse_quote_spanned!(name.span=> (#(#parts),*)))]
            }
            _ => indices.to_vec(),
        };
        let fits = match (&given[..], expected.len()) {
            _ if matches!(kind, Kind::Used(_)) => true,
            ([only], 2..) => is_key(only),
            // A slice can take apart the tuple that is the one index.
            ([_, _, ..], 1) => is_slice,
            (_, count) => given.len() == count,
        };
        if fits && brackets.len() == given.len().min(1) {
            let span = brackets.first().map_or(name.span, Token::span);
            return Ok(Target { variable, indices: (!given.is_empty()).then_some(given), span });
        }
        let (text, site) =
            (&name.text, brackets.last().map_or(name.site(), |last| name.site().to(last.site())));
        let member = format!("{text}[{}]", expected.join(", "));
        let (problem, help) = match (expected.len(), given.len()) {
            _ if matches!(kind, Kind::Used(_)) => (
                format!("`{text}` takes its indices in one pair of brackets"),
                format!("write `{text}[i, j]`"),
            ),
            (0, _) => {
                (format!("`{text}` has no index"), format!("declare it as `{text}[i in set]`"))
            }
            (wanted, given) if wanted == given => (
                format!("`{text}` takes its indices in one pair of brackets"),
                format!("write `{member}`"),
            ),
            (wanted, given) => {
                let indices = if wanted == 1 { "index" } else { "indices" };
                let repeat =
                    if given == 0 { ", in a `sum(… for …)` or before a `for`" } else { "" };
                (
                    format!("`{text}` takes {wanted} {indices}, not {given}"),
                    format!("write `{member}`{repeat}"),
                )
            }
        };
        Err(errors.report(site, problem, help))
    }
}
