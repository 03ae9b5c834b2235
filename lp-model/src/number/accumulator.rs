//! A long whole number to which products are added in place. dashu would allocate for each product, and
//! for numbers of some dozens of words that costs more than the arithmetic.

use std::cmp::Ordering;

use dashu_int::{DoubleWord, IBig, Sign, Word};

/// What has been added and what has been subtracted. Both have the same length, and the lowest word first.
#[derive(Clone, Default)]
pub(super) struct Accumulator([Vec<Word>; 2]);

/// The lower and the higher word of `a * b + c + carry`.
#[inline]
fn multiply_add(a: Word, b: Word, c: Word, carry: Word) -> (Word, Word) {
    let total = DoubleWord::from(a) * DoubleWord::from(b) + DoubleWord::from(c);
    // The carry comes last, since it is what each word must wait for.
    let (lower, overflows) = (total as Word).overflowing_add(carry);
    (lower, (total >> Word::BITS) as Word + Word::from(overflows))
}

impl Accumulator {
    pub fn clear(&mut self) {
        self.0.iter_mut().for_each(Vec::clear);
    }

    /// Adds the product of a number and a word that stands at `place`, or subtracts it.
    #[inline(always)]
    pub fn add_product(&mut self, long: &[Word], factor: Word, place: usize, subtracts: bool) {
        let [own, other] = &mut self.0;
        let (own, other) = if subtracts { (other, own) } else { (own, other) };
        if own.len() < place + long.len() {
            own.resize(place + long.len(), 0);
            other.resize(own.len(), 0);
        }
        let ((lower, higher), mut carry) = (own[place..].split_at_mut(long.len()), 0);
        for (word, &digit) in lower.iter_mut().zip(long) {
            (*word, carry) = multiply_add(digit, factor, *word, carry);
        }
        for word in higher {
            (*word, carry) = multiply_add(0, 0, *word, carry);
            if carry == 0 {
                return;
            }
        }
        own.push(carry);
        other.push(0);
    }

    /// The same, with a factor of several words.
    #[inline(never)]
    pub fn add_wide_product(&mut self, long: &[Word], short: &[Word], subtracts: bool) {
        short
            .iter()
            .enumerate()
            .for_each(|(place, &factor)| self.add_product(long, factor, place, subtracts));
    }

    pub fn multiply(&mut self, factor: Word) {
        for part in &mut self.0 {
            let mut carry = 0;
            for word in &mut *part {
                (*word, carry) = multiply_add(*word, factor, 0, carry);
            }
            part.push(carry);
        }
    }

    pub fn sign(&self) -> Ordering {
        // Equations make many sums 0, and to find that takes no loop of ours.
        let [added, subtracted] = &self.0;
        if added == subtracted {
            Ordering::Equal
        } else {
            added.iter().rev().cmp(subtracted.iter().rev())
        }
    }

    /// Its value, after which it is 0.
    pub fn take(&mut self) -> IBig {
        let sign = if self.sign().is_lt() { Sign::Negative } else { Sign::Positive };
        if sign == Sign::Negative {
            self.0.reverse();
        }
        let ([larger, smaller], mut borrows) = (&mut self.0, false);
        for (word, &other) in larger.iter_mut().zip(&*smaller) {
            let (difference, first) = word.overflowing_sub(other);
            (*word, borrows) = difference.overflowing_sub(borrows.into());
            borrows |= first;
        }
        let length = larger.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let value = IBig::from_sign_words(sign, &larger[..length]);
        self.clear();
        value
    }
}
