use exact_lp::prelude::*;

fn main() {
    let (name, costs) = ("three", [[1, 2]]);
    _ = lp! {
        param name, costs;
        var x[i in ["a", "b"]];
        min name * x["a"] + costs[0] * x["b"];
        x[0.5] <= 1;
    };
}
