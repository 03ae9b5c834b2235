//! Reads a statement whose punctuation the lexer would take for parts of names, such as `MAX(x,y)` or `(0,1)`.

use exact_lp_model::arithmetic::Number;

use super::parser::Parser;
use crate::ReadError;
use crate::error::quote;

/// What a name does not go on over, unless the model has it whole or that is within brackets.
const STOPS: [char; 7] = [',', ')', ':', '=', '<', '>', ';'];
/// Longer words are not looked up whole, so that reading stays linear in time.
const LONGEST_NAME: usize = 1000;

pub struct Scanner<'p, 'a> {
    pub parser: &'p mut Parser<'a>,
    /// What has not been read. To put it back to an earlier value is to go back.
    pub rest: &'a str,
}

impl<'p, 'a> Scanner<'p, 'a> {
    /// Starts at the parser's current token.
    pub fn new(parser: &'p mut Parser<'a>) -> Self {
        Self { rest: parser.text_from(parser.ahead[0].text), parser }
    }

    /// Has the parser go on from here.
    pub fn finish(self) -> Result<(), ReadError> {
        self.parser.seek(self.rest)
    }

    /// The rest after blanks and comments.
    fn next(&self) -> &'a str {
        let mut rest = self.rest.trim_start();
        loop {
            let end = if rest.starts_with('\\') {
                "\n"
            } else if rest.starts_with("/*") {
                "*/"
            } else {
                return rest;
            };
            rest =
                rest.split_once(end).map_or(&rest[rest.len()..], |(_, after)| after.trim_start());
        }
    }

    /// Takes this text, in any case, if it comes next.
    pub fn accept(&mut self, text: &str) -> bool {
        let next =
            self.next().split_at_checked(text.len()).filter(|it| it.0.eq_ignore_ascii_case(text));
        next.map(|(_, rest)| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, text: &str) -> Result<(), ReadError> {
        if self.accept(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> ReadError {
        let found = self.next().split_whitespace().next();
        let found =
            found.map_or("but the file is cut short".into(), |word| format!("not {}", quote(word)));
        self.parser.draft.error(self.next(), format!("expected {what}, {found}"))
    }

    /// Takes the longest start of the next word that has only such characters, if there is any.
    pub fn take(&mut self, mut is_part: impl FnMut(char) -> bool) -> Option<&'a str> {
        let next = self.next();
        let (word, rest) = next
            .split_at(next.find(|c: char| c.is_whitespace() || !is_part(c)).unwrap_or(next.len()));
        (!word.is_empty()).then(|| self.rest = rest).map(|()| word)
    }

    pub fn name(&mut self) -> Option<&'a str> {
        let (start, mut length, mut depth) = (self.rest, 0, 0);
        let whole = self.take(|_| (length += 1, length <= LONGEST_NAME).1)?;
        if self.parser.draft.column_names.find(whole).is_some() {
            return Some(whole);
        }
        self.rest = start;
        self.take(|c| {
            let is_part = depth > 0 || !STOPS.contains(&c);
            depth += i64::from(matches!(c, '(' | '[')) - i64::from(matches!(c, ')' | ']'));
            is_part
        })
    }

    pub fn variable(&mut self) -> Result<usize, ReadError> {
        let name = self.name().ok_or_else(|| self.expected("a variable"))?;
        Ok(self.parser.draft.column(name))
    }

    /// Takes a name and one colon, if those come next.
    pub fn label(&mut self) -> Option<&'a str> {
        let start = self.rest;
        let label =
            self.take(|c| c != ':').filter(|_| self.accept(":") && !self.rest.starts_with(':'));
        self.rest = if label.is_some() { self.rest } else { start };
        label
    }

    /// Takes a number, if one comes next.
    pub fn number(&mut self) -> Result<Option<Number>, ReadError> {
        let start = self.rest;
        let is_negative = !self.accept("+") && self.accept("-");
        let word = self.take(|c| c != '(' && !STOPS.contains(&c));
        match word.filter(|word| word.starts_with(|c: char| c.is_ascii_digit() || c == '.')) {
            Some(word) => Ok(Some(self.parser.draft.numbers.read(word)?.negated_if(is_negative))),
            None => {
                self.rest = start;
                Ok(None)
            }
        }
    }

    pub fn required_number(&mut self) -> Result<Number, ReadError> {
        self.number()?.ok_or_else(|| self.expected("a number"))
    }
}
