//! Postsolve: from a basis of the reduced problem to one of the whole. Each reduction is undone in turn,
//! and the reduced costs are carried along, since they say which of two bounds is the one that binds.

use exact_lp_model::BasisStatus::{self, AtLower, AtUpper, Basic};

use super::matrix::Line;
use crate::float::Proposal;

/// A reduction, with what is needed to undo it. `tightened` is of the lower and the upper bound.
pub enum Reduced {
    /// Without a status, the column's bounds had met.
    Fixed {
        column: usize,
        status: Option<BasisStatus>,
        cost: f64,
        entries: Line,
    },
    /// A row of one entry became bounds of that column, or a multiple of another row sides of that.
    Bounded {
        column: usize,
        by: usize,
        factor: f64,
        tightened: [bool; 2],
    },
    /// The two sides of a row met.
    Closed {
        row: usize,
    },
    Forced {
        row: usize,
        at_upper: bool,
        entries: Line,
    },
    /// In an equation of two, `kept` took the bounds of `gone`, which was substituted next.
    Paired {
        row: usize,
        kept: (usize, f64),
        gone: (usize, f64),
        tightened: [bool; 2],
    },
    /// A row was held at one side.
    Bound {
        row: usize,
        status: BasisStatus,
    },
    Substituted {
        row: usize,
        column: usize,
        pivot: f64,
        cost: f64,
        entries: Line,
    },
    Absorbed {
        row: usize,
        column: usize,
        entry: f64,
    },
}

pub struct Postsolve {
    pub status: Vec<BasisStatus>,
    /// That of a logical is its row's dual.
    reduced_costs: Vec<f64>,
}

fn side(is_lower: bool) -> BasisStatus {
    if is_lower { AtLower } else { AtUpper }
}

impl Postsolve {
    /// The basis of logicals.
    pub fn new(variables: usize, rows: usize) -> Self {
        let mut status = vec![AtLower; variables - rows];
        status.resize(variables, Basic);
        Self { status, reduced_costs: vec![0.0; variables] }
    }

    pub fn optimal(
        mut self,
        reduced_costs: impl Iterator<Item = (usize, f64)>,
        stack: &[Reduced],
    ) -> (Vec<BasisStatus>, Proposal) {
        for (variable, cost) in reduced_costs {
            self.reduced_costs[variable] = cost;
        }
        for step in stack.iter().rev() {
            self.undo(step, 1.0);
        }
        (self.status, Proposal::Optimal)
    }

    /// Farkas multipliers lift as duals do, without costs, on a basis that is one variable short.
    /// Whichever variable they do not vanish on completes it, and has them as its row of `B⁻¹`.
    pub fn infeasible(
        mut self,
        ray: impl Iterator<Item = (usize, f64)>,
        stack: &[Reduced],
    ) -> (Vec<BasisStatus>, Proposal) {
        for (variable, cost) in ray {
            self.reduced_costs[variable] = cost;
            if self.status[variable] != Basic && cost != 0.0 {
                self.status[variable] = side(cost > 0.0);
            }
        }
        for step in stack.iter().rev() {
            self.undo(step, 0.0);
        }
        let size = |variable: usize| self.reduced_costs[variable].abs();
        let nonbasic = (0..self.status.len()).filter(|&variable| self.status[variable] != Basic);
        let leaving =
            nonbasic.max_by(|&a, &b| size(a).total_cmp(&size(b))).expect("the basis is one short");
        self.status[leaving] = Basic;
        (self.status, Proposal::Infeasible { leaving, below: self.reduced_costs[leaving] > 0.0 })
    }

    /// Whether a column rests on a bound that is not its own, and if so whether that is the lower.
    fn borrowed_side(&self, column: usize, tightened: [bool; 2]) -> Option<bool> {
        match self.status[column] {
            AtLower if tightened[0] => Some(true),
            AtUpper if tightened[1] => Some(false),
            _ => None,
        }
    }

    /// Makes a column basic through its entry in a row, and gives the change of that row's dual.
    fn enter(&mut self, (column, entry): (usize, f64), row: usize) -> f64 {
        let change = std::mem::take(&mut self.reduced_costs[column]) / entry;
        self.status[column] = Basic;
        self.reduced_costs[row] += change;
        change
    }

    fn undo(&mut self, step: &Reduced, weight_of_costs: f64) {
        let priced = |cost: f64, entries: &Line| {
            entries
                .iter()
                .fold(weight_of_costs * cost, |rest, &(row, a)| rest - a * self.reduced_costs[row])
        };
        match *step {
            Reduced::Fixed { column, status, cost, ref entries } => {
                self.reduced_costs[column] = priced(cost, entries);
                self.status[column] = status.unwrap_or(side(self.reduced_costs[column] >= 0.0));
            }
            Reduced::Bounded { column, by, factor, tightened } => {
                if let Some(is_lower) = self.borrowed_side(column, tightened) {
                    self.enter((column, factor), by);
                    self.status[by] = side(is_lower == (factor > 0.0));
                }
            }
            Reduced::Closed { row } if self.status[row] == Basic => {}
            Reduced::Closed { row } => self.status[row] = side(self.reduced_costs[row] >= 0.0),
            Reduced::Forced { row, at_upper, ref entries } => {
                let need = |&(column, entry): &(usize, f64)| {
                    self.reduced_costs[column] / if at_upper { -entry } else { entry }
                };
                let neediest = entries.iter().max_by(|a, b| need(a).total_cmp(&need(b)));
                if let Some(&entering) = neediest.filter(|entry| need(entry) > 0.0) {
                    let change = self.enter(entering, row);
                    let others = entries.iter().filter(|entry| entry.0 != entering.0);
                    for &(column, entry) in others {
                        self.reduced_costs[column] -= entry * change;
                    }
                    self.status[row] = side(!at_upper);
                }
            }
            Reduced::Paired { row, kept, gone, tightened } => {
                if let Some(is_lower) = self.borrowed_side(kept.0, tightened) {
                    self.reduced_costs[gone.0] = -gone.1 * self.enter(kept, row);
                    self.status[gone.0] = side(is_lower == (gone.1 / kept.1 < 0.0));
                }
            }
            Reduced::Bound { row, status } => self.status[row] = status,
            Reduced::Substituted { row, column, pivot, cost, ref entries } => {
                self.reduced_costs[column] = priced(cost, entries);
                self.enter((column, pivot), row);
                self.status[row] = AtLower;
            }
            Reduced::Absorbed { row, column, entry } => {
                self.reduced_costs[column] = -entry * self.reduced_costs[row];
                self.status[column] = match std::mem::replace(&mut self.status[row], AtLower) {
                    status @ (AtLower | AtUpper) => side((status == AtUpper) == (entry > 0.0)),
                    status => status,
                };
            }
        }
    }
}
