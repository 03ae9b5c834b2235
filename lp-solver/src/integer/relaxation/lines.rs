//! The relaxation's rows as they come and go, and bases that outlast that.

use std::collections::HashMap;
use std::rc::Rc;

use exact_lp_model::BasisStatus;

use super::{Relaxation, near_power_of_two};
use crate::float::FloatRow;
use crate::integer::domain::Domain;

/// A row of the simplex: a row of the domain, and perhaps its twin as the lower side.
#[derive(Debug, Clone, Copy)]
pub struct LpRow {
    pub row: usize,
    pub twin: Option<usize>,
    pub(super) scale: f64,
}

/// A basis, with the rows that the relaxation had then.
pub struct SavedBasis {
    statuses: Box<[BasisStatus]>,
    lines: Rc<[LpRow]>,
}

impl Relaxation {
    /// Adds these rows of the domain.
    pub fn add_rows(&mut self, domain: &Domain, rows: impl IntoIterator<Item = usize>) {
        let (lines, floats): (Vec<LpRow>, Vec<FloatRow>) =
            rows.into_iter().map(|row| self.line(domain, row)).unzip();
        if !lines.is_empty() {
            self.lines = self.lines.iter().copied().chain(lines).collect();
            self.simplex.add_rows(floats);
        }
    }

    fn line(&self, domain: &Domain, row: usize) -> (LpRow, FloatRow) {
        let own = &domain.rows[row].terms;
        let open = |&(j, a): &(usize, i64)| Some((self.positions[j]?, a as f64 * self.scales[j]));
        let mut terms = Vec::from_iter(own.iter().filter_map(open));
        let scale =
            near_power_of_two(terms.iter().fold(0.0, |most, term| term.1.abs().max(most))).recip();
        terms.iter_mut().for_each(|term| term.1 *= scale);
        let room = |row: usize| {
            let fixed =
                domain.rows[row].terms.iter().filter(|term| self.positions[term.0].is_none());
            let used: f64 = fixed.map(|&(j, a)| a as f64 * self.values[j]).sum();
            scale * (domain.rows[row].right_side() - used)
        };
        let twin = domain.rows[row].twin.filter(|&twin| domain.rows[twin].is_active);
        let lower = twin.map_or(f64::NEG_INFINITY, |twin| -room(twin));
        (LpRow { row, twin, scale }, (terms, lower, room(row)))
    }

    /// Removes the rows that are no longer active.
    pub fn drop_inactive_rows(&mut self, domain: &Domain) {
        let is_active = |line: &LpRow| domain.rows[line.row].is_active;
        if !self.lines.iter().all(is_active) {
            self.simplex.retain_rows(&Vec::from_iter(self.lines.iter().map(is_active)));
            self.lines = self.lines.iter().copied().filter(is_active).collect();
        }
    }

    pub fn save_basis(&self) -> SavedBasis {
        SavedBasis { statuses: self.statuses().into(), lines: self.lines.clone() }
    }

    /// Moves to a saved basis. Rows that have been added since are slack in it.
    pub fn restore_basis(&mut self, saved: &SavedBasis) {
        if Rc::ptr_eq(&saved.lines, &self.lines) {
            return self.simplex.set_basis(&saved.statuses);
        }
        let (by_column, by_line) = saved.statuses.split_at(self.columns.len());
        let binding = saved.lines.iter().zip(by_line).filter(|pair| *pair.1 != BasisStatus::Basic);
        let binding: HashMap<usize, BasisStatus> =
            binding.map(|(line, it)| (line.row, *it)).collect();
        let status = |line: &LpRow| binding.get(&line.row).copied().unwrap_or(BasisStatus::Basic);
        self.move_to(by_column.iter().copied().chain(self.lines.iter().map(status)).collect());
    }

    /// Moves to these statuses, with as many made basic as there are rows. The factorization mends
    /// what is then singular.
    pub(super) fn move_to(&mut self, mut statuses: Vec<BasisStatus>) {
        let mut basic = statuses.iter().filter(|&&status| status == BasisStatus::Basic).count();
        let (columns, rows) = (self.columns.len(), self.lines.len());
        for (at, status) in statuses.iter_mut().enumerate().rev() {
            if basic > rows && at < columns && *status == BasisStatus::Basic {
                (*status, basic) = (BasisStatus::AtLower, basic - 1);
            } else if basic < rows && *status != BasisStatus::Basic {
                (*status, basic) = (BasisStatus::Basic, basic + 1);
            }
        }
        self.simplex.set_basis(&statuses);
    }
}
