//! Mistakes in bounds: ends that cross, and statements that the default `x >= 0` would silently
//! contradict or cancel.

use std::collections::HashSet;

use exact_lp_model::Side;
use exact_lp_model::internal::{Interval, Mark, Number};

use crate::diagnostic::Diagnostics;
use crate::program::{Action, Limits, Linear, Part, Program, Statement};
use crate::syntax::Claim;

pub fn check(program: &Program, unread: &HashSet<String>, errors: &mut Diagnostics) {
    let may_be_empty = matches!(program.claim, Some((_, Claim::Infeasible)));
    let mut defaulted: Vec<bool> =
        program.variables.iter().map(|variable| !unread.contains(&variable.name.text)).collect();
    for statement in &program.statements {
        match &statement.action {
            Action::Mark(target, Mark::Free | Mark::Binary) => defaulted[target.variable] = false,
            Action::Bound(targets, limits) if limits.ends()[0].is_some() => {
                targets.iter().for_each(|target| defaulted[target.variable] = false);
            }
            _ => {}
        }
    }
    let mut stated = vec![Interval::default(); program.variables.len()];
    for statement in &program.statements {
        if !may_be_empty && let Some(problem) = crossing(program, statement, &mut stated) {
            let help = "correct one of them, or write `expect infeasible` if that is the point";
            errors.report(statement.site(), problem, help);
            continue;
        }
        let trapped = implied(statement).into_iter().filter(|(variable, _)| defaulted[*variable]);
        let mut traps =
            trapped.filter_map(|(variable, bounds)| trap(program, variable, &bounds, may_be_empty));
        if let Some((problem, help)) = traps.next() {
            errors.report(statement.site(), problem, help);
        }
    }
}

/// Adds what the statement says to the `stated` bounds, and describes any that now cross.
fn crossing(program: &Program, statement: &Statement, stated: &mut [Interval]) -> Option<String> {
    let describe = |what: &str, bounds: &Interval| {
        let (lower, upper) = (bounds.lower.as_ref()?, bounds.upper.as_ref()?);
        (lower > upper).then(|| format!("{what} cannot be at least {lower} and at most {upper}"))
    };
    let (targets, bounds) = match &statement.action {
        Action::Row(_, limits) => return describe("the expression", &limits.known(&Number::ZERO)),
        Action::Bound(targets, limits) => (&targets[..], limits.known(&Number::ZERO)),
        Action::Mark(target, Mark::Binary) => (std::slice::from_ref(target), Interval::UNIT),
        _ => return None,
    };
    targets.iter().find_map(|target| {
        let variable = &program.variables[target.variable];
        let mut both = bounds.clone();
        // Which members of a family a statement reaches is known only at run time.
        if variable.generators.is_empty() && statement.generators.is_empty() {
            let earlier = &mut stated[target.variable];
            both.intersect(earlier.clone());
            if !both.is_empty() {
                *earlier = both.clone();
            }
        }
        describe(&format!("`{}`", variable.name.text), &both)
    })
}

/// The constant bounds that a statement puts on single variables.
fn implied(statement: &Statement) -> Vec<(usize, Interval)> {
    match &statement.action {
        Action::Bound(targets, limits) => {
            targets.iter().map(|target| (target.variable, limits.known(&Number::ZERO))).collect()
        }
        Action::Row(body, limits) => implied_by_row(body, limits).into_iter().collect(),
        _ => Vec::new(),
    }
}

fn implied_by_row(body: &Linear, limits: &Limits) -> Option<(usize, Interval)> {
    let (variable, coefficient) = match (&body.terms[..], &body.parts[..]) {
        ([(variable, coefficient)], []) => (*variable, coefficient),
        ([], [(coefficient, Part::Member(target))]) if !coefficient.is_zero() => {
            (target.variable, coefficient)
        }
        _ => return None,
    };
    let mut bounds = limits.known(&body.constant).map(|end| end / coefficient);
    if coefficient.is_negative() {
        std::mem::swap(&mut bounds.lower, &mut bounds.upper);
    }
    Some((variable, bounds))
}

fn trap(
    program: &Program,
    variable: usize,
    bounds: &Interval,
    may_be_empty: bool,
) -> Option<(String, String)> {
    let name = &program.variables[variable].name.text;
    let negative = |side: Side| bounds.side(side).filter(|end| end.is_negative());
    let default = format!("`{name}` is at least 0 by default");
    match (negative(Side::Lower), negative(Side::Upper)) {
        (_, Some(_)) if may_be_empty => None,
        (_, Some(upper)) => Some((
            format!("{default}, so it cannot be at most {upper}"),
            format!("add `free {name};`, or give it a lower bound"),
        )),
        (Some(lower), None) => Some((
            format!("{default}, so this cannot let it go down to {lower}"),
            format!("add `free {name};`, or write an unlabelled bound such as `{name} >= {lower}`"),
        )),
        (None, None) => None,
    }
}
