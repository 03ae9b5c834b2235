//! The solver against an enumeration of every vertex, which shares no code with it.

use exact_lp::prelude::*;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

use crate::support::{Plain, Truth, every_path, plain, seeded, small, truth, wild};

/// `a` for the half-space `a · (x, 1) >= 0`, in whole numbers.
fn half_space(values: &[Rational], end: &Rational, sign: i32) -> Vec<BigInt> {
    let all: Vec<Rational> = values.iter().cloned().chain([-end]).collect();
    let multiple: BigInt = all.iter().map(Rational::denom).product();
    all.iter().map(|value| value.numer() * (&multiple / value.denom()) * sign).collect()
}

fn determinant(rows: &[&Vec<BigInt>], columns: &[usize]) -> BigInt {
    let Some((first, rest)) = rows.split_first() else { return BigInt::one() };
    let minors = (0..columns.len()).filter(|&at| !first[columns[at]].is_zero()).map(|at| {
        let others = [&columns[..at], &columns[at + 1..]].concat();
        &first[columns[at]] * determinant(rest, &others) * if at % 2 == 0 { 1 } else { -1 }
    });
    minors.sum()
}

fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    if size == 0 {
        return vec![vec![]];
    }
    let ending_in = |last: usize| {
        subsets(last, size - 1).into_iter().map(move |set| [set, vec![last]].concat())
    };
    (0..count).flat_map(ending_in).collect()
}

/// The best objective among the vertices of the model within a box around the origin.
fn best_vertex(plain: &Plain, radius: &Rational) -> Option<Rational> {
    let n = plain.costs.len();
    let unit = |j: usize| (0..n).map(|k| ratio((k == j).into(), 1)).collect::<Vec<_>>();
    let boxed = plain.bounds.iter().enumerate().map(|(j, (lower, upper))| {
        (unit(j), (lower.clone().or(Some(-radius)), upper.clone().or(Some(radius.clone()))))
    });
    let mut spaces = Vec::new();
    for (values, (lower, upper)) in plain.rows.iter().cloned().chain(boxed) {
        spaces.extend(lower.map(|end| half_space(&values, &end, 1)));
        spaces.extend(upper.map(|end| half_space(&values, &end, -1)));
    }
    let objectives = subsets(spaces.len(), n).into_iter().filter_map(|tight| {
        // By Cramer's rule, the signed minors are a multiple of (x, 1).
        let rows: Vec<_> = tight.iter().map(|&at| &spaces[at]).collect();
        let minor = |skip: usize| {
            determinant(&rows, &(0..=n).filter(|&k| k != skip).collect::<Vec<_>>())
                * if skip.is_multiple_of(2) { 1 } else { -1 }
        };
        let point: Vec<BigInt> = (0..=n).map(minor).collect();
        let meets = |space: &Vec<BigInt>| {
            !(space.iter().zip(&point).map(|(a, x)| a * x).sum::<BigInt>() * point[n].signum())
                .is_negative()
        };
        (!point[n].is_zero() && spaces.iter().all(meets)).then(|| {
            plain.costs.iter().zip(&point).map(|(c, x)| c * x).sum::<Rational>() / &point[n]
        })
    });
    if plain.maximize { objectives.max() } else { objectives.min() }
}

/// The box must hold a best point if there is one. The model is unbounded if a larger box pays.
fn enumerated(plain: &Plain, digits: i32) -> Truth {
    let radius = ratio(10, 1).pow(digits);
    match (best_vertex(plain, &radius), best_vertex(plain, &(&radius + &radius))) {
        (None, _) => Truth::Infeasible,
        (Some(near), Some(far)) if near == far => Truth::Optimal(near + &plain.constant),
        _ => Truth::Unbounded,
    }
}

fn agrees(plain: &Plain, digits: i32) -> Result<(), TestCaseError> {
    let (model, expected) = (plain.model(), enumerated(plain, digits));
    for options in every_path() {
        prop_assert_eq!(&truth(&model, &options), &expected, "{:?}\n{}", options, model);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn degenerate_and_rank_deficient_models(plain in plain(3, 5, small())) {
        agrees(&plain, 15)?;
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn huge_and_tiny_coefficients(plain in plain(3, 3, wild(25))) {
        agrees(&plain, 400)?;
    }
}

#[test]
fn the_random_models_have_every_outcome() {
    let outcomes = std::cell::RefCell::new([0; 3]);
    proptest!(seeded(200), |(plain in plain(3, 5, small()))| {
        outcomes.borrow_mut()[match enumerated(&plain, 15) {
            Truth::Optimal(_) => 0,
            Truth::Infeasible => 1,
            Truth::Unbounded => 2,
        }] += 1;
    });
    assert!(outcomes.borrow().iter().all(|&count| count >= 20), "{outcomes:?}");
}
