use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        max x + y;
        x + y >= 5;
        spare: x - y <= 9;
        cap: x + 2y <= 4.5;
        y <= 7;
        x >= 0;
        expect optimal
    };
    _ = lp.solve();
}
