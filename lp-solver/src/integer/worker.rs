//! The state of one worker, and its work on one node: propagate, solve the relaxation, and prune the
//! node if that allows it. The parts of the search all act through a worker.

use std::rc::Rc;

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::Raw;

use super::branching::{Candidate, Pseudocosts};
use super::domain::{CUTOFF, Conflict, Domain, Fact, Inference, Learned, Reason};
use super::memory_limit;
use super::objective_rounding::ObjectiveRounding;
use super::relaxation::{Exactly, Relaxation, Solved};
use super::shared::Shared;
use super::symmetry::Group;
use super::techniques::{Technique, Techniques};
use crate::Limit;
use crate::control::Control;

/// A float this near a whole number is not branched on: an exact solve says whether it is whole.
const NEARLY_WHOLE: f64 = 1e-6;
/// The fraction of a larger float is rounding, so it is left to an exact solve too.
const RESOLVED: f64 = 1e11;
/// The difference within which an objective is taken to tie with the cutoff: relative, and at least.
const TIE: f64 = 1e-9;
const LEAST_TIE: f64 = 1e-7;
/// A gap of no more than so many ties is lost in the tolerances of the simplex.
const BLURRED: f64 = 20.0;
/// Beyond the cutoff by less than this part of a step, an objective may owe that to perturbed costs.
pub const DOUBTFUL: f64 = 0.02;
/// The dual simplex goes this much past the cutoff, relatively, so that rounded duals still prune.
const OVERSHOOT: f64 = 1e-5;
/// A warm solve that takes this many pivots, and two for each variable, starts again with more care.
const WARM_PIVOTS: usize = 1000;
/// What it costs to complete a point, and to solve exactly, in passes over the relaxation.
const COMPLETION_PASSES: u64 = 10;
const EXACT_PASSES: u64 = 100;
/// Nogoods with more bounds than this are seldom of use elsewhere.
const SHORT_NOGOOD: usize = 30;

/// What interrupts the work on a node.
#[derive(Debug)]
pub enum Stop {
    /// The node has no better point. At the root, that ends the search.
    Pruned(Conflict),
    Limit(Limit),
    /// It would have to branch beyond a variable's horizon.
    TooLarge,
    /// The worker has reached its limit of effort.
    Spent,
}

impl From<Conflict> for Stop {
    fn from(conflict: Conflict) -> Self {
        Self::Pruned(conflict)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// How far the basis at hand may be from an optimal one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Warm,
    Cold,
}

/// The optimum of the root's relaxation, and what else depends on the cutoff there.
#[derive(Default)]
pub struct RootLp {
    pub objective: Option<f64>,
    pub values: Vec<f64>,
    pub duals: Option<Rc<Fact>>,
    pub rounding: ObjectiveRounding,
    /// Whether the cutoff has fallen since the root was last visited.
    pub is_stale: bool,
}

pub struct Worker<'a> {
    pub shared: &'a Shared<'a>,
    pub techniques: Techniques,
    /// Only points with a better objective than this are looked for.
    pub cutoff: Option<Number>,
    pub domain: Domain,
    pub relaxation: Relaxation,
    pub root: RootLp,
    /// The integer variables that are not whole at the relaxation's optimum.
    pub candidates: Vec<Candidate>,
    pub pseudocosts: Pseudocosts,
    pub symmetry: Group,
    /// For a sub-MIP or the proof of a last bound, the effort at which it gives up.
    pub effort_limit: Option<u64>,
}

impl<'a> Worker<'a> {
    /// A worker that starts at the basis with these statuses of the domain's variables and rows.
    pub fn new(
        shared: &'a Shared<'a>,
        mut domain: Domain,
        (by_column, by_row): (&[BasisStatus], &[BasisStatus]),
        techniques: Techniques,
    ) -> Self {
        // Twins that contradict each other are found again when the root is presolved.
        _ = domain.pair_rows();
        let mut worker = Self {
            relaxation: Relaxation::new(&domain, &Relaxation::rows_of(&domain, by_row), by_column),
            shared,
            techniques,
            cutoff: None,
            domain,
            root: RootLp::default(),
            candidates: Vec::new(),
            pseudocosts: Pseudocosts::default(),
            symmetry: Group::default(),
            effort_limit: None,
        };
        worker.update_cutoff();
        worker
    }

