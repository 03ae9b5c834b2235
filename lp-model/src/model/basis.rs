//! A simplex basis, as users hold it between solves.

use std::fmt;

use super::{Data, Interval, Model, Position, Raw, Stated};

/// Where a variable, or a constraint's left-hand side, stands in a basic solution.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BasisStatus {
    /// In the basis: its value follows from the others.
    Basic,
    /// Held at its lower bound. So is one whose bounds are equal.
    AtLower,
    /// Held at its upper bound.
    AtUpper,
    /// Without bounds, and held at zero.
    Free,
}

impl Interval {
    /// The status nearest to `wanted` that these bounds allow.
    pub fn allowed(&self, wanted: BasisStatus) -> BasisStatus {
        match (wanted, &self.lower, &self.upper) {
            (BasisStatus::Basic, ..) => BasisStatus::Basic,
            (_, None, None) => BasisStatus::Free,
            (_, None, Some(_)) => BasisStatus::AtUpper,
            (BasisStatus::AtUpper, _, Some(_)) if !self.is_point() => BasisStatus::AtUpper,
            _ => BasisStatus::AtLower,
        }
    }
}

impl fmt::Display for BasisStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Basic => "basic",
            Self::AtLower => "at lower",
            Self::AtUpper => "at upper",
            Self::Free => "free",
        })
    }
}

/// The status of every variable and constraint at a vertex: a place to start the next solve.
///
/// A basis is only a hint. One that does not fit the model is mended, and the answer is right
/// whatever the basis was.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Basis(Statuses);

/// The contents of a [`Basis`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Statuses {
    /// The status of each variable, then of each row.
    pub all: Vec<BasisStatus>,
    /// How many of them are variables.
    pub columns: usize,
}

impl Statuses {
    /// These statuses of one model, for another that has come from it. What is new there starts at a
    /// bound or with a basic slack. Helpers have no handles, and keep their order.
    pub fn carried(&self, from: &Model, to: &Model) -> Self {
        let (from, to) = (from.stated(), to.stated());
        let shape =
            |data: &Data| (data.columns.len(), data.next_column, data.rows.len(), data.next_row);
        if shape(from) == shape(to) {
            return self.clone();
        }
        let (columns, rows) = self.all.split_at(self.columns);
        // A model that is built afresh in the same way has other handles, in the same places.
        let is_related = (0..to.columns().len()).any(|j| from.column_of(to.variable(j)).is_some());
        let status = |at: Position| {
            let old = if is_related { from.position_of(to.item(at)) } else { Some(at) };
            match (old, at) {
                (Some(Position::Column(j)), _) if j < from.columns().len() => columns[j],
                (Some(Position::Row(i)), _) if i < from.rows().len() => rows[i],
                (_, Position::Column(_)) => BasisStatus::AtLower,
                (_, Position::Row(_)) => BasisStatus::Basic,
            }
        };
        let mut all = Vec::from_iter((0..to.columns().len()).map(Position::Column).map(status));
        all.extend(&columns[from.columns().len()..]);
        let count = all.len();
        all.extend((0..to.rows().len()).map(Position::Row).map(status));
        all.extend(&rows[from.rows().len()..]);
        Self { all, columns: count }
    }
}

impl From<Statuses> for Basis {
    fn from(statuses: Statuses) -> Self {
        debug_assert!(statuses.columns <= statuses.all.len());
        Self(statuses)
    }
}

impl Raw for Basis {
    type Contents = Statuses;
    fn raw(&self) -> &Statuses {
        &self.0
    }
}
