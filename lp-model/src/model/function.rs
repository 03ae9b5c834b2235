//! The definition of each term and formula: its name, its normal form and its value.
//!
//! A formula is a function whose value is 1 where it holds, and 0 where it does not. So one tree of
//! calls has both, and whatever stores, walks or compiles a term does the same for a formula.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::{Form, Interval, Limits};
use crate::number::{Number, Value};

/// Declares [`Function`] with the name of each, which is also its key in JSON.
macro_rules! functions {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// A term that is not linear, or a formula.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Function {
            $($(#[$doc])* $variant,)*
        }

        impl Function {
            /// What it is called.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The function of this name.
            pub fn named(name: &str) -> Option<Self> {
                [$(Self::$variant),*].into_iter().find(|function| function.name() == name)
            }
        }
    };
}

functions! {
    /// The larger of its argument and the negative of that.
    Abs "abs",
    /// The largest argument.
    Max "max",
    /// The smallest argument.
    Min "min",
    /// The greatest whole number that is not above its argument.
    Floor "floor",
    /// The least whole number that is not below its argument.
    Ceil "ceil",
    /// What Rust's `%` leaves of the first argument by the second, which is a whole constant.
    Remainder "%",
    /// The product of two arguments, one of which is 0 or 1.
    Product "*",
    /// The line through some points, at the first argument. Their `x` follow, and then their `y`.
    Piecewise "piecewise",
    /// How many of the formulas hold.
    Count "count",
    /// The first argument is at most the second, which its normal form makes the only constant.
    AtMost "<=",
    /// Likewise, at least.
    AtLeast ">=",
    /// Likewise, equal.
    Equal "=",
    /// Likewise, less.
    Below "<",
    /// Likewise, greater.
    Above ">",
    /// Likewise, not equal.
    Differs "!=",
    /// The argument, which is 0 or 1, is 1.
    Truth "truth",
    /// The first argument equals one of the others.
    In "in",
    /// No two arguments are equal.
    Distinct "distinct",
    /// At most one argument is not 0.
    Sos1 "sos1",
    /// At most two arguments are not 0, and those are neighbours.
    Sos2 "sos2",
    /// The first argument lies from the second to the third, which are constants.
    Between "between",
    /// All the formulas hold.
    All "all",
    /// Some formula holds.
    Any "any",
    /// The second formula holds if the first does.
    Implies "implies",
    /// Both formulas hold, or neither.
    Iff "iff",
    /// The formula does not hold.
    Not "not",
}

/// Arguments in their normal form, or something simpler that the call is.
pub(super) enum Normal {
    Arguments(Function, Vec<Form>),
    Simpler(Form),
}

impl Function {
    /// Whether its value is a truth.
    pub fn is_formula(self) -> bool {
        use Function::{Ceil, Count, Floor, Piecewise, Product, Remainder};
        !self.is_extreme()
            && !matches!(self, Floor | Ceil | Remainder | Product | Piecewise | Count)
    }

    /// Whether it is `abs`, `max` or `min`.
    pub fn is_extreme(self) -> bool {
        matches!(self, Self::Abs | Self::Max | Self::Min)
    }

    /// Whether its arguments are formulas.
    pub fn takes_formulas(self) -> bool {
        matches!(self, Self::All | Self::Any | Self::Implies | Self::Iff | Self::Not | Self::Count)
    }

    /// Whether it compares an expression with one constant.
    pub fn is_comparison(self) -> bool {
        use Function::{Above, AtLeast, AtMost, Below, Differs, Equal};
        matches!(self, AtMost | AtLeast | Equal | Below | Above | Differs)
    }

    /// Whether it can take so many arguments.
    fn takes(self, count: usize) -> bool {
        match self {
            Self::Abs | Self::Floor | Self::Ceil | Self::Truth | Self::Not => count == 1,
            Self::Remainder | Self::Product | Self::Implies | Self::Iff => count == 2,
            Self::Piecewise => count % 2 == 1,
            Self::In => count > 0,
            Self::Between => count == 3,
            _ => !self.is_comparison() || count == 2,
        }
    }

