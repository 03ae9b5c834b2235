//! The value of an expression, while compiling.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::{Bound, RangeBounds};

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::{Form, Function, Limits};

use super::items::{Bindings, Item, site};
use super::symbolic::Unknowns;
use crate::diagnostic::Site;
use crate::program::{End, Linear, Part, Program, Summation, Target};
use crate::rust::{self, Rust};
use crate::syntax::{Generator, Set};

/// How many rounds of loops, and terms that come of a name, the compiler goes through.
pub const MAX_STEPS: usize = 300_000;

/// Why the compiler cannot run a statement.
pub enum Stop {
    /// This is run-time data, or Rust that only the program can run.
    Dynamic(Site),
    /// This would overflow if rustc inferred an unsigned type, as it may.
    Unsigned(Site),
    TooLarge,
    /// rustc's evaluation cannot decide this.
    Unstated(&'static str),
    Fault(String),
}

pub type Run<T> = Result<T, Stop>;

/// What a name stands for: a form for each key. A name without indices has the empty key.
#[derive(Default)]
pub struct Members {
    entries: Vec<(Item, Form)>,
    positions: HashMap<Item, usize>,
}

impl Members {
    pub fn enrol(&mut self, key: Item, form: Form) -> Run<()> {
        let repeated = self.positions.insert(key.clone(), self.entries.len());
        self.entries.push((key, form));
        repeated.map_or(Ok(()), |_| Err(Stop::Fault("the key is repeated in its set".into())))
    }

    fn forms(&self) -> impl Iterator<Item = &Form> {
        self.entries.iter().map(|entry| &entry.1)
    }
}

pub struct Evaluator<'p, 'a> {
    pub program: &'p Program<'a>,
    /// For each of the program's variables.
    pub members: Vec<Members>,
    pub steps: Cell<usize>,
    /// The member that the slice at hand is at.
    pub picked: RefCell<Form>,
    pub unknowns: RefCell<Unknowns>,
}

impl Evaluator<'_, '_> {
    fn charge(&self, steps: usize) -> Run<()> {
        self.steps.set(self.steps.get() + steps);
        if self.steps.get() > MAX_STEPS { Err(Stop::TooLarge) } else { Ok(()) }
    }

    /// The indices in each round of these loops in which the condition holds.
    pub fn rounds(
        &self,
        outer: &Bindings,
        generators: &[Generator],
        condition: Option<&Rust>,
    ) -> Run<Vec<Bindings>> {
        let Some((first, later)) = generators.split_first() else {
            let holds = condition.map_or(Ok(true), |condition| outer.holds(condition))?;
            return Ok(Vec::from_iter(holds.then(|| outer.clone())));
        };
        let (set, site) = match (&first.set, self.program.family_in(&first.set)) {
            (_, Some(family)) => {
                let keys = self.members[family].entries.iter().map(|entry| entry.0.clone());
                (Item::List(Vec::from_iter(keys).into()), first.span)
            }
            (Set::Computed(set), _) => (outer.value(set)?, first.span),
            (Set::Named(datum), _) => (outer.datum(datum)?, datum.span),
        };
        let Item::List(items) = set else { return Err(Stop::Dynamic(site.into())) };
        self.charge(items.len())?;
        let mut rounds = Vec::new();
        for item in items.iter().cloned() {
            let (mut inner, mut passes) = (outer.clone(), true);
            inner.bind(&first.pattern, item)?;
            for filter in &first.filters {
                passes = passes && inner.holds(filter)?;
            }
            if passes {
                rounds.append(&mut self.rounds(&inner, later, condition)?);
            }
        }
        Ok(rounds)
    }

    /// One member, a slice, or all of a family.
    pub fn target(&self, at: &Bindings, target: &Target) -> Run<Vec<&Form>> {
        let members = &self.members[target.variable];
        let Some(indices) = &target.indices else { return Ok(members.forms().collect()) };
        if target.is_slice() {
            return self.slice(at, members, indices);
        }
        let key = Item::key(indices.iter().map(|index| at.index(index)).collect::<Run<_>>()?);
        let name = &self.program.variables[target.variable].name.text;
        let &position = members.positions.get(&key).ok_or_else(|| {
            Stop::Fault(format!("there is no `{name}[{key}]`: the index is outside its set"))
        })?;
        Ok(vec![&members.entries[position].1])
    }

