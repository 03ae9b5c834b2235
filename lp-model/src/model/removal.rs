//! Removing variables and rows. One is first only marked, so that many cost no more than one.

use std::mem::take;
use std::sync::Arc;

use super::builder::Outcome;
use super::faults::Slot;
use super::{Builder, ByCall, Calls, Data, Form, Item, Kind, Owner, Position, Shared, StatedModel};
use crate::number::{Number, Terms, Value, collect_terms};

impl Builder<'_> {
    pub(super) fn remove(&mut self, item: Item) -> Outcome {
        let data = &mut *self.data;
        match data.position_of(item).ok_or(data.foreign())? {
            Position::Column(column) => {
                (data.columns[column].handle.__owner, data.has_gaps) = (Owner::NONE, true);
                data.column_names.forget(column);
            }
            Position::Row(row) => {
                data.rows[row].handle.owner = Owner::NONE;
                data.row_names.forget(row);
            }
        }
        data.has_removed = true;
        data.faults.clear_item(item);
        let edits = data.edits.get_or_insert_default();
        edits.removed += 1;
        // A model that is changed and never read must not grow either.
        if 2 * edits.removed > data.columns.len() + data.rows.len() {
            *data = data.settle();
        }
        Ok(())
    }
}

impl StatedModel {
    /// Takes out what is marked as removed.
    pub(super) fn close_up(&mut self) {
        fn keep<T>(list: &mut Vec<T>, is_kept: &[bool]) {
            let mut is_kept = is_kept.iter();
            list.retain(|_| is_kept.next() == Some(&true));
        }
        let is_kept = Vec::from_iter(self.rows.iter().map(|row| row.handle.owner != Owner::NONE));
        if is_kept.contains(&false) {
            keep(&mut self.rows, &is_kept);
            keep(&mut self.kinds, &is_kept);
            keep(&mut self.wordings, &is_kept);
            self.row_names = Shared::Own(self.row_names.known());
        }
        if self.columns.iter().any(|column| column.handle.__owner == Owner::NONE) {
            self.drop_columns();
            self.rewrite_calls();
        }
        let last = self.kinds.iter().rposition(|kind| !matches!(kind.0, Kind::Linear));
        self.kinds.truncate(last.map_or(0, |last| last + 1));
    }

    fn drop_columns(&mut self) {
        let (mut places, mut first) = (Vec::new(), None);
        for column in take(&mut *self.columns) {
            let is_kept = column.handle.__owner != Owner::NONE;
            first = first.or((!is_kept).then_some(places.len()));
            places.push(is_kept.then_some(self.columns.len()));
            self.columns.extend(is_kept.then_some(column));
        }
        (self.column_names, self.costly) = (Shared::Own(self.column_names.known()), None);
        for row in 0..self.rows.len() {
            let terms = &mut self.base.data.rows[row].terms;
            if terms.last().map(|term| term.0) >= first {
                let kept: Terms =
                    terms.iter().filter_map(|(j, a)| Some((places[*j]?, a.clone()))).collect();
                if kept.len() < terms.len() {
                    self.wordings.get_mut(row).map(Option::take);
                }
                *terms = kept.into();
            }
        }
    }

    /// Puts 0 for the removed variables within functions and logic. A function may then turn out linear.
    fn rewrite_calls(&mut self) {
        let Self { base, objective, kinds, wordings, .. } = self;
        let (data, known) = (&mut base.data, &mut ByCall::new());
        // What is known by the address of a call must not outlive that.
        let old = (take(objective), kinds.clone(), data.ranks.clone());
        for (at, rank) in old.2.iter().enumerate() {
            data.ranks[at].form = rewritten(data, rank.form.clone(), known, "the objective");
        }
        let sum = |calls: &Calls| Form { calls: calls.clone(), ..Form::default() };
        let rest = rewritten(data, sum(&old.0), known, "the objective");
        data.terms_of(&rest)
            .into_iter()
            .for_each(|(column, cost)| data.columns[column].cost += &cost);
        data.constant += &rest.number();
        *objective = rest.calls;
        for (row, (kind, _)) in old.1.iter().enumerate() {
            let calls = match kind {
                Kind::Linear => continue,
                Kind::Nonlinear(calls) => calls.clone(),
                Kind::Logic { formula, .. } => vec![(formula.clone(), Number::ONE)],
            };
            let rest = rewritten(data, sum(&calls), known, &data.describe(Position::Row(row)));
            if !rest.callees().map(Arc::as_ptr).eq(calls.iter().map(|it| Arc::as_ptr(&it.0))) {
                wordings.get_mut(row).map(Option::take);
            }
            if let Kind::Logic { formula, .. } = &mut kinds[row].0 {
                rest.formula().into_iter().for_each(|new| *formula = new.clone());
                continue;
            }
            let mut terms = [&data.rows[row].terms[..], &data.terms_of(&rest)].concat();
            collect_terms(&mut terms);
            let own = &mut data.rows[row];
            (own.terms, own.bounds) = (terms.into(), own.bounds.map(|end| end - rest.number()));
            kinds[row].0 =
                if rest.calls.is_empty() { Kind::Linear } else { Kind::Nonlinear(rest.calls) };
        }
    }
}

/// A form without the variables that a model lacks. If it has no value, the model is invalid.
fn rewritten(data: &mut Data, form: Form, known: &mut ByCall<Option<Form>>, place: &str) -> Form {
    let Some(mut rest) = without_removed(data, &form, known) else { return form };
    if let Err(reason) = rest.constant.clone().finite() {
        data.faults
            .add(Slot::Lasting, || format!("in {place}, with 0 for a removed variable: {reason}"));
    }
    rest.collect();
    rest
}

/// The form without the variables that a model lacks, if it has any. What is shared stays so.
fn without_removed(data: &Data, form: &Form, known: &mut ByCall<Option<Form>>) -> Option<Form> {
    let terms =
        form.terms.iter().filter(|term| data.column_of(term.0).is_some()).cloned().collect();
    let mut rest = Form { terms, calls: Calls::new(), constant: form.constant.clone() };
    let mut is_changed = rest.terms.len() < form.terms.len();
    for (call, factor) in &form.calls {
        if !known.contains_key(&Arc::as_ptr(call)) {
            let new =
                Vec::from_iter(call.arguments.iter().map(|it| without_removed(data, it, known)));
            let new = new.iter().any(Option::is_some).then(|| {
                let arguments = new.into_iter().zip(&call.arguments);
                Form::call(
                    call.function,
                    arguments.map(|(new, old)| new.unwrap_or_else(|| old.clone())).collect(),
                )
            });
            known.insert(Arc::as_ptr(call), new);
        }
        match &known[&Arc::as_ptr(call)] {
            Some(new) => rest.add_multiple(new, &Value::Finite(factor.clone())),
            None => rest.calls.push((call.clone(), factor.clone())),
        }
        is_changed |= known[&Arc::as_ptr(call)].is_some();
    }
    is_changed.then_some(rest)
}
