//! The lowering that answers of formats 1 and 2 are about. Their proofs name its helpers and add up
//! its rows, so it must stay as it is. Nothing is solved through it.
//!
//! It has convex `abs`, `max` and `min`, and flat logic with big Ms from the variables' bounds.

use std::sync::Arc;

use super::extreme::{convex_side, pieces};
use crate::model::{
    Builder, ByCall, Call, Calls, Form, Function, Interval, Kind, LinearModel, Model, Position,
    Side, Stated, StatedModel, Variable,
};
use crate::number::{Number, Terms, collect_terms};

/// Logic of the shape `b = 1 implies R or R`, in which a case may be several comparisons.
pub struct Flat<'a> {
    /// A variable, and whether the cases apply when it is 1 or when it is 0.
    pub when: Option<(Variable, bool)>,
    pub cases: Vec<Vec<(&'a Form, Interval)>>,
}

impl<'a> Flat<'a> {
    pub fn of(mut formula: &'a Arc<Call>) -> Option<Self> {
        let parts = |formula: &'a Arc<Call>, joint: Function| -> Vec<&'a Arc<Call>> {
            if formula.function == joint { formula.formulas().collect() } else { vec![formula] }
        };
        let mut when = None;
        if let (Function::Implies, &[condition, rest]) =
            (formula.function, &parts(formula, Function::Implies)[..])
        {
            let (form, bounds) =
                condition.range().filter(|range| range.1.is_point() && range.0.calls.is_empty())?;
            let [(variable, factor)] = &form.terms[..] else { return None };
            let value =
                Some(bounds.lower? / factor).filter(|value| value.is_zero() || value.is_one())?;
            (when, formula) = (Some((*variable, value.is_one())), rest);
        }
        let case = |case: &'a Arc<Call>| {
            parts(case, Function::All).into_iter().map(|part| part.range()).collect()
        };
        let cases: Vec<_> =
            parts(formula, Function::Any).into_iter().map(case).collect::<Option<_>>()?;
        (!cases.is_empty()).then_some(Self { when, cases })
    }
}

impl Model {
    /// The same model with the linear form that formats 1 and 2 know, if it has one.
    pub(crate) fn as_released(&self) -> Option<Self> {
        let (mut model, stated) = (self.clone(), self.stated());
        if !stated.ranks.is_empty() {
            return None;
        } else if !stated.is_linear() {
            Builder::new(&mut model).data.lowered = Arc::new(lower(stated)?).into();
        }
        Some(model)
    }
}

fn lower(stated: &StatedModel) -> Option<LinearModel> {
    let mut model = Model::of_linear(stated.base.clone());
    let mut lowering = Lowering {
        stated,
        builder: Builder::new(&mut model),
        helpers: ByCall::new(),
        reaches: ByCall::new(),
        stem: "objective",
        count: 0,
    };
    lowering.objective(&stated.objective)?;
    let rows = 0..stated.kinds.len();
    let (logic, plain): (Vec<usize>, Vec<usize>) =
        rows.partition(|&row| stated.logic_at(Position::Row(row)).is_some());
    for row in plain.into_iter().chain(logic) {
        (lowering.stem, lowering.count) = (stated.row_names.get(row), 0);
        match &stated.kinds[row] {
            (Kind::Nonlinear(_), _) => lowering.row(row),
            (Kind::Logic { formula, is_lifted: false }, is_relaxed) => {
                lowering.logic(row, formula, *is_relaxed)
            }
            _ => Some(()),
        }?;
    }
    Some(std::mem::take(&mut lowering.builder.data.base))
}

struct Lowering<'a> {
    stated: &'a StatedModel,
    builder: Builder<'a>,
    /// The column that stands for each call.
    helpers: ByCall<usize>,
    /// How far each call can go.
    reaches: ByCall<Number>,
    /// The name of the statement at hand, and how many helpers have been named for it.
    stem: &'a str,
    count: usize,
}

/// The sides on which `bounds` limit something.
fn limited(bounds: &Interval) -> Vec<Side> {
    Side::BOTH.into_iter().filter(|&side| bounds.side(side).is_some()).collect()
}

