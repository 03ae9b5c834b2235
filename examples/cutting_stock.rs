//! Cutting rolls into ordered widths, by column generation. The duals price the widths, a knapsack
//! finds the pattern that is worth most, and the search ends when none is worth more than a roll.
//! That test is exact, so it needs no tolerance.

use exact_lp::prelude::*;

const ROLL: u32 = 100;
const WIDTHS: [u32; 4] = [45, 36, 31, 14];
const ORDERS: [u32; 4] = [97, 610, 395, 211];

fn main() -> Result<(), SolveError> {
    let kinds = 0..WIDTHS.len();
    // To begin with, each pattern cuts a roll into one width only.
    let mut master = lp! {
        param ORDERS;
        var plain[k in kinds];
        min sum(plain[k] for k in kinds);
        order[k in kinds]: {ROLL / WIDTHS[k]} plain[k] >= ORDERS[k];
    };
    let mut best = master.solve()?;
    loop {
        let pricing = lp! {
            param ROLL, WIDTHS;
            int cuts[k in kinds];
            max sum({best.dual(master.order[k])} cuts[k] for k in kinds);
            sum(WIDTHS[k] cuts[k] for k in kinds) <= ROLL;
        };
        let pattern = pricing.solve()?;
        if *pattern.objective() <= ratio(1, 1) {
            break;
        }
        let counts: Vec<String> =
            pricing.cuts.handles().map(|cuts| pattern[cuts].to_string()).collect();
        let rolls = master.add_variable(format!("pattern[{}]", counts.join(", ")), 0..);
        master.set_cost(rolls, 1);
        for (k, cuts) in &pricing.cuts {
            master.set_coefficient(master.order[k], rolls, &pattern[cuts]);
        }
        best = master.solve_from(&best)?;
    }
    println!("{best}");
    assert_eq!(best.objective(), &ratio(1809, 4));
    Ok(())
}
