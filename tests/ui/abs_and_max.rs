use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min abs(x - y);
        max(x, y) <= 4;
        min(x, 2y) >= 1;
        sqrt(x) <= 2
    };
    _ = lp.solve();
}
