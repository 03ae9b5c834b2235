//! Each rule of a derivation, with steps that are right and steps that are wrong in one way.

use super::Premise::{Case, Cutoff, Denial, Row};
use super::*;
use crate::model::Side;
use crate::model::Side::{Lower, Upper};
use crate::model::{Model, Raw};
use crate::number::Terms;

fn number(text: &str) -> Number {
    Number::parse(text).unwrap()
}

fn terms(coefficients: &str) -> Terms {
    let all = coefficients.split_whitespace().map(number).enumerate();
    all.filter(|term| !term.1.is_zero()).collect()
}

/// Such as `1 0 -2 <= 3`.
fn row(text: &str) -> Inequality {
    let (left, right) = text.split_once('<').unwrap();
    let most = number(right.trim_start_matches(['=', ' ']));
    Inequality { terms: terms(left), most, strict: !right.starts_with('=') }
}

/// Such as `x>=1 y<1/2`.
fn bounds(text: &str) -> Vec<Bound> {
    let bound = |word: &str| Bound {
        column: "xyzw".find(&word[..1]).unwrap(),
        side: if word.contains('>') { Lower } else { Upper },
        value: number(word[2..].trim_start_matches('=')),
        strict: !word.contains('='),
    };
    text.split_whitespace().map(bound).collect()
}

fn by(premises: &[Premise]) -> Argument {
    Argument { tighten: premises.to_vec(), add: Vec::new() }
}

fn add(weights: &[(Premise, i64)]) -> Argument {
    let add = weights.iter().map(|&(premise, weight)| (premise, weight.into())).collect();
    Argument { tighten: Vec::new(), add }
}

const A: Premise = Row(0, Upper);
const B: Premise = Row(1, Lower);
const FIRST: Premise = Premise::Step(0);

/// `min z; a: 2x + 2y <= 7; b: z - x/2 >= 0`, with `x, y` whole in 0..=9 and `z` free.
fn model() -> Model {
    let mut model = Model::new();
    let (x, y) = (model.add_integer("x", 0..=9), model.add_integer("y", 0..=9));
    let z = model.add_variable("z", ..);
    model.minimize(z);
    model.add_constraint("a", (2 * x + 2 * y).leq(7));
    model.add_constraint("b", (z - x * 0.5).geq(0));
    model
}

/// Why the last of these steps does not hold, or nothing if all do.
fn fault(steps: &[Step]) -> String {
    let end = Step::Bounds(Vec::new(), Vec::new());
    let steps = [steps, &[end]].concat();
    let error = check_steps(model().raw(), Some(&number("3")), &steps, &|| Ok(())).unwrap_err().0;
    let place = format!("at step {}, ", steps.len() - 2);
    error.strip_prefix(&place).map(String::from).unwrap_or_else(|| {
        assert!(error.starts_with("the last step"), "{error}");
        String::new()
    })
}

fn holds(steps: &[Step]) -> bool {
    fault(steps).is_empty()
}

#[test]
fn rows_tighten_bounds_just_so_far() {
    let gives =
        |text: &str, premises: &[Premise]| holds(&[Step::Bounds(bounds(text), premises.into())]);
    assert!(gives("x<=3 y<=3 x<4 x>=0 x>-1", &[A]) && !gives("x<=2", &[A]) && !gives("x<=3", &[]));
    assert!(gives("z>=0", &[B]) && !gives("z>0", &[B]) && !gives("z<=99", &[B]));
    // The cutoff is strict, and so is what follows from it.
    assert!(gives("z<3 z<=3 x<=5", &[Cutoff, B]) && !gives("x<=4", &[Cutoff, B]));
    assert!(!gives("x<=5", &[B, Cutoff]) && !gives("x<=3", &[Row(0, Lower)]));
    assert_eq!(fault(&[Step::Bounds(bounds("w<=0"), Vec::new())]), "a variable does not exist");

    // Only the bounds that a step states are kept.
    let first = Step::Bounds(bounds("x<=3"), vec![A]);
    let then = |text: &str| holds(&[first.clone(), Step::Bounds(bounds(text), Vec::new())]);
    assert!(then("x<=3") && !then("y<=3"));
}

