use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        int x, y;
        2x - 2y = 1;
        expect infeasible
    };
    _ = lp.solve();
}
