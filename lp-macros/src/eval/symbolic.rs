//! Runs a program whose constants only rustc knows. Each such number is a variable of a model apart,
//! so the evaluator's forms carry it like any other, and its product with a variable is a call.

use exact_lp_model::building::{Builder, Form, Function, Limits, Mark};
use exact_lp_model::contents::{Call, Stated};
use exact_lp_model::{Model, Side, Variable};

use super::claims::{Asker, claim_text};
use super::forms::{Run, Stop};
use super::items::Bindings;
use super::{Built, build};
use crate::diagnostic::{Checked, Diagnostics, Site};
use crate::program::{Action, End, Program, Reach, Statement};
use crate::syntax::{Datum, Outcome};

/// A number that is not known while the macro runs.
pub enum Unknown {
    /// The program's constant at this position.
    Constant(usize),
    Power(Form, Form),
}

#[derive(Default)]
pub struct Unknowns {
    model: Model,
    all: Vec<Unknown>,
}

impl Unknowns {
    fn add(&mut self, unknown: Unknown) -> Form {
        self.all.push(unknown);
        Builder::new(&mut self.model).variable("unknown").into()
    }

    /// The constant that a datum is, if it is one.
    pub(super) fn constant(&mut self, program: &Program, datum: &Datum) -> Option<Form> {
        let name = datum.name().filter(|_| datum.derefs == 0)?;
        let position =
            program.constants.iter().position(|constant| constant.0.name.text == name.text)?;
        let known = self
            .all
            .iter()
            .position(|unknown| matches!(unknown, Unknown::Constant(own) if *own == position));
        Some(
            known
                .map(|at| self.model.stated().variable(at).into())
                .unwrap_or_else(|| self.add(Unknown::Constant(position))),
        )
    }

    pub(super) fn power(&mut self, base: Form, exponent: Form) -> Form {
        self.add(Unknown::Power(base, exponent))
    }

    pub fn get(&self, variable: Variable) -> Option<&Unknown> {
        self.model.stated().column_of(variable).map(|at| &self.all[at])
    }
}

pub enum Question {
    /// A formula, what to say if it fails, and its sides.
    Claim(Reach, Form, String, Vec<(String, Form)>),
    Optimal(Option<Form>),
    Infeasible,
}

/// A model as formulas, and what is asked of it.
pub struct Symbolic {
    /// The variables, with their marks and default bounds.
    pub columns: Model,
    pub unknowns: Unknowns,
    pub formulas: Vec<Form>,
    /// Whether it is maximized, and what.
    pub objective: (bool, Form),
    /// Each with its place, and what its message starts with.
    pub questions: Vec<(Site, String, Question)>,
}

/// The formulas that say that each function in a form has a value.
fn domains(form: &Form) -> Vec<Form> {
    let domains = Call::reached(form.callees()).0.into_iter().filter_map(|call| call.domain());
    domains.map(|(argument, bounds)| argument.clone().within(bounds.into())).collect()
}

impl Built<'_, '_> {
    /// The formula of one round of a constraint or a bound.
    fn formula(&mut self, action: &Action, at: &Bindings) -> Run<Form> {
        let mut subjects: Vec<(Form, &Limits<End>)> = Vec::new();
        match action {
            Action::Logic(formula) => return self.evaluator.form(at, formula),
            Action::Bound(targets, limits) => {
                for target in targets {
                    for member in self.evaluator.target(at, target)? {
                        if limits.side(Side::Lower).is_some() {
                            _ = Builder::new(&mut self.model).mark(member.terms[0].0, Mark::Free);
                        }
                        subjects.push((member.clone(), limits));
                    }
                }
            }
            _ => {
                for (body, limits) in action.rows() {
                    subjects.push((self.evaluator.form(at, body)?, limits));
                }
            }
        }
        let mut parts = Vec::new();
        for (subject, limits) in subjects {
            for (side, function) in
                [(Side::Lower, Function::AtLeast), (Side::Upper, Function::AtMost)]
            {
                if let Some(End::Finite(end)) = limits.side(side) {
                    parts.push(Form::call(
                        function,
                        vec![subject.clone(), self.evaluator.form(at, end)?],
                    ));
                }
            }
        }
        Ok(Form::call(Function::All, parts))
    }

