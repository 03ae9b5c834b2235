//! The stored form of an answer, and how each answer is put into it.

use serde::ser::{self, SerializeStruct};
use serde::{Deserialize, Serialize, Serializer};

use super::derivation::{StoredDerivation, lines};
use super::parts::{ByName, Format, in_text_only};
use crate::answer::{
    Answer, Conflict, Infeasible, Optimality, Point, Ranges, Refutation, Repair, Solution,
    Unbounded, Values,
};
use crate::check::{Cases, Multipliers, Node};
use crate::model::{Data, Interval, Item, Model, Names, Raw, Stated};
use crate::number::{Number, Rational};

/// An answer apart from its model, keyed by names: what `exact-lp solve --json` prints.
///
/// It is only a claim until [`verify`](Self::verify) has checked it. [`Answer`], [`Solution`],
/// [`Infeasible`], [`Unbounded`] and [`Repair`] all serialize in this form.
#[derive(Debug, Clone, Default, Deserialize)]
pub struct SavedAnswer {
    pub(super) format: Format<3>,
    pub(super) status: Status,
    #[serde(default)]
    pub(super) relaxed: bool,
    pub(super) objective: Option<Number>,
    pub(super) bound: Option<Number>,
    pub(super) primal: Option<ByName<Number>>,
    pub(super) dual: Option<ByName<Number>>,
    pub(super) reduced_costs: Option<ByName<Number>>,
    pub(super) farkas: Option<ByName<Number>>,
    pub(super) ray: Option<ByName<Number>>,
    pub(super) tree: Option<Vec<StoredNode>>,
    pub(super) derivation: Option<StoredDerivation>,
    pub(super) ranges: Option<StoredRanges>,
    pub(super) degenerate: Option<bool>,
    pub(super) other_optima_possible: Option<bool>,
    pub(super) conflict: Option<Vec<StoredMember>>,
    pub(super) conflict_multipliers: Option<Vec<Number>>,
    #[serde(default, deserialize_with = "in_text_only")]
    pub(super) fragile: bool,
    #[serde(default, deserialize_with = "in_text_only")]
    pub(super) loosened: Option<Number>,
    #[serde(default, deserialize_with = "in_text_only")]
    pub(super) objectives: Option<Vec<Number>>,
    /// The proofs of the other ranks: those after the first, or before the one that is unbounded.
    #[serde(default, deserialize_with = "in_text_only")]
    pub(super) ranks: Option<Vec<StoredProof>>,
    #[serde(default, deserialize_with = "in_text_only")]
    pub(super) repair: Option<Box<StoredRepair>>,
}

/// Why no point is better.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredProof {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dual: Option<ByName<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<Vec<StoredNode>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub derivation: Option<StoredDerivation>,
}

impl From<&Solution> for StoredProof {
    fn from(solution: &Solution) -> Self {
        let data = solution.model().raw();
        match solution.optimality() {
            Optimality::Duals { duals, .. } => {
                Self { dual: named(data.row_names(), duals), ..Self::default() }
            }
            Optimality::Cases(cases) => {
                let SavedAnswer { tree, derivation, .. } =
                    SavedAnswer::default().with_cases(data, cases);
                Self { dual: None, tree, derivation }
            }
        }
    }
}

/// How the model that an answer is about was repaired.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredRepair {
    pub cost: Number,
    pub changes: ByName<Number>,
    pub weights: ByName<Number>,
    /// The optimum of the elastic model.
    pub least: SavedAnswer,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    #[default]
    Limit,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum StoredNode {
    Branch { variable: String, at_most: Number, at_least: Number },
    Dual(ByName<Number>),
    Farkas(ByName<Number>),
    Cases(usize),
    Derived { bound: Option<Number>, steps: Vec<String> },
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct StoredRanges {
    pub cost: ByName<Interval>,
    pub rhs: ByName<Interval>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct StoredMember {
    pub kind: String,
    pub name: String,
    pub side: String,
}

/// Gives [`SavedAnswer`] what depends on the list of its optional keys, in the order of its fields.
macro_rules! optional_keys {
    ($($key:ident),*) => {
        impl SavedAnswer {
            /// The optional keys that the answer has.
            pub(super) fn keys(&self) -> impl Iterator<Item = &'static str> {
                [$(self.$key.is_some().then_some(stringify!($key))),*].into_iter().flatten()
            }
        }

        /// Text leaves out what an answer does not have. A binary format may be unable to tell what
        /// was left out, so it gets every field.
        impl Serialize for SavedAnswer {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let all = !serializer.is_human_readable();
                let wanted = [self.relaxed, $(self.$key.is_some()),*];
                let (fragile, loosened) = (self.fragile && !all, self.loosened.is_some() && !all);
                let later = [self.objectives.is_some(), self.ranks.is_some(), self.repair.is_some()];
                if all && later.contains(&true) {
                    return Err(ser::Error::custom("only a text format can store ranks and repairs"));
                }
                let count = 2 + usize::from(fragile) + usize::from(loosened) + later.into_iter().filter(|&is| is).count()
                    + wanted.into_iter().filter(|&wanted| all || wanted).count();
                let mut fields = serializer.serialize_struct("SavedAnswer", count)?;
                fields.serialize_field("format", &self.format)?;
                fields.serialize_field("status", &self.status)?;
                if all || self.relaxed {
                    fields.serialize_field("relaxed", &self.relaxed)?;
                }
                if fragile {
                    fields.serialize_field("fragile", &true)?;
                }
                if loosened {
                    fields.serialize_field("loosened", &self.loosened)?;
                }
                if later[0] {
                    fields.serialize_field("objectives", &self.objectives)?;
                }
                $(if all || self.$key.is_some() {
                    fields.serialize_field(stringify!($key), &self.$key)?;
                })*
                if later[1] {
                    fields.serialize_field("ranks", &self.ranks)?;
                }
                if later[2] {
                    fields.serialize_field("repair", &self.repair)?;
                }
                fields.end()
            }
        }
    };
}

