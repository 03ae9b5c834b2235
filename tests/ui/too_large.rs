use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min 1e99999 x;
        9^9^9 x <= 1;
        (10^9999)^9999 x >= 1
    };
    _ = lp.solve();
}
