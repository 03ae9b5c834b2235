//! The default method: floating point proposes a basis, and exact arithmetic judges it.
//!
//! A proposal that is slightly wrong is repaired by iterative refinement. Where that makes no progress,
//! the precision is boosted. Whatever is still open after that goes to the exact simplex, which starts
//! from the last basis and cannot fail.

mod kept;
mod optimum;
mod parametric;
mod refine;
mod vertex;
mod workspace;

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::Number;

use crate::boosted::{Ending, FIRST_PRECISION, LAST_PRECISION};
use crate::control::Control;
use crate::float::{Proposal, Scaling, Simplex, solve_presolved};
use crate::problem::{Outcome, Problem};
use crate::{Limit, Stage, boosted, exact};
pub use parametric::{Breakpoints, ParametricSimplex};
use vertex::Evaluated;
pub use vertex::ExactBasis;
pub use workspace::Workspace;

/// Each round of refinement gains some eight digits. A model that needs more is left to wider floats.
const MAX_ROUNDS: usize = 12;

/// What came of the proposals.
enum Verdict {
    Proven(Outcome),
    SeemsInfeasible(Vec<BasisStatus>),
    Open(Vec<BasisStatus>),
}

/// Solves a problem whose bounds do not cross.
pub fn solve(
    problem: &Problem,
    start: Option<Vec<BasisStatus>>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    solve_at(problem, start, &mut None, control)
}

/// The same, for one of a series. `precision` is what the last one needed, if `f64` was not enough.
pub fn solve_at(
    problem: &Problem,
    start: Option<Vec<BasisStatus>>,
    precision: &mut Option<usize>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    let scaling = Scaling::new(problem);
    if let (Some(start), Some(_)) = (&start, *precision) {
        return boost(problem, &scaling, vec![start.clone()], false, precision, control);
    }
    let verdict = propose(problem, &scaling, start.clone(), control)?;
    settle(problem, &scaling, verdict, start, precision, control)
}

/// Goes on from what came of `f64`, or else from the `start` that it had, which it may have spoilt.
fn settle(
    problem: &Problem,
    scaling: &Scaling,
    verdict: Verdict,
    start: Option<Vec<BasisStatus>>,
    precision: &mut Option<usize>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    let (last, seems_infeasible) = match verdict {
        Verdict::Proven(outcome) => return Ok(outcome),
        Verdict::SeemsInfeasible(last) => (last, true),
        Verdict::Open(last) => (last, false),
    };
    let starts = start
        .filter(|start| *start != last)
        .into_iter()
        .chain([last, boosted::tight_basis(problem)]);
    boost(problem, scaling, starts.collect(), seems_infeasible, precision, control)
}

/// Doubles the precision until a proposal is proven.
fn boost(
    problem: &Problem,
    scaling: &Scaling,
    mut starts: Vec<Vec<BasisStatus>>,
    seems_infeasible: bool,
    precision: &mut Option<usize>,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    let (mut bits, pivots) = (precision.unwrap_or(FIRST_PRECISION), control.statistics.pivots);
    loop {
        control.enter(Stage::Proposing);
        let ending = boosted::propose(problem, scaling, starts, seems_infeasible, bits, control)?;
        control.enter(Stage::Evaluating);
        if let Some(outcome) = judge(problem, scaling, &ending, control)? {
            // A pivot or two mend a near tie, and are no sign that `f64` will fail again.
            if bits > FIRST_PRECISION || control.statistics.pivots > pivots + 2 {
                *precision = is_compact(problem).then_some(bits);
            }
            return Ok(outcome);
        }
        let statuses = allowed_statuses(problem, &ending.statuses);
        if bits == LAST_PRECISION {
            return exact::solve(problem, Some(statuses), control);
        }
        (starts, bits) = (vec![statuses], 2 * bits);
    }
}

