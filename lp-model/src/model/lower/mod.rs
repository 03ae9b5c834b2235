//! From a model as it was stated to a linear one that says the same.
//!
//! Each call becomes a sum of helper columns, and rows that tie those to its arguments. Two things
//! hold of every kind, and make the whole right:
//!
//! 1. A point of the stated model, with each helper at its true value, meets all the rows.
//! 2. The rows keep a call's sum from being less than its true value wherever it is limited from
//!    above, and from being more wherever it is limited from below.
//!
//! So a call gets only the rows that its *polarity* asks for. A `max` that is minimized needs just
//! `t >= a` and `t >= b`, and the model stays an LP. Each file here has one kind.

mod affine;
mod condition;
mod distinct;
mod extreme;
mod formula;
mod piecewise;
mod product;
mod ranges;
#[cfg(feature = "serde")]
mod released;
mod require;
mod rounding;
mod sos;

use std::fmt::Write;
use std::sync::Arc;

use hashbrown::HashMap;

use super::{
    Builder, ByCall, Call, Data, Form, Function, Interval, Kind, LinearModel, Model, Names,
    Position, Rank, Sense, Side, StatedModel, printable,
};
use crate::number::{Number, Terms};
use affine::Affine;
use ranges::Known;
#[cfg(feature = "serde")]
pub(crate) use released::Flat;

/// What was asked for, or why the model cannot be made linear.
type Lowered<T> = Result<T, String>;

/// The polarity of an expression: the sides from which it is limited.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Sides {
    lower: bool,
    upper: bool,
}

impl Sides {
    const BOTH: Self = Self { lower: true, upper: true };

    fn only(side: Side) -> Self {
        Self { lower: side == Side::Lower, upper: side == Side::Upper }
    }

    fn of(bounds: &Interval) -> Self {
        Self { lower: bounds.lower.is_some(), upper: bounds.upper.is_some() }
    }

    fn has(self, side: Side) -> bool {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    fn flipped_if(self, flip: bool) -> Self {
        if flip { Self { lower: self.upper, upper: self.lower } } else { self }
    }

    /// The bounds that keep a number from passing 0 on these sides.
    fn at_zero(self) -> Interval {
        Interval {
            lower: self.lower.then_some(Number::ZERO),
            upper: self.upper.then_some(Number::ZERO),
        }
    }
}

/// A call that has been lowered.
struct Helper {
    /// Keeps the call's address from being used again.
    _call: Arc<Call>,
    value: Affine,
    /// The sides from which it can be limited so far.
    done: Sides,
}

struct Lowering<'a> {
    stated: &'a StatedModel,
    builder: Builder<'a>,
    /// For each column.
    known: Vec<Known>,
    helpers: ByCall<Helper>,
    uses: ByCall<usize>,
    /// For sums that have few values, each value with what is 1 if the sum has it.
    encodings: HashMap<Terms, Vec<(Number, Affine)>>,
    /// The constraint at hand, or `None` for the objective.
    row: Option<usize>,
    /// Whether the next row is to take that constraint's own place.
    has_place: bool,
    /// How many helpers have been named for it.
    count: usize,
    is_relaxed: bool,
    /// The name of the term at hand.
    term: &'static str,
}

impl StatedModel {
    /// The linear model that says the same as this one, or has a fault that says why there is none.
    #[inline]
    pub(super) fn lowered(&self) -> &LinearModel {
        if self.is_linear() {
            &self.base
        } else {
            self.lowered.get_or_init(|| Arc::new(lower(self)))
        }
    }
}

