//! From tokens to [`syntax`](crate::syntax).

mod call;
mod claim;
mod declaration;
mod expression;
mod foreign;
mod generators;
mod list;
mod literal;
mod logic;
mod objective;
mod path;
mod relation;
mod split;

use std::collections::HashMap;

use proc_macro2::{Delimiter, Span};

use crate::diagnostic::{Checked, Diagnostics, Reading};
use crate::syntax::{Body, Generator, Name, Source, Statement};
use crate::token::{self, Kind, Token};

pub use call::is_slice;
use literal::suffix;
pub use literal::{is_number_type, type_limit};
use split::{Opening, opening};
pub use split::{is_sense, label_length};

struct Parser<'e> {
    errors: &'e mut Diagnostics,
    mentioned: HashMap<String, Span>,
    /// Whether every name is a Rust value, as in a forwarded fragment that has no variables.
    all_data: bool,
    /// How many loops enclose what is being read.
    loops: usize,
    /// The words of the language that a `param` or an index has taken as its name.
    data: Vec<String>,
    /// Whether the text is being tried as a plain relation, in which the words of logic are names.
    is_linear: bool,
    /// The statements of the whole model.
    statements: &'e [&'e [Token]],
}

/// Whether the language has a use for this word within a formula.
fn is_word(word: &str) -> bool {
    call::function(word).is_some()
        || matches!(word, "sum" | "dual" | "not" | "and" | "or" | "implies" | "iff")
}

pub fn parse<'a>(tokens: &'a [Token], errors: &mut Diagnostics) -> Source<'a> {
    let mut source = Source::default();
    let statements = split::statements(tokens, errors);
    let mut parser = Parser { statements: &statements, ..Parser::new(errors) };
    let params = statements
        .iter()
        .filter(|tokens| matches!(opening(tokens), Some(Opening::Params | Opening::Constants)));
    let pairs = params.flat_map(|tokens| tokens.windows(2));
    let params = pairs.filter(|pair| !pair[0].is_word("as")).filter_map(|pair| Name::of(&pair[1]));
    let data: Vec<String> = params.map(|name| name.text).filter(|name| is_word(name)).collect();
    for &tokens in &statements {
        parser.data.clone_from(&data);
        parser.loops = 0;
        match parser.statement(tokens) {
            Ok(statement) => source.statements.push(statement),
            Err(_) => source.unread.extend(tokens.iter().filter_map(name_in)),
        }
    }
    Source { mentioned: parser.mentioned, ..source }
}

/// The name that a token is, or that is glued to its end.
pub fn name_in(token: &Token) -> Option<String> {
    match &token.kind {
        Kind::Literal(text) => suffix(text).map(str::to_owned),
        _ => Name::of(token).map(|name| name.text),
    }
}

impl<'e> Parser<'e> {
    fn new(errors: &'e mut Diagnostics) -> Self {
        Self {
            errors,
            mentioned: HashMap::new(),
            all_data: false,
            loops: 0,
            data: Vec::new(),
            is_linear: false,
            statements: &[],
        }
    }

    fn is_data(&self, word: &str) -> bool {
        self.data.iter().any(|name| name == word)
    }

    /// Reads some text in one of the ways that it may be meant, and leaves no trace of that.
    fn reading<T>(&self, read: impl FnOnce(&mut Parser) -> Checked<T>) -> Reading<T> {
        Reading::new(|errors| {
            read(&mut Parser {
                loops: self.loops,
                data: self.data.clone(),
                is_linear: self.is_linear,
                ..Parser::new(errors)
            })
        })
    }

    fn mention(&mut self, name: &Name) {
        if !self.mentioned.contains_key(&name.text) {
            self.mentioned.insert(name.text.clone(), name.span);
        }
    }

