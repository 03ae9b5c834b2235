//! Conflict-driven clause learning, as SAT solvers do it: decide, propagate, learn a nogood at the first
//! UIP, and jump back (Moskewicz et al., "Chaff", 2001; Berthold, Feydy and Stuckey, "Rapid learning
//! for binary programs", 2010). It branches by VSIDS, and saves phases.
//!
//! Its steps are far cheaper than a relaxation, so it does well where that is weak, as in scheduling
//! and colouring. It finds points, and may prune the root by itself.

use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::control::Control;
use crate::integer::domain::{Bound, Conflict, Domain, UNIT, Until};
use crate::integer::effort::Budget;
use crate::integer::techniques::Technique;
use crate::integer::worker::{Start, Stop, Worker};

/// By this much a conflict counts for more than the one before it.
const GROWTH: f64 = 1.05;
/// Activities are scaled back at this size, long before they would overflow.
const LARGEST_BUMP: f64 = 1e100;
/// A variable starts with this part of its value at the root as its activity, which only breaks ties.
const FIRST_ACTIVITY: f64 = 1e-3;
/// The conflicts between restarts are this times Luby's sequence.
const RESTART_UNIT: u64 = 60;
/// With nogoods that span so few levels, it gets as much effort as the rest of the search.
const GOOD_LBD: f64 = 6.5;
/// Until there are nogoods, they are taken to be poor ones.
const FIRST_LBD: u64 = 20;
const LEAST_SHARE: f64 = 0.03;
/// It is getting nowhere if, past so many leaves, one conflict in so many takes a solve of the relaxation.
const FREE_LEAVES: u64 = 10;
const CONFLICTS_PER_LEAF: u64 = 3;
/// A shorter turn than this, or than one part in so many of all its turns, is not worth the restart.
const LEAST_TURN: Budget = Budget { passes: 50, base: 100_000 };
const TURNS: u64 = 8;

#[derive(Default)]
pub struct Cdcl {
    order: Vsids,
    /// For each variable, the value to try.
    phases: Vec<i128>,
    spent: u64,
    conflicts: u64,
    restarts: u64,
    /// The levels that its nogoods have spanned, in all.
    lbds: u64,
    /// How often it has fixed every integer variable.
    leaves: u64,
}

/// The variables by how much they have had to do with recent conflicts.
#[derive(Default)]
struct Vsids {
    activities: Vec<f64>,
    bump: f64,
    /// An entry is void if the activity has changed since.
    heap: BinaryHeap<(u64, usize)>,
    is_listed: Vec<bool>,
}

fn luby(index: u64) -> u64 {
    let power = (index + 1).ilog2();
    if index + 1 == 1 << power { 1 << (power - 1) } else { luby(index + 1 - (1 << power)) }
}

impl Vsids {
    fn list(&mut self, column: usize) {
        if !std::mem::replace(&mut self.is_listed[column], true) {
            self.heap.push((self.activities[column].to_bits(), column));
        }
    }

    fn list_all(&mut self, domain: &Domain) {
        self.heap.clear();
        self.is_listed.fill(false);
        for column in domain.open_integers() {
            self.list(column);
        }
    }

    fn note_conflict(&mut self, domain: &Domain) {
        for &column in domain.involved() {
            self.activities[column] += self.bump;
            self.is_listed[column] = false;
        }
        self.bump *= GROWTH;
        if self.bump > LARGEST_BUMP {
            for activity in &mut self.activities {
                *activity /= self.bump;
            }
            self.bump = 1.0;
            self.list_all(domain);
        }
    }

    /// The most active variable that is open.
    fn next(&mut self, domain: &Domain) -> Option<usize> {
        while let Some(&(activity, column)) = self.heap.peek() {
            let is_current = activity == self.activities[column].to_bits();
            if is_current && domain.range(column) > 0 {
                return Some(column);
            }
            self.is_listed[column] &= !is_current;
            self.heap.pop();
        }
        self.list_all(domain);
        self.heap.peek().map(|entry| entry.1)
    }
}

impl Cdcl {
    /// Its effort as a part of that of the rest of the search.
    fn share(&self) -> f64 {
        let lbd = (FIRST_LBD + self.lbds) as f64 / (1 + self.conflicts) as f64;
        if CONFLICTS_PER_LEAF * self.leaves.saturating_sub(FREE_LEAVES) > self.conflicts {
            LEAST_SHARE
        } else {
            (GOOD_LBD / lbd).powi(2).clamp(LEAST_SHARE, 1.0)
        }
    }

