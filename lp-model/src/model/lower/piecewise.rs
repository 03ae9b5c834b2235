//! `piecewise`, in the incremental form (Vielma, "Mixed integer linear programming formulation
//! techniques"): each segment is filled from 0 to 1, and a later one only once the earlier are full.
//!
//! Where the cheaper segment comes first, the optimum fills them in order by itself. So only a bend
//! the other way takes a switch, and a convex line takes none.

use super::ranges::Known;
use super::{Affine, Lowered, Lowering, Sides};
use crate::model::{Call, Form, Interval};
use crate::number::Number;

impl Lowering<'_> {
    pub(super) fn piecewise(
        &mut self,
        call: &Call,
        known: Option<Affine>,
        sides: Sides,
    ) -> Lowered<Affine> {
        let argument = self.affine(&call.arguments[0], Sides::BOTH)?;
        let points = Vec::from_iter(call.arguments[1..].iter().map(Form::number));
        let (xs, ys) = points.split_at(points.len() / 2);
        let fills =
            Vec::from_iter(xs[1..].iter().map(|_| Affine::of(self.column("fill", Interval::UNIT))));
        let along = |ends: &[Number]| {
            &Affine::sum(fills.iter().zip(ends.windows(2).map(|pair| &pair[1] - &pair[0])))
                + &ends[0].clone().into()
        };
        self.add_row(&argument - &along(xs), &Sides::BOTH.at_zero());

        let slopes = Vec::from_iter(
            (1..xs.len()).map(|at| (&ys[at] - &ys[at - 1]) / (&xs[at] - &xs[at - 1])),
        );
        let segments = Vec::from_iter(slopes.iter().zip(&fills));
        let is_in_order = |a: &(&Number, _), b: &(&Number, _)| {
            !(sides.upper && b.0 < a.0 || sides.lower && b.0 > a.0)
        };
        for runs in Vec::from_iter(segments.chunk_by(is_in_order)).windows(2) {
            let is_past = self.switch("past");
            runs[0]
                .iter()
                .for_each(|(_, fill)| self.add_row(*fill - &is_past, &Interval::NONNEGATIVE));
            runs[1]
                .iter()
                .for_each(|(_, fill)| self.add_row(&is_past - fill, &Interval::NONNEGATIVE));
        }

        // On each segment the value is `y + slope (argument - x)`.
        let step = self.knowledge(&argument).step.map(|step| {
            let parts = slopes
                .iter()
                .enumerate()
                .flat_map(|(at, slope)| [slope * &step, &ys[at] - slope * &xs[at]]);
            parts.fold(ys[0].clone(), |step, part| step.common_measure(&part)).abs()
        });
        let range = Interval { lower: ys.iter().min().cloned(), upper: ys.iter().max().cloned() };
        let value = match known {
            None if step.is_none() => return Ok(along(ys)),
            None => self.helper("piecewise", Known { range, step }),
            Some(value) => value,
        };
        self.add_row(&value - &along(ys), &Sides::BOTH.at_zero());
        Ok(value)
    }
}
