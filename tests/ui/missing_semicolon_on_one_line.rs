use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x + y x + y >= 1
    };
    _ = lp.solve();
}
