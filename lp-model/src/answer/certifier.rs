//! From evidence to the public types that claim something. Each way leads through the checker.

use std::sync::OnceLock;

use super::ranges::RangesCheck;
use super::{
    Answer, Conflict, Infeasible, Optimality, Point, Refutation, Solution, Statistics, Unbounded,
    Values,
};
use crate::check::{
    self, BasisVerdict, Checked, Multipliers, Node, Proof, ProofError, Step, require,
};
use crate::model::{
    Basis, BasisStatus, Form, Interval, Model, Position, Raw, Side, Stated, Tight, stage,
};
use crate::number::{Number, Threads, Vector, sort_by_rank};

/// What checking an entry of the matrix costs in short numbers, in multiplications of words.
const WORK_PER_ENTRY: u64 = 10;

/// Checks evidence against this model, and gives what it proves. An error says what does not hold.
#[derive(Debug, Clone, Copy)]
pub struct Certifier<'m>(pub &'m Model);

impl<'m> Certifier<'m> {
    /// The answer that `proof` proves.
    pub fn answer(
        self,
        proof: Proof,
        basis: Option<Basis>,
        statistics: Statistics,
        threads: Threads,
    ) -> Result<Answer, ProofError> {
        self.answer_after(None, proof, basis, statistics, threads)
    }

    /// The same, without checking again what it shares with an `earlier` solution, of whatever model.
    pub fn answer_after(
        self,
        earlier: Option<&Solution>,
        proof: Proof,
        basis: Option<Basis>,
        statistics: Statistics,
        threads: Threads,
    ) -> Result<Answer, ProofError> {
        let answer = self.first_rank(
            earlier.and_then(Solution::checked),
            proof,
            basis,
            statistics,
            threads,
        )?;
        let lacks_ranks = matches!(&answer, Answer::Optimal(best) if best.later().len() != self.0.raw().later_ranks().len());
        require(!lacks_ranks, || "each rank of the objective needs a proof".into())?;
        Ok(answer)
    }

    /// The answer that the proofs of all ranks give. Each is checked at the last one's point, with the
    /// ranks before it held at the values which that point gives them.
    fn ranked(
        self,
        mut proofs: Vec<Proof>,
        basis: Option<Basis>,
        statistics: Statistics,
        threads: Threads,
    ) -> Result<Answer, ProofError> {
        let misfit = || ProofError("the proofs do not fit the ranks of the objective".into());
        let last = proofs.last_mut().and_then(Proof::point_mut).ok_or_else(misfit)?.clone();
        let (point, count) = (self.point(last.clone(), threads)?, proofs.len());
        let (values, mut optima) = (point.exact_objectives(), Vec::<Solution>::new());
        for (rank, mut proof) in proofs.into_iter().enumerate() {
            let held = values
                .get(..=rank)
                .filter(|_| !matches!(proof, Proof::Ranked(_)))
                .ok_or_else(misfit)?;
            let model = if rank == 0 { self.0.clone() } else { stage(self.0, &held[..rank]) };
            proof.point_mut().ok_or_else(misfit)?.clone_from(&last);
            let basis = basis.clone().filter(|_| rank == 0);
            match Certifier(&model).first_rank(None, proof, basis, statistics, threads)? {
                Answer::Optimal(best) if *best.exact_objective() == held[rank] => optima.push(best),
                Answer::Unbounded(proof) if rank + 1 == count => {
                    return Ok(Answer::Unbounded(Unbounded::new(
                        point,
                        proof.direction().clone(),
                        optima,
                    )));
                }
                _ => return Err(misfit()),
            }
        }
        Ok(Answer::Optimal(optima.remove(0).with_later(optima)))
    }

