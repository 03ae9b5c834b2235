//! Folds an expression to a linear one, exactly, or says why it is not linear.

use exact_lp_model::arithmetic::{Number, Value, collect_terms};
use exact_lp_model::building::Function;
use proc_macro2::Delimiter;

use super::Resolver;
use crate::diagnostic::{Checked, Reported, Site};
use crate::parse::{is_number_type, is_slice, type_limit};
use crate::program::{Linear, Part, Target};
use crate::rust;
use crate::syntax::{Datum, Expr, ExprKind, Operator, Path};

impl<'a> Resolver<'_, 'a> {
    /// Folds an objective or a side. `wants_variables` says that the statement has none elsewhere.
    pub(super) fn whole(&mut self, expr: &Expr<'a>, wants_variables: bool) -> Checked<Linear> {
        self.wants_variables = wants_variables;
        let mut linear = self.linear(expr)?;
        collect_terms(&mut linear.terms);
        Ok(linear)
    }

    pub(super) fn linear(&mut self, expr: &Expr<'a>) -> Checked<Linear> {
        match &expr.kind {
            ExprKind::Number(value, rivals) => {
                rivals.iter().try_for_each(|rival| self.check_rival(expr, value, rival))?;
                Ok(Linear::number(value.clone()))
            }
            ExprKind::Path(path) => self.path(expr, path),
            ExprKind::Rust(value, span) => {
                self.adopt(value);
                Ok(Linear::part(
                    Part::Rust(value.clone(), *span, self.meaning(value, *span)),
                    false,
                ))
            }
            ExprKind::Forwarded(fragment) => self.forwarded(fragment),
            ExprKind::Sum(terms) => self.sum(terms),
            ExprKind::Product(factors) => self.product(factors),
            ExprKind::Power(pair) => self.power(expr, &pair[0], &pair[1]),
            ExprKind::Summation(repeated) => {
                let summation = self.summation(expr, repeated, false)?;
                let has_variables = summation.body.has_variables;
                Ok(Linear::part(Part::Summation(Box::new(summation)), has_variables))
            }
            ExprKind::Call(function, _) if function.is_formula() => {
                self.misplaced_formula(expr, *function)
            }
            ExprKind::Call(function, arguments) => self.call(expr, *function, arguments),
            ExprKind::Relation(_) | ExprKind::Twofold(_) => {
                unreachable!("an expression has no comparison in it")
            }
        }
    }

    fn path(&mut self, expr: &Expr<'a>, path: &Path<'a>) -> Checked<Linear> {
        let (name, postfix) = (&path.root, path.postfix);
        if is_slice(expr.tokens) {
            return Err(self.misplaced_slice(expr));
        }
        let known = match postfix {
            _ if expr.tokens[0].is('*') => None,
            [] => self.symbols.stated_value(&name.text),
            [_, _, limit] if self.folds_limits && postfix[0].is(':') => {
                limit.word().and_then(|limit| type_limit(&name.text, limit))
            }
            _ => None,
        };
        if let Some(number) = known {
            return Ok(Linear::number(number));
        }
        let is_rust = postfix.first().is_some_and(|token| token.is(':')) || expr.tokens[0].is('*');
        if self.symbols.is_data(&name.text) || is_rust {
            return self.data(path);
        }
        if path.is_glued && is_number_type(&name.text) && !self.symbols.is_variable(&name.text) {
            return Err(self.type_suffix(expr, name));
        }
        if self.is_infinity(&name.text) {
            return Err(self.misplaced_infinity(expr.site()));
        }
        if postfix.iter().any(|token| token.inside(Delimiter::Bracket).is_none()) {
            return Err(self.call_or_field(expr, path));
        }
        self.target(path).map(|target| self.symbols.linear(target))
    }

    /// `x[v, _]`.
    pub(super) fn slice(&mut self, expr: &Expr, path: &Path<'a>) -> Checked<Target> {
        if self.symbols.is_data(&path.root.text) {
            let help = format!("write `sum({}[i] for i in set)`", path.root.text);
            return Err(self.errors.report(
                expr.site(),
                "only a family of the model has slices",
                help,
            ));
        }
        self.target(path)
    }

    fn target(&mut self, path: &Path<'a>) -> Checked<Target> {
        let (name, postfix, mut indices) = (&path.root, path.postfix, Vec::new());
        if let Some(datum) = &path.datum {
            let entries = &datum.choose(self.errors)?.entries;
            indices.extend(entries.iter().flat_map(|entry| &entry.indices).cloned());
            for index in &indices {
                self.adopt_strictly(index);
            }
        } else {
            self.check_capture(name);
        }
        self.symbols.target(name, postfix, &indices, self.errors)
    }

    /// Rust data. Its name keeps its own span, so it means what it does where it was written, even
    /// if another macro has an index of that name. No call can take a variable, so `rate(x + y)` is
    /// a product.
    fn data(&mut self, path: &Path<'a>) -> Checked<Linear> {
        if let Some(product) = &path.product
            && self.names_variable(&path.postfix[path.postfix.len() - 1..])
        {
            let (datum, rest) = product.choose(self.errors)?;
            self.adopt_datum(datum);
            let factors = vec![Linear::part(
                Part::Datum(datum.clone(), self.meaning(&datum.start, datum.span)),
                false,
            )];
            return Ok(Linear::part(
                Part::Product(factors, Some(Box::new(self.linear(rest)?))),
                true,
            ));
        }
        let datum = match &path.datum {
            Some(datum) => datum.choose(self.errors)?.clone(),
            None => {
                let (start, span) = (rust::name(path.root.ident()), path.root.span);
                Datum { start, entries: Vec::new(), derefs: 0, span }
            }
        };
        self.adopt_datum(&datum);
        let meaning = self.meaning(&datum.start, datum.span);
        Ok(Linear::part(Part::Datum(datum, meaning), false))
    }

    fn sum(&mut self, terms: &[(bool, Expr<'a>)]) -> Checked<Linear> {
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

    fn product(&mut self, factors: &[(Operator, Expr<'a>)]) -> Checked<Linear> {
        let (mut number, mut data) = (Number::ONE, Vec::new());
        let mut variable: Option<(Linear, &Expr)> = None;
        let (mut after_divisor, mut previous, mut has_star) = (false, None, false);
        let folded: Vec<Checked<Linear>> =
            factors.iter().map(|(_, expr)| self.linear(expr)).collect();
        for ((operator, expr), factor) in factors.iter().zip(folded) {
            let (factor, divides) = (factor?, *operator == Operator::Divided);
            if after_divisor && *operator == Operator::Beside && !factor.has_variables {
                return Err(self.unclear_divisor(expr));
            }
            if let Some(before) =
                previous.filter(|_| *operator == Operator::Beside && !factor.has_variables)
            {
                self.doubtful_exponent(before, expr);
            }
            (after_divisor, previous) = (divides, Some(expr));
            has_star |= *operator == Operator::Times;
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
                (_, Some((other, first)))
                    if has_star
                        && self.allows_products
                        && (self.is_switch(other) || self.is_switch(&factor)) =>
                {
                    for (position, _) in other.terms.iter().chain(&factor.terms) {
                        self.symbols.variables[*position].uses.in_products += 1;
                    }
                    (variable, has_star) = (
                        Some((Linear::call(Function::Product, [other.clone(), factor]), *first)),
                        false,
                    );
                }
                (_, Some((_, first))) => {
                    return Err(self.product_of_variables(first, *operator, expr));
                }
                (_, None) => (variable, has_star) = (Some((factor, expr)), false),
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

    fn power(&mut self, whole: &Expr, base: &Expr<'a>, exponent: &Expr<'a>) -> Checked<Linear> {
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
