//! Bounds and rows in machine words.

use std::rc::Rc;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::proving::{Inequality, Premise};
use exact_lp_model::{BasisStatus, Side};

use super::Fact;

/// Values are counted in millionths, so that the usual decimal bounds are exact.
pub const UNIT: i128 = 1_000_000;
/// The limit of a bound that is not there.
pub const INFINITE: i128 = i128::MAX;
/// No limit is larger than this, which is 10^21 in units. The terms of a row that is followed add up to
/// less than `ROOM`, and its right-hand side to less than `FAR`, so no sum overflows.
pub const LARGEST: i128 = 1 << 90;
pub const ROOM: i128 = 1 << 123;
pub const FAR: i128 = 1 << 120;
/// A row with a coefficient this large is divided by what its coefficients have in common.
const LARGE: u64 = 1_000_000;
/// Coefficients of so many digits are kept as they are.
const EXACT_DIGITS: u32 = 13;
/// A row keeps more where its least coefficient would else have fewer than these, up to a word's.
const LEAST_DIGITS: u32 = 5;
const WORD_DIGITS: u32 = 18;
/// The row which says that the objective is better than the best point's.
pub const CUTOFF: usize = 0;

/// Rows, each with a positive multiplier.
pub type Weights = Vec<(u32, i64)>;

/// A bound on a variable. Slot `2j` says `x <= limit`, and slot `2j + 1` says `-x <= limit`, so a
/// smaller limit is always a tighter one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(Rust, packed(8))]
pub struct Bound {
    pub slot: usize,
    pub limit: i128,
}

impl Bound {
    pub fn column(self) -> usize {
        self.slot / 2
    }

    pub fn side(self) -> Side {
        if self.slot.is_multiple_of(2) { Side::Upper } else { Side::Lower }
    }

    pub fn value(self) -> Number {
        Number::word_fraction(self.limit, UNIT as u64).negated_if(self.side() == Side::Lower)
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
    /// It is a side of the equation that defines this variable.
    Defined(usize, Side),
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
    /// The origin's row, divided by this, implies this one.
    pub divisor: Number,
    /// Whether it does not, since the row could not be rounded safely. It then only guides.
    pub is_advisory: bool,
    /// Whether nothing of it was rounded, so that it can stand for the origin's row.
    pub is_exact: bool,
    /// Whether the checker has it only as a sum, by which it tightens no continuous variable.
    pub is_sum: bool,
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
            divisor: Number::ONE,
            is_advisory: false,
            digits: (3 * largest).ilog10() as i32,
            is_exact: true,
            is_sum: false,
            is_active: false,
            is_cut: false,
            replaces: None,
            twin: None,
        }
    }

    /// What `exact` implies within these limits. If it must be rounded, it keeps so many digits.
    pub fn implied_by(exact: &Inequality, premise: Premise, digits: u32, limits: &[i128]) -> Self {
        let words = |divisor: &Number, most: u64| -> Option<Vec<(usize, i64)>> {
            let word = |(column, a): &(usize, Number)| {
                let (a, denominator) =
                    if divisor.is_one() { a.words() } else { (a / divisor).words() }?;
                (denominator == 1 && a.unsigned_abs() < most).then_some((*column, a))
            };
            exact.terms.iter().map(word).collect()
        };
        let (mut divisor, mut loss, mut digits) = (Number::ONE, Some(0), digits);
        let logs = || exact.terms.iter().map(|term| term.1.log2() * std::f64::consts::LOG10_2);
        let terms = words(&divisor, LARGE).or_else(|| {
            // A right-hand side is to stay whole in units; but the cutoff's is yet to be set.
            let side =
                &exact.most * Number::from(i64::from(premise != Premise::Cutoff) * UNIT as i64);
            divisor = exact.terms.iter().fold(side, |common, term| common.common_measure(&term.1));
            let span = logs().fold(f64::MIN, f64::max) - logs().fold(f64::MAX, f64::min);
            digits = (span as u32).saturating_add(LEAST_DIGITS).clamp(digits, WORD_DIGITS);
            words(&divisor, 10u64.pow(digits.max(EXACT_DIGITS)))
        });
        let is_short = terms.is_some();
        let terms = terms.unwrap_or_else(|| {
            let exponent = logs().fold(f64::MIN, f64::max).ceil() as i64 - i64::from(digits);
            divisor = Number::power_of_ten(exponent);
            let round = |(column, a): &(usize, Number)| {
                let a = a / &divisor;
                let floor = a.floor().words().map_or(0, |words| words.0);
                (*column, floor + rounding(*column, a.is_integer(), limits, &mut loss))
            };
            exact.terms.iter().map(round).filter(|term| term.1 != 0).collect()
        });
        let side = &exact.most / &divisor;
        let most = in_units(&side);
        Self {
            divisor,
            strict: exact.strict,
            is_exact: is_short && Number::word_fraction(most, UNIT as u64) == side,
            is_advisory: loss.is_none() || most.abs() == FAR && premise != Premise::Cutoff,
            ..Self::new(terms, most + loss.unwrap_or(0), Origin::Given(premise))
        }
    }

    /// How far the row is from binding when each term is at its least, if each has one.
    pub fn slack(&self, limits: &[i128]) -> Option<i128> {
        self.terms
            .iter()
            .try_fold(self.most, |slack, &term| plus(slack, term.1, limits[support(term)]))
    }

    /// How far the row is broken when each term is at its greatest, if each has one.
    pub fn excess(&self, limits: &[i128]) -> Option<i128> {
        let add = |excess, &term: &(usize, i64)| plus(excess, term.1, limits[support(term) ^ 1]);
        self.terms.iter().try_fold(-self.most, add)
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

/// `sum + |a| · limit`, if that is finite and fits.
#[inline]
fn plus(sum: i128, a: i64, limit: i128) -> Option<i128> {
    let size = i128::from(a.abs());
    match i64::try_from(limit) {
        Ok(word) => sum.checked_add(size * i128::from(word)),
        Err(_) if limit == INFINITE => None,
        Err(_) => sum.checked_add(size.checked_mul(limit)?),
    }
}

/// What to add to the floor of a coefficient that is to be rounded: 0 or 1, whichever the bounds
/// make cheaper. What that costs the right-hand side is added to `loss`, which is `None` if infinite.
pub(super) fn rounding(
    column: usize,
    is_whole: bool,
    limits: &[i128],
    loss: &mut Option<i128>,
) -> i64 {
    if is_whole {
        return 0;
    }
    let (down, up) = (limits[2 * column + 1].max(0), limits[2 * column].max(0));
    *loss = loss.filter(|_| down.min(up) != INFINITE).map(|loss| loss + down.min(up));
    i64::from(up < down)
}

/// `value` in units, rounded up, and no further out than `FAR`.
pub(super) fn in_units(value: &Number) -> i128 {
    if let Some((whole, 1)) = value.words() {
        return i128::from(whole) * UNIT;
    }
    let units = -(-value * Number::from(UNIT as i64)).floor();
    let far = if units.is_negative() { -FAR } else { FAR };
    i128::try_from(&*units.parts().0).map_or(far, |units| units.clamp(-FAR, FAR))
}

/// Roughly the value of so many units.
#[inline]
pub fn to_float(units: i128) -> f64 {
    match i64::try_from(units) {
        Ok(word) => word as f64 / UNIT as f64,
        Err(_) if units == INFINITE => f64::INFINITY,
        Err(_) => (units / UNIT) as f64,
    }
}

pub fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}
