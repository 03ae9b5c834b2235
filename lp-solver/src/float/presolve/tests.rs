use exact_lp_model::contents::Raw;
use exact_lp_model::{Expr, Model};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::solve_presolved;
use crate::control::Control;
use crate::float::{Proposal, Scaling};
use crate::guided::{ExactBasis, allowed_statuses};
use crate::problem::Problem;
use crate::{Method, Options, Solve, SolveError};

const COLUMNS: usize = 9;

fn ends(centre: i32, kind: u8, width: i32) -> std::ops::RangeInclusive<f64> {
    let (low, high) = (f64::from(centre - width), f64::from(centre + width));
    match kind {
        0 | 1 => low..=f64::INFINITY,
        2 => f64::NEG_INFINITY..=high,
        3 | 4 => low..=high,
        5 | 6 => f64::from(centre)..=f64::from(centre),
        _ => f64::NEG_INFINITY..=f64::INFINITY,
    }
}

/// Models with short rows and some parallel ones, on which every reduction applies. Most allow the origin.
fn models() -> impl Strategy<Value = Model> {
    let columns = prop::collection::vec((-3..=3, 0..8u8, 0..4), COLUMNS);
    let terms = prop::collection::vec((0..COLUMNS, -3..=3), 1..5);
    let rows = prop::collection::vec((terms, 0..7u8, 0..4, -9..=9), 1..9);
    (columns, rows, -2..=2, -2..=2).prop_map(
        |(columns, mut rows, parallel_row, parallel_column)| {
            if let [first, .., last] = &mut rows[..]
                && parallel_row != 0
            {
                last.0 = first.0.iter().map(|&(j, entry)| (j, entry * parallel_row)).collect();
            }
            let (mut model, mut x) = (Model::new(), Vec::new());
            for (j, (cost, kind, width)) in columns.into_iter().enumerate() {
                x.push(model.add_variable(format!("x{j}"), ends(0, kind, width)));
                model
                    .set_cost(x[j], cost * i32::from(kind > 2 && kind < 7 || cost > 0 && kind < 2));
            }
            for (terms, kind, width, centre) in rows {
                let column = |j: usize| {
                    if j < 2 && parallel_column != 0 {
                        x[0] + x[1] * parallel_column
                    } else {
                        x[j].into()
                    }
                };
                let sum: Expr = terms.into_iter().map(|(j, entry)| column(j) * entry).sum();
                model.add_constraint("", sum.within(ends(centre / 7, kind, width)));
            }
            model
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_postsolved_basis_needs_no_further_pivot(model in models()) {
        let (problem, options) = (Problem::new(model.raw()), Options::new().method(Method::Bland));
        let (scaling, mut control) = (Scaling::new(&problem), Control::new(&options, None).unwrap());
        let (statuses, proposal) = solve_presolved(&scaling.matrix(&problem), &scaling.numbers(&problem), problem.rows, &mut control).unwrap();
        let mut basis = ExactBasis::new(&problem, allowed_statuses(&problem, &statuses), control.alarm).unwrap().unwrap();
        match (model.solve_with(&options), proposal) {
            (Ok(_), Proposal::Optimal) => {
                let vertex = basis.vertex(&control).unwrap();
                prop_assert!(vertex.is_optimal(), "{}", model);
            }
            (Err(SolveError::Infeasible(_)), Proposal::Infeasible { .. }) => {
                prop_assert!(basis.refutation(proposal, control.alarm).unwrap().is_some(), "{}", model);
            }
            (outcome, _) => prop_assert!(matches!(outcome, Err(SolveError::Unbounded(_))), "{}", model),
        }
    }
}
