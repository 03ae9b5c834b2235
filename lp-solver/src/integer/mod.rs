//! Models with integer variables, on top of the LP solver, which knows nothing of them.
//!
//! Floating point chooses what to try. A node is pruned only by a contradiction that has been
//! computed exactly, and a point is taken only once it is exactly feasible and whole. To read the
//! method, start with the loop in `search/mod.rs`.

mod branching;
mod domain;
mod effort;
mod frame;
mod heuristics;
mod incumbent;
mod objective_rounding;
mod probing;
mod relaxation;
mod search;
mod separators;
mod shared;
mod symmetry;
mod techniques;
#[cfg(test)]
mod tests;
mod textbook;
mod worker;

use std::sync::Arc;

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{LinearModel, Raw, Stated};
use exact_lp_model::proving::{Cases, Certifier, Derivation, Node, Proof, Step};
use exact_lp_model::{Model, ProofError};

use crate::control::{Control, Reserve};
use crate::error::ProvenBound;
use crate::problem::Outcome;
use crate::{Limit, Method, Options, SolveError, Stage, Stopped, continuous, start};
use domain::Domain;
use frame::Frame;
use heuristics::jump::find_ideal_point;
use incumbent::Incumbent;
use search::{Ending, Search, conclude};
use shared::Shared;
use techniques::{Technique, Techniques};
use textbook::{Optimum, Tree};
use worker::Worker;

/// The memory set aside for a search and its proof, unless the caller says otherwise.
const DEFAULT_BYTES: usize = 1 << 29;

/// Solves a model with integer variables, whose bounds do not cross.
pub fn solve(model: &Model, control: &mut Control) -> Result<Proof, SolveError> {
    solve_by(model, &mut { Techniques::ALL }, control)
}

/// Solves with these `techniques`, and leaves there those that fired, if there was a search.
fn solve_by(
    model: &Model,
    techniques: &mut Techniques,
    control: &mut Control,
) -> Result<Proof, SolveError> {
    let (data, mut incumbent) = (model.raw(), Incumbent::new(model));
    let hint = start::whole_values(model, control);
    if control.options.method == Method::Auto
        && hint.is_none()
        && control.lazy.is_none()
        && techniques.has(Technique::Jump)
        && find_ideal_point(data, &mut incumbent, control)?
    {
        let no_duals = Node::Bound(Arc::new(Vector::new(Vec::new()).into()));
        return Ok(Proof::Integer {
            best: incumbent.best.map(|best| best.1),
            cases: Cases::Tree(vec![no_duals]),
        });
    }
    match continuous::solve(model, control)? {
        Outcome::Optimal { values, duals, statuses } => {
            control.enter(Stage::Branching);
            let alarm = control.alarm;
            let proof = branch(
                model,
                Optimum::new(data, values, duals, statuses),
                hint,
                techniques,
                control,
            );
            (control.alarm, control.gap) = (alarm, None);
            proof
        }
        infeasible @ Outcome::Infeasible { .. } => Ok(infeasible.into_proof(data).0),
        // With rational data, an integer model is unbounded if its relaxation is and it has a point.
        Outcome::Unbounded { mut ray, .. } => {
            let mut aimless = model.lowered();
            aimless.minimize(0);
            ray.scaled.truncate(data.columns().len());
            match solve_by(&aimless, techniques, control) {
                Ok(Proof::Integer { best: Some(point), .. }) => {
                    Ok(Proof::Unbounded { point, ray: whole_multiple(&ray) })
                }
                no_point => no_point.map_err(SolveError::of_other_model),
            }
        }
    }
}

