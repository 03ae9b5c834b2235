//! The smallest whole program: a model, its optimum, and a report.

use exact_lp::prelude::*;

fn main() -> Result<(), SolveError> {
    let lp = lp! { min 3x + 2y; cap: x + y <= 4; 1 <= x <= 3 };
    let best = lp.solve()?;
    assert_eq!(best.objective(), &ratio(3, 1));
    assert_eq!(best[lp.x], ratio(1, 1));
    println!("{best}");
    Ok(())
}
