//! Flow covers of sets of nodes in a fixed-charge network (Padberg, Van Roy and Wolsey, 1985; Ortega and
//! Wolsey, "A branch-and-cut algorithm for the single-commodity, uncapacitated, fixed-charge network
//! flow problem", 2003).
//!
//! Add up the balances of a set of nodes that needs `d` more than it has. Either one of some arcs into
//! it is open, or the others bring it all: `d Σ open + Σ flow >= d`. That is the dicut inequality, which
//! no big M weakens. Where capacities matter, the rounding of the same sum is the flow cover.
//!
//! A set grows greedily from each node, across the arcs that carry flow.

use std::collections::BTreeMap;

use exact_lp_model::arithmetic::sort_by_rank;

use super::mir::{Mir, NEGLIGIBLE, Rounding, TIGHT};
use super::{Cut, Source};
use crate::float::Indexed;
use crate::integer::domain::{Domain, UNIT};
use crate::integer::effort::Budget;
use crate::sparse::Sparse;

/// A set has at most so many nodes, and stops growing after so many that did not make it better.
const MOST_NODES: usize = 60;
const PATIENCE: usize = 8;
/// A set is worth a cut if the point brings it less than this part of what it needs.
const VIOLATED: f64 = 0.99;
/// For one round.
const BUDGET: Budget = Budget { passes: 100, base: 500_000 };

/// What ties a flow to its arc's being open: `flow <= capacity · open`.
#[derive(Clone, Copy)]
struct Switch {
    row: usize,
    open: usize,
    capacity: f64,
}

struct Network<'a> {
    domain: &'a Domain,
    values: &'a [f64],
    /// By variable: its switch, and the balances that it is in.
    switches: Vec<Option<Switch>>,
    balances: Vec<Vec<(usize, f64)>>,
    /// By row: the terms that count at the point, and what the others must make up for if all are 0.
    live: Sparse<f64>,
    needs: Vec<Option<f64>>,
}

pub fn separate(mir: &mut Mir, size: u64) -> Vec<Cut> {
    let Some(network) = Network::new(mir.domain, mir.values) else { return Vec::new() };
    let (enough, mut cuts, mut seen) = (mir.work + BUDGET.of(size), Vec::new(), Vec::new());
    let mut sum = Indexed::new(mir.values.len());
    for first in
        (0..network.needs.len()).filter(|&row| network.needs[row].is_some_and(|need| need > TIGHT))
    {
        if mir.work > enough {
            break;
        }
        for mut set in network.grow(first, &mut sum, &mut mir.work) {
            sort_by_rank(&mut set, |node| node.0 as f64);
            if !seen.contains(&set) {
                cuts.extend(network.dicut(&set, &mut sum));
                cuts.extend(mir.cut(&set, false));
                seen.push(set);
            }
        }
    }
    cuts
}

impl<'a> Network<'a> {
    /// Unless no variable has a switch.
    fn new(domain: &'a Domain, values: &'a [f64]) -> Option<Self> {
        let mut switches: Vec<Option<Switch>> = vec![None; values.len()];
        let mut is_switch = vec![false; domain.rows.len()];
        for (number, row) in
            domain.rows.iter().enumerate().filter(|it| it.1.is_active && it.1.most == 0)
        {
            let &[first, second] = &row.terms[..] else { continue };
            let ((flow, a), (open, b)) =
                if first.1 > 0 { (first, second) } else { (second, first) };
            let is_binary =
                |j: usize| domain.integer[j] && domain.closed[2 * j..][..2] == [UNIT, 0];
            if a > 0
                && b < 0
                && is_binary(open)
                && !is_binary(flow)
                && domain.closed[2 * flow + 1] <= 0
            {
                let switch = Switch { row: number, open, capacity: -b as f64 / a as f64 };
                let old = switches[flow].filter(|old| values[old.open] <= values[open]);
                (switches[flow], is_switch[number]) = (old.or(Some(switch)), true);
            }
        }
        is_switch.contains(&true).then_some(())?;
        let (mut balances, mut live, mut needs) =
            (vec![Vec::new(); values.len()], Sparse::default(), Vec::new());
        for (row, is_switch) in domain.rows.iter().zip(is_switch) {
            let is_balance = row.is_active
                && !row.is_cut
                && !is_switch
                && row.terms.iter().all(|term| domain.closed[2 * term.0 + 1] <= 0)
                && row
                    .terms
                    .iter()
                    .any(|term| switches[term.0].is_some() || !domain.integer[term.0]);
            for &(column, a) in row.terms.iter().filter(|term| is_balance && values[term.0] > TIGHT)
            {
                balances[column].push((needs.len(), a as f64));
                live.push(column, a as f64);
            }
            live.push_line([]);
            needs.push(is_balance.then(|| -row.right_side()));
        }
        Some(Self { domain, values, switches, balances, live, needs })
    }

