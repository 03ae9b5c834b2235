//! From a stored answer back to a proof, and through the checker.

use std::sync::Arc;

use super::answer::{
    SavedAnswer, Status, StoredMember, StoredNode, StoredProof, StoredRanges, StoredRepair,
};
use super::parts::{ByName, unknown};
use crate::answer::{Answer, Certifier, Solution, Statistics};
use crate::check::{
    Cases, Derivation, Multipliers, Node, Proof, ProofError, check_contradiction, require,
};
use crate::model::{
    Data, Elastic, Model, Names, Position, Raw, Side, Stated, StatedModel, printable, stage,
};
use crate::number::{Number, Threads, Value, Vector};

impl SavedAnswer {
    /// Checks the saved proof against `model`, without solving. If the answer
    /// [`is_relaxed`](Self::is_relaxed), that proves nothing about whole numbers, and if it
    /// [`is_loosened`](Self::is_loosened), it is about the loosened model.
    ///
    /// All else that the answer states must follow from the proof, but for the keys that are
    /// [`unproven`](Self::unproven).
    ///
    /// # Errors
    /// With the first part of the proof that does not hold, a key that has no place in such an
    /// answer, or a name that the model lacks.
    pub fn verify(&self, model: &Model) -> Result<Answer, ProofError> {
        model.validate().map_err(|error| ProofError(error.to_string()))?;
        let model = if self.relaxed { model.relaxation() } else { model.clone() };
        let model = match &self.loosened {
            Some(by) if model.raw().loosening() != Some(by) => model.loosened(by.to_rational()),
            _ => model,
        };
        model.validate().map_err(|error| ProofError(error.to_string()))?;
        let model = match &self.repair {
            Some(repair) => self.repaired(repair, &model)?,
            None => model,
        };
        let unknown = || {
            ProofError(
                "an answer of this format cannot be about a model with such terms, logic or ranks"
                    .into(),
            )
        };
        let model =
            if self.format.0 < 3 { model.as_released().ok_or_else(unknown)? } else { model };
        let data = model.raw();
        let answer = Certifier(&model).answer(
            self.ranked_proof(&model)?,
            None,
            Statistics::default(),
            Threads::One,
        )?;
        if let Some(key) = self.keys().find(|key| !self.has_place_for(key, model.stated())) {
            return Err(ProofError(format!("such an answer cannot have `{key}`")));
        }
        require(!self.fragile || answer.is_fragile(), || {
            "the answer is not fragile, as it says".into()
        })?;
        match &answer {
            Answer::Optimal(solution) => self.check_derived_values(solution)?,
            _ => require(self.objectives.is_none(), || {
                "such an answer cannot have `objectives`".into()
            })?,
        }
        self.ranges.iter().try_for_each(|ranges| check_ranges(data, ranges))?;
        self.conflict
            .iter()
            .try_for_each(|members| self.check_conflict(model.stated(), members))?;
        Ok(answer)
    }

