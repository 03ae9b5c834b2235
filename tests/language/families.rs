use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use exact_lp::Family;
use exact_lp::prelude::*;

use crate::{algebra, fault};

fn names(model: &Model) -> String {
    model.variables().map(|x| model.name(x)).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_transport_model_of_the_manual() -> Result<(), SolveError> {
    let (supply, demand) = (vec![30, 40], [25u32, 35]);
    let cost = [[1.5, 2.0], [4.0, 3.0]];
    let (limit, closed) = (40, 1);
    let lp = lp! {
        param supply, demand, cost;
        var ship[p in 0..supply.len(), m in 0..demand.len()];
        min sum(cost[p][m] * ship[p, m] for p in 0..supply.len(), m in 0..demand.len());
        stock[p in 0..supply.len()]: sum(ship[p, m] for m in 0..demand.len()) <= supply[p];
        order[m in 0..demand.len()]: sum(ship[p, m] for p in 0..supply.len()) >= demand[m];
        ship[p, p] <= {limit / 2} for p in 0..2 if p != closed;
    };
    let best = lp.solve()?;
    assert_eq!(best.objective(), &ratio(145, 1));
    assert_eq!(best[lp.ship[(0, 1)]], ratio(10, 1));
    assert_eq!(best.dual(lp.order[1]), &ratio(3, 1));
    Ok(())
}

#[test]
fn keys_are_strings_enums_and_tuples() {
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    enum Shift {
        Day,
        Night,
    }
    let plants = vec!["Seattle".to_owned(), "San Diego".to_owned()];
    let (markets, arcs) = (["Chicago"], vec![("a", 1), ("b, c", 2)]);
    let lp = lp! {
        var ship[p in plants, m in markets], staff[s in [Shift::Day, Shift::Night]];
        var flow[arc in arcs], used[(from, to) in arcs];
        ship["Seattle", m] + staff[Shift::Night] >= flow[("a", 1)] for m in markets;
        flow[(from, to)] <= to used[from, to] for (from, to) in arcs;
        flow[arc] <= 9 for arc in &arcs;
    };
    assert_eq!(
        names(&lp),
        "ship[Seattle, Chicago] ship[San Diego, Chicago] staff[Day] staff[Night] \
         flow[a, 1] flow[\"b, c\", 2] used[a, 1] used[\"b, c\", 2]"
    );
    assert_eq!(lp.validate(), Ok(()));
    assert_eq!(Some(lp.ship[("San Diego", "Chicago")]), lp.variable("ship[San Diego, Chicago]"));
    assert_eq!(lp.ship[(&plants[0], markets[0])], lp.ship.handles().next().unwrap());
    assert_eq!(lp.flow.get(("a", 1)), Some(lp.flow[&arcs[0]]));
    assert_eq!(lp.staff.keys().collect::<Vec<_>>(), [&Shift::Day, &Shift::Night]);
    assert!(lp.ship.iter().all(|(key, handle)| lp.ship[key] == handle));
}

#[test]
fn a_named_set_can_be_used_again() {
    let (range, list, iterator) = (0..2, vec![5u8, 6], "ab".chars());
    let (slice, boxed) = (&list[..1], std::rc::Rc::new(BTreeSet::from([2, 1])));
    let lp = lp! {
        var a[i in range], b[i in list if i > 5], c[i in iterator], d[i in slice], e[i in boxed];
        min sum(a[i] for i in range) + sum(b[i] for i in list[1..]) + sum(c[i] for i in iterator)
            + sum(d[i] for i in slice) + sum(i e[i] for i in boxed)
    };
    assert_eq!(algebra(&lp), "min a[0] + a[1] + b[6] + c[a] + c[b] + d[5] + e[1] + 2 e[2];");
}

#[test]
fn maps_give_keys_or_entries_in_a_fixed_order() {
    let price: HashMap<u32, f64> = (8..12).map(|n| (n, f64::from(n) / 2.0)).collect();
    let (tags, stock) = (HashSet::from(["b", "a", "c"]), BTreeMap::from([("z".to_owned(), 3)]));
    let lp = lp! {
        param price;
        var x[n in price], y[tag in tags], z[(item, _) in stock], w[n in price.keys() if *n > 9];
        min sum(p x[n] for (n, p) in price if p > 4.6) + sum(price[n] w[n] for n in 10..=10);
        z[item] <= count for (item, count) in &stock
    };
    assert_eq!(names(&lp), "x[8] x[9] x[10] x[11] y[a] y[b] y[c] z[z] w[10] w[11]");
    assert_eq!(algebra(&lp), "min 5 x[10] + 5.5 x[11] + 5 w[10]; 0 <= z[z] <= 3;");
}

#[test]
fn a_set_may_depend_on_an_earlier_index() {
    let next = HashMap::from([(0, vec![1, 2]), (1, vec![2])]);
    let lp = lp! {
        var x[i in 0..2, j in next[i]], y[i in 0..3, j in i + 1..3 if i + j != 2];
        max sum(2 sum(x[i, j] for j in next[i]) + 1 for i in 0..2);
    };
    assert_eq!(names(&lp), "x[0, 1] x[0, 2] x[1, 2] y[0, 1] y[1, 2]");
    assert_eq!(algebra(&lp), "max 2 x[0, 1] + 2 x[0, 2] + 2 x[1, 2] + 2;");
}

#[test]
fn marks_reach_a_family_or_some_members() {
    let lp = lp! {
        bin open[i in 0..1]; var x[i in 0..3], y; free z[i in 0..1];
        int x[i in 1..3 if i < 2]; free x[2]; int z; int x[i] for i in 0..1;
        link: y <= open[i] for i in 0..1
    };
    assert_eq!(
        algebra(&lp),
        "min 0; link[0]: -open[0] + y <= 0; bin open[0]; int x[0]; int x[1]; free x[2]; int z[0]; free z[0];"
    );
}

#[test]
fn an_index_outside_its_set_is_a_fault() {
    let lp = lp! { var stock[t in 0..3usize]; flow[t in 0..3usize]: stock[t] >= stock[t - 1] };
    assert_eq!(
        fault(&lp),
        "in constraint `flow[0]`: there is no `stock[-1]`: the index is outside its set"
    );
    let wraps = lp! { var x[t in 0..3usize]; x[t] >= x[(t + 2) % 3] for t in 0..1usize };
    assert_eq!(algebra(&wraps), "min 0; #1: x[0] - x[2] >= 0;");
}

#[test]
fn a_repeated_key_is_a_fault() {
    assert_eq!(
        fault(&lp! { var x[i in ["a", "a"]] }),
        "in variable `x[a]`: the key is repeated in its set"
    );
    assert_eq!(
        fault(&lp! { c[i in [1, 1]]: x <= i }),
        "in constraint `c[1]`: the key is repeated in its set"
    );
}

#[test]
fn a_family_can_be_named_and_returned() {
    fn build(items: &[String]) -> (Model, Family<Variable, String>) {
        let lp = lp! { var take[item in items]; max sum(take[item] for item in items); take[item] <= 2 for item in items };
        (lp.clone().into(), lp.take)
    }
    let (model, take) = build(&["nut".into(), "bolt".into()]);
    assert_eq!(model.solve().unwrap()[take["bolt"]], ratio(2, 1));
}

#[test]
#[should_panic(expected = "the model has no `x[7]`")]
fn indexing_a_family_with_a_missing_key_panics() {
    _ = lp! { var x[i in 0..3] }.x[7];
}
