//! `b * E`, which is 0 where `b` is 0, and `E` where it is 1. With bounds on `E`, these are
//! McCormick's rows.

use super::ranges::Known;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Call, Form, Function, Interval, Side};
use crate::number::Number;

impl Lowering<'_> {
    /// The form as a sum, if that can only be 0 or 1.
    pub(super) fn as_switch(&mut self, form: &Form) -> Lowered<Option<Affine>> {
        if form.callees().any(|call| call.function != Function::Product) {
            return Ok(None);
        }
        let sum = self.affine(form, Sides::BOTH)?;
        let is_whole = self.knowledge(&sum).is_whole()
            && sum.terms.iter().all(|term| self.known[term.0].is_whole());
        let values = self.enforced(&sum);
        let is_unit =
            values.stays(Side::Lower, &Number::ZERO) && values.stays(Side::Upper, &Number::ONE);
        Ok((is_whole && is_unit).then_some(sum))
    }

    pub(super) fn product(
        &mut self,
        call: &Call,
        known: Option<Affine>,
        sides: Sides,
    ) -> Lowered<Affine> {
        let [left, right] = [&call.arguments[0], &call.arguments[1]];
        let (switch, factor) = match self.as_switch(left)? {
            Some(switch) => (switch, right),
            None => (
                self.as_switch(right)?.ok_or(
                    "a product of variables is not linear, unless one is 0 or 1: mark it `bin`",
                )?,
                left,
            ),
        };
        let factor = self.affine(factor, sides)?;
        let Known { range, step } = self.knowledge(&factor);
        let range = range.hull(&Interval::point(Number::ZERO));
        let product =
            known.unwrap_or_else(|| self.helper("product", Known { range: range.clone(), step }));
        self.note_choice();
        // Limited from above, it must be no less than its true value.
        let bounds = sides.flipped_if(true).at_zero();
        let is_zero = self.within(&product, &bounds);
        let is_factor =
            self.within_reach(&(&product - &factor), &bounds, &range.divided_by(&-Number::ONE));
        self.require(is_zero, &switch);
        self.require(is_factor, &switch.complement());
        Ok(product)
    }
}
