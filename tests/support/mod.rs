//! Random models, for the property tests of the solver and of the formats.
#![allow(dead_code)]

pub mod conflict;
pub mod enumeration;

use exact_lp::prelude::*;
use exact_lp::{Item, Options, Side, parse_rational};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

pub fn number(text: &str) -> Rational {
    parse_rational(text).unwrap()
}

pub fn answer(model: &Model, options: &Options) -> Answer {
    model.answer_with(options).unwrap()
}

#[derive(Debug, Clone, PartialEq)]
pub enum Truth {
    Optimal(Rational),
    Infeasible,
    Unbounded,
}

pub fn truth(model: &Model, options: &Options) -> Truth {
    match answer(model, options) {
        Answer::Optimal(best) => Truth::Optimal(best.objective().clone()),
        Answer::Infeasible(_) => Truth::Infeasible,
        _ => Truth::Unbounded,
    }
}

/// Settings that between them take each path through the solver. A starting basis, however poor,
/// keeps a small model off the path for tiny ones.
pub fn every_path() -> [Options; 3] {
    let empty = Model::new().solve().unwrap();
    [
        Options::new(),
        Options::new().method(Method::Bland),
        Options::new().start_from(empty.basis().unwrap()),
    ]
}

/// A market split (Cornuéjols and Dawande), whose proof takes many millions of nodes.
pub fn market_split() -> Model {
    let share = |i: u64, j: u64| (40 * i + j + 7).pow(5) % 1009 % 100;
    let lp = lp! {
        param share;
        bin x[j in 0..50];
        var over[i in 0..6], under[i in 0..6];
        min sum(over[_]) + sum(under[_]);
        sum(share(i, j) * (2 x[j] - 1) for j in 0..50) = over[i] - under[i] for i in 0..6;
    };
    lp.into()
}

pub type Ends = (Option<Rational>, Option<Rational>);

/// A model as plain numbers.
#[derive(Debug, Clone)]
pub struct Plain {
    pub maximize: bool,
    pub constant: Rational,
    pub costs: Vec<Rational>,
    pub bounds: Vec<Ends>,
    pub rows: Vec<(Vec<Rational>, Ends)>,
}

pub fn set_ends(model: &mut Model, item: impl Into<Item>, ends: &Ends) {
    match ends {
        (Some(lower), Some(upper)) => model.set_bounds(item, lower..=upper),
        (Some(lower), None) => model.set_bounds(item, lower..),
        (None, Some(upper)) => model.set_bounds(item, ..=upper),
        (None, None) => model.set_bounds(item, ..),
    }
}

