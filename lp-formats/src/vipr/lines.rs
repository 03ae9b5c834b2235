//! The numbered lines of a VIPR file: the model's constraints, and then what is derived.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms, collect_terms};
use exact_lp_model::contents::{LinearModel, Position};

/// A sum of lines that gives a `<=`, and how many times the strict hypothesis is to be added to it.
#[derive(Debug, Clone, Default)]
pub struct Combination {
    pub lines: Terms,
    pub hypothesis: Number,
}

impl Combination {
    pub fn of(line: usize, weight: Number) -> Self {
        Self { lines: vec![(line, weight)], hypothesis: Number::ZERO }
    }

    pub fn add(&mut self, other: &Self, factor: &Number) {
        self.lines.extend(other.lines.iter().map(|(line, weight)| (*line, weight * factor)));
        self.hypothesis += &(&other.hypothesis * factor);
    }

    pub fn times(&self, factor: &Number) -> Self {
        let mut product = Self::default();
        product.add(self, factor);
        product
    }
}

/// The two assumptions of a split, as lines: one that is taken to hold, and its opposite.
#[derive(Debug, Clone, Copy)]
pub struct Literal {
    pub holds: usize,
    pub fails: usize,
}

/// A line that ends a case: a contradiction, or else the opposite of the hypothesis.
#[derive(Debug, Clone, Copy)]
pub struct Closure {
    pub line: usize,
    pub is_absurd: bool,
}

/// What a case may end in, short of a contradiction.
#[derive(Debug, Clone, Default)]
pub struct Goal {
    /// Its sense, right-hand side and terms.
    pub text: String,
    /// What the opposite of the hypothesis is multiplied by to give it.
    pub factor: Number,
}

const ABSURD: &str = "L -1 0";

pub struct Lines {
    text: String,
    count: usize,
    /// How many of the lines are the model's, and of those how many are bounds.
    given: usize,
    bounds: usize,
    /// By variable and then by row, the line of each side.
    sides: Vec<[Option<usize>; 2]>,
    /// By line, the right-hand sides of the model's equations.
    equations: BTreeMap<usize, Number>,
    columns: usize,
    /// The variables that the proof defines, in the model's own.
    pub defined: Vec<Terms>,
    /// By variable and value, the split at that value.
    literals: BTreeMap<(usize, Number), Literal>,
    pub goal: Goal,
}

/// A name as one word that starts no comment.
pub fn word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c.is_control() || c == '%', "_")
}

pub fn vector_text(terms: &[(usize, Number)]) -> String {
    let mut text = terms.len().to_string();
    terms.iter().for_each(|(index, value)| _ = write!(text, " {index} {value}"));
    text
}

impl Literal {
    /// One of the two as a `<=`. The line with the lower number is that already.
    fn signed(own: usize, other: usize) -> Combination {
        Combination::of(own, Number::ONE.negated_if(own > other))
    }

    pub fn holding(self) -> Combination {
        Self::signed(self.holds, self.fails)
    }

    pub fn opposite(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }
}

impl Lines {
    pub fn new(data: &LinearModel) -> Self {
        let (mut text, mut count, mut bounds, mut sides) = (String::new(), 0, 0, Vec::new());
        let mut equations = BTreeMap::new();
        for at in data.positions() {
            let (ends, name) = (data.bounds_at(at), word(data.name_at(at)));
            let mut line = |sense: char, side: Side| {
                let end = ends.side(side)?;
                let is_named = matches!(at, Position::Row(_))
                    && (sense == 'E' || ends.lower.is_none() || ends.upper.is_none());
                let name = if is_named { name.clone() } else { format!("{name}.{side}") };
                _ = writeln!(text, "{name} {sense} {end} {}", vector_text(&data.terms_at(at)));
                equations.extend((sense == 'E').then(|| (count, end.clone())));
                count += 1;
                Some(count - 1)
            };
            sides.push(if ends.is_point() && matches!(at, Position::Row(_)) {
                [line('E', Side::Lower); 2]
            } else {
                [line('G', Side::Lower), line('L', Side::Upper)]
            });
            if matches!(at, Position::Column(_)) {
                bounds = count;
            }
        }
        let (columns, defined, literals) = (data.columns().len(), Vec::new(), BTreeMap::new());
        Self {
            text,
            count,
            given: count,
            bounds,
            sides,
            equations,
            columns,
            defined,
            literals,
            goal: Goal::default(),
        }
    }

    /// The section of constraints.
    pub fn take_constraints(&mut self) -> String {
        format!("CON {} {}\n{}", self.given, self.bounds, std::mem::take(&mut self.text))
    }

