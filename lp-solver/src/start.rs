//! Where an integer search is asked to start.

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{Raw, Stated};
use exact_lp_model::{Model, Point};

use crate::control::Control;

/// The values that a point gives the columns of another model, or else 0. Helpers go by their names.
pub fn values(point: &Point, model: &Model) -> Vector {
    let (from, to) = (point.model(), model.raw());
    let value = |column: usize| {
        let old = from.stated().column_of(to.variable(column));
        let old = old.or_else(|| from.raw().column_names().find(to.column_names().get(column)));
        old.map_or(Number::ZERO, |old| point.raw().scaled[old].clone())
    };
    Vector {
        scaled: (0..to.columns().len()).map(value).collect(),
        scale: point.raw().scale.clone(),
    }
}

/// The whole values of the integer columns that the search is to start with, and 0 for the others.
pub fn whole_values(model: &Model, control: &Control) -> Option<Vec<Number>> {
    let (data, options) = (model.raw(), control.options);
    let mut all = match (&control.hint, &options.point) {
        (Some(hint), _) => hint.values(),
        (None, Some(point)) => values(point, model).values(),
        (None, None) if options.hint.is_empty() => return None,
        (None, None) => Vec::new(),
    };
    all.resize(data.columns().len(), Number::ZERO);
    for (variable, value) in options.hint.iter().filter(|_| control.hint.is_none()) {
        data.column_of(*variable).into_iter().for_each(|column| all[column] = value.clone());
    }
    for (value, column) in all.iter_mut().zip(data.columns()) {
        *value = if column.integer {
            (&*value + Number::word_fraction(1, 2)).floor()
        } else {
            Number::ZERO
        };
    }
    Some(all)
}
