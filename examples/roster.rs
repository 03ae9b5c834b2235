//! A week's roster, with wishes that rank below fairness. When one of the staff falls ill the rules
//! cannot all be met, and the repair says which shifts are short. The data is made up.

use exact_lp::prelude::*;

const STAFF: [&str; 5] = ["A", "B", "C", "D", "E"];
const NEEDED: [u32; 7] = [3, 3, 3, 3, 4, 4, 2];
const WISHED_OFF: [(&str, usize); 5] = [("A", 4), ("B", 4), ("B", 5), ("C", 6), ("D", 0)];

fn main() -> Result<(), SolveError> {
    let mut lp = lp! {
        param NEEDED;
        bin work[who in STAFF, day in 0..7];
        let days[who in STAFF] = sum(work[who, _]);
        min max(days[_]) - min(days[_])
            then count(work[who, day] = 1 for (who, day) in WISHED_OFF)
            then sum(work[_, _]);
        cover[day in 0..7]: sum(work[_, day]) >= NEEDED[day];
        rest[who in STAFF]: days[who] <= 5;
    };
    let best = lp.solve()?;
    println!(
        "spread, wishes refused and shifts worked: {:?}",
        best.objectives().iter().map(ToString::to_string).collect::<Vec<String>>()
    );
    assert_eq!(best.objectives(), [0, 1, 25].map(|value| ratio(value, 1)));

    lp! { in lp; use lp.work; work["E", _] = 0 };
    assert!(matches!(lp.solve(), Err(SolveError::Infeasible(_))));
    // A shift that is one short is bad, but a day of rest lost is worse.
    let short = lp.cover.handles().map(|row| (row, 1));
    let repair = lp.repair_among(short.chain(lp.rest.handles().map(|row| (row, 3))))?;
    println!("{repair}");
    assert_eq!(repair.cost(), &ratio(2, 1));
    Ok(())
}
