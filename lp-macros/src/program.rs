//! A model with its names resolved, its terms collected and its constants folded. The evaluator
//! and the expansion both take each of its actions to one call of the builder.

use std::collections::HashMap;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms, Value};
use exact_lp_model::building::{Function, Limits, Mark};
use proc_macro2::Span;

use crate::diagnostic::Site;
use crate::rust::Rust;
use crate::syntax::{Comparison, Constant, Datum, Generator, Name, Outcome, Set};
use crate::table::LiteralTable;
use crate::token::{self, Token};

#[derive(Default)]
pub struct Program<'a> {
    /// In the model's order. Everything else refers to a variable by its position here.
    pub variables: Vec<Variable>,
    pub statements: Vec<Statement<'a>>,
    pub tables: Vec<LiteralTable>,
    /// What `expect` says of the model as a whole.
    pub outcomes: Vec<Expectation>,
    /// What `expect dual(…)` says.
    pub duals: Vec<Dual>,
    /// Each with its value, if that is stated.
    pub constants: Vec<(Constant, Option<Number>)>,
    /// The rows that `prove` and `expect` claim. They are no part of the model.
    pub claims: Vec<Claim<'a>>,
    /// The names that the Rust inside the model uses as values.
    pub rust_names: Vec<Name>,
    /// The families that are sets where a generator names them.
    pub sets: HashMap<String, usize>,
    /// What follows `in`.
    pub model: Option<Rust>,
}

pub struct Expectation {
    pub site: Site,
    pub label: Option<Name>,
    pub outcome: Outcome<Linear>,
}

pub struct Dual {
    pub site: Site,
    pub label: Option<Name>,
    /// The constraint's label, with its indices.
    pub row: (Name, Vec<Rust>),
    pub value: Linear,
}

pub struct Claim<'a> {
    pub reach: Reach,
    pub statement: Statement<'a>,
    /// The sides of its comparisons as they were written, to show their values in a counterexample.
    pub sides: Vec<(String, Linear)>,
}

/// The points that a claim is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Feasible,
    Optimal,
}

/// A variable, or with generators a family of them; or a name that stands in for such.
#[derive(Clone)]
pub struct Variable {
    pub kind: Kind,
    pub name: Name,
    pub generators: Vec<Generator>,
    pub is_declared: bool,
    /// Whether only `free`, `int` or `bin` declares it.
    pub is_only_marked: bool,
    pub uses: Uses,
}

#[derive(Clone)]
pub enum Kind {
    /// It is added to the model.
    Own,
    /// A `let`, with its definition once that has been read.
    Let(Option<Definition>),
    /// What `use` brings in. Only rustc knows whether it is a family, and of what.
    Used(Rust),
}

/// What the statements that use a `let` need to know of it.
#[derive(Clone)]
pub struct Definition {
    pub has_variables: bool,
    /// Its value, if that is known now and it has no index.
    pub number: Option<Number>,
}

/// Where a variable is written, from which the review tells whether it may be meant as data.
#[derive(Default, Clone)]
pub struct Uses {
    pub count: usize,
    /// How often it is multiplied by a `bin` variable.
    pub in_products: usize,
    /// For each time that it is the only variable on one side of a row, the comparison seen from
    /// that side, and the variable on the other side if that too is alone.
    pub alone: Vec<(Comparison, Option<usize>)>,
}

pub struct Statement<'a> {
    pub tokens: &'a [Token],
    /// Its place among the written statements. `bin x, y` is two statements here, with one number.
    pub number: usize,
    pub label: Option<Name>,
    pub generators: Vec<Generator>,
    pub condition: Option<Rust>,
    pub action: Action,
}

pub enum Action {
    Objective {
        maximize: bool,
        /// Whether it comes after a `then`.
        is_later: bool,
        expr: Linear,
    },
    Row(Row),
    /// A chain with variables at an end.
    Chain(Box<[Row; 2]>),
    /// A formula.
    Logic(Linear),
    /// Gives a `let` its value.
    Define(usize, Linear),
    Bound(Vec<Target>, Limits<End>),
    Mark(Target, Mark),
}

pub type Row = (Linear, Limits<End>);

impl Action {
    /// The rows that it adds, other than by logic.
    pub fn rows(&self) -> &[Row] {
        match self {
            Self::Row(row) => std::slice::from_ref(row),
            Self::Chain(rows) => &rows[..],
            _ => &[],
        }
    }
}

/// What a row or a variable is compared with.
#[derive(Clone)]
pub enum End {
    Infinite {
        negative: bool,
    },
    /// It has no variables.
    Finite(Linear),
}

/// A variable or a whole family, or with indices one member of a family or a slice.
#[derive(Clone)]
pub struct Target {
    pub variable: usize,
    pub indices: Option<Vec<Rust>>,
    pub span: Span,
}

/// `constant + terms + parts`. Only the parts are left for run time.
#[derive(Default, Clone)]
pub struct Linear {
    pub constant: Number,
    /// Of the model's own variables that have no index.
    pub terms: Terms,
    pub parts: Vec<(Number, Part)>,
    /// Whether any variable is written in it, even one that cancels.
    pub has_variables: bool,
}

#[derive(Clone)]
pub enum Part {
    /// A member of a family, a `let`, or what `use` brings in.
    Member(Target),
    /// The member that the enclosing slice is at.
    Picked,
    /// A `param` or an index, with what follows it.
    Datum(Datum, Meaning),
    Rust(Rust, Span, Meaning),
    /// Factors without variables, and the one that has them.
    Product(Vec<Linear>, Option<Box<Linear>>),
    Reciprocal(Box<Linear>),
    Power(Box<[Linear; 2]>),
    Summation(Box<Summation>),
    /// A term that is not linear, or a formula. Each round of each summation is an argument.
    Call(Function, Vec<Summation>),
}