    /// The work so far, in terms looked at.
    pub fn effort(&self) -> u64 {
        self.domain.work + self.relaxation.effort()
    }

    /// How long to wait with a technique.
    pub fn patience(&self, usual: u64) -> u64 {
        if self.techniques.has(Technique::Patience) { usual } else { 0 }
    }

    pub fn check_limits(&self, control: &Control) -> Result<(), Stop> {
        match self.effort_limit {
            Some(limit) if self.effort() > limit => Err(Stop::Spent),
            None if self.domain.log.bytes() > memory_limit(control.options) => {
                Err(Limit::Memory.into())
            }
            _ => Ok(control.alarm.check()?),
        }
    }

    /// Lowers the cutoff to the incumbent's objective, and says whether that changed it.
    pub fn update_cutoff(&mut self) -> bool {
        let best = self.shared.incumbent.borrow().objective().cloned();
        best.is_some_and(|best| self.cut_off(best))
    }

    pub fn cut_off(&mut self, objective: Number) -> bool {
        let data = self.shared.data;
        let is_lower =
            self.cutoff.as_ref().is_none_or(|old| data.improves(&objective, old, &Number::ZERO));
        if is_lower {
            self.domain.cut_off(&self.shared.frame.cutoff(data, &objective).most);
            (self.cutoff, self.root.is_stale) = (Some(objective), true);
        }
        is_lower
    }

    /// The difference within which an objective ties with the cutoff.
    fn tie(&self) -> f64 {
        (TIE * self.domain.rows[CUTOFF].right_side().abs()).max(LEAST_TIE)
    }

    /// Whether the objective moves in steps that floating point can tell from a tie.
    pub fn has_clear_steps(&self) -> bool {
        let row = &self.domain.rows[CUTOFF];
        !row.strict && row.is_exact && (self.cutoff.is_none() || 2.0 * self.tie() < 1.0)
    }

    /// By how much an objective of the relaxation is below the cutoff, less what would be a tie.
    pub fn gap(&self, objective: f64) -> f64 {
        let tie = if self.has_clear_steps() { self.tie() } else { -self.tie() };
        let room = self.domain.rows[CUTOFF].right_side() - objective;
        if self.cutoff.is_none() { f64::INFINITY } else { room + tie }
    }

    /// Whether the root's bound leaves room for just one better value of the objective.
    pub fn is_one_step_from_end(&self) -> bool {
        self.has_clear_steps() && self.root.objective.is_some_and(|bound| self.gap(bound) < 1.0)
    }

    /// Solves the relaxation by at most so many pivots, or until it is clearly beyond the cutoff.
    pub fn solve_lp(
        &mut self,
        pivots: Option<usize>,
        control: &mut Control,
    ) -> Result<Solved, Limit> {
        let row = &self.domain.rows[CUTOFF];
        let margin = OVERSHOOT * row.right_side().abs();
        let limit = row.right_side() + margin + if row.strict { OVERSHOOT } else { DOUBTFUL };
        self.relaxation.solve(&self.domain, pivots, limit, control)
    }

    /// Prunes the node if the relaxation, as floating point left it, can be shown to allow that.
    pub fn prune_by_duals(&mut self, solved: Solved) -> Result<(), Conflict> {
        let seems_pruned = matches!(solved, Solved::Infeasible { .. })
            || self.gap(self.relaxation.objective) < 0.0;
        if seems_pruned
            && let Some(weights) = self.relaxation.contradiction(&mut self.domain, solved)
        {
            let fact = self.domain.log.record(Inference::Sum(weights));
            return Err(Conflict::Violated(Reason::Fact(fact)));
        }
        Ok(())
    }