#[test]
fn bounds_that_never_hold_together() {
    let never = |text: &str, argument: Argument| Step::Never(bounds(text), argument);
    assert!(holds(&[never("x>=2 y>=2", by(&[A]))]) && holds(&[never("x>1 y>3/2", add(&[(A, 5)]))]));
    assert!(!holds(&[never("x>=2 y>=1", by(&[A]))]) && !holds(&[never("x>=4", by(&[]))]));
    assert!(
        holds(&[never("x>=2 z<1", add(&[(B, 1)]))])
            && !holds(&[never("x>=2 z<=1", add(&[(B, 1)]))])
    );
    assert!(holds(&[never("z>1 z<=1", by(&[]))]) && !holds(&[never("z>=1 z<=1", by(&[]))]));
    assert!(holds(&[never("x>=6", add(&[(B, 1), (Cutoff, 2)]))]));
    assert!(!holds(&[never("x>=5", add(&[(B, 1), (Cutoff, 2)]))]));
    assert!(holds(&[never("x>=2 y<=3 z<1", by(&[B]))]));

    let first = never("x>=2 y>=2", by(&[A]));
    let then = |step: Step| fault(&[first.clone(), step]);
    assert_eq!(then(never("x>=3 y>=2", by(&[FIRST]))), "");
    assert_eq!(then(never("x>=3", by(&[FIRST]))), "the argument ends in no contradiction");
    assert_eq!(then(never("x>=1", by(&[FIRST]))), "a step is used outside its assumptions");
    assert_eq!(then(never("", by(&[]))), "the argument ends in no contradiction");
    assert_eq!(then(never("", by(&[Premise::Step(1)]))), "a premise is no row that holds here");
    // The last bound is denied, and the denial of a strict bound is not strict.
    let first = never("x>=0 z<0", by(&[B]));
    let gives = |text: &str| holds(&[first.clone(), Step::Bounds(bounds(text), vec![FIRST])]);
    assert!(gives("z>=0") && !gives("z>0"));
}

#[test]
fn sums() {
    let sum = |weights: &[(Premise, i64)]| Step::Sum(add(weights).add);
    let gives = |step: Step, text: &str| fault(&[step, Step::Bounds(bounds(text), vec![FIRST])]);
    assert_eq!(gives(sum(&[(B, 1), (Cutoff, 2)]), "x<=5"), "");
    assert_ne!(gives(sum(&[(B, 1), (Cutoff, 2)]), "x<=4"), "");
    assert_ne!(gives(sum(&[(B, 1)]), "z>=0"), "", "a sum tightens only integer variables");
    assert_eq!(gives(sum(&[(A, -1)]), "x>=0"), "a multiplier is not positive");
    assert_eq!(gives(sum(&[(A, 0)]), "x>=0"), "a multiplier is not positive");
    assert!(!holds(&[sum(&[(Denial, 1)])]) && !holds(&[sum(&[(Case, 1)])]));
}

#[test]
fn rounding() {
    let round = |text: &str, weight: i64| Step::Round(row(text), add(&[(Denial, weight), (A, 1)]));
    assert!(holds(&[round("1 1 <= 3", 2)]) && holds(&[round("1 1 < 4", 2)]));
    assert!(!holds(&[round("1 1 <= 2", 2)]) && !holds(&[round("1 1 < 3", 2)]));
    for broken in ["1/2 1/2 <= 3/2", "1 1 1 <= 3"] {
        assert_eq!(
            fault(&[round(broken, 4)]),
            "a combination that need not be whole is taken to be"
        );
    }
    for odd in [vec![(0, Number::ONE), (0, Number::ONE)], vec![(0, Number::ZERO)]] {
        let step = Step::Round(Inequality { terms: odd, ..row("<= 99") }, by(&[Denial]));
        assert_eq!(fault(&[step]), "a row has a variable twice, or with the coefficient 0");
    }
    // The denial lasts for its own step alone.
    assert!(!holds(&[round("1 1 <= 3", 2), Step::Never(Vec::new(), add(&[(Denial, 2), (A, 1)]))]));
    assert!(holds(&[round("1 1 <= 3", 2), Step::Never(bounds("x>=3 y>=1"), by(&[FIRST]))]));
}

#[test]
fn splits() {
    let split = |text: &str, on: &str, at_most: &str, at_least: &str| {
        let cases = [add(&[(Denial, 1), (Case, 1)]), add(&[(Case, 2), (A, 1)])];
        let split =
            Split { terms: terms(on), at_most: number(at_most), at_least: number(at_least), cases };
        fault(&[Step::Split(row(text), Box::new(split))])
    };
    assert_eq!(split("1 1 <= 3", "1 1", "3", "4"), "");
    assert_eq!(split("1 1 <= 7/2", "1 1", "7/2", "4"), "");
    assert_eq!(split("1 1 <= 2", "1 1", "2", "4"), "the split leaves a gap between 2 and 4");
    for (text, at_most, at_least) in [("1 1 < 3", "3", "4"), ("1 1 <= 2", "2", "3")] {
        assert_eq!(split(text, "1 1", at_most, at_least), "the argument ends in no contradiction");
    }
    assert!(split("1 1 <= 3", "1 1 1", "3", "4").contains("need not be whole"));
    assert_eq!(split("1 1 0 1 <= 3", "1 1", "3", "4"), "a variable does not exist");
}

