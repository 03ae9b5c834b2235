//! The contents of an expression: terms, a constant, and calls of functions on other forms.
//!
//! A call that has a name is shared by all that use it, so forms make a graph that may be far smaller
//! than its tree. Whatever walks it must remember the calls that it has seen.

use std::sync::Arc;

use hashbrown::HashMap;

use super::function::Normal;
use super::{Data, Function, Interval, Limits, Variable};
use crate::number::{Number, Value};

/// How deep calls may nest. Every recursion over a form is bounded by it.
const MAX_DEPTH: usize = 128;

/// Terms in any order, and a constant.
#[derive(Debug, Clone)]
pub struct Form {
    /// A variable may come more than once.
    pub terms: Vec<(Variable, Number)>,
    /// The terms that are not linear.
    pub calls: Calls,
    /// Also where a NaN or a division by zero is kept, until a model reports it.
    pub constant: Value,
}

/// Calls with their coefficients.
pub type Calls = Vec<(Arc<Call>, Number)>;

/// What is known of each call that a walk has seen.
pub type ByCall<T> = HashMap<*const Call, T>;

/// A function with its arguments: a term that is not linear, or a formula.
pub struct Call {
    /// What is called.
    pub function: Function,
    /// They are in the function's normal form. Each is collected, and has a finite constant.
    pub arguments: Vec<Form>,
    /// The last variable that it has of each owner. A model that has these has the others too,
    /// unless it has removed some.
    witnesses: Vec<Variable>,
    depth: usize,
}

/// Without its arguments, which would repeat all that is shared.
impl std::fmt::Debug for Call {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}(…)", self.function.name())
    }
}

impl Call {
    /// Those of its arguments that are formulas.
    pub fn formulas(&self) -> impl Iterator<Item = &Arc<Self>> {
        self.arguments.iter().filter_map(Form::formula)
    }

    /// If it keeps a form within closed bounds, that form and those bounds.
    pub fn range(&self) -> Option<(&Form, Interval)> {
        let end = |at: usize| Some(self.arguments[at].number());
        let (lower, upper) = match self.function {
            Function::AtMost => (None, end(1)),
            Function::AtLeast => (end(1), None),
            Function::Equal => (end(1), end(1)),
            Function::Between => (end(1), end(2)),
            _ => return None,
        };
        Some((&self.arguments[0], Interval { lower, upper }))
    }

    /// If it has a value only where a form is within bounds, that form and those bounds.
    pub fn domain(&self) -> Option<(&Form, Interval)> {
        (self.function == Function::Piecewise).then(|| {
            let [lower, upper] =
                [1, self.arguments.len() / 2].map(|at| Some(self.arguments[at].number()));
            (&self.arguments[0], Interval { lower, upper })
        })
    }

    /// Each call that these reach, once and after those in its arguments; and how often each is used.
    pub fn reached<'a>(
        calls: impl IntoIterator<Item = &'a Arc<Self>>,
    ) -> (Vec<&'a Arc<Self>>, ByCall<usize>) {
        fn visit<'a>(
            call: &'a Arc<Call>,
            order: &mut Vec<&'a Arc<Call>>,
            uses: &mut ByCall<usize>,
        ) {
            if *uses.entry(Arc::as_ptr(call)).and_modify(|count| *count += 1).or_insert(1) == 1 {
                call.arguments
                    .iter()
                    .flat_map(Form::callees)
                    .for_each(|inner| visit(inner, order, uses));
                order.push(call);
            }
        }
        let (mut order, mut uses) = Default::default();
        calls.into_iter().for_each(|call| visit(call, &mut order, &mut uses));
        (order, uses)
    }
}

impl Default for Form {
    fn default() -> Self {
        Self { terms: Vec::new(), calls: Vec::new(), constant: Value::ZERO }
    }
}

impl From<Value> for Form {
    fn from(constant: Value) -> Self {
        Self { constant, ..Self::default() }
    }
}

impl From<Number> for Form {
    fn from(constant: Number) -> Self {
        Value::Finite(constant).into()
    }
}

impl From<Variable> for Form {
    fn from(variable: Variable) -> Self {
        Self { terms: vec![(variable, Number::ONE)], ..Self::default() }
    }
}

impl From<Arc<Call>> for Form {
    fn from(call: Arc<Call>) -> Self {
        Self { calls: vec![(call, Number::ONE)], ..Self::default() }
    }
}

impl Form {
    /// `function` of the arguments. If they are invalid, the constant says why.
    pub fn call(function: Function, arguments: Vec<Self>) -> Self {
        Self::try_call(function, arguments).unwrap_or_else(|reason| Value::Invalid(reason).into())
    }

