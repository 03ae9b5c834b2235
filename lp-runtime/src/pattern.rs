//! The places of a slice such as `flow[v, _]`, and the keys that they match.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::RangeInclusive;

use crate::expansion::Integer;
use crate::key::{ToIndex, for_each_size};

/// The `_` of a slice. It is not `Clone`, and so never a key.
pub struct Any;

/// An index that a slice gives.
pub struct Given<Q>(pub Q);

/// A range that a slice gives.
pub struct Span(pub(crate) RangeInclusive<i128>);

/// What one index of a key must be.
pub enum Slot<K> {
    Any,
    Is(K),
    /// With the number that an index is.
    Within(RangeInclusive<i128>, fn(&K) -> Option<i128>),
}

impl<K: Hash + Eq> Slot<K> {
    fn given(&self) -> Option<&K> {
        if let Self::Is(own) = self { Some(own) } else { None }
    }

    fn span(&self, place: u32) -> Option<(u32, RangeInclusive<i128>)> {
        if let Self::Within(range, _) = self { Some((place, range.clone())) } else { None }
    }

    fn rank(&self, index: &K) -> Option<i128> {
        if let Self::Within(_, number) = self { number(index) } else { None }
    }

    fn matches(&self, index: &K) -> bool {
        match self {
            Self::Any => true,
            Self::Is(own) => own == index,
            Self::Within(range, number) => {
                number(index).is_some_and(|number| range.contains(&number))
            }
        }
    }
}

/// One place of a slice.
#[diagnostic::on_unimplemented(message = "this does not pick indices of type `{K}`")]
pub trait ToSlot<K> {
    /// Nothing if it gives a value that no `K` has.
    fn to_slot(&self) -> Option<Slot<K>>;
}

impl<K> ToSlot<K> for Any {
    fn to_slot(&self) -> Option<Slot<K>> {
        Some(Slot::Any)
    }
}

impl<K, Q: ToIndex<K>> ToSlot<K> for Given<Q> {
    fn to_slot(&self) -> Option<Slot<K>> {
        self.0.to_index().map(Slot::Is)
    }
}

impl<K: Integer> ToSlot<K> for Span {
    fn to_slot(&self) -> Option<Slot<K>> {
        Some(Slot::Within(self.0.clone(), K::widened))
    }
}

/// The places of a slice, such as `[v, _]`.
#[diagnostic::on_unimplemented(message = "this slice does not fit keys of type `{K}`")]
pub trait Pattern<K> {
    type Partial: Partial<K>;
    fn to_partial(&self) -> Option<Self::Partial>;
}

/// A key of which only some indices are fixed.
pub trait Partial<K> {
    /// A bit for each index that is.
    fn fixed(&self) -> u32;
    /// The hash of those indices of `key`, or else of its own.
    fn hash(&self, key: Option<&K>, hasher: &impl BuildHasher) -> u64;
    /// The place of its first range, and that range.
    fn span(&self) -> Option<(u32, RangeInclusive<i128>)>;
    /// The index of `key` at that place.
    fn rank(&self, key: &K) -> Option<i128>;
    fn matches(&self, key: &K) -> bool;
}

/// A family with one index has only a range for a slice.
impl<K: Hash + Eq + Integer> Pattern<K> for (Span,) {
    type Partial = Slot<K>;

    fn to_partial(&self) -> Option<Slot<K>> {
        self.0.to_slot()
    }
}

impl<K: Hash + Eq> Partial<K> for Slot<K> {
    fn fixed(&self) -> u32 {
        0
    }

    fn hash(&self, _: Option<&K>, _: &impl BuildHasher) -> u64 {
        0
    }

    fn span(&self) -> Option<(u32, RangeInclusive<i128>)> {
        self.span(0)
    }

    fn rank(&self, key: &K) -> Option<i128> {
        self.rank(key)
    }

    fn matches(&self, key: &K) -> bool {
        self.matches(key)
    }
}

macro_rules! patterns {
    ($($count:literal: $($at:tt $key:ident $query:ident),*;)*) => {$(
        impl<$($key: Hash + Eq, $query: ToSlot<$key>),*> Pattern<($($key,)*)> for ($($query,)*) {
            type Partial = ($(Slot<$key>,)*);
            fn to_partial(&self) -> Option<Self::Partial> {
                Some(($(self.$at.to_slot()?,)*))
            }
        }
        impl<$($key: Hash + Eq),*> Partial<($($key,)*)> for ($(Slot<$key>,)*) {
            fn fixed(&self) -> u32 {
                $(u32::from(self.$at.given().is_some()) << $at)|*
            }

            fn hash(&self, key: Option<&($($key,)*)>, hasher: &impl BuildHasher) -> u64 {
                let mut state = hasher.build_hasher();
                $(if let Some(own) = self.$at.given() {
                    key.map_or(own, |key| &key.$at).hash(&mut state);
                })*
                state.finish()
            }

            fn matches(&self, key: &($($key,)*)) -> bool {
                $(self.$at.matches(&key.$at))&&*
            }

            fn span(&self) -> Option<(u32, RangeInclusive<i128>)> {
                None$(.or_else(|| self.$at.span($at)))*
            }

            fn rank(&self, key: &($($key,)*)) -> Option<i128> {
                None$(.or_else(|| self.$at.rank(&key.$at)))*
            }
        }
    )*};
}

for_each_size!(patterns);
