//! From a file's parts to the statements of a model that has its variables.

use exact_lp_model::arithmetic::{Number, Terms, Value};
use exact_lp_model::building::{Builder, Form, Function, Limits};
use exact_lp_model::contents::Interval;
use exact_lp_model::{Sense, Variable};

use super::{Curve, General, Indicator, Link, Objective, Part, Semi, Set};
use crate::Dialect;

/// Nothing, or why a part means no model.
type Outcome = Result<(), &'static str>;

pub struct Statements<'b, 'm> {
    pub builder: &'b mut Builder<'m>,
    pub dialect: Dialect,
    /// The terms that the objective gets.
    pub curves: Form,
}

impl Statements<'_, '_> {
    fn variable(&self, column: usize) -> Variable {
        self.builder.data().variable(column)
    }

    fn form(&self, terms: &[(usize, Number)]) -> Form {
        Form {
            terms: terms.iter().map(|(j, a)| (self.variable(*j), a.clone())).collect(),
            ..Form::default()
        }
    }

    fn truth(&self, column: usize) -> Form {
        Form::call(Function::Truth, vec![self.variable(column).into()])
    }

    pub fn indicator(
        &mut self,
        name: &str,
        indicator: Indicator,
        terms: &Terms,
        bounds: Interval,
    ) -> Outcome {
        let value = Interval::point(i64::from(indicator.value).into());
        let switch = Form::from(self.variable(indicator.column)).within(value.into());
        let row = self.form(terms).within(bounds.into());
        let formula = match indicator.link {
            Link::If => Form::call(Function::Implies, vec![switch, row]),
            Link::OnlyIf => Form::call(Function::Implies, vec![row, switch]),
            Link::Iff => Form::call(Function::Iff, vec![switch, row]),
        };
        self.builder.logic(name, &formula).1
    }

    /// Adds a part, under `stem` if no row has that name.
    pub fn add(&mut self, stem: &str, part: &Part) -> Outcome {
        let name = self.builder.data().row_names().unused(stem);
        match part {
            Part::Set(Set { is_sos2, members }) => {
                let mut members = Vec::from_iter(members);
                members.sort_by(|a, b| a.1.cmp(&b.1));
                let members = members.iter().map(|member| self.variable(member.0).into()).collect();
                let function = if *is_sos2 { Function::Sos2 } else { Function::Sos1 };
                self.builder.logic(&name, &Form::call(function, members)).1
            }
            Part::General(general) => self.general(&name, general),
            Part::Curve(result, curve) => self.curve(&name, *result, curve),
            Part::Semi(semi) => self.semi(&name, semi),
        }
    }

    fn equate(&mut self, name: &str, result: Variable, value: &Form) -> Outcome {
        let mut body = Form::from(result);
        body.add_multiple(value, &Value::Finite(-Number::ONE));
        self.builder.constraint(name, &mut body, Limits::Equal(Value::ZERO)).1
    }

    fn general(
        &mut self,
        name: &str,
        General { result, function, columns, constants }: &General,
    ) -> Outcome {
        if !matches!(function, Function::All | Function::Any) {
            let operands = columns.iter().map(|&column| self.variable(column).into());
            let operands = operands.chain(constants.iter().cloned().map(Form::from)).collect();
            return self.equate(name, self.variable(*result), &Form::call(*function, operands));
        } else if !constants.is_empty() {
            return Err("`AND` and `OR` take only variables");
        }
        let joined =
            Form::call(*function, columns.iter().map(|&column| self.truth(column)).collect());
        self.builder.logic(name, &Form::call(Function::Iff, vec![self.truth(*result), joined])).1
    }

    fn curve(&mut self, name: &str, result: Option<usize>, curve: &Curve) -> Outcome {
        let (x, slopes) = (self.variable(curve.argument), curve.end_slopes()?);
        let value = if curve.has_jump() {
            let y = result.map(|result| self.variable(result)).unwrap_or_else(|| {
                let name = self.builder.data().column_names().unused(name);
                self.builder.column(&name, Interval::default(), Number::ZERO, false)
            });
            let is_filled =
                result.is_some() && (self.dialect == Dialect::Xpress || curve.slopes.is_some());
            self.builder.logic(name, &curve.graph(x, y, &slopes, is_filled)).1?;
            y.into()
        } else {
            curve.term(x, &self.builder.data().columns()[curve.argument].bounds, &slopes)
        };
        match result {
            Some(result) if !curve.has_jump() => {
                self.equate(name, self.variable(result), &value)?
            }
            Some(_) => {}
            None => self.curves.add_multiple(&value, &Value::Finite(Number::ONE)),
        }
        Ok(())
    }

    fn semi(&mut self, name: &str, Semi { column, threshold }: &Semi) -> Outcome {
        let (x, own) =
            (self.variable(*column), self.builder.data().columns()[*column].bounds.clone());
        let range = threshold
            .clone()
            .map_or(own.clone(), |least| Interval { lower: Some(least), upper: own.upper.clone() });
        if threshold.is_none() {
            if range.violated(&Number::ZERO, &Number::ONE).is_none() {
                return Ok(());
            }
            let (lower, upper) = (
                own.lower.map(|end| end.min(Number::ZERO)),
                own.upper.map(|end| end.max(Number::ZERO)),
            );
            self.builder.set_bounds(x.into(), &Interval { lower, upper }.into())?;
        }
        let cases =
            [Interval::point(Number::ZERO), range].map(|case| Form::from(x).within(case.into()));
        self.builder.logic(name, &Form::call(Function::Any, cases.into())).1
    }

    /// Sets the objective of each rank. One that is alone in its rank keeps its own value, whatever its weight.
    pub fn objectives(&mut self, mut objectives: Vec<Objective>) -> Outcome {
        let (sense, curves) = (self.builder.data().sense(), std::mem::take(&mut self.curves));
        if objectives.is_empty() && !curves.is_constant() {
            let mut form = self.builder.data().objective_form();
            form.add_multiple(&curves, &Value::Finite(Number::ONE));
            return self.builder.objective(sense, &mut form);
        } else if !curves.is_constant() {
            return Err("a piecewise-linear objective cannot stand beside several objectives");
        }
        objectives.sort_by(|a, b| b.priority.cmp(&a.priority));
        for (rank, blend) in objectives.chunk_by(|a, b| a.priority == b.priority).enumerate() {
            let (mut form, mut sense) = (Form::default(), sense);
            for Objective { weight, terms, constant, .. } in blend {
                let is_alone = blend.len() == 1 && !weight.is_zero();
                if is_alone && weight.is_negative() {
                    sense =
                        if sense == Sense::Maximize { Sense::Minimize } else { Sense::Maximize };
                }
                let own = Form { constant: Value::Finite(constant.clone()), ..self.form(terms) };
                form.add_multiple(
                    &own,
                    &Value::Finite(if is_alone { Number::ONE } else { weight.clone() }),
                );
            }
            self.builder.goal(sense, rank > 0, &mut form)?;
        }
        Ok(())
    }
}
