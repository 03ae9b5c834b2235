//! Ranked objectives. Each is optimized among the optima of those before it.

use super::builder::Outcome;
use super::{Builder, Call, Calls, Data, Form, Interval, Model, Raw, Sense, Side, Stated};
use crate::number::{Number, Value};

/// An objective after the first.
#[derive(Debug, Clone)]
pub struct Rank {
    /// Its direction.
    pub sense: Sense,
    /// It is collected, and has a finite constant.
    pub form: Form,
}

impl Data {
    /// The objectives after the first, in order.
    #[inline]
    pub fn later_ranks(&self) -> &[Rank] {
        &self.ranks
    }
}

impl Builder<'_> {
    /// Makes `form` the objective, or if it `is_later`, that of the next rank.
    #[inline]
    pub fn goal(&mut self, sense: Sense, is_later: bool, form: &mut Form) -> Outcome {
        if is_later { self.next_rank(sense, form) } else { self.objective(sense, form) }
    }

    /// Adds `form`, which is left empty, as the objective of the next rank.
    pub fn next_rank(&mut self, sense: Sense, form: &mut Form) -> Outcome {
        let (calls, constant) = self.accept(form)?;
        let constant = Value::Finite(constant.finite()?);
        form.collect_terms();
        let form = Form { terms: std::mem::take(&mut form.terms), calls, constant };
        self.data.ranks.push(Rank { sense, form });
        Ok(())
    }

    /// Leaves only the first objective, and the points as they are: a `piecewise` still has its ends.
    pub fn drop_later_ranks(&mut self) {
        let ranks = std::mem::take(&mut self.data.ranks);
        self.data.objective.extend(domains(ranks.iter().flat_map(|rank| rank.form.callees())));
    }

    /// Makes the objective 0, and likewise keeps the points.
    pub fn drop_objective(&mut self) {
        self.drop_later_ranks();
        let kept = domains(self.data.objective.iter().map(|term| &term.0));
        let was_relaxed = self.data.relaxes_objective;
        _ = self.objective(Sense::Minimize, &mut Form::default());
        (self.data.objective, self.data.relaxes_objective) = (kept, was_relaxed);
    }
}

/// Those of the calls that these reach which restrict their arguments, each times 0.
fn domains<'a>(calls: impl Iterator<Item = &'a std::sync::Arc<Call>>) -> Calls {
    let restricting = Call::reached(calls).0.into_iter().filter(|call| call.domain().is_some());
    restricting.map(|call| (call.clone(), Number::ZERO)).collect()
}

/// The linear model of one rank. The objectives before it are rows, which hold them at these values.
/// If there are values for all ranks, the last is also still the objective.
pub fn stage(model: &Model, held: &[Number]) -> Model {
    let mut stage = model.lowered();
    let mut builder = Builder::new(&mut stage);
    builder.data.ranks.clear();
    for (rank, value) in held.iter().enumerate() {
        let data = builder.data();
        let side = if data.maximizes() { Side::Lower } else { Side::Upper };
        let bounds = Interval::of_side(side, Some(value - data.constant()));
        let name = data.row_names().unused(format_args!("rank{}", rank + 1));
        builder.row(&name, data.objective_terms(), bounds.clone(), bounds.comparison());
        if let Some(Rank { sense, form }) = model.raw().ranks.get(rank) {
            builder.objective(*sense, &mut form.clone()).expect("the model has accepted it");
        }
    }
    stage
}
