//! From forms to bounds on sums, joined by `and` and `or`.
//!
//! The numbers are not known yet, so there can be no big M. Each term becomes a column with the cases
//! that define it exactly, and the search branches on those.

use std::collections::BTreeMap;
use std::sync::Arc;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::{Form, Function};
use exact_lp_model::contents::{ByCall, Call, Interval, Stated};

use super::numbers::{Numbers, Step, Symbol};
use crate::eval::symbolic::{Symbolic, Unknown};

/// Beyond this many comparisons, rustc's evaluation could not finish anyway.
const MOST_BOUNDS: usize = 4000;

/// What was asked for, or why rustc's evaluation cannot be given it.
pub type Flat<T> = Result<T, String>;

/// A coefficient for some columns, and a constant.
#[derive(Clone)]
pub struct Sum {
    pub terms: BTreeMap<usize, Symbol>,
    pub constant: Symbol,
}

pub enum Condition {
    /// A sum has 0 as a bound: an upper one or a lower, and strict or not.
    Bound {
        sum: Sum,
        is_upper: bool,
        is_strict: bool,
    },
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

fn joined(is_all: bool, parts: impl IntoIterator<Item = Condition>) -> Condition {
    let parts = parts.into_iter().collect();
    if is_all { Condition::All(parts) } else { Condition::Any(parts) }
}

pub struct Flattener<'a> {
    model: &'a Symbolic,
    pub numbers: Numbers,
    /// For each column, whether it is whole, and whether it is 0 or 1.
    pub columns: Vec<(bool, bool)>,
    /// What the helper columns are. Any point can meet these.
    pub definitions: Vec<Condition>,
    known: ByCall<Sum>,
    /// Whether a call may get a new column.
    pub may_define: bool,
    bounds: usize,
}

impl<'a> Flattener<'a> {
    pub fn new(model: &'a Symbolic) -> Self {
        let columns = model
            .columns
            .stated()
            .columns()
            .iter()
            .map(|it| (it.integer, it.integer && it.bounds == Interval::UNIT));
        let (numbers, definitions, known) = Default::default();
        Self {
            model,
            numbers,
            columns: columns.collect(),
            definitions,
            known,
            may_define: true,
            bounds: 0,
        }
    }

    pub fn constant(&mut self, number: impl Into<Number>) -> Sum {
        Sum { terms: BTreeMap::new(), constant: self.numbers.number(number) }
    }

    fn column(&mut self, column: usize) -> Sum {
        Sum { terms: [(column, self.numbers.number(1))].into(), ..self.constant(0) }
    }

    fn helper(&mut self, is_whole: bool, is_switch: bool) -> Flat<Sum> {
        if !self.may_define {
            return Err("the term is no part of the problem".into());
        }
        self.columns.push((is_whole, is_switch));
        Ok(self.column(self.columns.len() - 1))
    }

    /// `sum + factor × other`.
    fn add(&mut self, mut sum: Sum, factor: Symbol, other: &Sum) -> Sum {
        let zero = self.numbers.number(0);
        let mut add = |own: &mut Symbol, added: Symbol| {
            let product = self.numbers.step(Step::Multiply(factor, added));
            *own = self.numbers.step(Step::Add(*own, product));
        };
        add(&mut sum.constant, other.constant);
        other
            .terms
            .iter()
            .for_each(|(&column, &a)| add(sum.terms.entry(column).or_insert(zero), a));
        sum.terms.retain(|_, a| *a != zero);
        sum
    }

    fn times(&mut self, factor: Symbol, sum: &Sum) -> Sum {
        let zero = self.constant(0);
        self.add(zero, factor, sum)
    }

    pub fn negated_if(&mut self, sum: &Sum, negate: bool) -> Sum {
        let sign = self.numbers.number(Number::ONE.negated_if(negate));
        self.times(sign, sum)
    }

