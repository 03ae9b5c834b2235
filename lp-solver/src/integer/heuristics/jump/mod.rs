//! The feasibility jump: a local search that needs no relaxation (Luteberget and Sartor, "Feasibility
//! Jump: an LP-free Lagrangian MIP heuristic", 2023). It finds points of rosters and schedules, whose
//! relaxations are slow and say little. The cutoff is a row like any other, so it goes on to better ones.

mod walk;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::{Interval, LinearModel, Raw};

use crate::Limit;
use crate::control::Control;
use crate::float::FloatRow;
use crate::integer::domain::CUTOFF;
use crate::integer::effort::{Account, Budget};
use crate::integer::incumbent::{Incumbent, rounded};
use crate::integer::techniques::Technique;
use crate::integer::worker::{Stop, Worker};
use walk::{Variable, Walk};

/// The part of all effort that it gets; and while there is no incumbent.
const SHARE: f64 = 0.04;
const FIRST_SHARE: f64 = 0.4;
/// And where one more step of the objective would meet the root's bound, as in a tight packing.
const LAST_SHARE: f64 = 0.6;
/// With an incumbent it waits for this much effort, which is all that most searches need.
const FIRST_EFFORT: u64 = 20_000_000;
/// Its first turn, and the least that is worth another.
const TURN: Budget = Budget { passes: 30, base: 10_000 };
/// It goes before the root's relaxation where that has so many terms, and at most one variable in so
/// many has a cost.
const LEAST_TERMS: usize = 5000;
const VARIABLES_PER_COST: usize = 20;
/// After each time that fewer rows are broken than ever, it then goes on for one pass for so many rows,
/// since the relaxation's work grows in that way; but for no more passes than this.
const ROWS_PER_PASS: usize = 2;
const MOST_PASSES: usize = 1500;
/// Within a turn, each point must be better than the last by this part of the gap.
const LEAST_GAIN: f64 = 0.05;

/// Looks for a point at which each variable with a cost is at its cheapest. That is optimal with no
/// more proof, so where any point will do, the relaxation need never be solved.
pub fn find_ideal_point(
    data: &LinearModel,
    incumbent: &mut Incumbent,
    control: &mut Control,
) -> Result<bool, Limit> {
    let terms: usize = data.rows().iter().map(|row| row.terms.len()).sum();
    if terms < LEAST_TERMS
        || VARIABLES_PER_COST * data.objective_terms().len() > data.columns().len()
    {
        return Ok(false);
    }
    let ends = |it: &Interval| {
        (
            it.lower.as_ref().map_or(f64::NEG_INFINITY, Number::to_f64),
            it.upper.as_ref().map_or(f64::INFINITY, Number::to_f64),
        )
    };
    let (mut variables, mut ideal) = (Vec::new(), data.constant().clone());
    for column in data.columns() {
        let (mut lower, mut upper) = ends(&column.bounds);
        if !column.cost.is_zero() {
            let is_upper = column.cost.is_positive() == data.maximizes();
            let Some(end) = (if is_upper { &column.bounds.upper } else { &column.bounds.lower })
            else {
                return Ok(false);
            };
            (lower, upper, ideal) = (end.to_f64(), end.to_f64(), ideal + end * &column.cost);
        }
        let bounds = if column.integer { (lower.ceil(), upper.floor()) } else { (lower, upper) };
        variables.push(Variable { integer: column.integer, bounds });
    }
    let rows = data.rows().iter().map(|row| {
        let (lower, upper) = ends(&row.bounds);
        (row.terms.iter().map(|(column, a)| (*column, a.to_f64())).collect(), lower, upper)
    });
    let (mut walk, mut fewest, mut enough) = (Walk::new(variables, rows), usize::MAX, 0);
    while walk.broken_rows() > 0 {
        if walk.broken_rows() < fewest {
            (fewest, enough) = (
                walk.broken_rows(),
                walk.work + (terms * MOST_PASSES.min(data.rows().len() / ROWS_PER_PASS)) as u64,
            );
        } else if walk.work > enough {
            return Ok(false);
        }
        control.alarm.check()?;
        walk.step();
    }
    incumbent.offer_whole(rounded(data, &walk.values), control)?;
    Ok(incumbent.objective() == Some(&ideal))
}

#[derive(Default)]
pub struct Jump {
    account: Account,
    walk: Option<Walk>,
    /// How many rows the model had when the walk began. Lazy rows call for a new one.
    rows: usize,
}

impl Jump {
    /// Takes its turn if it is due, and says whether it found a better point.
    pub fn run_if_due(&mut self, worker: &mut Worker, control: &mut Control) -> Result<bool, Stop> {
        let (start, turn) = (worker.effort(), TURN.of(worker.relaxation.size()));
        let credit = match worker.cutoff {
            Some(_) if start < worker.patience(FIRST_EFFORT) => 0,
            Some(_) => self
                .account
                .credit(if worker.is_one_step_from_end() { LAST_SHARE } else { SHARE }, start),
            None => ((FIRST_SHARE * start as f64) as u64 + turn).saturating_sub(self.account.spent),
        };
        if !worker.techniques.has(Technique::Jump) || credit < turn {
            return Ok(false);
        }
        let rows = worker.shared.model().raw().rows().len();
        if std::mem::replace(&mut self.rows, rows) < rows {
            self.walk = None;
        }
        let walk = self.walk.get_or_insert_with(|| walk_of(worker));
        for (column, variable) in walk.variables.iter_mut().enumerate() {
            variable.bounds = worker.domain.root_ends(column);
        }
        walk.set_upper(CUTOFF, worker.gap(0.0));
        walk.refresh();
        // Completing a point is costly, so only the turn's best is offered.
        let (mut best, cutoff) = (None, &worker.domain.rows[CUTOFF]);
        while walk.work < credit {
            control.alarm.check()?;
            if walk.broken_rows() > 0 {
                walk.step();
                continue;
            }
            best = Some(walk.values.clone());
            let objective = cutoff.activity(&walk.values);
            let Some(bound) = worker.root.objective.filter(|_| !cutoff.terms.is_empty()) else {
                break;
            };
            let step = f64::from(worker.has_clear_steps());
            walk.set_upper(CUTOFF, objective - (LEAST_GAIN * (objective - bound)).max(step));
            walk.refresh();
        }
        worker.domain.work += std::mem::take(&mut walk.work);
        let is_success = best.map_or(Ok(false), |best| worker.offer_rounded(&best, control))?;
        self.account.book(worker.effort() - start, is_success);
        Ok(worker.shared.fires(Technique::Jump, is_success))
    }
}

/// A walk on the cutoff and the relaxation's rows, but for cuts and what the search has defined.
fn walk_of(Worker { domain, relaxation, shared, .. }: &Worker) -> Walk {
    let count = shared.data.columns().len();
    let variable = |column: usize| Variable {
        integer: domain.integer[column],
        bounds: domain.root_ends(column),
    };
    let lines = relaxation.lines.iter().map(|line| (line.row, line.twin));
    let rows = [(CUTOFF, None)].into_iter().chain(lines).filter_map(
        |(number, twin)| -> Option<FloatRow> {
            let row = &domain.rows[number];
            (!row.is_cut && row.terms.last().is_none_or(|last| last.0 < count)).then(|| {
                let lower = twin.map_or(f64::NEG_INFINITY, |twin| -domain.rows[twin].right_side());
                (row.terms.iter().map(|&(j, a)| (j, a as f64)).collect(), lower, row.right_side())
            })
        },
    );
    Walk::new((0..count).map(variable).collect(), rows)
}
