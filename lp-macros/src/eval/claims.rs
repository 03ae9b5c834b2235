//! `prove` and `expect`: builds a literal model while compiling, and asks the solver about it.

use std::collections::HashSet;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Raw, Stated};
use exact_lp_model::{Answer, Point, Solution, Variable, readable};
use exact_lp_solver::SolveError;
use exact_lp_solver::inquiring::{Claim, Inquiry};

use super::conflict::explain_infeasible;
use super::dual::check_dual;
use super::expect::{check_outcome, list};
use super::forms::Stop;
use super::items::Bindings;
use super::work::{check_size, limits, reason, solve};
use super::{Built, build, items};
use crate::diagnostic::{Diagnostics, Reported, Site};
use crate::parse::label_length;
use crate::program::{self, Expectation, Program, Reach};
use crate::syntax::{Name, Outcome};
use crate::token;

pub const STATE_THEM: &str = "state the values, as in `const LEN = 600`";

/// Up to this many variables, a point is shown whole. Beyond, those that are 0 are left out.
const SHOWN_WHOLE: usize = 12;

/// A statement that asks something, and the call that asks the same at run time.
#[derive(Clone, Copy)]
pub(super) struct Asker {
    site: Site,
    word: &'static str,
    call: &'static str,
}

impl Asker {
    /// The first statement that asks, or else the macro, if that is an `optimum!`.
    pub(super) fn first(program: &Program, optimum: Option<Site>) -> Option<Self> {
        let duals = program.duals.iter().map(|dual| Self {
            site: dual.site,
            word: "expect",
            call: "`best.dual(row)`",
        });
        let mut all = program
            .claims
            .iter()
            .map(Self::of_claim)
            .chain(program.outcomes.iter().map(Self::of_outcome))
            .chain(duals);
        all.next().or(optimum.map(|site| Self { site, word: "optimum!", call: "`lp.solve()`" }))
    }

