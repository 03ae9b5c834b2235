//! Each check, with evidence that is right and with evidence that is wrong in one way. The tests of
//! the whole solver add seeded forgeries.

use std::sync::Arc;

use super::*;
use crate::model::BasisStatus::{AtLower, AtUpper, Basic, Free};
use crate::model::Position::{Column, Row};
use crate::model::Side::{Lower, Upper};
use crate::model::{BasisStatus, Builder, Item, Model, Raw, Sense};

fn number(text: &str) -> Number {
    Number::parse(text).unwrap()
}

fn numbers(text: &str) -> Vec<Number> {
    text.split(' ').map(number).collect()
}

/// Over a scale that is not 1, so that forgetting the scale shows.
fn vector(text: &str) -> Vector {
    Vector { scaled: numbers(text).iter().map(|x| x * number("3")).collect(), scale: number("3") }
}

fn multipliers(text: &str) -> Multipliers {
    vector(text).into()
}

/// `max 3x + 2y + 10; a: x + y <= 4; b: x + 3y <= 9; 1 <= x <= 3`, with its optimum 21 at (3, 1).
fn workshop() -> Model {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 1..=3), model.add_variable("y", 0..));
    model.maximize(3 * x + 2 * y + 10);
    model.add_constraint("a", (x + y).leq(4));
    model.add_constraint("b", (x + 3 * y).leq(9));
    model
}

/// `min 4x + 6y; c: 2x + 2y >= 3` in whole numbers, with its optimum 8.
fn cover() -> Model {
    let mut model = Model::new();
    let (x, y) = (model.add_integer("x", 0..), model.add_integer("y", 0..));
    model.minimize(4 * x + 6 * y);
    model.add_constraint("c", (2 * x + 2 * y).geq(3));
    model
}

#[test]
fn points() {
    let model = workshop();
    let data = model.raw();
    assert_eq!(data.objective_at(&vector("3 1")), number("21"));
    assert!(data.is_feasible(&vector("3 1")) && data.is_feasible(&vector("3/2 5/2")));
    for wrong in ["4 0", "0 0", "3 2", "3 -1", "3", "3 1 0"] {
        assert!(!data.is_feasible(&vector(wrong)), "{wrong}");
    }
    assert!(!data.is_feasible(&Vector { scaled: numbers("0 0"), scale: Number::ZERO }));
    assert!(
        cover().raw().is_feasible(&vector("1 1")) && !cover().raw().is_feasible(&vector("1 1/2"))
    );
    let error = check_feasible(data, &vector("3 2"), None).unwrap_err();
    assert_eq!(error.to_string(), "the point passes the upper bound of constraint `a`");
}

#[test]
fn duals() {
    let model = workshop();
    let check = |value: &str, y: &Multipliers| check_optimal(model.raw(), &number(value), y);
    assert_eq!(check("21", &multipliers("2 0")), Ok(()));
    for (value, y) in [("20", "2 0"), ("21", "3 0"), ("21", "1 0"), ("21", "2 -1"), ("21", "2 0 1")]
    {
        assert!(check(value, &multipliers(y)).is_err(), "{value} by {y}");
    }
    assert!(check("21", &Multipliers { scale: Number::ZERO, ..multipliers("2 0") }).is_err());
}

/// For each kind of bound, either sense, and every point and multiplier of a grid.
#[test]
fn a_point_is_complementary_just_if_it_reaches_the_bound() {
    let kinds: [fn(&mut Model, Item); 5] = [
        |model, item| model.set_bounds(item, 0..),
        |model, item| model.set_bounds(item, ..=2),
        |model, item| model.set_bounds(item, 0..=2),
        |model, item| model.set_bounds(item, 1..=1),
        |model, item| model.set_bounds(item, ..),
    ];
    let grid = || (-1..=2).flat_map(|a| (-1..=2).map(move |b| format!("{a} {b}")));
    let mut counts = [0; 2];
    for (own, row) in kinds.into_iter().flat_map(|own| kinds.map(|row| (own, row))) {
        let mut model = Model::new();
        let (x, y) = (model.add_variable("x", ..), model.add_variable("y", -1..=2));
        let a = model.add_constraint("a", (x + y).leq(0));
        own(&mut model, x.into());
        row(&mut model, a.into());
        model.add_constraint("b", (x - y).geq(-1));
        model.minimize(x + y + 5);
        for sense in [Sense::Minimize, Sense::Maximize] {
            Builder::new(&mut model).set_goal(sense, number("5"));
            let data = model.raw();
            for point in grid().map(|text| vector(&text)) {
                let Ok(tight) = check_feasible(data, &point, None) else { continue };
                for y in grid().map(|text| multipliers(&text)) {
                    let reaches = check_optimal(data, &data.objective_at(&point), &y).is_ok();
                    let signs = reduced_signs(data, &y).unwrap();
                    assert_eq!(
                        is_complementary(data, &tight, &y, &signs),
                        reaches,
                        "{point:?} {y:?} {model}"
                    );
                    counts[usize::from(reaches)] += 1;
                }
            }
        }
    }
    assert!(counts[0] > 1000 && counts[1] > 50, "{counts:?}");
}

