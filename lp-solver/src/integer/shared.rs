//! What the main search and the sub-MIPs of its heuristics all share.

use std::cell::{Cell, RefCell};

use exact_lp_model::contents::LinearModel;

use super::incumbent::Incumbent;
use super::techniques::{Technique, Techniques};

pub struct Shared<'a> {
    pub data: &'a LinearModel,
    pub incumbent: RefCell<Incumbent>,
    /// The techniques that have had an effect.
    pub fired: Cell<Techniques>,
}

impl<'a> Shared<'a> {
    pub fn new(data: &'a LinearModel, incumbent: Incumbent) -> Self {
        Self { data, incumbent: incumbent.into(), fired: Cell::default() }
    }

    /// Notes that a technique has had an effect, if it `has`, and passes that on.
    pub fn fires(&self, technique: Technique, has: bool) -> bool {
        if has {
            self.fired.set(self.fired.get().with(technique));
        }
        has
    }
}
