//! A claim about every feasible point, and what came of it.

use std::fmt;

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::Form;
use exact_lp_model::contents::{Interval, Position, Raw, Stated, Table, relation_text, subject};
use exact_lp_model::{InvalidModel, Model, Point, Relation, Side, Solution, readable};

/// That a form stays within bounds. Those of a formula say that it holds.
#[derive(Debug, Clone)]
pub struct Claim {
    pub(super) form: Form,
    pub(super) bounds: Interval,
    /// The `let` that it was made of: its name, and what that has beyond the form.
    subject: Option<(String, Number)>,
}

impl Claim {
    pub(super) fn new(form: Form, bounds: Interval) -> Self {
        Self { form, bounds, subject: None }
    }

    /// What a row of a model says.
    pub fn of_row(model: &Model, row: usize) -> Self {
        let (data, at) = (model.stated(), Position::Row(row));
        let bounds = data.allowed(at).clone();
        Self::new(
            if bounds.is_free() && data.logic_at(at).is_some() {
                Form::default()
            } else {
                data.form_at(at)
            },
            bounds,
        )
    }

    pub(super) fn formula(&self) -> Form {
        let form = self.form.clone();
        if form.formula().is_some() { form } else { form.within(self.bounds.clone().into()) }
    }

    /// What a relation would say as a row of the model.
    pub(super) fn of_relation(model: &Model, relation: Relation) -> Result<Self, InvalidModel> {
        let (mut longer, subject) = (model.clone(), subject(&relation));
        longer.add_constraint(model.stated().row_names().unused("claim"), relation);
        if longer.stated().has_fault() {
            longer.validate()?;
        }
        Ok(Self { subject, ..Self::of_row(&longer, model.constraints().len()) })
    }

    /// The claim in the model's names.
    fn text(&self, model: &Model) -> String {
        match &self.subject {
            Some((name, constant)) => relation_text(name, &self.bounds.map(|end| end + constant)),
            None => model.stated().form_text(&self.form, Some(&self.bounds)),
        }
    }

    /// Such as `x + y is 5`, unless the claim is logic.
    fn value_text(&self, point: &Point) -> Option<String> {
        let Some(value) = self.form.value(point.model().stated(), &point.raw().values()) else {
            return Some("the argument of a `piecewise` is outside its points".into());
        };
        if let Some((name, constant)) = &self.subject {
            return Some(format!("{name} is {}", (&value + constant).readable()));
        }
        let left = point.model().stated().form_text(&self.form, None);
        self.form.formula().is_none().then(|| format!("{left} is {}", value.readable()))
    }
}

/// Whether every feasible point meets a claim.
///
/// `Display` gives the argument: the constraints and multipliers that add up to the claim, or the
/// counterexample.
#[derive(Debug, Clone)]
#[must_use = "a claim that does not hold is no error: ask whether it `holds`"]
pub struct Verdict {
    pub(super) model: Model,
    pub(super) claim: Claim,
    pub(super) finding: Finding,
}

#[derive(Debug, Clone)]
pub(super) enum Finding {
    /// For each side, how far it can go; or nothing, if its opposite was searched for.
    Holds(Vec<Solution>),
    Counterexample(Point),
}

impl Verdict {
    /// Whether the claim is proven.
    pub fn holds(&self) -> bool {
        matches!(self.finding, Finding::Holds(_))
    }

    /// A feasible point that breaks the claim, unless it holds.
    pub fn counterexample(&self) -> Option<&Point> {
        match &self.finding {
            Finding::Holds(_) => None,
            Finding::Counterexample(point) => Some(point),
        }
    }

    /// Writes why the objective of `best` goes no further.
    fn write_reason(&self, f: &mut fmt::Formatter<'_>, best: &Solution) -> fmt::Result {
        let (data, aimed) = (self.model.stated(), best.model().stated());
        let only = |side: Side, end: Option<&Number>| Interval::of_side(side, end.cloned());
        let side = |is_upper: bool| if is_upper { Side::Upper } else { Side::Lower };
        let reached = only(side(aimed.maximizes()), Some(&best.objective().into()));
        let sum = data.form_text(&aimed.objective_form(), Some(&reached));
        if best.model().raw().is_discrete() {
            return writeln!(
                f,
                "\n{sum}, by a checked search of the {}",
                if aimed.has_integers() { "integer points" } else { "cases" }
            );
        } else if !aimed.is_linear() || !data.is_linear() {
            return writeln!(f, "\n{sum}, by the duals of the model made linear");
        }
        let mut table = Table::new(&["multiplier", "name", "requirement"]);
        let rows =
            (0..data.rows().len()).map(|i| (Position::Row(i), best.dual(data.constraint(i))));
        let columns = (0..data.columns().len())
            .map(|j| (Position::Column(j), best.reduced_cost(data.variable(j))));
        for (at, multiplier) in rows.chain(columns) {
            let sign = Number::from(multiplier).sign();
            if sign.is_ne() {
                let side = side(sign.is_gt() == aimed.maximizes());
                let kind = if matches!(at, Position::Row(_)) { "" } else { "bound of " };
                let bounds = only(side, data.bounds_at(at).side(side));
                let requirement = data.form_text(&data.form_at(at), Some(&bounds));
                table.push(vec![
                    readable(multiplier),
                    format!("{kind}{}", data.name_at(at)),
                    requirement,
                ]);
            }
        }
        table.write_section(f)?;
        writeln!(f, "\nTimes their multipliers, they add up to {sum}")
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let claim = self.claim.text(&self.model);
        if self.model.stated().loosening().is_some() {
            f.write_str("of the loosened model, ")?;
        }
        match &self.finding {
            Finding::Holds(reasons) => {
                writeln!(f, "proven: every feasible point has {claim}")?;
                if let Some((name, constant)) = &self.claim.subject {
                    let form = Form {
                        constant: Value::Finite(constant.clone()),
                        ..self.claim.form.clone()
                    };
                    writeln!(f, "where {name} is {}", self.model.stated().form_text(&form, None))?;
                }
                if reasons.is_empty() && !self.claim.bounds.is_free() {
                    writeln!(f, "\nno point meets its opposite, by a checked search")?;
                }
                reasons.iter().try_for_each(|best| self.write_reason(f, best))
            }
            Finding::Counterexample(point) => {
                let value = self.claim.value_text(point).unwrap_or("it fails".into());
                writeln!(f, "false: {claim} has a counterexample, at which {value}")?;
                let mut table = Table::new(&["variable", "value"]);
                for x in self.model.variables() {
                    table.push(vec![self.model.name(x).into(), readable(&point[x])]);
                }
                table.write_section(f)
            }
        }
    }
}
