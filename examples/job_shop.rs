//! Jobs pass through machines in their own orders, and a machine does one step at a time: of two
//! steps, one ends before the other starts. The figures are made up, and trying every order on
//! every machine gives the same time.

use exact_lp::prelude::*;

/// The machine and the hours of each step.
const JOBS: [[(&str, u32); 3]; 4] = [
    [("saw", 3), ("lathe", 2), ("paint", 4)],
    [("saw", 2), ("paint", 1), ("lathe", 4)],
    [("lathe", 4), ("paint", 3), ("saw", 1)],
    [("paint", 2), ("saw", 5), ("lathe", 2)],
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let horizon: u32 = JOBS.iter().flatten().map(|step| step.1).sum();
    let lp = lp! {
        param JOBS, horizon;
        var start[j in 0..4, s in 0..3];
        let end[(j, s) in start] = start[j, s] + JOBS[j][s].1;
        min max(end[_, 2]);
        start[j, s] >= end[j, s - 1] for (j, s) in start if s > 0;
        // `or` needs no bounds, but is quicker with them.
        start[step] <= horizon for step in start;
        end[j, s] <= start[k, t] or end[k, t] <= start[j, s]
            for (j, s) in start, (k, t) in start if j < k && JOBS[j][s].0 == JOBS[k][t].0;
    };
    let best = lp.solve()?;
    for (&(job, step), start) in &lp.start {
        println!("job {job} is on the {} from hour {}", JOBS[job][step].0, best.get::<u32>(start)?);
    }
    assert_eq!(best.objective(), &ratio(13, 1));
    Ok(())
}
