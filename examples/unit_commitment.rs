//! Which generators to run in each period of a day. A generator that runs has a least output, costs
//! money to start, and can change its output only so fast. The figures are made up, and HiGHS finds
//! the same optimum.

use exact_lp::prelude::*;

struct Unit {
    least: u32,
    most: u32,
    ramp: u32,
    fuel: f64,
    start: u32,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let units = [
        Unit { least: 150, most: 400, ramp: 150, fuel: 16.5, start: 4500 },
        Unit { least: 40, most: 180, ramp: 120, fuel: 21.0, start: 900 },
        Unit { least: 10, most: 90, ramp: 90, fuel: 34.25, start: 150 },
    ];
    let demand = [190, 230, 480, 620, 540, 300];
    let (all, day) = (0..units.len(), 0..demand.len());
    let lp = lp! {
        param units, demand;
        var power[u in all, t in day];
        bin on[u in all, t in day];
        let starts[u in all] = count(on[u, 0]) + count(on[u, t] and not on[u, t - 1] for t in 1..demand.len());
        let fuel = sum(units[u].fuel * power[u, t] for (u, t) in power);
        min fuel + sum(units[u].start * starts[u] for u in all);
        load[t in day]: sum(power[_, t]) = demand[t];
        units[u].least * on[u, t] <= power[u, t] <= units[u].most * on[u, t] for (u, t) in on;
        abs(power[u, t] - power[u, t - 1]) <= units[u].ramp for (u, t) in power if t > 0;
    };
    let best = lp.solve()?;
    for u in all {
        let output: Result<Vec<f64>, _> = day.clone().map(|t| best.get(lp.power[(u, t)])).collect();
        println!("unit {u}: {:?}", output?);
    }
    println!("fuel costs {} of {}", best.get::<f64>(&lp.fuel)?, best.get::<f64>(lp.objective())?);
    assert_eq!(best.objective(), &ratio(47_270, 1));
    Ok(())
}
