//! The user's own Rust: sets, filters, indices and data. Its tokens keep their spans, so rustc's
//! errors point at them.

use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::{code, own};
use crate::syntax::{Generator, Path};
use crate::token::{self, Kind, MAX_DEPTH, Token};

/// The tokens as they came. rustc ignores the invisible brackets of a forwarded expression when a
/// procedural macro hands them back, so those that matter become parentheses.
fn verbatim(tokens: &[Token]) -> TokenStream {
    let tree = |token: &Token| match &token.kind {
        Kind::Group(delimiter, inner) if is_or_has_fragment(token) => {
            let has_operator = inner.len() > 1
                && inner.iter().any(|token| {
                    matches!(token.kind, Kind::Punct(punct) if !matches!(punct, ':' | '!'))
                        || token.is_word("as")
                });
            let wraps = *delimiter == Delimiter::None && has_operator;
            let mut group = Group::new(
                if wraps { Delimiter::Parenthesis } else { *delimiter },
                verbatim(inner),
            );
            group.set_span(if wraps {
                Span::mixed_site().located_at(token.span())
            } else {
                token.span()
            });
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

/// A reference to the value of some Rust. Braces around one expression are dropped, or they would
/// move it.
fn borrowed(tokens: &[Token]) -> TokenStream {
    if let [block] = tokens
        && let Some(inner @ [_, ..]) = block.inside(Delimiter::Brace)
        && !inner.iter().any(|token| token.is(';'))
    {
        return borrowed(inner);
    }
    let (site, expr) = (token::site(tokens), verbatim(tokens));
    code!(site.start=> &(#expr))
}

pub fn block_value(group: &Token) -> TokenStream {
    let data = borrowed(std::slice::from_ref(group));
    code!(group.span()=> __lp::value(#data))
}

pub fn path_value(path: &Path) -> TokenStream {
    let span = path.root.span;
    let root = match path.token {
        // `$crate` cannot be made from its text.
        Some(token) if path.root.is_reserved() => token.bare().tree.to_token_stream(),
        _ => path.root.ident().to_token_stream(),
    };
    let value = |place: TokenStream| code!(span=> __lp::value(&#place));
    let checked = with_place(root, &path.root.text, path.postfix, &value, &own!(__lp::ZERO));
    own!((#checked))
}

/// Code that follows `postfix` from `root`, and gives the place to `found`. At an entry that is
/// missing it reports a fault, and gives `otherwise`.
fn with_place(
    mut root: TokenStream,
    name: &str,
    postfix: &[Token],
    found: &dyn Fn(TokenStream) -> TokenStream,
    otherwise: &TokenStream,
) -> TokenStream {
    let lookup = postfix.iter().enumerate().find_map(|(at, token)| {
        let inner = token.inside(Delimiter::Bracket)?;
        let is_range = inner.windows(2).any(|pair| pair[0].is('.') && pair[1].is('.'));
        let indices = token::comma_separated(inner);
        let is_whole = !indices.is_empty() && indices.iter().all(|index| !index.is_empty());
        (!is_range && is_whole).then_some((at, indices))
    });
    let Some((at, indices)) = lookup else {
        root.extend(verbatim(postfix));
        return found(root);
    };
    root.extend(verbatim(&postfix[..at]));
    let (span, key, count) =
        (postfix[at].span(), key(&indices), Literal::usize_unsuffixed(indices.len()));
    let table = format!("{name}{}", token::text(&postfix[..at]));
    let entry = format!("{name}{}", token::text(&postfix[..=at]));
    let rest = with_place(code!(span=> (*__entry)), &entry, &postfix[at + 1..], found, otherwise);
    code! {span=>
        match (&&&__lp::Data(&#root)).table().at(#key, __lp::Arity::<#count>, #table, &__scope) {
            __lp::Some(__entry) => #rest,
            __lp::None => #otherwise,
        }
    }
}

/// What looks up the entry with these indices.
pub fn key(indices: &[&[Token]]) -> TokenStream {
    let parts = indices.iter().map(|tokens| index(tokens));
    match indices {
        [_] => parts.collect(),
        _ => code!(token::site(indices[0]).start=> (#(#parts),*)),
    }
}

fn index(tokens: &[Token]) -> TokenStream {
    if let [only] = tokens
        && let Some(inner) = only.bare().inside(Delimiter::Parenthesis)
        && let parts @ [_, _, ..] = &token::comma_separated(inner)[..]
    {
        let parts = parts.iter().map(|tokens| index(tokens));
        return code!(only.span()=> __lp::Tuple((#(#parts),*)));
    }
    arithmetic(tokens).unwrap_or_else(|| borrowed(tokens))
}

/// An index such as `t - 1`, with each operand made a `Whole`, if it has no other operators.
fn arithmetic(tokens: &[Token]) -> Option<TokenStream> {
    if let [Token { kind: Kind::Group(Delimiter::None | Delimiter::Parenthesis, inner), .. }] =
        tokens
    {
        return arithmetic(inner).map(|inner| own!((#inner)));
    }
    let (mut code, mut start) = (TokenStream::new(), 0);
    let operand = |tokens: &[Token]| {
        let number = borrowed(tokens);
        arithmetic(tokens)
            .unwrap_or_else(|| code!(token::site(tokens).start=> __lp::Whole::of(#number)))
    };
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Punct('-') if at == start => {}
            Kind::Punct('*' | '&')
                if tokens[start..at].iter().all(|token| token.is('*') || token.is('&')) =>
            {
                continue;
            }
            Kind::Punct('+' | '-' | '*' | '/' | '%') if at > start => {
                code.extend(operand(&tokens[start..at]))
            }
            Kind::Punct('.' | ':' | '!')
                if !tokens.get(at + 1).is_some_and(|next| next.is('.')) =>
            {
                continue;
            }
            Kind::Punct(_) => return None,
            _ if matches!(token.word(), Some("as" | "if" | "match")) => return None,
            _ => continue,
        }
        code.extend([token.tree.clone()]);
        start = at + 1;
    }
    (start > 0 && start < tokens.len()).then(|| {
        code.extend(operand(&tokens[start..]));
        code
    })
}

/// `body` within a loop for each generator.
pub fn loops(generators: &[Generator], body: TokenStream) -> TokenStream {
    generators.iter().rev().fold(body, |mut body, generator| {
        for filter in generator.filters.iter().rev().map(|filter| verbatim(filter)) {
            body = own!(if #filter { #body });
        }
        let named = named_set(generator.set);
        let bindings = generator.names.iter().map(|name| {
            let (ident, text) = (name.ident(), &name.text);
            let copy = named.map(|_| own!(let #ident = __lp::Item(#ident).index();));
            own!(#copy let __scope = __lp::Scope::Index(&__scope, #text, (&&__lp::Shown(&#ident)).show());)
        });
        let (body, pattern) = (own!(#(#bindings)* #body), verbatim(generator.pattern));
        let span = token::site(generator.set).start;
        let is_tuple = generator.pattern.iter().any(|token| token.bare().inside(Delimiter::Parenthesis).is_some());
        let items = if is_tuple { code!(span=> entries) } else { code!(span=> members) };
        let run = |set: TokenStream| code!(span=> for #pattern in __lp::Set(#set).#items() { #body });
        match named {
            Some((root, postfix)) => {
                let run = |place: TokenStream| run(code!(span=> (&&&__lp::Place(&#place)).set()));
                let name = root.word().unwrap_or_default();
                with_place(root.tree.to_token_stream(), name, postfix, &run, &own!({}))
            }
            None => run(verbatim(generator.set)),
        }
    })
}

/// The name and the rest of a set such as `plants`, `self.plants` or `next[i]`.
fn named_set(tokens: &[Token]) -> Option<(&Token, &[Token])> {
    if let [only] = tokens
        && let Some(inner) = only.inside(Delimiter::None)
    {
        return named_set(inner);
    }
    let (root, postfix) = tokens.split_first()?;
    let continues = |(at, token): (usize, &Token)| match token.kind {
        Kind::Punct('.') => !tokens[at].is('.'),
        Kind::Punct(':') | Kind::Group(Delimiter::Bracket, _) => true,
        Kind::Word(_) | Kind::Literal(_) => tokens[at].is('.') || tokens[at].is(':'),
        _ => false,
    };
    let is_place = root.bare().word().is_some() && postfix.iter().enumerate().all(continues);
    (is_place && postfix.len() <= MAX_DEPTH).then_some((root.bare(), postfix))
}
