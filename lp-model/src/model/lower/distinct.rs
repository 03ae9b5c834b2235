//! `distinct`. Over few values it is an assignment: a switch for each value of each argument, and a
//! row for each value. Otherwise each two arguments differ.

use std::collections::BTreeMap;

use super::condition::Condition;
use super::formula::formula;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Form, Function, Interval};
use crate::number::Number;

impl Lowering<'_> {
    /// The least and the greatest value of a primitive sum, and the step from each to the next.
    fn lattice(&self, sum: &Affine) -> Option<(Number, Number, Number)> {
        let step = self.step(sum).map(|step| if step.is_zero() { Number::ONE } else { step })?;
        let Interval { lower, upper } = self.range(sum).rounded(&step);
        Some((lower?, upper?, step))
    }

    pub(super) fn has_few_values(&self, sum: &Affine, most: usize) -> bool {
        let lattice = self.lattice(&sum.primitive().0.into());
        lattice.is_some_and(|(first, last, step)| (last - first) / step < Number::from(most as i64))
    }

    /// Each value of a sum that has few, with what is 1 if the sum has that value. Sums that differ by
    /// a factor or a constant, as `q[i]` and `q[i] + i` do, share their switches.
    pub(super) fn values(&mut self, sum: &Affine) -> impl Iterator<Item = (Number, &Affine)> {
        let (terms, factor) = sum.primitive();
        if !self.encodings.contains_key(&terms) {
            let encoding = self.encode(&terms.clone().into());
            self.encodings.insert(terms.clone(), encoding);
        }
        self.encodings[&terms]
            .iter()
            .map(move |(value, is_it)| (value * &factor + &sum.constant, is_it))
    }

    fn encode(&mut self, sum: &Affine) -> Vec<(Number, Affine)> {
        let (first, last, step) = self.lattice(sum).expect("the sum has few values");
        if self.enforced(sum) == Interval::point(first.clone()) {
            return vec![(first, Number::ONE.into())];
        }
        let values = std::iter::successors(Some(first), |value| Some(value + &step))
            .take_while(|value| *value <= last);
        let encoding = Vec::from_iter(values.map(|value| (value, self.switch("is"))));
        self.add_row(Affine::total(encoding.iter().map(|it| &it.1)), &Interval::point(Number::ONE));
        let chosen = Affine::sum(encoding.iter().map(|(value, is_it)| (is_it, value.clone())));
        self.add_row(sum - &chosen, &Sides::BOTH.at_zero());
        encoding
    }

    pub(super) fn distinct(&mut self, arguments: &[Form], holds: bool) -> Lowered<Condition> {
        let sums: Vec<Affine> =
            arguments.iter().map(|form| self.affine(form, Sides::BOTH)).collect::<Lowered<_>>()?;
        if holds
            && sums.len() > 2
            && sums.iter().all(|sum| self.has_few_values(sum, 4 * sums.len()))
        {
            let mut takers: BTreeMap<Number, Affine> = BTreeMap::new();
            for sum in &sums {
                self.values(sum).for_each(|(value, is_it)| {
                    takers.entry(value).or_default().append(is_it, &Number::ONE)
                });
            }
            // With no value to spare, each is taken.
            let bounds = Interval {
                lower: (takers.len() <= sums.len()).then_some(Number::ONE),
                upper: Some(Number::ONE),
            };
            return Ok(Condition::all(
                takers.into_values().map(|takers| self.within(&takers.collected(), &bounds)),
            ));
        }
        let mut pairs = Vec::new();
        for (at, first) in arguments.iter().enumerate() {
            for second in &arguments[at + 1..] {
                pairs.push(self.condition(
                    &formula(Function::Differs, vec![first.clone(), second.clone()])?,
                    holds,
                )?);
            }
        }
        Ok(Condition::joined(holds, pairs))
    }
}
