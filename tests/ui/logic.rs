use exact_lp::prelude::*;

fn main() {
    _ = lp! {
        bin b; int k;
        x >= 1 implies y <= 1;
        x or y <= 1;
        x + y or y <= 1;
        b iff k <= 1 iff k >= 5;
        floor(x) <= 2;
        k % 0.5 = 0;
        k in 1..5;
        distinct(k, b) + 1 <= 1;
        (k <= 1) + b <= 1;
        piecewise(x, [(1, 0), (0, 1)]) <= 1;
        price * b <= 5
    };
    _ = lp! {
        bin a, b; int q[i in 0..3];
        alldifferent(q[_]);
        semi x;
        a && b;
        x <= 1 || y <= 1;
        !a or b;
        a -> x <= 1;
        a <=> b;
        x <= if big { 9 } else { 3 }
    };
    _ = lp! {
        int k;
        k * x <= 1;
        k in [-1, 0, 1]
    };
    _ = lp! {
        let total = opt + pay + 20;
        opt <= 1000; pay <= 500;
        prove total <= 1500;
        prove pay > 100 implies total < 1520
    };
}
