//! The exact verdict on a basis that came from elsewhere.

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::Raw;
use exact_lp_model::proving::Certifier;
use exact_lp_model::{Basis, BasisStatus, BasisVerdict, Model, QueryError};

use crate::control::{Alarm, Control};
use crate::exact::BasisFactor;
use crate::guided::ExactBasis;
use crate::problem::{Problem, basic_variables, in_own_sense, scatter};
use crate::{Limit, SolveError};

pub fn judge(model: &Model, basis: &Basis, control: &Control) -> Result<BasisVerdict, SolveError> {
    model.validate()?;
    if model.raw().is_discrete() {
        return Err(QueryError::IntegerModel.into());
    }
    let problem = Problem::new(model.raw());
    let statuses = problem.fit(basis.raw());
    let verdict = match ExactBasis::new(&problem, statuses.clone(), control.alarm)? {
        Some(mut basis) => {
            let mut vertex = basis.vertex(control)?;
            vertex.values.scaled.truncate(problem.structurals());
            let duals = in_own_sense(model.raw(), vertex.duals.into());
            Certifier(model).verdict(&statuses, &vertex.values, &duals)
        }
        None => {
            let direction = dependence(&problem, &statuses, control.alarm)?;
            Certifier(model).singular(&statuses, &direction)
        }
    };
    verdict.map_err(SolveError::Rejected)
}

/// The weights of the structurals in a sum of basic columns that is zero. With logicals in place of
/// the columns that get no pivot, the basis is regular, and gives one of those from the others.
fn dependence(problem: &Problem, statuses: &[BasisStatus], alarm: Alarm) -> Result<Vector, Limit> {
    let (mut basic, mut dependent) = (basic_variables(statuses), 0);
    let factor = loop {
        match BasisFactor::lifting(|| problem.columns_of(&basic), alarm)? {
            Ok(factor) => break factor,
            Err(singular) => {
                for (&position, &row) in singular.columns.iter().zip(&singular.rows) {
                    dependent =
                        std::mem::replace(&mut basic[position], problem.structurals() + row);
                }
            }
        }
    };
    let weights = factor.solve(scatter(problem.rows, problem.columns.line(dependent)), alarm)?;
    let mut scaled = vec![Number::ZERO; problem.variables()];
    basic.iter().zip(weights.scaled).for_each(|(&j, weight)| scaled[j] = weight);
    scaled[dependent] -= &weights.scale;
    scaled.truncate(problem.structurals());
    Ok(Vector { scaled, scale: weights.scale })
}
