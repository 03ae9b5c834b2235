//! The handles of an indexed variable or constraint.

use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::iter::{Copied, Zip};
use std::ops::Index;
use std::slice::Iter;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::key::{Key, member_name};

/// The handles of `ship[p in …, m in …]`, by key and in the order of declaration.
///
/// `H` is [`Variable`](crate::Variable) or [`Constraint`](crate::Constraint), and `N` is the number
/// of indices. The key type `K` is that of the index, or with several indices their tuple.
///
/// ```
/// # use exact_lp::prelude::*;
/// let lp = lp! { var x[city in ["Oslo", "Rome"], day in 1..=2]; x["Rome", 2] >= 5 };
/// let best = lp.solve()?;
/// assert_eq!(best[lp.x[("Rome", 2)]], ratio(5, 1));
/// assert_eq!(lp.x.get(("Rome", 3)), None);
/// for ((city, day), variable) in &lp.x {
///     println!("{city} on day {day}: {}", best[variable]);
/// }
/// # Ok::<(), SolveError>(())
/// ```
#[derive(Clone)]
pub struct Family<H, K, const N: usize = 1> {
    name: &'static str,
    keys: Vec<K>,
    handles: Vec<H>,
    positions: HashTable<usize>,
    hasher: DefaultHashBuilder,
}

impl<H: Copy, K, const N: usize> Family<H, K, N> {
    pub(crate) fn new(name: &'static str) -> Self {
        let (positions, hasher) = Default::default();
        Self { name, keys: Vec::new(), handles: Vec::new(), positions, hasher }
    }

    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    /// How many members there are.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Each key with its handle.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.into_iter()
    }

    /// The keys.
    pub fn keys(&self) -> Iter<'_, K> {
        self.keys.iter()
    }

    /// The handles.
    pub fn handles(&self) -> Copied<Iter<'_, H>> {
        self.handles.iter().copied()
    }
}

impl<H: Copy, K: Hash + Eq, const N: usize> Family<H, K, N> {
    /// The handle with this key, if there is one.
    pub fn get(&self, key: impl Key<K, N>) -> Option<H> {
        self.find(&key, 0).map(|(_, &handle)| handle)
    }

    /// The position and the handle of a key, which is looked for at `guess` first.
    #[inline]
    pub(crate) fn find(&self, key: &impl Key<K, N>, guess: usize) -> Option<(usize, &H)> {
        let key = key.to_key()?;
        let is_at = |&position: &usize| self.keys.get(position) == Some(&key);
        let hashed = || self.positions.find(self.hasher.hash_one(&key), is_at).copied();
        Some(guess)
            .filter(is_at)
            .or_else(hashed)
            .map(|position| (position, &self.handles[position]))
    }

    /// Adds a member, unless its key is taken.
    pub(crate) fn insert(&mut self, key: K, handle: H) -> bool {
        let rehash = |&at: &usize| self.hasher.hash_one(&self.keys[at]);
        let same = |&at: &usize| self.keys[at] == key;
        let Entry::Vacant(entry) = self.positions.entry(self.hasher.hash_one(&key), same, rehash)
        else {
            return false;
        };
        entry.insert(self.keys.len());
        self.keys.push(key);
        self.handles.push(handle);
        true
    }
}

/// Panics if no member has the key; [`Family::get`] does not.
impl<H: Copy, K: Hash + Eq, Q: Key<K, N>, const N: usize> Index<Q> for Family<H, K, N> {
    type Output = H;

    #[track_caller]
    fn index(&self, key: Q) -> &H {
        match self.find(&key, 0) {
            Some((_, handle)) => handle,
            None => panic!("the model has no `{}`", member_name(self.name, &key.parts())),
        }
    }
}

impl<'a, H: Copy, K, const N: usize> IntoIterator for &'a Family<H, K, N> {
    type Item = (&'a K, H);
    type IntoIter = Zip<Iter<'a, K>, Copied<Iter<'a, H>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys().zip(self.handles())
    }
}

impl<H: Copy + fmt::Debug, K: fmt::Debug, const N: usize> fmt::Debug for Family<H, K, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