    #[inline]
    fn first_rank(
        self,
        earlier: Option<Checked>,
        proof: Proof,
        basis: Option<Basis>,
        statistics: Statistics,
        threads: Threads,
    ) -> Result<Answer, ProofError> {
        let (model, data) = (self.0, self.0.raw());
        if let Proof::Ranked(proofs) = proof {
            return self.ranked(proofs, basis, statistics, threads);
        }
        let optimal = |point: Point, optimality: Optimality| {
            Answer::Optimal(Solution::new(point, optimality, basis, statistics))
        };
        Ok(match proof {
            Proof::Optimal { point, duals } => {
                let point = self.unchecked_point(point, threads)?;
                let entries = data.rows().iter().map(|row| row.terms.len() as u64).sum::<u64>();
                let words = if point.raw().is_long() { point.raw().scale.bits() / 64 } else { 1 };
                let feasible = || self.require_feasible(&point, earlier);
                let (tight, signs) = match earlier.and_then(|it| it.signs_of(data, &duals)) {
                    Some(known) => (feasible(), Ok(known)),
                    None => {
                        threads.both(entries * (WORK_PER_ENTRY + words as u64), feasible, || {
                            check::reduced_signs(data, &duals)
                        })
                    }
                };
                let (tight, signs) = (tight?, signs?);
                // An objective that is not linear must also have the value of its linear form.
                let value = point.exact_objective();
                let is_reached = check::is_complementary(data, &tight, &duals, &signs)
                    && (model.stated().is_linear() || data.objective_at(point.raw()) == *value);
                if !is_reached {
                    check::check_optimal(data, value, &duals)?;
                }
                let duals = Values::new(duals.dense(data.rows().len()), threads);
                optimal(
                    point,
                    Optimality::Duals { duals, tight, signs, reduced_costs: OnceLock::new() },
                )
            }
            Proof::Infeasible(farkas) => {
                check::check_infeasible(data, |j| &data.columns()[j].bounds, &farkas)?;
                let farkas = Values::new(farkas.dense(data.rows().len()), threads);
                Answer::Infeasible(Infeasible::new(model, Refutation::Farkas(farkas)))
            }
            Proof::Unbounded { point, ray } => {
                let point = self.point(point, threads)?;
                check::check_ray(data, point.raw(), &ray)?;
                Answer::Unbounded(Unbounded::new(point, Values::new(ray, threads), Vec::new()))
            }
            Proof::Integer { best: Some(point), cases } => {
                let point = self.point(point, threads)?;
                check::check_cases(data, Some(point.exact_objective()), &cases)?;
                optimal(point, Optimality::Cases(cases))
            }
            Proof::Integer { best: None, cases } => {
                check::check_cases(data, None, &cases)?;
                Answer::Infeasible(Infeasible::new(model, Refutation::Cases(cases)))
            }
            Proof::Ranked(_) => unreachable!("that has been dealt with"),
        })
    }

    /// The proof that an answer was made of. Of a ranked optimum, it is that of the first rank.
    pub fn proof_of(answer: &Answer) -> Proof {
        match answer {
            Answer::Optimal(best) => match (best.raw().clone(), best.optimality()) {
                (point, Optimality::Duals { duals, .. }) => {
                    Proof::Optimal { point, duals: duals.vector.clone().into() }
                }
                (point, Optimality::Cases(cases)) => {
                    Proof::Integer { best: Some(point), cases: cases.clone() }
                }
            },
            Answer::Infeasible(proof) => match &*proof.refutation {
                Refutation::Farkas(farkas) => Proof::Infeasible(farkas.vector.clone().into()),
                Refutation::Cases(cases) => Proof::Integer { best: None, cases: cases.clone() },
            },
            Answer::Unbounded(proof) => Proof::Unbounded {
                point: proof.point().raw().clone(),
                ray: proof.direction().vector.clone(),
            },
        }
    }

    /// The feasible point with these values.
    pub fn point(self, values: Vector, threads: Threads) -> Result<Point, ProofError> {
        let point = self.unchecked_point(values, threads)?;
        self.require_feasible(&point, None).map(|_| point)
    }

    fn unchecked_point(self, values: Vector, threads: Threads) -> Result<Point, ProofError> {
        check::check_fit(self.0.raw(), &values, "point")?;
        Ok(Point::new(self.0, values, threads))
    }

    fn require_feasible(
        self,
        point: &Point,
        earlier: Option<Checked>,
    ) -> Result<Vec<Tight>, ProofError> {
        let tight = check::check_feasible(self.0.raw(), point.raw(), earlier)?;
        let stated = self.0.stated();
        // Nothing about the point rests on how the model was made linear.
        let holds = stated.is_linear() || {
            let mut at = point.evaluation();
            let first = stated.objective_form();
            let mut objectives = stated.later_ranks().iter().map(|rank| &rank.form).chain([&first]);
            (stated.relaxes_objective || objectives.all(|form| at.form(form).is_some()))
                && stated
                    .positions()
                    .all(|position| stated.is_within(position, stated.allowed(position), &mut at))
        };
        require(holds, || "the point meets the linear model, but not the stated one".into())?;
        Ok(tight)
    }

    /// Whether a point of an earlier state of the model meets its rows from this one on.
    pub fn meets_rows(self, point: &Point, first: usize) -> bool {
        let (stated, mut at) = (self.0.stated(), point.evaluation());
        let mut rows = (first..stated.rows().len()).map(Position::Row);
        rows.all(|row| stated.is_within(row, stated.allowed(row), &mut at))
    }

    /// Checks that a point breaks the claim that `form` is within `bounds`, as that was stated.
    pub fn counterexample(point: &Point, form: &Form, bounds: &Interval) -> Result<(), ProofError> {
        let value = point.values.value_of(point.model().stated(), form);
        require(value.is_none_or(|value| bounds.violated(&value, &Number::ONE).is_some()), || {
            "the counterexample meets the claim".into()
        })
    }

