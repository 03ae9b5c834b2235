//! What other solvers' files say beside rows and bounds, and what each means in our language.
//!
//! The readers of both formats make these parts, and the writers print them.

mod piecewise;
mod statements;

use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::building::Function;

pub use piecewise::Curve;
pub use statements::Statements;

/// How a row is tied to a variable that is 0 or 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// `b = 1 -> row`.
    If,
    /// `b = 1 <- row`.
    OnlyIf,
    /// `b = 1 <-> row`.
    Iff,
}

#[derive(Debug, Clone, Copy)]
pub struct Indicator {
    pub column: usize,
    /// The value of that which the link is about.
    pub value: bool,
    pub link: Link,
}

/// A special ordered set.
pub struct Set {
    pub is_sos2: bool,
    /// Each with the weight that gives its place.
    pub members: Terms,
}

/// The general constraint `result = function(operands)`.
pub struct General {
    pub result: usize,
    /// `All` is `AND`, and `Any` is `OR`.
    pub function: Function,
    pub columns: Vec<usize>,
    pub constants: Vec<Number>,
}

/// The functions of general constraints, by their names in files.
const FUNCTIONS: [(&str, Function); 5] = [
    ("ABS", Function::Abs),
    ("MAX", Function::Max),
    ("MIN", Function::Min),
    ("AND", Function::All),
    ("OR", Function::Any),
];

impl General {
    pub fn word(&self) -> &'static str {
        FUNCTIONS.iter().find(|it| it.1 == self.function).map_or("", |it| it.0)
    }
}

pub fn function_named(word: &str) -> Option<Function> {
    FUNCTIONS.iter().find(|it| word.eq_ignore_ascii_case(it.0)).map(|it| it.1)
}

/// A variable that is 0, or else within its bounds.
pub struct Semi {
    pub column: usize,
    /// Xpress gives the least value that is not 0 apart from the bounds, which then hold regardless.
    pub threshold: Option<Number>,
}

pub enum Part {
    Set(Set),
    General(General),
    /// The variable that equals a curve; or without one, the curve is a term of the objective.
    Curve(Option<usize>, Curve),
    Semi(Semi),
}

/// One of several objectives. Those of one priority are added up with their weights, and the highest
/// priority comes first.
pub struct Objective {
    pub priority: Number,
    pub weight: Number,
    pub terms: Terms,
    pub constant: Number,
}

impl Part {
    pub fn has(&self, column: usize) -> bool {
        match self {
            Self::Set(set) => set.members.iter().any(|member| member.0 == column),
            Self::General(general) => general.result == column || general.columns.contains(&column),
            Self::Curve(result, curve) => *result == Some(column) || curve.argument == column,
            Self::Semi(semi) => semi.column == column,
        }
    }
}
