//! Seeded models that are small enough to enumerate, each of which can be counted in other ways.

use exact_lp_model::{Expr, Model, Rational, Variable, ratio};

use crate::float::scatter;

struct Random(usize);

impl Random {
    fn within(&mut self, least: i128, most: i128) -> i128 {
        self.0 += 1;
        least + (scatter(self.0) * (most - least + 1) as f64) as i128
    }

    /// Most models have whole data. Others have decimals, thirds, or more digits than are kept.
    fn number(&mut self, style: i128, least: i128, most: i128) -> Rational {
        let denominator = [1, 1, 1, 10, 3, 1_000_000_000_000_037][style as usize];
        ratio(self.within(least * denominator, most * denominator), denominator)
    }
}

/// How a model's numbers are counted. Every way gives the same optimum.
#[derive(Clone, Copy, Debug)]
pub struct Counting {
    /// Of every variable that is not binary.
    origin: i128,
    /// Of continuous variables, and of rows.
    unit: (i128, i128),
    /// What the choices of an equation all add to a row or the objective.
    common: i128,
}

pub const PLAIN: Counting = Counting { origin: 0, unit: (1, 1), common: 0 };
pub const OTHERS: [Counting; 6] = [
    Counting { origin: 1_700_000_000_000, common: 1_700_000_000_000, ..PLAIN },
    Counting { origin: u64::MAX as i128 - 100, common: -(1 << 62), ..PLAIN },
    Counting { unit: (1_000_000_000, 1), ..PLAIN },
    Counting { unit: (1, 1_000_000_000), ..PLAIN },
    Counting { unit: (12_345_678_901_234_567, 1), origin: -20_000_000_000, common: 0 },
    Counting { unit: (1 << 40, 3), origin: 1 << 55, common: 99_999_999 },
];

pub struct Sample {
    pub model: Model,
    /// Its integer variables, with their bounds.
    pub integers: Vec<(Variable, i128, i128)>,
    counting: Counting,
}

impl Sample {
    pub fn new(seed: usize, counting: Counting) -> Self {
        let (random, mut sample) =
            (&mut Random(seed << 20), Self { model: Model::new(), integers: Vec::new(), counting });
        match seed % 6 {
            0 => sample.packing(random),
            1 => sample.network(random, 5, 9),
            _ => sample.general(random),
        }
        sample
    }

    /// One that is too large to enumerate.
    pub fn large(seed: usize) -> Self {
        let mut sample = Self { model: Model::new(), integers: Vec::new(), counting: PLAIN };
        let random = &mut Random(seed << 20);
        if seed < 12 {
            sample.network(random, 12, 44)
        } else {
            sample.knapsack(random)
        }
        sample
    }

    fn integer(&mut self, least: i128, most: i128) -> Expr {
        let origin = if (least, most) == (0, 1) { 0 } else { self.counting.origin };
        let (least, most) = (least + origin, most + origin);
        let x = self.model.add_integer(format!("x{}", self.integers.len()), least..=most);
        self.integers.push((x, least, most));
        x - origin
    }

    fn continuous(&mut self, least: Option<Rational>, most: Option<Rational>) -> Expr {
        let (origin, unit) =
            (ratio(self.counting.origin, 1), ratio(self.counting.unit.0, self.counting.unit.1));
        let y = self.model.add_variable(format!("y{}", self.model.variables().count()), ..);
        match [least, most].map(|end| end.map(|end| end * &unit + &origin)) {
            [Some(least), Some(most)] => self.model.set_bounds(y, least..=most),
            [Some(least), None] => self.model.set_bounds(y, least..),
            _ => {}
        }
        (y - origin) * unit.recip()
    }

    /// The row `left <= 0`, or `left = 0`.
    fn row(&mut self, left: Expr, is_equation: bool) {
        let left = left * ratio(self.counting.unit.0, self.counting.unit.1);
        let name = format!("r{}", self.model.constraints().count());
        self.model.add_constraint(name, if is_equation { left.equals(0) } else { left.leq(0) });
    }

    /// Items in bins that are all alike, or nearly.
    fn packing(&mut self, random: &mut Random) {
        let (items, bins) = (random.within(4, 5) as usize, 3);
        let x = Vec::from_iter(
            (0..items).map(|_| Vec::from_iter((0..bins).map(|_| self.integer(0, 1)))),
        );
        let (peak, sizes) = (
            self.continuous(Some(ratio(0, 1)), None),
            Vec::from_iter((0..items).map(|_| random.within(3, 9))),
        );
        let choices = Vec::from_iter(x.iter().map(|x| x.iter().cloned().sum::<Expr>() - 1));
        for (item, choice) in choices.iter().enumerate() {
            self.model.add_constraint(format!("choice{item}"), choice.clone().equals(0));
        }
        let nothing = choices.into_iter().sum::<Expr>() * self.counting.common;
        let (odd, pair) = (random.within(0, 8) as usize, random.within(0, 3) as usize);
        for bin in 0..bins {
            let load = x.iter().zip(&sizes).map(|(x, &size)| x[bin].clone() * size).sum::<Expr>();
            self.row(load + i32::from(bin == odd) - peak.clone() + nothing.clone(), false);
            self.row(x[pair][bin].clone() + x[items - 1][bin].clone() - 1, false);
        }
        // Where the bins differ anyway, a variable names the first item's. Its bounds may rule one out.
        if odd < bins {
            let place = self.integer(random.within(1, 3), random.within(5, 7));
            let named = x[0].iter().zip([2, 4, 6]).map(|(x, name)| x.clone() * name);
            self.model.add_constraint("place", place.equals(named.sum::<Expr>()));
        }
        self.model.minimize(peak + nothing);
    }

