//! Hands each statement to the builder. The model comes last in every call, so that the data before
//! it may read the model.

use std::fmt::Write;
use std::hash::Hash;

use exact_lp_model::arithmetic::Value;
use exact_lp_model::building::{Builder, Form, Limits, Mark};
use exact_lp_model::contents::{Names, Stated};
use exact_lp_model::{Constraint, Expr, Model, Sense, Variable};

use super::assembler::Assembler;
use super::literal::Step;
use super::scope::{Fault, Scope};
use super::term::Term;
use crate::key::write_member_name;
use crate::members::Members;

/// A name and its suffix. The name may be empty, and `None` stands for that of the scope's member.
#[derive(Clone, Copy)]
pub struct Label(pub Option<&'static str>, pub &'static str);

impl Assembler {
    /// Runs literal statements, by the same calls that the others make.
    pub fn run(&mut self, steps: &[Step], fault: &Fault, model: &mut Model) {
        let scope = &Scope::Statement(fault, "a literal statement");
        let mut builder = Builder::new(model);
        for step in steps {
            let outcome = match *step {
                Step::Declare(names) => {
                    self.scalars.extend(names.iter().map(|name| {
                        self.namer.variable(Label(Some(name), ""), scope, &mut builder)
                    }));
                    Ok(())
                }
                Step::Objective(maximize, terms, constant) => {
                    self.load(terms, constant);
                    builder.objective(sense(maximize), &mut self.form)
                }
                Step::Row(statement, label, terms, constant, limits) => {
                    self.load(terms, constant);
                    let row = (&mut self.form, limits.map(|end| end.value()));
                    let row = self.namer.row(
                        Label(Some(label), ""),
                        row,
                        scope,
                        builder.in_statement(statement),
                    );
                    if !label.is_empty() {
                        self.keep(row);
                    }
                    Ok(())
                }
                Step::Bound(scalar, limits) => {
                    builder.bound(self.scalars[scalar], &limits.map(|end| end.value()))
                }
                Step::Mark(scalar, mark) => builder.mark(self.scalars[scalar], mark),
            };
            scope.check(outcome);
        }
    }

    /// Adds a variable.
    pub fn declare(&mut self, label: Label, scope: &Scope, model: &mut Model) -> Variable {
        self.namer.variable(label, scope, &mut Builder::new(model))
    }

    /// Refuses `int x` for a new variable in a model that has an `x`, which may well be the one meant.
    pub fn require_new(&self, name: &str, fault: &Fault, model: &mut Model) {
        let names = model.stated().column_names();
        let is_member =
            |other: &str| other.strip_prefix(name).is_some_and(|rest| rest.starts_with('['));
        if names.find(name).is_some() || names.iter().any(is_member) {
            Scope::Statement(fault, "a declaration").fail(format_args!(
                "the model has `{name}` already: bring it in with `use`, or write `var {name}` for another"
            ));
        }
    }

    /// Takes the expression, as the value of a `let`.
    pub fn definition(&mut self, label: Label, scope: &Scope, model: &Model) -> Expr {
        let form = self.take();
        model.stated().definition(self.namer.name(label, scope, &Names::default()), form)
    }

    /// Keeps the statement that the rows from `first` on came from.
    pub fn quote(&self, first: usize, text: &'static str, model: &mut Model) {
        Builder::new(model).set_wording(first, text);
    }

    /// Makes the expression the objective, or that of the next rank.
    pub fn objective(&mut self, maximize: bool, is_later: bool, scope: &Scope, model: &mut Model) {
        scope.check(Builder::new(model).goal(sense(maximize), is_later, &mut self.form));
    }

    /// Makes the expression a row.
    pub fn row(
        &mut self,
        statement: usize,
        label: Label,
        limits: Limits<Value>,
        scope: &Scope,
        model: &mut Model,
    ) -> Constraint {
        self.namer.row(
            label,
            (&mut self.form, limits),
            scope,
            Builder::new(model).in_statement(statement),
        )
    }

