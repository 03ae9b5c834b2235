//! Lifting and the rational LU, each against the equations they solve.

use std::ops::Range;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};
use exact_lp_model::arithmetic::{Number, Sum};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::LinearSystem;
use super::digits::Digits;
use super::dixon::{IntegerSystem, Lifting};
use super::euclid::fraction;
use super::residue::{PRIME, Residue};
use crate::control::Alarm;
use crate::float::scatter;
use crate::lu::factorize;
use crate::sparse::Sparse;

fn matrix(size: usize, entry: impl Fn(usize, usize) -> Number) -> Sparse<Number> {
    let mut columns = Sparse::default();
    for j in 0..size {
        columns.push_line((0..size).map(|i| (i, entry(i, j))).filter(|entry| !entry.1.is_zero()));
    }
    columns
}

fn multiply(lines: &Sparse<Number>, x: &[Number]) -> Vec<Number> {
    lines.lines().map(|line| Sum::dot(line, x)).collect()
}

fn assert_both_solve(columns: &Sparse<Number>, b: &[Number]) {
    let alarm = Alarm::default();
    let (system, factors) =
        (LinearSystem::new(columns.clone(), alarm).unwrap(), factorize(columns, alarm).unwrap());
    assert_eq!(system.is_ok(), factors.is_ok());
    let (Ok(system), Ok(factors)) = (system, factors) else { return };
    let (mut x, mut y) = (b.to_vec(), b.to_vec());
    factors.solve(&mut x);
    factors.solve_transposed(&mut y);
    assert_eq!(multiply(&Sparse::across(columns.lines(), b.len()), &x), b);
    assert_eq!(multiply(columns, &y), b);
    assert_eq!(system.solve(b, alarm).unwrap().values(), x);
    assert_eq!(system.solve_transposed(b, alarm).unwrap().values(), y);
    let both = system.solve_both(b, b, [0; 2], alarm).unwrap();
    assert_eq!((both.0.values(), both.1.values()), (x, y));
}

fn number() -> impl Strategy<Value = Number> {
    let plain = (-9..10i128, 1..5u64).prop_map(|(n, d)| Number::word_fraction(n, d));
    prop_oneof![12 => Just(Number::ZERO), 12 => plain, 1 => (-60..60i64).prop_map(Number::power_of_ten)]
}

fn whole() -> impl Strategy<Value = UBig> {
    prop::collection::vec(any::<u8>(), 0..300).prop_map(|bytes| UBig::from_le_bytes(&bytes))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_fraction_comes_back_from_its_residue(top in whole(), bottom in whole(), negative: bool) {
        let expected = Number::fraction(IBig::from(top), bottom + 1u8).negated_if(negative);
        let (top, bottom) = expected.parts();
        let modulus = UBig::from(PRIME).pow(2 * expected.bits() / 61 + 3);
        let ring = ConstDivisor::new(modulus.clone());
        let residue = (ring.reduce(top.clone().into_owned()) / ring.reduce(bottom.clone().into_owned())).residue();
        let found = fraction(residue, &modulus, 0, Alarm::default()).unwrap();
        prop_assert_eq!(found, Some((top.into_owned(), bottom.into_owned())));
    }

    #[test]
    fn digits_multiply_as_numbers_do(left in whole(), right in whole(), length in 1..90usize, full: bool) {
        let digits = Digits::new(length);
        let [left, right] = [left, right].map(|number| if full { &digits.modulus - 1u8 } else { number });
        let forward: Vec<u64> = digits.reversed(left.clone()).into_iter().rev().collect();
        prop_assert_eq!(digits.product(&forward, &digits.reversed(right.clone())), left * right % &digits.modulus);
    }

    #[test]
    fn a_residue_is_the_remainder(any: i128, shift in 0..128u32, offset in -1..2i128) {
        let prime = i128::from(PRIME);
        for value in [any >> shift, i128::MIN >> shift, (any >> shift) / prime / 2 * prime + offset] {
            prop_assert_eq!(i128::from(Residue::from(value).0), value.rem_euclid(prime));
        }
    }

    #[test]
    fn random_systems(size in 0..9usize, numbers in prop::collection::vec(number(), 72)) {
        assert_both_solve(&matrix(size, |i, j| numbers[8 * i + j].clone()), &numbers[64..64 + size]);
    }
}

#[test]
fn a_hilbert_matrix_large_enough_for_dense_elimination() {
    let hilbert = matrix(30, |i, j| Number::word_fraction(1, (i + j + 1) as u64));
    assert!(factorize(&hilbert, Alarm::default()).unwrap().is_ok());
    assert_both_solve(&hilbert, &(0..30).map(|i| Number::from(i * i % 7)).collect::<Vec<_>>());
}

