use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        var x >= 0;
        var y, y;
        param n = 3;
        var z[0..3];
        int self;
        sum(y) <= 1;
        y <= 1 for y in 0..2
    };
    _ = lp.solve();
}
