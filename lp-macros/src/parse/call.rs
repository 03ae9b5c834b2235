//! The language's own functions, such as `sum`, `max` and `all`; and terms with a condition.

use exact_lp_model::building::Function;
use proc_macro2::Delimiter;

use super::{Parser, generators};
use crate::diagnostic::Checked;
use crate::rust;
use crate::syntax::{Expr, ExprKind, Name, Repeated};
use crate::token::{self, Kind, Token};

/// The function that is written as a call of this word.
pub fn function(word: &str) -> Option<Function> {
    use Function::{Between, Iff, Implies, In, Not, Truth};
    Function::named(word)
        .filter(|function| !matches!(function, Between | Iff | Implies | In | Not | Truth))
}

/// Whether `tokens` are a name and brackets with a `_` or a range in them.
pub fn is_slice(tokens: &[Token]) -> bool {
    fn has_blank(tokens: &[Token]) -> bool {
        tokens.split(|token| token.is(',')).any(|part| match part {
            [
                Token {
                    kind: Kind::Group(Delimiter::Parenthesis | Delimiter::None, inner), ..
                },
            ] => has_blank(inner),
            [only] => only.is_word("_"),
            _ => rust::has_range(part),
        })
    }
    matches!(tokens, [name, brackets]
        if Name::of(name).is_some() && brackets.inside(Delimiter::Bracket).is_some_and(has_blank))
}

impl Parser<'_> {
    /// The function that a word is, unless data has taken its name.
    pub(super) fn function(&self, word: &Token) -> Option<Function> {
        Name::of(word).and_then(|name| self.function_named(&name.text))
    }

    fn function_named(&self, name: &str) -> Option<Function> {
        function(name).filter(|function| {
            !self.all_data && !self.is_data(name) && (function.is_extreme() || !self.is_linear)
        })
    }

    /// Reads `name(…)`, unless that is no function of the language.
    pub(super) fn call<'a>(
        &mut self,
        name: &Name,
        brackets: &'a Token,
    ) -> Option<Checked<ExprKind<'a>>> {
        let inner = brackets.inside(Delimiter::Parenthesis)?;
        let has_for = generators::split_at_for(inner).1.is_some();
        if name.text == "sum"
            && (has_for || is_slice(inner) && !self.all_data && !self.takes_data(inner))
        {
            return Some(
                self.repeated(inner, brackets, false).map(|sum| ExprKind::Summation(Box::new(sum))),
            );
        }
        let function = self.function_named(&name.text)?;
        let parts = if has_for { vec![inner] } else { token::comma_separated(inner) };
        let (text, is_many) = (function.name(), parts.len() > 1 || has_for || is_slice(inner));
        let (problem, help) = match function {
            Function::Piecewise => {
                return Some(
                    self.piecewise(&parts, brackets).map(|it| ExprKind::Call(function, it)),
                );
            }
            Function::Abs | Function::Floor | Function::Ceil if is_many || parts.is_empty() => (
                format!("`{text}` takes one expression"),
                format!("write `{text}(x - y)`, or `sum({text}(x[i]) for i in set)`"),
            ),
            Function::Max | Function::Min if !is_many => (
                format!("`{text}` needs several expressions to choose from"),
                format!(
                    "write `{text}(x, y)` or `{text}(x[i] for i in set)`; an objective is a statement of its own"
                ),
            ),
            _ => {
                let arguments = Vec::from_iter(
                    parts
                        .into_iter()
                        .map(|part| self.repeated(part, brackets, function.takes_formulas())),
                );
                return Some(
                    arguments
                        .into_iter()
                        .collect::<Checked<_>>()
                        .map(|it| ExprKind::Call(function, it)),
                );
            }
        };
        Some(Err(self.errors.report(name.site().to(brackets.site()), problem, help)))
    }

    /// Whether `sum(list[1..3])` is a call of the program's own `sum`.
    fn takes_data(&self, slice: &[Token]) -> bool {
        self.is_data("sum") && slice[1].inside(Delimiter::Bracket).is_some_and(rust::has_range)
    }

    /// `E`, `E if condition`, `E for generators`, or a slice. `E` may be a formula.
    pub(super) fn repeated<'a>(
        &mut self,
        tokens: &'a [Token],
        anchor: &Token,
        is_formula: bool,
    ) -> Checked<Repeated<'a>> {
        let (outer, (body, trailing)) = (self.loops, generators::split_at_for(tokens));
        let generators =
            trailing.map(|(keyword, rest)| self.generators(rest, keyword)).transpose()?;
        let (body, condition) = self.condition(body)?;
        let body: Expr = match is_formula && !body.is_empty() {
            true => self.formula(body)?,
            false => self.expression(body, trailing.map_or(anchor, |pair| pair.0))?,
        };
        self.loops = outer;
        Ok(Repeated {
            body,
            generators: generators.unwrap_or_default(),
            condition,
            is_slice: is_slice(tokens),
        })
    }
}
