//! The exact evaluation of a proposed basis: its values and duals, a Farkas row, or a ray.

use std::collections::HashMap;

use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::contents::Interval;
use exact_lp_model::{BasisStatus, Side};

use crate::Limit;
use crate::control::{Alarm, Control};
use crate::exact::BasisFactor;
use crate::float::{Proposal, enclosed_sum};
use crate::problem::{Outcome, Problem, basic_variables, scatter};

/// A regular basis, factorized for exact solves.
pub struct ExactBasis<'a> {
    problem: &'a Problem<'a>,
    pub statuses: Vec<BasisStatus>,
    evaluated: Evaluated,
}

/// What outlasts a change of anything but the basic columns.
pub struct Evaluated {
    basic: Vec<usize>,
    system: BasisFactor,
    /// The last right-hand side of its values and of its duals, each with its solution.
    solved: Option<[(Vec<Number>, Vector); 2]>,
    /// The bits in the denominators of those, or else of the last basis's, which its own will be near.
    expected: [usize; 2],
}

impl Evaluated {
    /// The same for a `new` problem, in which the `old` variables have these places, if its columns are there.
    pub fn carried(
        mut self,
        old: &Problem,
        new: &Problem,
        places: &[Option<usize>],
    ) -> Option<Self> {
        for j in &mut self.basic {
            *j = places[*j].filter(|&place| new.columns.line(place) == old.columns.line(*j))?;
        }
        Some(self)
    }
}

/// The primal and dual solution of a basis.
pub struct Vertex {
    pub values: Vector,
    pub duals: Vector,
    pub feasible: bool,
    pub dual_feasible: bool,
}

impl Vertex {
    pub fn is_optimal(&self) -> bool {
        self.feasible && self.dual_feasible
    }

    pub fn into_outcome(self, statuses: Vec<BasisStatus>) -> Outcome {
        Outcome::Optimal { values: self.values, duals: self.duals, statuses }
    }
}

/// Whether a nonbasic variable with this reduced cost could improve the objective.
pub fn can_improve(bounds: &Interval, status: BasisStatus, reduced_cost: &Number) -> bool {
    match status {
        _ if bounds.is_point() => false,
        BasisStatus::AtLower => reduced_cost.is_negative(),
        BasisStatus::AtUpper => reduced_cost.is_positive(),
        _ => !reduced_cost.is_zero(),
    }
}

/// Whether `scaled / scale` is within bounds. Floats tell, if it is long and clear of their error.
pub fn is_within(bounds: &Interval, scaled: &Number, scale: &Number) -> bool {
    let is_inside = |side: Side, inward: f64| {
        bounds.side(side).is_none_or(|end| {
            if end.is_zero() {
                return scaled.is_positive() == (side == Side::Lower);
            }
            let value = std::iter::once((inward, scaled.scaled_to_f64(scale, 0)));
            let (room, error) = enclosed_sum(-inward * end.to_f64(), value);
            room > error
        })
    };
    scaled.words().is_none() && is_inside(Side::Lower, 1.0) && is_inside(Side::Upper, -1.0)
        || bounds.violated(scaled, scale).is_none()
}

impl<'a> ExactBasis<'a> {
    /// The basis with these statuses, or `None` if it is singular.
    pub fn new(
        problem: &'a Problem<'a>,
        statuses: Vec<BasisStatus>,
        alarm: Alarm,
    ) -> Result<Option<Self>, Limit> {
        Self::after(None, problem, statuses, alarm)
    }

    /// The same, without a new factorization if the `last` basis of this matrix had the same columns.
    pub fn after(
        last: Option<Evaluated>,
        problem: &'a Problem<'a>,
        statuses: Vec<BasisStatus>,
        alarm: Alarm,
    ) -> Result<Option<Self>, Limit> {
        let basic = basic_variables(&statuses);
        let expected = last.as_ref().map_or([0; 2], |last| last.expected);
        if let Some(evaluated) = last.filter(|last| last.basic == basic) {
            return Ok(Some(Self { problem, statuses, evaluated }));
        }
        debug_assert_eq!((basic.len(), statuses.len()), (problem.rows, problem.variables()));
        let system = BasisFactor::lifting(|| problem.columns_of(&basic), alarm)?;
        Ok(system.ok().map(|system| Self {
            problem,
            statuses,
            evaluated: Evaluated { basic, system, solved: None, expected },
        }))
    }

    pub fn into_parts(self) -> (Vec<BasisStatus>, Evaluated) {
        (self.statuses, self.evaluated)
    }

    pub fn vertex(&mut self, control: &Control) -> Result<Vertex, Limit> {
        let (values, duals) = self.solution(control.alarm)?;
        let within =
            |&j: &usize| is_within(&self.problem.bounds[j], &values.scaled[j], &values.scale);
        let (feasible, dual_feasible) =
            (self.evaluated.basic.iter().all(within), self.is_dual_feasible(&duals));
        Ok(Vertex { values, duals, feasible, dual_feasible })
    }

    /// The value of every variable, and the dual of every row.
    pub fn solution(&mut self, alarm: Alarm) -> Result<(Vector, Vector), Limit> {
        let problem = self.problem;
        let held = self.held(|j| problem.resting_value(j, self.statuses[j]));
        let right = self.right_side(&held);
        let Evaluated { basic, system, solved, expected } = &mut self.evaluated;
        let costs = Vec::from_iter(basic.iter().map(|&j| problem.costs[j].clone()));
        let (values, duals) = match solved.take() {
            Some([x, y]) if x.0 == right && y.0 == costs => (x.1, y.1),
            Some([x, _]) if x.0 == right => (x.1, system.solve_transposed(costs.clone(), alarm)?),
            Some([_, y]) if y.0 == costs => (system.solve(right.clone(), alarm)?, y.1),
            _ => system.solve_both(&right, &costs, *expected, alarm)?,
        };
        *expected = [values.scale.bits(), duals.scale.bits()];
        *solved = Some([(right, values.clone()), (costs, duals.clone())]);
        Ok((self.with_nonbasic(values, &held), duals))
    }