pub fn dot(left: &[Rational], right: &[Rational]) -> Rational {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn within(value: &Rational, (lower, upper): &Ends) -> bool {
    lower.iter().all(|lower| lower <= value) && upper.iter().all(|upper| value <= upper)
}

impl Plain {
    pub fn model(&self) -> Model {
        let mut model = Model::new();
        let x: Vec<_> =
            (0..self.costs.len()).map(|j| model.add_variable(format!("x{j}"), ..)).collect();
        let sum = |values: &[Rational]| values.iter().zip(&x).map(|(a, &x)| a * x).sum::<Expr>();
        x.iter().zip(&self.bounds).for_each(|(&x, ends)| set_ends(&mut model, x, ends));
        for (i, (values, ends)) in self.rows.iter().enumerate() {
            let row = model.add_constraint(format!("r{i}"), sum(values).within(..));
            set_ends(&mut model, row, ends);
        }
        let objective = sum(&self.costs) + &self.constant;
        if self.maximize {
            model.maximize(objective)
        } else {
            model.minimize(objective)
        }
        model
    }

    pub fn allows(&self, point: &[Rational]) -> bool {
        point.iter().zip(&self.bounds).all(|(value, ends)| within(value, ends))
            && self.rows.iter().all(|(values, ends)| within(&dot(values, point), ends))
    }
}

/// Small numbers with many zeros and ties, so that most vertices are degenerate.
pub fn small() -> BoxedStrategy<Rational> {
    prop_oneof![2 => Just(ratio(0, 1)), 6 => (-3..=3i128).prop_map(|n| ratio(n, 1)), 1 => (-9..=9i128, 2..5i128).prop_map(|(p, q)| ratio(p, q))].boxed()
}

/// Also numbers up to `10^exponent` and down to its reciprocal, and some at the edge of a word.
pub fn wild(exponent: i32) -> BoxedStrategy<Rational> {
    let scaled = (-9..=9, -exponent..=exponent)
        .prop_map(|(digit, power)| number(&format!("{digit}e{power}")));
    let edge = (-2..=2i128, any::<bool>()).prop_map(|(off, flip)| {
        let value = ratio(i128::from(i64::MAX) + off, 1);
        if flip { -value.recip() } else { value }
    });
    let nearly = (small(), -1..=1)
        .prop_map(move |(value, off)| value + number(&format!("{off}e-{exponent}")));
    prop_oneof![4 => small(), 3 => scaled, 1 => edge, 1 => nearly].boxed()
}

/// Bounds of every kind around `centre`, which they mostly allow.
fn ends(centre: &Rational, kind: u8, a: Rational, b: Rational) -> Ends {
    let (below, above) = (centre - num_traits::abs(a.clone()), centre + num_traits::abs(b));
    match kind {
        0..=2 => (Some(below), None),
        3..=5 => (None, Some(above)),
        6..=8 => (Some(below), Some(above)),
        9..=10 => (Some(centre.clone()), Some(centre.clone())),
        11 => (None, None),
        12 => (Some(a), None),
        _ => (None, Some(a)),
    }
}

/// Models of at most this size. Some rows are sums of earlier ones.
pub fn plain(
    columns: usize,
    rows: usize,
    value: BoxedStrategy<Rational>,
) -> impl Strategy<Value = Plain> {
    (0..=columns).prop_flat_map(move |n| {
        let vector = prop::collection::vec(value.clone(), n);
        let shape = (0..14u8, value.clone(), value.clone());
        let row = (vector.clone(), shape.clone(), 0..5);
        let parts = (
            vector.clone(),
            vector,
            prop::collection::vec(shape, n),
            prop::collection::vec(row, 0..=rows),
        );
        (any::<bool>(), value.clone(), parts).prop_map(
            |(maximize, constant, (costs, centre, shapes, drafts))| {
                let bounds = centre
                    .iter()
                    .zip(shapes)
                    .map(|(at, (kind, a, b))| ends(at, kind, a, b))
                    .collect();
                let mut rows: Vec<(Vec<Rational>, Ends)> = Vec::new();
                for (mut values, (kind, a, b), dependent) in drafts {
                    if let (0, Some(first), Some(last)) = (dependent, rows.first(), rows.last()) {
                        values = first.0.iter().zip(&last.0).map(|(a, b)| a + b).collect();
                    }
                    let ends = ends(&dot(&values, &centre), kind, a, b);
                    rows.push((values, ends));
                }
                Plain { maximize, constant, costs, bounds, rows }
            },
        )
    })
}

/// All but the names, which a format may have to change.
pub fn without_names(model: &Model) -> serde_json::Value {
    let mut renamed = Model::new();
    let copies: std::collections::HashMap<Variable, Variable> = model
        .variables()
        .enumerate()
        .map(|(j, x)| (x, renamed.add_variable(format!("x{j}"), ..)))
        .collect();
    let ends = |item: Item| (model.bound(item, Side::Lower), model.bound(item, Side::Upper));
    for (&x, &copy) in &copies {
        set_ends(&mut renamed, copy, &ends(x.into()));
        renamed.set_cost(copy, model.cost(x));
        renamed.set_integer(copy, model.is_integer(x));
    }
    for row in model.constraints() {
        let sum: Expr = model.terms(row).map(|(x, value)| value * copies[&x]).sum();
        let copy = renamed.add_constraint("", sum.within(..));
        set_ends(&mut renamed, copy, &ends(row.into()));
    }
    let original = serde_json::to_value(model).unwrap();
    serde_json::json!([renamed, original["sense"], original["constant"]])
}

/// Seeded whole numbers, for tests that draw as they go.
pub struct Dice(pub u64);

impl Dice {
    pub fn roll(&mut self, least: i64, most: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        least + ((mixed ^ mixed >> 31) % (most - least + 1) as u64) as i64
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.roll(0, count as i64 - 1) as usize
    }
}
