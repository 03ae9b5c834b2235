//! The domain: the variables' bounds at a node, the rows, what these imply, and the record of why.
//!
//! There is no floating point here. A number that does not fit is rounded the way that claims less,
//! so the checker, which has the true rows, always gets at least as far.

mod analysis;
mod nogoods;
mod presolve;
mod proof;
mod propagation;
mod row;
mod substitution;
mod trail;
mod writer;

use std::ops::Range;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Sum};
use exact_lp_model::contents::LinearModel;
use exact_lp_model::proving::{Inequality, Premise};

use super::frame::Frame;
use analysis::Marks;
pub use analysis::{Learned, Until};
use nogoods::Nogoods;
use proof::Log;
pub use proof::{Charge, Disjunct, Fact, Inference, Reason};
use propagation::Propagator;
pub use row::{Bound, CUTOFF, INFINITE, Origin, Row, UNIT, Weights, gcd, support, to_float};
use row::{FAR, LARGEST, ROOM, in_units};
pub use substitution::Substitution;
pub use trail::{Conflict, Entry};
use trail::{NONE, Trail};
use writer::inequality;

/// The digits kept of coefficients that are rounded. Longer ones would leave none for its multiplier.
const ROW_DIGITS: u32 = 11;
/// The objective's multiplier is a power of ten, so it can keep more.
const OBJECTIVE_DIGITS: u32 = 13;

#[derive(Debug, Default)]
pub struct Domain {
    pub integer: Vec<bool>,
    /// By slot: the limit now, and whether it is strict, which only the cutoff can make it.
    pub limits: Vec<i128>,
    pub strict: Vec<bool>,
    /// The same at the root.
    pub root: Vec<i128>,
    root_strict: Vec<bool>,
    /// The root's tightest limits that are not strict. Cuts and the relaxation use these.
    pub closed: Vec<i128>,
    /// By variable, what no limit of it is larger than. A bound that is further out is not used.
    horizons: Vec<i128>,
    pub rows: Vec<Row>,
    /// How many rows of the model are among them.
    given: usize,
    trail: Trail,
    propagator: Propagator,
    nogoods: Nogoods,
    marks: Marks,
    pub log: Log,
    /// Roughly the terms that have been looked at. Effort is shared out by this, not by a clock.
    pub work: u64,
}

impl Domain {
    pub fn new(data: &LinearModel, frame: &Frame) -> Self {
        let mut domain = Self { propagator: Propagator::new(FAR), ..Self::default() };
        for (column, own) in data.columns().iter().enumerate() {
            let limit = |end: Option<Number>| {
                let units = end.map(|end| in_units(&if own.integer { end.floor() } else { end }));
                units.filter(|units| units.abs() < LARGEST).unwrap_or(INFINITE)
            };
            let bounds = frame.bounds(data, column);
            domain.push_column(own.integer, [bounds.upper, bounds.lower.map(|it| -it)].map(limit));
        }
        let objective = Inequality { most: Number::ZERO, ..frame.cutoff(data, data.constant()) };
        let mut cutoff =
            Row::implied_by(&objective, Premise::Cutoff, OBJECTIVE_DIGITS, &domain.root);
        cutoff.most += FAR;
        domain.rows.push(cutoff);
        domain.add_given_rows(data, frame);
        for row in &mut domain.rows {
            row.is_sum = matches!(row.origin, Origin::Given(it) if frame.reduction(it).is_some());
        }
        domain.narrow_horizons();
        domain.index_rows();
        domain
    }

    /// Adds the rows of the model that it does not have yet, and gives their numbers.
    pub fn add_given_rows(&mut self, data: &LinearModel, frame: &Frame) -> Range<usize> {
        let first = self.rows.len();
        for number in std::mem::replace(&mut self.given, data.rows().len())..data.rows().len() {
            for side in [Side::Upper, Side::Lower] {
                let Some(exact) = frame.row(data, number as u32, side) else { continue };
                let premise = Premise::Row(number as u32, side);
                let row = Row::implied_by(&exact, premise, ROW_DIGITS, &self.closed);
                self.rows.push(Row { is_active: true, ..row });
            }
        }
        first..self.rows.len()
    }