    fn slice<'m>(
        &self,
        at: &Bindings,
        members: &'m Members,
        indices: &[Rust],
    ) -> Run<Vec<&'m Form>> {
        let slot = |index: &Rust| match rust::bare(index) {
            syn::Expr::Infer(_) => Ok((Bound::Unbounded, Bound::Unbounded)),
            syn::Expr::Range(range) => at.ends(range),
            _ => at.index(index).map(|item| (Bound::Included(item.clone()), Bound::Included(item))),
        };
        let slots: Vec<(Bound<Item>, Bound<Item>)> =
            indices.iter().map(slot).collect::<Run<_>>()?;
        let fits = |(key, _): &&(Item, Form)| match (key, &slots[..]) {
            (Item::Tuple(parts), [_, _, ..]) => {
                slots.iter().zip(parts).all(|(slot, part)| slot.contains(part))
            }
            _ => slots.iter().all(|slot| slot.contains(key)),
        };
        self.charge(members.entries.len() / 16)?;
        Ok(members.entries.iter().filter(fits).map(|entry| &entry.1).collect())
    }

    fn copy(&self, form: &Form) -> Run<Form> {
        self.charge(form.terms.len() + form.calls.len()).map(|()| form.clone())
    }

    /// The body's value in each round.
    fn each(&self, at: &Bindings, summation: &Summation) -> Run<Vec<Form>> {
        if let Some(target) = &summation.slice {
            let round = |member: &Form| {
                self.picked.replace(self.copy(member)?);
                self.form(at, &summation.body)
            };
            return self.target(at, target)?.into_iter().map(round).collect();
        }
        let rounds = self.rounds(at, &summation.generators, summation.condition.as_ref())?;
        rounds.iter().map(|round| self.form(round, &summation.body)).collect()
    }

    pub fn form(&self, at: &Bindings, linear: &Linear) -> Run<Form> {
        let mut form = Form::from(Value::Finite(linear.constant.clone()));
        for (variable, coefficient) in &linear.terms {
            let handles = self.members[*variable].forms().flat_map(|form| &form.terms);
            form.terms.extend(handles.map(|term| (term.0, coefficient.clone())));
        }
        for (number, part) in &linear.parts {
            form.add_multiple(&self.part(at, part)?, &Value::Finite(number.clone()));
        }
        Ok(form)
    }

    fn part(&self, at: &Bindings, part: &Part) -> Run<Form> {
        let one = Value::Finite(Number::ONE);
        let mut sum = Form::default();
        Ok(match part {
            Part::Member(target) => {
                self.copy(self.target(at, target)?.pop().ok_or(Stop::Dynamic(target.span.into()))?)?
            }
            Part::Datum(datum, _) => match at
                .datum(datum)
                .and_then(|item| item.number().ok_or(Stop::Dynamic(datum.span.into())))
            {
                Ok(number) => number.into(),
                Err(stop) => {
                    self.unknowns.borrow_mut().constant(self.program, datum).ok_or(stop)?
                }
            },
            Part::Rust(rust, ..) => {
                at.value(rust)?.number().ok_or_else(|| Stop::Dynamic(site(&**rust)))?.into()
            }
            Part::Picked => self.picked.take(),
            Part::Product(factors, rest) => {
                let mut factors = factors.iter().chain(rest.as_deref());
                factors.try_fold(one.into(), |product, it| {
                    Ok(Form::call(Function::Product, vec![product, self.form(at, it)?]))
                })?
            }
            Part::Reciprocal(divisor) => match self.form(at, divisor)? {
                divisor if divisor.is_constant() => divisor.constant.reciprocal().into(),
                divisor => self.unknowns.borrow_mut().power(divisor, (-Number::ONE).into()),
            },
            Part::Power(pair) => match (self.form(at, &pair[0])?, self.form(at, &pair[1])?) {
                (base, exponent) if base.is_constant() && exponent.is_constant() => {
                    base.constant.power(&exponent.constant).into()
                }
                (base, exponent) => self.unknowns.borrow_mut().power(base, exponent),
            },
            Part::Summation(summation) => {
                for term in &self.each(at, summation)? {
                    sum.add_multiple(term, &one);
                }
                sum
            }
            Part::Call(function, arguments) => {
                let each = arguments.iter().map(|argument| self.each(at, argument));
                Form::call(*function, each.collect::<Run<Vec<Vec<Form>>>>()?.concat())
            }
        })
    }

    pub fn limits(&self, at: &Bindings, limits: &Limits<End>) -> Run<Limits<Value>> {
        let mut outcome = Ok(());
        let values = limits.map(|end| match end {
            End::Infinite { negative } => Value::Infinite { negative: *negative },
            End::Finite(linear) => {
                self.form(at, linear).map(|form| form.constant).unwrap_or_else(|stop| {
                    outcome = Err(stop);
                    Value::ZERO
                })
            }
        });
        outcome.map(|()| values)
    }
}
