//! Sums of columns.

use std::ops::{Add, Sub};

use crate::number::{Number, Terms, collect_terms};

/// Terms in the order of their columns, and a constant.
#[derive(Clone, Default, PartialEq)]
pub struct Affine {
    pub terms: Terms,
    pub constant: Number,
}

impl Affine {
    pub fn of(column: usize) -> Self {
        vec![(column, Number::ONE)].into()
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = (&'a Self, Number)>) -> Self {
        let mut sum = Self::default();
        parts.into_iter().for_each(|(part, factor)| sum.append(part, &factor));
        sum.collected()
    }

    pub fn total<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::sum(parts.into_iter().map(|part| (part, Number::ONE)))
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant.is_zero()
    }

    /// Adds a multiple of `other`, and leaves the terms to be [`collected`](Self::collected).
    pub fn append(&mut self, other: &Self, factor: &Number) {
        self.terms.extend(other.terms.iter().map(|(column, a)| (*column, a * factor)));
        self.constant += &(&other.constant * factor);
    }

    pub fn collected(mut self) -> Self {
        collect_terms(&mut self.terms);
        self
    }

    pub fn times(&self, factor: &Number) -> Self {
        Self::sum([(self, factor.clone())])
    }

    pub fn negated_if(&self, negate: bool) -> Self {
        self.times(&Number::ONE.negated_if(negate))
    }

    /// 1 less the sum, which of a switch is its opposite.
    pub fn complement(&self) -> Self {
        &Self::from(Number::ONE) - self
    }

    /// Its terms in the least whole numbers, the first of them positive; and what they were divided by.
    pub fn primitive(&self) -> (Terms, Number) {
        let Some(first) = self.terms.first() else { return (Terms::new(), Number::ONE) };
        let measure =
            self.terms.iter().fold(Number::ZERO, |measure, term| measure.common_measure(&term.1));
        let factor = measure.negated_if(first.1.is_negative());
        if factor.is_one() {
            return (self.terms.clone(), factor);
        }
        (self.terms.iter().map(|(column, a)| (*column, a / &factor)).collect(), factor)
    }
}

impl From<Number> for Affine {
    fn from(constant: Number) -> Self {
        Self { terms: Terms::new(), constant }
    }
}

impl From<Terms> for Affine {
    fn from(terms: Terms) -> Self {
        Self { terms, constant: Number::ZERO }
    }
}

impl Add for &Affine {
    type Output = Affine;

    fn add(self, right: Self) -> Affine {
        Affine::total([self, right])
    }
}

impl Sub for &Affine {
    type Output = Affine;

    fn sub(self, right: Self) -> Affine {
        Affine::sum([(self, Number::ONE), (right, -Number::ONE)])
    }
}
