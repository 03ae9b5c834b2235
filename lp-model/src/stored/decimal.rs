//! The digits of the many long numbers of a large answer.
//!
//! A number is the sum of its words times the powers of the words' base. With those powers written
//! in decimal once, each group of digits is one dot product and a carry. That is about twice as
//! quick as the divisions that a single number calls for.

use dashu_int::{UBig, Word};

use crate::number::dot_words;

/// The digits of a group, and the number that they count up to.
const GROUP: usize = 16;
const BASE: u64 = 10u64.pow(GROUP as u32);
const HALF: u64 = BASE.isqrt();
/// Beyond this many words the table outgrows the cache. So many products also still fit a `u128`.
const MAX_WORDS: usize = 1024;

/// The powers of the words' base in decimal.
pub(super) struct Decimals {
    /// For each place, the lowest first, that group of each power that reaches it.
    places: Vec<Vec<u64>>,
    powers: usize,
}

impl Decimals {
    /// The table for numbers of these lengths, in words.
    pub fn new(lengths: impl Iterator<Item = usize>) -> Self {
        let (mut places, mut power) = (Vec::<Vec<u64>>::new(), vec![1]);
        let powers = lengths.filter(|&length| length <= MAX_WORDS).max().unwrap_or(0);
        for _ in 0..powers {
            places.resize_with(power.len(), Vec::new);
            let mut carry = 0;
            for (place, group) in places.iter_mut().zip(&mut power) {
                place.push(*group);
                carry += u128::from(*group) << Word::BITS;
                *group = take_group(&mut carry);
            }
            while carry != 0 {
                power.push(take_group(&mut carry));
            }
        }
        Self { places, powers }
    }

    /// The digits of the number with these words, the lowest first.
    pub fn print(&self, words: &[Word]) -> String {
        if words.len() > self.powers {
            return UBig::from_words(words).to_string();
        }
        #[allow(clippy::useless_conversion, reason = "a word has 32 bits on some platforms")]
        let words: Vec<u64> = words.iter().map(|&word| word.into()).collect();
        let (mut groups, mut carry) = (Vec::new(), 0);
        for place in &self.places {
            let Some(reaching @ [_, ..]) = words.get(self.powers - place.len()..) else { break };
            carry += dot_words(reaching, &place[..reaching.len()]);
            groups.push(take_group(&mut carry));
        }
        while carry != 0 {
            groups.push(take_group(&mut carry));
        }
        let mut text = groups.pop().unwrap_or(0).to_string().into_bytes();
        text.reserve_exact(GROUP * groups.len());
        for group in groups.iter().rev() {
            text.extend([group / HALF, group % HALF].map(eight_digits).as_flattened());
        }
        String::from_utf8(text).expect("digits are ASCII")
    }
}

/// Halves the digits three times, with all parts side by side in one word.
fn eight_digits(number: u64) -> [u8; 8] {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    ((tens | ((twos - 10 * tens) << 8)) + u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

/// Takes the lowest group off a number.
fn take_group(number: &mut u128) -> u64 {
    let rest = *number / u128::from(BASE);
    (std::mem::replace(number, rest) - rest * u128::from(BASE)) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_gives_the_digits_that_division_does() {
        let table = Decimals::new([3, MAX_WORDS, MAX_WORDS + 1].into_iter());
        let full = |words: usize| (UBig::ONE << (words * Word::BITS as usize)) - UBig::ONE;
        let lengths = [0, 1, 2, 7, MAX_WORDS, MAX_WORDS + 1].map(full);
        let powers = (0..70).chain([999, 9000]).flat_map(|exponent| {
            let [ten, seven] = [10u8, 7].map(|base| UBig::from(base).pow(exponent));
            [&ten - UBig::ONE, &ten + UBig::ONE, ten, seven]
        });
        for number in powers.chain(lengths) {
            assert_eq!(table.print(number.as_words()), number.to_string());
        }
    }
}
