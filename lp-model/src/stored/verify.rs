//! From a stored answer back to a proof, and through the checker.

use std::sync::Arc;

use super::answer::{SavedAnswer, Status, StoredNode};
use super::parts::ByName;
use crate::answer::{Optimality, certify};
use crate::check::{ProofError, require};
use crate::data::Data;
use crate::handle::Position;
use crate::names::Names;
use crate::number::Number;
use crate::proof::{Multipliers, Node, Proof};
use crate::report::{printable, value_text};
use crate::vector::Vector;
use crate::{Answer, Model, Solution, Statistics};

impl SavedAnswer {
    /// Checks the saved proof against `model`, without solving.
    ///
    /// # Errors
    /// With the first part of the proof that does not hold, or a name that the model lacks.
    pub fn verify(&self, model: &Model) -> Result<Answer, ProofError> {
        model.validate().map_err(|error| ProofError(error.to_string()))?;
        let model = if self.relaxed { model.relaxation() } else { model.clone() };
        let answer = certify(&model, self.proof(&model.data)?, None, Statistics::default())?;
        if let Answer::Optimal(solution) = &answer {
            self.check_derived_values(solution)?;
        }
        Ok(answer)
    }

    fn proof(&self, data: &Data) -> Result<Proof, ProofError> {
        let by_column =
            |values: &Option<ByName<Number>>| dense(&data.column_names, values.as_ref());
        let by_row = |values: &Option<ByName<Number>>| multipliers(data, values.as_ref());
        let nodes = |tree: &[StoredNode]| {
            tree.iter().map(|stored| node(data, stored)).collect::<Result<_, _>>()
        };
        Ok(match (self.status, &self.tree) {
            (Status::Optimal, None) => {
                Proof::Optimal { point: by_column(&self.primal)?, duals: by_row(&self.dual)? }
            }
            (Status::Optimal, Some(tree)) => {
                Proof::Tree { best: Some(by_column(&self.primal)?), nodes: nodes(tree)? }
            }
            (Status::Infeasible, None) => Proof::Infeasible(by_row(&self.farkas)?),
            (Status::Infeasible, Some(tree)) => Proof::Tree { best: None, nodes: nodes(tree)? },
            (Status::Unbounded, _) => {
                Proof::Unbounded { point: by_column(&self.primal)?, ray: by_column(&self.ray)? }
            }
            (Status::Limit, _) => {
                return Err(ProofError(
                    "the solve stopped at a limit, so there is no proof".into(),
                ));
            }
        })
    }

    /// Checks the values that the proof implies, and that the answer also states.
    fn check_derived_values(&self, solution: &Solution) -> Result<(), ProofError> {
        let (data, objective) = (&*solution.model().data, solution.exact_objective());
        require(self.objective.as_ref() == Some(objective), || {
            format!("the stated objective is not the point's, which is {}", value_text(objective))
        })?;
        let (Optimality::Duals { reduced_costs, .. }, Some(stated)) =
            (solution.optimality(), &self.reduced_costs)
        else {
            return Ok(());
        };
        let (stated, derived) = (dense(&data.column_names, Some(stated))?, &reduced_costs.vector);
        let factor = &derived.scale / &stated.scale;
        (0..data.columns.len()).try_for_each(|j| {
            require(&stated.scaled[j] * &factor == derived.scaled[j], || {
                format!("the reduced cost of {} is not c - Aᵀy", data.describe(Position::Column(j)))
            })
        })
    }
}

fn unknown(name: &str) -> ProofError {
    ProofError(format!("the answer names `{}`, which the model does not have", printable(name)))
}

fn resolve(
    names: &Names,
    values: Option<&ByName<Number>>,
) -> Result<Vec<(usize, Number)>, ProofError> {
    values.map_or(Ok(Vec::new()), |values| values.resolve(names).map_err(unknown))
}

fn dense(names: &Names, values: Option<&ByName<Number>>) -> Result<Vector, ProofError> {
    let mut all = vec![Number::ZERO; names.count()];
    resolve(names, values)?.into_iter().for_each(|(index, value)| all[index] = value);
    Ok(Vector::new(all))
}

fn multipliers(data: &Data, values: Option<&ByName<Number>>) -> Result<Multipliers, ProofError> {
    let (rows, values): (Vec<usize>, Vec<Number>) =
        resolve(&data.row_names, values)?.into_iter().unzip();
    let Vector { scaled, scale } = Vector::new(values);
    Ok(Multipliers { scaled: rows.into_iter().zip(scaled).collect(), scale })
}

fn node(data: &Data, stored: &StoredNode) -> Result<Node, ProofError> {
    Ok(match stored {
        StoredNode::Branch { variable, at_most, at_least } => Node::Branch {
            column: data.column_names.find(variable).ok_or_else(|| unknown(variable))?,
            at_most: at_most.clone(),
            at_least: at_least.clone(),
        },
        StoredNode::Dual(duals) => Node::Bound(Arc::new(multipliers(data, Some(duals))?)),
        StoredNode::Farkas(farkas) => Node::Empty(Arc::new(multipliers(data, Some(farkas))?)),
    })
}
