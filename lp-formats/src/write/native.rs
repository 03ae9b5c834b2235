//! The statements of a model that a solver's own dialect can say, taken out of it as parts.

use std::sync::Arc;

use exact_lp_model::arithmetic::{Number, Terms, Value, collect_terms};
use exact_lp_model::building::{Builder, Form, Function, Limits};
use exact_lp_model::contents::{ByCall, Call, Interval, Kind, Position, Rank, Stated, StatedModel};
use exact_lp_model::{Model, Variable};

use crate::Dialect;
use crate::parts::{Curve, General, Indicator, Link, Part, Semi, Set};

#[derive(Default)]
pub struct Native {
    /// What is left, to be made linear. Its first variables are the model's.
    pub rest: Model,
    pub indicators: Vec<(String, Indicator, Terms, Interval)>,
    pub parts: Vec<(String, Part)>,
    /// For each semi-continuous variable, its bounds when it is not 0.
    pub ranges: Vec<(usize, Interval)>,
}

/// Whether a dialect has indicators, sets, piecewise-linear constraints and ranks.
pub fn is_rich(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Cplex | Dialect::Gurobi | Dialect::Xpress)
}

struct Splitter<'a> {
    stated: &'a StatedModel,
    dialect: Dialect,
    native: Native,
    /// The variable that equals a call.
    results: ByCall<Variable>,
    /// What the new variables and parts are named for.
    stem: &'a str,
    is_semi: Vec<bool>,
}

impl Native {
    pub fn of(model: &Model, dialect: Dialect) -> Self {
        let (stated, native) = (model.stated(), Self { rest: model.clone(), ..Self::default() });
        if stated.is_linear() || !is_rich(dialect) && dialect != Dialect::Highs {
            return native;
        }
        let is_semi = vec![false; stated.columns().len()];
        let mut splitter = Splitter {
            stated,
            dialect,
            native,
            results: ByCall::new(),
            stem: "objective",
            is_semi,
        };
        splitter.objectives();
        for row in (0..stated.rows().len()).filter(|&row| !stated.is_relaxed(Position::Row(row))) {
            splitter.constraint(row);
        }
        splitter.native
    }
}