    /// Brings the horizons so near that every row fits, and drops the bounds beyond them.
    fn narrow_horizons(&mut self) {
        for row in &self.rows {
            for &(column, a) in &row.terms {
                let bits = 2 + row.terms.len().ilog2() + a.unsigned_abs().ilog2();
                self.horizons[column] = self.horizons[column].min(ROOM >> bits);
            }
        }
        for slot in 0..self.limits.len() {
            if self.limits[slot].abs() >= self.horizons[slot / 2] {
                (self.limits[slot], self.root[slot], self.closed[slot]) =
                    (INFINITE, INFINITE, INFINITE);
            }
        }
    }

    /// Whether a row's terms add up to less than `ROOM` wherever the limits may go.
    fn fits(&self, row: &Row) -> bool {
        let add = |sum: i128, &(column, a): &(usize, i64)| {
            sum.checked_add(self.horizons[column].checked_mul(a.abs().into())?)
        };
        row.terms.iter().try_fold(0, add).is_some_and(|sum| sum < ROOM)
    }

    fn push_column(&mut self, integer: bool, limits: [i128; 2]) {
        let extent = limits[0].abs().max(limits[1].abs());
        self.horizons.push(extent.saturating_add(2 * UNIT).min(LARGEST));
        for limit in limits.into_iter().filter(|&limit| limit != INFINITE) {
            self.propagator.widest |= limit.unsigned_abs();
        }
        self.integer.push(integer);
        for all in [&mut self.limits, &mut self.root, &mut self.closed] {
            all.extend(limits);
        }
        for all in [&mut self.strict, &mut self.root_strict] {
            all.extend([false; 2]);
        }
        self.trail.latest.extend([NONE; 2]);
        self.propagator.creeps.push(0);
        self.propagator.sums.push(0);
        self.nogoods.push_column();
    }

    /// The domain of a sub-MIP within the present bounds. Its proof is worthless, but not its points.
    pub fn restricted(&self) -> Self {
        let mut restricted = Self {
            propagator: Propagator::new(self.propagator.cutoff),
            given: self.given,
            ..Self::default()
        };
        for (column, &integer) in self.integer.iter().enumerate() {
            let limits = if integer { &self.limits } else { &self.closed };
            restricted.push_column(integer, [limits[2 * column], limits[2 * column + 1]]);
        }
        let kept = self.rows.iter().enumerate().filter(|pair| self.is_in_use(pair.0));
        restricted.rows =
            kept.map(|(_, row)| Row { twin: None, replaces: None, ..row.clone() }).collect();
        restricted.horizons.clone_from(&self.horizons);
        restricted.index_rows();
        restricted
    }

    /// Adds an integer variable that equals `terms`.
    pub fn define(&mut self, terms: &[(usize, i64)]) {
        let fact = self.log.record(Inference::Define(terms.to_vec()));
        self.log.standing.push(fact);
        for (side, sign) in [(Side::Upper, 1), (Side::Lower, -1)] {
            let equation = terms.iter().copied().chain([(self.integer.len(), -1)]);
            let terms = equation.map(|(column, a)| (column, sign * a)).collect();
            let row = Row::new(terms, 0, Origin::Defined(self.integer.len(), side));
            self.rows.push(Row { is_active: true, ..row });
        }
        self.push_column(true, [INFINITE; 2]);
    }

    /// Adds the row that a rounding or a split has shown, as yet inactive, and gives its number.
    pub fn derive(&mut self, inference: Inference) -> usize {
        let (Inference::Round(terms, most, _) | Inference::Split { terms, most, .. }) = &inference
        else {
            unreachable!("no other claim states a row");
        };
        let (terms, most) = (terms.clone(), *most);
        self.rows.push(Row::new(terms, most, Origin::Derived(self.log.record(inference))));
        self.rows.len() - 1
    }

