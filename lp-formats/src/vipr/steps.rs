//! The steps of a derivation, one after another, as lines. `None` means that VIPR cannot say one.

use std::rc::Rc;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms, collect_terms};
use exact_lp_model::contents::{LinearModel, Position};
use exact_lp_model::proving::{Argument, Bound, Inequality, Premise, Split, Step, Weights};

use super::bounds::{Bounds, Nogood, Open, Reason, literal, term_of};
use super::lines::{Closure, Combination, Goal, Lines, Literal};

/// An inequality, and the lines that add up to it.
type Row = Rc<(Inequality, Combination)>;

/// What a step leaves for later ones.
enum Lesson<'a> {
    Nothing,
    Row(Row),
    Sum(&'a Weights),
    Nogood(Rc<Nogood>),
    /// The contradiction that ends the proof.
    Last(Reason),
}

struct Writer<'a> {
    data: &'a LinearModel,
    lines: &'a mut Lines,
    bounds: Bounds,
    rows: Vec<[Option<Row>; 2]>,
    lessons: Vec<Lesson<'a>>,
    cutoff: Option<Row>,
    denial: Option<Row>,
    case: Option<Row>,
}

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

/// Writes steps that show no point to beat `bound`, or without one that there is no point.
pub fn write(
    data: &LinearModel,
    bound: Option<&Number>,
    steps: &[Step],
    lines: &mut Lines,
) -> Option<()> {
    let (bounds, rows, lessons) = Default::default();
    let mut writer =
        Writer { data, lines, bounds, rows, lessons, cutoff: None, denial: None, case: None };
    bound.into_iter().for_each(|bound| writer.aim_at(bound));
    let (mut open, mut steps) = (writer.start(), steps.iter());
    while open.is_ok() {
        match writer.step(steps.next()?)? {
            Lesson::Last(reason) => open = Err(reason),
            lesson => writer.lessons.push(lesson),
        }
    }
    let closure = writer.bounds.close(&open.err()?, 0, writer.lines);
    lines.finish(closure);
    Some(())
}

/// What a row of the model has been multiplied by, to give these terms.
pub fn factor(own: &[(usize, Number)], multiple: &Inequality) -> Number {
    own.first().map_or(Number::ONE, |term| (&multiple.terms[0].1 / &term.1).abs())
}

fn negated(terms: &[(usize, Number)]) -> Terms {
    terms.iter().map(|(column, a)| (*column, -a)).collect()
}

/// The slot and the value of a bound.
fn placed(bound: &Bound) -> (usize, Number) {
    (
        2 * bound.column + usize::from(bound.side == Side::Upper),
        bound.value.negated_if(bound.side == Side::Lower),
    )
}

/// The row `terms <= most`, and its opposite, as the two cases of a literal.
fn cases(terms: &Terms, most: Number, literal: Literal) -> [Row; 2] {
    let failing = Inequality { terms: negated(terms), most: -&most - Number::ONE, strict: false };
    let holding = Inequality { terms: terms.clone(), most, strict: false };
    [Rc::new((holding, literal.holding())), Rc::new((failing, literal.opposite().holding()))]
}

fn hypothesis(row: Inequality) -> Row {
    Rc::new((row, Combination { lines: Terms::new(), hypothesis: Number::ONE }))
}

impl<'a> Writer<'a> {
    /// Makes the cutoff the hypothesis; or if the objective moves in steps, one case of a split.
    fn aim_at(&mut self, bound: &Number) {
        let (data, cutoff) = (self.data, self.data.cutoff(bound));
        let (size, sense) =
            (factor(&data.objective_terms(), &cutoff), if data.maximizes() { 'L' } else { 'G' });
        let text = format!("{sense} {} OBJ", bound - data.constant());
        self.lines.goal = Goal { text, factor: size.reciprocal().negated_if(!data.maximizes()) };
        if cutoff.strict {
            self.bounds.hypothesis = cutoff.clone();
            self.cutoff = Some(hypothesis(cutoff));
            return;
        }
        let unit = data.objective_step() * size;
        let whole: Terms = cutoff.terms.iter().map(|(column, a)| (*column, a / &unit)).collect();
        let literal = self.lines.split(&whole, &(&cutoff.most / &unit));
        let reached =
            Combination { hypothesis: Number::ONE, ..literal.opposite().holding().times(&unit) };
        self.bounds.debts.push((literal, self.lines.close(reached)));
        self.cutoff = Some(Rc::new((cutoff, literal.holding().times(&unit))));
    }