    /// That a comparison of two sums `holds`, or else that it fails.
    fn compare(&mut self, left: &Sum, function: Function, right: &Sum, holds: bool) -> Condition {
        let minus_one = self.numbers.number(-1);
        let excess = self.add(left.clone(), minus_one, right);
        self.bounds += 1;
        let side = |is_above: bool, is_strict: bool| Condition::Bound {
            sum: excess.clone(),
            is_upper: is_above != holds,
            is_strict: is_strict == holds,
        };
        match function {
            Function::AtMost | Function::Below => side(false, function == Function::Below),
            Function::AtLeast | Function::Above => side(true, function == Function::Above),
            Function::Equal => joined(holds, [side(false, false), side(true, false)]),
            _ => joined(!holds, [side(false, true), side(true, true)]),
        }
    }

    fn all_of<const N: usize>(&mut self, parts: [(&Sum, Function, &Sum); N]) -> Condition {
        joined(true, parts.map(|(left, function, right)| self.compare(left, function, right, true)))
    }

    pub fn sum(&mut self, form: &Form) -> Flat<Sum> {
        let mut sum = self.constant(form.constant.clone().finite()?);
        for (variable, coefficient) in &form.terms {
            let step = match self.model.unknowns.get(*variable) {
                Some(Unknown::Constant(position)) => Some(Step::Constant(*position)),
                Some(Unknown::Power(base, exponent)) => {
                    Some(Step::Power(self.sum(base)?.constant, self.sum(exponent)?.constant))
                }
                None => None,
            };
            let term = match step {
                Some(step) => Sum { terms: BTreeMap::new(), constant: self.numbers.step(step) },
                None => self.column(variable.__index),
            };
            let factor = self.numbers.number(coefficient.clone());
            sum = self.add(sum, factor, &term);
        }
        for (call, coefficient) in &form.calls {
            if !self.known.contains_key(&Arc::as_ptr(call)) {
                let value = self.term(call)?;
                self.known.insert(Arc::as_ptr(call), value);
            }
            let (term, factor) =
                (self.known[&Arc::as_ptr(call)].clone(), self.numbers.number(coefficient.clone()));
            sum = self.add(sum, factor, &term);
        }
        Ok(sum)
    }

    fn term(&mut self, call: &Call) -> Flat<Sum> {
        let (zero, one) = (self.constant(0), self.constant(1));
        if call.function == Function::Count {
            return call.arguments.iter().try_fold(zero.clone(), |count, formula| {
                let truth = self.helper(true, true)?;
                let mut case = |value: &Sum, holds: bool| -> Flat<Condition> {
                    Ok(joined(
                        true,
                        [
                            self.compare(&truth, Function::Equal, value, true),
                            self.condition(formula, holds)?,
                        ],
                    ))
                };
                let cases = [case(&one, true)?, case(&zero, false)?];
                let unit = self
                    .all_of([(&truth, Function::AtLeast, &zero), (&truth, Function::AtMost, &one)]);
                self.definitions.extend([unit, joined(false, cases)]);
                Ok(self.add(count, one.constant, &truth))
            });
        }
        let mut arguments: Vec<Sum> =
            call.arguments.iter().map(|form| self.sum(form)).collect::<Flat<_>>()?;
        match call.function {
            Function::Abs => {
                arguments.push(self.negated_if(&arguments[0], true));
                self.max(&arguments)
            }
            Function::Max | Function::Min => {
                let is_min = call.function == Function::Min;
                let arguments =
                    Vec::from_iter(arguments.iter().map(|sum| self.negated_if(sum, is_min)));
                self.max(&arguments).map(|most| self.negated_if(&most, is_min))
            }
            Function::Floor | Function::Ceil => {
                let is_ceil = call.function == Function::Ceil;
                let argument = self.negated_if(&arguments[0], is_ceil);
                self.floor(&argument).map(|floor| self.negated_if(&floor, is_ceil))
            }
            Function::Remainder => self.remainder(&arguments[0], arguments[1].constant),
            Function::Product => self.product(&arguments[0], &arguments[1]),
            _ => self.piecewise(
                &arguments[0],
                &Vec::from_iter(call.arguments[1..].iter().map(Form::number)),
            ),
        }
    }

