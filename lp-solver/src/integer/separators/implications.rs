//! The implication graph: what each value of a binary variable implies, found by propagation when it is
//! first asked for. A cut that rests on it is proven by a split on that variable.

use std::collections::HashMap;

use super::{Cut, implied_bound};
use crate::integer::domain::{
    Bound, CUTOFF, Conflict, Disjunct, Domain, Inference, Reason, UNIT, Until, support,
};

/// The bound that fixes the binary variable of a slot at that slot's far end.
pub fn fixing(domain: &Domain, slot: usize) -> Bound {
    Bound { slot, limit: domain.root[slot] - UNIT }
}

/// The indicator that a fixing holds, as `sign · x + constant`, in units.
pub fn indicator(bound: Bound) -> (i64, i128) {
    (if bound.slot.is_multiple_of(2) { -1 } else { 1 }, bound.limit + UNIT)
}

pub fn is_binary(domain: &Domain, column: usize) -> bool {
    domain.integer[column]
        && domain.root[2 * column].saturating_add(domain.root[2 * column + 1]) == UNIT
}

pub struct ImplicationGraph<'a> {
    pub domain: &'a mut Domain,
    pub values: &'a [f64],
    /// By slot, in order.
    excluded: HashMap<usize, Vec<usize>>,
    /// The cuts among the implications that have been found.
    pub implied_bounds: Vec<Cut>,
}

impl<'a> ImplicationGraph<'a> {
    pub fn new(domain: &'a mut Domain, values: &'a [f64]) -> Self {
        Self { domain, values, excluded: HashMap::new(), implied_bounds: Vec::new() }
    }

    /// The slots of the fixings that this one excludes. One that is impossible is ruled out for good.
    pub fn excluded_by(&mut self, slot: usize) -> Result<&[usize], Conflict> {
        if !self.excluded.contains_key(&slot) {
            let excluded =
                if is_binary(self.domain, slot / 2) { self.probe(slot)? } else { Vec::new() };
            self.excluded.insert(slot, excluded);
        }
        Ok(&self.excluded[&slot])
    }

    fn probe(&mut self, slot: usize) -> Result<Vec<usize>, Conflict> {
        let domain = &mut *self.domain;
        let (bound, mut excluded) = (fixing(domain, slot), Vec::new());
        if let Err(conflict) = domain.decide(bound) {
            let learned = domain.analyse(&conflict, Until::FirstUip);
            domain.backtrack(0);
            domain.apply(&learned.fact)?;
            return domain.propagate().map(|()| excluded);
        }
        for entry in domain.newest().iter().skip(1).filter(|entry| !entry.strict) {
            if is_binary(domain, entry.bound.column()) {
                excluded.push(entry.bound.slot ^ 1);
            } else if domain.limits[entry.bound.slot] == entry.bound.limit {
                self.implied_bounds.extend(implied_bound::cut(
                    domain,
                    bound,
                    entry.bound,
                    self.values,
                ));
            }
        }
        domain.backtrack(0);
        excluded.sort_unstable();
        Ok(excluded)
    }
}

/// Whether a cut may rest on this effect. VIPR has no strict inequalities, and can say that a
/// continuous bound holds "unless the cutoff fails" only through a sum, never through a split.
fn is_firm(domain: &Domain, reasons: &[Reason], effect: Bound) -> bool {
    let is_strict =
        |&term: &(usize, i64)| term.0 != effect.column() && domain.strict[support(term)];
    let is_plain = |reason: &Reason| {
        let Reason::Row(row) = reason else { return false };
        let row = &domain.rows[*row as usize];
        !row.strict && !row.terms.iter().any(is_strict)
    };
    domain.integer[effect.column()] || !domain.rows[CUTOFF].strict || reasons.iter().all(is_plain)
}

/// Derives a row that holds by the `effects` of a `fixing`, and without that by the row `otherwise`.
pub fn split(
    domain: &mut Domain,
    (terms, most): (Vec<(usize, i64)>, i128),
    fixing: Bound,
    effects: &[Bound],
    otherwise: Option<usize>,
) -> Option<usize> {
    if !is_binary(domain, fixing.column()) {
        return None;
    }
    let follows =
        domain.decide(fixing).is_ok() && effects.iter().all(|&effect| domain.holds(effect));
    let reasons = follows.then(|| domain.trace(effects.iter().map(|effect| effect.slot)));
    domain.backtrack(0);
    let is_firm =
        |reasons: &Vec<Reason>| effects.iter().all(|&effect| is_firm(domain, reasons, effect));
    let reasons = reasons.filter(is_firm);
    let add = otherwise.map(|row| (row as u32, 1)).into_iter().collect();
    let cases = [(reasons?, Vec::new()), (Vec::new(), add)];
    let cases = Box::new(cases.map(|(reasons, add)| Disjunct {
        tighten: Some(reasons),
        add,
        negation: 1,
        case: 0,
    }));
    let on = vec![(fixing.column(), -indicator(fixing).0)];
    Some(domain.derive(Inference::Split { terms, most, on, at_most: fixing.limit / UNIT, cases }))
}
