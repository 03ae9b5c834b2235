//! The tokens of both LP formats.

use crate::draft::Draft;
use crate::error::quote;
use crate::numbers::comma_message;
use crate::{Dialect, ReadError};

/// Whether there must be blanks between a name and what is beside it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    /// `2x-y` is four tokens.
    Optional,
    /// `2x-y` is a name.
    Required,
}

impl Spacing {
    pub fn of(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Plain | Dialect::Cplex | Dialect::LpSolve | Dialect::Xpress => Self::Optional,
            _ => Self::Required,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Colon,
    Comma,
    Semicolon,
    Compare(Comparison),
    /// What only a section's own grammar can read, or nothing can. The lexer has the reason.
    Unreadable,
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
}

/// The symbol at the start of `text`, and its length.
#[inline]
fn symbol(text: &str) -> Option<(Kind, usize)> {
    use Comparison::{AtLeast, AtMost, Equal};
    Some(match text.as_bytes() {
        [b'+', ..] => (Kind::Plus, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'*', ..] => (Kind::Times, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Compare(AtMost), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Compare(AtLeast), 2),
        [b'=', b'=', ..] => (Kind::Compare(Equal), 2),
        [b'=', ..] => (Kind::Compare(Equal), 1),
        [b'<', ..] => (Kind::Compare(AtMost), 1),
        [b'>', ..] => (Kind::Compare(AtLeast), 1),
        [0x80..=0xff, ..] => match text.chars().next()? {
            '≤' => (Kind::Compare(AtMost), 3),
            '≥' => (Kind::Compare(AtLeast), 3),
            '−' => (Kind::Minus, 3),
            _ => return None,
        },
        _ => return None,
    })
}

/// A subscript in brackets is looked for only this far, so that reading stays linear in time.
const LONGEST_SUBSCRIPT: usize = 255;

/// Signs that look like operators. Any other character beyond ASCII can be a part of a name.
const LIKE_OPERATORS: &str = "≤≥−‐‑‒–—―×÷·∗⋅∙±≠≦≧⩽⩾∞＋－＊＝＜＞：；";

pub struct Lexer<'a> {
    rest: &'a str,
    is_lp_solve: bool,
    spacing: Spacing,
    starts_line: bool,
    /// Whether the word at hand has had a name or a number.
    has_operand: bool,
    /// Whether any word has had two, so that the spacing matters.
    pub saw_glued_words: bool,
    pub error: Option<ReadError>,
    /// How much text was left after the last comment that was noted.
    unnoted: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect, spacing: Spacing) -> Self {
        let (rest, is_lp_solve) = (text.trim_end(), dialect == Dialect::LpSolve);
        Self {
            rest,
            is_lp_solve,
            spacing,
            starts_line: true,
            has_operand: false,
            saw_glued_words: false,
            error: None,
            unnoted: usize::MAX,
        }
    }

    /// Goes on from `rest`, which is an end of the text.
    pub fn seek(&mut self, rest: &'a str) {
        (self.rest, self.error, self.starts_line, self.has_operand) = (rest, None, false, false);
    }

    #[inline]
    pub fn next(&mut self, draft: &mut Draft<'a>) -> Token<'a> {
        self.token(draft).unwrap_or_else(|error| {
            self.error = Some(error);
            Token { kind: Kind::Unreadable, text: &self.rest[..0], starts_line: self.starts_line }
        })
    }

    #[inline]
    fn token(&mut self, draft: &mut Draft<'a>) -> Result<Token<'a>, ReadError> {
        self.skip_blanks(draft)?;
        let rest = self.rest;
        let (kind, length) = match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'-', b'>', ..] | [b'<', b'-', b'>', ..] => {
                return Err(draft
                    .error(rest, "an indicator constraint starts like `b = 1 ->`, with 0 or 1"));
            }
            // Gurobi writes names that start so.
            [b'*' | b'^' | b',' | b';', b'!'..=0xff, ..]
                if draft.dialect == Dialect::Gurobi && !self.has_operand =>
            {
                let word = &rest[..rest.find([' ', '\t', '\n']).unwrap_or(rest.len())];
                (Kind::Name, word.strip_suffix(':').unwrap_or(word).len())
            }
            [b'[' | b'^', ..] => return Err(draft.not_linear(rest, "quadratic terms")),
            [b':', b':', ..] => {
                return Err(
                    draft.error(rest, "a special ordered set belongs under the heading `SOS`")
                );
            }
            _ => match symbol(rest) {
                Some(symbol) => symbol,
                None => self.operand(draft)?,
            },
        };
        self.rest = &rest[length..];
        Ok(Token {
            kind,
            text: &rest[..length],
            starts_line: std::mem::take(&mut self.starts_line),
        })
    }

    fn operand(&mut self, draft: &Draft) -> Result<(Kind, usize), ReadError> {
        let rest = self.rest;
        self.saw_glued_words |= std::mem::replace(&mut self.has_operand, true);
        let is_number = matches!(rest.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]);
        if self.spacing == Spacing::Required || self.starts_line {
            let word = &rest[..rest.find([' ', '\t', '\n']).unwrap_or(rest.len())];
            // At the start of a line, all up to a colon and a blank is a label.
            let label = word.strip_suffix(':').filter(|label| !label.ends_with(':'));
            if self.spacing == Spacing::Required {
                let word = label.unwrap_or_else(|| word.trim_end_matches([';', ',']));
                let is_number = is_number
                    && number_length(word, draft).is_ok_and(|length| length == word.len());
                if is_number || word.chars().any(|c| c != '/' && !LIKE_OPERATORS.contains(c)) {
                    return Ok((if is_number { Kind::Number } else { Kind::Name }, word.len()));
                }
            } else if let Some(label) =
                label.filter(|label| !label.contains(['<', '>', '=', ';', '\\']))
            {
                return Ok((Kind::Name, label.len()));
            }
        }
        if is_number {
            return Ok((Kind::Number, number_length(rest, draft)?));
        }
        let length = name_length(rest, self.is_lp_solve);
        if length == 0 || rest.starts_with('/') {
            let first: String = rest.chars().take(1).collect();
            let hint = if first == "/" {
                ": write a fraction as `1/3 x`, with no blanks around the `/`"
            } else {
                ""
            };
            return Err(draft.error(rest, format!("{} cannot stand here{hint}", quote(&first))));
        }
        self.saw_glued_words |= matches!(rest.as_bytes()[length..], [b'\\', b'!'..=0xff, ..]);
        Ok((Kind::Name, length))
    }

    fn skip_blanks(&mut self, draft: &mut Draft<'a>) -> Result<(), ReadError> {
        loop {
            let rest = self.rest;
            let line_length = || rest.find('\n').unwrap_or(rest.len());
            let length = match (rest.as_bytes(), self.is_lp_solve) {
                ([b' ' | b'\t', ..], _) => 1,
                ([b'\n', ..], _) => {
                    self.starts_line = true;
                    1
                }
                ([b'\\', ..], false) => {
                    if rest.len() < self.unnoted {
                        draft.comment(&rest[1..line_length()])?;
                        self.unnoted = rest.len();
                    }
                    block_comment_length(rest).unwrap_or(0).max(line_length())
                }
                ([b'/', b'/', ..], true) => line_length(),
                ([b'/', b'*', ..], _) => {
                    4 + rest[2..]
                        .find("*/")
                        .ok_or_else(|| draft.error(rest, "this comment is never closed"))?
                }
                _ => return Ok(()),
            };
            (self.rest, self.has_operand) = (&rest[length..], false);
        }
    }
}

