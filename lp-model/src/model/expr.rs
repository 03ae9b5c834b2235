//! Linear expressions, their operators, and the relations made from them.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::{Bounds, Form, Limits, Raw, Variable};
use crate::number::{Rational, Scalar, Value};

/// A linear expression, built with `+`, `-`, `*`, `/` and `sum` from variables and numbers.
///
/// A `let` of `lp!` is one too, and may have an `abs`, a `max` or a `min` in it.
///
/// Any [`Scalar`] may stand on the right of an operator. On the left, Rust can infer a literal's
/// type only if there is one choice, so that is an `i64`, an `f64` or a [`Rational`].
#[derive(Debug, Clone)]
#[must_use]
pub struct Expr(pub(super) Form);

impl Raw for Expr {
    type Contents = Form;
    fn raw(&self) -> &Form {
        &self.0
    }
}

impl Form {
    /// The public type.
    pub fn into_expr(self) -> Expr {
        Expr(self)
    }
}

/// An expression between bounds, ready for [`Model::add_constraint`](crate::Model::add_constraint).
#[derive(Debug, Clone)]
#[must_use = "a relation does nothing until it is added to a model"]
pub struct Relation {
    pub(super) body: Form,
    pub(super) limits: Limits<Value>,
}

impl Expr {
    fn scaled(self, factor: Value) -> Self {
        let Self(mut form) = self;
        form.constant = form.constant.times(&factor);
        match factor.finite() {
            Ok(factor) => {
                for term in &mut form.terms {
                    term.1 = &term.1 * &factor;
                }
                for term in &mut form.calls {
                    term.1 = &term.1 * &factor;
                }
            }
            Err(reason) if !form.is_constant() => form.constant = Value::Invalid(reason),
            Err(_) => {}
        }
        Self(form)
    }

    fn compare(self, right: Self, comparison: fn(Value) -> Limits<Value>) -> Relation {
        Relation { body: (self - right).0, limits: comparison(Value::ZERO) }
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self::from(0)
    }
}

impl From<Variable> for Expr {
    fn from(variable: Variable) -> Self {
        Self(variable.into())
    }
}

impl From<&Variable> for Expr {
    fn from(variable: &Variable) -> Self {
        (*variable).into()
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl<T: Scalar> From<T> for Expr {
    fn from(constant: T) -> Self {
        Self(constant.to_value().into())
    }
}

/// Adds `right` to `left`, and never copies a much longer list: `e = x + e` is as quick as `e += x`.
#[inline]
fn join<T>(left: &mut Vec<T>, right: &mut Vec<T>) {
    if right.len() > left.len() + 32 {
        std::mem::swap(left, right);
    }
    left.append(right);
}

impl<T: Into<Expr>> AddAssign<T> for Expr {
    fn add_assign(&mut self, right: T) {
        let Self(mut right) = right.into();
        join(&mut self.0.terms, &mut right.terms);
        join(&mut self.0.calls, &mut right.calls);
        self.0.constant = self.0.constant.plus(&right.constant);
    }
}

impl<T: Into<Expr>> SubAssign<T> for Expr {
    fn sub_assign(&mut self, right: T) {
        *self += -right.into();
    }
}

impl<T: Into<Expr>> std::iter::Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| sum + term)
    }
}

macro_rules! operators {
    ($($linear:ty),*) => {$(
        impl<T: Into<Expr>> Add<T> for $linear {
            type Output = Expr;
            fn add(self, right: T) -> Expr {
                let mut sum = Expr::from(self);
                sum += right;
                sum
            }
        }
        impl<T: Into<Expr>> Sub<T> for $linear {
            type Output = Expr;
            fn sub(self, right: T) -> Expr {
                self.add(right.into().neg())
            }
        }
        impl<T: Scalar> Mul<T> for $linear {
            type Output = Expr;
            fn mul(self, factor: T) -> Expr {
                Expr::from(self).scaled(factor.to_value())
            }
        }
        impl<T: Scalar> Div<T> for $linear {
            type Output = Expr;
            fn div(self, divisor: T) -> Expr {
                Expr::from(self).scaled(divisor.to_value().reciprocal())
            }
        }
        impl Neg for $linear {
            type Output = Expr;
            fn neg(self) -> Expr {
                self * -1
            }
        }
        number_on_the_left!($linear: i64, f64, Rational, &Rational);
    )*};
}

macro_rules! number_on_the_left {
    ($linear:ty: $($number:ty),*) => {$(
        impl Mul<$linear> for $number {
            type Output = Expr;
            fn mul(self, right: $linear) -> Expr {
                right * self
            }
        }
        impl Add<$linear> for $number {
            type Output = Expr;
            fn add(self, right: $linear) -> Expr {
                right + self
            }
        }
        impl Sub<$linear> for $number {
            type Output = Expr;
            fn sub(self, right: $linear) -> Expr {
                Expr::from(self) - right
            }
        }
    )*};
}

operators!(Expr, &Expr, Variable, &Variable);

macro_rules! relations {
    ($($linear:ty),*) => {$(
        impl $linear {
            /// The relation `self <= right`.
            pub fn leq(self, right: impl Into<Expr>) -> Relation {
                Expr::from(self).compare(right.into(), Limits::AtMost)
            }

            /// The relation `self >= right`.
            pub fn geq(self, right: impl Into<Expr>) -> Relation {
                Expr::from(self).compare(right.into(), Limits::AtLeast)
            }

            /// The relation `self = right`.
            pub fn equals(self, right: impl Into<Expr>) -> Relation {
                Expr::from(self).compare(right.into(), Limits::Equal)
            }

            /// The relation that keeps `self` within a range such as `1..=3`.
            pub fn within(self, bounds: impl Bounds) -> Relation {
                Relation { body: Expr::from(self).0, limits: bounds.limits() }
            }
        }
    )*};
}

relations!(Expr, Variable);
