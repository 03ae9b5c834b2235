//! Statements that cannot be made linear, whatever their data.
//!
//! The compiler has no analysis of its own for that. It builds a sketch of the statement, in which
//! data are 1 and each loop has two rounds, and lets the model lower it as it will at run time.

use std::collections::{HashMap, HashSet};

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::{Builder, Form, Function, Mark};
use exact_lp_model::contents::{Call, Interval, Raw};
use exact_lp_model::{Model, Sense};

use crate::diagnostic::Diagnostics;
use crate::program::{Action, End, Kind, Linear, Part, Program, Summation};

/// Beyond this many parts, a loop has one round.
const MANY_PARTS: usize = 200;

struct Sketch<'p> {
    program: &'p Program<'p>,
    is_whole: &'p [bool],
    definitions: &'p HashMap<usize, &'p Linear>,
    model: Model,
    /// The variables and `let`s that have been met. Each mention of a family is another member.
    known: HashMap<usize, Form>,
    picked: Form,
    parts: usize,
}

pub fn check(program: &Program, unread: &HashSet<String>, errors: &mut Diagnostics) {
    let may_be_whole = |it: &crate::program::Variable| {
        !matches!(it.kind, Kind::Own) || unread.contains(&it.name.text)
    };
    let (mut is_whole, mut definitions) =
        (Vec::from_iter(program.variables.iter().map(may_be_whole)), HashMap::new());
    for statement in &program.statements {
        match &statement.action {
            Action::Mark(target, Mark::Binary | Mark::Integer) => is_whole[target.variable] = true,
            Action::Define(variable, body) => _ = definitions.insert(*variable, body),
            _ => {}
        }
    }
    for statement in program.statements.iter().filter(|statement| !program.is_literal(statement)) {
        let (is_whole, definitions) = (&is_whole, &definitions);
        let mut sketch = Sketch {
            program,
            is_whole,
            definitions,
            model: Model::new(),
            known: HashMap::new(),
            picked: Form::default(),
            parts: 0,
        };
        sketch.add(&statement.action);
        if let Some((_, reason)) =
            sketch.model.raw().fault().and_then(|fault| fault.split_once(": "))
        {
            match reason.split_once(": ") {
                Some((problem, help)) => errors.report(statement.site(), problem, help),
                None => errors.state(statement.site(), reason),
            };
        }
    }
}

impl Sketch<'_> {
    /// What the builder finds invalid depends on the data, and is left for the run.
    fn add(&mut self, action: &Action) {
        match action {
            Action::Objective { maximize, is_later, expr } => {
                let (sense, mut form) =
                    (if *maximize { Sense::Maximize } else { Sense::Minimize }, self.form(expr));
                _ = Builder::new(&mut self.model).goal(sense, *is_later, &mut form);
            }
            Action::Logic(formula) => {
                let formula = self.form(formula);
                _ = Builder::new(&mut self.model).logic("c", &formula);
            }
            _ => {
                for (body, limits) in action.rows() {
                    let mut body = self.form(body);
                    let limits = limits.map(|end: &End| end.value().unwrap_or(Value::ZERO));
                    _ = Builder::new(&mut self.model).constraint("c", &mut body, limits);
                }
            }
        }
    }

    fn column(&mut self, name: &str, is_whole: bool) -> Form {
        Builder::new(&mut self.model).column(name, Interval::UNIT, Number::ZERO, is_whole).into()
    }

    fn named(&mut self, position: usize) -> Form {
        if let Some(form) = self.known.get(&position) {
            return form.clone();
        }
        let variable = &self.program.variables[position];
        let form = match self.definitions.get(&position) {
            Some(body) => self.form(body),
            None => self.column(&variable.name.text, self.is_whole[position]),
        };
        if variable.generators.is_empty() && !matches!(variable.kind, Kind::Used(_)) {
            self.known.insert(position, form.clone());
        }
        form
    }

    fn form(&mut self, linear: &Linear) -> Form {
        let mut form = Form::from(linear.constant.clone());
        for (variable, number) in &linear.terms {
            form.add_multiple(&self.named(*variable), &Value::Finite(number.clone()));
        }
        for (number, part) in &linear.parts {
            form.add_multiple(&self.part(part), &Value::Finite(number.clone()));
        }
        form
    }

    fn rounds(&mut self, summation: &Summation) -> Vec<Form> {
        let repeats = (summation.slice.is_some() || !summation.generators.is_empty())
            && self.parts < MANY_PARTS;
        let round = |_| match &summation.slice {
            Some(family) => {
                self.picked = self.named(family.variable);
                self.form(&summation.body)
            }
            None => self.form(&summation.body),
        };
        (0..=usize::from(repeats)).map(round).collect()
    }

    fn part(&mut self, part: &Part) -> Form {
        self.parts += 1;
        let form = match part {
            _ if self.parts > 100 * MANY_PARTS => None,
            Part::Member(target) => Some(self.named(target.variable)),
            Part::Picked => Some(self.picked.clone()),
            Part::Summation(summation) => self.rounds(summation).pop(),
            Part::Call(function, arguments) => {
                let arguments =
                    arguments.iter().flat_map(|argument| self.rounds(argument)).collect();
                Some(Form::call(*function, arguments))
                    .filter(|form| form.constant.clone().finite().is_ok())
            }
            // Whether a count needs a strict inequality depends on its sign, which only the data know.
            Part::Product(_, Some(rest)) => Some(self.form(rest)).filter(|form| {
                Call::reached(form.callees()).0.iter().all(|call| call.function != Function::Count)
            }),
            _ => Some(Number::ONE.into()),
        };
        form.unwrap_or_else(|| self.column("…", true))
    }
}
