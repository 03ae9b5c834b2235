//! Models that change between solves, beside HiGHS: `cargo bench --features formats --bench applications`.
//!
//! Each series is recorded as it runs, and then replayed through highspy, which must be installed. Only
//! the libraries' own calls are timed. Arguments choose parts, or are the paths of more LPs to
//! change a right-hand side of. After `changes=`, a path is that of an LP to change in other ways.

use std::collections::{BTreeMap, VecDeque};
use std::error::Error;
use std::fmt::Write;
use std::process::Command;
use std::time::Instant;

use exact_lp::formats::{self, Writer};
use exact_lp::prelude::*;
use exact_lp::{Point, Relation, Side};
use num_traits::{Signed, ToPrimitive};

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> i64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 33) % count as u64) as i64
    }
}

/// A model with its last solution, the time that its changes and solves have taken, and their record.
#[derive(Clone)]
struct Series {
    first: Model,
    model: Model,
    last: Option<Solution>,
    seconds: f64,
    script: String,
}

fn float(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

impl Series {
    fn new(model: Model) -> Self {
        Self { first: model.clone(), model, last: None, seconds: 0.0, script: String::new() }
    }

    /// A series that starts from the optimum, which is not timed.
    fn solved(model: Model) -> Outcome<(Self, Solution)> {
        let best = model.solve()?;
        Ok((Self { last: Some(best.clone()), script: "start\n".into(), ..Self::new(model) }, best))
    }

    fn timed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = work(self);
        self.seconds += start.elapsed().as_secs_f64();
        result
    }

    fn row(&self, row: Constraint) -> usize {
        self.model.constraints().position(|other| other == row).expect("the row is live")
    }

    fn column(&self, x: Variable) -> usize {
        self.model.variables().position(|other| other == x).expect("the variable is live")
    }

    fn sides(&self, row: Constraint) -> String {
        let end = |side: Side, none: f64| self.model.bound(row, side).as_ref().map_or(none, float);
        format!("{} {}", end(Side::Lower, f64::NEG_INFINITY), end(Side::Upper, f64::INFINITY))
    }

    fn add(&mut self, relation: Relation) -> Constraint {
        let row = self.timed(|it| it.model.add_constraint("", relation));
        let columns = Vec::from_iter(self.model.variables());
        let term = |(x, a): (Variable, Rational)| {
            format!(" {} {}", columns.partition_point(|it| *it < x), float(&a))
        };
        let terms: String = self.model.terms(row).map(term).collect();
        self.script += &format!("add {}{terms}\n", self.sides(row));
        row
    }

    fn remove(&mut self, rows: &[Constraint]) {
        let numbers: String = rows.iter().map(|&row| format!(" {}", self.row(row))).collect();
        self.script += &format!("remove{numbers}\n");
        self.timed(|it| {
            it.model.remove(rows);
            // The work that a removal puts off is part of it.
            it.model.constraints().len()
        });
    }

    fn set_rhs(&mut self, row: Constraint, value: &Rational) {
        self.timed(|it| it.model.set_rhs(row, value));
        self.script += &format!("bounds {} {}\n", self.row(row), self.sides(row));
    }

    fn set_cost(&mut self, x: Variable, value: &Rational) {
        self.timed(|it| it.model.set_cost(x, value));
        self.script += &format!("cost {} {}\n", self.column(x), float(value));
    }

    fn set_coefficient(&mut self, row: Constraint, x: Variable, value: &Rational) {
        self.timed(|it| it.model.set_coefficient(row, x, value));
        self.script +=
            &format!("coefficient {} {} {}\n", self.row(row), self.column(x), float(value));
    }

    /// Adds a variable from 0 to 1, with its cost and its coefficients.
    fn add_column(
        &mut self,
        name: &str,
        cost: &Rational,
        terms: &[(Constraint, Rational)],
    ) -> Variable {
        let entries: String =
            terms.iter().map(|(row, a)| format!(" {} {}", self.row(*row), float(a))).collect();
        self.script += &format!("column {}{entries}\n", float(cost));
        self.timed(|Self { model, .. }| {
            let x = model.add_variable(name, 0..=1);
            model.set_cost(x, cost);
            terms.iter().for_each(|(row, a)| model.set_coefficient(*row, x, a));
            x
        })
    }

    fn remove_column(&mut self, x: Variable) {
        self.script += &format!("drop {}\n", self.column(x));
        self.timed(|it| {
            it.model.remove(x);
            it.model.variables().len()
        });
    }

    /// Says whether there is an optimum.
    fn solve(&mut self) -> bool {
        let is_optimal = self.timed(|it| {
            let found =
                it.last.as_ref().map_or_else(|| it.model.solve(), |last| it.model.solve_from(last));
            found.map(|best| it.last = Some(best)).is_ok()
        });
        let value = self
            .last
            .as_ref()
            .filter(|_| is_optimal)
            .map(|best| float(best.objective()).to_string());
        _ = writeln!(self.script, "solve {}", value.unwrap_or_default());
        is_optimal
    }

    /// The seconds that HiGHS takes for the same.
    fn peer(&self) -> Outcome<f64> {
        let folder = tempfile::tempdir()?;
        let [model, script] = ["model.mps", "script"].map(|name| folder.path().join(name));
        Writer::new().round_to(17).write_file(&self.first, &model)?;
        std::fs::write(&script, &self.script)?;
        let replay = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/support/replay.py");
        let output = Command::new("python3").arg(replay).args([model, script]).output()?;
        let seconds = String::from_utf8(output.stdout)?.trim().parse();
        Ok(seconds.map_err(|_| String::from_utf8_lossy(&output.stderr).into_owned())?)
    }

    fn report(&self, name: &str) -> Outcome<()> {
        compare(name, self.seconds, self.peer()?);
        Ok(())
    }
}

