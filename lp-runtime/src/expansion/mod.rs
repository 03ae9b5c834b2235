//! What the expansion of `lp!` calls. It is no part of the API, and may change in any release.
//!
//! Several types here choose an implementation by the type of the user's data. They are called as
//! `(&&&Probe(data)).method()`: method look-up tries the impl for `&&&Probe` first, and takes off
//! one `&` each time an impl's bounds do not hold.
#![allow(missing_docs)]

mod assembler;
mod literal;
mod lookup;
mod scope;
mod set;
mod statement;
mod table;
mod term;
mod whole;

pub use std::clone::Clone;
pub use std::fmt::Debug;
pub use std::marker::PhantomData;
pub use std::option::Option::{None, Some};
pub use std::primitive::usize;
pub use std::vec::Vec;

pub use exact_lp_model::building::{Function, Limits, Mark};
pub use exact_lp_model::{Constraint, Model, Variable};

pub use crate::key::Tuple;
pub use crate::members::Members;
pub use crate::pattern::{Any, Given, Span};
pub use assembler::{Assembler, binary_value, constant, expressions, family, slice, value};
pub use literal::Constant::{Big, Infinite, Small};
pub use literal::{ONE, Step, Terms, ZERO};
pub use lookup::Lookup;
pub use scope::{Fault, Scope, Shown};
pub use set::{Element, Owned, Place, Set};
pub use statement::{Label, enrol};
pub use table::{Arity, Indexed};
pub use term::{Markable, members};
pub(crate) use whole::Integer;
pub use whole::{Native, Operand, Whole};

/// The traits that the expansion needs in scope. Only the types above implement them.
pub mod methods {
    // A module may have switched off the prelude.
    pub use std::clone::Clone as _;
    pub use std::iter::{ExactSizeIterator as _, IntoIterator as _, Iterator as _};

    pub use super::lookup::Presence as _;
    pub use super::scope::Show as _;
    pub use super::set::{Borrowed as _, Iterable as _, ToOwnedKey as _, Unchanged as _};
    pub use super::table::ToTable as _;
    pub use super::term::{Open as _, Shared as _};
    pub use super::whole::{AsWritten as _, ToWhole as _};
}