    /// Floats give the signs of the reduced costs that are clear of their error, if the duals are long.
    fn is_dual_feasible(&self, duals: &Vector) -> bool {
        let (problem, statuses) = (self.problem, &self.statuses);
        let floats = duals.scale.words().is_none().then(|| {
            Vec::from_iter(duals.scaled.iter().map(|y| -y.scaled_to_f64(&duals.scale, 0)))
        });
        let clear_sign = |j: usize| {
            let floats = floats.as_ref()?;
            let pairs = problem.columns.line(j).iter().map(|(i, a)| (a.to_f64(), floats[*i]));
            let (cost, error) = enclosed_sum(problem.costs[j].to_f64(), pairs);
            (cost.abs() > error).then(|| Number::ONE.negated_if(cost < 0.0))
        };
        let mut movable = (0..statuses.len())
            .filter(|&j| statuses[j] != BasisStatus::Basic && !problem.bounds[j].is_point());
        !movable.any(|j| {
            let cost = clear_sign(j)
                .unwrap_or_else(|| (problem.reduced_cost_sum(j, duals).sign() as i64).into());
            can_improve(&problem.bounds[j], statuses[j], &cost)
        })
    }

    /// The value of every variable, when the nonbasic ones are `resting` at these.
    pub fn values<'n>(
        &self,
        resting: impl Fn(usize) -> &'n Number,
        alarm: Alarm,
    ) -> Result<Vector, Limit> {
        let held = self.held(resting);
        Ok(self.with_nonbasic(self.evaluated.system.solve(self.right_side(&held), alarm)?, &held))
    }

    /// The variables that are not `resting` at 0, with their values.
    fn held<'n>(&self, resting: impl Fn(usize) -> &'n Number) -> Vec<(usize, &'n Number)> {
        (0..self.statuses.len()).map(|j| (j, resting(j))).filter(|pair| !pair.1.is_zero()).collect()
    }

    /// What the basic columns must add up to, beside those that are `held`.
    fn right_side(&self, held: &[(usize, &Number)]) -> Vec<Number> {
        let mut sums = vec![Sum::default(); self.problem.rows];
        for &(j, value) in held {
            for (row, entry) in self.problem.columns.line(j) {
                sums[*row].subtract_product(entry, value);
            }
        }
        sums.into_iter().map(Sum::total).collect()
    }

    /// The values of all variables, from those that are `basic` and those that are `held`.
    fn with_nonbasic(&self, basic: Vector, held: &[(usize, &Number)]) -> Vector {
        let mut values = self.spread(basic);
        // A long scale is divided only once for each denominator.
        let mut units = HashMap::new();
        for &(j, value) in held {
            values.scaled[j] = match value.words().filter(|_| values.scale.words().is_none()) {
                Some((numerator, denominator)) => {
                    let unit = || &values.scale * Number::word_fraction(1, denominator);
                    &*units.entry(denominator).or_insert_with(unit) * Number::from(numerator)
                }
                None => value * &values.scale,
            };
        }
        values
    }

    /// The dual of every row, when the variables have these costs.
    pub fn duals(&self, cost: impl Fn(usize) -> Number, alarm: Alarm) -> Result<Vector, Limit> {
        self.evaluated
            .system
            .solve_transposed(self.evaluated.basic.iter().map(|&j| cost(j)).collect(), alarm)
    }

    /// A vector by position, as a vector by variable.
    fn spread(&self, by_position: Vector) -> Vector {
        let mut scaled = vec![Number::ZERO; self.statuses.len()];
        self.evaluated
            .basic
            .iter()
            .zip(by_position.scaled)
            .for_each(|(&j, value)| scaled[j] = value);
        Vector { scaled, scale: by_position.scale }
    }

    /// Farkas multipliers from the row of `B⁻¹` of a variable that a proposal finds stuck beyond its
    /// bounds, if that row does prove the problem infeasible.
    pub fn refutation(&self, proposal: Proposal, alarm: Alarm) -> Result<Option<Outcome>, Limit> {
        let Proposal::Infeasible { leaving, below } = proposal else { return Ok(None) };
        let cost =
            |j: usize| if j == leaving { Number::ONE.negated_if(below) } else { Number::ZERO };
        let farkas = self.duals(cost, alarm)?;
        Ok(self.problem.is_refuted_by(&farkas).then_some(Outcome::Infeasible { farkas }))
    }

    /// How each variable moves as a nonbasic one rises or falls by 1.
    pub fn edge(&self, entering: usize, rising: bool, alarm: Alarm) -> Result<Vector, Limit> {
        let mut column = scatter(self.problem.rows, self.problem.columns.line(entering));
        for entry in &mut column {
            *entry = entry.negated_if(rising);
        }
        let mut edge = self.spread(self.evaluated.system.solve(column, alarm)?);
        edge.scaled[entering] = edge.scale.negated_if(!rising);
        Ok(edge)
    }

    /// The edge along which `entering` rises or falls, if it improves the objective without end.
    pub fn ray(
        &self,
        entering: usize,
        rising: bool,
        alarm: Alarm,
    ) -> Result<Option<Vector>, Limit> {
        let ray = self.edge(entering, rising, alarm)?;
        Ok(self.problem.is_ray(&ray).then_some(ray))
    }
}
