//! From bytes as they were saved to clean text. Every reader starts here.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;
use memchr::memchr;

use crate::ReadError;

/// The most that is read, before or after decompression.
const MAX_BYTES: u64 = 256 << 20;
/// Room for a small file, so that it is read at once.
const FIRST_BYTES: usize = 1 << 20;
/// Text that is not UTF-8 may triple as it is decoded, so less of it is read.
const MAX_RECODED_BYTES: usize = 128 << 20;

pub const GZIP: &[u8] = b"\x1f\x8b";
const OTHER_ARCHIVES: [(&[u8], &str); 4] = [
    (b"BZh91AY", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"PK\x03\x04", "zip"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
];

/// The text of a file, with `\n` for every line end and a space for every kind of space.
pub fn text(input: impl Read) -> Result<String, ReadError> {
    text_and_guess(input).map(|(text, _)| text)
}

/// Like [`text`], with whether Windows-1252 had to be guessed.
pub fn text_and_guess(input: impl Read) -> Result<(String, bool), ReadError> {
    let too_large =
        || ReadError::new(format!("the text is larger than the limit of {} MiB", MAX_BYTES >> 20));
    let mut bytes = read_limited(input)?.ok_or_else(too_large)?;
    if bytes.starts_with(GZIP) {
        let damaged = |error: io::Error| {
            ReadError::new(format!("the gzip data is damaged or cut short: {error}"))
        };
        bytes = read_limited(MultiGzDecoder::new(bytes.as_slice()))
            .map_err(damaged)?
            .ok_or_else(too_large)?;
    }
    if let Some((_, kind)) = OTHER_ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(ReadError::new(format!(
            "this is {kind} data, and only gzip is read: unpack it first"
        )));
    }
    let (text, guessed) = recode(bytes)?;
    let text = normalize(text);
    match memchr(0, text.as_bytes()) {
        Some(offset) => {
            Err(ReadError::at(&text, &text[offset..], "a NUL byte: this is not a text file"))
        }
        None => Ok((text, guessed)),
    }
}

/// Makes each `\r\n`, and each `\r` by itself, a `\n`.
fn without_returns(text: String) -> String {
    let (mut bytes, mut read, mut written) = (text.into_bytes(), 0, 0);
    while let Some(length) = memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        (read, written) = (read + length + 1, written + length + 1);
        read += usize::from(bytes.get(read) == Some(&b'\n'));
        bytes[written - 1] = b'\n';
    }
    bytes.drain(written..read);
    String::from_utf8(bytes).expect("only ASCII has been changed")
}

fn read_limited(mut input: impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::with_capacity(FIRST_BYTES);
    input.by_ref().take(MAX_BYTES).read_to_end(&mut bytes)?;
    let complete = (bytes.len() as u64) < MAX_BYTES || input.read(&mut [0])? == 0;
    Ok(complete.then_some(bytes))
}

fn recode(bytes: Vec<u8>) -> Result<(String, bool), ReadError> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(match bytes[..] {
        [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, _, ..] => Some(UTF_16BE),
        _ => None,
    });
    let bytes = match marked {
        Some(encoding) if encoding != UTF_8 => bytes,
        _ => match String::from_utf8(bytes) {
            Ok(text) => return Ok((text, false)),
            Err(error) => error.into_bytes(),
        },
    };
    if bytes.len() > MAX_RECODED_BYTES {
        return Err(ReadError::new(format!(
            "the limit for text that is not UTF-8 is {} MiB",
            MAX_RECODED_BYTES >> 20
        )));
    }
    let encoding = marked.unwrap_or(WINDOWS_1252);
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    text.map(|text| (text.into(), marked.is_none())).ok_or_else(|| {
        ReadError::new(format!("the {} text is damaged or cut short", encoding.name()))
    })
}

fn normalize(text: String) -> String {
    if text
        .bytes()
        .fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\n' | b'\t' | b'\r'))
    {
        return if text.contains('\r') { without_returns(text) } else { text };
    }
    let mut clean = String::with_capacity(text.len());
    let mut previous = ' ';
    // JSON keeps every name as it is.
    let is_json = text.trim_start_matches('\u{feff}').trim_start().starts_with('{');
    let (mut quoted, mut escaped) = (false, false);
    // DOS marks the end of a file with Ctrl-Z.
    for c in text.trim_end_matches('\x1a').chars() {
        quoted ^= is_json && c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        match c {
            _ if quoted => clean.push(c),
            '\n' if previous == '\r' => {}
            '\r' | '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => clean.push('\n'),
            '\u{feff}' | '\u{200b}' => {}
            _ if c.is_whitespace() => clean.push(' '),
            _ => clean.push(c),
        }
        previous = c;
    }
    clean
}