    /// Takes in the model's rows and bounds.
    fn start(&mut self) -> Open {
        let data = self.data;
        for (number, row) in data.rows().iter().enumerate() {
            self.rows.push(SIDES.map(|side| {
                let inequality = data.inequality(number, side)?;
                let line = self.lines.side(data.order(Position::Row(number)), side)?;
                let written = line.times(&factor(&row.terms, &inequality));
                Some(Rc::new((inequality, written)))
            }));
        }
        for (column, variable) in data.columns().iter().enumerate() {
            self.bounds.push_variable(variable.integer);
            for side in SIDES {
                let (Some(value), Some(mut line)) =
                    (variable.bounds.side(side).cloned(), self.lines.side(column, side))
                else {
                    continue;
                };
                let (slot, mut value) = placed(&Bound { column, side, value, strict: false });
                if variable.integer && !value.is_integer() {
                    value = value.floor();
                    line = self.bounds.write_bound(slot, &value, line, self.lines).0;
                }
                self.bounds.keep(slot, value, line)?;
            }
        }
        Ok(())
    }

    fn step(&mut self, step: &'a Step) -> Option<Lesson<'a>> {
        Some(match step {
            // With the new variable written out, its equation says `0 = 0`.
            Step::Define(terms) => {
                let mut equation = terms.clone();
                equation.push(term_of(2 * self.bounds.integer.len()));
                let row = |terms: Terms| {
                    Some(Rc::new((
                        Inequality { terms, ..Inequality::default() },
                        Combination::default(),
                    )))
                };
                self.rows.push([row(negated(&equation)), row(equation)]);
                let own = self.lines.expanded(terms);
                self.lines.defined.push(own);
                self.bounds.push_variable(true);
                Lesson::Nothing
            }
            Step::Symmetry(_) | Step::Image(..) => return None,
            Step::Sum(weights) => Lesson::Sum(weights),
            Step::Bounds(bounds, premises) => {
                self.keep(bounds, premises)?.map_or_else(Lesson::Last, |()| Lesson::Nothing)
            }
            Step::Never(bounds, argument) if bounds.is_empty() => {
                Lesson::Last(self.follow(argument)?)
            }
            Step::Never(bounds, argument) => self.never(bounds, argument)?,
            Step::Round(row, argument) => self.whole_row(row, |writer| writer.close(argument))?,
            Step::Split(row, split) if self.is_whole(&row.terms) => {
                self.whole_row(row, |writer| writer.split(split))?
            }
            Step::Split(row, split) => self.mixed_row(row, split)?,
        })
    }

    fn is_whole(&self, terms: &Terms) -> bool {
        terms.iter().all(|(column, a)| self.bounds.integer[*column] && a.is_integer())
    }

    fn keep(&mut self, bounds: &[Bound], premises: &[Premise]) -> Option<Open> {
        if let Err(reason) = self.tighten(premises)? {
            return Some(Err(reason));
        }
        let mut kept = Vec::new();
        for (slot, value) in bounds.iter().map(placed) {
            kept.push((
                slot,
                self.bounds.write_entry(self.bounds.holds(slot, &value)?, self.lines),
                value,
            ));
        }
        self.bounds.take_back();
        Some(
            kept.into_iter()
                .try_for_each(|(slot, written, value)| self.bounds.keep(slot, value, written)),
        )
    }

    fn never(&mut self, bounds: &[Bound], argument: &Argument) -> Option<Lesson<'a>> {
        let is_case = |bound: &Bound| {
            self.bounds.integer[bound.column] && bound.value.is_integer() && !bound.strict
        };
        let bounds: Vec<(usize, Number)> = bounds
            .iter()
            .map(|bound| is_case(bound).then(|| placed(bound)))
            .collect::<Option<_>>()?;
        let assumed = bounds.iter().try_for_each(|(slot, value)| {
            let reason = Reason::Written(literal(self.lines, *slot, value).holding());
            self.bounds.assume(*slot, value.clone(), false, reason)
        });
        let reason = assumed.err().or_else(|| self.follow(argument))?;
        Some(Lesson::Nogood(Rc::new(Nogood { bounds, closure: self.settle(&reason) })))
    }