    /// Solves the node's relaxation. If that does not prune it, there are `candidates` to branch on.
    pub fn solve_node(&mut self, start: Start, control: &mut Control) -> Result<(), Stop> {
        loop {
            self.take_lazy_rows();
            self.domain.propagate()?;
            let pivots = WARM_PIVOTS + 2 * self.relaxation.statuses().len();
            let mut solved = self.solve_lp((start == Start::Warm).then_some(pivots), control)?;
            self.prune_by_duals(solved)?;
            if solved == Solved::Stopped {
                solved = self.solve_lp(None, control)?;
                self.prune_by_duals(solved)?;
            }
            let doubt = if self.has_clear_steps() { DOUBTFUL } else { 0.0 };
            if solved == Solved::Optimal
                && self.gap(self.relaxation.objective) >= -doubt
                && !self.is_blurred()
            {
                self.find_candidates()?;
                if !self.candidates.is_empty() {
                    return Ok(());
                }
                if self.offer_lp_point(control)? || self.take_lazy_rows() {
                    continue;
                }
            }
            if self.solve_node_exactly(control)? {
                return Ok(());
            }
        }
    }

    /// Adds the lazy rows that have been given since it last did, and says whether there were any.
    fn take_lazy_rows(&mut self) -> bool {
        let incumbent = self.shared.incumbent.borrow();
        let rows = self.domain.add_given_rows(incumbent.model.raw(), self.shared.frame);
        self.relaxation.add_rows(&self.domain, rows.clone());
        !rows.is_empty()
    }

    /// Whether the search branches on a lattice across a band that floating point cannot resolve.
    fn is_blurred(&self) -> bool {
        let has_lattice = self.domain.integer.len() > self.shared.data.columns().len();
        let least = BLURRED * self.tie();
        has_lattice && self.root.objective.is_some_and(|objective| self.gap(objective) < least)
    }

    /// Solves the root's relaxation, and keeps its optimum.
    pub fn solve_root(&mut self, start: Start, control: &mut Control) -> Result<(), Stop> {
        debug_assert_eq!(self.domain.level(), 0);
        self.solve_node(start, control)?;
        self.root.values.clone_from(&self.relaxation.values);
        self.root.duals = self.record_duals();
        self.root.objective = Some(self.relaxation.objective);
        self.root.duals.clone().iter().try_for_each(|duals| self.fix_by_reduced_costs(duals))?;
        if self.is_lp_point_within() { Ok(()) } else { self.solve_node(Start::Warm, control) }
    }

    /// Takes back all decisions, and draws the consequences of a cutoff that has fallen.
    pub fn return_to_root(&mut self) -> Result<(), Conflict> {
        self.domain.backtrack(0);
        self.domain.propagate()?;
        if !std::mem::take(&mut self.root.is_stale) {
            return Ok(());
        }
        if let Some(cutoff) = self.cutoff.as_ref().filter(|_| !self.root.rounding.is_empty()) {
            let most = self.shared.frame.cutoff(self.shared.data, cutoff).most;
            let rows = self.root.rounding.update(&mut self.domain, &most);
            self.relaxation.drop_inactive_rows(&self.domain);
            self.relaxation.add_rows(&self.domain, rows);
        }
        match self.root.duals.clone() {
            Some(duals) => self.fix_by_reduced_costs(&duals),
            None => self.domain.propagate(),
        }
    }

    /// Offers the relaxation's point, whose integer variables seem whole.
    pub fn offer_lp_point(&mut self, control: &mut Control) -> Result<bool, Stop> {
        self.offer_rounded(&self.relaxation.values.clone(), control)
    }

    /// Offers the best point whose integer variables have these values, and says whether it was taken.
    pub fn offer_rounded(&mut self, values: &[f64], control: &mut Control) -> Result<bool, Stop> {
        self.domain.work += COMPLETION_PASSES * self.relaxation.size();
        Ok(self.shared.offer_rounded(values, control)? && self.update_cutoff())
    }

    pub fn find_candidates(&mut self) -> Result<(), Stop> {
        self.candidates.clear();
        for &column in self.relaxation.columns.iter().filter(|&&column| self.domain.integer[column])
        {
            let value = self.relaxation.values[column];
            if value == value as i64 as f64 || value.abs() > RESOLVED {
                continue;
            }
            let fraction = value - value.floor();
            if (NEARLY_WHOLE..1.0 - NEARLY_WHOLE).contains(&fraction) {
                let down = self.domain.at_most(column, value.floor() as i128);
                let Some(down) = down else { continue };
                let is_within = !self.domain.holds(down) && !self.domain.holds(down.negation());
                self.candidates.extend(is_within.then_some(Candidate { down, fraction }));
            }
        }
        Ok(())
    }

