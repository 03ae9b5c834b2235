//! From [`syntax`](crate::syntax) to a [`Program`]: what each statement does.

mod advice;
mod forwarded;
mod linear;
mod names;
mod relation;

use exact_lp_model::internal::{Mark, Number};

use crate::diagnostic::{Checked, Diagnostics};
use crate::program::{Action, Program, Statement, Target};
use crate::syntax::{self, Body, Claim, Declared, Expr, Source, index_names};
use crate::token::{self, Kind, Token};
use names::Names;

struct Folder<'s, 'a> {
    names: Names<'s, 'a>,
    errors: &'s mut Diagnostics,
    program: Program<'a>,
    has_objective: bool,
    /// Whether a forwarded fragment is a part of the model even if it names no known variable.
    wants_variables: bool,
}

pub fn fold<'a>(source: &Source<'a>, errors: &mut Diagnostics) -> Program<'a> {
    let mut folder = Folder {
        names: Names::new(source, errors),
        errors,
        program: Program::default(),
        has_objective: false,
        wants_variables: false,
    };
    for statement in &source.statements {
        folder.names.indices.clear();
        folder.names.enter(&statement.generators);
        // A statement with a mistake is left out, and the others are still reviewed.
        _ = folder.statement(statement);
    }
    Program { variables: folder.names.finish(folder.errors), ..folder.program }
}

impl<'a> Folder<'_, 'a> {
    fn statement(&mut self, statement: &syntax::Statement<'a>) -> Checked<()> {
        let site = token::site(statement.tokens);
        if let Some(label) = &statement.label {
            self.names.label(label, &statement.generators, self.errors);
        }
        match &statement.body {
            Body::Objective { maximize, expr } => {
                if std::mem::replace(&mut self.has_objective, true) {
                    let help = "add them up with weights, or solve for one and then for the other";
                    self.errors.report(
                        site,
                        "a model has one objective, and this is a second",
                        help,
                    );
                }
                let expr = self.whole(expr, !self.names_variable(expr.tokens))?;
                self.push(statement, Action::Objective { maximize: *maximize, expr });
            }
            Body::Relation { sides, comparison } => self.relation(statement, sides, *comparison)?,
            Body::Declaration { mark, items } => {
                items.iter().for_each(|item| _ = self.declared(statement, item, *mark));
            }
            Body::Params(_) => {}
            Body::Expect(claim) => {
                let claim = self.claim(claim)?;
                if self.program.claim.replace((site, claim)).is_some() {
                    self.errors.report(site, "this is a second `expect`", "remove one");
                }
            }
        }
        Ok(())
    }

    fn push(&mut self, statement: &syntax::Statement<'a>, action: Action<'a>) {
        let (label, generators) = (statement.label.clone(), statement.generators.clone());
        self.program.statements.push(Statement {
            tokens: statement.tokens,
            label,
            generators,
            action,
        });
    }

    fn declared(
        &mut self,
        statement: &syntax::Statement<'a>,
        item: &Declared<'a>,
        mark: Option<Mark>,
    ) -> Checked<()> {
        let mut generators = statement.generators.clone();
        let target = if let Some(brackets) = item.member {
            self.names.target(&item.name, std::slice::from_ref(brackets), self.errors)?
        } else {
            let variable = self.names.variable(&item.name, self.errors)?;
            // Sets that do not declare the family pick some of its members.
            let picks =
                mark.is_some() && !item.generators.is_empty() && !self.names.is_declared_by(item);
            let indices = picks.then(|| self.picked(item, variable)).transpose()?;
            generators.extend(item.generators.iter().filter(|_| picks).cloned());
            Target { variable, indices }
        };
        if let Some(mark) = mark {
            let action = Action::Mark(target, mark);
            self.program.statements.push(Statement {
                tokens: statement.tokens,
                label: None,
                generators,
                action,
            });
        }
        Ok(())
    }

    /// The indices of the members that `int x[i in subset]` picks from a family declared elsewhere.
    fn picked(&mut self, item: &Declared<'a>, variable: usize) -> Checked<Vec<&'a [Token]>> {
        let mut indices = Vec::new();
        item.generators.iter().for_each(|generator| collect_names(generator.pattern, &mut indices));
        let wanted = index_names(&self.names.variables[variable].generators).count();
        if indices.len() == wanted {
            return Ok(indices);
        }
        let problem = format!(
            "`{}` is declared with {wanted} indices, not {}",
            item.name.text,
            indices.len()
        );
        Err(self.errors.report(
            item.name.site(),
            problem,
            "for the whole family, give its name alone",
        ))
    }

    fn claim(&mut self, claim: &Claim<Expr<'a>>) -> Checked<Claim<Number>> {
        Ok(match claim {
            Claim::Optimal(Some(expr)) => {
                let value = self.whole(expr, false)?.as_number().cloned().ok_or_else(|| {
                    let problem = "the expected value must be known while compiling";
                    self.errors.report(
                        expr.site(),
                        problem,
                        "write a number, such as `3` or `11/5`",
                    )
                })?;
                Claim::Optimal(Some(value))
            }
            Claim::Optimal(None) => Claim::Optimal(None),
            Claim::Infeasible => Claim::Infeasible,
            Claim::Unbounded => Claim::Unbounded,
        })
    }
}

/// Collects the token of each name in a pattern.
fn collect_names<'a>(pattern: &'a [Token], names: &mut Vec<&'a [Token]>) {
    for token in pattern {
        match &token.kind {
            Kind::Group(_, inner) => collect_names(inner, names),
            Kind::Word(word) if word != "_" => names.push(std::slice::from_ref(token)),
            _ => {}
        }
    }
}
