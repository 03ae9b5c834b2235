use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        x + y >= 1
        min -3x + 2y
        x + y <= 4
        -x + y <= 2
        1 <= x <= 3 cap: y <= 2 free z; x + z >= 1
    };
    _ = lp.solve();
}