/// The names in `word` where blanks are optional, unless it is one name there too.
pub fn parts(word: &str, dialect: Dialect) -> Option<Vec<&str>> {
    let (mut names, mut rest) = (Vec::new(), word);
    while let Some(first) = rest.chars().next() {
        let (number, name) =
            (decimal_length(rest.as_bytes()), name_length(rest, dialect == Dialect::LpSolve));
        let is_number =
            rest[..number].contains(|c: char| c.is_ascii_digit()) && !rest.starts_with(['e', 'E']);
        if !is_number && name > 0 {
            names.push(&rest[..name]);
        }
        rest = &rest[if is_number { number } else { name.max(first.len_utf8()) }..];
    }
    (names != [word]).then_some(names)
}

fn name_length(text: &str, is_lp_solve: bool) -> usize {
    let mut length = 0;
    loop {
        length += text.as_bytes()[length..]
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_')
            .count();
        let rest = &text[length..];
        let Some(c) = rest.chars().next() else { return length };
        let before_blank = || rest[1..].chars().next().is_none_or(char::is_whitespace);
        let ahead = || rest.bytes().take(LONGEST_SUBSCRIPT).take_while(|&byte| byte != b'\n');
        length += match (c, is_lp_solve) {
            ('[', _) => match ahead().position(|byte| byte == b']') {
                Some(close) => close + 1,
                None if is_lp_solve => 1,
                None => return length,
            },
            // lp_solve lets a name end in `<…>`.
            ('<', true) => {
                let inner = ahead()
                    .skip(1)
                    .take_while(|byte| {
                        byte.is_ascii_alphanumeric() || b"_[]{}/.&#$%~'@^".contains(byte)
                    })
                    .count();
                let is_closed = inner > 0 && ahead().nth(inner + 1) == Some(b'>');
                return if is_closed { length + inner + 2 } else { length };
            }
            ('^', true) => 1,
            ('/', _) if is_lp_solve && rest.starts_with("//") || rest.starts_with("/*") => {
                return length;
            }
            (',' | ';' | '(' | ')', true) => return length,
            (',' | ';', false) if before_blank() => return length,
            ('+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' | '\\', _) => return length,
            _ if c.is_ascii_graphic()
                || !(c.is_ascii() || c.is_control() || LIKE_OPERATORS.contains(c)) =>
            {
                c.len_utf8()
            }
            _ => return length,
        };
    }
}

/// The length of a comment `\* … *\`, if `text` starts with one that has no other `\` in it.
fn block_comment_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix("\\*")?;
    let close = inside.find('\\')?;
    inside[..close].ends_with('*').then_some(close + 3)
}

fn decimal_length(bytes: &[u8]) -> usize {
    let digits =
        |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let whole = digits(0);
    let end = if bytes.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

fn number_length(text: &str, draft: &Draft) -> Result<usize, ReadError> {
    let bytes = text.as_bytes();
    let mut end = decimal_length(bytes);
    if let [b'/', b'0'..=b'9', ..] = bytes[end..] {
        end += 1 + decimal_length(&bytes[end + 1..]);
    }
    let with_tail = || &text[..end + 1 + decimal_length(&bytes[end + 1..])];
    match bytes[end..] {
        [b',' | b'\'' | b'_', b'0'..=b'9', ..] => {
            Err(draft.error(text, comma_message(with_tail())))
        }
        [b'.' | b'%' | b'(', ..] => {
            Err(draft.error(text, format!("{} is not a number", quote(with_tail()))))
        }
        _ => Ok(end),
    }
}
