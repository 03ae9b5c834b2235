//! A series of solves over the points of one model: how far an expression goes among them.

use std::collections::BTreeSet;

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::building::{Builder, Form, stage};
use exact_lp_model::contents::{Call, Interval, Raw, Stated};
use exact_lp_model::proving::{Certifier, Proof};
use exact_lp_model::{
    Answer, Constraint, Expr, Model, Point, QueryError, Range, Sense, Side, Solution,
};

use super::verdict::{Claim, Finding, Verdict};
use crate::control::Control;
use crate::prove::answer;
use crate::{Options, SolveError};

/// With fewer calls than this, their cases are no more than the solves that bounds would take.
const FEW_CALLS: usize = 8;

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

/// Questions about one model, under one set of limits.
pub struct Inquiry<'a> {
    pub(super) model: Model,
    /// The points in question, as a linear model that starts with the same variables.
    pub(super) region: Model,
    pub(super) control: Control<'a>,
    is_feasible: bool,
}

/// Solves the next of a series of models, whose points and bounds are nothing to the caller.
pub fn solve_next(model: &Model, control: &mut Control) -> Result<Answer, SolveError> {
    let found = answer(model, control).map_err(SolveError::of_other_model)?;
    if let Answer::Optimal(best) = &found
        && let Ok(basis) = best.basis()
    {
        control.warm = Some(basis.clone());
    }
    Ok(found)
}

/// Pushes `form` towards `side` within a region.
fn push(
    region: &Model,
    form: &Form,
    side: Side,
    control: &mut Control,
) -> Result<Answer, SolveError> {
    let (mut aimed, sense) =
        (region.clone(), if side == Side::Upper { Sense::Maximize } else { Sense::Minimize });
    let mut builder = Builder::new(&mut aimed);
    if let Err(reason) = builder.objective(sense, &mut form.clone()) {
        builder.fail("the expression", reason);
    }
    solve_next(&aimed, control)
}

fn is_beyond(value: &Number, side: Side, end: &Number) -> bool {
    (value - end).negated_if(side == Side::Lower).is_positive()
}

/// A point of an unbounded model at which the objective is beyond `end`, whole steps along the ray.
fn point_beyond(found: &Answer, end: &Number) -> Vector {
    let (data, Proof::Unbounded { point, ray }) = (found.model().raw(), Certifier::proof_of(found))
    else {
        unreachable!("the answer is that the model is unbounded")
    };
    let rate = data.objective_at(&ray) - data.constant();
    let steps =
        (((end - data.objective_at(&point)) / rate).floor() + Number::ONE).max(Number::ZERO);
    Vector::new((0..point.scaled.len()).map(|j| point.value(j) + &steps * ray.value(j)).collect())
}

impl<'a> Inquiry<'a> {
    /// Starts on a model.
    ///
    /// # Errors
    /// If it is invalid.
    pub fn new(model: &Model, options: &'a Options) -> Result<Self, SolveError> {
        model.validate()?;
        let control = Control::auxiliary(options)?;
        Ok(Self { model: model.clone(), region: model.lowered(), control, is_feasible: false })
    }

    /// From now on, only the points that are as good as `best` are in question.
    pub fn keep_to_optimum(&mut self, best: &Solution) {
        self.region =
            stage(&self.region, &Vec::from_iter(best.objectives().iter().map(Number::from)));
        self.is_feasible = true;
    }

    /// Whether every point in question meets the claim.
    ///
    /// # Errors
    /// If there is none, and at a limit.
    pub fn prove(&mut self, claim: Claim) -> Result<Verdict, SolveError> {
        let finding = self.judge(&claim)?;
        match &finding {
            Finding::Holds(_) => self.require_feasible()?,
            Finding::Counterexample(point) => {
                Certifier::counterexample(point, &claim.form, &claim.bounds)
                    .map_err(SolveError::Rejected)?
            }
        }
        Ok(Verdict { model: self.model.clone(), claim, finding })
    }

    fn judge(&mut self, claim: &Claim) -> Result<Finding, SolveError> {
        match self.outside_domain(&claim.form)? {
            Some(point) => Ok(Finding::Counterexample(point)),
            None => self.judge_defined(claim),
        }
    }

