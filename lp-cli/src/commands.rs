//! `exact-lp verify`, `prove`, `check`, `convert` and `plot`.

use std::io::Read;
use std::path::Path;

use exact_lp::formats::{self, Writer};
use exact_lp::{Answer, Model, Prove as _, SolveError};

use crate::arguments::{Check, Convert, Plot, Prove, Verify};
use crate::failure::{Failure, note};
use crate::files;
use crate::watchdog::Watchdog;

pub fn verify(arguments: &Verify) -> Result<(), Failure> {
    let Some(path) = &arguments.answer else {
        return verify_vipr(
            arguments,
            &arguments.source.model,
            files::open(&arguments.source.model)?,
            None,
        );
    };
    let (model, relaxed) = files::load(&arguments.source)?;
    let (is_vipr, file) = files::sniff(path, |start| formats::is_vipr(start))?;
    if is_vipr {
        return verify_vipr(arguments, path, file, Some(&model));
    }
    let saved = formats::read_answer(file).map_err(|error| Failure::in_file(path, error))?;
    let answer = saved.verify(&model).map_err(|error| {
        Failure::does_not_hold(format_args!("the proof does not hold: {error}"))
    })?;
    let relaxed = relaxed || saved.is_relaxed();
    if relaxed {
        note("warning: this is an answer of the relaxation: it proves nothing about whole numbers");
    }
    if let unproven @ [_, ..] = &saved.unproven()[..] {
        note(format_args!("note: the file holds no proof of its `{}`", unproven.join("`, `")));
    }
    let loosened =
        if saved.is_loosened() || arguments.source.loosen.is_some() { "loosened " } else { "" };
    let subject = format!("the {loosened}model{}", if relaxed { "'s relaxation" } else { "" });
    let subject = match saved.repair_cost() {
        Some(cost) => format!(
            "the least repair of {subject} costs {}, and then it",
            exact_lp::readable(&cost)
        ),
        None => subject,
    };
    files::print(|out| match &answer {
        Answer::Optimal(best) => writeln!(
            out,
            "the proof holds: {subject} has the optimum {}",
            Vec::from_iter(best.objectives().iter().map(exact_lp::readable)).join(", then ")
        ),
        Answer::Infeasible(_) => writeln!(out, "the proof holds: {subject} is infeasible"),
        _ => writeln!(out, "the proof holds: {subject} is unbounded"),
    })
}

fn verify_vipr(
    arguments: &Verify,
    path: &Path,
    file: impl Read,
    model: Option<&Model>,
) -> Result<(), Failure> {
    let watchdog = Watchdog::start(&arguments.limits, false);
    let proof = formats::verify_vipr(file, model, &watchdog.options(&arguments.limits));
    watchdog.stand_down();
    let proof = proof.map_err(|error| match error {
        formats::Error::Refuted(error) => {
            Failure::does_not_hold(format_args!("the proof does not hold: {error}"))
        }
        formats::Error::Read(error) if model.is_none() && error.to_string().contains("`VER`") => {
            Failure::in_file(
                path,
                "this is no VIPR proof: for a saved answer, give its model first",
            )
        }
        other => failure(path, other),
    })?;
    if proof.may_be_presolved && model.is_none() {
        note(
            "note: this may be the problem that SCIP presolved a model to: give the model first, to see whether it is that",
        );
    }
    let subject = match (model, arguments.source.relax || arguments.source.loosen.is_some()) {
        (None, _) => "its problem",
        (_, true) => "the model, as the flags change it,",
        _ => "the model",
    };
    files::print(|out| writeln!(out, "the proof holds: {subject} {proof}"))
}

pub fn prove(arguments: &Prove) -> Result<(), Failure> {
    let watchdog = Watchdog::start(&arguments.limits, false);
    let (model, relaxed) = files::load(&arguments.source)?;
    let claim = formats::read_relation(&model, &arguments.claim)
        .map_err(|error| Failure::bad_input(format_args!("in the claim: {error}")))?;
    let verdict = model.prove_with(claim, &watchdog.options(&arguments.limits));
    watchdog.stand_down();
    let verdict = verdict.map_err(|error| match error {
        SolveError::Infeasible(_) => Failure::bad_input(
            "the model is infeasible, so any claim would hold: `solve --conflict` shows why",
        ),
        other => other.into(),
    })?;
    files::print(|out| {
        write!(out, "{}{verdict}", if relaxed { "of the relaxation, " } else { "" })
    })?;
    if verdict.holds() { Ok(()) } else { Err(Failure::does_not_hold("the claim does not hold")) }
}

/// The failure for an error whose file, if it has one, is at `path`.
fn failure(path: &Path, error: formats::Error) -> Failure {
    match error {
        formats::Error::Solve(error) => error.into(),
        other => Failure::in_file(path, other),
    }
}

pub fn check(arguments: &Check) -> Result<(), Failure> {
    let watchdog = Watchdog::start(&arguments.limits, false);
    let (model, _) = files::load(&arguments.source)?;
    let point = files::read(&arguments.solution, |file| formats::check_point(&model, file))?;
    let tolerance = exact_lp::readable(&arguments.tolerance);
    let is_off = Failure::does_not_hold(format_args!(
        "the solution does not hold within --tolerance {tolerance}"
    ));
    let is_feasible = point.is_within(&arguments.tolerance);
    // This finding stands, however the solve ends.
    files::print(|out| write!(out, "{point}"))?;
    let audit = formats::audit(point, &watchdog.options(&arguments.limits));
    watchdog.stand_down();
    let audit = match audit {
        Err(error) if !is_feasible => {
            note(format_args!("note: there is no more to say: {error}"));
            return Err(is_off);
        }
        other => other?,
    };
    files::print(|out| write!(out, "\n{audit:#}"))?;
    match audit.truth() {
        _ if audit.is_within(&arguments.tolerance) => Ok(()),
        Answer::Optimal(_) => Err(is_off),
        _ if !is_feasible => Err(is_off),
        _ => Err(Failure::does_not_hold("the solution does not hold: the model has no optimum")),
    }
}

pub fn convert(arguments: &Convert) -> Result<(), Failure> {
    files::keep_input(&arguments.source.model, "model", &arguments.output)?;
    let (model, _) = files::load(&arguments.source)?;
    let writer = arguments.round.map(usize::from).into_iter().fold(Writer::new(), Writer::round_to);
    let writer = arguments.to.into_iter().fold(writer, Writer::dialect);
    let warnings = writer
        .write_file(&model, &arguments.output)
        .map_err(|error| Failure::in_file(&arguments.output, error))?;
    files::warn(&arguments.output, &warnings);
    Ok(())
}

pub fn plot(arguments: &Plot) -> Result<(), Failure> {
    files::keep_input(&arguments.source.model, "model", &arguments.output)?;
    let (model, _) = files::load(&arguments.source)?;
    files::save(
        &arguments.output,
        &formats::plot(&model).map_err(|error| failure(&arguments.source.model, error))?,
    )
}
