//! The dual simplex's choice of the leaving variable, by steepest edge: the greatest
//! `infeasibility² / weight`. A candidate list of the best spares most pivots a look at every row.

use exact_lp_model::arithmetic::keep_greatest;

use super::PRIMAL_TOLERANCE;
use super::state::Basic;

/// Every position whose merit is above `cutoff` is in the list, and some others may be.
#[derive(Debug, Clone, Default)]
pub struct CandidateList {
    positions: Vec<usize>,
    listed: Vec<bool>,
    cutoff: f64,
    length: usize,
}

#[inline]
fn merit(basic: &Basic) -> f64 {
    let excess = basic.excess();
    if excess > PRIMAL_TOLERANCE { excess * excess / basic.weight } else { 0.0 }
}

impl CandidateList {
    pub fn rebuild(&mut self, basis: &[Basic]) {
        self.length = 20 + 2 * basis.len().isqrt();
        let mut merits: Vec<(f64, usize)> =
            basis.iter().map(merit).zip(0..).filter(|pair| pair.0 > 0.0).collect();
        self.cutoff = keep_greatest(&mut merits, self.length).unwrap_or(0.0);
        self.positions.clear();
        self.positions.extend(merits.iter().map(|pair| pair.1));
        self.listed.clear();
        self.listed.resize(basis.len(), false);
        for &position in &self.positions {
            self.listed[position] = true;
        }
    }

    /// To be called after the value or the weight at `position` has changed.
    #[inline]
    pub fn note(&mut self, position: usize, basic: &Basic) {
        let excess = basic.excess();
        if (excess > PRIMAL_TOLERANCE)
            & (excess * excess > self.cutoff * basic.weight)
            & !self.listed[position]
        {
            self.listed[position] = true;
            self.positions.push(position);
        }
    }

    /// The best position, or `None` if all are feasible.
    pub fn best(&mut self, basis: &[Basic]) -> Option<usize> {
        let mut best = (0.0, None);
        self.positions.retain(|&position| {
            let merit = merit(&basis[position]);
            if merit > best.0 {
                best = (merit, Some(position));
            }
            self.listed[position] = merit > 0.0 && merit >= self.cutoff;
            self.listed[position]
        });
        if best.0 < self.cutoff || self.positions.len() > 8 * self.length {
            self.rebuild(basis);
            return self
                .positions
                .iter()
                .copied()
                .max_by(|&a, &b| merit(&basis[a]).total_cmp(&merit(&basis[b])));
        }
        best.1
    }
}
