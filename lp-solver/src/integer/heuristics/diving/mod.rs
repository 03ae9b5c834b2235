//! Diving: bound one variable after another, with no thought of proof, until the relaxation's point is
//! whole (Berthold, "Primal heuristics for mixed integer programs", 2006).

mod fractional;
mod guided;
mod pseudocost;

use crate::control::Control;
use crate::integer::branching::{Candidate, Direction};
use crate::integer::domain::Bound;
use crate::integer::effort::Account;
use crate::integer::relaxation::Solved;
use crate::integer::techniques::Technique;
use crate::integer::worker::{Stop, Worker};

/// How much a candidate is wanted next, and which way.
type Rule = fn(&Worker, Candidate) -> (f64, Direction);

/// Successive dives take these in turn.
const RULES: [Rule; 3] = [fractional::rule, guided::rule, pseudocost::rule];
/// The part of all effort that dives get within the tree; and while there is no incumbent.
const SHARE: f64 = 0.1;
const FIRST_SHARE: f64 = 0.4;
/// A dive gives up after it has had to backtrack so often.
const BACKTRACKS: usize = 10;
/// One dive may take one part in so many of all effort before it, and so many passes over the relaxation.
const PARTS: u64 = 2;
const PASSES: u64 = 500;
/// It bounds each variable twice at most, and so many more: a general integer may creep for ever.
const SPARE_STEPS: usize = 20;
/// A step that takes this many pivots, and one for each row, is taken to have failed.
const PIVOTS: usize = 200;

#[derive(Default)]
pub struct Diving(Account);

impl Diving {
    pub fn run_if_due(&mut self, worker: &mut Worker, control: &mut Control) -> Result<bool, Stop> {
        let share = if worker.cutoff.is_some() { SHARE } else { FIRST_SHARE };
        if self.0.credit(share, worker.effort()) > 0 {
            self.run(worker, control)
        } else {
            Ok(false)
        }
    }

    /// Dives from the relaxation's optimum, and comes back to it. Says whether it found a better point.
    pub fn run(&mut self, worker: &mut Worker, control: &mut Control) -> Result<bool, Stop> {
        if !worker.techniques.has(Technique::Diving) {
            return Ok(false);
        }
        let (level, start, lp) = (worker.domain.level(), worker.effort(), &worker.relaxation);
        let (checkpoint, before) =
            (lp.checkpoint(), (worker.candidates.clone(), lp.values.clone(), lp.objective));
        let found = dive(worker, RULES[self.0.calls as usize % RULES.len()], control);
        worker.domain.backtrack(level);
        worker.relaxation.roll_back(&checkpoint);
        (worker.candidates, worker.relaxation.values, worker.relaxation.objective) = before;
        let is_success = worker.shared.fires(Technique::Diving, matches!(found, Ok(true)));
        self.0.book(worker.effort() - start, is_success);
        found
    }
}

fn dive(worker: &mut Worker, rule: Rule, control: &mut Control) -> Result<bool, Stop> {
    let (enough, mut backtracks) =
        (worker.effort() + worker.effort() / PARTS + PASSES * worker.relaxation.size(), 0);
    for _ in 0..SPARE_STEPS + 2 * worker.relaxation.columns.len() {
        let choices =
            worker.candidates.iter().map(|&candidate| (rule(worker, candidate), candidate));
        let Some(((_, direction), candidate)) = choices.max_by(|a, b| a.0.0.total_cmp(&b.0.0))
        else {
            return worker.offer_lp_point(control);
        };
        let bound = candidate.bound(direction);
        if !step(worker, bound, control)? {
            backtracks += 1;
            worker.domain.backtrack(worker.domain.level() - 1);
            if backtracks > BACKTRACKS || !step(worker, bound.negation(), control)? {
                break;
            }
        }
        if worker.effort() > enough {
            break;
        }
    }
    Ok(false)
}

/// Decides on a bound, and says whether the relaxation still leaves room for a better point.
fn step(worker: &mut Worker, bound: Bound, control: &mut Control) -> Result<bool, Stop> {
    if worker.domain.decide(bound).is_err() {
        return Ok(false);
    }
    let solved = worker.solve_lp(Some(PIVOTS + worker.relaxation.lines.len()), control)?;
    Ok(solved == Solved::Optimal
        && worker.gap(worker.relaxation.objective) >= 0.0
        && worker.find_candidates().is_ok())
}
