//! A model put together by the rules of `lp!`: stated bounds intersect, and a variable is at least
//! 0 unless it is free or has a stated lower bound.
//!
//! The compiler, for `expect`, and the expanded program both build through this one type, so the
//! model that is proved is the model that runs.

use std::sync::Arc;

use crate::bounds::Interval;
use crate::data::{Data, Sense, Terms};
use crate::handle::Owner;
use crate::model::Model;
use crate::number::Number;

/// What `free`, `int` or `bin` says of a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// It has no default lower bound.
    Free,
    /// It is whole.
    Integer,
    /// It is 0 or 1.
    Binary,
}

/// A model under construction.
#[derive(Debug)]
pub struct Assembly {
    data: Data,
    owner: Owner,
    free: Vec<usize>,
}

impl Default for Assembly {
    fn default() -> Self {
        Self { data: Data::default(), owner: Owner::fresh(), free: Vec::new() }
    }
}

impl Assembly {
    /// The mark on the handles of the model.
    pub fn owner(&self) -> Owner {
        self.owner
    }

    /// Adds a variable and gives its column.
    pub fn variable(&mut self, name: &str) -> usize {
        self.data.push_column(self.owner, name, Interval::default())
    }

    /// Sets the objective, of which there is none yet.
    pub fn objective(&mut self, maximize: bool, terms: &[(usize, Number)], constant: Number) {
        self.data.sense = if maximize { Sense::Maximize } else { Sense::Minimize };
        self.data.constant = constant;
        terms.iter().for_each(|(column, cost)| self.data.columns[*column].cost += cost);
    }

    /// Adds a row and gives its index. An empty name stands for the row's number.
    pub fn row(&mut self, name: &str, terms: Terms, bounds: Interval) -> usize {
        self.data.push_row(self.owner, name, terms, bounds)
    }

    /// Intersects a variable's bounds with these.
    pub fn bound(&mut self, column: usize, bounds: Interval) {
        self.data.columns[column].bounds.intersect(bounds);
    }

    /// Applies `free`, `int` or `bin`.
    pub fn mark(&mut self, column: usize, mark: Mark) {
        match mark {
            Mark::Free => self.free.push(column),
            Mark::Integer | Mark::Binary => self.data.columns[column].integer = true,
        }
        if mark == Mark::Binary {
            self.bound(column, Interval::UNIT);
        }
    }

    /// The model, which is invalid if there is a `fault`.
    pub fn finish(mut self, fault: Option<String>) -> Model {
        self.free.sort_unstable();
        for (index, column) in self.data.columns.iter_mut().enumerate() {
            if column.bounds.lower.is_none() && self.free.binary_search(&index).is_err() {
                column.bounds.lower = Some(Number::ZERO);
            }
        }
        self.data.fault = fault;
        Model { data: Arc::new(self.data), owner: self.owner }
    }
}
