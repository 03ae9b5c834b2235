//! A fraction-free simplex in which any variable may have bounds, after Dutertre and de Moura.
//!
//! A case of the search only changes bounds, so one tableau serves them all. Both loops choose by
//! Bland's rule, and so end.

use crate::number::{Value, exact, mul, undecided};

/// How many entries of the tableau may be gone through in all, which rustc does in some seconds.
const MOST_WORK: usize = 400_000;

/// For each variable, its lower bound and its upper.
pub type Bounds<const V: usize> = [[Option<Value>; 2]; V];

/// `scale × basic[i] = Σ rows[i][j] × nonbasic[j]`, with each nonbasic variable at a whole value.
pub struct Tableau<const N: usize, const M: usize, const V: usize> {
    pub rows: [[i128; N]; M],
    pub scale: i128,
    pub basic: [usize; M],
    pub nonbasic: [usize; N],
    at: [Value; N],
    /// Each variable's value times the scale, once a loop has ended.
    pub values: [Value; V],
    pub work: usize,
}

impl<const N: usize, const M: usize, const V: usize> Tableau<N, M, V> {
    pub const fn new(rows: [[i128; N]; M], work: usize) -> Self {
        let (mut basic, mut nonbasic, mut variable) = ([0; M], [0; N], 0);
        while variable < V {
            *if variable < N { &mut nonbasic[variable] } else { &mut basic[variable - N] } =
                variable;
            variable += 1;
        }
        Self {
            rows,
            scale: 1,
            basic,
            nonbasic,
            at: [Value::ZERO; N],
            values: [Value::ZERO; V],
            work,
        }
    }

    const fn evaluate(&mut self) {
        self.work += M * N + V;
        if self.work > MOST_WORK {
            undecided!("rustc's evaluation would take too long");
        }
        self.values = [Value::ZERO; V];
        let mut j = 0;
        while j < N {
            let (at, mut i) = (self.at[j], 0);
            while i < M && (at.real != 0 || at.tiny != 0) {
                if self.rows[i][j] != 0 {
                    let sum = &mut self.values[self.basic[i]];
                    sum.real = exact!(
                        sum.real.overflowing_add(exact!(at.real.overflowing_mul(self.rows[i][j])))
                    );
                    if at.tiny != 0 {
                        sum.tiny = exact!(sum.tiny.overflowing_add(mul(at.tiny, self.rows[i][j])));
                    }
                }
                i += 1;
            }
            self.values[self.nonbasic[j]] = at.times(self.scale);
            j += 1;
        }
    }

    /// Exchanges a basic variable, which comes to rest at `value`, for a nonbasic one.
    const fn pivot(&mut self, row: usize, column: usize, value: Value) {
        let (mut pivot_row, old) = (self.rows[row], self.scale);
        let (sign, mut j) = (pivot_row[column].signum(), 0);
        self.scale = mul(pivot_row[column], sign);
        pivot_row[column] = -old;
        while j < N {
            pivot_row[j] = exact!(pivot_row[j].overflowing_mul(-sign));
            j += 1;
        }
        let mut i = 0;
        while i < M {
            let (own, mut j) = (&mut self.rows[i], 0);
            let factor = own[column];
            own[column] = 0;
            while j < N && i != row && (factor != 0 || self.scale != old) {
                if own[j] != 0 || pivot_row[j] != 0 {
                    let (kept, added) = (
                        exact!(own[j].overflowing_mul(self.scale)),
                        exact!(pivot_row[j].overflowing_mul(factor)),
                    );
                    // By Bareiss's theorem, the division leaves no remainder.
                    own[j] = exact!(kept.overflowing_add(added)) / old;
                }
                j += 1;
            }
            i += 1;
        }
        self.rows[row] = pivot_row;
        (self.basic[row], self.nonbasic[column], self.at[column]) =
            (self.nonbasic[column], self.basic[row], value);
    }

