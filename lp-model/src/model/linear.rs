//! The model that the solver and the checker see.

use std::ops::Deref;

use super::{Data, Interval};

/// Bounds on some columns.
pub type Case = Vec<(usize, Interval)>;

/// `min` or `max cᵀx + constant`, with `Ax` and `x` each within bounds, and some of `x` whole.
///
/// The user's variables and constraints keep their places in it, and helpers come after them.
#[derive(Debug, Clone, Default)]
pub struct LinearModel {
    pub(super) data: Data,
    pub(super) disjunctions: Vec<Vec<Case>>,
    /// Each kind of term or logic that took a choice to make linear, with where it first does.
    pub(super) choices: Vec<(&'static str, String)>,
    pub(super) rests_on_rows: bool,
}

impl LinearModel {
    /// What has no big M: of each list of cases, a point must be in one.
    pub fn disjunctions(&self) -> &[Vec<Case>] {
        &self.disjunctions
    }

    /// Whether it takes a search to solve, and so has no duals.
    pub fn is_discrete(&self) -> bool {
        self.has_integers() || !self.disjunctions.is_empty()
    }

    /// Whether it took a choice to make it linear.
    pub fn has_choices(&self) -> bool {
        !self.choices.is_empty()
    }

    /// Whether a big M in it may have come from a right-hand side.
    pub fn rests_on_rows(&self) -> bool {
        self.rests_on_rows
    }

    /// What made it discrete, apart from the user's integer variables.
    pub(crate) fn choices(&self) -> impl Iterator<Item = String> {
        self.choices.iter().map(|(what, place)| match *what {
            "logic" => format!("the logic of {place}"),
            _ => format!("`{what}` in {place}"),
        })
    }
}

impl PartialEq for LinearModel {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data && self.disjunctions == other.disjunctions
    }
}

impl Deref for LinearModel {
    type Target = Data;

    #[inline]
    fn deref(&self) -> &Data {
        &self.data
    }
}
