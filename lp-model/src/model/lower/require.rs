//! Rows for a condition that must hold unless it is switched off.
//!
//! `a <= u` becomes `a <= u + M off`, where `off` is 0 or at least 1, and `u + M` is the most that `a`
//! can be. Where there is no such `M`, the cases are left for the search to branch on.

use super::condition::{Atom, Condition};
use super::{Affine, Lowering, Sides};
use crate::model::{Case, Interval, Side};
use crate::number::Number;

const AT_LEAST_ONE: Interval = Interval { lower: Some(Number::ONE), upper: None };

impl Lowering<'_> {
    /// Makes a condition hold wherever `off` is 0.
    pub(super) fn require(&mut self, condition: Condition, off: &Affine) {
        let parts = match condition {
            _ if off.terms.is_empty() && off.constant.is_positive() => return,
            Condition::Any(cases) => return self.require_any(cases, off),
            Condition::All(parts) => parts,
            atom => vec![atom],
        };
        let mut endless = Vec::new();
        for part in parts {
            match part {
                Condition::Within(atom) if off.is_zero() => self.add_row(atom.sum, &atom.bounds),
                Condition::Within(atom) if self.has_big_m(&atom) => self.add_big_m(&atom, off),
                Condition::Within(_) => endless.push(part),
                nested => self.require(nested, off),
            }
        }
        if !endless.is_empty() {
            self.add_disjunction(vec![Condition::All(endless)], off);
        }
    }

    fn reach(&self, atom: &Atom) -> Interval {
        let mut reach = self.range(&atom.sum);
        reach.intersect(atom.reach.clone());
        reach
    }

    fn has_big_m(&self, atom: &Atom) -> bool {
        let reach = self.reach(atom);
        Side::BOTH
            .into_iter()
            .all(|side| atom.bounds.side(side).is_none() || reach.side(side).is_some())
    }

    fn add_big_m(&mut self, atom: &Atom, off: &Affine) {
        let reach = self.reach(atom);
        for side in Side::BOTH {
            let (Some(end), Some(furthest)) = (atom.bounds.side(side), reach.side(side)) else {
                continue;
            };
            let big = if reach.stays(side, end) { Number::ZERO } else { furthest - end };
            self.add_row(&atom.sum - &off.times(&big), &Interval::of_side(side, Some(end.clone())));
        }
    }

    fn require_any(&mut self, cases: Vec<Condition>, off: &Affine) {
        if off.is_zero() && self.add_hull(&cases).is_some() {
            return;
        }
        let (mut offs, mut rest) = (vec![off.clone()], Vec::new());
        for case in cases {
            match self.measure(&case) {
                Some(measure) => offs.push(measure),
                None => rest.push(case),
            }
        }
        let is_bounded =
            |part: &Condition| !matches!(part, Condition::Within(atom) if !self.has_big_m(atom));
        let is_bounded = |case: &Condition| match case {
            Condition::All(parts) => parts.iter().all(is_bounded),
            _ => is_bounded(case),
        };
        if rest.len() > 1 && !rest.iter().all(is_bounded) {
            return self.add_disjunction(rest, &Affine::total(&offs));
        }
        let Some(last) = rest.pop() else {
            return self.add_row(Affine::total(&offs), &AT_LEAST_ONE);
        };
        // Each case but the last has a switch. The last is off if one of those is on.
        for case in rest {
            let switch = self.switch("case");
            self.require(case, &switch.complement());
            offs.push(switch);
        }
        self.require(last, &Affine::total(&offs));
    }

    /// If the cases are bounded stretches of one sum, as in `x = 0 or 20 <= x <= 100`, keeps it between
    /// the ends of the one that is chosen. That is their convex hull, which no big M is.
    fn add_hull(&mut self, cases: &[Condition]) -> Option<()> {
        let Condition::Within(Atom { sum, .. }) = cases.first()? else { return None };
        let stretch = |case: &Condition| {
            let Condition::Within(atom) = case else { return None };
            let mut stretch =
                Some(atom).filter(|atom| atom.sum == *sum).map(|atom| self.reach(atom))?;
            stretch.intersect(atom.bounds.clone());
            Some((stretch.lower?, stretch.upper?))
        };
        let mut stretches: Vec<(Number, Number)> =
            cases.iter().map(stretch).collect::<Option<_>>()?;
        stretches.retain(|(lower, upper)| lower <= upper);
        let switches = Vec::from_iter(stretches.get(1..)?.iter().map(|_| self.switch("case")));
        let first = Affine::total(&switches).complement();
        let chosen = || [&first].into_iter().chain(&switches);
        let above_lower = sum - &Affine::sum(chosen().zip(stretches.iter().map(|it| it.0.clone())));
        let above_upper = sum - &Affine::sum(chosen().zip(stretches.iter().map(|it| it.1.clone())));
        if above_lower == above_upper {
            self.add_row(above_lower, &Sides::BOTH.at_zero());
        } else {
            self.add_row(above_upper, &Sides::only(Side::Upper).at_zero());
            self.add_row(above_lower, &Interval::NONNEGATIVE);
        }
        if switches.len() > 1 {
            self.add_row(first, &Interval::NONNEGATIVE);
        }
        Some(())
    }

    /// Leaves the choice of a case to the search. A relaxation has nothing of it.
    fn add_disjunction(&mut self, mut cases: Vec<Condition>, off: &Affine) {
        self.note_choice();
        if !self.is_relaxed {
            cases.push(self.within(off, &AT_LEAST_ONE));
            cases.retain(|case| !matches!(case, Condition::Any(inner) if inner.is_empty()));
            let cases = cases.into_iter().map(|case| self.case(case)).collect();
            self.builder.data.base.disjunctions.push(cases);
        }
    }

    /// Bounds on columns that make a condition hold.
    fn case(&mut self, condition: Condition) -> Case {
        match condition {
            Condition::All(parts) => parts.into_iter().flat_map(|part| self.case(part)).collect(),
            Condition::Within(Atom { sum, bounds, .. }) if sum.terms.len() == 1 => {
                vec![(sum.terms[0].0, bounds)]
            }
            Condition::Within(Atom { sum, bounds, .. }) => {
                let column = self.column("side", Interval::default());
                self.add_row(&sum - &Affine::of(column), &Sides::BOTH.at_zero());
                vec![(column, bounds)]
            }
            nested => {
                let switch = self.switch("case");
                self.require(nested, &switch.complement());
                vec![(switch.terms[0].0, AT_LEAST_ONE)]
            }
        }
    }
}
