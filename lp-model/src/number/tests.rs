//! `Number` against num-rational, above all where values cross the edge of a machine word.

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Number, NumberError, Rational, Sum, Threads, Vector, ratio};

fn integer() -> impl Strategy<Value = BigInt> {
    let near_power = (prop::sample::select(vec![31, 32, 62, 63, 64, 126, 127, 128, 200]), -3..4i32)
        .prop_map(|(bits, offset)| (BigInt::from(1) << bits as usize) + offset);
    let size = prop_oneof![
        (0..13).prop_map(BigInt::from),
        any::<u64>().prop_map(BigInt::from),
        near_power
    ];
    (size, -6..7i32).prop_map(
        |(size, factor)| if factor.abs() > 3 { size * factor.signum() } else { size * factor },
    )
}

fn rational() -> impl Strategy<Value = Rational> {
    (integer(), integer())
        .prop_map(|(n, d)| if d == 0.into() { n.into() } else { Rational::new(n, d) })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arithmetic_agrees_with_num_rational(a in rational(), b in rational()) {
        let (x, y) = (Number::from(&a), Number::from(&b));
        prop_assert_eq!(x.to_string(), a.to_string());
        prop_assert_eq!(&x + &y, Number::from(&(&a + &b)));
        prop_assert_eq!(&x - &y, Number::from(&(&a - &b)));
        prop_assert_eq!((&x * &y).to_string(), (&a * &b).to_string());
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(x.floor().to_rational(), a.floor());
        if !y.is_zero() {
            prop_assert_eq!((&x / &y).to_string(), (&a / &b).to_string());
        }
    }

    #[test]
    fn sums_agree_with_num_rational(pairs in prop::collection::vec((rational(), rational()), 0..8)) {
        let mut sum = Sum::default();
        for (a, b) in &pairs {
            sum.add_product(&a.into(), &b.into());
        }
        let expected = pairs.iter().map(|(a, b)| a * b).sum::<Rational>();
        let numbers = Vec::from_iter(pairs.iter().map(|(a, b)| (Number::from(a), Number::from(b))));
        for ((a, b), (left, right)) in pairs.iter().zip(&numbers) {
            let mut rest = sum.clone();
            rest.subtract_product(left, right);
            prop_assert_eq!(rest.sign(), expected.cmp(&(a * b)));
            prop_assert!(left.is_zero() || sum.clone().over(left) == Number::from(&(&expected / a)));
        }
        let mut negated = Sum::default();
        negated.add_products(numbers.iter().map(|(a, b)| (a, b)), true);
        prop_assert_eq!(negated.clone().total(), -Number::from(&expected));
        negated.add_product(&(&expected).into(), &Number::ONE);
        prop_assert!(negated.sign().is_eq());
        prop_assert_eq!(sum.total(), Number::from(&expected));
    }

    #[test]
    fn a_common_denominator_is_the_least(values in prop::collection::vec(rational(), 0..5)) {
        let (mut multiple, mut expected) = (Number::ONE, ratio(1, 1));
        for value in &values {
            Number::from(value).extend_denominator(&mut multiple);
            expected *= (value * &expected).denom();
        }
        prop_assert_eq!(multiple.to_rational(), expected.clone());
        for value in &values {
            prop_assert_eq!(Number::from(value).numerator_over(&multiple).to_rational(), value * &expected);
        }
    }

    /// Powers of two and their neighbours make carries run through every word, in both directions.
    #[test]
    fn long_sums_carry_and_change_sign(terms in prop::collection::vec((any::<i64>(), 0..5u32, 0..6usize, -1..2i32, any::<bool>()), 0..30)) {
        let (mut sum, mut expected) = (Sum::default(), ratio(0, 1));
        for (factor, places, words, offset, is_full) in terms {
            let factor = if is_full { factor.signum() * i64::MAX } else { factor % 3 };
            let short = ratio(factor.into(), 6i128.pow(places));
            let long = Rational::from((BigInt::from(1) << (64 * words)) + offset);
            sum.subtract_product(&(&long).into(), &(&short).into());
            expected -= short * long;
            prop_assert_eq!(sum.clone().total(), Number::from(&expected));
            prop_assert_eq!(sum.sign(), expected.cmp(&ratio(0, 1)));
        }
    }

    #[test]
    fn long_parts_are_shortened_to_their_first_digits(digits in integer(), exponent in 0..200usize, offset in -1..2i64) {
        let number = (Number::from(&digits) * Number::from(10).pow(exponent) + Number::from(offset)).abs();
        let (text, shown) = (number.to_string(), number.readable());
        let expected = if text.len() > 20 { format!("{}…[{} digits] (", &text[..6], text.len()) } else { text };
        prop_assert!(shown.starts_with(&expected), "{} is not {}", shown, expected);
    }

    #[test]
    fn sorting_by_rank_is_stable(mut items in prop::collection::vec((-3..3i8, any::<u8>()), 0..20)) {
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        super::sort_by_rank(&mut items, |item| item.0.into());
        prop_assert_eq!(items, expected);
    }

    #[test]
    fn decimals_read_back(digits in integer(), exponent in -40..40i64) {
        let number = Number::from(&digits) * Number::power_of_ten(exponent);
        prop_assert_eq!(Number::parse(&number.exact_decimal().unwrap()), Ok(number));
    }
}