    fn statement<'a>(&mut self, tokens: &'a [Token]) -> Checked<Statement<'a>> {
        foreign::check(tokens, self.errors)?;
        let (label, rest) = tokens.split_at(label_length(tokens));
        let (rest, trailing) = generators::split_at_for(rest);
        let mut generators: Vec<Generator> = Vec::new();
        if let [_, brackets, _] = label {
            let inner = brackets.inside(Delimiter::Bracket).unwrap_or_default();
            generators = self.generators(inner, brackets)?;
        }
        if let Some((keyword, trailing)) = trailing {
            generators.extend(self.generators(trailing, keyword)?);
        }
        if rest.is_empty() {
            let help = "write one, as in `cap: x + y <= 4`";
            return Err(self.errors.report(token::site(tokens), "a constraint is missing", help));
        }
        let is_term =
            matches!(opening(rest), Some(Opening::Objective { .. } | Opening::Let | Opening::In));
        let (rest, condition) = if is_term { (rest, None) } else { self.condition(rest)? };
        let body = self.body(rest)?;
        let is_constraint = matches!(body, Body::Constraint(_) | Body::Claim(_));
        let takes_label = is_constraint || matches!(body, Body::Expect(_) | Body::Dual(..));
        if !label.is_empty() && !takes_label {
            let problem = "only a constraint or a claim can have a label";
            self.errors.report(token::site(label), problem, "remove it");
        }
        let repeats = is_constraint || matches!(body, Body::Declaration { mark: Some(_), .. });
        if condition.is_some() && !repeats {
            let help =
                "only a constraint, a bound, a claim, `free`, `int` and `bin` can: remove the `if`";
            return Err(self.errors.report(
                token::site(tokens),
                "this statement cannot have a condition",
                help,
            ));
        }
        if let Some((keyword, _)) = trailing.filter(|_| !repeats) {
            let help = match body {
                Body::Objectives(_) => "to add up terms, write `sum(… for i in set)`",
                Body::Declaration { .. } => "declare a family as `var x[i in set]`",
                Body::Let(..) => {
                    "write `let e[i in set] = …` for a family, or `sum(… for i in set)`"
                }
                _ => "remove the `for`",
            };
            return Err(self.errors.report(keyword.site(), "this statement cannot repeat", help));
        }
        if let [word, _] = label
            && let Some(text @ ("prove" | "expect")) = word.word()
        {
            self.errors.warn(
                word.span(),
                format_args!("`{text}` is the label of a constraint here, and nothing is proven"),
                format_args!("for a claim, remove the `:`; for a label, write `r#{text}:`"),
            );
        }
        let label = label.first().and_then(Name::of).filter(|_| takes_label);
        Ok(Statement { tokens, label, generators, condition, body })
    }

    fn body<'a>(&mut self, tokens: &'a [Token]) -> Checked<Body<'a>> {
        match (opening(tokens), tokens) {
            _ if claim::is_claim(tokens) => self.claim(tokens),
            (Some(Opening::Objective { maximize }), [keyword, rest @ ..]) => {
                self.objective(maximize, keyword, rest)
            }
            (Some(Opening::Declaration(mark)), [keyword, rest @ ..]) => {
                self.declaration(mark, keyword, rest)
            }
            (Some(Opening::Params), [keyword, rest @ ..]) => self.params(keyword, rest),
            (Some(Opening::Constants), [keyword, rest @ ..]) => self.constants(keyword, rest),
            (Some(Opening::Expect), [_, rest @ ..]) => self.outcome(tokens, rest).map(Body::Expect),
            (Some(Opening::Let), [keyword, rest @ ..]) => self.definition(keyword, rest),
            (Some(Opening::In), [keyword, rest @ ..]) => self.model(keyword, rest),
            (Some(Opening::Use), [keyword, rest @ ..]) => self.imports(keyword, rest),
            _ => match logic::enclosed(tokens) {
                Some(inner) => self.body(inner),
                None => self.formula(tokens).map(Body::Constraint),
            },
        }
    }
}
