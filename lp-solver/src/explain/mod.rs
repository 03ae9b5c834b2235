//! The reasons behind an answer: how far an optimum holds, and what makes a model infeasible.

mod basis;
mod conflict;
mod ranges;

pub use basis::judge;
pub use conflict::FindConflict;
pub use ranges::ranges;