    /// The first nonbasic variable that can move so as to raise a sum of them, or else to lower it.
    const fn entering(&self, bounds: &Bounds<V>, rates: &[i128; N], raises: bool) -> Option<usize> {
        let (mut found, mut least, mut j) = (None, V, 0);
        while j < N {
            let rises = (rates[j] > 0) == raises;
            let is_held = matches!(bounds[self.nonbasic[j]][rises as usize], Some(end) if end.real == self.at[j].real && end.tiny == self.at[j].tiny);
            if rates[j] != 0 && !is_held && self.nonbasic[j] < least {
                (found, least) = (Some(j), self.nonbasic[j]);
            }
            j += 1;
        }
        found
    }

    /// Brings every variable within its bounds, or gives a row that shows that to be impossible.
    pub const fn restore(&mut self, bounds: &Bounds<V>) -> Option<usize> {
        let mut j = 0;
        while j < N {
            match bounds[self.nonbasic[j]] {
                [Some(end), _] if self.at[j].is_below(end) => self.at[j] = end,
                [_, Some(end)] if end.is_below(self.at[j]) => self.at[j] = end,
                _ => {}
            }
            j += 1;
        }
        loop {
            self.evaluate();
            let (mut leaving, mut least, mut i) = (None, V, 0);
            while i < M {
                let variable = self.basic[i];
                let missed = match bounds[variable] {
                    _ if variable > least => None,
                    [Some(end), _] if self.values[variable].is_below(end.times(self.scale)) => {
                        Some((i, end, true))
                    }
                    [_, Some(end)] if end.times(self.scale).is_below(self.values[variable]) => {
                        Some((i, end, false))
                    }
                    _ => None,
                };
                if missed.is_some() {
                    (leaving, least) = (missed, variable);
                }
                i += 1;
            }
            let Some((row, end, raises)) = leaving else { return None };
            let Some(column) = self.entering(bounds, &self.rows[row], raises) else {
                return Some(row);
            };
            self.pivot(row, column, end);
        }
    }

    /// From a point within the bounds, makes the first row least. Gives whether it has a least value.
    pub const fn minimize(&mut self, bounds: &Bounds<V>) -> bool {
        loop {
            let (mut costs, mut at) = ([0; N], 0);
            while at < V {
                match at.checked_sub(N) {
                    None if self.nonbasic[at] == N => costs[at] = 1,
                    Some(row) if self.basic[row] == N => costs = self.rows[row],
                    _ => {}
                }
                at += 1;
            }
            let Some(column) = self.entering(bounds, &costs, false) else { return true };
            // The ratio test: of the entering variable itself and then of each row, which stops first.
            let (mut first, mut i): (Option<Stop>, usize) = (None, 0);
            while i <= M {
                let (variable, rate) = if i == M {
                    (self.nonbasic[column], self.scale)
                } else {
                    (self.basic[i], self.rows[i][column])
                };
                let rate = mul(rate, -costs[column].signum());
                if let (true, Some(end)) = (rate != 0, bounds[variable][(rate > 0) as usize]) {
                    let (room, speed) = (
                        end.times(self.scale).minus(self.values[variable]).times(rate.signum()),
                        mul(rate, rate.signum()),
                    );
                    let is_first = match first {
                        Some(other) => {
                            let (own, theirs) = (room.times(other.speed), other.room.times(speed));
                            own.is_below(theirs)
                                || !theirs.is_below(own) && variable < other.variable
                        }
                        None => true,
                    };
                    if is_first {
                        first = Some(Stop { row: i, variable, room, speed, end });
                    }
                }
                i += 1;
            }
            match first {
                None => return false,
                Some(Stop { row, end, .. }) if row == M => self.at[column] = end,
                Some(Stop { row, end, .. }) => self.pivot(row, column, end),
            }
            self.evaluate();
        }
    }
}

/// Where a variable stops the entering one: at its bound `end`, after a step of `room / speed`.
#[derive(Clone, Copy)]
struct Stop {
    /// Its row, or the number of rows for the entering variable itself.
    row: usize,
    variable: usize,
    room: Value,
    speed: i128,
    end: Value,
}
