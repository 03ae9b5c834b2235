//! Handles to variables and constraints, and the marks that tie them to their model.
//!
//! A handle has a serial number, which is never used again. Until something is removed, that is also
//! its position.

use std::sync::atomic::{AtomicU64, Ordering};

/// The mark of the model that added a variable or a row.
///
/// A clone of a model takes a new mark for what it adds later, so handles from before the cloning
/// work in both models, and handles from after it in only one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Owner(u64);

impl Owner {
    /// Of what has been removed, and is still in its place.
    pub(super) const NONE: Self = Self(u64::MAX);

    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// The handle of the variable that this owner added with this serial number.
    #[inline]
    pub(super) fn variable(self, index: usize) -> Variable {
        Variable { __owner: self, __index: index }
    }

    /// The handle of the row that this owner added with this serial number.
    #[inline]
    pub(super) fn constraint(self, index: usize) -> Constraint {
        Constraint { owner: self, index }
    }
}

/// A handle to a variable of a [`Model`](crate::Model), its clones and their answers.
///
/// Using it with any other model is an error, never a wrong value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    // Only the expansion of `lp!` may use these from outside.
    #[doc(hidden)]
    pub __index: usize,
    #[doc(hidden)]
    pub __owner: Owner,
}

/// A handle to a constraint (a row) of a [`Model`](crate::Model), its clones and their answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constraint {
    pub(super) index: usize,
    pub(super) owner: Owner,
}

/// A variable or a constraint: anything that has a name and bounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Item {
    /// A variable.
    Variable(Variable),
    /// A constraint.
    Constraint(Constraint),
}

impl From<Variable> for Item {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<Constraint> for Item {
    fn from(constraint: Constraint) -> Self {
        Self::Constraint(constraint)
    }
}

/// Where an [`Item`] is in its model's data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Position {
    /// The variable with this index.
    Column(usize),
    /// The row with this index.
    Row(usize),
}
