//! The stored form of a model.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::parts::{ByName, Format};
use crate::bounds::Interval;
use crate::number::Number;
use crate::report::printable;
use crate::{Model, Sense};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredModel {
    format: Format,
    #[serde(default)]
    name: String,
    sense: StoredSense,
    #[serde(default)]
    constant: Number,
    variables: Vec<StoredVariable>,
    constraints: Vec<StoredConstraint>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredSense {
    Min,
    Max,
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
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.validate().map_err(ser::Error::custom)?;
        let data = &*self.data;
        let variables = data.columns.iter().zip(data.column_names.iter()).map(|(column, name)| {
            StoredVariable {
                name: name.into(),
                bounds: column.bounds.clone(),
                cost: column.cost.clone(),
                integer: column.integer,
            }
        });
        let constraints =
            data.rows.iter().zip(data.row_names.iter()).map(|(row, name)| StoredConstraint {
                name: name.into(),
                terms: ByName::nonzero(&data.column_names, row.terms.iter().cloned()),
                bounds: row.bounds.clone(),
            });
        let stored = StoredModel {
            format: Format,
            name: data.name.clone(),
            sense: if data.maximizes() { StoredSense::Max } else { StoredSense::Min },
            constant: data.constant.clone(),
            variables: variables.collect(),
            constraints: constraints.collect(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredModel::deserialize(deserializer)?;
        let mut model = Self::new();
        let owner = model.owner;
        let data = model.edit();
        (data.name, data.constant) = (stored.name, stored.constant);
        data.sense = match stored.sense {
            StoredSense::Min => Sense::Minimize,
            StoredSense::Max => Sense::Maximize,
        };
        for variable in stored.variables {
            let index = data.push_column(owner, &variable.name, variable.bounds);
            (data.columns[index].cost, data.columns[index].integer) =
                (variable.cost, variable.integer);
        }
        for row in stored.constraints {
            let unknown = |name: &str| {
                de::Error::custom(format!("there is no variable `{}`", printable(name)))
            };
            let terms = row.terms.resolve(&data.column_names).map_err(unknown)?;
            data.push_row(owner, &row.name, terms, row.bounds);
        }
        model.validate().map_err(de::Error::custom)?;
        Ok(model)
    }
}
