//! The dual simplex in wide floats. Nothing is small in itself there, so its only tolerance is that of
//! the numbers for cancellation. Ties are broken as by an infinitely small change of the costs.

use exact_lp_model::BasisStatus::{self, AtLower, AtUpper, Basic, Free};
use exact_lp_model::arithmetic::Number;

use super::basis::BasisFactor;
use super::number::Wide;
use crate::Limit;
use crate::control::{Alarm, Control};
use crate::float::Proposal;
use crate::lu::{Field, Singular};
use crate::problem::basic_variables;
use crate::sparse::Sparse;

/// A pivot must come out the same from its row and from its column, to so many bits for each full limb.
const AGREEMENT: usize = 20;
/// More pivots than this for each row or column, whichever are fewer, and for each limb, suggest a lack
/// of precision.
const PIVOTS_PER_LINE: usize = 3;

/// Logarithms that differ by more than this need no second look.
const CLEAR_GAP: f64 = 1e-6;

/// Costs, and the lower and the upper bound of each variable.
pub struct Numbers {
    pub costs: Vec<Wide>,
    pub bounds: Vec<[Option<Wide>; 2]>,
}

pub struct Simplex<'a> {
    columns: &'a Sparse<Wide>,
    /// The limbs of each number.
    length: usize,
    pub statuses: Vec<BasisStatus>,
    basic: Vec<usize>,
    factor: BasisFactor,
    /// By position, as are the logarithms of the Devex weights.
    values: Vec<Wide>,
    weights: Vec<f64>,
    reduced_costs: Vec<Wide>,
    /// The reduced costs of the change that breaks ties.
    nudges: Vec<Wide>,
}

impl<'a> Simplex<'a> {
    /// At this basis, with logicals for the columns that make it singular.
    pub fn new(
        columns: &'a Sparse<Wide>,
        length: usize,
        statuses: Vec<BasisStatus>,
        alarm: Alarm,
    ) -> Result<Option<Self>, Limit> {
        let basic = basic_variables(&statuses);
        let mut simplex = Self {
            columns,
            length,
            statuses,
            weights: vec![0.0; basic.len()],
            basic,
            factor: BasisFactor::default(),
            values: Vec::new(),
            reduced_costs: Vec::new(),
            nudges: Vec::new(),
        };
        let Err(Singular { rows, columns }) = simplex.factorize(alarm)? else {
            return Ok(Some(simplex));
        };
        for (row, position) in rows.into_iter().zip(columns) {
            simplex.exchange(position, simplex.statuses.len() - simplex.basic.len() + row, AtLower);
        }
        Ok(simplex.factorize(alarm)?.ok().map(|()| simplex))
    }

    fn exchange(&mut self, position: usize, entering: usize, rest: BasisStatus) {
        self.statuses[std::mem::replace(&mut self.basic[position], entering)] = rest;
        self.statuses[entering] = Basic;
    }

    fn factorize(&mut self, alarm: Alarm) -> Result<Result<(), Singular>, Limit> {
        let mut matrix = Sparse::default();
        self.basic.iter().for_each(|&j| matrix.push_line(self.columns.line(j).iter().cloned()));
        self.factor.factorize(&matrix, alarm)
    }

    /// Computes the reduced costs, and puts each nonbasic variable at the bound that its own calls for.
    /// Gives how many have no such bound.
    pub fn price(&mut self, Numbers { costs, bounds }: &Numbers) -> usize {
        let duals =
            self.factor.solve_transposed(self.basic.iter().map(|&j| costs[j].clone()).collect());
        let mut wrong = 0;
        self.reduced_costs = vec![Wide::default(); costs.len()];
        for (j, status) in self.statuses.iter_mut().enumerate().filter(|pair| *pair.1 != Basic) {
            let cost = costs[j].minus_dot(self.columns.line(j), &duals);
            let wants_upper = if cost.is_zero() { *status == AtUpper } else { cost.is_negative() };
            *status = match &bounds[j] {
                [None, None] => Free,
                [Some(_), upper] if upper.is_none() || !wants_upper => AtLower,
                _ => AtUpper,
            };
            wrong += usize::from(!cost.is_zero() && bounds[j][usize::from(wants_upper)].is_none());
            self.reduced_costs[j] = cost;
        }
        wrong
    }