fn lower(stated: &StatedModel) -> LinearModel {
    let mut model = Model::of_linear(stated.base.clone());
    let mut lowering = Lowering {
        stated,
        builder: Builder::new(&mut model),
        known: Vec::new(),
        helpers: ByCall::new(),
        uses: Call::reached(stated.callees()).1,
        encodings: HashMap::new(),
        row: None,
        has_place: false,
        count: 0,
        is_relaxed: false,
        term: "logic",
    };
    let objective = (!stated.has_linear_objectives()).then_some((None, stated.relaxes_objective));
    let rows = stated.kinds.iter().enumerate().filter(|(_, kind)| !matches!(kind.0, Kind::Linear));
    let statements =
        Vec::from_iter(objective.into_iter().chain(rows.map(|(row, kind)| (Some(row), kind.1))));
    let mut uses_rows = false;
    // What has been relaxed shares nothing with what has not.
    for is_relaxed in
        [false, true].into_iter().filter(|wanted| statements.iter().any(|it| it.1 == *wanted))
    {
        (lowering.is_relaxed, lowering.helpers, lowering.encodings) =
            (is_relaxed, ByCall::new(), HashMap::new());
        uses_rows |= lowering.learn_bounds();
        for &(row, _) in statements.iter().filter(|it| it.1 == is_relaxed) {
            (lowering.row, lowering.count) = (row, 0);
            let outcome = match row {
                Some(row) => lowering.constraint(row),
                None => lowering.objective(),
            };
            if let Err(reason) = outcome {
                lowering.builder.fail(lowering.place(), reason);
            }
        }
    }
    let linear = std::mem::take(&mut lowering.builder.data.base);
    LinearModel { rests_on_rows: uses_rows && !linear.choices.is_empty(), ..linear }
}

