//! From the relaxation's duals, or its Farkas ray, to whole multipliers that the domain can check.

use super::{LpRow, Relaxation, Rounded, Solved, as_fractions, as_short_decimals};
use crate::integer::domain::{CUTOFF, Domain, Weights};

/// The digits of a multiplier where nothing suggests fewer, at least, and the most that floating point has.
const USUAL_DIGITS: i32 = 6;
const LEAST_DIGITS: i32 = 2;
const ALL_DIGITS: i32 = 12;
/// A first try with few digits is given up once it has failed so much more often than not.
const MOST_LUCK: i32 = 16;
/// The margin of a contradiction is shared among the rows' rounding errors, and so many spare parts.
const SPARE_PARTS: f64 = 4.0;
/// A smaller multiplier is what rounding left of a zero.
const NEGLIGIBLE: f64 = 1e-13;
/// Stands for the exponent of a number that is zero or infinite.
const EXTREME: f64 = 99.0;

impl Relaxation {
    /// The rows of the domain that these multipliers of the lines use, with positive multipliers. A
    /// positive one of a line is for its lower side.
    fn sides(lines: &[LpRow], multipliers: &[f64], factor: f64) -> Vec<(usize, f64)> {
        let side = |(line, y): (&LpRow, &f64)| {
            let row = if y * factor > 0.0 { line.twin? } else { line.row };
            (y.abs() > NEGLIGIBLE).then_some((row, (y * factor * line.scale).abs()))
        };
        lines.iter().zip(multipliers).filter_map(side).collect()
    }

    fn duals(&mut self, perturbed: bool) -> Vec<(usize, f64)> {
        let costs = (!perturbed).then_some(&self.costs[..]);
        Self::sides(&self.lines, self.simplex.duals(costs), self.cost_scale)
    }

    /// The duals and the cutoff, to so many digits. Their sum has the reduced costs as its terms.
    pub fn dual_weights(&mut self, domain: &Domain) -> Option<Weights> {
        let (duals, digits) =
            (self.duals(true), if self.luck < 0 { ALL_DIGITS } else { USUAL_DIGITS });
        as_short_decimals(&domain.rows, &duals, size_of_sum(domain, &duals) - digits)
            .map(with_cutoff)
    }

    /// Short multipliers of rows that no point within the bounds meets, if they can be found.
    pub fn contradiction(&mut self, domain: &mut Domain, solved: Solved) -> Option<Weights> {
        let (floats, margin) = match solved {
            Solved::Infeasible { below } => {
                let mut ray = Self::sides(
                    &self.lines,
                    self.simplex.inverse_row(None),
                    if below { -1.0 } else { 1.0 },
                );
                let largest = ray.iter().fold(0.0, |largest: f64, term| largest.max(term.1));
                for term in &mut ray {
                    term.1 /= largest;
                }
                let margin = -ray
                    .iter()
                    .map(|&(row, y)| y * domain.rows[row].room_at(&self.values))
                    .sum::<f64>();
                (ray, margin)
            }
            _ => (self.duals(true), -domain.rows[CUTOFF].room_at(&self.values)),
        };
        let is_ray = matches!(solved, Solved::Infeasible { .. });
        let finish = |rounded: Rounded| if is_ray { rounded.weights } else { with_cutoff(rounded) };
        let size = size_of_sum(domain, &floats);
        let check = |domain: &mut Domain, rounded: Option<Rounded>| {
            rounded
                .map(finish)
                .filter(|weights| domain.add_up(weights).is_some_and(|sum| domain.breaks(&sum)))
        };
        let coarse =
            (margin / (SPARE_PARTS + floats.len() as f64)).log10().floor().clamp(-EXTREME, EXTREME)
                as i32;
        if margin > 0.0 && coarse > size - ALL_DIGITS && self.luck > -MOST_LUCK {
            let found = check(
                domain,
                as_short_decimals(&domain.rows, &floats, coarse.min(size - LEAST_DIGITS)),
            );
            self.luck = (self.luck + if found.is_some() { 1 } else { -1 }).min(MOST_LUCK);
            if found.is_some() {
                return found;
            }
        }
        let exact = if is_ray {
            as_fractions(&floats, [].into_iter())
        } else {
            as_fractions(&self.duals(false), [].into_iter())
        };
        check(domain, exact)
            .or_else(|| check(domain, as_short_decimals(&domain.rows, &floats, size - ALL_DIGITS)))
    }
}

fn with_cutoff(Rounded { mut weights, one }: Rounded) -> Weights {
    weights.push((CUTOFF as u32, one));
    weights
}

/// The digits of the largest term that goes into a sum.
fn size_of_sum(domain: &Domain, weights: &[(usize, f64)]) -> i32 {
    let sizes = weights.iter().map(|&(row, y)| y * 10f64.powi(domain.rows[row].digits));
    sizes.fold(0.0, f64::max).log10().ceil().clamp(-EXTREME, EXTREME) as i32
}