    /// A row without its rounding, but for terms that are fixed.
    pub fn exact_row(&self, row: usize, data: &LinearModel, frame: &Frame) -> Inequality {
        let Row { terms, most, origin, divisor, is_exact, .. } = &self.rows[row];
        let given = match *origin {
            Origin::Given(Premise::Cutoff) => Some(frame.cutoff(data, data.constant())),
            Origin::Given(Premise::Row(row, side)) if !is_exact => frame.row(data, row, side),
            _ => None,
        };
        let Some(given) = given else { return inequality(terms, *most) };
        let terms = given.terms.iter().map(|(column, a)| (*column, a / divisor)).collect();
        Inequality { terms, most: given.most / divisor, ..given }
    }

    /// Records that no point within the present bounds meets the sum of these rows without their rounding.
    pub fn exact_conflict(
        &mut self,
        weights: Vec<(usize, Number)>,
        data: &LinearModel,
        frame: &Frame,
    ) -> Conflict {
        let mut sums = vec![Sum::default(); self.integer.len()];
        for (row, weight) in &weights {
            for (column, a) in &self.exact_row(*row, data, frame).terms {
                sums[*column].add_product(a, weight);
            }
        }
        let terms = sums.into_iter().map(Sum::total).enumerate().filter(|term| !term.1.is_zero());
        let slots = terms.map(|(column, a)| support((column, a.sign() as i64))).collect();
        Conflict::Violated(Reason::Fact(self.log.record(Inference::ExactSum(weights, slots))))
    }

    /// Tightens the cutoff to this right-hand side.
    pub fn cut_off(&mut self, most: &Number) {
        let change =
            (in_units(&(most / &self.rows[CUTOFF].divisor)) - self.propagator.cutoff).min(0);
        self.propagator.cutoff += change;
        self.rows[CUTOFF].most += change;
        self.propagator.activities[CUTOFF].slack += change;
        self.wake(CUTOFF);
    }

    pub fn has_cutoff(&self) -> bool {
        self.propagator.cutoff < FAR
    }

    /// The bound `x <= value` of an integer variable, unless that is beyond its horizon.
    pub fn at_most(&self, column: usize, value: i128) -> Option<Bound> {
        let limit = value.checked_mul(UNIT).filter(|it| it.abs() < self.horizons[column])?;
        Some(Bound { slot: 2 * column, limit })
    }

    #[inline]
    pub fn holds(&self, bound: Bound) -> bool {
        self.limits[bound.slot] <= bound.limit
    }

    /// The distance between a variable's bounds, in units.
    #[inline]
    pub fn range(&self, column: usize) -> i128 {
        let (upper, lower) = (self.limits[2 * column], self.limits[2 * column + 1]);
        if upper.max(lower) == INFINITE { INFINITE } else { upper + lower }
    }

    /// A variable's lower and upper bound, as the relaxation takes them.
    #[inline]
    pub fn ends(&self, column: usize) -> (f64, f64) {
        let limits = if self.integer[column] { &self.limits } else { &self.closed };
        (-to_float(limits[2 * column + 1]), to_float(limits[2 * column]))
    }

    /// The same at the root, where cuts must hold.
    #[inline]
    pub fn root_ends(&self, column: usize) -> (f64, f64) {
        (-to_float(self.closed[2 * column + 1]), to_float(self.closed[2 * column]))
    }

    /// The integer variables that have more than one value left.
    pub fn open_integers(&self) -> impl Iterator<Item = usize> {
        (0..self.integer.len()).filter(|&column| self.integer[column] && self.range(column) > 0)
    }

    /// How many integer variables the root's bounds leave open.
    pub fn open_at_root(&self) -> usize {
        let is_open = |ends: &[i128]| ends[0].saturating_add(ends[1]) > 0;
        self.root.chunks(2).zip(&self.integer).filter(|(ends, is)| **is && is_open(ends)).count()
    }
}
