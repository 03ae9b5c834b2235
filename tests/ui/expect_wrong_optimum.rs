use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x + y;
        x + 2y >= 4;
        3x + y >= 3;
        expect optimal 2
    };
    _ = lp.solve();
}
