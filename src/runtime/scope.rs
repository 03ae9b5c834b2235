//! Where in a model the program is, so that a fault in the data can name its place.

use std::cell::OnceCell;
use std::fmt::{self, Debug, Display};

use crate::key::member_name;

/// An index is shown up to this many characters, since it may be a whole record.
const SHOWN_CHARACTERS: usize = 60;

/// The first fault in a model's data.
#[derive(Default)]
pub struct Fault(pub(super) OnceCell<String>);

impl Fault {
    pub fn new() -> Self {
        Self::default()
    }
}

/// A statement, or a place within one. Scopes are linked on the stack, and cost nothing to speak
/// of until one fails.
pub enum Scope<'a> {
    Statement(&'a Fault, &'static str),
    /// The body of a loop, with the name and value of an index.
    Index(&'a Scope<'a>, &'static str, &'a dyn Debug),
    /// One member of a family, with the kind of the family, its name and the member's indices.
    Member(&'a Fault, &'static str, &'static str, &'a [&'a dyn Debug]),
}

impl Scope<'_> {
    #[cold]
    pub(super) fn fail(&self, reason: impl Display) {
        let (mut scope, mut indices) = (self, Vec::new());
        let (fault, place) = loop {
            match *scope {
                Scope::Statement(fault, place) => break (fault, place.to_owned()),
                Scope::Member(fault, kind, family, key) => {
                    break (fault, format!("{kind} `{}`", member_name(family, key)));
                }
                Scope::Index(outer, name, value) => {
                    indices.push((name, value));
                    scope = outer;
                }
            }
        };
        fault.0.get_or_init(|| {
            let shown = indices.iter().rev().map(|(name, value)| {
                let value: String = format!("{value:?}").chars().take(SHOWN_CHARACTERS).collect();
                format!("{name} = {value}")
            });
            let indices = shown.collect::<Vec<String>>().join(", ");
            let separator = if indices.is_empty() { "" } else { ", where " };
            format!("in {place}{separator}{indices}: {reason}")
        });
    }
}

/// Shows an index by its `Debug`, if it has one.
pub struct Shown<'a, T>(pub &'a T);

pub trait Show<'a> {
    fn show(self) -> &'a dyn Debug;
}

impl<'a, T: Debug> Show<'a> for &&Shown<'a, T> {
    fn show(self) -> &'a dyn Debug {
        self.0
    }
}

impl<'a, T> Show<'a> for &Shown<'a, T> {
    fn show(self) -> &'a dyn Debug {
        &Opaque
    }
}

struct Opaque;

impl Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("…")
    }
}
