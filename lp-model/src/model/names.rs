//! A list of names in one buffer, with look-up by name that costs nothing until it is used.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};

/// Up to this many names, comparing them all is quicker than building a table.
const SCAN_LIMIT: usize = 8;

/// The names of a model's variables or of its rows, in order.
#[derive(Debug, Clone, Default)]
pub struct Names {
    list: List,
    index: OnceLock<Index>,
}

#[derive(Debug, Clone, Default, PartialEq)]
struct List {
    text: String,
    ends: Vec<usize>,
    /// By position, up to the last that is forgotten.
    forgotten: Vec<bool>,
}

impl List {
    fn is_known(&self, position: usize) -> bool {
        self.forgotten.get(position) != Some(&true)
    }

    /// The first that is `name`, among the first `count`.
    fn scan(&self, name: &str, count: usize) -> Option<usize> {
        let mut start = 0;
        for at in 0..count {
            let end = self.ends[at];
            if end - start == name.len() && self.text[start..end] == *name && self.is_known(at) {
                return Some(at);
            }
            start = end;
        }
        None
    }

    #[inline]
    fn get(&self, position: usize) -> &str {
        let start = if position == 0 { 0 } else { self.ends[position - 1] };
        &self.text[start..self.ends[position]]
    }
}

#[derive(Debug, Clone, Default)]
struct Index {
    hasher: DefaultHashBuilder,
    table: HashTable<usize>,
    first_repeat: Option<usize>,
}

impl Names {
    /// How many names there are.
    pub fn count(&self) -> usize {
        self.list.ends.len()
    }

    /// The name at `position`.
    #[inline]
    pub fn get(&self, position: usize) -> &str {
        self.list.get(position)
    }

    /// All names, in order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.count()).map(|position| self.get(position))
    }

    /// Appends a name.
    pub fn push(&mut self, name: &str) {
        let Self { list, index } = self;
        list.text.push_str(name);
        list.ends.push(list.text.len());
        if let Some(index) = index.get_mut() {
            index.insert(list, list.ends.len() - 1);
        }
    }

    /// Appends the name of a row that was given none: `#` and its number, which no label can be.
    pub fn push_numbered(&mut self, number: usize) {
        // By hand, since `write!` would be a thirtieth of building and solving a small model.
        fn push_digits(text: &mut String, number: usize) {
            if number >= 10 {
                push_digits(text, number / 10);
            }
            text.push(char::from(b'0' + (number % 10) as u8));
        }
        self.list.text.push('#');
        push_digits(&mut self.list.text, number);
        self.push("");
    }

    /// Frees a name. It keeps its position, but is no longer found.
    pub(super) fn forget(&mut self, position: usize) {
        let Self { list, index } = self;
        list.forgotten.resize(list.ends.len(), false);
        list.forgotten[position] = true;
        match index.get_mut() {
            Some(Index { hasher, table, first_repeat: None }) => {
                let hash = hasher.hash_one(list.get(position));
                _ = table.find_entry(hash, |&other| other == position).map(|it| it.remove());
            }
            _ => drop(index.take()),
        }
    }

    /// The names that are not forgotten.
    pub(super) fn known(&self) -> Self {
        let mut known = Self::default();
        (0..self.count())
            .filter(|&at| self.list.is_known(at))
            .for_each(|at| known.push(self.get(at)));
        known
    }

    /// The first position with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        if self.count() <= SCAN_LIMIT {
            return self.list.scan(name, self.count());
        }
        let index = self.index();
        index.table.find(index.hasher.hash_one(name), |&other| self.get(other) == name).copied()
    }

    /// The first name that is used twice.
    pub fn first_repeat(&self) -> Option<&str> {
        let position = if self.count() <= SCAN_LIMIT {
            (1..self.count()).find(|&at| self.list.scan(self.get(at), at).is_some())
        } else {
            self.index().first_repeat
        };
        position.map(|position| self.get(position))
    }

    /// `stem` if no name is the same, or else `stem` with the first free number after it.
    pub fn unused(&self, stem: impl fmt::Display) -> String {
        let mut name = stem.to_string();
        let mut suffix = 1;
        while self.find(&name).is_some() {
            suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        name
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let table = HashTable::with_capacity(self.count());
            let mut index = Index { table, ..Index::default() };
            for position in (0..self.count()).filter(|&at| self.list.is_known(at)) {
                index.insert(&self.list, position);
            }
            index
        })
    }
}

impl Index {
    fn insert(&mut self, names: &List, position: usize) {
        let name = names.get(position);
        let hash = |&position: &usize| self.hasher.hash_one(names.get(position));
        let entry = self.table.entry(hash(&position), |&other| names.get(other) == name, hash);
        if *entry.or_insert(position).get() != position {
            self.first_repeat.get_or_insert(position);
        }
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.list == other.list
    }
}

/// `text` with the characters that could steer a terminal written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    let escape = |c: char| if steers(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(escape).collect::<String>().into()
}
