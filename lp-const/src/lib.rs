//! Claims about a program's constants, proven while it compiles: [`prove!`] and [`optimum!`].
//!
//! This crate is `no_std`, needs no allocator, and links nothing into the program. The `exact-lp`
//! crate has the same two macros, and the manual of their language under `lp!`.
//!
//! A macro cannot read a constant. So it writes the model out as data, and the `const fn`s here decide
//! it in rustc's own evaluation. To read the method, start with `search.rs`.
#![no_std]
#![forbid(unsafe_code)]

mod check;
mod message;
mod number;
mod optimum;
mod problem;
mod search;
mod simplex;
mod verdict;

#[doc = include_str!("../README.md")]
#[macro_export]
macro_rules! prove {
    ($($model:tt)*) => { $crate::__private::prove! { $crate; $($model)* } };
}

/// The optimum of a model, as a constant of the integer or float type that is wanted there.
///
/// It takes what [`prove!`] does, with an objective. A float is the nearest. With no optimum, or one that
/// the type cannot hold, the build fails.
///
/// ```
/// # use exact_lp_const::optimum;
/// const LEN: usize = 600;
/// const MOST: usize = optimum! { const LEN; var big: u32, small: u32; max 7 big + 2 small; 64 big + 24 small <= LEN };
/// static SLOTS: [u8; MOST] = [0; MOST];
/// assert_eq!(SLOTS.len(), 65);
/// ```
#[macro_export]
macro_rules! optimum {
    ($($model:tt)*) => { $crate::__private::optimum! { $crate; $($model)* } };
}

/// What the expansions name. It is no part of the API, and may change in any release.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod __private {
    pub use exact_lp_macro_entry::{optimum, prove};

    pub mod deciding {
        pub use crate::message::Message;
        pub use crate::number::{Step, whole};
        pub use crate::optimum::Optimum;
        pub use crate::problem::{Node, Problem};
        pub use crate::verdict::{Question, differs};
    }
}
