use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        param rate;
        min rate(x + y);
        x <= costs.len();
        y <= inf + 1;
        x + y
    };
    _ = lp.solve();
}