    /// Computes the basic values, and gives how many are out of bounds.
    pub fn evaluate(&mut self, numbers: &Numbers) -> usize {
        let mut right = vec![Wide::default(); self.basic.len()];
        for j in (0..self.statuses.len()).filter(|&j| self.statuses[j] != Basic) {
            let resting = self.resting_value(j, numbers);
            self.columns.line(j).iter().for_each(|(i, a)| right[*i].subtract_product(a, &resting));
        }
        self.values = self.factor.solve(right);
        (0..self.basic.len()).filter_map(|position| self.excess(position, numbers)).count()
    }

    /// The value of every variable.
    pub fn values(&self, numbers: &Numbers) -> Vec<Wide> {
        let mut values =
            Vec::from_iter((0..self.statuses.len()).map(|j| self.resting_value(j, numbers)));
        self.basic.iter().zip(&self.values).for_each(|(&j, value)| values[j] = value.clone());
        values
    }

    fn resting_value(&self, variable: usize, numbers: &Numbers) -> Wide {
        let bound = &numbers.bounds[variable][usize::from(self.statuses[variable] == AtUpper)];
        bound.clone().unwrap_or_default()
    }

    /// How far a basic variable is above its bounds, or as a negative number below them.
    fn excess(&self, position: usize, numbers: &Numbers) -> Option<Wide> {
        numbers.bounds[self.basic[position]].iter().zip([true, false]).find_map(
            |(bound, is_lower)| {
                let excess = self.values[position].minus(bound.as_ref()?);
                (!excess.is_zero() && excess.is_negative() == is_lower).then_some(excess)
            },
        )
    }

