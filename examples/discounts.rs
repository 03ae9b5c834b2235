//! Buying 70 tonnes from suppliers whose prices fall with the amount. Each has a least order, and at
//! most two are to be used. The figures are made up.

use exact_lp::prelude::*;

/// Tonnes, and what so many cost in all.
const TARIFFS: [[(u32, u32); 3]; 3] = [
    [(0, 0), (20, 600), (50, 1200)],
    [(0, 0), (10, 250), (40, 970)],
    [(0, 0), (30, 960), (60, 1500)],
];

fn main() -> Result<(), SolveError> {
    let lp = lp! {
        var buy[s in 0..3];
        min sum(piecewise(buy[s], TARIFFS[s]) for s in 0..3);
        need: sum(buy[_]) >= 70;
        least[s in buy]: buy[s] = 0 or buy[s] >= 15;
        few: count(buy[s] > 0 for s in buy) <= 2;
    };
    let best = lp.solve()?;
    println!("{best}");

    let cost = |s: usize, tonnes: u32| {
        let segment =
            TARIFFS[s].windows(2).find(|pair| tonnes <= pair[1].0 && !(1..15).contains(&tonnes))?;
        Some(
            segment[0].1
                + (tonnes - segment[0].0) * (segment[1].1 - segment[0].1)
                    / (segment[1].0 - segment[0].0),
        )
    };
    let plans = [(0, 1), (0, 2), (1, 2)]
        .into_iter()
        .flat_map(|(a, b)| (0..=70).filter_map(move |t| Some(cost(a, t)? + cost(b, 70 - t)?)));
    assert_eq!(best.get(best.objective()).ok(), plans.min());
    Ok(())
}