    /// An objective that no point beats, by a tree whose leaves need not reach the `best` point.
    pub fn bound(self, best: Option<&Point>, nodes: &[Node]) -> Result<Option<Number>, ProofError> {
        let (data, best) = (self.0.raw(), best.map(Point::exact_objective));
        let leaves_room = |bound: &Number| {
            best.is_none_or(|best| data.improves(bound, best, &data.objective_step()))
        };
        let weakest = check::tree_bound(data, nodes)?.map(|(_, bound)| bound);
        Ok(weakest.filter(leaves_room).or(best.cloned()))
    }

    /// Checks that no point beats the objective `bound`, by steps that take it as their cutoff. Gives
    /// `false`, and proves nothing, if it is told to `give_up` first.
    pub fn derived_bound(
        self,
        bound: &Number,
        steps: &[Step],
        give_up: &dyn Fn() -> bool,
    ) -> Result<bool, ProofError> {
        let given_up = std::cell::Cell::new(false);
        let go_on = || {
            given_up.set(give_up());
            require(!given_up.get(), String::new)
        };
        let checked = check::check_steps(self.0.raw(), Some(bound), steps, &go_on);
        if given_up.get() { Ok(false) } else { checked.map(|()| true) }
    }

    /// The verdict on a basis that has this point and these duals.
    pub fn verdict(
        self,
        statuses: &[BasisStatus],
        point: &Vector,
        duals: &Multipliers,
    ) -> Result<BasisVerdict, ProofError> {
        Ok(check::check_vertex(self.0.raw(), statuses, point, duals)?.verdict)
    }

    /// The verdict on a basis that leaves its point free to move in this direction.
    pub fn singular(
        self,
        statuses: &[BasisStatus],
        direction: &Vector,
    ) -> Result<BasisVerdict, ProofError> {
        check::check_singular(self.0.raw(), statuses, direction).map(|()| BasisVerdict::Singular)
    }

    /// Starts on the ranges of an optimum with this basis.
    pub fn ranges(solution: &'m Solution, basis: &'m Basis) -> RangesCheck<'m> {
        RangesCheck::new(solution, &basis.raw().all)
    }

    /// The conflict of sides that these multipliers add up to a contradiction. `points` has for
    /// each side one that meets all the others, or is `None` where that would take too long.
    pub fn conflict(
        self,
        sides: &[(Position, Side)],
        multipliers: &[Number],
        points: Option<impl Iterator<Item = Vector>>,
    ) -> Result<Conflict, ProofError> {
        let gap = check::check_contradiction(self.0.raw(), sides, multipliers)?;
        points.map_or(Ok(()), |points| self.minimal(sides, points, false))?;
        Ok(Conflict::new(self.0, sides, Some((multipliers, gap))))
    }

    /// The conflict of sides that no integer point meets, by a `proof` about those alone.
    pub fn integer_conflict(
        self,
        sides: &[(Position, Side)],
        proof: &Infeasible,
        points: impl Iterator<Item = Vector>,
    ) -> Result<Conflict, ProofError> {
        check::check_only_sides(self.0.raw(), sides, proof.model().raw())?;
        self.minimal(sides, points, true)?;
        Ok(Conflict::new(self.0, sides, None))
    }

    /// The same for a model that is not linear, with its statements taken whole. There is a point
    /// for each side but those that its logic rests on, which come last.
    pub fn stated_conflict(
        self,
        needed: &[((Position, Side), Point)],
        kept: &[(Position, Side)],
        proof: &Infeasible,
    ) -> Result<Conflict, ProofError> {
        let data = self.0.stated();
        let mut sides: Vec<_> =
            needed.iter().map(|pair| pair.0).chain(kept.iter().copied()).collect();
        sort_by_rank(&mut sides, |&(at, side)| {
            (2 * data.order(at) + usize::from(side == Side::Upper)) as f64
        });
        sort_by_rank(&mut sides, |side| matches!(side.0, Position::Column(_)).into());
        check::check_only_sides(data, &sides, proof.model().stated())?;
        let part = proof.model().stated();
        let mut logic = data
            .positions()
            .filter(|&at| part.logic_at(at).is_some() && !part.allowed(at).is_free());
        require(logic.all(|at| sides.contains(&(at, Side::Lower))), || {
            "the proof uses more than the conflict's members".into()
        })?;
        for (dropped, point) in needed {
            let mut at = point.evaluation();
            let holds = sides.iter().filter(|&side| side != dropped).all(|&(position, side)| {
                data.is_within(
                    position,
                    &Interval::of_side(side, data.allowed(position).side(side).cloned()),
                    &mut at,
                )
            });
            require(holds, || "a member of the conflict is not shown to be needed".into())?;
        }
        Ok(Conflict::new(self.0, &sides, None))
    }

    fn minimal(
        self,
        sides: &[(Position, Side)],
        points: impl Iterator<Item = Vector>,
        whole: bool,
    ) -> Result<(), ProofError> {
        let mut shown = 0;
        for point in points.take(sides.len()) {
            check::check_needed(self.0.raw(), sides, shown, &point, whole)?;
            shown += 1;
        }
        require(shown == sides.len(), || "a member of the conflict has no point".into())
    }
}