    /// Gives `false` if the node has got lazy rows, and must be solved again.
    fn solve_node_exactly(&mut self, control: &mut Control) -> Result<bool, Stop> {
        self.domain.work += EXACT_PASSES * self.relaxation.size();
        let Shared { data, frame, incumbent, .. } = self.shared;
        let weights = match self.relaxation.solve_exactly(&self.domain, self.shared, control)? {
            Exactly::Infeasible(weights) => weights,
            Exactly::Optimal(point, weights) => {
                let bound = data.objective_at(&frame.point(point.clone()));
                self.find_exact_candidates(&point)?;
                if self.candidates.is_empty() && self.shared.offer(point, control)? {
                    self.update_cutoff();
                } else if self.take_lazy_rows() {
                    return Ok(false);
                }
                let step = &incumbent.borrow().step;
                if self.cutoff.as_ref().is_none_or(|cutoff| data.improves(&bound, cutoff, step)) {
                    return if self.candidates.is_empty() { Err(Stop::TooLarge) } else { Ok(true) };
                }
                weights
            }
        };
        Err(self.domain.exact_conflict(weights, self.shared.model().raw(), frame).into())
    }

    fn find_exact_candidates(&mut self, point: &Vector) -> Result<(), Stop> {
        self.candidates.clear();
        for (column, value) in point.values().into_iter().enumerate() {
            self.relaxation.values[column] = value.to_f64();
            if self.domain.integer[column] && !value.is_integer() {
                let floor = value.floor();
                let whole = i128::try_from(&*floor.parts().0).ok();
                let down =
                    whole.and_then(|it| self.domain.at_most(column, it)).ok_or(Stop::TooLarge)?;
                self.candidates.push(Candidate { down, fraction: (value - floor).to_f64() });
            }
        }
        self.relaxation.objective = self.domain.rows[CUTOFF].activity(&self.relaxation.values);
        Ok(())
    }

    /// Records the relaxation's duals, which bound this node and each node below it.
    pub fn record_duals(&mut self) -> Option<Rc<Fact>> {
        let weights = self.relaxation.dual_weights(&self.domain)?;
        Some(self.domain.log.record(Inference::Sum(weights)))
    }

    /// Applies recorded duals: with the cutoff they prune the node, or bound its integer variables.
    pub fn fix_by_reduced_costs(&mut self, duals: &Rc<Fact>) -> Result<(), Conflict> {
        if self.cutoff.is_some() {
            let known = self.domain.newest().len();
            self.domain.tighten_by_sum(duals, self.techniques.has(Technique::ReducedCostFixing))?;
            self.shared.fires(Technique::ReducedCostFixing, self.domain.newest().len() > known);
        }
        self.domain.propagate()
    }

    /// Whether the relaxation's point is still within the bounds.
    pub fn is_lp_point_within(&self) -> bool {
        let mut integers = self.relaxation.columns.iter().filter(|&&j| self.domain.integer[j]);
        integers.all(|&column| {
            let ((lower, upper), value) =
                (self.domain.ends(column), self.relaxation.values[column]);
            lower - NEARLY_WHOLE / 2.0 <= value && value <= upper + NEARLY_WHOLE / 2.0
        })
    }

    /// Follows a nogood that has just been applied by its images.
    pub fn apply_images(&mut self, nogood: &Rc<Fact>) -> Result<(), Conflict> {
        let count = self.symmetry.apply_images(&mut self.domain, nogood)?;
        self.shared.fires(Technique::Symmetry, count > 0);
        Ok(())
    }

    pub fn learn_if_short(&mut self, learned: &Learned) {
        let is_short = learned.fact.bounds().len() <= SHORT_NOGOOD;
        if self
            .shared
            .fires(Technique::Nogoods, is_short && self.techniques.has(Technique::Nogoods))
        {
            self.domain.learn(learned);
        }
    }
}
