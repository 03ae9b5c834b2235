//! What the main search and the sub-MIPs of its heuristics all share.

use std::cell::{Cell, RefCell};

use exact_lp_model::Model;
use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::LinearModel;

use super::domain::Substitution;
use super::frame::Frame;
use super::incumbent::{Incumbent, rounded};
use super::techniques::{Technique, Techniques};
use crate::Limit;
use crate::control::Control;

pub struct Shared<'a> {
    pub data: &'a LinearModel,
    pub frame: &'a Frame,
    pub incumbent: RefCell<Incumbent>,
    /// Roughly where the search sees the incumbent, if there is one.
    pub best_values: RefCell<Vec<f64>>,
    /// The variables that the search does without, in the order in which they left it.
    pub substitutions: RefCell<Vec<Substitution>>,
    /// The techniques that have had an effect.
    pub fired: Cell<Techniques>,
}

impl<'a> Shared<'a> {
    pub fn new(data: &'a LinearModel, frame: &'a Frame, incumbent: Incumbent) -> Self {
        let (best_values, substitutions, fired) = Default::default();
        let shared =
            Self { data, frame, incumbent: incumbent.into(), best_values, substitutions, fired };
        shared.note_incumbent();
        shared
    }

    /// The model with the lazy rows so far, which come after those of `data`.
    pub fn model(&self) -> Model {
        self.incumbent.borrow().model.clone()
    }

    fn note_incumbent(&self) {
        if let Some((_, point)) = &self.incumbent.borrow().best {
            self.best_values.replace(self.frame.floats(point));
        }
    }

    fn restored(&self, mut point: Vector) -> Vector {
        self.substitutions.borrow().iter().rev().for_each(|it| it.restore(&mut point));
        point
    }

    /// Offers a point of the search to the incumbent, and says whether it was taken.
    pub fn offer(&self, point: Vector, control: &mut Control) -> Result<bool, Limit> {
        let point = self.frame.point(self.restored(point));
        let is_taken = self.incumbent.borrow_mut().offer(point, control)?;
        Ok(is_taken.then(|| self.note_incumbent()).is_some())
    }

    /// Offers the best point whose integer variables have these values, rounded.
    pub fn offer_rounded(&self, values: &[f64], control: &mut Control) -> Result<bool, Limit> {
        let mut whole =
            self.restored(Vector { scaled: rounded(self.data, values), scale: Number::ONE }).scaled;
        for (column, value) in
            whole.iter_mut().enumerate().filter(|it| self.data.columns()[it.0].integer)
        {
            *value = self.frame.axis(column).outward(std::mem::take(value));
        }
        let is_taken = self.incumbent.borrow_mut().offer_whole(whole, control)?;
        Ok(is_taken.then(|| self.note_incumbent()).is_some())
    }

    /// Notes that a technique has had an effect, if it `has`, and passes that on.
    pub fn fires(&self, technique: Technique, has: bool) -> bool {
        if has {
            self.fired.set(self.fired.get().with(technique));
        }
        has
    }
}