#[test]
fn farkas_multipliers() {
    let mut model = workshop();
    let holds = |model: &Model, y: &str| {
        check_infeasible(model.raw(), |j| &model.raw().columns()[j].bounds, &multipliers(y)).is_ok()
    };
    let (x, a) = (model.variable("x").unwrap(), model.constraint("a").unwrap());
    assert!(!holds(&model, "-1 0") && !holds(&model, "0 0"));
    model.set_rhs(a, 1);
    assert!(!holds(&model, "-1 0"));
    model.set_rhs(a, 0.5);
    assert!(holds(&model, "-1 0") && !holds(&model, "0 0"));
    let mut crossed = model.clone();
    crossed.set_bounds(x, 1.0..=0.0);
    model.set_bounds(a, 1.0..=0.0);
    assert!(holds(&crossed, "0 0") && holds(&model, "0 0"));
}

#[test]
fn rays() {
    let mut model = cover();
    assert!(check_ray(model.raw(), &vector("1 1"), &vector("1 0")).is_err());
    model.maximize(model.objective());
    assert!(check_ray(model.raw(), &vector("1 1"), &vector("1 0")).is_ok());
    for wrong in ["0 0", "1/2 0", "-1 5"] {
        assert!(check_ray(model.raw(), &vector("1 1"), &vector(wrong)).is_err(), "{wrong}");
    }
}

fn branch(column: usize, at_most: &str, at_least: &str) -> Node {
    Node::Branch { column, at_most: number(at_most), at_least: number(at_least) }
}

fn leaf(duals: &str) -> Node {
    Node::Bound(Arc::new(multipliers(duals)))
}

#[test]
fn trees() {
    let model = cover();
    let holds =
        |best: &str, nodes: &[Node]| check_tree(model.raw(), Some(&number(best)), nodes).is_ok();
    // Objectives differ by 2, so the bound 7 of the first leaf leaves no room below 8.
    let tree = [branch(0, "1", "2"), leaf("3"), leaf("0")];
    assert_eq!(tree_bound(model.raw(), &tree), Ok(Some((1, number("7")))));
    assert!(holds("8", &tree) && !holds("9", &tree) && !holds("8", &[leaf("2")]));
    assert!(holds("6", &[branch(0, "3/2", "2"), leaf("3"), leaf("0")]));
    assert!(!holds("6", &[branch(0, "3/2", "5/2"), leaf("3"), leaf("0")]));
    assert!(!holds("8", &[branch(0, "1", "3"), leaf("3"), leaf("0")]));
    assert!(!holds("8", &[branch(2, "1", "2"), leaf("3"), leaf("0")]));
    assert!(!holds("8", &[branch(0, "1", "2"), leaf("3"), leaf("-1")]));
    assert!(!holds("8", &tree[..2]) && !holds("8", &[]) && !holds("0", &[leaf("0"), leaf("0")]));
    assert!(check_tree(model.raw(), None, &tree).is_err());
    assert!(check_tree(model.relaxation().raw(), Some(&number("7")), &tree).is_err());
    let empty = Node::Empty(Arc::new(multipliers("1")));
    let deep = [branch(0, "1", "2"), branch(1, "0", "1"), empty.clone(), leaf("2"), leaf("0")];
    assert_eq!(tree_bound(model.raw(), &deep), Ok(Some((3, number("8")))));
    assert!(!holds("8", &[branch(0, "1", "2"), empty, leaf("0")]));
}

