//! The check of a derivation. Every step comes down to one thing: assume something, and follow an
//! argument to a contradiction.

use std::cell::OnceCell;

use super::derivation::{Argument, Bound, Inequality, Premise, Step, Weights};
use super::region::{Reach, Region, whole_most};
use super::symmetry::{RowSet, check_image};
use super::{ProofError, require};
use crate::model::{Interval, LinearModel, Side};
use crate::number::{Number, Sum, Terms};

impl Inequality {
    /// `terms · x <= value` for the upper side and `>=` for the lower, multiplied by the common
    /// denominator of the terms if that is below 2⁶³.
    fn of_side(terms: &[(usize, Number)], side: Side, value: &Number) -> Self {
        let mut common = Number::ONE;
        let is_short = terms.iter().all(|term| {
            term.1.extend_denominator(&mut common);
            common.words().is_some()
        });
        let factor = if is_short { common } else { Number::ONE };
        let factor = factor.negated_if(side == Side::Lower);
        let terms = terms.iter().map(|(column, a)| (*column, a * &factor)).collect();
        Self { terms, most: value * factor, strict: false }
    }

    fn denial(&self) -> Self {
        let terms = self.terms.iter().map(|(column, a)| (*column, -a)).collect();
        Self { terms, most: -&self.most, strict: !self.strict }
    }
}

/// The premises, as the solver too may ask for them.
impl LinearModel {
    /// One side of a row, if it has that side.
    pub fn inequality(&self, row: usize, side: Side) -> Option<Inequality> {
        let row = self.rows().get(row)?;
        Some(Inequality::of_side(&row.terms, side, row.bounds.side(side)?))
    }

    /// That the objective is better than `value`: by a whole step, if it moves in steps.
    pub fn cutoff(&self, value: &Number) -> Inequality {
        let (step, maximizes) = (self.objective_step(), self.maximizes());
        let mut most = (value - self.constant()).negated_if(maximizes);
        if !step.is_zero() {
            most = whole_most(&(most / &step), true) * &step;
        }
        let side = if maximizes { Side::Lower } else { Side::Upper };
        let row = Inequality::of_side(&self.objective_terms(), side, &most.negated_if(maximizes));
        Inequality { strict: step.is_zero(), ..row }
    }
}

/// Checks that no integer point is better than `cutoff`, or, without one, that none exists.
pub(crate) fn check_steps(
    data: &LinearModel,
    cutoff: Option<&Number>,
    steps: &[Step],
    go_on: &dyn Fn() -> Result<(), ProofError>,
) -> Result<(), ProofError> {
    let bounds = Vec::from_iter(data.columns().iter().map(|column| column.bounds.clone()));
    check_steps_within(data, &bounds, cutoff, steps, go_on)
}

/// The same of the points within these bounds.
pub(super) fn check_steps_within(
    data: &LinearModel,
    bounds: &[Interval],
    cutoff: Option<&Number>,
    steps: &[Step],
    go_on: &dyn Fn() -> Result<(), ProofError>,
) -> Result<(), ProofError> {
    let sides = |row: usize| [Side::Lower, Side::Upper].map(|side| data.inequality(row, side));
    let mut known = Known {
        data,
        bounds,
        row_set: OnceCell::new(),
        cutoff: cutoff.map(|value| data.cutoff(value)),
        rows: (0..data.rows().len()).map(sides).collect(),
        steps: &[],
        denial: None,
        case: None,
    };
    let mut work = Work { region: Region::new(data, bounds), sums: Vec::new() };
    for (number, step) in steps.iter().enumerate() {
        go_on()?;
        known.steps = &steps[..number];
        check_step(&mut known, &mut work, step)
            .map_err(|error| ProofError(format!("at step {number}, {error}")))?;
    }
    require(matches!(steps.last(), Some(Step::Never(bounds, _)) if bounds.is_empty()), || {
        "the last step is not a contradiction without assumptions".into()
    })
}

