//! Sums of products over a running common denominator, reduced once at the end.

use std::cell::Cell;
use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, Gcd, PowerOfTwo};
use dashu_int::{IBig, Sign, UBig, Word};

use super::accumulator::Accumulator;
use super::{Number, Repr, gcd};

/// An exact running sum: a part in machine words, plus all from the first product that did not fit them.
#[derive(Clone)]
pub struct Sum {
    numerator: i128,
    denominator: u64,
    overflow: Option<Box<Overflow>>,
}

/// Two fractions. The first takes a long number times a short one, while the denominator fits a word.
#[derive(Clone)]
struct Overflow {
    usual: (Accumulator, Word),
    other: (IBig, UBig),
}

thread_local! {
    /// The memory of the last long sum, for the next.
    static SPARE: Cell<Option<Box<Overflow>>> = const { Cell::new(None) };
}

impl Drop for Sum {
    #[inline]
    fn drop(&mut self) {
        if let Some(overflow) = self.overflow.take() {
            overflow.recycle();
        }
    }
}

impl Default for Sum {
    fn default() -> Self {
        Self { numerator: 0, denominator: 1, overflow: None }
    }
}

impl Sum {
    /// The dot product of sparse `terms` with `dense`.
    pub fn dot(terms: &[(usize, Number)], dense: &[Number]) -> Number {
        Self::of(terms, dense).total()
    }

    /// The same, as a sum that can go on.
    #[inline]
    pub fn of(terms: &[(usize, Number)], dense: &[Number]) -> Self {
        let mut sum = Self::default();
        sum.add_products(terms.iter().map(|(index, a)| (a, &dense[*index])), false);
        sum
    }

    /// Adds the products of some pairs, or subtracts them. It is quickest with the long number second.
    #[inline]
    pub fn add_products<'a>(
        &mut self,
        mut pairs: impl Iterator<Item = (&'a Number, &'a Number)> + Clone,
        negated: bool,
    ) {
        while let Some((left, right)) = pairs.next() {
            if self.overflow.is_none() && right.words().is_none() {
                let overflow = self.overflow.insert(Overflow::new());
                return overflow.start_with((left, right), pairs, negated);
            }
            self.add_signed(left, right, negated);
        }
    }

    /// Adds `left * right`.
    #[inline]
    pub fn add_product(&mut self, left: &Number, right: &Number) {
        self.add_signed(left, right, false);
    }

    /// Subtracts `left * right`.
    #[inline]
    pub fn subtract_product(&mut self, left: &Number, right: &Number) {
        self.add_signed(left, right, true);
    }

    #[inline]
    fn add_signed(&mut self, left: &Number, right: &Number, negated: bool) {
        match (&left.0, &right.0, &self.overflow) {
            (Repr::Small(0, _), ..) | (_, Repr::Small(0, _), _) => return,
            (&Repr::Small(a, b), &Repr::Small(c, d), None) => {
                let product = i128::from(if negated { -a } else { a }) * i128::from(c);
                if let Some(denominator) = b.get().checked_mul(d.get())
                    && let Some(()) = self.add_words(product, denominator)
                {
                    return;
                }
            }
            _ => {}
        }
        self.add_big_product(left, right, negated);
    }

    #[inline(never)]
    fn add_big_product(&mut self, left: &Number, right: &Number, negated: bool) {
        let (short, long) = if left.words().is_some() { (left, right) } else { (right, left) };
        self.overflow.get_or_insert_with(Overflow::new).add(short, long, negated);
    }

    /// Adds a fraction to the part in words, or changes nothing if that would overflow.
    #[inline]
    fn add_words(&mut self, numerator: i128, denominator: u64) -> Option<()> {
        if denominator == self.denominator {
            self.numerator = self.numerator.checked_add(numerator)?;
            return Some(());
        }
        self.add_unlike_words(numerator, denominator)
    }

    #[inline(never)]
    fn add_unlike_words(&mut self, numerator: i128, denominator: u64) -> Option<()> {
        let (growth, factor) = cofactors(self.denominator, denominator);
        let added = numerator.checked_mul(factor.into())?;
        let total = self.numerator.checked_mul(growth.into())?.checked_add(added)?;
        self.denominator = self.denominator.checked_mul(growth)?;
        self.numerator = total;
        Some(())
    }

    /// The sum, in lowest terms.
    #[inline]
    pub fn total(self) -> Number {
        if self.overflow.is_none() {
            return Number::word_fraction(self.numerator, self.denominator);
        }
        let (numerator, denominator) = self.fraction();
        Number::fraction(numerator, denominator)
    }

    /// The sum over a nonzero `divisor`, in lowest terms.
    #[inline]
    pub fn over(self, divisor: &Number) -> Number {
        let Some((a, b)) = divisor.words().filter(|_| self.overflow.is_some()) else {
            return self.total() / divisor;
        };
        let (numerator, denominator) = self.fraction();
        let numerator = if b == 1 { numerator } else { numerator * b };
        Number::fraction(if a < 0 { -numerator } else { numerator }, denominator * a.unsigned_abs())
    }

    /// How the sum compares with zero. That takes no lowest terms.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.overflow {
            None => self.numerator.cmp(&0),
            Some(long) if self.numerator == 0 && long.other.0.is_zero() => long.usual.0.sign(),
            Some(_) => self.clone().fraction().0.cmp(&IBig::ZERO),
        }
    }

    #[inline(never)]
    fn fraction(mut self) -> (IBig, UBig) {
        let mut total = (self.numerator.into(), self.denominator.into());
        if let Some(Overflow { usual, other }) = self.overflow.as_deref_mut() {
            add_fraction(&mut total, usual.0.take(), usual.1.into());
            add_fraction(&mut total, std::mem::take(&mut other.0), std::mem::take(&mut other.1));
        }
        total
    }
}