impl Lowering<'_> {
    fn objective(&mut self) -> Lowered<()> {
        let sides = Sides::only(Side::Upper).flipped_if(self.stated.maximizes());
        let Affine { terms, constant } = self.affine(&self.stated.objective_form(), sides)?;
        let data = &mut **self.builder.data;
        data.columns.iter_mut().for_each(|column| column.cost = Number::ZERO);
        terms.into_iter().for_each(|(column, cost)| data.columns[column].cost = cost);
        (data.constant, data.costly) = (constant, None);
        for (at, Rank { sense, form }) in self.stated.ranks.iter().enumerate() {
            let sides = Sides::only(Side::Upper).flipped_if(*sense == Sense::Maximize);
            let Affine { terms, constant } = self.affine(form, sides)?;
            let data = &mut **self.builder.data;
            let terms = terms.into_iter().map(|(j, cost)| (data.variable(j), cost)).collect();
            data.ranks[at].form = Form { terms, ..constant.into() };
        }
        Ok(())
    }

    fn constraint(&mut self, row: usize) -> Lowered<()> {
        let (stated, at) = (self.stated, Position::Row(row));
        match stated.kind(at) {
            _ if stated.allowed(at).is_free() => {}
            Kind::Logic { formula, .. } => {
                let condition = self.condition(formula, true)?;
                self.learn_from_cases(&condition);
                self.has_place = true;
                self.require(condition, &Affine::default());
                self.has_place = false;
            }
            _ => {
                let Affine { terms, constant } =
                    self.affine(&stated.form_at(at), Sides::of(stated.allowed(at)))?;
                let own = &mut self.builder.data.rows[row];
                (own.terms, own.bounds) = (terms.into(), own.bounds.map(|end| end - &constant));
            }
        }
        Ok(())
    }

    /// A form as a sum of columns, which can be limited on these sides.
    fn affine(&mut self, form: &Form, sides: Sides) -> Lowered<Affine> {
        let mut sum = Affine { terms: self.stated.terms_of(form), constant: form.number() };
        for (call, factor) in &form.calls {
            let sides = if factor.is_zero() {
                Sides::default()
            } else {
                sides.flipped_if(factor.is_negative())
            };
            sum.append(&self.call(call, sides)?, factor);
        }
        Ok(sum.collected())
    }

    /// The same of a call. One that has been lowered before gets only the rows that it still lacks.
    fn call(&mut self, call: &Arc<Call>, sides: Sides) -> Lowered<Affine> {
        let before =
            self.helpers.get(&Arc::as_ptr(call)).map(|helper| (helper.value.clone(), helper.done));
        let (known, done) =
            before.map_or((None, Sides::default()), |(value, done)| (Some(value), done));
        let sides = Sides { lower: sides.lower && !done.lower, upper: sides.upper && !done.upper };
        if let (Some(value), false) = (&known, sides.lower || sides.upper) {
            return Ok(value.clone());
        }
        let outer = self.term;
        if !call.function.is_formula() {
            self.term = call.function.name();
        }
        let (value, sides) = match call.function {
            Function::Abs | Function::Max | Function::Min => {
                (self.extreme(call, known, sides)?, sides)
            }
            Function::Floor | Function::Ceil => (self.rounded(call)?, Sides::BOTH),
            Function::Remainder => (self.remainder(call)?, Sides::BOTH),
            Function::Product => (self.product(call, known, sides)?, sides),
            Function::Piecewise => (self.piecewise(call, known, sides)?, sides),
            Function::Count => (self.count(call, sides)?, sides),
            _ => match self.literal(call)? {
                Some(literal) => (literal, Sides::BOTH),
                None => (self.truth(call, known, sides)?, sides),
            },
        };
        self.term = outer;
        let done = Sides { lower: sides.lower || done.lower, upper: sides.upper || done.upper };
        self.helpers
            .insert(Arc::as_ptr(call), Helper { _call: call.clone(), value: value.clone(), done });
        Ok(value)
    }

    fn place(&self) -> String {
        self.row.map_or("the objective".into(), |row| self.stated.describe(Position::Row(row)))
    }

    /// The name of a variable of the form that need not be whole, for a message.
    fn continuous_in(&self, form: &Form) -> String {
        let column =
            form.variables().map(|x| self.stated.place(x)).find(|&j| self.known[j].step.is_none());
        column.map_or("a variable".into(), |j| {
            format!("`{}`", printable(self.stated.column_names.get(j)))
        })
    }

    /// Notes that the term at hand makes the model discrete.
    fn note_choice(&mut self) {
        if self.builder.data.base.choices.iter().all(|choice| choice.0 != self.term) {
            let choice = (self.term, self.place());
            self.builder.data.base.choices.push(choice);
        }
    }

    /// The name of the next helper, among those of the columns or of the rows.
    fn next_name(&mut self, kind: &str, names: fn(&Data) -> &Names) -> String {
        self.count += 1;
        let stem = self.row.map_or("objective", |row| self.stated.row_names.get(row));
        let mut name = String::with_capacity(stem.len() + 16);
        // Writing to a string cannot fail.
        _ = write!(name, "{stem}.{kind}{}", self.count);
        let names = names(self.builder.data);
        if names.find(&name).is_some() { names.unused(name) } else { name }
    }

    /// Adds a continuous column.
    fn column(&mut self, kind: &str, bounds: Interval) -> usize {
        let name = self.next_name(kind, Data::column_names);
        self.known.push(Known { range: bounds.clone(), step: None });
        self.builder.column(&name, bounds, Number::ZERO, false);
        self.known.len() - 1
    }

    /// Adds a column of which this is known, and which is an integer if its values are whole.
    fn helper(&mut self, kind: &str, known: Known) -> Affine {
        let column = self.column(kind, known.range.clone());
        self.describe(column, known);
        Affine::of(column)
    }

    fn describe(&mut self, column: usize, known: Known) {
        if known.is_whole() && !self.is_relaxed {
            let own = &mut self.builder.data.columns[column];
            (own.integer, own.bounds) = (true, known.range.clone());
        }
        self.known[column] = known;
    }

    /// Adds a column that is 0 or 1.
    fn switch(&mut self, kind: &str) -> Affine {
        self.note_choice();
        self.helper(kind, Known { range: Interval::UNIT, step: Some(Number::ONE) })
    }

    /// Adds a row that keeps a sum within bounds.
    fn add_row(&mut self, sum: Affine, bounds: &Interval) {
        let bounds = bounds.map(|end| end - &sum.constant);
        let comparison = bounds.comparison();
        if let (Some(row), true) = (self.row, std::mem::take(&mut self.has_place)) {
            let own = &mut self.builder.data.rows[row];
            (own.terms, own.bounds, own.comparison) = (sum.terms.into(), bounds, comparison);
        } else {
            let name = self.next_name("", Data::row_names);
            self.builder.row(&name, sum.terms, bounds, comparison);
        }
    }
}
