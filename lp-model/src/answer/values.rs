//! The vectors of an answer, brought to lowest terms only when someone reads them.

use std::sync::OnceLock;

use crate::model::{Data, Form};
use crate::number::{Number, Rational, Sum, Threads, Vector};

#[derive(Debug, Clone)]
pub struct Values {
    pub(crate) vector: Vector,
    /// Those that the solve was allowed.
    pub(crate) threads: Threads,
    reduced: OnceLock<Vec<Number>>,
    public: OnceLock<Vec<OnceLock<Rational>>>,
}

impl Values {
    pub(crate) fn new(vector: Vector, threads: Threads) -> Self {
        debug_assert!(vector.scale.is_positive());
        Self { vector, threads, reduced: OnceLock::new(), public: OnceLock::new() }
    }

    /// All entries.
    pub(crate) fn numbers(&self) -> &[Number] {
        if self.vector.scale.is_one() {
            return &self.vector.scaled;
        }
        self.reduced.get_or_init(|| self.vector.values_on(self.threads))
    }

    /// One entry, which costs the others nothing.
    pub(crate) fn rational(&self, index: usize) -> &Rational {
        let public = self.public.get_or_init(|| vec![OnceLock::new(); self.vector.scaled.len()]);
        public[index].get_or_init(|| match self.reduced.get() {
            Some(reduced) => reduced[index].to_rational(),
            None => self.vector.value(index).to_rational(),
        })
    }

    /// The value of an expression in the entries.
    pub(crate) fn value_of(&self, data: &Data, form: &Form) -> Option<Number> {
        if !form.calls.is_empty() {
            return form.value(data, self.numbers());
        }
        let mut sum = Sum::default();
        for (x, a) in &form.terms {
            sum.add_product(a, &self.vector.scaled[data.place(*x)]);
        }
        Some(sum.total() / &self.vector.scale + form.number())
    }
}
