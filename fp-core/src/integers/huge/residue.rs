//! Residues modulo a large prime, by which the results of floating-point transforms are checked.

use dashu_int::UBig;
use std::ops::{Add, Mul};

/// The remainder of 2^64 modulo [`PRIME`].
const WRAP: u128 = 59;
/// The prime modulus 2^64 − 59. Unlike a prime 2^k − 1, it gives the bits of a number weights that do not
/// repeat, so errors at regular distances do not cancel.
const PRIME: u128 = (1 << 64) - WRAP;

/// A number modulo the prime 2^64 − 59.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue {
    /// The number's remainder, from 0 to `PRIME` − 1. The type is wide enough for a product of two.
    remainder: u128,
}

/// Returns a number below 2^71 that is congruent to `value` modulo [`PRIME`], found without a division.
fn folded(value: u128) -> u128 {
    (value >> 64) * WRAP + u128::from(value as u64)
}

impl Residue {
    /// Returns the residue of a number that fits 128 bits.
    fn reduced(value: u128) -> Self {
        Self { remainder: value % PRIME }
    }

    /// Returns the residue of the number with these words of 64 bits, of which the most significant comes
    /// first.
    pub fn of_words(words: impl Iterator<Item = u64>) -> Self {
        Self::reduced(words.fold(0, |high, word| folded(high * WRAP + u128::from(word))))
    }

    /// Returns the residue of `value`.
    pub fn of(value: &UBig) -> Self {
        /// The number of dashu's words in 64 bits, which depends on the target.
        const PARTS_PER_WORD: usize = (u64::BITS / dashu_int::Word::BITS) as usize;
        let append_part =
            |high: u128, &part: &dashu_int::Word| high << dashu_int::Word::BITS | u128::from(part);
        let word_of = |parts: &[dashu_int::Word]| parts.iter().rfold(0, append_part) as u64;
        Self::of_words(value.as_words().chunks(PARTS_PER_WORD).rev().map(word_of))
    }

    /// Returns the residue of the number with these ASCII decimal digits, or `None` if a byte is not a digit.
    pub fn of_decimal(digits: &[u8]) -> Option<Self> {
        /// The number of digits that are read at a time. Ten to this power, times a result of `folded`, stays
        /// below 2^128.
        const CHUNK_DIGITS: usize = 16;
        let value_of = |chunk: &[u8]| {
            chunk.iter().fold(0u64, |high, digit| 10 * high + u64::from(digit - b'0'))
        };
        let append_chunk = |high: u128, chunk: &[u8]| {
            folded(high * 10u128.pow(CHUNK_DIGITS as u32) + u128::from(value_of(chunk)))
        };
        digits
            .iter()
            .all(u8::is_ascii_digit)
            .then(|| Self::reduced(digits.rchunks(CHUNK_DIGITS).rev().fold(0, append_chunk)))
    }
}

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::reduced(self.remainder + other.remainder)
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::reduced(self.remainder * other.remainder)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_agree_with_division() {
        assert!(num_prime::nt_funcs::is_prime64(PRIME as u64));
        let mut random = fastrand::Rng::with_seed(6);
        for length in [0, 1, 8, 9, 16, 17, 1000] {
            let noise = Vec::from_iter((0..length).map(|_| random.u8(..)));
            for value in [noise, vec![u8::MAX; length]].map(|bytes| UBig::from_le_bytes(&bytes)) {
                let expected = Residue { remainder: &value % PRIME };
                assert_eq!(Residue::of(&value), expected);
                assert_eq!(Residue::of_decimal(value.to_string().as_bytes()), Some(expected));
            }
        }
    }
}
