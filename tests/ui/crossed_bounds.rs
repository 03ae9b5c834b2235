use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        3 <= x <= 1;
        y >= 5;
        y <= 2;
        2 <= x + y <= 1;
        bin z;
        z >= 2
    };
    _ = lp.solve();
}
