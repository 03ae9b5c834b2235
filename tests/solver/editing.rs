//! Models that change between solves, beside the same models built afresh.

use exact_lp::prelude::*;
use exact_lp::{BasisStatus, Item, QueryError, Relation, SavedAnswer};

use crate::support::Dice;

#[derive(Clone)]
struct Column {
    name: String,
    upper: i64,
    cost: i64,
    later_cost: i64,
    integer: bool,
}

#[derive(Clone)]
struct Row {
    name: String,
    kind: i64,
    terms: Vec<(String, i64)>,
    rhs: i64,
}

#[derive(Clone, Default)]
struct Plan {
    columns: Vec<Column>,
    rows: Vec<Row>,
    is_ranked: bool,
}

fn add_column(model: &mut Model, column: &Column) {
    let x = model.add_variable(&column.name, 0..=column.upper);
    model.set_integer(x, column.integer);
    model.set_cost(x, column.cost);
}

fn add_row(model: &mut Model, row: &Row) {
    let sum = |terms: &[(String, i64)]| {
        terms.iter().map(|(x, a)| model.variable(x).unwrap() * *a).sum::<Expr>()
    };
    let all = sum(&row.terms);
    let gains = sum(&Vec::from_iter(row.terms.iter().filter(|term| term.1 > 0).cloned()));
    let relation: Relation = match row.kind {
        0 => all.geq(row.rhs),
        1 => all.equals(row.rhs),
        2 => (Expr::max([all, gains.clone() / 2]) + gains).leq(row.rhs),
        3 => all.leq(row.rhs).or(gains.geq(7)),
        _ => all.leq(row.rhs),
    };
    model.add_constraint(&row.name, relation);
}

fn set_objectives(model: &mut Model, plan: &Plan) {
    let sum = |cost: fn(&Column) -> i64| {
        plan.columns.iter().map(|it| model.variable(&it.name).unwrap() * cost(it)).sum::<Expr>()
    };
    let (first, second) = (sum(|it| it.cost), sum(|it| it.later_cost));
    model.maximize(first);
    if plan.is_ranked {
        model.then_minimize(second);
    }
}

fn fresh(plan: &Plan) -> Model {
    let mut model = Model::new();
    plan.columns.iter().for_each(|column| add_column(&mut model, column));
    plan.rows.iter().for_each(|row| add_row(&mut model, row));
    set_objectives(&mut model, plan);
    model
}

/// Makes one change to both. Names come from a short list, so that they are used again.
fn change(dice: &mut Dice, model: &mut Model, plan: &mut Plan, style: u64) {
    let (width, height) = (plan.columns.len(), plan.rows.len());
    let name = format!("n{}", dice.below(14));
    match dice.roll(0, 11) {
        0 | 1 if model.variable(&name).is_none() => {
            let (upper, cost, later_cost) = (dice.roll(1, 6), dice.roll(-1, 3), dice.roll(-3, 3));
            let integer = style % 4 == 1 && dice.roll(0, 1) == 0;
            plan.columns.push(Column { name, upper, cost, later_cost, integer });
            add_column(model, &plan.columns[width]);
            if plan.is_ranked {
                set_objectives(model, plan);
            }
        }
        2..=4 if model.constraint(&name).is_none() => {
            let terms = plan.columns.iter().map(|it| (it.name.clone(), dice.roll(-3, 4))).collect();
            let kind = [0, 1, 4, 4, 4, 4, 2, 2, 3][dice.below([6, 6, 8, 9][style as usize % 4])];
            plan.rows.push(Row { name, kind, terms, rhs: dice.roll(0, 12) });
            add_row(model, &plan.rows[height]);
        }
        5 | 6 if height > 0 => {
            model.remove(model.constraint(&plan.rows.remove(dice.below(height)).name))
        }
        7 if width > 2 => {
            let gone = plan.columns.remove(dice.below(width)).name;
            plan.rows.iter_mut().for_each(|row| row.terms.retain(|term| term.0 != gone));
            model.remove(model.variable(&gone).unwrap());
        }
        8 | 9 if height > 0 && width > 0 => {
            let (row, x) =
                (&mut plan.rows[dice.below(height)], &plan.columns[dice.below(width)].name);
            let handle = model.constraint(&row.name).unwrap();
            if matches!(row.kind, 2 | 3) {
            } else if dice.roll(0, 1) == 0 {
                row.rhs = dice.roll(0, 12);
                model.set_rhs(handle, row.rhs);
            } else {
                let a = dice.roll(-2, 2);
                row.terms.retain(|term| term.0 != *x);
                row.terms.push((x.clone(), a));
                model.set_coefficient(handle, model.variable(x).unwrap(), a);
            }
        }
        10 if width > 0 => {
            let column = &mut plan.columns[dice.below(width)];
            (column.upper, column.cost) = (dice.roll(0, 6), dice.roll(-1, 3));
            let x = model.variable(&column.name).unwrap();
            model.set_bounds(x, 0..=column.upper);
            model.set_cost(x, column.cost);
        }
        11 => *model = model.clone(),
        _ => {}
    }
}