    /// A row with a whole left side is one case of a split, and `refute` closes the other.
    fn whole_row(
        &mut self,
        row: &Inequality,
        refute: impl FnOnce(&mut Self) -> Option<Closure>,
    ) -> Option<Lesson<'a>> {
        let most = (!row.strict).then(|| row.most.floor())?;
        let literal = self.lines.split(&row.terms, &most);
        let [holding, failing] = cases(&row.terms, most, literal);
        self.denial = Some(failing);
        let closure = refute(self)?;
        if !closure.is_absurd {
            self.bounds.debts.push((literal, closure));
            return Some(Lesson::Row(holding));
        }
        let text = self.lines.row_text('L', &row.terms, &holding.0.most);
        let goal = std::mem::replace(&mut self.lines.goal, Goal { text, factor: Number::ONE });
        let line = self
            .lines
            .join(literal, Closure { line: literal.holds, is_absurd: false }, closure)
            .line;
        self.lines.goal = goal;
        Some(Lesson::Row(Rc::new((holding.0.clone(), Combination::of(line, Number::ONE)))))
    }

    /// Any other row must come out of both cases. Its denial is the hypothesis for that long, so
    /// nothing that rests on a strict cutoff may take part.
    fn mixed_row(&mut self, row: &Inequality, split: &Split) -> Option<Lesson<'a>> {
        let denial = Inequality { terms: negated(&row.terms), most: -&row.most, strict: true };
        let is_firm = |premise: &Premise| match premise {
            _ if !self.bounds.hypothesis.strict => true,
            Premise::Step(number) => matches!(self.lessons[*number as usize], Lesson::Row(_)),
            other => *other != Premise::Cutoff,
        };
        let is_plain = |case: &Argument| {
            case.tighten.iter().chain(case.add.iter().map(|term| &term.0)).all(is_firm)
        };
        (!row.strict && split.cases.iter().all(is_plain)).then_some(())?;
        let goal =
            Goal { text: self.lines.row_text('L', &row.terms, &row.most), factor: Number::ONE };
        let goal = std::mem::replace(&mut self.lines.goal, goal);
        let cutoff = std::mem::replace(&mut self.bounds.hypothesis, denial.clone());
        self.denial = Some(hypothesis(denial));
        self.bounds.swap_firm();
        let closure = self.split(split)?;
        self.bounds.swap_firm();
        let text = std::mem::replace(&mut self.lines.goal, goal).text;
        self.bounds.hypothesis = cutoff;
        let line = if closure.is_absurd {
            self.lines.derive(&text, vec![(closure.line, Number::ONE)])
        } else {
            closure.line
        };
        Some(Lesson::Row(Rc::new((row.clone(), Combination::of(line, Number::ONE)))))
    }

    fn split(&mut self, split: &Split) -> Option<Closure> {
        let most = split.at_most.floor();
        let literal = self.lines.split(&split.terms, &most);
        let [lower, upper] = cases(&split.terms, most, literal);
        self.case = Some(lower);
        let holding = self.close(&split.cases[0])?;
        self.case = Some(upper);
        let failing = self.close(&split.cases[1])?;
        Some(self.lines.join(literal, holding, failing))
    }

    fn close(&mut self, argument: &Argument) -> Option<Closure> {
        let reason = self.follow(argument)?;
        Some(self.settle(&reason))
    }

    /// Writes the contradiction that an argument has reached, and takes its assumptions back.
    fn settle(&mut self, reason: &Reason) -> Closure {
        let closure = self.bounds.close(reason, self.bounds.debts.len(), self.lines);
        self.bounds.take_back();
        closure
    }

    fn follow(&mut self, argument: &Argument) -> Option<Reason> {
        if let Err(reason) = self.tighten(&argument.tighten)? {
            return Some(reason);
        }
        let (sum, written) = self.add(&argument.add)?;
        self.bounds.tighten(&sum, written, |_| false).err()
    }

    fn tighten(&mut self, premises: &[Premise]) -> Option<Open> {
        for &premise in premises {
            let lesson = if let Premise::Step(number) = premise {
                self.lessons.get(number as usize)
            } else {
                None
            };
            let open = match lesson {
                Some(Lesson::Nogood(nogood)) => self.bounds.deny_last(nogood),
                Some(Lesson::Sum(weights)) => {
                    let (sum, written) = self.add(weights)?;
                    self.bounds.tighten(&sum, written, |is_integer| is_integer)
                }
                _ => {
                    let row = self.row(premise)?.clone();
                    self.bounds.tighten(&row.0, row.1.clone(), |_| true)
                }
            };
            if open.is_err() {
                return Some(open);
            }
        }
        Some(Ok(()))
    }

    fn row(&self, premise: Premise) -> Option<&Row> {
        match premise {
            Premise::Cutoff => self.cutoff.as_ref(),
            Premise::Denial => self.denial.as_ref(),
            Premise::Case => self.case.as_ref(),
            Premise::Row(row, side) => {
                self.rows[row as usize][usize::from(side == Side::Upper)].as_ref()
            }
            Premise::Step(number) => match &self.lessons[number as usize] {
                Lesson::Row(row) => Some(row),
                _ => None,
            },
        }
    }

    fn add(&self, weights: &Weights) -> Option<(Inequality, Combination)> {
        let (mut sum, mut written) = (Inequality::default(), Combination::default());
        for (premise, weight) in weights {
            let (row, lines) = &**self.row(*premise)?;
            sum.terms.extend(row.terms.iter().map(|(column, a)| (*column, a * weight)));
            sum.most += &(&row.most * weight);
            written.add(lines, weight);
        }
        collect_terms(&mut sum.terms);
        Some((sum, written))
    }
}