fn compare(name: &str, ours: f64, theirs: f64) {
    println!("{name:<56}{ours:>9.3} s{theirs:>9.3} s{:>7.2}", ours / theirs);
}

/// The memory that the process holds, where the system tells.
fn resident() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().into()
}

fn rolling() -> Outcome<()> {
    let (random, mut model) = (&mut Random(1), Model::new());
    let x = Vec::from_iter((0..50).map(|j| model.add_variable(format!("x{j}"), 0..=10)));
    model.maximize(x.iter().map(|&x| x * (1 + random.below(20))).sum::<Expr>());
    let (mut series, mut marks) = (Series::new(model), vec![(0.0, String::new())]);
    // The record is no part of what is measured.
    series.script = " ".repeat(1 << 21);
    series.script.clear();
    for step in 1..=5000 {
        let sum: Expr = x.iter().map(|&x| x * (random.below(14) - 4).max(0)).sum();
        series.add(sum.leq(200 + random.below(200)));
        series.solve();
        if series.model.constraints().len() > 10 {
            series.remove(&Vec::from_iter(series.model.constraints().take(1)));
        }
        marks.extend((step % 1000 == 0).then(|| (series.seconds, resident())));
    }
    compare("steps 4,001 to 5,000, beside the first thousand", marks[5].0 - marks[4].0, marks[1].0);
    println!("  memory after each: {}, and {}", marks[5].1, marks[1].1);
    series.report("5,000 steps of add, solve and remove")
}

/// Moves one right-hand side by up to a fifth, that of the row with the largest dual: at random, and then in order.
fn right_hand_sides(name: &str, model: Model) -> Outcome<()> {
    let random = &mut Random(2);
    let jumps = (0..1000).map(|_| ratio((80 + random.below(41)).into(), 100));
    right_hand_side(&format!("jumps of a right-hand side: {name}"), model.clone(), jumps)?;
    let steps = (2000..3000).map(|step| ratio(step, 2500));
    right_hand_side(&format!("steps of a right-hand side: {name}"), model, steps)
}

fn right_hand_side(
    name: &str,
    model: Model,
    factors: impl Iterator<Item = Rational>,
) -> Outcome<()> {
    let (mut series, best) = Series::solved(model)?;
    let rows = series.model.constraints().filter(|&row| best.activity(row).is_positive());
    let row = rows.max_by_key(|&row| best.dual(row).abs()).ok_or("no row has a right-hand side")?;
    for factor in factors {
        series.set_rhs(row, &(best.activity(row) * factor));
        series.solve();
    }
    series.report(&format!("1,000 {name}"))
}

