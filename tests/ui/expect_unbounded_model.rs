use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        max x - y;
        free y;
        z <= 1;
        x + y <= 4;
        expect optimal 4
    };
    _ = lp.solve();
}
