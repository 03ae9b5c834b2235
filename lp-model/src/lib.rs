//! Models, expressions, answers and the proof checker of exact-lp.
//!
//! Depend on the `exact-lp` crate, which re-exports all that is meant for users. Nothing here
//! solves anything: an [`Answer`] can only be made by handing a proof to the checker.
//!
//! The modules are layers, and each uses only those before it:
//! `number`, `model`, `check`, `answer`, `report`, `stored`.
#![forbid(unsafe_code)]

mod answer;
mod check;
mod model;
mod number;
mod report;
#[cfg(feature = "serde")]
mod stored;

pub use answer::{
    Answer, Audit, Conflict, ConflictMember, FromRational, Infeasible, Point, PointCheck, Range,
    Ranges, Repair, Solution, Statistics, Unbounded, Violation,
};
pub use check::{BasisVerdict, ProofError};
pub use model::{
    Basis, BasisStatus, Bounds, Constraint, Expr, InvalidModel, Item, Items, Member, Model,
    QueryError, Relation, Sense, Side, Variable,
};
pub use number::{Rational, Scalar, parse_rational, ratio, readable};
#[cfg(feature = "serde")]
pub use stored::SavedAnswer;

// What follows is for the other crates of exact-lp alone, and may change in any release.

/// Exact numbers, and vectors of them.
#[doc(hidden)]
pub mod arithmetic {
    pub use crate::number::{
        Number, NumberError, Sum, Terms, Threads, Value, Vector, collect_terms, dot_words,
        keep_greatest, sort_by_rank,
    };
}

/// A model's contents, to read and to print.
#[doc(hidden)]
pub mod contents {
    pub use crate::model::{
        ByCall, Call, Case, Data, Interval, Kind, LinearModel, Names, Position, Rank, Raw, Row,
        RowTerms, Stated, StatedModel, Statuses, printable, sources, subject,
    };
    pub use crate::report::{Notation, Printer, Table, relation_text, sum_text};
}

/// The one way to change a model.
#[doc(hidden)]
pub mod building {
    pub use crate::model::{Builder, Elastic, Form, Function, Limits, Mark, stage};
}

/// Evidence, and the one way to make an answer of it.
#[doc(hidden)]
pub mod proving {
    pub use crate::answer::{Certifier, claimed, workspace};
    pub use crate::check::{
        Argument, Bound, Cases, Derivation, Inequality, Multipliers, Node, Permutation, Premise,
        Proof, RowSet, Split, Step, Weights, image,
    };
}
