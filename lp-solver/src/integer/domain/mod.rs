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
mod trail;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::LinearModel;
use exact_lp_model::proving::{Inequality, Premise};

use analysis::Marks;
pub use analysis::{Learned, Until};
use nogoods::Nogoods;
pub use proof::{Charge, Disjunct, Fact, Inference, Reason};
use proof::{Log, inequality};
use propagation::Propagator;
pub use row::{Bound, CUTOFF, INFINITE, Origin, Row, UNIT, Weights, gcd, support};
use row::{FAR, LARGEST, scaled};
pub use trail::{Conflict, Entry};
use trail::{NONE, Trail};

/// The digits kept of a row's coefficients. Longer ones would leave none for its multiplier.
const ROW_DIGITS: u32 = 11;
/// The objective's multiplier is a power of ten, so it can keep more.
const OBJECTIVE_DIGITS: u32 = 13;

#[derive(Debug, Default)]
pub struct Domain {
    pub integer: Vec<bool>,
    /// By slot: the limit now, and whether it is strict, which only the cutoff can make it.
    pub limits: Vec<i64>,
    pub strict: Vec<bool>,
    /// The same at the root.
    pub root: Vec<i64>,
    root_strict: Vec<bool>,
    /// The root's tightest limits that are not strict. Cuts and the relaxation use these.
    pub closed: Vec<i64>,
    pub rows: Vec<Row>,
    trail: Trail,
    propagator: Propagator,
    nogoods: Nogoods,
    marks: Marks,
    pub log: Log,
    /// Roughly the terms that have been looked at. Effort is shared out by this, not by a clock.
    pub work: u64,
}

impl Domain {
    pub fn new(data: &LinearModel) -> Self {
        let mut domain = Self { propagator: Propagator::new(FAR), ..Self::default() };
        for column in data.columns() {
            let limit = |end: Option<Number>| {
                let end = end.map(|end| if column.integer { end.floor() } else { end });
                let units = end.map_or(FAR, |end| scaled(&end, 0));
                let floor = i128::from(-LARGEST / UNIT * UNIT);
                if units > LARGEST.into() { INFINITE } else { units.max(floor) as i64 }
            };
            let lower = column.bounds.lower.as_ref().map(|lower| -lower);
            domain.push_column(column.integer, [column.bounds.upper.clone(), lower].map(limit));
        }
        let objective = data.cutoff(data.constant());
        let mut cutoff =
            Row::implied_by(&objective, Premise::Cutoff, OBJECTIVE_DIGITS, &domain.root);
        cutoff.most += FAR - scaled(&objective.most, cutoff.exponent);
        domain.rows.push(cutoff);
        for number in 0..data.rows().len() {
            for side in [Side::Upper, Side::Lower] {
                let Some(exact) = data.inequality(number, side) else { continue };
                let row = Row::implied_by(
                    &exact,
                    Premise::Row(number as u32, side),
                    ROW_DIGITS,
                    &domain.root,
                );
                domain.rows.push(Row { is_active: true, ..row });
            }
        }
        domain.index_rows();
        domain
    }

    fn push_column(&mut self, integer: bool, limits: [i64; 2]) {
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
        let mut restricted =
            Self { propagator: Propagator::new(self.propagator.cutoff), ..Self::default() };
        for (column, &integer) in self.integer.iter().enumerate() {
            let limits = if integer { &self.limits } else { &self.closed };
            restricted.push_column(integer, [limits[2 * column], limits[2 * column + 1]]);
        }
        let kept = self.rows.iter().enumerate().filter(|pair| self.is_in_use(pair.0));
        restricted.rows =
            kept.map(|(_, row)| Row { twin: None, replaces: None, ..row.clone() }).collect();
        restricted.index_rows();
        restricted
    }

    /// Adds an integer variable that equals `terms`. Its equation gets the number `row` in the proof.
    pub fn define(&mut self, terms: &[(usize, i64)], row: usize) {
        let fact = self.log.record(Inference::Define(terms.to_vec()));
        self.log.standing.push(fact);
        for (side, sign) in [(Side::Upper, 1), (Side::Lower, -1)] {
            let equation = terms.iter().copied().chain([(self.integer.len(), -1)]);
            let terms = equation.map(|(column, a)| (column, sign * a)).collect();
            let row = Row::new(terms, 0, Origin::Given(Premise::Row(row as u32, side)));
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

    /// A row as the checker has it, but for terms that are fixed.
    pub fn exact_row(&self, row: usize, data: &LinearModel) -> Inequality {
        let Row { terms, most, origin, .. } = &self.rows[row];
        let given = match origin {
            Origin::Given(Premise::Row(row, side)) => data.inequality(*row as usize, *side),
            _ => None,
        };
        given.unwrap_or_else(|| inequality(terms, *most))
    }

    /// Tightens the cutoff to this right-hand side.
    pub fn cut_off(&mut self, most: &Number) {
        let change = (scaled(most, self.rows[CUTOFF].exponent) - self.propagator.cutoff).min(0);
        self.propagator.cutoff += change;
        self.rows[CUTOFF].most += change;
        self.propagator.activities[CUTOFF].slack += change;
        self.wake(CUTOFF);
    }

    pub fn has_cutoff(&self) -> bool {
        self.propagator.cutoff < FAR
    }

    #[inline]
    pub fn holds(&self, bound: Bound) -> bool {
        self.limits[bound.slot] <= bound.limit
    }

    /// The distance between a variable's bounds, in units.
    #[inline]
    pub fn range(&self, column: usize) -> i64 {
        let (upper, lower) = (self.limits[2 * column], self.limits[2 * column + 1]);
        if upper.max(lower) == INFINITE { INFINITE } else { upper + lower }
    }

    /// A variable's lower and upper bound, as the relaxation takes them.
    #[inline]
    pub fn ends(&self, column: usize) -> (f64, f64) {
        let limits = if self.integer[column] { &self.limits } else { &self.closed };
        let end =
            |limit: i64| if limit == INFINITE { f64::INFINITY } else { limit as f64 / UNIT as f64 };
        (-end(limits[2 * column + 1]), end(limits[2 * column]))
    }

    /// The integer variables that have more than one value left.
    pub fn open_integers(&self) -> impl Iterator<Item = usize> {
        (0..self.integer.len()).filter(|&column| self.integer[column] && self.range(column) > 0)
    }
}