    /// What a term of a sum that has this need brings, as the cut counts it; and whether by its switch.
    #[inline]
    fn supply(&self, (column, a): (usize, f64), need: f64) -> (f64, Option<Switch>) {
        let flow = (-a).max(0.0) * self.values[column];
        let by_switch = |it: &Switch| {
            -a * it.capacity >= need && need * self.values[it.open] <= flow + NEGLIGIBLE
        };
        let switch = self.switches[column].filter(by_switch);
        (switch.map_or(flow, |it| need * self.values[it.open]), switch)
    }

    /// The part of its need that a sum is brought.
    fn coverage(&self, sum: &Indexed, need: f64) -> f64 {
        sum.iter().map(|term| self.supply(term, need).0).sum::<f64>() / need
    }

    /// The rows of the first and the best set, with their multipliers, that grow from a node and are
    /// short of their need.
    fn grow(&self, first: usize, sum: &mut Indexed, work: &mut u64) -> Vec<Vec<(usize, f64)>> {
        let (mut set, mut need) = (vec![(first, 1.0)], self.needs[first].unwrap_or(0.0));
        sum.clear();
        sum.add(1.0, self.live.line(first));
        let (mut best, mut shortest) = ((self.coverage(sum, need), 1), None);
        while set.len() < MOST_NODES.min(best.1 + PATIENCE) {
            shortest = shortest.or((best.0 < VIOLATED).then_some(best.1));
            let mut next: Option<(f64, usize, f64, f64)> = None;
            for (column, a) in Vec::from_iter(sum.iter().filter(|term| term.1.abs() > NEGLIGIBLE)) {
                for &(row, other) in self.balances[column].iter().filter(|it| it.1 * a < 0.0) {
                    let (weight, twin) = (-a / other, self.domain.rows[row].twin);
                    let both = need + weight * self.needs[row].unwrap_or(0.0);
                    if both < TIGHT || set.iter().any(|node| node.0 == row || Some(node.0) == twin)
                    {
                        continue;
                    }
                    sum.add(weight, self.live.line(row));
                    let coverage = self.coverage(sum, both);
                    sum.add(-weight, self.live.line(row));
                    *work += (set.len() + sum.indices.len()) as u64;
                    next = next
                        .filter(|old| old.0 <= coverage)
                        .or(Some((coverage, row, weight, both)));
                }
            }
            let Some((coverage, row, weight, both)) = next else { break };
            sum.add(weight, self.live.line(row));
            set.push((row, weight));
            need = both;
            if coverage < best.0 - TIGHT {
                best = (coverage, set.len());
            }
        }
        let lengths = shortest.into_iter().chain((best.0 < VIOLATED).then_some(best.1));
        lengths.map(|length| set[..length].to_vec()).collect()
    }

    /// The dicut inequality of a set, with the split on whether any of its switched arcs is open.
    fn dicut(&self, set: &[(usize, f64)], sum: &mut Indexed) -> Option<Cut> {
        sum.clear();
        let mut need = 0.0;
        for &(row, weight) in set {
            self.domain.rows[row]
                .terms
                .iter()
                .for_each(|&(j, a)| sum.add(weight, &[(j, a as f64)]));
            need += weight * self.needs[row]?;
        }
        let (mut terms, mut closed, mut capacities) = (Vec::new(), set.to_vec(), BTreeMap::new());
        for (column, a) in sum.iter().filter(|term| term.1 < -NEGLIGIBLE) {
            match self.supply((column, a), need).1 {
                Some(Switch { row, open, capacity }) => {
                    closed.push((row, -a / self.domain.rows[row].coefficient(column) as f64));
                    *capacities.entry(open).or_insert(0.0) -= a * capacity;
                }
                None => terms.push((column, a)),
            }
        }
        terms.extend(capacities.keys().map(|&open| (open, -need)));
        collect(&mut terms, sum);
        let on = Vec::from_iter(capacities.keys().map(|&open| (open, 1)));
        let widest = capacities.into_values().reduce(f64::max)?;
        let rounding =
            Rounding { on, at_most: 0, cases: [(closed, widest.ceil()), (Vec::new(), need)] };
        Cut::new(terms, -need, self.values, Source::Rounding(Box::new(rounding)))
    }
}

/// Puts terms in order, with each variable once.
fn collect(terms: &mut Vec<(usize, f64)>, room: &mut Indexed) {
    room.clear();
    room.add(1.0, terms);
    *terms = room.iter().collect();
    sort_by_rank(terms, |term| term.0 as f64);
}
