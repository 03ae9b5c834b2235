//! Whole combinations of variables across which the region is thin, and so good to branch on.
//!
//! Branching on `a` and `b` never refutes `2a - 2b = 1`, but one split on `a - b` does. Give each
//! variable the column of what it does to the rows and to itself, each relative to the room there.
//! Lattice reduction turns these into short columns first and long ones last, and the variable of a
//! long column has few values. This is the reformulation of Aardal, Hurkens and Lenstra, and of
//! Krishnamoorthy and Pataki. Any whole combination may be branched on, so floating point does no
//! harm here.
//!
//! The region is that of the points which beat the cutoff. So a capacity that is to be filled has
//! only the gap for its room, and is then as good as an equation.

mod lll;

use super::{Candidate, Direction};
use crate::integer::domain::{CUTOFF, Domain, Inference, Origin, Row, to_float};
use crate::integer::worker::Worker;
use exact_lp_model::proving::Premise;
use lll::{orthogonal, reduce};

/// It is tried after this many branchings, and again after as many more if the gap has shrunk to
/// this part. Each try adds variables, so there are only so many.
const FIRST_BRANCHINGS: u64 = 100;
const SHRUNK: f64 = 0.1;
const MOST_TRIES: u32 = 8;
/// The reduction takes time of the fourth power of the number of variables.
const MOST_VARIABLES: usize = 80;
/// The room that an equation is taken to have.
const NO_ROOM: f64 = 1e-3;
/// A variable with more values than this is too wide to go through. A continuous one without bounds
/// is taken to be this wide.
const WIDE: f64 = 100.0;
/// One with so many makes its rows worth reducing, however small a part of the model they are.
const VAST: f64 = 1e4;
/// An integer variable without bounds is taken to be this wide, which is beyond any usual period.
const ENDLESS: f64 = 1e15;
/// The gap makes an equation of a row whose coefficients are so many times larger.
const FILLED: f64 = 100.0;
/// A direction is kept if the region seems to be at most this wide across it, or its variables are wide.
const THIN: f64 = 5.0;
/// Larger coefficients would leave the relaxation no digits.
const LARGEST: i128 = 1 << 40;

/// The last variables of a reduced basis are those across which the region is thinnest.
pub fn choose(worker: &Worker) -> Option<(Candidate, Direction)> {
    let last =
        worker.candidates.last().filter(|it| it.column() >= worker.shared.data.columns().len())?;
    Some((*last, Direction::up_if(last.fraction > 0.5)))
}

/// When to reduce.
#[derive(Default)]
pub struct Lattice {
    /// The branchings and the gap at the last try.
    last: Option<(u64, f64)>,
    /// The combinations of each try that found any.
    found: Vec<Vec<Vec<(usize, i64)>>>,
}

impl Lattice {
    /// Defines new variables to branch on, if that is due and the model calls for it.
    pub fn run_if_due(&mut self, worker: &mut Worker, branchings: u64) -> bool {
        let gap = worker.root.objective.map_or(f64::INFINITY, |objective| worker.gap(objective));
        let is_due = match self.last {
            None => branchings >= worker.patience(FIRST_BRANCHINGS),
            Some((then, old)) => branchings >= then + FIRST_BRANCHINGS && gap < SHRUNK * old,
        };
        if !is_due || self.found.len() as u32 >= MOST_TRIES {
            return false;
        }
        self.last = Some((branchings, gap));
        worker.domain.backtrack(0);
        let combinations = Region::new(worker, gap).thin_directions(&worker.domain);
        if combinations.is_empty() || self.found.contains(&combinations) {
            return false;
        }
        combinations.iter().for_each(|terms| worker.domain.define(terms));
        worker.domain.index_rows();
        self.found.push(combinations);
        true
    }
}

/// How far each of the model's variables, and some rows, can vary.
struct Region {
    widths: Vec<f64>,
    rows: Vec<Slab>,
}

struct Slab {
    row: usize,
    room: f64,
    /// Whether that is so little that the row is as good as an equation.
    is_thin: bool,
}

/// The distance between the two sides of a row, if it has two.
fn own_room(domain: &Domain, number: usize) -> Option<f64> {
    let of_model = |row: &Row| match row.origin {
        Origin::Given(Premise::Row(row, _)) => Some(row),
        _ => None,
    };
    let (row, next) = (&domain.rows[number], domain.rows.get(number + 1));
    // Rounded rows have no twins, but the sides of a row lie together.
    let rounded = next.filter(|next| {
        !row.is_exact && of_model(next).is_some() && of_model(next) == of_model(row)
    });
    let twin = row.twin.filter(|&twin| number < twin).map(|twin| &domain.rows[twin]);
    let other = twin.or(rounded).filter(|other| !row.is_cut && !other.is_cut)?;
    Some(to_float(row.most + other.most))
}

