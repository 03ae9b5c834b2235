//! The default method: floating point proposes a basis, and exact arithmetic judges it.
//!
//! A proposal that is slightly wrong is repaired by iterative refinement. One that ran out of range
//! is carried on in wider floats. A proof of infeasibility that fails is sought again as the optimum
//! of an elastic problem. Whatever is still open after that goes to the exact simplex, which starts
//! from the last basis and cannot fail.

mod elastic;
mod parametric;
mod refine;
mod vertex;
mod workspace;

use exact_lp_model::BasisStatus;

use crate::control::Control;
use crate::float::{Proposal, Scaling, Simplex, solve_presolved};
use crate::problem::{Outcome, Problem};
use crate::{Limit, Stage, exact, wide};
pub use parametric::{Breakpoints, ParametricSimplex};
use vertex::Evaluated;
pub use vertex::ExactBasis;
pub use workspace::Workspace;

/// Each round of refinement gains some eight digits. A model that needs more is rare enough to be left
/// to the exact simplex.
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
    let verdict = propose(problem, start, control)?;
    settle(problem, verdict, control)
}

/// Goes on from the first proposals, by whatever it takes.
fn settle(
    problem: &Problem,
    mut verdict: Verdict,
    control: &mut Control,
) -> Result<Outcome, Limit> {
    if let Verdict::SeemsInfeasible(last) | Verdict::Open(last) = &verdict
        && let Some(statuses) = wide::propose(problem, last, control)?
    {
        verdict = Verdict::Open(statuses);
    }
    if let Verdict::SeemsInfeasible(statuses) = verdict {
        verdict = match elastic::solve(problem, &statuses, control)? {
            Verdict::Open(feasible) => propose(problem, Some(feasible), control)?,
            decided => decided,
        };
    }
    finish(problem, verdict, control)
}

fn finish(problem: &Problem, verdict: Verdict, control: &mut Control) -> Result<Outcome, Limit> {
    match verdict {
        Verdict::Proven(outcome) => Ok(outcome),
        Verdict::SeemsInfeasible(statuses) | Verdict::Open(statuses) => {
            exact::solve(problem, Some(statuses), control)
        }
    }
}

fn propose(
    problem: &Problem,
    mut start: Option<Vec<BasisStatus>>,
    control: &mut Control,
) -> Result<Verdict, Limit> {
    let scaling = Scaling::new(problem);
    let (columns, numbers) = (scaling.matrix(problem), scaling.numbers(problem));
    if start.is_none() {
        control.enter(Stage::Proposing);
        let (statuses, proposal) = solve_presolved(&columns, &numbers, problem.rows, control)?;
        if let Proposal::Infeasible { leaving, below } = proposal
            && let Some(basis) =
                ExactBasis::new(problem, allowed_statuses(problem, &statuses), control.alarm)?
            && let Some(farkas) = basis.farkas(leaving, below, control.alarm)?
        {
            return Ok(Verdict::Proven(Outcome::Infeasible { farkas }));
        }
        start = Some(statuses);
    }
    let mut simplex = Simplex::new(columns, numbers, problem.rows, start);
    refined(problem, &scaling, &mut simplex, &mut None, control)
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
    for _ in 0..MAX_ROUNDS {
        control.enter(Stage::Proposing);
        let proposal = simplex.solve(control)?;
        control.enter(Stage::Evaluating);
        let statuses = allowed_statuses(problem, &simplex.status);
        // The same basis again means that refinement has nothing more to give.
        let repeated = statuses == previous;
        previous.clone_from(&statuses);
        let Some(basis) = ExactBasis::after(kept.take(), problem, statuses, control.alarm)? else {
            break;
        };
        // A claim that fails may be the rounding of values that have moved far. Refinement tells.
        seems_infeasible = matches!(proposal, Proposal::Infeasible { .. });
        if let Proposal::Infeasible { leaving, below } = proposal
            && let Some(farkas) = basis.farkas(leaving, below, control.alarm)?
        {
            return Ok(Verdict::Proven(Outcome::Infeasible { farkas }));
        }
        if repeated {
            break;
        }
        let vertex = basis.vertex(control)?;
        if vertex.feasible && vertex.dual_feasible {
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
        simplex.given = refine::magnified(problem, scaling, &basis.statuses, &vertex);
        simplex.set_basis(&basis.statuses);
    }
    Ok(if seems_infeasible { Verdict::SeemsInfeasible(previous) } else { Verdict::Open(previous) })
}

/// The floating-point statuses, as the exact bounds allow them.
pub fn allowed_statuses(problem: &Problem, statuses: &[BasisStatus]) -> Vec<BasisStatus> {
    problem.bounds.iter().zip(statuses).map(|(bounds, &status)| bounds.allowed(status)).collect()
}
