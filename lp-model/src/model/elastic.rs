//! The elastic model, in which rows may move at a price. Its optimum is the least repair.

use std::collections::BTreeSet;

use super::{
    Builder, Constraint, Form, Function, Interval, InvalidModel, Kind, Model, Position, Rank,
    Sense, Side, Stated, StatedModel, Variable,
};
use crate::number::{Number, Value, Vector, sort_by_rank};

/// A model with a variable for each way that a row may move. The weighted sum of those is its first
/// objective, and the model's own come after that.
#[derive(Debug, Clone)]
pub struct Elastic {
    /// The model with those variables.
    pub model: Model,
    pub(crate) original: Model,
    /// The rows that may move, in order, with their weights.
    #[cfg(feature = "serde")]
    pub(crate) weights: Vec<(usize, Number)>,
    /// For each new variable, its row and the side of that which it moves outward.
    moves: Vec<(usize, Side)>,
}

impl Elastic {
    /// Lets these rows of a model move.
    ///
    /// # Errors
    /// If the model is invalid, a row is not its own or comes twice, or a weight is not positive.
    pub fn new(original: &Model, weights: Vec<(Constraint, Value)>) -> Result<Self, InvalidModel> {
        original.validate()?;
        let (stated, mut model) = (original.stated(), original.clone());
        let weights = checked(stated, weights)
            .map_err(|reason| InvalidModel(format!("in the repair: {reason}")))?;
        let (mut builder, mut cost, mut moves) =
            (Builder::new(&mut model), Form::default(), Vec::new());
        for (row, weight) in &weights {
            for side in [Side::Lower, Side::Upper] {
                if stated.allowed(Position::Row(*row)).side(side).is_some() {
                    cost.terms.push((builder.loosen(*row, side), weight.clone()));
                    moves.push((*row, side));
                }
            }
        }
        let own = Rank { sense: stated.sense(), form: stated.objective_form() };
        builder.objective(Sense::Minimize, &mut cost).expect("its variables are the model's");
        builder.data.ranks = [own].into_iter().chain(stated.ranks.iter().cloned()).collect();
        Ok(Self {
            model,
            original: original.clone(),
            #[cfg(feature = "serde")]
            weights,
            moves,
        })
    }

    /// What a point adds to each right-hand side that it moves. Logic that is broken has -1.
    pub(crate) fn changes(&self, point: &Vector) -> Vec<(usize, Number)> {
        let first = self.original.stated().columns().len();
        let change = |(at, &(row, side)): (usize, &(usize, Side))| {
            (row, point.value(first + at).negated_if(side == Side::Lower))
        };
        self.moves.iter().enumerate().map(change).filter(|change| !change.1.is_zero()).collect()
    }

    /// The model with the changes that a point makes.
    pub fn repaired(&self, point: &Vector) -> Model {
        let mut repaired = self.original.clone();
        let mut builder = Builder::new(&mut repaired);
        for (row, change) in self.changes(point) {
            let data = builder.data();
            let (handle, mut bounds) = (data.constraint(row), data.rows[row].bounds.clone());
            let side = if change.is_negative() { Side::Lower } else { Side::Upper };
            if bounds.is_point() {
                bounds = bounds.map(|end| end + &change);
            } else if let Some(end) = bounds.side_mut(side) {
                *end += &change;
            }
            // The row of logic has no bounds, which lifts it.
            builder
                .set_bounds(handle.into(), &bounds.into())
                .expect("finite bounds of its own row");
        }
        repaired
    }
}

fn checked(
    stated: &StatedModel,
    weights: Vec<(Constraint, Value)>,
) -> Result<Vec<(usize, Number)>, String> {
    if stated.relaxes_objective || stated.positions().any(|at| stated.is_relaxed(at)) {
        return Err("the model's logic is relaxed; repair the model itself".into());
    }
    let (mut seen, mut checked) = (BTreeSet::new(), Vec::new());
    for (constraint, weight) in weights {
        let row = stated.row_of(constraint).ok_or(stated.foreign())?;
        let place = || stated.describe(Position::Row(row));
        let weight = weight.finite().ok().filter(Number::is_positive);
        checked.push((
            row,
            weight
                .ok_or_else(|| format!("the weight of {} must be finite and above 0", place()))?,
        ));
        if !seen.insert(row) {
            return Err(format!("{} is listed twice", place()));
        }
    }
    sort_by_rank(&mut checked, |pair| pair.0 as f64);
    Ok(checked)
}

impl Builder<'_> {
    /// Adds the variable by which one side of a row moves outward, or which is 1 if logic is broken.
    fn loosen(&mut self, row: usize, side: Side) -> Variable {
        let (data, at) = (self.data(), Position::Row(row));
        let name = data.column_names.unused(format_args!("{}.{side}", data.row_names.get(row)));
        if let Some(formula) = data.logic_at(at).cloned() {
            let broken = self.column(&name, Interval::UNIT, Number::ZERO, true);
            let cases = vec![Form::call(Function::Truth, vec![broken.into()]), formula.into()];
            match Form::call(Function::Any, cases).formula() {
                Some(either) => {
                    self.data.kinds[row].0 =
                        Kind::Logic { formula: either.clone(), is_lifted: false }
                }
                None => self.fail("the repair", "logic is nested too deep"),
            }
            return broken;
        }
        // A whole sum misses a whole bound by a whole amount, and the search gains from knowing it.
        let own = &data.rows[row];
        let is_whole = matches!(data.kind(at), Kind::Linear)
            && own.bounds.side(side).is_some_and(Number::is_integer)
            && own.terms.iter().all(|(j, a)| data.columns[*j].integer && a.is_integer());
        let is_whole = is_whole && !own.terms.is_empty();
        let term = (data.columns.len(), Number::ONE.negated_if(side == Side::Upper));
        self.data.rows[row].terms = [&own.terms[..], &[term]].concat().into();
        self.column(&name, Interval::NONNEGATIVE, Number::ZERO, is_whole)
    }
}