/// The outcome that a boosted simplex believes in, if it is so.
pub fn judge(
    problem: &Problem,
    scaling: &Scaling,
    ending: &Ending,
    control: &Control,
) -> Result<Option<Outcome>, Limit> {
    let (alarm, statuses) = (control.alarm, allowed_statuses(problem, &ending.statuses));
    if ending.proposal == Proposal::Undecided {
        return Ok(None);
    }
    let Some(mut basis) = ExactBasis::new(problem, statuses, alarm)? else { return Ok(None) };
    if ending.proposal.is_infeasible() {
        return basis.refutation(ending.proposal, alarm);
    }
    let vertex = basis.vertex(control)?;
    if vertex.is_optimal() {
        return Ok(Some(vertex.into_outcome(basis.statuses)));
    }
    let Some(statuses) = ending.ray.clone().filter(|_| vertex.feasible) else { return Ok(None) };
    let rate = |j: usize| {
        boosted::box_end(&problem.bounds[j], statuses[j])
            * Number::power_of_two(scaling.variables[j])
    };
    let rates: Vec<Number> = (0..problem.variables()).map(rate).collect();
    let Some(basis) = ExactBasis::new(problem, statuses, alarm)? else { return Ok(None) };
    let ray = basis.values(|j| &rates[j], alarm)?;
    Ok(problem.is_ray(&ray).then_some(Outcome::Unbounded { values: vertex.values, ray }))
}

fn propose(
    problem: &Problem,
    scaling: &Scaling,
    mut start: Option<Vec<BasisStatus>>,
    control: &mut Control,
) -> Result<Verdict, Limit> {
    let (columns, numbers) = (scaling.matrix(problem), scaling.numbers(problem));
    if start.is_none() {
        control.enter(Stage::Proposing);
        let (statuses, proposal) = solve_presolved(&columns, &numbers, problem.rows, control)?;
        if proposal.is_infeasible()
            && let Some(basis) =
                ExactBasis::new(problem, allowed_statuses(problem, &statuses), control.alarm)?
            && let Some(outcome) = basis.refutation(proposal, control.alarm)?
        {
            return Ok(Verdict::Proven(outcome));
        }
        if proposal == Proposal::Undecided && is_compact(problem) {
            return Ok(Verdict::Open(allowed_statuses(problem, &statuses)));
        }
        start = Some(statuses);
    }
    let mut simplex = Simplex::new(columns, numbers, problem.rows, start);
    refined(problem, scaling, &mut simplex, &mut None, control)
}

/// Proposes and refines until a basis is proven. `kept` is what is known of the last that was.
fn refined(
    problem: &Problem,
    scaling: &Scaling,
    simplex: &mut Simplex,
    kept: &mut Option<Evaluated>,
    control: &mut Control,
) -> Result<Verdict, Limit> {
    let (mut previous, mut seems_infeasible) = (Vec::new(), false);
    let is_compact = is_compact(problem);
    for _ in 0..if is_compact { 1 } else { MAX_ROUNDS } {
        control.enter(Stage::Proposing);
        let proposal = simplex.solve(control)?;
        control.enter(Stage::Evaluating);
        let statuses = allowed_statuses(problem, &simplex.status);
        // The same basis again means that refinement has nothing more to give.
        let repeated = statuses == previous;
        previous.clone_from(&statuses);
        if is_compact && proposal == Proposal::Undecided {
            break;
        }
        let Some(mut basis) = ExactBasis::after(kept.take(), problem, statuses, control.alarm)?
        else {
            break;
        };
        // A claim that fails may be the rounding of values that have moved far. Refinement tells.
        seems_infeasible = proposal.is_infeasible();
        if let Some(outcome) = basis.refutation(proposal, control.alarm)? {
            *kept = Some(basis.into_parts().1);
            return Ok(Verdict::Proven(outcome));
        }
        if repeated || is_compact && seems_infeasible {
            break;
        }
        let vertex = basis.vertex(control)?;
        if vertex.is_optimal() {
            let (statuses, evaluated) = basis.into_parts();
            *kept = Some(evaluated);
            return Ok(Verdict::Proven(vertex.into_outcome(statuses)));
        }
        if let Proposal::Unbounded { entering, rising } = proposal
            && vertex.feasible
            && let Some(ray) = basis.ray(entering, rising, control.alarm)?
        {
            return Ok(Verdict::Proven(Outcome::Unbounded { values: vertex.values, ray }));
        }
        if !is_compact {
            simplex.given = refine::magnified(problem, scaling, &basis.statuses, &vertex);
            simplex.set_basis(&basis.statuses);
        }
    }
    Ok(if seems_infeasible { Verdict::SeemsInfeasible(previous) } else { Verdict::Open(previous) })
}

fn is_compact(problem: &Problem) -> bool {
    crate::float::is_compact(&problem.columns, problem.rows)
}

/// The floating-point statuses, as the exact bounds allow them.
pub fn allowed_statuses(problem: &Problem, statuses: &[BasisStatus]) -> Vec<BasisStatus> {
    problem.bounds.iter().zip(statuses).map(|(bounds, &status)| bounds.allowed(status)).collect()
}
