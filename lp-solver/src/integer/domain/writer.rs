//! From the search's facts to the checker's steps, which speak of the model as the user counts it.

use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::contents::LinearModel;
use exact_lp_model::proving::{self, Argument, Inequality, Premise, Split, Step};

use super::{Bound, CUTOFF, Disjunct, Domain, Fact, Inference, Origin, Reason, Row, UNIT, Weights};
use crate::integer::frame::Frame;

impl Domain {
    /// The steps that lead to `last`.
    pub fn steps(&self, last: &Fact, data: &LinearModel, frame: &Frame) -> Vec<Step> {
        let facts = self.log.facts(last, &self.rows);
        let is_there = |&row: &usize| self.rows[row].is_sum && (row != CUTOFF || self.has_cutoff());
        let mut writer = Writer {
            data,
            rows: &self.rows,
            frame: frame.clone(),
            sums: (0..self.rows.len()).filter(is_there).collect(),
            serials: facts.iter().map(|fact| fact.serial).collect(),
        };
        let sum = |&row: &usize| Step::Sum(writer.weights([(row, Number::ONE)].into_iter()));
        let mut steps = Vec::from_iter(writer.sums.iter().map(sum));
        steps.extend(facts.iter().map(|fact| writer.step(&fact.inference)));
        steps
    }
}

struct Writer<'a> {
    data: &'a LinearModel,
    rows: &'a [Row],
    /// With the variables that have been defined so far.
    frame: Frame,
    /// The rows that are sums. They are the first steps.
    sums: Vec<usize>,
    /// Of the facts that are the other steps, in order.
    serials: Vec<u64>,
}

fn exact_terms(terms: &[(usize, i64)]) -> Terms {
    terms.iter().map(|&(column, a)| (column, a.into())).collect()
}

pub fn inequality(terms: &[(usize, i64)], most: i128) -> Inequality {
    let most = Number::word_fraction(most, UNIT as u64);
    Inequality { terms: exact_terms(terms), most, strict: false }
}

impl Writer<'_> {
    fn step(&mut self, inference: &Inference) -> Step {
        match inference {
            Inference::Define(terms) => {
                let terms = exact_terms(terms);
                self.frame.define(&terms);
                Step::Define(terms)
            }
            Inference::Sum(weights) => Step::Sum(self.word_weights(weights)),
            Inference::ExactSum(weights, _) => Step::Sum(self.weights(weights.iter().cloned())),
            Inference::Bounds(bounds, reason) => {
                let bounds = bounds.iter().map(|&(bound, strict)| self.bound(bound, strict));
                Step::Bounds(bounds.collect(), self.premises(std::slice::from_ref(reason)))
            }
            Inference::Never(bounds, reasons) => Step::Never(
                bounds.iter().map(|&bound| self.bound(bound, false)).collect(),
                Argument { tighten: self.premises(reasons), add: Vec::new() },
            ),
            Inference::Symmetry(permutation) => Step::Symmetry(permutation.clone()),
            Inference::Image(bounds, reasons) => {
                let [Reason::Fact(source), Reason::Fact(symmetry)] = &reasons[..] else {
                    unreachable!("an image has these two reasons");
                };
                let bounds = bounds.iter().map(|&bound| self.bound(bound, false));
                Step::Image(bounds.collect(), [self.number(source), self.number(symmetry)])
            }
            Inference::Round(terms, most, case) => {
                Step::Round(self.frame.outward(inequality(terms, *most)), self.argument(case))
            }
            Inference::Split { terms, most, on, at_most, cases } => {
                let on = self.frame.outward(inequality(on, at_most * UNIT));
                let cases = cases.each_ref().map(|case| self.argument(case));
                let at_least = &on.most + Number::ONE;
                let split = Split { terms: on.terms, at_most: on.most, at_least, cases };
                Step::Split(self.frame.outward(inequality(terms, *most)), Box::new(split))
            }
        }
    }

    fn bound(&self, bound: Bound, strict: bool) -> proving::Bound {
        let value = self.frame.axis(bound.column()).outward(bound.value());
        proving::Bound { column: bound.column(), side: bound.side(), value, strict }
    }

    fn number(&self, fact: &Fact) -> u32 {
        let earlier = self.serials.partition_point(|&serial| serial < fact.serial);
        (self.sums.len() + earlier) as u32
    }

    fn origin(&self, row: usize) -> Premise {
        match &self.rows[row].origin {
            Origin::Given(premise) => *premise,
            &Origin::Defined(column, side) => Premise::Row(
                (self.data.rows().len() + column - self.data.columns().len()) as u32,
                side,
            ),
            Origin::Derived(fact) => Premise::Step(self.number(fact)),
        }
    }

    fn premises(&self, reasons: &[Reason]) -> Vec<Premise> {
        let premise = |reason: &Reason| match reason {
            &Reason::Row(row) => match self.sums.binary_search(&(row as usize)) {
                Ok(step) => Premise::Step(step as u32),
                Err(_) => self.origin(row as usize),
            },
            Reason::Fact(fact) => Premise::Step(self.number(fact)),
            Reason::Decision => Premise::Case,
        };
        reasons.iter().map(premise).collect()
    }

    fn word_weights(&self, weights: &Weights) -> proving::Weights {
        self.weights(weights.iter().map(|&(row, y)| (row as usize, y.into())))
    }

    fn weights(&self, weights: impl ExactSizeIterator<Item = (usize, Number)>) -> proving::Weights {
        let mut all = proving::Weights::with_capacity(weights.len());
        for (row, y) in weights {
            let (premise, Row { divisor, is_sum, .. }) = (self.origin(row), &self.rows[row]);
            let y = if divisor.is_one() { y } else { y / divisor };
            if *is_sum {
                let equations = self.frame.reduction(premise).into_iter().flatten();
                all.extend(equations.map(|(equation, factor)| (*equation, factor * &y)));
            }
            all.push((premise, y));
        }
        all
    }

    fn argument(&self, case: &Disjunct) -> Argument {
        let mut add = self.word_weights(&case.add);
        let own = [(Premise::Denial, case.negation), (Premise::Case, case.case)];
        add.extend(
            own.into_iter().filter(|term| term.1 > 0).map(|(premise, y)| (premise, y.into())),
        );
        let tighten =
            case.tighten.iter().flat_map(|reasons| [vec![Premise::Case], self.premises(reasons)]);
        Argument { tighten: tighten.flatten().collect(), add }
    }
}
