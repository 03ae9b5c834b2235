//! The proof as it grows. A fact holds on to the facts that it uses, and is freed once nothing holds
//! on to it, so what the search has no more use for takes no memory and never reaches the checker.

use std::cell::Cell;
use std::rc::Rc;

use exact_lp_model::arithmetic::{Number, sort_by_rank};
use exact_lp_model::proving::Permutation;

use super::{Bound, Origin, Row, Weights};

/// What tightened a bound.
#[derive(Debug, Clone)]
pub enum Reason {
    Decision,
    Row(u32),
    /// A sum or a nogood.
    Fact(Rc<Fact>),
}

impl PartialEq for Reason {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Decision, Self::Decision) => true,
            (Self::Row(a), Self::Row(b)) => a == b,
            (Self::Fact(a), Self::Fact(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// The argument that a row holds: in one case of a split, or else outright.
#[derive(Debug, Default)]
pub struct Disjunct {
    /// If the case is a bound, what follows from it.
    pub tighten: Option<Vec<Reason>>,
    pub add: Weights,
    /// The multipliers of the row's negation and of the case.
    pub negation: i64,
    pub case: i64,
}

/// A step of the proof, in the search's own terms.
#[derive(Debug)]
pub enum Inference {
    Define(Vec<(usize, i64)>),
    Sum(Weights),
    /// Multipliers for these rows without their rounding, and the slots whose limits break their sum.
    ExactSum(Vec<(usize, Number)>, Box<[usize]>),
    /// Each with whether it is strict.
    Bounds(Vec<(Bound, bool)>, Reason),
    Never(Vec<Bound>, Vec<Reason>),
    Symmetry(Permutation),
    /// The reasons are a nogood, and the symmetry that maps it to these bounds.
    Image(Vec<Bound>, Vec<Reason>),
    Round(Vec<(usize, i64)>, i128, Box<Disjunct>),
    Split {
        terms: Vec<(usize, i64)>,
        most: i128,
        on: Vec<(usize, i64)>,
        at_most: i128,
        cases: Box<[Disjunct; 2]>,
    },
}

/// Memory that counts against the limit for as long as this lives.
#[derive(Debug)]
pub struct Charge(Rc<Cell<usize>>, usize);

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.set(self.0.get() - self.1);
    }
}

#[derive(Debug)]
pub struct Fact {
    pub inference: Inference,
    pub(super) serial: u64,
    _charge: Charge,
}

impl Fact {
    /// The bounds that never hold together, if that is the claim.
    pub fn bounds(&self) -> &[Bound] {
        match &self.inference {
            Inference::Never(bounds, _) | Inference::Image(bounds, _) => bounds,
            _ => &[],
        }
    }
}

/// A chain of facts may be longer than the stack is deep.
impl Drop for Fact {
    fn drop(&mut self) {
        let (Inference::Never(_, reasons) | Inference::Image(_, reasons)) = &mut self.inference
        else {
            return;
        };
        while let Some(reason) = reasons.pop() {
            if let Reason::Fact(fact) = reason
                && let Some(mut last) = Rc::into_inner(fact)
                && let Inference::Never(_, more) | Inference::Image(_, more) = &mut last.inference
            {
                reasons.append(more);
            }
        }
    }
}

#[derive(Debug, Default)]
pub struct Log {
    bytes: Rc<Cell<usize>>,
    count: u64,
    /// The definitions and the bounds of the root, which any step may use without naming them.
    pub standing: Vec<Rc<Fact>>,
}

impl Log {
    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    pub fn charge(&self, bytes: usize) -> Charge {
        self.bytes.set(self.bytes.get() + bytes);
        Charge(self.bytes.clone(), bytes)
    }

    pub fn record(&mut self, inference: Inference) -> Rc<Fact> {
        const ENTRY: usize = 16;
        let of_case =
            |case: &Disjunct| 5 + case.add.len() + case.tighten.as_ref().map_or(0, Vec::len);
        let entries = match &inference {
            Inference::Define(terms) => terms.len(),
            Inference::Sum(weights) => weights.capacity(),
            Inference::ExactSum(weights, slots) => {
                slots.len() / 2 + weights.iter().map(|term| 2 + term.1.bits() / 32).sum::<usize>()
            }
            Inference::Bounds(bounds, _) => 2 * bounds.len(),
            Inference::Never(bounds, reasons) | Inference::Image(bounds, reasons) => {
                2 * bounds.capacity() + reasons.capacity()
            }
            Inference::Symmetry(permutation) => permutation.len(),
            Inference::Round(terms, _, case) => 2 * terms.len() + of_case(case),
            Inference::Split { terms, on, cases, .. } => {
                2 * terms.len() + on.len() + cases.iter().map(of_case).sum::<usize>()
            }
        };
        self.count += 1;
        let _charge = self.charge(size_of::<Fact>() + ENTRY * (4 + entries));
        Rc::new(Fact { inference, serial: self.count, _charge })
    }

    /// The facts that lead to `last`, in order.
    pub(super) fn facts<'a>(&'a self, last: &'a Fact, rows: &'a [Row]) -> Vec<&'a Fact> {
        let (mut used, mut seen) = (Vec::new(), vec![0u64; last.serial as usize / 64 + 1]);
        let mut pending: Vec<&Fact> = self.standing.iter().map(|fact| &**fact).collect();
        pending.retain(|fact| fact.serial < last.serial);
        pending.push(last);
        while let Some(fact) = pending.pop() {
            let (word, bit) = (&mut seen[fact.serial as usize / 64], 1 << (fact.serial % 64));
            if *word & bit == 0 {
                *word |= bit;
                used.push(fact);
                push_premises(&fact.inference, rows, &mut pending);
            }
        }
        sort_by_rank(&mut used, |fact| fact.serial as f64);
        used
    }
}

fn push_premises<'a>(inference: &'a Inference, rows: &'a [Row], facts: &mut Vec<&'a Fact>) {
    let of_row = |row: usize| match &rows[row].origin {
        Origin::Derived(fact) => Some(&**fact),
        _ => None,
    };
    let of_reason = |reason: &'a Reason| match reason {
        Reason::Row(row) => of_row(*row as usize),
        Reason::Fact(fact) => Some(&**fact),
        Reason::Decision => None,
    };
    let cases: &[Disjunct] = match inference {
        Inference::Round(.., case) => std::slice::from_ref(case),
        Inference::Split { cases, .. } => &**cases,
        _ => &[],
    };
    for case in cases {
        facts.extend(case.tighten.iter().flatten().filter_map(of_reason));
        facts.extend(case.add.iter().filter_map(|term| of_row(term.0 as usize)));
    }
    match inference {
        Inference::Sum(weights) => {
            facts.extend(weights.iter().filter_map(|term| of_row(term.0 as usize)))
        }
        Inference::ExactSum(weights, _) => {
            facts.extend(weights.iter().filter_map(|term| of_row(term.0)))
        }
        Inference::Bounds(_, reason) => facts.extend(of_reason(reason)),
        Inference::Never(_, reasons) | Inference::Image(_, reasons) => {
            facts.extend(reasons.iter().filter_map(of_reason))
        }
        _ => {}
    }
}