/// All that a step may use.
struct Known<'a> {
    data: &'a LinearModel,
    bounds: &'a [Interval],
    row_set: OnceCell<RowSet<'a>>,
    cutoff: Option<Inequality>,
    rows: Vec<[Option<Inequality>; 2]>,
    steps: &'a [Step],
    denial: Option<Inequality>,
    case: Option<Inequality>,
}

impl Known<'_> {
    fn step(&self, premise: Premise) -> Option<&Step> {
        if let Premise::Step(number) = premise { self.steps.get(number as usize) } else { None }
    }

    fn row(&self, premise: Premise) -> Result<&Inequality, ProofError> {
        let row = match (premise, self.step(premise)) {
            (Premise::Cutoff, _) => self.cutoff.as_ref(),
            (Premise::Denial, _) => self.denial.as_ref(),
            (Premise::Case, _) => self.case.as_ref(),
            (Premise::Row(row, side), _) => {
                self.rows.get(row as usize).and_then(|sides| sides[side as usize].as_ref())
            }
            (_, Some(Step::Round(row, _) | Step::Split(row, _))) => Some(row),
            _ => None,
        };
        row.ok_or_else(|| ProofError("a premise is no row that holds here".into()))
    }
}

fn check_step(known: &mut Known, work: &mut Work, step: &Step) -> Result<(), ProofError> {
    (known.denial, known.case) = (None, None);
    match step {
        Step::Define(terms) => {
            work.check_whole(terms)?;
            let mut equation = terms.clone();
            equation.push((work.region.integer.len(), -Number::ONE));
            let side = |side: Side| Some(Inequality::of_side(&equation, side, &Number::ZERO));
            known.rows.push([Side::Lower, Side::Upper].map(side));
            work.region.push_variable(true);
            Ok(())
        }
        // The sum is formed where it is used, since it may be far longer than its multipliers.
        Step::Sum(weights) => weights.iter().try_for_each(|term| known.row(term.0).map(drop)),
        Step::Bounds(bounds, premises) => {
            work.check_columns(bounds.iter().map(|bound| bound.column))?;
            work.tighten(known, premises)?;
            let region = &mut work.region;
            let holds = region.is_empty || bounds.iter().all(|bound| region.implies(bound));
            region.take_back();
            for bound in bounds {
                region.assume(bound.clone());
            }
            region.keep();
            require(holds, || "the premises do not give the bounds".into())
        }
        Step::Never(bounds, argument) => {
            work.check_columns(bounds.iter().map(|bound| bound.column))?;
            for bound in bounds {
                work.region.assume(bound.clone());
            }
            work.contradict(known, argument)
        }
        Step::Symmetry(permutation) => {
            let rows = known.row_set.get_or_init(|| RowSet::new(known.data));
            rows.check_symmetry(|column| &known.bounds[column], permutation)
        }
        Step::Image(bounds, steps) => {
            let [source, symmetry] = steps.map(|step| known.steps.get(step as usize));
            let (Some(source), Some(Step::Symmetry(permutation))) =
                (source.and_then(Step::nogood), symmetry)
            else {
                return Err(ProofError(
                    "an image takes an earlier nogood and an earlier symmetry".into(),
                ));
            };
            check_image(known.data, source, permutation, bounds)
        }
        Step::Round(row, argument) => {
            work.check_whole(&row.terms)?;
            let Inequality { terms, most, strict } = row.denial();
            known.denial =
                Some(Inequality { terms, most: whole_most(&most, strict), strict: false });
            work.contradict(known, argument)
        }
        Step::Split(row, split) => {
            work.check_terms(&row.terms)?;
            work.check_whole(&split.terms)?;
            require(split.at_least <= split.at_most.floor() + Number::ONE, || {
                format!("the split leaves a gap between {} and {}", split.at_most, split.at_least)
            })?;
            known.denial = Some(row.denial());
            let cases = [(Side::Upper, &split.at_most), (Side::Lower, &split.at_least)];
            cases.into_iter().zip(&split.cases).try_for_each(|((side, value), argument)| {
                known.case = Some(Inequality::of_side(&split.terms, side, value));
                work.contradict(known, argument)
            })
        }
    }
}

