//! A model as it was stated. It is made linear only when it is solved or written, from the bounds
//! that are then in force.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::{Call, Calls, Data, Evaluation, Form, Function, Interval, LinearModel, Position};
use crate::number::{Number, Value, collect_terms};

/// What a constraint is. Each has a row under its name, for as much of it as is linear.
#[derive(Debug, Clone)]
pub enum Kind {
    /// The row is all of it.
    Linear,
    /// The row, with these added to its terms.
    Nonlinear(Calls),
    /// A formula that must hold. Its row has no terms and no bounds.
    Logic {
        /// What it says.
        formula: Arc<Call>,
        /// Whether it is switched off.
        is_lifted: bool,
    },
}

/// What the user has said. It derefs to the variables, the names and the linear terms.
#[derive(Debug, Clone, Default)]
pub struct StatedModel {
    /// A linear model is this as it stands, and is solved without a copy.
    pub(super) base: LinearModel,
    /// What is added to the costs.
    pub(super) objective: Calls,
    /// Whether the choices within those may be fractional.
    pub(crate) relaxes_objective: bool,
    /// In the denial of a claim, the column by which each strict inequality must hold.
    pub(super) margin: Option<usize>,
    /// By row, up to the last that is not linear; each with whether it has been relaxed.
    pub(super) kinds: Vec<(Kind, bool)>,
    /// By row, up to the last that has one: its statement if that has a `let` or a constant, until it changes.
    pub(crate) wordings: Vec<Option<&'static str>>,
    /// The linear model that says the same, until the next change.
    pub(super) lowered: OnceLock<Arc<LinearModel>>,
    pub(super) edits: Option<Box<Edits>>,
    /// The model with those edits made, until the next change.
    pub(super) settled: OnceLock<Arc<Self>>,
}

/// Changes that would each move much of the model, and so are made all together when it is next read.
#[derive(Debug, Clone, Default)]
pub(super) struct Edits {
    /// Those of long rows, by row and column.
    pub coefficients: HashMap<usize, HashMap<usize, Number>>,
    /// How many variables and rows have been removed, and are still in their places.
    pub removed: usize,
}

impl Deref for StatedModel {
    type Target = Data;

    #[inline]
    fn deref(&self) -> &Data {
        &self.base.data
    }
}

impl DerefMut for StatedModel {
    #[inline]
    fn deref_mut(&mut self) -> &mut Data {
        &mut self.base.data
    }
}

