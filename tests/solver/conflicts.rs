use exact_lp::prelude::*;
use proptest::prelude::*;

use crate::support::conflict::assert_minimal;
use crate::support::{Truth, plain, seeded, small, truth, wild};

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_conflict_is_minimal(plain in prop_oneof![4 => plain(5, 12, small()), 1 => plain(3, 6, wild(30))], bland: bool) {
        let model = plain.model();
        let options = Options::new().method(if bland { Method::Bland } else { Method::Auto });
        let conflict = model.conflict_with(&options).unwrap();
        prop_assert_eq!(conflict.is_some(), truth(&model, &options) == Truth::Infeasible);
        conflict.inspect(|conflict| assert_minimal(&model, conflict));
    }
}

#[test]
fn crossed_bounds_and_want_of_integers_are_conflicts_too() {
    let models: [Model; 2] = [
        lp! { 2 <= x <= 1; x + y <= 9; expect infeasible }.into(),
        lp! { int x; 1 <= 3x <= 2; x + y <= 9 }.into(),
    ];
    for model in models {
        let conflict = model.conflict().unwrap().unwrap();
        assert_eq!(conflict.members().len(), 2);
        assert_minimal(&model, &conflict);
    }
}

#[test]
fn a_conflict_of_integers_does_without_the_bounds_that_it_can() {
    let lp = lp! { bin x, y; 2x - 2y = 1 };
    let conflict = lp.conflict().unwrap().unwrap();
    assert_eq!(conflict.members().len(), 2);
    assert_minimal(&lp, &conflict);
}

#[test]
fn a_crossed_row_without_terms_needs_only_the_side_that_fails() {
    let mut model = Model::new();
    model.add_constraint("c", Expr::default().within(ratio(2, 1)..=ratio(1, 1)));
    assert_eq!(model.conflict().unwrap().unwrap().members().len(), 1);
}

#[test]
fn a_conflict_quotes_a_statement_until_it_is_changed() {
    const LEAST: u32 = 800;
    let lp = lp! {
        const LEAST = 800;
        var opt, pay[i in 0..1];
        let total = 20 + opt + pay[0];
        cap: total <= 1500;
        opts: 2 opt >= 2 LEAST;
        pays: pay[0] >= 700;
    };
    let text = |model: &Model| model.conflict().unwrap().unwrap().to_string();
    let whole = text(&lp);
    let line = |name: &str| whole.lines().find(|line| line.contains(name)).unwrap();
    assert!(line("name").ends_with("as written"), "{whole}");
    assert!(line("cap").ends_with("opt + pay[0] <= 1480  total <= 1500"), "{whole}");
    assert!(line("opts").ends_with("  2 opt >= 2 LEAST"), "{whole}");
    assert!(line("pays").ends_with("pay[0] >= 700"), "{whole}");

    let mut changed = [Model::clone(&lp), Model::clone(&lp), Model::clone(&lp), lp.loosened(1e-9)];
    changed[0].set_rhs(lp.cap, 1000);
    changed[1].set_coefficient(lp.cap, lp.opt, 2);
    changed[2].set_bounds(lp.cap, ..=1000);
    for model in &changed {
        assert!(!text(model).contains("total"), "{}", text(model));
    }
}

#[test]
fn a_conflict_quotes_a_let_that_was_brought_in() {
    let mut lp = lp! { var opt, pay; let total = 20 + opt + pay; least: opt + pay >= 90 };
    lp! { in lp; use lp.total; cap: total <= 100 };
    let text = lp.conflict().unwrap().unwrap().to_string();
    assert!(text.contains("opt + pay <= 80  total <= 100"), "{text}");
}
