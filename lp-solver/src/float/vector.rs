//! A dense vector that knows where its nonzeros are, so that it is read and cleared in their time.

use std::ops::{Deref, DerefMut};

#[derive(Debug, Clone, Default)]
pub struct Indexed {
    pub values: Vec<f64>,
    pub indices: Vec<usize>,
    /// A running average of the share of nonzeros in what this vector has held.
    pub density: f64,
}

/// Stands for a sum that came to zero, so that its index is not listed a second time.
const LISTED_ZERO: f64 = 1e-100;

/// A bound on the relative error of a converted number, a product or a sum, with much to spare.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// No factor counts as smaller than this in the error, which covers underflow.
const TINY: f64 = 1e-140;

impl Indexed {
    pub fn new(length: usize) -> Self {
        Self { values: vec![0.0; length], indices: Vec::new(), density: 0.0 }
    }

    /// Makes it a zero vector of this length.
    pub fn resize(&mut self, length: usize) {
        self.indices.clear();
        self.values.clear();
        self.values.resize(length, 0.0);
    }

    pub fn clear(&mut self) {
        for index in self.indices.drain(..) {
            self.values[index] = 0.0;
        }
    }

    /// Sets an entry that is zero.
    #[inline]
    pub fn insert(&mut self, index: usize, value: f64) {
        debug_assert_eq!(self.values[index], 0.0);
        self.values[index] = value;
        self.indices.push(index);
    }

    /// Adds `factor` times a sparse vector.
    #[inline]
    pub fn add(&mut self, factor: f64, terms: &[(usize, f64)]) {
        for &(index, value) in terms {
            let old = self.values[index];
            if old == 0.0 {
                self.indices.push(index);
            }
            let new = old + factor * value;
            self.values[index] = if new == 0.0 { LISTED_ZERO } else { new };
        }
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.indices.iter().map(|&index| (index, self.values[index]))
    }

    pub fn squared_norm(&self) -> f64 {
        self.iter().map(|(_, value)| value * value).sum()
    }

    pub fn note_density(&mut self) {
        self.density +=
            0.1 * (self.indices.len() as f64 / self.values.len().max(1) as f64 - self.density);
    }
}

/// A list that is filled without branches: every candidate is written, and only the count depends on it.
/// What lies beyond the count is kept, so that room need not be cleared each time.
#[derive(Debug, Clone, Default)]
pub struct List<T> {
    items: Vec<T>,
    pub count: usize,
}

impl<T: Clone + Default> List<T> {
    /// Room for so many. The caller then sets the count.
    pub fn room(&mut self, most: usize) -> &mut [T] {
        if self.items.len() < most {
            self.items.resize(most, T::default());
        }
        &mut self.items
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items[..self.count]
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.count]
    }
}

#[inline]
pub fn dot(terms: &[(usize, f64)], dense: &[f64]) -> f64 {
    terms.iter().fold(0.0, |sum, &(index, value)| sum + value * dense[index])
}

/// `start` plus the products of some pairs, and a bound on how far that is from the same sum of the exact
/// numbers that these floats were converted from. After an overflow no comparison with the bound holds.
#[inline]
pub fn enclosed_sum(start: f64, pairs: impl ExactSizeIterator<Item = (f64, f64)>) -> (f64, f64) {
    let roundings = ROUNDING * (pairs.len() + 2) as f64;
    let (sum, size) = pairs.fold((start, TINY + start.abs()), |(sum, size), (a, b)| {
        (sum + a * b, size + (a.abs() + TINY) * (b.abs() + TINY))
    });
    (sum, roundings * size)
}

/// A number in `[0, 1)` that looks random, and is the same on every run.
pub fn scatter(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / (1u64 << 53) as f64
}