optional_keys! {
    objective, bound, primal, dual, reduced_costs, farkas, ray, tree, derivation,
    ranges, degenerate, other_optima_possible, conflict, conflict_multipliers
}

fn named(names: &Names, values: &Values) -> Option<ByName<Number>> {
    let numbers = values.numbers().iter().cloned().enumerate();
    Some(ByName { threads: values.threads, ..ByName::nonzero(names, numbers) })
}

fn stored_ranks(optima: &[Solution]) -> Option<Vec<StoredProof>> {
    (!optima.is_empty()).then(|| optima.iter().map(StoredProof::from).collect())
}

fn stored_tree(data: &Data, nodes: &[Node]) -> Option<Vec<StoredNode>> {
    let by_row = |y: &Multipliers| {
        ByName::nonzero(data.row_names(), y.scaled.iter().map(|(i, v)| (*i, v / &y.scale)))
    };
    let store = |node: &Node| match node {
        Node::Branch { column, at_most, at_least } => StoredNode::Branch {
            variable: data.column_names().get(*column).into(),
            at_most: at_most.clone(),
            at_least: at_least.clone(),
        },
        Node::Cases(disjunction) => StoredNode::Cases(*disjunction),
        Node::Derived { bound, steps } => {
            StoredNode::Derived { bound: bound.clone(), steps: lines(steps) }
        }
        Node::Bound(duals) => StoredNode::Dual(by_row(duals)),
        Node::Empty(farkas) => StoredNode::Farkas(by_row(farkas)),
    };
    Some(nodes.iter().map(store).collect())
}

impl SavedAnswer {
    /// The record of a solve that stopped at a limit, with the best point and bound it had.
    /// It proves nothing.
    pub fn stopped(best: Option<&Point>, bound: Option<&Rational>) -> Self {
        Self {
            objective: best.map(|point| point.exact_objective().clone()),
            objectives: best.map(Point::exact_objectives).filter(|all| all.len() > 1),
            bound: bound.map(Number::from),
            primal: best.and_then(|point| named(point.model().raw().column_names(), &point.values)),
            ..best.map_or_else(Self::default, |point| Self::about(point.model()))
        }
    }

    /// What any answer says of its model.
    fn about(model: &Model) -> Self {
        let is_as_released = model.stated().is_linear() && model.raw().later_ranks().is_empty()
            || model.as_released().is_some_and(|old| old == *model);
        Self {
            format: Format(if is_as_released { 1 } else { 3 }),
            loosened: model.raw().loosening().cloned(),
            ..Self::default()
        }
    }

    fn with_cases(self, data: &Data, cases: &Cases) -> Self {
        match cases {
            Cases::Tree(nodes) => Self { tree: stored_tree(data, nodes), ..self },
            Cases::Derived(derivation) => {
                let format =
                    Format(self.format.0.max(if derivation.has_symmetry() { 3 } else { 2 }));
                Self { format, derivation: Some(StoredDerivation::new(data, derivation)), ..self }
            }
        }
    }

    /// Marks the answer as that of the model's relaxation, which is what `verify` will then check.
    #[must_use]
    pub fn of_relaxation(self) -> Self {
        Self { relaxed: true, ..self }
    }

    /// Whether the answer is that of the model's relaxation. It verifies against the integer model
    /// all the same, but proves nothing about whole numbers.
    pub fn is_relaxed(&self) -> bool {
        self.relaxed
    }

