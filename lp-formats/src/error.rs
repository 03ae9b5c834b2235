//! Errors and warnings, and how they show the line they are about.

use std::fmt;

use exact_lp_model::InvalidModel;
use exact_lp_model::contents::printable;

/// How many characters of a line are shown on each side of the fault.
const CONTEXT: usize = 60;
/// How many characters of a name or number a message quotes.
const QUOTED: usize = 60;

/// Why a file could not be read. `Display` gives the cause, and shows the line if there is one.
#[derive(thiserror::Error)]
pub struct ReadError {
    cause: String,
    place: Option<Place>,
    source: Option<std::io::Error>,
}

#[derive(Debug)]
struct Place {
    offset: usize,
    line: usize,
    excerpt: Option<String>,
}

impl ReadError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), place: None, source: None }
    }

    /// An error about `part`, which is a slice of `text`.
    pub(crate) fn at(text: &str, part: &str, cause: impl Into<String>) -> Self {
        let offset = offset_of(text, part);
        let (before, after) = text.split_at(offset);
        let in_line = |c: &char| *c != '\n';
        let mut excerpt: Vec<char> =
            before.chars().rev().take_while(in_line).take(CONTEXT).collect();
        excerpt.reverse();
        excerpt.extend(after.chars().take_while(in_line).take(CONTEXT));
        let excerpt =
            excerpt.into_iter().collect::<String>().replace('\t', " ").trim_end().to_owned();
        Self {
            place: Some(Place { offset, line: line_of(text, part), excerpt: Some(excerpt) }),
            ..Self::new(cause)
        }
    }

    /// An error on a line of a file that is not kept, and so cannot be shown.
    pub(crate) fn on_line(line: usize, cause: impl Into<String>) -> Self {
        Self { place: Some(Place { offset: 0, line, excerpt: None }), ..Self::new(cause) }
    }

    /// An error about the last line of `text`.
    pub(crate) fn at_end(text: &str, cause: impl Into<String>) -> Self {
        Self::at(text, &text[text.trim_end().len()..], cause)
    }

    pub(crate) fn with_hint(mut self, hint: &str) -> Self {
        self.cause += hint;
        self
    }

    /// The number of the line at fault, counting from 1, if the fault is on one.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// How far the reader had come. An error that has no place was found at the very end.
    pub(crate) fn offset(&self) -> usize {
        self.place.as_ref().map_or(usize::MAX, |place| place.offset)
    }
}

fn offset_of(text: &str, part: &str) -> usize {
    let offset = part.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    if text.is_char_boundary(offset) { offset } else { text.len() }
}

fn line_of(text: &str, part: &str) -> usize {
    1 + text[..offset_of(text, part)].bytes().filter(|&byte| byte == b'\n').count()
}

/// A piece of a file in backticks, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    format!("`{text:.QUOTED$}{}`", if text.chars().nth(QUOTED).is_some() { "…" } else { "" })
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = printable(&self.cause);
        match &self.place {
            Some(Place { line, excerpt: None, .. }) => write!(f, "line {line}: {cause}"),
            Some(Place { line, excerpt: Some(excerpt), .. }) => {
                write!(f, "line {line}: {cause}\n{line:>6} | {}", printable(excerpt))
            }
            None => f.write_str(&cause),
        }
    }
}

impl fmt::Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self { cause: error.to_string(), place: None, source: Some(error) }
    }
}

/// Something that was read or written in a way the user might not expect.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    line: Option<usize>,
    message: String,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    pub(crate) fn at(text: &str, part: &str, message: String) -> Self {
        Self { line: Some(line_of(text, part)), message }
    }

    pub(crate) fn add_count(&mut self, more: usize) {
        if more > 0 {
            self.message += &format!(" (and {more} more like it)");
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&printable(&self.message))
    }
}

/// Why a model could not be written or drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The model was given invalid data.
    #[error(transparent)]
    Invalid(#[from] InvalidModel),
    /// The format cannot hold this model, or the file's name says no format.
    #[error("{0}")]
    Unsupported(String),
    /// The file could not be written. Any file that was there is unchanged.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
