//! A point that is known to be feasible.

use std::ops::Index;
use std::sync::OnceLock;

use super::{FromRational, Values};
use crate::model::{
    Constraint, Data, Evaluation, Expr, Member, Model, Position, QueryError, Raw, Stated, Variable,
    or_panic,
};
use crate::number::{Number, Rational, Sum, Threads, Vector};

/// A value for each variable of a model, checked to meet all its constraints.
///
/// Index it with a [`Variable`]. That, and each method that takes a handle and gives no `Result`,
/// panics on a handle from another model.
#[derive(Debug, Clone)]
pub struct Point {
    model: Model,
    pub(crate) values: Values,
    objective: Number,
    public_objectives: OnceLock<Vec<Rational>>,
}

impl Point {
    pub(super) fn new(model: &Model, values: Vector, threads: Threads) -> Self {
        let (stated, values) = (model.stated(), Values::new(values, threads));
        // Away from an optimum, the helper of an `abs` or a `max` may be slack.
        let objective = if stated.is_linear() || stated.relaxes_objective {
            model.raw().objective_at(&values.vector)
        } else {
            stated.objective_form().value(stated, values.numbers()).unwrap_or_default()
        };
        Self { model: model.clone(), values, objective, public_objectives: OnceLock::new() }
    }

    /// The model, as it was when it was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The objective's value, with its constant. Of ranked objectives, it is the first one's.
    pub fn objective(&self) -> &Rational {
        &self.objectives()[0]
    }

    /// The value of the objective of each rank.
    pub fn objectives(&self) -> &[Rational] {
        self.public_objectives.get_or_init(|| self.objectives_as(Number::to_rational))
    }

    pub(crate) fn exact_objectives(&self) -> Vec<Number> {
        self.objectives_as(Number::clone)
    }

    fn objectives_as<T>(&self, convert: fn(&Number) -> T) -> Vec<T> {
        let stated = self.model.stated();
        let data: &Data = if stated.relaxes_objective { self.model.raw() } else { stated };
        let mut all = vec![convert(&self.objective)];
        for rank in data.later_ranks() {
            all.push(convert(&self.values.value_of(data, &rank.form).unwrap_or_default()));
        }
        all
    }

    /// A variable's value.
    ///
    /// # Errors
    /// If the variable belongs to another model.
    pub fn try_value(&self, variable: Variable) -> Result<&Rational, QueryError> {
        Ok(self.values.rational(self.model.column(variable)?))
    }

    /// The value of a variable or an expression, such as a reference to a `let`.
    ///
    /// # Panics
    /// Where `get::<Rational>` gives an error.
    #[track_caller]
    pub fn eval(&self, expr: impl Into<Expr>) -> Rational {
        or_panic(self.get(expr))
    }

    /// Like [`eval`](Self::eval), as a float, an integer or a `bool`. A float is the nearest.
    ///
    /// # Errors
    /// If the type cannot hold the value: an integer or a `bool` is never rounded. Also if the
    /// expression is of another model, or is not finite.
    pub fn get<T: FromRational>(&self, expr: impl Into<Expr>) -> Result<T, QueryError> {
        let expr: Expr = expr.into();
        let data = self.model.stated();
        if !data.has_all_of(expr.raw()) {
            return Err(QueryError::ForeignHandle);
        }
        expr.raw().constant.clone().finite().map_err(|_| QueryError::NotFinite)?;
        T::convert(
            self.values.value_of(data, expr.raw()).ok_or(QueryError::NotFinite)?.to_rational(),
        )
    }

    /// Like [`get`](Self::get), for each member of a family or of a list, in its order.
    ///
    /// # Errors
    /// With that of the first member that has one.
    pub fn values<T: FromRational>(
        &self,
        of: impl IntoIterator<Item = impl Member<Expr>>,
    ) -> Result<Vec<T>, QueryError> {
        of.into_iter().map(|member| self.get(member.member())).collect()
    }

    /// The value of a constraint's left-hand side. Of logic it is how many cases hold, and a
    /// condition that does not hold counts as one.
    #[track_caller]
    pub fn activity(&self, constraint: Constraint) -> Rational {
        self.row_activity(or_panic(self.model.row(constraint))).to_rational()
    }

    /// How far a constraint is from its nearer side: 0 if it binds, `None` if it has no sides.
    #[track_caller]
    pub fn slack(&self, constraint: Constraint) -> Option<Rational> {
        let row = or_panic(self.model.row(constraint));
        self.row_slack(row, &self.row_activity(row)).as_ref().map(Number::to_rational)
    }

    pub(super) fn evaluation(&self) -> Evaluation<'_> {
        Evaluation::new(self.model.stated(), self.values.numbers())
    }

    pub(crate) fn exact_objective(&self) -> &Number {
        &self.objective
    }

    pub(crate) fn row_activity(&self, row: usize) -> Number {
        let (data, vector) = (self.model.stated(), &self.values.vector);
        if !data.is_linear() {
            return data.activity(row, &mut self.evaluation()).unwrap_or_default();
        }
        Sum::dot(&data.rows()[row].terms, &vector.scaled) / &vector.scale
    }

    /// The activity of every row, for less than each would cost alone.
    pub(crate) fn row_activities(&self) -> Vec<Number> {
        let (data, vector) = (self.model.stated(), &self.values.vector);
        if !data.is_linear() {
            let mut at = self.evaluation();
            return (0..data.rows().len())
                .map(|row| data.activity(row, &mut at).unwrap_or_default())
                .collect();
        }
        let scaled = data.rows().iter().map(|row| Sum::dot(&row.terms, &vector.scaled)).collect();
        Vector { scaled, scale: vector.scale.clone() }.values_on(self.values.threads)
    }

    pub(crate) fn row_slack(&self, row: usize, activity: &Number) -> Option<Number> {
        let bounds = self.model.stated().allowed(Position::Row(row));
        bounds.lower.iter().chain(&bounds.upper).map(|side| (side - activity).abs()).min()
    }
}

impl Index<Variable> for Point {
    type Output = Rational;
    #[track_caller]
    fn index(&self, variable: Variable) -> &Rational {
        or_panic(self.try_value(variable))
    }
}

impl Raw for Point {
    type Contents = Vector;
    fn raw(&self) -> &Vector {
        &self.values.vector
    }
}
