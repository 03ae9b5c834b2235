//! The file formats of exact-lp: MPS, LP, JSON, solution and basis files, VIPR, LaTeX and SVG.
//!
//! Depend on the `exact-lp` crate with its `formats` feature, which re-exports all that is meant
//! for users. Every digit is read exactly, and nothing in a file is dropped without a word.
#![forbid(unsafe_code)]

mod aliases;
mod basis;
mod decode;
mod dialect;
mod draft;
mod error;
mod lp;
mod mps;
mod numbers;
mod parts;
mod plot;
mod read;
mod relation;
mod solution;
mod statuses;
mod vipr;
mod write;

pub use basis::{read_basis, write_basis};
pub use dialect::Dialect;
pub use error::{ReadError, Warning, WriteError};
pub use read::{Loaded, Reader, read_answer, read_model, read_model_file};
pub use relation::read_relation;
pub use solution::read_hint;
#[doc(hidden)]
pub use vipr::ViprError;
pub use vipr::{ViprProof, is_vipr, write_vipr};
pub use write::{Format, Writer, Written, save};

/// The halves of jobs that also need a solver, which `exact-lp` adds. They may change in any release.
#[doc(hidden)]
pub mod unsolved {
    pub use crate::plot::{check_plottable, plot, plot_sweep};
    pub use crate::solution::read_point;
    pub use crate::vipr::{Completion, check_vipr, write_range};
}
