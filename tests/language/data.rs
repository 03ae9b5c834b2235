use std::collections::{BTreeMap, HashMap};

use exact_lp::prelude::*;
use num_rational::Ratio;

use crate::{algebra, fault};

#[test]
fn every_kind_of_number_is_data() {
    let (big, small) = (ratio(1, 3), Ratio::new(2u8, 7));
    let lp = lp! {
        param big, small;
        min {1u8} a + {-2i64} b + {u128::MAX} c + {0.1} d + {0.1f32} e + big f + small g
            + {&&3usize} h + {big} i + 2big j + i8::MAX k
    };
    assert_eq!(
        algebra(&lp),
        "min a - 2 b + 340282366920938463463374607431768211455 c + 0.1 d + 0.1 e + 1/3 f + 2/7 g \
         + 3 h + 1/3 i + 2/3 j + 127 k;"
    );
    assert_eq!(big, ratio(1, 3), "data is borrowed, not moved");
}

#[test]
fn arithmetic_on_data_is_exact() {
    let (n, rate) = (3, 0.1);
    let lp = lp! {
        param n, rate;
        min x / n + (1 + rate)^n y + n * (z + 1) - n * n + sum(t for t in 1..=n) w + {n / 2} v;
        n x + 1 >= 2n - y
    }
    .to_string();
    assert_eq!(lp, "min 1/3 x + 1.331 y + 3 z + 6 w + v - 6;\n#1: 3 x + y >= 5;\n");
}

#[test]
fn parentheses_with_a_variable_in_them_multiply() {
    let (rate, twice) = (0.5, |n: i32| 2 * n);
    let lp = lp! { param rate, twice; min rate(x + 2) + twice(3) (x - y) };
    assert_eq!(algebra(&lp), "min 6.5 x - 6 y + 1;");
}

#[test]
fn fields_methods_and_calls_follow_a_name() {
    struct Food {
        price: f64,
        facts: (u32, [u32; 2]),
    }
    let foods = [Food { price: 1.5, facts: (1, [2, 3]) }];
    let double = |n: usize| 2 * n;
    let lp = lp! {
        param foods, double;
        min foods[0].price x + foods.len() y + double(4) z + sum(food.facts.1[1] w for food in foods)
    };
    assert_eq!(algebra(&lp), "min 1.5 x + y + 8 z + 3 w;");
}

#[test]
fn maps_and_types_with_an_index_are_tables() {
    struct Squares([u32; 3]);
    impl std::ops::Index<usize> for Squares {
        type Output = u32;
        fn index(&self, at: usize) -> &u32 {
            &self.0[at]
        }
    }
    let owned = HashMap::from([(("a".to_owned(), 1u8), 5)]);
    let (ordered, squares) = (&BTreeMap::from([("b", 7)]), &Squares([0, 1, 4]));
    let name = "b".to_owned();
    let lp = lp! {
        param owned, ordered, squares;
        min owned["a", 1] x + owned[("a", 1)] y + ordered[name] z + squares[1 + 1] w
    };
    assert_eq!(algebra(&lp), "min 5 x + 5 y + 7 z + 4 w;");
}

#[test]
fn an_infinite_bound_is_no_bound() {
    let most = f64::INFINITY;
    let lp = lp! { param most; -most <= x <= most; c: x + y <= most; d: most >= y + 1; y <= 2most };
    assert_eq!(algebra(&lp), "min 0; c: x + y <= inf; d: -y <= inf; free x;");
}

#[test]
fn bad_numbers_name_their_place() {
    let (costs, zero) = ([1.0, f64::NAN, f64::INFINITY], 0);
    assert_eq!(
        fault(&lp! { param costs; var x[i in 0..2]; min sum(costs[i] x[i] for i in 0..2) }),
        "in the objective, where i = 1: a number is NaN"
    );
    assert_eq!(
        fault(&lp! { param costs; cap[i in [0, 2]]: costs[i] x <= 1 }),
        "in constraint `cap[2]`: a coefficient is infinite"
    );
    assert_eq!(fault(&lp! { cap: x / {zero} <= 1 }), "in constraint `cap`: division by zero");
    assert_eq!(
        fault(&lp! { param costs; x >= costs[i] for i in 2..3 }),
        "in `x >= costs[i] for i in 2..3`, where i = 2: a lower bound is +infinity"
    );
    assert_eq!(fault(&lp! { min {costs[1]} (x - x) }), "in the objective: a number is NaN");
    assert_eq!(fault(&lp! { min x + {costs[2]} }), "in the objective: a coefficient is infinite");
    assert_eq!(
        fault(&lp! { min 2^{costs[0] / 2.0} x }),
        "in the objective: an exponent is not a whole number"
    );
}

#[test]
fn a_missing_entry_is_a_fault_and_no_panic() {
    let cost = vec![vec![1, 2], vec![3]];
    let lp = lp! { param cost; row[p in 0..2]: sum(cost[p][m] x for m in 0..2) <= 1 };
    assert_eq!(
        fault(&lp),
        "in constraint `row[1]`, where m = 1: there is no `cost[p][1]`: the data has no such entry"
    );
    assert_eq!(lp.row.len(), 2, "every handle exists all the same");
}

#[test]
fn data_may_return_from_the_function() {
    fn model(text: &str) -> Result<Model, std::num::ParseIntError> {
        Ok(lp! { min x; x >= {text.parse::<i32>()?} }.into())
    }
    assert_eq!(algebra(&model("7").unwrap()), "min x; x >= 7;");
    assert!(model("seven").is_err());
}

#[test]
fn a_binary_param_means_its_binary_values_wherever_they_go() {
    let exact = |float: f64| Rational::from_float(float).unwrap();
    let (xs, narrow, plain, weights) = ([0.1f64, 2f64.powi(60), -5e-324], 0.1f32, 0.1, [0.1; 3]);
    let total = xs.iter().map(|&x| exact(x)).sum::<Rational>();
    let value = |model: &Model| model.solve().unwrap().objective().clone();
    assert_eq!(value(&lp! { param xs as binary; max y; y <= sum(xs[i] for i in 0..3) }), total);
    assert_eq!(value(&lp! { param xs as binary; max y; y <= sum(x for x in xs) }), total);
    assert_eq!(
        value(&lp! { param xs as binary; max y; y <= sum({x * 2.0} / 2 for x in xs.iter()) }),
        total
    );
    assert_eq!(
        value(
            &lp! { param xs as binary; max y; y <= sum({weights[i]} * x for (i, x) in xs.iter().enumerate()) }
        ),
        total / ratio(10, 1)
    );
    assert_eq!(
        value(&lp! { param narrow as binary, plain; max y; y <= narrow - plain }),
        exact(narrow.into()) - ratio(1, 10)
    );
    let endless = f64::INFINITY;
    assert_eq!(value(&lp! { param endless as binary; bin y; max y; y <= endless }), ratio(1, 1));
}
