//! Mistakes in bounds: ends that cross, and statements that the default `x >= 0` would silently
//! contradict or cancel.

use std::collections::HashSet;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::{Function, Limits, Mark};
use exact_lp_model::contents::Interval;
use quote::ToTokens;

use crate::diagnostic::Diagnostics;
use crate::program::{Action, End, Kind, Linear, Part, Program, Statement, Target, Variable};
use crate::rust;
use crate::syntax::Outcome;

/// Which members of a variable or a family lose their default bound.
#[derive(Clone)]
enum Lifted {
    /// Those with these keys, and perhaps none.
    Keys(HashSet<String>),
    /// All, or some that only the run will show.
    Any,
}

pub fn check(program: &Program, unread: &HashSet<String>, errors: &mut Diagnostics) {
    let may_be_empty = program.outcomes.iter().any(|it| matches!(it.outcome, Outcome::Infeasible));
    let lifted = lifted(program, unread);
    let whole = program.statements.iter().filter_map(|statement| match &statement.action {
        Action::Mark(target, Mark::Integer | Mark::Binary) => Some(target.variable),
        _ => None,
    });
    let whole: HashSet<usize> = whole.collect();
    let mut stated = vec![Interval::default(); program.variables.len()];
    for statement in &program.statements {
        if !may_be_empty && let Some(problem) = crossing(program, statement, &mut stated) {
            let help = "correct one of them, or write `expect infeasible` if that is the point";
            errors.report(statement.site(), problem, help);
            continue;
        }
        for (target, bounds) in implied(statement) {
            // On any other variable, a strict bound is an error of its own.
            if is_strict(statement) && !whole.contains(&target.variable) {
                continue;
            }
            let Lifted::Keys(keys) = &lifted[target.variable] else { continue };
            let Some((problem, help)) = trap(program, &target, &bounds, may_be_empty) else {
                continue;
            };
            if keys.is_empty() {
                errors.report(statement.site(), problem, help);
                break;
            } else if literal_key(&target).is_some_and(|key| !keys.contains(&key)) {
                errors.warn(statement.site().start, problem, help);
            }
        }
    }
}

fn lifted(program: &Program, unread: &HashSet<String>) -> Vec<Lifted> {
    let start = |variable: &Variable| {
        if unread.contains(&variable.name.text) || !matches!(variable.kind, Kind::Own) {
            Lifted::Any
        } else {
            Lifted::Keys(HashSet::new())
        }
    };
    let mut lifted: Vec<Lifted> = program.variables.iter().map(start).collect();
    for statement in &program.statements {
        let targets = match &statement.action {
            Action::Mark(target, Mark::Free | Mark::Binary) => std::slice::from_ref(target),
            Action::Bound(targets, limits) if limits.side(Side::Lower).is_some() => targets,
            _ => continue,
        };
        for target in targets {
            match (&mut lifted[target.variable], literal_key(target)) {
                (Lifted::Keys(keys), Some(key)) => _ = keys.insert(key),
                (other, _) => *other = Lifted::Any,
            }
        }
    }
    lifted
}

/// The key of a member whose indices are all literals, in one spelling for each value.
fn literal_key(target: &Target) -> Option<String> {
    let literal = |index: &rust::Rust| match rust::bare(index) {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) => {
            Some(number.base10_digits().to_owned())
        }
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        syn::Expr::Lit(other) => Some(other.to_token_stream().to_string()),
        _ => None,
    };
    Some(target.indices.as_ref()?.iter().map(literal).collect::<Option<Vec<String>>>()?.join(", "))
}

/// Those finite ends that are known now, less `shift`.
fn known(limits: &Limits<End>, shift: &Number) -> Interval {
    let end = |side: Side| Some(limits.side(side)?.value()?.finite().ok()? - shift);
    Interval { lower: end(Side::Lower), upper: end(Side::Upper) }
}

