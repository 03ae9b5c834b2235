use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        x <= -1;
        2y >= -6;
        c: z >= -5
    };
    _ = lp.solve();
}
