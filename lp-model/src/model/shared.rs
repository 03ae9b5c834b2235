//! A part of a model that its copies share until one changes it, so that an edit copies only the part it is in.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// An `Arc` would do, but each change through one is an atomic operation, and building a model is all changes.
#[derive(Debug)]
pub(super) enum Shared<T> {
    Own(T),
    Copy(Arc<T>),
}

impl<T: Default> Default for Shared<T> {
    #[inline]
    fn default() -> Self {
        Self::Own(T::default())
    }
}

impl<T: Clone> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self::Copy(match self {
            Self::Own(part) => Arc::new(part.clone()),
            Self::Copy(part) => Arc::clone(part),
        })
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        match self {
            Self::Own(part) => part,
            Self::Copy(part) => part,
        }
    }
}

impl<T: Clone + Default> Shared<T> {
    #[cold]
    fn make_own(&mut self) {
        if let Self::Copy(part) = std::mem::take(self) {
            *self = Self::Own(Arc::unwrap_or_clone(part));
        }
    }
}

impl<T: Clone + Default> DerefMut for Shared<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        if matches!(self, Self::Copy(_)) {
            self.make_own();
        }
        let Self::Own(part) = self else { unreachable!("it has just been made its own") };
        part
    }
}

#[cfg(test)]
mod tests {
    use crate::model::{Model, Raw};

    #[test]
    fn an_edit_copies_only_its_own_part() {
        let mut model = Model::new();
        let x = model.add_variable("x", 0..);
        let row = model.add_constraint("c", x.leq(1));
        let first = model.clone();
        model.set_rhs(row, 2);
        let second = model.clone();
        model.set_rhs(row, 3);
        let (old, new) = (second.raw(), model.raw());
        assert!(std::ptr::eq(old.columns(), new.columns()));
        assert!(std::ptr::eq(old.row_names(), new.row_names()));
        assert!(std::ptr::eq(&old.rows()[0].terms[..], &new.rows()[0].terms[..]));
        model.set_cost(x, 5);
        let texts = [first, second, model].map(|it| it.to_string().replace('\n', " "));
        assert_eq!(texts, ["min 0; c: x <= 1; ", "min 0; c: x <= 2; ", "min 5 x; c: x <= 3; "]);
    }
}
