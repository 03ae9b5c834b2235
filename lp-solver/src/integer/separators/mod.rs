//! Cutting planes: rows that every integer point meets, and the relaxation's optimum does not.
//!
//! Floating point proposes many. The few that are chosen are then derived exactly, each by a split.

mod certify;
mod clique;
mod flow_cover;
mod gomory;
mod implications;
mod implied_bound;
mod mir;
mod path;

use exact_lp_model::BasisStatus;
use exact_lp_model::arithmetic::sort_by_rank;

use super::domain::{Bound, Conflict, Domain, UNIT};
use super::techniques::Technique;
use super::worker::Worker;
use crate::float::{Indexed, dot};
use implications::ImplicationGraph;
use mir::{Mir, Rounding};

/// A cut must be at least this far from the point that it cuts off.
const LEAST_EFFICACY: f64 = 1e-4;
/// Of two cuts whose directions have a greater cosine, only the deeper is taken.
const MOST_PARALLEL: f64 = 0.7;
/// A round adds at most so many cuts; and so many terms, and one part in so many of the relaxation's.
/// More would slow the simplex by more than they gain.
const ROUND_CUTS: usize = 500;
const ROUND_TERMS: i64 = 2000;
const ROUND_PARTS: i64 = 4;
/// A round below the root adds fewer, since they stay for all nodes.
const NODE_CUTS: usize = 3;
/// Dense cuts slow every later pivot, so a cut's score falls with this power of its length. A row
/// itself costs about as much as so many terms.
const DENSITY_POWER: f64 = 0.3;
const ROW_COST: f64 = 20.0;
/// A cut without terms, which no point meets, counts as this long.
const LEAST_NORM: f64 = 1e-9;

/// A cut as floating point sees it.
struct Cut {
    terms: Vec<(usize, f64)>,
    /// Its distance from the point, and the length of its terms.
    efficacy: f64,
    norm: f64,
    source: Source,
}

enum Source {
    Rounding(Box<Rounding>),
    /// At most one of these bounds, each of which fixes a binary variable, can hold.
    Clique(Vec<Bound>),
    /// The first bound, of a binary variable, implies the second.
    ImpliedBound(Bound, Bound),
    /// It has been derived before.
    Row(usize),
}

impl Cut {
    /// The cut `terms · x <= most`, if it cuts off the point.
    fn new(terms: Vec<(usize, f64)>, most: f64, values: &[f64], source: Source) -> Option<Self> {
        let norm = terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
        let efficacy = (dot(&terms, values) - most) / norm.max(LEAST_NORM);
        (efficacy > LEAST_EFFICACY).then_some(Self { terms, efficacy, norm, source })
    }

    fn of_terms(
        (terms, most): &(Vec<(usize, i64)>, i128),
        values: &[f64],
        source: Source,
    ) -> Option<Self> {
        let terms = terms.iter().map(|&(column, a)| (column, a as f64)).collect();
        Self::new(terms, *most as f64 / UNIT as f64, values, source)
    }

    fn of_row(domain: &Domain, number: usize, values: &[f64]) -> Option<Self> {
        let row = Some(&domain.rows[number]).filter(|row| row.room_at(values) < 0.0)?;
        let terms = row.terms.iter().map(|&(column, a)| (column, a as f64)).collect();
        Self::new(terms, row.right_side(), values, Source::Row(number))
    }

    fn score(&self) -> f64 {
        self.efficacy / (ROW_COST + self.terms.len() as f64).powf(DENSITY_POWER)
    }
}

/// Every cut that has been derived, whether it is in the relaxation or not.
#[derive(Default)]
pub struct CutPool {
    rows: Vec<usize>,
    /// Whether the model has been found to have any.
    pub has_flow_covers: bool,
}

impl CutPool {
    /// Exchanges the relaxation's slack cuts for a round of new ones. Says whether there were any.
    pub fn add_round(&mut self, worker: &mut Worker) -> Result<bool, Conflict> {
        let idle = Vec::from_iter(
            self.rows.iter().copied().filter(|&cut| !worker.domain.rows[cut].is_active),
        );
        let known = worker.domain.rows.len();
        let cuts = self.separate(worker, &idle)?;
        let new = select(worker, cuts);
        if new.is_empty() {
            return Ok(false);
        }
        // What is slack at one node may bind at the next.
        if worker.domain.level() == 0 {
            Self::drop_slack_cuts(worker);
        }
        self.rows.extend(new.iter().filter(|&&cut| cut >= known));
        for &cut in &new {
            let row = &mut worker.domain.rows[cut];
            (row.is_active, row.is_cut) = (true, true);
        }
        worker.relaxation.add_rows(&worker.domain, new.iter().copied());
        Ok(true)
    }