#[test]
fn a_defined_variable_is_whole_and_equals_its_combination() {
    let define = |text: &str| Step::Define(terms(text));
    let gives = |text: &str, side: Side| {
        holds(&[define("1 -2"), Step::Bounds(bounds(text), vec![Row(2, side)])])
    };
    assert!(
        gives("w<=9", Lower)
            && gives("w>=-18", Upper)
            && !gives("w<=8", Lower)
            && !gives("w>=-17", Upper)
    );
    assert!(holds(&[define("1 -2"), Step::Never(bounds("w>0 w<1"), by(&[]))]));
    assert!(!holds(&[define("1 0 1")]) && !holds(&[define("1/2")]));
}

#[test]
fn the_cutoff_is_a_whole_step_better() {
    let mut model = model();
    let (x, y) = (model.variable("x").unwrap(), model.variable("y").unwrap());
    let shown = |model: &Model, value: &str| {
        let Inequality { terms, most, strict } = model.raw().cutoff(&number(value));
        (terms, most, strict)
    };
    assert_eq!(shown(&model, "3"), (terms("0 0 1"), number("3"), true));
    model.minimize(4 * x + 6 * y + 1);
    assert_eq!(shown(&model, "9"), (terms("4 6"), number("6"), false));
    assert_eq!(shown(&model, "10"), (terms("4 6"), number("8"), false));
    model.maximize(x * 0.5 + y + 1);
    assert_eq!(shown(&model, "4"), (terms("-1 -2"), number("-7"), false));
}

#[test]
fn a_whole_derivation() {
    let (mut model, end) = (model(), |premises: &[Premise]| Step::Never(Vec::new(), by(premises)));
    let check = |model: &Model, best: Option<&str>, steps: &[Step], point: Option<&str>| {
        let relaxed_point = point.map(|text| Vector::new(text.split(' ').map(number).collect()));
        let cases = Cases::Derived(Derivation { steps: steps.into(), relaxed_point });
        check_cases(model.raw(), best.map(number).as_ref(), &cases).is_ok()
    };
    let optimal = [end(&[Cutoff, B])];
    assert!(
        check(&model, Some("0"), &optimal, None) && !check(&model, Some("1/9"), &optimal, None)
    );
    assert!(
        !check(&model, Some("0"), &optimal, Some("0 0 0")) && !check(&model, Some("0"), &[], None)
    );
    assert!(!check(&model, None, &optimal, Some("0 0 0")));
    assert!(!check(&model, Some("9"), &[Step::Never(bounds("x>=4"), by(&[A]))], None));
    assert!(
        check_steps(model.raw(), Some(&Number::ZERO), &optimal, &|| require(false, String::new))
            .is_err()
    );

    model.set_bounds(model.variable("x").unwrap(), 0.25..=0.75);
    assert!(check(&model, None, &[end(&[])], Some("1/2 0 1")));
    assert!(
        !check(&model, None, &[end(&[])], Some("1 0 1")) && !check(&model, None, &[end(&[])], None)
    );
}

#[test]
fn a_row_tightens_a_bound_that_is_nearly_as_tight() {
    let step = |claim: &str, premises: &[Premise]| Step::Bounds(bounds(claim), premises.to_vec());
    assert!(holds(&[step("x<=4", &[A]), step("x<=3", &[A])]));
    assert!(holds(&[step("z<3 z>=-1", &[Cutoff, B]), step("z>=0", &[B])]));
    // Only the strictness of `z < 3` is left to give this one.
    assert!(holds(&[step("z<3 x<=6", &[Cutoff, B]), step("x<=5", &[B])]));
    assert!(!holds(&[step("z<=3 x<=6", &[Cutoff, B]), step("x<=5", &[B])]));
}

#[test]
fn an_argument_ends_at_its_contradiction() {
    assert!(holds(&[Step::Never(bounds("x>=4"), by(&[A, Case]))]));
    assert!(!holds(&[Step::Never(bounds("x>=3"), by(&[A, Case]))]));
}
