//! Which rows a point breaks. Floats clear the rows that they can, by more than their own error could be,
//! and exact arithmetic settles the rest.
//!
//! The floats measure from an *anchor*, where every slack was computed exactly. The nearer that is to the
//! point, the smaller their error, so it is moved when too many rows are in doubt.

use exact_lp_model::arithmetic::{Number, Sum, Vector};
use exact_lp_model::contents::{LinearModel, Row};

use crate::Limit;
use crate::control::Alarm;
use crate::float::enclosed_sum;
use crate::sparse::Sparse;

/// The anchor moves if more than one row in this many is in doubt.
const DOUBTFUL_SHARE: usize = 8;

pub struct Filter<'a> {
    rows: &'a [Row],
    terms: Sparse<f64>,
    anchor: Vec<Number>,
    /// How far above its lower bound each row is at the anchor, and how far below its upper one.
    slacks: Vec<[Option<f64>; 2]>,
}

impl<'a> Filter<'a> {
    pub fn new(data: &'a LinearModel) -> Self {
        let (rows, mut terms) = (data.rows(), Sparse::default());
        rows.iter()
            .for_each(|row| terms.push_line(row.terms.iter().map(|(j, a)| (*j, a.to_f64()))));
        let slacks = rows.iter().map(|row| slacks(row, &Number::ZERO)).collect();
        Self { rows, terms, anchor: vec![Number::ZERO; data.columns().len()], slacks }
    }

    /// Rows that the point breaks, in order, each with about how far. There are none only if it breaks none.
    pub fn broken(&mut self, point: &Vector, alarm: Alarm) -> Result<Vec<(usize, f64)>, Limit> {
        let (mut broken, mut doubtful) = self.sort(point);
        if broken.is_empty() && doubtful.len() > self.rows.len() / DOUBTFUL_SHARE {
            let offsets = self.offsets(point);
            for (value, offset) in self.anchor.iter_mut().zip(offsets) {
                *value += &Number::binary(offset).unwrap_or_default();
            }
            for (row, own) in self.rows.iter().zip(&mut self.slacks) {
                alarm.check()?;
                *own = slacks(row, &Sum::dot(&row.terms, &self.anchor));
            }
            (broken, doubtful) = self.sort(point);
        }
        if broken.is_empty() {
            for i in doubtful {
                alarm.check()?;
                let (bounds, activity) =
                    (&self.rows[i].bounds, Sum::dot(&self.rows[i].terms, &point.scaled));
                if let Some(end) =
                    bounds.violated(&activity, &point.scale).and_then(|it| bounds.side(it))
                {
                    broken.push((
                        i,
                        (activity - end * &point.scale).scaled_to_f64(&point.scale, 0).abs(),
                    ));
                }
            }
        }
        Ok(broken)
    }

    fn offsets(&self, point: &Vector) -> Vec<f64> {
        let offset = |(value, anchor): (&Number, &Number)| {
            (value - anchor * &point.scale).scaled_to_f64(&point.scale, 0)
        };
        point.scaled.iter().zip(&self.anchor).map(offset).collect()
    }

    /// The rows that are surely broken, and those in doubt, as any with an overflow is.
    fn sort(&self, point: &Vector) -> (Vec<(usize, f64)>, Vec<usize>) {
        let (offsets, mut broken, mut doubtful) = (self.offsets(point), Vec::new(), Vec::new());
        for (i, (terms, slacks)) in self.terms.lines().zip(&self.slacks).enumerate() {
            let mut is_clear = true;
            for (slack, sign) in slacks.iter().zip([1.0, -1.0]) {
                let Some(slack) = *slack else { continue };
                let (room, error) =
                    enclosed_sum(slack, terms.iter().map(|&(j, a)| (sign * a, offsets[j])));
                if room < -error {
                    broken.push((i, -room));
                }
                is_clear &= room > error;
            }
            if !is_clear {
                doubtful.push(i);
            }
        }
        (broken, doubtful)
    }
}

fn slacks(row: &Row, activity: &Number) -> [Option<f64>; 2] {
    let above =
        |end: &Number| if activity.is_zero() { -end.to_f64() } else { (activity - end).to_f64() };
    [row.bounds.lower.as_ref().map(above), row.bounds.upper.as_ref().map(|end| -above(end))]
}