    /// Makes the two halves of a chain its rows.
    pub fn chain(
        &mut self,
        statement: usize,
        label: Label,
        halves: [(Form, Limits<Value>); 2],
        scope: &Scope,
        model: &mut Model,
    ) -> [Constraint; 2] {
        let [left, right] = halves;
        [(".left", left), (".right", right)].map(|(half, (mut form, limits))| {
            self.namer.row(
                Label(label.0, half),
                (&mut form, limits),
                scope,
                Builder::new(model).in_statement(statement),
            )
        })
    }

    /// Makes the expression, which is a formula, a constraint.
    pub fn logic(
        &mut self,
        statement: usize,
        label: Label,

        scope: &Scope,
        model: &mut Model,
    ) -> Constraint {
        let mut builder = Builder::new(model);
        let name = self.namer.name(label, scope, builder.data().row_names());
        let (row, outcome) = builder.in_statement(statement).logic(name, &self.form);
        scope.check(outcome);
        row
    }

    /// Bounds a variable. Only now is it known whether what `use` brought is a `let`, whose limits
    /// take a row.
    pub fn bound(
        &mut self,
        statement: usize,
        term: Option<&impl Term>,
        limits: &Limits<Value>,
        scope: &Scope,
        model: &mut Model,
    ) {
        match term.map(Term::variable) {
            Some(Ok(variable)) => scope.check(Builder::new(model).bound(variable, limits)),
            Some(Err(form)) => {
                let row = (&mut form.clone(), limits.clone());
                self.namer.row(
                    Label(Some(""), ""),
                    row,
                    scope,
                    Builder::new(model).in_statement(statement),
                );
            }
            None => {}
        }
    }

    pub fn mark<'a>(
        &self,
        variables: impl IntoIterator<Item = &'a Variable>,
        mark: Mark,
        scope: &Scope,
        model: &mut Model,
    ) {
        let mut builder = Builder::new(model);
        for &variable in variables {
            scope.check(builder.mark(variable, mark));
        }
    }
}

fn sense(maximize: bool) -> Sense {
    if maximize { Sense::Maximize } else { Sense::Minimize }
}

/// Adds things under their names.
#[derive(Default)]
pub struct Namer {
    /// Whether the model was there before, as with `in`.
    extends: bool,
    name: String,
}

impl Namer {
    pub(super) fn new(extends: bool) -> Self {
        Self { extends, name: String::new() }
    }

    #[inline]
    fn variable(&mut self, label: Label, scope: &Scope, builder: &mut Builder) -> Variable {
        let name = self.name(label, scope, builder.data().column_names());
        builder.variable(name)
    }

    #[inline]
    fn row(
        &mut self,
        label: Label,
        (form, limits): (&mut Form, Limits<Value>),
        scope: &Scope,
        builder: &mut Builder,
    ) -> Constraint {
        let name = self.name(label, scope, builder.data().row_names());
        let (row, outcome) = builder.constraint(name, form, limits);
        scope.check(outcome);
        row
    }

    /// The name of what is added next to `names`. An `in` may run many times, so there a name that
    /// is taken gets the number of its place.
    #[inline]
    fn name(&mut self, Label(label, suffix): Label, scope: &Scope, names: &Names) -> &str {
        match (label, scope) {
            (Some(label), _) if label.is_empty() || suffix.is_empty() && !self.extends => {
                return label;
            }
            (None, Scope::Member(_, _, family, key)) => {
                write_member_name(&mut self.name, family, key)
            }
            _ => label.unwrap_or_default().clone_into(&mut self.name),
        }
        self.name.push_str(suffix);
        let (stem, mut number) = (self.name.len(), names.count());
        while self.extends && names.find(&self.name).is_some() {
            self.name.truncate(stem);
            number += 1;
            // Writing to a string cannot fail.
            _ = write!(self.name, "#{number}");
        }
        &self.name
    }
}

/// Adds the member that `scope` is of to its family.
#[inline]
pub fn enrol<H, K: Hash + Eq, const N: usize>(
    family: &mut Members<H, K, N>,
    key: K,
    value: H,
    scope: &Scope,
) {
    if !family.insert(key, value) {
        scope.fail("the key is repeated in its set");
    }
}