    /// The cuts that bind at the relaxation's optimum.
    pub fn binding(Worker { domain, relaxation, .. }: &Worker) -> Vec<usize> {
        let statuses = relaxation.row_statuses(domain);
        let binds = |&row: &usize| domain.rows[row].is_cut && statuses[row] != BasisStatus::Basic;
        relaxation.lines.iter().map(|line| line.row).filter(binds).collect()
    }

    /// Leaves only these cuts active. The relaxation is then to be rebuilt.
    pub fn keep_only(worker: &mut Worker, cuts: &[usize]) {
        for row in worker.domain.rows.iter_mut().filter(|row| row.is_cut && row.twin.is_none()) {
            row.is_active = false;
        }
        cuts.iter().for_each(|&cut| worker.domain.rows[cut].is_active = true);
    }

    fn drop_slack_cuts(worker: &mut Worker) {
        for row in worker.relaxation.slack_rows() {
            let row = &mut worker.domain.rows[row];
            row.is_active &= !row.is_cut || row.twin.is_some();
        }
        worker.relaxation.drop_inactive_rows(&worker.domain);
    }

    /// What the `idle` cuts of the pool and each separator have against the relaxation's point.
    fn separate(&mut self, worker: &mut Worker, idle: &[usize]) -> Result<Vec<Cut>, Conflict> {
        let Worker { domain, relaxation, techniques, shared, .. } = worker;
        let values = relaxation.values.clone();
        let mut cuts =
            Vec::from_iter(idle.iter().filter_map(|&row| Cut::of_row(domain, row, &values)));
        let mut take = |technique: Technique, found: Vec<Cut>| {
            shared.fires(technique, !found.is_empty() && techniques.has(technique));
            cuts.extend(found.into_iter().filter(|_| techniques.has(technique)));
        };
        let is_root = domain.level() == 0;
        if is_root
            && (techniques.has(Technique::Cliques) || techniques.has(Technique::ImpliedBounds))
        {
            let mut graph = ImplicationGraph::new(domain, &values);
            take(Technique::Cliques, clique::separate(&mut graph, relaxation.size())?);
            take(Technique::ImpliedBounds, graph.implied_bounds);
        }
        let mut mir = Mir::new(domain, &values, idle);
        if is_root && techniques.has(Technique::PathAggregation) {
            take(Technique::PathAggregation, path::separate(&mut mir));
        }
        if techniques.has(Technique::FlowCovers) {
            let covers = flow_cover::separate(&mut mir, relaxation.size());
            self.has_flow_covers |= !covers.is_empty();
            take(Technique::FlowCovers, covers);
        }
        if is_root && techniques.has(Technique::Gomory) {
            take(Technique::Gomory, gomory::separate(&mut mir, relaxation));
        }
        domain.work += mir.work;
        Ok(cuts)
    }
}

/// Derives the best of the cuts that are not nearly parallel, and gives their rows, as yet inactive.
fn select(worker: &mut Worker, mut cuts: Vec<Cut>) -> Vec<usize> {
    let (domain, values) = (&mut worker.domain, &worker.relaxation.values);
    sort_by_rank(&mut cuts, |cut| -cut.score());
    let (mut chosen, mut rows): (Vec<Cut>, Vec<usize>) = Default::default();
    let mut room = ROUND_TERMS + worker.relaxation.size() as i64 / ROUND_PARTS;
    let mut dense = Indexed::new(values.len());
    for cut in cuts {
        if room < 0 || chosen.len() >= if domain.level() == 0 { ROUND_CUTS } else { NODE_CUTS } {
            break;
        }
        dense.clear();
        dense.add(cut.norm.recip(), &cut.terms);
        if chosen.iter().any(|other| dot(&other.terms, &dense.values) > MOST_PARALLEL * other.norm)
        {
            continue;
        }
        let row = match &cut.source {
            Source::Rounding(rounding) => certify::derive(domain, &cut.terms, rounding, values),
            Source::Clique(members) => clique::derive(domain, members),
            Source::ImpliedBound(fixing, effect) => implied_bound::derive(domain, *fixing, *effect),
            Source::Row(row) => Some(*row),
        };
        if let Some(exact) = row.and_then(|row| Cut::of_row(domain, row, values)) {
            room -= exact.terms.len() as i64;
            rows.extend(row);
            chosen.push(exact);
        }
    }
    rows
}