#[test]
fn the_step_of_an_objective() {
    let mut model = cover();
    let idle = model.add_variable("z", 0..);
    assert_eq!(model.raw().objective_step(), number("2"));
    model.set_cost(idle, 4);
    assert_eq!(model.raw().objective_step(), Number::ZERO);
    assert!(!model.raw().improves(&number("8"), &number("8"), &Number::ZERO));
}

#[test]
fn vertices() {
    use BasisVerdict::{Feasible, Infeasible, Optimal};
    let mut model = workshop();
    let judge = |model: &Model, statuses: [BasisStatus; 4], point: &str, y: &str| {
        let vertex = check_vertex(model.raw(), &statuses, &vector(point), &multipliers(y)).ok()?;
        Some((vertex.verdict, vertex.degenerate, vertex.dual_degenerate))
    };
    assert_eq!(Optimal.to_string(), "exactly optimal");
    let optimal = [AtUpper, Basic, AtUpper, Basic];
    assert_eq!(judge(&model, optimal, "3 1", "2 0"), Some((Optimal, false, false)));
    assert_eq!(
        judge(&model, [AtLower, AtLower, Basic, Basic], "1 0", "0 0"),
        Some((Feasible, false, false))
    );
    assert_eq!(
        judge(&model, [Basic, AtLower, AtUpper, Basic], "4 0", "3 0"),
        Some((Infeasible, false, false))
    );
    assert_eq!(
        judge(&model, [Basic, Basic, AtUpper, AtUpper], "3/2 5/2", "7/2 -1/2"),
        Some((Feasible, false, false))
    );
    assert_eq!(
        judge(&model, [AtUpper, Free, Basic, Basic], "3 0", "0 0"),
        Some((Feasible, false, false))
    );
    assert_eq!(judge(&model, [AtUpper, Free, Basic, Basic], "3 1", "0 0"), None);
    for (point, y) in [("2 2", "2 0"), ("3 0", "2 0"), ("3 1", "1 0"), ("3", "2 0")] {
        assert_eq!(judge(&model, optimal, point, y), None, "{point} with {y}");
    }
    let (x, a, b) = (
        model.variable("x").unwrap(),
        model.constraint("a").unwrap(),
        model.constraint("b").unwrap(),
    );
    model.set_rhs(b, 6);
    assert_eq!(judge(&model, optimal, "3 1", "2 0"), Some((Optimal, true, false)));
    model.set_cost(x, 2);
    model.set_rhs(a, 3);
    assert_eq!(judge(&model, optimal, "3 0", "2 0"), Some((Optimal, true, true)));
    model.set_bounds(x, 3..=3);
    assert_eq!(judge(&model, optimal, "3 0", "2 0"), Some((Optimal, true, false)));
}

#[test]
fn regular_and_singular_bases() {
    let model = workshop();
    let fixes = |statuses: [BasisStatus; 4], column: usize, y: &str| {
        check_inverse_row(model.raw(), &statuses, column, &multipliers(y)).is_ok()
    };
    let both = [Basic, Basic, AtUpper, AtUpper];
    assert!(fixes(both, 0, "3/2 -1/2") && fixes(both, 1, "-1/2 1/2"));
    assert!(!fixes(both, 0, "1 0") && !fixes(both, 0, "3 -1") && !fixes(both, 0, "-1/2 1/2"));
    let one = [AtUpper, Basic, AtUpper, Basic];
    assert!(fixes(one, 1, "1 0") && !fixes(one, 1, "0 1/3"));
    let moves = |statuses: [BasisStatus; 4], direction: &str| {
        check_singular(model.raw(), &statuses, &vector(direction)).is_ok()
    };
    let loose = [Basic, Basic, AtUpper, Basic];
    assert!(
        moves(loose, "1 -1") && !moves(loose, "0 0") && !moves(loose, "1 0") && !moves(one, "1 -1")
    );
}

