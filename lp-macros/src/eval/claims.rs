//! `prove` and `expect`: builds a literal model while compiling, and asks the solver about it.

use std::collections::HashSet;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Raw, Stated};
use exact_lp_model::{Answer, Point, Solution, Variable, readable};
use exact_lp_solver::SolveError;
use exact_lp_solver::inquiring::{Claim, Inquiry};

use super::conflict::explain_infeasible;
use super::expect::{check_outcome, list};
use super::forms::Stop;
use super::items::Bindings;
use super::work::{check_size, limits, reason, solve};
use super::{Built, build, items};
use crate::diagnostic::{Diagnostics, Site};
use crate::program::{self, Program, Reach};
use crate::syntax::Outcome;
use crate::token;

/// Up to this many variables, a point is shown whole. Beyond, those that are 0 are left out.
const SHOWN_WHOLE: usize = 12;

/// A statement that asks something, and the call that asks the same at run time.
#[derive(Clone, Copy)]
struct Asker {
    site: Site,
    word: &'static str,
    call: &'static str,
}

impl Asker {
    fn of_outcome((site, outcome): &(Site, Outcome<Number>)) -> Self {
        let call =
            if matches!(outcome, Outcome::Unique) { "`best.is_unique()`" } else { "`lp.solve()`" };
        Self { site: *site, word: "expect", call }
    }

    fn of_claim(program::Claim { reach, statement, .. }: &program::Claim) -> Self {
        let (word, call) = match reach {
            Reach::Feasible => ("prove", "`lp.prove(relation)`"),
            Reach::Optimal => {
                ("expect", "`lp.prove(relation)`, with the objective held at its optimum")
            }
        };
        Self { site: statement.site(), word, call }
    }

    fn help(self) -> String {
        format!("remove the `{}`, and at run time assert on {}", self.word, self.call)
    }

    fn give_up(self, reason: &str, errors: &mut Diagnostics) {
        let problem = format!("`{}` cannot check this model while compiling: {reason}", self.word);
        errors.report(self.site, problem, self.help());
    }

    /// Reports why the statement at `site` cannot be run.
    fn refuse(self, site: Site, stop: Stop, errors: &mut Diagnostics) {
        let start = format!("`{}` is checked while compiling, but this", self.word);
        match stop {
            Stop::Fault(reason) => _ = errors.state(site, reason),
            Stop::TooLarge => Self { site, ..self }.give_up("it is too large", errors),
            Stop::Dynamic(site) => {
                _ = errors.report(
                    site,
                    format_args!("{start} is run-time data, or Rust that only the program can run"),
                    format_args!(
                        "write literals or a table such as `let cost = [4, 1];`, or {}",
                        self.help()
                    ),
                )
            }
            Stop::Unsigned(site) => {
                _ = errors.report(
                    site,
                    format_args!(
                        "{start} is negative, and the model has positions, so it may be a `usize`"
                    ),
                    "move what is subtracted to the other side: `i > j + 1` for `i - j > 1`",
                )
            }
        }
    }
}

pub fn check_claims(program: &Program, errors: &mut Diagnostics) {
    let askers = program.claims.iter().map(Asker::of_claim);
    let Some(first) = askers.chain(program.outcomes.iter().map(Asker::of_outcome)).next() else {
        return;
    };
    let built = match &program.model {
        Some(model) => Err((first.site, Stop::Dynamic(items::site(&**model)))),
        None => build(program, |_| true),
    };
    let Ok(mut built) = built.map_err(|(site, stop)| first.refuse(site, stop, errors)) else {
        return;
    };
    if let Err(invalid) = built.model.validate() {
        errors.state(first.site, invalid);
        return;
    }
    let best = expected_optimum(program, &built, errors);
    for claim in &program.claims {
        let (asker, optimum) =
            (Asker::of_claim(claim), best.as_ref().filter(|_| claim.reach == Reach::Optimal));
        if claim.reach == Reach::Optimal && optimum.is_none() {
            continue;
        }
        match check_claim(&mut built, claim, optimum, asker, errors) {
            Err(SolveError::Infeasible(_)) if errors.has_errors() => {}
            Err(SolveError::Infeasible(_)) => explain_infeasible(
                &built,
                asker.site,
                "a claim needs feasible points to be about",
                errors,
            ),
            Err(other) => asker.give_up(&reason(&other), errors),
            Ok(()) => {}
        }
    }
}

