//! The running state of one solve: its limits, its counts and its observer.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use exact_lp_model::arithmetic::{Number, Threads, Vector};
use exact_lp_model::contents::LinearModel;
use exact_lp_model::{Basis, QueryError, Solution, Statistics};

use crate::guided::Workspace;
use crate::lazy::Lazy;
use crate::watch::Watch;
use crate::{Cancellation, Event, Limit, Observer, Options, Progress, Stage};

/// Whether asking the standard library for the time would trap.
const LACKS_CLOCK: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

fn system_clock() -> Duration {
    static START: OnceLock<Instant> = OnceLock::new();
    START.get_or_init(Instant::now).elapsed()
}

#[derive(Debug, Clone, Copy)]
struct Deadline {
    now: fn() -> Duration,
    end: Duration,
}

impl Deadline {
    fn left(self) -> Duration {
        self.end.saturating_sub((self.now)())
    }
}

/// The limits that any thread can test.
#[derive(Debug, Clone, Copy, Default)]
pub struct Alarm<'a> {
    pub threads: Threads,
    deadline: Option<Deadline>,
    cancellation: Option<&'a Cancellation>,
}

impl Alarm<'_> {
    pub fn check(self) -> Result<(), Limit> {
        if self.cancellation.is_some_and(Cancellation::is_cancelled) {
            Err(Limit::Cancelled)
        } else if self.deadline.is_some_and(|deadline| deadline.left().is_zero()) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }
}

/// One part in how many of the time that is left is kept for proving a bound.
#[derive(Debug, Clone, Copy)]
pub enum Reserve {
    Usual = 8,
    Large = 4,
}

pub struct Control<'a> {
    pub options: &'a Options,
    pub alarm: Alarm<'a>,
    pub statistics: Statistics,
    pub gap: Option<f64>,
    /// Where the last of a series of solves ended, and the next is to start.
    pub warm: Option<Basis>,
    /// The solution that the caller has started from, which need not be checked again.
    pub earlier: Option<&'a Solution>,
    /// Whether the limit on pivots applies, which it does not to the proof of a last bound.
    pub is_counting: bool,
    /// Whether the solve serves another question, to which a gap or a stopped search's bound is nothing.
    pub is_auxiliary: bool,
    /// The point that the next integer search of a series is to start from, in place of the caller's.
    pub hint: Option<Vector>,
    /// The simplex of the last LP of a series, if it is to be kept.
    pub workspace: Option<Box<Workspace>>,
    pub lazy: Option<Box<Lazy<'a>>>,
    pub watch: Option<Box<Watch<'a>>>,
    observer: Option<&'a mut dyn Observer>,
    stage: Stage,
}

impl<'a> Control<'a> {
    pub fn new(
        options: &'a Options,
        observer: Option<&'a mut dyn Observer>,
    ) -> Result<Self, QueryError> {
        if LACKS_CLOCK && options.time_limit.is_some() && options.clock.is_none() {
            return Err(QueryError::NoClock);
        }
        let now = options.clock.unwrap_or(system_clock);
        let alarm = Alarm {
            threads: if options.single_thread { Threads::One } else { Threads::All },
            deadline: options
                .time_limit
                .map(|limit| Deadline { now, end: now().saturating_add(limit) }),
            cancellation: options.cancellation.as_ref(),
        };
        Ok(Self {
            options,
            alarm,
            statistics: Statistics::default(),
            gap: None,
            warm: None,
            earlier: None,
            is_counting: true,
            is_auxiliary: false,
            hint: None,
            workspace: None,
            lazy: None,
            watch: None,
            observer,
            stage: Stage::Proposing,
        })
    }

    /// The state of a series of solves that only a proof ends.
    pub fn auxiliary(options: &'a Options) -> Result<Self, QueryError> {
        Ok(Self { is_auxiliary: true, ..Self::new(options, None)? })
    }

    /// The gap at which an integer search is to stop.
    pub fn wanted_gap(&self) -> Option<&'a Number> {
        self.options.gap.as_ref().filter(|_| !self.is_auxiliary)
    }

    /// Counts a simplex iteration that is about to be made, if the limits allow it.
    pub fn pivot(&mut self) -> Result<(), Limit> {
        count(
            &mut self.statistics.pivots,
            self.options.pivot_limit.filter(|_| self.is_counting),
            Limit::Pivots,
        )?;
        self.report();
        self.check()
    }

    /// Counts a node that is about to be solved, if the limits allow it.
    pub fn node(&mut self) -> Result<(), Limit> {
        count(&mut self.statistics.nodes, self.options.node_limit, Limit::Nodes)?;
        self.report();
        self.check()
    }

    /// Whether the solve may go on.
    #[inline]
    pub fn check(&self) -> Result<(), Limit> {
        if self.is_counting && self.watch.as_ref().is_some_and(|watch| watch.has_stopped) {
            return Err(Limit::Cancelled);
        }
        self.alarm.check()
    }

    /// Tells a caller who watches of a point that may be the best so far.
    pub fn show_point(&mut self, point: &Vector) {
        self.watch.iter_mut().for_each(|watch| watch.point(point, self.statistics));
    }

    /// The same of a bound of this model.
    pub fn show_bound(&mut self, data: &LinearModel, bound: &Number, is_proven: bool) {
        self.watch
            .iter_mut()
            .for_each(|watch| watch.bound(data, bound, is_proven, self.statistics));
    }

    /// Brings the deadline forward, so that a search leaves time to prove its bound. Gives the old one.
    pub fn keep_time_for_checking(&mut self, reserve: Reserve) -> Alarm<'a> {
        let earlier =
            |old: Deadline| Deadline { end: old.end - old.left() / reserve as u32, ..old };
        let alarm = self.alarm;
        if !self.is_auxiliary {
            self.alarm.deadline = alarm.deadline.map(earlier);
        }
        alarm
    }

    pub fn is_observed(&self) -> bool {
        self.observer.is_some() || self.watch.is_some()
    }

    pub fn enter(&mut self, stage: Stage) {
        // The solves within branch and bound are all part of that one stage.
        if self.stage != Stage::Branching || stage == Stage::Checking {
            self.stage = stage;
            self.report();
        }
    }

    pub fn wants_trace(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.wants_trace())
    }

    /// Sends an event, building it only if the observer wants it.
    pub fn trace(&mut self, event: impl FnOnce() -> Event) {
        if let Some(observer) = self.observer.as_mut().filter(|observer| observer.wants_trace()) {
            observer.trace(&event());
        }
    }

    fn report(&mut self) {
        self.watch.iter_mut().for_each(|watch| watch.tick(self.statistics));
        if let Some(observer) = &mut self.observer {
            observer.progress(&Progress {
                stage: self.stage,
                statistics: self.statistics,
                gap: self.gap,
            });
        }
    }
}

fn count(counter: &mut u64, most: Option<u64>, limit: Limit) -> Result<(), Limit> {
    if most.is_some_and(|most| *counter >= most) {
        return Err(limit);
    }
    *counter += 1;
    Ok(())
}
