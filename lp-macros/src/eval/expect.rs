//! `expect optimal` and its like: what to say when the model's answer is another.

use exact_lp_model::arithmetic::Number;
use exact_lp_model::{Answer, Unbounded, readable};

use super::Built;
use super::conflict::explain_infeasible;
use super::forms::{Run, Stop};
use crate::diagnostic::Diagnostics;
use crate::program::Expectation;
use crate::syntax::Outcome;

pub fn check_outcome(
    built: &Built,
    Expectation { site, outcome, .. }: &Expectation,
    answer: &Answer,
    errors: &mut Diagnostics,
) -> Run<()> {
    let model = &built.model;
    let value = match outcome {
        Outcome::Optimal(Some(value)) => Some(
            built
                .evaluator
                .form(&built.top, value)?
                .constant
                .finite()
                .map_err(|reason| Stop::Fault(reason.into()))?,
        ),
        _ => None,
    };
    let expected = match (outcome, answer) {
        (Outcome::Optimal(Some(_)), Answer::Optimal(best))
            if value == Some(best.objective().into()) =>
        {
            return Ok(());
        }
        (Outcome::Optimal(None) | Outcome::Unique, Answer::Optimal(_))
        | (Outcome::Infeasible, Answer::Infeasible(_))
        | (Outcome::Unbounded, Answer::Unbounded(_)) => return Ok(()),
        (Outcome::Optimal(Some(_)), _) => {
            format!("expected an optimum of {}", value.unwrap_or_default().readable())
        }
        (Outcome::Optimal(None) | Outcome::Unique, _) => "expected an optimum".to_owned(),
        (Outcome::Infeasible, _) => "expected no feasible point".to_owned(),
        (Outcome::Unbounded, _) => "expected an unbounded objective".to_owned(),
    };
    match answer {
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
        _ => explain_infeasible(built, *site, &expected, errors),
    }
    Ok(())
}

/// The first few items, with commas.
pub fn list(items: impl Iterator<Item = String>) -> String {
    const SHOWN: usize = 16;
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
