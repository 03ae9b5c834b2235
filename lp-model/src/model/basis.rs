//! A simplex basis, as users hold it between solves.

use std::fmt;

use super::{Data, Interval, Model, Raw, Stated};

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
    /// bound or with a basic slack.
    pub fn carried(&self, from: &Model, to: &Model) -> Self {
        let helpers = [
            self.columns - from.stated().columns.len(),
            self.all.len() - self.columns - from.stated().rows.len(),
        ];
        let columns = to.stated().columns.len() + helpers[0];
        let status = |(at, source): (usize, Option<usize>)| match source {
            Some(old) => self.all[old],
            None if at < columns => BasisStatus::AtLower,
            None => BasisStatus::Basic,
        };
        let sources = sources_with(from.stated(), to.stated(), helpers, helpers);
        Self { all: sources.into_iter().enumerate().map(status).collect(), columns }
    }
}

/// Where each variable and then each row of a linear model stood in one that it has come from, unless it is new.
pub fn sources(from: &Model, to: &Model) -> Vec<Option<usize>> {
    let helpers = |model: &Model| {
        let (all, own) = (model.raw(), model.stated());
        [all.columns.len() - own.columns.len(), all.rows.len() - own.rows.len()]
    };
    sources_with(from.stated(), to.stated(), helpers(from), helpers(to))
}

/// The same, when the two have so many helper variables and rows. Those have no handles, and keep their order.
fn sources_with(from: &Data, to: &Data, old: [usize; 2], new: [usize; 2]) -> Vec<Option<usize>> {
    let shape =
        |data: &Data| (data.columns.len(), data.next_column, data.rows.len(), data.next_row);
    // A model that is built afresh in the same way has other handles, in the same places.
    let is_by_place =
        shape(from) == shape(to) || to.columns.iter().all(|it| from.column_of(it.handle).is_none());
    let (width, height) = (from.columns.len(), from.rows.len());
    let mut sources = Vec::with_capacity(to.columns.len() + to.rows.len() + new[0] + new[1]);
    let in_order = |start: usize, old: usize, new: usize| {
        (0..new).map(move |at| (at < old).then_some(start + at))
    };
    match is_by_place {
        true => sources.extend(in_order(0, width, to.columns.len())),
        false => sources
            .extend(matched(&from.columns, &to.columns, 0, |it| (it.handle.__index, it.handle))),
    }
    sources.extend(in_order(width, old[0], new[0]));
    let first_row = width + old[0];
    match is_by_place {
        true => sources.extend(in_order(first_row, height, to.rows.len())),
        false => sources
            .extend(matched(&from.rows, &to.rows, first_row, |it| (it.handle.index, it.handle))),
    }
    sources.extend(in_order(first_row + height, old[1], new[1]));
    sources
}

/// The place of each new item among the old ones, counted from `start`. Both lists are in the order of
/// their serial numbers, which `key` gives with the handle.
fn matched<T, H: PartialEq>(
    old: &[T],
    new: &[T],
    start: usize,
    key: impl Fn(&T) -> (usize, H),
) -> impl Iterator<Item = Option<usize>> {
    new.iter().scan(0, move |at, item| {
        *at += old[*at..].iter().take_while(|it| key(it).0 < key(item).0).count();
        Some(old.get(*at).filter(|it| key(it) == key(item)).map(|_| start + *at))
    })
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
