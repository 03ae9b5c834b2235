//! Where the objective is one continuous variable, as a makespan is, and a row bounds it by integer
//! variables alone: to beat the cutoff, that row's whole part must fall by a whole step.

use exact_lp_model::arithmetic::Number;

use super::domain::{CUTOFF, Disjunct, Domain, Inference, UNIT, gcd};

/// Such rows, each with its rounding by the last cutoff.
#[derive(Default)]
pub struct ObjectiveRounding(Vec<(usize, Option<usize>)>);

impl ObjectiveRounding {
    pub fn new(domain: &Domain) -> Self {
        let cutoff = &domain.rows[CUTOFF];
        let &[(objective, cost)] = &cutoff.terms[..] else { return Self::default() };
        let is_under = |&number: &usize| {
            let row = &domain.rows[number];
            (row.is_active && cutoff.strict && cutoff.is_exact && row.is_exact && !row.is_cut)
                && row.coefficient(objective).signum() == -cost.signum()
                && row.terms.len() > 2
                && row.terms.iter().all(|term| term.0 == objective || domain.integer[term.0])
        };
        Self((0..domain.rows.len()).filter(is_under).map(|row| (row, None)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Rounds the rows by a new cutoff. Gives the new rows.
    pub fn update(&mut self, domain: &mut Domain, cutoff: &Number) -> Vec<usize> {
        let mut changes = Vec::new();
        for (row, rounding) in &mut self.0 {
            let Some(new) = round(domain, *row, cutoff) else { continue };
            // A row that has been given a twin since is left as it is.
            let old = rounding.replace(new).filter(|&old| domain.rows[old].twin.is_none());
            if let Some(old) = old {
                domain.rows[old].is_active = false;
            }
            domain.rows[new].is_active = true;
            changes.push(new);
        }
        domain.index_rows();
        changes
    }
}

fn round(domain: &mut Domain, number: usize, cutoff: &Number) -> Option<usize> {
    let (row, (objective, cost)) = (&domain.rows[number], domain.rows[CUTOFF].terms[0]);
    let weight = row.coefficient(objective).abs();
    let whole = || row.terms.iter().filter(|term| term.0 != objective);
    let divisor = Some(whole().fold(0, |divisor, term| gcd(divisor, term.1)))
        .filter(|&d| d > 0 && weight > 0)?;
    let most = Number::word_fraction(row.most, UNIT as u64)
        + cutoff / &domain.rows[CUTOFF].divisor * Number::from(weight) / Number::from(cost.abs());
    let most = -(-most / Number::from(divisor)).floor() - Number::ONE;
    let add = vec![(number as u32, cost.abs()), (CUTOFF as u32, weight)];
    let case = Disjunct { add, negation: divisor.checked_mul(cost.abs())?, ..Disjunct::default() };
    let terms = whole().map(|&(column, a)| (column, a / divisor)).collect();
    let most = i128::from(most.words()?.0) * UNIT;
    Some(domain.derive(Inference::Round(terms, most, Box::new(case))))
}
