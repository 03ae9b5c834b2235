//! How far an expression can go where that is no convex question: case by case.
//!
//! The greatest `abs(x)` is the greater of the greatest `x` and the greatest `-x`. In that way any
//! form is the furthest of some that each can be optimized.

use std::sync::Arc;

use super::lower::released::{self, Flat};
use super::{Call, Form, Function, Side};
use crate::number::{Number, Value};

/// The cases of a form may have this many terms in all.
const MAX_TERMS: usize = 1 << 20;

fn signed(form: &Form, factor: &Number) -> Form {
    let mut product = Form::default();
    product.add_multiple(form, &Value::Finite(factor.clone()));
    product
}

/// Each way to take one form from each list.
fn choices(lists: Vec<Vec<Form>>, budget: &mut usize) -> Option<Vec<Vec<Form>>> {
    let mut ways = vec![Vec::new()];
    for list in lists {
        let (last, others) = list.split_last()?;
        let mut longer = Vec::new();
        for mut way in ways {
            for form in others {
                let size: usize = way.iter().map(|form: &Form| 1 + form.terms.len()).sum();
                *budget = budget.checked_sub(size + 1)?;
                longer.push([&way[..], std::slice::from_ref(form)].concat());
            }
            *budget = budget.checked_sub(1 + last.terms.len())?;
            way.push(last.clone());
            longer.push(way);
        }
        ways = longer;
    }
    Some(ways)
}

/// Forms with no function but `min`, of which `form` is the largest at every point.
fn concave_cases(form: &Form, budget: &mut usize) -> Option<Vec<Form>> {
    let mut parts = vec![vec![Form { calls: Vec::new(), ..form.clone() }]];
    for (extreme, coefficient) in &form.calls {
        let mut pieces = Vec::new();
        for (piece, negated) in released::pieces(extreme) {
            pieces.push(concave_cases(&signed(piece, &coefficient.negated_if(negated)), budget)?);
        }
        parts.push(if (extreme.function == Function::Min) == coefficient.is_negative() {
            pieces.concat()
        } else {
            choices(pieces, budget)?.into_iter().map(|way| Form::call(Function::Min, way)).collect()
        });
    }
    let sum = |way: &Vec<Form>| {
        let mut sum = Form::default();
        for part in way {
            sum.add_multiple(part, &Value::Finite(Number::ONE));
        }
        sum
    };
    Some(choices(parts, budget)?.iter().map(sum).collect())
}

impl Form {
    /// Forms that can be optimized towards `side`, of which this one is at every point the furthest.
    /// If they are too many, it stands for itself, and a model will say if it is not convex.
    pub fn cases(&self, side: Side) -> Vec<Self> {
        let (sign, mut budget) = (Number::ONE.negated_if(side == Side::Lower), MAX_TERMS);
        let cases =
            (!self.calls.is_empty()).then(|| concave_cases(&signed(self, &sign), &mut budget));
        match cases.flatten() {
            Some(cases) => cases.iter().map(|case| signed(case, &sign)).collect(),
            None => vec![self.clone()],
        }
    }
}

impl Call {
    /// A form that is positive exactly where the logic fails.
    pub fn violation(self: &Arc<Self>) -> Form {
        let logic = Flat::of(self).expect("all logic is flat");
        let excess = |form: &Form, side: Side, end: &Number| {
            let sign = Number::ONE.negated_if(side == Side::Lower);
            Form { constant: Value::Finite(-(end * &sign)), ..signed(form, &sign) }
        };
        let mut misses = Vec::new();
        for case in &logic.cases {
            let mut excesses = Vec::new();
            for (form, bounds) in case {
                for side in [Side::Lower, Side::Upper] {
                    excesses.extend(bounds.side(side).map(|end| excess(form, side, end)));
                }
            }
            misses.push(if excesses.is_empty() {
                Form::default()
            } else {
                Form::call(Function::Max, excesses)
            });
        }
        if let Some((variable, one)) = logic.when {
            let alone = Form { terms: vec![(variable, Number::ONE)], ..Form::default() };
            let (side, end) =
                if one { (Side::Upper, Number::ZERO) } else { (Side::Lower, Number::ONE) };
            misses.push(excess(&alone, side, &end));
        }
        Form::call(Function::Min, misses)
    }
}
