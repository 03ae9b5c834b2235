#![deny(warnings, clippy::pedantic, unused_qualifications, unused_results, trivial_casts)]

use std::fmt::Debug;
use std::hash::Hash;

use exact_lp::{Model, Scalar, Solve, lp, ratio};

use crate::algebra;

#[test]
fn it_works_in_generic_functions_and_closures() {
    fn model<K: Hash + Eq + Clone + Debug, T: Scalar>(limits: &[(K, T)]) -> Model {
        lp! { var x[(key, _) in limits]; x[key] <= limit for (key, limit) in limits }.into()
    }
    assert_eq!(algebra(&model(&[('a', 2.5)])), "min 0; 0 <= x[a] <= 2.5;");
    let solve = |least: i32| lp! { min X; X >= {least} }.solve().unwrap().objective().clone();
    assert_eq!(solve(-4), ratio(-4, 1));
}

#[test]
fn it_works_in_methods() {
    struct Shop {
        prices: Vec<u32>,
    }
    impl Shop {
        const MOST: u32 = 3;
        fn model(&self) -> Model {
            lp! { max sum(price x for price in self.prices) + self.prices[0]; x <= Self::MOST }
                .into()
        }
    }
    assert_eq!(algebra(&Shop { prices: vec![1, 2] }.model()), "max 3 x + 1; 0 <= x <= 3;");
}

#[test]
fn it_takes_fragments_from_other_macros() {
    macro_rules! capped {
        ($name:ident, $weight:expr, $cap:expr) => {
            lp! { max $weight * $name; $name <= $cap; {2 * $weight} $name <= 100 }
        };
    }
    macro_rules! model {
        ($objective:expr; $($constraint:expr),*) => { lp! { min $objective; $($constraint;)* } };
    }
    macro_rules! family {
        ($index:ident in $set:expr, $term:expr) => {
            lp! { var x[$index in $set]; min sum($term for $index in $set) }
        };
    }
    let limits = [4, 6];
    let lp = capped!(speed, 1 + 2, limits.iter().sum::<i32>() - 1);
    assert_eq!(lp.name(lp.speed), "speed");
    assert_eq!(algebra(&lp), "max 3 speed; #1: 6 speed <= 100; 0 <= speed <= 9;");
    assert_eq!(algebra(&capped!(x, 1 / 3, limits[0])), "max 1/3 x; #1: 0 <= 100; 0 <= x <= 4;");
    assert_eq!(
        algebra(&model!(x + 2 * y; x + y >= 1, x <= 3)),
        "min x + 2 y; #1: x + y >= 1; 0 <= x <= 3;"
    );
    assert_eq!(algebra(&model!(2 * z;)), "min 2 z;");
    assert_eq!(algebra(&family!(i in limits, i * x[i])), "min 4 x[4] + 6 x[6];");
}

#[test]
#[allow(dead_code, non_camel_case_types, unused_macros)]
fn it_ignores_what_the_user_shadows() {
    struct Vec;
    struct Rational;
    struct Lp(u8);
    struct Ok;
    struct Some;
    struct None;
    struct usize;
    struct str;
    trait Debug {}
    trait Clone {}
    mod core {}
    mod std {}
    mod exact_lp {}
    macro_rules! vec {
        () => {};
    }
    let (costs, __builder) = ([2], 3);
    let lp = lp! { param costs; var x[i in 0..1]; min costs[0] x[0] + {Lp(1).0 + __builder}; c[i in 0..1]: x[i] >= 1 };
    assert_eq!(lp.solve().unwrap().objective(), &ratio(6, 1));
}

#[test]
fn any_word_can_name_a_variable() {
    let lp = lp! {
        max model + solve + sum + r#type + loop + min + max + var + free + __model;
        model + solve + sum + r#type + loop + __model <= 1; min <= 1; max + var <= 1; free <= 1;
        clone: sum >= 1
    };
    let best = lp.solve().unwrap();
    assert_eq!(best.objective(), &ratio(4, 1));
    assert_eq!(best[lp.sum], ratio(1, 1));
    let others = [lp.model, lp.solve, lp.r#type, lp.r#loop].map(|variable| lp.name(variable));
    assert_eq!(others, ["model", "solve", "type", "loop"]);
}