/// Makes each other kind of change to variables that the optimum uses. What is added stays for ten steps.
fn changes(name: &str, model: &Model) -> Outcome<()> {
    let (start, best) = Series::solved(model.clone())?;
    let mut columns = BTreeMap::<Variable, Vec<(Constraint, Rational)>>::new();
    for row in model.constraints() {
        let used = model.terms(row).filter(|term| best[term.0].is_positive());
        used.for_each(|(x, a)| columns.entry(x).or_default().push((row, a)));
    }
    let columns = Vec::from_iter(columns);
    for kind in ["costs", "coefficients", "rows", "columns"] {
        let mut series = Series { last: Some(model.solve()?), ..start.clone() };
        let (random, mut rows, mut added) = (&mut Random(5), VecDeque::new(), VecDeque::new());
        for step in 0..300 {
            let (x, terms) = &columns[random.below(columns.len()) as usize];
            let factor = ratio((90 + random.below(21)).into(), 100);
            let cost = model.cost(*x) * &factor;
            match kind {
                "costs" => series.set_cost(*x, &cost),
                "coefficients" => series.set_coefficient(terms[0].0, *x, &(&terms[0].1 * &factor)),
                "rows" => rows.push_back(
                    series.add((*x * 10).leq((&best[*x] * factor * ratio(10, 1)).ceil())),
                ),
                _ => added.push_back(series.add_column(&format!("new{step}"), &cost, terms)),
            }
            series.solve();
            if step >= 10 {
                rows.pop_front().into_iter().for_each(|row| series.remove(&[row]));
                added.pop_front().into_iter().for_each(|x| series.remove_column(x));
            }
        }
        series.report(&format!("300 {kind}: {name}"))?;
    }
    Ok(())
}

fn transport(random: &mut Random) -> Model {
    let arcs =
        Vec::from_iter((0..500).flat_map(|to| (0..8).map(move |k| ((to + k * k * 7) % 500, to))));
    let mut draw =
        |count: usize, least: i64| Vec::from_iter((0..count).map(|_| least + random.below(50)));
    let (cost, supply, demand) = (draw(250_000, 1), draw(500, 60), draw(500, 30));
    lp! {
        param cost, supply, demand;
        var ship[(from, to) in arcs];
        min sum(cost[500 * from + to] * ship[from, to] for (from, to) in ship);
        sum(ship[from, _]) <= supply[from] for from in 0..500;
        sum(ship[_, to]) >= demand[to] for to in 0..500;
    }
    .into()
}

fn planning(random: &mut Random) -> Model {
    let mut draw =
        |count: usize, least: i64| Vec::from_iter((0..count).map(|_| least + random.below(9)));
    let (cost, demand, hours) = (draw(1000, 5), draw(1000, 10), draw(19, 1));
    lp! {
        param cost, demand, hours;
        var make[p in 0..19, t in 0..50], keep[k in make], late[k in make];
        min sum(cost[50 * p + t] * make[p, t] + keep[p, t] / 2 + 40 late[p, t] for (p, t) in make);
        (keep[p, t - 1] if t > 0) + make[p, t] + late[p, t] - keep[p, t] = demand[50 * p + t] for (p, t) in make;
        sum(hours[p] * make[p, t] for p in 0..19) <= 1400 for t in 0..50;
    }
    .into()
}

/// What is left of a coalition's vector beside some orthogonal ones. It is 0 if they span it.
fn remainder(members: usize, span: &[Vec<f64>]) -> Option<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut rest = Vec::from_iter((0..12).map(|player| (members >> player & 1) as f64));
    for other in span {
        let factor = dot(&rest, other) / dot(other, other);
        rest.iter_mut().zip(other).for_each(|(own, other)| *own -= factor * other);
    }
    (dot(&rest, &rest) > 1e-9).then_some(rest)
}

/// Lowers the greatest excess, holds the coalitions that decide it, and drops those that follow.
fn nucleolus(random: &mut Random) -> Series {
    let mut model = Model::new();
    let (x, excess) = (
        Vec::from_iter((0..12).map(|p| model.add_variable(format!("x{p}"), 0..))),
        model.add_variable("excess", ..),
    );
    let share =
        |members: usize| (0..12).filter(|p| members >> p & 1 == 1).map(|p| x[p]).sum::<Expr>();
    model.minimize(excess);
    model.add_constraint("all", share(4095).equals(1500));
    let mut open = Vec::from_iter((1..4095usize).map(|members| {
        let worth = random.below(100 * members.count_ones() as usize);
        (members, worth, model.add_constraint("", (share(members) + excess).geq(worth)))
    }));
    let (mut series, mut span) = (Series::new(model), Vec::from_iter(remainder(4095, &[])));
    while !open.is_empty() && series.solve() {
        let best = series.last.clone().expect("it has just been solved");
        for &(members, worth, _) in open.iter().filter(|it| best.dual(it.2).is_positive()) {
            if let Some(rest) = remainder(members, &span) {
                span.push(rest);
                series.add(share(members).equals(ratio(worth.into(), 1) - best.objective()));
            }
        }
        let settled = open.extract_if(.., |it| remainder(it.0, &span).is_none());
        series.remove(&Vec::from_iter(settled.map(|it| it.2)));
    }
    series
}