    /// Pivots from a dual feasible basis. It is undecided if it lacks precision.
    pub fn solve(&mut self, numbers: &Numbers, control: &mut Control) -> Result<Proposal, Limit> {
        self.price(numbers);
        self.evaluate(numbers);
        let nudge = |(j, &status): (usize, &BasisStatus)| {
            let size =
                if matches!(status, Basic | Free) { 0 } else { 10_007 + j as i64 * 6_183 % 10_007 };
            Wide::new(&size.into(), 0, self.length).negated_if(status == AtUpper)
        };
        self.nudges = self.statuses.iter().enumerate().map(nudge).collect();
        let range =
            |[lower, upper]: &[Option<Wide>; 2]| Some(upper.as_ref()?.minus(lower.as_ref()?));
        let ranges: Vec<Option<Wide>> = numbers.bounds.iter().map(range).collect();
        let rows = self.basic.len();
        for _ in 0..PIVOTS_PER_LINE * self.length * (30 + rows.min(self.statuses.len() - rows)) {
            let faults = (0..rows).filter_map(|position| {
                let excess = self.excess(position, numbers)?;
                Some((excess.log2() - self.weights[position], position, excess))
            });
            let Some((_, position, excess)) = faults.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return Ok(Proposal::Optimal);
            };
            let row = self.row(position, &ranges);
            let below = excess.is_negative();
            let Some((entering, excess)) = self.long_step(&row, excess, &ranges) else {
                return Ok(Proposal::Infeasible { leaving: self.basic[position], below });
            };
            control.pivot()?;
            if !self.pivot(position, entering, &row, &excess, numbers) {
                break;
            } else if self.factor.is_stale() {
                if self.factorize(control.alarm)?.is_err() || self.price(numbers) > 0 {
                    break;
                }
                self.evaluate(numbers);
            }
        }
        Ok(Proposal::Undecided)
    }

    /// The rate at which a basic variable rises with each nonbasic one that moves it.
    fn row(&self, position: usize, ranges: &[Option<Wide>]) -> Vec<(usize, Wide)> {
        let mut unit = vec![Wide::default(); self.basic.len()];
        unit[position] = Wide::new(&Number::ONE, 0, self.length);
        let inverse = self.factor.solve_transposed(unit);
        let nonbasic = (0..ranges.len()).filter(|&j| {
            self.statuses[j] != Basic && !ranges[j].as_ref().is_some_and(Wide::is_zero)
        });
        let rates =
            nonbasic.map(|j| (j, Wide::default().minus_dot(self.columns.line(j), &inverse)));
        rates.filter(|rate| !rate.1.is_zero()).collect()
    }

    /// Flips boxed variables for as long as that leaves an excess. Gives the variable to enter, and what is left.
    fn long_step<'r>(
        &mut self,
        row: &'r [(usize, Wide)],
        mut excess: Wide,
        ranges: &[Option<Wide>],
    ) -> Option<(&'r (usize, Wide), Wide)> {
        let (is_below, mut right) = (excess.is_negative(), Vec::new());
        loop {
            let entering @ (j, rate) = self.ratio_test(row, is_below)?;
            let is_upper = self.statuses[*j] == AtUpper;
            let fall = ranges[*j].clone().unwrap_or_default().negated_if(!is_upper);
            let left = excess.minus(&rate.times(&fall));
            if fall.is_zero() || left.is_zero() || left.is_negative() != is_below {
                if !right.is_empty() {
                    let falls = self.factor.solve(right);
                    self.values
                        .iter_mut()
                        .zip(falls)
                        .for_each(|(value, fall)| *value = value.minus(&fall));
                }
                return Some((entering, excess));
            }
            right.resize(self.basic.len(), Wide::default());
            self.columns.line(*j).iter().for_each(|(i, a)| right[*i].subtract_product(a, &fall));
            (self.statuses[*j], excess) = (if is_upper { AtLower } else { AtUpper }, left);
        }
    }

    /// Of the variables that can bring the row's own back, the one whose reduced cost first reaches zero.
    fn ratio_test<'r>(
        &self,
        row: &'r [(usize, Wide)],
        is_below: bool,
    ) -> Option<&'r (usize, Wide)> {
        let helps = |(j, rate): &&(usize, Wide)| {
            self.statuses[*j] != if rate.is_negative() == is_below { AtLower } else { AtUpper }
        };
        row.iter().filter(helps).reduce(|best, next| {
            let ratio = |(j, rate): &(usize, Wide)| self.reduced_costs[*j].log2() - rate.log2();
            let gap = ratio(next) - ratio(best);
            if gap.abs() > CLEAR_GAP {
                return if gap < 0.0 { next } else { best };
            }
            // The sign of |dₙ / αₙ| - |d_b / α_b|, without a division.
            let lead = |costs: &[Wide]| {
                let [own, other] =
                    [(next, best), (best, next)].map(|(a, b)| costs[a.0].times(&b.1).abs());
                Some(own.minus(&other)).filter(|lead| !lead.is_zero())
            };
            let lead = lead(&self.reduced_costs).or_else(|| lead(&self.nudges));
            if lead.map_or_else(|| next.1.log2() > best.1.log2(), |it| it.is_negative()) {
                next
            } else {
                best
            }
        })
    }

    /// Exchanges two variables, unless the row and the column disagree on their rate.
    fn pivot(
        &mut self,
        position: usize,
        (entering, rate): &(usize, Wide),
        row: &[(usize, Wide)],
        excess: &Wide,
        numbers: &Numbers,
    ) -> bool {
        let mut column = vec![Wide::default(); self.basic.len()];
        self.columns.line(*entering).iter().for_each(|(i, a)| column[*i] = a.clone());
        let direction = self.factor.solve(column);
        let pivot = rate.clone().negated_if(true);
        if direction[position].minus(&pivot).log2()
            > pivot.log2() - (AGREEMENT * (self.length - 1)) as f64
        {
            return false;
        }
        let inverse = rate.reciprocal();
        for costs in [&mut self.reduced_costs, &mut self.nudges] {
            let step = costs[*entering].times(&inverse);
            row.iter().for_each(|(j, rate)| costs[*j].subtract_product(rate, &step));
            costs[self.basic[position]] = step;
        }
        let fall = excess.times(&inverse);
        let (step, weight) = (fall.clone().negated_if(true), self.weights[position] - pivot.log2());
        for (at, entry) in direction.iter().enumerate().filter(|pair| !pair.1.is_zero()) {
            self.values[at].subtract_product(entry, &step);
            self.weights[at] = self.weights[at].max(weight + entry.log2());
        }
        self.values[position] = self.resting_value(*entering, numbers).minus(&fall);
        self.weights[position] = weight.max(0.0);
        self.factor.update(position, direction);
        self.exchange(position, *entering, if excess.is_negative() { AtLower } else { AtUpper });
        true
    }
}