    /// A flow from the first node to the others, along arcs that have a fee.
    fn network(&mut self, random: &mut Random, nodes: usize, arcs: usize) {
        let capacity = [3, 5, 200][random.within(0, 2) as usize] * nodes;
        let (mut inflows, mut cost) = (vec![Expr::default(); nodes], Expr::default());
        for arc in 0..arcs {
            let to = 1 + arc % (nodes - 1);
            let from = (to + random.within(1, nodes as i128 - 1) as usize) % nodes;
            let from = if arc < nodes - 1 { from % to } else { from };
            let (open, flow) = (self.integer(0, 1), self.continuous(Some(ratio(0, 1)), None));
            self.row(flow.clone() - open.clone() * capacity, false);
            inflows[to] = inflows[to].clone() + flow.clone();
            inflows[from] = inflows[from].clone() - flow.clone();
            cost = cost + flow * random.within(0, 3) + open * random.within(10, 40);
        }
        for inflow in inflows.into_iter().skip(1) {
            self.row(inflow - random.within(0, 9), true);
        }
        self.model.minimize(cost);
    }

    fn knapsack(&mut self, random: &mut Random) {
        let (mut weight, mut value) = (Expr::default(), Expr::default());
        for _ in 0..60 {
            let (x, size) = (self.integer(0, 1), random.within(100, 999));
            (weight, value) =
                (weight + x.clone() * size, value + x * (size + random.within(0, 300)));
        }
        self.row(weight - 12_000, false);
        self.model.maximize(value);
    }

    fn general(&mut self, random: &mut Random) {
        let (style, is_binary, continuous) =
            (random.within(0, 5), random.within(0, 2) > 0, random.within(-2, 3).max(0));
        let count = (if is_binary { 11 - 2 * continuous } else { 5 - continuous }) as usize;
        let mut all: Vec<(Expr, Rational)> = Vec::new();
        for _ in 0..count {
            let least = if is_binary { 0 } else { random.within(-3, 1) };
            let most = least + if is_binary { 1 } else { random.within(1, 6) };
            all.push((self.integer(least, most), ratio(random.within(least, most), 1)));
        }
        for number in 0..continuous as usize {
            let y = match random.within(0, 3) {
                0 => self.continuous(None, None),
                1 => self.continuous(Some(ratio(-1, 3)), Some(ratio(7, 1))),
                _ => self.continuous(Some(ratio(0, 1)), None),
            };
            self.row(y.clone() - 9 * all[number % 2].0.clone() - 30 * i32::from(!is_binary), false);
            self.row(-y.clone() - all[0].0.clone() - 9, false);
            all.push((y, ratio(0, 1)));
        }
        for _ in 0..random.within(2, 9) {
            let (kind, mut left, mut at) = (random.within(0, 7), Expr::default(), ratio(0, 1));
            for (x, value) in &all {
                let a = match kind {
                    0..=2 => ratio((random.within(0, 3) == 0).into(), 1),
                    3 => random.number(style, 0, 20),
                    _ => random.number(style, -9, 9) * ratio(random.within(0, 1), 1),
                };
                (left, at) = (left + x.clone() * a.clone(), at + a * value);
            }
            let off = random.number(style, -1, 3);
            match kind {
                0..=2 if is_binary => self.row(left - 1, false),
                4 => self.row(left - at - ratio((random.within(0, 9) == 0).into(), 1), true),
                5 => self.row(-left + at - off, false),
                _ => self.row(left - at - off, false),
            }
        }
        let sum = |random: &mut Random, count: usize| {
            all[..count].iter().fold(Expr::default() + 5, |sum, x| {
                sum + x.0.clone() * random.number(style, -9, 12)
            })
        };
        match random.within(0, 4) {
            0 => {
                let worst = self.continuous(None, None);
                (0..3).for_each(|_| self.row(sum(random, count) - worst.clone(), false));
                self.model.minimize(worst);
            }
            1 => self.model.minimize(sum(random, all.len())),
            _ => self.model.maximize(sum(random, all.len())),
        }
    }
}
