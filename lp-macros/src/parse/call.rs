//! The language's own functions: `sum`, `abs`, `max` and `min`; and terms with a condition.

use exact_lp_model::building::Function;
use proc_macro2::Delimiter;

use super::{Parser, generators};
use crate::diagnostic::Checked;
use crate::syntax::{Expr, ExprKind, Name, Repeated};
use crate::token::{self, Kind, Token};

pub fn function(word: &str) -> Option<Function> {
    [("abs", Function::Abs), ("max", Function::Max), ("min", Function::Min)]
        .into_iter()
        .find_map(|(name, function)| (name == word).then_some(function))
}

/// Whether `tokens` are a name and brackets with a `_` in them.
pub fn is_slice(tokens: &[Token]) -> bool {
    fn has_blank(tokens: &[Token]) -> bool {
        tokens.split(|token| token.is(',')).any(|part| match part {
            [Token { kind: Kind::Group(_, inner), .. }] => has_blank(inner),
            [only] => only.is_word("_"),
            _ => false,
        })
    }
    matches!(tokens, [name, brackets]
        if Name::of(name).is_some() && brackets.inside(Delimiter::Bracket).is_some_and(has_blank))
}

impl Parser<'_> {
    /// Reads `name(…)`, unless that is no function of the language.
    pub(super) fn call<'a>(
        &mut self,
        name: &Name,
        brackets: &'a Token,
    ) -> Option<Checked<ExprKind<'a>>> {
        let inner = brackets.inside(Delimiter::Parenthesis)?;
        let has_for = generators::split_at_for(inner).1.is_some();
        if name.text == "sum" && (has_for || is_slice(inner)) {
            return Some(
                self.repeated(inner, brackets).map(|sum| ExprKind::Summation(Box::new(sum))),
            );
        }
        let function =
            function(&name.text).filter(|it| !self.all_data && !self.shadowed.contains(it))?;
        let parts = if has_for { vec![inner] } else { token::comma_separated(inner) };
        let is_many = parts.len() > 1 || has_for || is_slice(inner);
        if is_many == (function == Function::Abs) {
            let name_text = function.name();
            let (problem, help): (String, String) = match function {
                Function::Abs => (
                    "`abs` takes one expression".into(),
                    "write `abs(x - y)`, or `sum(abs(x[i]) for i in set)`".into(),
                ),
                _ => (
                    format!("`{name_text}` needs several expressions to choose from"),
                    format!(
                        "write `{name_text}(x, y)` or `{name_text}(x[i] for i in set)`; an objective is a statement of its own"
                    ),
                ),
            };
            return Some(Err(self.errors.report(name.site().to(brackets.site()), problem, help)));
        }
        let arguments: Vec<_> =
            parts.into_iter().map(|part| self.repeated(part, brackets)).collect();
        Some(
            arguments
                .into_iter()
                .collect::<Checked<_>>()
                .map(|arguments| ExprKind::Call(function, arguments)),
        )
    }

    /// `E`, `E if condition`, `E for generators`, or a slice.
    pub(super) fn repeated<'a>(
        &mut self,
        tokens: &'a [Token],
        anchor: &Token,
    ) -> Checked<Repeated<'a>> {
        let (outer, (body, trailing)) = (self.loops, generators::split_at_for(tokens));
        let generators =
            trailing.map(|(keyword, rest)| self.generators(rest, keyword)).transpose()?;
        let (body, condition) = self.condition(body)?;
        let body: Expr = self.expression(body, trailing.map_or(anchor, |pair| pair.0))?;
        self.loops = outer;
        Ok(Repeated {
            body,
            generators: generators.unwrap_or_default(),
            condition,
            is_slice: is_slice(tokens),
        })
    }
}
