//! `expect`: solves a literal model while compiling, and explains a claim that is false.

use std::collections::HashSet;

use exact_lp_model::internal::{Data, Interval, Mark, Number, Position, Raw, value_text};
use exact_lp_model::{Answer, Conflict, Model, Side, Unbounded, readable};
use exact_lp_solver::{FindConflict, Options, Solve, SolveError};

use crate::diagnostic::{Diagnostics, Site};
use crate::program::{Action, Program, Statement};
use crate::syntax::Claim;

// Macros are compiled without optimization, and a clock would make a build pass or fail by chance.
// So work is counted, in units of a model's [`size`], and these keep it to some seconds.
const MAX_SIZE: u64 = 100_000;
const MAX_WORK: u64 = 50_000_000;
const MAX_PIVOTS: u64 = 20_000;
const MAX_NODES: u64 = 2_000;
/// A solve within the search for a conflict is charged as this many pivots.
const PIVOTS_PER_TRIAL: u64 = 50;

pub fn check(program: &Program, errors: &mut Diagnostics) {
    let Some((site, claim)) = &program.claim else { return };
    let family = program.variables.iter().find(|variable| !variable.generators.is_empty());
    let dynamic = program.statements.iter().find(|statement| !program.is_literal(statement));
    if let Some(site) = dynamic.map(Statement::site).or(family.map(|family| family.name.site())) {
        let problem =
            "`expect` is checked while compiling, but this depends on run-time data or sets";
        errors.report(site, problem, "remove the `expect`, and assert on the result of `solve`");
        return;
    }
    let model = program.assemble(|_| true).finish(None);
    let answer = match solve(&model) {
        Ok(answer) => answer,
        Err(reason) => {
            let problem = format!("`expect` cannot check this model while compiling: {reason}");
            errors.report(
                *site,
                problem,
                "remove the `expect`, and assert on the result of `solve` in a test",
            );
            return;
        }
    };
    let expected = match (claim, &answer) {
        (Claim::Optimal(Some(value)), Answer::Optimal(best))
            if value.to_rational() == *best.objective() =>
        {
            return;
        }
        (Claim::Optimal(None), Answer::Optimal(_))
        | (Claim::Infeasible, Answer::Infeasible(_))
        | (Claim::Unbounded, Answer::Unbounded(_)) => return,
        (Claim::Optimal(Some(value)), _) => format!("expected an optimum of {}", value_text(value)),
        (Claim::Optimal(None), _) => "expected an optimum".to_owned(),
        (Claim::Infeasible, _) => "expected no feasible point".to_owned(),
        (Claim::Unbounded, _) => "expected an unbounded objective".to_owned(),
    };
    match &answer {
        Answer::Optimal(best) => {
            let point = list(model.variables().map(|x| format!("{} = {}", model.name(x), best[x])));
            let problem = format!(
                "{expected}, but the optimum is {}, at {point}",
                readable(best.objective())
            );
            errors.report(
                *site,
                problem,
                format_args!("correct the model, or write `expect optimal {}`", best.objective()),
            );
        }
        Answer::Unbounded(proof) => {
            let problem = format!("{expected}, but the model is unbounded: {}", runaways(proof));
            errors.report(
                *site,
                problem,
                "is a bound or a constraint missing, or is `min` meant for `max`?",
            );
        }
        _ => explain_infeasible(program, &model, *site, &expected, errors),
    }
}

/// What a pivot costs: a unit for each row and variable, and the square of each number's words.
fn size(data: &Data) -> u64 {
    let terms = data.rows.iter().flat_map(|row| &row.terms).map(|term| &term.1);
    let ends = data
        .positions()
        .flat_map(|at| [Side::Lower, Side::Upper].map(|side| data.bounds_at(at).side(side)));
    let numbers = terms.chain(data.columns.iter().map(|column| &column.cost)).chain(ends.flatten());
    let words = numbers.map(|number| (number.bits() as u64 / 64 + 1).pow(2));
    (data.rows.len() + data.columns.len()) as u64 + words.sum::<u64>() + 1
}

fn limits(model: &Model) -> Options {
    let pivots = (MAX_WORK / size(model.raw())).min(MAX_PIVOTS);
    Options::new().single_thread().pivot_limit(pivots).node_limit(MAX_NODES.min(pivots / 4))
}

fn solve(model: &Model) -> Result<Answer, String> {
    if size(model.raw()) > MAX_SIZE {
        return Err("it is too large".into());
    }
    let answer =
        model.solve_with(&limits(model)).map(Answer::Optimal).or_else(SolveError::into_answer);
    answer.map_err(|error| match error {
        SolveError::Stopped(_) => "it needs too much work".into(),
        other => other.to_string(),
    })
}

