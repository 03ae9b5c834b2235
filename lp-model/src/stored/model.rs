//! The stored form of a model.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::nonlinear::{Loader, StoredCalls, StoredForm, StoredFunction, StoredLogic, Storer};
use super::parts::{ByName, Format, in_text_only};
use crate::model::{
    Builder, Flat, Function, Interval, Kind, Limits, Model, Position, Rank, Sense, Stated,
    StatedModel,
};
use crate::number::{Number, Value};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredModel {
    format: Format<2>,
    #[serde(default)]
    name: String,
    sense: StoredSense,
    #[serde(default)]
    constant: Number,
    variables: Vec<StoredVariable>,
    constraints: Vec<StoredConstraint>,
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "in_text_only")]
    functions: Vec<StoredFunction>,
    /// Those of the objective.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "in_text_only")]
    calls: StoredCalls,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "in_text_only")]
    loosened: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "in_text_only")]
    relaxed: Option<StoredRelaxation>,
    /// The objectives after the first.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "in_text_only")]
    then: Vec<StoredRank>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRank {
    sense: StoredSense,
    objective: StoredForm,
}

/// What was relaxed, by number.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRelaxation {
    objective: bool,
    constraints: Vec<usize>,
    variables: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredSense {
    Min,
    Max,
}

impl From<Sense> for StoredSense {
    fn from(sense: Sense) -> Self {
        if sense == Sense::Maximize { Self::Max } else { Self::Min }
    }
}

impl From<StoredSense> for Sense {
    fn from(sense: StoredSense) -> Self {
        if matches!(sense, StoredSense::Max) { Self::Maximize } else { Self::Minimize }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredVariable {
    name: String,
    bounds: Interval,
    #[serde(default)]
    cost: Number,
    #[serde(default)]
    integer: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredConstraint {
    name: String,
    terms: ByName<Number>,
    bounds: Interval,
    /// How the row was written, where its bounds no longer show it.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "in_text_only")]
    written: Option<Comparison>,
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "in_text_only")]
    calls: StoredCalls,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "in_text_only")]
    logic: Option<StoredLogic>,
    /// Logic that is not flat, as its position among the functions.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "in_text_only")]
    formula: Option<usize>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Comparison {
    AtMost,
    AtLeast,
    Equal,
    Range,
}

impl From<Limits<()>> for Comparison {
    fn from(limits: Limits<()>) -> Self {
        match limits {
            Limits::AtMost(()) => Self::AtMost,
            Limits::AtLeast(()) => Self::AtLeast,
            Limits::Equal(()) => Self::Equal,
            Limits::Between((), ()) => Self::Range,
        }
    }
}

impl From<Comparison> for Limits<()> {
    fn from(comparison: Comparison) -> Self {
        match comparison {
            Comparison::AtMost => Self::AtMost(()),
            Comparison::AtLeast => Self::AtLeast(()),
            Comparison::Equal => Self::Equal(()),
            Comparison::Range => Self::Between((), ()),
        }
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.validate().map_err(ser::Error::custom)?;
        let (data, is_text) = (self.stated(), serializer.is_human_readable());
        if !(is_text || data.is_linear() && data.later_ranks().is_empty()) {
            return Err(ser::Error::custom(
                "only a text format can store logic, ranks, and terms that are not linear",
            ));
        }
        let mut stored = store(data, is_text);
        let relaxed = StoredRelaxation {
            objective: data.relaxes_objective,
            constraints: (0..data.rows().len())
                .filter(|&row| data.is_relaxed(Position::Row(row)))
                .collect(),
            variables: (0..data.columns().len())
                .filter(|&j| data.columns()[j].was_integer)
                .collect(),
        };
        let is_flat = !relaxed.objective
            && relaxed.constraints.iter().all(|&row| stored.constraints[row].logic.is_some());
        // Format 1 can say that flat logic is relaxed, and that is often all there is to say.
        if (relaxed.objective || !relaxed.constraints.is_empty())
            && !load(store(data, is_text)).is_ok_and(|plain| plain == *self && is_flat)
        {
            (stored.format, stored.relaxed) = (Format(2), Some(relaxed));
        }
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let model = load(StoredModel::deserialize(deserializer)?).map_err(de::Error::custom)?;
        model.validate().map_err(de::Error::custom)?;
        Ok(model)
    }
}

