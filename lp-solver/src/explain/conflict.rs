//! Minimal conflicts, or irreducible infeasible subsystems (IIS).
//!
//! The multipliers that add a model's bounds up to `0 >= 1` form a polyhedron, and the supports of
//! its vertices are exactly the minimal conflicts (Gleeson and Ryan). The Farkas proof is a point
//! of it. One more solve, over that proof's support alone, moves from the point to a vertex.

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::building::Builder;
use exact_lp_model::contents::{Data, Interval, LinearModel, Position, Raw, Stated};
use exact_lp_model::proving::Certifier;
use exact_lp_model::{Answer, Conflict, Infeasible, Model, Point, Side};

use crate::continuous::solve_problem;
use crate::control::Control;
use crate::exact::BasisFactor;
use crate::problem::{Outcome, Problem, basic_variables, unit};
use crate::prove::answer;
use crate::{Options, SolveError};

/// The proof that a conflict is minimal has a point for each member, and so grows with the square
/// of its size. It is made up to this product of the members and the model's variables.
const MAX_CERTIFIED_SIZE: usize = 10_000_000;

/// The search for a minimal conflict, as methods of [`Model`] and of an [`Infeasible`] proof.
pub trait FindConflict: Sealed {
    /// Constraints and bounds that cannot all be met, though they can once any one is dropped; or
    /// `None` if the model is feasible. Integrality counts only if the relaxation is feasible.
    ///
    /// # Errors
    /// If the model is invalid.
    fn conflict(&self) -> Result<Option<Conflict>, SolveError> {
        self.conflict_with(&Options::default())
    }

    /// Like [`conflict`](Self::conflict), with settings.
    ///
    /// # Errors
    /// If the model is invalid, and at a limit.
    fn conflict_with(&self, options: &Options) -> Result<Option<Conflict>, SolveError> {
        let options = Options { start: None, ..options.clone() };
        let mut control = Control::auxiliary(&options)?;
        let Some(mut proof) = self.infeasibility(&mut control)? else { return Ok(None) };
        // An objective's helpers take no part in a conflict.
        if !proof.model().stated().is_linear()
            && let Answer::Infeasible(feasibility) = point_or_proof(proof.model(), &mut control)?
        {
            proof = feasibility;
        }
        if proof.is_due_to_integers() || !proof.model().stated().is_linear() {
            deletion_filter(proof, &mut control).map(Some)
        } else {
            vertex_of_multipliers(proof.model(), &support(&proof)?, &mut control).map(Some)
        }
    }
}

pub trait Sealed {
    fn infeasibility(&self, control: &mut Control) -> Result<Option<Infeasible>, SolveError>;
}

impl Sealed for Model {
    fn infeasibility(&self, control: &mut Control) -> Result<Option<Infeasible>, SolveError> {
        self.validate()?;
        Ok(match point_or_proof(self, control)? {
            Answer::Infeasible(proof) => Some(proof),
            _ => None,
        })
    }
}

impl Sealed for Infeasible {
    fn infeasibility(&self, _: &mut Control) -> Result<Option<Infeasible>, SolveError> {
        Ok(Some(self.clone()))
    }
}

impl FindConflict for Model {}
impl FindConflict for Infeasible {}

type Sides = Vec<(Position, Side)>;

/// Solves the model without its objective.
fn point_or_proof(model: &Model, control: &mut Control) -> Result<Answer, SolveError> {
    let mut feasibility = model.clone();
    Builder::new(&mut feasibility).drop_objective();
    answer(&feasibility, control).map_err(SolveError::of_other_model)
}

/// The sides that a proof without a tree rests on.
fn support(proof: &Infeasible) -> Result<Sides, SolveError> {
    let (model, data) = (proof.model(), proof.model().raw());
    if let Some(position) = data.crossed() {
        return Ok(vec![(position, Side::Lower), (position, Side::Upper)]);
    }
    let farkas = Vector::new(model.constraints().map(|row| proof.farkas(row).into()).collect());
    let (_, bound_multipliers) = data
        .dual_bound(|j| &data.columns()[j].bounds, &farkas.clone().into(), false)
        .map_err(SolveError::Rejected)?;
    let weights = farkas.scaled.iter().chain(&bound_multipliers.scaled);
    let side = |weight: &Number| if weight.is_positive() { Side::Lower } else { Side::Upper };
    let used = rows_then_columns(data).zip(weights).filter(|pair| !pair.1.is_zero());
    Ok(used.map(|(position, weight)| (position, side(weight))).collect())
}

fn rows_then_columns(data: &Data) -> impl Iterator<Item = Position> + use<> {
    let columns = (0..data.columns().len()).map(Position::Column);
    (0..data.rows().len()).map(Position::Row).chain(columns)
}