    /// The whole file, of which `start` is all but the derivations.
    pub fn after(mut self, start: String) -> String {
        self.text.insert_str(0, &format!("{start}DER {}\n", self.count - self.given));
        self.text
    }

    /// One side of a variable or a row of the model, as a `<=`.
    pub fn side(&self, order: usize, side: Side) -> Option<Combination> {
        let line = self.sides[order][usize::from(side == Side::Upper)]?;
        Some(Combination::of(line, Number::ONE.negated_if(side == Side::Lower)))
    }

    /// The same terms without defined variables.
    pub fn expanded(&self, terms: &[(usize, Number)]) -> Terms {
        let mut own = Terms::new();
        for (column, a) in terms {
            match column.checked_sub(self.columns) {
                Some(at) => own.extend(self.defined[at].iter().map(|(j, b)| (*j, a * b))),
                None => own.push((*column, a.clone())),
            }
        }
        collect_terms(&mut own);
        own
    }

    pub fn row_text(&self, sense: char, terms: &[(usize, Number)], end: &Number) -> String {
        format!("{sense} {end} {}", vector_text(&self.expanded(terms)))
    }

    /// Appends a derived line. It does not say when it is last used, which checkers may do without.
    fn push(text: &mut String, count: &mut usize, row: &str, reason: impl Display) -> usize {
        _ = writeln!(text, "d{count} {row} {{ {reason} }} -1");
        *count += 1;
        *count - 1
    }

    /// Derives a row as a sum of lines.
    pub fn derive(&mut self, row: &str, mut weights: Terms) -> usize {
        collect_terms(&mut weights);
        let reason = format!("lin {}", vector_text(&weights));
        Self::push(&mut self.text, &mut self.count, row, reason)
    }

    /// Derives `terms <= most` by rounding a sum of lines down. A sum of equations has no direction
    /// to be rounded in, so it is first weakened to an inequality.
    pub fn round(&mut self, terms: &[(usize, Number)], most: &Number, mut weights: Terms) -> usize {
        collect_terms(&mut weights);
        let equal = weights.iter().try_fold(Number::ZERO, |sum, (line, weight)| {
            Some(sum + self.equations.get(line)? * weight)
        });
        if let Some(value) = equal {
            weights = vec![(self.derive(&self.row_text('L', terms, &value), weights), Number::ONE)];
        }
        let (row, weights) = (self.row_text('L', terms, most), vector_text(&weights));
        Self::push(&mut self.text, &mut self.count, &row, format_args!("rnd {weights}"))
    }

    /// Assumes both cases of a split. The one that holds is `terms <= most`.
    pub fn split(&mut self, terms: &[(usize, Number)], most: &Number) -> Literal {
        let rows =
            [self.row_text('L', terms, most), self.row_text('G', terms, &(most + Number::ONE))];
        let [holds, fails] =
            rows.map(|row| Self::push(&mut self.text, &mut self.count, &row, "asm"));
        Literal { holds, fails }
    }

    /// The split of a variable above `most`, which is assumed only once.
    pub fn literal(&mut self, column: usize, most: Number) -> Literal {
        let key = (column, most);
        if !self.literals.contains_key(&key) {
            let literal = self.split(&[(column, Number::ONE)], &key.1);
            self.literals.insert(key.clone(), literal);
        }
        self.literals[&key]
    }

    /// Writes what comes of a combination that, with the hypothesis, is a contradiction.
    pub fn close(&mut self, sum: Combination) -> Closure {
        if sum.hypothesis.is_zero() {
            return Closure { line: self.derive(ABSURD, sum.lines), is_absurd: true };
        }
        let (weights, goal) =
            (sum.times(&(&self.goal.factor / &sum.hypothesis)).lines, self.goal.text.clone());
        Closure { line: self.derive(&goal, weights), is_absurd: false }
    }

    /// Joins the case in which a literal holds with that in which it fails.
    pub fn join(&mut self, literal: Literal, holding: Closure, failing: Closure) -> Closure {
        let is_absurd = holding.is_absurd && failing.is_absurd;
        let row = if is_absurd { ABSURD } else { &self.goal.text };
        let reason =
            format!("uns {} {} {} {}", holding.line, literal.holds, failing.line, literal.fails);
        Closure { line: Self::push(&mut self.text, &mut self.count, row, reason), is_absurd }
    }

    /// Makes a closure the last line, and the goal if there is one.
    pub fn finish(&mut self, closure: Closure) {
        let row = if self.goal.text.is_empty() { ABSURD.into() } else { self.goal.text.clone() };
        self.derive(&row, vec![(closure.line, Number::ONE)]);
    }
}
