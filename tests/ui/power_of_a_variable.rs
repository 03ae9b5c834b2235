use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x^2 + 2^y
    };
    _ = lp.solve();
}