    fn max(&mut self, of: &[Sum]) -> Flat<Sum> {
        if of.iter().all(|sum| sum.terms.is_empty()) {
            let constant = of[1..]
                .iter()
                .fold(of[0].constant, |most, sum| self.numbers.step(Step::Max(most, sum.constant)));
            return Ok(Sum { terms: BTreeMap::new(), constant });
        }
        let most = self.helper(false, false)?;
        for (function, is_all) in [(Function::AtLeast, true), (Function::AtMost, false)] {
            let parts =
                Vec::from_iter(of.iter().map(|sum| self.compare(&most, function, sum, true)));
            self.definitions.push(joined(is_all, parts));
        }
        Ok(most)
    }

    fn floor(&mut self, of: &Sum) -> Flat<Sum> {
        if of.terms.is_empty() {
            return Ok(Sum {
                terms: BTreeMap::new(),
                constant: self.numbers.step(Step::Floor(of.constant)),
            });
        }
        let (floor, one) = (self.helper(true, false)?, self.constant(1));
        let next = self.add(floor.clone(), one.constant, &one);
        let definition =
            self.all_of([(&floor, Function::AtMost, of), (of, Function::Below, &next)]);
        self.definitions.push(definition);
        Ok(floor)
    }

    /// It has the sign of the dividend.
    fn remainder(&mut self, dividend: &Sum, divisor: Symbol) -> Flat<Sum> {
        let (size, minus_one, zero) =
            (self.numbers.abs(divisor), self.numbers.number(-1), self.constant(0));
        // This step also stops the build if the divisor is 0.
        let (reciprocal, less) =
            (self.numbers.step(Step::Power(size, minus_one)), self.numbers.negated(size));
        if dividend.terms.is_empty() {
            let ratio = self.times(reciprocal, dividend);
            let [up, down] = [false, true].map(|negate| {
                let ratio = self.negated_if(&ratio, negate);
                self.max(&[ratio, zero.clone()]).and_then(|part| self.floor(&part))
            });
            let quotient = self.add(up?, minus_one, &down?);
            return Ok(self.add(dividend.clone(), less, &quotient));
        }
        let quotient = self.helper(true, false)?;
        let rest = self.add(dividend.clone(), less, &quotient);
        let [most, least] = [size, less].map(|constant| Sum { constant, ..zero.clone() });
        let range =
            self.all_of([(&rest, Function::Below, &most), (&rest, Function::Above, &least)]);
        let positive =
            self.all_of([(dividend, Function::AtLeast, &zero), (&rest, Function::AtLeast, &zero)]);
        let negative =
            self.all_of([(dividend, Function::Below, &zero), (&rest, Function::AtMost, &zero)]);
        self.definitions.extend([range, joined(false, [positive, negative])]);
        Ok(rest)
    }

    /// Beyond its points it goes on straight. That the argument is within them is said apart.
    fn piecewise(&mut self, argument: &Sum, points: &[Number]) -> Flat<Sum> {
        let (xs, ys) = points.split_at(points.len() / 2);
        let (mut line, mut slope) = (self.constant(ys[0].clone()), Number::ZERO);
        for at in 1..xs.len() {
            let (next, start, one) = (
                (&ys[at] - &ys[at - 1]) / (&xs[at] - &xs[at - 1]),
                self.constant(-&xs[at - 1]),
                self.numbers.number(1),
            );
            let parts = [self.add(start, one, argument), self.constant(0)];
            let (past, bend) = (
                if at == 1 { parts[0].clone() } else { self.max(&parts)? },
                self.numbers.number(&next - slope),
            );
            (line, slope) = (self.add(line, bend, &past), next);
        }
        Ok(line)
    }

