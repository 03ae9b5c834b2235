//! Logic as the language says it, beside the best formulation by hand: `cargo bench --bench logic`.
//!
//! A search's time turns on small things, so each figure is that of several seeded models in all.
//! An argument picks those whose names have it.

use std::time::Instant;

use exact_lp::prelude::*;

const SEEDS: usize = 8;

/// A seeded number below `limit`.
fn noise(seed: usize, at: usize, limit: usize) -> usize {
    (((seed * 1000 + at + 1) as u64)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(23)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        >> 33) as usize
        % limit
}

/// Each day needs some people, who may be away, and the loads are to be even.
fn roster(people: usize, days: usize, seed: usize) -> [Model; 2] {
    let need = |d: usize| people / 4 + noise(seed, d, 3);
    let is_away = |p: usize, d: usize| noise(seed, 100 + p * days + d, 7) == 0;
    let mut said = lp! {
        param need;
        bin work[p in 0..people, d in 0..days];
        let load[p in 0..people] = sum(work[p, _]);
        sum(work[_, d]) = need(d) for d in 0..days;
        work[p, d] = 0 for (p, d) in work if is_away(p, d);
        sum(work[p, d..d + 3]) <= 2 for p in 0..people, d in 0..days - 2;
    };
    let mut hand = said.clone();
    lp! { in said; use said.load; min max(load[_]) - min(load[_]) };
    lp! { in hand; use hand.load; param days; int most, least; most, least <= days; min most - least; least <= load[p] <= most for p in load };
    [said.into(), hand.into()]
}

/// Five goods from ten suppliers each, at prices that fall twice with the amount.
fn purchase(seed: usize) -> [Model; 2] {
    let tariff = |k: usize| {
        let (width, price) = (20 + noise(seed, k, 30), 20 + noise(seed, 50 + k, 10));
        let slopes =
            [price, price - 2 - noise(seed, 100 + k, 4), price - 7 - noise(seed, 150 + k, 5)];
        Vec::from_iter((0..4).map(|n| (n * width, width * slopes[..n].iter().sum::<usize>())))
    };
    let tariffs = Vec::from_iter((0..50).map(tariff));
    let need = |good: usize| 250 + noise(seed, 200 + good, 200);
    let mut said = lp! {
        param need;
        var buy[k in 0..50];
        sum(buy[10 * good..10 * good + 10]) >= need(good) for good in 0..5;
        sum(buy[10 * good + supplier] for good in 0..5) <= 260 for supplier in 0..10;
    };
    let mut hand = said.clone();
    lp! { in said; use said.buy; min sum(piecewise(buy[k], tariffs[k]) for k in 0..50) };
    lp! {
        in hand; use hand.buy; param tariffs;
        var fill[k in 0..50, n in 0..3]; bin past[k in 0..50, n in 0..2];
        fill[_, _] <= 1;
        min sum((tariffs[k][n + 1].1 - tariffs[k][n].1) fill[k, n] for (k, n) in fill);
        buy[k] = tariffs[k][1].0 * sum(fill[k, _]) for k in 0..50;
        fill[k, n + 1] <= past[k, n] <= fill[k, n] for (k, n) in past;
    };
    [said.into(), hand.into()]
}

/// A batch is nothing, or from 40 to 100.
fn lots(seed: usize) -> [Model; 2] {
    let (demand, price) =
        (|t: usize| 5 + noise(seed, t, 40), |t: usize| 10 + noise(seed, 50 + t, 5));
    let mut said = lp! {
        param demand, price;
        var make[t in 0..24], stock[t in make];
        min sum(price(t) make[t] + 2 stock[t] for t in 0..24);
        (stock[t - 1] if t > 0) + make[t] = demand(t) + stock[t] for t in 0..24;
    };
    let mut hand = said.clone();
    lp! { in said; use said.make; make[t] = 0 or 40 <= make[t] <= 100 for t in make };
    lp! { in hand; use hand.make; bin on[t in make]; 40 on[t] <= make[t] <= 100 on[t] for t in make };
    [said.into(), hand.into()]
}

