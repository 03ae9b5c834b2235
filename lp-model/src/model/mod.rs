//! The model. Its data is private to this module, and only the [`Builder`] changes it.

mod basis;
mod builder;
mod change;
mod data;
mod edit;
mod elastic;
mod error;
mod expr;
mod faults;
mod form;
mod function;
mod group;
mod handle;
mod inspect;
mod interval;
mod limits;
mod linear;
mod lower;
mod names;
mod ranks;
mod relation;
mod removal;
mod shared;
mod stated;

use std::sync::Arc;

pub use basis::{Basis, BasisStatus, Statuses, sources};
pub use builder::{Builder, Mark};
pub use data::{Column, Data, Row, RowTerms, Sense};
pub use elastic::Elastic;
pub(crate) use error::or_panic;
pub use error::{InvalidModel, QueryError};
pub use expr::Expr;
pub use form::{ByCall, Call, Calls, Evaluation, Form};
pub use function::Function;
pub use group::{Items, Member};
use handle::Owner;
pub use handle::{Constraint, Item, Position, Variable};
pub(crate) use interval::Tight;
pub use interval::{Bounds, Interval, Side};
pub use limits::Limits;
pub use linear::{Case, LinearModel};
#[cfg(feature = "serde")]
pub(crate) use lower::Flat;
pub use names::{Names, printable};
pub use ranks::{Rank, stage};
pub use relation::{Relation, subject};
use shared::Shared;
pub use stated::{Kind, StatedModel};

/// Lets the other crates read what a public type keeps from its users.
pub trait Raw {
    /// The private contents.
    type Contents;
    /// Borrows the contents.
    fn raw(&self) -> &Self::Contents;
}

/// A model's [`Raw`] contents are linear, and are what is solved and proven. This is the other view.
pub trait Stated {
    /// The contents with functions and logic as they were stated, and without helpers.
    fn stated(&self) -> &StatedModel;
    /// The linear contents as a model of their own.
    fn lowered(&self) -> Model;
}

/// A linear program, perhaps with integer variables.
///
/// Clones and answers share a model's data, and after a change still most of it. Two
/// models are equal if they have the same variables, constraints and objective under the same
/// names. `Display` prints a model as algebra.
///
/// ```
/// # use exact_lp_model::Model;
/// let mut model = Model::new();
/// let x = model.add_variable("x", 1..=3);
/// let y = model.add_variable("y", 0..);
/// model.minimize(3 * x + 2 * y);
/// model.add_constraint("cap", (x + y).leq(4));
/// assert_eq!(model.to_string(), "min 3 x + 2 y;\ncap: x + y <= 4;\n1 <= x <= 3;\n");
/// ```
#[derive(Debug)]
pub struct Model {
    data: Arc<StatedModel>,
    owner: Owner,
}

impl Model {
    /// A model with no variables, no constraints and the objective `min 0`.
    pub fn new() -> Self {
        Self { data: Arc::default(), owner: Owner::fresh() }
    }

    fn of_linear(base: LinearModel) -> Self {
        Self {
            data: Arc::new(StatedModel { base, ..StatedModel::default() }),
            owner: Owner::fresh(),
        }
    }

    /// Checks that all the model was given is valid. Solving and writing do this first.
    ///
    /// # Errors
    /// With the first invalid number or handle, or a name that is empty or used twice; and where a
    /// constraint needs a strict inequality, or a variable to be 0 or 1 that is not.
    pub fn validate(&self) -> Result<(), InvalidModel> {
        let data = self.raw();
        let message = if let Some(fault) = data.faults.first() {
            fault.into()
        } else if let Some(name) = data.column_names.first_repeat() {
            format!("two variables are named `{name}`")
        } else if let Some(name) = data.row_names.first_repeat() {
            format!("two constraints are named `{name}`")
        } else if data.column_names.find("").is_some() {
            "a variable has an empty name".into()
        } else {
            return Ok(());
        };
        Err(InvalidModel(message))
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Model {
    fn clone(&self) -> Self {
        let data = self.data.settled.get().unwrap_or(&self.data);
        Self { data: Arc::clone(data), owner: Owner::fresh() }
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.raw() == other.raw()
    }
}

impl Raw for Model {
    type Contents = LinearModel;
    #[inline]
    fn raw(&self) -> &LinearModel {
        self.stated().lowered()
    }
}

impl Stated for Model {
    #[inline]
    fn stated(&self) -> &StatedModel {
        self.data.settled()
    }

    fn lowered(&self) -> Model {
        Self::of_linear(self.raw().clone())
    }
}
