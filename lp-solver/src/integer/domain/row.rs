//! Bounds and rows in machine words.

use std::rc::Rc;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::proving::{Inequality, Premise};
use exact_lp_model::{BasisStatus, Side};

use super::Fact;

/// Values are counted in millionths, so that the usual decimal bounds are exact.
pub const UNIT: i64 = 1_000_000;
/// The limit of a bound that is not there.
pub const INFINITE: i64 = i64::MAX;
/// No limit is larger than this, and no right-hand side than `FAR`, so no sum overflows an `i128`.
pub const LARGEST: i64 = 1 << 54;
pub const FAR: i128 = 1 << 120;
/// The row which says that the objective is better than the best point's.
pub const CUTOFF: usize = 0;

/// Rows, each with a positive multiplier.
pub type Weights = Vec<(u32, i64)>;

/// A bound on a variable. Slot `2j` says `x <= limit`, and slot `2j + 1` says `-x <= limit`, so a
/// smaller limit is always a tighter one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub slot: usize,
    pub limit: i64,
}

impl Bound {
    /// The bound `x <= value`, unless that is too far out.
    pub fn at_most(column: usize, value: f64) -> Option<Self> {
        let fits = value.abs() < (LARGEST / UNIT - 1) as f64;
        fits.then(|| Self { slot: 2 * column, limit: value as i64 * UNIT })
    }

    pub fn column(self) -> usize {
        self.slot / 2
    }

    pub fn side(self) -> Side {
        if self.slot.is_multiple_of(2) { Side::Upper } else { Side::Lower }
    }

    pub fn value(self) -> Number {
        Number::word_fraction(self.limit.into(), UNIT as u64).negated_if(self.side() == Side::Lower)
    }

    /// What holds of an integer variable where this bound does not.
    pub fn negation(self) -> Self {
        Self { slot: self.slot ^ 1, limit: -self.limit - UNIT }
    }
}

/// The slot of the bound at which a term is least.
#[inline]
pub fn support((column, coefficient): (usize, i64)) -> usize {
    2 * column + usize::from(coefficient > 0)
}

/// Why a row holds.
#[derive(Debug, Clone)]
pub enum Origin {
    Given(Premise),
    Derived(Rc<Fact>),
}

/// The inequality `terms · x <= most / UNIT`.
#[derive(Debug, Clone)]
pub struct Row {
    /// In the order of the variables.
    pub terms: Vec<(usize, i64)>,
    pub most: i128,
    pub strict: bool,
    pub origin: Origin,
    /// The origin's row, divided by 10 to this power, implies this one.
    pub exponent: i64,
    /// Whether it does not, since the row could not be rounded safely. It then only guides.
    pub is_advisory: bool,
    /// Whether nothing of it was rounded, so that it can stand for the origin's row.
    pub is_exact: bool,
    /// Roughly the decimal digits of its largest coefficient.
    pub digits: i32,
    /// Whether it takes part in the search. A row that does not may still be a part of the proof.
    pub is_active: bool,
    pub is_cut: bool,
    /// The row that it is a stronger form of.
    pub replaces: Option<usize>,
    /// The row with the opposite terms.
    pub twin: Option<usize>,
}

impl Row {
    pub fn new(terms: Vec<(usize, i64)>, most: i128, origin: Origin) -> Self {
        let largest = terms.iter().map(|term| term.1.unsigned_abs()).max().unwrap_or(1);
        Self {
            terms,
            most,
            strict: false,
            origin,
            exponent: 0,
            is_advisory: false,
            digits: (3 * largest).ilog10() as i32,
            is_exact: true,
            is_active: false,
            is_cut: false,
            replaces: None,
            twin: None,
        }
    }