impl Region {
    fn new(worker: &mut Worker, gap: f64) -> Self {
        let (domain, count) = (&mut worker.domain, worker.shared.data.columns().len());
        let mut widths = Vec::from_iter((0..count).map(|j| domain.ends(j).1 - domain.ends(j).0));
        let mut bands = vec![f64::INFINITY; domain.rows.len()];
        bands[CUTOFF] = gap;
        // What has a price at the root's optimum can move only as far as the gap pays for.
        if let Some(duals) = worker.root.duals.as_ref().filter(|_| gap.is_finite())
            && let Inference::Sum(weights) = &duals.inference
            && let Some(sum) = domain.add_up(weights)
            && let Some(slack) = sum.slack(&domain.limits)
        {
            for &(column, cost) in sum.terms.iter().filter(|term| term.0 < count) {
                if !domain.integer[column] {
                    widths[column] = widths[column].min(to_float(slack) / cost.abs() as f64);
                }
            }
            let one = weights.last().map_or(1.0, |cutoff| cutoff.1 as f64);
            weights.iter().for_each(|&(row, y)| bands[row as usize] = gap * one / y as f64);
        }
        let slab = |(number, row): (usize, &Row)| {
            let largest = row.terms.iter().map(|term| term.1.abs()).max()? as f64;
            let (own, band) = (own_room(domain, number).unwrap_or(f64::INFINITY), bands[number]);
            let is_usable = domain.is_in_use(number) && !row.is_cut && row.terms.last()?.0 < count;
            let is_thin = own < largest || band * FILLED < largest;
            (is_usable && own.min(band).is_finite()).then_some(Slab {
                row: number,
                room: own.min(band),
                is_thin,
            })
        };
        Self { rows: domain.rows.iter().enumerate().filter_map(slab).collect(), widths }
    }

    /// The open variables of the rows that are worth reducing, or none if the model does not call for it.
    fn columns(&self, domain: &Domain) -> Vec<usize> {
        let (width, terms) =
            (|j: usize| self.widths[j], |slab: &Slab| &domain.rows[slab.row].terms);
        let is_vast = |j: usize| domain.integer[j] && width(j) > VAST;
        let is_tight = |slab: &&Slab| {
            slab.is_thin || terms(slab).iter().filter(|term| is_vast(term.0)).count() > 1
        };
        let columns = self.rows.iter().filter(is_tight).flat_map(terms).map(|term| term.0);
        let mut columns = Vec::from_iter(columns.filter(|&j| width(j) > 0.0));
        columns.sort_unstable();
        columns.dedup();
        // Where equations only choose among binary variables, those are the best to branch on.
        let is_awkward = |slab: &Slab| {
            let is_loose = terms(slab).iter().any(|&(j, _)| !domain.integer[j] && width(j) > WIDE);
            let whole = || terms(slab).iter().filter(|term| domain.integer[term.0]);
            whole().count() > 1
                && whole().any(|&(j, a)| width(j) > WIDE || a.abs() > 1 && !is_loose)
        };
        let open = domain.open_integers().filter(|&j| j < self.widths.len()).count();
        let is_central = 2 * columns.len() >= open || columns.iter().any(|&j| is_vast(j));
        let is_called_for = is_central && self.rows.iter().filter(is_tight).any(is_awkward);
        if is_called_for && columns.len() <= MOST_VARIABLES { columns } else { Vec::new() }
    }

    /// The combinations, the thinnest last.
    fn thin_directions(mut self, domain: &Domain) -> Vec<Vec<(usize, i64)>> {
        let columns = self.columns(domain);
        let is_within =
            |term: &(usize, i64)| self.widths[term.0] == 0.0 || columns.contains(&term.0);
        self.rows.retain(|slab| domain.rows[slab.row].terms.iter().all(is_within));
        let width = |column: usize| match self.widths[column] {
            f64::INFINITY if !domain.integer[column] => WIDE,
            width => width.clamp(NO_ROOM, ENDLESS),
        };
        let effect = |terms: &[(usize, i128)]| -> Vec<f64> {
            let on_row = |slab: &Slab| {
                let own = |&(j, times): &(usize, i128)| {
                    times * i128::from(domain.rows[slab.row].coefficient(j))
                };
                terms.iter().map(own).sum::<i128>() as f64 / slab.room.max(NO_ROOM)
            };
            let mut own = vec![0.0; columns.len()];
            for &(column, times) in terms {
                own[columns.partition_point(|&j| j < column)] = times as f64 / width(column);
            }
            self.rows.iter().map(on_row).chain(own).collect()
        };
        // What the continuous variables can make up for does not count.
        let (whole, continuous): (Vec<usize>, Vec<usize>) =
            columns.iter().partition(|&&j| domain.integer[j]);
        let mut spanned = Vec::new();
        for &column in &continuous {
            spanned.push(orthogonal(effect(&[(column, 1)]), &spanned));
        }
        let sparse = |dense: &[i128]| {
            Vec::from_iter(
                whole.iter().copied().zip(dense.iter().copied()).filter(|term| term.1 != 0),
            )
        };
        let reduced = reduce(whole.len(), |steps| orthogonal(effect(&sparse(steps)), &spanned));
        let direction = |(coordinate, length): (Vec<i128>, f64)| {
            let terms = sparse(&coordinate);
            let is_wanted = length * THIN > 1.0 || terms.iter().all(|term| width(term.0) > WIDE);
            let word =
                |&(column, a): &(usize, i128)| (a.abs() < LARGEST).then_some((column, a as i64));
            (is_wanted && terms.len() > 1).then(|| terms.iter().map(word).collect())?
        };
        reduced.into_iter().flatten().filter_map(direction).collect()
    }
}
