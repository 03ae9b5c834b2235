use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        var chairs, tables;
        param price;
        max prise * chair + 2tables;
        chair <= 4;
        stock[0] >= 1;
        free tabels
    };
    _ = lp.solve();
}
