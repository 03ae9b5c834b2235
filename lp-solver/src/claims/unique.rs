//! Whether an optimum is the only one.
//!
//! Another would differ in an integer variable, or else leave something that pins this one down: a
//! bound that it rests on, or the value of a variable that rests on none.

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::Form;
use exact_lp_model::contents::{Interval, Position, Raw, Stated, StatedModel};
use exact_lp_model::{Answer, BasisStatus, Point, Solution};

use super::inquiry::{Inquiry, solve_next};
use super::parts::{Remainder, assignment, fix};
use super::verdict::Claim;
use crate::SolveError;
use crate::explain::ranges;
use crate::solve::optimum;

impl Inquiry<'_> {
    /// An optimal point other than `best`, if there is one. It ends the inquiry.
    ///
    /// # Errors
    /// At a limit.
    pub fn other_optimum(mut self, best: &Solution) -> Result<Option<Point>, SolveError> {
        self.keep_to_optimum(best);
        self.control.warm = best.basis().ok().cloned();
        let whole = assignment(&self.model, best);
        let others = Remainder::new(self.region.clone(), &whole, true);
        for part in others.parts() {
            if let Answer::Optimal(other) = solve_next(&others.model(part), &mut self.control)? {
                return self.own_point(other.raw().clone()).map(Some);
            }
        }
        let (stated, values) = (best.model().stated(), best.raw().values());
        if whole.len() == stated.columns().len() {
            return Ok(None);
        }
        fix(&mut self.region, &whole);
        let mut pins: Vec<Position> = (0..stated.columns().len()).map(Position::Column).collect();
        if stated.is_linear() && stated.later_ranks().is_empty() {
            self.region = self.region.relaxation();
            let vertex = self.vertex(best, &whole)?;
            if vertex.raw().values() != values {
                return self.own_point(vertex.raw().clone()).map(Some);
            }
            // This proves the basis regular, so that what is nonbasic fixes all the rest.
            if !ranges(&vertex, &self.control)?.may_have_other_optima() {
                return Ok(None);
            }
            let statuses = &vertex.basis()?.raw().all;
            pins = stated
                .positions()
                .filter(|&at| statuses[stated.order(at)] != BasisStatus::Basic)
                .collect();
        }
        for claim in staying(stated, &pins, &values) {
            if let Some(other) = self.prove(claim)?.counterexample() {
                return Ok(Some(other.clone()));
            }
        }
        Ok(None)
    }

    /// An optimum that has a basis, with the integer variables as they are in `best`.
    fn vertex(
        &mut self,
        best: &Solution,
        whole: &[(usize, Number)],
    ) -> Result<Solution, SolveError> {
        if best.basis().is_ok() {
            return Ok(best.clone());
        }
        let mut rest = self.model.relaxation();
        fix(&mut rest, whole);
        optimum(solve_next(&rest, &mut self.control)?)
    }
}

/// Claims that together say that these variables and rows stay where they are at a point. Those on
/// a bound can move one way only, so one claim about their sum serves for all.
fn staying(data: &StatedModel, pins: &[Position], values: &[Number]) -> Vec<Claim> {
    let (mut claims, mut sum) = (Vec::new(), Form::default());
    for &at in pins {
        let (form, bounds) = (data.form_at(at), data.bounds_at(at));
        let value = form.value(data, values);
        if value == bounds.lower || value == bounds.upper {
            sum.add_multiple(&form, &Value::Finite(Number::ONE.negated_if(value != bounds.lower)));
        } else {
            claims.push(Claim::new(form, Interval { lower: value.clone(), upper: value }));
        }
    }
    let upper = sum.value(data, values);
    claims.insert(0, Claim::new(sum, Interval { lower: None, upper }));
    claims
}
