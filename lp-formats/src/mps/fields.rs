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
        line.split_ascii_whitespace().take(MOST).for_each(|word| fields.push(word));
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

impl<'a> Deref for Fields<'a> {
    type Target = [&'a str];
    fn deref(&self) -> &[&'a str] {
        &self.fields[..self.count]
    }
}
