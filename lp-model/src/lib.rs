//! Models, expressions, answers and the proof checker of exact-lp.
//!
//! Depend on the `exact-lp` crate, which re-exports all that is meant for users. Nothing here
//! solves anything: an [`Answer`] can only be made by handing a proof to the checker.
#![forbid(unsafe_code)]

mod answer;
mod assembly;
mod audit;
mod basis;
mod bounds;
mod check;
mod conflict;
mod data;
mod expr;
mod handle;
mod inspect;
mod model;
mod names;
mod number;
mod proof;
mod ranges;
mod report;
mod scalar;
#[cfg(feature = "serde")]
mod stored;
mod vector;

pub use answer::{Answer, Infeasible, Point, QueryError, Solution, Statistics, Unbounded};
pub use audit::{Audit, Violation};
pub use basis::{Basis, BasisStatus};
pub use bounds::{Bounds, Side};
pub use check::ProofError;
pub use conflict::{Conflict, ConflictMember};
pub use data::Sense;
pub use expr::{Expr, Relation};
pub use handle::{Constraint, Item, Variable};
pub use model::{InvalidModel, Model};
pub use ranges::{Range, Ranges};
pub use scalar::Scalar;
#[cfg(feature = "serde")]
pub use stored::SavedAnswer;

/// An exact fraction of any size: num-rational's `BigRational`.
pub type Rational = num_rational::BigRational;

/// The fraction `numerator / denominator`, in lowest terms.
///
/// # Panics
/// If `denominator` is zero.
pub fn ratio(numerator: i128, denominator: i128) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

/// Reads `3`, `-0.1`, `4.452e-9` or `2/3`, exactly.
pub fn parse_rational(text: &str) -> Option<Rational> {
    number::Number::parse(text).ok().map(|number| number.to_rational())
}

/// A number as reports show it: `3`, `11/5 (2.2)`, `1/3 (≈0.3333333333)`, with long parts shortened.
pub fn readable(value: &Rational) -> String {
    report::value_text(&value.into())
}

/// What the other exact-lp crates build on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::answer::{certify, point};
    pub use crate::assembly::{Assembly, Mark};
    pub use crate::audit::audit;
    pub use crate::basis::Statuses;
    pub use crate::bounds::Interval;
    pub use crate::check::{dual_bound, improves, is_feasible, objective, objective_step};
    pub use crate::conflict::conflict;
    pub use crate::data::{Column, Data, Row, Terms, collect_terms};
    pub use crate::handle::{Owner, Position};
    pub use crate::names::Names;
    pub use crate::number::{Number, NumberError, Sum};
    pub use crate::proof::{Multipliers, Node, Proof};
    pub use crate::ranges::RangeData;
    pub use crate::report::{Table, linear_text, printable, sum_text, value_text};
    pub use crate::scalar::{ToValue, Value};
    pub use crate::vector::Vector;

    /// Access to what a public type keeps private.
    pub trait Raw {
        /// The private contents.
        type Contents;
        /// Borrows the contents.
        fn raw(&self) -> &Self::Contents;
    }

    /// The mutable contents of a model, which stop being shared with its clones and answers.
    pub fn edit(model: &mut crate::Model) -> &mut Data {
        model.edit()
    }

    /// The mark on the variables and constraints that `model` adds.
    pub fn owner(model: &crate::Model) -> Owner {
        model.owner
    }
}
