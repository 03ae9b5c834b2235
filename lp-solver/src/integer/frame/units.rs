//! The unit of each continuous variable. Those that share a row get the same one, which is chosen by
//! the distances that the data has them move.

use exact_lp_model::arithmetic::{Number, sort_by_rank};
use exact_lp_model::contents::LinearModel;

use crate::integer::domain::UNIT;
use crate::partition::Partition;

/// Sizes between these are ordinary, and are left as they are.
const LARGE: f64 = 1e5;
const SMALL: f64 = 1e-2;
/// Others are brought to about 10 to this power.
const AIM: i64 = 1;
/// If all distances are multiples of one, and at most so many times that, it is the user's own unit.
const MOST_MULTIPLES: f64 = 1e4;
/// One distance in so many may be an outlier, such as a big M or an epsilon.
const OUTLIERS: usize = 4;

/// What is known of the sizes in a set of variables.
#[derive(Default, Clone)]
struct Group {
    /// Ranges, right-hand sides, and what a step of an integer variable makes up for.
    distances: Vec<Number>,
    /// At the relaxation's optimum, but for zeros.
    values: Vec<f64>,
}

/// By variable, given their `values` at the relaxation's optimum.
pub fn choose(data: &LinearModel, values: &[f64]) -> Vec<Number> {
    let is_continuous = |column: usize| !data.columns()[column].integer;
    let mut sets = Partition::new(values.len());
    for row in data.rows() {
        let mut columns = row.terms.iter().map(|term| term.0).filter(|&j| is_continuous(j));
        if let Some(first) = columns.next() {
            columns.for_each(|other| _ = sets.join(first, other));
        }
    }
    let mut groups = vec![Group::default(); values.len()];
    for row in data.rows() {
        let Some((column, own)) = row.terms.iter().find(|term| is_continuous(term.0)) else {
            continue;
        };
        let steps = row.terms.iter().filter(|term| !is_continuous(term.0)).map(|term| &term.1);
        let sizes = steps.chain(&row.bounds.lower).chain(&row.bounds.upper);
        groups[sets.find(*column)].distances.extend(sizes.map(|size| (size / own).abs()));
    }
    for column in (0..values.len()).filter(|&j| is_continuous(j)) {
        let (group, bounds) = (&mut groups[sets.find(column)], &data.columns()[column].bounds);
        group
            .distances
            .extend(bounds.upper.as_ref().zip(bounds.lower.as_ref()).map(|(a, b)| a - b));
        group.values.extend(Some(values[column].abs()).filter(|&size| size > 0.0));
    }
    let units = Vec::from_iter(groups.into_iter().map(|group| group.unit().unwrap_or(Number::ONE)));
    (0..values.len()).map(|column| units[sets.find(column)].clone()).collect()
}

impl Group {
    /// Unless their sizes are ordinary.
    fn unit(mut self) -> Option<Number> {
        self.distances.retain(Number::is_positive);
        let mut sizes = Vec::from_iter(self.distances.iter().map(Number::to_f64));
        sort_by_rank(&mut sizes, |&size| size);
        sort_by_rank(&mut self.values, |&size| size);
        let spared = sizes.len() / OUTLIERS;
        let (least, most) = (*sizes.get(spared)?, sizes[sizes.len() - 1 - spared]);
        let typical = self.values.get(self.values.len() / 2).copied().unwrap_or(least);
        let size = Some(least.min(typical)).filter(|size| size.is_normal())?;
        if size < LARGE && most.max(typical) > SMALL {
            return None;
        }
        let measure = self.distances.iter().try_fold(Number::ZERO, |measure, distance| {
            let measure = measure.common_measure(distance);
            (measure.to_f64() * UNIT as f64 * LARGE >= size).then_some(measure)
        });
        let decimal = Number::power_of_ten(size.log10().floor() as i64 - AIM);
        Some(match measure {
            Some(measure) if measure.to_f64() * MOST_MULTIPLES >= size => measure,
            // With no larger a unit than this, the search has the data without rounding.
            Some(measure) => decimal.min(measure * Number::from(UNIT as i64)),
            None => decimal,
        })
    }
}
