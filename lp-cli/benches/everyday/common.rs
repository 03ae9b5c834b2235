//! Twelve everyday kinds of integer model, as people first state them, and one kind of LP.

use exact_lp::prelude::*;

use crate::random::Random;
use crate::{Kind, Units};

/// The sizes are those that HiGHS solves in about 0.05 to 10 seconds.
pub const KINDS: [Kind; 12] = [
    ("assignment", assignment, &[40, 60, 80, 100]),
    ("bin_packing", bin_packing, &[25, 32, 40, 50]),
    ("colouring", colouring, &[20, 25, 30, 35]),
    ("facility", facility, &[15, 25, 35, 45]),
    ("fixed_charge", fixed_charge, &[8, 11, 14, 17]),
    ("independent_set", independent_set, &[60, 80, 100, 115]),
    ("job_shop", job_shop, &[5, 6, 7, 8]),
    ("lot_sizing", lot_sizing, &[3, 5, 7, 9]),
    ("partitioning", partitioning, &[24, 27, 30, 33]),
    ("project", project, &[9, 11, 13, 15]),
    ("routing", routing, &[12, 15, 18, 21]),
    ("timetabling", timetabling, &[35, 45, 55, 65]),
];

pub const TRANSPORT: [Kind; 1] = [("transport", transport, &[100, 316, 1000])];

fn colouring(random: &mut Random, n: usize, units: Units) -> Model {
    let (edges, colours) = (random.edges(n, 30), n / 8 + 4);
    let price = units.unit;
    let lp = lp! {
        param price;
        bin x[v in 0..n, c in 0..colours], used[c in 0..colours];
        min price * sum(used[_]);
        sum(x[v, _]) = 1 for v in 0..n;
        x[u, c] + x[v, c] <= used[c] for &(u, v) in &edges, c in 0..colours;
    };
    lp.into()
}

fn bin_packing(random: &mut Random, n: usize, units: Units) -> Model {
    let size = random.list(n, 20..=100);
    let bins = size.iter().sum::<usize>() / 150 + 4;
    let (size, room) = (units.sizes(size), 150 * units.unit);
    let lp = lp! {
        param size, room;
        bin x[i in 0..n, b in 0..bins], used[b in 0..bins];
        min sum(used[_]);
        sum(x[i, _]) = 1 for i in 0..n;
        sum(size[i] x[i, b] for i in 0..n) <= room * used[b] for b in 0..bins;
    };
    lp.into()
}

fn timetabling(random: &mut Random, n: usize, units: Units) -> Model {
    let (slots, rooms) = (10, n.div_ceil(9));
    let (dislike, clashes) = (random.table(n, slots, 0..=9), random.edges(n, 25));
    let dislike = Vec::from_iter(dislike.into_iter().map(|row| units.moments(row)));
    let lp = lp! {
        param dislike, rooms;
        bin x[e in 0..n, t in 0..slots];
        min sum(dislike[e][t] x[e, t] for (e, t) in x);
        sum(x[e, _]) = 1 for e in 0..n;
        sum(x[_, t]) <= rooms for t in 0..slots;
        x[e, t] + x[f, t] <= 1 for &(e, f) in &clashes, t in 0..slots;
    };
    lp.into()
}

fn project(random: &mut Random, n: usize, units: Units) -> Model {
    let (length, need, before) =
        (random.list(n, 1..=6), random.table(n, 2, 1..=6), random.edges(n, 12));
    let horizon = length.iter().sum::<usize>() * 3 / 4;
    let (clock, lasts) = (units.moments((0..=horizon).collect()), units.sizes(length.clone()));
    let lp = lp! {
        param clock, lasts, need;
        bin x[j in 0..n, t in 0..=horizon - length[j]];
        var end;
        let start[j in 0..n] = sum(clock[t] x[j, t] for t in 0..=horizon - length[j]);
        min end;
        sum(x[j, _]) = 1 for j in 0..n;
        start[j] + lasts[j] <= end for j in 0..n;
        start[i] + lasts[i] <= start[j] for &(i, j) in &before;
        sum(need[j][r] x[j, s] for (j, s) in x if s <= t && t < s + length[j]) <= 11
            for r in 0..2, t in 0..horizon;
    };
    lp.into()
}

