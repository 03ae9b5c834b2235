//! From a model as it was stated to a linear one that says the same.

pub(super) mod released;

use std::sync::Arc;

use super::{LinearModel, StatedModel};
#[cfg(feature = "serde")]
pub(crate) use released::Flat;

impl StatedModel {
    /// The linear model that says the same as this one, or has a fault that says why there is none.
    #[inline]
    pub(super) fn lowered(&self) -> &LinearModel {
        if self.is_linear() {
            &self.base
        } else {
            self.lowered.get_or_init(|| Arc::new(released::lower(self)))
        }
    }
}
