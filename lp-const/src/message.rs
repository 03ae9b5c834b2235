//! The text of a failed build, made without an allocator.

use crate::number::Fraction;

const CAPACITY: usize = 1024;

/// Text of a limited length.
pub struct Message {
    bytes: [u8; CAPACITY],
    length: usize,
    /// How long it may get.
    room: usize,
    is_cut: bool,
}

impl Message {
    pub(crate) const fn new(start: &str) -> Self {
        let mut message =
            Self { bytes: [0; CAPACITY], length: 0, room: CAPACITY * 3 / 4, is_cut: false };
        message.text(start);
        message
    }

    /// Adds some text. Once a piece does not fit, the message ends in an ellipsis.
    pub(crate) const fn text(&mut self, text: &str) -> &mut Self {
        let (was_cut, mut at) = (self.is_cut, 0);
        self.is_cut |= self.length + text.len() > self.room;
        let bytes = if self.is_cut { "…" } else { text }.as_bytes();
        while at < bytes.len() && !was_cut {
            self.bytes[self.length] = bytes[at];
            (self.length, at) = (self.length + 1, at + 1);
        }
        self
    }

    const fn whole(&mut self, number: i128) -> &mut Self {
        const DIGITS: [&str; 10] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
        let size = number.unsigned_abs();
        let mut place = 10u128.pow(if size == 0 { 0 } else { size.ilog10() });
        self.text(if number < 0 { "-" } else { "" });
        while place > 0 {
            self.text(DIGITS[(size / place % 10) as usize]);
            place /= 10;
        }
        self
    }

    pub(crate) const fn number(&mut self, number: Fraction) -> &mut Self {
        self.whole(number.top);
        if number.bottom == 1 { self } else { self.text("/").whole(number.bottom) }
    }

    /// Adds a line with the value of each constant.
    pub(crate) const fn constants(&mut self, constants: &[(&str, i128)]) -> &mut Self {
        let mut at = 0;
        while at < constants.len() {
            self.text(if at == 0 { "\nwith " } else { ", " })
                .text(constants[at].0)
                .text(" = ")
                .whole(constants[at].1);
            at += 1;
        }
        self
    }

    /// The same, with `start` before it.
    pub const fn after(&self, start: &str) -> Self {
        let mut message = Self::new(start);
        message.room = CAPACITY - "…".len();
        message.text(self.as_str());
        message
    }

    /// The text.
    pub const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => "a claim does not hold",
        }
    }
}
