//! A production plan over several months, in which stock carries each month into the next.

use exact_lp::prelude::*;

fn main() -> Result<(), SolveError> {
    let demand = [80, 120, 200, 90];
    let unit_cost = [10.0, 10.5, 12.0, 11.0];
    let (capacity, storage_cost, opening_stock) = (140, 0.75, 20);
    let months = 0..demand.len();
    let lp = lp! {
        param demand, unit_cost, capacity, storage_cost, opening_stock;
        var make[t in months], stock[t in months];
        min sum(unit_cost[t] * make[t] + storage_cost * stock[t] for t in months);
        first: opening_stock + make[0] - stock[0] = demand[0];
        later[t in months if t > 0]: stock[t - 1] + make[t] - stock[t] = demand[t];
        make[t] <= capacity for t in months;
    };
    let best = lp.solve()?;
    for t in months {
        println!("month {t}: make {}, keep {}", best[lp.make[t]], best[lp.stock[t]]);
    }
    let plan: Vec<&Rational> = lp.make.handles().map(|make| &best[make]).collect();
    assert_eq!(plan, [140, 140, 100, 90].map(|units| ratio(units, 1)).each_ref());
    assert_eq!(best.objective(), &ratio(5195, 1));
    Ok(())
}