#[test]
fn an_edited_model_has_the_answer_of_a_fresh_one() {
    let mut counts = [0; 2];
    for seed in 0..24 {
        let (dice, mut plan) =
            (&mut Dice(seed), Plan { is_ranked: seed % 3 == 0, ..Plan::default() });
        let (mut model, mut earlier) = (fresh(&plan), Vec::<(Solution, String)>::new());
        for step in 0..70 {
            (0..dice.roll(1, 4)).for_each(|_| change(dice, &mut model, &mut plan, seed));
            let start = earlier.len().saturating_sub(1 + dice.below(2) * dice.below(5));
            let found =
                earlier.get(start).map_or_else(|| model.solve(), |it| model.solve_from(&it.0));
            let (other, place) = (fresh(&plan), format!("seed {seed}, step {step} of\n{model}"));
            if seed % 4 < 2 {
                assert_eq!(model.to_string(), other.to_string(), "{place}");
            }
            counts[usize::from(found.is_ok())] += 1;
            match (found, other.solve()) {
                (Ok(best), Ok(truth)) => {
                    assert_eq!(best.objectives(), truth.objectives(), "{place}");
                    let stored: Model =
                        serde_json::from_value(serde_json::to_value(&model).unwrap()).unwrap();
                    SavedAnswer::from(&best).verify(&stored).expect(&place);
                    earlier.push((best.clone(), best.to_string()));
                }
                (Err(SolveError::Infeasible(_)), Err(SolveError::Infeasible(_))) => {}
                both => panic!("{both:?} at {place}"),
            }
        }
        assert!(
            earlier.iter().all(|(best, report)| best.to_string() == *report),
            "an answer has changed"
        );
    }
    assert!(counts[0] > 100 && counts[1] > 800, "{counts:?}");
}

