//! Indices of three kinds that cannot be mixed up, and vectors that take only one kind.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub usize);

        impl Key for $name {
            fn new(index: usize) -> Self {
                Self(index)
            }
            fn get(self) -> usize {
                self.0
            }
        }
    )*};
}

index_types! {
    /// An equation of the standard form.
    Row;
    /// A variable of the standard form. Bland's rule goes by this number.
    Column;
    /// A place in the ordered basis.
    Position;
}

pub trait Key: Copy {
    fn new(index: usize) -> Self;
    fn get(self) -> usize;
}

/// A vector of `T`, indexed by `K`.
#[derive(Debug, Clone)]
pub struct By<K, T> {
    pub items: Vec<T>,
    key: PhantomData<K>,
}

impl<K: Key, T> By<K, T> {
    pub fn keys(&self) -> impl Iterator<Item = K> + use<K, T> {
        (0..self.items.len()).map(K::new)
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &T)> {
        self.keys().zip(&self.items)
    }
}

impl<K, T> From<Vec<T>> for By<K, T> {
    fn from(items: Vec<T>) -> Self {
        Self { items, key: PhantomData }
    }
}

impl<K, T> FromIterator<T> for By<K, T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<K: Key, T> Index<K> for By<K, T> {
    type Output = T;
    fn index(&self, key: K) -> &T {
        &self.items[key.get()]
    }
}

impl<K: Key, T> IndexMut<K> for By<K, T> {
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.items[key.get()]
    }
}
