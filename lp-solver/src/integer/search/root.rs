//! The work at the root, which holds for the whole search: presolve, probing, cuts, and when to restart.

use super::dual_bound::GapWatch;
use super::tree::Tree;
use crate::control::Control;
use crate::integer::branching::lattice::Lattice;
use crate::integer::branching::orbital;
use crate::integer::domain::Conflict;
use crate::integer::heuristics::Heuristics;
use crate::integer::objective_rounding::ObjectiveRounding;
use crate::integer::probing::probe;
use crate::integer::separators::CutPool;
use crate::integer::symmetry::Group;
use crate::integer::techniques::Technique;
use crate::integer::worker::{Start, Stop, Worker};

/// A relaxation this small is branched on at once, so many times, before anything else is tried.
const SMALL: u64 = 150;
const FIRST_BRANCHINGS: u64 = 12;
/// Symmetry is looked for only after this much effort, so that an easy model's proof is one that VIPR can say.
const SYMMETRY_EFFORT: u64 = 10_000_000;
/// The search restarts once this part of the integer variables has been fixed for good, unless so much
/// of the tree is done.
const RESTART_SHARE: f64 = 0.25;
const NEARLY_DONE: f64 = 0.5;
/// Later passes of presolve seldom find anything.
const PRESOLVE_PASSES: usize = 3;
/// Separation has stalled when the last so many rounds have brought less than this part of what all have.
const RECENT_ROUNDS: usize = 3;
const STALLED: f64 = 0.02;
/// What they have brought counts as at least this part of the gap, which counts as at most this part of
/// the objective. So rounds that gain next to nothing end soon.
const LEAST_CLOSED: f64 = 0.3;
const WIDEST_GAP: f64 = 0.1;
/// A smaller gain is rounding.
const LEAST_GAIN: f64 = 1e-7;
const RELATIVE_GAIN: f64 = 1e-9;
/// The most rounds of cuts; and in a sub-MIP, which has the main search's already.
const MOST_ROUNDS: usize = 100;
const SUB_MIP_ROUNDS: usize = 5;

#[derive(Default)]
pub struct Root {
    /// How often it has been processed, and how many integer variables that left open.
    passes: u32,
    open_integers: usize,
    is_brief: bool,
    lattice: Lattice,
    has_sought_symmetry: bool,
    pub cuts: CutPool,
}

impl Root {
    /// Whether it was only solved, so that plain branching has a short try first.
    pub fn is_brief(&self) -> bool {
        self.is_brief
    }

    /// Whether the tree has had that try.
    pub fn is_outgrown(&self, tree: &Tree) -> bool {
        self.is_brief && tree.branchings >= FIRST_BRANCHINGS
    }

    pub fn wants_restart(&mut self, worker: &mut Worker, tree: &Tree) -> bool {
        if self.passes == 0 || self.is_brief {
            return self.passes == 0 || self.is_outgrown(tree);
        }
        let has_new_variables = worker.techniques.has(Technique::Lattice)
            && self.lattice.run_if_due(worker, tree.branchings);
        if worker.shared.fires(Technique::Lattice, has_new_variables) {
            return true;
        }
        if worker.techniques.has(Technique::Symmetry)
            && !self.has_sought_symmetry
            && worker.effort() >= worker.patience(SYMMETRY_EFFORT)
        {
            self.has_sought_symmetry = true;
            worker.symmetry =
                Group::detect(worker.shared, &mut worker.domain, worker.relaxation.size());
            if orbital::is_promising(worker) {
                return true;
            }
        }
        let open = || worker.domain.open_at_root() as f64;
        let has_shrunk = worker.techniques.has(Technique::Restarts)
            && tree.pruned_weight < NEARLY_DONE
            && open() < (1.0 - RESTART_SHARE) * self.open_integers as f64;
        worker.shared.fires(Technique::Restarts, has_shrunk)
    }

