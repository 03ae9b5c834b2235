//! Random models. Each node of a model's tree has its text, and says what it means by the public
//! builder alone.

mod expressions;
pub mod logic;
pub mod programs;
mod statements;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use exact_lp::prelude::*;
use statements::Reference;

pub const CASES: u64 = 300;
/// Every index is below this.
const SIZE: usize = 4;
const SCALARS: [&str; 6] = ["x", "y", "w_1", "sum", "p", "q"];

/// The Rust values that the models use.
pub struct Data {
    pub n: i32,
    pub rate: f64,
    pub third: Rational,
    pub cost: [i64; SIZE],
    pub table: Vec<Vec<f64>>,
    pub kind: [usize; SIZE],
    pub items: Vec<usize>,
    pub next: HashMap<usize, Vec<usize>>,
    pub miles: BTreeMap<(usize, usize), u8>,
}

impl Data {
    pub fn new() -> Self {
        let pairs = (0..SIZE).flat_map(|i| (0..SIZE).map(move |j| (i, j)));
        Self {
            n: 3,
            rate: 0.1,
            third: ratio(1, 3),
            cost: [4, -2, 0, 7],
            table: (0..SIZE)
                .map(|i| (0..SIZE).map(|j| (3 * i + j) as f64 / 4.0).collect())
                .collect(),
            kind: [2, 0, 3, 1],
            items: vec![3, 0, 2],
            next: (0..SIZE).map(|i| (i, (i + 1..SIZE).collect())).collect(),
            miles: pairs.map(|(i, j)| ((i, j), (5 * i + j) as u8)).collect(),
        }
    }
}

const PRELUDE: &str = "let Data { n, rate, third, cost, table, kind, items, next, miles } = data; \
    let twice = |k: usize| 2 * k;";
const PARAMS: &str = "param data, n, rate, third, cost, table, miles, twice";

/// What a node's meaning may depend on.
struct Context<'a> {
    data: &'a Data,
    model: &'a Model,
    /// The values of the indices in scope, outermost first.
    indices: &'a [usize],
}

type Meaning<T> = Rc<dyn Fn(&Context) -> T>;

struct Node<T> {
    text: String,
    meaning: Meaning<T>,
}

fn node<T>(text: impl Into<String>, meaning: impl Fn(&Context) -> T + 'static) -> Node<T> {
    Node { text: text.into(), meaning: Rc::new(meaning) }
}

impl<T> Node<T> {
    fn at(&self, context: &Context) -> T {
        (self.meaning)(context)
    }
}

struct Generator {
    random: fastrand::Rng,
    /// Whether the model is all numbers, so that `expect` can take it.
    is_literal: bool,
    /// How many indices are in scope.
    depth: usize,
    /// What the macro around the model forwards to it.
    fragments: Vec<String>,
}

pub struct Case {
    /// The body of a function from `data` to the model.
    pub source: String,
    #[allow(dead_code, reason = "the build script needs only the source")]
    pub model: Model,
    #[allow(dead_code)]
    pub claim: Option<String>,
}

/// The answer as `expect` writes it, if that is quick to find.
pub fn outcome(model: &Model) -> Option<String> {
    Some(match model.answer_with(&Options::new().node_limit(100)).ok()? {
        Answer::Optimal(best) => format!("optimal {}", best.objective()),
        Answer::Infeasible(_) => "infeasible".into(),
        _ => "unbounded".into(),
    })
}

pub fn case(seed: u64) -> Case {
    let (random, is_literal) = (fastrand::Rng::with_seed(seed), seed.is_multiple_of(2));
    let mut generator = Generator { random, is_literal, depth: 0, fragments: Vec::new() };
    let mut statements: Vec<_> =
        (0..generator.below(6)).map(|number| generator.statement(number)).collect();
    if generator.below(8) > 0 {
        statements.insert(generator.below(statements.len() + 1), generator.objective());
    }
    let mut lines: Vec<String> =
        statements.iter().map(|statement| statement.text.clone()).collect();

    let mut names: Vec<String> = SCALARS.map(String::from).into();
    let is_undeclared = is_literal && generator.random.bool();
    if is_undeclared {
        // Without `var`, variables come in the order of their first mention.
        let text = lines.join(";");
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let words: Vec<&str> = words.collect();
        let first = |name: &String| {
            let is_glued =
                |word: &str| word.starts_with(|c: char| c.is_ascii_digit()) && word.ends_with(name);
            words.iter().position(|word| word == name || is_glued(word))
        };
        names.retain(|name| first(name).is_some());
        names.sort_by_key(first);
    } else {
        generator.random.shuffle(&mut names);
        let mut declared = names.clone();
        if !is_literal {
            declared.push("u[i in 0..4], v[i in 0..4, j in 0..=3]".into());
            names.extend((0..SIZE).map(|i| format!("u[{i}]")));
            names.extend((0..SIZE * SIZE).map(|k| format!("v[{}, {}]", k / SIZE, k % SIZE)));
            lines.push(PARAMS.into());
        }
        lines.insert(0, format!("var {}", declared.join(", ")));
    }

    let (data, mut reference) = (Data::new(), Reference::new(&names));
    let handles = reference.model.clone();
    for statement in &statements {
        let effects = statement.at(&Context { data: &data, model: &handles, indices: &[] });
        effects.into_iter().for_each(|effect| reference.apply(effect));
    }
    let model = reference.finish();
    // A claim cannot rest on a name that may be meant as a Rust value.
    let claim = (is_literal && !is_undeclared).then(|| outcome(&model)).flatten();
    lines.extend(claim.iter().map(|claim| format!("expect {claim}")));
    let parameters: Vec<String> =
        (0..generator.fragments.len()).map(|k| format!("$e{k}:expr")).collect();
    let source = format!(
        "{PRELUDE}\nmacro_rules! model {{ ({}) => {{ lp! {{\n{}\n}} }} }}\nmodel!({}).into()",
        parameters.join(", "),
        lines.join(";\n"),
        generator.fragments.join(", "),
    );
    Case { source, model, claim }
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.random.u32(..limit as u32) as usize
    }

    /// One of so many kinds, of which a literal model has only the first few.
    fn kind(&mut self, literal: usize, all: usize) -> usize {
        self.below(if self.is_literal { literal } else { all })
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}
