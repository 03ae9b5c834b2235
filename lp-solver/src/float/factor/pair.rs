//! The two solves of a dual pivot in one sweep: for the entering column, and for the steepest edges.

use super::{DENSE_SHARE, Factor};
use crate::float::triangle::NEGLIGIBLE;
use crate::float::vector::Indexed;

/// What it costs to stop at a slot that is not zero, and to pass one, in entries of the factors.
const STOP: f64 = 20.0;
const PASS: usize = 3;

impl Factor {
    /// Solves for the `column` that will enter, and for `other`. Of that solution, `beside` gets at least
    /// the entries at which `x` is not zero.
    pub fn solve_pair(
        &mut self,
        column: &[(usize, f64)],
        other: &Indexed,
        x: &mut Indexed,
        beside: &mut [f64],
    ) {
        self.pair.resize(self.position_of_slot.len());
        column.iter().for_each(|&(row, value)| self.pair.set(self.slot_of_row[row], 0, value));
        other.iter().for_each(|(row, value)| self.pair.set(self.slot_of_row[row], 1, value));
        x.clear();
        let (size, density) = (beside.len(), self.pair_density);
        let reached = if STOP * density * size as f64 > (self.fill + PASS * size) as f64 {
            self.stream_pair(x, beside)
        } else if density > DENSE_SHARE {
            self.sweep_pair::<true>(x, beside)
        } else {
            self.sweep_pair::<false>(x, beside)
        };
        self.pair_density += 0.1 * (reached as f64 / size as f64 - density);
    }

    /// Skips the slots that are zero, and gives how many are not.
    fn sweep_pair<const DENSE: bool>(&mut self, x: &mut Indexed, beside: &mut [f64]) -> usize {
        let mut reached = 0;
        self.spike.clear();
        self.pair.forward::<DENSE>(&self.lower_columns, |slot, values| {
            if values[0] != 0.0 {
                self.spike.push((slot, values[0]));
            }
            values
        });
        self.pair.backward::<DENSE>(&self.upper_columns, |slot, gathered| {
            let values = gathered.map(|it| it * self.inverse_pivots[slot]);
            if values[0] != 0.0 {
                x.insert(self.position_of_slot[slot], values[0]);
                beside[self.position_of_slot[slot]] = values[1];
            }
            reached += 1;
            values
        });
        reached
    }

    /// The same, but it skips only among the updates. In its lists every entry is written, and only the
    /// count depends on it.
    fn stream_pair(&mut self, x: &mut Indexed, beside: &mut [f64]) -> usize {
        let (pair, spike, inverse_pivots) =
            (&mut self.pair, &mut self.spike, &self.inverse_pivots[..]);
        let updates = beside.len()..inverse_pivots.len();
        pair.stream(self.lower_columns.original(), |_| 1.0);
        updates.clone().for_each(|slot| pair.gather(&self.lower_rows, slot));
        spike.resize(updates.end, (0, 0.0));
        let (room, mut count) = (&mut spike[..], 0);
        for (slot, values) in pair.unmarked().iter().enumerate() {
            room[count] = (slot, values[0]);
            count += usize::from(values[0].abs() > NEGLIGIBLE);
        }
        spike.truncate(count);

        let mut settle =
            |slot: usize, gathered: [f64; 2]| gathered.map(|it| it * inverse_pivots[slot]);
        for slot in updates.rev() {
            pair.eliminate::<true>(&self.upper_columns, slot, &mut settle);
        }
        pair.stream(self.upper_columns.original().rev(), |slot| inverse_pivots[slot]);
        let (gathered, mut count, mut reached) = (pair.unmarked(), 0, 0);
        x.indices.resize(beside.len(), 0);
        let (indices, solutions) = (&mut x.indices[..], x.values.iter_mut().zip(beside));
        for (position, (&slot, (own, other))) in
            self.slot_of_position.iter().zip(solutions).enumerate()
        {
            let is_kept = gathered[slot].map(|it| it.abs() > NEGLIGIBLE);
            let solved = settle(slot, gathered[slot]);
            (*own, *other) = (f64::from(is_kept[0]) * solved[0], solved[1]);
            indices[count] = position;
            count += usize::from(is_kept[0]);
            reached += usize::from(is_kept[0] | is_kept[1]);
        }
        gathered.fill([0.0; 2]);
        x.indices.truncate(count);
        pair.work += 4 * reached;
        reached
    }
}