/// What a float stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Decimal,
    Binary,
}

/// A body, once for each round of the generators or each member of a slice.
#[derive(Clone)]
pub struct Summation {
    pub condition: Option<Rust>,
    pub slice: Option<Target>,
    pub body: Linear,
    pub generators: Vec<Generator>,
    /// Whether a `continue` or a `break` may cut a round short.
    pub may_jump: bool,
}

impl Target {
    pub fn is_slice(&self) -> bool {
        self.indices.iter().flatten().any(|index| crate::rust::is_open(index))
    }
}

impl Summation {
    /// `body` for each member of a slice.
    pub fn over(slice: Target, body: Linear) -> Self {
        Self { slice: Some(slice), ..Self::once(body) }
    }

    pub fn once(body: Linear) -> Self {
        Self { body, generators: Vec::new(), condition: None, slice: None, may_jump: false }
    }
}

impl Linear {
    pub fn number(constant: Number) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn part(part: Part, has_variables: bool) -> Self {
        Self { parts: vec![(Number::ONE, part)], has_variables, ..Self::default() }
    }

    pub fn call(function: Function, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::repeated(function, arguments.into_iter().map(Summation::once).collect())
    }

    pub fn repeated(function: Function, arguments: Vec<Summation>) -> Self {
        let part = Part::Call(function, arguments);
        let has_variables = part.has_variables();
        Self::part(part, has_variables)
    }

    pub fn as_number(&self) -> Option<&Number> {
        (!self.has_variables && self.parts.is_empty()).then_some(&self.constant)
    }

    pub fn add(&mut self, mut other: Self) {
        self.constant += &other.constant;
        self.terms.append(&mut other.terms);
        self.parts.append(&mut other.parts);
        self.has_variables |= other.has_variables;
    }

    pub fn times(mut self, factor: &Number) -> Self {
        if !factor.is_one() {
            let terms = self.terms.iter_mut().map(|term| &mut term.1);
            let parts = self.parts.iter_mut().map(|part| &mut part.0);
            terms
                .chain(parts)
                .chain([&mut self.constant])
                .for_each(|number| *number = &*number * factor);
        }
        self
    }
}

impl Part {
    pub fn has_variables(&self) -> bool {
        match self {
            Self::Member(_) | Self::Picked | Self::Product(_, Some(_)) => true,
            Self::Call(function, arguments) => {
                function.is_formula()
                    || function.takes_formulas()
                    || arguments.iter().any(|it| it.body.has_variables)
            }
            Self::Summation(summation) => summation.body.has_variables,
            _ => false,
        }
    }
}

impl End {
    /// Its value, if that is known now.
    pub fn value(&self) -> Option<Value> {
        match self {
            Self::Infinite { negative } => Some(Value::Infinite { negative: *negative }),
            Self::Finite(linear) => linear.as_number().cloned().map(Value::Finite),
        }
    }
}

impl Statement<'_> {
    pub fn site(&self) -> Site {
        token::site(self.tokens)
    }

    /// Whether its label, if it has one, is a field of type `Constraint`.
    pub fn has_plain_field(&self) -> bool {
        self.generators.is_empty()
            && self.condition.is_none()
            && !matches!(self.action, Action::Chain(_))
    }
}

impl Variable {
    /// Whether it is one variable that the model adds, as those in [`Linear::terms`] are.
    pub fn is_scalar(&self) -> bool {
        self.generators.is_empty() && matches!(self.kind, Kind::Own)
    }
}

impl Program<'_> {
    pub fn has_claims(&self) -> bool {
        !self.claims.is_empty() || !self.outcomes.is_empty() || !self.duals.is_empty()
    }

    /// Whether the model uses a constant whose value only rustc knows.
    pub fn has_unknowns(&self) -> bool {
        let mut unknowns = self.constants.iter().filter(|constant| constant.1.is_none());
        unknowns
            .any(|(constant, _)| self.rust_names.iter().any(|name| name.text == constant.name.text))
    }

    /// The family that a set is, if it is one.
    pub fn family_in(&self, set: &Set) -> Option<usize> {
        let name = set.name()?;
        let is_it = |&at: &usize| token::same_hygiene(self.variables[at].name.span, name.span);
        self.sets.get(&name.text).copied().filter(is_it)
    }

    /// Whether nothing in the statement is left for run time.
    pub fn is_literal(&self, statement: &Statement) -> bool {
        let is_scalar = |target: &Target| self.variables[target.variable].is_scalar();
        let is_known = |limits: &Limits<End>| {
            let ends = [Side::Lower, Side::Upper].map(|side| limits.side(side));
            ends.into_iter().flatten().all(|end| end.value().is_some())
        };
        statement.generators.is_empty()
            && statement.condition.is_none()
            && match &statement.action {
                Action::Objective { expr, is_later, .. } => expr.parts.is_empty() && !is_later,
                Action::Chain(_) | Action::Logic(_) | Action::Define(..) => false,
                Action::Row((body, limits)) => body.parts.is_empty() && is_known(limits),
                Action::Bound(targets, limits) => targets.iter().all(is_scalar) && is_known(limits),
                Action::Mark(target, _) => is_scalar(target),
            }
    }
}
