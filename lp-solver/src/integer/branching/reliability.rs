//! Reliability branching: by pseudocosts, and by strong branching until those are reliable
//! (Achterberg, Koch and Martin, "Branching rules revisited", 2005).

use exact_lp_model::arithmetic::sort_by_rank;

use super::{Candidate, Direction};
use crate::control::Control;
use crate::integer::domain::Until;
use crate::integer::effort::Budget;
use crate::integer::relaxation::Solved;
use crate::integer::techniques::Technique;
use crate::integer::worker::{Stop, Worker};

/// A pseudocost is trusted after this many observations.
const RELIABLE: u32 = 4;
/// The look at candidates ends after this many in a row that are no better.
const LOOKAHEAD: usize = 6;
/// Pivots allowed in a strong branch, which only has to show a trend.
const PIVOTS: usize = 40;
/// The part of all effort that strong branching gets if it always shows a gain, and the least part of that.
const SHARE: f64 = 0.3;
const LEAST_SUCCESS: f64 = 0.2;
/// What it gets besides, since the first branchings matter most.
const FIRST_BUDGET: Budget = Budget { passes: 200, base: 500_000 };
/// A gain below this, and this part of the objective, is noise.
const NOISE: f64 = 1e-3;
const RELATIVE_NOISE: f64 = 1e-9;
/// Stands for the gain of a branch that seems infeasible, so that scores stay finite.
const LARGEST_GAIN: f64 = 1e30;
/// Without an incumbent a variable with this fraction goes up first, which settles more than down.
const EAGER_FRACTION: f64 = 0.2;

#[derive(Default)]
pub struct Reliability {
    /// The effort that strong branching has taken.
    spent: u64,
}

impl Reliability {
    pub fn choose(
        &mut self,
        worker: &mut Worker,
        control: &mut Control,
    ) -> Result<Option<(Candidate, Direction)>, Stop> {
        let pseudocosts = &worker.pseudocosts;
        let mut ranked = worker.candidates.clone();
        sort_by_rank(&mut ranked, |&candidate| {
            -pseudocosts.score(candidate, pseudocosts.gains(candidate))
        });
        let (start, objective) = (worker.effort(), worker.relaxation.objective);
        let share = SHARE * pseudocosts.strong_success.or(1.0).max(LEAST_SUCCESS);
        let allowance = (start as f64 * share) as u64 + FIRST_BUDGET.of(worker.relaxation.size());
        let may_try = worker.techniques.has(Technique::StrongBranching) && ranked.len() > 1;
        let (mut best, mut idle, mut checkpoint) =
            ((f64::NEG_INFINITY, ranked[0], [0.0; 2]), 0, None);
        let mut is_open = Ok(true);
        for &candidate in &ranked {
            let mut gains = worker.pseudocosts.gains(candidate);
            let is_affordable = self.spent + worker.effort() - start < allowance;
            if may_try && is_affordable && worker.pseudocosts.observations(candidate) < RELIABLE {
                worker.shared.fires(Technique::StrongBranching, true);
                let checkpoint = checkpoint.get_or_insert_with(|| worker.relaxation.checkpoint());
                for way in [Direction::Up, Direction::Down] {
                    let gain = strong_branch(worker, candidate, way, objective, control);
                    worker.relaxation.roll_back(checkpoint);
                    is_open =
                        gain.map(|gain| gain.map(|gain| gains[way as usize] = gain).is_some());
                    if !matches!(is_open, Ok(true)) {
                        break;
                    }
                }
            }
            let score = worker.pseudocosts.score(candidate, gains);
            (best, idle) =
                if score > best.0 { ((score, candidate, gains), 0) } else { (best, idle + 1) };
            if idle >= LOOKAHEAD || !matches!(is_open, Ok(true)) {
                break;
            }
        }
        self.spent += worker.effort() - start;
        worker.relaxation.objective = objective;
        let (_, candidate, [down, up]) = best;
        let is_eager = worker.cutoff.is_none() && candidate.fraction > EAGER_FRACTION;
        Ok(is_open?.then_some((candidate, Direction::up_if(up <= down || is_eager))))
    }
}

/// How much a branch raises the `objective`; or `None` if it is pruned, and the other now holds.
fn strong_branch(
    worker: &mut Worker,
    candidate: Candidate,
    direction: Direction,
    objective: f64,
    control: &mut Control,
) -> Result<Option<f64>, Stop> {
    let level = worker.domain.level();
    let mut result = worker.domain.decide(candidate.bound(direction));
    let mut gain = worker.gap(objective);
    if result.is_ok() {
        let solved = worker.solve_lp(Some(PIVOTS), control)?;
        result = worker.prune_by_duals(solved);
        if !matches!(solved, Solved::Infeasible { .. }) {
            gain = gain.min(worker.relaxation.objective - objective);
        }
    }
    let Worker { domain, pseudocosts, .. } = worker;
    pseudocosts.strong_success.add(f64::from(gain > NOISE + RELATIVE_NOISE * objective.abs()));
    pseudocosts.observe(candidate, direction, gain, domain.newest().len());
    let learned = result.err().map(|conflict| domain.analyse(&conflict, Until::Decision));
    domain.backtrack(level);
    let Some(learned) = learned else { return Ok(Some(gain.min(LARGEST_GAIN))) };
    worker.learn_if_short(&learned);
    worker.domain.apply(&learned.fact)?;
    worker.apply_images(&learned.fact)?;
    Ok(None)
}
