//! A model as it was written. No name has a meaning yet.

use std::collections::HashSet;

use exact_lp_model::internal::{Mark, Number};
use proc_macro2::{Ident, Span};

use crate::diagnostic::Site;
use crate::token::{self, Token};

#[derive(Debug, Default)]
pub struct Source<'a> {
    pub statements: Vec<Statement<'a>>,
    /// Every name that is written out in an expression.
    pub mentioned: HashSet<String>,
    /// The names in statements that could not be read. Little can be assumed about them.
    pub unread: HashSet<String>,
}

/// An identifier, without its `r#`.
#[derive(Debug, Clone)]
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

#[derive(Debug)]
pub struct Statement<'a> {
    pub tokens: &'a [Token],
    pub label: Option<Name>,
    /// Those after the label, then those after `for`.
    pub generators: Vec<Generator<'a>>,
    pub body: Body<'a>,
}

#[derive(Debug)]
pub enum Body<'a> {
    Objective {
        maximize: bool,
        expr: Expr<'a>,
    },
    /// Two or three sides, each of which may be a list of variables.
    Relation {
        sides: Vec<Vec<Expr<'a>>>,
        comparison: Comparison,
    },
    /// `var` has no mark.
    Declaration {
        mark: Option<Mark>,
        items: Vec<Declared<'a>>,
    },
    Params(Vec<Name>),
    Expect(Claim<Expr<'a>>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Debug)]
pub enum Claim<T> {
    Optimal(Option<T>),
    Infeasible,
    Unbounded,
}

/// `x`, `x[i in set]` or `x[3]`, after `var`, `free`, `int` or `bin`.
#[derive(Debug)]
pub struct Declared<'a> {
    pub name: Name,
    pub generators: Vec<Generator<'a>>,
    /// The brackets, if they pick one member.
    pub member: Option<&'a Token>,
}

/// `pattern in set if filter`.
#[derive(Debug, Clone)]
pub struct Generator<'a> {
    pub pattern: &'a [Token],
    /// The names that the pattern binds.
    pub names: Vec<Name>,
    pub set: &'a [Token],
    pub filters: Vec<&'a [Token]>,
}

/// The names that these generators bind, which make up a key.
pub fn index_names<'g>(generators: &'g [Generator]) -> impl Iterator<Item = &'g Name> {
    generators.iter().flat_map(|generator| &generator.names)
}

#[derive(Debug)]
pub struct Expr<'a> {
    pub tokens: &'a [Token],
    pub kind: ExprKind<'a>,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    /// A number, and the names that would make its text mean something else as well.
    Number(Number, Vec<Rival>),
    Path(Path<'a>),
    /// `{…}`.
    Rust(&'a Token),
    /// A fragment from a `macro_rules!`, which may be data or a part of the model.
    Forwarded(&'a Token),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Expr<'a>)>),
    Product(Vec<(Operator, Expr<'a>)>),
    Power(Box<[Expr<'a>; 2]>),
    /// `sum(body for …)`.
    Over(Box<Expr<'a>>, Vec<Generator<'a>>),
}

impl Expr<'_> {
    pub fn site(&self) -> Site {
        token::site(self.tokens)
    }
}

/// A name and the indices, fields and calls after it.
#[derive(Debug, Clone)]
pub struct Path<'a> {
    pub root: Name,
    pub postfix: &'a [Token],
    /// The name's own token. It has none if it is glued to a number, as in `3x`.
    pub token: Option<&'a Token>,
}

/// How a factor joins those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Times,
    /// With no sign between, as in `3x`.
    Beside,
    Over,
}

/// Another reading of a literal: `2e1` as `2` times `e1`.
#[derive(Debug)]
pub struct Rival {
    pub name: String,
    /// The literal with a space before the name.
    pub spaced: String,
}
