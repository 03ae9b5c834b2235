//! Tearing: a few unknowns of a sparse system, from which all the others follow by substitution.
//!
//! Reconstructing an unknown takes time quadratic in its length, and substituting only linear.

use exact_lp_model::arithmetic::{Number, Vector, sort_by_rank};

use super::excess;
use crate::sparse::Sparse;

#[derive(Default)]
pub struct Tearing {
    /// The unknowns that must be given.
    pub torn: Vec<usize>,
    /// In order, each equation that gives another, and that one's place in it.
    steps: Vec<(usize, usize)>,
    /// The equations that are left over, to check with.
    checks: Vec<usize>,
}

impl Tearing {
    /// Whenever no equation has just one unknown left, it tears the unknown that is in the most equations.
    pub fn new(equations: &Sparse<Number>, by_unknown: &Sparse<Number>) -> Self {
        let mut tearing = Self::default();
        let mut counts: Vec<usize> = equations.lines().map(<[_]>::len).collect();
        let mut ready = Vec::from_iter((0..counts.len()).filter(|&equation| counts[equation] == 1));
        let mut candidates = Vec::from_iter(0..counts.len());
        sort_by_rank(&mut candidates, |&unknown| by_unknown.line(unknown).len() as f64);
        let mut is_known = vec![false; counts.len()];
        loop {
            let unknown = if let Some(equation) = ready.pop() {
                let terms = equations.line(equation);
                let Some(at) = terms.iter().position(|term| !is_known[term.0]) else {
                    tearing.checks.push(equation);
                    continue;
                };
                tearing.steps.push((equation, at));
                terms[at].0
            } else {
                let mut left = std::iter::from_fn(|| candidates.pop());
                let Some(unknown) = left.find(|&unknown| !is_known[unknown]) else { break };
                tearing.torn.push(unknown);
                unknown
            };
            is_known[unknown] = true;
            for &(equation, _) in by_unknown.line(unknown) {
                counts[equation] -= 1;
                if counts[equation] == 1 {
                    ready.push(equation);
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
            let terms = equations.line(equation);
            let (unknown, pivot) = (terms[at].0, &terms[at].1);
            x.scaled[unknown] = excess(terms, &b[equation], &x).over(&-pivot);
            if !x.scaled[unknown].is_integer() {
                x.multiply(&x.scaled[unknown].parts().1.into_owned().into());
            }
        }
        let holds =
            |&equation: &usize| excess(equations.line(equation), &b[equation], &x).sign().is_eq();
        self.checks.iter().all(holds).then_some(x)
    }
}
