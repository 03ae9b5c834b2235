//! The cheapest diet that meets each need, and what each need costs. The figures are made up.

use exact_lp::prelude::*;
use exact_lp::readable;

struct Food {
    name: &'static str,
    price: f64,
    /// Of each nutrient, in one serving.
    gives: [u32; 3],
}

const NUTRIENTS: [&str; 3] = ["energy", "protein", "calcium"];
const NEEDS: [u32; 3] = [2000, 55, 800];

fn main() -> Result<(), SolveError> {
    let foods = [
        Food { name: "oats", price: 0.30, gives: [150, 5, 20] },
        Food { name: "milk", price: 0.45, gives: [120, 8, 290] },
        Food { name: "beans", price: 0.55, gives: [230, 15, 50] },
        Food { name: "bread", price: 0.25, gives: [160, 4, 30] },
    ];
    let lp = lp! {
        param NEEDS;
        var eat[name in foods.iter().map(|food| food.name)];
        min sum(food.price * eat[food.name] for food in foods);
        need[n in 0..3]: sum(food.gives[n] * eat[food.name] for food in foods) >= NEEDS[n];
        eat[food.name] <= 6 for food in foods;
    };
    let best = lp.solve()?;
    for (name, servings) in &lp.eat {
        println!("{name}: {} servings", readable(&best[servings]));
    }
    for (&n, need) in &lp.need {
        println!("one more unit of {} costs {}", NUTRIENTS[n], readable(best.dual(need)));
    }
    assert_eq!(best.objective(), &ratio(541, 137));
    Ok(())
}
