use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        1 <= x >= 3;
        y <= x <= 3;
        1 = x = y;
        0 <= x <= y <= 4
    };
    _ = lp.solve();
}
