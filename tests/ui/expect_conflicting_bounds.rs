use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        x + y >= 5;
        x, y <= 2;
        x <= 3;
        expect optimal
    };
    _ = lp.solve();
}