    fn product(&mut self, left: &Sum, right: &Sum) -> Flat<Sum> {
        let (zero, one, minus_one) = (self.constant(0), self.constant(1), self.numbers.number(-1));
        let is_switch = |sum: &Sum| match Vec::from_iter(&sum.terms)[..] {
            [(&column, &a)] => {
                self.columns[column].1
                    && [(one.constant, zero.constant), (minus_one, one.constant)]
                        .contains(&(a, sum.constant))
            }
            _ => false,
        };
        let (switch, factor) = match (left, right) {
            (number, other) | (other, number) if number.terms.is_empty() => {
                return Ok(self.times(number.constant, other));
            }
            (switch, factor) | (factor, switch) if is_switch(switch) => (switch, factor),
            _ => return Err("a product cannot be decided unless a factor is `b` or `1 - b`".into()),
        };
        let product = self.helper(is_switch(factor), is_switch(factor))?;
        let off =
            self.all_of([(switch, Function::AtMost, &zero), (&product, Function::Equal, &zero)]);
        let on =
            self.all_of([(switch, Function::AtLeast, &one), (&product, Function::Equal, factor)]);
        self.definitions.push(joined(false, [off, on]));
        Ok(product)
    }

    /// That a formula `holds`, or else that it fails.
    pub fn condition(&mut self, formula: &Form, holds: bool) -> Flat<Condition> {
        formula.constant.clone().finite()?;
        let call = formula
            .formula()
            .filter(|_| self.bounds < MOST_BOUNDS)
            .ok_or("a model of this size cannot be decided")?;
        let arguments = &call.arguments;
        if call.function.takes_formulas() {
            let mut part = |at: usize, holds: bool| self.condition(&arguments[at], holds);
            return Ok(match call.function {
                Function::Not => part(0, !holds)?,
                Function::Implies => joined(!holds, [part(0, !holds)?, part(1, holds)?]),
                Function::Iff => joined(
                    false,
                    [
                        joined(true, [part(0, true)?, part(1, holds)?]),
                        joined(true, [part(0, false)?, part(1, !holds)?]),
                    ],
                ),
                _ => joined(
                    (call.function == Function::All) == holds,
                    (0..arguments.len()).map(|at| part(at, holds)).collect::<Flat<Vec<_>>>()?,
                ),
            });
        }
        let sums: Vec<Sum> = arguments.iter().map(|form| self.sum(form)).collect::<Flat<_>>()?;
        let (zero, one) = (self.constant(0), self.constant(1));
        let pairs =
            (0..sums.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let mut compare = |at: usize, function: Function, other: &Sum| {
            self.compare(&sums[at], function, other, holds)
        };
        Ok(match call.function {
            Function::Truth => compare(0, Function::Equal, &one),
            Function::Between => joined(
                holds,
                [compare(0, Function::AtLeast, &sums[1]), compare(0, Function::AtMost, &sums[2])],
            ),
            Function::In => {
                joined(!holds, sums[1..].iter().map(|value| compare(0, Function::Equal, value)))
            }
            Function::Distinct | Function::Sos1 | Function::Sos2
                if sums.len().pow(2) > MOST_BOUNDS =>
            {
                return Err("a model of this size cannot be decided".into());
            }
            Function::Distinct => joined(
                holds,
                pairs.map(|(first, second)| compare(first, Function::Differs, &sums[second])),
            ),
            Function::Sos1 | Function::Sos2 => {
                let apart = pairs.filter(|(first, second)| {
                    call.function == Function::Sos1 || second - first > 1
                });
                joined(
                    holds,
                    apart.map(|(first, second)| {
                        joined(
                            !holds,
                            [first, second].map(|at| compare(at, Function::Equal, &zero)),
                        )
                    }),
                )
            }
            comparison => compare(0, comparison, &sums[1]),
        })
    }
}
