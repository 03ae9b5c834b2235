//! The least repair: the optimum of the elastic model, and then that of the model as it is repaired.

use exact_lp_model::arithmetic::Value;
use exact_lp_model::building::Elastic;
use exact_lp_model::contents::Raw;
use exact_lp_model::proving::Certifier;
use exact_lp_model::{Answer, Constraint, Model, Repair};

use crate::control::Control;
use crate::prove::answer;
use crate::solve::optimum;
use crate::{Options, SolveError};

pub fn repair(
    model: &Model,
    weights: Vec<(Constraint, Value)>,
    options: &Options,
) -> Result<Repair, SolveError> {
    let (elastic, control) = (Elastic::new(model, weights)?, &mut Control::auxiliary(options)?);
    let least = answer(&elastic.model, control).map_err(SolveError::of_other_model)?;
    let point = match &least {
        Answer::Unbounded(proof) => proof.point(),
        Answer::Optimal(best) => best,
        _ => return Err(optimum(least).expect_err("the elastic model is infeasible")),
    };
    let repaired = elastic.repaired(point.raw());
    (control.hint, control.warm) = (Some(crate::start::values(point, &repaired)), None);
    let solution = optimum(answer(&repaired, control).map_err(SolveError::of_other_model)?)?;
    Certifier::repair(elastic, optimum(least)?, solution).map_err(SolveError::Rejected)
}
