//! Special ordered sets. Switches say which members may be other than 0, and at most one is on.

use super::condition::Condition;
use super::formula::formula;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Form, Function, Interval, Side};
use crate::number::Number;

fn nonzero(members: &[Form]) -> Vec<Form> {
    members
        .iter()
        .map(|member| Form::call(Function::Differs, vec![member.clone(), Form::default()]))
        .collect()
}

impl Lowering<'_> {
    pub(super) fn sos1(&mut self, members: &[Form], holds: bool) -> Lowered<Condition> {
        let count = Form::call(Function::Count, nonzero(members));
        self.condition(&formula(Function::AtMost, vec![count, Number::ONE.into()])?, holds)
    }

    pub(super) fn sos2(&mut self, members: &[Form], holds: bool) -> Lowered<Condition> {
        let sums: Vec<Affine> = members
            .iter()
            .map(|member| self.affine(member, Sides::BOTH))
            .collect::<Lowered<_>>()?;
        if members.len() <= 2 {
            return Ok(Condition::joined(holds, []));
        } else if !holds {
            let nonzero = nonzero(members);
            let has_far_one = |at: usize| {
                let later = Form::call(Function::Count, nonzero[at + 2..].to_vec());
                let any_later = Form::call(Function::AtLeast, vec![later, Number::ONE.into()]);
                Form::call(Function::All, vec![nonzero[at].clone(), any_later])
            };
            return self.condition(
                &formula(Function::Any, (0..members.len() - 2).map(has_far_one).collect())?,
                true,
            );
        }
        let pairs = Vec::from_iter(members[1..].iter().map(|_| self.switch("pair")));
        for (at, member) in sums.iter().enumerate() {
            let is_in_pair = Affine::total(&pairs[at.saturating_sub(1)..pairs.len().min(at + 1)]);
            self.require(self.within(member, &Sides::BOTH.at_zero()), &is_in_pair);
        }
        Ok(self.within(&Affine::total(&pairs), &Interval::of_side(Side::Upper, Some(Number::ONE))))
    }
}
