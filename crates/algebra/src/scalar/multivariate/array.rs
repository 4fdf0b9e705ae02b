//! A polynomial under construction, with an integer for each point of a box.
//!
//! Each integer is spread over words that hold sums of products of its digits. Carries wait until it
//! is read, so the inner loop allocates nothing, whatever the size of the coefficients.

use num_bigint::BigInt;
use num_traits::Signed;

use super::frame::Frame;
use super::sparse::{Powers, Sparse, update_column};
use crate::scalar::Integer;
use crate::scalar::dense::Base;

/// An array may have this many places for each pair of terms, and so many words in all.
const PLACES_FOR_A_PAIR: usize = 32;
const MOST_WORDS: usize = 1 << 22;

/// A word takes at most [`MOST_WORDS`] products of two digits and one more digit, so it cannot wrap.
const DIGIT_BITS: u64 = 48;
const RADIX: i64 = 1 << DIGIT_BITS;

pub fn digits_for(bits: u64) -> usize {
    bits.div_ceil(DIGIT_BITS).max(1) as usize
}

/// Visits the position and the value of each digit. The digits have the sign of the number.
#[inline]
pub fn for_each_digit(value: &Integer, mut visit: impl FnMut(usize, i64)) {
    match value {
        Integer::Small(value) if value.unsigned_abs() < RADIX.unsigned_abs() => visit(0, *value),
        Integer::Small(value) => {
            visit(0, value % RADIX);
            visit(1, value / RADIX);
        }
        Integer::Large(value) => {
            let bytes = value.magnitude().to_bytes_le();
            for (rank, bytes) in bytes.chunks(DIGIT_BITS as usize / 8).enumerate() {
                let digit = bytes.iter().rev().fold(0, |digit, byte| digit << 8 | i64::from(*byte));
                visit(rank, if value.is_negative() { -digit } else { digit });
            }
        }
    }
}

/// The image of an integer, unless that is 0.
#[inline]
pub fn reduced(value: Integer, base: Base) -> Option<Integer> {
    let image = if let Base::Residues(prime) = base { value.residue(prime).into() } else { value };
    (!image.is_zero()).then_some(image)
}

pub struct Array<'a> {
    frame: &'a Frame,
    sides: Powers,
    pub places: usize,
    /// The number of words for each place.
    width: usize,
    words: Vec<i128>,
}

impl<'a> Array<'a> {
    /// `None` if the box is too large for work on so many pairs of terms.
    pub fn new(frame: &'a Frame, sides: Powers, width: usize, pairs: usize) -> Option<Self> {
        let places =
            sides.iter().try_fold(1_usize, |all, side| all.checked_mul(*side as usize + 1))?;
        (places <= (MOST_WORDS / width).min(pairs.saturating_mul(PLACES_FOR_A_PAIR)))
            .then(|| Self { frame, sides, places, width, words: vec![0; places * width] })
    }

    /// The digits of all coefficients, each with the number of its word, in rising order.
    pub fn digits(&self, f: &Sparse, origin: &[i32]) -> Vec<(usize, i64)> {
        let mut places = vec![0; f.len()];
        for (variable, side) in self.sides.iter().enumerate().filter(|(_, side)| **side > 0) {
            let (coordinate, radix) = (self.frame.coordinate(variable, origin), *side as usize + 1);
            for (term, power) in f.column(variable).enumerate() {
                places[term] = places[term] * radix + coordinate(power) as usize;
            }
        }
        let mut digits = Vec::with_capacity(f.len());
        for (place, value) in places.into_iter().zip(f.coefficients()) {
            for_each_digit(value, |rank, digit| digits.push((place * self.width + rank, digit)));
        }
        digits
    }

    /// The coordinates of these places, one point after the other.
    pub fn points(&self, places: &[u32]) -> Vec<i32> {
        let variables = self.sides.len();
        let (mut points, mut rests) = (vec![0; places.len() * variables], places.to_vec());
        for (variable, side) in self.sides.iter().enumerate().rev().filter(|(_, side)| **side > 0) {
            let radix = *side as u32 + 1;
            update_column(&mut points, variables, variable, |term, _| {
                let rest = rests[term];
                rests[term] = rest / radix;
                (rest % radix) as i32
            });
        }
        points
    }

    #[inline]
    pub fn add_multiple(&mut self, at: usize, factor: i64, digits: &[(usize, i64)]) {
        let words = &mut self.words[at..];
        for &(place, digit) in digits {
            words[place] = words[place].wrapping_add(i128::from(factor).wrapping_mul(digit.into()));
        }
    }

    /// The coefficient at a place, or `None` if it is 0.
    #[inline]
    pub fn value(&self, place: usize, base: Base) -> Option<Integer> {
        let words = &self.words[place * self.width..][..self.width];
        if let [word] = words {
            return if *word == 0 { None } else { reduced((*word).into(), base) };
        }
        let (top, lower) = words[..=words.iter().rposition(|word| *word != 0)?].split_last()?;
        let step = |value: i128, word: &i128| {
            (value.unsigned_abs() >> (126 - DIGIT_BITS) == 0)
                .then_some(value << DIGIT_BITS)?
                .checked_add(*word)
        };
        let large =
            || lower.iter().rev().fold(BigInt::from(*top), |sum, word| (sum << DIGIT_BITS) + word);
        reduced(
            lower.iter().rev().try_fold(*top, step).map_or_else(|| large().into(), Into::into),
            base,
        )
    }

    pub fn collect(self, origin: &[i32], base: Base) -> Sparse {
        let terms = self.words.iter().filter(|word| **word != 0).count().min(self.places);
        let (mut places, mut values) = (Vec::with_capacity(terms), Vec::with_capacity(terms));
        for place in 0..self.places {
            if let Some(value) = self.value(place, base) {
                places.push(place as u32);
                values.push(value);
            }
        }
        self.frame.restore(self.points(&places), values, origin)
    }
}
