use exact_lp::prelude::*;

use crate::algebra;

#[test]
fn definitions_slices_and_conditions() {
    let wanted = [2, 3, 1];
    let mut lp = lp! {
        param wanted;
        var make[t in 0..3], stock[t in make];
        let load[t in make] = 2 make[t];
        min max(load[_]) + sum(stock[_]);
        flow[t in make]: (stock[t - 1] if t > 0) + make[t] = wanted[t] + stock[t];
        chain: stock[0] <= make[0] <= stock[0] + 9;
        never: make[0] <= 0 if wanted[0] > 5;
    };
    assert_eq!((lp.solve().unwrap().objective(), lp.never), (&ratio(11, 2), None));
    let more = lp! { in lp; use lp.make as m; var spare; cap: m[0] + spare <= 2 };
    assert_eq!(lp.solve().unwrap().activity(more.cap), ratio(2, 1));
    assert_eq!(lp.name(lp.chain[1]), "chain.right");
}

#[test]
fn logic_prints_as_it_did() {
    let lp = lp! {
        var x, y; bin b;
        x, y <= 5;
        (1 <= x + 1) or (-y <= 3);
        b == 1 implies y <= x <= 2y or max(x, y) <= 1
    };
    let text = "min 0; #1: -x <= 0 or -y <= 3; #2: b = 1 implies -x + y <= 0 and x - 2 y <= 0 or max(x, y) <= 1; \
        0 <= x <= 5; 0 <= y <= 5; bin b;";
    assert_eq!(algebra(&lp), text);
}

#[test]
fn claims() {
    let lp = lp! {
        let weight = [3, 4, 5];
        bin take[i in 0..3];
        max sum((i + 2) take[i] for i in take);
        sum(weight[i] * take[i] for i in take) <= 8;
        prove sum(take[_]) <= 2;
        prove take[i] <= 1 for i in take;
        prove take[1] = 1 implies take[2] <= 0;
        prove (-take[0] <= 0);
        expect optimal 6; expect take[1] = 0; expect unique
    };
    assert_eq!((lp.weight, lp.constraints().len()), ([3, 4, 5], 1));
}

/// Words that a later release may give a meaning.
#[test]
fn other_words_are_names() {
    let lp = lp! {
        max and + not + iff + all + any + count + distinct + floor + ceil + then + sos1 + piecewise;
        and + not + iff + all + any + count + distinct + floor + ceil + then + sos1 + piecewise <= 5;
        not <= 1; 2 and <= 2; not - and <= 0; 2 iff >= 0; c: not + 1 >= 3 then; generic + semi <= 1
    };
    assert_eq!(lp.solve().unwrap().objective(), &ratio(5, 1));
    let lp = lp! { var and; 1 <= 2 and <= 4; max and };
    assert_eq!(lp.solve().unwrap().objective(), &ratio(2, 1));

    let (count, floor, ceil) = (|i: i32| i + 1, |v: f64| v.floor(), 3);
    let (not, and, all, piecewise) = (2, 3, [1, 2], |a: i32, b: i32| a * b);
    let lp = lp! {
        param count, floor, ceil, not, and, all, piecewise;
        var x, y;
        a: count(2) x + floor(2.5) y <= piecewise(2, 3) + all[1];
        b: ceil(x + y) <= 9;
        c: not x <= 4;
        d: 1 <= y and <= 6;
        e: not (x + y) <= 7
    };
    let text = "min 0; a: 3 x + 2 y <= 8; b: 3 x + 3 y <= 9; c: 2 x <= 4; d: 1 <= 3 y <= 6; e: 2 x + 2 y <= 7;";
    assert_eq!(algebra(&lp), text);
}

#[test]
fn a_remainder_in_an_index_is_that_of_rust() {
    let lp = lp! { var x[t in 0..3]; c[t in x]: x[(t + 1) % 3] >= {t % 2} };
    assert_eq!(algebra(&lp), "min 0; c[0]: x[1] >= 0; c[1]: x[2] >= 1; c[2]: x[0] >= 0;");
}
