//! Gathers the data of an `lp!` as the program runs, into one expression at a time.
//!
//! Bad data never panics: its scope records the first fault, building goes on so that every handle
//! exists, and `solve` reports it.

use std::cell::Cell;
use std::hash::Hash;
use std::sync::Arc;

use exact_lp_model::arithmetic::Value;
use exact_lp_model::building::{Form, Function};
use exact_lp_model::contents::Raw;
use exact_lp_model::{Constraint, Expr, Scalar, Variable};

use super::literal::{self, Constant};
use super::scope::Scope;
use super::statement::Namer;
use super::term::Term;
use crate::key::{Key, member_name};
use crate::members::Members;
use crate::pattern::Pattern;
use crate::{ExprFamily, Family};

#[derive(Default)]
pub struct Assembler {
    pub(super) namer: Namer,
    /// The variables that have no index.
    pub(super) scalars: Vec<Variable>,
    /// The labelled constraints that have no index.
    pub(super) labels: Vec<Constraint>,
    /// The expression being added up.
    pub(super) form: Form,
    /// The position of the last member that was looked up, and the step that led to it.
    last_member: Cell<(usize, usize)>,
}

/// How far the expression had come: its numbers of terms and of extremes, and its constant.
pub struct Checkpoint(usize, usize, Value);

/// An `abs`, a `max` or a `min` whose arguments are being added up, after the expression so far.
pub struct Call {
    outer: Checkpoint,
    arguments: Vec<Form>,
}

#[inline]
pub fn value<T: Scalar + ?Sized>(data: &T) -> Value {
    data.to_value()
}

#[inline]
pub fn binary_value<T: Scalar + ?Sized>(data: &T) -> Value {
    data.to_binary_value()
}

/// The value of a `let` that has no variables.
pub fn constant(expr: Option<&Expr>) -> Value {
    expr.map_or(Value::ZERO, |expr| expr.raw().constant.clone())
}

pub fn family<H, K, const N: usize>(members: Members<H, K, N>) -> Family<H, K, N> {
    Family(Arc::new(members))
}

pub fn expressions<K, const N: usize>(members: Members<Expr, K, N>) -> ExprFamily<K, N> {
    ExprFamily(Arc::new(members))
}

/// The members that a slice picks. An index that none has makes it empty.
pub fn slice<H, K, const N: usize>(
    family: &Members<H, K, N>,
    pattern: impl Pattern<K>,
) -> impl Iterator<Item = &H> {
    pattern.to_partial().into_iter().flat_map(|partial| family.slice(partial))
}

impl Assembler {
    pub fn new(extends: bool) -> Self {
        Self { namer: Namer::new(extends), ..Self::default() }
    }

    pub fn variable(&self, scalar: usize) -> Variable {
        self.scalars[scalar]
    }

    pub fn constraint(&self, label: usize) -> Constraint {
        self.labels[label]
    }

    pub fn keep(&mut self, labelled: Constraint) {
        self.labels.push(labelled);
    }

    /// Looks up a member. Loops mostly step evenly through a family, so the next position is tried
    /// first: in a large family, hashing would miss the cache every time.
    #[inline]
    pub fn member<'a, H, K: Hash + Eq, const N: usize>(
        &self,
        family: &'a Members<H, K, N>,
        key: impl Key<K, N>,
        scope: &Scope,
    ) -> Option<&'a H> {
        let (last, stride) = self.last_member.get();
        let Some((position, value)) = family.find(&key, last.wrapping_add(stride)) else {
            let name = member_name(family.name, &key.parts());
            scope.fail(format_args!("there is no `{name}`: the index is outside its set"));
            return None;
        };
        self.last_member.set((position, position.wrapping_sub(last)));
        Some(value)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.rewind(&Checkpoint(0, 0, Value::ZERO));
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.form.terms.len(), self.form.calls.len(), self.form.constant.clone())
    }

    /// Takes back what was added since the checkpoint.
    #[inline]
    pub fn rewind(&mut self, Checkpoint(terms, calls, constant): &Checkpoint) {
        // Most forms have no calls, and `truncate` would still call their drop code for every term.
        if self.form.calls.len() > *calls {
            self.form.calls.truncate(*calls);
        }
        self.form.terms.truncate(*terms);
        self.form.constant = constant.clone();
    }

    /// Takes the expression.
    pub fn take(&mut self) -> Form {
        std::mem::take(&mut self.form)
    }

    pub fn open_call(&self) -> Call {
        Call { outer: self.checkpoint(), arguments: Vec::new() }
    }

    /// A `continue` in the last argument may have left half of that.
    pub fn start_argument(&mut self, call: &Call) {
        self.rewind(&Checkpoint(call.outer.0, call.outer.1, Value::ZERO));
    }

    pub fn end_argument(&mut self, call: &mut Call) {
        call.arguments.push(Form {
            terms: self.form.terms.split_off(call.outer.0),
            calls: self.form.calls.split_off(call.outer.1),
            constant: self.form.constant.clone(),
        });
    }

    /// Adds `factor` times the function of the call's arguments to the expression.
    pub fn close_call(&mut self, call: Call, function: Function, factor: Value, scope: &Scope) {
        self.rewind(&call.outer);
        self.add_form(&Form::call(function, call.arguments), &factor, scope);
    }

    /// Adds `factor` times each term to the expression.
    pub fn add_terms(&mut self, factor: &Value, terms: literal::Terms, scope: &Scope) {
        for at in 0..terms.len() {
            let (scalar, coefficient) = terms.get(at);
            let product = Value::Finite(coefficient).times(factor);
            self.add_term(product, Some(&self.variable(scalar)), scope);
        }
    }

    /// Adds a term to the expression. One that is `None` has been reported.
    #[inline]
    pub fn add_term(&mut self, coefficient: Value, term: Option<&impl Term>, scope: &Scope) {
        match (term.map(Term::variable), coefficient) {
            (Some(Err(form)), factor) => self.add_form(form, &factor, scope),
            (Some(Ok(variable)), Value::Finite(value)) => self.form.terms.push((variable, value)),
            (_, other) => scope.check(other.finite().map(drop)),
        }
    }

    fn add_form(&mut self, form: &Form, factor: &Value, scope: &Scope) {
        self.form.add_multiple(form, factor);
        if let Value::Invalid(reason) = self.form.constant {
            scope.fail(reason);
        }
    }

    pub fn add_constant(&mut self, value: Value, scope: &Scope) {
        // Here the scope still knows the indices of the sums that the value is in.
        if let Value::Invalid(reason) = value {
            scope.fail(reason);
        }
        self.form.constant = self.form.constant.plus(&value);
    }

    /// Makes a literal sum the expression.
    #[inline]
    pub(super) fn load(&mut self, terms: literal::Terms, constant: Constant) {
        self.rewind(&Checkpoint(0, 0, constant.value()));
        if self.form.terms.capacity() < terms.len() {
            self.form.terms = Vec::with_capacity(terms.len());
        }
        for at in 0..terms.len() {
            let (scalar, coefficient) = terms.get(at);
            self.form.terms.push((self.scalars[scalar], coefficient));
        }
    }
}
