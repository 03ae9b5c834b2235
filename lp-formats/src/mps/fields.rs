//! The fields of a line: separated by blanks, or in fixed columns.

use std::ops::{Deref, Range};

/// More than any line may have, so that a line with too many is seen to have too many.
const MOST: usize = 8;

/// Where the six fields of fixed format are. Columns 73 to 80 held a card's sequence number.
const COLUMNS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..38, 39..47, 49..72];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Free,
    Fixed,
}

/// The fields of a line that are not blank.
#[derive(Debug, Default)]
pub struct Fields<'a> {
    fields: [&'a str; MOST],
    count: usize,
}

impl<'a> Fields<'a> {
    pub fn free(line: &'a str) -> Self {
        let mut fields = Self::default();
        let Some(marks) = non_blanks(line.as_bytes()) else {
            line.split_ascii_whitespace().take(MOST).for_each(|word| fields.push(word));
            return fields;
        };
        let (mut starts, mut lasts) = (marks & !(marks << 1), marks & !(marks >> 1));
        while starts != 0 && fields.count < MOST {
            fields
                .push(&line[starts.trailing_zeros() as usize..lasts.trailing_zeros() as usize + 1]);
            (starts, lasts) = (starts & (starts - 1), lasts & (lasts - 1));
        }
        fields
    }

    /// The fields in their fixed columns, if nothing stands between or after them.
    pub fn fixed(line: &'a str) -> Option<Self> {
        let offset =
            |column: usize| line.char_indices().nth(column).map_or(line.len(), |pair| pair.0);
        let (mut fields, mut end) = (Self::default(), 0);
        for (index, columns) in COLUMNS.into_iter().enumerate() {
            let field = line[offset(columns.start)..offset(columns.end)].trim();
            if !line[end..offset(columns.start)].trim().is_empty() {
                return None;
            } else if matches!(index, 2 | 4) && field.starts_with("$ ") {
                return Some(fields);
            } else if !field.is_empty() {
                fields.push(field);
            }
            end = offset(columns.end);
        }
        // A last field that runs up to the sequence number may well run on into it.
        (line[offset(80)..].trim().is_empty() && (end == line.len() || line[..end].ends_with(' ')))
            .then_some(fields)
    }

    fn push(&mut self, field: &'a str) {
        self.fields[self.count] = field;
        self.count += 1;
    }

    /// Drops the first field from `first` on that `is_comment`, and all after it.
    pub fn cut_at(&mut self, first: usize, is_comment: impl Fn(&str) -> bool) {
        self.count =
            (first..self.count).find(|&index| is_comment(self.fields[index])).unwrap_or(self.count);
    }
}

/// A bit for each byte that is not blank, in a line that is short and has no control characters. Eight are
/// looked at together, since a branch for each byte would be a fifth of reading a file.
fn non_blanks(line: &[u8]) -> Option<u64> {
    const EACH: u64 = u64::MAX / 0xff;
    const TOPS: u64 = 0x80 * EACH;
    let mut padded = [b' '; 64];
    padded.get_mut(..line.len())?.copy_from_slice(line);
    let (mut marks, mut plain) = (0, TOPS);
    for (at, chunk) in padded.as_chunks().0.iter().enumerate() {
        let word = u64::from_le_bytes(*chunk);
        let at_least = |byte: u8| (((word | TOPS) - u64::from(byte) * EACH) | word) & TOPS;
        plain &= at_least(b' ');
        // The product gathers the top bit of each byte into the last.
        marks |= ((at_least(b'!') >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * at);
    }
    (plain == TOPS).then_some(marks)
}

impl<'a> Deref for Fields<'a> {
    type Target = [&'a str];
    fn deref(&self) -> &[&'a str] {
        &self.fields[..self.count]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_fields_are_the_words_of_the_line() {
        let pieces = [" ", "a", "   ", "é", "!", "\t", "longer", "\u{1}", "~\u{7f}", "\u{a0}"];
        for seed in 0..20_000u64 {
            let piece = |at: u64| {
                (seed * 64 + at)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                    .rotate_left(23)
                    .wrapping_mul(0xbf58_476d_1ce4_e5b9)
                    >> 40
            };
            let kinds = if seed % 3 == 0 { pieces.len() } else { 5 } as u64;
            let line =
                String::from_iter((0..seed % 50).map(|at| pieces[(piece(at) % kinds) as usize]));
            let words = Vec::from_iter(line.split_ascii_whitespace().take(MOST));
            assert_eq!(*Fields::free(&line), words, "{line:?}");
        }
    }
}