impl Lowering<'_> {
    fn objective(&mut self, calls: &Calls) -> Option<()> {
        let side = Side::Upper.flipped_if(self.stated.maximizes());
        let form = Form { calls: calls.clone(), ..Form::default() };
        for (column, cost) in self.terms(&form, &[side])? {
            self.builder.data.columns[column].cost = cost;
        }
        Some(())
    }

    fn row(&mut self, row: usize) -> Option<()> {
        let sides = limited(&self.stated.rows[row].bounds);
        self.builder.data.rows[row].terms =
            self.terms(&self.stated.form_at(Position::Row(row)), &sides)?.into();
        Some(())
    }

    /// The terms of a form that is limited on these sides, with a helper for each extreme.
    fn terms(&mut self, form: &Form, sides: &[Side]) -> Option<Terms> {
        let mut terms = self.stated.terms_of(form);
        for (extreme, coefficient) in &form.calls {
            let allowed = convex_side(extreme).flipped_if(coefficient.is_negative());
            if !extreme.function.is_extreme() || sides.iter().any(|&side| side != allowed) {
                return None;
            }
            terms.push((self.helper(extreme)?, coefficient.clone()));
        }
        collect_terms(&mut terms);
        Some(terms)
    }

    fn helper(&mut self, extreme: &Arc<Call>) -> Option<usize> {
        if let Some(&column) = self.helpers.get(&Arc::as_ptr(extreme)) {
            return Some(column);
        }
        let is_abs = extreme.function == Function::Abs;
        let bounds = if is_abs { Interval::NONNEGATIVE } else { Interval::default() };
        let (column, side) =
            (self.column(extreme.function.name(), bounds, false), convex_side(extreme));
        for (form, negated) in pieces(extreme) {
            // `±form - t` is at most 0 for a largest, and at least 0 for a smallest.
            let side = side.flipped_if(negated);
            let (mut terms, mut bounds) = (self.terms(form, &[side])?, Interval::default());
            terms.push((column, Number::ONE.negated_if(!negated)));
            bounds.tighten(side, -form.number());
            self.add_row(terms, bounds);
        }
        self.helpers.insert(Arc::as_ptr(extreme), column);
        Some(column)
    }

    fn logic(&mut self, row: usize, formula: &Arc<Call>, is_relaxed: bool) -> Option<()> {
        let logic = &Flat::of(formula)?;
        // Each case but the last has a switch. The last is off if one of those is on.
        let (mut last_is_off, mut rows) = (self.condition_fails(logic, is_relaxed)?, Vec::new());
        for (number, case) in logic.cases.iter().enumerate() {
            let is_off = if number + 1 < logic.cases.len() {
                let switch = self.column("case", Interval::UNIT, !is_relaxed);
                last_is_off.0.push((switch, Number::ONE));
                (vec![(switch, -Number::ONE)], Number::ONE)
            } else {
                std::mem::take(&mut last_is_off)
            };
            for (form, bounds) in case {
                for (side, end) in Side::BOTH.map(|side| (side, bounds.side(side))) {
                    if let Some(end) = end {
                        rows.push(self.unless(&is_off, form, side, end)?);
                    }
                }
            }
        }
        let mut rows = rows.into_iter();
        let (own, (mut terms, bounds)) =
            (&mut self.builder.data.rows[row], rows.next().unwrap_or_default());
        collect_terms(&mut terms);
        (own.comparison, own.terms, own.bounds) = (bounds.comparison(), terms.into(), bounds);
        for (terms, bounds) in rows {
            self.add_row(terms, bounds);
        }
        Some(())
    }

    /// Terms and a constant that add up to 1 if the condition does not hold, and else to 0.
    fn condition_fails(&self, logic: &Flat, is_relaxed: bool) -> Option<(Terms, Number)> {
        let Some((variable, one)) = logic.when else { return Some(Default::default()) };
        let index = self.stated.place(variable);
        let column = &self.stated.columns[index];
        let mut within = column.bounds.clone();
        within.intersect(Interval::UNIT);
        if within != column.bounds || !(column.integer || is_relaxed) {
            return None;
        }
        Some((vec![(index, Number::ONE.negated_if(one))], Number::from(i64::from(one))))
    }

    /// A row that keeps `form` on its side of `end`, unless `is_off` adds up to 1 or more.
    fn unless(
        &mut self,
        is_off: &(Terms, Number),
        form: &Form,
        side: Side,
        end: &Number,
    ) -> Option<(Terms, Interval)> {
        let (mut terms, mut bounds) = (self.terms(form, &[side])?, Interval::default());
        let furthest = self.reach(form, side)?;
        let big = if side == Side::Upper {
            (furthest - end).max(Number::ZERO)
        } else {
            (furthest - end).min(Number::ZERO)
        };
        terms.extend(is_off.0.iter().map(|(column, value)| (*column, -(value * &big))));
        bounds.tighten(side, end + &is_off.1 * &big);
        Some((terms, bounds))
    }

    fn column(&mut self, kind: impl std::fmt::Display, bounds: Interval, integer: bool) -> usize {
        self.count += 1;
        let name = self
            .builder
            .data
            .column_names
            .unused(format_args!("{}.{kind}{}", self.stem, self.count));
        self.builder.column(&name, bounds, Number::ZERO, integer);
        self.builder.data.columns.len() - 1
    }

    fn add_row(&mut self, terms: Terms, bounds: Interval) {
        self.count += 1;
        let name = self.builder.data.row_names.unused(format_args!("{}.{}", self.stem, self.count));
        let comparison = bounds.comparison();
        self.builder.row(&name, terms, bounds, comparison);
    }

    /// How far a form that can be limited on `side` goes that way.
    fn reach(&mut self, form: &Form, side: Side) -> Option<Number> {
        let mut sum = form.number();
        for (variable, coefficient) in &form.terms {
            let (index, side) =
                (self.stated.place(*variable), side.flipped_if(coefficient.is_negative()));
            let bound = self.stated.columns[index].bounds.side(side)?;
            sum += &(bound * coefficient);
        }
        for (extreme, coefficient) in &form.calls {
            if !self.reaches.contains_key(&Arc::as_ptr(extreme)) {
                let (side, mut ends) = (convex_side(extreme), Vec::new());
                for (form, negated) in pieces(extreme) {
                    ends.push(self.reach(form, side.flipped_if(negated))?.negated_if(negated));
                }
                let end = if side == Side::Upper {
                    ends.into_iter().max()
                } else {
                    ends.into_iter().min()
                };
                self.reaches.insert(Arc::as_ptr(extreme), end.unwrap_or_default());
            }
            sum += &(&self.reaches[&Arc::as_ptr(extreme)] * coefficient);
        }
        Some(sum)
    }
}