impl StatedModel {
    /// Whether there is no function and no logic.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.kinds.is_empty() && self.has_linear_objectives()
    }

    #[inline]
    pub(super) fn has_linear_objectives(&self) -> bool {
        self.objective.is_empty() && self.ranks.iter().all(|rank| rank.form.calls.is_empty())
    }

    /// Whether any constraint is logic.
    pub fn has_logic(&self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind.0, Kind::Logic { .. }))
    }

    /// What is at `position`. The bounds of a variable are linear.
    pub fn kind(&self, position: Position) -> &Kind {
        match position {
            Position::Row(row) if row < self.kinds.len() => &self.kinds[row].0,
            _ => &Kind::Linear,
        }
    }

    /// The formula at `position`, if that is logic.
    pub fn logic_at(&self, position: Position) -> Option<&Arc<Call>> {
        if let Kind::Logic { formula, .. } = self.kind(position) { Some(formula) } else { None }
    }

    /// Whether the choices within what is at `position` may be fractional.
    pub fn is_relaxed(&self, position: Position) -> bool {
        matches!(position, Position::Row(row) if self.kinds.get(row).is_some_and(|kind| kind.1))
    }

    /// The same of the objective.
    pub fn has_relaxed_objective(&self) -> bool {
        self.relaxes_objective
    }

    /// What is measured at `position`: a variable, a left-hand side, or the truth of a formula.
    pub fn form_at(&self, position: Position) -> Form {
        match self.kind(position) {
            Kind::Linear => self.form(&self.terms_at(position), Calls::new()),
            Kind::Nonlinear(calls) => self.form(&self.terms_at(position), calls.clone()),
            Kind::Logic { formula, .. } => formula.clone().into(),
        }
    }

    /// The values that [`form_at`](Self::form_at) may take.
    pub fn allowed(&self, position: Position) -> &Interval {
        const TRUE: &Interval = &Interval { lower: Some(Number::ONE), upper: None };
        match self.kind(position) {
            Kind::Logic { is_lifted: false, .. } => TRUE,
            _ => self.bounds_at(position),
        }
    }

    /// The whole objective of the first rank.
    pub fn objective_form(&self) -> Form {
        let linear = self.form(&self.objective_terms(), self.objective.clone());
        Form { constant: Value::Finite(self.constant.clone()), ..linear }
    }

    /// The calls and formulas of the objectives, and then of each constraint.
    pub fn callees(&self) -> impl Iterator<Item = &Arc<Call>> {
        let of_kinds = self.kinds.iter().flat_map(|(kind, _)| {
            let (calls, formula) = match kind {
                Kind::Linear => (&[][..], None),
                Kind::Nonlinear(calls) => (&calls[..], None),
                Kind::Logic { formula, .. } => (&[][..], Some(formula)),
            };
            calls.iter().map(|term| &term.0).chain(formula)
        });
        let of_ranks = self.ranks.iter().flat_map(|rank| rank.form.callees());
        self.objective.iter().map(|term| &term.0).chain(of_ranks).chain(of_kinds)
    }

    fn form(&self, terms: &[(usize, Number)], calls: Calls) -> Form {
        let terms = terms.iter().map(|(j, value)| (self.variable(*j), value.clone())).collect();
        Form { terms, calls, ..Form::default() }
    }

    /// The left-hand side of a row. Of logic it is how many cases hold, and a condition that does
    /// not hold counts as one.
    pub(crate) fn activity(&self, row: usize, at: &mut Evaluation) -> Option<Number> {
        fn cases(formula: &Call, at: &mut Evaluation) -> Option<Number> {
            match (formula.function, &Vec::from_iter(formula.formulas())[..]) {
                (Function::Any, all) => {
                    all.iter().try_fold(Number::ZERO, |sum, case| Some(sum + at.call(case)?))
                }
                (Function::Implies, [condition, rest]) => {
                    Some(Number::ONE - at.call(condition)? + cases(rest, at)?)
                }
                _ => at.call(formula),
            }
        }
        match self.logic_at(Position::Row(row)) {
            Some(formula) => cases(formula, at),
            None => at.form(&self.form_at(Position::Row(row))),
        }
    }

    /// Whether a point keeps what is at `position` within `bounds`, or that has been relaxed.
    pub(crate) fn is_within(
        &self,
        position: Position,
        bounds: &Interval,
        at: &mut Evaluation,
    ) -> bool {
        let is_inside = |value: Number| bounds.violated(&value, &Number::ONE).is_none();
        bounds.is_free()
            || self.is_relaxed(position)
            || at.form(&self.form_at(position)).is_some_and(is_inside)
    }

    /// The terms of a row, with its edits.
    pub(super) fn edited_terms(&self, row: usize) -> Cow<'_, [(usize, Number)]> {
        let terms = &self.rows[row].terms[..];
        let Some(edits) = self.edits.as_ref().and_then(|edits| edits.coefficients.get(&row)) else {
            return terms.into();
        };
        let kept = terms.iter().filter(|term| !edits.contains_key(&term.0)).cloned();
        let mut terms =
            kept.chain(edits.iter().map(|(&column, value)| (column, value.clone()))).collect();
        collect_terms(&mut terms);
        terms.into()
    }

    /// The model with its edits made.
    #[inline]
    pub(super) fn settled(&self) -> &Self {
        if self.edits.is_none() { self } else { self.settled.get_or_init(|| self.settle().into()) }
    }

    pub(super) fn settle(&self) -> Self {
        let (base, objective, kinds) =
            (self.base.clone(), self.objective.clone(), self.kinds.clone());
        let mut settled = Self {
            base,
            objective,
            kinds,
            wordings: self.wordings.clone(),
            edits: None,
            lowered: OnceLock::new(),
            settled: OnceLock::new(),
            ..*self
        };
        for &row in self.edits.iter().flat_map(|edits| edits.coefficients.keys()) {
            settled.rows[row].terms = self.edited_terms(row).into_owned().into();
        }
        if self.edits.as_ref().is_some_and(|edits| edits.removed > 0) {
            settled.close_up();
        }
        settled
    }
}
