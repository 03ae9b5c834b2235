//! Presolve, as far as each reduction is a step of the proof: redundant and parallel rows, division by
//! the gcd, and coefficient tightening (Savelsbergh, "Preprocessing and probing techniques", 1994).

use std::collections::HashMap;

use super::{CUTOFF, Conflict, Disjunct, Domain, Inference, Reason, UNIT, gcd, support};

/// Each coefficient that is tightened takes a step as long as the row, so long rows have few.
const TIGHTENING_WORK: usize = 2000;

impl Domain {
    /// Drops the rows that the bounds imply, and the terms that they fix.
    pub fn drop_redundant_rows(&mut self) {
        let closed = &self.closed;
        for row in
            self.rows[CUTOFF + 1..].iter_mut().filter(|row| row.is_active && !row.is_advisory)
        {
            row.is_active = row.excess(closed).is_none_or(|excess| excess > 0);
            row.terms.retain(|&(column, a)| {
                let is_fixed = closed[2 * column] == -closed[2 * column + 1];
                row.most -= if is_fixed { i128::from(a) * closed[2 * column] } else { 0 };
                !is_fixed
            });
        }
    }

    /// Of active rows with the same terms keeps the tightest, and makes twins of opposite ones.
    pub fn pair_rows(&mut self) -> Result<(), Conflict> {
        let mut seen: HashMap<Vec<(usize, i64)>, [Option<usize>; 2]> = HashMap::new();
        for row in &mut self.rows {
            row.twin = None;
        }
        for number in 0..self.rows.len() {
            let row = &self.rows[number];
            if !row.is_active || !row.is_exact || row.terms.is_empty() {
                continue;
            }
            let sign = row.terms[0].1.signum();
            let sides =
                seen.entry(row.terms.iter().map(|&(j, a)| (j, a * sign)).collect()).or_default();
            let own = &mut sides[usize::from(sign > 0)];
            match *own {
                Some(other) if self.rows[other].most <= row.most => {
                    self.rows[number].is_active = false
                }
                _ => own
                    .replace(number)
                    .into_iter()
                    .for_each(|other| self.rows[other].is_active = false),
            }
            if let [Some(first), Some(second)] = *sides {
                if self.rows[first].most + self.rows[second].most < 0 {
                    let sum = self
                        .log
                        .record(Inference::Sum(vec![(first as u32, 1), (second as u32, 1)]));
                    return Err(Conflict::Violated(Reason::Fact(sum)));
                }
                (self.rows[first].twin, self.rows[second].twin) = (Some(second), Some(first));
            }
        }
        Ok(())
    }

    /// Rounds every active row, and if asked tightens its coefficients. Gives whether it tightened any.
    pub fn strengthen_rows(&mut self, tighten: bool) -> bool {
        let (count, mut has_tightened) = (self.rows.len(), false);
        for old in (CUTOFF + 1..count).filter(|&row| self.rows[row].is_active).collect::<Vec<_>>() {
            let mut new = self.rounded(old);
            for _ in 0..if tighten && !self.rows[old].is_cut {
                TIGHTENING_WORK / (1 + self.rows[old].terms.len())
            } else {
                0
            } {
                let Some(tighter) = self.tightened(new) else { break };
                (new, has_tightened) = (tighter, true);
            }
            new = self.rounded(new);
            if new != old {
                let is_cut = self.rows[old].is_cut;
                self.rows[old].is_active = false;
                let row = &mut self.rows[new];
                (row.is_active, row.is_cut, row.replaces) = (true, is_cut, Some(old));
            }
        }
        has_tightened
    }

    /// A row of integer variables, divided by the gcd of its terms and rounded down.
    pub fn rounded(&mut self, number: usize) -> usize {
        let row = &self.rows[number];
        if !row.is_exact || row.terms.iter().any(|term| !self.integer[term.0]) {
            return number;
        }
        let divisor = row.terms.iter().fold(0, |divisor, term| gcd(divisor, term.1));
        let grain = i128::from(divisor) * UNIT;
        if divisor == 0 || divisor == 1 && row.most % grain == 0 {
            return number;
        }
        let terms = row.terms.iter().map(|&(column, a)| (column, a / divisor)).collect();
        let case =
            Disjunct { add: vec![(number as u32, 1)], negation: divisor, ..Disjunct::default() };
        self.derive(Inference::Round(terms, row.most.div_euclid(grain) * UNIT, Box::new(case)))
    }

    /// A row that cannot be broken once some integer variable is a step short of its worst value has
    /// too large a coefficient there. This gives the row with the least that does as much.
    fn tightened(&mut self, number: usize) -> Option<usize> {
        let row = &self.rows[number];
        let excess = row.excess(&self.closed).filter(|&excess| excess > 0 && !row.is_advisory)?;
        let enough = i64::try_from((excess + UNIT - 1) / UNIT).ok()?;
        let is_loose =
            |&(j, a): &(usize, i64)| self.integer[j] && self.range(j) > 0 && a.abs() > enough;
        let at = row.terms.iter().position(is_loose)?;
        let (mut terms, (column, a)) = (row.terms.clone(), row.terms[at]);
        let worst = self.closed[support((column, a)) ^ 1];
        terms[at].1 = enough * a.signum();
        let most = row.most - i128::from(a.abs() - enough) * worst;
        let case = |add| Disjunct { tighten: Some(Vec::new()), add, negation: 1, case: 0 };
        let cases = Box::new([case(Vec::new()), case(vec![(number as u32, 1)])]);
        let (on, at_most) = (vec![(column, a.signum())], worst / UNIT - 1);
        Some(self.derive(Inference::Split { terms, most, on, at_most, cases }))
    }
}
