//! The first basis. Where a basic variable is outside its bounds, an artificial takes its place.
//!
//! From the slacks this is the usual rule: after rows are negated so that `b >= 0`, each row with
//! no usable slack gets an artificial with the column `eᵢ`. From any other basis, the artificial
//! has the column of the variable it stands in for, so the basis stays regular.

use exact_lp_model::BasisStatus;

use super::index::{By, Column, Position, Row};
use super::simplex::Simplex;
use super::standard::StandardForm;
use crate::Limit;
use crate::control::Control;
use crate::problem::{Problem, basic_variables};

impl<'a> Simplex<'a> {
    pub fn start(
        problem: &'a Problem<'a>,
        statuses: Option<Vec<BasisStatus>>,
        control: &mut Control,
    ) -> Result<Self, Limit> {
        let mut form = StandardForm::new(problem);
        let cold = statuses.is_none();
        let statuses = statuses.unwrap_or_else(|| problem.slack_basis());
        for column in form.real_columns() {
            if form.rests_elsewhere(column, statuses[column.0])
                && !form.variables[column].is_fixed()
            {
                form.substitute(column);
            }
        }
        if cold {
            make_right_hand_side_nonnegative(&mut form);
        }
        let basis: By<Position, Column> =
            basic_variables(&statuses).into_iter().map(Column).collect();
        let mut simplex = Self::new(form, basis, control)?;

        for position in simplex.basis.keys() {
            let (column, value) = (simplex.basis[position], &simplex.values[position]);
            let variable = &simplex.form.variables[column];
            let below = value.is_negative() && !variable.free;
            let above = variable.upper.as_ref().is_some_and(|upper| value > upper);
            if below || above || (cold && simplex.form.is_absent_slack(column)) {
                if !below {
                    simplex.form.substitute(column);
                }
                simplex.basis[position] = simplex.form.add_artificial(column);
            }
        }
        if simplex.has_artificials() {
            simplex.refresh(control)?;
        }
        control.trace(|| simplex.standard_form_event());
        Ok(simplex)
    }
}

/// Negates each row with `b < 0`, and each with `b = 0` whose slack that makes usable.
fn make_right_hand_side_nonnegative(form: &mut StandardForm) {
    let wants_negating = |row: Row| {
        let slack = &form.variables[Column(form.problem.structurals() + row.0)];
        form.b[row].is_negative() || (form.b[row].is_zero() && slack.entries[0].1.is_negative())
    };
    let chosen = form.b.keys().map(wants_negating).collect();
    form.negate_rows(&chosen);
}
