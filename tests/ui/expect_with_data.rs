use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x;
        x >= {1 + 1};
        expect optimal 2
    };
    _ = lp.solve();
}
