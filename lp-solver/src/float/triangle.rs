//! Triangular matrices that can grow, and substitution through them in time proportional to the
//! nonzeros it meets. A bitmap of the slots reached takes the place of a depth-first search.

use crate::sparse::Sparse;

/// Values below this are rounding noise, and are dropped to keep vectors sparse.
pub const NEGLIGIBLE: f64 = 1e-14;

/// Lines of off-diagonal entries, each of which can be added to.
#[derive(Debug, Clone, Default)]
pub struct Triangle {
    spans: Vec<Span>,
    entries: Vec<Entry>,
    /// How many entries the factorization has given. They stay first, in the order of their lines.
    original: usize,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Entry {
    line: u32,
    index: u32,
    value: f64,
}

impl Entry {
    fn new(line: usize, (index, value): (usize, f64)) -> Self {
        Self { line: line as u32, index: index as u32, value }
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Span {
    start: usize,
    length: u32,
    capacity: u32,
}

impl Triangle {
    /// Becomes a copy of `lines`.
    pub fn copy(&mut self, lines: &Sparse<f64>) {
        self.spans.clear();
        self.entries.clear();
        for line in lines.lines() {
            self.push_line(line);
        }
        self.original = self.entries.len();
    }

    /// Becomes the transpose of `lines`.
    pub fn transpose(&mut self, lines: &Sparse<f64>) {
        self.spans.clear();
        self.spans.resize(lines.line_count(), Span::default());
        for entry in lines.entries() {
            self.spans[entry.0].capacity += 1;
        }
        let mut start = 0;
        for span in &mut self.spans {
            span.start = start;
            start += span.capacity as usize;
        }
        self.entries.resize(start, Entry::default());
        self.original = start;
        for (number, line) in lines.lines().enumerate() {
            for &(index, value) in line {
                self.append(index, (number, value));
            }
        }
    }

    pub fn push_line(&mut self, line: &[(usize, f64)]) {
        let length = line.len() as u32;
        self.spans.push(Span { start: self.entries.len(), length, capacity: length });
        self.entries.extend(line.iter().map(|&entry| Entry::new(self.spans.len() - 1, entry)));
    }

    #[inline]
    pub fn append(&mut self, line: usize, entry: (usize, f64)) {
        if self.spans[line].length == self.spans[line].capacity {
            self.relocate(line);
        }
        let span = &mut self.spans[line];
        self.entries[span.start + span.length as usize] = Entry::new(line, entry);
        span.length += 1;
    }

    /// Moves a line to the end, with room to grow.
    #[inline(never)]
    fn relocate(&mut self, line: usize) {
        let (span, start) = (&mut self.spans[line], self.entries.len());
        self.entries.extend_from_within(span.start..span.start + span.length as usize);
        (span.start, span.capacity) = (start, 2 * span.capacity + 8);
        self.entries.resize(start + span.capacity as usize, Entry::default());
    }

    pub fn original(&self) -> impl DoubleEndedIterator<Item = &Entry> + ExactSizeIterator {
        self.entries[..self.original].iter()
    }

    #[inline]
    fn line(&self, index: usize) -> &[Entry] {
        let span = self.spans[index];
        &self.entries[span.start..span.start + span.length as usize]
    }
}

/// So many vectors under substitution, side by side. Where their nonzeros are much the same, two cost
/// little more than one. All is zero between solves.
#[derive(Debug, Clone, Default)]
pub struct Sweep<const N: usize> {
    values: Vec<[f64; N]>,
    /// A bit for each slot that may be nonzero.
    marks: Vec<u64>,
    /// The entries that substitutions have gone through, for each vector.
    pub work: usize,
}

impl<const N: usize> Sweep<N> {
    pub fn resize(&mut self, slots: usize) {
        self.values.resize(slots, [0.0; N]);
        self.marks.resize(slots.div_ceil(64), 0);
    }

    #[inline]
    pub fn set(&mut self, slot: usize, vector: usize, value: f64) {
        self.values[slot][vector] = value;
        self.marks[slot / 64] |= 1 << (slot % 64);
    }

    /// Solves for one slot, takes that out of the slots in its line, and gives it.
    #[inline(always)]
    pub fn eliminate<const DENSE: bool>(
        &mut self,
        triangle: &Triangle,
        slot: usize,
        settle: &mut impl FnMut(usize, [f64; N]) -> [f64; N],
    ) -> [f64; N] {
        let gathered = self.values[slot];
        if !gathered.iter().fold(false, |any, it| any | (it.abs() > NEGLIGIBLE)) {
            return [0.0; N];
        }
        let solved = settle(slot, gathered.map(|it| if it.abs() > NEGLIGIBLE { it } else { 0.0 }));
        let count: usize = solved.iter().map(|&it| usize::from(it != 0.0)).sum();
        if count > 0 {
            let (line, values, marks) =
                (triangle.line(slot), &mut self.values[..], &mut self.marks[..]);
            self.work += count * (line.len() + 2);
            for entry in line {
                let other = entry.index as usize;
                values[other] = less(values[other], entry.value, solved);
                if !DENSE {
                    marks[other / 64] |= 1 << (other % 64);
                }
            }
        }
        solved
    }

    /// Substitutes through these entries, whether they meet zeros or not. Where lines are short, that
    /// costs less than the branches that would skip some. What a slot has gathered is left unscaled.
    #[inline(always)]
    pub fn stream<'a>(
        &mut self,
        entries: impl ExactSizeIterator<Item = &'a Entry>,
        scale: impl Fn(usize) -> f64,
    ) {
        let values = &mut self.values[..];
        self.work += N * entries.len();
        for &Entry { line, index, value } in entries {
            let (line, index) = (line as usize, index as usize);
            values[index] = less(values[index], value * scale(line), values[line]);
        }
    }

    /// Takes from a slot what the others in its line give it.
    #[inline]
    pub fn gather(&mut self, across: &Triangle, slot: usize) {
        let line = across.line(slot);
        self.work += N * line.len();
        self.values[slot] = line.iter().fold(self.values[slot], |sum, entry| {
            less(sum, entry.value, self.values[entry.index as usize])
        });
    }

    /// What all slots hold, for a caller who will leave them zero.
    pub fn unmarked(&mut self) -> &mut [[f64; N]] {
        self.marks.fill(0);
        &mut self.values
    }

    /// Substitutes from the first slot to the last. `settle` turns what a slot has gathered into
    /// its solved value, which stays in the slot.
    #[inline(always)]
    pub fn forward<const DENSE: bool>(
        &mut self,
        triangle: &Triangle,
        mut settle: impl FnMut(usize, [f64; N]) -> [f64; N],
    ) {
        if DENSE {
            for slot in 0..self.values.len() {
                self.values[slot] = self.eliminate::<true>(triangle, slot, &mut settle);
            }
            return;
        }
        for word in 0..self.marks.len() {
            let mut pending = self.marks[word];
            while pending != 0 {
                let bit = pending.trailing_zeros();
                let slot = word * 64 + bit as usize;
                self.values[slot] = self.eliminate::<false>(triangle, slot, &mut settle);
                pending = self.marks[word] & (!1 << bit);
            }
        }
    }

    /// Substitutes from the last slot to the first, and leaves all zeros.
    #[inline(always)]
    pub fn backward<const DENSE: bool>(
        &mut self,
        triangle: &Triangle,
        mut settle: impl FnMut(usize, [f64; N]) -> [f64; N],
    ) {
        if DENSE {
            for slot in (0..self.values.len()).rev() {
                self.eliminate::<true>(triangle, slot, &mut settle);
                self.values[slot] = [0.0; N];
            }
            return self.marks.fill(0);
        }
        for word in (0..self.marks.len()).rev() {
            while self.marks[word] != 0 {
                let bit = self.marks[word].ilog2();
                let slot = word * 64 + bit as usize;
                self.marks[word] ^= 1 << bit;
                self.eliminate::<false>(triangle, slot, &mut settle);
                self.values[slot] = [0.0; N];
            }
        }
    }
}

#[inline(always)]
fn less<const N: usize>(from: [f64; N], factor: f64, taken: [f64; N]) -> [f64; N] {
    std::array::from_fn(|at| from[at] - factor * taken[at])
}
