use exact_lp::prelude::*;

fn main() {
    _ = lp! {
        abs(x, y) <= 1;
        max(x) <= 1;
        max((x if 1 > 2), y) <= 1;
        x.abs() <= 1;
        sqrt(x) <= 2
    };
}
