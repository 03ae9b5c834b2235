//! The Rust inside a model: sets, filters, patterns, indices and data. syn reads it, and its tokens
//! keep their spans, so that rustc gives its names their meaning and points its errors at them.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Pat, UnOp};

use crate::diagnostic::{Checked, Diagnostics, Site};
use crate::token::{self, Kind, Token};

pub type Rust = Rc<Expr>;

/// The tokens as they came. rustc ignores the invisible brackets of a forwarded expression when a
/// procedural macro hands them back, so those that matter become parentheses.
pub fn stream(tokens: &[Token]) -> TokenStream {
    let tree = |token: &Token| match &token.kind {
        Kind::Group(delimiter, inner) if is_or_has_fragment(token) => {
            let inner = stream(inner);
            let wraps = *delimiter == Delimiter::None
                && syn::parse2(inner.clone()).is_ok_and(|expr| has_operator(&expr));
            let mut group =
                Group::new(if wraps { Delimiter::Parenthesis } else { *delimiter }, inner);
            let span = token.span();
            group.set_span(if wraps { Span::mixed_site().located_at(span) } else { span });
            TokenTree::Group(group)
        }
        _ => token.tree.clone(),
    };
    tokens.iter().map(tree).collect()
}

fn is_or_has_fragment(token: &Token) -> bool {
    matches!(&token.kind, Kind::Group(delimiter, inner)
        if *delimiter == Delimiter::None || inner.iter().any(is_or_has_fragment))
}

fn has_operator(expr: &Expr) -> bool {
    use Expr::{Binary, Cast, Closure, Range, Reference, Unary};
    matches!(expr, Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Unary(_))
}

/// Passes on what syn found wrong with `tokens`.
pub fn checked<T>(
    result: syn::Result<T>,
    tokens: &[Token],
    errors: &mut Diagnostics,
) -> Checked<T> {
    result.map_err(|error| {
        // At the end of its input, syn has no token to blame.
        let is_at_end = error.to_string().starts_with("unexpected end");
        let site: Site = if is_at_end { token::site(tokens) } else { error.span().into() };
        errors.state(site, format_args!("this is not valid Rust: {error}"))
    })
}

/// An expression that rustc has read already, or will: what syn does not know is left to it.
pub fn opaque(token: &Token) -> Rust {
    let tokens = stream(std::slice::from_ref(token));
    Rc::new(syn::parse2(tokens.clone()).unwrap_or(Expr::Verbatim(tokens)))
}

pub fn name(ident: Ident) -> Rust {
    Rc::new(Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: ident.into() }))
}

/// Expressions with commas between them.
pub fn list(tokens: &[Token]) -> syn::Result<Vec<Rust>> {
    let list = Punctuated::<Expr, syn::Token![,]>::parse_terminated.parse2(stream(tokens))?;
    Ok(list.into_iter().map(Rc::new).collect())
}

/// The expression at the start of `tokens`, and the tokens after it.
pub fn prefix(tokens: &[Token]) -> syn::Result<(Rust, &[Token])> {
    let parse = |input: ParseStream| Ok((input.parse()?, input.parse::<TokenStream>()?));
    let (expr, rest) = parse.parse2(stream(tokens))?;
    Ok((Rc::new(expr), &tokens[tokens.len().saturating_sub(rest.into_iter().count())..]))
}

/// A pattern, and the names that it binds.
pub fn pattern(tokens: &[Token]) -> syn::Result<(Pat, Vec<Ident>)> {
    let (mut pattern, mut survey) = (Pat::parse_single.parse2(stream(tokens))?, Survey::default());
    survey.visit_pat_mut(&mut pattern);
    Ok((pattern, survey.bound))
}

/// The expression inside any parentheses.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(paren) => bare(&paren.expr),
        Expr::Group(group) => bare(&group.expr),
        _ => expr,
    }
}

/// Whether this is the `_` of a slice.
pub fn is_blank(expr: &Expr) -> bool {
    matches!(bare(expr), Expr::Infer(_))
}

/// Whether an index stands for several, as `_` and a range do in a slice.
pub fn is_open(index: &Expr) -> bool {
    matches!(bare(index), Expr::Infer(_) | Expr::Range(_))
}

/// Whether there is a `..` among the tokens.
pub fn has_range(tokens: &[Token]) -> bool {
    let is_range = |token: &Token| token.inside(Delimiter::None).is_some_and(has_range);
    tokens.windows(2).any(|pair| pair[0].is('.') && pair[1].is('.')) || tokens.iter().any(is_range)
}

/// Whether the outermost operator is one of `+ - * / %`.
pub fn is_arithmetic(expr: &Expr) -> bool {
    use BinOp::{Add, Div, Mul, Rem, Sub};
    match bare(expr) {
        Expr::Binary(binary) => matches!(binary.op, Add(_) | Sub(_) | Mul(_) | Div(_) | Rem(_)),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)),
        _ => false,
    }
}

/// What the review of a model needs to know of some Rust.
#[derive(Default)]
pub struct Survey {
    /// The names that it uses as values, and does not bind itself.
    pub used: Vec<Ident>,
    pub bound: Vec<Ident>,
    /// The `^` and the `/` outside braces.
    pub carets: Vec<Span>,
    pub slashes: Vec<Span>,
    pub has_floats: bool,
    depth: usize,
}

impl Survey {
    pub fn of(expr: &Expr) -> Self {
        let mut survey = Self::default();
        survey.visit_expr_mut(&mut expr.clone());
        survey.used.retain(|name| !survey.bound.contains(name));
        survey
    }
}

impl VisitMut for Survey {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(path) => self.used.extend(path.path.get_ident().cloned()),
            // What is called is a function, and no value that a variable could be taken for.
            Expr::Call(call) => {
                return call.args.iter_mut().for_each(|arg| self.visit_expr_mut(arg));
            }
            Expr::Binary(binary) if self.depth == 0 => match binary.op {
                BinOp::BitXor(caret) => self.carets.push(caret.span),
                BinOp::Div(slash) => self.slashes.push(slash.span),
                _ => {}
            },
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.depth += 1;
        visit_mut::visit_block_mut(self, block);
        self.depth -= 1;
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_lit_float_mut(&mut self, _: &mut syn::LitFloat) {
        self.has_floats = true;
    }

    fn visit_type_path_mut(&mut self, path: &mut syn::TypePath) {
        self.has_floats |= path.path.is_ident("f64") || path.path.is_ident("f32");
    }
}
