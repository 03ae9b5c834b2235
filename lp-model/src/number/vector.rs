//! Sparse vectors, and dense ones that share one large denominator.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::reduce::divide_all;
use super::{Number, Threads};

/// With a scale of more bits than this, bringing entries to lowest terms is worth some planning.
const LONG_BITS: usize = 192;

/// A sparse vector: indices with their coefficients.
pub type Terms = Vec<(usize, Number)>;

/// Puts terms in order of index, adds up those of one index, and drops zeros.
pub fn collect_terms(terms: &mut Terms) {
    if !terms.is_sorted_by(|a, b| a.0 < b.0) {
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
    }
    terms.retain(|term| !term.1.is_zero());
}

/// The vector `scaled / scale`.
///
/// The entries of a basic solution share a denominator that may have thousands of digits. Kept
/// apart, it is never the operand of a gcd: the scaled entries are whole, or nearly so.
#[derive(Debug, Clone)]
pub struct Vector {
    /// The entries times `scale`.
    pub scaled: Vec<Number>,
    /// A positive number.
    pub scale: Number,
}

impl Vector {
    /// The vector of these values, over their common denominator where they nearly share one.
    pub fn new(values: Vec<Number>) -> Self {
        let longest = values.iter().map(|value| value.parts().1.bit_len()).max().unwrap_or(0);
        let mut common = Number::ONE;
        for value in &values {
            value.extend_denominator(&mut common);
            // Unrelated denominators multiply, and would make every entry as long as all together.
            if common.bits() > 4 * longest + 64 {
                return Self { scaled: values, scale: Number::ONE };
            }
        }
        let scaled = values.iter().map(|value| value.numerator_over(&common)).collect();
        Self { scaled, scale: common }
    }

    /// Multiplies the entries and the scale by a positive number, which leaves the values as they are.
    pub fn multiply(&mut self, factor: &Number) {
        if !factor.is_one() {
            self.scaled.iter_mut().chain([&mut self.scale]).for_each(|it| *it = &*it * factor);
        }
    }

    /// One entry, in lowest terms.
    pub fn value(&self, index: usize) -> Number {
        debug_assert!(self.scale.is_positive());
        &self.scaled[index] / &self.scale
    }

    /// All entries, in lowest terms.
    pub fn values(&self) -> Vec<Number> {
        self.values_on(Threads::One)
    }

    /// The same, on so many threads.
    pub fn values_on(&self, threads: Threads) -> Vec<Number> {
        debug_assert!(self.scale.is_positive());
        match (self.is_long(), self.scale.parts()) {
            (true, (scale, one)) if one.is_one() => {
                divide_all(&self.scaled, &(&*scale).unsigned_abs(), threads)
            }
            _ => self.scaled.iter().map(|entry| entry / &self.scale).collect(),
        }
    }

    /// Whether an entry takes long to bring to lowest terms.
    #[inline]
    pub fn is_long(&self) -> bool {
        self.scale.words().is_none() && self.scale.bits() > LONG_BITS
    }
}
