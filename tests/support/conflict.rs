//! The test of a conflict: it is infeasible, and feasible once any one member is dropped.

use exact_lp::prelude::*;
use exact_lp::{Conflict, Item, Side};

pub fn assert_minimal(model: &Model, conflict: &Conflict) {
    // Every member becomes a row of its own, over free variables.
    let (mut core, mut rows) = (Model::new(), Vec::new());
    for member in conflict.members() {
        let terms = match member.item {
            Item::Constraint(row) => model.terms(row).collect(),
            Item::Variable(x) => vec![(x, ratio(1, 1))],
            _ => unreachable!(),
        };
        let mut sum = Expr::default();
        for (x, coefficient) in terms {
            let copy = core
                .variable(model.name(x))
                .unwrap_or_else(|| core.add_variable(model.name(x), ..));
            core.set_integer(copy, model.is_integer(x) && member.multiplier.is_none());
            sum += coefficient * copy;
        }
        let end = model.bound(member.item, member.side).unwrap();
        rows.push(core.add_constraint(
            "",
            if member.side == Side::Lower { sum.geq(end) } else { sum.leq(end) },
        ));
    }
    assert!(matches!(core.solve(), Err(SolveError::Infeasible(_))), "{conflict}");
    let mut last: Option<Solution> = None;
    for row in rows {
        let mut rest = core.clone();
        rest.set_bounds(row, ..);
        let result = last.as_ref().map_or_else(|| rest.solve(), |last| rest.solve_from(last));
        last = Some(result.unwrap_or_else(|error| panic!("without {}: {error}", core.name(row))));
    }
}