/// Solves a model whose relaxation has the optimum `root`.
fn branch(
    model: &Model,
    root: Optimum,
    hint: Option<Vec<Number>>,
    techniques: &mut Techniques,
    control: &mut Control,
) -> Result<Proof, SolveError> {
    let (data, mut incumbent) = (model.raw(), Incumbent::new(model));
    control.show_bound(data, &data.objective_at(&root.point), true);
    let mut tree = Tree::new(data, &root, &mut incumbent, control);
    let full_time = control.keep_time_for_checking(Reserve::Usual);
    let is_searched = !tree.is_complete() && control.options.method == Method::Auto;
    // The textbook's tree takes no rows as it goes.
    let lazy = control.lazy.take_if(|_| !is_searched);
    let mut result = hint.map_or(Ok(()), |whole| incumbent.offer_whole(whole, control).map(drop));
    control.lazy = control.lazy.take().or(lazy);
    let mut bound = None;
    if result.is_ok() && is_searched {
        let is_framed = techniques.has(Technique::Frame);
        let frame = if is_framed { Frame::new(data, &root.point) } else { Frame::default() };
        let (shared, domain) = (Shared::new(data, &frame, incumbent), Domain::new(data, &frame));
        shared.fires(Technique::Frame, !frame.is_plain());
        let (by_column, rows) = root.statuses.split_at(data.columns().len());
        let by_row = Vec::from_iter(domain.rows.iter().map(|row| row.status_among(rows)));
        let allowed = allowed(*techniques, control);
        let worker = Worker::new(&shared, domain, (by_column, &by_row), allowed);
        let ending = conclude(&mut Search::new(worker), full_time, control);
        (incumbent, *techniques) = (shared.incumbent.into_inner(), shared.fired.get());
        match ending.map_err(SolveError::Rejected)? {
            Ending::Proven(steps) => {
                let best = incumbent.best.map(|best| best.1);
                let relaxed_point = best.is_none().then_some(root.point);
                return Ok(Proof::Integer {
                    best,
                    cases: Cases::Derived(Derivation { steps, relaxed_point }),
                });
            }
            Ending::Stopped(limit, proven) => (result, bound) = (Err(limit), proven),
            Ending::TooLarge if incumbent.model.raw().rows().len() > data.rows().len() => {
                control.lazy.iter_mut().for_each(|lazy| lazy.must_restart = true);
                return Err(Limit::Cancelled.into());
            }
            Ending::TooLarge => {}
        }
    }
    let result = result.and_then(|()| tree.grow(&mut incumbent, control));
    let (best, nodes) =
        (incumbent.best.map(|best| best.1), tree.into_nodes(result == Err(Limit::Cancelled)));
    let Err(limit) = result else { return Ok(Proof::Integer { best, cases: Cases::Tree(nodes) }) };
    Err(stopped(&incumbent.model, limit, best, Some(nodes), bound, control)
        .unwrap_or_else(SolveError::Rejected))
}

/// Those of the `techniques` that suit what the caller has asked for.
fn allowed(mut techniques: Techniques, control: &Control) -> Techniques {
    // Lazy rows need not have the symmetry of the others.
    if control.options.for_vipr || control.lazy.is_some() {
        techniques = techniques.without(Technique::Symmetry);
    }
    // They may use any variable, and so may a hint.
    if !control.options.hint.is_empty() || control.lazy.is_some() {
        techniques = techniques.without(Technique::Substitution);
    }
    techniques
}

/// What a search has to show at a limit: its best point, and the better of the bounds that its tree and
/// its steps prove. The steps have passed the checker.
pub fn stopped(
    model: &Model,
    limit: Limit,
    best: Option<Vector>,
    nodes: Option<Vec<Node>>,
    bound: Option<(Number, Vec<Step>)>,
    control: &Control,
) -> Result<SolveError, ProofError> {
    let (data, certifier) = (model.raw(), Certifier(model));
    if control.is_auxiliary {
        return Ok(limit.into());
    }
    let best = best.map(|point| certifier.point(point, control.alarm.threads));
    let best = best.transpose()?;
    let of_tree = match nodes {
        Some(nodes) => {
            certifier.bound(best.as_ref(), &nodes)?.map(|bound| (bound, Cases::Tree(nodes)))
        }
        None => None,
    };
    let derived =
        |(bound, steps)| (bound, Cases::Derived(Derivation { steps, relaxed_point: None }));
    let bounds = bound.map(derived).into_iter().chain(of_tree);
    let strongest =
        bounds.reduce(|a, b| if data.improves(&a.0, &b.0, &Number::ZERO) { b } else { a });
    let bound = strongest.map(|(bound, cases)| {
        Arc::new(ProvenBound { model: model.clone(), value: bound.to_rational(), cases })
    });
    Ok(SolveError::Stopped(Stopped { limit, best: best.map(Box::new), bound }))
}

pub fn memory_limit(options: &Options) -> usize {
    options.memory_limit.unwrap_or(DEFAULT_BYTES)
}

/// The weakest bound that is within the caller's gap of `best`.
fn gap_bound(data: &LinearModel, best: &Number, control: &Control) -> Option<Number> {
    let room = control.wanted_gap()? * best.abs().max(Number::ONE);
    Some(best - room.negated_if(data.maximizes()))
}

/// The least positive multiple of `ray` whose entries are whole.
fn whole_multiple(ray: &Vector) -> Vector {
    let (values, mut multiple) = (ray.values(), Number::ONE);
    for value in &values {
        value.extend_denominator(&mut multiple);
    }
    let scaled = values.iter().map(|value| value.numerator_over(&multiple));
    Vector { scaled: scaled.collect(), scale: Number::ONE }
}
