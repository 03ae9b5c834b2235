//! Forms and formulas as text, in any notation. A long part that is shared gets a name.

use std::sync::Arc;

use crate::model::{
    ByCall, Call, Data, Form, Function, Interval, Kind, Names, Position, StatedModel, Variable,
};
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
    fn operator(&self, function: Function) -> String;
    /// A function that is written before its arguments.
    fn call(&self, function: Function, arguments: &[String]) -> String;
}

/// Prints the parts of one model.
pub struct Printer<'a, N> {
    notation: N,
    names: &'a Names,
    /// Which of those is a variable's, if any is.
    place: Box<dyn Fn(Variable) -> Option<usize> + 'a>,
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
    Iff,
    Implies,
    Or,
    And,
    Atom,
}

impl<'a, N: Notation> Printer<'a, N> {
    /// A printer of forms that have no calls but these, over the variables of a model.
    pub fn new<'c>(
        notation: N,
        data: &'a Data,
        calls: impl IntoIterator<Item = &'c Arc<Call>>,
    ) -> Self {
        Self::with_names(notation, data.column_names(), Box::new(|x| Some(data.place(x))), calls)
    }

    pub(super) fn with_names<'c>(
        notation: N,
        names: &'a Names,
        place: Box<dyn Fn(Variable) -> Option<usize> + 'a>,
        calls: impl IntoIterator<Item = &'c Arc<Call>>,
    ) -> Self {
        let (uses, mut stem) = (Call::reached(calls).1, String::from("part"));
        while uses.values().any(|&count| count > 1)
            && names.iter().any(|name| name.starts_with(&stem))
        {
            stem.push('_');
        }
        Self { notation, names, place, stem, uses, shared: ByCall::new(), definitions: Vec::new() }
    }

    /// An expression, such as `x + 2 abs(y - 1)`; or a formula.
    pub fn form(&mut self, form: &Form) -> String {
        let named = form.terms.iter().map(|(x, a)| (self.variable(*x), a));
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

    fn variable(&self, variable: Variable) -> String {
        match (self.place)(variable) {
            Some(position) => self.notation.name(self.names.get(position)),
            None => self.notation.name(&format!("var#{}", variable.__index + 1)),
        }
    }

    fn call(&mut self, call: &Arc<Call>) -> (String, Binding) {
        let key = Arc::as_ptr(call);
        if self.uses.get(&key).is_none_or(|&count| count == 1) {
            return self.written_out(call);
        } else if !self.shared.contains_key(&key) {
            let mut text = self.written_out(call);
            if text.0.len() > SHORT {
                // Only a term can have a name, so a formula is counted.
                text.0 = match call.function.is_formula() {
                    true => {
                        let name = self.define(self.notation.call(Function::Count, &[text.0]));
                        self.notation.range(&name, &Interval::point(Number::ONE))
                    }
                    false => self.define(text.0),
                };
                text.1 = Binding::Atom;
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
            (Function::Iff, _) => Binding::Iff,
            _ => return (self.atom(call), Binding::Atom),
        };
        let parts = call.formulas().map(|part| match self.call(part) {
            (text, inner) if inner <= binding => format!("({text})"),
            (text, _) => text,
        });
        (Vec::from_iter(parts).join(&self.notation.operator(call.function)), binding)
    }

    fn atom(&mut self, call: &Call) -> String {
        let arguments = Vec::from_iter(call.arguments.iter().map(|form| self.form(form)));
        let (function, sign) = (call.function, self.notation.operator(call.function));
        // A factor that is more than a name or a whole number stands in parentheses.
        let factor =
            |at: usize| match (&call.arguments[at].terms[..], &call.arguments[at].calls[..]) {
                ([], []) if !arguments[at].starts_with(['-', '{']) => arguments[at].clone(),
                ([(_, a)], []) if a.is_one() && call.arguments[at].number().is_zero() => {
                    arguments[at].clone()
                }
                _ => format!("({})", arguments[at]),
            };
        match (call.range(), function) {
            (Some((_, bounds)), _) => self.notation.range(&arguments[0], &bounds),
            _ if function.is_comparison() => arguments.join(&sign),
            (_, Function::Truth) => factor(0),
            (_, Function::Not) if call.formulas().all(|it| it.function == Function::Truth) => {
                format!("{sign}{}", arguments[0])
            }
            (_, Function::Not) => format!("{sign}({})", arguments[0]),
            (_, Function::In) => format!("{}{sign}[{}]", arguments[0], arguments[1..].join(", ")),
            (_, Function::Product) => format!("{}{sign}{}", factor(0), factor(1)),
            (_, Function::Remainder) => format!("({}{sign}{})", factor(0), factor(1)),
            (_, Function::Piecewise) => {
                let (xs, ys) = arguments[1..].split_at(arguments.len() / 2);
                let points = Vec::from_iter(xs.iter().zip(ys).map(|(x, y)| format!("({x}, {y})")));
                self.notation
                    .call(function, &[arguments[0].clone(), format!("[{}]", points.join(", "))])
            }
            _ => self.notation.call(function, &arguments),
        }
    }
}
