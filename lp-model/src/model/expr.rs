//! Expressions and their operators.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Sub, SubAssign};
use std::sync::Arc;

use super::{Data, Form, Function, Names, Raw, Relation, Variable};
use crate::number::{Rational, Scalar, Value};

/// An expression, built with `+`, `-`, `*`, `/`, `%` and `sum` from variables and numbers, and with the
/// methods here. A `let` of `lp!` is one too.
///
/// `Display` prints it as algebra. A handle has no name, so that is `var#1` unless the expression came
/// from a model: see [`Model::named`](crate::Model::named).
///
/// Any [`Scalar`] may stand on the right of an operator. On the left, Rust can infer a literal's
/// type only if there is one choice, so that is an `i64`, an `f64` or a [`Rational`].
#[derive(Debug, Clone)]
#[must_use]
pub struct Expr {
    pub(super) form: Form,
    pub(crate) glossary: Option<Arc<Glossary>>,
    /// The name of the `let` that it is, until an operator changes it.
    pub(super) name: Option<Arc<str>>,
}

impl Expr {
    pub(super) fn unnamed(form: Form, glossary: Option<Arc<Glossary>>) -> Self {
        Self { form, glossary, name: None }
    }
}

/// The names of some variables.
#[derive(Debug, Default)]
pub struct Glossary {
    /// Those of their handles, in rising order.
    pub serials: Vec<usize>,
    pub names: Names,
}

impl Raw for Expr {
    type Contents = Form;
    fn raw(&self) -> &Form {
        &self.form
    }
}

impl Data {
    /// The public type for a form, with the names of its variables.
    pub fn expr(&self, form: Form) -> Expr {
        let mut columns = Vec::from_iter(form.variables().filter_map(|x| self.column_of(x)));
        columns.sort_unstable();
        columns.dedup();
        let mut names = Names::default();
        columns.iter().for_each(|&column| names.push(self.column_names.get(column)));
        columns.iter_mut().for_each(|column| *column = self.variable(*column).__index);
        Expr::unnamed(form, Some(Arc::new(Glossary { serials: columns, names })))
    }

    /// The same for a `let`.
    pub fn definition(&self, name: &str, form: Form) -> Expr {
        Expr { name: Some(name.into()), ..self.expr(form) }
    }
}

/// Reading an expression.
impl Expr {
    /// Whether it has nothing but [`terms`](Self::terms) and a constant.
    pub fn is_linear(&self) -> bool {
        self.collected().calls.is_empty()
    }

    /// Its nonzero linear terms, in the order of the variables.
    pub fn terms(&self) -> impl Iterator<Item = (Variable, Rational)> + use<> {
        self.collected().terms.into_iter().map(|(variable, value)| (variable, value.to_rational()))
    }

    /// Its constant, or `None` if it has a NaN, an infinity or a division by zero in it.
    pub fn constant(&self) -> Option<Rational> {
        self.form.constant.clone().finite().ok().map(|constant| constant.to_rational())
    }

    pub(crate) fn collected(&self) -> Form {
        let mut form = self.form.clone();
        form.collect();
        form
    }
}

/// The terms that are not linear, as `lp!` has them.
impl Expr {
    /// The largest of some expressions.
    pub fn max(of: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::call(Function::Max, of)
    }

    /// The smallest of some expressions.
    pub fn min(of: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::call(Function::Min, of)
    }

    /// How many of the relations hold.
    pub fn count(relations: impl IntoIterator<Item = Relation>) -> Self {
        Self::call(Function::Count, relations.into_iter().map(Relation::into_formula))
    }

    pub(super) fn call(
        function: Function,
        arguments: impl IntoIterator<Item = impl Into<Self>>,
    ) -> Self {
        let (forms, glossaries): (Vec<Form>, Vec<_>) =
            arguments.into_iter().map(Into::into).map(|it| (it.form, it.glossary)).unzip();
        Self::unnamed(Form::call(function, forms), glossaries.into_iter().flatten().next())
    }
}

impl Expr {
    fn scaled(self, factor: Value) -> Self {
        let Self { mut form, glossary, .. } = self;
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
        Self::unnamed(form, glossary)
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self::from(0)
    }
}

impl From<Variable> for Expr {
    fn from(variable: Variable) -> Self {
        Self::unnamed(variable.into(), None)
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
        Self::unnamed(constant.to_value().into(), None)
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
        let Self { form: mut right, glossary, .. } = right.into();
        self.name = None;
        if self.glossary.is_none() {
            self.glossary = glossary;
        }
        join(&mut self.form.terms, &mut right.terms);
        join(&mut self.form.calls, &mut right.calls);
        self.form.constant = self.form.constant.plus(&right.constant);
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
        impl<T: Scalar> Rem<T> for $linear {
            type Output = Expr;

            fn rem(self, divisor: T) -> Expr {
                Expr::call(Function::Remainder, [Expr::from(self), divisor.into()])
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

macro_rules! functions {
    ($($linear:ty),*) => {$(
        impl $linear {
            /// The absolute value.
            pub fn abs(self) -> Expr {
                Expr::call(Function::Abs, [self])
            }

            /// The greatest whole number that is not above it. Its variables must be whole.
            pub fn floor(self) -> Expr {
                Expr::call(Function::Floor, [self])
            }

            /// The least whole number that is not below it. Its variables must be whole.
            pub fn ceil(self) -> Expr {
                Expr::call(Function::Ceil, [self])
            }

            /// The product with another expression. One of the two must be 0 or 1.
            pub fn times(self, factor: impl Into<Expr>) -> Expr {
                Expr::call(Function::Product, [Expr::from(self), factor.into()])
            }

            /// The line through the points `(x, y)`, whose `x` must rise. A model that uses it keeps
            /// `self` between the first and the last.
            pub fn piecewise(self, points: impl IntoIterator<Item = (impl Scalar, impl Scalar)>) -> Expr {
                let (xs, ys): (Vec<Expr>, Vec<Expr>) = points.into_iter().map(|(x, y)| (x.into(), y.into())).unzip();
                Expr::call(Function::Piecewise, [Expr::from(self)].into_iter().chain(xs).chain(ys))
            }
        }
    )*};
}

functions!(Expr, Variable);
