//! The shortest round trip through some towns. Two roads at each town can also make several small
//! loops, so each loop that turns up is forbidden by a lazy row. The map is made up, and trying
//! every order gives the same length.

use exact_lp::prelude::*;

const TOWNS: [(i32, i32); 10] =
    [(0, 0), (3, 1), (1, 4), (20, 2), (23, 0), (22, 5), (9, 17), (12, 20), (8, 21), (13, 16)];

/// Along a grid of streets.
fn distance(a: usize, b: usize) -> u32 {
    TOWNS[a].0.abs_diff(TOWNS[b].0) + TOWNS[a].1.abs_diff(TOWNS[b].1)
}

/// The towns on the loop through the first one, in order.
fn first_loop(is_taken: impl Fn((usize, usize)) -> bool) -> Vec<usize> {
    let mut tour = vec![0];
    let is_next = |tour: &[usize], to: usize| {
        let here = tour[tour.len() - 1];
        !tour.contains(&to) && is_taken((here.min(to), here.max(to)))
    };
    while let Some(next) = (0..TOWNS.len()).find(|&to| is_next(&tour, to)) {
        tour.push(next);
    }
    tour
}

fn main() -> Result<(), SolveError> {
    let n = TOWNS.len();
    let lp = lp! {
        param distance;
        bin road[a in 0..n, b in a + 1..n];
        min sum(distance(a, b) * road[a, b] for (a, b) in road);
        sum(road[town, _]) + sum(road[_, town]) = 2 for town in 0..n;
    };
    let best = lp.solve_lazily(&Options::new(), |point| {
        let tour = first_loop(|ends| point.get(lp.road[ends]) == Ok(true));
        let out = lp.road.iter().filter(|((a, b), _)| tour.contains(a) != tour.contains(b));
        Vec::from_iter((tour.len() < n).then(|| out.map(|(_, road)| road).sum::<Expr>().geq(2)))
    })?;
    let tour = first_loop(|ends| best.get(lp.road[ends]) == Ok(true));
    println!("the tour {tour:?} has length {}", best.objective());
    assert_eq!(best.objective(), &ratio(94, 1));
    Ok(())
}
