//! Expansions in a crate that forbids lints, and has no prelude.
#![forbid(dead_code, non_snake_case, unused_imports)]
#![no_implicit_prelude]

const WIDTH: usize = 30;

::exact_lp::prove! {
    const WIDTH;
    var row: usize, Column: usize;
    row < 20; Column < WIDTH;
    prove WIDTH * row + Column < 600;
}

const MOST: u32 = ::exact_lp::optimum! { const WIDTH; int k; max k; 7k <= WIDTH };

#[test]
fn every_form_compiles() {
    let (cost, places) = ([3, 5], ["a", "b"]);
    let mut lp = ::exact_lp::lp! {
        param cost;
        var Make[p in 0..2, place in places], X, unused, two__bars;
        bin open;
        let weight = [[1, 2], [3, 0.5]];
        let Load[p in 0..2] = sum(Make[p, _]);
        let Total = sum(cost[p] * Load[p] * weight[p][0] for p in 0..2 if p < 9);
        max Total - abs(X - 1) then min count(Load[p] > 1 for p in 0..2);
        Cap[p in 0..2]: Load[p] <= {2 + p};
        Chain: X <= Load[0] <= 4 X;
        Maybe: X <= 7 if cost[0] > 1;
        open implies X = 0 or piecewise(X, [(0, 0), (9, 1)]) >= 1;
        (X if cost[1] > 0) + two__bars <= 9;
    };
    let more = ::exact_lp::lp! { in lp; use lp.Make, lp.X as Y; var Z; Last: sum(Make[_, "a"]) + Y + Z <= 50 };
    ::exact_lp::lp! { const WIDTH; max x; x <= WIDTH; prove x <= 30; expect optimal 30 };
    let best = ::exact_lp::Solve::solve(&*lp).unwrap();
    ::core::assert_eq!(best.objective(), &::exact_lp::ratio(51, 1));
    ::core::assert!(best.slack(more.Last).is_some() && MOST == 4);
}