/// Most of these changes leave the basis as it is, so that a solve and its check take over much of the last.
#[test]
fn small_changes_to_a_model_in_long_numbers() {
    let mut counts = [0; 3];
    for seed in 0..4 {
        let (dice, mut model) = (&mut Dice(seed), Model::new());
        let x = Vec::from_iter((0..10).map(|j| model.add_variable(format!("x{j}"), 0..=9)));
        let sum = |dice: &mut Dice| -> Expr {
            x.iter().map(|&x| x * ratio(dice.roll(-200_000, 999_999).into(), 100_000)).sum()
        };
        model.maximize(sum(dice));
        (0..8).for_each(|_| _ = model.add_constraint("", sum(dice).leq(100)));
        let mut last = model.solve().unwrap();
        for step in 0..150 {
            let rows = Vec::from_iter(model.constraints());
            let (row, column) = (rows[dice.below(rows.len())], x[dice.below(10)]);
            match dice.roll(0, 9) {
                0 | 1 => _ = model.add_constraint("", sum(dice).leq(dice.roll(90, 200))),
                2..=4 if rows.len() > 7 => model.remove(row),
                5 => model.set_bounds(column, dice.roll(0, 9) / 7 * 5..=dice.roll(8, 9)),
                6 if step % 3 == 0 => model.set_cost(column, dice.roll(0, 9)),
                _ => model
                    .set_rhs(rows[step / 20 % rows.len()], ratio(dice.roll(600, 800).into(), 7)),
            }
            match (model.solve_from(&last), model.solve()) {
                (Ok(best), Ok(truth)) => {
                    assert_eq!(best.objective(), truth.objective(), "seed {seed}, step {step}");
                    SavedAnswer::from(&best).verify(&model).unwrap();
                    counts[usize::from(best.statistics().pivots > 0)] += 1;
                    last = best;
                }
                (Err(SolveError::Infeasible(_)), Err(SolveError::Infeasible(_))) => counts[2] += 1,
                both => panic!("{both:?} at seed {seed}, step {step}"),
            }
        }
    }
    assert!(counts[0] > 200 && counts[1] > 50 && counts[2] > 5, "{counts:?}");
}

/// Sparse rows of five-digit decimals over boxed variables, so that a cold solve takes many pivots.
fn blend(dice: &mut Dice, width: usize, height: usize) -> Model {
    let mut model = Model::new();
    let x = Vec::from_iter((0..width).map(|j| model.add_variable(format!("x{j}"), 0..=9)));
    model.maximize(x.iter().map(|&x| x * decimal(dice)).sum::<Expr>());
    for _ in 0..height {
        let sum: Expr = (0..7).map(|_| x[dice.below(width)] * decimal(dice)).sum();
        model.add_constraint("", sum.leq(dice.roll(40, 80)));
    }
    model
}

fn decimal(dice: &mut Dice) -> Rational {
    ratio(dice.roll(10_000, 99_999).into(), 10_000)
}

/// Each kind of edit goes to what the optimum rests on: a row that binds, or a basic variable.
#[test]
fn an_edit_to_the_basis_takes_a_few_pivots() {
    let (dice, mut warm, mut cold) = (&mut Dice(7), [0; 6], [0; 6]);
    let mut model = blend(dice, 120, 90);
    let mut last = model.solve().unwrap();
    let tight =
        Vec::from_iter(model.constraints().filter(|&row| last.slack(row) == Some(ratio(0, 1))));
    let equations = Vec::from_iter(tight.into_iter().step_by(2));
    for row in equations {
        // A column of its own keeps an equation feasible.
        let spare = model.add_variable(format!("spare{}", model.variables().len()), 0..);
        model.set_coefficient(row, spare, 1);
        model.set_bounds(row, last.activity(row)..=last.activity(row));
    }
    last = model.solve().unwrap();
    for step in 0..90 {
        let is_basic = |item: Item| last.basis_status(item) == Ok(BasisStatus::Basic);
        let rows = Vec::from_iter(model.constraints().filter(|&row| !is_basic(row.into())));
        let basic = Vec::from_iter(
            model
                .variables()
                .filter(|&x| is_basic(x.into()) && !model.name(x).starts_with("spare")),
        );
        let (row, x) = (rows[dice.below(rows.len())], basic[dice.below(basic.len())]);
        match step % 6 {
            0 => model.remove(row),
            1 => model.remove(x),
            2 => {
                let y = model.add_variable(format!("y{step}"), 0..=9);
                model.set_cost(y, 9);
                (0..4).for_each(|_| {
                    model.set_coefficient(rows[dice.below(rows.len())], y, decimal(dice))
                });
            }
            3 => model.set_coefficient(row, x, decimal(dice)),
            4 => {
                model.remove(row);
                model.remove(basic.iter().copied().find(|&other| other != x));
                model.add_constraint("", (2 * x).leq(last[x].floor()));
            }
            _ => model.set_cost(x, decimal(dice)),
        }
        // Every other round starts from a solution that has no simplex kept with it.
        let (best, truth) = (model.solve_from(&last).unwrap(), model.solve().unwrap());
        assert_eq!(best.objective(), truth.objective(), "step {step}");
        SavedAnswer::from(&best).verify(&model).unwrap();
        warm[step % 6] += best.statistics().pivots;
        cold[step % 6] += truth.statistics().pivots;
        last = if step / 6 % 2 == 0 { best } else { truth };
    }
    for (kind, edits) in [1, 1, 1, 1, 3, 1].into_iter().enumerate() {
        assert!(warm[kind] > 0 && 8 * warm[kind] < edits * cold[kind], "{warm:?} {cold:?}");
    }
}

