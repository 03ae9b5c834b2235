//! Orbital branching: either this variable is 1, or all of its orbit are 0 (Ostrowski, Linderoth, Rossi
//! and Smriglio, "Orbital branching", 2011).
//!
//! The down branch waits until the up branch is pruned. The images of that nogood then fix the orbit.

use super::Candidate;
use crate::integer::domain::{Bound, Domain, UNIT};
use crate::integer::symmetry::Group;
use crate::integer::worker::Worker;

/// With less than this part of the open variables in orbits, the dual bound is the better guide.
const LEAST_SHARE: f64 = 0.15;

/// Whether there is so much symmetry that the tree is better begun again.
pub fn is_promising(Worker { symmetry, domain, .. }: &Worker) -> bool {
    let moved = domain.open_integers().filter(|&column| symmetry.moves(column)).count();
    moved as f64 > LEAST_SHARE * domain.open_integers().count() as f64
}

#[derive(Default)]
pub struct Orbital {
    /// By variable: its orbit under all symmetries, and how much of its rows it takes up.
    classes: Vec<(usize, f64)>,
}

fn classes(group: &Group, domain: &mut Domain) -> Vec<(usize, f64)> {
    let (mut orbits, mut weights) = (group.orbits(domain, &[]), vec![0.0; domain.integer.len()]);
    for row in domain.rows.iter().filter(|row| row.is_active && !row.is_cut) {
        let largest = row.terms.iter().map(|term| term.1.abs()).max().unwrap_or(1) as f64;
        for &(column, a) in row.terms.iter().filter(|term| term.1 > 0) {
            let weight: &mut f64 = &mut weights[column];
            *weight += a as f64 / largest;
        }
    }
    (0..weights.len()).map(|column| (orbits.find(column), weights[column])).collect()
}

impl Orbital {
    /// As in colouring by saturation, the variable with the fewest places left; and then the heaviest.
    pub fn choose(&mut self, worker: &mut Worker) -> Option<Candidate> {
        let (group, domain) =
            (Some(&worker.symmetry).filter(|it| !it.is_trivial())?, &mut worker.domain);
        if self.classes.len() < domain.integer.len() {
            self.classes = classes(group, domain);
        }
        let mut orbits = group.orbits(domain, &Vec::from_iter(domain.decisions()));
        let count = domain.integer.len();
        let (mut sizes, mut fixed) = (vec![0; count], vec![0; count]);
        for column in (0..count).filter(|&column| domain.integer[column]) {
            match domain.range(column) {
                0 => fixed[self.classes[column].0] += 1,
                UNIT => sizes[orbits.find(column)] += 1,
                _ => {}
            }
        }
        let members = Vec::from_iter(
            domain
                .open_integers()
                .filter(|&j| domain.range(j) == UNIT && sizes[orbits.find(j)] > 1),
        );
        if (members.len() as f64) < LEAST_SHARE * domain.open_integers().count() as f64 {
            return None;
        }
        let rank =
            |&column: &usize| (fixed[self.classes[column].0], self.classes[column].1.to_bits());
        let column = members.into_iter().rev().max_by_key(rank)?;
        let down = Bound { slot: 2 * column, limit: domain.limits[2 * column] - UNIT };
        Some(Candidate { down, fraction: 0.5 })
    }
}
