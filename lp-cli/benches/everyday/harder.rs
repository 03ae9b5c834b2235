//! Kinds that each call for one technique: computed floats, a first point that comes late, a weak
//! bound, or symmetry.

use exact_lp::prelude::*;

use crate::random::Random;
use crate::{Kind, Units};

pub const KINDS: [Kind; 7] = [
    ("conflicts", packing_with_conflicts, &[20, 28, 36, 44]),
    ("drayage", drayage, &[20, 30, 40, 50]),
    ("league", league, &[8, 10, 12, 14]),
    ("machines", identical_machines, &[13, 16, 19, 22]),
    ("network", network, &[40, 70, 100, 150]),
    ("roster", roster, &[12, 18, 24, 30]),
    ("seating", seating, &[16, 20, 24, 28]),
];

/// Bins that are all alike, and items that may not share one.
fn packing_with_conflicts(random: &mut Random, n: usize, _: Units) -> Model {
    let (size, apart) = (random.list(n, 20..=70), random.edges(n, 35));
    let bins = n / 3 + 3;
    let lp = lp! {
        param size;
        bin x[i in 0..n, b in 0..bins], used[b in 0..bins];
        min sum(used[_]);
        sum(x[i, _]) = 1 for i in 0..n;
        sum(size[i] x[i, b] for i in 0..n) <= 150 used[b] for b in 0..bins;
        x[i, b] + x[j, b] <= 1 for &(i, j) in &apart, b in 0..bins;
    };
    lp.into()
}

/// Lorries that do jobs within windows of time. The distances are computed in floats. Job 0 is the depot.
fn drayage(random: &mut Random, n: usize, _: Units) -> Model {
    let (from, to) = (random.table(n, 2, 0..=60), random.table(n, 2, 0..=60));
    let between =
        |a: &[usize], b: &[usize]| (a[0].abs_diff(b[0]) as f64).hypot(a[1].abs_diff(b[1]) as f64);
    let empty =
        Vec::from_iter(to.iter().map(|a| Vec::from_iter(from.iter().map(|b| between(a, b)))));
    let loaded = Vec::from_iter((0..n).map(|job| 10.0 + between(&from[job], &to[job])));
    let (opens, window) = (random.list(n, 0..=400), random.list(n, 30..=200));
    let lp = lp! {
        param empty, loaded, opens, window;
        bin x[i in 0..n, j in 0..n if i != j];
        var start[i in 1..n];
        min sum(empty[i][j] x[i, j] for (i, j) in x) + 100 sum(x[0, _]);
        sum(x[i, _]) = 1 for i in 1..n;
        sum(x[_, i]) = 1 for i in 1..n;
        opens[i] <= start[i] <= opens[i] + window[i] for i in 1..n;
        start[i] + loaded[i] + empty[i][j] <= start[j] + 1000 (1 - x[i, j])
            for (i, j) in x if i > 0 && j > 0;
    };
    lp.into()
}

/// A round robin in which no team has three games in a row at home, or away. Any schedule will do.
fn league(random: &mut Random, n: usize, _: Units) -> Model {
    let rounds = n - 1;
    let is_taken = random.table(n, rounds, 0..=7);
    let lp = lp! {
        param n;
        bin x[h in 0..n, a in 0..n, r in 0..rounds if h != a];
        let home[t in 0..n, r in 0..rounds] = sum(x[t, _, r]);
        sum(x[h, a, _]) + sum(x[a, h, _]) = 1 for h in 0..n, a in 0..h;
        home[t, r] + sum(x[_, t, r]) = 1 for t in 0..n, r in 0..rounds;
        1 <= home[t, r] + home[t, r + 1] + home[t, r + 2] <= 2 for t in 0..n, r in 0..rounds - 2;
        n / 2 - 1 <= sum(home[t, r] for r in 0..rounds) <= n / 2 for t in 0..n;
        home[t, r] = 0 for t in 0..n, r in 0..rounds if is_taken[t][r] == 0 && r % 3 != 0;
    };
    lp.into()
}

fn identical_machines(random: &mut Random, n: usize, _: Units) -> Model {
    let (time, machines) = (random.list(n, 30..=99), n / 3 + 1);
    let lp = lp! {
        param time;
        bin x[j in 0..n, m in 0..machines];
        var end;
        min end;
        sum(x[j, _]) = 1 for j in 0..n;
        sum(time[j] x[j, m] for j in 0..n) <= end for m in 0..machines;
    };
    lp.into()
}

