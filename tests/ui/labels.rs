use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        cap: x <= 4;
        cap: y <= 3;
        x: x + y >= 1;
        cost: min x
    };
    _ = lp.solve();
}
