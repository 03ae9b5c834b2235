//! The definition of each term and formula: its name, its normal form and its value.
//!
//! A formula is a function whose value is 1 where it holds, and 0 where it does not. So one tree of
//! calls has both, and whatever stores, walks or compiles a term does the same for a formula.

use std::cmp::Ordering;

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
    /// The first argument is at most the second, which its normal form makes the only constant.
    AtMost "<=",
    /// Likewise, at least.
    AtLeast ">=",
    /// Likewise, equal.
    Equal "=",
    /// The first argument lies from the second to the third, which are constants.
    Between "between",
    /// All the formulas hold.
    All "all",
    /// Some formula holds.
    Any "any",
    /// The second formula holds if the first does.
    Implies "implies",
}

/// Arguments in their normal form, or something simpler that the call is.
pub(super) enum Normal {
    Arguments(Function, Vec<Form>),
    Simpler(Form),
}

impl Function {
    /// Whether its value is a truth.
    pub fn is_formula(self) -> bool {
        !matches!(self, Self::Abs | Self::Max | Self::Min)
    }

    /// Whether its arguments are formulas.
    pub fn takes_formulas(self) -> bool {
        matches!(self, Self::All | Self::Any | Self::Implies)
    }

    /// Whether it compares an expression with one constant.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::AtMost | Self::AtLeast | Self::Equal)
    }

    /// Whether it can take so many arguments.
    fn takes(self, count: usize) -> bool {
        match self {
            Self::Abs => count == 1,
            Self::Implies => count == 2,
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
        }
        match self {
            Self::Abs | Self::Max | Self::Min => return self.extreme(arguments),
            Self::Between => {
                let [lower, upper] = [1, 2].map(|at| arguments[at].as_constant());
                return within(arguments.swap_remove(0), &Limits::Between(lower?, upper?));
            }
            _ if self.is_comparison() => {
                let (right, mut body) = (arguments.remove(1), arguments.remove(0));
                body.add_multiple(&right, &Value::Finite(-Number::ONE));
                body.collect();
                let limits = match self {
                    Self::AtMost => Limits::AtMost(Value::ZERO),
                    Self::AtLeast => Limits::AtLeast(Value::ZERO),
                    _ => Limits::Equal(Value::ZERO),
                };
                return within(body, &limits);
            }
            _ => {}
        }
        Ok(Normal::Arguments(self, arguments))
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
