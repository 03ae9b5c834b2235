//! `exact-lp solve`.

use std::io::{self, Write};

use exact_lp::formats;
use exact_lp::prelude::*;
use exact_lp::{Conflict, Ranges, Repair, SavedAnswer, Stopped};

use crate::arguments::{self, Solve as Arguments};
use crate::failure::{Failure, note};
use crate::files;
use crate::monitor::Monitor;
use crate::watchdog::Watchdog;

/// An answer, with what was asked for besides.
struct Findings {
    answer: Answer,
    ranges: Option<Ranges>,
    conflict: Option<Conflict>,
    repair: Option<Repair>,
    /// Why what was asked for besides is missing.
    unfinished: Option<Failure>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.trace && arguments.method == Some(arguments::Method::Auto) {
        return Err(Failure::bad_input(
            "--trace shows the textbook simplex, so it needs --method bland",
        ));
    }
    if let (Some(basis), Some(vipr)) = (&arguments.write_basis, &arguments.vipr) {
        files::keep_apart(basis, vipr)?;
    }
    for output in arguments.write_basis.iter().chain(&arguments.vipr) {
        files::keep_input(&arguments.source.model, "model", output)?;
        arguments.hint.iter().try_for_each(|hint| files::keep_input(hint, "hint", output))?;
        arguments
            .basis
            .iter()
            .try_for_each(|basis| files::keep_input(basis, "starting basis", output))?;
    }
    let watchdog = Watchdog::start(&arguments.limits, arguments.json);
    let (model, relaxed) = files::load(&arguments.source)?;
    refuse_for_integers(arguments, &model)?;
    let basis = arguments
        .basis
        .as_ref()
        .map(|path| files::read(path, |file| formats::read_basis(&model, file)))
        .transpose()?;

    let hint = arguments
        .hint
        .as_ref()
        .map(|path| files::read(path, |file| formats::read_hint(&model, file)));
    let hint = hint.transpose()?.unwrap_or_default();

    let mut findings = match find(arguments, (&model, relaxed), basis.as_ref(), hint, &watchdog) {
        Ok(findings) => findings,
        Err(error) => {
            watchdog.stand_down();
            if let SolveError::Stopped(stopped) = &error {
                print_stopped(stopped, arguments.json)?;
                save_vipr(arguments, || formats::write_vipr_range(&model, stopped))?;
            }
            return Err(error.into());
        }
    };
    let text = findings.text(arguments.json, relaxed);
    watchdog.stand_down();
    files::print(|out| out.write_all(text.as_bytes()))?;
    if findings.answer.is_fragile() {
        note(
            "warning: the answer is fragile: rounded floats in the model may have decided it; try --loosen 1e-9",
        );
    }
    match (&arguments.write_basis, &findings.answer) {
        (Some(path), Answer::Optimal(best)) => {
            files::save(path, &formats::write_basis(best).map_err(SolveError::from)?)?
        }
        (Some(_), _) => note("note: there is no optimum, so no basis was written"),
        (None, _) => {}
    }
    if matches!(findings.answer, Answer::Unbounded(_)) && arguments.vipr.is_some() {
        note("warning: VIPR cannot say that a model is unbounded, so no file was written");
    } else {
        save_vipr(arguments, || formats::write_vipr(&findings.answer))?;
    }
    // The process is about to end, which frees a large answer much faster than dropping it would.
    let unfinished = findings.unfinished.take();
    std::mem::forget((findings, model));
    unfinished.map_or(Ok(()), Err)
}

fn save_vipr(
    arguments: &Arguments,
    text: impl FnOnce() -> Result<String, formats::WriteError>,
) -> Result<(), Failure> {
    let Some(path) = &arguments.vipr else { return Ok(()) };
    files::save(path, &text().map_err(|error| Failure::in_file(path, error))?)
}

fn refuse_for_integers(arguments: &Arguments, model: &Model) -> Result<(), Failure> {
    let flags = [
        ("--ranges", arguments.ranges),
        ("--trace", arguments.trace),
        ("--basis", arguments.basis.is_some()),
        ("--write-basis", arguments.write_basis.is_some()),
    ];
    match flags.iter().find(|flag| flag.1).filter(|_| files::has_integers(model)) {
        Some((flag, _)) => Err(Failure::bad_input(format_args!(
            "{flag} needs a basis, and a model with integer variables has none: add --relax to use its relaxation"
        ))),
        None => Ok(()),
    }
}

