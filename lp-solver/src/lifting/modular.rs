//! The solve modulo the prime that each digit takes, laid out to be repeated.
//!
//! It is one list of dot products, with one reduction each, for `K` as for its transpose.

use super::residue::{PRODUCTS_PER_REDUCTION, Residue};
use crate::lu::{Factors, Field};
use crate::sparse::Sparse;

pub struct ModularSolver {
    /// The slot that each dot product goes to, and how many terms it has.
    products: Vec<(usize, usize)>,
    terms: Vec<(usize, Residue)>,
    /// One for each equation, and then one for each unknown.
    slots: Vec<Residue>,
}

impl ModularSolver {
    /// With the pivots taken out of `U`, the factors are `LDU`, and those of the transpose `UᵀDLᵀ`.
    pub fn new(factors: &Factors<Residue>, transposed: bool) -> Self {
        let (Factors { rows, columns, inverse_pivots, lower, .. }, size) =
            (factors, factors.rows.len());
        let upper = factors.upper.map(|_, step, entry| entry.times(&inverse_pivots[step]));
        let by_rows = |part: &Sparse<Residue>| Sparse::across(part.lines(), size);
        let (equations, unknowns, forward, backward) = match transposed {
            true => (columns, rows, &upper, lower),
            false => (rows, columns, &by_rows(lower), &by_rows(&upper)),
        };
        let mut solver = Self {
            products: Vec::with_capacity(2 * size),
            terms: Vec::with_capacity(factors.entry_count() + size),
            slots: vec![Residue(0); 2 * size],
        };
        for (line, &slot) in forward.lines().zip(equations).filter(|pair| !pair.0.is_empty()) {
            solver.push(slot, (slot, Residue(1)), line, |step| equations[step]);
        }
        for (step, line) in backward.lines().enumerate().rev() {
            let own = (equations[step], inverse_pivots[step]);
            solver.push(size + unknowns[step], own, line, |step| size + unknowns[step]);
        }
        solver
    }

    /// Has the `target` become one term less those of a line of a factor.
    fn push(
        &mut self,
        target: usize,
        mut first: (usize, Residue),
        mut line: &[(usize, Residue)],
        slot: impl Fn(usize) -> usize,
    ) {
        loop {
            let (part, rest) = line.split_at(line.len().min(PRODUCTS_PER_REDUCTION - 1));
            self.products.push((target, 1 + part.len()));
            self.terms.push(first);
            self.terms.extend(part.iter().map(|&(step, entry)| (slot(step), entry.negated())));
            if rest.is_empty() {
                return;
            }
            (first, line) = ((target, Residue(1)), rest);
        }
    }

    /// Puts into `solution` that for these right-hand sides.
    pub fn solve(&mut self, right: &[i128], solution: &mut [u64]) {
        let (slots, mut terms) = (&mut self.slots[..], &self.terms[..]);
        slots.iter_mut().zip(right).for_each(|(slot, &value)| *slot = value.into());
        for &(target, count) in &self.products {
            let (own, rest) = terms.split_at(count);
            let product =
                |&(slot, entry): &(usize, Residue)| u128::from(entry.0) * u128::from(slots[slot].0);
            (slots[target], terms) = (Residue::reduce(own.iter().map(product).sum()), rest);
        }
        solution.iter_mut().zip(&slots[right.len()..]).for_each(|(digit, slot)| *digit = slot.0);
    }
}
