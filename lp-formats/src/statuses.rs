//! The statuses of a basis, by the names or the numbers that another solver has for a model's parts.
//!
//! Its model may have more than ours: a variable for the objective's constant, a variable for a range, or
//! a second row for one.

use exact_lp_model::contents::{Data, Statuses};
use exact_lp_model::{Basis, BasisStatus};

use crate::ReadError;
use crate::aliases::Aliases;
use crate::draft::CONSTANT_NAME;
use crate::error::quote;
use crate::write::names::Rules;

/// A variable or a row, as a file names it.
#[derive(Debug, Clone, Copy)]
pub enum Key<'a> {
    Name(&'a str),
    /// Counted from 0.
    Number(usize),
}

/// Whether a name is one that a writer gives to the objective's constant.
pub fn is_constant(name: &str) -> bool {
    name == CONSTANT_NAME
        || name
            .strip_prefix("Constant")
            .is_some_and(|rest| rest.bytes().all(|it| it.is_ascii_digit()))
}

/// The name of the row whose range a variable of this name would stand for, in Gurobi or CPLEX.
pub fn ranged_row(name: &str) -> Option<&str> {
    name.strip_prefix("MPS_Rg").or(name.strip_prefix("Rg"))
}

pub struct Collector<'a> {
    pub data: &'a Data,
    pub columns: Aliases<'a>,
    pub rows: Aliases<'a>,
    /// The rows that have two sides, in order.
    pub ranges: Vec<usize>,
    pub all: Vec<Option<BasisStatus>>,
    /// What the second halves of ranges, and Gurobi's variables for them, say of their rows.
    halves: Vec<(usize, BasisStatus)>,
}

impl<'a> Collector<'a> {
    pub fn new(data: &'a Data) -> Self {
        let is_range = |&row: &usize| {
            let bounds = &data.rows()[row].bounds;
            bounds.lower.is_some() && bounds.upper.is_some() && !bounds.is_point()
        };
        Self {
            data,
            columns: Aliases::new(data.column_names()),
            rows: Aliases::of_rows(data.row_names()),
            ranges: (0..data.rows().len()).filter(is_range).collect(),
            all: vec![None; data.columns().len() + data.rows().len()],
            halves: Vec::new(),
        }
    }

    /// The row with two sides that has this name.
    pub fn range(&self, name: &str) -> Option<usize> {
        self.rows.find(name).filter(|row| self.ranges.binary_search(row).is_ok())
    }

    /// The side of a range that its file gave as the right-hand side, or else the other.
    pub fn side(&self, row: usize, is_given: bool) -> BasisStatus {
        if self.data.rows()[row].hangs_from_upper == is_given {
            BasisStatus::AtUpper
        } else {
            BasisStatus::AtLower
        }
    }

    pub fn column(&mut self, key: Key, status: BasisStatus) -> Result<(), String> {
        let count = self.data.columns().len();
        match key {
            Key::Number(column) if column < count => self.all[column] = Some(status),
            Key::Number(column) if column == count => {}
            Key::Number(_) => {
                return Err("the model has nothing for this status to belong to".into());
            }
            Key::Name(name) => match (
                self.columns.find(name),
                name.strip_prefix("MPS_Rg").and_then(|row| self.range(row)),
            ) {
                (Some(column), _) => self.all[column] = Some(status),
                (None, Some(row)) if status == BasisStatus::Basic => {
                    self.halves.push((row, status))
                }
                (None, Some(row)) => {
                    self.halves.push((row, self.side(row, status != BasisStatus::AtUpper)))
                }
                (None, None) if is_constant(name) => {}
                (None, None) => return Err(format!("the model has no variable {}", quote(name))),
            },
        }
        Ok(())
    }

    pub fn row(&mut self, key: Key, status: BasisStatus) -> Result<(), String> {
        let count = self.data.rows().len();
        let (own, half) = match key {
            Key::Number(row) => (
                Some(row).filter(|&row| row < count),
                row.checked_sub(count).and_then(|at| self.ranges.get(at).copied()),
            ),
            Key::Name(name) => (self.rows.find(name), self.half(name)),
        };
        match (own, half, key) {
            (Some(row), ..) => self.all[self.data.columns().len() + row] = Some(status),
            (_, Some(row), _) => self
                .halves
                .extend((status != BasisStatus::Basic).then_some((row, BasisStatus::AtUpper))),
            // The filler of a model without rows.
            _ if count == 0 => {}
            (.., Key::Name(name)) => {
                return Err(format!("the model has no constraint {}", quote(name)));
            }
            _ => return Err("the model has nothing for this status to belong to".into()),
        }
        Ok(())
    }

    /// The range that an LP file of ours would have a second row of this name for.
    pub fn half(&self, name: &str) -> Option<usize> {
        let (stem, _) = name
            .rsplit_once("_up")
            .filter(|(_, rest)| rest.bytes().all(|it| it == b'_' || it.is_ascii_digit()))?;
        let was_cut =
            |row: &usize| Rules::LP.stem(&Rules::LP.safe(self.data.row_names().get(*row))) == stem;
        self.range(stem).or_else(|| self.ranges.iter().copied().find(was_cut))
    }

    /// The basis, in which what has no status yet gets the `usual` one for its place.
    pub fn finish(
        mut self,
        usual: impl Fn(usize) -> Option<BasisStatus>,
    ) -> Result<Basis, ReadError> {
        let (data, columns) = (self.data, self.data.columns().len());
        self.halves.iter().for_each(|&(row, status)| self.all[columns + row] = Some(status));
        let status = |(order, at)| {
            let lacking = || {
                ReadError::new(format!("the file has no status for {}", quote(data.name_at(at))))
            };
            let own: Option<BasisStatus> = self.all[order];
            Ok(data.bounds_at(at).allowed(own.or_else(|| usual(order)).ok_or_else(lacking)?))
        };
        let all: Vec<BasisStatus> =
            data.positions().enumerate().map(status).collect::<Result<_, ReadError>>()?;
        let basic = all.iter().filter(|&&status| status == BasisStatus::Basic).count();
        if basic != data.rows().len() {
            return Err(ReadError::new(format!(
                "the basis has {basic} basic variables, but the model has {} rows",
                data.rows().len()
            )));
        }
        Ok(Statuses { all, columns }.into())
    }
}