    /// Brings collected arguments to their normal form, or says what is wrong with them.
    pub(super) fn normalise(self, mut arguments: Vec<Form>) -> Result<Normal, &'static str> {
        if !self.takes(arguments.len()) {
            return Err("a function has the wrong number of arguments");
        } else if self.takes_formulas() && arguments.iter().any(|form| form.formula().is_none()) {
            return Err("logic is given an expression in place of a formula");
        } else if !self.takes_formulas() && arguments.iter().any(Form::has_formula) {
            return Err("a formula stands in place of an expression");
        }
        match self {
            Self::Abs | Self::Max | Self::Min => return self.extreme(arguments),
            Self::Between if !arguments[1..].iter().all(Form::is_constant) => {
                let side = |(function, at): (Self, usize)| {
                    Form::call(function, vec![arguments[0].clone(), arguments[at].clone()])
                };
                return Ok(Normal::Simpler(Form::call(
                    Self::All,
                    [(Self::AtLeast, 1), (Self::AtMost, 2)].map(side).into(),
                )));
            }
            Self::Between => {
                let [lower, upper] = [1, 2].map(|at| arguments[at].as_constant());
                return within(arguments.swap_remove(0), &Limits::Between(lower?, upper?));
            }
            _ if self.is_comparison() => {
                let (right, mut body) = (arguments.remove(1), arguments.remove(0));
                body.add_multiple(&right, &Value::Finite(-Number::ONE));
                body.collect();
                return self.comparison(body);
            }
            Self::Floor | Self::Ceil
                if matches!(arguments[0].as_constant(), Ok(Value::Infinite { .. })) =>
            {
                return Ok(Normal::Simpler(arguments.remove(0)));
            }
            Self::Remainder if arguments[1].is_constant() => {
                match arguments[1].as_constant()?.finite()? {
                    divisor if divisor.is_zero() => return Err(Value::DIVISION_BY_ZERO),
                    divisor if !divisor.is_integer() => {
                        return Err("only a whole number can stand after `%`");
                    }
                    _ => {}
                }
            }
            Self::Product => {
                if let Some(at) = arguments.iter().position(Form::is_constant) {
                    let mut product = Form::default();
                    product.add_multiple(&arguments[1 - at], &arguments[at].constant);
                    return Ok(Normal::Simpler(product));
                }
            }
            Self::Piecewise => {
                let numbers = arguments[1..].iter().map(|form| form.as_constant()?.finite());
                let numbers: Vec<Number> = numbers.collect::<Result<_, _>>()?;
                if numbers.is_empty() {
                    return Err("a `piecewise` has no points");
                } else if !numbers[..numbers.len() / 2].is_sorted_by(|a, b| a < b) {
                    return Err("the `x` of the points of a `piecewise` must rise");
                }
            }
            _ => {}
        }
        Ok(Normal::Arguments(self, arguments))
    }

    /// The normal form of comparing `body` with 0.
    fn comparison(self, mut body: Form) -> Result<Normal, &'static str> {
        let always = Normal::Arguments(Self::All, Vec::new());
        match (self, body.constant.negated()) {
            (Self::AtMost, _) => within(body, &Limits::AtMost(Value::ZERO)),
            (Self::AtLeast, _) => within(body, &Limits::AtLeast(Value::ZERO)),
            (Self::Equal, _) => within(body, &Limits::Equal(Value::ZERO)),
            (_, Value::Infinite { negative })
                if self == Self::Differs || negative == (self == Self::Above) =>
            {
                Ok(always)
            }
            (_, end) => {
                body.constant = Value::ZERO;
                Ok(Normal::Arguments(self, vec![body, end.into()]))
            }
        }
    }

    /// Among the arguments of `abs`, `max` and `min`, a constant may be infinite.
    fn extreme(self, mut arguments: Vec<Form>) -> Result<Normal, &'static str> {
        if arguments.iter().all(Form::is_constant) {
            let rank = |value: &Value| match value {
                Value::Infinite { negative } => (if *negative { -1 } else { 1 }, None),
                other => (0, other.clone().finite().ok()),
            };
            let wanted = if self == Self::Min { Ordering::Less } else { Ordering::Greater };
            let pick = |best: Value, next: Value| {
                if rank(&next).cmp(&rank(&best)) == wanted { next } else { best }
            };
            let value = arguments.into_iter().map(|form| form.constant).reduce(pick);
            let value = value.ok_or("a `max` or a `min` is over nothing")?;
            return Ok(Normal::Simpler(
                if self == Self::Abs { pick(value.negated(), value) } else { value }.into(),
            ));
        }
        let is_idle = |value: &Value| matches!(value, Value::Infinite { negative } if *negative == (self == Self::Max));
        arguments.retain(|form| !(form.is_constant() && is_idle(&form.constant)));
        Ok(match arguments.len() {
            1 if self != Self::Abs => Normal::Simpler(arguments.remove(0)),
            _ => Normal::Arguments(self, arguments),
        })
    }

    /// Its value, given those of arguments in their normal form.
    pub(super) fn value(self, arguments: &[Number]) -> Option<Number> {
        let holds = match (self, arguments) {
            (Self::Abs, [value]) => return Some(value.abs()),
            (Self::Max, _) => return arguments.iter().max().cloned(),
            (Self::Min, _) => return arguments.iter().min().cloned(),
            (Self::Floor, [value]) => return Some(value.floor()),
            (Self::Ceil, [value]) => return Some(-(-value).floor()),
            (Self::Remainder, [_, divisor]) if divisor.is_zero() => return None,
            (Self::Remainder, [value, divisor]) => {
                let (size, divisor) = (value.abs(), divisor.abs());
                return Some(
                    (&size - (&size / &divisor).floor() * divisor).negated_if(value.is_negative()),
                );
            }
            (Self::Product, [left, right]) => return Some(left * right),
            (Self::Piecewise, [x, points @ ..]) => return interpolate(x, points),
            (Self::Count, _) => {
                return Some(arguments.iter().fold(Number::ZERO, |sum, truth| sum + truth));
            }
            (Self::Below, [left, right]) => left < right,
            (Self::Above, [left, right]) => left > right,
            (Self::Differs, [left, right]) => left != right,
            (Self::Truth, [value]) => value.is_one(),
            (Self::In, [value, others @ ..]) => others.contains(value),
            (Self::Distinct, _) => {
                arguments.iter().collect::<HashSet<_>>().len() == arguments.len()
            }
            (Self::Sos1 | Self::Sos2, _) => {
                let is_set = |value: &Number| !value.is_zero();
                let ends =
                    arguments.iter().position(is_set).zip(arguments.iter().rposition(is_set));
                ends.is_none_or(|(first, last)| last - first <= usize::from(self == Self::Sos2))
            }
            (Self::Not, [truth]) => truth.is_zero(),
            (Self::Iff, [left, right]) => left == right,
            (Self::AtMost, [left, right]) => left <= right,
            (Self::AtLeast, [left, right]) => left >= right,
            (Self::Equal, [left, right]) => left == right,
            (Self::Between, [value, lower, upper]) => lower <= value && value <= upper,
            (Self::All, _) => arguments.iter().all(Number::is_one),
            (Self::Any, _) => arguments.iter().any(Number::is_one),
            (Self::Implies, [condition, consequence]) => condition <= consequence,
            _ => unreachable!("the normal form has the right number of arguments"),
        };
        Some(Number::from(i64::from(holds)))
    }

    /// The function of constants.
    pub fn of_values(self, values: impl IntoIterator<Item = Value>) -> Value {
        Form::call(self, values.into_iter().map(Form::from).collect()).constant
    }
}