/// The polyhedron of multipliers. It has an equation for each variable, whose terms must cancel,
/// and a last one for the right-hand sides.
fn multiplier_problem(data: &LinearModel, support: &Sides) -> Problem<'static> {
    let last = data.columns().len();
    let mut problem = Problem::empty(last + 1);
    for &(position, side) in support {
        let bound = data.bounds_at(position).side(side).filter(|bound| !bound.is_zero());
        let terms = data.terms_at(position).into_owned().into_iter();
        let mut sign = Interval::default();
        sign.tighten(side, Number::ZERO);
        problem.push(terms.chain(bound.map(|bound| (last, bound.clone()))), Number::ZERO, sign);
    }
    let (zero, one) = (Interval::point(Number::ZERO), Interval::point(Number::ONE));
    problem.push_logicals(std::iter::repeat_n(&zero, last).chain([&one]));
    problem
}

fn vertex_of_multipliers(
    model: &Model,
    support: &Sides,
    control: &mut Control,
) -> Result<Conflict, SolveError> {
    let (problem, alarm) = (multiplier_problem(model.raw(), support), control.alarm);
    let Outcome::Optimal { values, statuses, .. } = solve_problem(&problem, None, control)? else {
        unreachable!("the Farkas proof is a point of this problem, which has no objective");
    };
    let members: Vec<usize> = (0..support.len()).filter(|&k| !values.scaled[k].is_zero()).collect();
    let sides: Sides = members.iter().map(|&k| support[k]).collect();
    // Any positive multiple will do. One with a multiplier of size 1 reads best.
    let least = members.iter().map(|&k| values.scaled[k].abs()).min().unwrap_or(Number::ONE);
    let multipliers: Vec<Number> = members.iter().map(|&k| &values.scaled[k] / &least).collect();

    // A member's row of the inverse basis is some `(u, t)` with `aᵀu + bt = 0` for each other
    // member `aᵀx >= b`. So `-u/t` meets all those, as equations.
    let basic = basic_variables(&statuses);
    let Ok(factor) = BasisFactor::for_many_solves(&problem.columns_of(&basic), alarm)? else {
        unreachable!("an optimal basis is regular");
    };
    let mut stopped = None;
    let point_without = |member: &usize| {
        let position = basic.binary_search(member).ok()?;
        let row = alarm
            .check()
            .and_then(|()| factor.solve_transposed(unit(basic.len(), position), alarm));
        let mut scaled = row.inspect_err(|&limit| stopped = Some(limit)).ok()?.scaled;
        let t = scaled.pop()?;
        if t.is_positive() {
            for u in &mut scaled {
                *u = -std::mem::take(u);
            }
        }
        Some(Vector { scaled, scale: t.abs() })
    };
    let is_certified = members.len().saturating_mul(problem.rows) <= MAX_CERTIFIED_SIZE;
    let points = is_certified.then(|| members.iter().map_while(point_without));
    let conflict = Certifier(model).conflict(&sides, &multipliers, points);
    stopped.map_or(conflict.map_err(SolveError::Rejected), |limit| Err(limit.into()))
}

/// Chinneck's deletion filter: drops each side in turn, and puts it back if the rest can then be met.
fn deletion_filter(mut proof: Infeasible, control: &mut Control) -> Result<Conflict, SolveError> {
    let model = proof.model().clone();
    let (mut needed, mut kept) = (Vec::new(), Sides::new());
    let sides =
        rows_then_columns(model.stated()).flat_map(|at| [(at, Side::Lower), (at, Side::Upper)]);
    for (position, side) in sides {
        let mut rest = proof.model().clone();
        let mut bounds = rest.stated().allowed(position).clone();
        if bounds.side_mut(side).take().is_none() {
            continue;
        }
        let item = model.stated().item(position);
        Builder::new(&mut rest).set_bounds(item, &bounds.into()).expect("valid bounds of its own");
        // A bound that the logic rests on cannot be tried without.
        if !rest.stated().is_linear() && rest.validate().is_err() {
            kept.push((position, side));
            continue;
        }
        match point_or_proof(&rest, control)? {
            Answer::Infeasible(smaller) => proof = smaller,
            Answer::Optimal(point) => needed.push(((position, side), Point::clone(&point))),
            _ => unreachable!("a model without an objective is not unbounded"),
        }
    }
    let conflict = if model.stated().is_linear() {
        let sides: Sides = needed.iter().map(|pair| pair.0).collect();
        let points = needed.iter().map(|pair| pair.1.raw().clone());
        Certifier(&model).integer_conflict(&sides, &proof, points)
    } else {
        Certifier(&model).stated_conflict(&needed, &kept, &proof)
    };
    conflict.map_err(SolveError::Rejected)
}
