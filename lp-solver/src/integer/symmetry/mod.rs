//! Symmetry: where bins, colours or machines are alike, what fails for one fails for all.
//!
//! A symmetry maps each nogood to another. So when a nogood denies a bound, and a symmetry keeps the
//! rest of it true, the image of that bound is denied too (Devriendt, Bogaerts and Bruynooghe,
//! "Symmetric explanation learning", 2017). Orbital branching is made of this.

mod detection;

use std::collections::HashSet;
use std::rc::Rc;

use exact_lp_model::proving::{Permutation, image};

use super::domain::{Bound, Conflict, Domain, Fact, Inference, Reason};
use super::effort::Budget;
use super::shared::Shared;
use crate::partition::Partition;

/// For finding the generators.
const BUDGET: Budget = Budget { passes: 300, base: 3_000_000 };
/// Their conjugates are added until they move so many variables between them.
const MOST_MOVES: usize = 200_000;

/// Symmetries of the model. They are so many that those which keep a node's decisions usually generate
/// all that do: for bins, not only the exchanges of neighbours, but of any two.
#[derive(Default)]
pub struct Group {
    symmetries: Vec<Rc<Fact>>,
    /// By variable, the symmetries that move it, and where to.
    moves: Vec<Vec<(usize, usize)>>,
}

fn permutation_of(symmetry: &Fact) -> &Permutation {
    let Inference::Symmetry(permutation) = &symmetry.inference else { unreachable!("it is one") };
    permutation
}

fn moved(bound: Bound, column: usize) -> Bound {
    Bound { slot: 2 * column + bound.slot % 2, ..bound }
}

/// The generators, and what they make of each other.
fn with_conjugates(mut all: Vec<Permutation>) -> Vec<Permutation> {
    let (count, mut seen) = (all.len(), HashSet::<Permutation>::from_iter(all.iter().cloned()));
    let (mut moves, mut work, mut next) = (all.iter().map(Vec::len).sum::<usize>(), 0, 0);
    while next < all.len() && moves < MOST_MOVES && work < BUDGET.base {
        for by in 0..count {
            let pairs = all[next].iter().map(|&(a, b)| (image(&all[by], a), image(&all[by], b)));
            let mut conjugate = Permutation::from_iter(pairs);
            conjugate.sort_unstable();
            work += 4 * conjugate.len() as u64;
            if seen.insert(conjugate.clone()) {
                moves += conjugate.len();
                all.push(conjugate);
            }
        }
        next += 1;
    }
    all
}

impl Group {
    pub fn detect(Shared { data, frame, .. }: &Shared, domain: &mut Domain, size: u64) -> Self {
        // The image of a limit is the same limit only where the origins agree.
        let origin = |j: usize| data.columns()[j].integer.then(|| &frame.axis(j).origin);
        let kind = |j: usize| origin(j).map_or(0, |origin| origin.to_f64().to_bits());
        let (mut generators, work) = detection::generators(data, kind, BUDGET.of(size));
        generators.retain(|it| it.iter().all(|&(from, to)| origin(from) == origin(to)));
        domain.work += work;
        let mut group =
            Self { symmetries: Vec::new(), moves: vec![Vec::new(); data.columns().len()] };
        for (number, permutation) in with_conjugates(generators).into_iter().enumerate() {
            permutation.iter().for_each(|&(from, to)| group.moves[from].push((number, to)));
            group.symmetries.push(domain.log.record(Inference::Symmetry(permutation)));
        }
        group
    }

    pub fn is_trivial(&self) -> bool {
        self.symmetries.is_empty()
    }

    pub fn moves(&self, column: usize) -> bool {
        self.moves.get(column).is_some_and(|moves| !moves.is_empty())
    }

    fn moves_of(&self, bound: Bound) -> &[(usize, usize)] {
        self.moves.get(bound.column()).map_or(&[], Vec::as_slice)
    }

    /// The orbits of the variables, under the symmetries that keep these bounds true.
    pub fn orbits(&self, domain: &mut Domain, kept: &[Bound]) -> Partition {
        let mut is_kept = vec![true; self.symmetries.len()];
        for &bound in kept {
            for &(symmetry, to) in self.moves_of(bound) {
                is_kept[symmetry] &= domain.holds(moved(bound, to));
            }
        }
        let mut orbits = Partition::new(domain.integer.len());
        for (symmetry, _) in self.symmetries.iter().zip(is_kept).filter(|pair| pair.1) {
            permutation_of(symmetry).iter().for_each(|&(from, to)| _ = orbits.join(from, to));
            domain.work += permutation_of(symmetry).len() as u64;
        }
        orbits
    }

    /// After a nogood has denied its first bound, denies the images of that as far as the others allow.
    /// Gives their number.
    pub fn apply_images(&self, domain: &mut Domain, nogood: &Rc<Fact>) -> Result<usize, Conflict> {
        if self.is_trivial() || nogood.bounds().iter().any(|it| it.column() >= self.moves.len()) {
            return Ok(0);
        }
        let (mut pending, mut count) = (vec![nogood.clone()], 0);
        while let Some(source) = pending.pop() {
            let Some((&first, others)) = source.bounds().split_first() else { break };
            for &(symmetry, to) in self.moves_of(first) {
                let symmetry = &self.symmetries[symmetry];
                let map =
                    |&bound: &Bound| moved(bound, image(permutation_of(symmetry), bound.column()));
                domain.work += 4;
                if domain.holds(moved(first, to).negation())
                    || !others.iter().all(|it| domain.holds(map(it)))
                {
                    continue;
                }
                let reasons = vec![Reason::Fact(source.clone()), Reason::Fact(symmetry.clone())];
                let fact = domain
                    .log
                    .record(Inference::Image(source.bounds().iter().map(map).collect(), reasons));
                domain.apply(&fact)?;
                pending.push(fact);
                count += 1;
            }
        }
        Ok(count)
    }
}
