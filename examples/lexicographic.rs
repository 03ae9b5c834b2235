//! Goals in order of rank: reach the best of one, hold it there, and go on to the next. In exact
//! arithmetic "hold it there" needs no slack.

use exact_lp::prelude::*;

fn main() -> Result<(), SolveError> {
    let mut lp = lp! {
        max 3chairs + 3stools + 2shelves;
        wood: 3chairs + 3stools + 3shelves <= 20;
        hours: 2chairs + stools + shelves <= 12;
        stools <= 4;
    };
    let mut best = lp.solve()?;
    println!("the most profit is {}", best.objective());
    assert_eq!(best.objective(), &ratio(20, 1));

    let goals = [("time", 2 * lp.chairs + lp.stools + lp.shelves), ("shelving", lp.shelves.into())];
    for (name, goal) in goals {
        lp.add_constraint(format!("before {name}"), lp.objective().equals(best.objective()));
        lp.minimize(goal);
        best = lp.solve_from(&best)?;
        println!("then the least {name} is {}", best.objective());
    }
    assert_eq!((&best[lp.chairs], &best[lp.stools]), (&ratio(8, 3), &ratio(4, 1)));
    Ok(())
}
