//! The words of a VIPR file, as they stream by.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use exact_lp_model::arithmetic::Number;
use flate2::bufread::MultiGzDecoder;

use crate::error::quote;
use crate::{ReadError, decode};

/// The longest word. Arithmetic on a number takes time quadratic in its length.
const LONGEST: usize = 4_000_000;
const BUFFER: usize = 1 << 16;

pub struct Words<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    at: usize,
    word: Vec<u8>,
    pub line: usize,
}

/// The first bytes of some input, and all of it.
fn peek<'a>(mut input: impl Read + 'a) -> io::Result<(Vec<u8>, impl BufRead + 'a)> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), BufReader::with_capacity(BUFFER, Cursor::new(start).chain(input))))
}

impl<'a> Words<'a> {
    pub fn new(input: impl Read + 'a) -> Result<Self, ReadError> {
        let (start, input) = peek(input)?;
        let unpacked: Box<dyn Read> = if start.starts_with(decode::GZIP) {
            Box::new(MultiGzDecoder::new(input))
        } else {
            Box::new(input)
        };
        let (start, input) = peek(unpacked)?;
        // Only what is not plain ASCII at its start is read whole, to be decoded.
        let input: Box<dyn Read> = match start.iter().all(|byte| (1..0x7f).contains(byte)) {
            true => Box::new(input),
            false => Box::new(Cursor::new(decode::text(input)?)),
        };
        Ok(Self { input, buffer: Vec::new(), at: 0, word: Vec::new(), line: 1 })
    }

    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::on_line(self.line, cause)
    }

    /// Passes the bytes of some kind, and keeps them in the word if it is to.
    #[inline]
    fn pass(&mut self, keeps: bool, is_of_kind: impl Fn(u8) -> bool) -> Result<(), ReadError> {
        loop {
            let rest = &self.buffer[self.at..];
            let run =
                &rest[..rest.iter().position(|&byte| !is_of_kind(byte)).unwrap_or(rest.len())];
            if keeps {
                self.word.extend_from_slice(run);
            } else {
                self.line += run.iter().filter(|&&byte| byte == b'\n').count();
            }
            self.at += run.len();
            if self.at < self.buffer.len() || !self.refill()? {
                return Ok(());
            }
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<bool, ReadError> {
        if self.word.len() > LONGEST {
            return Err(
                self.error(format!("a word is longer than the limit of {LONGEST} characters"))
            );
        }
        self.buffer.clear();
        self.at = 0;
        Ok(self.input.by_ref().take(BUFFER as u64).read_to_end(&mut self.buffer)? > 0)
    }

    /// The next word, which is empty at the end. One that starts with `%` is a comment up to the end of its line.
    pub fn next(&mut self) -> Result<&[u8], ReadError> {
        self.word.clear();
        self.pass(false, |byte| byte <= b' ')?;
        while self.buffer.get(self.at) == Some(&b'%') {
            self.pass(false, |byte| byte != b'\n' && byte != b'\r')?;
            self.pass(false, |byte| byte <= b' ')?;
        }
        self.pass(true, |byte| byte > b' ')?;
        Ok(&self.word)
    }

    /// The last word.
    pub fn word(&self) -> &[u8] {
        &self.word
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.word).into()
    }

    /// An error about the last word.
    pub fn expected(&self, what: &str) -> ReadError {
        let found = if self.word.is_empty() {
            "but the file is cut short".into()
        } else {
            format!("not {}", quote(&self.text()))
        };
        self.error(format!("expected {what}, {found}"))
    }

    pub fn expect(&mut self, word: &str) -> Result<(), ReadError> {
        if self.next()? == word.as_bytes() {
            Ok(())
        } else {
            Err(self.expected(&format!("`{word}`")))
        }
    }

    pub fn as_count(&self) -> Result<usize, ReadError> {
        let digit = |count: usize, byte: &u8| {
            count.checked_mul(10)?.checked_add(byte.is_ascii_digit().then(|| byte - b'0')?.into())
        };
        self.word
            .iter()
            .try_fold(0, digit)
            .filter(|_| !self.word.is_empty())
            .ok_or_else(|| self.expected("a whole number"))
    }

    pub fn count(&mut self) -> Result<usize, ReadError> {
        self.next()?;
        self.as_count()
    }

    pub fn as_number(&self) -> Result<Number, ReadError> {
        std::str::from_utf8(&self.word)
            .ok()
            .and_then(|word| Number::parse(word).ok())
            .ok_or_else(|| self.expected("a number"))
    }

    pub fn number(&mut self) -> Result<Number, ReadError> {
        self.next()?;
        self.as_number()
    }
}
