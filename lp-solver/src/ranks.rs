//! Ranked objectives: solve for each in turn, with those before it held exactly at their optima.

use std::sync::Arc;

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::building::stage;
use exact_lp_model::contents::Raw;
use exact_lp_model::proving::{Cases, Certifier, Node, Proof};
use exact_lp_model::{Basis, Model, Point, ProofError, Rational, Sense};

use crate::control::Control;
use crate::error::ProvenBound;
use crate::prove::propose;
use crate::{SolveError, Stopped, integer};

/// The proofs of all ranks, and the first one's basis.
pub fn solve(model: &Model, control: &mut Control) -> Result<(Proof, Option<Basis>), SolveError> {
    let (mut held, mut proofs, mut first_basis) = (Vec::<Number>::new(), Vec::new(), None);
    for rank in 0..=model.raw().later_ranks().len() {
        let aimed = stage(model, &held);
        if let (Some(watch), 0) = (&mut control.watch, rank) {
            watch.subject = aimed.clone();
        }
        let found =
            control.check().map_err(SolveError::from).and_then(|()| propose(&aimed, control));
        let (mut proof, basis) = match found {
            Err(SolveError::Stopped(at)) => {
                control.hint = None;
                return Err(
                    stopped(model, at, proofs, control).unwrap_or_else(SolveError::Rejected)
                );
            }
            other => other?,
        };
        let is_unbounded = matches!(proof, Proof::Unbounded { .. });
        let Some(point) = proof.point_mut().filter(|_| rank > 0 || !is_unbounded) else {
            control.hint = None;
            return Ok((proof, None));
        };
        held.push(aimed.raw().objective_at(point));
        control.show_point(point);
        control.hint = Some(point.clone());
        if rank == 0 {
            control.show_bound(aimed.raw(), &held[0], true);
            first_basis.clone_from(&basis);
        }
        control.warm = basis;
        proofs.push(proof);
        if is_unbounded {
            break;
        }
    }
    (control.hint, control.warm) = (None, first_basis.clone());
    Ok((Proof::Ranked(proofs), first_basis))
}

/// What there is to show when a rank's solve has stopped, after the `proofs` of those before it.
fn stopped(
    model: &Model,
    at: Stopped,
    mut proofs: Vec<Proof>,
    control: &Control,
) -> Result<SolveError, ProofError> {
    let earlier = proofs.last_mut().and_then(Proof::point_mut).map(|point| point.clone());
    let best: Option<Vector> = at.best().map(|best| best.raw().clone()).or(earlier);
    // A proof that rests on lazy rows is not about this model.
    let (limit, has_grown) = (at.limit, control.lazy.as_ref().is_some_and(|it| it.has_grown()));
    let (nodes, bound) = match proofs.into_iter().next() {
        Some(_) if has_grown => (None, None),
        Some(Proof::Optimal { duals, .. }) => (Some(vec![Node::Bound(duals.into())]), None),
        Some(Proof::Integer { cases: Cases::Tree(nodes), .. }) => (Some(nodes), None),
        Some(Proof::Integer { best: Some(point), cases: Cases::Derived(derivation) }) => {
            let value = model.raw().objective_at(&point);
            Certifier(model).derived_bound(&value, &derivation.steps, &|| false)?;
            (None, Some((value, derivation.steps)))
        }
        _ => {
            let best = best
                .map(|point| Certifier(model).point(point, control.alarm.threads))
                .transpose()?;
            let own = |it: Arc<ProvenBound>| ProvenBound {
                model: model.clone(),
                value: it.value.clone(),
                cases: it.cases.clone(),
            };
            return Ok(SolveError::Stopped(Stopped {
                limit,
                best: best.map(Box::new),
                bound: at.bound.map(own).map(Arc::new),
            }));
        }
    };
    integer::stopped(model, limit, best, nodes, bound, control)
}

/// The objectives of a point, as minima.
pub fn minima(point: &Point) -> Vec<Number> {
    let data = point.model().raw();
    let senses = [data.sense()].into_iter().chain(data.later_ranks().iter().map(|rank| rank.sense));
    let least = |(value, sense): (&Rational, Sense)| {
        Number::from(value).negated_if(sense == Sense::Maximize)
    };
    point.objectives().iter().zip(senses).map(least).collect()
}
