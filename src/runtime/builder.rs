//! Builds the model of an `lp!` as the program runs. Bad data never panics: its scope records the
//! first fault, building goes on so that every handle exists, and `solve` reports it.

use std::cell::Cell;
use std::hash::Hash;
use std::mem;

use exact_lp_model::internal::{Assembly, Interval, Mark, Number, Owner, Terms, Value};

use super::literal::{self, Constant, Step};
use super::scope::{Fault, Scope};
use crate::key::{Key, member_name, write_member_name};
use crate::{Constraint, Family, Model, Scalar, Variable};

#[derive(Default)]
pub struct Builder {
    assembly: Assembly,
    /// The variables that have no index.
    scalars: Vec<Variable>,
    /// The labelled constraints that have no index.
    labels: Vec<Constraint>,
    /// The expression being added up.
    terms: Terms,
    constant: Option<Value>,
    name: String,
    /// The position of the last member that was looked up, and the step that led to it.
    last_member: Cell<(usize, usize)>,
}

/// What an expression or a variable is compared with.
pub enum Limits {
    Equal(Value),
    Between(Option<Value>, Option<Value>),
}

impl Limits {
    fn interval(self, shift: Option<Value>, scope: &Scope) -> Interval {
        let (lower, upper) = match self {
            Self::Equal(value) => (Some(value.clone()), Some(value)),
            Self::Between(lower, upper) => (lower, upper),
        };
        let moved = |end: Value| shift.as_ref().map(|by| end.plus(&by.negated())).unwrap_or(end);
        Interval::from_ends(lower.map(moved), upper.map(moved)).unwrap_or_else(|reason| {
            scope.fail(reason);
            Interval::default()
        })
    }
}

#[inline]
pub fn value<T: Scalar + ?Sized>(data: &T) -> Value {
    data.to_value()
}

pub fn family<H: Copy, K, const N: usize>(name: &'static str) -> Family<H, K, N> {
    Family::new(name)
}

impl Builder {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn run(&mut self, steps: &[Step]) {
        let interval = |lower: Option<Constant>, upper: Option<Constant>| Interval {
            lower: lower.map(Constant::number),
            upper: upper.map(Constant::number),
        };
        for step in steps {
            match *step {
                Step::Declare(names) => {
                    let owner = self.assembly.owner();
                    let add = |name: &&str| owner.variable(self.assembly.variable(name));
                    self.scalars.extend(names.iter().map(add));
                }
                Step::Objective(maximize, terms, constant) => {
                    self.assembly.objective(maximize, &self.columns(terms), constant.number());
                }
                Step::Row(label, terms, lower, upper) => {
                    self.push_row(label, self.columns(terms), interval(lower, upper));
                }
                Step::Bound(scalar, lower, upper) => {
                    self.assembly.bound(self.scalars[scalar].__index, interval(lower, upper));
                }
                Step::Mark(scalar, mark) => self.mark(Some(self.scalars[scalar]), mark),
            }
        }
    }

    pub fn owner(&self) -> Owner {
        self.assembly.owner()
    }

    pub fn variable(&self, scalar: usize) -> Variable {
        self.scalars[scalar]
    }

    pub fn constraint(&self, label: usize) -> Constraint {
        self.labels[label]
    }

    /// Looks up a member. Loops mostly step evenly through a family, so the next position is tried
    /// first: in a large family, hashing would miss the cache every time.
    #[inline]
    pub fn member<K: Hash + Eq, const N: usize>(
        &self,
        family: &Family<Variable, K, N>,
        key: impl Key<K, N>,
        scope: &Scope,
    ) -> Option<Variable> {
        let (last, stride) = self.last_member.get();
        let Some((position, &variable)) = family.find(&key, last.wrapping_add(stride)) else {
            let name = member_name(family.name(), &key.parts());
            scope.fail(format_args!("there is no `{name}`: the index is outside its set"));
            return None;
        };
        self.last_member.set((position, position.wrapping_sub(last)));
        Some(variable)
    }

    /// Adds the variable that `scope` is the member of.
    pub fn declare<K: Hash + Eq, const N: usize>(
        &mut self,
        family: &mut Family<Variable, K, N>,
        key: K,
        scope: &Scope,
    ) {
        self.name_member(scope);
        let column = self.assembly.variable(&self.name);
        enrol(family, key, self.assembly.owner().variable(column), scope);
    }

