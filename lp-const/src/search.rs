//! The search for a point: depth first, through the cases of each `or`, and both sides of each fraction.
//!
//! A case is closed only by bounds that cross or by weights that pass the check, and a point is given
//! only once it has passed its own.

use crate::check::Point;
use crate::number::{Value, add, gcd, undecided};
use crate::problem::{Node, System};
use crate::simplex::{Bounds, Tableau};

const MOST_DEPTH: usize = 128;

/// A whole variable with more values than this is taken to be too wide to branch through.
const FEW_VALUES: i128 = 1 << 12;

/// What the points of a case must meet.
#[derive(Clone, Copy)]
struct Case<const V: usize, const K: usize> {
    bounds: Bounds<V>,
    /// The `or`s that must hold, and of which no part has been chosen.
    is_open: [bool; K],
}

/// What is left of the cases that one is split into.
#[derive(Clone, Copy)]
enum Split {
    /// An `or`, and its next part.
    Parts(usize, usize),
    /// A variable that is at most this value, or above it; and how many of those two have been tried.
    Sides(usize, i128, usize),
}

pub enum Found<const V: usize> {
    Nothing,
    Point(Point<V>),
    /// Points from which the objective seems to fall without end.
    Endless,
}

/// What the points that are looked for must be, beyond meeting the model.
#[derive(Clone, Copy)]
pub struct Goal {
    /// A formula, which may be the model's own.
    pub also: usize,
    /// The most that the first row may be.
    pub cutoff: Option<Value>,
    /// Whether the point is to be the best of its case.
    pub minimizes: bool,
}

impl<const V: usize, const K: usize> Case<V, K> {
    /// Gives whether the variable still has room.
    const fn tighten(&mut self, variable: usize, is_upper: bool, end: Value) -> bool {
        let bounds = &mut self.bounds[variable];
        if !matches!(bounds[is_upper as usize], Some(old) if end.is_below(old) != is_upper) {
            bounds[is_upper as usize] = Some(end);
        }
        !matches!(*bounds, [Some(lower), Some(upper)] if upper.is_below(lower))
    }

    /// Makes a formula hold, and gives whether no bounds cross.
    const fn assume<const N: usize, const M: usize>(
        &mut self,
        system: &System<N, M, V, K>,
        formula: usize,
    ) -> bool {
        let (mut node, end) = (formula, system.after(formula));
        while node < end {
            node = match system.nodes[node] {
                Node::Bound(variable, _, is_upper, _)
                    if !self.tighten(variable, is_upper, system.ends[node]) =>
                {
                    return false;
                }
                Node::Any(after) => {
                    self.is_open[node] = true;
                    after
                }
                _ => node + 1,
            };
        }
        true
    }

    const fn width(&self, variable: usize) -> i128 {
        match self.bounds[variable] {
            [Some(lower), Some(upper)] => upper.real.saturating_sub(lower.real),
            _ => i128::MAX,
        }
    }
}

/// A row of the tableau, as a weight for each variable.
const fn weights<const N: usize, const M: usize, const V: usize>(
    tableau: &Tableau<N, M, V>,
    row: usize,
) -> [i128; V] {
    let (mut weights, mut j) = ([0; V], 0);
    weights[tableau.basic[row]] = -tableau.scale;
    while j < N {
        weights[tableau.nonbasic[j]] = tableau.rows[row][j];
        j += 1;
    }
    weights
}

