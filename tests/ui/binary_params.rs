use exact_lp::lp;

fn main() {
    let (xs, prices) = ([0.1], [0.2]);
    lp! {
        param xs as binary, prices, prices as binary;
        max y;
    };
    lp! {
        param xs as binary, prices;
        max y;
        y <= {xs[0] * prices[0]};
        y <= x for (x, _) in xs.iter().zip(prices);
    };
}
