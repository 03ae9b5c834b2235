//! A model with its names resolved, its terms collected and its constants folded.

use exact_lp_model::internal::{Assembly, Interval, Mark, Number, Terms};

use crate::diagnostic::Site;
use crate::syntax::{Claim, Generator, Name, Path};
use crate::token::{self, Token};

#[derive(Debug, Default)]
pub struct Program<'a> {
    /// In the model's order. Everything else refers to a variable by its position here.
    pub variables: Vec<Variable<'a>>,
    pub statements: Vec<Statement<'a>>,
    pub claim: Option<(Site, Claim<Number>)>,
}

/// A variable, or with generators a family of them.
#[derive(Debug, Clone)]
pub struct Variable<'a> {
    pub name: Name,
    pub generators: Vec<Generator<'a>>,
}

#[derive(Debug)]
pub struct Statement<'a> {
    pub tokens: &'a [Token],
    pub label: Option<Name>,
    pub generators: Vec<Generator<'a>>,
    pub action: Action<'a>,
}

#[derive(Debug)]
pub enum Action<'a> {
    Objective { maximize: bool, expr: Linear<'a> },
    Row(Linear<'a>, Limits<'a>),
    Bound(Vec<Target<'a>>, Limits<'a>),
    Mark(Target<'a>, Mark),
}

/// What a row or a variable is compared with. There are no variables in it.
#[derive(Debug)]
pub enum Limits<'a> {
    Equal(Linear<'a>),
    Between(Option<Linear<'a>>, Option<Linear<'a>>),
}

/// A variable or a whole family, or with indices one member of a family.
#[derive(Debug, Clone)]
pub struct Target<'a> {
    pub variable: usize,
    pub indices: Option<Vec<&'a [Token]>>,
}

/// `constant + terms + parts`. Only the parts are left for run time.
#[derive(Debug, Default)]
pub struct Linear<'a> {
    pub constant: Number,
    /// Of variables that have no index.
    pub terms: Terms,
    pub parts: Vec<(Number, Part<'a>)>,
    /// Whether any variable is written in it, even one that cancels.
    pub has_variables: bool,
}

#[derive(Debug)]
pub enum Part<'a> {
    Member(Target<'a>),
    /// A `param` or an index, with what follows it.
    Path(Path<'a>),
    Rust(&'a Token),
    /// Factors without variables, and the one that has them.
    Product(Vec<Linear<'a>>, Option<Box<Linear<'a>>>),
    Reciprocal(Box<Linear<'a>>),
    Power(Box<[Linear<'a>; 2]>),
    Sum(Box<Linear<'a>>, Vec<Generator<'a>>),
}

impl<'a> Linear<'a> {
    pub fn number(constant: Number) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn part(part: Part<'a>, has_variables: bool) -> Self {
        Self { parts: vec![(Number::ONE, part)], has_variables, ..Self::default() }
    }

    pub fn target(target: Target<'a>) -> Self {
        if target.indices.is_some() {
            return Self::part(Part::Member(target), true);
        }
        Self { terms: vec![(target.variable, Number::ONE)], has_variables: true, ..Self::default() }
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

impl<'a> Limits<'a> {
    pub fn ends(&self) -> [Option<&Linear<'a>>; 2] {
        match self {
            Self::Equal(value) => [Some(value); 2],
            Self::Between(lower, upper) => [lower.as_ref(), upper.as_ref()],
        }
    }

    /// Those ends that are known now, less `shift`.
    pub fn known(&self, shift: &Number) -> Interval {
        let [lower, upper] = self.ends().map(|end| Some(end?.as_number()? - shift));
        Interval { lower, upper }
    }

    fn is_literal(&self) -> bool {
        self.ends().into_iter().flatten().all(|end| end.parts.is_empty())
    }
}

impl Statement<'_> {
    pub fn site(&self) -> Site {
        token::site(self.tokens)
    }
}

impl Program<'_> {
    /// Whether nothing in the statement is left for run time.
    pub fn is_literal(&self, statement: &Statement) -> bool {
        let is_scalar = |target: &Target| self.variables[target.variable].generators.is_empty();
        statement.generators.is_empty()
            && match &statement.action {
                Action::Objective { expr, .. } => expr.parts.is_empty(),
                Action::Row(body, limits) => body.parts.is_empty() && limits.is_literal(),
                Action::Bound(targets, limits) => {
                    targets.iter().all(is_scalar) && limits.is_literal()
                }
                Action::Mark(target, _) => is_scalar(target),
            }
    }

    /// Assembles the statements that `keep` picks by their position. All must be literal.
    pub fn assemble(&self, keep: impl Fn(usize) -> bool) -> Assembly {
        let mut assembly = Assembly::default();
        for variable in &self.variables {
            assembly.variable(&variable.name.text);
        }
        let mut rows = 0;
        for (position, statement) in self.statements.iter().enumerate() {
            rows += usize::from(matches!(statement.action, Action::Row(..)));
            match &statement.action {
                _ if !keep(position) => {}
                Action::Objective { maximize, expr } => {
                    assembly.objective(*maximize, &expr.terms, expr.constant.clone());
                }
                Action::Row(body, limits) => {
                    let label = statement.label.as_ref().map(|label| label.text.clone());
                    let name = label.unwrap_or_else(|| format!("#{rows}"));
                    assembly.row(&name, body.terms.clone(), limits.known(&body.constant));
                }
                Action::Bound(targets, limits) => {
                    let bounds = limits.known(&Number::ZERO);
                    targets
                        .iter()
                        .for_each(|target| assembly.bound(target.variable, bounds.clone()));
                }
                Action::Mark(target, mark) => assembly.mark(target.variable, *mark),
            }
        }
        assembly
    }
}
