//! What stands for several handles or expressions at once: a family, an array, or any other iterator.

use super::{Constraint, Expr, Item, Variable};

/// A member of a list of handles or expressions: one of those, a reference to one, or a family's pair
/// of a key and one.
pub trait Member<T> {
    /// What it stands for.
    fn member(self) -> T;
}

impl<T, K, M: Member<T>> Member<T> for (K, M) {
    fn member(self) -> T {
        self.1.member()
    }
}

macro_rules! members {
    ($($member:ty => $target:ty),*) => {$(
        impl Member<$target> for $member {
            fn member(self) -> $target {
                self.into()
            }
        }

        impl Member<$target> for &$member {
            fn member(self) -> $target {
                <$member>::clone(self).into()
            }
        }
    )*};
}

members!(Variable => Item, Constraint => Item, Item => Item, Variable => Expr, Expr => Expr);

/// What can be [removed](crate::Model::remove): a handle, a reference to a family, or any list of handles.
pub trait Items {
    /// Each handle.
    fn items(self) -> impl Iterator<Item = Item>;
}

impl<I: IntoIterator<Item: Member<Item>>> Items for I {
    fn items(self) -> impl Iterator<Item = Item> {
        self.into_iter().map(Member::member)
    }
}

macro_rules! single_items {
    ($($handle:ty),*) => {$(
        impl Items for $handle {
            fn items(self) -> impl Iterator<Item = Item> {
                std::iter::once(self.into())
            }
        }
    )*};
}

single_items!(Variable, Constraint, Item);