    /// A point at which a function in the form has no value. To lower the form would hide such points.
    fn outside_domain(&mut self, form: &Form) -> Result<Option<Point>, SolveError> {
        for (argument, bounds) in
            Call::reached(form.callees()).0.into_iter().filter_map(|call| call.domain())
        {
            if let Finding::Counterexample(point) =
                self.judge_defined(&Claim::new(argument.clone(), bounds))?
            {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    fn judge_defined(&mut self, claim: &Claim) -> Result<Finding, SolveError> {
        if Call::reached(claim.form.callees()).0.iter().all(|call| call.function.is_extreme()) {
            self.by_optima(claim)
        } else {
            self.by_denial(claim)
        }
    }

    /// Pushes the claim's form towards each of its bounds.
    fn by_optima(&mut self, Claim { form, bounds, .. }: &Claim) -> Result<Finding, SolveError> {
        let mut reasons = Vec::new();
        for (side, end) in SIDES.into_iter().filter_map(|side| Some((side, bounds.side(side)?))) {
            let found = match self.bound_by_relaxation(form, side, end)? {
                Some(best) => Answer::Optimal(best),
                None => self.furthest(form, side)?,
            };
            match found {
                Answer::Optimal(best) if !is_beyond(&best.objective().into(), side, end) => {
                    reasons.push(best)
                }
                Answer::Optimal(best) => {
                    return self.own_point(best.raw().clone()).map(Finding::Counterexample);
                }
                unbounded => {
                    return self
                        .own_point(point_beyond(&unbounded, end))
                        .map(Finding::Counterexample);
                }
            }
        }
        Ok(Finding::Holds(reasons))
    }

    /// Looks for a point that meets the opposite of the claim, whose inequalities may be strict.
    fn by_denial(&mut self, claim: &Claim) -> Result<Finding, SolveError> {
        let mut denial = self.fenced(&claim.form)?;
        let mut builder = Builder::new(&mut denial);
        if let Err(reason) = builder.deny(claim.formula()) {
            builder.fail("the claim", reason);
        }
        // A point with no margin does not meet the denial as it is stated.
        Ok(match solve_next(&denial.lowered(), &mut self.control)? {
            Answer::Optimal(best) if Number::from(best.objective()).is_positive() => {
                Finding::Counterexample(self.own_point(best.raw().clone())?)
            }
            _ => Finding::Holds(Vec::new()),
        })
    }

    /// The region, with the bounds that its rows put on the variables of a form's calls, where those lack
    /// one. Each takes a solve, but gives big Ms in place of a search through every case.
    fn fenced(&mut self, form: &Form) -> Result<Model, SolveError> {
        let (mut region, calls) =
            (self.region.clone(), Form { calls: form.calls.clone(), ..Form::default() });
        let columns =
            BTreeSet::from_iter(calls.variables().filter_map(|x| region.stated().column_of(x)));
        if Call::reached(form.callees()).0.len() < FEW_CALLS {
            return Ok(region);
        }
        let relaxed = region.relaxation();
        for column in columns {
            let (variable, mut bounds) =
                (relaxed.raw().variable(column), relaxed.raw().columns()[column].bounds.clone());
            for side in SIDES {
                if bounds.side(side).is_none()
                    && let Answer::Optimal(best) =
                        push(&relaxed, &variable.into(), side, &mut self.control)?
                {
                    bounds.tighten(side, best.objective().into());
                }
            }
            Builder::new(&mut region)
                .set_bounds(variable.into(), &bounds.into())
                .expect("finite bounds of its own variable");
        }
        Ok(region)
    }

    /// Where whole numbers play no part, the proof is quicker, and has multipliers to show.
    fn bound_by_relaxation(
        &mut self,
        form: &Form,
        side: Side,
        end: &Number,
    ) -> Result<Option<Solution>, SolveError> {
        if !self.region.raw().is_discrete() {
            return Ok(None);
        }
        Ok(match push(&self.region.relaxation(), form, side, &mut self.control)? {
            Answer::Optimal(best) if !is_beyond(&best.objective().into(), side, end) => Some(best),
            _ => None,
        })
    }

    /// The optimum of a form, or that it has none.
    fn furthest(&mut self, form: &Form, side: Side) -> Result<Answer, SolveError> {
        match push(&self.fenced(form)?, form, side, &mut self.control)? {
            // The caller gets a proof about the model as it was given.
            Answer::Infeasible(_) => match solve_next(&self.model, &mut self.control)? {
                Answer::Infeasible(proof) => Err(SolveError::Infeasible(proof)),
                _ => unreachable!("a region is only ever narrowed around a point that it keeps"),
            },
            found => {
                self.is_feasible = true;
                Ok(found)
            }
        }
    }

    fn require_feasible(&mut self) -> Result<(), SolveError> {
        if self.is_feasible {
            Ok(())
        } else {
            self.furthest(&Form::default(), Side::Lower).map(drop)
        }
    }

    /// A point of the region, checked against the model itself.
    pub(super) fn own_point(&self, mut point: Vector) -> Result<Point, SolveError> {
        point.scaled.truncate(self.model.raw().columns().len());
        Certifier(&self.model)
            .point(point, self.control.alarm.threads)
            .map_err(SolveError::Rejected)
    }

    pub(super) fn range_of(&mut self, expr: &Expr) -> Result<Range, SolveError> {
        let (mut range, form) = (Interval::default(), expr.raw());
        if self.model.stated().has_all_of(form) && self.outside_domain(form)?.is_some() {
            return Err(QueryError::NotFinite.into());
        }
        for side in SIDES {
            if let Answer::Optimal(best) = self.furthest(form, side)? {
                *range.side_mut(side) = Some(best.objective().into());
            }
        }
        Ok(Range::from(&range))
    }

    /// Drops each row in turn, and puts it back unless the rest imply it. A row that is needed then
    /// is needed all the more once others have gone.
    pub(super) fn redundant(&mut self) -> Result<Vec<Constraint>, SolveError> {
        self.require_feasible()?;
        let (mut kept, mut redundant) = (self.model.clone(), Vec::new());
        for row in 0..kept.stated().rows().len() {
            let constraint = kept.stated().constraint(row);
            self.model = kept.clone();
            self.model.set_bounds(constraint, ..);
            self.region = self.model.lowered();
            if self.prove(Claim::of_row(&kept, row))?.holds() {
                redundant.push(constraint);
                kept = self.model.clone();
            }
        }
        Ok(redundant)
    }
}