struct Work {
    region: Region,
    /// Room to add up rows, by variable.
    sums: Vec<Option<Sum>>,
}

impl Work {
    fn check_columns(&self, mut columns: impl Iterator<Item = usize>) -> Result<(), ProofError> {
        require(columns.all(|column| column < self.region.integer.len()), || {
            "a variable does not exist".into()
        })
    }

    fn check_terms(&self, terms: &Terms) -> Result<(), ProofError> {
        self.check_columns(terms.iter().map(|term| term.0))?;
        let mut columns: Vec<usize> = terms.iter().map(|term| term.0).collect();
        columns.sort_unstable();
        require(
            columns.is_sorted_by(|a, b| a < b) && terms.iter().all(|term| !term.1.is_zero()),
            || "a row has a variable twice, or with the coefficient 0".into(),
        )
    }

    fn check_whole(&self, terms: &Terms) -> Result<(), ProofError> {
        self.check_terms(terms)?;
        require(terms.iter().all(|(j, a)| self.region.integer[*j] && a.is_integer()), || {
            "a combination that need not be whole is taken to be".into()
        })
    }

    /// Follows an argument to its contradiction, and then takes back all assumptions.
    fn contradict(&mut self, known: &Known, argument: &Argument) -> Result<(), ProofError> {
        self.tighten(known, &argument.tighten)?;
        if !self.region.is_empty {
            let sum = self.add(known, &argument.add)?;
            self.region.tighten(&sum, Reach::Nothing);
        }
        require(self.region.is_empty, || "the argument ends in no contradiction".into())?;
        self.region.take_back();
        Ok(())
    }

    fn tighten(&mut self, known: &Known, premises: &[Premise]) -> Result<(), ProofError> {
        for &premise in premises {
            match known.step(premise) {
                _ if self.region.is_empty => break,
                Some(Step::Never(bounds, _) | Step::Image(bounds, _)) => self.deny_last(bounds)?,
                Some(Step::Sum(weights)) => {
                    let sum = self.add(known, weights)?;
                    self.region.tighten(&sum, Reach::Integers);
                }
                _ => self.region.tighten(known.row(premise)?, Reach::All),
            }
        }
        Ok(())
    }

    /// Of bounds that never hold together, all must hold but one, and that one is denied.
    fn deny_last(&mut self, bounds: &[Bound]) -> Result<(), ProofError> {
        let mut open = bounds.iter().filter(|bound| !self.region.implies(bound));
        let (last, another) = (open.next(), open.next());
        require(another.is_none(), || "a step is used outside its assumptions".into())?;
        match last {
            Some(last) => self.region.assume(last.denial()),
            None => self.region.is_empty = true,
        }
        Ok(())
    }

    fn add(&mut self, known: &Known, weights: &Weights) -> Result<Inequality, ProofError> {
        self.sums.resize(self.region.integer.len(), None);
        let (mut columns, mut most, mut strict) = (Vec::new(), Sum::default(), false);
        for (premise, weight) in weights {
            require(weight.is_positive(), || "a multiplier is not positive".into())?;
            let row = known.row(*premise)?;
            most.add_product(&row.most, weight);
            strict |= row.strict;
            for (column, coefficient) in &row.terms {
                let new = || {
                    columns.push(*column);
                    Sum::default()
                };
                self.sums[*column].get_or_insert_with(new).add_product(coefficient, weight);
            }
        }
        let totals = columns.into_iter().filter_map(|j| Some((j, self.sums[j].take()?.total())));
        let terms = totals.filter(|term| !term.1.is_zero()).collect();
        Ok(Inequality { terms, most: most.total(), strict })
    }
}
