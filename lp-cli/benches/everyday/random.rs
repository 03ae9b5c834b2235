//! Seeded data.

use std::ops::RangeInclusive;

/// SplitMix64, so that a seed means the same models for good.
pub struct Random(pub u64);

impl Random {
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        range.start() + (mixed >> 33) as usize % (range.end() - range.start() + 1)
    }

    pub fn list(&mut self, length: usize, range: RangeInclusive<usize>) -> Vec<usize> {
        (0..length).map(|_| self.within(range.clone())).collect()
    }

    pub fn table(
        &mut self,
        rows: usize,
        length: usize,
        range: RangeInclusive<usize>,
    ) -> Vec<Vec<usize>> {
        (0..rows).map(|_| self.list(length, range.clone())).collect()
    }

    pub fn order(&mut self, length: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..length).collect();
        (1..length).for_each(|last| order.swap(last, self.within(0..=last)));
        order
    }

    /// The edges of a graph that has each with this chance in a hundred.
    pub fn edges(&mut self, nodes: usize, percent: usize) -> Vec<(usize, usize)> {
        let pairs = (0..nodes).flat_map(|u| (u + 1..nodes).map(move |v| (u, v)));
        pairs.filter(|_| self.within(1..=100) <= percent).collect()
    }

    /// The distances between points in a square, rounded up.
    pub fn distances(&mut self, points: usize) -> Vec<Vec<usize>> {
        let at = self.table(points, 2, 0..=100);
        let between = |a: &[usize], b: &[usize]| {
            (a[0].abs_diff(b[0]) as f64).hypot(a[1].abs_diff(b[1]) as f64).ceil() as usize
        };
        at.iter().map(|a| at.iter().map(|b| between(a, b)).collect()).collect()
    }
}
