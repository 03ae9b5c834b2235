use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        var x[i in 0..2, j in 0..2], y;
        min x[0] + y[1];
        x <= 1;
        x[0][1] >= 1
    };
    _ = lp.solve();
}