/// The first few items, with commas.
fn list(items: impl Iterator<Item = String>) -> String {
    const SHOWN: usize = 12;
    let mut items: Vec<String> = items.take(SHOWN + 1).collect();
    if let Some(last) = items.get_mut(SHOWN) {
        *last = "…".into();
    }
    items.join(", ")
}

fn runaways(proof: &Unbounded) -> String {
    let model = proof.model();
    let rates = || {
        model
            .variables()
            .map(|x| (model.name(x), Number::from(proof.ray(x))))
            .filter(|pair| !pair.1.is_zero())
    };
    let moves = rates().map(|(name, rate)| {
        format!("`{name}` {} by {}", if rate.is_positive() { "rises" } else { "falls" }, rate.abs())
    });
    format!("the objective improves without end, by steps in which {}", list(moves))
}

fn explain_infeasible(
    program: &Program,
    model: &Model,
    site: Site,
    expected: &str,
    errors: &mut Diagnostics,
) {
    let mut message = format!("{expected}, but the model is infeasible");
    let Some((statements, conflict)) = conflicting_statements(program, model) else {
        errors.report(site, message, "call `conflict()` on it at run time to see why");
        return;
    };
    // The report's first line is about rows and bounds, and this message is about statements.
    let report = conflict.to_string();
    message.push_str(report.split_once('\n').map_or("", |(_, table)| table.trim_end()));
    errors.state(site, message.replacen("infeasible\n", "infeasible\n\n", 1));
    for (number, &position) in statements.iter().enumerate() {
        let message = match statements.len() {
            1 => "this statement cannot be met".to_owned(),
            count => format!(
                "conflicting statement {} of {count}: without it, the others can be met",
                number + 1
            ),
        };
        errors.state(program.statements[position].site(), message);
    }
}

/// A minimal set of statements that cannot all be met, and the conflict within them.
fn conflicting_statements(program: &Program, model: &Model) -> Option<(Vec<usize>, Conflict)> {
    let (data, first) = (model.raw(), model.conflict_with(&limits(model)).ok()??);
    let (mut rows, mut columns) = (HashSet::new(), HashSet::new());
    for member in first.members() {
        match data.position_of(member.item)? {
            Position::Row(row) => rows.insert(row),
            Position::Column(column) => columns.insert(column),
        };
    }
    let needs_integers = first.members().iter().any(|member| member.multiplier.is_none());
    let mut row_numbers = 0..;
    let mut kept: Vec<bool> = (program.statements.iter())
        .map(|statement| match &statement.action {
            Action::Row(..) => row_numbers.next().is_some_and(|row| rows.contains(&row)),
            Action::Bound(targets, _) => {
                targets.iter().any(|target| columns.contains(&target.variable))
            }
            Action::Mark(target, Mark::Binary) => {
                needs_integers || columns.contains(&target.variable)
            }
            Action::Mark(_, mark) => needs_integers && *mark == Mark::Integer,
            Action::Objective { .. } => false,
        })
        .collect();

    // One written statement may have become several, such as `bin x, y`. They go or stay together.
    let written = |position: usize| program.statements[position].tokens.as_ptr();
    let candidates: Vec<usize> = (0..kept.len()).filter(|&position| kept[position]).collect();
    let (mut needed, mut work) = (Vec::new(), 0);
    for group in candidates.chunk_by(|&a, &b| written(a) == written(b)) {
        group.iter().for_each(|&position| kept[position] = false);
        let rest = part_of(program, data, &kept);
        work += size(rest.raw()) * PIVOTS_PER_TRIAL;
        if work > MAX_WORK {
            return None;
        }
        if !matches!(solve(&rest).ok()?, Answer::Infeasible(_)) {
            group.iter().for_each(|&position| kept[position] = true);
            needed.push(group[0]);
        }
    }
    let core = part_of(program, data, &kept);
    Some((needed, core.conflict_with(&limits(&core)).ok()??))
}

/// The model of the kept statements. Dropping a statement must never tighten it, so a variable has
/// the default bound only if it is at least 0 in the whole model.
fn part_of(program: &Program, whole: &Data, kept: &[bool]) -> Model {
    let mut assembly = program.assemble(|position| kept[position]);
    for (index, column) in whole.columns.iter().enumerate() {
        match &column.bounds.lower {
            Some(lower) if !lower.is_negative() => assembly.bound(index, Interval::NONNEGATIVE),
            _ => assembly.mark(index, Mark::Free),
        }
    }
    assembly.finish(None)
}
