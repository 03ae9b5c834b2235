//! Sums, slices, conditional terms and functions.

use exact_lp_model::Model;
use exact_lp_model::arithmetic::collect_terms;
use exact_lp_model::building::{Form, Function};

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
        is_formula: bool,
    ) -> Checked<Summation> {
        let Repeated { body, generators, condition, is_slice } = repeated;
        let sides = self.sides.len();
        let outer = self.symbols.indices.len();
        self.enter(generators);
        if let Some(condition) = condition {
            self.adopt_filter(condition);
        }
        let name = match &body.kind {
            ExprKind::Call(Function::Truth, name) => &name[0].body,
            _ => body,
        };
        let folded = match &name.kind {
            ExprKind::Path(path) if *is_slice => self.slice(name, path).and_then(|target| {
                let member =
                    Linear::part(Part::Picked, self.symbols.has_variables(target.variable));
                if !is_formula {
                    return Ok((member, Some(target)));
                }
                self.check_truth(name, self.symbols.may_be_switch(target.variable), true)?;
                Ok((Linear::call(Function::Truth, [member]), Some(target)))
            }),
            _ if is_formula => self.formula(body).map(|body| (body, None)),
            _ => self.linear(body).map(|body| (body, None)),
        };
        self.symbols.indices.truncate(outer);
        if !generators.is_empty() || condition.is_some() {
            self.sides.truncate(sides);
        }
        let ((body, slice), generators) = (folded?, generators.clone());
        Ok(Summation {
            body,
            generators,
            condition: condition.clone(),
            slice,
            may_jump: may_jump(whole.tokens),
        })
    }

    pub(super) fn call(
        &mut self,
        whole: &Expr,
        function: Function,
        arguments: &[Repeated<'a>],
    ) -> Checked<Linear> {
        let folded: Vec<Checked<Summation>> =
            arguments.iter().map(|argument| self.argument(whole, function, argument)).collect();
        let folded = folded.into_iter().collect::<Checked<Vec<Summation>>>()?;
        let number = |it: &Summation| {
            it.body.as_number().filter(|_| it.generators.is_empty()).cloned().map(Form::from)
        };
        if function == Function::Truth {
            self.check_truth(
                &arguments[0].body,
                self.is_switch(&folded[0].body),
                folded[0].body.has_variables,
            )?;
        } else if let ([first, rest @ ..], false) =
            (&folded[..], function.is_formula() || function.takes_formulas())
            && let Some(rest) = rest.iter().map(number).collect::<Option<Vec<Form>>>()
        {
            // With a stand-in for the first argument, the model says what is wrong with the others.
            let first = number(first).ok_or_else(|| Form::from(Model::new().add_variable("x", ..)));
            let is_number = first.is_ok();
            match Form::call(function, [vec![first.unwrap_or_else(|form| form)], rest].concat())
                .constant
                .finite()
            {
                Ok(value) if is_number => return Ok(Linear::number(value)),
                Ok(_) => {}
                Err(reason) => return Err(self.errors.state(whole.site(), reason)),
            }
        }
        if matches!(function, Function::Piecewise | Function::Remainder)
            && folded[1..].iter().any(|it| it.body.has_variables)
        {
            let problem =
                format!("only the first argument of `{}` can have a variable", function.name());
            return Err(self.errors.report(
                whole.site(),
                problem,
                "if that is a Rust value, declare it with `param`",
            ));
        }
        Ok(Linear::repeated(function, folded))
    }

    /// Whether an expression may be 0 or 1, as `b` and `1 - b` are.
    pub(super) fn is_switch(&self, linear: &Linear) -> bool {
        let parts = Vec::from_iter(
            linear.parts.iter().map(|part| &part.1).filter(|part| part.has_variables()),
        );
        match (&linear.terms[..], &parts[..]) {
            ([(variable, _)], []) => self.symbols.may_be_switch(*variable),
            ([], [Part::Member(target)]) => self.symbols.may_be_switch(target.variable),
            ([], [Part::Call(Function::Product, factors)]) => {
                factors.iter().all(|factor| self.is_switch(&factor.body))
            }
            _ => false,
        }
    }

    fn argument(
        &mut self,
        whole: &Expr,
        function: Function,
        argument: &Repeated<'a>,
    ) -> Checked<Summation> {
        let is_conditional = argument.condition.is_some()
            || matches!(&argument.body.kind, ExprKind::Summation(inner) if inner.generators.is_empty() && inner.condition.is_some());
        if is_conditional && function.takes_formulas() {
            let help = format!("filter a set: `{}(F for i in set if c)`", function.name());
            return Err(self.errors.report(
                argument.body.site(),
                "a formula cannot have a condition of its own here",
                help,
            ));
        } else if is_conditional
            && matches!(
                function,
                Function::Max
                    | Function::Min
                    | Function::Distinct
                    | Function::Sos1
                    | Function::Sos2
            )
        {
            return Err(self.errors.report(
                argument.body.site(),
                "it is unclear whether this is 0 or left out where its condition is false",
                format_args!("write `0 + (E if c)` for 0; to leave it out, filter a set: `{}(E for i in set if c)`", function.name()),
            ));
        }
        let mut folded = self.summation(whole, argument, function.takes_formulas())?;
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