impl Splitter<'_> {
    fn column(&self, form: &Form) -> Option<usize> {
        let ([(x, a)], []) = (&form.terms[..], &form.calls[..]) else { return None };
        (a.is_one() && form.number().is_zero()).then(|| self.stated.place(*x))
    }

    /// The variable that is 0 or 1, and its value, if a formula says no more than that.
    fn switch(&self, formula: &Call) -> Option<(usize, bool)> {
        let (column, value) = match (formula.function, formula.range()) {
            (Function::Truth, _) => (self.column(&formula.arguments[0])?, true),
            (Function::Not, _) => {
                self.switch(formula.formulas().next()?).map(|(j, value)| (j, !value))?
            }
            (Function::Equal, Some((form, bounds))) => (
                self.column(form)?,
                bounds.lower.filter(|it| it.is_zero() || it.is_one())?.is_one(),
            ),
            _ => return None,
        };
        let own = &self.stated.columns()[column];
        (own.integer && own.bounds == Interval::UNIT).then_some((column, value))
    }

    fn objectives(&mut self) {
        let first = Rank { sense: self.stated.sense(), form: self.stated.objective_form() };
        let ranks = Vec::from_iter([&first].into_iter().chain(self.stated.later_ranks()));
        if !self.stated.has_relaxed_objective() && ranks.iter().all(|rank| self.can_say(&rank.form))
        {
            for (at, rank) in ranks.into_iter().enumerate() {
                let mut form = self.flat(&rank.form);
                _ = Builder::new(&mut self.native.rest).goal(rank.sense, at > 0, &mut form);
            }
        }
    }

    fn constraint(&mut self, row: usize) {
        let (stated, at) = (self.stated, Position::Row(row));
        self.stem = stated.name_at(at);
        match stated.kind(at) {
            Kind::Logic { formula, is_lifted: false } if self.logic(formula).is_some() => {
                self.native.rest.remove(stated.constraint(row))
            }
            Kind::Nonlinear(_) if self.can_say(&stated.form_at(at)) => {
                self.native.rest.remove(stated.constraint(row));
                let (form, bounds) = (stated.form_at(at), stated.bounds_at(at));
                // `y = f(x)` is a general constraint as it stands.
                if let ([(y, a)], [(call, b)]) = (&form.terms[..], &form.calls[..])
                    && *a == -b
                    && *bounds == Interval::point(Number::ZERO)
                {
                    return self.define(self.stem.into(), *y, call);
                }
                let mut form = self.flat(&form);
                _ = Builder::new(&mut self.native.rest).constraint(
                    self.stem,
                    &mut form,
                    bounds.clone().into(),
                );
            }
            _ => {}
        }
    }

    fn logic(&mut self, formula: &Call) -> Option<()> {
        let (name, cases) = (self.stem.to_owned(), Vec::from_iter(formula.formulas()));
        let part = match (formula.function, &cases[..]) {
            (Function::Any, _) => {
                let pair = <[&Arc<Call>; 2]>::try_from(&cases[..]).ok();
                match pair.and_then(|[a, b]| self.semi(a, b).or_else(|| self.semi(b, a))) {
                    Some(semi) => semi,
                    None => return self.choice(&cases),
                }
            }
            _ if !is_rich(self.dialect) => return None,
            (Function::Implies, &[condition, rest]) => {
                let (switch, rows) = (self.switch(condition)?, self.rows(rest)?);
                self.indicate(switch, rows);
                return Some(());
            }
            (Function::Sos1 | Function::Sos2, _) => {
                let members =
                    formula.arguments.iter().zip(1..).map(|(form, weight): (&Form, i64)| {
                        Some((self.column(form)?, weight.into()))
                    });
                let members: Terms = members.collect::<Option<_>>()?;
                let mut distinct = members.clone();
                collect_terms(&mut distinct);
                let is_sos2 = formula.function == Function::Sos2;
                (distinct.len() == members.len() && members.len() > 1)
                    .then_some(Part::Set(Set { is_sos2, members }))?
            }
            (Function::Iff, &[result, joined]) if self.dialect != Dialect::Cplex => {
                let set =
                    |formula: &Arc<Call>| self.switch(formula).filter(|it| it.1).map(|it| it.0);
                let columns: Vec<usize> = joined.formulas().map(set).collect::<Option<_>>()?;
                let function = Some(joined.function).filter(|it| {
                    matches!(it, Function::All | Function::Any) && !columns.is_empty()
                })?;
                Part::General(General {
                    result: set(result)?,
                    function,
                    columns,
                    constants: Vec::new(),
                })
            }
            _ => return None,
        };
        self.native.parts.push((name, part));
        Some(())
    }

    fn semi(&mut self, zero: &Call, rest: &Call) -> Option<Part> {
        let ((first, at), (second, mut range)) = (zero.range()?, rest.range()?);
        let column =
            self.column(first).filter(|&j| Some(j) == self.column(second) && !self.is_semi[j])?;
        let own = &self.stated.columns()[column].bounds;
        range.intersect(own.clone());
        // The solvers agree only on a range that is above 0 and ends.
        let is_plain = range.lower.as_ref().is_some_and(Number::is_positive)
            && range.upper.is_some()
            && !range.is_empty();
        if at != Interval::point(Number::ZERO)
            || own.violated(&Number::ZERO, &Number::ONE).is_some()
            || !is_plain
        {
            return None;
        }
        self.is_semi[column] = true;
        self.native.ranges.push((column, range));
        Some(Part::Semi(Semi { column, threshold: None }))
    }

    /// The rows, each with one side or an equation, that a formula is, if it is no more.
    fn rows(&self, formula: &Arc<Call>) -> Option<Vec<(Terms, Interval)>> {
        let all = if formula.function == Function::All {
            formula.formulas().collect()
        } else {
            vec![formula]
        };
        let mut rows = Vec::new();
        for part in all {
            let (form, bounds) =
                part.range().filter(|it| it.0.calls.is_empty() && !it.0.terms.is_empty())?;
            let halves = [
                Interval { upper: None, ..bounds.clone() },
                Interval { lower: None, ..bounds.clone() },
            ];
            let sides = if bounds.is_point() { vec![bounds] } else { halves.into() };
            rows.extend(
                sides
                    .into_iter()
                    .filter(|it| !it.is_free())
                    .map(|it| (self.stated.terms_of(form), it)),
            );
        }
        Some(rows)
    }

    fn indicate(&mut self, (column, value): (usize, bool), rows: Vec<(Terms, Interval)>) {
        let indicator = Indicator { column, value, link: Link::If };
        self.native.indicators.extend(
            rows.into_iter().map(|(terms, side)| (self.stem.into(), indicator, terms, side)),
        );
    }

    /// An `or` of rows is a switch for each case, of which one is on. That takes no big M.
    fn choice(&mut self, cases: &[&Arc<Call>]) -> Option<()> {
        let cases: Vec<_> = cases
            .iter()
            .map(|case| self.rows(case))
            .collect::<Option<_>>()
            .filter(|_| is_rich(self.dialect))?;
        let mut switches = Terms::new();
        for rows in cases {
            let switch = self.new_variable("case", Interval::UNIT).1;
            self.native.rest.set_integer(switch, true);
            switches.push((Builder::new(&mut self.native.rest).data().place(switch), Number::ONE));
            self.indicate((switches[switches.len() - 1].0, true), rows);
        }
        let mut builder = Builder::new(&mut self.native.rest);
        let name = builder.data().row_names().unused(format_args!("{}.cases", self.stem));
        builder.row(&name, switches, Interval::point(Number::ONE), Limits::Equal(()));
        Some(())
    }

    fn can_say(&self, form: &Form) -> bool {
        Call::reached(form.callees()).0.iter().all(|call| match call.function {
            Function::Abs | Function::Max | Function::Min => {
                matches!(self.dialect, Dialect::Gurobi | Dialect::Xpress)
            }
            Function::Piecewise => is_rich(self.dialect) && call.arguments.len() > 3,
            _ => false,
        })
    }

    fn new_variable(&mut self, kind: &str, bounds: Interval) -> (String, Variable) {
        let mut builder = Builder::new(&mut self.native.rest);
        let name = builder.data().column_names().unused(format_args!(
            "{}.{kind}{}",
            self.stem,
            builder.data().columns().len() + 1
        ));
        let variable = builder.column(&name, bounds, Number::ZERO, false);
        (name, variable)
    }

    /// The form with a variable in place of each call.
    fn flat(&mut self, form: &Form) -> Form {
        let mut flat = Form { calls: Vec::new(), ..form.clone() };
        for (call, factor) in &form.calls {
            if !self.results.contains_key(&Arc::as_ptr(call)) {
                let (name, result) = self.new_variable(call.function.name(), Interval::default());
                self.define(name, result, call);
                self.results.insert(Arc::as_ptr(call), result);
            }
            flat.terms.push((self.results[&Arc::as_ptr(call)], factor.clone()));
        }
        flat
    }

    /// The column of a variable other than `result` that equals a form, and is within these bounds.
    fn operand(&mut self, form: &Form, bounds: Interval, result: Variable) -> usize {
        let is_within = |&column: &usize| {
            let mut both = self.stated.columns()[column].bounds.clone();
            both.intersect(bounds.clone());
            both == self.stated.columns()[column].bounds && self.stated.variable(column) != result
        };
        self.column(form).filter(is_within).unwrap_or_else(|| {
            let (mut body, (name, variable)) = (self.flat(form), self.new_variable("of", bounds));
            body.terms.push((variable, -Number::ONE));
            let mut builder = Builder::new(&mut self.native.rest);
            let name = builder.data().row_names().unused(name);
            _ = builder.constraint(&name, &mut body, Limits::Equal(Value::ZERO));
            builder.data().place(variable)
        })
    }

    fn define(&mut self, name: String, result: Variable, call: &Call) {
        let column = Builder::new(&mut self.native.rest).data().place(result);
        let part = if let Some((argument, domain)) = call.domain() {
            let (xs, ys) = call.arguments[1..].split_at(call.arguments.len() / 2);
            let points = xs.iter().zip(ys).map(|(x, y)| (x.number(), y.number())).collect();
            Part::Curve(
                Some(column),
                Curve { argument: self.operand(argument, domain, result), points, slopes: None },
            )
        } else {
            let (constants, forms): (Vec<&Form>, Vec<&Form>) =
                call.arguments.iter().partition(|form| form.is_constant());
            let constants = constants.into_iter().map(Form::number);
            let constant =
                if call.function == Function::Min { constants.min() } else { constants.max() };
            let columns = forms
                .into_iter()
                .map(|form| self.operand(form, Interval::default(), result))
                .collect();
            Part::General(General {
                result: column,
                function: call.function,
                columns,
                constants: constant.into_iter().collect(),
            })
        };
        self.native.parts.push((name, part));
    }
}
