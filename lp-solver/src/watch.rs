//! Showing a search's best point and bound to the caller, who may stop it.

use std::fmt;
use std::ops::ControlFlow;

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{LinearModel, Raw};
use exact_lp_model::proving::Certifier;
use exact_lp_model::{Model, Point, Rational, Sense, Statistics, readable};

use crate::SolveError;
use crate::ranks::minima;

/// Without news, the caller still hears after so many pivots and nodes, and so can stop the solve.
const QUIET_STEPS: u64 = 500;

/// Where a [watched](crate::Solve::solve_watched) solve stands. Nothing in it ever goes backwards.
/// `Display` prints it on one line.
#[derive(Debug, Clone, Default)]
pub struct Standing {
    best: Option<Point>,
    has_new_best: bool,
    bound: Option<Rational>,
    unproven_bound: Option<Rational>,
    statistics: Statistics,
}

impl Standing {
    /// The best point so far. It is exactly feasible, and the solve ends with none worse.
    pub fn best(&self) -> Option<&Point> {
        self.best.as_ref()
    }

    /// The same, if this is the first time that it is shown.
    pub fn new_best(&self) -> Option<&Point> {
        self.best().filter(|_| self.has_new_best)
    }

    /// An objective that no point beats. It is proven, and the solve ends with none weaker.
    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref()
    }

    /// The stronger bound that the search has reached in floating point. It is proven only when the
    /// search stops, as far as time allows, so the one that comes back may be weaker.
    pub fn unproven_bound(&self) -> Option<&Rational> {
        self.unproven_bound.as_ref()
    }

    /// The work so far.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |value: Option<&Rational>| value.map_or("none".into(), readable);
        let best = text(self.best().map(Point::objective));
        write!(f, "{} nodes: best {best}, bound {}", self.statistics.nodes, text(self.bound()))?;
        match self.unproven_bound().filter(|&it| Some(it) != self.bound()) {
            Some(bound) => write!(f, ", not yet proven {}", readable(bound)),
            None => Ok(()),
        }
    }
}

pub struct Watch<'a> {
    show: &'a mut dyn FnMut(&Standing) -> ControlFlow<()>,
    model: Model,
    /// The one of the models on the way whose bounds are bounds of that.
    pub subject: Model,
    standing: Standing,
    pub has_stopped: bool,
}

fn is_better(sense: Sense, new: &Rational, old: &Rational) -> bool {
    if sense == Sense::Maximize { new > old } else { new < old }
}

impl<'a> Watch<'a> {
    pub fn new(model: &Model, show: &'a mut dyn FnMut(&Standing) -> ControlFlow<()>) -> Self {
        let (model, subject) = (model.clone(), model.clone());
        Self { show, model, subject, standing: Standing::default(), has_stopped: false }
    }

    fn show(&mut self, statistics: Statistics) {
        self.standing.statistics = statistics;
        self.has_stopped = self.has_stopped || (self.show)(&self.standing).is_break();
        self.standing.has_new_best = false;
    }

    pub fn tick(&mut self, now: Statistics) {
        let last = self.standing.statistics;
        if now.pivots + now.nodes >= last.pivots + last.nodes + QUIET_STEPS {
            self.show(now);
        }
    }

    /// Shows a point of any model on the way, if it is one of the caller's and the best.
    pub fn point(&mut self, values: &Vector, now: Statistics) {
        let Ok(point) = Certifier(&self.model).point(values.clone(), Default::default()) else {
            return;
        };
        if self.standing.best().is_none_or(|best| minima(&point) < minima(best)) {
            (self.standing.best, self.standing.has_new_best) = (Some(point), true);
            self.show(now);
        }
    }

    /// Shows a bound of some model on the way, if it is one of the caller's and the strongest.
    pub fn bound(&mut self, data: &LinearModel, bound: &Number, is_proven: bool, now: Statistics) {
        if !std::ptr::eq(data, self.subject.raw()) {
            return;
        }
        let (Standing { best, bound: proven, unproven_bound, .. }, mut bound) =
            (&mut self.standing, bound.to_rational());
        if let Some(best) =
            best.as_ref().filter(|best| is_better(data.sense(), best.objective(), &bound))
        {
            bound = best.objective().clone();
        }
        let mut is_news = false;
        for known in [Some(unproven_bound), is_proven.then_some(proven)].into_iter().flatten() {
            if known.as_ref().is_none_or(|known| is_better(data.sense(), known, &bound)) {
                (*known, is_news) = (Some(bound.clone()), true);
            }
        }
        if is_news {
            self.show(now);
        }
    }

    /// Gives a stopped solve the best point that was shown. Its helpers may have made the search think less of it.
    pub fn complete(self, error: &mut SolveError) {
        if let (SolveError::Stopped(stopped), Some(shown)) = (error, self.standing.best)
            && stopped.best().is_none_or(|best| minima(&shown) < minima(best))
        {
            stopped.best = Some(Box::new(shown));
        }
    }
}
