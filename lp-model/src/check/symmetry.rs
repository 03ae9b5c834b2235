//! The check of a symmetry. A permutation that keeps every bound, cost and row maps the points that
//! beat the cutoff onto each other. So what holds of them all holds with its variables permuted.

use std::collections::BTreeSet;

use super::derivation::{Bound, Permutation};
use super::{ProofError, require};
use crate::model::{Interval, LinearModel, Position};
use crate::number::{Number, Terms};

/// Where a permutation takes a variable.
pub fn image(permutation: &Permutation, column: usize) -> usize {
    permutation.binary_search_by_key(&column, |pair| pair.0).map_or(column, |at| permutation[at].1)
}

/// A row's terms, and its two bounds.
type RowKey<'a> = (&'a [(usize, Number)], &'a Option<Number>, &'a Option<Number>);

/// A model's rows, kept so that the image of one is soon found among them.
pub struct RowSet<'a> {
    data: &'a LinearModel,
    rows: BTreeSet<RowKey<'a>>,
}

impl<'a> RowSet<'a> {
    /// Those of this model.
    pub fn new(data: &'a LinearModel) -> Self {
        let rows =
            data.rows().iter().map(|row| (&row.terms[..], &row.bounds.lower, &row.bounds.upper));
        Self { data, rows: rows.collect() }
    }

    /// Checks that a permutation maps the model, with these bounds of its variables, onto itself.
    ///
    /// # Errors
    /// With the first thing that it does not keep.
    pub fn check_symmetry<'b>(
        &self,
        bounds: impl Fn(usize) -> &'b Interval,
        permutation: &Permutation,
    ) -> Result<(), ProofError> {
        let (data, columns) = (self.data, self.data.columns());
        let (moved, mut images): (Vec<usize>, Vec<usize>) = permutation.iter().copied().unzip();
        images.sort_unstable();
        let is_within = moved.last().is_none_or(|&last| last < columns.len());
        require(moved == images && moved.is_sorted_by(|a, b| a < b) && is_within, || {
            "the symmetry is no permutation of the model's variables".into()
        })?;
        let mut images = Vec::from_iter(0..columns.len());
        for &(from, to) in permutation {
            let kind = |j: usize| (&columns[j].cost, columns[j].integer, bounds(j));
            require(kind(from) == kind(to), || {
                let [from, to] = [from, to].map(|j| data.describe(Position::Column(j)));
                format!("the symmetry takes {from} to {to}, whose cost, bounds or kind differ")
            })?;
            images[from] = to;
        }
        for (number, row) in data.rows().iter().enumerate() {
            if row.terms.iter().any(|term| images[term.0] != term.0) {
                let mut terms =
                    Terms::from_iter(row.terms.iter().map(|(j, a)| (images[*j], a.clone())));
                terms.sort_unstable_by_key(|term| term.0);
                require(
                    self.rows.contains(&(&terms[..], &row.bounds.lower, &row.bounds.upper)),
                    || {
                        format!(
                            "the symmetry takes {} to no row",
                            data.describe(Position::Row(number))
                        )
                    },
                )?;
            }
        }
        Ok(())
    }
}

/// Checks that `bounds` are the images of `source`, which must be bounds of the model's own variables.
pub(super) fn check_image(
    data: &LinearModel,
    source: &[Bound],
    permutation: &Permutation,
    bounds: &[Bound],
) -> Result<(), ProofError> {
    require(source.iter().all(|bound| bound.column < data.columns().len()), || {
        "a symmetry says nothing of a defined variable".into()
    })?;
    let moved = |bound: &Bound| Bound { column: image(permutation, bound.column), ..bound.clone() };
    require(source.iter().map(moved).eq(bounds.iter().cloned()), || {
        "the bounds are not the images of those of the earlier step".into()
    })
}
