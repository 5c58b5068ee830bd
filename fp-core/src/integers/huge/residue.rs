//! Residues modulo a large prime, by which the results of floating-point transforms are checked.

use dashu_int::UBig;
use std::ops::{Add, Mul};

/// 2^64 modulo the prime 2^64 − 59. Unlike a prime 2^k − 1, it gives the bits of a number weights that do
/// not repeat, so errors at regular distances do not cancel.
const WRAP: u128 = 59;
const PRIME: u128 = (1 << 64) - WRAP;

/// A number modulo the prime 2^64 − 59.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Residue(u128);

/// A number below 2^71 that is congruent to `value`, found without a division.
fn folded(value: u128) -> u128 {
    (value >> 64) * WRAP + u128::from(value as u64)
}

impl Residue {
    /// The residue of the number with these words of 64 bits, of which the most significant comes first.
    pub fn of_words(words: impl Iterator<Item = u64>) -> Self {
        Self(words.fold(0, |high, word| folded(high * WRAP + u128::from(word))) % PRIME)
    }

    pub fn of(value: &UBig) -> Self {
        let word = |parts: &[dashu_int::Word]| {
            parts
                .iter()
                .rfold(0, |high: u128, &part| high << dashu_int::Word::BITS | u128::from(part))
                as u64
        };
        Self::of_words(
            value.as_words().chunks((u64::BITS / dashu_int::Word::BITS) as usize).rev().map(word),
        )
    }

    /// The residue of the number with these ASCII decimal digits. `None` if one is not a digit.
    pub fn of_decimal(digits: &[u8]) -> Option<Self> {
        /// A power of ten that stays below 2^128 when it is multiplied by a folded number.
        const CHUNK: usize = 16;
        let value = |chunk: &[u8]| {
            chunk.iter().fold(0u64, |high, digit| 10 * high + u64::from(digit - b'0'))
        };
        let step = |high: u128, chunk: &[u8]| {
            folded(high * 10u128.pow(CHUNK as u32) + u128::from(value(chunk)))
        };
        digits
            .iter()
            .all(u8::is_ascii_digit)
            .then(|| Self(digits.rchunks(CHUNK).rev().fold(0, step) % PRIME))
    }
}

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 % PRIME)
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
                let expected = Residue(&value % PRIME);
                assert_eq!(Residue::of(&value), expected);
                assert_eq!(Residue::of_decimal(value.to_string().as_bytes()), Some(expected));
            }
        }
    }
}
