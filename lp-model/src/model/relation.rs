//! Comparisons of expressions, and the logic that joins them.

use std::ops::Not;
use std::sync::Arc;

use super::{Bounds, Data, Expr, Form, Function, Interval, Limits, Variable};
use crate::number::{Number, Terms, Value};

/// A comparison, or logic of several: ready for [`Model::add_constraint`](crate::Model::add_constraint),
/// or to be proven. `!relation` is its opposite, and `Display` prints it as an [`Expr`] is printed.
///
/// ```
/// # use exact_lp_model::{Model, Relation};
/// let mut model = Model::new();
/// let (open, x) = (model.add_binary("open"), model.add_variable("x", 0..));
/// let batch = model.add_constraint("batch", x.equals(0).or(open.is_one().and(x.within(20..=100))));
/// assert_eq!(model.relation(batch).to_string(), "x = 0 or open and 20 <= x <= 100");
/// ```
#[derive(Debug, Clone)]
#[must_use = "a relation does nothing until it is added to a model"]
pub struct Relation {
    pub(crate) body: Expr,
    /// Without any, the body is a formula.
    pub(crate) limits: Option<Limits<Value>>,
}

impl Relation {
    /// That all the relations hold, which is true of none.
    pub fn all(relations: impl IntoIterator<Item = Self>) -> Self {
        Self::formula(Function::All, relations.into_iter().map(Self::into_formula))
    }

    /// That some relation holds, which is false of none.
    pub fn any(relations: impl IntoIterator<Item = Self>) -> Self {
        Self::formula(Function::Any, relations.into_iter().map(Self::into_formula))
    }

    /// That no two of the expressions are equal.
    pub fn distinct(of: impl IntoIterator<Item = impl Into<Expr>>) -> Self {
        Self::formula(Function::Distinct, of)
    }

    /// That at most one of the expressions is not 0.
    pub fn sos1(of: impl IntoIterator<Item = impl Into<Expr>>) -> Self {
        Self::formula(Function::Sos1, of)
    }

    /// That at most two of the expressions are not 0, and those are neighbours.
    pub fn sos2(of: impl IntoIterator<Item = impl Into<Expr>>) -> Self {
        Self::formula(Function::Sos2, of)
    }

    /// That both hold.
    pub fn and(self, other: Self) -> Self {
        self.joined(Function::All, other)
    }

    /// That one holds, or both.
    pub fn or(self, other: Self) -> Self {
        self.joined(Function::Any, other)
    }

    /// That `other` holds if this does.
    pub fn implies(self, other: Self) -> Self {
        Self::formula(Function::Implies, [self, other].map(Self::into_formula))
    }

    /// That both hold, or neither.
    pub fn iff(self, other: Self) -> Self {
        Self::formula(Function::Iff, [self, other].map(Self::into_formula))
    }

    fn formula(function: Function, arguments: impl IntoIterator<Item = impl Into<Expr>>) -> Self {
        Self { body: Expr::call(function, arguments), limits: None }
    }

    /// `a.or(b).or(c)` is one list, and so does not nest. What is shared stays whole.
    fn joined(self, function: Function, other: Self) -> Self {
        let parts = |Expr { form, glossary, .. }: Expr| match form.formula() {
            Some(list) if list.function == function && Arc::strong_count(list) == 1 => list
                .arguments
                .iter()
                .map(|part| Expr::unnamed(part.clone(), glossary.clone()))
                .collect(),
            _ => vec![Expr::unnamed(form, glossary)],
        };
        Self::formula(function, [self, other].map(Self::into_formula).into_iter().flat_map(parts))
    }

    pub(super) fn into_formula(self) -> Expr {
        let Self { body: Expr { form, glossary, .. }, limits } = self;
        Expr::unnamed(limits.into_iter().fold(form, Form::within), glossary)
    }

    fn compare(left: Expr, right: Expr, comparison: fn(Value) -> Limits<Value>) -> Self {
        let number = &right.form.constant;
        if left.name.is_some() && right.form.is_constant() && number.clone().finite().is_ok() {
            // A `let` stays whole, and so keeps its name.
            return Self { body: left, limits: Some(comparison(number.clone())) };
        }
        Self { body: left - right, limits: Some(comparison(Value::ZERO)) }
    }
}

/// The name and the constant of the `let` that a relation compares with numbers, if it does.
pub fn subject(relation: &Relation) -> Option<(String, Number)> {
    let Expr { form, name, .. } = &relation.body;
    Some((name.as_deref()?.into(), form.constant.clone().finite().ok()?))
}

impl Data {
    /// The terms and the bounds that a relation would have as a row, if it is linear and valid.
    pub fn linear_row(&self, relation: &Relation) -> Option<(Terms, Interval)> {
        let (form, limits) = (relation.body.collected(), relation.limits.as_ref()?);
        let bounds = limits.map(|end| end.plus(&form.constant.negated())).interval().ok()?;
        (form.calls.is_empty() && self.has_all_of(&form)).then(|| (self.terms_of(&form), bounds))
    }
}

impl Not for Relation {
    type Output = Self;

    fn not(self) -> Self {
        Self::formula(Function::Not, [self.into_formula()])
    }
}

impl Variable {
    /// The relation that a variable which is 0 or 1 is 1.
    pub fn is_one(self) -> Relation {
        Relation::formula(Function::Truth, [self])
    }
}

macro_rules! relations {
    ($($linear:ty),*) => {$(
        impl $linear {
            /// The relation `self <= right`.
            pub fn leq(self, right: impl Into<Expr>) -> Relation {
                Relation::compare(self.into(), right.into(), Limits::AtMost)
            }

            /// The relation `self >= right`.
            pub fn geq(self, right: impl Into<Expr>) -> Relation {
                Relation::compare(self.into(), right.into(), Limits::AtLeast)
            }

            /// The relation `self = right`.
            pub fn equals(self, right: impl Into<Expr>) -> Relation {
                Relation::compare(self.into(), right.into(), Limits::Equal)
            }

            /// The relation that keeps `self` within a range such as `1..=3`.
            pub fn within(self, bounds: impl Bounds) -> Relation {
                Relation { body: self.into(), limits: Some(bounds.limits()) }
            }

            /// The relation `self < right`. In a constraint, its variables must be whole.
            pub fn less_than(self, right: impl Into<Expr>) -> Relation {
                Relation::formula(Function::Below, [Expr::from(self), right.into()])
            }

            /// The relation `self > right`. In a constraint, its variables must be whole.
            pub fn greater_than(self, right: impl Into<Expr>) -> Relation {
                Relation::formula(Function::Above, [Expr::from(self), right.into()])
            }

            /// The relation `self != right`. In a constraint, its variables must be whole.
            pub fn differs_from(self, right: impl Into<Expr>) -> Relation {
                Relation::formula(Function::Differs, [Expr::from(self), right.into()])
            }

            /// The relation `self in [a, b, …]`.
            pub fn one_of(self, values: impl IntoIterator<Item = impl Into<Expr>>) -> Relation {
                Relation::formula(Function::In, [Expr::from(self)].into_iter().chain(values.into_iter().map(Into::into)))
            }
        }
    )*};
}

relations!(Expr, Variable);
