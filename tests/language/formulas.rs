//! Formulas: how they bind, what is strict, their twins in the builder, and claims with hypotheses.

use exact_lp::Relation;
use exact_lp::prelude::*;

use crate::{algebra, fault, optimum};

#[test]
fn the_words_bind_from_not_to_iff() {
    let lp = lp! {
        bin a, b, c;
        not a and b or c implies a implies b iff not not c;
        not (a and (b or c));
        (a implies b) implies not -a <= -1;
    };
    let text = "min 0; #1: not a and b or c implies (a implies b) iff c; #2: not (a and (b or c)); \
        #3: (a implies b) implies not (-a <= -1); bin a; bin b; bin c;";
    assert_eq!(algebra(&lp), text);
}

#[test]
fn strict_bounds_on_whole_variables_are_bounds() {
    let (low, high) = (-2.5, 4);
    let lp = lp! { param low, high; int k, m, n[i in 0..2]; k > 4.1; low < m < high; 3 > n[_]; min k + m };
    assert_eq!((lp.constraints().len(), optimum(&lp)), (0, "3".into()));
    assert!(algebra(&lp).contains("k >= 5; int m; -2 <= m <= 3; int n[0]; 0 <= n[0] <= 2;"));
    assert_eq!(optimum(&lp! { int k; min k; k > 4 }), "5");
    assert_eq!(optimum(&lp! { int a, b; max a + b; c: a/2 + b/2 < 3; a != b }), "5");
}

#[test]
fn a_strict_inequality_of_continuous_values_is_refused() {
    let mut model = Model::new();
    let (x, b) = (model.add_variable("x", 0..=9), model.add_binary("b"));
    let strict = [
        x.less_than(3),
        x.differs_from(1),
        x.geq(3).implies(b.is_one()),
        !x.equals(2),
        Expr::count([x.leq(1)]).leq(0),
        x.floor().geq(1),
    ];
    for relation in strict {
        let mut model = model.clone();
        model.add_constraint("c", relation);
        assert!(fault(&model).contains("strict"), "{model}");
    }
    assert_eq!(optimum(&lp! { bin b; max x - 4b; x <= 9; x > 3 implies b }), "5");
}

#[test]
fn claims_may_be_strict_and_have_hypotheses() {
    let lp = lp! {
        int i; free x, y; i <= 10; x + y <= 4; x - y <= 2;
        prove i = 1 implies i <= 1;
        prove y > 1 implies x < 3;
        prove x >= 3 implies y = 1 and x = 3;
        prove x != 4 and not x > 3;
        prove count(x < 0, x = 0, x > 0) = 1;
        prove floor(x) <= x < floor(x) + 1;
    };
    let verdict = lp.prove(lp.y.geq(1).implies(lp.x.less_than(3))).unwrap();
    let point = verdict.counterexample().unwrap();
    assert_eq!([&point[lp.x], &point[lp.y]], [&ratio(3, 1), &ratio(1, 1)]);
    let narrow = lp.x.greater_than(0).and(lp.x.less_than(1e-30));
    assert!(!lp.prove(!narrow).unwrap().holds());
}

#[test]
fn of_no_formulas_all_holds_and_any_fails() {
    assert_eq!(optimum(&lp! { all(x >= i for i in 0..0); distinct(i x for i in 0..0) }), "0");
    assert_eq!(optimum(&lp! { any(x >= i for i in 0..0) }), "infeasible");
}

#[test]
fn values_may_be_data_and_members_may_be_slices() {
    let sizes = vec![1.5, 5.0, 10.0];
    let lp = lp! { param sizes; var x, y; bin b[i in 0..3]; min x + y + sum(b[_]); x in sizes; y in {sizes}; x + y >= 7; any(b[1..]) };
    assert_eq!(optimum(&lp), "11");
    assert_eq!(
        optimum(
            &lp! { var x[i in 0..4]; x[_] <= 3; max sum((i % 2 + 1) x[i] for i in x); sos2(x[_]) }
        ),
        "9"
    );
    assert_eq!(
        optimum(
            &lp! { var x[i in 0..4]; max sum((i + 1) x[i] for i in x); sum(x[..3]) <= 5; x[3] <= 2; sos1(x[_]) }
        ),
        "15"
    );
}

#[test]
fn the_builder_says_each_form_and_reads_it_back() {
    let lp = lp! {
        var x, y, b; int x, y; bin b;
        min max(x, y) - min(x, 2) + abs(y) + b * x + floor(x / 2) + ceil(y / 3) + x % 4 + piecewise(x, [(0, 1), (5, 2)]) + count(x < y, b);
        c: x > 1 and y != 2 and b or x in [1, 5] or not (1 <= y <= 2) implies distinct(x, y) iff all(sos1(x, y), any(sos2(x, y, b)));
        d: x + 1 <= 2y;
    };
    let mut model = Model::new();
    let (x, y, b) =
        (model.add_integer("x", 0..), model.add_integer("y", 0..), model.add_binary("b"));
    let extremes = Expr::max([x, y]) - Expr::min([Expr::from(x), 2.into()]) + y.abs();
    let roundings = (x / 2).floor() + (y / 3).ceil() + x % 4;
    model.minimize(
        extremes
            + b.times(x)
            + roundings
            + x.piecewise([(0, 1), (5, 2)])
            + Expr::count([x.less_than(y), b.is_one()]),
    );
    let cases = x
        .greater_than(1)
        .and(y.differs_from(2))
        .and(b.is_one())
        .or(x.one_of([1, 5]))
        .or(!y.within(1..=2));
    let sets = Relation::all([Relation::sos1([x, y]), Relation::any([Relation::sos2([x, y, b])])]);
    model.add_constraint("c", cases.implies(Relation::distinct([x, y])).iff(sets));
    model.add_constraint("d", (x + 1).leq(2 * y));
    assert_eq!((algebra(&model), &model), (algebra(&lp), &*lp));

    let text = "x > 1 and y != 2 and b or x in [1, 5] or not (1 <= y <= 2) implies distinct(x, y) iff sos1(x, y) and sos2(x, y, b)";
    assert_eq!(
        [lp.relation(lp.c).to_string(), lp.relation(lp.d).to_string()],
        [text, "x - 2 y <= -1"]
    );
    let mut twice = Model::clone(&lp);
    let again = twice.add_constraint("again", lp.relation(lp.c));
    assert!(
        twice.redundant().unwrap().contains(&lp.c) && twice.relation(again).to_string() == text
    );
}

#[test]
fn an_expression_prints_and_gives_its_terms() {
    let lp = lp! { var x, y; let total = 2x + y - x + 3; let gap = abs(total - 9) };
    assert_eq!([lp.total.to_string(), lp.gap.to_string()], ["x + y + 3", "abs(x + y - 6)"]);
    assert_eq!(Vec::from_iter(lp.total.terms()), [(lp.x, ratio(1, 1)), (lp.y, ratio(1, 1))]);
    assert!(
        lp.total.is_linear() && !lp.gap.is_linear() && lp.total.constant() == Some(ratio(3, 1))
    );
    assert_eq!([(2 * lp.y).to_string(), lp.named(2 * lp.y).to_string()], ["2 var#2", "2 y"]);
}

#[test]
fn a_word_of_logic_is_a_name_where_the_model_has_it() {
    let lp = lp! { var x, and, not; max x; x <= 2 and - 1; and <= 2; not - x >= 1; not <= 9 };
    assert_eq!(optimum(&lp), "3");
    assert_eq!(optimum(&lp! { max x; 1 <= x + 1 and -x >= -2 }), "2");
}
