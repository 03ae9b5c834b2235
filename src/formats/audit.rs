//! A second opinion on another solver's solution.

use std::io::Read;

use exact_lp_formats::{ReadError, unsolved};
use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::{Builder, Limits};
use exact_lp_model::contents::{LinearModel, Raw, Stated, Statuses};
use exact_lp_model::proving::{Certifier, claimed};
use exact_lp_model::{Audit, PointCheck};

use super::Error;
use crate::{Basis, BasisStatus, Model, Options, Solve, SolveError};

/// Judges another solver's solution of `model` against the true answer, which it solves for.
///
/// The file is one of CBC, CPLEX, GLPK, Gurobi, HiGHS, QSopt_ex, SCIP, SoPlex or Xpress, or has plain
/// `name value` lines. Its numbers are taken exactly as they are written, and a variable that it
/// leaves out is 0.
///
/// # Errors
/// If the file cannot be read or does not fit the model, or the solve fails.
pub fn check_solution(
    model: &Model,
    solution: impl Read,
    options: &Options,
) -> Result<Audit, Error> {
    audit(check_point(model, solution).map_err(Error::Read)?, options).map_err(Error::Solve)
}

/// The first half of [`check_solution`], which needs no solve: whether the point is feasible.
///
/// # Errors
/// If the file cannot be read or does not fit the model.
pub fn check_point(model: &Model, solution: impl Read) -> Result<PointCheck, ReadError> {
    let (values, basis) = unsolved::read_point(model, solution)?;
    Ok(Certifier(model).check_point(values, basis))
}

/// The second half of [`check_solution`]: solves the model, and says how good the point is, how good its
/// basis or its integers are, and what the exact point beside it is.
///
/// # Errors
/// If the model is invalid, and at a limit.
pub fn audit(point: PointCheck, options: &Options) -> Result<Audit, SolveError> {
    let (model, (values, given)) = (point.model(), claimed(&point));
    let (stated, given) = (model.stated(), given.filter(|_| !model.raw().is_discrete()));
    let verdict = given.map(|basis| model.judge_basis(basis, options)).transpose()?;
    let mut fixed = model.clone();
    let mut builder = Builder::new(&mut fixed);
    for column in (0..stated.columns().len()).filter(|&j| stated.columns()[j].integer) {
        let whole = (&values[column] + Number::word_fraction(1, 2)).floor();
        _ = builder.bound(stated.variable(column), &Limits::Equal(Value::Finite(whole)));
    }
    let start = given.cloned().unwrap_or_else(|| basis_at(fixed.raw(), values));
    let beside = fixed.answer_with(&options.clone().start_from(&start))?;
    let truth = match &beside {
        _ if !stated.has_integers() => beside.clone(),
        crate::Answer::Optimal(own) => model.answer_with(&options.clone().start_at(own))?,
        _ => model.answer_with(options)?,
    };
    Ok(Certifier::audit(point, verdict, beside, truth))
}

/// The basis that a point suggests: what is furthest from its bounds is in it.
fn basis_at(data: &LinearModel, values: &[Number]) -> Basis {
    let floats = Vec::from_iter(
        (0..data.columns().len()).map(|j| values.get(j).map_or(0.0, Number::to_f64)),
    );
    let (mut all, mut distances) = (Vec::new(), Vec::new());
    for (order, at) in data.positions().enumerate() {
        let value: f64 = data.terms_at(at).iter().map(|(j, a)| a.to_f64() * floats[*j]).sum();
        let (bounds, far) = (data.bounds_at(at), f64::INFINITY);
        let below = bounds.lower.as_ref().map_or(far, |end| value - end.to_f64());
        let above = bounds.upper.as_ref().map_or(far, |end| end.to_f64() - value);
        all.push(if above < below { BasisStatus::AtUpper } else { BasisStatus::AtLower });
        distances.push((below.min(above).max(0.0), order));
    }
    distances.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
    distances[..data.rows().len()].iter().for_each(|it| all[it.1] = BasisStatus::Basic);
    Statuses { all, columns: floats.len() }.into()
}
