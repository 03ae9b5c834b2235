//! The objective, which may have ranks: `min A then B then max C`.
//!
//! `then` is a name wherever it does not stand between two sums, and in a model that has it elsewhere.

use proc_macro2::Delimiter;

use super::split::{self, Opening, ends_operand, is_call, opening, starts_operand};
use super::{Parser, label_length, name_in};
use crate::diagnostic::Checked;
use crate::syntax::Body;
use crate::token::{self, Kind, Token};

fn is_sign(token: &Token) -> bool {
    token.is('+') || token.is('-')
}

fn starts_sum(token: &Token) -> bool {
    starts_operand(token) || is_sign(token) || token.is('.')
}

/// The sense that some tokens start with, if it is one and no function or variable.
fn sense(tokens: &[Token]) -> Option<bool> {
    let Some(Opening::Objective { maximize }) = opening(tokens) else { return None };
    (tokens.get(1).is_some_and(starts_sum) && !is_call(tokens)).then_some(maximize)
}

/// The names in some tokens, but for fields, and for what is in braces or is an index.
fn names(tokens: &[Token], found: &mut Vec<String>) {
    for (at, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Group(Delimiter::Parenthesis | Delimiter::None, inner) => names(inner, found),
            _ if at > 0 && tokens[at - 1].is('.') => {}
            _ => found.extend(name_in(token)),
        }
    }
}

fn count_thens(tokens: &[Token]) -> usize {
    let mut found = Vec::new();
    names(tokens, &mut found);
    found.iter().filter(|name| *name == "then").count()
}

impl Parser<'_> {
    pub(super) fn objective<'a>(
        &mut self,
        mut maximize: bool,
        keyword: &Token,
        mut rest: &'a [Token],
    ) -> Checked<Body<'a>> {
        match (label_length(rest), rest) {
            (0, [colon, tail @ ..]) if colon.is(':') => rest = tail,
            (0, _) => {}
            (length, _) => {
                let site = token::site(&rest[..length]);
                self.errors.report(site, "only a constraint can have a label", "remove it");
                rest = &rest[length..];
            }
        }
        if let Some(comparison) =
            rest.iter().position(split::is_comparison).filter(|_| split::has_comparison(rest))
        {
            return Err(self.errors.report(
                rest[comparison].site(),
                "an objective cannot have a comparison in it",
                "end the objective with `;` before the first constraint",
            ));
        }
        let (mut ranks, mut start, mut before) = (Vec::new(), 0, keyword);
        for joint in self.rank_joints(rest) {
            ranks.push((maximize, self.expression(&rest[start.min(joint)..joint], before)?));
            let stated = sense(&rest[joint + 1..]);
            (maximize, start) =
                (stated.unwrap_or(maximize), joint + 1 + usize::from(stated.is_some()));
            before = &rest[start - 1];
        }
        ranks.push((maximize, self.expression(&rest[start..], before)?));
        Ok(Body::Objectives(ranks))
    }

    /// The places where `then` starts a rank.
    fn rank_joints(&mut self, tokens: &[Token]) -> Vec<usize> {
        let is_between = |&at: &usize| {
            tokens[at].is_word("then")
                && ends_operand(&tokens[at - 1])
                && starts_sum(&tokens[at + 1])
        };
        let mut joints = Vec::from_iter((1..tokens.len().saturating_sub(1)).filter(is_between));
        if joints.is_empty() {
            return joints;
        }
        let is_name =
            self.statements.iter().map(|it| count_thens(it)).sum::<usize>() > joints.len();
        let data = self.data_names();
        let is_data = |term: &[Token]| {
            let mut found = Vec::new();
            names(term, &mut found);
            found.iter().all(|name| data.contains(name))
        };
        joints.retain(|&at| {
            if sense(&tokens[at + 1..]).is_some() || is_name {
                return sense(&tokens[at + 1..]).is_some();
            }
            let factor = tokens[..at]
                .rsplit(|it| is_sign(it) || it.is_word("then"))
                .next()
                .unwrap_or_default();
            let is_term =
                is_data(factor) && tokens[at + 1..].split(is_sign).next().is_some_and(is_data);
            if is_term {
                self.errors.warn(
                    tokens[at].span(),
                    "`then` is a variable here, and starts no rank",
                    "for a rank, write `then min` or `then max`; for a variable, `r#then`",
                );
            }
            !is_term
        });
        joints
    }

    /// The names of `param`s and constants, and of `let`s that have nothing else in them.
    fn data_names(&self) -> Vec<String> {
        let mut data = Vec::new();
        for wanted in [true, false] {
            for tokens in self.statements {
                let mut found = Vec::new();
                names(tokens.get(1..).unwrap_or_default(), &mut found);
                match opening(tokens) {
                    Some(Opening::Params | Opening::Constants) if wanted => data.extend(found),
                    Some(Opening::Let)
                        if !wanted && found.iter().skip(1).all(|it| data.contains(it)) =>
                    {
                        data.extend(found)
                    }
                    _ => {}
                }
            }
        }
        data
    }
}