    /// Adds `factor` times each term to the expression.
    pub fn add_terms(&mut self, factor: &Value, terms: literal::Terms, scope: &Scope) {
        for &(scalar, coefficient) in terms {
            let coefficient = coefficient.value().times(factor);
            self.add_term(coefficient, Some(self.scalars[scalar]), scope);
        }
    }

    /// Adds a term to the expression. A variable that is `None` has been reported.
    #[inline]
    pub fn add_term(&mut self, coefficient: Value, variable: Option<Variable>, scope: &Scope) {
        match (coefficient.finite(), variable) {
            (Ok(coefficient), Some(variable)) => {
                self.terms.push((variable.__index, coefficient));
            }
            (Err(reason), _) => scope.fail(reason),
            (_, None) => {}
        }
    }

    pub fn add_constant(&mut self, value: Value, scope: &Scope) {
        // Here the scope still knows the indices of the sums that the value is in.
        if let Value::Invalid(reason) = value {
            scope.fail(reason);
        }
        self.constant = Some(self.constant.take().map(|sum| sum.plus(&value)).unwrap_or(value));
    }

    /// Makes the expression the objective.
    pub fn objective(&mut self, maximize: bool, scope: &Scope) {
        let constant = self.constant.take().map_or(Ok(Number::ZERO), Value::finite);
        let constant = constant.inspect_err(|reason| scope.fail(reason)).unwrap_or_default();
        self.assembly.objective(maximize, &mem::take(&mut self.terms), constant);
    }

    /// Makes the expression a row, with a label or an empty name.
    pub fn row(&mut self, label: &str, limits: Limits, scope: &Scope) {
        let (terms, bounds) = self.take_row(limits, scope);
        self.push_row(label, terms, bounds);
    }

    /// Makes the expression the row that `scope` is the member of.
    pub fn member_row<K: Hash + Eq, const N: usize>(
        &mut self,
        family: &mut Family<Constraint, K, N>,
        key: K,
        limits: Limits,
        scope: &Scope,
    ) {
        self.name_member(scope);
        let (terms, bounds) = self.take_row(limits, scope);
        let row = self.assembly.row(&self.name, terms, bounds);
        enrol(family, key, self.assembly.owner().constraint(row), scope);
    }

    pub fn bound(&mut self, variables: &[Option<Variable>], limits: Limits, scope: &Scope) {
        let has_lower = !matches!(limits, Limits::Between(None, _));
        let bounds = limits.interval(None, scope);
        for column in variables.iter().flatten().map(|variable| variable.__index) {
            // A lower bound of -infinity replaces the default, as any other does.
            if has_lower && bounds.lower.is_none() {
                self.assembly.mark(column, Mark::Free);
            }
            self.assembly.bound(column, bounds.clone());
        }
    }

    pub fn mark(&mut self, variables: impl IntoIterator<Item = Variable>, mark: Mark) {
        variables.into_iter().for_each(|variable| self.assembly.mark(variable.__index, mark));
    }

    pub fn finish(self, fault: Fault) -> Model {
        self.assembly.finish(fault.0.into_inner())
    }

    fn columns(&self, terms: literal::Terms) -> Terms {
        let column = |scalar: usize| self.scalars[scalar].__index;
        terms.iter().map(|&(scalar, value)| (column(scalar), value.number())).collect()
    }

    fn take_row(&mut self, limits: Limits, scope: &Scope) -> (Terms, Interval) {
        // The buffer keeps its capacity, and the row gets no more than it needs.
        (self.terms.drain(..).collect(), limits.interval(self.constant.take(), scope))
    }

    fn push_row(&mut self, label: &str, terms: Terms, bounds: Interval) {
        let row = self.assembly.row(label, terms, bounds);
        if !label.is_empty() {
            self.labels.push(self.assembly.owner().constraint(row));
        }
    }

    fn name_member(&mut self, scope: &Scope) {
        if let Scope::Member(_, _, family, indices) = scope {
            write_member_name(&mut self.name, family, indices);
        }
    }
}

fn enrol<H: Copy, K: Hash + Eq, const N: usize>(
    family: &mut Family<H, K, N>,
    key: K,
    handle: H,
    scope: &Scope,
) {
    if !family.insert(key, handle) {
        scope.fail("the key is repeated in its set");
    }
}