    pub fn process(
        &mut self,
        worker: &mut Worker,
        heuristics: &mut Heuristics,
        gap: &mut GapWatch,
        control: &mut Control,
    ) -> Result<(), Stop> {
        self.is_brief = self.passes == 0 && worker.relaxation.size() < worker.patience(SMALL);
        self.passes += 1;
        if self.is_brief {
            worker.solve_root(Start::Warm, control)?;
            return heuristics.diving.run(worker, control).map(drop);
        }
        worker.return_to_root()?;
        presolve(worker)?;
        substitute(worker)?;
        if worker.techniques.has(Technique::Probing)
            && worker.shared.fires(Technique::Probing, probe(worker, control)?)
        {
            presolve(worker)?;
        }
        worker.relaxation.rebuild(&worker.domain);
        if worker.root.rounding.is_empty() {
            (worker.root.rounding, worker.root.is_stale) =
                (ObjectiveRounding::new(&worker.domain), true);
            worker.return_to_root()?;
        }

        worker.solve_root(Start::Cold, control)?;
        if worker.cutoff.is_none() {
            heuristics.diving.run(worker, control)?;
            heuristics.jump.run_if_due(worker, control)?;
            heuristics.cdcl.run_if_due(worker, control)?;
            worker.return_to_root()?;
            worker.solve_root(Start::Warm, control)?;
        }
        self.separate(worker, heuristics, gap, control)?;
        presolve(worker)?;
        worker.relaxation.rebuild(&worker.domain);
        self.open_integers = worker.domain.open_at_root();
        worker.solve_root(Start::Cold, control)?;
        heuristics.diving.run(worker, control).map(drop)
    }

    /// Adds rounds of cuts for as long as they raise the dual bound, and keeps those that bind.
    fn separate(
        &mut self,
        worker: &mut Worker,
        heuristics: &mut Heuristics,
        gap: &mut GapWatch,
        control: &mut Control,
    ) -> Result<(), Stop> {
        let (mut bounds, mut useful) =
            (vec![worker.relaxation.objective], CutPool::binding(worker));
        for _ in 0..if worker.effort_limit.is_some() { SUB_MIP_ROUNDS } else { MOST_ROUNDS } {
            worker.check_limits(control)?;
            gap.watch(worker, None, control)?;
            if heuristics.jump.run_if_due(worker, control)?
                | heuristics.cdcl.run_if_due(worker, control)?
            {
                worker.return_to_root()?;
                worker.solve_root(Start::Warm, control)?;
            }
            if !self.cuts.add_round(worker)? {
                break;
            }
            worker.solve_root(Start::Warm, control)?;
            let objective = worker.relaxation.objective;
            if objective - bounds[bounds.len() - 1]
                > LEAST_GAIN.max(RELATIVE_GAIN * objective.abs())
            {
                useful = CutPool::binding(worker);
            }
            bounds.push(objective);

            if has_stalled(&bounds, worker.gap(worker.relaxation.objective)) {
                break;
            }
        }
        // Cuts that have only moved the point along a face would slow the simplex for nothing.
        CutPool::keep_only(worker, &useful);
        Ok(())
    }
}

/// Judges by the dual bound after each round, and the gap that is left.
fn has_stalled(bounds: &[f64], gap: f64) -> bool {
    let Some(earlier) = bounds.len().checked_sub(1 + RECENT_ROUNDS) else { return false };
    let last = bounds[bounds.len() - 1];
    let scale = (last - bounds[0]).min(gap).max(LEAST_CLOSED * gap.min(last.abs() * WIDEST_GAP));
    last - bounds[earlier] <= STALLED * scale + LEAST_GAIN.max(RELATIVE_GAIN * last.abs())
}

fn presolve(worker: &mut Worker) -> Result<(), Conflict> {
    let (domain, tighten) =
        (&mut worker.domain, worker.techniques.has(Technique::CoefficientTightening));
    for _ in 0..PRESOLVE_PASSES {
        domain.propagate()?;
        domain.drop_redundant_rows();
        let known = domain.rows.len();
        worker.shared.fires(Technique::CoefficientTightening, domain.strengthen_rows(tighten));
        domain.index_rows();
        if domain.rows.len() == known {
            break;
        }
    }
    domain.pair_rows()?;
    domain.propagate()
}

/// A sub-MIP takes the main search's substitutions: its own would hold only within its fixings.
fn substitute(worker: &mut Worker) -> Result<(), Conflict> {
    if worker.techniques.has(Technique::Substitution) && worker.effort_limit.is_none() {
        let found = worker.domain.substitute(worker.shared.data.columns().len());
        worker.shared.fires(Technique::Substitution, !found.is_empty());
        worker.shared.substitutions.borrow_mut().extend(found);
    }
    worker.domain.propagate()
}