    /// The answer's keys whose claims are saved without a proof, so that [`verify`](Self::verify)
    /// can only see that they fit the model: ranges, and that a conflict is minimal.
    pub fn unproven(&self) -> Vec<&'static str> {
        let is_unproven = |key: &&str| {
            matches!(*key, "ranges" | "degenerate" | "other_optima_possible" | "conflict")
        };
        self.keys().filter(is_unproven).collect()
    }

    /// The model with the changes made, once they are proven to be the least.
    fn repaired(&self, repair: &StoredRepair, model: &Model) -> Result<Model, ProofError> {
        let (data, least) = (model.stated(), &repair.least);
        let weights = resolve(data.row_names(), Some(&repair.weights))?.into_iter();
        let weights = weights.map(|(row, weight)| (data.constraint(row), Value::Finite(weight)));
        let elastic = Elastic::new(model, weights.collect())
            .map_err(|error| ProofError(error.to_string()))?;
        let is_plain = !least.relaxed && least.loosened == self.loosened && least.repair.is_none();
        let misfit = || ProofError("the repair is not the one that its proof gives".into());
        let Answer::Optimal(least) = least.verify(&elastic.model)? else { return Err(misfit()) };
        let mut changes = resolve(data.row_names(), Some(&repair.changes))?;
        changes.sort_unstable_by_key(|change| change.0);
        let is_so =
            changes == elastic.changes(least.raw()) && repair.cost == *least.exact_objective();
        let is_optimum = matches!(self.status, Status::Optimal);
        (is_plain && is_so && is_optimum).then(|| elastic.repaired(least.raw())).ok_or_else(misfit)
    }

    fn has_place_for(&self, key: &str, data: &StatedModel) -> bool {
        let is_by_multipliers = self.tree.is_none() && self.derivation.is_none();
        match (self.status, key) {
            (Status::Optimal | Status::Infeasible, "derivation") => {
                self.tree.is_none() && self.format.0 >= 2
            }
            (Status::Optimal, "objective" | "primal" | "tree") => true,
            (Status::Optimal, "dual" | "reduced_costs") => is_by_multipliers,
            (Status::Optimal, "ranges") => {
                is_by_multipliers && !data.has_integers() && self.ranks.is_none()
            }
            (Status::Optimal, "degenerate" | "other_optima_possible") => self.ranges.is_some(),
            (Status::Infeasible, "tree" | "conflict") => true,
            (Status::Infeasible, "farkas") => is_by_multipliers,
            (Status::Infeasible, "conflict_multipliers") => {
                self.conflict.is_some() && data.is_linear()
            }
            (Status::Unbounded, "primal" | "ray") => true,
            _ => false,
        }
    }

    /// Checks that the members are sides of the model, and that their multipliers add up.
    fn check_conflict(
        &self,
        data: &StatedModel,
        members: &[StoredMember],
    ) -> Result<(), ProofError> {
        let side = |StoredMember { kind, name, side }: &StoredMember| {
            let position = match &**kind {
                "row" => data.row_names().find(name).map(Position::Row),
                "variable" => data.column_names().find(name).map(Position::Column),
                _ => None,
            };
            let position = position.ok_or_else(|| unknown(name))?;
            let mut sides = [Side::Lower, Side::Upper].into_iter();
            let bounds = data.allowed(position);
            let side = sides.find(|own| own.to_string() == *side && bounds.side(*own).is_some());
            let lacking =
                || format!("the conflict has a side that {} lacks", data.describe(position));
            Ok((position, side.ok_or_else(|| ProofError(lacking()))?))
        };
        let sides = members.iter().map(side).collect::<Result<Vec<_>, ProofError>>()?;
        match &self.conflict_multipliers {
            Some(multipliers) => check_contradiction(data, &sides, multipliers).map(drop),
            None => require(data.has_integers() || !data.is_linear(), || {
                "the conflict has no multipliers".into()
            }),
        }
    }

    fn ranked_proof(&self, model: &Model) -> Result<Proof, ProofError> {
        let Some(others) = &self.ranks else { return self.proof(model.raw()) };
        require(others.len() <= model.raw().later_ranks().len(), || {
            "there are more proofs than ranks".into()
        })?;
        // Only the names of a rank's model matter here.
        let of_rank = |rank: usize| stage(model, &vec![Number::ZERO; rank]);
        let own = if matches!(self.status, Status::Unbounded) { others.len() } else { 0 };
        let mut proofs = Vec::new();
        for (rank, other) in (0..).filter(|&rank| rank != own).zip(others) {
            let StoredProof { dual, tree, derivation } = other.clone();
            let count = [dual.is_some(), tree.is_some(), derivation.is_some()]
                .into_iter()
                .filter(|&is| is)
                .count();
            require(count == 1, || "a rank has one of `dual`, `tree` and `derivation`".into())?;
            let primal = self.primal.clone();
            let saved =
                Self { status: Status::Optimal, primal, dual, tree, derivation, ..Self::default() };
            proofs.push(saved.proof(of_rank(rank).raw())?);
        }
        proofs.insert(own, self.proof(model.raw())?);
        Ok(Proof::Ranked(proofs))
    }

    fn proof(&self, data: &Data) -> Result<Proof, ProofError> {
        let by_column =
            |values: &Option<ByName<Number>>| dense(data.column_names(), values.as_ref());
        let by_row = |values: &Option<ByName<Number>>| multipliers(data, values.as_ref());
        Ok(match (self.status, self.cases(data)?) {
            (Status::Optimal, None) => {
                Proof::Optimal { point: by_column(&self.primal)?, duals: by_row(&self.dual)? }
            }
            (Status::Optimal, Some(cases)) => {
                Proof::Integer { best: Some(by_column(&self.primal)?), cases }
            }
            (Status::Infeasible, None) => Proof::Infeasible(by_row(&self.farkas)?),
            (Status::Infeasible, Some(cases)) => Proof::Integer { best: None, cases },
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

    fn cases(&self, data: &Data) -> Result<Option<Cases>, ProofError> {
        if let Some(tree) = &self.tree {
            let nodes = tree.iter().map(|stored| node(data, stored));
            return Ok(Some(Cases::Tree(nodes.collect::<Result<_, _>>()?)));
        }
        let Some(stored) = &self.derivation else { return Ok(None) };
        let point =
            stored.relaxed_point.as_ref().map(|point| dense(data.column_names(), Some(point)));
        Ok(Some(Cases::Derived(Derivation {
            steps: stored.steps(data)?,
            relaxed_point: point.transpose()?,
        })))
    }

    /// Checks the values that the proof implies, and that the answer also states.
    fn check_derived_values(&self, solution: &Solution) -> Result<(), ProofError> {
        let (data, objective) = (solution.model().raw(), solution.exact_objective());
        require(self.objective.as_ref() == Some(objective), || {
            format!("the stated objective is not the point's, which is {}", objective.readable())
        })?;
        require(
            self.objectives.as_ref().is_none_or(|all| *all == solution.exact_objectives()),
            || "the stated `objectives` are not the point's".into(),
        )?;
        let Some((stated, reduced_costs)) =
            self.reduced_costs.as_ref().and_then(|it| Some((it, solution.reduced_costs()?)))
        else {
            return Ok(());
        };
        let (stated, derived) = (dense(data.column_names(), Some(stated))?, &reduced_costs.vector);
        let factor = &derived.scale / &stated.scale;
        (0..data.columns().len()).try_for_each(|j| {
            require(&stated.scaled[j] * &factor == derived.scaled[j], || {
                format!("the reduced cost of {} is not c - Aᵀy", data.describe(Position::Column(j)))
            })
        })
    }
}

/// Checks that each range holds the number that it is the range of.
fn check_ranges(data: &Data, ranges: &StoredRanges) -> Result<(), ProofError> {
    let outside = |name: &str| format!("the range of `{}` lacks its own value", printable(name));
    for (name, range) in &ranges.cost.entries {
        let column =
            &data.columns()[data.column_names().find(name).ok_or_else(|| unknown(name))?];
        require(range.violated(&column.cost, &Number::ONE).is_none(), || outside(name))?;
    }
    for (name, range) in &ranges.rhs.entries {
        let bounds = &data.rows()[data.row_names().find(name).ok_or_else(|| unknown(name))?].bounds;
        let mut ends = bounds.lower.iter().chain(&bounds.upper);
        let holds = bounds.is_free() || ends.any(|end| range.violated(end, &Number::ONE).is_none());
        require(holds, || outside(name))?;
    }
    Ok(())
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
        resolve(data.row_names(), values)?.into_iter().unzip();
    let Vector { scaled, scale } = Vector::new(values);
    Ok(Multipliers { scaled: rows.into_iter().zip(scaled).collect(), scale })
}

fn node(data: &Data, stored: &StoredNode) -> Result<Node, ProofError> {
    Ok(match stored {
        StoredNode::Branch { variable, at_most, at_least } => Node::Branch {
            column: data.column_names().find(variable).ok_or_else(|| unknown(variable))?,
            at_most: at_most.clone(),
            at_least: at_least.clone(),
        },
        StoredNode::Cases(disjunction) => Node::Cases(*disjunction),
        StoredNode::Derived { bound, steps } => {
            Node::Derived { bound: bound.clone(), steps: super::derivation::steps(steps)?.into() }
        }
        StoredNode::Dual(duals) => Node::Bound(Arc::new(multipliers(data, Some(duals))?)),
        StoredNode::Farkas(farkas) => Node::Empty(Arc::new(multipliers(data, Some(farkas))?)),
    })
}
