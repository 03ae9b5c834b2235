use exact_lp_model::{Expr, Model, ratio};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Diagnostics, Macro, check, compile, eval, token};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

fn expansion(model: &str) -> String {
    let code = compile(Macro::Lp, format!("exact_lp; {model}").parse().unwrap());
    prettyplease::unparse(&syn::parse_quote!(fn model() { #code }))
}

fn folded(model: &str) -> Model {
    let mut errors = Diagnostics::default();
    let tokens =
        token::read(model.parse::<proc_macro2::TokenStream>().unwrap().into_iter(), &mut errors);
    let program = check(Macro::Lp, &tokens, &mut errors);
    assert!(!errors.has_errors(), "{model}\n{}", errors.into_errors());
    eval::build(&program, |_| true).ok().unwrap().model
}

#[test]
fn a_literal_model_expands_to_flat_data() {
    insta::assert_snapshot!(expansion(
        "min 3x + 2(y + 0.1) - x/3; cap: x + y <= 1e30; 1 <= x <= 3; free y"
    ));
}

#[test]
fn data_expands_to_loops() {
    insta::assert_snapshot!(expansion(
        "param cost; var x[i in items]; min sum(cost[i] x[i] for i in items if i > 0);
         step[t in 1..n]: x[t] - x[t - 1] <= {limit}"
    ));
}

const NAMES: [&str; 4] = ["x", "y", "z", "w_1"];

/// A term's text, its variable if it has one, and its coefficient.
type Term = (String, Option<usize>, (i128, i128));

fn term() -> impl Strategy<Value = Term> {
    (0..NAMES.len(), 1..2000i128, 1..9i128, 0..12).prop_map(|(variable, p, q, spelling)| {
        let x = NAMES[variable];
        let (text, value) = match spelling {
            0 => (x.to_owned(), (1, 1)),
            1 => (format!("{p}{x}"), (p, 1)),
            2 => (format!("{p} {x}"), (p, 1)),
            3 => (format!("{p}*{x}"), (p, 1)),
            4 => (format!("{x}*{p}/{q}"), (p, q)),
            5 => (format!("{p}/{q} {x}"), (p, q)),
            6 => (format!("{p}.{q}{x}"), (10 * p + q, 10)),
            7 => (format!("{p}e-{q}{x}"), (p, 10i128.pow(q as u32))),
            8 => (format!("{q}({p}{x} - {x})"), (q * (p - 1), 1)),
            9 => (format!("{p}_000_000_000_000_000_000_000{x}"), (p * 10i128.pow(21), 1)),
            10 => (format!("-(.{q}{x})"), (-q, 10)),
            _ => return (format!("{p}/{q}"), None, (p, q)),
        };
        (text, Some(variable), value)
    })
}

fn sum() -> impl Strategy<Value = Vec<(bool, Term)>> {
    prop::collection::vec((any::<bool>(), term()), 1..6)
}

fn written(sum: &[(bool, Term)]) -> String {
    sum.iter()
        .map(|(minus, term)| format!("{} {} ", if *minus { '-' } else { '+' }, term.0))
        .collect()
}

fn built(model: &Model, sum: &[(bool, Term)]) -> Expr {
    let term = |(minus, (_, variable, (p, q))): &(bool, Term)| {
        let unit = variable.map_or(Expr::from(1), |at| model.variable(NAMES[at]).unwrap().into());
        unit * ratio(if *minus { -p } else { *p }, *q)
    };
    sum.iter().map(term).sum()
}

/// Pieces of the language, and of things that are not it.
const FRAGMENTS: &str = "x y i inf min max var free int bin param expect optimal infeasible sum abs for in if let use or implies \
    subject to self crate Self _ r#type r#fn true as 0 1 3x 2e1 1e99999 0x1 0b12 3f32 2. 1_ 9self \"s\" 'c' b'x' 'a \
    ; ; ; , : :: . .. + - * / ^ % & | ! # $ ? < > = <= <= >= == != () [] {} (,) [,] [i] [0] [i-] [(,)] [(i,,1)] (x)";

fn soup() -> impl Strategy<Value = String> {
    let phrases = [
        "var x[i in s];",
        "var y[(i, j) in s];",
        "param p;",
        "p",
        "x[i]",
        "for i in s",
        "c:",
        "x <= 1",
        "let e = abs(x);",
        "[i,_]",
        "max(x, y)",
        "b = 1 implies",
        "expect optimal;",
    ];
    let words: Vec<&str> = FRAGMENTS.split(' ').chain(phrases).chain(phrases).collect();
    let word = prop::sample::select(words).prop_map(String::from);
    let nested = word.clone().prop_recursive(3, 20, 6, |inner| {
        (prop::collection::vec(inner, 0..6), 0..3usize)
            .prop_map(|(words, kind)| {
                format!("{}{}{}", &"([{"[kind..=kind], words.join(" "), &")]}"[kind..=kind])
            })
            .boxed()
    });
    prop::collection::vec(prop_oneof![4 => word, 1 => nested], 0..9)
        .prop_map(|words| words.join(" "))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tokens_fold_to_the_model_that_the_builder_gives(
        maximize: bool,
        objective in sum(),
        rows in prop::collection::vec((sum(), sum(), 0..4), 0..5),
        bounds in prop::collection::vec((-9..9, 0..9, 0..3), NAMES.len()),
    ) {
        let mut model = Model::new();
        let mut text = format!("var {};", NAMES.join(", "));
        for (name, (lower, width, kind)) in NAMES.iter().zip(bounds) {
            let upper = lower + width;
            let (statements, _) = match kind {
                0 => (format!("{lower} <= {name} <= {upper};"), model.add_variable(name, lower..=upper)),
                1 => (format!("free {name}; {upper} >= {name};"), model.add_variable(name, ..=upper)),
                _ => (format!("int {name}; {name} >= {lower};"), model.add_integer(name, lower..)),
            };
            text += &statements;
        }
        text += &format!("{} {};", if maximize { "max" } else { "min" }, written(&objective));
        let objective = built(&model, &objective);
        if maximize { model.maximize(objective) } else { model.minimize(objective) }
        for (number, (left, right, kind)) in rows.iter().enumerate() {
            let (a, b, left, right) = (written(left), written(right), built(&model, left), built(&model, right));
            let (relation, written) = match kind {
                0 => (left.leq(right), format!("{a} <= {b}")),
                1 => (left.geq(right), format!("{a} >= {b}")),
                2 => (left.equals(right), format!("{a} = {b}")),
                _ => (left.within(-3..=7), format!("7 >= {a} >= -3")),
            };
            model.add_constraint(format!("c{number}"), relation);
            text += &format!("c{number}: {written};");
        }
        prop_assert_eq!(folded(&text), model, "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_tokens_give_a_model_or_an_error(start in "(|in m; use m.y; |var x\\[i in s\\]; param p; )(|min |x\\[i\\] <= )", soup in soup()) {
        if let Ok(tokens) = format!("exact_lp; {start}{soup}").parse() {
            let output = compile(Macro::Lp, tokens).to_string();
            prop_assert!(output.contains("compile_error") != output.contains("__fault . report"));
        }
    }
}
