use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        x <= costs.len();
        y <= inf + 1;
        x + y
    };
    _ = lp.solve();
}
