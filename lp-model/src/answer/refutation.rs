//! The two proofs that a model has no optimum.

use std::sync::Arc;

use super::{Point, Solution, Values};
use crate::check::Cases;
use crate::model::{Constraint, Model, QueryError, Variable, or_panic};
use crate::number::Rational;

/// A proof that no point meets a model's constraints. `Display` prints a report.
#[derive(Debug, Clone)]
pub struct Infeasible {
    model: Model,
    pub(crate) refutation: Arc<Refutation>,
}

#[derive(Debug)]
pub(crate) enum Refutation {
    Farkas(Values),
    Cases(Cases),
}

impl Infeasible {
    pub(super) fn new(model: &Model, refutation: Refutation) -> Self {
        Self { model: model.clone(), refutation: Arc::new(refutation) }
    }

    /// The model, as it was when it was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// A constraint's Farkas multiplier: positive on its lower side, negative on its upper.
    ///
    /// No point within the variables' bounds meets the sum of the constraints times their
    /// multipliers. Where some bounds cross, that is proof enough, and all multipliers are 0.
    ///
    /// # Panics
    /// Where [`try_farkas`](Self::try_farkas) gives an error.
    #[track_caller]
    pub fn farkas(&self, constraint: Constraint) -> &Rational {
        or_panic(self.try_farkas(constraint))
    }

    /// Like [`farkas`](Self::farkas), without the panic.
    ///
    /// # Errors
    /// If it is only for want of whole numbers that the model is infeasible, so that the proof goes
    /// by cases; or if the constraint belongs to another model.
    pub fn try_farkas(&self, constraint: Constraint) -> Result<&Rational, QueryError> {
        match &*self.refutation {
            Refutation::Farkas(farkas) => Ok(farkas.rational(self.model.row(constraint)?)),
            Refutation::Cases(_) => Err(QueryError::IntegerModel),
        }
    }

    /// Whether the relaxation has points, though none is whole in the integer variables.
    pub fn is_due_to_integers(&self) -> bool {
        matches!(*self.refutation, Refutation::Cases(_))
    }
}

/// A proof that a model's objective improves without end; or of ranked ones, that one does among the
/// optima of those before it. `Display` prints a report.
#[derive(Debug, Clone)]
pub struct Unbounded(Arc<(Point, Values, Vec<Solution>)>);

impl Unbounded {
    pub(super) fn new(point: Point, ray: Values, earlier: Vec<Solution>) -> Self {
        Self(Arc::new((point, ray, earlier)))
    }

    /// The point as the optimum of each rank before the one that is unbounded.
    pub(crate) fn earlier(&self) -> &[Solution] {
        &self.0.2
    }

    /// The model, as it was when it was solved.
    pub fn model(&self) -> &Model {
        self.point().model()
    }

    /// A feasible point to start from.
    pub fn point(&self) -> &Point {
        &self.0.0
    }

    /// A variable's entry in the ray. Each step along the ray stays feasible and improves the
    /// objective by the same amount.
    ///
    /// # Panics
    /// If the variable belongs to another model.
    #[track_caller]
    pub fn ray(&self, variable: Variable) -> &Rational {
        self.direction().rational(or_panic(self.model().column(variable)))
    }

    pub(crate) fn direction(&self) -> &Values {
        &self.0.1
    }
}