    /// The same as [`is_relaxed`](Self::is_relaxed).
    pub fn is_of_relaxation(&self) -> bool {
        self.is_relaxed()
    }

    /// Whether the answer is that of the model once it was [loosened](Model::loosened). It verifies
    /// against the model from before all the same, but proves nothing about that.
    pub fn is_loosened(&self) -> bool {
        self.loosened.is_some()
    }

    /// The cost of the [`Repair`] that the answer is of, if it is of one. It then verifies against the
    /// model from before, and proves that repair the least, and its optimum.
    pub fn repair_cost(&self) -> Option<Rational> {
        self.repair.as_ref().map(|repair| repair.cost.to_rational())
    }

    /// Adds an optimum's ranges. They are saved without their proof.
    #[must_use]
    pub fn with_ranges(self, ranges: &Ranges) -> Self {
        let data = ranges.solution.model().raw();
        let by_name = |names: &Names, ranges: &[Interval]| {
            names.iter().map(String::from).zip(ranges.iter().cloned()).collect()
        };
        let stored = StoredRanges {
            cost: by_name(data.column_names(), &ranges.costs),
            rhs: by_name(data.row_names(), &ranges.right_hand_sides),
        };
        Self {
            ranges: Some(stored),
            degenerate: Some(ranges.is_degenerate()),
            other_optima_possible: Some(ranges.may_have_other_optima()),
            ..self
        }
    }

    /// Adds an infeasible model's conflict. The proof that it is minimal is not saved.
    #[must_use]
    pub fn with_conflict(self, conflict: &Conflict) -> Self {
        let members = conflict.members().iter().map(|member| StoredMember {
            kind: if matches!(member.item, Item::Variable(_)) { "variable" } else { "row" }.into(),
            name: conflict.model.name(member.item).into(),
            side: member.side.to_string(),
        });
        let multipliers =
            conflict.members().iter().map(|member| member.multiplier.as_ref().map(Number::from));
        Self {
            conflict: Some(members.collect()),
            conflict_multipliers: multipliers.collect(),
            ..self
        }
    }
}

impl From<&Solution> for SavedAnswer {
    fn from(solution: &Solution) -> Self {
        let data = solution.model().raw();
        let saved = Self {
            status: Status::Optimal,
            fragile: solution.is_fragile(),
            ranks: stored_ranks(solution.later()),
            ..Self::stopped(Some(solution), None)
        };
        match solution.optimality() {
            Optimality::Duals { duals, .. } => Self {
                dual: named(data.row_names(), duals),
                reduced_costs: solution
                    .reduced_costs()
                    .and_then(|it| named(data.column_names(), it)),
                ..saved
            },
            Optimality::Cases(cases) => saved.with_cases(data, cases),
        }
    }
}

impl From<&Infeasible> for SavedAnswer {
    fn from(proof: &Infeasible) -> Self {
        let data = proof.model().raw();
        let saved = Self {
            status: Status::Infeasible,
            fragile: proof.is_fragile(),
            ..Self::about(proof.model())
        };
        match &*proof.refutation {
            Refutation::Farkas(farkas) => Self { farkas: named(data.row_names(), farkas), ..saved },
            Refutation::Cases(cases) => saved.with_cases(data, cases),
        }
    }
}

impl From<&Unbounded> for SavedAnswer {
    fn from(proof: &Unbounded) -> Self {
        let names = proof.model().raw().column_names();
        Self {
            status: Status::Unbounded,
            primal: named(names, &proof.point().values),
            ray: named(names, proof.direction()),
            fragile: proof.fragile_parts().is_some(),
            ranks: stored_ranks(proof.earlier()),
            ..Self::about(proof.model())
        }
    }
}

impl From<&Repair> for SavedAnswer {
    fn from(repair: &Repair) -> Self {
        let Repair { elastic, least, .. } = repair;
        let names = elastic.original.stated().row_names();
        let stored = StoredRepair {
            cost: least.exact_objective().clone(),
            changes: ByName::nonzero(names, elastic.changes(least.raw())),
            weights: ByName::nonzero(names, elastic.weights.iter().cloned()),
            least: least.into(),
        };
        Self { format: Format(3), repair: Some(stored.into()), ..repair.solution().into() }
    }
}

impl From<&Answer> for SavedAnswer {
    fn from(answer: &Answer) -> Self {
        match answer {
            Answer::Optimal(solution) => solution.into(),
            Answer::Infeasible(proof) => proof.into(),
            Answer::Unbounded(proof) => proof.into(),
        }
    }
}

macro_rules! serialize_as_saved {
    ($($answer:ty),*) => {$(
        impl Serialize for $answer {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                SavedAnswer::from(self).serialize(serializer)
            }
        }
    )*};
}

serialize_as_saved!(Answer, Solution, Infeasible, Unbounded, Repair);
