use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x;
        max y
    };
    _ = lp.solve();
}