#[test]
fn the_rank_of_a_singular_dense_matrix_is_found() {
    let rank_two = matrix(30, |i, j| Number::from((i + j + 1) as i64));
    let singular = factorize(&rank_two, Alarm::default()).unwrap().unwrap_err();
    assert_eq!((singular.rows.len(), singular.columns.len()), (28, 28));
}

#[test]
fn a_determinant_that_the_prime_divides_is_reported() {
    let unlucky = matrix(2, |i, j| Number::from(if i + j == 2 { PRIME as i64 + 1 } else { 1 }));
    assert!(LinearSystem::new(unlucky.clone(), Alarm::default()).unwrap().is_err());
    assert!(factorize(&unlucky, Alarm::default()).unwrap().is_ok());
}

/// The denominator of `cᵀx` lacks that of each block in which `b` or `c` is zero.
#[test]
fn values_and_duals_whose_denominators_have_little_in_common() {
    let entry =
        |i: usize, j: usize| (scatter(100 * i + j) * 1e6) as i64 * i64::from(i / 12 == j / 12);
    for long in [Number::ONE, Number::from(3).pow(90)] {
        let columns = matrix(36, |i, j| {
            Number::from(entry(i, j)) + if i == j { &long } else { &Number::ZERO }
        });
        let system = LinearSystem::new(columns.clone(), Alarm::default()).unwrap().unwrap();
        let within = |blocks: Range<usize>| {
            Vec::from_iter((0..36).map(|i| {
                &long * Number::from((i as i64 + 1) * i64::from(blocks.contains(&(i / 12))))
            }))
        };
        for (b, c) in [(0..3, 0..3), (0..2, 1..3), (0..1, 2..3), (0..3, 0..0)]
            .map(|(b, c)| (within(b), within(c)))
        {
            let (x, y) = system.solve_both(&b, &c, [300, 0], Alarm::default()).unwrap();
            assert_eq!(multiply(&Sparse::across(columns.lines(), 36), &x.values()), b);
            assert_eq!(multiply(&columns, &y.values()), c);
        }
    }
}

#[test]
fn lifting_side_by_side_finds_the_denominator_of_the_product() {
    for (size, right) in [(1, 1), (1, 70), (70, 1), (110, 3)]
        .map(|(a, b)| (Number::power_of_two(a), Number::from(7).pow(b)))
    {
        let entry = |i: usize, j: usize| {
            &size * Number::from((scatter(9 * i + j) * 99.0) as i64 - 50) + Number::ONE
        };
        let (columns, alarm) = (matrix(9, entry), Alarm::default());
        let [b, c] = [3, -4]
            .map(|shift| Vec::from_iter((0..9).map(|i| &right * Number::from(i * i + shift))));
        let mut x = b.clone();
        factorize(&columns, alarm).unwrap().unwrap().solve(&mut x);
        let product = Sum::dot(&Vec::from_iter(c.iter().cloned().enumerate()), &x);
        let system = IntegerSystem::new(columns, alarm).unwrap().unwrap();
        for expected in [[0, 0], [70, 400], [400, 70], [5000, 5000]] {
            let (mut x, mut y) =
                (Lifting::new(&system, b.clone(), false), Lifting::new(&system, c.clone(), true));
            assert_eq!(
                Lifting::shared_denominator(&mut x, &mut y, expected, alarm).unwrap(),
                *product.parts().1
            );
        }
    }
}

/// Its numerators are far shorter than the denominator that values and duals share.
#[test]
fn a_solution_of_tiny_numbers() {
    let huge = matrix(12, |i, j| {
        Number::from((scatter(12 * i + j) * 1e6) as i64) * Number::from(3).pow(100)
            + Number::from(i64::from(i == j))
    });
    assert_both_solve(&huge, &Vec::from_iter((0..12).map(Number::from)));
}

/// Its lines are too long for one reduction, and its entries lie about the limits of one word and of two.
#[test]
fn a_large_dense_system_with_entries_of_each_width() {
    for bits in [0, 63, 64, 95, 97] {
        let columns = matrix(70, |i, j| {
            let small = Number::from((scatter(70 * i + j) * 9.0) as i64 - 4);
            if (i + 2 * j) % 23 == 0 {
                small + Number::power_of_two(bits).negated_if(i % 2 == 0)
            } else {
                small
            }
        });
        let (alarm, b) = (Alarm::default(), Vec::from_iter((0..70).map(|i| Number::from(i - 9))));
        let system = LinearSystem::new(columns.clone(), alarm).unwrap().unwrap();
        let (x, y) = system.solve_both(&b, &b, [0; 2], alarm).unwrap();
        for (lines, solution) in [(Sparse::across(columns.lines(), 70), x), (columns, y)] {
            assert_eq!(
                multiply(&lines, &solution.scaled),
                Vec::from_iter(b.iter().map(|it| it * &solution.scale))
            );
        }
    }
}