#[test]
fn every_digit_is_exact() {
    let read = |text| Number::parse(text).map(|number| number.to_rational());
    assert_eq!(read("4.452e-09"), Ok(ratio(1113, 250_000_000_000)));
    assert_eq!(read("-.5D+1"), Ok(ratio(-5, 1)));
    assert_eq!(read("+1.5/6."), Ok(ratio(1, 4)));
    assert_eq!(read("1/0"), Err(NumberError::ZeroDenominator));
    assert_eq!(read("1e999999999"), Err(NumberError::Exponent));
    for text in ["", ".", "-", "1e", "1,5", "nan", "1.2.3", "--1", "1_0", "1/2/3"] {
        assert_eq!(read(text), Err(NumberError::Malformed), "{text}");
    }
}

#[test]
fn rounding_says_whether_it_lost_anything() {
    let round = |text| Number::parse(text).unwrap().rounded_decimal(4);
    assert_eq!(round("2/3"), ("0.6667".into(), false));
    assert_eq!(round("-1000"), ("-1000".into(), true));
    assert_eq!(round("9.9999"), ("10".into(), false));
    assert_eq!(round("1.25e-400"), ("1.25e-400".into(), true));
}

#[test]
fn a_long_vector_is_reduced_as_each_entry_would_be() {
    let factors = [2, 3, 5, 7, 1_000_003].map(|base| Number::from(base).pow(700));
    let scale = factors.iter().fold(Number::ONE, |product, factor| product * factor);
    let entry = |index: i64| {
        let shared = (0..5).filter(|bit| (index / 3) >> bit & 1 == 1).map(|bit| &factors[bit]);
        let own = Number::word_fraction((index % 11 - 3).into(), 1 + index as u64 % 4);
        shared.fold(own * Number::from(index).pow(index as usize % 5), |product, factor| {
            product * factor
        })
    };
    // The last fifty repeat earlier ones, and half of those with the other sign.
    let scaled = (0..200).map(|index| entry(index % 150).negated_if(index >= 175)).collect();
    let vector = Vector { scaled, scale };
    let expected: Vec<Number> = (0..200).map(|index| vector.value(index)).collect();
    assert!(
        vector.is_long() && expected.iter().any(|value| value.is_integer() && !value.is_zero())
    );
    assert_eq!(vector.values_on(Threads::One), expected);
    assert_eq!(vector.values_on(Threads::All), expected);
    let mut finer = vector.clone();
    finer.multiply(&Number::from(6));
    assert_eq!((finer.values(), finer.scale), (expected, vector.scale * Number::from(6)));
}

#[test]
fn only_large_work_leaves_the_calling_thread() {
    let ids = |threads: Threads, work| {
        threads.map(8, work, &|_| {
            std::thread::sleep(std::time::Duration::from_millis(1));
            std::thread::current().id()
        })
    };
    assert_eq!(ids(Threads::One, u64::MAX), [std::thread::current().id(); 8]);
    assert_eq!(ids(Threads::All, 1000), [std::thread::current().id(); 8]);
    let (own, id) = (std::thread::current().id(), || std::thread::current().id());
    assert_eq!(Threads::One.both(u64::MAX, id, id), (own, own));
    assert_eq!(Threads::All.both(1000, id, id), (own, own));
    assert_eq!(Threads::All.both(u64::MAX, || 1, || "two"), (1, "two"));
    assert_eq!(Threads::All.map(100, u64::MAX, &|number| number), Vec::from_iter(0..100));
}
