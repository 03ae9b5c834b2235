//! The questions that can be asked of an optimum.

use exact_lp_model::{Ranges, Solution};

use crate::claims::Inquiry;
use crate::control::Control;
use crate::explain::ranges;
use crate::{Options, SolveError};

/// Sensitivity analysis, as methods of [`Solution`].
pub trait Sensitivity: Sealed {
    /// The exact interval of each cost and right-hand side over which the basis stays optimal.
    ///
    /// # Errors
    /// If the solution has no basis, as that of an integer model has none.
    fn ranges(&self) -> Result<Ranges, SolveError> {
        self.ranges_with(&Options::default())
    }

    /// Like [`ranges`](Self::ranges), with a time limit or a cancellation.
    ///
    /// # Errors
    /// As for [`ranges`](Self::ranges), and at a limit.
    fn ranges_with(&self, options: &Options) -> Result<Ranges, SolveError> {
        ranges(self.as_solution(), &Control::new(options, None)?)
    }

    /// Whether no other point is optimal. That is certain, degenerate or not, and with integers too.
    ///
    /// # Errors
    /// If an integer search outgrows its memory.
    fn is_unique(&self) -> Result<bool, SolveError> {
        self.is_unique_with(&Options::default())
    }

    /// Like [`is_unique`](Self::is_unique), with limits.
    ///
    /// # Errors
    /// At a limit.
    fn is_unique_with(&self, options: &Options) -> Result<bool, SolveError> {
        let best = self.as_solution();
        Ok(Inquiry::new(best.model(), options)?.other_optimum(best)?.is_none())
    }
}

pub trait Sealed {
    fn as_solution(&self) -> &Solution;
}

impl Sealed for Solution {
    fn as_solution(&self) -> &Solution {
        self
    }
}

impl Sensitivity for Solution {}