impl<const N: usize, const M: usize, const V: usize, const K: usize> System<N, M, V, K> {
    pub const fn search(&self, tableau: &mut Tableau<N, M, V>, goal: Goal) -> Found<V> {
        let mut case = Case { bounds: [[None; 2]; V], is_open: [false; K] };
        case.bounds[N][1] = goal.cutoff;
        let (mut path, mut depth) = ([(case, Split::Parts(0, K)); MOST_DEPTH], 0);
        let mut has_room = case.assume(self, 0) && (goal.also == 0 || case.assume(self, goal.also));
        loop {
            if has_room && self.is_feasible(tableau, &case) {
                let is_endless = goal.minimizes && !tableau.minimize(&case.bounds);
                let split = match self.broken(tableau, &case, is_endless) {
                    Some(split) => split,
                    None if is_endless => return Found::Endless,
                    None => {
                        return Found::Point(self.point(&tableau.values, tableau.scale, goal.also));
                    }
                };
                if depth == MOST_DEPTH {
                    undecided!("rustc's evaluation would take too long");
                }
                (path[depth], depth) = ((case, split), depth + 1);
            }
            // Go on to the next case of the nearest split that has one.
            has_room = loop {
                let Some(last) = depth.checked_sub(1) else { return Found::Nothing };
                case = path[last].0;
                tableau.work += 10;
                match &mut path[last].1 {
                    Split::Parts(any, next) if *next < self.after(*any) => {
                        let part = *next;
                        (case.is_open[*any], *next) = (false, self.after(part));
                        break case.assume(self, part);
                    }
                    Split::Sides(variable, floor, tried @ ..2) => {
                        // The side nearer to 0 comes first, so that a search without bounds stays small.
                        let is_upper = (*tried == 0) == (*floor >= 0);
                        *tried += 1;
                        break case.tighten(
                            *variable,
                            is_upper,
                            Value { real: add(*floor, !is_upper as i128), tiny: 0 },
                        );
                    }
                    _ => depth = last,
                }
            };
        }
    }

    const fn is_feasible(&self, tableau: &mut Tableau<N, M, V>, case: &Case<V, K>) -> bool {
        let Some(row) = tableau.restore(&case.bounds) else { return true };
        if !self.refutes(&weights(tableau, row), 0, &case.bounds) {
            undecided!(
                "a contradiction that was found does not pass its check, or overflows in it"
            );
        }
        false
    }

    /// How to split a case whose point misses something. A direction without end may leave any open `or`.
    const fn broken(
        &self,
        tableau: &Tableau<N, M, V>,
        case: &Case<V, K>,
        is_endless: bool,
    ) -> Option<Split> {
        let mut node = 0;
        while node < K {
            if case.is_open[node]
                && (is_endless || !self.holds(node, &tableau.values, tableau.scale))
            {
                return Some(Split::Parts(node, node + 1));
            }
            node += 1;
        }
        let (mut narrowest, mut variable): (Option<usize>, usize) = (None, 0);
        while variable < V {
            let value = tableau.values[variable];
            let is_broken =
                self.is_whole[variable] && (value.tiny != 0 || value.real % tableau.scale != 0);
            if is_broken
                && !matches!(narrowest, Some(other) if case.width(other) <= case.width(variable))
            {
                narrowest = Some(variable);
            }
            variable += 1;
        }
        let Some(variable) = narrowest else { return None };
        let tried = if self.has_no_whole_point(tableau, case) { 2 } else { 0 };
        Some(Split::Sides(variable, tableau.values[variable].floor(tableau.scale), tried))
    }

    /// Whether divisibility rules the case out, as in `2a = 2b + 1`, which branching would never end.
    const fn has_no_whole_point(&self, tableau: &Tableau<N, M, V>, case: &Case<V, K>) -> bool {
        let mut row = 0;
        while row < M {
            if self.is_whole[tableau.basic[row]]
                && tableau.values[tableau.basic[row]].real % tableau.scale != 0
            {
                let (weights, mut modulus, mut j) = (weights(tableau, row), tableau.scale, 0);
                while j < N {
                    if case.width(tableau.nonbasic[j]) > FEW_VALUES {
                        modulus = gcd(tableau.rows[row][j], modulus);
                    }
                    j += 1;
                }
                if modulus > 1 && self.refutes(&weights, modulus, &case.bounds) {
                    return true;
                }
            }
            row += 1;
        }
        false
    }
}
