//! Where statements begin and end, and where a `;` between two has been left out.

use exact_lp_model::building::Mark;
use proc_macro2::Delimiter;

use super::call::is_slice;
use super::foreign::{abbreviation_length, has_name_s};
use super::logic::is_logic_word;
use crate::diagnostic::Diagnostics;
use crate::token::{self, Kind, Token};

/// What a statement's first word makes it. These words are ordinary names anywhere else.
#[derive(Debug, Clone, Copy)]
pub enum Opening {
    Objective { maximize: bool },
    Declaration(Option<Mark>),
    Params,
    Constants,
    Expect,
    Let,
    In,
    Use,
}

/// Whether an objective can start with this word.
pub fn is_sense(word: &str) -> bool {
    matches!(word, "min" | "minimize" | "minimise" | "max" | "maximize" | "maximise")
}

pub fn opening(tokens: &[Token]) -> Option<Opening> {
    let (first, rest) = tokens.split_first()?;
    let opening = match first.word()? {
        word if is_sense(word) => Opening::Objective { maximize: word.starts_with("max") },
        "var" => Opening::Declaration(None),
        "free" => Opening::Declaration(Some(Mark::Free)),
        "int" => Opening::Declaration(Some(Mark::Integer)),
        "bin" => Opening::Declaration(Some(Mark::Binary)),
        "param" => Opening::Params,
        "const" | "generic" if is_list_of_constants(first, rest) => {
            return Some(Opening::Constants);
        }
        "expect" => Opening::Expect,
        "in" => return Some(Opening::In),
        "use" => return (!has_comparison(rest)).then_some(Opening::Use),
        "let" if rest.iter().find(|token| is_comparison(token)).is_none_or(|sign| sign.is('=')) => {
            return rest.first()?.bare().word().and(Some(Opening::Let));
        }
        _ => return None,
    };
    // `max - x` is an objective, but `max - x <= 3` and `max(x, y) <= 3` are constraints.
    let word_or_number = rest.first().is_some_and(|next| {
        matches!(next.kind, Kind::Word(_) | Kind::Literal(_) | Kind::Group(Delimiter::None, _))
    });
    (word_or_number || !has_comparison(rest)).then_some(opening)
}

/// Whether what follows `const` or `generic` is no row that has that word as a name.
fn is_list_of_constants(word: &Token, rest: &[Token]) -> bool {
    let compares =
        |token: &Token| is_comparison(token) && !(token.is('=') && word.is_word("const"));
    let starts = rest.first().is_some_and(|next| {
        next.bare().word().is_some() && !is_logic_word(next)
            || next.inside(Delimiter::Brace).is_some()
    });
    rest.iter().any(|token| token.is_word("as")) || starts && !rest.iter().any(compares)
}

pub fn is_comparison(token: &Token) -> bool {
    matches!(token.kind, Kind::Punct('<' | '>' | '='))
}

pub fn has_comparison(tokens: &[Token]) -> bool {
    tokens
        .iter()
        .take_while(|token| !matches!(token.word(), Some("for" | "if")))
        .any(|token| is_comparison(token) || token.is_word("in"))
}

/// How many tokens make up the `cap:` or `cap[i in set]:` at the start, or 0.
pub fn label_length(tokens: &[Token]) -> usize {
    let indexed = tokens.get(1).is_some_and(|token| token.inside(Delimiter::Bracket).is_some());
    let colon = 1 + usize::from(indexed);
    let is_colon = |at: usize| tokens.get(at).is_some_and(|token| token.is(':'));
    let is_label = is_colon(colon)
        && !is_colon(colon + 1)
        && tokens[0].bare().word().is_some()
        && !matches!(opening(tokens), Some(Opening::Objective { .. }));
    if is_label { colon + 1 } else { 0 }
}

/// How many tokens make up the `subject to` or `subject to:` at the start, or 0.
fn heading_length(tokens: &[Token]) -> usize {
    match tokens {
        [subject, to, rest @ ..] if subject.is_word("subject") && to.is_word("to") => {
            2 + usize::from(rest.first().is_some_and(|token| token.is(':')))
        }
        _ => 0,
    }
}

pub fn statements<'a>(mut tokens: &'a [Token], errors: &mut Diagnostics) -> Vec<&'a [Token]> {
    if let [open, inner @ .., close] = tokens
        && open.is('<')
        && close.is('>')
    {
        tokens = inner;
    }
    let (mut statements, may_be_field) = (Vec::new(), has_name_s(tokens));
    for mut rest in tokens.split(|token| token.is(';')) {
        loop {
            rest = &rest[heading_length(rest)..];
            if let length @ 1.. = abbreviation_length(rest)
                && !may_be_field
            {
                let help = "write `subject to`, or nothing at all";
                errors.report(
                    token::site(&rest[..length]),
                    "`s.t.` is no word of this language",
                    help,
                );
                rest = &rest[length..];
            }
            if rest.is_empty() {
                break;
            }
            let is_heading = |tokens: &[Token]| {
                heading_length(tokens) > 0 || !may_be_field && abbreviation_length(tokens) > 0
            };
            let (statement, tail) = rest.split_at(statement_length(rest, is_heading));
            if !tail.is_empty() && !is_heading(tail) {
                errors.report(
                    statement[statement.len() - 1].site(),
                    "a `;` is missing after this statement",
                    format_args!("write `{};`", token::text(statement)),
                );
            }
            statements.push(statement);
            rest = tail;
        }
    }
    statements
}