    /// The formula of each round.
    fn formulas(&mut self, statement: &Statement) -> Run<Vec<(Bindings, Form)>> {
        let rounds = self.evaluator.rounds(
            &self.top,
            &statement.generators,
            statement.condition.as_ref(),
        )?;
        let formulas = rounds.into_iter().map(|at| {
            self.formula(&statement.action, &at).map(|formula| {
                (at, Form::call(Function::All, [domains(&formula), vec![formula]].concat()))
            })
        });
        let formulas = formulas.collect::<Run<_>>()?;
        self.top.surroundings.check().map(|()| formulas)
    }
}

/// `optimum` is the place of an `optimum!`, which asks last.
pub fn run(
    program: &Program,
    optimum: Option<Site>,
    errors: &mut Diagnostics,
) -> Checked<Symbolic> {
    let asker = Asker::first(program, optimum).expect("something is asked");
    symbolic(program, optimum).map_err(|(site, stop)| asker.refuse(program, site, stop, errors))
}

fn symbolic(program: &Program, optimum: Option<Site>) -> Result<Symbolic, (Site, Stop)> {
    let mut built = build(program, |statement| matches!(statement.action, Action::Mark(..)))?;
    let (mut formulas, mut objective, mut questions) =
        (Vec::new(), (false, Form::default()), Vec::new());
    for statement in &program.statements {
        let stopped = |stop: Stop| (statement.site(), stop);
        match &statement.action {
            Action::Mark(..) | Action::Define(..) => {}
            Action::Objective { is_later: true, .. } => {
                return Err(stopped(Stop::Unstated("`then`")));
            }
            Action::Objective { maximize, expr, .. } => {
                objective = (*maximize, built.evaluator.form(&built.top, expr).map_err(stopped)?)
            }
            _ => formulas.extend(
                built.formulas(statement).map_err(stopped)?.into_iter().map(|round| round.1),
            ),
        }
    }
    formulas.extend(domains(&objective.1));
    if let Some(dual) = program.duals.first() {
        return Err((dual.site, Stop::Unstated("a dual")));
    }
    for expectation in &program.outcomes {
        let stopped = |stop: Stop| (expectation.site, stop);
        let question = match &expectation.outcome {
            Outcome::Optimal(value) => Question::Optimal(
                value
                    .as_ref()
                    .map(|it| built.evaluator.form(&built.top, it))
                    .transpose()
                    .map_err(stopped)?,
            ),
            Outcome::Infeasible => Question::Infeasible,
            Outcome::Unique => return Err(stopped(Stop::Unstated("uniqueness"))),
            Outcome::Unbounded => return Err(stopped(Stop::Unstated("unboundedness"))),
        };
        questions.push((
            expectation.site,
            super::claims::prefix(expectation.label.as_ref()),
            question,
        ));
    }
    for claim in &program.claims {
        let site = claim.statement.site();
        for (at, formula) in built.formulas(&claim.statement).map_err(|stop| (site, stop))? {
            let sides = claim.sides.iter().filter_map(|(text, side)| {
                Some((text.clone(), built.evaluator.form(&at, side).ok()?))
            });
            let question =
                Question::Claim(claim.reach, formula, claim_text(claim, &at), sides.collect());
            questions.push((site, super::claims::prefix(claim.statement.label.as_ref()), question));
        }
    }
    questions.extend(optimum.map(|site| (site, String::new(), Question::Optimal(None))));
    Ok(Symbolic {
        columns: built.model,
        unknowns: built.evaluator.unknowns.take(),
        formulas,
        objective,
        questions,
    })
}
