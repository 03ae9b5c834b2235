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

use std::collections::HashMap;

use super::{Candidate, Direction};
use crate::integer::domain::{CUTOFF, Domain, INFINITE, Inference, Row, to_float};
use crate::integer::worker::Worker;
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
const ENDLESS: f64 = 1e21;
/// The gap makes an equation of a row whose coefficients are so many times larger.
const FILLED: f64 = 100.0;
/// The basis is used if the region seems to be at most this wide across one direction, or so many times
/// thinner than across its variables.
const THIN: f64 = 5.0;
const THINNER: f64 = 3.0;
/// The most that a row's coefficient can be.
const LARGEST: i128 = 1 << 59;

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
        let gap =
            worker.root.objective.map_or(f64::INFINITY, |objective| worker.gap(objective).abs());
        let is_due = match self.last {
            None => branchings >= worker.patience(FIRST_BRANCHINGS),
            Some((then, old)) => branchings >= then + FIRST_BRANCHINGS && gap < SHRUNK * old,
        };
        if !is_due || self.found.len() as u32 >= MOST_TRIES {
            return false;
        }
        self.last = Some((branchings, gap));
        worker.domain.backtrack(0);
        let count = worker.shared.data.columns().len();
        let combinations = Region::new(worker, gap).thin_directions(&worker.domain);
        if combinations.is_empty() || self.found.contains(&combinations) {
            return false;
        }
        // The variables of an earlier try would only slow the relaxation.
        for row in worker
            .domain
            .rows
            .iter_mut()
            .filter(|row| row.terms.last().is_some_and(|last| last.0 >= count))
        {
            row.is_active = false;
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

/// By row, how far it can be from binding, by a later row whose integer terms are the opposite. That
/// may be its other side, or the other half of `|a·x - b| <= error`.
fn rooms(domain: &Domain) -> Vec<f64> {
    let mut rooms = vec![f64::INFINITY; domain.rows.len()];
    let mut latest: HashMap<Vec<usize>, usize> = HashMap::new();
    for (number, row) in domain.rows.iter().enumerate().filter(|it| it.1.is_active && !it.1.is_cut)
    {
        let whole = || row.terms.iter().filter(|term| domain.integer[term.0]);
        let earlier = latest.insert(whole().map(|term| term.0).collect(), number);
        let Some(first) = row.twin.filter(|&twin| twin < number).or(earlier) else { continue };
        let other = &domain.rows[first];
        let rounding = i64::from(!row.is_exact);
        if !other.is_cut && whole().all(|&(j, a)| (a + other.coefficient(j)).abs() <= rounding) {
            let rest = row.terms.iter().chain(&other.terms).filter(|term| !domain.integer[term.0]);
            let mut rest =
                Vec::from_iter(rest.map(|&(j, _)| (j, row.coefficient(j) + other.coefficient(j))));
            rest.sort_unstable();
            rest.dedup();
            rest.retain(|term| term.1 != 0);
            let both = Row::new(rest, row.most + other.most, row.origin.clone());
            rooms[first] = both.slack(&domain.limits).map_or(f64::INFINITY, to_float);
        }
    }
    rooms
}

impl Region {
    fn new(worker: &mut Worker, gap: f64) -> Self {
        let (domain, count) = (&mut worker.domain, worker.shared.data.columns().len());
        let mut widths = Vec::from_iter((0..count).map(|j| to_float(domain.range(j))));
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
        let rooms = rooms(domain);
        let slab = |(number, row): (usize, &Row)| {
            let largest = row.terms.iter().map(|term| term.1.abs()).max()? as f64;
            let (own, band) = (rooms[number], bands[number]);
            // A row of endless variables is given some room, so that the directions along it stand apart.
            let is_endless =
                |term: &&(usize, i64)| domain.integer[term.0] && domain.range(term.0) == INFINITE;
            let is_open = own.is_infinite() && row.terms.iter().filter(is_endless).count() > 1;
            let own = if is_open { largest } else { own };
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
                // Products may overflow on the way to a sum that does not.
                let add = |sum: i128, &(j, times): &(usize, i128)| {
                    sum.wrapping_add(
                        times.wrapping_mul(domain.rows[slab.row].coefficient(j).into()),
                    )
                };
                terms.iter().fold(0, add) as f64 / slab.room.max(NO_ROOM)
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
        let directions =
            reduced.iter().flatten().map(|(coordinate, length)| (sparse(coordinate), length));
        let directions = Vec::from_iter(directions.filter(|it| it.0.len() > 1));
        let is_thin = |(terms, length): &(Vec<(usize, i128)>, &f64)| {
            *length * THIN > 1.0 || terms.iter().all(|term| width(term.0) * *length > THINNER)
        };
        let words = |(terms, _): &(Vec<(usize, i128)>, &f64)| -> Option<Vec<(usize, i64)>> {
            terms
                .iter()
                .map(|&(column, a)| (a.abs() < LARGEST).then_some((column, a as i64)))
                .collect()
        };
        let is_worthwhile = directions.iter().any(is_thin);
        directions.iter().filter(|_| is_worthwhile).filter_map(words).collect()
    }
}
