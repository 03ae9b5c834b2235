//! Reading a model back: look-up by name, iteration, and the data behind a handle.

use super::{
    Constraint, Expr, Item, Kind, Model, Position, QueryError, Relation, Sense, Side, Stated,
    StatedModel, Variable, or_panic,
};
use crate::number::{Number, Rational};

/// The methods that take a handle panic if it belongs to another model, or has been removed.
impl Model {
    /// The variable with this name.
    pub fn variable(&self, name: &str) -> Option<Variable> {
        self.data.column_names.find(name).map(|index| self.data.variable(index))
    }

    /// The constraint with this name.
    pub fn constraint(&self, name: &str) -> Option<Constraint> {
        self.data.row_names.find(name).map(|index| self.data.constraint(index))
    }

    /// All variables, in the order they were added.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + '_ {
        self.without_removed().columns.iter().map(|column| column.handle)
    }

    /// All constraints, in the order they were added. Bounds are not among them.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint> + '_ {
        self.without_removed().rows.iter().map(|row| row.handle)
    }

    /// The direction of the objective.
    pub fn sense(&self) -> Sense {
        self.data.sense
    }

    /// The objective, with its constant.
    pub fn objective(&self) -> Expr {
        self.data.expr(self.without_removed().objective_form())
    }

    /// The objective of each rank with its direction, starting with [`objective`](Self::objective).
    pub fn objectives(&self) -> Vec<(Sense, Expr)> {
        let later = self.without_removed().ranks.iter();
        let later = later.map(|rank| (rank.sense, self.data.expr(rank.form.clone())));
        [(self.sense(), self.objective())].into_iter().chain(later).collect()
    }

    /// What a constraint says, with its variables moved left.
    #[track_caller]
    pub fn relation(&self, constraint: Constraint) -> Relation {
        let (stated, at) = (self.stated(), Position::Row(or_panic(self.row(constraint))));
        match stated.kind(at) {
            Kind::Logic { is_lifted: true, .. } => Relation::all([]),
            Kind::Logic { .. } => Relation { body: stated.expr(stated.form_at(at)), limits: None },
            _ => Relation {
                body: stated.expr(stated.form_at(at)),
                limits: Some(stated.bounds_at(at).clone().into()),
            },
        }
    }

    /// The same expression, which prints with this model's names.
    pub fn named(&self, expr: impl Into<Expr>) -> Expr {
        self.data.expr(expr.into().form)
    }

    /// The name of a variable or a constraint.
    #[track_caller]
    pub fn name(&self, item: impl Into<Item>) -> &str {
        self.data.name_at(self.unsettled(item.into()))
    }

    /// One bound of a variable or a constraint, or `None` if it is infinite. Logic has none.
    #[track_caller]
    pub fn bound(&self, item: impl Into<Item>, side: Side) -> Option<Rational> {
        let bounds = self.data.bounds_at(self.unsettled(item.into()));
        bounds.side(side).map(Number::to_rational)
    }

    /// A variable's coefficient in the objective.
    #[track_caller]
    pub fn cost(&self, variable: Variable) -> Rational {
        self.data.columns[self.data.order(self.unsettled(variable.into()))].cost.to_rational()
    }

    /// Whether a variable must be a whole number.
    #[track_caller]
    pub fn is_integer(&self, variable: Variable) -> bool {
        self.data.columns[self.data.order(self.unsettled(variable.into()))].integer
    }

    /// The nonzero linear terms of a constraint, in the order of the variables. Logic has none.
    #[track_caller]
    pub fn terms(&self, constraint: Constraint) -> impl Iterator<Item = (Variable, Rational)> + '_ {
        let data = self.without_removed();
        let terms = data.edited_terms(or_panic(self.row(constraint)));
        (0..terms.len()).map(move |at| (data.variable(terms[at].0), terms[at].1.to_rational()))
    }

    /// The data in its final places, which may still lack the latest coefficients.
    #[inline]
    fn without_removed(&self) -> &StatedModel {
        let has_removed = self.data.edits.as_ref().is_some_and(|edits| edits.removed > 0);
        if has_removed { self.stated() } else { &self.data }
    }

    /// Where an item is among the data as it stands.
    #[track_caller]
    fn unsettled(&self, item: Item) -> Position {
        or_panic(self.data.position_of(item).ok_or(QueryError::ForeignHandle))
    }

    pub(crate) fn position(&self, item: Item) -> Result<Position, QueryError> {
        self.without_removed().position_of(item).ok_or(QueryError::ForeignHandle)
    }

    pub(crate) fn column(&self, variable: Variable) -> Result<usize, QueryError> {
        self.without_removed().column_of(variable).ok_or(QueryError::ForeignHandle)
    }

    pub(crate) fn row(&self, constraint: Constraint) -> Result<usize, QueryError> {
        self.without_removed().row_of(constraint).ok_or(QueryError::ForeignHandle)
    }
}
