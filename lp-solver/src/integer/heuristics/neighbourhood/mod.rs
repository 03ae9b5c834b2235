//! Large neighbourhood search: fix most of the integer variables, and search what is left, a sub-MIP,
//! for a while. The part that is left adapts (Hendel, "Adaptive large neighborhood search", 2022).

mod gins;
mod reduced_cost;
mod rens;
mod rins;

use exact_lp_model::arithmetic::{Number, sort_by_rank};

use crate::control::Control;
use crate::float::scatter;
use crate::integer::domain::Domain;
use crate::integer::effort::{Account, Budget};
use crate::integer::search::Search;
use crate::integer::techniques::{Technique, Techniques};
use crate::integer::worker::{Stop, Worker};

/// Variables to fix, each with its value and a rank: the least is fixed first.
type Fixings = Vec<(usize, f64, f64)>;
/// Gives the fixings for the call with this number, if it has what it needs.
type Neighbourhood = fn(&mut Worker, usize) -> Option<Fixings>;

/// The first calls take these. Where the root's bound is the optimum, the first leaves that face open.
const OPENING: [Neighbourhood; 2] =
    [reduced_cost::fixings, |worker, call| Some(rens::fixings(worker, call))];
/// Later ones take these in turn. RENS stands in where one has nothing to give.
const SCHEDULE: [Neighbourhood; 6] = [
    rins::fixings,
    reduced_cost::fixings,
    rins::fixings,
    gins::fixings,
    reduced_cost::fixings,
    rins::fixings,
];
/// The part of all effort that neighbourhoods get, once the search has taken more than a moment.
const SHARE: f64 = 0.12;
const FIRST_EFFORT: u64 = 300_000;
/// A sub-MIP gets this, and one part in so many of all effort so far.
const BUDGET: Budget = Budget { passes: 500, base: 1_000_000 };
const PARTS: u64 = 30;
/// The part of the integer variables that is left open: at first, at least and at most.
const FIRST_WIDTH: f64 = 0.3;
const WIDTHS: (f64, f64) = (0.02, 0.7);
/// That grows by this part after a sub-MIP that ends in time, and shrinks by it after any other.
const WIDTH_STEP: f64 = 0.25;
/// With less than one variable in so many fixed, a sub-MIP is no easier than the whole.
const LEAST_FIXED: usize = 4;
/// So many calls take the root's point as the relaxation's, and later ones that of the last node.
const ROOT_CALLS: usize = 3;
/// A relaxed value this near another agrees with it. Chance breaks the ties, by this much.
const AGREEMENT: f64 = 0.1;
const JITTER: f64 = 0.01;

/// These would not pay within a sub-MIP's effort.
const LEFT_OUT: [Technique; 5] = [
    Technique::Lattice,
    Technique::Probing,
    Technique::Symmetry,
    Technique::Jump,
    Technique::NodeCuts,
];

pub struct Neighbourhoods {
    account: Account,
    width: f64,
    has_tried_hint: bool,
}

impl Default for Neighbourhoods {
    fn default() -> Self {
        Self { account: Account::default(), width: FIRST_WIDTH, has_tried_hint: false }
    }
}

