use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min 2e1 + 0x1 + 3f32;
        e1 + x1 >= 1;
        2e+3 <= e;
        2.x <= 1
    };
    _ = lp.solve();
}