/// The first queen's place is given.
fn queens(seed: usize) -> [Model; 2] {
    let said = lp! {
        param seed;
        int q[i in 0..12]; q[_] < 12; q[0] = seed;
        distinct(q[_]); distinct(q[i] + i for i in q); distinct(q[i] - i for i in q);
    };
    let hand = lp! {
        bin at[i in 0..12, j in 0..12]; at[0, seed] = 1;
        sum(at[i, _]) = 1 for i in 0..12;
        sum(at[_, j]) = 1 for j in 0..12;
        sum(at[i, d - i] for i in 0..12 if (0..12).contains(&(d - i))) <= 1 for d in 1..22;
        sum(at[i, d + i] for i in 0..12 if (0..12).contains(&(d + i))) <= 1 for d in -10..11;
    };
    [said.into(), hand.into()]
}

/// About a third of the cells of a full grid are given.
fn sudoku(seed: usize) -> [Model; 2] {
    let cells = (0..81).filter(|&cell| noise(seed, cell, 3) == 0).map(|cell| (cell / 9, cell % 9));
    let clues = Vec::from_iter(cells.map(|(r, c)| (r, c, 1 + (3 * r + r / 3 + c + seed) % 9)));
    let said = lp! {
        int x[r in 0..9, c in 0..9]; 1 <= x[_, _] <= 9;
        x[r, c] = d for (r, c, d) in clues;
        distinct(x[r, _]) for r in 0..9;
        distinct(x[_, c]) for c in 0..9;
        distinct(x[r..r + 3, c..c + 3]) for r in [0, 3, 6], c in [0, 3, 6];
    };
    let hand = lp! {
        bin has[r in 0..9, c in 0..9, d in 1..=9];
        has[r, c, d] = 1 for (r, c, d) in clues;
        sum(has[r, c, _]) = 1 for r in 0..9, c in 0..9;
        sum(has[r, _, d]) = 1 for r in 0..9, d in 1..=9;
        sum(has[_, c, d]) = 1 for c in 0..9, d in 1..=9;
        sum(has[r..r + 3, c..c + 3, d]) = 1 for r in [0, 3, 6], c in [0, 3, 6], d in 1..=9;
    };
    [said.into(), hand.into()]
}

/// Milliseconds to lower and solve each of the two, the best of five rounds.
fn time(models: &dyn Fn() -> [Model; 2]) -> [f64; 2] {
    let round = |_: usize| {
        let solved = models().map(|model| {
            let start = Instant::now();
            (model.solve().expect("the model has an optimum"), start.elapsed().as_secs_f64() * 1e3)
        });
        assert_eq!(solved[0].0.objective(), solved[1].0.objective());
        solved.map(|it| it.1)
    };
    (0..5).map(round).fold([f64::INFINITY; 2], |a, b| [a[0].min(b[0]), a[1].min(b[1])])
}

fn main() {
    println!("{:<32}{:>13}{:>13}{:>7}", "", "logic", "by hand", "ratio");
    for (name, models) in [
        ("roster, 10 × 14", (|seed| roster(10, 14, seed)) as fn(usize) -> [Model; 2]),
        ("roster, 30 × 28", |seed| roster(30, 28, seed)),
        ("purchase, 50 tariffs", purchase),
        ("lot sizing, 24 periods", lots),
        ("12 queens", queens),
        ("Sudoku", sudoku),
    ] {
        if std::env::args().skip(1).any(|word| !word.starts_with('-') && !name.contains(&word)) {
            continue;
        }
        let times = (0..SEEDS).map(|seed| time(&|| models(seed)));
        let [said, hand] = times
            .fold([0.0; 2], |a, b| [a[0] + b[0], a[1] + b[1]])
            .map(|total| total / SEEDS as f64);
        println!("{name:<32}{said:>10.2} ms{hand:>10.2} ms{:>7.2}", said / hand);
    }
}
