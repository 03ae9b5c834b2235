//! Tearing: a few unknowns of a sparse system, from which all the others follow by substitution.
//!
//! Reconstructing an unknown takes time quadratic in its length, and substituting only linear.

use exact_lp_model::arithmetic::{Number, Vector};

use super::excess;
use crate::sparse::Sparse;

/// Equations with this many unknowns left, or more, are all alike in the queue.
const MANY: usize = 12;

pub struct Tearing {
    /// The unknowns that must be given.
    pub torn: Vec<usize>,
    /// In order, each equation that gives another, and that one's place in it.
    steps: Vec<(usize, usize)>,
    /// The equations that are left over, to check with.
    checks: Vec<usize>,
}

impl Tearing {
    /// Takes the equation with the fewest unknowns left, and tears all of those but the last.
    pub fn new(equations: &Sparse<Number>, by_unknown: &Sparse<Number>) -> Self {
        let mut tearing = Self { torn: Vec::new(), steps: Vec::new(), checks: Vec::new() };
        let mut counts: Vec<usize> = equations.lines().map(<[_]>::len).collect();
        // By the unknowns that each had left when it was put in.
        let mut queue: [Vec<usize>; MANY + 1] = Default::default();
        (0..counts.len()).for_each(|equation| queue[counts[equation].min(MANY)].push(equation));
        queue[MANY].sort_by_key(|&equation| std::cmp::Reverse(counts[equation]));
        let mut is_known = vec![false; counts.len()];
        while let Some((listed, equation)) =
            queue.iter_mut().enumerate().find_map(|(at, it)| Some((at, it.pop()?)))
        {
            let count = counts[equation];
            if listed != count.min(MANY) {
                continue;
            }
            let terms = equations.line(equation);
            let open = (0..terms.len()).filter(|&at| !is_known[terms[at].0]);
            let Some(at) = open.max_by_key(|&at| by_unknown.line(terms[at].0).len()) else {
                tearing.checks.push(equation);
                continue;
            };
            let unknown = terms[at].0;
            if count == 1 {
                tearing.steps.push((equation, at))
            } else {
                tearing.torn.push(unknown)
            }
            is_known[unknown] = true;
            for &(other, _) in by_unknown.line(unknown) {
                counts[other] -= 1;
                if other == equation && count > 1 || other != equation && counts[other] < MANY {
                    queue[counts[other].min(MANY)].push(other);
                }
            }
        }
        assert_eq!(tearing.steps.len() + tearing.checks.len(), counts.len());
        tearing
    }

    /// The solution whose torn unknowns are `given`, if it meets every equation.
    pub fn complete(
        &self,
        equations: &Sparse<Number>,
        b: &[Number],
        given: Vector,
    ) -> Option<Vector> {
        let mut x = Vector { scaled: vec![Number::ZERO; b.len()], scale: given.scale };
        self.torn.iter().zip(given.scaled).for_each(|(&unknown, value)| x.scaled[unknown] = value);
        for &(equation, at) in &self.steps {
            let (unknown, pivot) = &equations.line(equation)[at];
            let value = excess(equations.line(equation), &b[equation], &x).over(&-pivot);
            x.scaled[*unknown] = value;
            if !x.scaled[*unknown].is_integer() {
                x.multiply(&x.scaled[*unknown].parts().1.into_owned().into());
            }
        }
        let holds =
            |&equation: &usize| excess(equations.line(equation), &b[equation], &x).sign().is_eq();
        self.checks.iter().all(holds).then_some(x)
    }
}