/// The line through the points at `x`, unless that is outside them.
fn interpolate(x: &Number, points: &[Number]) -> Option<Number> {
    let (xs, ys) = points.split_at(points.len() / 2);
    match xs.binary_search(x) {
        Ok(at) => Some(ys[at].clone()),
        Err(next) if next == 0 || next == xs.len() => None,
        Err(next) => {
            let slope = (&ys[next] - &ys[next - 1]) / (&xs[next] - &xs[next - 1]);
            Some(&ys[next] + slope * (x - &xs[next]))
        }
    }
}

/// The plainest formula that keeps `body` within `limits`, with the constant moved across.
fn within(mut body: Form, limits: &Limits<Value>) -> Result<Normal, &'static str> {
    let shift = std::mem::replace(&mut body.constant, Value::ZERO).negated();
    let bounds = limits.map(|end| end.plus(&shift)).interval()?;
    let function = match bounds.comparison() {
        _ if bounds.is_free() => return Ok(Normal::Arguments(Function::All, Vec::new())),
        Limits::AtMost(()) => Function::AtMost,
        Limits::AtLeast(()) => Function::AtLeast,
        Limits::Equal(()) => Function::Equal,
        Limits::Between(..) => Function::Between,
    };
    let Interval { lower, upper } = bounds;
    let ends = lower.into_iter().chain(upper.filter(|_| function != Function::Equal));
    Ok(Normal::Arguments(function, [body].into_iter().chain(ends.map(Form::from)).collect()))
}
