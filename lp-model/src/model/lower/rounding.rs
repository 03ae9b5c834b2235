//! `floor`, `ceil` and `%`. Each is an integer column, from which the argument is less than a unit away.

use super::condition::Condition;
use super::ranges::Known;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Call, Function, Interval, Side};
use crate::number::Number;

impl Lowering<'_> {
    fn not_whole(&self, call: &Call) -> String {
        let (function, name) = (call.function.name(), self.continuous_in(&call.arguments[0]));
        format!(
            "`{function}` jumps at a strict inequality, so it takes only integer variables: mark {name} `int`"
        )
    }

    /// A whole column that is `sum` rounded in one way or the other.
    fn quotient(&mut self, kind: &str, sum: &Affine) -> Affine {
        let Interval { lower, upper } = self.range(sum);
        let range = Interval {
            lower: lower.map(|end| end.floor()),
            upper: upper.map(|end| -(-end).floor()),
        };
        self.note_choice();
        self.helper(kind, Known { range, step: Some(Number::ONE) })
    }

    pub(super) fn rounded(&mut self, call: &Call) -> Lowered<Affine> {
        let argument = self.affine(&call.arguments[0], Sides::BOTH)?;
        if self.knowledge(&argument).is_whole() {
            return Ok(argument);
        }
        let rounded = self.quotient(call.function.name(), &argument);
        let distance = (&argument - &rounded).negated_if(call.function == Function::Ceil);
        let is_near = self
            .negative(&(&distance - &Number::ONE.into()))
            .ok_or_else(|| self.not_whole(call))?;
        self.require(
            Condition::all([self.within(&distance, &Interval::NONNEGATIVE), is_near]),
            &Affine::default(),
        );
        Ok(rounded)
    }

    pub(super) fn remainder(&mut self, call: &Call) -> Lowered<Affine> {
        let (argument, divisor) = (
            self.affine(&call.arguments[0], Sides::BOTH)?,
            call.arguments[1].as_constant()?.finite()?.abs(),
        );
        let Known { range, step } = self.knowledge(&argument);
        let step = step.ok_or_else(|| self.not_whole(call))?.common_measure(&divisor);
        // A remainder has the sign of its argument.
        let [lower, upper] = Side::BOTH.map(|side| {
            let most =
                if range.stays(side, &Number::ZERO) { Number::ZERO } else { &divisor - &step };
            Some(most.negated_if(side == Side::Lower))
        });
        let quotient = self.quotient("quotient", &argument.times(&divisor.reciprocal()));
        let remainder =
            self.helper("remainder", Known { range: Interval { lower, upper }, step: Some(step) });
        self.add_row(&(&argument - &quotient.times(&divisor)) - &remainder, &Sides::BOTH.at_zero());
        if !Side::BOTH.into_iter().any(|side| range.stays(side, &Number::ZERO)) {
            let signs = Side::BOTH.map(|side| {
                Condition::all(
                    [&argument, &remainder]
                        .map(|sum| self.within(sum, &Sides::only(side).at_zero())),
                )
            });
            self.require(Condition::any(signs), &Affine::default());
        }
        Ok(remainder)
    }
}
