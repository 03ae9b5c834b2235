//! Runs a program in the compiler, through the builder that the expanded code will use.

mod claims;
mod conflict;
mod dual;
mod expect;
mod forms;
mod items;
pub mod symbolic;
mod work;

use std::rc::Rc;

use exact_lp_model::building::Builder;
use exact_lp_model::{Model, Sense, Variable};

use crate::diagnostic::Site;
use crate::program::{Action, Kind, Program, Row, Statement, Target};
pub use claims::{STATE_THEM, check_claims};
use forms::{Evaluator, Members, Run, Stop};
use items::{Bindings, Item, Surroundings};

/// A model that is being built.
pub struct Built<'p, 'a> {
    pub model: Model,
    evaluator: Evaluator<'p, 'a>,
    top: Bindings,
    /// The number of each statement that bounds or marks a column, with that column.
    pub touched: Vec<(usize, usize)>,
    /// How many rows the whole model has so far. An unlabelled row keeps its number in any part.
    rows: usize,
}

/// The model of the statements that `keep` picks, or where and why the compiler cannot build it.
pub fn build<'p, 'a>(
    program: &'p Program<'a>,
    keep: impl Fn(&Statement) -> bool,
) -> Result<Built<'p, 'a>, (Site, Stop)> {
    let members = program.variables.iter().map(|_| Members::default()).collect();
    let evaluator = Evaluator {
        program,
        members,
        steps: 0.into(),
        picked: Default::default(),
        unknowns: Default::default(),
    };
    let top = Bindings { indices: Vec::new(), surroundings: Rc::new(Surroundings::new(program)) };
    let mut built = Built { model: Model::new(), evaluator, top, touched: Vec::new(), rows: 0 };
    for (position, variable) in program.variables.iter().enumerate() {
        let stopped = |stop: Stop| (variable.name.site(), stop);
        if matches!(variable.kind, Kind::Own) {
            for round in
                built.evaluator.rounds(&built.top, &variable.generators, None).map_err(stopped)?
            {
                let handle =
                    Builder::new(&mut built.model).variable(&name(&variable.name.text, &round));

                built.evaluator.members[position]
                    .enrol(key(&round), handle.into())
                    .map_err(stopped)?;
            }
            built.top.surroundings.check().map_err(stopped)?;
        }
    }
    for statement in &program.statements {
        built.add(statement, keep(statement)).map_err(|stop| (statement.site(), stop))?;
    }
    Ok(built)
}

fn key(round: &Bindings) -> Item {
    Item::key(round.indices.iter().map(|binding| binding.1.clone()).collect())
}

fn name(family: &str, round: &Bindings) -> String {
    if round.indices.is_empty() { family.into() } else { format!("{family}[{}]", key(round)) }
}

impl Built<'_, '_> {
    /// Runs each round of a statement.
    fn add(&mut self, statement: &Statement, is_kept: bool) -> Run<()> {
        let rounds = self.evaluator.rounds(
            &self.top,
            &statement.generators,
            statement.condition.as_ref(),
        )?;
        rounds.iter().try_for_each(|round| self.run(statement, round, is_kept))?;
        self.top.surroundings.check()
    }

    /// The model with the rows of a claim after its own, and for each of those the round that it came
    /// from. The model itself stays as it is.
    fn with_claim(&mut self, claim: &Statement) -> Run<(Model, Vec<Bindings>)> {
        let (model, mut origins) = (self.model.clone(), Vec::new());
        let rounds =
            self.evaluator.rounds(&self.top, &claim.generators, claim.condition.as_ref())?;
        let added = rounds.into_iter().try_for_each(|round| {
            self.run(claim, &round, true)?;
            origins.resize(self.model.constraints().len() - model.constraints().len(), round);
            Ok(())
        });
        let longer = std::mem::replace(&mut self.model, model);
        added.and(self.top.surroundings.check()).map(|()| (longer, origins))
    }

    fn run(&mut self, statement: &Statement, at: &Bindings, is_kept: bool) -> Run<()> {
        let evaluator = &mut self.evaluator;
        let mut builder = Builder::new(&mut self.model);
        builder.in_statement(statement.number);
        let mut row_name = |suffix: &str| {
            self.rows += 1;
            statement
                .label
                .as_ref()
                .map_or(format!("#{}", self.rows), |label| name(&label.text, at) + suffix)
        };
        let row =
            |(body, limits): &Row| Ok((evaluator.form(at, body)?, evaluator.limits(at, limits)?));
        let mut variables = |target: &Target| {
            let forms = evaluator.target(at, target)?.into_iter();
            let variables: Vec<Variable> =
                forms.flat_map(|form| &form.terms).map(|term| term.0).collect();
            self.touched.extend(variables.iter().map(|x| (statement.number, x.__index)));
            Ok(variables)
        };
        let mut outcome = Ok(());
        match &statement.action {
            Action::Define(variable, body) => {
                let form = evaluator.form(at, body)?;
                return evaluator.members[*variable].enrol(key(at), form);
            }
            Action::Row(_) | Action::Chain(_) => {
                let rows = statement.action.rows();
                let suffixes: &[&str] = if rows.len() == 1 { &[""] } else { &[".left", ".right"] };
                for (half, suffix) in rows.iter().zip(suffixes) {
                    let (name, (mut body, limits)) = (row_name(suffix), row(half)?);
                    if is_kept {
                        outcome = outcome.and(builder.constraint(&name, &mut body, limits).1);
                    }
                }
            }
            Action::Logic(formula) => {
                let (name, formula) = (row_name(""), evaluator.form(at, formula)?);
                if is_kept {
                    outcome = builder.logic(&name, &formula).1;
                }
            }
            _ if !is_kept => {}
            Action::Objective { maximize, is_later, expr } => {
                let sense = if *maximize { Sense::Maximize } else { Sense::Minimize };
                outcome = builder.goal(sense, *is_later, &mut evaluator.form(at, expr)?);
            }
            Action::Bound(targets, limits) => {
                let limits = evaluator.limits(at, limits)?;
                for target in targets {
                    outcome = outcome.and(
                        variables(target)?.iter().try_for_each(|&x| builder.bound(x, &limits)),
                    );
                }
            }
            Action::Mark(target, mark) => {
                outcome = variables(target)?.iter().try_for_each(|&x| builder.mark(x, *mark));
            }
        }
        outcome.map_err(|reason| Stop::Fault(reason.into()))
    }
}
