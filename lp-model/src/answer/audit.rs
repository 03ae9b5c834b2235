//! The exact verdict on a point that another solver gave.

use std::sync::Arc;

use super::{Answer, Certifier, Point};
use crate::check::BasisVerdict;
use crate::model::{
    Basis, Call, Column, Data, Evaluation, Function, Interval, Item, Model, Position, Raw, Sense,
    Side, Stated,
};
use crate::number::{Number, Rational, Sum, Vector};

/// What is exactly true of a point that was claimed to solve a model. `Display` prints a report.
#[derive(Debug, Clone)]
pub struct Audit {
    pub(crate) truth: Answer,
    pub(crate) point: PointCheck,
    /// For each rank, if there is an optimum.
    pub(crate) gaps: Vec<Rational>,
    basis: Option<BasisVerdict>,
    /// The answer of the model with the point's integers, or else of the model, from the point.
    pub(crate) beside: Answer,
}

/// What is exactly true of a claimed point, as far as that takes no solve. `Display` prints a report.
#[derive(Debug, Clone)]
pub struct PointCheck {
    pub(crate) model: Model,
    violations: Vec<Violation>,
    objectives: Vec<Rational>,
    pub(crate) values: Vec<Number>,
    basis: Option<Basis>,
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

/// How far a point is from meeting a formula: the least that it misses a row or a set by, or else 1.
fn shortfall(formula: &Call, at: &mut Evaluation) -> Option<Number> {
    if at.call(formula)?.is_one() {
        return Some(Number::ZERO);
    } else if let Some((form, bounds)) = formula.range() {
        let value = at.form(form)?;
        return Some((bounds.side(bounds.violated(&value, &Number::ONE)?)? - &value).abs());
    }
    // Shared formulas would make a walk of every path take too long.
    let mut parts = || -> Option<Vec<Number>> {
        let of = |part: &Arc<Call>| {
            if Arc::strong_count(part) > 1 && part.range().is_none() {
                at.call(part).map(|it| Number::ONE - it)
            } else {
                shortfall(part, at)
            }
        };
        formula.formulas().map(of).collect()
    };
    let least = match formula.function {
        Function::All => parts()?.into_iter().max(),
        Function::Any => parts()?.into_iter().min(),
        Function::Implies => parts()?.pop(),
        Function::Sos1 | Function::Sos2 => {
            let sizes: Vec<Number> = formula
                .arguments
                .iter()
                .map(|it| Some(at.form(it)?.abs()))
                .collect::<Option<_>>()?;
            let top = (0..sizes.len()).max_by_key(|&at| &sizes[at])?;
            let width = usize::from(formula.function == Function::Sos2);
            let outside = |first: usize| {
                (0..sizes.len())
                    .filter(|at| !(first..=first + width).contains(at))
                    .map(|at| &sizes[at])
                    .max()
            };
            [top.saturating_sub(width), top].into_iter().filter_map(outside).min().cloned()
        }
        _ => None,
    };
    Some(least.unwrap_or(Number::ONE))
}

impl Certifier<'_> {
    /// Judges `values`, one for each variable, against the model's requirements. The basis is only kept.
    pub fn check_point(self, values: Vec<Number>, basis: Option<Basis>) -> PointCheck {
        let (stated, linear) = (self.0.stated(), self.0.raw());
        let mut at = Evaluation::new(stated, &values);
        let whole = |(value, column): (&Number, &Column)| {
            if column.integer {
                (value + Number::word_fraction(1, 2)).floor()
            } else {
                value.clone()
            }
        };
        let rounded = Vec::from_iter(values.iter().zip(stated.columns()).map(whole));
        let mut at_whole = Evaluation::new(stated, &rounded);
        let mut violations = misses(stated, |position| {
            // A switch that is nearly on is on. That it is not whole is a violation of its own.
            if let Some(formula) =
                stated.logic_at(position).filter(|_| !stated.is_relaxed(position))
            {
                return (
                    shortfall(formula, &mut at_whole).map(|it| Number::ONE - it),
                    stated.allowed(position),
                );
            }
            let value = at.form(&stated.form_at(position)).filter(|_| !stated.is_relaxed(position));
            (value, stated.allowed(position))
        });
        let objective = at.form(&stated.objective_form()).filter(|_| !stated.relaxes_objective);
        // What is relaxed, or has no value here, can be judged only with its helpers.
        let is_in_doubt = objective.is_none()
            || stated
                .positions()
                .any(|it| stated.is_relaxed(it) || at.form(&stated.form_at(it)).is_none());
        if is_in_doubt {
            let with_helpers = misses(linear, |it| {
                (Some(Sum::dot(&linear.terms_at(it), &values)), linear.bounds_at(it))
            });
            let worst = |list: &[Violation]| list.first().map(|worst| worst.amount.clone());
            if worst(&with_helpers) > worst(&violations) {
                violations = with_helpers;
            }
        }
        let by_helpers =
            || linear.objective_at(&Vector { scaled: values.clone(), scale: Number::ONE });
        let later = stated.later_ranks().iter().zip(linear.later_ranks()).map(|(own, lowered)| {
            let value = at.form(&own.form).filter(|_| !stated.relaxes_objective);
            value.or_else(|| lowered.form.value(linear, &values)).unwrap_or_default()
        });
        let objectives = [objective.unwrap_or_else(by_helpers)].into_iter().chain(later);
        let objectives = objectives.map(|value| value.to_rational()).collect();
        PointCheck { model: self.0.clone(), violations, objectives, values, basis }
    }

