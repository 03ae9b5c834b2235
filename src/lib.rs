//! Linear programs written as on paper, checked by the compiler, and solved exactly with a proof.
//!
//! ```
//! use exact_lp::prelude::*;
//!
//! let lp = lp! { min 3x + 2y; cap: x + y <= 4; 1 <= x <= 3 };
//! let best = lp.solve()?;
//! assert_eq!(best.objective(), &ratio(3, 1));
//! assert_eq!(best[lp.x], ratio(1, 1));
//! // The constraint has room to spare, so more of it is worth nothing.
//! assert_eq!(best.dual(lp.cap), &ratio(0, 1));
//! # Ok::<(), SolveError>(())
//! ```
//!
//! | to | see |
//! | --- | --- |
//! | write a model | [`lp!`], or the builder methods of [`Model`] |
//! | solve it | [`Solve`], [`Options`], [`SolveError`] |
//! | read the answer | [`Solution`], [`Sensitivity`], [`FindConflict`] |
//! | rank goals, repair, solve lazily, watch | [`Solve`], [`Repair`], [`Standing`] |
//! | prove more than the optimum | [`Prove`] |
//! | prove something of the program's constants | [`prove!`], [`optimum!`] |
//! | read and write files | the `formats` module, behind the feature of that name |
//! | store models and answers | `Serialize` and `Deserialize`, behind the `serde` feature |
//! | solve large, highly degenerate LPs | the `first-order` feature, which adds no item |
#![forbid(unsafe_code)]

#[cfg(feature = "formats")]
pub mod formats;
mod language;

pub use exact_lp_const::{optimum, prove};
#[cfg(feature = "serde")]
pub use exact_lp_model::SavedAnswer;
pub use exact_lp_model::{
    Answer, Basis, BasisStatus, BasisVerdict, Bounds, Conflict, ConflictMember, Constraint, Expr,
    FromRational, Infeasible, InvalidModel, Item, Items, Member, Model, Point, ProofError,
    QueryError, Range, Ranges, Rational, Relation, Repair, Scalar, Sense, Side, Solution,
    Statistics, Unbounded, Variable, parse_rational, ratio, readable,
};
pub use exact_lp_runtime::{ExprFamily, Family, Key};
pub use exact_lp_solver::{
    Cancellation, Event, FindConflict, Iteration, Limit, Method, Observer, Options, Phase,
    Progress, Prove, RatioTest, Sensitivity, Solutions, Solve, SolveError, Stage, Standing,
    StepKind, Stopped, Sweep, Verdict,
};

/// What the expansion of `lp!` names. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use exact_lp_const::__private::deciding;
    pub use exact_lp_macro_entry::lp;
    pub use exact_lp_runtime::expansion::*;

    pub use crate::__lp_impls as impls;
}

/// The Rust in the manual runs as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/answers.md")]
#[doc = include_str!("../docs/applications.md")]
#[doc = include_str!("../docs/tutorial.md")]
struct Manual;

/// What most programs need: `use exact_lp::prelude::*;`.
pub mod prelude {
    pub use crate::{
        Answer, Constraint, Expr, FindConflict, Method, Model, Options, Prove, Rational,
        Sensitivity, Solution, Solve, SolveError, Variable, lp, optimum, prove, ratio,
    };
}