#[test]
fn what_the_optimum_does_not_use_comes_and_goes_without_a_pivot() {
    let mut model = blend(&mut Dice(8), 60, 45);
    let mut last = model.solve().unwrap();
    let (optimum, first) = (last.objective().clone(), model.constraints().next().unwrap());
    for step in 0..12 {
        let at_zero = |&x: &Variable| *last.reduced_cost(x) < ratio(0, 1);
        let x = model.variables().find(at_zero).unwrap();
        match step % 4 {
            0 => model.remove(x),
            1 => model.set_cost(x, -1),
            2 => {
                let y = model.add_variable(format!("y{step}"), 0..);
                model.set_cost(y, -1);
                model.set_coefficient(first, y, 3);
            }
            _ => {
                let loose =
                    model.constraints().skip(1).find(|&row| last.slack(row) != Some(ratio(0, 1)));
                model.remove(loose.unwrap());
            }
        }
        last = model.solve_from(&last).unwrap();
        assert_eq!((last.objective(), last.statistics().pivots), (&optimum, 0), "step {step}");
        SavedAnswer::from(&last).verify(&model).unwrap();
    }
}

#[test]
fn a_model_that_stays_infeasible_takes_no_more_pivots() {
    let mut model = blend(&mut Dice(9), 60, 45);
    let total: Expr = model.variables().sum();
    let (first, x) = (model.constraints().next().unwrap(), model.variables().next().unwrap());
    let demand = model.add_constraint("demand", total.clone().geq(0));
    let last = model.solve().unwrap();
    let mut most = model.clone();
    most.maximize(total);
    let most = most.solve().unwrap().objective().clone();
    let no_pivots = Options::new().pivot_limit(0);
    model.set_rhs(demand, &most + ratio(1, 1000));
    assert!(matches!(model.solve_from(&last), Err(SolveError::Infeasible(_))));
    let edits: [&dyn Fn(&mut Model); 3] = [
        &|model| model.set_rhs(demand, &most + ratio(2, 1)),
        &|model| _ = model.add_constraint("", x.leq(8)),
        &|model| model.set_cost(x, 0),
    ];
    for edit in edits {
        edit(&mut model);
        assert!(matches!(model.solve_from_with(&last, &no_pivots), Err(SolveError::Infeasible(_))));
    }
    // The old proof must not outlive what it rests on.
    model.remove(first);
    model.set_rhs(demand, most / ratio(2, 1));
    assert_eq!(model.solve_from(&last).unwrap().objective(), model.solve().unwrap().objective());
}

#[test]
fn steps_of_ever_new_denominators_follow_two_edges() {
    let mut model = blend(&mut Dice(9), 40, 30);
    let mut last = model.solve().unwrap();
    let first = last.clone();
    let rows = Vec::from_iter(model.constraints().filter(|&row| *first.dual(row) > ratio(0, 1)));
    for count in 0..40 {
        let (row, step) = (rows[count / 4 % 2], ratio(1, 100_000 + count as i128 / 3));
        let (optimum, dual) = (first.objective(), first.dual(row));
        rows[..2].iter().for_each(|&row| model.set_rhs(row, first.activity(row)));
        model.set_rhs(row, first.activity(row) + &step);
        last = model.solve_from(&last).unwrap();
        assert_eq!((last.objective(), last.statistics().pivots), (&(optimum + dual * step), 0));
    }
}