fn job_shop(random: &mut Random, n: usize, units: Units) -> Model {
    let machines = 6;
    let (time, origin) = (units.table(random.table(n, machines, 1..=99)), units.origin);
    let route: Vec<Vec<usize>> = (0..n).map(|_| random.order(machines)).collect();
    let big: usize = time.iter().flatten().sum();
    let lp = lp! {
        param time, big, origin;
        var start[j in 0..n, m in 0..machines], end;
        bin first[i in 0..n, j in i + 1..n, m in 0..machines];
        let done[j in 0..n, m in 0..machines] = start[j, m] + time[j][m];
        min end;
        start[_, _] >= origin;
        done[j, route[j][k - 1]] <= start[j, route[j][k]] for j in 0..n, k in 1..machines;
        done[j, route[j][machines - 1]] <= end for j in 0..n;
        done[i, m] <= start[j, m] + big * (1 - first[i, j, m]) for (i, j, m) in first;
        done[j, m] <= start[i, m] + big * first[i, j, m] for (i, j, m) in first;
    };
    lp.into()
}

fn fixed_charge(random: &mut Random, n: usize, units: Units) -> Model {
    let (supply, demand) = (random.list(n, 30..=50), random.list(n, 10..=40));
    let (fee, cost) = (random.table(n, n, 100..=400), random.table(n, n, 1..=8));
    let (supply, demand, fee) = (units.sizes(supply), units.sizes(demand), units.table(fee));
    let lp = lp! {
        param supply, demand, fee, cost;
        var flow[i in 0..n, j in 0..n];
        bin open[i in 0..n, j in 0..n];
        min sum(cost[i][j] flow[i, j] + fee[i][j] open[i, j] for (i, j) in flow);
        sum(flow[i, _]) <= supply[i] for i in 0..n;
        sum(flow[_, j]) = demand[j] for j in 0..n;
        flow[i, j] <= supply[i] open[i, j] for (i, j) in flow;
    };
    lp.into()
}

fn lot_sizing(random: &mut Random, n: usize, units: Units) -> Model {
    let (weeks, capacity) = (14, 80 * n * units.unit);
    let (demand, fee, hold) =
        (random.table(n, weeks, 10..=100), random.list(n, 200..=800), random.list(n, 1..=4));
    let (demand, fee, setup) = (units.table(demand), units.sizes(fee), 10 * units.unit);
    // The origin is a safety stock, which is there from the start.
    let safety = units.origin;
    let lp = lp! {
        param demand, fee, hold, capacity, setup, safety;
        var make[p in 0..n, t in 0..weeks], stock[p in 0..n, t in 0..weeks];
        bin on[p in 0..n, t in 0..weeks];
        min sum(fee[p] on[p, t] + hold[p] stock[p, t] for (p, t) in on);
        stock[_, _] >= safety;
        (stock[p, t - 1] if t > 0) + (safety if t == 0) + make[p, t] = demand[p][t] + stock[p, t]
            for (p, t) in on;
        make[p, t] <= capacity * on[p, t] for (p, t) in on;
        sum(make[_, t]) + setup * sum(on[_, t]) <= capacity * (1 + (1 if t == 0)) for t in 0..weeks;
    };
    lp.into()
}

