//! Implied free column singletons (Achterberg et al., "Presolve reductions in mixed integer
//! programming", 2020): an integer variable that only names a sum, as a queen's place names her switches.
//!
//! The search does without its equation. To drop a row needs no proof, and each point that is found gets
//! the variable's value from that row.

use exact_lp_model::arithmetic::{Number, Sum, Vector};

use super::{CUTOFF, Domain, INFINITE, Row, UNIT, support};

/// A variable, and the side of its equation in which its coefficient is 1.
pub struct Substitution(usize, Row);

impl Substitution {
    /// Gives the variable the value that the others in `point` leave it.
    pub fn restore(&self, point: &mut Vector) {
        let (Self(column, row), mut rest) = (self, Sum::default());
        rest.add_product(&Number::word_fraction(row.most, UNIT as u64), &point.scale);
        for &(other, a) in row.terms.iter().filter(|term| term.0 != *column) {
            rest.add_product(&Number::from(-a), &point.scaled[other]);
        }
        point.scaled[*column] = rest.total();
    }
}

impl Domain {
    /// Drops each equation that only gives one of the first `count` variables its value. The rows must
    /// have been paired and indexed.
    pub fn substitute(&mut self, count: usize) -> Vec<Substitution> {
        // A row that was rounded may have lost a term.
        if !self.rows.iter().all(|row| row.is_exact) {
            return Vec::new();
        }
        let mut uses = vec![0; self.integer.len()];
        for number in (CUTOFF..self.rows.len()).filter(|&number| self.is_in_use(number)) {
            self.rows[number].terms.iter().for_each(|term| uses[term.0] += 1);
        }
        let mut found = Vec::new();
        for number in CUTOFF + 1..self.rows.len() {
            let row = &self.rows[number];
            let Some(twin) = self.other_side(row).filter(|_| row.is_active) else { continue };
            let is_named = |&&(column, a): &&(usize, i64)| {
                column < count && uses[column] == 2 && a == 1 && self.is_implied(column, row)
            };
            if row.most % UNIT == 0
                && row.terms.iter().all(|term| self.integer[term.0])
                && let Some(&(column, _)) = row.terms.iter().find(is_named)
            {
                found.push(Substitution(column, row.clone()));
                (self.rows[number].is_active, self.rows[twin].is_active) = (false, false);
            }
        }
        if !found.is_empty() {
            self.index_rows();
        }
        found
    }

    /// The row with which this one makes an equation.
    fn other_side(&self, row: &Row) -> Option<usize> {
        row.twin.filter(|&twin| self.rows[twin].is_active && self.rows[twin].most == -row.most)
    }

    /// Whether an equation keeps a variable whose coefficient is 1 within its bounds.
    fn is_implied(&self, column: usize, equation: &Row) -> bool {
        let mut others = equation.clone();
        others.terms.retain(|term| term.0 != column);
        let (upper, lower) = match self.choice_among(&others) {
            Some(choice) => {
                let values = choice.terms.iter().map(|term| others.coefficient(term.0));
                let values = values.chain(self.other_side(choice).is_none().then_some(0));
                let values = values.map(|a| others.most - i128::from(a) * UNIT);
                (values.clone().max(), values.map(|value| -value).max())
            }
            None => (others.slack(&self.closed), others.excess(&self.closed)),
        };
        let limits = [upper, lower].map(|limit| limit.unwrap_or(INFINITE));
        limits[0] <= self.closed[2 * column] && limits[1] <= self.closed[2 * column + 1]
    }

    /// An active row by which at most one variable of `row` is 1, and the others are 0.
    fn choice_among(&self, row: &Row) -> Option<&Row> {
        let is_switch = |&(column, a): &(usize, i64)| {
            a == 1 && self.integer[column] && self.closed[2 * column..][..2] == [UNIT, 0]
        };
        let rows = self.propagator.supported[support((row.terms.first()?.0, 1))].iter();
        rows.map(|&(number, _)| &self.rows[number as usize]).find(|choice| {
            choice.is_active
                && choice.most == UNIT
                && row.terms.iter().all(|term| choice.coefficient(term.0) != 0)
                && choice.terms.iter().all(is_switch)
        })
    }
}
