//! The last optimum of a series. While its basis stays optimal its duals stay as they are, and its point
//! moves along an edge, so neither takes a solve.

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::{Number, Sum, Terms, Vector};
use exact_lp_model::contents::LinearModel;

use super::vertex::{can_improve, is_within};
use crate::problem::{Outcome, Problem, basic_count};

/// After changes to more bounds than this, it is not tried again as it stands.
const FEW_CHANGES: usize = 8;

/// An optimal basis with its duals, which no change of bounds alters, and a point of its equations.
pub struct Optimum {
    pub statuses: Vec<BasisStatus>,
    values: Vector,
    duals: Vector,
    /// The variables whose bounds have changed since the values met them.
    changed: Vec<usize>,
    /// A factor of the values' scale that has made the steps so far whole, so that they take no gcd.
    grain: Number,
    /// The last nonbasic variable that has moved, and how all move with it, over the rest of that scale.
    edge: Option<(usize, Terms)>,
}

/// A nonbasic variable, and how far its bound has moved it.
pub type Move = (usize, Number);

impl Optimum {
    pub fn of(outcome: &Outcome) -> Option<Self> {
        let Outcome::Optimal { values, duals, statuses } = outcome else { return None };
        let (statuses, values, duals) = (statuses.clone(), values.clone(), duals.clone());
        Some(Self { statuses, values, duals, changed: Vec::new(), grain: Number::ONE, edge: None })
    }

    /// Notes that a variable has new bounds, unless that is one change too many.
    pub fn with_change(mut self, variable: usize) -> Option<Self> {
        if !self.changed.contains(&variable) {
            self.changed.push(variable);
        }
        (self.changed.len() <= FEW_CHANGES).then_some(self)
    }

    /// The nonbasic variables that have moved, if the basis is still dual feasible.
    pub fn moves(&self, problem: &Problem) -> Option<Vec<Move>> {
        let mut moves = Vec::new();
        for &j in self.changed.iter().filter(|&&j| self.statuses[j] != BasisStatus::Basic) {
            if can_improve(
                &problem.bounds[j],
                self.statuses[j],
                &problem.reduced_cost(j, &self.duals),
            ) {
                return None;
            }
            let step = problem.resting_value(j, self.statuses[j]) - self.values.value(j);
            moves.extend((!step.is_zero()).then_some((j, step)));
        }
        Some(moves)
    }

    pub fn has_edge(&self, variable: usize) -> bool {
        self.edge.as_ref().is_some_and(|edge| edge.0 == variable)
    }

    /// Keeps how all variables move as this one rises.
    pub fn set_edge(&mut self, variable: usize, Vector { scaled, scale }: Vector) {
        let rest = &self.values.scale / &self.grain;
        let shared = rest.common_measure(&scale);
        let own = rest / &shared;
        self.values.multiply(&(scale / shared));
        let rates = scaled.into_iter().enumerate().filter(|rate| !rate.1.is_zero());
        let rates = rates.map(|(j, rate)| (j, rate * &own)).collect();
        self.edge = Some((variable, rates));
    }

    /// The optimum after a `step` along the edge, or after none, if the basis is still feasible there.
    pub fn outcome(&mut self, problem: &Problem, step: Option<&Number>) -> Option<Outcome> {
        let values = match step {
            Some(step) => self.follow(step),
            None => self.values.clone(),
        };
        let moved = step.and(self.edge.as_ref()).into_iter().flat_map(|edge| &edge.1);
        let mut doubtful = self.changed.iter().chain(moved.map(|rate| &rate.0));
        if !doubtful.all(|&j| is_within(&problem.bounds[j], &values.scaled[j], &values.scale)) {
            return None;
        }
        if step.is_none() {
            self.changed.clear();
        }
        Some(Outcome::Optimal {
            values,
            duals: self.duals.clone(),
            statuses: self.statuses.clone(),
        })
    }

    /// The point that is a `step` along the edge.
    fn follow(&mut self, step: &Number) -> Vector {
        let mut grain = self.grain.clone();
        step.extend_denominator(&mut grain);
        // Steps of ever new denominators must not make all numbers grow.
        if grain.words().is_some() {
            self.values.multiply(&(&grain / &self.grain));
            self.grain = grain;
        }
        let (mut values, step) = (self.values.clone(), step * &self.grain);
        for (j, rate) in self.edge.iter().flat_map(|edge| &edge.1) {
            let value = &mut values.scaled[*j];
            *value = if rate.words().is_none()
                && [&step, rate, value].iter().all(|it| it.is_integer())
            {
                (&*rate.parts().0 * &*step.parts().0 + &*value.parts().0).into()
            } else {
                let mut sum = Sum::default();
                sum.add_products([(&step, rate), (&Number::ONE, &*value)].into_iter(), false);
                sum.total()
            };
        }
        values
    }

    /// The same basis after rows have come and gone, if that is all, and none that has gone did bind.
    /// The variables of the `new` problem, which is that of `data`, have these `sources` in the `old`.
    pub fn carried(
        mut self,
        old: &Problem,
        new: &Problem,
        data: &LinearModel,
        sources: &[Option<usize>],
    ) -> Option<Self> {
        let (width, scaled) = (old.structurals(), &self.values.scaled);
        let statuses = Vec::from_iter(
            sources.iter().map(|it| it.map_or(BasisStatus::Basic, |j| self.statuses[j])),
        );
        let holds = self.changed.is_empty()
            && old.costs[..width] == new.costs[..width]
            && basic_count(&statuses) == new.rows
            && sources
                .iter()
                .zip(&new.bounds)
                .all(|(j, bounds)| j.is_none_or(|j| old.bounds[j] == *bounds));
        if !holds {
            return None;
        }
        let activity = |j: usize| Sum::dot(&data.rows()[j - width].terms, scaled);
        let value = |(j, source): (usize, &Option<usize>)| {
            source.map_or_else(|| activity(j), |old| scaled[old].clone())
        };
        self.values.scaled = sources.iter().enumerate().map(value).collect();
        self.duals = old.carried_multipliers(self.duals, &sources[width..]);
        let changed = (width..sources.len()).filter(|&j| sources[j].is_none()).collect();
        Some(Self { statuses, changed, edge: None, ..self })
    }
}
