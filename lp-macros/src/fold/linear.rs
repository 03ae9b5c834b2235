//! Folds an expression to a linear one, exactly, or says why it is not linear.

use exact_lp_model::internal::{Number, Value, collect_terms};
use proc_macro2::Delimiter;

use super::Folder;
use crate::diagnostic::{Checked, Reported, Site};
use crate::parse::{Parser, is_number_type};
use crate::program::{Linear, Part};
use crate::syntax::{Expr, ExprKind, Operator, Path};

impl<'a> Folder<'_, 'a> {
    /// Folds an objective or a side. `wants_variables` says that the statement has none elsewhere.
    pub(super) fn whole(&mut self, expr: &Expr<'a>, wants_variables: bool) -> Checked<Linear<'a>> {
        self.wants_variables = wants_variables;
        let mut linear = self.linear(expr)?;
        collect_terms(&mut linear.terms);
        Ok(linear)
    }

    pub(super) fn linear(&mut self, expr: &Expr<'a>) -> Checked<Linear<'a>> {
        match &expr.kind {
            ExprKind::Number(value, rivals) => {
                rivals.iter().try_for_each(|rival| self.check_rival(expr, value, rival))?;
                Ok(Linear::number(value.clone()))
            }
            ExprKind::Path(path) => self.path(expr, path),
            ExprKind::Rust(block) => Ok(Linear::part(Part::Rust(block), false)),
            ExprKind::Forwarded(fragment) => self.forwarded(fragment),
            ExprKind::Sum(terms) => self.sum(terms),
            ExprKind::Product(factors) => self.product(factors),
            ExprKind::Power(pair) => self.power(expr, &pair[0], &pair[1]),
            ExprKind::Over(body, generators) => {
                let outer = self.names.indices.len();
                self.names.enter(generators);
                let body = self.linear(body);
                self.names.indices.truncate(outer);
                let has_variables = body.as_ref().is_ok_and(|body| body.has_variables);
                Ok(Linear::part(Part::Sum(Box::new(body?), generators.clone()), has_variables))
            }
        }
    }

    fn path(&mut self, expr: &Expr<'a>, path: &Path<'a>) -> Checked<Linear<'a>> {
        let (name, postfix) = (&path.root, path.postfix);
        let is_rust_path = postfix.first().is_some_and(|token| token.is(':'));
        if self.names.is_data(&name.text) || is_rust_path {
            // The index's own name is used, since the two may come from different macros.
            let mut root = name.clone();
            if let Some(index) = self.names.index(&name.text) {
                root.span = index.span.located_at(name.span);
            }
            return self.data(Path { root, ..path.clone() });
        }
        if path.token.is_none() && is_number_type(&name.text) && !self.names.is_variable(&name.text)
        {
            return Err(self.type_suffix(expr, name));
        }
        if self.is_infinity(&name.text) {
            return Err(self.misplaced_infinity(expr.site()));
        }
        if postfix.iter().any(|token| token.inside(Delimiter::Bracket).is_none()) {
            return Err(self.call_or_field(expr, path));
        }
        self.names.target(name, postfix, self.errors).map(Linear::target)
    }

    /// Rust data. No call can take a variable, so `rate(x + y)` is a product.
    fn data(&mut self, mut path: Path<'a>) -> Checked<Linear<'a>> {
        if let [before @ .., last] = path.postfix
            && let Some(inner) = last.inside(Delimiter::Parenthesis)
            && self.names_variable(inner)
        {
            let expr = Parser::new(self.errors).expression(inner, last)?;
            let rest = Box::new(self.linear(&expr)?);
            path.postfix = before;
            let factors = vec![Linear::part(Part::Path(path), false)];
            return Ok(Linear::part(Part::Product(factors, Some(rest)), true));
        }
        Ok(Linear::part(Part::Path(path), false))
    }

    fn sum(&mut self, terms: &[(bool, Expr<'a>)]) -> Checked<Linear<'a>> {
        let (mut sum, mut outcome) = (Linear::default(), Ok(()));
        for (negative, expr) in terms {
            let added = self.linear(expr).and_then(|term| {
                outcome?;
                sum.add(term.times(&Number::ONE.negated_if(*negative)));
                self.check_size(&sum.constant, expr)
            });
            outcome = outcome.and(added);
        }
        outcome.map(|()| sum)
    }

    fn product(&mut self, factors: &[(Operator, Expr<'a>)]) -> Checked<Linear<'a>> {
        let (mut number, mut data) = (Number::ONE, Vec::new());
        let mut variable: Option<(Linear, &Expr)> = None;
        let mut after_divisor = false;
        let folded: Vec<Checked<Linear>> =
            factors.iter().map(|(_, expr)| self.linear(expr)).collect();
        for ((operator, expr), factor) in factors.iter().zip(folded) {
            let (factor, divides) = (factor?, *operator == Operator::Over);
            if after_divisor && *operator == Operator::Beside && !factor.has_variables {
                return Err(self.unclear_divisor(expr));
            }
            after_divisor = divides;
            match (factor.as_number(), &variable) {
                (Some(value), _) if divides && value.is_zero() => {
                    return Err(self.errors.report(
                        expr.site(),
                        "division by zero",
                        "divide by another number",
                    ));
                }
                (Some(value), _) => number = if divides { number / value } else { number * value },
                _ if !factor.has_variables && divides => {
                    data.push(Linear::part(Part::Reciprocal(Box::new(factor)), false));
                }
                _ if !factor.has_variables => data.push(factor),
                _ if divides => return Err(self.division_by_variable(expr)),
                (_, Some((_, first))) => {
                    return Err(self.product_of_variables(first, *operator, expr));
                }
                (_, None) => variable = Some((factor, expr)),
            }
            self.check_size(&number, expr)?;
        }
        let linear = match (variable.map(|(linear, _)| linear), data.is_empty()) {
            (None, true) => return Ok(Linear::number(number)),
            (Some(linear), true) => linear,
            (rest, false) => {
                let has_variables = rest.is_some();
                Linear::part(Part::Product(data, rest.map(Box::new)), has_variables)
            }
        };
        Ok(linear.times(&number))
    }

    fn power(&mut self, whole: &Expr, base: &Expr<'a>, exponent: &Expr<'a>) -> Checked<Linear<'a>> {
        let (base, exponent) = (self.linear(base)?, self.linear(exponent)?);
        match (base.as_number(), exponent.as_number()) {
            _ if base.has_variables || exponent.has_variables => Err(self.power_of_variable(whole)),
            (Some(base), Some(exponent)) => {
                let power = Value::Finite(base.clone()).power(&Value::Finite(exponent.clone()));
                power
                    .finite()
                    .map(Linear::number)
                    .map_err(|reason| self.incalculable(whole.site(), reason))
            }
            _ => Ok(Linear::part(Part::Power(Box::new([base, exponent])), false)),
        }
    }

    /// Refuses a number that has outgrown the limit.
    fn check_size(&mut self, number: &Number, last: &Expr) -> Checked<()> {
        if number.words().is_some() || number.bits() <= Value::MAX_BITS {
            return Ok(());
        }
        Err(self.incalculable(last.site(), Value::TOO_LARGE))
    }

    fn incalculable(&mut self, site: Site, reason: &str) -> Reported {
        self.errors.report(site, reason, "write the value that is meant as a decimal or a fraction")
    }
}
