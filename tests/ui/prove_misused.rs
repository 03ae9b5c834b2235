use exact_lp::prelude::*;

fn main() {
    let _ = lp! {
        x <= 4;
        prove x + z <= 4;
    };
    let _ = lp! {
        x <= 4;
        safe: prove x <= 3;
    };
    let _ = lp! {
        x <= 4;
        prove x < 4;
    };
    let _ = lp! {
        x <= 4;
        expect unique;
        expect unique;
    };
    let _ = lp! {
        let cost = [1, [2, 3]];
        x <= 4;
    };
    let _ = lp! {
        let cost = [1, 2];
        var x[i in 0..3];
        min sum(cost[i] * x[i] for i in 0..3);
        expect optimal;
    };
}
