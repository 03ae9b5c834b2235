//! Agreement with GLPK, whose `glpsol` must be installed. Run with `--ignored`.

mod support;

use std::process::Command;

use exact_lp::formats::Writer;
use exact_lp::prelude::*;
use exact_lp::{BasisStatus, Range, Sense};
use num_traits::ToPrimitive;
use proptest::prelude::*;
use support::{plain, seeded, small};

/// What `glpsol` writes for `flag`, on the model as our writer gives it.
fn glpsol(model: &Model, format: &str, flag: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) =
        (folder.path().join(format!("model.{format}")), folder.path().join("output"));
    Writer::new().round_to(17).write_file(model, &input).unwrap();
    let reader = if format == "lp" { "--lp" } else { "--freemps" };
    let run = Command::new("glpsol")
        .args(["--nopresol", reader])
        .arg(input)
        .arg(flag)
        .arg(&output)
        .output()
        .unwrap();
    std::fs::read_to_string(output)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&run.stdout)))
}

/// GLPK prints five decimals, a `.` for zero, and a huge number where we wrote one for infinity.
fn is_near(theirs: &str, ours: Option<&Rational>) -> bool {
    let theirs: f64 = if theirs.trim() == "." { 0.0 } else { theirs.trim().parse().unwrap() };
    ours.map_or(theirs.abs() > 1e20, |ours| {
        (theirs - ours.to_f64().unwrap()).abs() <= 1e-4 * (1.0 + theirs.abs())
    })
}

#[test]
#[ignore = "needs glpsol"]
fn it_reads_what_we_write_and_finds_the_same_optimum() {
    proptest!(seeded(300), |(plain in plain(5, 5, small()))| {
        let model = plain.model();
        let Ok(best) = model.solve() else { return Ok(()) };
        let formats = if model.sense() == Sense::Maximize { &["lp"][..] } else { &["lp", "mps"] };
        for format in formats {
            let answer = glpsol(&model, format, "-w");
            let summary = answer.lines().find(|line| line.starts_with("s ")).unwrap();
            prop_assert!(is_near(summary.rsplit(' ').next().unwrap(), Some(best.objective())), "{}\n{}", model, answer);
        }
    });
}

#[test]
#[ignore = "needs glpsol"]
fn its_ranges_are_ours_on_nondegenerate_models() {
    let compared = std::cell::Cell::new(0);
    let rows = prop::collection::vec((prop::collection::vec(-9..30, 4), 20..200, -1..3i32), 1..5);
    proptest!(seeded(200), |(rows in rows, costs in prop::collection::vec(-20..40, 4), maximize: bool)| {
        let mut lp = lp! {
            var x[j in 0..4];
            -2 <= x[j] <= 25 for j in 0..2;
            r[i in 0..rows.len()]: sum({rows[i].0[j]} x[j] for j in 0..4) <= {rows[i].1};
        };
        lp.clone().r.iter().filter(|(i, _)| rows[**i].2 < 0).for_each(|(i, row)| lp.set_bounds(row, rows[*i].1..));
        let objective: Expr = lp.x.handles().zip(costs).map(|(x, cost)| x * cost).sum();
        if maximize { lp.maximize(objective) } else { lp.minimize(objective) }
        let Ok(best) = lp.solve() else { return Ok(()) };
        let ranges = best.ranges().unwrap();
        if ranges.is_degenerate() || ranges.may_have_other_optima() {
            return Ok(());
        }
        // Each row, then each column, has two lines: one for each end of its ranges.
        let report = glpsol(&lp, "lp", "--ranges");
        let lines: Vec<&str> = report.lines().collect();
        let mut entries = lines.windows(2).filter(|pair| pair[0].get(..7).is_some_and(|start| start.trim().parse::<u32>().is_ok()));
        let mut agrees = |cells: std::ops::Range<usize>, range: Option<Range>| {
            let pair = entries.next().unwrap();
            compared.set(compared.get() + usize::from(range.is_some()));
            range.is_none_or(|range| is_near(&pair[0][cells.clone()], range.low.as_ref()) && is_near(&pair[1][cells], range.high.as_ref()))
        };
        for row in lp.constraints() {
            // Of a row with slack, GLPK reports something else.
            let binds = best.basis_status(row) != Ok(BasisStatus::Basic);
            prop_assert!(agrees(66..80, binds.then(|| ranges.rhs(row))), "{}\n{}", ranges, report);
        }
        for x in lp.variables() {
            prop_assert!(agrees(80..94, Some(ranges.cost(x))), "{}\n{}", ranges, report);
        }
    });
    assert!(compared.get() > 500);
}
