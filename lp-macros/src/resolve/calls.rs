//! Sums, slices, conditional terms and extremes.

use exact_lp_model::arithmetic::{Value, collect_terms};
use exact_lp_model::building::Function;

use super::Resolver;
use crate::diagnostic::Checked;
use crate::program::{Linear, Part, Summation};
use crate::syntax::{Expr, ExprKind, Repeated};
use crate::token::{Kind, Token};

impl<'a> Resolver<'_, 'a> {
    pub(super) fn summation(
        &mut self,
        whole: &Expr,
        repeated: &Repeated<'a>,
    ) -> Checked<Summation> {
        let Repeated { body, generators, condition, is_slice } = repeated;
        let outer = self.symbols.indices.len();
        self.enter(generators);
        if let Some(condition) = condition {
            self.adopt_filter(condition);
        }
        let folded = match &body.kind {
            ExprKind::Path(path) if *is_slice => self.slice(body, path).map(|target| {
                (
                    Linear::part(Part::Picked, self.symbols.has_variables(target.variable)),
                    Some(target),
                )
            }),
            _ => self.linear(body).map(|body| (body, None)),
        };
        self.symbols.indices.truncate(outer);
        let ((body, slice), generators) = (folded?, generators.clone());
        Ok(Summation {
            body,
            generators,
            condition: condition.clone(),
            slice,
            may_jump: may_jump(whole.tokens),
        })
    }

    pub(super) fn extreme(
        &mut self,
        whole: &Expr,
        function: Function,
        arguments: &[Repeated<'a>],
    ) -> Checked<Linear> {
        let folded: Vec<Checked<Summation>> =
            arguments.iter().map(|argument| self.argument(whole, function, argument)).collect();
        let folded = folded.into_iter().collect::<Checked<Vec<Summation>>>()?;
        let number = |it: &Summation| {
            it.body.as_number().filter(|_| it.generators.is_empty()).cloned().map(Value::Finite)
        };
        if let Some(values) = folded.iter().map(number).collect::<Option<Vec<Value>>>()
            && let Ok(value) = function.of_values(values).finite()
        {
            return Ok(Linear::number(value));
        }
        let has_variables = folded.iter().any(|argument| argument.body.has_variables);
        Ok(Linear::part(Part::Call(function, folded), has_variables))
    }

    fn argument(
        &mut self,
        whole: &Expr,
        function: Function,
        argument: &Repeated<'a>,
    ) -> Checked<Summation> {
        let is_conditional = argument.condition.is_some()
            || matches!(&argument.body.kind, ExprKind::Summation(inner) if inner.generators.is_empty() && inner.condition.is_some());
        if is_conditional && function != Function::Abs {
            return Err(self.errors.report(
                argument.body.site(),
                "it is unclear whether this is 0 or left out where its condition is false",
                format_args!("write `0 + (E if c)` for 0; to leave it out, filter a set: `{}(E for i in set if c)`", function.name()),
            ));
        }
        let mut folded = self.summation(whole, argument)?;
        collect_terms(&mut folded.body.terms);
        if is_conditional {
            let has_variables = folded.body.has_variables;
            folded =
                Summation::once(Linear::part(Part::Summation(Box::new(folded)), has_variables));
        }
        Ok(folded)
    }
}

/// Whether these tokens have a `continue`, a `break`, or a macro that may hide one.
fn may_jump(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match &token.kind {
        Kind::Group(_, inner) => at > 0 && tokens[at - 1].is('!') || may_jump(inner),
        _ => matches!(token.word(), Some("continue" | "break")),
    })
}
