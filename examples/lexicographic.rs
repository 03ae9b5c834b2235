//! Goals in order of rank: reach the best of one, hold it there, and go on to the next. In exact
//! arithmetic "hold it there" needs no slack.

use exact_lp::prelude::*;

fn main() -> Result<(), SolveError> {
    let lp = lp! {
        let time = 2chairs + stools + shelves;
        max 3chairs + 3stools + 2shelves then min time then shelves;
        wood: 3chairs + 3stools + 3shelves <= 20;
        hours: time <= 12;
        stools <= 4;
    };
    let best = lp.solve()?;
    println!("{best}");
    assert_eq!(best.objectives(), [ratio(20, 1), ratio(28, 3), ratio(0, 1)]);
    Ok(())
}
