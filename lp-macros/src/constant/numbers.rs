//! The numbers of a model as steps from its constants, which rustc will take.

use std::collections::HashMap;

use exact_lp_model::arithmetic::Number;

/// The position of a step.
pub type Symbol = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    Number(Number),
    Constant(usize),
    Add(Symbol, Symbol),
    Multiply(Symbol, Symbol),
    Power(Symbol, Symbol),
    Max(Symbol, Symbol),
    Floor(Symbol),
}

/// Each step is there once, and what is known already is folded.
#[derive(Default)]
pub struct Numbers {
    pub steps: Vec<Step>,
    positions: HashMap<Step, Symbol>,
}

impl Numbers {
    pub fn known(&self, symbol: Symbol) -> Option<&Number> {
        if let Step::Number(number) = &self.steps[symbol] { Some(number) } else { None }
    }

    pub fn number(&mut self, number: impl Into<Number>) -> Symbol {
        self.step(Step::Number(number.into()))
    }

    pub fn step(&mut self, step: Step) -> Symbol {
        let is = |symbol: Symbol, value: Number| self.known(symbol) == Some(&value);
        let step = match step {
            Step::Add(a, b) | Step::Add(b, a) if is(a, Number::ZERO) => return b,
            Step::Multiply(a, b) | Step::Multiply(b, a)
                if is(a, Number::ONE) || is(b, Number::ZERO) =>
            {
                return b;
            }
            Step::Add(a, b) => {
                self.known(a).zip(self.known(b)).map_or(step, |(a, b)| Step::Number(a + b))
            }
            Step::Multiply(a, b) => match (&self.steps[a], &self.steps[b]) {
                (Step::Number(a), Step::Number(b)) => Step::Number(a * b),
                (_, Step::Number(_)) => return self.step(Step::Multiply(b, a)),
                // Known factors are gathered in front, so that like sums are seen to be alike.
                (Step::Number(outer), &Step::Multiply(inner, rest))
                    if self.known(inner).is_some() =>
                {
                    let factor = self.number(outer * self.known(inner).unwrap_or(&Number::ONE));
                    return self.step(Step::Multiply(factor, rest));
                }
                _ => step,
            },
            _ => step,
        };
        *self.positions.entry(step).or_insert_with_key(|step| {
            self.steps.push(step.clone());
            self.steps.len() - 1
        })
    }

    pub fn negated(&mut self, symbol: Symbol) -> Symbol {
        let minus_one = self.number(-1);
        self.step(Step::Multiply(minus_one, symbol))
    }

    pub fn abs(&mut self, symbol: Symbol) -> Symbol {
        let negated = self.negated(symbol);
        self.step(Step::Max(symbol, negated))
    }
}
