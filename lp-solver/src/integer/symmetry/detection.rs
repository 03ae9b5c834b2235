//! Finding symmetries by colour refinement (McKay and Piperno, "Practical graph isomorphism II", 2014;
//! Darga, Sakallah and Markov, "Faster symmetry discovery using sparsity of symmetries", 2008).
//!
//! Variables and rows are coloured by what they are, and then again and again by their neighbours'
//! colours. To see whether two variables of one colour can change places, they are marked one way
//! round and the other: the colours that then spread from the marks say what must go where. Colours
//! are hashes, so each permutation is only a guess until the checker's own test has passed it.

use exact_lp_model::arithmetic::{Number, sort_by_rank};
use exact_lp_model::contents::{Interval, LinearModel};
use exact_lp_model::proving::{Permutation, RowSet};

use crate::partition::Partition;
use crate::sparse::Sparse;

/// Where the colours leave a choice and the first guess is wrong, it is narrowed so many times.
const MOST_MARKS: usize = 20;
/// A variable's colour is given up after so many of its members have failed to change places with it.
const MOST_FAILURES: usize = 3;

type Colours = Vec<u64>;

fn mix(a: u64, b: u64) -> u64 {
    let mixed = (a.rotate_left(23) ^ b).wrapping_add(a).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

fn of_number(number: &Number) -> u64 {
    mix(
        1,
        number.words().map_or(number.to_f64().to_bits(), |(top, bottom)| mix(top as u64, bottom)),
    )
}

fn of_interval(Interval { lower, upper }: &Interval) -> u64 {
    mix(lower.as_ref().map_or(0, of_number), upper.as_ref().map_or(0, of_number))
}

/// Each colour with a variable that has it, in order.
fn sorted(colours: &Colours) -> Vec<(u64, usize)> {
    let mut pairs = Vec::from_iter(colours.iter().copied().zip(0..));
    pairs.sort_unstable();
    pairs
}

struct Graph<'a> {
    data: &'a LinearModel,
    rows: Sparse<u64>,
    row_colours: Colours,
    row_set: RowSet<'a>,
    work: u64,
}

/// Permutations that generate as much of the model's symmetry as is found with this effort, and the
/// effort that they took. Variables of different `kinds` stay apart.
pub fn generators(
    data: &LinearModel,
    kinds: impl Fn(usize) -> u64,
    effort: u64,
) -> (Vec<Permutation>, u64) {
    let mut rows = Sparse::default();
    for row in data.rows() {
        rows.push_line(row.terms.iter().map(|(column, a)| (*column, of_number(a))));
    }
    let row_colours = data.rows().iter().map(|row| of_interval(&row.bounds)).collect();
    let mut graph = Graph { data, rows, row_colours, row_set: RowSet::new(data), work: 0 };
    let own = data.columns().iter().enumerate().map(|(j, it)| {
        mix(mix(of_number(&it.cost), of_interval(&it.bounds)), mix(it.integer.into(), kinds(j)))
    });
    let colours = graph.refine(own.collect());
    let cells = sorted(&colours);
    let mut cells = Vec::from_iter(cells.chunk_by(|a, b| a.0 == b.0));
    // A small cell has few tries to make, and what they find spares many of a large one's.
    sort_by_rank(&mut cells, |cell| cell.len() as f64);
    let (mut orbits, mut found) = (Partition::new(colours.len()), Vec::new());
    for cell in cells.into_iter().filter(|cell| data.columns()[cell[0].1].integer) {
        let (first, mut failures) = (cell[0].1, 0);
        for &(_, other) in &cell[1..] {
            if graph.work > effort
                || failures >= MOST_FAILURES
                || orbits.find(first) == orbits.find(other)
            {
                continue;
            }
            match graph.exchange(&colours, first, other) {
                Some(permutation) => {
                    permutation.iter().for_each(|&(from, to)| _ = orbits.join(from, to));
                    found.push(permutation);
                }
                None => failures += 1,
            }
        }
    }
    (found, graph.work)
}

impl Graph<'_> {
    /// Colours by the neighbours' colours, until that tells no more variables apart.
    fn refine(&mut self, mut colours: Colours) -> Colours {
        let mut count = 0;
        loop {
            let mut sums = vec![0u64; colours.len()];
            for (line, &own) in self.rows.lines().zip(&self.row_colours) {
                let colour =
                    line.iter().fold(own, |sum, &(j, a)| sum.wrapping_add(mix(colours[j], a)));
                line.iter().for_each(|&(j, a)| sums[j] = sums[j].wrapping_add(mix(colour, a)));
            }
            colours
                .iter_mut()
                .zip(&mut sums)
                .for_each(|(own, sum)| (*own, *sum) = (mix(*own, *sum), mix(*own, *sum)));
            self.work += (self.rows.entries().len() + 3 * colours.len()) as u64;
            sums.sort_unstable();
            sums.dedup();
            if std::mem::replace(&mut count, sums.len()) >= sums.len() {
                return colours;
            }
        }
    }

    /// A symmetry under which two variables change places.
    fn exchange(&mut self, colours: &Colours, first: usize, second: usize) -> Option<Permutation> {
        let (mut left, mut right, mut pair) = (colours.clone(), colours.clone(), (first, second));
        for _ in 0..MOST_MARKS {
            for (side, (a, b)) in [(&mut left, pair), (&mut right, (pair.1, pair.0))] {
                (side[a], side[b]) = (mix(side[a], 1), mix(side[b], 2));
                *side = self.refine(std::mem::take(side));
            }
            // A variable stays if it can. The others of a colour are matched in their order.
            let moving = |side: &Colours| {
                Vec::from_iter(sorted(side).into_iter().filter(|&(_, j)| left[j] != right[j]))
            };
            let (from, to) = (moving(&left), moving(&right));
            from.iter().map(|it| it.0).eq(to.iter().map(|it| it.0)).then_some(())?;
            let mut permutation = Vec::from_iter(from.iter().zip(&to).map(|(a, b)| (a.1, b.1)));
            permutation.sort_unstable();
            self.work += self.rows.entries().len() as u64;
            if self.row_set.check_symmetry(|j| &self.data.columns()[j].bounds, &permutation).is_ok()
            {
                return Some(permutation);
            }
            let open = from.windows(2).position(|two| two[0].0 == two[1].0)?;
            pair = (from[open].1, to[open].1);
        }
        None
    }
}
