//! A model as it was written. No name has a meaning yet.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::{Function, Mark};
use proc_macro2::{Ident, Span};

use crate::diagnostic::{Reading, Site};
use crate::rust::Rust;
use crate::token::{self, Token};

#[derive(Default)]
pub struct Source<'a> {
    pub statements: Vec<Statement<'a>>,
    /// Every name that is written out in an expression, with where it is first.
    pub mentioned: HashMap<String, Span>,
    /// The names in statements that could not be read. Little can be assumed about them.
    pub unread: HashSet<String>,
}

/// An identifier, without its `r#`.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The words that can be a field's name only after `r#`.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

impl Name {
    pub fn of(token: &Token) -> Option<Self> {
        let (word, span) = (token.bare().word()?, token.bare().span());
        Some(Self { text: word.strip_prefix("r#").unwrap_or(word).to_owned(), span })
    }

    pub fn of_ident(ident: &Ident) -> Self {
        Self { text: syn::ext::IdentExt::unraw(ident).to_string(), span: ident.span() }
    }

    pub fn site(&self) -> Site {
        self.span.into()
    }

    /// Whether Rust allows no field of this name.
    pub fn is_reserved(&self) -> bool {
        matches!(&*self.text, "self" | "Self" | "super" | "crate" | "$crate" | "_")
    }

    pub fn ident(&self) -> Ident {
        if KEYWORDS.split(' ').any(|keyword| keyword == self.text) {
            Ident::new_raw(&self.text, self.span)
        } else {
            Ident::new(&self.text, self.span)
        }
    }
}