    fn of_outcome(Expectation { site, outcome, .. }: &Expectation) -> Self {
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

    fn give_up(self, reason: &str, errors: &mut Diagnostics) -> Reported {
        let problem = format!("`{}` cannot check this model while compiling: {reason}", self.word);
        errors.report(self.site, problem, self.help())
    }

    /// Reports why the statement at `site` cannot be run.
    pub(super) fn refuse(
        self,
        program: &Program,
        site: Site,
        stop: Stop,
        errors: &mut Diagnostics,
    ) -> Reported {
        let start = format!("`{}` is checked while compiling, but this", self.word);
        match stop {
            Stop::Fault(reason) => errors.state(site, reason),
 Stop::Unstated(what) => errors.report(site, format_args!("with constants whose values are not stated, {what} cannot be decided"), STATE_THEM),
 Stop::Dynamic(site) if program.has_unknowns() => errors.report(site,
 format_args!("{start} is Rust that only the program can run, or a constant where its value must be known"),
 format_args!("name a Rust constant with `const`; for a set, an index or a filter, {STATE_THEM}")),
            Stop::TooLarge => Self { site, ..self }.give_up("it is too large", errors),
            Stop::Dynamic(site) => {
                errors.report(
                    site,
                    format_args!("{start} is run-time data, or Rust that only the program can run"),
                    format_args!(
                        "write literals, a table such as `let cost = [4, 1];` or a constant such as `const LEN;`, or {}",
                        self.help()
                    ),
                )
            }
            Stop::Unsigned(site) => {
                errors.report(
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

/// What a message about a claim starts with.
pub(super) fn prefix(label: Option<&Name>) -> String {
    label.map(|label| format!("`{}` fails: ", label.text)).unwrap_or_default()
}

/// Checks the claims, and gives the optimum if something asks for it. `optimum` is the place of an
/// `optimum!`.
pub fn check_claims(
    program: &Program,
    optimum: Option<Site>,
    errors: &mut Diagnostics,
) -> Option<Solution> {
    let first = Asker::first(program, optimum)?;
    let best = check_model(program, first, optimum, errors);
    let stated = program.constants.iter().filter_map(|(constant, value)| {
        Some(format!("{} = {}", constant.name.text, value.as_ref()?))
    });
    if let Some(values) = Some(list(stated)).filter(|values| !values.is_empty()) {
        errors.amend(0, |message| format!("{message}\nwith {values}"));
    }
    best
}

fn check_model(
    program: &Program,
    first: Asker,
    optimum: Option<Site>,
    errors: &mut Diagnostics,
) -> Option<Solution> {
    let built = match &program.model {
        Some(model) => Err((first.site, Stop::Dynamic(items::site(&**model)))),
        None => build(program, |_| true),
    };
    let mut built = built.map_err(|(site, stop)| first.refuse(program, site, stop, errors)).ok()?;
    built.model.validate().map_err(|invalid| errors.state(first.site, invalid)).ok()?;
    let best = expected_optimum(program, &built, optimum, errors);
    for (dual, best) in
        program.duals.iter().zip(std::iter::repeat(best.as_ref()).map_while(|best| best))
    {
        match check_dual(&built, best, dual) {
            Ok(fault) => {
                _ = fault.map(|fault| errors.state(dual.site, prefix(dual.label.as_ref()) + &fault))
            }
            Err(stop) => _ = first.refuse(program, dual.site, stop, errors),
        }
    }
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
            Err(other) => _ = asker.give_up(&reason(&other), errors),
            Ok(()) => {}
        }
    }
    best
}

/// Checks what is expected of the model as a whole, and gives its optimum if that is asked about.
fn expected_optimum(
    program: &Program,
    built: &Built,
    optimum: Option<Site>,
    errors: &mut Diagnostics,
) -> Option<Solution> {
    let at_optimum = program
        .claims
        .iter()
        .find(|claim| claim.reach == Reach::Optimal)
        .map(|claim| claim.statement.site());
    let at_optimum = at_optimum.or(program.duals.first().map(|dual| dual.site)).or(optimum);
    let implied =
        at_optimum.map(|site| Expectation { site, label: None, outcome: Outcome::Optimal(None) });
    let asker = Asker::of_outcome(program.outcomes.first().or(implied.as_ref())?);
    let answer = solve(&built.model).map_err(|reason| asker.give_up(&reason, errors)).ok()?;
    for expectation in program.outcomes.iter().chain(&implied) {
        let before = errors.count();
        // That there is no optimum is said once.
        if !errors.has_errors() || matches!(answer, Answer::Optimal(_)) {
            _ = check_outcome(built, expectation, &answer, errors)
                .map_err(|stop| asker.refuse(program, expectation.site, stop, errors));
        }
        if let (Outcome::Unique, Answer::Optimal(best)) = (&expectation.outcome, &answer) {
            let options = limits(&built.model);
            match Inquiry::new(&built.model, &options)
                .and_then(|inquiry| inquiry.other_optimum(best))
            {
                Ok(Some(other)) => report_two(expectation.site, [best, &other], errors),
                Ok(None) => {}
                Err(error) => _ = Asker::of_outcome(expectation).give_up(&reason(&error), errors),
            }
        }
        errors.amend(before, |message| prefix(expectation.label.as_ref()) + message);
    }
    if let Answer::Optimal(best) = answer { Some(best) } else { None }
}

/// Checks each round of a claim, up to the first that is false.
fn check_claim(
    built: &mut Built,
    claim: &program::Claim,
    optimum: Option<&Solution>,
    asker: Asker,
    errors: &mut Diagnostics,
) -> Result<(), SolveError> {
    let program = built.evaluator.program;
    let Ok((longer, rounds)) = built
        .with_claim(&claim.statement)
        .map_err(|stop| asker.refuse(program, asker.site, stop, errors))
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
            let (start, there) =
                (prefix(claim.statement.label.as_ref()), values_text(built, claim, &round, point));
            let (text, point) = (claim_text(claim, &round), point_text(point, &own));
            errors.state(asker.site, format_args!("{start}{text}\ncounterexample: {point}{there}"));
            break;
        }
    }
    Ok(())
}

/// That one round of a claim fails, in the user's words.
pub(super) fn claim_text(claim: &program::Claim, round: &Bindings) -> String {
    let tokens = &claim.statement.tokens[label_length(claim.statement.tokens) + 1..];
    let end = tokens.iter().position(|token| token.is_word("for") || token.is_word("if"));
    let (text, kind) = (
        token::text(&tokens[..end.unwrap_or(tokens.len())]),
        if claim.reach == Reach::Optimal { "optimal" } else { "feasible" },
    );
    let indices = list(round.indices.iter().map(|(name, value)| format!("{name} = {value}")));
    format!(
        "not every {kind} point has {text}{}{indices}",
        if indices.is_empty() { "" } else { ", for " }
    )
}

/// What the sides of a claim are at a point.
fn values_text(built: &Built, claim: &program::Claim, round: &Bindings, point: &Point) -> String {
    let (values, mut seen) = (point.raw().values(), HashSet::new());
    let sides =
        claim.sides.iter().filter(|side| seen.insert(&side.0)).filter_map(|(text, side)| {
            Some(
                match built.evaluator.form(round, side).ok()?.value(point.model().stated(), &values)
                {
                    Some(value) => format!("{text} is {}", value.readable()),
                    None => {
                        format!("{text} has no value, since a `piecewise` is outside its points")
                    }
                },
            )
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