#[test]
fn conflicts() {
    let mut model = workshop();
    model.set_rhs(model.constraint("a").unwrap(), 0.5);
    let (data, sides) = (model.raw(), [(Row(0), Upper), (Column(0), Lower), (Column(1), Lower)]);
    let gap =
        |data: &crate::model::Data, y: &str| check_contradiction(data, &sides, &numbers(y)).ok();
    assert_eq!(gap(data, "-4 4 4"), Some(number("2")));
    for wrong in ["-1 1 2", "1 -1 -1", "0 0 0", "-1 1 1 1"] {
        assert_eq!(gap(data, wrong), None, "{wrong}");
    }
    assert_eq!(gap(workshop().raw(), "-1 1 1"), None);
    let mut steep = workshop();
    steep.set_rhs(steep.constraint("b").unwrap(), 0);
    let others = [(Row(1), Upper), sides[1], sides[2]];
    assert_eq!(check_contradiction(steep.raw(), &others, &numbers("-2 2 6")), Ok(number("2")));
    let needs = |dropped: usize, point: &str| {
        check_needed(data, &sides, dropped, &vector(point), false).is_ok()
    };
    assert!(needs(0, "1 0") && needs(0, "7 7") && needs(1, "1/2 0") && needs(2, "1 -1"));
    assert!(
        !needs(0, "1/2 0")
            && !needs(1, "1 0")
            && !needs(1, "1 -1")
            && !needs(2, "1 0")
            && !needs(0, "1")
    );

    let (model, sides) = (cover(), [(Row(0), Lower), (Column(0), Lower)]);
    let needs = |whole: bool| check_needed(model.raw(), &sides, 1, &vector("3/2 0"), whole).is_ok();
    assert!(needs(false) && !needs(true));
    let (y, c, mut part) =
        (model.variable("y").unwrap(), model.constraint("c").unwrap(), model.clone());
    let is_only = |part: &Model| check_only_sides(model.raw(), &sides, part.raw()).is_ok();
    assert!(!is_only(&part));
    part.set_bounds(y, ..);
    assert!(is_only(&part) && !is_only(&part.relaxation()));
    let changes: [&dyn Fn(&mut Model); 3] =
        [&|part| part.set_rhs(c, 4), &|part| part.set_bounds(y, ..=1), &|part| {
            part.set_coefficient(c, y, 1)
        }];
    for change in changes {
        let mut other = part.clone();
        change(&mut other);
        assert!(!is_only(&other));
    }
}

/// `max x + y; x - y <= 2; y - x <= 3; x = 0 or y = 0`, with its optimum 3 and no big M.
fn apart() -> Model {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
    model.maximize(x + y);
    model.add_constraint("a", (x - y).leq(2));
    model.add_constraint("b", (y - x).leq(3));
    model.add_constraint("c", x.equals(0).or(y.equals(0)));
    model
}

#[test]
fn each_case_of_a_disjunction_needs_its_own_proof() {
    let model = apart();
    let holds =
        |best: &str, nodes: &[Node]| check_tree(model.raw(), Some(&number(best)), nodes).is_ok();
    let (split, first, second) = (Node::Cases(0), leaf("0 1"), leaf("1 0"));
    let tree = [split.clone(), first.clone(), second.clone()];
    assert_eq!(tree_bound(model.raw(), &tree), Ok(Some((1, number("3")))));
    assert!(holds("3", &tree) && !holds("5/2", &tree));
    assert!(
        !holds("9", &tree[..2])
            && !holds("9", &tree[1..2])
            && !holds("9", &[&tree[..], &tree[2..]].concat())
    );
    assert!(!holds("9", &[Node::Cases(1), first.clone(), second.clone()]));
    // The bounds of one case are gone in the next.
    assert!(!holds("9", &[split.clone(), first.clone(), first.clone()]));
    assert!(!holds("9", &[split.clone(), second.clone(), first.clone()]));
    assert!(holds(
        "3",
        &[split.clone(), split.clone(), first.clone(), leaf("0 0"), second.clone()]
    ));
    assert!(check_tree(model.relaxation().raw(), Some(&number("3")), &tree).is_err());

    let derived = |bound: Option<&str>, row: u32| {
        let argument =
            Argument { tighten: vec![Premise::Row(row, Upper), Premise::Cutoff], add: Vec::new() };
        Node::Derived {
            bound: bound.map(number),
            steps: [Step::Never(Vec::new(), argument)].into(),
        }
    };
    assert!(holds("3", &[split.clone(), derived(Some("3"), 1), derived(Some("2"), 0)]));
    for (best, wrong) in [
        ("5/2", derived(Some("3"), 1)),
        ("3", derived(Some("5/2"), 1)),
        ("3", derived(None, 1)),
        ("3", derived(Some("3"), 0)),
    ] {
        assert!(!holds(best, &[split.clone(), wrong, second.clone()]));
    }
}