    /// Sets a point beside the true answer of its model.
    pub fn audit(
        point: PointCheck,
        basis: Option<BasisVerdict>,
        beside: Answer,
        truth: Answer,
    ) -> Audit {
        let (data, mut gaps) = (point.model.raw(), Vec::new());
        if let Answer::Optimal(best) = &truth {
            let senses =
                [data.sense()].into_iter().chain(data.later_ranks().iter().map(|it| it.sense));
            for ((own, optimum), sense) in
                point.objectives.iter().zip(best.exact_objectives()).zip(senses)
            {
                gaps.push(
                    (Number::from(own) - optimum)
                        .negated_if(sense == Sense::Maximize)
                        .to_rational(),
                );
            }
        }
        Audit { truth, point, gaps, basis, beside }
    }
}

impl PointCheck {
    /// Every requirement that the point misses, the worst first.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The objective at the point.
    pub fn objective(&self) -> &Rational {
        &self.objectives[0]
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

/// The value of each column, and the basis if there is one.
pub fn claimed(point: &PointCheck) -> (&[Number], Option<&Basis>) {
    (&point.values, point.basis.as_ref())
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
        self.gaps.first()
    }

    /// What is exactly true of the basis that came with the point, if one did and the model is an LP.
    pub fn basis_verdict(&self) -> Option<BasisVerdict> {
        self.basis
    }

    /// Whether the point's integer variables, rounded, are those of an exact optimum; if the model has any.
    pub fn has_optimal_integers(&self) -> Option<bool> {
        let is_optimal = matches!((&self.beside, &self.truth), (Answer::Optimal(own), Answer::Optimal(best)) if own.objectives() == best.objectives());
        self.point.model.stated().has_integers().then_some(is_optimal)
    }

    /// The exact point beside it: the best that has its integers, as reached from where it is.
    pub fn exact_point(&self) -> Option<&Point> {
        if let Answer::Optimal(best) = &self.beside { Some(best) } else { None }
    }

    /// The model's true, proven answer.
    pub fn truth(&self) -> &Answer {
        &self.truth
    }

    /// Whether the model has an optimum, no violation is above `tolerance`, and the gap of each rank is at most
    /// `tolerance × max(1, |optimum|)` in size. With 0, whether the point is exactly optimal.
    pub fn is_within(&self, tolerance: &Rational) -> bool {
        let Answer::Optimal(best) = &self.truth else { return false };
        let is_near = |(gap, optimum): (&Rational, Number)| {
            Number::from(gap).abs() <= Number::from(tolerance) * optimum.abs().max(Number::ONE)
        };
        self.point.is_within(tolerance)
            && self.gaps.iter().zip(best.exact_objectives()).all(is_near)
    }
}
