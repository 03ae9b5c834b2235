use exact_lp::prelude::*;

fn main() {
    let lp = lp! {
        min x;
        x<-3;
        x + y > 1;
        x != y;
        x =< 3
    };
    _ = lp.solve();
}