    /// What `exact` implies within these limits, with coefficients of at most so many digits.
    pub fn implied_by(exact: &Inequality, premise: Premise, digits: u32, limits: &[i64]) -> Self {
        let short = |&(column, ref a): &(usize, Number)| match a.words() {
            Some((a, 1)) if a.unsigned_abs() < 10u64.pow(digits) => Some((column, a)),
            _ => None,
        };
        let (mut exponent, mut loss) = (0, Some(0));
        let terms: Option<_> = exact.terms.iter().map(short).collect();
        let is_short = terms.is_some();
        let terms = terms.unwrap_or_else(|| {
            let largest = exact.terms.iter().map(|term| term.1.log2()).fold(f64::MIN, f64::max);
            exponent = (largest * std::f64::consts::LOG10_2).ceil() as i64 - i64::from(digits);
            let divisor = Number::power_of_ten(exponent);
            let round = |(column, a): &(usize, Number)| {
                let a = a / &divisor;
                let floor = a.floor().words().map_or(0, |words| words.0);
                (*column, floor + rounding(*column, a.is_integer(), limits, &mut loss))
            };
            exact.terms.iter().map(round).filter(|term| term.1 != 0).collect()
        });
        let most = scaled(&exact.most, exponent);
        Self {
            exponent,
            strict: exact.strict,
            is_exact: is_short
                && most.abs() < FAR
                && (&exact.most * Number::from(UNIT)).is_integer(),
            is_advisory: loss.is_none() || most.abs() == FAR && premise != Premise::Cutoff,
            ..Self::new(terms, most + loss.unwrap_or(0), Origin::Given(premise))
        }
    }

    /// How far the row is from binding when each term is at its least, if each has one.
    pub fn slack(&self, limits: &[i64]) -> Option<i128> {
        self.terms.iter().try_fold(self.most, |slack, &term| {
            let limit = limits[support(term)];
            (limit != INFINITE).then(|| slack + i128::from(term.1.abs()) * i128::from(limit))
        })
    }

    /// How far the row is broken when each term is at its greatest, if each has one.
    pub fn excess(&self, limits: &[i64]) -> Option<i128> {
        self.terms.iter().try_fold(-self.most, |excess, &term| {
            let limit = limits[support(term) ^ 1];
            (limit != INFINITE).then(|| excess + i128::from(term.1.abs()) * i128::from(limit))
        })
    }

    /// `AtUpper` if it binds at a basis that has these statuses of the model's rows, or else `Basic`.
    pub fn status_among(&self, rows: &[BasisStatus]) -> BasisStatus {
        let Origin::Given(Premise::Row(row, side)) = self.origin else { return BasisStatus::Basic };
        let binding = if side == Side::Upper { BasisStatus::AtUpper } else { BasisStatus::AtLower };
        if rows[row as usize] == binding { BasisStatus::AtUpper } else { BasisStatus::Basic }
    }

    pub fn coefficient(&self, column: usize) -> i64 {
        self.terms.binary_search_by_key(&column, |term| term.0).map_or(0, |at| self.terms[at].1)
    }
}

/// What to add to the floor of a coefficient that is to be rounded: 0 or 1, whichever the bounds
/// make cheaper. What that costs the right-hand side is added to `loss`, which is `None` if infinite.
pub(super) fn rounding(
    column: usize,
    is_whole: bool,
    limits: &[i64],
    loss: &mut Option<i128>,
) -> i64 {
    if is_whole {
        return 0;
    }
    let (down, up) = (limits[2 * column + 1].max(0), limits[2 * column].max(0));
    *loss = loss.filter(|_| down.min(up) != INFINITE).map(|loss| loss + i128::from(down.min(up)));
    i64::from(up < down)
}

/// `value / 10^exponent` in units, rounded up, and no further out than `FAR`.
pub(super) fn scaled(value: &Number, exponent: i64) -> i128 {
    if let (Some((whole, 1)), 0) = (value.words(), exponent) {
        return i128::from(whole) * i128::from(UNIT);
    }
    let units = -(-value * Number::from(UNIT) / Number::power_of_ten(exponent)).floor();
    let far = if units.is_negative() { -FAR } else { FAR };
    i128::try_from(&*units.parts().0).map_or(far, |units| units.clamp(-FAR, FAR))
}

pub fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}
