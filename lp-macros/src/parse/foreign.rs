//! What people type from other modelling languages, and how it is said here.

use crate::diagnostic::{Checked, Diagnostics, Reported};
use crate::token::{self, Kind, Token};

use super::logic::{compares, is_logic_word};
use super::split::ends_operand;

/// How many tokens make up an `s.t.` or `s.t.:` at the start, or 0.
pub fn abbreviation_length(tokens: &[Token]) -> usize {
    match tokens {
        [s, dot, t, rest @ ..] if s.is_word("s") && dot.is('.') && t.is_word("t") => {
            3 + rest.iter().take(2).take_while(|token| token.is('.') || token.is(':')).count()
        }
        _ => 0,
    }
}

/// Whether an `s` stands anywhere but in an `s.t.` that could start a statement, so that it may be a
/// Rust value.
pub fn has_name_s(tokens: &[Token]) -> bool {
    (0..tokens.len()).any(|at| {
        let may_start = at == 0 || tokens[at - 1].is(';') || ends_operand(&tokens[at - 1]);
        match &tokens[at].kind {
            Kind::Group(_, inner) => {
                inner.iter().any(|token| token.is_word("s")) || has_name_s(inner)
            }
            _ => tokens[at].is_word("s") && !(may_start && abbreviation_length(&tokens[at..]) > 0),
        }
    })
}

/// Refuses a statement that can only be meant in another language.
pub fn check(tokens: &[Token], errors: &mut Diagnostics) -> Checked<()> {
    let is_loop = |&at: &usize| {
        matches!(tokens[at].word(), Some("forall" | "foreach"))
            && !tokens[..at].iter().any(|token| token.is_word("for"))
            && tokens.get(at + 1).is_some_and(|next| match &next.kind {
                Kind::Group(_, inner) if inner.iter().any(|token| token.is_word("in")) => {
                    next.inside(proc_macro2::Delimiter::Bracket).is_none()
                        && !inner.iter().any(|token| token.is_word("for"))
                }
                _ => tokens.get(at + 2).is_some_and(|token| token.is_word("in")),
            })
    };
    if let Some(at) = (0..tokens.len()).find(is_loop) {
        let problem = format!("`{}` is no word of this language", token::text(&tokens[at..=at]));
        let help = "write `x[i] <= 1 for i in set`, or with a label, `cap[i in set]: x[i] <= 1`";
        return Err(errors.report(tokens[at].site(), problem, help));
    }
    let [first, rest @ ..] = tokens else { return Ok(()) };
    let word = match first.word().map(str::to_lowercase).as_deref() {
        _ if tokens.iter().any(|token| compares(token) || is_logic_word(token))
            || tokens.len() == 2 && rest[0].inside(proc_macro2::Delimiter::Bracket).is_some()
            || !rest.first().is_some_and(|next| ends_operand(next) || next.is(':')) =>
        {
            return Ok(());
        }
        Some("binary" | "binaries" | "bool" | "boolean") => "bin",
        Some("integer" | "integers" | "general" | "generals") => "int",
        Some("variable" | "variables" | "continuous") => "var",
        _ => return Ok(()),
    };
    let problem = format!("`{}` is no word of this language", token::text(&tokens[..1]));
    let list = &rest[usize::from(rest[0].is(':'))..];
    Err(errors.report(first.site(), problem, format_args!("write `{word} {}`", token::text(list))))
}

/// Refuses Rust's operators of logic, which the language has words for.
pub fn check_operators(tokens: &[Token], errors: &mut Diagnostics) -> Checked<()> {
    for (at, pair) in tokens.windows(2).enumerate() {
        let follows_operand =
            at > 0 && ends_operand(&tokens[at - 1]) && !is_logic_word(&tokens[at - 1]);
        let (sign, word) = match (&pair[0].kind, &pair[1].kind) {
            (Kind::Punct('&'), Kind::Punct('&')) if follows_operand => (pair, "and"),
            (Kind::Punct('|'), Kind::Punct('|')) if follows_operand => (pair, "or"),
            (Kind::Punct('-'), Kind::Punct('>')) if follows_operand => (pair, "implies"),
            (Kind::Punct('!'), _) if !follows_operand && !pair[1].is('=') => (&pair[..1], "not"),
            _ => continue,
        };
        let problem = format!("`{}` is no sign of this language", token::text(sign));
        return Err(errors.report(token::site(sign), problem, format_args!("write `{word}`")));
    }
    Ok(())
}

/// Reports text that stands where a formula must, and is none.
pub fn says_nothing(tokens: &[Token], errors: &mut Diagnostics) -> Reported {
    let word = tokens.first().and_then(Token::word).unwrap_or_default();
    let rest = token::text(tokens.get(1..).unwrap_or_default());
    let help = match &*word.to_lowercase().replace('_', "") {
        "alldifferent" | "alldiff" | "alldistinct" | "different" => {
            format!("write `distinct{rest}`")
        }
        "semi" | "sec" | "semicont" | "semicontinuous" | "semiint" | "sin" => {
            "say both cases, as in `x = 0 or 20 <= x <= 100`".into()
        }
        "exists" => "write `any(F for i in set)`".into(),
        "atmost" | "atleast" | "exactly" | "numberof" | "xor" => {
            "compare a count, as in `count(F for i in set) <= 2`".into()
        }
        "sos" | "sos1" | "sos2" => "write `sos1(x[_])` or `sos2(x[_])`".into(),
        "indicator" => "write `b implies R`".into(),
        _ => {
            let help = "compare it by `<=`, `>=` or `=`, or put `min` or `max` before it";
            return errors.report(token::site(tokens), "this statement says nothing", help);
        }
    };
    errors.report(
        token::site(tokens),
        format_args!("`{word}` is not written so in this language"),
        help,
    )
}
