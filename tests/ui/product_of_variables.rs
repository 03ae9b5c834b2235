use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min 2x * y;
        x y <= 4;
        (x + 1)(y + 2) >= 1
    };
    _ = lp.solve();
}