/// A tour, with the subtour constraints of Miller, Tucker and Zemlin.
fn routing(random: &mut Random, n: usize, units: Units) -> Model {
    let (distance, Units { origin, unit }) = (units.table(random.distances(n)), units);
    let lp = lp! {
        param distance, n, origin, unit;
        bin x[i in 0..n, j in 0..n if i != j];
        var place[i in 1..n];
        min sum(distance[i][j] x[i, j] for (i, j) in x);
        sum(x[i, _]) = 1 for i in 0..n;
        sum(x[_, i]) = 1 for i in 0..n;
        origin + unit <= place[i] <= origin + (n - 1) * unit for i in 1..n;
        place[i] + unit <= place[j] + n * unit * (1 - x[i, j]) for (i, j) in x if i > 0 && j > 0;
    };
    lp.into()
}

fn assignment(random: &mut Random, n: usize, units: Units) -> Model {
    let agents = 8;
    let (cost, load) = (random.table(agents, n, 10..=50), random.table(agents, n, 5..=25));
    let room: Vec<usize> =
        load.iter().map(|row| row.iter().sum::<usize>() * 7 / 10 / agents).collect();
    let cost = Vec::from_iter(cost.into_iter().map(|row| units.moments(row)));
    let (load, room) = (units.table(load), units.sizes(room));
    let lp = lp! {
        param cost, load, room;
        bin x[a in 0..agents, j in 0..n];
        min sum(cost[a][j] x[a, j] for (a, j) in x);
        sum(x[_, j]) = 1 for j in 0..n;
        sum(load[a][j] x[a, j] for j in 0..n) <= room[a] for a in 0..agents;
    };
    lp.into()
}

fn independent_set(random: &mut Random, n: usize, units: Units) -> Model {
    let (weight, edges) = (units.sizes(random.list(n, 5..=10)), random.edges(n, 10));
    let lp = lp! {
        param weight;
        bin x[v in 0..n];
        max sum(weight[v] x[v] for v in 0..n);
        x[u] + x[v] <= 1 for &(u, v) in &edges;
    };
    lp.into()
}

fn partitioning(random: &mut Random, n: usize, units: Units) -> Model {
    let mut sets: Vec<Vec<usize>> = (0..n).map(|item| vec![item]).collect();
    for size in random.list(12 * n, 3..=7) {
        sets.push(random.order(n)[..size].to_vec());
    }
    let cost: Vec<usize> =
        sets.iter().map(|set| 20 + 5 * set.len() + random.within(0..=30)).collect();
    let cost = units.sizes(cost);
    let lp = lp! {
        param cost;
        bin x[s in 0..sets.len()];
        min sum(cost[s] x[s] for s in x);
        sum(x[s] for s in x if sets[s].contains(&item)) = 1 for item in 0..n;
    };
    lp.into()
}

fn facility(random: &mut Random, n: usize, units: Units) -> Model {
    let (clients, distance) = (3 * n, random.distances(4 * n));
    let (demand, room, fee) =
        (random.list(clients, 5..=35), random.list(n, 80..=260), random.list(n, 1500..=3000));
    let (demand, room, fee) = (units.sizes(demand), units.sizes(room), units.sizes(fee));
    let lp = lp! {
        param distance, demand, room, fee;
        bin open[f in 0..n];
        var share[f in 0..n, c in 0..clients];
        min sum(fee[f] open[f] for f in 0..n)
            + sum(distance[f][n + c] * demand[c] / 2 * share[f, c] for (f, c) in share);
        sum(share[_, c]) = 1 for c in 0..clients;
        sum(demand[c] share[f, c] for c in 0..clients) <= room[f] open[f] for f in 0..n;
    };
    lp.into()
}

fn transport(random: &mut Random, n: usize, units: Units) -> Model {
    let (cost, supply, demand) =
        (random.table(n, n, 1..=1000), random.list(n, 50..=100), random.list(n, 40..=95));
    let (supply, demand) = (units.sizes(supply), units.sizes(demand));
    let lp = lp! {
        param cost, supply, demand;
        var ship[i in 0..n, j in 0..n];
        min sum(cost[i][j] ship[i, j] for (i, j) in ship);
        sum(ship[i, _]) <= supply[i] for i in 0..n;
        sum(ship[_, j]) >= demand[j] for j in 0..n;
    };
    lp.into()
}
