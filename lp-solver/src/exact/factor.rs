//! The exact basis matrix in factorized form.
//!
//! As a rule it is a sparse LU in fractions, followed by one elementary matrix for each pivot since
//! (the product form). With a large kernel those fractions grow too long, and each system is solved
//! by lifting instead.

use exact_lp_model::arithmetic::{Number, Terms, Vector};

use crate::Limit;
use crate::control::Alarm;
use crate::lifting::LinearSystem;
use crate::lu::{Factors, Field, Singular, factorize, peel};
use crate::sparse::Sparse;

/// From this size of kernel on, lifting is quicker than an LU in fractions.
const LIFTING_KERNEL: usize = 40;

pub enum BasisFactor {
    Fractions { factors: Factors<Number>, updates: Vec<Update> },
    Lifting(Box<LinearSystem>),
}

/// The identity matrix with `d` in one column.
pub struct Update {
    position: usize,
    pivot: Number,
    others: Terms,
}

impl BasisFactor {
    /// Factorizes the matrix with these columns in fractions.
    pub fn fractions(
        matrix: &Sparse<Number>,
        alarm: Alarm,
    ) -> Result<Result<Self, Singular>, Limit> {
        Ok(factorize(matrix, alarm)?
            .map(|factors| Self::Fractions { factors, updates: Vec::new() }))
    }

    /// Prepares to lift. If the matrix is singular modulo the prime, the prime may only have been
    /// unlucky, so fractions have the last word.
    pub fn lifting(
        matrix: impl Fn() -> Sparse<Number>,
        alarm: Alarm,
    ) -> Result<Result<Self, Singular>, Limit> {
        match LinearSystem::new(matrix(), alarm)? {
            Ok(system) => Ok(Ok(Self::Lifting(Box::new(system)))),
            Err(_) => Self::fractions(&matrix(), alarm),
        }
    }

    /// Whichever of the two is quicker for many solves with this matrix.
    pub fn for_many_solves(
        matrix: &Sparse<Number>,
        alarm: Alarm,
    ) -> Result<Result<Self, Singular>, Limit> {
        let large = peel(matrix, |_| true).columns.len() >= LIFTING_KERNEL;
        if large { Self::lifting(|| matrix.clone(), alarm) } else { Self::fractions(matrix, alarm) }
    }

    /// The solution of `Bx = b`.
    pub fn solve(&self, mut b: Vec<Number>, alarm: Alarm) -> Result<Vector, Limit> {
        let (factors, updates) = match self {
            Self::Lifting(system) => return system.solve(&b, alarm),
            Self::Fractions { factors, updates } => (factors, updates),
        };
        factors.solve(&mut b);
        for Update { position, pivot, others } in updates {
            alarm.check()?;
            let value = &b[*position] / pivot;
            if !value.is_zero() {
                for (other, entry) in others {
                    b[*other].subtract_product(entry, &value);
                }
            }
            b[*position] = value;
        }
        Ok(Vector { scaled: b, scale: Number::ONE })
    }

    /// The solution of `Bᵀy = c`.
    pub fn solve_transposed(&self, mut c: Vec<Number>, alarm: Alarm) -> Result<Vector, Limit> {
        let (factors, updates) = match self {
            Self::Lifting(system) => return system.solve_transposed(&c, alarm),
            Self::Fractions { factors, updates } => (factors, updates),
        };
        for Update { position, pivot, others } in updates.iter().rev() {
            alarm.check()?;
            c[*position] = c[*position].minus_dot(others, &c) / pivot;
        }
        factors.solve_transposed(&mut c);
        Ok(Vector { scaled: c, scale: Number::ONE })
    }

    /// The solutions of `Bx = b` and of `Bᵀy = c`, whose denominators have about the `expected` bits.
    pub fn solve_both(
        &self,
        b: &[Number],
        c: &[Number],
        expected: [usize; 2],
        alarm: Alarm,
    ) -> Result<(Vector, Vector), Limit> {
        match self {
            Self::Lifting(system) => system.solve_both(b, c, expected, alarm),
            Self::Fractions { .. } => {
                Ok((self.solve(b.to_vec(), alarm)?, self.solve_transposed(c.to_vec(), alarm)?))
            }
        }
    }

    /// Replaces the column at `position` with the one whose solution is `direction`. Gives `false`
    /// instead when a new factorization would be the better buy.
    pub fn update(&mut self, position: usize, direction: &[Number]) -> bool {
        let Self::Fractions { factors, updates } = self else { return false };
        if updates.iter().map(|update| update.others.len() + 1).sum::<usize>()
            > factors.entry_count()
        {
            return false;
        }
        let others = direction
            .iter()
            .cloned()
            .enumerate()
            .filter(|entry| entry.0 != position && !entry.1.is_zero());
        updates.push(Update {
            position,
            pivot: direction[position].clone(),
            others: others.collect(),
        });
        true
    }
}
