//! The model that the solver and the checker see.

use std::ops::Deref;

use super::Data;

/// `min` or `max cᵀx + constant`, with `Ax` and `x` each within bounds, and some of `x` whole.
///
/// The user's variables and constraints keep their places in it, and helpers come after them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LinearModel {
    pub(super) data: Data,
}

impl Deref for LinearModel {
    type Target = Data;

    #[inline]
    fn deref(&self) -> &Data {
        &self.data
    }
}