/// A sparse network with a few sources and many sinks, in which an arc costs a fee to open.
fn network(random: &mut Random, n: usize, _: Units) -> Model {
    let distance = random.distances(n);
    let mut arcs = std::collections::BTreeSet::new();
    for (node, away) in distance.iter().enumerate().skip(1) {
        let mut earlier = Vec::from_iter(0..node);
        earlier.sort_by_key(|&other| away[other]);
        for &other in earlier.iter().take(1 + random.within(0..=1)) {
            arcs.extend([(node, other), (other, node)]);
        }
    }
    let wanted = |_| if random.within(0..=2) == 0 { random.within(1..=30) as i64 } else { 0 };
    let mut demand = Vec::from_iter((0..n).map(wanted));
    let (total, sources) = (demand[3..].iter().sum::<i64>(), 3);
    demand[..sources].fill(-total / 3);
    demand[0] -= total % 3;
    let lp = lp! {
        param distance, demand, total;
        var flow[(i, j) in arcs.iter().copied()];
        bin open[(i, j) in flow];
        min sum(distance[i][j] * (flow[i, j] + 60 open[i, j]) for (i, j) in flow);
        sum(flow[_, v]) - sum(flow[v, _]) = demand[v] for v in 0..n;
        flow[i, j] <= total * open[i, j] for (i, j) in flow;
    };
    lp.into()
}

/// Nurses on early, late and night shifts for four weeks, with little to spare.
fn roster(random: &mut Random, n: usize, _: Units) -> Model {
    let (days, need) = (28, [n / 4, n / 4, n / 6]);
    let (is_free, dislike) = (random.table(n, days, 0..=11), random.table(n, days, 0..=9));
    let lp = lp! {
        param need;
        bin x[p in 0..n, d in 0..days, s in 0..3], weekend[p in 0..n, w in 0..4];
        let on[p in 0..n, d in 0..days] = sum(x[p, d, _]);
        min sum(on[p, d] for p in 0..n, d in 0..days if dislike[p][d] == 0);
        sum(x[_, d, s]) = need[s] for d in 0..days, s in 0..3;
        on[p, d] <= (1 if is_free[p][d] > 0) for p in 0..n, d in 0..days;
        x[p, d, 2] + x[p, d + 1, 0] + x[p, d + 1, 1] <= 1 for p in 0..n, d in 0..days - 1;
        x[p, d, 1] + x[p, d + 1, 0] <= 1 for p in 0..n, d in 0..days - 1;
        sum(on[p, e] for e in d..d + 6) <= 5 for p in 0..n, d in 0..days - 5;
        on[p, d] <= on[p, d - 1] + on[p, d + 1] for p in 0..n, d in 1..days - 1;
        on[p, d - 1] + on[p, d + 1] <= 1 + on[p, d] for p in 0..n, d in 1..days - 1;
        16 <= sum(x[p, _, _]) <= 20 for p in 0..n;
        sum(x[p, _, 2]) <= 6 for p in 0..n;
        on[p, 7 * w + d] <= weekend[p, w] for (p, w) in weekend, d in 5..7;
        sum(weekend[p, _]) <= 3 for p in 0..n;
    };
    lp.into()
}

/// Guests at tables of four over several courses, so that no two meet twice. Any seating will do.
fn seating(random: &mut Random, n: usize, _: Units) -> Model {
    let (tables, courses, foes) = (n / 4, 3, random.edges(n, 15));
    let lp = lp! {
        bin x[g in 0..n, t in 0..tables, c in 0..courses];
        bin meet[g in 0..n, h in g + 1..n, c in 0..courses if !foes.contains(&(g, h))];
        sum(x[g, _, c]) = 1 for g in 0..n, c in 0..courses;
        sum(x[_, t, c]) <= 4 for t in 0..tables, c in 0..courses;
        x[g, t, c] + x[h, t, c] <= 1 + meet[g, h, c] for (g, h, c) in meet, t in 0..tables;
        x[g, t, c] + x[h, t, c] <= 1 for &(g, h) in &foes, t in 0..tables, c in 0..courses;
        sum(meet[g, h, _]) <= 1 for (g, h, c) in meet if c == 0;
    };
    lp.into()
}
