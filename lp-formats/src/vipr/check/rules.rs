//! The rules of VIPR. This is all that must be trusted of a step, once it is complete.

use std::cmp::Ordering;

use exact_lp_model::arithmetic::{Number, Sum, Terms};

/// `terms` compared with `side`, where `Less` stands for `<=` and `Greater` for `>=`.
#[derive(Debug, Clone)]
pub struct Row {
    /// In the order of the variables, and without zeros.
    pub terms: Terms,
    pub sense: Ordering,
    pub side: Number,
}

/// A row that holds wherever some rows that were assumed do.
pub struct Known {
    pub row: Row,
    /// Their numbers, in order.
    pub assumptions: Vec<usize>,
}

/// What is shown, or why nothing is.
pub type Shown = Result<Known, &'static str>;

impl Row {
    /// Whether it holds where its terms add up to `value`.
    pub fn allows(&self, value: &Number) -> bool {
        [Ordering::Equal, self.sense].contains(&value.cmp(&self.side))
    }

    pub fn is_absurd(&self) -> bool {
        self.terms.is_empty() && !self.allows(&Number::ZERO)
    }

    pub fn implies(&self, other: &Self) -> bool {
        let has_direction = self.sense == other.sense || self.sense.is_eq();
        self.is_absurd() || has_direction && self.terms == other.terms && other.allows(&self.side)
    }

    /// Whether its terms add up to a whole number at every point.
    pub fn is_whole(&self, is_integer: &[bool]) -> bool {
        self.terms.iter().all(|(column, a)| is_integer[*column] && a.is_integer())
    }
}

fn union(mut assumptions: Vec<usize>) -> Vec<usize> {
    assumptions.sort_unstable();
    assumptions.dedup();
    assumptions
}

/// `lin`: the sum of rows with multipliers that keep to one direction. `sums` is room for each variable.
pub fn combination(parts: &[(&Known, Number)], sums: &mut [Option<Sum>]) -> Shown {
    let (mut sense, mut side) = (Ordering::Equal, Sum::default());
    let (mut columns, mut assumptions) = (Vec::new(), Vec::new());
    for (known, factor) in parts.iter().filter(|part| !part.1.is_zero()) {
        let own = if factor.is_negative() { known.row.sense.reverse() } else { known.row.sense };
        if own.is_ne() && std::mem::replace(&mut sense, own) == own.reverse() {
            return Err("its multipliers mix directions");
        }
        for (column, a) in &known.row.terms {
            columns.extend(sums[*column].is_none().then_some(*column));
            sums[*column].get_or_insert_default().add_product(a, factor);
        }
        side.add_product(&known.row.side, factor);
        assumptions.extend(&known.assumptions);
    }
    columns.sort_unstable();
    let terms = columns.into_iter().filter_map(|j| Some((j, sums[j].take()?.total())));
    let terms = terms.filter(|term| !term.1.is_zero()).collect();
    Ok(Known { row: Row { terms, sense, side: side.total() }, assumptions: union(assumptions) })
}

/// `rnd`: a whole sum cannot pass the last whole number before its bound. An equation is first
/// weakened to the direction that is `wanted`.
pub fn rounded(mut known: Known, wanted: Ordering, is_integer: &[bool]) -> Shown {
    let row = &mut known.row;
    if !row.is_whole(is_integer) {
        return Err("it rounds a sum that need not be whole");
    }
    row.sense = row.sense.then(wanted);
    let is_lower = row.sense.is_gt();
    if row.sense.is_ne() {
        row.side = row.side.negated_if(is_lower).floor().negated_if(is_lower);
    }
    Ok(known)
}

/// `uns`: what holds in both cases of a split needs neither. Each case is a row that follows, and the
/// number and the row of its assumption.
pub fn unsplit(row: &Row, cases: [(&Known, usize, &Row); 2], is_integer: &[bool]) -> Shown {
    let [(_, _, first), (_, _, second)] = cases;
    let (low, high) = if first.sense.is_lt() { (first, second) } else { (second, first) };
    let is_split = low.sense.is_lt() && high.sense.is_gt() && low.terms == high.terms;
    if !is_split || !low.is_whole(is_integer) || high.side > low.side.floor() + Number::ONE {
        return Err("its two cases do not cover every point");
    } else if !cases.iter().all(|case| case.0.row.implies(row)) {
        return Err("it does not follow in both cases");
    }
    let others = cases
        .iter()
        .flat_map(|(known, case, _)| known.assumptions.iter().filter(move |it| *it != case));
    Ok(Known { row: row.clone(), assumptions: union(others.copied().collect()) })
}

/// `sol`: only points that are as good as `best` are in question; or better, if the objective is whole.
/// So whatever follows proves no bound beyond `best`.
pub fn cutoff(objective: &Row, best: &Number, is_integer: &[bool]) -> Known {
    let step = Number::from(i64::from(objective.is_whole(is_integer)));
    let side = best - step.negated_if(objective.sense.is_lt());
    let row = Row { terms: objective.terms.clone(), sense: objective.sense.reverse(), side };
    Known { row, assumptions: Vec::new() }
}
