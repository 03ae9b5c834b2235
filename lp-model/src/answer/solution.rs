//! A proven optimum.

use std::any::Any;
use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::{Arc, Mutex, OnceLock};

use super::{Point, Values};
use crate::check::{self, Cases, Checked};
use crate::model::{
    Basis, BasisStatus, Constraint, Item, QueryError, Raw, Tight, Variable, or_panic,
};
use crate::number::Rational;

/// An optimal point with the proof that none is better.
///
/// It derefs to [`Point`], so `best[x]` is a variable's value and `best.objective()` the optimum.
/// `Display` prints a report.
#[derive(Debug, Clone)]
pub struct Solution(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    point: Point,
    optimality: Optimality,
    is_discrete: bool,
    basis: Option<Basis>,
    statistics: Statistics,
    /// The same point as the optimum of each later rank's model.
    later: Vec<Solution>,
    workspace: OnceLock<Workspace>,
}

/// Where the solver keeps what it can use again, for all solutions that come from one another.
pub type Workspace = Arc<Mutex<Option<Box<dyn Any + Send>>>>;

/// The workspace of a solution, which is `given` to it if it has none yet.
pub fn workspace(solution: &Solution, given: Option<Workspace>) -> &Workspace {
    solution.0.workspace.get_or_init(|| given.unwrap_or_default())
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each answer, on the heap")]
pub(crate) enum Optimality {
    /// The check needs only the `signs` of the reduced costs, so those wait until they are read.
    Duals {
        duals: Values,
        tight: Vec<Tight>,
        signs: Vec<Ordering>,
        reduced_costs: OnceLock<Box<Values>>,
    },
    Cases(Cases),
}

/// How much work a solve took. The same input gives the same counts on every run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Simplex iterations of every kind.
    pub pivots: u64,
    /// Branch-and-bound nodes.
    pub nodes: u64,
}

impl Solution {
    pub(super) fn new(
        point: Point,
        optimality: Optimality,
        basis: Option<Basis>,
        statistics: Statistics,
    ) -> Self {
        let (later, workspace) = Default::default();
        let is_discrete = point.model().raw().is_discrete();
        Self(Arc::new(Contents {
            point,
            optimality,
            is_discrete,
            basis,
            statistics,
            later,
            workspace,
        }))
    }

    pub(super) fn with_later(mut self, later: Vec<Self>) -> Self {
        Arc::get_mut(&mut self.0).expect("it has just been made").later = later;
        self
    }

    pub(crate) fn later(&self) -> &[Self] {
        &self.0.later
    }

    /// How fast the optimum changes with a constraint's right-hand side, for `min` and `max` alike.
    /// The constraint is taken as it was written, with its variables moved left.
    ///
    /// # Panics
    /// Where [`try_dual`](Self::try_dual) gives an error.
    #[track_caller]
    pub fn dual(&self, constraint: Constraint) -> &Rational {
        or_panic(self.try_dual(constraint))
    }

    /// Like [`dual`](Self::dual), without the panic.
    ///
    /// # Errors
    /// If the model has integer variables, or the constraint belongs to another model.
    pub fn try_dual(&self, constraint: Constraint) -> Result<&Rational, QueryError> {
        Ok(self.duals()?.rational(self.model().row(constraint)?))
    }

    /// A variable's entry in `c - Aᵀy`: how fast the optimum changes with the bound that holds it.
    ///
    /// # Panics
    /// Where [`try_reduced_cost`](Self::try_reduced_cost) gives an error.
    #[track_caller]
    pub fn reduced_cost(&self, variable: Variable) -> &Rational {
        or_panic(self.try_reduced_cost(variable))
    }

    /// Like [`reduced_cost`](Self::reduced_cost), without the panic.
    ///
    /// # Errors
    /// If the model has integer variables, or the variable belongs to another model.
    pub fn try_reduced_cost(&self, variable: Variable) -> Result<&Rational, QueryError> {
        let (_, column) = (self.duals()?, self.model().column(variable)?);
        Ok(self.reduced_costs().ok_or(QueryError::IntegerModel)?.rational(column))
    }

    /// The optimal basis. With ranked objectives it is the first one's, and so may be of another point.
    ///
    /// # Errors
    /// If the model has integer variables, or the answer was read from a file.
    pub fn basis(&self) -> Result<&Basis, QueryError> {
        self.duals()?;
        self.0.basis.as_ref().ok_or(QueryError::NoBasis)
    }

    /// Where a variable or a constraint stands in the optimal basis.
    ///
    /// # Errors
    /// If there is no [`basis`](Self::basis), the objectives are ranked, or the handle belongs to another model.
    pub fn basis_status(&self, item: impl Into<Item>) -> Result<BasisStatus, QueryError> {
        if !self.later().is_empty() {
            return Err(QueryError::Ranked);
        }
        let statuses = self.basis()?.raw();
        Ok(statuses.all[self.model().raw().order(self.model().position(item.into())?)])
    }

    /// How much work the solve took.
    pub fn statistics(&self) -> Statistics {
        self.0.statistics
    }

    pub(crate) fn optimality(&self) -> &Optimality {
        &self.0.optimality
    }

    /// What the checker has passed, if it is an optimum by duals.
    pub(super) fn checked(&self) -> Option<Checked<'_>> {
        let Optimality::Duals { duals, tight, signs, .. } = self.optimality() else { return None };
        Some(Checked {
            data: self.model().raw(),
            point: self.raw(),
            duals: &duals.vector,
            tight,
            signs,
        })
    }

    pub(crate) fn duals(&self) -> Result<&Values, QueryError> {
        match self.optimality() {
            Optimality::Duals { duals, .. } if !self.0.is_discrete => Ok(duals),
            _ => Err(QueryError::IntegerModel),
        }
    }

    /// The reduced costs, if it is an optimum by duals.
    pub(crate) fn reduced_costs(&self) -> Option<&Values> {
        let Optimality::Duals { duals, reduced_costs, .. } = self.optimality() else { return None };
        Some(reduced_costs.get_or_init(|| {
            let found =
                check::reduced_costs(self.model().raw(), &duals.vector.clone().into(), true);
            Box::new(Values::new(found.expect("the duals have been checked"), duals.threads))
        }))
    }
}

impl Deref for Solution {
    type Target = Point;
    fn deref(&self) -> &Point {
        &self.0.point
    }
}
