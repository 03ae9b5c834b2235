//! `p in plants, m in markets if open[m]`. Patterns, sets and filters are Rust.

use std::rc::Rc;

use proc_macro2::Delimiter;

use super::Parser;
use super::path::postfix_length;
use super::split::ends_operand;
use crate::diagnostic::{Checked, Reported, Site};
use crate::rust::{self, Rust};
use crate::syntax::{Generator, Name, Set};
use crate::token::{self, MAX_DEPTH, Token};

type Trailing<'a> = Option<(&'a Token, &'a [Token])>;

/// What is before the first `for`; and that word with what is after it.
pub fn split_at_for(tokens: &[Token]) -> (&[Token], Trailing<'_>) {
    match tokens.iter().position(|token| token.is_word("for")) {
        Some(at) => (&tokens[..at], Some((&tokens[at], &tokens[at + 1..]))),
        None => (tokens, None),
    }
}

/// Whether a set or a filter can end before this token.
fn separates(token: &Token) -> bool {
    token.is(',') || token.is_word("for") || token.is_word("if")
}

/// How many tokens at the start are a name with fields and indices, if that is a whole set.
fn place_length(tokens: &[Token]) -> Option<usize> {
    let (root, rest) = tokens.split_first()?;
    let (postfix, after) = rest.split_at(postfix_length(rest, false));
    let has_call = postfix.iter().any(|token| token.inside(Delimiter::Parenthesis).is_some());
    let is_place = root.bare().word().is_some() && !has_call && postfix.len() <= MAX_DEPTH;
    (is_place && after.first().is_none_or(separates)).then_some(postfix.len() + 1)
}

impl Parser<'_> {
    /// `anchor` is blamed if there are no tokens.
    pub(super) fn generators(
        &mut self,
        mut tokens: &[Token],
        anchor: &Token,
    ) -> Checked<Vec<Generator>> {
        let mut generators = Vec::new();
        loop {
            let site = if tokens.is_empty() { anchor.site() } else { token::site(tokens) };
            generators.push(self.generator(&mut tokens, site)?);
            match tokens {
                [] => return Ok(generators),
                [last] if separates(last) => return Ok(generators),
                [separator, rest @ ..] if separates(separator) => tokens = rest,
                [other, ..] => {
                    let problem = format!("unexpected `{}`", token::text(&tokens[..1]));
                    let help = "put `,` before another index, `if` before a filter, or `;` before another statement";
                    return Err(self.errors.report(other.site(), problem, help));
                }
            }
        }
    }

    /// What is before the first `if`, and the Rust after it.
    pub(super) fn condition<'a>(
        &mut self,
        tokens: &'a [Token],
    ) -> Checked<(&'a [Token], Option<Rust>)> {
        let Some(at) = tokens.iter().position(|token| token.is_word("if")) else {
            return Ok((tokens, None));
        };
        let mut rest = &tokens[at + 1..];
        if (at == 0 || !ends_operand(&tokens[at - 1]))
            && rest.iter().any(|token| token.is_word("else"))
        {
            let help = format!(
                "put it in braces: `{{{}}}`; for a condition on variables, write `A implies B`",
                token::text(&tokens[at..])
            );
            return Err(self.errors.report(
                tokens[at].site(),
                "this `if` is Rust's, and stands among the algebra",
                help,
            ));
        } else if at == 0 && rest.iter().any(|token| token.is_word("then")) {
            return Err(self.errors.report(
                tokens[at].site(),
                "`if … then` is no form of this language",
                "write `A implies B`",
            ));
        } else if at == 0 || rest.is_empty() {
            let help = "write `(x if t > 0)` for a term, or `x <= 1 if t > 0` for a statement";
            return Err(self.errors.report(
                tokens[at].site(),
                "`if` stands between something and its condition",
                help,
            ));
        }
        let condition = self.rust_prefix(&mut rest)?;
        let Some(next) = rest.first() else { return Ok((&tokens[..at], Some(condition))) };
        let help = match next.word() {
            Some("else") => "write `(a if c) + (b if !c)`",
            _ => "join conditions with `&&`, and put `;` before another statement",
        };
        Err(self.errors.report(
            next.site(),
            format_args!("unexpected `{}`", token::text(&rest[..1])),
            help,
        ))
    }

    /// Takes `pattern in set if filter` from the start of `tokens`.
    fn generator(&mut self, tokens: &mut &[Token], site: Site) -> Checked<Generator> {
        let length = tokens.iter().position(|token| token.is_word("in")).unwrap_or(0);
        let (Ok((pattern, names)), [_, rest @ ..]) =
            (rust::pattern(&tokens[..length]), &tokens[length..])
        else {
            return Err(self.no_generator(site));
        };
        let names: Vec<Name> = names.iter().map(Name::of_ident).collect();
        let Some(first) = rest.first().filter(|_| !names.iter().any(Name::is_reserved)) else {
            return Err(self.no_generator(site));
        };
        *tokens = rest;
        let (set, mut filters) = (self.set(tokens)?, Vec::new());
        loop {
            let comma = usize::from(tokens.first().is_some_and(|token| token.is(',')));
            match &tokens[comma..] {
                [word] if word.is_word("if") => return Err(self.no_generator(site)),
                [word, rest @ ..] if word.is_word("if") => *tokens = rest,
                _ => break,
            }
            filters.push(self.rust_prefix(tokens)?);
        }
        self.loops += 1 + filters.len();
        if self.loops > MAX_DEPTH {
            let problem = format!("more than {MAX_DEPTH} sets and filters are nested");
            return Err(self.errors.report(site, problem, "build the set before the macro"));
        }
        for name in &names {
            self.mention(name);
        }
        self.data
            .extend(names.iter().map(|name| name.text.clone()).filter(|name| super::is_word(name)));
        Ok(Generator { pattern: Rc::new(pattern), names, set, span: first.site().start, filters })
    }

    pub(super) fn set(&mut self, tokens: &mut &[Token]) -> Checked<Set> {
        let mut forwarded = &tokens[..1];
        while let [only] = forwarded
            && let Some(inner) = only.inside(Delimiter::None)
        {
            forwarded = inner;
        }
        let is_forwarded_place =
            place_length(forwarded) == Some(forwarded.len()) && tokens.get(1).is_none_or(separates);
        let (place, length) = match place_length(tokens) {
            Some(length) => (&tokens[..length], length),
            None if is_forwarded_place => (forwarded, 1),
            None => return self.rust_prefix(tokens).map(Set::Computed),
        };
        *tokens = &tokens[length..];
        self.datum(place[0].bare().tree.clone(), &place[1..]).map(Set::Named)
    }

    /// Takes a Rust expression from the start of `tokens`.
    fn rust_prefix(&mut self, tokens: &mut &[Token]) -> Checked<Rust> {
        let (expr, rest) = rust::checked(rust::prefix(tokens), tokens, self.errors)?;
        *tokens = rest;
        Ok(expr)
    }

    fn no_generator(&mut self, site: Site) -> Reported {
        let help = "write `i in 0..n`, or `i in rows, j in columns if i != j`";
        self.errors.report(site, "expected an index and its set", help)
    }
}
