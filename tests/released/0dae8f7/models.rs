//! The models that `files/` has as JSON, MPS and LP, each with its saved answers.

use exact_lp::prelude::*;

/// Each with its name and its optimum.
pub fn all() -> Vec<(&'static str, Model, &'static str)> {
    let convex =
        lp! { free x; min 2 abs(x - 3) + y; cap: max(x, 2y + 1) <= 2; low: min(y, 7) >= 1/4 };
    let whole = lp! { int x, y; min max(3x - 7, 5 - 2y, y) + abs(x - y); c: 2x + 2y >= 5 };
    let either =
        lp! { max x + y; x, y <= 10; c: x <= 1 or y <= 2 or 3 <= x + y <= 11; 2x + y <= 21 };
    let switched = lp! {
        bin b; int k;
        max x + 2k - 6b;
        x <= 10; k <= 7;
        off: b = 0 implies x + k <= 2.5;
        on: b = 1 implies abs(x - k) <= 1 or x <= k <= 2x;
        x + 2k <= 17.5
    };
    let stuck = lp! { apart: x <= 2 or x >= 8; mid: 3 <= x <= 7; x <= 10 };
    let endless = lp! { int x; min abs(y - 1) - x };
    let mut lifted = lp! { max x + y; x, y <= 10; c: x <= 1 or y <= 2; d: x <= 4 or y <= 4 };
    lifted.set_bounds(lifted.c, ..);
    let relaxed =
        lp! { bin b; max x - 6b; x <= 10; b = 0 implies x <= 2; 2x <= 12; x <= 1 or x >= 3 };
    let sacks = lp! {
        let worth = [31, 27, 43, 19, 37, 23];
        let size = [13, 11, 19, 7, 17, 10];
        int take[i in 0..6];
        take[i] <= 2 for i in take;
        max sum(worth[i] * take[i] for i in take);
        sum(size[i] * take[i] for i in take) <= 61;
    };
    vec![
        ("convex", convex.into(), "9/4"),
        ("whole", whole.into(), "2"),
        ("either", either.into(), "23/2"),
        ("switched", switched.into(), "23/2"),
        ("stuck", stuck.into(), "infeasible"),
        ("endless", endless.into(), "unbounded"),
        ("lifted", lifted.into(), "14"),
        ("relaxed", relaxed.relaxation(), "3"),
        ("sacks", sacks.into(), "150"),
    ]
}
