//! The dual bound: the gap while the search runs, and what it can prove if it is stopped too soon.
//!
//! A bound is proven like an optimum: the cutoff is lowered to it, and the open nodes are then pruned.

use exact_lp_model::ProofError;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::Raw;
use exact_lp_model::proving::{Certifier, Step};

use super::Search;
use crate::Limit;
use crate::control::{Alarm, Control};
use crate::integer::domain::{CUTOFF, Conflict, Until};
use crate::integer::effort::Budget;
use crate::integer::frame::Axis;
use crate::integer::gap_bound;
use crate::integer::techniques::Techniques;
use crate::integer::worker::{DOUBTFUL, Stop, Worker};

/// A bound is claimed this much short of its float, relatively, so that rounded duals prove it.
const MARGIN: f64 = 1e-5;
/// The root's bound rests on duals that are at hand, so its proof takes next to no effort.
const ROOT_BUDGET: Budget = Budget { passes: 100, base: 1_000_000 };
/// The gap takes exact arithmetic, so it is worked out only after this much effort.
const WATCH_EFFORT: u64 = 20_000;

pub enum Ending {
    /// No point is better than the incumbent, or without one there is no point.
    Proven(Vec<Step>),
    /// With a bound whose steps have passed the checker.
    Stopped(Limit, Option<(Number, Vec<Step>)>),
    /// The numbers have outgrown machine words.
    TooLarge,
}

/// Runs the search. At a limit it takes until `full_time` to prove a bound.
pub fn conclude<'c>(
    search: &mut Search,
    full_time: Alarm<'c>,
    control: &mut Control<'c>,
) -> Result<Ending, ProofError> {
    let mut limit = match search.run(control) {
        Stop::Pruned(conflict) => return Ok(Ending::Proven(steps(&mut search.worker, &conflict))),
        Stop::TooLarge => return Ok(Ending::TooLarge),
        Stop::Limit(limit) if control.is_auxiliary => return Ok(Ending::Stopped(limit, None)),
        Stop::Limit(limit) => limit,
        Stop::Spent => unreachable!("the main search has no limit of effort"),
    };
    search.worker.techniques = Techniques::NONE;
    let mut ending = Ok(None);

    // The whole tree's bound is tried first, and then the root's.
    for (of_tree, is_root) in [(search.tree.dual_bound(), false), (None, true)] {
        let worker = &mut search.worker;
        let Some(bound) = search.gap.bound(worker, of_tree) else { continue };
        let more = if is_root {
            ROOT_BUDGET.of(worker.relaxation.size())
        } else {
            worker.effort() + ROOT_BUDGET.base
        };
        // To prove the gap is the search's own work, and so is under all its limits.
        control.is_counting = limit == Limit::Gap;
        worker.effort_limit = (limit != Limit::Gap).then(|| worker.effort() + more);
        control.alarm = if is_root && limit != Limit::Gap { Alarm::default() } else { full_time };
        worker.cut_off(bound);
        let stop = search.prune_open_nodes(control);
        let worker = &mut search.worker;
        if let (Stop::Pruned(conflict), Some(bound)) = (&stop, worker.cutoff.clone()) {
            let steps = steps(worker, conflict);
            if worker.shared.incumbent.borrow().objective() == Some(&bound) {
                control.is_counting = true;
                return Ok(Ending::Proven(steps));
            }
            let alarm = control.alarm;
            ending = Certifier(&worker.shared.model())
                .derived_bound(&bound, &steps, &|| alarm.check().is_err())
                .map(|is_done| is_done.then_some((bound, steps)));
            if !matches!(ending, Ok(None)) {
                break;
            }
        }
        if limit == Limit::Gap {
            limit = match (stop, full_time.check()) {
                (Stop::Limit(other), _) | (_, Err(other)) => other,
                _ => return Ok(Ending::TooLarge),
            };
        }
    }
    control.is_counting = true;
    ending.map(|bound| Ending::Stopped(limit, bound))
}

/// The proof that a conflict at the root ends.
fn steps(worker: &mut Worker, conflict: &Conflict) -> Vec<Step> {
    let last = worker.domain.analyse(conflict, Until::Decision);
    debug_assert!(last.fact.bounds().is_empty());
    worker.domain.steps(&last.fact, worker.shared.model().raw(), worker.shared.frame)
}

#[derive(Default)]
pub struct GapWatch {
    /// The effort at which the gap is next worked out.
    next: u64,
    /// How the relaxation measures the objective, without its constant and as a minimum.
    axis: Option<Axis>,
}

impl GapWatch {
    /// Reports the gap, and stops once it is as small as the caller asked for.
    pub fn watch(
        &mut self,
        worker: &Worker,
        of_tree: Option<f64>,
        control: &mut Control,
    ) -> Result<(), Limit> {
        let (data, incumbent) = (worker.shared.data, worker.shared.incumbent.borrow());
        let is_wanted = control.wanted_gap().is_some() || control.is_observed();
        let is_due = is_wanted && worker.effort_limit.is_none() && worker.effort() >= self.next;
        let Some(bound) = is_due.then(|| self.bound(worker, of_tree)).flatten() else {
            return Ok(());
        };
        self.next = worker.effort() + WATCH_EFFORT;
        control.show_bound(data, &bound, false);
        let Some(best) = incumbent.objective() else { return Ok(()) };
        let room = (best - &bound).negated_if(data.maximizes());
        let gap = (room / best.abs().max(Number::ONE)).to_f64().max(0.0);
        control.gap = Some(control.gap.map_or(gap, |shown| shown.min(gap)));
        match gap_bound(data, best, control) {
            Some(near) if !data.improves(&bound, &near, &Number::ZERO) => Err(Limit::Gap),
            _ => Ok(()),
        }
    }

    /// An objective that the dual bound of the tree or of the root shows, with a margin, no point to beat.
    fn bound(&mut self, worker: &Worker, of_tree: Option<f64>) -> Option<Number> {
        let float = of_tree.into_iter().chain(worker.root.objective).reduce(f64::max)?;
        let (data, step) = (worker.shared.data, &worker.shared.incumbent.borrow().step);
        let float =
            float - MARGIN * float.abs().max(1.0) - if step.is_zero() { 0.0 } else { DOUBTFUL };
        let axis = self.axis.get_or_insert_with(|| objective_axis(worker));
        let mut value = axis.outward(Number::parse(&format!("{float:.7e}")).ok()?);
        if !step.is_zero() {
            value = -(-value / step).floor() * step;
        }
        Some(value.negated_if(data.maximizes()) + data.constant())
    }
}

fn objective_axis(worker: &Worker) -> Axis {
    let (data, divisor) = (worker.shared.data, &worker.domain.rows[CUTOFF].divisor);
    // The checker's cutoff is a multiple of the objective, and the search's differs by a constant.
    let (own, seen) =
        (data.cutoff(data.constant()), worker.shared.frame.cutoff(data, data.constant()));
    let factor =
        own.terms.first().map_or(Number::ONE, |(j, a)| (&data.columns()[*j].cost / a).abs());
    Axis { origin: (own.most - seen.most) * &factor, unit: divisor * factor }
}
