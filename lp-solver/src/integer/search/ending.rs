//! How a search ends, and what it can prove if that is too soon.
//!
//! A bound is proven like an optimum: the cutoff is lowered to it, and the open cases then close.

use exact_lp_model::ProofError;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::proving::{Certifier, Step};

use super::{Search, Stop};
use crate::Limit;
use crate::control::{Alarm, Control};
use crate::integer::gap_bound;
use crate::integer::logic::{CUTOFF, Conflict, Until};
use crate::integer::techniques::Techniques;

/// A bound is claimed this much short of its estimate, relatively, so that rounded duals prove it.
const MARGIN: f64 = 1e-5;

pub enum Ending {
    /// No point is better than the incumbent, or without one there is no point.
    Proven(Vec<Step>),
    /// With a bound whose steps have passed the checker.
    Stopped(Limit, Option<(Number, Vec<Step>)>),
    /// The numbers have outgrown machine words.
    TooLarge,
}

impl Search<'_> {
    /// Runs the search. At a limit it takes until `full_time` to prove a bound.
    pub fn conclude<'c>(
        &mut self,
        certifier: Certifier,
        full_time: Alarm<'c>,
        control: &mut Control<'c>,
    ) -> Result<Ending, ProofError> {
        let stop = self.run(control);
        let mut limit = match stop {
            Stop::Closed(conflict) => return Ok(Ending::Proven(self.steps(&conflict))),
            Stop::TooLarge => return Ok(Ending::TooLarge),
            Stop::Limit(limit) if control.is_auxiliary => return Ok(Ending::Stopped(limit, None)),
            Stop::Limit(limit) => limit,
            Stop::Spent => unreachable!("the whole search has no allowance"),
        };
        self.techniques = Techniques(0);
        let mut ending = Ok(None);
        // The whole tree's bound is tried first, and then the root's, which takes next to no time.
        for (estimate, is_root) in [(self.estimate(), false), (self.root.estimate, true)] {
            let Some(bound) = estimate.and_then(|estimate| self.bound_near(estimate)) else {
                continue;
            };
            let more = if is_root { 100 * self.relaxation.size() } else { self.effort() };
            // To prove the gap is the search's own work, and so is under all its limits.
            control.is_counting = limit == Limit::Gap;
            self.allowance = (limit != Limit::Gap).then(|| self.effort() + more + 1_000_000);
            control.alarm =
                if is_root && limit != Limit::Gap { Alarm::default() } else { full_time };
            self.cut_off(bound);
            let stop = self.close_open_cases(control);
            if let (Stop::Closed(conflict), Some(bound)) = (&stop, self.cutoff.clone()) {
                let steps = self.steps(conflict);
                if self.incumbent.objective() == Some(&bound) {
                    control.is_counting = true;
                    return Ok(Ending::Proven(steps));
                }
                let alarm = control.alarm;
                ending = certifier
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

    fn close_open_cases(&mut self, control: &mut Control) -> Stop {
        let mut result = self.return_to_root().map_err(Stop::from);
        loop {
            match result {
                Ok(()) => result = self.plunge(control),
                Err(stop) => return stop,
            }
        }
    }

    /// The proof that a conflict at the root ends.
    fn steps(&mut self, conflict: &Conflict) -> Vec<Step> {
        let last = self.domain.analyse(conflict, Until::Decision);
        self.domain.log.steps(&last.fact, &self.domain.rows)
    }

    /// The least estimate of what is still open.
    fn estimate(&self) -> Option<f64> {
        self.tree.estimate().into_iter().chain(self.root.estimate).reduce(f64::max)
    }

    /// An objective that the estimate shows, with a margin, no point to beat.
    fn bound_near(&self, estimate: f64) -> Option<Number> {
        let (data, step) = (self.data, &self.incumbent.step);
        let estimate =
            estimate - MARGIN * estimate.abs().max(1.0) - if step.is_zero() { 0.0 } else { 0.02 };
        let mut value = Number::parse(&format!("{estimate:.7e}")).ok()?
            * self.objective_unit.get_or_init(|| self.objective_unit()).as_ref()?;
        if !step.is_zero() {
            value = -(-value / step).floor() * step;
        }
        Some(value.negated_if(data.maximizes()) + data.constant())
    }

    /// What a unit of an estimate is in the objective.
    fn objective_unit(&self) -> Option<Number> {
        let (column, _) = *self.domain.rows[CUTOFF].terms.first()?;
        let scaled =
            self.data.cutoff(&Number::ZERO).terms.into_iter().find(|term| term.0 == column)?.1;
        Some(
            (&self.data.columns()[column].cost / scaled).abs()
                * Number::power_of_ten(self.domain.rows[CUTOFF].exponent),
        )
    }

    /// Reports the gap, and stops once it is as small as the caller asked for.
    pub(super) fn watch_gap(&mut self, control: &mut Control) -> Result<(), Limit> {
        let is_wanted = control.wanted_gap().is_some() || control.is_observed();
        let due = is_wanted && self.allowance.is_none() && self.effort() >= self.root.next_gap;
        let (Some(best), Some(estimate), true) = (self.incumbent.objective(), self.estimate(), due)
        else {
            return Ok(());
        };
        self.root.next_gap = self.effort() + 20_000;
        let Some(bound) = self.bound_near(estimate) else { return Ok(()) };
        let room = (best - &bound).negated_if(self.data.maximizes());
        control.gap = Some((room / best.abs().max(Number::ONE)).to_f64().max(0.0));
        match gap_bound(self.data, best, control) {
            Some(near) if !self.data.improves(&bound, &near, &Number::ZERO) => Err(Limit::Gap),
            _ => Ok(()),
        }
    }
}
