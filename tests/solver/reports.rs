//! What answers print.

use exact_lp::prelude::*;
use insta::assert_snapshot;

use crate::support::answer;

fn report(model: &Model) -> String {
    answer(model, &Options::new()).to_string()
}

#[test]
fn optimal() {
    assert_snapshot!(report(
        &lp! { min x + y; a: x + 2y >= 4; b: 3x + y >= 3; 3z = 1; x + z <= 9 }
    ));
}

#[test]
fn long_fractions_are_shortened() {
    assert_snapshot!(report(&lp! { max x; (7^40 + 2) x <= 3^70 }));
}

#[test]
fn infeasible_with_its_conflict() {
    let lp = lp! { need: x + y >= 5; cap: 2x + 2y <= 9; spare: x <= 7 };
    assert_snapshot!(format!("{}\n{}", report(&lp), lp.conflict().unwrap().unwrap()));
}

#[test]
fn unbounded() {
    assert_snapshot!(report(&lp! { max x + y; x - 2y = 1 }));
}

#[test]
fn integer() {
    assert_snapshot!(report(&lp! { max 5x + 4y; a: 6x + 4y <= 24; b: x + 2y <= 6; int x, y }));
}

#[test]
fn ranges() {
    let lp = lp! { max 3x + 2y + z; wood: x + y + z <= 4; time: 1 <= x + 3y <= 7; x <= 3 };
    assert_snapshot!(lp.solve().unwrap().ranges().unwrap());
}
