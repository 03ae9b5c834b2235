//! `p in plants, m in markets if open[m]`. Sets and filters are Rust, and are left to rustc.

use proc_macro2::Delimiter;

use super::Parser;
use crate::diagnostic::Checked;
use crate::syntax::{Generator, Name};
use crate::token::{self, Kind, MAX_DEPTH, Token};

type Trailing<'a> = Option<(&'a Token, &'a [Token])>;

/// What is before the first `for`; and that word with what is after it.
pub fn split_at_for(tokens: &[Token]) -> (&[Token], Trailing<'_>) {
    match tokens.iter().position(|token| token.is_word("for")) {
        Some(at) => (&tokens[..at], Some((&tokens[at], &tokens[at + 1..]))),
        None => (tokens, None),
    }
}

/// How many tokens come before the `in`, if `tokens` start with a pattern and that word.
fn pattern_length(tokens: &[Token]) -> Option<usize> {
    let length = tokens.iter().take_while(|token| token.is('&')).count() + 1;
    tokens.get(length)?.is_word("in").then_some(length)
}

/// Collects the names that a pattern binds, and says whether it is of a kind that is allowed.
fn bound_names(pattern: &[Token], names: &mut Vec<Name>) -> bool {
    pattern.iter().all(|token| match &token.kind {
        Kind::Punct(punct) => matches!(punct, '&' | ','),
        Kind::Group(Delimiter::Parenthesis | Delimiter::None, inner) => bound_names(inner, names),
        _ if token.is_word("_") => true,
        _ => Name::of(token)
            .filter(|name| !name.is_reserved())
            .map(|name| names.push(name))
            .is_some(),
    })
}

impl Parser<'_> {
    /// `anchor` is blamed if there are no tokens.
    pub(super) fn generators<'a>(
        &mut self,
        mut tokens: &'a [Token],
        anchor: &Token,
    ) -> Checked<Vec<Generator<'a>>> {
        let mut generators = Vec::new();
        loop {
            // A comma may also be part of a set, as in `collect::<HashMap<_, _>>()`.
            let separates = |&at: &usize| {
                (tokens[at].is(',') || tokens[at].is_word("for"))
                    && (at + 1 == tokens.len() || pattern_length(&tokens[at + 1..]).is_some())
            };
            let end = (0..tokens.len()).find(separates).unwrap_or(tokens.len());
            generators.push(self.generator(&tokens[..end], anchor)?);
            tokens = tokens.get(end + 1..).unwrap_or_default();
            if tokens.is_empty() {
                return Ok(generators);
            }
        }
    }

    fn generator<'a>(&mut self, tokens: &'a [Token], anchor: &Token) -> Checked<Generator<'a>> {
        let site = if tokens.is_empty() { anchor.site() } else { token::site(tokens) };
        let mut names = Vec::new();
        let length = pattern_length(tokens).filter(|&at| bound_names(&tokens[..at], &mut names));
        let mut parts = length.map(|at| split_filters(&tokens[at + 1..])).unwrap_or_default();
        let Some(length) = length.filter(|_| parts.iter().all(|part| !part.is_empty())) else {
            let help = "write `i in 0..n`, or `i in rows, j in columns if i != j`";
            return Err(self.errors.report(site, "expected an index and its set", help));
        };
        self.loops += parts.len();
        if self.loops > MAX_DEPTH {
            let problem = format!("more than {MAX_DEPTH} sets and filters are nested");
            return Err(self.errors.report(site, problem, "build the set before the macro"));
        }
        self.mentioned.extend(names.iter().map(|name| name.text.clone()));
        Ok(Generator { pattern: &tokens[..length], names, set: parts.remove(0), filters: parts })
    }
}

/// The set, then each filter.
fn split_filters(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in 0..tokens.len() {
        if tokens[at].is_word("if") && at > start && !tokens[at - 1].is_word("else") {
            parts.push(&tokens[start..at - usize::from(tokens[at - 1].is(','))]);
            start = at + 1;
        }
    }
    parts.push(&tokens[start..]);
    parts
}
