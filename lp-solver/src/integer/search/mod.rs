//! Branch and cut.
//!
//! The search looks for a point that is better than the best so far, and ends when it has shown
//! that there is none. Its parts share one [`Domain`], so whatever one of them finds or proves, the
//! others can use. They take turns by counted work, so that every run is the same.

mod branching;
mod case;
mod diving;
mod ending;
mod learning;
mod neighbourhood;
mod root;
mod tree;

use std::cell::OnceCell;
use std::rc::Rc;

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::LinearModel;

use super::incumbent::Incumbent;
use super::linear::Relaxation;
use super::logic::{Conflict, Domain, Fact};
use super::memory_limit;
use super::techniques::{Technique, Techniques};
use crate::Limit;
use crate::control::Control;
use branching::{Pseudocosts, Split};
pub use ending::Ending;
use learning::Learner;
use tree::Tree;

/// What interrupts the work on a case.
#[derive(Debug)]
enum Stop {
    /// The case has no better point. At the root, that ends the search.
    Closed(Conflict),
    Limit(Limit),
    /// Its numbers have outgrown machine words.
    TooLarge,
    /// The search has used up its allowance.
    Spent,
}

impl From<Conflict> for Stop {
    fn from(conflict: Conflict) -> Self {
        Self::Closed(conflict)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The effort that a part of the search has had, and how often it has been called and found a point.
#[derive(Debug, Default)]
struct Account {
    spent: u64,
    calls: u64,
    successes: u64,
}

impl Account {
    /// What is left of this share of the `whole` effort. Success raises the share, up to threefold.
    fn credit(&self, share: f64, whole: u64) -> u64 {
        let merit =
            (1 + 3 * self.successes).min(3 * (1 + self.calls)) as f64 / (1 + self.calls) as f64;
        ((share * merit.max(0.25) * whole as f64) as u64).saturating_sub(self.spent)
    }
}

pub struct Search<'a> {
    data: &'a LinearModel,
    pub incumbent: Incumbent<'a>,
    /// Only points with a better objective than this are looked for.
    cutoff: Option<Number>,
    objective_unit: OnceCell<Option<Number>>,
    techniques: Techniques,
    domain: Domain,
    relaxation: Relaxation,
    /// The integer variables that are not whole at the relaxation's optimum.
    splits: Vec<Split>,
    root: root::Root,
    tree: Tree,
    pseudocosts: Pseudocosts,
    learner: Learner,
    dives: Account,
    neighbourhoods: neighbourhood::Neighbourhoods,
    /// For the search of a neighbourhood or of a last bound, the effort at which it gives up.
    allowance: Option<u64>,
}

impl<'a> Search<'a> {
    /// The search of a model whose relaxation is optimal at the basis with these `statuses`.
    pub fn new(
        data: &'a LinearModel,
        incumbent: Incumbent<'a>,
        statuses: &[BasisStatus],
        techniques: Techniques,
    ) -> Self {
        let (domain, (columns, rows)) =
            (Domain::new(data), statuses.split_at(data.columns().len()));
        let by_row = domain.rows.iter().map(|row| row.status_among(rows)).collect::<Vec<_>>();
        Self::within(data, domain, incumbent, (columns, &by_row), techniques)
    }

    fn within(
        data: &'a LinearModel,
        mut domain: Domain,
        incumbent: Incumbent<'a>,
        (by_column, by_row): (&[BasisStatus], &[BasisStatus]),
        techniques: Techniques,
    ) -> Self {
        // Twins that contradict each other are found again when the root is simplified.
        _ = domain.pair_rows();
        let mut search = Self {
            relaxation: Relaxation::new(&domain, &Relaxation::rows_of(&domain, by_row), by_column),
            data,
            incumbent,
            cutoff: None,
            objective_unit: OnceCell::new(),
            techniques,
            domain,
            splits: Vec::new(),
            root: Default::default(),
            tree: Tree::default(),
            pseudocosts: Pseudocosts::default(),
            learner: Learner::default(),
            dives: Account::default(),
            neighbourhoods: Default::default(),
            allowance: None,
        };
        search.note_best();
        search
    }

    /// Searches until the root is closed, or something else stops it.
    fn run(&mut self, control: &mut Control) -> Stop {
        loop {
            if let Err(stop) = self.take_turn(control) {
                return stop;
            }
        }
    }

    fn take_turn(&mut self, control: &mut Control) -> Result<(), Stop> {
        if self.wants_restart() {
            self.tree.clear(&mut self.domain);
            self.work_on_root(control)?;
        }
        self.search_neighbourhood(control)?;
        self.learn(control)?;
        if self.root.is_stale {
            self.return_to_root()?;
        }
        self.watch_gap(control)?;
        self.plunge(control)
    }

    /// The work so far, in terms looked at.
    fn effort(&self) -> u64 {
        self.domain.work + self.relaxation.effort()
    }

    /// How long to wait with a technique.
    fn patience(&self, usual: u64) -> u64 {
        if self.techniques.has(Technique::Patience) { usual } else { 0 }
    }

    fn check_limits(&self, control: &Control) -> Result<(), Stop> {
        match self.allowance {
            Some(allowance) if self.effort() > allowance => Err(Stop::Spent),
            None if self.domain.log.bytes() > memory_limit(control.options) => {
                Err(Limit::Memory.into())
            }
            _ => Ok(control.alarm.check()?),
        }
    }

    /// Lowers the cutoff to the best point's objective, and says whether that changed it.
    fn note_best(&mut self) -> bool {
        self.incumbent.objective().cloned().is_some_and(|best| self.cut_off(best))
    }

    fn cut_off(&mut self, objective: Number) -> bool {
        let is_lower = self
            .cutoff
            .as_ref()
            .is_none_or(|old| self.data.improves(&objective, old, &Number::ZERO));
        if is_lower {
            self.domain.cut_off(&self.data.cutoff(&objective).most);
            (self.cutoff, self.root.is_stale) = (Some(objective), true);
        }
        is_lower
    }

    /// Applies a sum of the cutoff and of other rows, if that is what `fact` is.
    fn apply_duals(&mut self, fact: &Rc<Fact>) -> Result<(), Conflict> {
        if self.cutoff.is_some() {
            self.domain.tighten_by_sum(fact, self.techniques.has(Technique::ReducedCosts))?;
        }
        self.domain.propagate()
    }
}
