use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x / y;
        x / (2 - 2) <= 1;
        x / 2{3} >= 1
    };
    _ = lp.solve();
}
