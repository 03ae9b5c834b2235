//! The exact verdict on a point that another solver gave.

use super::{Answer, Certifier};
use crate::model::{Data, Evaluation, Interval, Item, Model, Position, Raw, Side, Stated};
use crate::number::{Number, Rational, Sum, Vector};

/// What is exactly true of a point that was claimed to solve a model. `Display` prints a report.
#[derive(Debug, Clone)]
pub struct Audit {
    pub(crate) truth: Answer,
    pub(crate) point: PointCheck,
    gap: Option<Rational>,
}

/// What is exactly true of a claimed point, as far as that takes no solve. `Display` prints a report.
#[derive(Debug, Clone)]
pub struct PointCheck {
    pub(crate) model: Model,
    violations: Vec<Violation>,
    objective: Rational,
}

/// A requirement that a point misses.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The constraint or variable.
    pub item: Item,
    /// The bound that is passed, or `None` if an integer variable is not whole.
    pub side: Option<Side>,
    /// By how much, as a positive number.
    pub amount: Rational,
}

/// The requirements that are missed, the worst first. `measure` gives a value and its bounds.
fn misses<'a>(
    data: &Data,
    mut measure: impl FnMut(Position) -> (Option<Number>, &'a Interval),
) -> Vec<Violation> {
    let mut missed: Vec<(Number, Position, Option<Side>)> = Vec::new();
    for position in data.positions() {
        let (Some(value), bounds) = measure(position) else { continue };
        if let Some(side) = bounds.violated(&value, &Number::ONE) {
            missed.extend(
                bounds.side(side).map(|bound| ((&value - bound).abs(), position, Some(side))),
            );
        }
        if matches!(position, Position::Column(j) if data.columns()[j].integer)
            && !value.is_integer()
        {
            let above = &value - value.floor();
            missed.push(((Number::ONE - &above).min(above), position, None));
        }
    }
    missed.sort_by(|a, b| b.0.cmp(&a.0));
    missed
        .into_iter()
        .map(|(amount, at, side)| Violation {
            item: data.item(at),
            side,
            amount: amount.to_rational(),
        })
        .collect()
}

impl Certifier<'_> {
    /// Judges `values`, one for each variable, against the model's requirements.
    pub fn check_point(self, values: Vec<Number>) -> PointCheck {
        let (stated, linear) = (self.0.stated(), self.0.raw());
        let mut at = Evaluation::new(stated, &values);
        let mut violations = misses(stated, |position| {
            let value = at.form(&stated.form_at(position)).filter(|_| !stated.is_relaxed(position));
            (value, stated.allowed(position))
        });
        let objective = at.form(&stated.objective_form()).filter(|_| !stated.relaxes_objective);
        // Logic holds or fails. A point that comes with its helpers also shows by how little.
        let is_in_doubt = objective.is_none()
            || stated
                .positions()
                .any(|it| stated.is_relaxed(it) || at.form(&stated.form_at(it)).is_none());
        if !stated.is_linear() {
            let with_helpers = misses(linear, |it| {
                (Some(Sum::dot(&linear.terms_at(it), &values)), linear.bounds_at(it))
            });
            let worst = |list: &[Violation]| list.first().map(|worst| worst.amount.clone());
            if is_in_doubt && worst(&with_helpers) > worst(&violations)
                || !is_in_doubt
                    && linear.disjunctions().is_empty()
                    && worst(&with_helpers) < worst(&violations)
            {
                violations = with_helpers;
            }
        }
        let objective = objective
            .unwrap_or_else(|| linear.objective_at(&Vector { scaled: values, scale: Number::ONE }));
        PointCheck { model: self.0.clone(), violations, objective: objective.to_rational() }
    }

    /// Sets a point beside the true answer of its model.
    pub fn audit(point: PointCheck, truth: Answer) -> Audit {
        let gap = match &truth {
            Answer::Optimal(best) => {
                let gap = Number::from(&point.objective) - best.exact_objective();
                Some(gap.negated_if(point.model.raw().maximizes()).to_rational())
            }
            _ => None,
        };
        Audit { truth, point, gap }
    }
}

impl PointCheck {
    /// Every requirement that the point misses, the worst first.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The objective at the point.
    pub fn objective(&self) -> &Rational {
        &self.objective
    }

    /// Whether no violation is above `tolerance`. With 0, whether the point is exactly feasible.
    pub fn is_within(&self, tolerance: &Rational) -> bool {
        self.violations.first().is_none_or(|worst| worst.amount <= *tolerance)
    }

    /// The model that the point was checked against.
    pub fn model(&self) -> &Model {
        &self.model
    }
}

impl Audit {
    /// Every requirement that the point misses, the worst first.
    pub fn violations(&self) -> &[Violation] {
        self.point.violations()
    }

    /// The objective at the point.
    pub fn objective(&self) -> &Rational {
        self.point.objective()
    }

    /// How much worse than the optimum the point is, if the model has one. Only a point that is
    /// not feasible can have a negative gap.
    pub fn gap(&self) -> Option<&Rational> {
        self.gap.as_ref()
    }

    /// The model's true, proven answer.
    pub fn truth(&self) -> &Answer {
        &self.truth
    }

    /// Whether the model has an optimum, no violation is above `tolerance`, and the gap is at most
    /// `tolerance × max(1, |optimum|)` in size. With 0, whether the point is exactly optimal.
    pub fn is_within(&self, tolerance: &Rational) -> bool {
        let (Answer::Optimal(best), Some(gap)) = (&self.truth, &self.gap) else { return false };
        let scale = best.exact_objective().abs().max(Number::ONE);
        self.point.is_within(tolerance)
            && Number::from(gap).abs() <= Number::from(tolerance) * scale
    }
}