#[test]
fn a_point_and_its_ray_keep_to_one_case() {
    let mut model = apart();
    assert!(model.raw().is_feasible(&vector("0 3")) && model.raw().is_feasible(&vector("2 0")));
    assert!(!model.raw().is_feasible(&vector("1 1")));
    assert!(check_ray(model.raw(), &vector("0 0"), &vector("1 1")).is_err());
    model.set_bounds(model.constraint("b").unwrap(), ..);
    assert!(check_ray(model.raw(), &vector("0 1"), &vector("0 1")).is_ok());
    assert!(check_ray(model.raw(), &vector("1 0"), &vector("0 1")).is_err());
}

#[test]
fn an_earlier_optimum_changes_no_verdict() {
    let old = workshop();
    let (point, duals) = (vector("3 1"), vector("2 0"));
    let tight = &check_feasible(old.raw(), &point, None).unwrap();
    let signs = &reduced_signs(old.raw(), &duals.clone().into()).unwrap();
    let earlier = Checked { data: old.raw(), point: &point, duals: &duals, tight, signs };
    let (x, y) = (old.variables().next().unwrap(), old.variables().nth(1).unwrap());
    let (a, b) = (old.constraints().next().unwrap(), old.constraints().nth(1).unwrap());
    let edits: [&dyn Fn(&mut Model); 14] = [
        &|_| {},
        &|model| model.set_bounds(x, 1..=4),
        &|model| model.set_rhs(a, 5),
        &|model| model.minimize(3 * x + 2 * y),
        &|model| model.set_bounds(x, 1..=2),
        &|model| model.set_bounds(y, 2..),
        &|model| model.set_rhs(a, 3),
        &|model| model.set_rhs(b, 5),
        &|model| model.set_coefficient(a, y, 2),
        &|model| model.set_coefficient(b, y, 7),
        &|model| model.maximize(x + 2 * y + 10),
        &|model| _ = model.add_constraint("c", (x + y).leq(3)),
        &|model| model.remove([a]),
        &|model| _ = model.add_variable("z", 1..),
    ];
    // The last has the earlier numerators over another scale.
    let others = |texts: [&str; 4], of: &Vector| {
        texts.map(vector).into_iter().chain([Vector { scale: number("2"), ..of.clone() }])
    };
    let (mut refused, mut reused) = (0, 0);
    for edit in edits {
        let mut model = old.clone();
        edit(&mut model);
        let data = model.raw();
        for point in others(["3 1", "3 2", "4 1", "3 1 0"], &point) {
            let verdict = check_feasible(data, &point, None);
            assert_eq!(
                check_feasible(data, &point, Some(earlier)),
                verdict,
                "{point:?} in {model}"
            );
            refused += usize::from(verdict.is_err());
        }
        for y in others(["2 0", "3 0", "0 2", "2 1"], &duals).map(Multipliers::from) {
            let Some(known) = earlier.signs_of(data, &y) else { continue };
            assert_eq!(known, reduced_signs(data, &y).unwrap(), "{model}");
            reused += 1;
        }
    }
    assert_eq!((refused, reused), (62, 10));
}

#[test]
fn long_multipliers_give_the_reduced_costs_of_short_ones() {
    let mut model = workshop();
    let (_, z) = (model.add_variable("unused", 1..), model.add_variable("z", ..));
    model.set_coefficient(model.constraint("b").unwrap(), z, 0.25);
    for (costs, expected) in [(true, "3/2 3/2 0 1/8"), (false, "-3/2 -1/2 0 1/8")] {
        for factor in [Number::ONE, number("7e50")] {
            let mut y = multipliers("2 -1/2");
            y.scaled
                .iter_mut()
                .map(|it| &mut it.1)
                .chain([&mut y.scale])
                .for_each(|it| *it = &*it * &factor);
            assert_eq!(reduced_costs(model.raw(), &y, costs).unwrap().values(), numbers(expected));
            let signs = Vec::from_iter(numbers(expected).iter().map(Number::sign));
            assert!(!costs || reduced_signs(model.raw(), &y) == Ok(signs));
        }
    }
}
