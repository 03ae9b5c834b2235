//! The stored form of functions and of logic. They are stored as they were stated, so that a big M
//! follows the bounds of a model that is read back, too.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::parts::ByName;
use crate::model::{ByCall, Call, Calls, Data, Flat, Form, Function, Interval, Limits, printable};
use crate::number::{Number, Value};

/// Positions in the model's list of functions, with their coefficients.
pub type StoredCalls = Vec<(usize, Number)>;

/// One name, with the arguments.
pub type StoredFunction = BTreeMap<String, Arguments>;

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a function takes a form, or a list of forms")]
pub enum Arguments {
    Many(Vec<StoredForm>),
    One(StoredForm),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredForm {
    terms: ByName<Number>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    calls: StoredCalls,
    #[serde(default, skip_serializing_if = "Number::is_zero")]
    constant: Number,
}

/// Logic that is [`Flat`].
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredLogic {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub when: Option<(String, bool)>,
    cases: Vec<Vec<(StoredForm, Interval)>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub relaxed: bool,
}

/// Lists each function once, after those in its arguments.
pub struct Storer<'a> {
    data: &'a Data,
    pub functions: Vec<StoredFunction>,
    positions: ByCall<usize>,
}

impl<'a> Storer<'a> {
    pub fn new(data: &'a Data) -> Self {
        Self { data, functions: Vec::new(), positions: ByCall::new() }
    }

    pub fn calls(&mut self, calls: &Calls) -> StoredCalls {
        calls.iter().map(|(call, value)| (self.position(call), value.clone())).collect()
    }

    pub fn logic(&mut self, logic: Flat, relaxed: bool) -> StoredLogic {
        let when = logic
            .when
            .map(|(x, one)| (self.data.column_names().get(self.data.place(x)).into(), one));
        let case = |case: Vec<(&Form, Interval)>| {
            case.into_iter().map(|(form, bounds)| (self.form(form), bounds)).collect()
        };
        StoredLogic { when, cases: logic.cases.into_iter().map(case).collect(), relaxed }
    }

    pub fn form(&mut self, form: &Form) -> StoredForm {
        let terms = ByName::nonzero(self.data.column_names(), self.data.terms_of(form));
        StoredForm { terms, calls: self.calls(&form.calls), constant: form.number() }
    }

    pub fn position(&mut self, call: &Arc<Call>) -> usize {
        if let Some(&position) = self.positions.get(&Arc::as_ptr(call)) {
            return position;
        }
        let arguments = match call.function {
            Function::Abs => Arguments::One(self.form(&call.arguments[0])),
            _ => Arguments::Many(call.arguments.iter().map(|form| self.form(form)).collect()),
        };
        self.functions.push([(call.function.name().into(), arguments)].into());
        self.positions.insert(Arc::as_ptr(call), self.functions.len() - 1);
        self.functions.len() - 1
    }
}

/// The functions of a model that is being read.
#[derive(Default)]
pub struct Loader(Vec<Form>);

fn unknown(name: &str) -> String {
    format!("there is no variable `{}`", printable(name))
}

impl Loader {
    pub fn new(data: &Data, functions: Vec<StoredFunction>) -> Result<Self, String> {
        let mut loader = Self::default();
        for mut stored in functions {
            let (name, arguments) = stored
                .pop_first()
                .filter(|_| stored.is_empty())
                .ok_or("a function has one name")?;
            let function = Function::named(&name)
                .ok_or_else(|| format!("there is no function `{}`", printable(&name)))?;
            let arguments = match arguments {
                Arguments::One(only) => vec![only],
                Arguments::Many(all) => all,
            };
            let arguments = arguments.into_iter().map(|form| loader.stored_form(data, form));
            let form = Form::call(function, arguments.collect::<Result<_, _>>()?);
            form.constant.clone().finite()?;
            if form.calls.len() != 1 || !form.terms.is_empty() || !form.number().is_zero() {
                return Err(format!("a `{name}` has nothing to choose from"));
            }
            loader.0.push(form);
        }
        Ok(loader)
    }

    pub fn function(&self, position: usize) -> Result<&Form, String> {
        self.0
            .get(position)
            .ok_or_else(|| format!("there is no function {position} before its use"))
    }

    /// An objective, or the left side of a row.
    pub fn expression(
        &self,
        data: &Data,
        terms: &ByName<Number>,
        calls: &StoredCalls,
    ) -> Result<Form, String> {
        let form = self.form(data, terms, calls)?;
        if form.has_formula() {
            Err("a formula stands in place of an expression".into())
        } else {
            Ok(form)
        }
    }

    fn form(
        &self,
        data: &Data,
        terms: &ByName<Number>,
        calls: &StoredCalls,
    ) -> Result<Form, String> {
        let terms = terms.resolve(data.column_names()).map_err(unknown)?.into_iter();
        let mut form =
            Form { terms: terms.map(|(j, a)| (data.variable(j), a)).collect(), ..Form::default() };
        for (position, coefficient) in calls {
            form.add_multiple(self.function(*position)?, &Value::Finite(coefficient.clone()));
        }
        Ok(form)
    }

    pub fn logic(&self, data: &Data, stored: StoredLogic) -> Result<Form, String> {
        let joined = |function: Function, mut parts: Vec<Form>| {
            if parts.len() == 1 { parts.remove(0) } else { Form::call(function, parts) }
        };
        let part = |(form, bounds): (StoredForm, Interval)| {
            Ok(self.stored_form(data, form)?.within(bounds.into()))
        };
        let case = |case: Vec<_>| {
            Ok(joined(Function::All, case.into_iter().map(part).collect::<Result<_, String>>()?))
        };
        let cases: Vec<Form> = stored.cases.into_iter().map(case).collect::<Result<_, String>>()?;
        if cases.is_empty() {
            return Err("logic needs a case".into());
        }
        let cases = joined(Function::Any, cases);
        let Some((name, one)) = stored.when else { return Ok(cases) };
        let variable =
            data.variable(data.column_names().find(&name).ok_or_else(|| unknown(&name))?);
        let condition =
            Form::from(variable).within(Limits::Equal(Value::Finite(i64::from(one).into())));
        Ok(Form::call(Function::Implies, vec![condition, cases]))
    }

    pub fn stored_form(&self, data: &Data, stored: StoredForm) -> Result<Form, String> {
        let mut form = self.form(data, &stored.terms, &stored.calls)?;
        form.constant = form.constant.plus(&Value::Finite(stored.constant));
        Ok(form)
    }
}
