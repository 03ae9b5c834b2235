//! A model as the macro writes it out, and the same in whole numbers once the constants are known.
//!
//! The *variables* are the `N` columns and then the `M` rows, each of which stands for its sum. All
//! that a model says is bounds on those, joined by `and` and `or`.

use crate::number::{Fraction, Step, Value, add, compute, gcd, mul};
use crate::verdict::Question;

/// A formula is a list of these in preorder. A list of parts says where it ends.
#[derive(Clone, Copy)]
pub enum Node {
    /// All its parts hold.
    All(usize),
    /// Some part holds.
    Any(usize),
    /// A variable, the step that is its bound, whether that is an upper one, and whether it is strict.
    Bound(usize, usize, bool, bool),
}

/// Columns, each with the step that is its coefficient.
pub type Terms = &'static [(usize, usize)];

/// `V` is `N + M`.
pub struct Problem<const S: usize, const N: usize, const M: usize, const V: usize, const K: usize> {
    /// How its numbers come of the constants.
    pub steps: &'static [Step; S],
    /// Those of the user's variables, which come first.
    pub names: &'static [&'static str],
    /// For each column.
    pub is_whole: [bool; N],
    /// The first is what is minimized.
    pub rows: &'static [Terms; M],
    /// The steps that the objective is of that row: the factor, and the constant.
    pub objective: (usize, usize),
    /// The model's own formula comes first.
    pub nodes: &'static [Node; K],
    /// What is asked of it.
    pub questions: &'static [Question],
}

/// A problem whose rows are multiplied so that all its numbers are whole.
pub struct System<const N: usize, const M: usize, const V: usize, const K: usize> {
    pub rows: [[i128; N]; M],
    /// What each row was multiplied by.
    pub factors: [Fraction; M],
    pub is_whole: [bool; V],
    pub nodes: &'static [Node; K],
    /// For each node that is a bound. That of a whole variable is rounded, and so never strict.
    pub ends: [Value; K],
}

impl<const S: usize, const N: usize, const M: usize, const V: usize, const K: usize>
    Problem<S, N, M, V, K>
{
    pub(crate) const fn numbers(&self, constants: &[(&str, i128)]) -> [Fraction; S] {
        compute(self.steps, constants)
    }

    /// The first row is multiplied by `fineness` more, so that a cutoff can be a whole number.
    pub(crate) const fn system(
        &self,
        numbers: &[Fraction; S],
        fineness: i128,
    ) -> System<N, M, V, K> {
        let (rows, factors) = ([[0; N]; M], [Fraction::whole(1); M]);
        let mut system = System {
            rows,
            factors,
            is_whole: [true; V],
            nodes: self.nodes,
            ends: [Value::ZERO; K],
        };
        let mut at = 0;
        while at < V {
            match at.checked_sub(N) {
                None => system.is_whole[at] = self.is_whole[at],
                Some(row) => {
                    self.scale(row, numbers, if row == 0 { fineness } else { 1 }, &mut system)
                }
            }
            at += 1;
        }
        let mut at = 0;
        while at < K {
            if let Node::Bound(variable, step, is_upper, is_strict) = self.nodes[at] {
                let end = if variable < N {
                    numbers[step]
                } else {
                    numbers[step].times(system.factors[variable - N])
                };
                let (value, sign) =
                    (Value { real: end.top, tiny: 0 }, if is_upper { 1 } else { -1 });
                let inner = Value { tiny: -sign * is_strict as i128, ..value };
                system.ends[at] = match system.is_whole[variable] && (is_strict || end.bottom != 1)
                {
                    true => Value { real: mul(inner.times(sign).floor(end.bottom), sign), tiny: 0 },
                    false => inner,
                };
            }
            at += 1;
        }
        system
    }

    const fn scale(
        &self,
        row: usize,
        numbers: &[Fraction; S],
        fineness: i128,
        system: &mut System<N, M, V, K>,
    ) {
        const fn lcm(a: i128, b: i128) -> i128 {
            if b == 1 { a } else { mul(a / gcd(a, b), b) }
        }
        let (terms, mut divisor, mut multiple, mut at) = (self.rows[row], 0, 1, 0);
        while at < terms.len() {
            let (column, coefficient) = (terms[at].0, numbers[terms[at].1]);
            (divisor, multiple) =
                (gcd(coefficient.top, divisor), lcm(multiple, coefficient.bottom));
            system.is_whole[N + row] &= self.is_whole[column] || coefficient.top == 0;
            at += 1;
        }
        let mut factor = Fraction::new(multiple, add(divisor, (divisor == 0) as i128));
        let mut at = if system.is_whole[N + row] { K } else { 0 };
        while at < K {
            match self.nodes[at] {
                Node::Bound(variable, step, ..) if variable == N + row => {
                    factor = factor.times(Fraction::whole(numbers[step].times(factor).bottom));
                }
                _ => {}
            }
            at += 1;
        }
        if fineness != 1 {
            factor = factor.times(Fraction::whole(fineness));
        }
        let (is_one, mut at) = (factor.top == factor.bottom, 0);
        while at < terms.len() {
            let coefficient = numbers[terms[at].1];
            system.rows[row][terms[at].0] =
                if is_one { coefficient } else { coefficient.times(factor) }.top;
            at += 1;
        }
        system.factors[row] = factor;
    }
}

impl<const N: usize, const M: usize, const V: usize, const K: usize> System<N, M, V, K> {
    /// The node after all of this one.
    pub const fn after(&self, node: usize) -> usize {
        match self.nodes[node] {
            Node::All(end) | Node::Any(end) => end,
            Node::Bound(..) => node + 1,
        }
    }

    /// Whether a formula holds where each variable is its value over `scale`.
    pub const fn holds(&self, node: usize, values: &[Value; V], scale: i128) -> bool {
        let (wanted, end) = match self.nodes[node] {
            Node::Bound(variable, _, is_upper, _) => {
                let end = if scale == 1 { self.ends[node] } else { self.ends[node].times(scale) };
                return !if is_upper {
                    end.is_below(values[variable])
                } else {
                    values[variable].is_below(end)
                };
            }
            Node::All(end) => (false, end),
            Node::Any(end) => (true, end),
        };
        let mut part = node + 1;
        while part < end && self.holds(part, values, scale) != wanted {
            part = self.after(part);
        }
        (part < end) == wanted
    }
}
