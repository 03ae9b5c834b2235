use exact_lp_model::contents::Raw;
use exact_lp_model::{Expr, Model};

use super::hybrid::Hybrid;
use crate::Options;
use crate::control::Control;
use crate::float::{Scaling, Simplex, scatter};
use crate::guided::{ExactBasis, allowed_statuses};
use crate::problem::Problem;

/// An assignment with many ties, a redundant equation, a range and a free variable.
fn degenerate(size: usize, seed: usize) -> Model {
    let mut model = Model::new();
    let x = Vec::from_iter((0..size * size).map(|j| model.add_variable(format!("x{j}"), 0..=1)));
    for (j, &variable) in x.iter().enumerate() {
        model.set_cost(variable, (3.0 * scatter(1000 * seed + j)) as i32);
    }
    for i in 0..size {
        model.add_constraint("", (0..size).map(|j| x[size * i + j]).sum::<Expr>().within(1..=1));
        model.add_constraint("", (0..size).map(|j| x[size * j + i]).sum::<Expr>().within(1..=1));
    }
    let free = model.add_variable("free", ..);
    model.add_constraint("", (x[0] + 2 * x[1] - free).within(-1..=1));
    model.add_constraint("", (x[2] + x[3] + free).within(1..=1));
    model
}

#[test]
fn the_crossover_ends_on_an_optimal_basis() {
    for seed in 0..40 {
        let (model, options) = (degenerate(4 + seed % 7, seed), Options::new());
        let (problem, mut control) =
            (Problem::new(model.raw()), Control::new(&options, None).unwrap());
        let scaling = Scaling::new(&problem);
        let mut simplex =
            Simplex::new(scaling.matrix(&problem), scaling.numbers(&problem), problem.rows, None);
        let mut hybrid = Hybrid::new(&simplex);
        assert!(hybrid.advance(&simplex.given, 20_000, control.alarm).unwrap(), "{model}");
        let (values, reduced_costs) = hybrid.solution(&simplex.given.costs);
        simplex.cross_over(values, reduced_costs, &mut control).unwrap();
        let basis =
            ExactBasis::new(&problem, allowed_statuses(&problem, &simplex.status), control.alarm);
        let vertex = basis.unwrap().unwrap().vertex(&control).unwrap();
        assert!(vertex.is_optimal(), "{model}");
    }
}

#[test]
fn the_gradient_method_does_not_arrive_where_there_is_no_point() {
    let mut model = degenerate(5, 0);
    model.add_constraint("", model.variables().take(25).sum::<Expr>().leq(4));
    let problem = Problem::new(model.raw());
    let scaling = Scaling::new(&problem);
    let simplex =
        Simplex::new(scaling.matrix(&problem), scaling.numbers(&problem), problem.rows, None);
    assert!(!Hybrid::new(&simplex).advance(&simplex.given, 5000, Default::default()).unwrap());
}