    fn try_call(function: Function, mut arguments: Vec<Self>) -> Result<Self, &'static str> {
        for argument in &mut arguments {
            if let Value::Invalid(reason) = argument.constant {
                return Err(reason);
            }
            argument.collect();
        }
        let (function, arguments) = match function.normalise(arguments)? {
            Normal::Arguments(function, arguments) => (function, arguments),
            Normal::Simpler(form) => return Ok(form),
        };
        arguments.iter().try_for_each(|form| form.constant.clone().finite().map(drop))?;
        let depth =
            1 + arguments.iter().flat_map(Self::callees).map(|call| call.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err("functions and logic are nested more than 128 deep");
        }
        let mut witnesses: Vec<Variable> = arguments.iter().flat_map(Self::witnesses).collect();
        witnesses.sort_unstable_by_key(|x| (x.__owner, std::cmp::Reverse(x.__index)));
        witnesses.dedup_by_key(|x| x.__owner);
        witnesses.shrink_to_fit();
        let call = Call { function, arguments, witnesses, depth };
        if call.witnesses.is_empty() && !function.is_formula() {
            let value = Evaluation::new(&Data::default(), &[]).call(&call);
            return value
                .map(Self::from)
                .ok_or("the argument of a `piecewise` is outside its points");
        }
        Ok(Arc::new(call).into())
    }

    /// The formula that keeps this form within `limits`.
    pub fn within(self, limits: Limits<Value>) -> Self {
        match limits {
            Limits::AtMost(upper) => Self::call(Function::AtMost, vec![self, upper.into()]),
            Limits::AtLeast(lower) => Self::call(Function::AtLeast, vec![self, lower.into()]),
            Limits::Equal(both) => Self::call(Function::Equal, vec![self, both.into()]),
            Limits::Between(lower, upper) => {
                Self::call(Function::Between, vec![self, lower.into(), upper.into()])
            }
        }
    }

    /// The formula that it is, if it is one.
    pub fn formula(&self) -> Option<&Arc<Call>> {
        let ([(call, factor)], [], Value::Finite(constant)) =
            (&self.calls[..], &self.terms[..], &self.constant)
        else {
            return None;
        };
        (call.function.is_formula() && factor.is_one() && constant.is_zero()).then_some(call)
    }

    pub(crate) fn has_formula(&self) -> bool {
        self.callees().any(|call| call.function.is_formula())
    }

    /// Each variable in it or in its calls, perhaps more than once.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        let inner = Call::reached(self.callees()).0.into_iter().flat_map(|call| &call.arguments);
        [self].into_iter().chain(inner).flat_map(|form| &form.terms).map(|term| term.0)
    }

    /// Its calls, without their coefficients.
    pub fn callees(&self) -> impl Iterator<Item = &Arc<Call>> {
        self.calls.iter().map(|term| &term.0)
    }

    /// Adds `factor` times `other`.
    pub fn add_multiple(&mut self, other: &Self, factor: &Value) {
        self.constant = self.constant.plus(&other.constant.times(factor));
        match factor.clone().finite() {
            Ok(factor) => {
                self.terms.extend(other.terms.iter().map(|(x, a)| (*x, a * &factor)));
                self.calls.extend(other.calls.iter().map(|(e, a)| (e.clone(), a * &factor)));
            }
            Err(reason) if !other.is_constant() => self.constant = Value::Invalid(reason),
            Err(_) => {}
        }
    }

    /// The constant of a form that a model has accepted, which is finite.
    pub fn number(&self) -> Number {
        self.constant.clone().finite().unwrap_or_default()
    }

    /// Whether it has no terms and no calls.
    pub fn is_constant(&self) -> bool {
        self.terms.is_empty() && self.calls.is_empty()
    }

    /// Variables that a model has only if it has, or has had, all of this form's.
    pub(crate) fn witnesses(&self) -> impl Iterator<Item = Variable> {
        let inner = self.calls.iter().flat_map(|term| &term.0.witnesses);
        self.terms.iter().map(|term| term.0).chain(inner.copied())
    }

    pub(super) fn as_constant(&self) -> Result<Value, &'static str> {
        self.is_constant()
            .then(|| self.constant.clone())
            .ok_or("a variable stands where only a number can")
    }

    /// The true value, given one for each column of a model; or `None` if a function has none there.
    pub fn value(&self, data: &Data, values: &[Number]) -> Option<Number> {
        Evaluation::new(data, values).form(self)
    }

    /// Adds up like terms, and drops those that cancel.
    pub(super) fn collect(&mut self) {
        self.collect_terms();
        self.calls = collected(std::mem::take(&mut self.calls));
    }

    #[inline]
    pub(super) fn collect_terms(&mut self) {
        if !self.terms.is_sorted_by(|a, b| a.0.__index < b.0.__index) {
            self.add_like_terms();
        }
        self.terms.retain(|term| !term.1.is_zero());
    }

    fn add_like_terms(&mut self) {
        self.terms.sort_unstable_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let is_like = next.0 == kept.0;
            if is_like {
                kept.1 += &next.1;
            }
            is_like
        });
    }
}

/// The calls with each one once, in the order in which they first come.
pub(super) fn collected(calls: Calls) -> Calls {
    let (mut kept, mut positions) = (Calls::new(), HashMap::new());
    for (call, coefficient) in calls {
        let position = *positions.entry(Arc::as_ptr(&call)).or_insert(kept.len());
        match kept.get_mut(position) {
            Some(term) => term.1 += &coefficient,
            None => kept.push((call, coefficient)),
        }
    }
    kept.retain(|term| !term.1.is_zero());
    kept
}

/// The true values of forms at one point. What they share is evaluated once.
pub struct Evaluation<'a> {
    data: &'a Data,
    values: &'a [Number],
    known: ByCall<Option<Number>>,
}

impl<'a> Evaluation<'a> {
    /// At the point with a value for each column of a model.
    pub fn new(data: &'a Data, values: &'a [Number]) -> Self {
        Self { data, values, known: ByCall::new() }
    }

    /// The value of a form, unless a function has none here.
    pub fn form(&mut self, form: &Form) -> Option<Number> {
        let linear = form
            .terms
            .iter()
            .fold(form.number(), |sum, (x, a)| sum + a * &self.values[self.data.place(*x)]);
        form.calls.iter().try_fold(linear, |sum, (call, a)| Some(sum + a * self.call(call)?))
    }

    /// The value of a call, which must outlive the evaluation.
    pub fn call(&mut self, call: &Call) -> Option<Number> {
        if let Some(value) = self.known.get(&std::ptr::from_ref(call)) {
            return value.clone();
        }
        let arguments: Option<Vec<Number>> =
            call.arguments.iter().map(|form| self.form(form)).collect();
        let value = arguments.and_then(|arguments| call.function.value(&arguments));
        self.known.insert(call, value.clone());
        value
    }
}
