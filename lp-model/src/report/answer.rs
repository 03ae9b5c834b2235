//! The reports of the three answers, and of an optimum's ranges.

use std::fmt;

use super::Table;
use super::default_bound::write_notes;
use super::rounding::write_rounding;
use crate::answer::{
    Answer, Infeasible, Optimality, Point, Ranges, Refutation, Solution, Unbounded,
};
use crate::check::Cases;
use crate::model::{Interval, Position, Raw, Stated, stage};
use crate::number::Number;

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(solution) => solution.fmt(f),
            Self::Infeasible(proof) => proof.fmt(f),
            Self::Unbounded(proof) => proof.fmt(f),
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_objectives(f, self)?;
        write_tables(f, self, None, None)
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_heading(f, self)?;
        write_tables(f, self, Some(self), None)
    }
}

impl fmt::Display for Ranges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solution = &self.solution;
        write_heading(f, solution)?;
        write_tables(f, solution, Some(solution), Some(self))?;
        f.write_str(if self.is_degenerate() {
            "\nThe optimum is degenerate: other duals may hold, and the point may outlast a range.\n"
        } else {
            "\nThe optimum is not degenerate: no other duals hold.\n"
        })?;
        f.write_str(if self.may_have_other_optima() {
            "Other optima may exist: something nonbasic can move at no cost.\n"
        } else {
            "No other point is optimal.\n"
        })
    }
}

fn write_heading(f: &mut fmt::Formatter<'_>, solution: &Solution) -> fmt::Result {
    let proof = |rank: &Solution| match rank.optimality() {
        Optimality::Duals { .. } => "the duals".to_owned(),
        Optimality::Cases(cases) => cases_text(cases),
    };
    let proofs = Vec::from_iter([solution].into_iter().chain(solution.later()).map(proof));
    writeln!(f, "optimal, proven by {}", proofs.join(", then by "))?;
    write_objectives(f, solution)
}

pub(super) fn write_objectives(f: &mut fmt::Formatter<'_>, point: &Point) -> fmt::Result {
    let values = Vec::from_iter(point.exact_objectives().iter().map(Number::readable));
    writeln!(f, "objective: {}", values.join(", then "))
}

fn cases_text(cases: &Cases) -> String {
    let (whole, count, part) = match cases {
        Cases::Tree(nodes) => ("a branching tree", nodes.len(), "node"),
        Cases::Derived(derivation) => ("a derivation", derivation.steps.len(), "step"),
    };
    format!("{whole} of {count} {part}{}", if count == 1 { "" } else { "s" })
}

fn write_tables(
    f: &mut fmt::Formatter<'_>,
    point: &Point,
    solution: Option<&Solution>,
    ranges: Option<&Ranges>,
) -> fmt::Result {
    let data = point.model().stated();
    let multipliers = solution.and_then(|it| Some((it.duals().ok()?, it.reduced_costs()?)));
    let ranges = ranges.zip(solution.and_then(|solution| solution.basis().ok()));
    let extra = usize::from(multipliers.is_some()) + 3 * usize::from(ranges.is_some());

    let mut table = Table::new(
        &["variable", "value", "reduced cost", "status", "cost from", "to"][..2 + extra],
    );
    for (j, (name, value)) in data.column_names().iter().zip(point.values.numbers()).enumerate() {
        let mut cells = vec![name.to_owned(), value.readable()];
        cells.extend(multipliers.map(|(_, reduced_costs)| reduced_costs.numbers()[j].readable()));
        if let Some((ranges, basis)) = ranges {
            cells.push(basis.raw().all[j].to_string());
            cells.extend(ends(&ranges.costs[j]));
        }
        table.push(cells);
    }
    table.write_section(f)?;

    let headings = ["constraint", "activity", "slack", "dual", "status", "rhs from", "to"];
    let mut table = Table::new(&headings[..3 + extra]);
    for (i, (name, activity)) in data.row_names().iter().zip(point.row_activities()).enumerate() {
        let slack = point.row_slack(i, &activity).as_ref().map_or("inf".into(), Number::readable);
        let mut cells = vec![name.to_owned(), activity.readable(), slack];
        if data.logic_at(Position::Row(i)).is_some() {
            let verdict = if activity.is_zero() { "fails" } else { "holds" };
            cells = vec![name.to_owned(), verdict.into()];
            cells.resize(3 + extra, String::new());
            table.push(cells);
            continue;
        }
        cells.extend(multipliers.map(|(duals, _)| duals.numbers()[i].readable()));
        if let Some((ranges, basis)) = ranges {
            cells.push(basis.raw().all[basis.raw().columns + i].to_string());
            cells.extend(ends(&ranges.right_hand_sides[i]));
        }
        table.push(cells);
    }
    table.write_section(f)?;
    write_notes(f, data, |j| point.raw().scaled[j].is_zero())?;
    let choices = Vec::from_iter(point.model().raw().choices());
    if solution.is_some() && multipliers.is_none() && !data.has_integers() && !choices.is_empty() {
        writeln!(
            f,
            "\nnote: there are no duals, since this is an integer model through {}",
            choices.join(", and ")
        )?;
    }
    write_rounding(f, point.model(), solution.and_then(Solution::fragile_parts))
}