/// Checks what is expected of the model as a whole, and gives its optimum if that is asked about.
fn expected_optimum(
    program: &Program,
    built: &Built,
    errors: &mut Diagnostics,
) -> Option<Solution> {
    let at_optimum =
        program.claims.iter().find(|claim| claim.reach == Reach::Optimal).map(Asker::of_claim);
    let asker = program.outcomes.first().map(Asker::of_outcome).or(at_optimum)?;
    let answer = solve(&built.model).map_err(|reason| asker.give_up(&reason, errors)).ok()?;
    let implied = at_optimum.map(|asker| (asker.site, Outcome::Optimal(None)));
    for outcome in program.outcomes.iter().chain(&implied) {
        // That there is no optimum is said once.
        if !errors.has_errors() || matches!(answer, Answer::Optimal(_)) {
            check_outcome(built, outcome, &answer, errors);
        }
    }
    let Answer::Optimal(best) = answer else { return None };
    for outcome in program.outcomes.iter().filter(|outcome| matches!(outcome.1, Outcome::Unique)) {
        let options = limits(&built.model);
        match Inquiry::new(&built.model, &options).and_then(|inquiry| inquiry.other_optimum(&best))
        {
            Ok(Some(other)) => report_two(outcome.0, [&best, &other], errors),
            Ok(None) => {}
            Err(error) => Asker::of_outcome(outcome).give_up(&reason(&error), errors),
        }
    }
    Some(best)
}

/// Checks each round of a claim, up to the first that is false.
fn check_claim(
    built: &mut Built,
    claim: &program::Claim,
    optimum: Option<&Solution>,
    asker: Asker,
    errors: &mut Diagnostics,
) -> Result<(), SolveError> {
    let Ok((longer, rounds)) =
        built.with_claim(&claim.statement).map_err(|stop| asker.refuse(asker.site, stop, errors))
    else {
        return Ok(());
    };
    let (model, options) = (&built.model, limits(&built.model));
    let rows = model.stated().rows().len()..longer.stated().rows().len();
    if let Err(reason) = check_size(model, rows.len()) {
        asker.give_up(&reason, errors);
        return Ok(());
    }
    let mut inquiry = Inquiry::new(model, &options)?;
    if let Some(best) = optimum {
        inquiry.keep_to_optimum(best);
    }
    for (row, round) in rows.zip(rounds) {
        if let Some(point) = inquiry.prove(Claim::of_row(&longer, row))?.counterexample() {
            let own =
                Vec::from_iter(longer.terms(longer.stated().constraint(row)).map(|term| term.0));
            let (kind, there) = (
                if optimum.is_some() { "optimal" } else { "feasible" },
                values_text(built, claim, &round, point),
            );
            let (text, point) = (claim_text(claim, &round), point_text(point, &own));
            errors.state(
                asker.site,
                format_args!("not every {kind} point has {text}\ncounterexample: {point}{there}"),
            );
            break;
        }
    }
    Ok(())
}

/// One round of a claim, in the user's words.
fn claim_text(claim: &program::Claim, round: &Bindings) -> String {
    let tokens = &claim.statement.tokens[1..];
    let end = tokens.iter().position(|token| token.is_word("for") || token.is_word("if"));
    let indices = list(round.indices.iter().map(|(name, value)| format!("{name} = {value}")));
    token::text(&tokens[..end.unwrap_or(tokens.len())])
        + if indices.is_empty() { "" } else { ", for " }
        + &indices
}

/// What the sides of a claim are at a point.
fn values_text(built: &Built, claim: &program::Claim, round: &Bindings, point: &Point) -> String {
    let (values, mut seen) = (point.raw().values(), HashSet::new());
    let sides =
        claim.sides.iter().filter(|side| seen.insert(&side.0)).filter_map(|(text, side)| {
            Some(match built.evaluator.form(round, side).ok()?.value(&values) {
                Some(value) => format!("{text} is {}", value.readable()),
                None => format!("{text} has no value, since a `piecewise` is outside its points"),
            })
        });
    Some(list(sides))
        .filter(|text| !text.is_empty())
        .map(|text| format!("\nthere, {text}"))
        .unwrap_or_default()
}

fn report_two(site: Site, points: [&Point; 2], errors: &mut Diagnostics) {
    let differ =
        Vec::from_iter(points[0].model().variables().filter(|&x| points[0][x] != points[1][x]));
    let ([one, other], value) =
        (points.map(|point| point_text(point, &differ)), readable(points[0].objective()));
    errors.state(site, format_args!("expected a unique optimum, but two points reach {value}\none optimum: {one}\nanother:     {other}"));
}

/// A point in the user's names. Of a large one, the variables that matter `most` come first.
fn point_text(point: &Point, most: &[Variable]) -> String {
    let model = point.model();
    let text = |x: Variable| format!("{} = {}", model.name(x), readable(&point[x]));
    if model.variables().len() <= SHOWN_WHOLE {
        return list(model.variables().map(text));
    }
    let all = most.iter().copied().chain(model.variables().filter(|x| !most.contains(x)));
    let shown = list(all.filter(|&x| !Number::from(&point[x]).is_zero()).map(text));
    match shown.chars().last() {
        None => "all variables are 0".into(),
        Some('…') => shown,
        Some(_) => shown + ", and the rest 0",
    }
}
