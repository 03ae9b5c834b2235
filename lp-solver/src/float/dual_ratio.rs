//! The dual ratio test, with bound flipping and Harris's tolerance.
//!
//! As the dual step grows, reduced costs reach zero one after another. Passing one is allowed if
//! its variable flips to its other bound, which uses up some of the leaving variable's
//! infeasibility. They are passed in groups that the tolerance cannot tell apart, so that the
//! largest pivot of a group can be chosen.

use std::ops::Range;

use super::state::Simplex;
use super::vector::List;
use super::{DUAL_TOLERANCE, PRIMAL_TOLERANCE};

/// A group is passed over for an earlier one if its pivot is below this share of the largest.
const PIVOT_SHARE: f64 = 0.1;

/// Each group takes a look at every candidate, so after this many the rest are passed in bulk.
const MANY_GROUPS: usize = 8;

#[derive(Debug, Clone, Copy, Default)]
struct Candidate {
    variable: usize,
    /// How fast its reduced cost nears zero, and how far that is.
    rate: f64,
    distance: f64,
}

#[derive(Debug, Default)]
pub struct RatioTest {
    candidates: List<Candidate>,
    /// Where each group ends among the candidates.
    groups: Vec<usize>,
    passed: usize,
}

impl RatioTest {
    /// The entering variable with its entry in the pivot row, or `None` if the infeasibility
    /// outlasts every candidate. `sign` is 1 if the leaving variable is above its bounds, else -1.
    pub fn entering(
        &mut self,
        simplex: &Simplex,
        sign: f64,
        infeasibility: f64,
    ) -> Option<(usize, f64)> {
        let mut bound = self.collect(simplex, sign);
        let near = self.bring_near_ones_first(simplex, bound, infeasibility);
        let (mut slope, mut end) = (infeasibility, 0);
        self.groups.clear();
        while slope > PRIMAL_TOLERANCE {
            if end == near {
                return None;
            }
            if self.groups.len() == MANY_GROUPS {
                end = self.pass_in_bulk(simplex, end..near, &mut slope);
                bound = f64::NEG_INFINITY;
            }
            let (start, mut next_bound) = (end, f64::INFINITY);
            for index in start..near {
                let Candidate { variable, rate, distance } = self.candidates[index];
                if distance <= bound * rate {
                    slope -= rate * simplex.range(variable);
                    self.candidates.swap(end, index);
                    end += 1;
                } else if distance + DUAL_TOLERANCE < next_bound * rate {
                    next_bound = (distance + DUAL_TOLERANCE) / rate;
                }
            }
            if end > start {
                self.groups.push(end);
            } else if next_bound <= bound || next_bound.is_infinite() {
                return None;
            }
            bound = next_bound * (1.0 + f64::EPSILON);
        }
        let largest =
            self.candidates[..end].iter().fold(0.0, |most, candidate| candidate.rate.max(most));
        let chosen = (0..self.groups.len()).rev().find_map(|group| {
            self.passed = if group == 0 { 0 } else { self.groups[group - 1] };
            let best = self.candidates[self.passed..self.groups[group]]
                .iter()
                .max_by(|a, b| a.rate.total_cmp(&b.rate));
            best.filter(|best| best.rate >= (PIVOT_SHARE * largest).min(1.0))
        })?;
        simplex.pivot_row.iter().find(|entry| entry.0 == chosen.variable).copied()
    }

    /// Passes nearly all that `slope` outlasts as one group, found by bisection, and gives its end.
    fn pass_in_bulk(
        &mut self,
        simplex: &Simplex,
        mut open: Range<usize>,
        slope: &mut f64,
    ) -> usize {
        let step = |candidate: &Candidate| candidate.distance / candidate.rate;
        while open.len() > MANY_GROUPS {
            let half = open.len() / 2;
            let (nearer, ..) = self.candidates[open.clone()]
                .select_nth_unstable_by(half, |a, b| step(a).total_cmp(&step(b)));
            let used: f64 = nearer
                .iter()
                .map(|candidate| candidate.rate * simplex.range(candidate.variable))
                .sum();
            if *slope - used > PRIMAL_TOLERANCE {
                *slope -= used;
                open.start += half;
            } else {
                open.end = open.start + half;
            }
        }
        self.groups.push(open.start);
        open.start
    }

    /// The variables that the last step passed, and that must flip.
    pub fn flips(&self) -> impl Iterator<Item = usize> {
        self.candidates[..self.passed].iter().map(|candidate| candidate.variable)
    }

    /// Gathers the candidates, and gives the longest step that leaves all within the tolerance.
    fn collect(&mut self, simplex: &Simplex, sign: f64) -> f64 {
        // The older the factorization, the less a small entry can be trusted.
        let least_rate = match simplex.factor.updates() {
            0..10 => 1e-9,
            10..20 => 3e-8,
            _ => 1e-6,
        };
        let (moves, costs) = (&simplex.nonbasic_move[..], &simplex.reduced_costs[..]);
        let (room, mut count) = (self.candidates.room(simplex.pivot_row.len()), 0);
        for &(variable, entry) in simplex.pivot_row.iter() {
            let nonbasic_move = moves[variable];
            let way = if nonbasic_move.is_nan() { (sign * entry).signum() } else { nonbasic_move };
            let rate = sign * entry * way;
            room[count] = Candidate { variable, rate, distance: way * costs[variable] };
            count += usize::from(rate > least_rate);
        }
        self.candidates.count = count;
        self.candidates.iter().fold(f64::INFINITY, |bound, candidate| {
            let room = candidate.distance.max(0.0) + DUAL_TOLERANCE;
            if room < bound * candidate.rate { room / candidate.rate } else { bound }
        })
    }

    /// Moves to the front enough of the nearest candidates to use up the infeasibility.
    fn bring_near_ones_first(
        &mut self,
        simplex: &Simplex,
        mut bound: f64,
        mut slope: f64,
    ) -> usize {
        let mut near = 0;
        while slope > 0.0 && near < self.candidates.len() && bound.is_finite() {
            bound = 8.0 * bound + 1e-9;
            let far = near..self.candidates.len();
            for index in far {
                let Candidate { variable, rate, distance } = self.candidates[index];
                if distance <= bound * rate {
                    slope -= rate * simplex.range(variable);
                    self.candidates.swap(near, index);
                    near += 1;
                }
            }
        }
        near
    }
}
