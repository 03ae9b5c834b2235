//! The questions that a model asks, and what to say where the answer is not the one claimed.

use crate::check::Point;
use crate::message::Message;
use crate::number::{Fraction, Value, add, mul};
use crate::optimum::Optimum;
use crate::problem::{Problem, System, Terms};
use crate::search::{Found, Goal};
use crate::simplex::Tableau;

/// The text of a side of a claim, with its terms and the step that is its constant.
pub type Side = (&'static str, Terms, usize);

/// What a statement of the model asks.
#[derive(Clone, Copy)]
pub enum Question {
    /// Whether it is of the optimal points alone; the node of its opposite; what to say if some point
    /// meets that; and its sides.
    Claim(bool, usize, &'static str, &'static [Side]),
    /// That there is an optimum, and perhaps the step that is its value.
    Optimal(Option<usize>),
    /// That there is no point.
    Infeasible,
}

const ANY_POINT: Goal = Goal { also: 0, cutoff: None, minimizes: false };

/// What to say if a constant no longer has the value that was stated.
pub const fn differs(name: &str, value: i128, stated: i128) -> Option<Message> {
    if value == stated {
        return None;
    }
    let mut message = Message::new("`");
    message
        .text(name)
        .text("` is ")
        .number(Fraction::whole(value))
        .text(", and so differs from its stated value ");
    message
        .number(Fraction::whole(stated))
        .text("\nhelp: state the new value, and the model is checked again");
    Some(message)
}

/// A problem with its constants known, and what has been found of it so far.
struct Solver<'a, const S: usize, const N: usize, const M: usize, const V: usize, const K: usize> {
    problem: &'a Problem<S, N, M, V, K>,
    numbers: [Fraction; S],
    system: System<N, M, V, K>,
    tableau: Tableau<N, M, V>,
    /// The optimal point, and its value of the first row.
    best: Option<(Point<V>, Value)>,
    is_feasible: bool,
}

impl<const S: usize, const N: usize, const M: usize, const V: usize, const K: usize>
    Problem<S, N, M, V, K>
{
    /// Answers the questions in turn. Gives the position of the first that fails, with what to say; or
    /// else the optimum, if one was asked for.
    #[allow(clippy::result_large_err, reason = "there is no allocator")]
    pub const fn decide(&self, constants: &[(&str, i128)]) -> Result<Optimum, (usize, Message)> {
        let numbers = self.numbers(constants);
        let system = self.system(&numbers, 1);
        let tableau = Tableau::new(system.rows, 0);
        let (mut solver, mut at) =
            (Solver { problem: self, numbers, system, tableau, best: None, is_feasible: false }, 0);
        while at < self.questions.len() {
            if let Some(mut message) = solver.answer(self.questions[at]) {
                message.constants(constants);
                return Err((at, message));
            }
            at += 1;
        }
        Ok(Optimum::of(match solver.best {
            Some((point, _)) => solver.objective(&point),
            None => Fraction::whole(0),
        }))
    }
}

impl<const S: usize, const N: usize, const M: usize, const V: usize, const K: usize>
    Solver<'_, S, N, M, V, K>
{
    /// What to say, unless the answer is the one claimed.
    const fn answer(&mut self, question: Question) -> Option<Message> {
        if !self.is_feasible || matches!(question, Question::Infeasible) {
            match (self.system.search(&mut self.tableau, ANY_POINT), question) {
                (Found::Point(point), Question::Infeasible) => {
                    return Some(self.show("expected no feasible point", &point, &[]));
                }
                (_, Question::Infeasible) => return None,
                (Found::Point(_), _) => self.is_feasible = true,
                _ => {
                    return Some(Message::new(
                        "the model is infeasible, so it has no optimum and no points for a claim to be about",
                    ));
                }
            }
        }
        if !matches!(question, Question::Claim(false, ..))
            && self.best.is_none()
            && !self.optimize()
        {
            return Some(Message::new("expected an optimum, but the model is unbounded"));
        }
        match (question, self.best) {
            (Question::Claim(is_of_optima, also, text, sides), best) => {
                let cutoff = if let (true, Some((_, least))) = (is_of_optima, best) {
                    Some(least)
                } else {
                    None
                };
                let Found::Point(point) =
                    self.system.search(&mut self.tableau, Goal { also, cutoff, minimizes: false })
                else {
                    return None;
                };
                Some(self.show(text, &point, sides))
            }
            (Question::Optimal(Some(step)), Some((point, _))) => {
                let (value, wanted) = (self.objective(&point), self.numbers[step]);
                if value.top == wanted.top && value.bottom == wanted.bottom {
                    return None;
                }
                let mut start = Message::new("expected an optimum of ");
                Some(self.show(
                    start.number(wanted).text(", but the optimum is ").number(value).as_str(),
                    &point,
                    &[],
                ))
            }
            _ => None,
        }
    }

    /// Looks for a better point until there is none, and gives whether that comes.
    const fn optimize(&mut self) -> bool {
        let (mut cutoff, mut fineness) = (None, 1);
        loop {
            let point = match self
                .system
                .search(&mut self.tableau, Goal { also: 0, cutoff, minimizes: true })
            {
                Found::Nothing => return true,
                Found::Endless => return false,
                Found::Point(point) => point,
            };
            // A bound is a whole number, so the row is made as fine as this value is.
            let value = Fraction::new(point.values[N].real, mul(point.scale, fineness));
            if value.bottom != fineness {
                fineness = value.bottom;
                self.system = self.problem.system(&self.numbers, fineness);
                self.tableau = Tableau::new(self.system.rows, self.tableau.work);
            }
            self.best = Some((point, Value { real: value.top, tiny: 0 }));
            cutoff = Some(if self.system.is_whole[N] {
                Value { real: add(value.top, -1), tiny: 0 }
            } else {
                Value { real: value.top, tiny: -1 }
            });
        }
    }

    const fn sum(&self, terms: Terms, point: &Point<V>) -> Fraction {
        let (mut sum, mut at) = (Fraction::whole(0), 0);
        while at < terms.len() {
            sum = sum.plus(
                self.numbers[terms[at].1]
                    .times(Fraction::new(point.values[terms[at].0].real, point.scale)),
            );
            at += 1;
        }
        sum
    }

    const fn objective(&self, point: &Point<V>) -> Fraction {
        let (factor, constant) = self.problem.objective;
        self.sum(self.problem.rows[0], point)
            .times(self.numbers[factor])
            .plus(self.numbers[constant])
    }

    const fn show(&self, start: &str, point: &Point<V>, sides: &[Side]) -> Message {
        let (mut message, names, mut at) = (Message::new(start), self.problem.names, 0);
        message.text("\ncounterexample: ").text(if names.is_empty() {
            "these constants"
        } else {
            ""
        });
        while at < names.len() {
            message.text(if at == 0 { "" } else { ", " }).text(names[at]).text(" = ");
            message.number(Fraction::new(point.values[at].real, point.scale));
            at += 1;
        }
        let mut at = 0;
        while at < sides.len() {
            let (text, terms, constant) = sides[at];
            message.text(if at == 0 { "\nthere, " } else { ", " }).text(text).text(" is ");
            message.number(self.sum(terms, point).plus(self.numbers[constant]));
            at += 1;
        }
        message
    }
}
