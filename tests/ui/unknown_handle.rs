use exact_lp::prelude::*;

fn main() {
    let lp = lp! { min x + y };
    _ = lp.z;
}
