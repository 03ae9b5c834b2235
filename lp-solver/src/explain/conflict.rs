//! Minimal conflicts.
//!
//! The multipliers that add a model's bounds up to `0 >= 1` form a polyhedron, and the supports of
//! its vertices are exactly the minimal conflicts (Gleeson and Ryan). The Farkas proof is a point
//! of it. One more solve, over that proof's support alone, moves from the point to a vertex.

use exact_lp_model::internal::{
    Interval, Number, Position, Raw, Vector, conflict, dual_bound, edit,
};
use exact_lp_model::{Answer, Conflict, Infeasible, Model, Side};

use crate::control::Control;
use crate::problem::{Outcome, Problem};
use crate::solve::{answer, solve_problem};
use crate::{Options, SolveError};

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
        let mut control = Control::new(&options, None);
        let Some(proof) = self.infeasibility(&mut control)? else { return Ok(None) };
        let model = proof.model();
        let found = if let Some(position) = model.raw().crossed() {
            let sides = [(position, Side::Lower), (position, Side::Upper)];
            conflict(model, &sides, Some(&[Number::ONE, -Number::ONE]))
        } else if proof.is_due_to_integers() {
            conflict(model, &filter_by_deletion(model, &mut control)?, None)
        } else {
            let (sides, multipliers) = vertex_of_multipliers(&proof, &mut control)?;
            conflict(model, &sides, Some(&multipliers))
        };
        found.map(Some).map_err(SolveError::Rejected)
    }
}

pub trait Sealed {
    fn infeasibility(&self, control: &mut Control) -> Result<Option<Infeasible>, SolveError>;
}

impl Sealed for Model {
    fn infeasibility(&self, control: &mut Control) -> Result<Option<Infeasible>, SolveError> {
        self.validate()?;
        let mut aimless = self.clone();
        aimless.minimize(0);
        Ok(match answer(&aimless, control)? {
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

fn vertex_of_multipliers(
    proof: &Infeasible,
    control: &mut Control,
) -> Result<(Sides, Vec<Number>), SolveError> {
    let (model, data) = (proof.model(), proof.model().raw());
    let farkas = Vector::new(model.constraints().map(|row| proof.farkas(row).into()).collect());
    let (_, bound_multipliers) =
        dual_bound(data, |j| &data.columns[j].bounds, &farkas.clone().into(), false)
            .map_err(SolveError::Rejected)?;
    let rows = farkas.scaled.iter().enumerate().map(|(i, value)| (Position::Row(i), value));
    let columns =
        bound_multipliers.scaled.iter().enumerate().map(|(j, value)| (Position::Column(j), value));
    let support: Sides = rows
        .chain(columns)
        .filter(|pair| !pair.1.is_zero())
        .map(|(position, value)| {
            (position, if value.is_positive() { Side::Lower } else { Side::Upper })
        })
        .collect();

    // An equation for each variable, whose terms must cancel, and one for the right-hand sides.
    let last = data.columns.len();
    let mut problem = Problem::empty(last + 1);
    for &(position, side) in &support {
        let bound = data.bounds_at(position).side(side).filter(|bound| !bound.is_zero());
        let terms = data
            .terms_at(position)
            .into_owned()
            .into_iter()
            .chain(bound.map(|bound| (last, bound.clone())));
        let mut sign = Interval::default();
        sign.tighten(side, Number::ZERO);
        problem.push(terms, Number::ZERO, sign);
    }
    let (zero, one) = (Interval::point(Number::ZERO), Interval::point(Number::ONE));
    problem.push_logicals(std::iter::repeat_n(&zero, last).chain([&one]));
    let Outcome::Optimal { values, .. } = solve_problem(&problem, None, control)? else {
        unreachable!("the Farkas proof is a point of this problem, which has no objective");
    };

    // Any positive multiple will do. One with a multiplier of size 1 reads best.
    let members = || support.iter().zip(&values.scaled).filter(|pair| !pair.1.is_zero());
    let unit = members().map(|pair| pair.1.abs()).min().unwrap_or(Number::ONE);
    Ok(members().map(|(side, value)| (*side, value / &unit)).unzip())
}

/// Drops each side in turn, and puts it back if the rest can then be met.
fn filter_by_deletion(model: &Model, control: &mut Control) -> Result<Sides, SolveError> {
    let (data, mut rest) = (model.raw(), model.clone());
    let positions = (0..data.rows.len())
        .map(Position::Row)
        .chain((0..data.columns.len()).map(Position::Column));
    let mut needed = Sides::new();
    for (position, side) in
        positions.flat_map(|position| [(position, Side::Lower), (position, Side::Upper)])
    {
        let Some(bound) = edit(&mut rest).bounds_at_mut(position).side_mut(side).take() else {
            continue;
        };
        if rest.infeasibility(control)?.is_none() {
            edit(&mut rest).bounds_at_mut(position).tighten(side, bound);
            needed.push((position, side));
        }
    }
    Ok(needed)
}
