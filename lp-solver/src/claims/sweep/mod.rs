//! The optimum as a function of one cost or one right-hand side.

mod curve;
mod subject;

use std::fmt;

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::Builder;
use exact_lp_model::contents::{Position, Raw, Stated, Table, printable};
use exact_lp_model::{Item, Model, QueryError, Rational, Scalar, readable};

use crate::control::Control;
use crate::{Options, SolveError};
use curve::Sweeper;
use subject::Subject;

/// The optimum as a function of one number of the model. It is straight between its breakpoints.
///
/// `Display` prints a table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sweep {
    subject: String,
    breakpoints: Vec<(Rational, Rational)>,
    infeasible: Vec<(Rational, Rational)>,
    unbounded: Vec<(Rational, Rational)>,
}

impl Sweep {
    /// The number and the optimum, at both ends of the stretch that has an optimum and at each true
    /// change of slope, in rising order. It is empty if there is no such stretch.
    pub fn breakpoints(&self) -> &[(Rational, Rational)] {
        &self.breakpoints
    }

    /// The stretches in which the model is infeasible, but for an end that they share with another.
    pub fn infeasible(&self) -> &[(Rational, Rational)] {
        &self.infeasible
    }

    /// The stretches in which it is unbounded, but for an end that is a breakpoint.
    pub fn unbounded(&self) -> &[(Rational, Rational)] {
        &self.unbounded
    }

    /// The optimum when the number has this value, if that is within the sweep and there is one.
    pub fn at(&self, value: impl Scalar) -> Option<Rational> {
        let value = value.to_value().finite().ok()?.to_rational();
        let next = self.breakpoints.partition_point(|point| point.0 < value);
        let right = self.breakpoints.get(next)?;
        if right.0 == value {
            return Some(right.1.clone());
        }
        let left = &self.breakpoints[next.checked_sub(1)?];
        Some(&left.1 + slope(left, right) * (value - &left.0))
    }
}

/// What was swept, such as "cost of x".
impl Raw for Sweep {
    type Contents = String;
    fn raw(&self) -> &String {
        &self.subject
    }
}

fn slope(left: &(Rational, Rational), right: &(Rational, Rational)) -> Rational {
    (&right.1 - &left.1) / (&right.0 - &left.0)
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "the optimum, by the {}", self.subject)?;
        let mut table = Table::new(&["at", "optimum", "slope from there"]);
        for (number, point) in self.breakpoints.iter().enumerate() {
            let onward = self.breakpoints.get(number + 1).map(|next| readable(&slope(point, next)));
            table.push(vec![readable(&point.0), readable(&point.1), onward.unwrap_or_default()]);
        }
        table.write_section(f)?;
        for (word, stretches) in [("infeasible", &self.infeasible), ("unbounded", &self.unbounded)]
        {
            for (from, to) in stretches {
                writeln!(f, "\n{word} between {} and {}", readable(from), readable(to))?;
            }
        }
        Ok(())
    }
}

pub fn sweep(
    model: &Model,
    item: Item,
    ends: [Value; 2],
    options: &Options,
) -> Result<Sweep, SolveError> {
    model.validate()?;
    let mut first = model.clone();
    if !model.raw().later_ranks().is_empty() {
        Builder::new(&mut first).drop_later_ranks();
    }
    let model = &first;
    let position = model.stated().position_of(item).ok_or(QueryError::ForeignHandle)?;
    let is_row = matches!(position, Position::Row(_));
    let [Ok(from), Ok(to)] = ends.map(Value::finite) else {
        return Err(QueryError::NotFinite.into());
    };
    if from > to {
        return Err(QueryError::EmptyRange.into());
    } else if is_row && (model.raw().is_discrete() || model.raw().rests_on_rows()) {
        return Err(QueryError::IntegerModel.into());
    }
    let mut sweeper = Sweeper {
        subject: Subject { model: model.clone(), position },
        control: Control::auxiliary(options)?,
    };
    let stretch = |from: &Number, to: &Number| (from.to_rational(), to.to_rational());
    let (mut breakpoints, mut outside, mut regardless) = (Vec::new(), Vec::new(), Vec::new());
    if let Some((first, left)) = sweeper.first_inside(&from, &to)? {
        let last = if let Some(start) = left {
            breakpoints = sweeper.breakpoints(start, &to)?;
            Number::from(&breakpoints.last().expect("the start is one").0)
        } else {
            let (last, _) = sweeper.first_inside(&to, &first)?.expect("the first is inside");
            regardless.push(stretch(&first, &last));
            last
        };
        let beyond = [(&from, &first), (&last, &to)].into_iter().filter(|(from, to)| from < to);
        outside.extend(beyond.map(|(from, to)| stretch(from, to)));
    } else {
        outside.push(stretch(&from, &to));
    }
    let (infeasible, unbounded) =
        if is_row { (outside, regardless) } else { (regardless, outside) };
    let kind = if is_row { "right-hand side" } else { "cost" };
    let subject = format!("{kind} of {}", printable(model.stated().name_at(position)));
    Ok(Sweep { subject, breakpoints, infeasible, unbounded })
}
