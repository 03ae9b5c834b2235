//! Random programs with every formula and term nested in every other. Each node says what it is worth
//! at a point of a small box, or `None` where a `piecewise` has no value.

use std::rc::Rc;

pub const PUZZLES: u64 = 240;

/// `x`, `y`, the two of `b`, and the three of `n`.
pub type Point = [i64; 7];

type Meaning<T> = Rc<dyn Fn(&Point, i64) -> Option<T>>;

/// How it is written, and what it does.
type Operator<T> = (&'static str, fn(T, T) -> bool);

/// Text, and its meaning at a point and with a value of the index `i`.
#[derive(Clone)]
pub struct Node<T>(pub String, pub Meaning<T>);

fn node<T>(text: String, meaning: impl Fn(&Point, i64) -> Option<T> + 'static) -> Node<T> {
    Node(text, Rc::new(meaning))
}

pub fn points() -> impl Iterator<Item = Point> {
    (0..16 * 4 * 18).map(|k| {
        [
            k % 4 - 1,
            k / 4 % 4 - 2,
            k >> 4 & 1,
            k >> 5 & 1,
            (k >> 6) % 3,
            (k >> 6) / 3 % 3,
            (k >> 6) / 9,
        ]
    })
}

#[allow(dead_code, reason = "the build script needs only the source")]
pub struct Puzzle {
    /// The body of a function that gives the model. Its last constraint is to be lifted and claimed.
    pub source: String,
    pub objective: Node<i64>,
    /// Those labelled `c0`, `c1` and so on.
    pub constraints: Vec<Node<bool>>,
    pub claim: Node<bool>,
}

struct Generator {
    random: fastrand::Rng,
    has_index: bool,
    /// The `let e`, once it is defined.
    shared: Option<Node<i64>>,
}

pub fn puzzle(seed: u64) -> Puzzle {
    let mut generator =
        Generator { random: fastrand::Rng::with_seed(seed), has_index: false, shared: None };
    let shared = generator.term(1);
    generator.shared = Some(shared.clone());
    let objective = generator.sum(2);
    let constraints = Vec::from_iter((0..2 + generator.below(2)).map(|_| generator.formula(3)));
    let claim = generator.formula(2);
    // No big M comes of an `abs`, so with these the search must branch on the cases.
    let bounds = if seed % 3 == 2 {
        "free x, y; abs(x - 0.5) <= 2; abs(y + 0.5) <= 2"
    } else {
        "-2 < x <= 2; 1 >= y > -2.5"
    };
    // Alone, a comparison that the default bound overrules would be an error.
    let unreviewed =
        |it: &Node<bool>| if it.0.contains('(') { it.0.clone() } else { format!("any({})", it.0) };
    let mut lines = vec![format!(
        "var x, y, b[k in 0..2], n[k in 0..3]; int x, y, n; bin b; {bounds}; n[..2] < 3; n[2..] <= 1"
    )];
    lines.push(format!(
        "let line = [(-2, 3), (0, -1), (1, 2), (2, 2)]; let e = {}; min {}",
        shared.0, objective.0
    ));
    lines.extend(
        constraints.iter().enumerate().map(|(at, it)| format!("c{at}: {}", unreviewed(it))),
    );
    let is_feasible = |at: &Point| {
        constraints.iter().all(|it| it.1(at, 0) == Some(true)) && objective.1(at, 0).is_some()
    };
    let feasible = Vec::from_iter(points().filter(is_feasible));
    let mut claims = String::new();
    if seed.is_multiple_of(4) {
        let best = feasible.iter().filter_map(|at| objective.1(at, 0)).min();
        claims = format!(
            "expect {}",
            best.map_or("infeasible".into(), |best| format!("optimal {best}"))
        );
        let verdicts = Vec::from_iter(feasible.iter().map(|at| claim.1(at, 0)));
        for (verdict, prefix) in [(true, ""), (false, "not ")] {
            if best.is_some() && verdicts.iter().all(|it| *it == Some(verdict)) {
                claims += &format!("; prove {prefix}({})", claim.0);
            }
        }
    }
    let source = format!(
        "let mut lp = lp! {{\n{};\n{claims}\n}};\nlet line = lp.line;\nlp! {{ in lp; use lp.x, lp.y, lp.b, lp.n, lp.e; param line; claim: {} }};\nlp.into()",
        lines.join(";\n"),
        unreviewed(&claim)
    );
    Puzzle { source, objective, constraints, claim }
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.random.u32(..limit as u32) as usize
    }

    fn variable(&mut self) -> Node<i64> {
        match self.below(8 + usize::from(self.has_index) * 3) {
            0..4 => {
                let at = self.below(2);
                node(["x", "y"][at].into(), move |point, _| Some(point[at]))
            }
            4 => self.switch(),
            at @ 5..8 => node(format!("n[{}]", at - 5), move |point, _| Some(point[at - 1])),
            _ => node("n[i]".into(), |point, i| Some(point[4 + i as usize])),
        }
    }

    fn switch(&mut self) -> Node<i64> {
        let at = self.below(2);
        node(format!("b[{at}]"), move |point, _| Some(point[2 + at]))
    }

    /// Arguments: two or three that are written out, or one for each `i`.
    fn list<T: 'static>(&mut self, make: impl Fn(&mut Self) -> Node<T>) -> Node<Vec<T>> {
        if self.has_index || self.random.bool() {
            let parts = Vec::from_iter((0..2 + self.below(2)).map(|_| make(self)));
            let text = Vec::from_iter(parts.iter().map(|part| &*part.0)).join(", ");
            return node(text, move |at, i| parts.iter().map(|part| part.1(at, i)).collect());
        }
        self.has_index = true;
        let body = make(self);
        self.has_index = false;
        node(format!("{} for i in 0..3", body.0), move |at, _| {
            (0..3).map(|i| body.1(at, i)).collect()
        })
    }

    fn terms(&mut self, budget: usize) -> Node<Vec<i64>> {
        match self.below(6) {
            0 => node("n[_]".into(), |at, _| Some(at[4..].into())),
            _ => self.list(|this| this.sum(budget)),
        }
    }

    fn sum(&mut self, budget: usize) -> Node<i64> {
        let (a, b, constant) = (self.term(budget), self.variable(), self.below(3) as i64 - 1);
        let factor = [-2, -1, 1, 2][self.below(4)];
        match self.below(3) {
            0 => a,
            1 => node(format!("{factor} * {} + {constant}", a.0), move |at, i| {
                Some(factor * a.1(at, i)? + constant)
            }),
            _ => node(format!("{} + {factor} {}", a.0, b.0), move |at, i| {
                Some(a.1(at, i)? + factor * b.1(at, i)?)
            }),
        }
    }

    fn term(&mut self, budget: usize) -> Node<i64> {
        let Some(less) = budget.checked_sub(1) else { return self.variable() };
        let (a, k) = (self.sum(less), 2 + self.below(2) as i64);
        match self.below(13) {
            0 => node(format!("abs({})", a.0), move |at, i| Some(a.1(at, i)?.abs())),
            1 => {
                let list = self.terms(less);
                node(format!("max({})", list.0), move |at, i| list.1(at, i)?.into_iter().max())
            }
            2 => {
                let list = self.terms(less);
                node(format!("min({})", list.0), move |at, i| list.1(at, i)?.into_iter().min())
            }
            3 => node(format!("floor(({}) / {k})", a.0), move |at, i| {
                Some(a.1(at, i)?.div_euclid(k))
            }),
            4 => node(format!("ceil(({}) / {k})", a.0), move |at, i| {
                Some(-(-a.1(at, i)?).div_euclid(k))
            }),
            5 => node(format!("(({}) % {k})", a.0), move |at, i| Some(a.1(at, i)? % k)),
            6 => {
                let b = self.switch();
                node(format!("({} * ({}))", b.0, a.0), move |at, i| Some(b.1(at, i)? * a.1(at, i)?))
            }
            7 => {
                let points = ["line", "[(-2, 3), (0, -1), (1, 2), (2, 2)]"][self.below(2)];
                node(format!("piecewise({}, {points})", a.0), move |at, i| {
                    [3, 1, -1, 2, 2].get(usize::try_from(a.1(at, i)? + 2).ok()?).copied()
                })
            }
            8 | 9 => {
                let list = self.list(|this| this.formula(less));
                node(format!("count({})", list.0), move |at, i| {
                    Some(list.1(at, i)?.into_iter().map(i64::from).sum())
                })
            }
            10 if self.has_index => node("sum(n[i - 1..=i])".into(), |at, i| {
                Some(at[4 + (i.max(1) - 1) as usize..=4 + i as usize].iter().sum())
            }),
            11 => self.shared.clone().map_or(a, |shared| Node("e".into(), shared.1)),
            _ => self.variable(),
        }
    }

    fn comparison(&mut self, budget: usize) -> Node<bool> {
        let (a, b) = (
            self.sum(budget),
            if self.random.bool() { self.sum(0) } else { node("1".into(), |_, _| Some(1)) },
        );
        let signs: [Operator<i64>; 6] = [
            ("<=", |a, b| a <= b),
            (">=", |a, b| a >= b),
            ("=", |a, b| a == b),
            ("<", |a, b| a < b),
            (">", |a, b| a > b),
            ("!=", |a, b| a != b),
        ];
        match self.below(9) {
            6 => node(format!("-1 <= {} < 2", a.0), move |at, i| {
                Some((-1..2).contains(&a.1(at, i)?))
            }),
            7 => node(format!("2 >= {} >= 0.5", a.0), move |at, i| {
                Some((1..3).contains(&a.1(at, i)?))
            }),
            8 => node(format!("{} in [0, 2, 3]", a.0), move |at, i| {
                Some([0, 2, 3].contains(&a.1(at, i)?))
            }),
            sign => node(format!("{} {} {}", a.0, signs[sign].0, b.0), move |at, i| {
                Some(signs[sign].1(a.1(at, i)?, b.1(at, i)?))
            }),
        }
    }

    fn formula(&mut self, budget: usize) -> Node<bool> {
        let Some(less) = budget.checked_sub(1) else {
            let b = self.switch();
            return if self.below(4) == 0 {
                node(b.0, move |at, i| Some(b.1(at, i)? == 1))
            } else {
                self.comparison(0)
            };
        };
        let joints: [Operator<bool>; 4] = [
            ("and", |a, b| a && b),
            ("or", |a, b| a || b),
            ("implies", |a, b| !a || b),
            ("iff", |a, b| a == b),
        ];
        match self.below(13) {
            joint @ 0..4 => {
                let ((word, join), a, b) = (joints[joint], self.formula(less), self.formula(0));
                node(format!("({}) {word} {}", a.0, b.0), move |at, i| {
                    Some(join(a.1(at, i)?, b.1(at, i)?))
                })
            }
            4 => {
                let [a, b, c, d] = [0, 0, 0, less].map(|budget| self.formula(budget));
                node(
                    format!("not {} and {} or {} implies ({})", a.0, b.0, c.0, d.0),
                    move |at, i| {
                        let [a, b, c, d] = [a.1(at, i)?, b.1(at, i)?, c.1(at, i)?, d.1(at, i)?];
                        Some(!(!a && b || c) || d)
                    },
                )
            }
            5 => {
                let a = self.formula(less);
                node(format!("not ({})", a.0), move |at, i| Some(!a.1(at, i)?))
            }
            kind @ (6 | 7) => {
                let list = self.list(|this| this.formula(less));
                node(format!("{}({})", ["all", "any"][kind - 6], list.0), move |at, i| {
                    Some(list.1(at, i)?.contains(&(kind == 7)) == (kind == 7))
                })
            }
            kind @ 8..11 => {
                let list = self.terms(less.min(1));
                node(
                    format!("{}({})", ["distinct", "sos1", "sos2"][kind - 8], list.0),
                    move |at, i| {
                        let values = list.1(at, i)?;
                        let mut pairs = (0..values.len()).flat_map(|p| (0..p).map(move |q| (p, q)));
                        Some(pairs.all(|(p, q)| match kind {
                            8 => values[p] != values[q],
                            _ => values[p] == 0 || values[q] == 0 || kind == 10 && p == q + 1,
                        }))
                    },
                )
            }
            _ => self.comparison(less),
        }
    }
}