impl Overflow {
    fn new() -> Box<Self> {
        let empty = || Self { usual: (Accumulator::default(), 1), other: (IBig::ZERO, UBig::ONE) };
        SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(|| Box::new(empty()))
    }

    #[inline(never)]
    fn recycle(mut self: Box<Self>) {
        self.usual.0.clear();
        (self.usual.1, self.other) = (1, (IBig::ZERO, UBig::ONE));
        _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    /// Adds the first products, over a denominator that suits them all. To change that later costs as much as two.
    #[inline(never)]
    fn start_with<'a>(
        &mut self,
        first: (&'a Number, &'a Number),
        rest: impl Iterator<Item = (&'a Number, &'a Number)> + Clone,
        negated: bool,
    ) {
        let pairs = std::iter::once(first).chain(rest.filter(|pair| !pair.1.is_zero()));
        let mut denominators = pairs.clone().filter_map(|pair| pair.0.words());
        let common = denominators
            .try_fold(1u64, |common, (_, own)| common.checked_mul(cofactors(common, own).0));
        self.usual.1 = common.and_then(|common| Word::try_from(common).ok()).unwrap_or(1);
        pairs.for_each(|(short, long)| self.add(short, long, negated));
    }

    #[inline(always)]
    fn add(&mut self, short: &Number, long: &Number, negated: bool) {
        let added = match &long.0 {
            Repr::Big(big) => self.add_usual(short, &big.0, &big.1, negated),
            Repr::Small(c, d) => self.add_short(short, *c, d.get(), negated),
        };
        if added.is_none() {
            self.add_other(short, long, negated);
        }
    }

    #[inline(never)]
    fn add_short(&mut self, short: &Number, c: i64, d: u64, negated: bool) -> Option<()> {
        self.add_usual(short, &c.into(), &d.into(), negated)
    }

    /// Adds `short * c / d` to the usual part, or changes nothing if it does not belong there.
    #[allow(clippy::useless_conversion, reason = "a word has 32 bits on some platforms")]
    #[inline(always)]
    fn add_usual(&mut self, short: &Number, c: &IBig, d: &UBig, negated: bool) -> Option<()> {
        let ((a, b), (total, common)) = (short.words()?, &mut self.usual);
        let denominator = if d.is_one() { b } else { u64::try_from(d).ok()?.checked_mul(b)? };
        let (growth, factor) = cofactors((*common).into(), denominator);
        if growth != 1 {
            let growth = Word::try_from(growth).ok()?;
            *common = common.checked_mul(growth)?;
            total.multiply(growth);
        }
        let ((sign, words), size) = (c.as_sign_words(), a.unsigned_abs());
        let is_negative = (a < 0) ^ (sign == Sign::Negative) ^ negated;
        // A factor that is cut down from a double word would be multiplied as one.
        match size.checked_mul(factor).and_then(|it| Word::try_from(it).ok()) {
            Some(factor) => total.add_product(words, factor, 0, is_negative),
            None => {
                total.add_wide_product(words, (UBig::from(size) * factor).as_words(), is_negative)
            }
        }
        Some(())
    }

    #[inline(never)]
    fn add_other(&mut self, left: &Number, right: &Number, negated: bool) {
        let ((a, b), (c, d)) = (left.parts(), right.parts());
        let product = &*a * &*c;
        add_fraction(&mut self.other, if negated { -product } else { product }, &*b * &*d);
    }
}

/// What each of two denominators is multiplied by to give their least common multiple.
#[inline]
fn cofactors(own: u64, other: u64) -> (u64, u64) {
    // Mostly one of the two is 1, and then nothing need be divided.
    if own == 1 || other == 1 {
        return (other, own);
    }
    if own == other {
        return (1, 1);
    }
    match own % other {
        0 => (1, own / other),
        rest => {
            let shared = gcd(rest, other);
            (other / shared, own / shared)
        }
    }
}

fn add_fraction((total, common): &mut (IBig, UBig), numerator: IBig, denominator: UBig) {
    if numerator.is_zero() {
        return;
    }
    if total.is_zero() {
        (*total, *common) = (numerator, denominator);
    } else if *common == denominator {
        *total += numerator;
    } else if common.is_power_of_two() && denominator.is_power_of_two() {
        // The denominators of binary floats need no division.
        let (own, other) = (common.bit_len(), denominator.bit_len());
        *total <<= other.saturating_sub(own);
        *common <<= other.saturating_sub(own);
        *total += numerator << own.saturating_sub(other);
    } else {
        let (quotient, remainder) = (&*common).div_rem(&denominator);
        if remainder.is_zero() {
            *total += numerator * quotient;
            return;
        }
        let shared = remainder.gcd(&denominator);
        let growth = denominator / &shared;
        *total = std::mem::take(total) * &growth + numerator * (&*common / shared);
        *common *= growth;
    }
}

/// The dot product of two lists of words of one length, which must fit. It is taken in two sums,
/// since each addition must wait for the carry of the last.
#[inline]
pub fn dot_words(left: &[u64], right: &[u64]) -> u128 {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let ((left, odd_left), (right, odd_right)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0, odd_left.iter().zip(odd_right).map(|(&a, &b)| product(a, b)).sum()];
    for (a, b) in left.iter().zip(right) {
        for at in 0..4 {
            sums[at % 2] += product(a[at], b[at]);
        }
    }
    sums[0] + sums[1]
}
