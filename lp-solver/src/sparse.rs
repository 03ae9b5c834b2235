//! A sparse matrix, stored line by line. A line is a column or a row, as the owner says.

/// Lines of `(index, value)` entries, laid end to end.
#[derive(Debug, Clone)]
pub struct Sparse<T> {
    starts: Vec<usize>,
    entries: Vec<(usize, T)>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T> Sparse<T> {
    pub fn with_capacity(lines: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(lines + 1);
        starts.push(0);
        Self { starts, entries: Vec::with_capacity(entries) }
    }

    pub fn line_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn line(&self, index: usize) -> &[(usize, T)] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    pub fn lines(
        &self,
    ) -> impl ExactSizeIterator<Item = &[(usize, T)]> + DoubleEndedIterator + Clone {
        self.starts.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    pub fn entries(&self) -> &[(usize, T)] {
        &self.entries
    }

    /// Adds an entry to the line that the next [`push_line`](Self::push_line) will close.
    #[inline]
    pub fn push(&mut self, index: usize, value: T) {
        self.entries.push((index, value));
    }

    #[inline]
    pub fn push_line(&mut self, entries: impl IntoIterator<Item = (usize, T)>) {
        self.entries.extend(entries);
        self.starts.push(self.entries.len());
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
    }

    /// Replaces each entry's index `i` with `new[i]`.
    pub fn renumber(&mut self, new: &[usize]) {
        for entry in &mut self.entries {
            entry.0 = new[entry.0];
        }
    }

    /// The same pattern, with `convert(line, index, value)` for each value.
    pub fn map<U>(&self, mut convert: impl FnMut(usize, usize, &T) -> U) -> Sparse<U> {
        let mut entries = Vec::with_capacity(self.entries.len());
        for (number, line) in self.lines().enumerate() {
            entries
                .extend(line.iter().map(|(index, value)| (*index, convert(number, *index, value))));
        }
        Sparse { starts: self.starts.clone(), entries }
    }
}

impl<T: Clone + Default> Sparse<T> {
    /// The matrix whose `count` lines run across the given ones.
    pub fn across<'a>(lines: impl Iterator<Item = &'a [(usize, T)]> + Clone, count: usize) -> Self
    where
        T: 'a,
    {
        let mut starts = vec![0; count + 2];
        for line in lines.clone() {
            for (index, _) in line {
                starts[index + 2] += 1;
            }
        }
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        // A problem goes on to add a logical for each of its rows.
        let mut entries = Vec::with_capacity(starts[count + 1] + lines.size_hint().0);
        entries.resize(starts[count + 1], (0, T::default()));
        for (number, line) in lines.enumerate() {
            for (index, value) in line {
                entries[starts[index + 1]] = (number, value.clone());
                starts[index + 1] += 1;
            }
        }
        starts.pop();
        Self { starts, entries }
    }
}
