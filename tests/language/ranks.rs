//! `then`.

use exact_lp::prelude::*;

use super::algebra;

#[test]
fn a_rank_has_the_sense_before_it() {
    let lp = lp! { min x then y then max z then -x then minimize (y + z) then max(x, y) };
    assert_eq!(
        algebra(&lp),
        "min x then min y then max z then max -x then min y + z then min max(x, y);"
    );
    let cost = [3, 5];
    let lp = lp! {
        param cost;
        var x[i in 0..2];
        max sum(x[_])
            then min sum(cost[i] * x[i] for i in x)
            then 2 x[0] + 1;
        sum(x[_]) <= 4;
    };
    assert_eq!(lp.solve().unwrap().objectives(), [4, 12, 9].map(|it| ratio(it, 1)));
}

#[test]
fn claims_about_the_optimum_are_about_all_ranks() {
    let mut lp =
        lp! { max x + y then x; x + y <= 4; x <= 3; expect optimal 4; expect y = 1; expect unique };
    lp! { in lp; use lp.x; min x };
    assert_eq!(lp.objectives().len(), 1);
}

#[test]
fn then_is_still_a_name() {
    assert_eq!(
        algebra(&lp! { min 2 then - y; then + y <= 3 }),
        "min 2 then - y; #1: then + y <= 3;"
    );
    assert_eq!(algebra(&lp! { min now + then }), "min now + then;");
    let then = 3;
    assert_eq!(algebra(&lp! { param then; min 2 then x }), "min 6 x;");
    #[allow(deprecated)]
    let doubtful = lp! { min 2 then - y };
    assert_eq!(doubtful.objectives().len(), 1);
}