    /// Takes its turn if it is due, and says whether it was.
    pub fn run_if_due(&mut self, worker: &mut Worker, control: &mut Control) -> Result<bool, Stop> {
        let (start, least) = (worker.effort(), LEAST_TURN.of(worker.relaxation.size()));
        let credit = ((self.share() * (start - self.spent) as f64) as u64 + least)
            .saturating_sub(self.spent);
        if !worker.techniques.has(Technique::Nogoods) || credit < least.max(self.spent / TURNS) {
            return Ok(false);
        }
        worker.return_to_root()?;
        for &value in &worker.root.values[self.phases.len()..] {
            self.order.activities.push(FIRST_ACTIVITY * value.abs().min(1.0));
            self.order.is_listed.push(false);
            self.phases.push(value.round() as i128);
        }
        self.order.bump = self.order.bump.max(1.0);
        let (checkpoint, cutoff) = (worker.relaxation.checkpoint(), worker.cutoff.clone());
        let lines = worker.relaxation.lines.clone();
        let mut result = Ok(());
        while result.is_ok() && worker.effort() < start + credit {
            result = self.run_until_restart(worker, start + credit, control);
        }
        if !matches!(result, Err(Stop::Pruned(_))) {
            worker.domain.backtrack(0);
        }
        if Rc::ptr_eq(&lines, &worker.relaxation.lines) && cutoff == worker.cutoff {
            worker.relaxation.roll_back(&checkpoint);
        }
        self.spent += worker.effort() - start;
        result.map(|()| true)
    }

    fn run_until_restart(
        &mut self,
        worker: &mut Worker,
        enough: u64,
        control: &mut Control,
    ) -> Result<(), Stop> {
        worker.return_to_root()?;
        self.order.list_all(&worker.domain);
        self.restarts += 1;
        // Better points tend to lie near the best one.
        if self.restarts % 2 == 1 {
            let best = &worker.shared.best_values.borrow();
            self.phases
                .iter_mut()
                .zip(best.iter())
                .for_each(|(phase, best)| *phase = *best as i128);
        }
        let last = self.conflicts + RESTART_UNIT * luby(self.restarts);
        while self.conflicts < last && worker.effort() < enough && !worker.root.is_stale {
            let mut result = match self.order.next(&worker.domain) {
                Some(column) => {
                    let bound = self.decision(&worker.domain, column).ok_or(Stop::TooLarge)?;
                    worker.domain.decide(bound)
                }
                None => Err(self.prune_leaf(worker, control)?),
            };
            while let Err(conflict) = result {
                worker.check_limits(control)?;
                worker.shared.fires(Technique::Nogoods, true);
                result = self.learn(worker, &conflict);
                if worker.domain.level() == 0 {
                    result.clone()?;
                }
            }
        }
        self.backjump(&mut worker.domain, 0);
        Ok(())
    }

    /// A bound that moves an open variable towards its phase.
    fn decision(&self, domain: &Domain, column: usize) -> Option<Bound> {
        let [upper, lower] = [0, 1].map(|side| domain.limits[2 * column + side] / UNIT);
        let phase = self.phases[column].clamp(-lower, upper);
        if phase < upper {
            domain.at_most(column, phase)
        } else {
            domain.at_most(column, phase - 1).map(Bound::negation)
        }
    }

    /// Learns from a conflict, jumps back to where the nogood applies, and applies it.
    fn learn(&mut self, worker: &mut Worker, conflict: &Conflict) -> Result<(), Conflict> {
        let domain = &mut worker.domain;
        let learned = domain.analyse(conflict, Until::FirstUip);
        self.order.note_conflict(domain);
        self.conflicts += 1;
        self.lbds += learned.lbd as u64;
        self.backjump(domain, learned.next_level);
        domain.learn(&learned);
        domain.apply(&learned.fact)?;
        worker.apply_images(&learned.fact)?;
        worker.domain.propagate()
    }

    /// Goes back to a level. What that frees is decided on again, towards the value that it had.
    fn backjump(&mut self, domain: &mut Domain, level: usize) {
        let freed = domain.beyond(level).iter().map(|entry| entry.bound.column());
        for column in freed.filter(|&column| domain.integer[column]) {
            if domain.range(column) == 0 {
                self.phases[column] = domain.limits[2 * column] / UNIT;
            }
            self.order.list(column);
        }
        domain.backtrack(level);
    }

    /// With every integer variable fixed, the relaxation gives a better point or not, and is pruned.
    fn prune_leaf(&mut self, worker: &mut Worker, control: &mut Control) -> Result<Conflict, Stop> {
        self.leaves += 1;
        match worker.solve_node(Start::Warm, control) {
            Err(Stop::Pruned(conflict)) => Ok(conflict),
            Err(stop) => Err(stop),
            Ok(()) => unreachable!("there is nothing to branch on"),
        }
    }
}
