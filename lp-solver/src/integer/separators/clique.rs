//! Clique cuts: of values of binary variables that exclude each other, at most one holds (Atamtürk,
//! Nemhauser and Savelsbergh, "Conflict graphs in solving integer programming problems", 2000).

use exact_lp_model::arithmetic::sort_by_rank;

use super::implications::{ImplicationGraph, fixing, indicator, is_binary, split};
use super::mir::TIGHT;
use super::{Cut, Source};
use crate::integer::domain::{Bound, Conflict, Domain, UNIT, to_float};
use crate::integer::effort::Budget;

/// A clique's proof has a step for each member, and so grows with the square of their number.
const LARGEST: usize = 60;
/// A clique is worth a cut if its members add up to more than this at the point.
const VIOLATED: f64 = 1.01;
/// A member of so many cliques starts no other, which would be much the same.
const MOST_USES: u32 = 2;
/// For one round. The most fractional variables come first.
const BUDGET: Budget = Budget { passes: 30, base: 200_000 };

/// Grows a clique greedily from each fixing that partly holds at the point.
pub fn separate(graph: &mut ImplicationGraph, size: u64) -> Result<Vec<Cut>, Conflict> {
    let level = |slot: usize| {
        let (sign, constant) =
            is_binary(graph.domain, slot / 2).then(|| indicator(fixing(graph.domain, slot)))?;
        Some(sign as f64 * graph.values[slot / 2] + to_float(constant))
    };
    let levels = Vec::from_iter((0..2 * graph.values.len()).map(|slot| level(slot).unwrap_or(0.0)));
    let mut seeds = Vec::from_iter(
        (0..levels.len()).filter(|&slot| (TIGHT..1.0 - TIGHT).contains(&levels[slot])),
    );
    sort_by_rank(&mut seeds, |&seed| (levels[seed] - 0.5).abs());
    let (enough, mut uses, mut cuts) =
        (graph.domain.work + BUDGET.of(size), vec![0; levels.len()], Vec::new());
    for seed in seeds {
        if graph.domain.work > enough {
            break;
        }
        let (mut members, mut open, mut total) =
            (vec![seed], graph.excluded_by(seed)?.to_vec(), levels[seed]);
        if uses[seed] >= MOST_USES {
            continue;
        }
        sort_by_rank(&mut open, |&other| levels[other]);
        while members.len() < LARGEST
            && total + open.iter().map(|&slot| levels[slot]).sum::<f64>() > VIOLATED
        {
            let Some(next) = open.pop() else { break };
            let excluded = graph.excluded_by(next)?;
            // The proof takes the members in order, and needs each to exclude those before it.
            if members.iter().all(|member| excluded.binary_search(member).is_ok()) {
                open.retain(|slot| excluded.binary_search(slot).is_ok());
                members.push(next);
                total += levels[next];
            }
            graph.domain.work += 4 * open.len() as u64;
        }
        if total > VIOLATED && members.iter().all(|&slot| is_binary(graph.domain, slot / 2)) {
            members.iter().for_each(|&slot| uses[slot] += 1);
            let members = Vec::from_iter(members.iter().map(|&slot| fixing(graph.domain, slot)));
            cuts.extend(Cut::of_terms(&row(&members), graph.values, Source::Clique(members)));
        }
    }
    Ok(cuts)
}

/// That the indicators of these fixings add up to at most 1.
fn row(members: &[Bound]) -> (Vec<(usize, i64)>, i128) {
    let mut terms =
        Vec::from_iter(members.iter().map(|&member| (member.column(), indicator(member).0)));
    terms.sort_unstable();
    (terms, UNIT - members.iter().map(|&member| indicator(member).1).sum::<i128>())
}

/// Derives the clique's row, one member after another.
pub fn derive(domain: &mut Domain, members: &[Bound]) -> Option<usize> {
    (1..members.len()).try_fold(None, |smaller, last| {
        let excluded = Vec::from_iter(members[..last].iter().map(|member| member.negation()));
        split(domain, row(&members[..=last]), members[last], &excluded, smaller).map(Some)
    })?
}
