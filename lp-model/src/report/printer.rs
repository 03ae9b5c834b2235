//! Forms and formulas as text, in any notation. A long part that is shared gets a name.

use std::sync::Arc;

use crate::model::{ByCall, Call, Form, Function, Interval, Kind, Position, StatedModel};
use crate::number::Number;

/// A shared part is written out in each place if its text is no longer than this.
const SHORT: usize = 80;

/// How the pieces of algebra are spelt.
pub trait Notation {
    /// The name of a variable.
    fn name(&self, name: &str) -> String;
    /// Terms with their coefficients, and a constant.
    fn sum(&self, terms: &[(String, &Number)], constant: &Number) -> String;
    /// An expression within closed bounds.
    fn range(&self, middle: &str, bounds: &Interval) -> String;
    /// The sign or the word of an operator, with the space around it.
    fn operator(&self, function: Function) -> &'static str;
    /// A function that is written before its arguments.
    fn call(&self, function: Function, arguments: &[String]) -> String;
}

/// Prints the parts of one model.
pub struct Printer<'a, N> {
    notation: N,
    name_of: Box<dyn Fn(usize) -> String + 'a>,
    /// What the names of shared parts start with, and no variable's does.
    stem: String,
    uses: ByCall<usize>,
    shared: ByCall<(String, Binding)>,
    /// The names that shared parts have got so far, each with what it stands for.
    pub definitions: Vec<(String, String)>,
}

/// How tightly some text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Implies,
    Or,
    And,
    Atom,
}

impl<'a, N: Notation> Printer<'a, N> {
    /// A printer of forms that have no calls but these, over the variables of a model.
    pub fn new<'c>(
        notation: N,
        model: &'a StatedModel,
        calls: impl IntoIterator<Item = &'c Arc<Call>>,
    ) -> Self {
        let (names, uses, mut stem) =
            (model.column_names(), Call::reached(calls).1, String::from("part"));
        while uses.values().any(|&count| count > 1)
            && names.iter().any(|name| name.starts_with(&stem))
        {
            stem.push('_');
        }
        let name_of = Box::new(|column: usize| names.get(column).to_owned());
        Self { notation, name_of, stem, uses, shared: ByCall::new(), definitions: Vec::new() }
    }

    /// An expression, such as `x + 2 abs(y - 1)`; or a formula.
    pub fn form(&mut self, form: &Form) -> String {
        let named =
            form.terms.iter().map(|(x, a)| (self.notation.name(&(self.name_of)(x.__index)), a));
        let mut terms: Vec<(String, &Number)> = named.collect();
        terms.extend(form.calls.iter().map(|(call, a)| (self.call(call).0, a)));
        self.notation.sum(&terms, &form.number())
    }

    /// What the constraint or the bounds at `position` say.
    pub fn requirement(&mut self, model: &StatedModel, position: Position) -> String {
        let text = match model.kind(position) {
            Kind::Logic { is_lifted: true, .. } => self.form(&Form::default()),
            Kind::Logic { formula, .. } => return self.call(formula).0,
            _ => self.form(&model.form_at(position)),
        };
        self.notation.range(&text, model.bounds_at(position))
    }

    fn call(&mut self, call: &Arc<Call>) -> (String, Binding) {
        let key = Arc::as_ptr(call);
        if self.uses.get(&key).is_none_or(|&count| count == 1) {
            return self.written_out(call);
        } else if !self.shared.contains_key(&key) {
            let mut text = self.written_out(call);
            if text.0.len() > SHORT {
                text = (self.define(text.0), Binding::Atom);
            }
            self.shared.insert(key, text);
        }
        self.shared[&key].clone()
    }

    fn define(&mut self, text: String) -> String {
        let name = self.notation.name(&format!("{}{}", self.stem, self.definitions.len() + 1));
        self.definitions.push((name.clone(), text));
        name
    }

    fn written_out(&mut self, call: &Call) -> (String, Binding) {
        let binding = match (call.function, &Vec::from_iter(call.formulas())[..]) {
            (Function::All | Function::Any, [only]) => return self.call(only),
            (Function::All, [_, ..]) => Binding::And,
            (Function::Any, [_, ..]) => Binding::Or,
            (Function::Implies, _) => Binding::Implies,
            _ => return (self.atom(call), Binding::Atom),
        };
        let parts = call.formulas().map(|part| match self.call(part) {
            (text, inner) if inner <= binding => format!("({text})"),
            (text, _) => text,
        });
        (Vec::from_iter(parts).join(self.notation.operator(call.function)), binding)
    }

    fn atom(&mut self, call: &Call) -> String {
        let arguments = Vec::from_iter(call.arguments.iter().map(|form| self.form(form)));
        match call.range() {
            Some((_, bounds)) => self.notation.range(&arguments[0], &bounds),
            None => self.notation.call(call.function, &arguments),
        }
    }
}
