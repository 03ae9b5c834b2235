use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        int x;
        y <= 1;
        2x = 1;
        expect optimal
    };
    _ = lp.solve();
}
