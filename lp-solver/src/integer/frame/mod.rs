//! The frame in which the search sees the model, so that it does not matter how the user counts.
//!
//! A time in epoch milliseconds is measured from a near origin, and a size in bytes in a large unit:
//! `x = origin + unit · x'`. A large part that is common to the choices of an equation is taken out
//! of a row. All this is exact, and each step of the proof is written in the model's own terms.

mod common_part;
mod units;

use std::collections::BTreeMap;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Sum, Terms, Vector};
use exact_lp_model::contents::{Interval, LinearModel};
use exact_lp_model::proving::{Inequality, Premise, Weights};

/// A variable that is more units than this from 0 gets an origin of its own. Nearer in, floats
/// resolve it to the tolerances of the simplex.
const NEAR: f64 = 1e6;

/// How one variable is measured. An integer variable has a whole origin, and the unit 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Axis {
    pub origin: Number,
    pub unit: Number,
}

impl Axis {
    const PLAIN: &Self = &Self { origin: Number::ZERO, unit: Number::ONE };

    /// From the model's value to the search's.
    pub fn inward(&self, value: &Number) -> Number {
        if self == Self::PLAIN { value.clone() } else { (value - &self.origin) / &self.unit }
    }

    pub fn outward(&self, value: Number) -> Number {
        if self == Self::PLAIN { value } else { value * &self.unit + &self.origin }
    }
}

/// The default leaves a model as it is.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    /// By variable; or none, if all are plain.
    axes: Vec<Axis>,
    /// What is added to a row, or as `None` to the cutoff, to take its common parts out.
    reductions: BTreeMap<Option<(u32, bool)>, Weights>,
}

fn key(premise: Premise) -> Option<(u32, bool)> {
    if let Premise::Row(row, side) = premise { Some((row, side == Side::Upper)) } else { None }
}

impl Frame {
    /// A frame that suits the points near the relaxation's `optimum`.
    pub fn new(data: &LinearModel, optimum: &Vector) -> Self {
        let reductions = common_part::reductions(data).map(|(of, add)| (key(of), add)).collect();
        let values =
            Vec::from_iter(optimum.scaled.iter().map(|x| x.scaled_to_f64(&optimum.scale, 0)));
        let axis = |(column, unit): (usize, Number)| {
            let is_near = |size: f64| size.abs() <= NEAR * unit.to_f64();
            if is_near(values[column]) {
                return Axis { origin: Number::ZERO, unit };
            }
            let (own, value) = (&data.columns()[column], optimum.value(column));
            let mut ends = own.bounds.lower.iter().chain(&own.bounds.upper);
            let end = ends.find(|end| !own.integer && is_near((*end - &value).to_f64()));
            Axis { origin: end.cloned().unwrap_or_else(|| (value / &unit).floor() * &unit), unit }
        };
        let mut axes =
            Vec::from_iter(units::choose(data, &values).into_iter().enumerate().map(axis));
        if axes.iter().all(|axis| axis == Axis::PLAIN) {
            axes = Vec::new();
        }
        Self { axes, reductions }
    }

    pub fn is_plain(&self) -> bool {
        self.axes.is_empty() && self.reductions.is_empty()
    }

    pub fn axis(&self, column: usize) -> &Axis {
        self.axes.get(column).unwrap_or(Axis::PLAIN)
    }

    /// Adds the axis of a variable that equals these terms of integer variables.
    pub fn define(&mut self, terms: &Terms) {
        if !self.axes.is_empty() {
            self.axes.push(Axis { origin: self.at_origin(terms), unit: Number::ONE });
        }
    }

    /// The value that terms in the model's variables have at the origin.
    pub fn at_origin(&self, terms: &Terms) -> Number {
        let mut sum = Sum::default();
        for (column, a) in terms.iter().filter(|_| !self.axes.is_empty()) {
            sum.add_product(a, &self.axis(*column).origin);
        }
        sum.total()
    }

    pub fn bounds(&self, data: &LinearModel, column: usize) -> Interval {
        let own = data.columns().get(column);
        own.map(|own| own.bounds.map(|end| self.axis(column).inward(end))).unwrap_or_default()
    }

    /// One side of a row, as the search sees it.
    pub fn row(&self, data: &LinearModel, row: u32, side: Side) -> Option<Inequality> {
        Some(self.inward(data, Premise::Row(row, side), data.inequality(row as usize, side)?))
    }

    /// That the objective is better than `value`, as the search sees it.
    pub fn cutoff(&self, data: &LinearModel, value: &Number) -> Inequality {
        self.inward(data, Premise::Cutoff, data.cutoff(value))
    }

    fn inward(&self, data: &LinearModel, premise: Premise, mut row: Inequality) -> Inequality {
        if let Some(add) = self.reduction(premise) {
            common_part::add(data, &mut row, add);
        }
        if !self.axes.is_empty() {
            row.most = &row.most - self.at_origin(&row.terms);
            row.terms.iter_mut().for_each(|(column, a)| *a = &*a * &self.axis(*column).unit);
        }
        row
    }

    /// A row of the search, in the model's variables.
    pub fn outward(&self, mut row: Inequality) -> Inequality {
        if !self.axes.is_empty() {
            row.terms.iter_mut().for_each(|(column, a)| *a = &*a / &self.axis(*column).unit);
            row.most = &row.most + self.at_origin(&row.terms);
        }
        row
    }

    /// A point of the search, in the model's variables.
    pub fn point(&self, mut point: Vector) -> Vector {
        for (value, Axis { origin, unit }) in point.scaled.iter_mut().zip(&self.axes) {
            *value = &*value * unit + origin * &point.scale;
        }
        point
    }

    /// Roughly where the search sees a point of the model.
    pub fn floats(&self, point: &Vector) -> Vec<f64> {
        let float = |(column, scaled): (usize, &Number)| match self.axes.get(column) {
            Some(axis) => axis.inward(&point.value(column)).to_f64(),
            None => scaled.scaled_to_f64(&point.scale, 0),
        };
        point.scaled.iter().enumerate().map(float).collect()
    }

    /// The equations that have been added to a premise.
    pub fn reduction(&self, premise: Premise) -> Option<&Weights> {
        self.reductions.get(&key(premise))
    }
}
