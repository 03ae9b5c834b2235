use std::time::Duration;

use exact_lp::formats::{self, Dialect, Reader};
use exact_lp::prelude::*;
use exact_lp::{ExprFamily, Limit, QueryError, Range, Side, Solutions, Sweep, Verdict};

#[test]
fn claims_and_sweeps() {
    let lp = lp! { max 20c + 30t; wood: c + 2t <= 40; hours: 3c + 2t <= 90; idle: c + t <= 99 };
    let options = Options::new().single_thread().memory_limit(1 << 20).clock(|| Duration::ZERO);
    let verdict: Verdict = lp.prove((lp.c + lp.t).leq(35)).unwrap();
    assert!(verdict.holds() && verdict.counterexample().is_none());
    let verdict = lp.prove_with(lp.c.within(0..=29), &options).unwrap();
    assert_eq!(verdict.counterexample().unwrap().get::<i32>(lp.c), Ok(30));
    let Range { low, high, .. } = lp.range_of(lp.c - lp.t).unwrap();
    assert_eq!((low, high), (Some(ratio(-20, 1)), Some(ratio(30, 1))));
    assert_eq!(lp.range_of_with(lp.t, &options).unwrap().to_string(), "[0, 20]");
    assert_eq!([lp.redundant().unwrap(), lp.redundant_with(&options).unwrap()], [[lp.idle]; 2]);
    let best = lp.solve().unwrap();
    assert!(best.is_unique().unwrap() && best.is_unique_with(&options).unwrap());
    assert_eq!(best.get::<u8>(lp.t), Err(QueryError::NotWhole));
    let sweep: Sweep = lp.sweep_rhs(lp.wood, 0..=100).unwrap();
    assert_eq!(sweep.breakpoints()[1], (ratio(30, 1), ratio(600, 1)));
    assert!(sweep.infeasible().is_empty() && sweep.unbounded().is_empty());
    assert_eq!(lp.sweep_cost(lp.c, 0..=99).unwrap().at(20), Some(ratio(725, 1)));
    assert!(formats::plot_sweep(&sweep).contains("<svg"));
}

#[test]
fn integer_models() {
    let lp = lp! { int x, y; max 2x + 3y; 2x + 2y <= 3 };
    let solutions: Solutions = lp.solutions();
    let values: Vec<Rational> = solutions.map(|it| it.unwrap().objective().clone()).collect();
    assert_eq!(values, [3, 2, 0].map(|value| ratio(value, 1)));
    let options = Options::new().hint([(lp.x, 1)]).gap(ratio(1, 1000));
    assert_eq!(lp.solve_with(&options).unwrap().objective(), &ratio(3, 1));
    assert!(formats::write_vipr(&lp.answer().unwrap()).unwrap().contains("RTP range 3 3"));
    let Err(SolveError::Stopped(stopped)) = lp.solve_with(&Options::new().pivot_limit(0)) else {
        panic!("the solve is stopped")
    };
    assert_eq!(stopped.limit(), Limit::Pivots);
    assert!(formats::write_vipr_range(&lp, &stopped).is_ok());
}

#[test]
fn logic_is_a_constraint_that_can_be_lifted() {
    let mut lp = lp! { max x + y; x, y <= 10; c: x <= 1 or y <= 2; let e[i in 0..2] = abs(x - i) };
    let (best, family): (_, &ExprFamily<i32>) = (lp.solve().unwrap(), &lp.e);
    assert_eq!([best.eval(&family[1]), best.activity(lp.c)], [ratio(9, 1), ratio(1, 1)]);
    assert_eq!(lp.bound(lp.c, Side::Upper), None);
    assert_eq!(lp.range_of(&lp.e[1]).unwrap().to_string(), "[0, 9]");
    lp.set_bounds(lp.c, ..);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(20, 1));
    lp.set_bounds(lp.c, 1..);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(12, 1));
    lp.set_rhs(lp.c, f64::NEG_INFINITY);
    assert_eq!(lp.solve_from(&best).unwrap().objective(), &ratio(20, 1));
    lp.set_rhs(lp.c, 1);
    assert_eq!(lp.solve().unwrap().objective(), &ratio(12, 1));
}

#[test]
fn readers() {
    let text = "Maximize\n NY-LA\nSubject To\n c: NY-LA <= 4\nEnd";
    let loaded = Reader::new().dialect(Dialect::Gurobi).read(text.as_bytes()).unwrap();
    assert_eq!(
        (loaded.dialect, "or-tools".parse().ok()),
        (Dialect::Gurobi, Some(Dialect::OrTools))
    );
    let model = loaded.model;
    assert!(model.prove(formats::read_relation(&model, "`NY-LA` <= 5").unwrap()).unwrap().holds());
    assert_eq!(formats::read_hint(&model, "NY-LA 3".as_bytes()).unwrap().len(), 1);
    let point = formats::check_point(&model, "NY-LA 3".as_bytes()).unwrap();
    assert_eq!(formats::audit(point, &Options::new()).unwrap().gap(), Some(&ratio(1, 1)));
}