fn find(
    arguments: &Arguments,
    (model, relaxed): (&Model, bool),
    basis: Option<&exact_lp::Basis>,
    hint: Vec<(exact_lp::Variable, Rational)>,
    watchdog: &Watchdog,
) -> Result<Findings, SolveError> {
    let limits = || watchdog.options(&arguments.limits);
    if let Some(basis) = basis {
        note(format_args!("the given basis is {}", model.judge_basis(basis, &limits())?));
    }
    let textbook = arguments.trace || arguments.method == Some(arguments::Method::Bland);
    let options = limits().method(if textbook { Method::Bland } else { Method::Auto });
    let options = basis.into_iter().fold(options.hint(hint), Options::start_from);
    let options = arguments.gap.iter().fold(options, Options::gap);
    let options = if arguments.vipr.is_some() { options.for_vipr() } else { options };
    let trace = arguments.trace.then(|| -> Box<dyn Write> {
        if arguments.json { Box::new(io::stderr()) } else { Box::new(io::stdout()) }
    });
    let solved = model.solve_observed(&options, &mut Monitor::new(&watchdog.line, trace));
    let mut findings = Findings {
        answer: solved.map(Answer::Optimal).or_else(SolveError::into_answer)?,
        ranges: None,
        conflict: None,
        repair: None,
        unfinished: None,
    };
    let (part, result) = match &findings.answer {
        Answer::Optimal(best) if arguments.ranges => {
            watchdog.keep(findings.answer_alone(arguments.json, relaxed));
            ("ranges", best.ranges_with(&limits()).map(|ranges| findings.ranges = Some(ranges)))
        }
        Answer::Infeasible(proof) if arguments.conflict => {
            watchdog.keep(findings.answer_alone(arguments.json, relaxed));
            (
                "conflict",
                proof.conflict_with(&limits()).map(|conflict| findings.conflict = conflict),
            )
        }
        Answer::Infeasible(_) if arguments.repair => {
            watchdog.keep(findings.answer_alone(arguments.json, relaxed));
            let repair = model.repair_with(model.constraints().map(|row| (row, 1)), &limits());
            ("repair", repair.map(|repair| findings.repair = Some(repair)))
        }
        _ => return Ok(findings),
    };
    match result {
        Err(error @ SolveError::Stopped(_)) => {
            findings.unfinished = Some(Failure::from(error).without(part))
        }
        Err(SolveError::Infeasible(_)) => note(
            "note: no change of right-hand sides repairs it: the variables' own bounds are at fault",
        ),
        Err(SolveError::Unbounded(_)) => {
            note("note: after its least repair, the model is unbounded")
        }
        other => other?,
    }
    Ok(findings)
}

impl Findings {
    fn text(&self, json: bool, relaxed: bool) -> String {
        if json { files::json(&self.saved(relaxed)) } else { self.report(relaxed) }
    }

    /// Makes the text of the answer, should there be no time for more.
    fn answer_alone(&self, json: bool, relaxed: bool) -> impl FnOnce() -> String + Send + use<> {
        let answer = self.answer.clone();
        move || {
            Self { answer, ranges: None, conflict: None, repair: None, unfinished: None }
                .text(json, relaxed)
        }
    }

    fn saved(&self, relaxed: bool) -> SavedAnswer {
        let saved = self.repair.as_ref().map_or_else(|| (&self.answer).into(), SavedAnswer::from);
        let saved = self.ranges.iter().fold(saved, SavedAnswer::with_ranges);
        let saved = self.conflict.iter().fold(saved, SavedAnswer::with_conflict);
        if relaxed { saved.of_relaxation() } else { saved }
    }

    fn report(&self, relaxed: bool) -> String {
        let report = match (&self.ranges, &self.conflict, &self.repair) {
            (Some(ranges), ..) => ranges.to_string(),
            (_, Some(conflict), _) => conflict.to_string(),
            (.., Some(repair)) => format!("infeasible, and {repair}"),
            _ => self.answer.to_string(),
        };
        if relaxed { format!("the relaxation is {report}") } else { report }
    }
}

fn print_stopped(stopped: &Stopped, json: bool) -> Result<(), Failure> {
    match stopped.best() {
        _ if json => files::print_json(&SavedAnswer::stopped(stopped.best(), stopped.bound())),
        Some(best) => files::print(|out| write!(out, "feasible, but not proven optimal\n{best}")),
        None => Ok(()),
    }
}