/// Adds what the statement says to the `stated` bounds, and describes any that now cross.
fn crossing(program: &Program, statement: &Statement, stated: &mut [Interval]) -> Option<String> {
    let describe = |what: &str, bounds: &Interval| {
        let (lower, upper) = (bounds.lower.as_ref()?, bounds.upper.as_ref()?);
        (lower > upper).then(|| format!("{what} cannot be at least {lower} and at most {upper}"))
    };
    let (targets, bounds) = match &statement.action {
        Action::Row((_, limits)) => {
            return describe("the expression", &known(limits, &Number::ZERO));
        }
        Action::Bound(targets, limits) => (&targets[..], known(limits, &Number::ZERO)),
        Action::Mark(target, Mark::Binary) => (std::slice::from_ref(target), Interval::UNIT),
        _ => return None,
    };
    targets.iter().find_map(|target| {
        let variable = &program.variables[target.variable];
        let mut both = bounds.clone();
        // Which members of a family a statement reaches is known only at run time.
        if variable.generators.is_empty()
            && statement.generators.is_empty()
            && statement.condition.is_none()
            && target.indices.is_none()
        {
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
fn implied(statement: &Statement) -> Vec<(Target, Interval)> {
    match &statement.action {
        Action::Bound(targets, limits) => {
            targets.iter().map(|target| (target.clone(), known(limits, &Number::ZERO))).collect()
        }
        Action::Logic(formula) => implied_by_formula(statement, formula),
        action => action
            .rows()
            .iter()
            .filter_map(|(body, limits)| implied_by_row(statement, body, limits))
            .collect(),
    }
}

fn is_strict(statement: &Statement) -> bool {
    matches!(&statement.action, Action::Logic(formula) if !matches!(formula.parts[..], [(_, Part::Call(Function::In, _))]))
}

/// The same of `x in [-1, 0, 1]`, `x > -3` and their like.
fn implied_by_formula(statement: &Statement, formula: &Linear) -> Vec<(Target, Interval)> {
    let [(_, Part::Call(function, arguments))] = &formula.parts[..] else { return Vec::new() };
    let numbers = || arguments.iter().filter_map(|argument| argument.body.as_number().cloned());
    let end = |number: Option<Number>| number.map(|number| End::Finite(Linear::number(number)));
    let subject = arguments.iter().position(|argument| argument.body.has_variables);
    let limits = match (function, subject) {
        (Function::All, _) => {
            return arguments
                .iter()
                .flat_map(|part| implied_by_formula(statement, &part.body))
                .collect();
        }
        (Function::In, Some(0)) | (Function::Above, Some(0)) | (Function::Below, Some(1)) => {
            end(numbers().min()).map(Limits::AtLeast)
        }
        (Function::Below, Some(0)) | (Function::Above, Some(1)) => {
            end(numbers().max()).map(Limits::AtMost)
        }
        _ => None,
    };
    let implied = subject
        .zip(limits)
        .and_then(|(at, limits)| implied_by_row(statement, &arguments[at].body, &limits));
    // Only a whole variable can have a strict bound, and `k > -1` is `k >= 0`.
    let closed = |Interval { lower, upper }: Interval| match function {
        Function::In => Interval { lower, upper },
        _ => Interval {
            lower: lower.map(|end| end.floor() + Number::ONE),
            upper: upper.map(|end| -(-end).floor() - Number::ONE),
        },
    };
    Vec::from_iter(implied.map(|(target, bounds)| (target, closed(bounds))))
}

fn implied_by_row(
    statement: &Statement,
    body: &Linear,
    limits: &Limits<End>,
) -> Option<(Target, Interval)> {
    let (target, coefficient) = match (&body.terms[..], &body.parts[..]) {
        ([(variable, coefficient)], []) => (
            Target { variable: *variable, indices: None, span: statement.site().start },
            coefficient,
        ),
        ([], [(coefficient, Part::Member(target))]) if !coefficient.is_zero() => {
            (target.clone(), coefficient)
        }
        _ => return None,
    };
    Some((target, known(limits, &body.constant).divided_by(coefficient)))
}

fn trap(
    program: &Program,
    target: &Target,
    bounds: &Interval,
    may_be_empty: bool,
) -> Option<(String, String)> {
    let mut name = program.variables[target.variable].name.text.clone();
    if let Some(indices) = &target.indices {
        let indices: Vec<String> =
            indices.iter().map(|index| index.to_token_stream().to_string()).collect();
        name = format!("{name}[{}]", indices.join(", "));
    }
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
