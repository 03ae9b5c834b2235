//! The reports of a conflict and of an audit.

use std::collections::HashSet;
use std::fmt;

use super::Table;
use super::default_bound::write_notes;
use super::rounding::write_rounding;
use crate::answer::{Answer, Audit, Conflict, ConflictMember, PointCheck, Range};
use crate::model::{Interval, Item, Position, Raw, Side, Stated};
use crate::number::{Number, Rational, ratio, readable};

/// An audit lists only this many violations, and counts the rest.
const WORST_SHOWN: usize = 10;

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = self.model.stated();
        let whole =
            if self.gap.is_none() && data.has_integers() { " in whole numbers" } else { "" };
        let is_switch = |member: &ConflictMember| matches!(member.item, Item::Variable(x) if self.model.is_integer(x) && self.model.bound(x, Side::Upper).is_some_and(|end| end <= ratio(1, 1)));
        let one = if !data.is_linear() && self.members().iter().any(is_switch) {
            "constraint"
        } else {
            "one"
        };
        writeln!(
            f,
            "infeasible: these cannot all be met{whole}, but can once any {one} is dropped"
        )?;
        let wording = |member: &ConflictMember| match data.position_of(member.item)? {
            Position::Row(row) => data.wordings.get(row)?.map(str::to_owned),
            Position::Column(_) => None,
        };
        let mut headings = Vec::from_iter(self.gap.as_ref().map(|_| "multiplier"));
        headings.extend(["name", "requirement"]);
        headings.extend(self.members().iter().find_map(wording).map(|_| "as written"));
        let mut table = Table::new(&headings);
        for member in self.members() {
            let Some(position) = data.position_of(member.item) else { continue };
            let side =
                Interval::of_side(member.side, data.bounds_at(position).side(member.side).cloned());
            let name = match member.item {
                Item::Variable(_) => format!("bound of {}", data.name_at(position)),
                Item::Constraint(_) => data.name_at(position).to_owned(),
            };
            let multiplier = member.multiplier.iter().map(readable);
            let text = data.form_text(&data.form_at(position), Some(&side));
            table.push(multiplier.chain([name, text]).chain(wording(member)).collect());
        }
        table.write_section(f)?;
        for (form, bounds) in data.objective_form().callees().filter_map(|call| call.domain()) {
            writeln!(
                f,
                "\nnote: a `piecewise` in the objective keeps {}",
                data.form_text(form, Some(&bounds))
            )?;
        }
        if let Some(gap) = &self.gap {
            writeln!(f, "\nTimes their multipliers, they add up to 0 >= {}", gap.readable())?;
        }
        let lower = self.members().iter().filter(|member| member.side == Side::Lower);
        let lower: HashSet<Item> = lower.map(|member| member.item).collect();
        write_notes(f, data, |j| lower.contains(&data.variable(j).into()))?;
        write_rounding(f, &self.model, None)
    }
}

impl PointCheck {
    /// `feasible` is what to say of a point that is.
    fn write_finding(&self, f: &mut fmt::Formatter<'_>, feasible: &str) -> fmt::Result {
        match self.violations().len() {
            0 => writeln!(f, "the point is exactly {feasible}")?,
            1 => writeln!(f, "the point is not exactly feasible: it misses 1 requirement")?,
            count => {
                writeln!(f, "the point is not exactly feasible: it misses {count} requirements")?
            }
        }
        writeln!(f, "its objective: {}", readable(self.objective()))
    }

    fn write_violations(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (data, mut table) = (self.model.raw(), Table::new(&["worst violations", "of", "by"]));
        for violation in self.violations().iter().take(WORST_SHOWN) {
            let is_logic = self
                .model
                .stated()
                .position_of(violation.item)
                .is_some_and(|at| self.model.stated().logic_at(at).is_some());
            let what = violation.side.map_or("integrality".into(), |side| {
                if is_logic { "logic".into() } else { format!("{side} bound") }
            });
            let name = data.position_of(violation.item).map(|position| data.describe(position));
            table.push(vec![name.unwrap_or_default(), what, readable(&violation.amount)]);
        }
        table.write_section(f)
    }
}

impl fmt::Display for PointCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_finding(f, "feasible")?;
        self.write_violations(f)
    }
}

/// With `{:#}`, only what the solve added to the report of the [`PointCheck`].
impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_optimal =
            self.gap().is_some() && self.gaps.iter().all(|gap| Number::from(gap).is_zero());
        let verdict = if is_optimal { "feasible and optimal" } else { "feasible, but not optimal" };
        if !f.alternate() {
            self.point.write_finding(f, verdict)?;
        }
        match &self.truth {
            Answer::Optimal(best) => writeln!(f, "true optimum:  {}", by_rank(best.objectives()))?,
            Answer::Infeasible(_) => writeln!(f, "true optimum:  none, the model is infeasible")?,
            Answer::Unbounded(_) => writeln!(f, "true optimum:  none, the model is unbounded")?,
        }
        if self.gap().is_some() {
            writeln!(f, "gap:           {}", by_rank(&self.gaps))?;
        }
        match self.violations() {
            _ if !f.alternate() => self.point.write_violations(f)?,
            [] => writeln!(f, "the point is exactly {verdict}")?,
            _ => {}
        }
        if is_optimal && self.violations().is_empty() { Ok(()) } else { self.write_beside(f) }
    }
}

fn by_rank(values: &[Rational]) -> String {
    Vec::from_iter(values.iter().map(readable)).join(", then ")
}

impl Audit {
    /// What is right about a point that is not exactly so.
    fn write_beside(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(verdict) = self.basis_verdict() {
            writeln!(f, "\nits basis is {verdict}")?;
        }
        match (self.has_optimal_integers(), &self.beside) {
            (Some(true), _) => writeln!(f, "\nits choice of integers is exactly optimal")?,
            (Some(false), Answer::Optimal(own)) => writeln!(
                f,
                "\nits choice of integers is not optimal: it allows {} at best",
                by_rank(own.objectives())
            )?,
            (Some(false), Answer::Infeasible(_)) => {
                writeln!(f, "\nits choice of integers allows no feasible point")?
            }
            _ => {}
        }
        let Some(exact) = self.exact_point() else { return Ok(()) };
        let names = self.point.model.stated().column_names();
        let pairs = self.point.values.iter().zip(exact.values.numbers()).zip(names.iter());
        let mut apart = Vec::from_iter(pairs.filter(|((own, exact), _)| own != exact));
        apart.sort_by_cached_key(|((own, exact), _)| -(*own - *exact).abs());
        let Some(((own, exact), _)) = apart.first() else { return Ok(()) };
        let what = if self.has_optimal_integers() == Some(false) {
            "best point with those"
        } else {
            "optimum"
        };
        writeln!(
            f,
            "\nthe exact {what} beside it differs in {} of {} variables, by at most {}",
            apart.len(),
            names.count(),
            (*own - *exact).abs().rounded_decimal(3).0
        )?;
        let mut table = Table::new(&["variable", "given", "exact"]);
        for ((own, exact), name) in apart.into_iter().take(WORST_SHOWN) {
            table.push(vec![
                name.into(),
                own.exact_decimal().unwrap_or_else(|| own.readable()),
                exact.readable(),
            ]);
        }
        table.write_section(f)
    }
}

/// Such as `[0, 7/2]` or `(-inf, 3]`.
impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let low = self.low.as_ref().map_or("(-inf".into(), |low| format!("[{low}"));
        let high = self.high.as_ref().map_or("inf)".into(), |high| format!("{high}]"));
        write!(f, "{low}, {high}")
    }
}