fn load(stored: StoredModel) -> Result<Model, String> {
    let mut model = Model::new();
    let mut builder = Builder::new(&mut model);
    builder.set_name(&stored.name);
    builder.set_loosening(stored.loosened);
    for StoredVariable { name, bounds, cost, integer } in stored.variables {
        builder.column(&name, bounds, cost, integer);
    }
    let loader = Loader::new(builder.data(), stored.functions)?;
    let mut objective = loader.expression(
        builder.data(),
        &ByName::nonzero(builder.data().column_names(), []),
        &stored.calls,
    )?;
    objective.add_multiple(&builder.data().objective_form(), &Value::Finite(Number::ONE));
    objective.constant = objective.constant.plus(&Value::Finite(stored.constant));
    builder.objective(stored.sense.into(), &mut objective)?;
    for StoredRank { sense, objective } in stored.then {
        let mut form = loader.stored_form(builder.data(), objective)?;
        builder.next_rank(sense.into(), &mut form)?;
    }
    for (row, stored) in stored.constraints.into_iter().enumerate() {
        let StoredConstraint { name, terms, bounds, written, calls, logic, formula } = stored;
        let mut body = loader.expression(builder.data(), &terms, &calls)?;
        let is_relaxed = logic.as_ref().is_some_and(|logic| logic.relaxed);
        let condition = logic
            .as_ref()
            .and_then(|logic| builder.data().column_names().find(&logic.when.as_ref()?.0));
        let formula = match (logic, formula) {
            (Some(_), Some(_)) => {
                return Err("a constraint has both `logic` and a `formula`".into());
            }
            (Some(logic), None) => Some(loader.logic(builder.data(), logic)?),
            (None, position) => {
                position.map(|position| loader.function(position).cloned()).transpose()?
            }
        };
        let (constraint, outcome) = match formula {
            Some(_) if body.witnesses().next().is_some() => return Err("logic has no terms".into()),
            Some(formula) => builder.logic(&name, &formula),
            None => builder.constraint(&name, &mut body, Interval::default().into()),
        };
        let comparison = written.map_or(bounds.comparison(), Limits::from);
        outcome.and(builder.set_bounds(constraint.into(), &bounds.into()))?;
        builder.set_comparison(row, comparison);
        if is_relaxed {
            builder.relax(Some(row));
            condition.into_iter().for_each(|column| builder.set_was_integer(column));
        }
    }
    builder.skip_numbered_rows();
    if let Some(StoredRelaxation { objective, constraints, variables }) = stored.relaxed {
        let (rows, columns) = (builder.data().rows().len(), builder.data().columns().len());
        let is_linear = |&row: &usize| {
            row >= rows || matches!(builder.data().kind(Position::Row(row)), Kind::Linear)
        };
        if constraints.iter().any(is_linear) || variables.iter().any(|&column| column >= columns) {
            return Err(
                "`relaxed` lists something that the model lacks, or that cannot be relaxed".into(),
            );
        }
        constraints
            .into_iter()
            .map(Some)
            .chain(objective.then_some(None))
            .for_each(|row| builder.relax(row));
        variables.into_iter().for_each(|column| builder.set_was_integer(column));
    }
    Ok(model)
}

fn store(data: &StatedModel, is_text: bool) -> StoredModel {
    let mut storer = Storer::new(data);
    let calls = storer.calls(&data.objective_form().calls);
    let rank =
        |rank: &Rank| StoredRank { sense: rank.sense.into(), objective: storer.form(&rank.form) };
    let then = Vec::from_iter(data.later_ranks().iter().map(rank));
    let variables = data.columns().iter().zip(data.column_names().iter()).map(|(column, name)| {
        StoredVariable {
            name: name.into(),
            bounds: column.bounds.clone(),
            cost: column.cost.clone(),
            integer: column.integer,
        }
    });
    let constraints = data.rows().iter().enumerate().map(|(i, row)| {
        let (at, mut calls, mut logic, mut formula) =
            (Position::Row(i), StoredCalls::new(), None, None);
        match data.kind(at) {
            Kind::Linear => {}
            Kind::Nonlinear(own) => calls = storer.calls(own),
            Kind::Logic { formula: own, .. } => match Flat::of(own) {
                Some(flat) => logic = Some(storer.logic(flat, data.is_relaxed(at))),
                None => formula = Some(storer.position(own)),
            },
        }
        StoredConstraint {
            name: data.row_names().get(i).into(),
            calls,
            logic,
            formula,
            terms: ByName::nonzero(data.column_names(), row.terms.iter().cloned()),
            bounds: data.allowed(at).clone(),
            written: (is_text && row.comparison != data.allowed(at).comparison())
                .then(|| row.comparison.into()),
        }
    });
    let constraints: Vec<StoredConstraint> = constraints.collect();
    let is_old = |name: &String| Function::named(name).is_some_and(Function::is_extreme);
    let is_old = storer.functions.iter().flat_map(|function| function.keys()).all(is_old);
    let loosened = data.loosening().filter(|_| is_text).cloned();
    StoredModel {
        format: Format(1 + u64::from(loosened.is_some() || !is_old || !then.is_empty())),
        name: data.name().into(),
        sense: data.sense().into(),
        constant: data.constant().clone(),
        variables: variables.collect(),
        constraints,
        relaxed: None,
        functions: storer.functions,
        calls,
        loosened,
        then,
    }
}
