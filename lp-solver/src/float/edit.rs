//! Changing the matrix. The basis stays, with its weights, so the next solve goes on from there.

use exact_lp_model::BasisStatus;

use super::state::{Basic, Simplex};
use crate::problem::places;
use crate::sparse::Sparse;

/// A row's terms, and the lower and upper bound of their sum.
pub type FloatRow = (Vec<(usize, f64)>, f64, f64);

impl Simplex {
    pub(super) fn structurals(&self) -> usize {
        self.status.len() - self.basis.len()
    }

    /// Appends rows. Their logicals are basic, so a basis that was dual feasible still is.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = FloatRow>) {
        for (terms, lower, upper) in rows {
            let logical = self.status.len();
            self.rows.push_line(terms.into_iter().chain([(logical, -1.0)]));
            self.given.push(0.0, lower, upper);
            self.status.push(BasisStatus::Basic);
            self.basis.push(Basic::new(logical));
        }
        self.reshape();
    }

    /// Removes the rows that are not `kept`. Where one binds, a variable of it leaves the basis.
    pub fn retain_rows(&mut self, kept: &[bool]) {
        debug_assert_eq!(kept.len(), self.basis.len());
        let structurals = self.structurals();
        let is_kept = |variable: usize| variable < structurals || kept[variable - structurals];
        for row in (0..kept.len()).filter(|&row| !kept[row]) {
            if self.status[structurals + row] != BasisStatus::Basic {
                // The factorization mends the basis if this choice leaves it singular.
                let is_basic = |j: usize| is_kept(j) && self.status[j] == BasisStatus::Basic;
                let own = self.rows.line(row).iter().filter(|term| is_basic(term.0));
                let own = own.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|term| term.0);
                let leaving = own.or_else(|| (0..self.status.len()).find(|&j| is_basic(j)));
                self.status[leaving.expect("a kept variable stands in")] = BasisStatus::AtLower;
            }
        }
        let sources = Vec::from_iter((0..self.status.len()).filter(|&j| is_kept(j)).map(Some));
        let variables = || sources.iter().flatten();
        let places = places(&sources, self.status.len());
        let mut rows = Sparse::default();
        for (line, _) in self.rows.lines().zip(kept).filter(|pair| *pair.1) {
            rows.push_line(line.iter().filter_map(|&(j, a)| Some((places[j]?, a))));
        }
        self.rows = rows;
        for list in [&mut self.given.costs, &mut self.given.lower, &mut self.given.upper] {
            *list = variables().map(|&j| list[j]).collect();
        }
        self.carry_basis(&places, variables().map(|&j| self.status[j]).collect());
        self.reshape();
    }

    /// Goes over to other columns at the basis `status`. The old variables have these `places` among them.
    /// The factorization stays if the basic columns do. It must be `given` its numbers before it solves.
    pub fn replace_matrix(
        &mut self,
        columns: Sparse<f64>,
        places: &[Option<usize>],
        status: Vec<BasisStatus>,
    ) {
        let stays = |old: usize| {
            places[old].is_some_and(|new| {
                status[new] == BasisStatus::Basic && columns.line(new) == self.columns.line(old)
            })
        };
        let (height, all_stay) = (self.basis.len(), self.basis.iter().all(|it| stays(it.variable)));
        self.carry_basis(places, status);
        self.factorized &= all_stay && self.basis.len() == height;
        (self.rows, self.columns) = (Sparse::across(columns.lines(), self.basis.len()), columns);
        self.fit_room();
    }

    /// Moves to a basis of variables that have new `places`. Those that stay in it keep their weights.
    fn carry_basis(&mut self, places: &[Option<usize>], status: Vec<BasisStatus>) {
        let mut is_missing = Vec::from_iter(status.iter().map(|&it| it == BasisStatus::Basic));
        self.basis.retain_mut(|basic| {
            let place = places[basic.variable].filter(|&new| std::mem::take(&mut is_missing[new]));
            place.map(|new| basic.variable = new).is_some()
        });
        self.basis.extend((0..status.len()).filter(|&j| is_missing[j]).map(Basic::new));
        self.status = status;
    }

    /// Brings all else into line with the rows.
    fn reshape(&mut self) {
        debug_assert_eq!(self.basis.len(), self.rows.line_count());
        self.columns = Sparse::across(self.rows.lines(), self.status.len());
        self.effort += 2 * self.size() as u64;
        self.factorized = false;
        self.fit_room();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::control::Control;
    use crate::float::{Numbers, Proposal, dot, scatter};

    const WIDTH: usize = 8;

    fn without_rows() -> Simplex {
        let (mut columns, mut given) = (Sparse::default(), Numbers::default());
        for j in 0..WIDTH {
            columns.push_line([]);
            given.push(-1.0 - scatter(j), 0.0, 10.0);
        }
        Simplex::new(columns, given, 0, None)
    }

    fn optimum(simplex: &mut Simplex) -> f64 {
        let options = Options::new();
        let proposal = simplex.solve(&mut Control::new(&options, None).unwrap());
        assert_eq!(proposal, Ok(Proposal::Optimal));
        let costs = Vec::from_iter(simplex.given.costs.iter().copied().enumerate());
        dot(&costs, &simplex.values())
    }

    #[test]
    fn an_edited_simplex_has_the_optimum_of_a_fresh_one() {
        let (mut edited, mut rows, mut binding) = (without_rows(), Vec::new(), 0);
        for step in 1..300 {
            let terms = (0..WIDTH).map(|j| (j, scatter(step * 50 + j) - 0.2));
            rows.push((terms.filter(|term| term.1.abs() > 0.1).collect(), -5.0, 9.0));
            edited.add_rows(rows.last().cloned());
            optimum(&mut edited);
            let kept = Vec::from_iter((0..rows.len()).map(|i| scatter(step * 77 + i) > 0.15));
            let statuses = kept.iter().zip(&edited.status[WIDTH..]);
            binding += statuses.filter(|pair| !pair.0 && *pair.1 != BasisStatus::Basic).count();
            edited.retain_rows(&kept);
            rows = rows.into_iter().zip(kept).filter(|pair| pair.1).map(|pair| pair.0).collect();
            let mut fresh = without_rows();
            fresh.add_rows(rows.clone());
            assert!((optimum(&mut edited) - optimum(&mut fresh)).abs() < 1e-6, "step {step}");
        }
        assert!(binding > 50, "{binding}");
    }
}
