//! What a family holds: its keys and their values, in order and by key.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, Hash};
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::key::{Key, member_name};
use crate::pattern::Partial;

/// The members of a family, or of one that is being built.
pub struct Members<H, K, const N: usize> {
    pub(crate) name: &'static str,
    pub(crate) keys: Vec<K>,
    pub(crate) values: Vec<H>,
    positions: HashTable<usize>,
    hasher: DefaultHashBuilder,
    /// For each choice of indices that a slice has fixed so far.
    groupings: Mutex<Vec<(u32, Arc<Grouping>)>>,
    /// The same for slices with a range, by its place too.
    rankings: Mutex<BTreeMap<(u32, u32), Ranking>>,
}

/// For each member the hash of its group, the index that a range picks by, and its position.
type Ranking = BTreeSet<(u64, i128, usize)>;

/// The members in groups, by the hash of some of their indices. Each group is a list in order.
struct Grouping {
    /// The hash of each group, and its first member.
    firsts: HashTable<(u64, usize)>,
    /// For each member the next of its group, or one beyond the last of all.
    next: Vec<usize>,
}

impl<H, K, const N: usize> Members<H, K, N> {
    /// None so far.
    pub fn new(name: &'static str) -> Self {
        let (positions, hasher, groupings, rankings) = Default::default();
        Self { name, keys: Vec::new(), values: Vec::new(), positions, hasher, groupings, rankings }
    }

    /// The keys, in order.
    pub fn keys(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }

    /// The values, in order.
    pub fn values(&self) -> std::slice::Iter<'_, H> {
        self.values.iter()
    }

    /// The values whose keys have the indices that `partial` fixes. The first slice of a kind
    /// groups all members, and after that each takes time for its own alone.
    pub(crate) fn slice<P: Partial<K>>(&self, partial: P) -> impl Iterator<Item = &H> {
        let hash = partial.hash(None, &self.hasher);
        let ranked =
            partial.span().map(|(place, range)| self.ranked(&partial, place, (hash, range)));
        let grouping = ranked.is_none().then(|| self.grouping(&partial));
        let first = grouping
            .as_ref()
            .and_then(|it| it.firsts.find(hash, |group| group.0 == hash))
            .map(|group| group.1);
        let next =
            move |&at: &usize| Some(grouping.as_ref()?.next[at]).filter(|&at| at < self.keys.len());
        let group = std::iter::successors(first, next).chain(ranked.into_iter().flatten());
        group.filter(move |&at| partial.matches(&self.keys[at])).map(|at| &self.values[at])
    }

    /// The positions, in order, of the members of one group whose index at `place` is within a range.
    fn ranked(
        &self,
        partial: &impl Partial<K>,
        place: u32,
        (hash, range): (u64, RangeInclusive<i128>),
    ) -> Vec<usize> {
        let mut rankings = self.rankings.lock().unwrap_or_else(PoisonError::into_inner);
        let ranking = rankings.entry((partial.fixed(), place)).or_insert_with(|| {
            let entry = |(at, key): (usize, &K)| {
                Some((partial.hash(Some(key), &self.hasher), partial.rank(key)?, at))
            };
            self.keys.iter().enumerate().filter_map(entry).collect()
        });
        let after = ranking.range((hash, *range.start(), 0)..);
        let mut positions = Vec::from_iter(
            after.take_while(|it| it.0 == hash && it.1 <= *range.end()).map(|it| it.2),
        );
        positions.sort_unstable();
        positions
    }

    fn grouping(&self, partial: &impl Partial<K>) -> Arc<Grouping> {
        let mut groupings = self.groupings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = groupings.iter().find(|pair| pair.0 == partial.fixed()) {
            return known.clone();
        }
        let (mut firsts, mut next) = (HashTable::<(u64, usize)>::new(), vec![0; self.keys.len()]);
        for (at, key) in self.keys.iter().enumerate().rev() {
            let hash = partial.hash(Some(key), &self.hasher);
            let entry = firsts.entry(hash, |group| group.0 == hash, |group| group.0);
            next[at] =
                std::mem::replace(&mut entry.or_insert((hash, self.keys.len())).get_mut().1, at);
        }
        let grouping = Arc::new(Grouping { firsts, next });
        groupings.push((partial.fixed(), grouping.clone()));
        grouping
    }
}

impl<H, K: Hash + Eq, const N: usize> Members<H, K, N> {
    /// The position and the value of a key, which is looked for at `guess` first.
    #[inline]
    pub(crate) fn find(&self, key: &impl Key<K, N>, guess: usize) -> Option<(usize, &H)> {
        let key = key.to_key()?;
        let is_at = |&position: &usize| self.keys.get(position) == Some(&key);
        let hashed = || self.positions.find(self.hasher.hash_one(&key), is_at).copied();
        Some(guess).filter(is_at).or_else(hashed).map(|position| (position, &self.values[position]))
    }

    /// The value of a key that must be there.
    #[track_caller]
    pub(crate) fn expect(&self, key: &impl Key<K, N>) -> &H {
        match self.find(key, 0) {
            Some((_, value)) => value,
            None => panic!("the model has no `{}`", member_name(self.name, &key.parts())),
        }
    }

    /// Adds a member, unless its key is taken.
    pub(crate) fn insert(&mut self, key: K, value: H) -> bool {
        let rehash = |&at: &usize| self.hasher.hash_one(&self.keys[at]);
        let same = |&at: &usize| self.keys[at] == key;
        let Entry::Vacant(entry) = self.positions.entry(self.hasher.hash_one(&key), same, rehash)
        else {
            return false;
        };
        entry.insert(self.keys.len());
        self.keys.push(key);
        self.values.push(value);
        true
    }
}