impl Neighbourhoods {
    /// Searches the next neighbourhood if it is due. The first is that of the caller's hint.
    pub fn run_if_due(&mut self, worker: &mut Worker, control: &mut Control) -> Result<(), Stop> {
        let is_hinted =
            !std::mem::replace(&mut self.has_tried_hint, true) && !control.options.hint.is_empty();
        let start = worker.effort();
        let is_due = worker.techniques.has(Technique::Neighbourhoods)
            && self.account.credit(SHARE, start) > 0
            && start > worker.patience(FIRST_EFFORT);
        if worker.effort_limit.is_some() || !is_hinted && !is_due {
            return Ok(());
        }
        worker.return_to_root()?;
        let (open, call) = (worker.domain.open_integers().count(), self.account.calls as usize);
        let (mut fixings, left) = if is_hinted {
            let fixing = |(variable, value): &(_, Number)| {
                let column = worker.shared.data.column_of(*variable)?;
                Some((column, worker.shared.frame.axis(column).inward(value).to_f64(), 0.0))
            };
            (control.options.hint.iter().filter_map(fixing).collect(), 0)
        } else {
            let own = OPENING.get(call).unwrap_or(&SCHEDULE[call % SCHEDULE.len()])(worker, call);
            (
                own.unwrap_or_else(|| rens::fixings(worker, call)),
                (self.width * open as f64) as usize,
            )
        };
        sort_by_rank(&mut fixings, |fixing| fixing.2);
        fix(&mut worker.domain, &fixings, open, left);
        let fixed = open - worker.domain.open_integers().count();
        let is_smaller = fixed > 0 && (is_hinted || LEAST_FIXED * fixed >= open);
        let has_ended = if is_smaller { solve_sub_mip(worker, control) } else { Ok(false) };
        worker.domain.backtrack(0);
        let step = if matches!(has_ended, Ok(true)) { WIDTH_STEP } else { -WIDTH_STEP };
        self.width = (self.width * (1.0 + step)).clamp(WIDTHS.0, WIDTHS.1);
        let is_success = worker.shared.fires(Technique::Neighbourhoods, worker.update_cutoff());
        self.account.book(worker.effort() - start + worker.relaxation.size(), is_success);
        has_ended.map(drop)
    }
}

/// The model's own integer variables that are still open.
fn open_columns(worker: &Worker) -> impl Iterator<Item = usize> {
    worker.domain.open_integers().filter(|&column| column < worker.shared.data.columns().len())
}

/// A number in `[0, 1)` for a variable, which differs from call to call.
fn chance(worker: &Worker, column: usize, call: usize) -> f64 {
    scatter(column + call * worker.root.values.len())
}

/// The variables whose `target`, given the relaxation's value, agrees with that; the nearest first.
fn agreeing(worker: &Worker, call: usize, target: impl Fn(usize, f64) -> f64) -> Fixings {
    let relaxed = if call < ROOT_CALLS { &worker.root.values } else { &worker.relaxation.values };
    let fixing = |column: usize| {
        let value = target(column, relaxed[column]);
        let distance = (relaxed[column] - value).abs();
        (distance < AGREEMENT)
            .then(|| (column, value, distance + JITTER * chance(worker, column, call)))
    };
    open_columns(worker).filter_map(fixing).collect()
}

/// Fixes variables in turn, passing over those that conflict, until no more than `left` are open.
fn fix(domain: &mut Domain, fixings: &Fixings, mut open: usize, left: usize) {
    for &(column, value, _) in fixings {
        let (level, value) = (domain.level(), value.round() as i128);
        let (Some(upper), Some(below)) =
            (domain.at_most(column, value), domain.at_most(column, value.saturating_sub(1)))
        else {
            continue;
        };
        if open <= left || !domain.integer[column] || domain.range(column) == 0 {
            continue;
        }
        if domain.decide(upper).and_then(|()| domain.decide(below.negation())).is_err() {
            domain.backtrack(level);
        }
        let columns = domain.beyond(level).iter().map(|entry| entry.bound.column());
        open = open
            .saturating_sub(columns.filter(|&j| domain.integer[j] && domain.range(j) == 0).count());
    }
}

/// Searches within the present bounds, and says whether that came to its end in time.
fn solve_sub_mip(worker: &mut Worker, control: &mut Control) -> Result<bool, Stop> {
    let Worker { domain, relaxation, .. } = &*worker;
    let by_row = relaxation.row_statuses(domain).into_iter().enumerate();
    let by_row = Vec::from_iter(by_row.filter(|pair| domain.is_in_use(pair.0)).map(|pair| pair.1));
    let techniques = LEFT_OUT.into_iter().fold(worker.techniques, Techniques::without);
    let basis = (&relaxation.column_statuses()[..], &by_row[..]);
    let mut search = Search::new(Worker {
        effort_limit: Some(worker.effort() / PARTS + BUDGET.of(relaxation.size())),
        pseudocosts: worker.pseudocosts.clone(),
        ..Worker::new(worker.shared, domain.restricted(), basis, techniques)
    });
    let stop = search.run(control);
    worker.domain.work += search.worker.effort();
    match stop {
        Stop::Pruned(_) => Ok(true),
        Stop::Spent | Stop::TooLarge => Ok(false),
        stop => Err(stop),
    }
}