pub struct Statement<'a> {
    pub tokens: &'a [Token],
    pub label: Option<Name>,
    /// Those after the label, then those after `for`.
    pub generators: Vec<Generator>,
    /// What follows an `if` that is before any `for`.
    pub condition: Option<Rust>,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    /// For each rank, whether to maximize, and what.
    Objectives(Vec<(bool, Expr<'a>)>),
    /// A formula, which may be just a relation.
    Constraint(Expr<'a>),
    /// `let name[generators] = …`.
    Let(Name, Vec<Generator>, Expr<'a>),
    /// `in model`.
    In(Rust),
    /// `use value as name, …`.
    Use(Vec<(Rust, Name)>),
    /// `var` has no mark.
    Declaration {
        mark: Option<Mark>,
        items: Vec<Declared<'a>>,
    },
    /// Each with whether its floats mean their binary values.
    Params(Vec<(Name, bool)>),
    /// After `const` or `generic`, each with its stated value.
    Constants(Vec<(Constant, Option<Expr<'a>>)>),
    /// `expect dual(label[indices]) = value`.
    Dual(Name, Vec<Rust>, Expr<'a>),
    Expect(Outcome<Expr<'a>>),
    Claim(Box<Claim<'a>>),
    /// `let name = […]`.
    Table(Name, Table<Expr<'a>>),
}

/// One of the program's integer constants.
#[derive(Clone)]
pub struct Constant {
    pub name: Name,
    /// What it is in Rust, unless that is its name.
    pub path: Option<Rust>,
    pub is_generic: bool,
}

/// `prove R` or `expect R`.
pub struct Claim<'a> {
    pub word: &'a Token,
    /// A formula.
    pub body: Reading<Expr<'a>>,
    /// The whole as a constraint, with that word as a name.
    pub rival: Reading<Expr<'a>>,
    /// Whether a `*` follows the word. After a name, that is no dereference.
    pub is_product: bool,
}

/// Data that is written out, with numbers of type `T`.
pub enum Table<T> {
    List(Vec<Self>),
    Tuple(Vec<Self>),
    Number(T),
    Text(String),
    Truth(bool),
}

pub struct Relation<'a> {
    /// Two or three, each of which may be a list of variables.
    pub sides: Vec<Vec<Expr<'a>>>,
    /// The way that it points, strict or not.
    pub comparison: Comparison,
    /// What stands between each two sides.
    pub signs: Vec<Function>,
}

/// Logic that is also a relation, in which its first word of logic is a name.
pub struct Twofold<'a> {
    pub logic: Expr<'a>,
    pub rival: Reading<Relation<'a>>,
    /// That word, and all that follows it.
    pub word: &'a [Token],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    AtLeast,
    Equal,
}

impl Comparison {
    /// The same comparison, seen from its other side.
    pub fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

pub enum Outcome<T> {
    Optimal(Option<T>),
    Unique,
    Infeasible,
    Unbounded,
}

/// `x`, `x[i in set]` or `x[3]`, after `var`, `free`, `int` or `bin`.
pub struct Declared<'a> {
    pub name: Name,
    pub generators: Vec<Generator>,
    /// The brackets and what is in them, if they pick one member.
    pub member: Option<(&'a Token, Vec<Rust>)>,
    /// The least and the greatest value of its type, if it has one.
    pub range: Option<[Number; 2]>,
}

/// `pattern in set if filter`.
#[derive(Clone)]
pub struct Generator {
    pub pattern: Rc<syn::Pat>,
    /// The names that the pattern binds.
    pub names: Vec<Name>,
    pub set: Set,
    pub span: Span,
    pub filters: Vec<Rust>,
}

#[derive(Clone)]
pub enum Set {
    /// A place such as `plants`, `self.plants` or `next[i]`, which is borrowed.
    Named(Datum),
    Computed(Rust),
}

impl Set {
    /// Its name, if it is nothing but that.
    pub fn name(&self) -> Option<Name> {
        if let Self::Named(datum) = self { datum.name() } else { None }
    }
}

impl Datum {
    /// Its name, if nothing follows that.
    pub fn name(&self) -> Option<Name> {
        let syn::Expr::Path(path) = &*self.start else { return None };
        path.path.get_ident().filter(|_| self.entries.is_empty()).map(Name::of_ident)
    }
}

/// A Rust value, as a name and what follows it: `foods[i].facts[j]`.
#[derive(Clone)]
pub struct Datum {
    /// What comes before the first brackets.
    pub start: Rust,
    pub entries: Vec<Entry>,
    /// How many `*` stand before it.
    pub derefs: usize,
    pub span: Span,
}

/// A pair of brackets in a [`Datum`].
#[derive(Clone)]
pub struct Entry {
    /// The text before the brackets.
    pub table: String,
    pub indices: Vec<Rust>,
    pub span: Span,
    /// The fields and calls up to the next brackets, applied to `*` [`Entry::found`].
    pub then: Rust,
}

impl Entry {
    /// The variable that holds a reference to the entry.
    pub fn found(span: Span) -> Ident {
        Ident::new("__entry", Span::mixed_site().located_at(span))
    }
}

/// The names that these generators bind, which make up a key.
pub fn index_names(generators: &[Generator]) -> impl Iterator<Item = &Name> {
    generators.iter().flat_map(|generator| &generator.names)
}

pub struct Expr<'a> {
    pub tokens: &'a [Token],
    pub kind: ExprKind<'a>,
}

pub enum ExprKind<'a> {
    /// A number, and the names that would make its text mean something else as well.
    Number(Number, Vec<Rival>),
    Path(Path<'a>),
    /// `{…}`.
    Rust(Rust, Span),
    /// A fragment from a `macro_rules!`, which may be data or a part of the model.
    Forwarded(Box<Fragment<'a>>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Expr<'a>)>),
    Product(Vec<(Operator, Expr<'a>)>),
    Power(Box<[Expr<'a>; 2]>),
    /// `sum(…)`, or `(body if condition)`.
    Summation(Box<Repeated<'a>>),
    /// A term that is not linear, or a formula.
    Call(Function, Vec<Repeated<'a>>),
    Relation(Box<Relation<'a>>),
    Twofold(Box<Twofold<'a>>),
}

/// An expression that stands any number of times: `body if condition for generators`, or a slice.
pub struct Repeated<'a> {
    pub body: Expr<'a>,
    pub generators: Vec<Generator>,
    pub condition: Option<Rust>,
    pub is_slice: bool,
}

impl<'a> From<Expr<'a>> for Repeated<'a> {
    fn from(body: Expr<'a>) -> Self {
        Self { body, generators: Vec::new(), condition: None, is_slice: false }
    }
}

impl<'a> Expr<'a> {
    pub fn call(
        tokens: &'a [Token],
        function: Function,
        arguments: impl IntoIterator<Item = Self>,
    ) -> Self {
        Self {
            tokens,
            kind: ExprKind::Call(function, arguments.into_iter().map(Repeated::from).collect()),
        }
    }

    pub fn site(&self) -> Site {
        token::site(self.tokens)
    }
}

/// A name and the indices, fields and calls after it.
pub struct Path<'a> {
    pub root: Name,
    pub postfix: &'a [Token],
    /// Whether the name is glued to a number, as in `3x`.
    pub is_glued: bool,
    /// The whole as Rust, unless it is a name alone.
    pub datum: Option<Box<Reading<Datum>>>,
    /// If it ends in parentheses, the whole as a product: `rate(x + y)`.
    pub product: Option<Box<Reading<(Datum, Expr<'a>)>>>,
}

/// An `$e:expr` that another macro forwarded, in each way that it can be read.
pub struct Fragment<'a> {
    pub token: &'a Token,
    /// As a part of the model, with variables in it.
    pub algebra: Reading<Expr<'a>>,
    /// As the model's arithmetic on Rust values, with the names that those start with.
    pub arithmetic: Option<(Expr<'a>, Vec<String>)>,
    pub rust: Rust,
}

/// How a factor joins those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Times,
    /// With no sign between, as in `3x`.
    Beside,
    Divided,
}

/// Another reading of a literal: `2e1` as `2` times `e1`.
pub struct Rival {
    pub name: String,
    /// The literal with a space before the name.
    pub spaced: String,
}
