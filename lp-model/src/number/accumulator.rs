//! A long whole number to which products are added in place. dashu would allocate for each product, and
//! for numbers of some dozens of words that costs more than the arithmetic.

use dashu_int::{DoubleWord, IBig, Sign, Word};

/// In two's complement, the lowest word first.
#[derive(Clone, Default)]
pub(super) struct Accumulator(Vec<Word>);

/// The lower and the higher word of `a * b + c + carry`.
#[inline]
fn multiply_add(a: Word, b: Word, c: Word, carry: Word) -> (Word, Word) {
    let [a, b, c, carry] = [a, b, c, carry].map(DoubleWord::from);
    let total = a * b + c + carry;
    (total as Word, (total >> Word::BITS) as Word)
}

impl Accumulator {
    /// What every word above the last would be.
    fn filler(&self) -> Word {
        if self.0.last().is_some_and(|top| top >> (Word::BITS - 1) == 1) { Word::MAX } else { 0 }
    }

    /// Makes it longer than so many words, with a last word that holds only the sign. Then it has room
    /// for a term of that length.
    fn make_room(&mut self, words: usize) {
        let filler = self.filler();
        if self.0.len() <= words {
            self.0.reserve(words + 4 - self.0.len());
            self.0.resize(words + 1, filler);
        } else if self.0.last() != Some(&filler) {
            self.0.push(filler);
        }
    }

    /// Adds the product of two numbers, which are given by their words, or subtracts it.
    pub fn add_product(&mut self, long: &[Word], short: &[Word], subtracts: bool) {
        self.make_room(long.len() + short.len());
        // To subtract is to add to the complement.
        let mask = if subtracts { Word::MAX } else { 0 };
        for (place, &factor) in short.iter().enumerate() {
            let ((lower, higher), mut carry) = (self.0[place..].split_at_mut(long.len()), 0);
            let mut add = |word: &mut Word, digit: Word| {
                (*word, carry) = multiply_add(digit, factor, *word ^ mask, carry);
                *word ^= mask;
            };
            lower.iter_mut().zip(long).for_each(|(word, &digit)| add(word, digit));
            higher.iter_mut().for_each(|word| add(word, 0));
        }
    }

    pub fn multiply(&mut self, factor: Word) {
        self.0.push(self.filler());
        let mut carry = 0;
        for word in &mut self.0 {
            (*word, carry) = multiply_add(*word, factor, 0, carry);
        }
    }

    pub fn value(mut self) -> IBig {
        let sign = if self.filler() == 0 { Sign::Positive } else { Sign::Negative };
        if sign == Sign::Negative {
            let mut carry = true;
            self.0
                .iter_mut()
                .for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
        }
        let length = self.0.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        IBig::from_sign_words(sign, &self.0[..length])
    }
}