#[test]
fn a_removed_handle_is_an_error_and_never_another_row() {
    let mut lp = lp! { max x + 2y + 3z; a: x + y <= 4; b: y + z <= 3; c: z <= 2 };
    let before = lp.solve().unwrap();
    lp.remove(lp.b);
    lp.remove(lp.x);
    let again = lp.add_constraint("b", lp.y.leq(1));
    let after = lp.solve_from(&before).unwrap();
    assert_eq!(after.values::<u8>([lp.y, lp.z]), Ok(vec![1, 2]));
    assert_eq!((after.dual(lp.c), after.dual(again)), (&ratio(3, 1), &ratio(2, 1)));
    assert_eq!(after.try_dual(lp.b), Err(QueryError::ForeignHandle));
    assert_eq!(after.get::<f64>(Expr::max([lp.x, lp.z])), Err(QueryError::ForeignHandle));
    assert_eq!(before.values::<u8>([lp.x, lp.y, lp.z]), Ok(vec![3, 1, 2]));

    let (x, z, b) = (lp.x, lp.z, lp.b);
    let misuses: [&dyn Fn(&mut Model); 6] = [
        &|model| model.set_rhs(b, 1),
        &|model| model.remove(b),
        &|model| model.set_cost(x, 1),
        &|model| model.then_maximize(x),
        &|model| _ = model.add_constraint("", (x + z).leq(1)),
        &|model| _ = model.add_constraint("", x.leq(1).or(z.leq(1))),
    ];
    for misuse in misuses {
        let mut model = Model::from(lp.clone());
        misuse(&mut model);
        assert!(model.solve().unwrap_err().to_string().contains("has been removed"));
    }
}

#[test]
fn removal_frees_names_and_takes_faults_with_it() {
    let mut lp =
        lp! { var x[i in 0..20]; max sum(x[_]); x[_] <= 1; x[0] + x[1] <= 1; x[2] + x[3] <= 1 };
    for round in 0..50 {
        let more = lp! { in lp; use lp.x; param round; var y; cap[i in 0..12]: x[i] + y <= round };
        assert_eq!((lp.name(more.cap[3]), lp.name(more.y)), ("cap[3]", "y"));
        lp.remove(&more.cap);
        lp.remove(more.y);
    }
    let bad = lp.add_constraint("bad", lp.x[0].leq(f64::NAN));
    lp.remove([bad, lp.constraint("#1").unwrap()]);
    let mut stored: Model = serde_json::from_value(serde_json::to_value(&*lp).unwrap()).unwrap();
    stored.add_constraint("", stored.variable("x[9]").unwrap().leq(0));
    assert_eq!(stored.solve().unwrap().objective(), &ratio(18, 1));
}

#[test]
fn logic_has_0_in_place_of_a_removed_variable() {
    let mut lp = lp! {
        bin b, c; x, y <= 9;
        max x + y + b * x - abs(y - 2x) / 4 + count(c, y >= 3);
        b implies x <= 1; not c implies y <= 5; c implies y <= 2; sos1(x, y);
    };
    let mut fixed = lp.clone();
    for x in [lp.b, lp.c, lp.x] {
        lp.remove(x);
        fixed.set_bounds(x, 0..=0);
        assert_eq!(lp.solve().unwrap().objective(), fixed.solve().unwrap().objective(), "{lp}");
    }
    let mut lp = lp! { min piecewise(x, [(1, 1), (2, 4), (3, 5)]) + y };
    lp.remove(lp.x);
    assert!(lp.solve().unwrap_err().to_string().contains("with 0 for a removed variable"));
}
