//! Formulas: as conditions that hold or fail, and as terms that are 1 or 0.

use std::sync::Arc;

use super::condition::Condition;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Call, Form, Function, Interval, Side};
use crate::number::Number;

/// `x = 3` as a term takes a switch for each value of `x`, if that has no more than this many.
const FEW_VALUES: usize = 16;

/// The rows of `distinct`, and of the opposite of `sos2`, grow with the square of their members.
const MOST_MEMBERS: usize = 1000;

/// A formula that stands for a part of another.
pub fn formula(function: Function, arguments: Vec<Form>) -> Lowered<Arc<Call>> {
    let form = Form::call(function, arguments);
    form.formula().cloned().ok_or_else(|| form.constant.finite().err().unwrap_or_default().into())
}

/// The comparison that holds wherever this one fails.
fn opposite(comparison: Function) -> Function {
    use Function::{Above, AtLeast, AtMost, Below, Differs, Equal};
    let pairs = [(AtMost, Above), (AtLeast, Below), (Equal, Differs)];
    let other = |(a, b): (Function, Function)| {
        (comparison == a).then_some(b).or((comparison == b).then_some(a))
    };
    pairs.into_iter().find_map(other).unwrap_or(comparison)
}

impl Lowering<'_> {
    /// That a formula `holds`, or else that it fails.
    pub(super) fn condition(&mut self, formula: &Arc<Call>, holds: bool) -> Lowered<Condition> {
        if self.uses.get(&Arc::as_ptr(formula)).is_some_and(|&uses| uses > 1) {
            self.shared_condition(formula, holds)
        } else {
            self.spelt_out(formula, holds)
        }
    }

    /// The same of a formula that is needed more than once. Unless it is small, it gets a switch.
    fn shared_condition(&mut self, formula: &Arc<Call>, holds: bool) -> Lowered<Condition> {
        if !formula.function.takes_formulas() {
            return self.spelt_out(formula, holds);
        }
        let side = Side::Upper.flipped_if(holds);
        let truth = self.call(formula, Sides::only(side))?;
        Ok(self.within(&truth, &Interval::of_side(side, Some(i64::from(holds).into()))))
    }

    fn spelt_out(&mut self, call: &Call, holds: bool) -> Lowered<Condition> {
        let (parts, arguments) = (Vec::from_iter(call.formulas()), &call.arguments[..]);
        let compared = |this: &mut Self, function: Function, other: &Form| {
            this.spelt_out(&*formula(function, vec![arguments[0].clone(), other.clone()])?, holds)
        };
        Ok(match call.function {
            Function::Not => self.condition(parts[0], !holds)?,
            Function::All | Function::Any => {
                let parts = parts.into_iter().map(|part| self.condition(part, holds));
                Condition::joined(
                    (call.function == Function::All) == holds,
                    parts.collect::<Lowered<Vec<_>>>()?,
                )
            }
            Function::Implies => Condition::joined(
                !holds,
                [self.condition(parts[0], !holds)?, self.condition(parts[1], holds)?],
            ),
            Function::Iff => {
                let mut clause = |first: bool| -> Lowered<Condition> {
                    let left = self.shared_condition(parts[0], first)?;
                    Ok(Condition::any([left, self.shared_condition(parts[1], first != holds)?]))
                };
                Condition::all([clause(false)?, clause(true)?])
            }
            Function::Between => {
                let ends = [
                    compared(self, Function::AtLeast, &arguments[1])?,
                    compared(self, Function::AtMost, &arguments[2])?,
                ];
                Condition::joined(holds, ends)
            }
            Function::In => {
                // Even with no value to compare it with, a `piecewise` in it has its ends.
                self.affine(&arguments[0], Sides::BOTH)?;
                let cases =
                    arguments[1..].iter().map(|value| compared(self, Function::Equal, value));
                Condition::joined(!holds, cases.collect::<Lowered<Vec<_>>>()?)
            }
            Function::Truth if self.as_switch(&arguments[0])?.is_none() => {
                let name = arguments[0]
                    .terms
                    .first()
                    .map_or("it", |term| self.stated.column_names.get(self.stated.place(term.0)));
                return Err(format!(
                    "`{name}` stands alone as a formula, so it must be 0 or 1: mark it `bin`, or compare it"
                ));
            }
            Function::Truth => compared(self, Function::Equal, &Number::ONE.into())?,
            Function::Distinct | Function::Sos2
                if arguments.len() > MOST_MEMBERS
                    && (call.function == Function::Distinct || !holds) =>
            {
                return Err(format!(
                    "this `{}` has more than {MOST_MEMBERS} members",
                    call.function.name()
                ));
            }
            Function::Distinct => self.distinct(arguments, holds)?,
            Function::Sos1 => self.sos1(arguments, holds)?,
            Function::Sos2 => self.sos2(arguments, holds)?,
            _ => self.comparison(call, holds)?,
        })
    }

    fn comparison(&mut self, call: &Call, holds: bool) -> Lowered<Condition> {
        let function = if holds { call.function } else { opposite(call.function) };
        let sides = match function {
            Function::AtMost | Function::Below => Sides::only(Side::Upper),
            Function::AtLeast | Function::Above => Sides::only(Side::Lower),
            _ => Sides::BOTH,
        };
        let excess = &self.affine(&call.arguments[0], sides)? - &call.arguments[1].number().into();
        if matches!(function, Function::AtMost | Function::AtLeast | Function::Equal) {
            return Ok(self.within(&excess, &sides.at_zero()));
        }
        let sides = [Side::Upper, Side::Lower].into_iter().filter(|&side| sides.has(side));
        let cases: Option<Vec<Condition>> =
            sides.map(|side| self.negative(&excess.negated_if(side == Side::Lower))).collect();
        cases.map(Condition::any).ok_or_else(|| {
            let (what, help) = match (holds, function) {
                (true, Function::Differs) => ("to differ is a strict inequality", "say by how much, as in `abs(x - y) >= 1`"),
                (true, Function::Below) => ("`<` is a strict inequality", "write `<=`"),
                (true, _) => ("`>` is a strict inequality", "write `>=`"),
                (false, _) => (
                    "a comparison has to fail here, which is a strict inequality",
                    "give the border to both sides, as in `x <= 3 or R` for `x >= 3 implies R`",
                ),
            };
            let name = self.continuous_in(&call.arguments[0]);
            format!("{what}, and has no best point since {name} need not be whole: {help}; or mark it `int`")
        })
    }

    /// A formula's truth, if the columns that there are say it: as `b` does for `b = 1`.
    pub(super) fn literal(&mut self, call: &Call) -> Lowered<Option<Affine>> {
        let is_plain = call.function.is_comparison() || call.function == Function::Truth;
        let Some(body) = call.arguments.first().filter(|body| is_plain && body.calls.is_empty())
        else {
            return Ok(None);
        };
        let sum = self.affine(body, Sides::BOTH)?;
        if self.step(&sum).is_none() {
            return Ok(None);
        }
        let condition = self.spelt_out(call, true)?;
        let measure = self
            .measure(&condition)
            .filter(|it| self.enforced(it).stays(Side::Upper, &Number::ONE));
        let is_equation =
            matches!(call.function, Function::Equal | Function::Differs) && sum.terms.len() == 1;
        if measure.is_some() || !is_equation || !self.has_few_values(&sum, FEW_VALUES) {
            return Ok(measure);
        }
        let found = self.values(&sum).find(|value| value.0 == call.arguments[1].number());
        let is_equal = found.map(|value| value.1.clone()).unwrap_or_default();
        Ok(Some(if call.function == Function::Equal { is_equal } else { is_equal.complement() }))
    }

    /// A switch for a formula's truth. Limited from below, it is on only if the formula holds; limited
    /// from above, it is off only if the formula fails.
    pub(super) fn truth(
        &mut self,
        call: &Call,
        known: Option<Affine>,
        sides: Sides,
    ) -> Lowered<Affine> {
        if let (Function::Not, Some(inner)) = (call.function, call.formulas().next()) {
            return Ok(self.call(inner, sides.flipped_if(true))?.complement());
        }
        let switch = known.unwrap_or_else(|| self.switch("holds"));
        for side in Side::BOTH.into_iter().filter(|&side| sides.has(side)) {
            let condition = self.spelt_out(call, side == Side::Lower)?;
            self.require(
                condition,
                &if side == Side::Lower { switch.complement() } else { switch.clone() },
            );
        }
        Ok(switch)
    }

    pub(super) fn count(&mut self, call: &Call, sides: Sides) -> Lowered<Affine> {
        let truths: Lowered<Vec<Affine>> =
            call.formulas().map(|formula| self.call(formula, sides)).collect();
        Ok(Affine::total(&truths?))
    }
}
