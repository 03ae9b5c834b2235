//! The macro's input as plain data, read once: every question put to a compiler token is slow.

use proc_macro2::{Delimiter, Spacing, Span, TokenTree};

use crate::diagnostic::{Checked, Diagnostics, Site};

/// How deep brackets, indices and loops may nest. Every recursion in this crate is bounded by it.
pub const MAX_DEPTH: usize = 64;
/// Stands for each half of `<<`, which is no comparison.
pub const SHIFT: char = '«';

/// Source is quoted in a message up to this many characters.
const QUOTED_CHARACTERS: usize = 72;

#[derive(Debug)]
pub struct Token {
    pub kind: Kind,
    pub tree: TokenTree,
    /// Whether it is outside all brackets, and on a later line than the token before it.
    pub starts_line: bool,
}

#[derive(Debug)]
pub enum Kind {
    /// An identifier, with its `r#` if it has one.
    Word(String),
    Literal(String),
    Punct(char),
    /// A group without delimiters is a fragment that a `macro_rules!` has forwarded.
    Group(Delimiter, Vec<Token>),
}

pub fn read(trees: impl Iterator<Item = TokenTree>, errors: &mut Diagnostics) -> Vec<Token> {
    let mut tokens = read_nested(trees, 0, errors).unwrap_or_default();
    mark_line_starts(&mut tokens);
    tokens
}

/// By bisection, since to find a token's line the compiler reads that whole line.
fn mark_line_starts(tokens: &mut [Token]) {
    let [first, .., last] = tokens else { return };
    let (from, to) = (first.span().end().line, last.span().start().line);
    if tokens.len() == 2 {
        tokens[1].starts_line = to > from;
    } else if from != to {
        let middle = tokens.len() / 2;
        mark_line_starts(&mut tokens[..=middle]);
        mark_line_starts(&mut tokens[middle..]);
    }
}

fn read_nested(
    trees: impl Iterator<Item = TokenTree>,
    depth: usize,
    errors: &mut Diagnostics,
) -> Checked<Vec<Token>> {
    let convert = |tree: TokenTree| {
        let kind = match &tree {
            TokenTree::Ident(ident) => Kind::Word(ident.to_string()),
            TokenTree::Literal(literal) => Kind::Literal(literal.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char()),
            TokenTree::Group(group) if depth == MAX_DEPTH => {
                return Err(errors.report(
                    group.span_open().into(),
                    format_args!("brackets are nested more than {MAX_DEPTH} deep"),
                    "multiply some of them out, or compute the data before the macro",
                ));
            }
            TokenTree::Group(group) => {
                let inner = read_nested(group.stream().into_iter(), depth + 1, errors)?;
                Kind::Group(group.delimiter(), inner)
            }
        };
        Ok(Token { kind, tree, starts_line: false })
    };
    let mut tokens = trees.map(convert).collect::<Checked<Vec<Token>>>()?;
    for at in 1..tokens.len() {
        let is_joint = matches!(&tokens[at - 1].tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        if is_joint && tokens[at - 1].is('<') && tokens[at].is('<') {
            (tokens[at - 1].kind, tokens[at].kind) = (Kind::Punct(SHIFT), Kind::Punct(SHIFT));
        }
    }
    Ok(tokens)
}

impl Token {
    pub fn span(&self) -> Span {
        self.tree.span()
    }

    pub fn site(&self) -> Site {
        match self.inside(Delimiter::None) {
            Some(inner @ [_, ..]) => site(inner),
            _ => self.span().into(),
        }
    }

    pub fn is(&self, punct: char) -> bool {
        matches!(self.kind, Kind::Punct(found) if found == punct)
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Self) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
            || self.span().end() == next.span().start()
    }

    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    pub fn inside(&self, delimiter: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(found, inner) if *found == delimiter => Some(inner),
            _ => None,
        }
    }

    /// The token itself, or the only token of a forwarded fragment.
    pub fn bare(&self) -> &Self {
        match self.inside(Delimiter::None) {
            Some([only]) => only.bare(),
            _ => self,
        }
    }
}

/// The site of all these tokens, or of the whole macro if there are none.
pub fn site(tokens: &[Token]) -> Site {
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) => first.site().to(last.site()),
        _ => Span::call_site().into(),
    }
}

/// Whether two tokens were written by the same hand: both by the user, or both by one expansion of
/// a macro. Stable Rust cannot compare spans, but at one place they print alike only in that case.
pub fn same_hygiene(first: Span, second: Span) -> bool {
    let [first, second] = [first, second].map(|span| span.located_at(Span::call_site()));
    format!("{first:?}") == format!("{second:?}")
}

/// The parts between commas. A comma at the end adds none.
pub fn comma_separated(tokens: &[Token]) -> Vec<&[Token]> {
    let mut parts: Vec<&[Token]> = tokens.split(|token| token.is(',')).collect();
    parts.pop_if(|last| last.is_empty());
    parts
}

/// The tokens as the user spaced them, shortened if they are long.
pub fn text(tokens: &[Token]) -> String {
    let mut text = String::new();
    write(tokens, &mut text);
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

fn write(tokens: &[Token], text: &mut String) {
    for (position, token) in tokens.iter().enumerate() {
        if text.len() > 4 * QUOTED_CHARACTERS {
            return;
        }
        if position > 0 && tokens[position - 1].span().end() != token.span().start() {
            text.push(' ');
        }
        match &token.kind {
            Kind::Word(source) | Kind::Literal(source) => text.push_str(source),
            Kind::Punct(punct) => text.push(if *punct == SHIFT { '<' } else { *punct }),
            Kind::Group(delimiter, inner) => {
                let (open, close) = match delimiter {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None => ("", ""),
                };
                text.push_str(open);
                write(inner, text);
                text.push_str(close);
            }
        }
    }
}