fn ends(range: &Interval) -> [String; 2] {
    let text = |end: &Option<Number>, infinite: &str| {
        end.as_ref().map_or(infinite.into(), Number::readable)
    };
    [text(&range.lower, "-inf"), text(&range.upper, "inf")]
}

impl fmt::Display for Infeasible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_proof(f)?;
        let (data, refutation) = (self.model().raw(), &*self.refutation);
        // Farkas multipliers say which bounds they rest on. Any other proof may rest on all.
        let rates = match refutation {
            Refutation::Farkas(farkas) if data.crossed().is_none() => {
                let farkas = farkas.vector.clone().into();
                data.dual_bound(|j| &data.columns()[j].bounds, &farkas, false).ok()
            }
            _ => None,
        };
        write_notes(f, self.model().stated(), |j| {
            rates.as_ref().is_none_or(|(_, d)| d.scaled[j].is_positive())
        })?;
        write_rounding(f, self.model(), self.fragile_parts())?;
        if data.crossed().is_some() || data.rows().is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "\n`repair` finds the least change of the constraints that lets them all be met."
        )
    }
}

impl Infeasible {
    fn write_proof(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = self.model().stated();
        if let Some(position) = data.crossed() {
            return writeln!(f, "infeasible: the bounds of {} cross", data.describe(position));
        }
        let farkas = match &*self.refutation {
            Refutation::Farkas(_) if data.has_logic() || self.model().raw().has_choices() => {
                return writeln!(
                    f,
                    "infeasible, even with its logic relaxed: `conflict` tells why"
                );
            }
            Refutation::Farkas(farkas) => farkas.numbers(),
            Refutation::Cases(cases) => {
                let how = if data.has_integers() { "whole numbers" } else { "each of its cases" };
                return writeln!(f, "infeasible in {how}, proven by {}", cases_text(cases));
            }
        };
        writeln!(
            f,
            "infeasible: no point within the variables' bounds meets this sum of constraints"
        )?;
        let mut table = Table::new(&["constraint", "side", "multiplier"]);
        for (name, value) in data.row_names().iter().zip(farkas).filter(|pair| !pair.1.is_zero()) {
            let side = if value.is_positive() { "lower" } else { "upper" };
            table.push(vec![name.into(), side.into(), value.readable()]);
        }
        table.write_section(f)
    }
}

impl fmt::Display for Unbounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (data, point, ray) = (self.model().stated(), self.point(), self.direction());
        let (rank, values) = (self.earlier().len(), point.exact_objectives());
        let aimed = stage(self.model(), &values[..rank]);
        let rate = aimed.raw().objective_at(&ray.vector) - aimed.raw().constant();
        let which = if rank == 0 {
            String::new()
        } else {
            format!(" of rank {}, with those before at their optima", rank + 1)
        };
        writeln!(f, "unbounded: point + t × direction is feasible however large t grows")?;
        writeln!(
            f,
            "objective{which}: {} at the point, and {} more for each unit of t",
            values[rank].readable(),
            rate.readable()
        )?;
        let mut table = Table::new(&["variable", "point", "direction"]);
        for ((name, value), step) in
            data.column_names().iter().zip(point.values.numbers()).zip(ray.numbers())
        {
            table.push(vec![name.into(), value.readable(), step.readable()]);
        }
        table.write_section(f)?;
        write_rounding(f, self.model(), self.fragile_parts())
    }
}
