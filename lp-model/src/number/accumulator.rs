//! A long whole number to which products are added in place. dashu would allocate for each product, and
//! for numbers of some dozens of words that costs more than the arithmetic.

use dashu_int::{DoubleWord, IBig, Sign, Word};

/// In two's complement, the lowest word first.
#[derive(Clone, Default)]
pub(super) struct Accumulator(Vec<Word>);

fn split(double: DoubleWord) -> (Word, Word) {
    (double as Word, (double >> Word::BITS) as Word)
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
        for (place, &factor) in short.iter().enumerate() {
            if subtracts {
                combine(&mut self.0[place..], long, factor, Word::overflowing_sub);
            } else {
                combine(&mut self.0[place..], long, factor, Word::overflowing_add);
            }
        }
    }

    pub fn multiply(&mut self, factor: Word) {
        self.0.push(self.filler());
        let mut carry = 0;
        for word in &mut self.0 {
            (*word, carry) =
                split(DoubleWord::from(*word) * DoubleWord::from(factor) + DoubleWord::from(carry));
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

/// Adds or subtracts `long * factor` by `step`, which also says whether it carried.
#[inline]
fn combine(
    words: &mut [Word],
    long: &[Word],
    factor: Word,
    step: impl Fn(Word, Word) -> (Word, bool),
) {
    let ((lower, higher), mut carry) = (words.split_at_mut(long.len()), 0);
    for (word, &digit) in lower.iter_mut().zip(long) {
        let (low, high) =
            split(DoubleWord::from(digit) * DoubleWord::from(factor) + DoubleWord::from(carry));
        let (new, carried) = step(*word, low);
        (*word, carry) = (new, high + Word::from(carried));
    }
    for word in higher {
        let (new, carried) = step(*word, carry);
        *word = new;
        if !carried {
            break;
        }
        carry = 1;
    }
}