/// A row against each loop of a point that is no whole tour.
fn subtours(point: &Point, roads: &[((usize, usize), Variable)], towns: usize) -> Vec<Relation> {
    let mut part = Vec::from_iter(0..towns);
    for &((a, b), _) in roads.iter().filter(|road| point[road.1].is_positive()) {
        let (from, to) = (part[a], part[b]);
        part.iter_mut().filter(|it| **it == from).for_each(|it| *it = to);
    }
    let row = |name: usize| {
        let size = part.iter().filter(|&&it| it == name).count();
        let inside = roads.iter().filter(|((a, b), _)| part[*a] == name && part[*b] == name);
        (size > 0 && size < towns).then(|| inside.map(|road| road.1).sum::<Expr>().leq(size - 1))
    };
    (0..towns).filter_map(row).collect()
}

/// The seconds with lazy rows, by a loop of solves, and by that loop in HiGHS.
fn salesman(random: &mut Random, n: usize) -> Outcome<[f64; 3]> {
    let towns = Vec::from_iter((0..n).map(|_| [0; 2].map(|_| random.below(10_000) as f64)));
    let distance =
        |a: usize, b: usize| (towns[a][0] - towns[b][0]).hypot(towns[a][1] - towns[b][1]).round();
    let lp = lp! {
        param distance;
        bin road[a in 0..n, b in a + 1..n];
        min sum(distance(a, b) * road[a, b] for (a, b) in road);
        sum(road[town, _]) + sum(road[_, town]) = 2 for town in 0..n;
    };
    let (roads, start) =
        (Vec::from_iter(lp.road.iter().map(|(&ends, road)| (ends, road))), Instant::now());
    let best = lp.solve_lazily(&Options::new(), |point| subtours(point, &roads, n))?;
    let (lazily, mut series) = (start.elapsed().as_secs_f64(), Series::new(lp.into()));
    while series.solve() {
        let rows = subtours(series.last.as_ref().expect("it has just been solved"), &roads, n);
        if rows.into_iter().map(|row| series.add(row)).count() == 0 {
            break;
        }
    }
    assert_eq!(series.last.as_ref().map(|it| it.objective()), Some(best.objective()));
    Ok([lazily, series.seconds, series.peer()?])
}

fn nucleoli() -> Outcome<()> {
    let games = Vec::from_iter((0..10).map(|seed| nucleolus(&mut Random(seed))));
    let peer: Outcome<f64> = games.iter().map(Series::peer).sum();
    compare("ten nucleoli of 12 players", games.iter().map(|it| it.seconds).sum(), peer?);
    Ok(())
}

fn salesmen() -> Outcome<()> {
    let trips: Outcome<Vec<[f64; 3]>> =
        (0..8).map(|seed| salesman(&mut Random(seed), 100)).collect();
    let trips = trips?;
    let total = |way: usize| trips.iter().map(|it| it[way]).sum::<f64>();
    compare("eight salesmen of 100 towns, beside our loop", total(0), total(1));
    compare("the same, beside that loop in HiGHS", total(0), total(2));
    Ok(())
}

fn main() -> Outcome<()> {
    println!("{:<56}{:>11}{:>11}{:>7}", "", "exact-lp", "beside", "ratio");
    let mut parts = Vec::from_iter(std::env::args().skip(1).filter(|it| it != "--bench"));
    if parts.is_empty() {
        parts = ["rolling", "transport", "planning", "changes", "nucleoli", "salesmen"]
            .map(String::from)
            .into();
    }
    parts.iter().try_for_each(|part| match &**part {
        "rolling" => rolling(),
        "transport" => right_hand_sides(part, transport(&mut Random(3))),
        "planning" => right_hand_sides(part, planning(&mut Random(4))),
        "nucleoli" => nucleoli(),
        "salesmen" => salesmen(),
        "changes" => changes("planning", &planning(&mut Random(4))),
        _ => {
            let path = part.strip_prefix("changes=").unwrap_or(part);
            let (name, model) =
                (path.rsplit('/').next().unwrap_or(path), formats::read_model_file(path)?.model);
            if path == part { right_hand_sides(name, model) } else { changes(name, &model) }
        }
    })
}