fn statement_length(tokens: &[Token], is_heading: impl Fn(&[Token]) -> bool) -> usize {
    let body = label_length(tokens);
    // Only a statement that could end here is taken to. A comparison on a later line must not hide
    // that `min -x` is an objective.
    let line = (body + 1..tokens.len()).find(|&at| tokens[at].starts_line);
    let earliest = match opening(&tokens[body..line.unwrap_or(tokens.len())]) {
        Some(_) => body + 2,
        None => {
            let is_sign =
                |token: &Token| is_comparison(token) || is_logic_word(token) || token.is_word("in");
            let comparison = tokens[body..].iter().position(is_sign);
            comparison.map_or(tokens.len(), |at| body + at + 2)
        }
    };
    let last_comparison = tokens.iter().rposition(is_comparison).unwrap_or(0);
    let is_objective = tokens[0].word().is_some_and(is_sense);
    let mut in_rust = false;
    for at in 1..tokens.len() {
        let (before, rest) = (&tokens[at - 1], &tokens[at..]);
        in_rust |= matches!(before.word(), Some("for" | "if"));
        if is_heading(rest) {
            return at;
        }
        let joins = is_logic_word(before)
            || is_objective && is_rank(&tokens[at - 1..])
            || is_objective && is_rank(rest)
            || is_logic_word(&rest[0]) && !(rest[0].is_word("not") && rest[0].starts_line);
        if at < earliest
            || !ends_operand(before)
            || joins
            || is_connective(&rest[0]) && !rest[0].is_word("let")
        {
            continue;
        }
        // A few tokens are enough to tell, and looking at all would take quadratic time.
        let ahead = &rest[..rest.len().min(4)];
        let is_keyword = opening(ahead).is_some()
            && !is_call(rest)
            && (ahead.get(1).is_some_and(starts_operand) || rest[0].starts_line);
        let constraint_follows = at < last_comparison && !before.is_word("optimal");
        let is_number = matches!(rest[0].kind, Kind::Literal(_));
        let may_start = starts_operand(&rest[0]) || (rest[0].is('-') && !in_rust);
        if label_length(ahead) > 0
            || is_keyword
            || !in_rust && starts_operand(&rest[0]) && starts_line_of_logic(rest)
            || constraint_follows && is_number
            || constraint_follows && may_start && starts_line_like(&tokens[0], rest)
        {
            return at;
        }
    }
    tokens.len()
}

/// Whether `then` starts a rank here: a line that it starts or ends is no row.
fn is_rank(tokens: &[Token]) -> bool {
    let mut line = tokens.iter().skip(2).take_while(|token| !token.starts_line);
    tokens[0].is_word("then")
        && tokens.len() > 1
        && !line.any(is_comparison)
        && label_length(tokens) == 0
        && label_length(&tokens[1..]) == 0
}

/// Whether `max(…)` or `min(…)` at the start is the function, and no objective.
pub fn is_call(tokens: &[Token]) -> bool {
    let inner = tokens.get(1).and_then(|token| token.inside(Delimiter::Parenthesis));
    let has_several = |inner: &[Token]| {
        inner.iter().any(|token| token.is(',') || token.is_word("for")) || is_slice(inner)
    };
    matches!(tokens[0].word(), Some("max" | "min")) && inner.is_some_and(has_several)
}

/// Whether `rest` starts a line that has a comparison. After an indented `-` it only continues.
fn starts_line_like(first: &Token, rest: &[Token]) -> bool {
    rest[0].starts_line
        && (!rest[0].is('-') || rest[0].span().start().column <= first.span().start().column)
        && rest[0].inside(Delimiter::None).is_none()
        && rest[1..].iter().take_while(|token| !token.starts_line).any(is_comparison)
}

/// Whether `rest` starts a line such as `a or b` or `k in [1, 5]`.
fn starts_line_of_logic(rest: &[Token]) -> bool {
    let line = rest[1..]
        .iter()
        .take_while(|token| !token.starts_line && !matches!(token.word(), Some("for" | "if")));
    let joins = |(before, token): (&Token, &Token)| {
        token.is_word("in") || is_logic_word(token) && ends_operand(before)
    };
    rest[0].starts_line
        && (rest[0].is_word("not") && rest.get(1).is_some_and(starts_operand)
            || rest.iter().zip(line).any(joins))
}

fn is_connective(token: &Token) -> bool {
    matches!(token.word(), Some("for" | "in" | "if" | "else" | "as" | "let"))
}

pub fn ends_operand(token: &Token) -> bool {
    !matches!(token.kind, Kind::Punct(_)) && !is_connective(token)
}

pub fn starts_operand(token: &Token) -> bool {
    ends_operand(token) && token.inside(Delimiter::Bracket).is_none()
}
