//! Models on which floating point goes wrong, and starting bases that are no good.

use exact_lp::formats::read_basis;
use exact_lp::prelude::*;
use proptest::prelude::*;

use crate::support::{Truth, every_path, plain, seeded, small, truth, wild};

fn all_agree(model: &Model) -> Truth {
    let [first, rest @ ..] = every_path().map(|options| truth(model, &options));
    assert!(rest.iter().all(|other| *other == first), "{model}\n{first:?}\n{rest:?}");
    first
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn hilbert_matrices(point in prop::collection::vec(1..50i128, 2..24), equations: bool) {
        // All rows are tight at `point`, and the objective is their sum, so it is the optimum.
        let n = point.len();
        let entry = |i: usize, j: usize| ratio(1, (i + j + 1) as i128);
        let right: Vec<Rational> = (0..n).map(|i| (0..n).map(|j| entry(i, j) * ratio(point[j], 1)).sum()).collect();
        let lp = lp! {
            param entry, right;
            var x[j in 0..n];
            max sum(entry(i, j) x[j] for i in 0..n, j in 0..n);
            sum(entry(i, j) x[j] for j in 0..n) <= right[i] for i in 0..n;
            sum(entry(i, j) x[j] for j in 0..n) >= right[i] for i in 0..n if equations && i % 2 == 0;
        };
        prop_assert_eq!(all_agree(&lp), Truth::Optimal(right.iter().sum()));
        let best = lp.solve().unwrap();
        prop_assert!(lp.x.iter().all(|(&j, x)| best[x] == ratio(point[j], 1)));
    }

    #[test]
    fn klee_minty_cubes(n in 1..14i32, base in 2..1000i32) {
        let lp = lp! {
            param n, base;
            var x[j in 1..=n];
            max sum(base^(n - j) x[j] for j in 1..=n);
            2 sum(base^(i - j) x[j] for j in 1..i) + x[i] <= base^(2 * i - 2) for i in 1..=n;
        };
        prop_assert_eq!(all_agree(&lp), Truth::Optimal(ratio(base.into(), 1).pow(2 * n - 2)));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn coefficients_beyond_the_range_of_floats(plain in plain(6, 6, wild(400))) {
        all_agree(&plain.model());
    }

    #[test]
    fn larger_models(plain in prop_oneof![plain(30, 30, small()), plain(12, 12, wild(12))]) {
        all_agree(&plain.model());
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_starting_basis_gives_the_same_answer(
        plain in plain(6, 6, small()),
        swaps in prop::collection::vec((0..6usize, 0..4usize), 6),
    ) {
        // With so many zeros and dependent rows, many of these bases are singular.
        let (model, mut file, mut used) = (plain.model(), String::from("NAME\n"), Vec::new());
        for (column, &(row, kind)) in swaps.iter().enumerate().take(plain.costs.len()) {
            if kind < 3 && row < plain.rows.len() && !used.contains(&row) {
                used.push(row);
                file += &format!(" {} x{column} r{row}\n", if kind == 0 { "XU" } else { "XL" });
            } else if kind == 3 {
                file += &format!(" UL x{column}\n");
            }
        }
        let basis = read_basis(&model, format!("{file}ENDATA\n").as_bytes()).unwrap();
        let expected = truth(&model, &Options::new());
        for method in [Method::Auto, Method::Bland] {
            prop_assert_eq!(&truth(&model, &Options::new().method(method).start_from(&basis)), &expected);
        }
    }
}

#[test]
fn one_thread_gives_the_same_answer_as_two() {
    let entry = |i: u64, j: u64| (i * 7919 + j * 104_729 + i * j * j * 31) % 97;
    let lp = lp! {
        param entry;
        var x[j in 0..90];
        max sum(x[j] for j in 0..90);
        sum(entry(i, j) x[j] for j in 0..90) + 5000 x[i] <= 1000 + i for i in 0..90;
    };
    let json = |options: Options| serde_json::to_string(&lp.solve_with(&options).unwrap()).unwrap();
    assert_eq!(json(Options::new()), json(Options::new().single_thread()));
}

#[test]
fn long_values_are_stored_digit_for_digit() {
    // Of both signs: whole numbers, reciprocals, and fractions whose parts are those of the others.
    let lp = lp! {
        var whole[t in 0..200], part[t in 0..200], both[t in 0..200];
        free whole, part, both;
        whole[0] = 1; part[0] = 1; both[0] = 1;
        whole[t] = -1_000_000_007^3 whole[t - 1] for t in 1..200;
        998_244_353^3 part[t] = part[t - 1] for t in 1..200;
        998_244_353^3 both[t] = 1_000_000_007^3 both[t - 1] for t in 1..200;
    };
    let best = lp.solve().unwrap();
    let json = serde_json::to_value(&best).unwrap();
    for x in lp.variables() {
        assert_eq!(json["primal"][lp.name(x)], best[x].to_string());
    }
    let last = ratio(1_000_000_007, 998_244_353).pow(3 * 199);
    assert_eq!(json["primal"]["both[199]"], last.to_string());
}

#[test]
fn one_dual_step_flips_thousands_of_bounds() {
    // Values per unit of weight all differ, so the best load is the last 1,500 items and a half.
    let lp = lp! {
        var x[j in 0..4000];
        max sum((j + 1) x[j] for j in 0..4000);
        sum(x[j] for j in 0..4000) <= 1500.5;
        x[j] <= 1 for j in 0..4000;
    };
    let best = lp.solve().unwrap();
    assert_eq!(best.objective(), &ratio((2501..=4000).sum::<i128>() + 1250, 1));
    assert!(best.statistics().pivots <= 3);
}

#[test]
fn a_knapsack_that_one_item_more_only_just_overfills_ends_at_once() {
    let weight = |i: u32| 1000 + i * i * 37 % 499;
    // The eleven lightest weigh 12,357.
    for room in [12_345, 12_356] {
        let lp = lp! {
            param weight, room;
            bin x[i in 0..24];
            max sum((weight(i) + 100) x[i] for i in x);
            sum(weight(i) x[i] for i in x) <= room;
        };
        let best = lp.solve_with(&Options::new().node_limit(5000)).unwrap();
        assert_eq!(best.objective(), &ratio((room + 1000).into(), 1));
    }
}
