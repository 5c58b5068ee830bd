//! Arithmetic modulo an odd number of any length, for the tests of primality and the elliptic curves.
//!
//! A modulus of up to four words uses Montgomery's form on arrays, which needs no division and no
//! allocation. A longer modulus uses `BigInt`.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// The integers modulo one odd number above 1.
pub(super) trait Residues {
    /// One residue, in whatever form the arithmetic needs.
    type Value: Clone;

    /// Returns the residue of `value`, which must not be negative.
    fn residue(&self, value: &BigInt) -> Self::Value;
    /// Returns the least integer from 0 up that has this residue.
    fn integer(&self, value: &Self::Value) -> BigInt;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
}

/// Evaluates `$body` with `$ring` bound to the fastest [`Residues`] for the odd `$modulus`.
macro_rules! with_residues {
    ($modulus:expr, $ring:ident => $body:expr) => {{
        use $crate::integers::primes::residues::{LongModulus, Montgomery};
        match $modulus.bits() {
            ..=128 => {
                let $ring = &Montgomery::<2>::new($modulus);
                $body
            }
            129..=192 => {
                let $ring = &Montgomery::<3>::new($modulus);
                $body
            }
            193..=256 => {
                let $ring = &Montgomery::<4>::new($modulus);
                $body
            }
            _ => {
                let $ring = &LongModulus($modulus);
                $body
            }
        }
    }};
}
pub(super) use with_residues;

/// Returns `base` to the positive power `exponent`, modulo the odd `modulus`.
pub(super) fn power(base: u32, exponent: &BigInt, modulus: &BigInt) -> BigInt {
    fn by_squaring(ring: &impl Residues, base: u32, exponent: &BigInt) -> BigInt {
        let base = ring.residue(&base.into());
        let mut power = base.clone();
        for bit in (0..exponent.bits() - 1).rev() {
            power = ring.mul(&power, &power);
            if exponent.bit(bit) {
                power = ring.mul(&power, &base);
            }
        }
        ring.integer(&power)
    }
    with_residues!(modulus, ring => by_squaring(ring, base, exponent))
}

/// Returns the inverse of the odd `value` modulo 2^64.
pub(super) fn inverse_of_word(value: u64) -> u64 {
    // An odd number is its own inverse modulo 8, and each step of Newton's method doubles the correct bits.
    (0..5).fold(value, |inverse, _| {
        inverse.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(inverse)))
    })
}

/// The residues modulo a number of any length, as `BigInt`.
pub(super) struct LongModulus<'a>(pub &'a BigInt);

impl Residues for LongModulus<'_> {
    type Value = BigInt;

    fn residue(&self, value: &BigInt) -> BigInt {
        value % self.0
    }
    fn integer(&self, value: &BigInt) -> BigInt {
        value.mod_floor(self.0)
    }
    // A sum is left unreduced, since a product soon follows.
    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }
    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b % self.0
    }
}

/// The residues modulo a number of `WORDS` words. The residue of v is stored as v·2^(64·`WORDS`), lowest word
/// first, so that a product needs no division.
pub(super) struct Montgomery<'a, const WORDS: usize> {
    modulus: &'a BigInt,
    /// The words of the modulus.
    words: [u64; WORDS],
    /// The word whose product with the modulus is −1 modulo 2^64.
    negative_inverse: u64,
}

/// Returns the lowest words of `value`, which must not be negative.
fn words_of<const WORDS: usize>(value: &BigInt) -> [u64; WORDS] {
    let mut digits = value.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// A sum or difference of arrays of words, with the bit that went past the highest word.
struct Carried<const WORDS: usize> {
    words: [u64; WORDS],
    carry: bool,
}

#[inline(always)]
fn sum<const WORDS: usize>(a: &[u64; WORDS], b: &[u64; WORDS]) -> Carried<WORDS> {
    let (mut words, mut carry) = ([0; WORDS], false);
    for index in 0..WORDS {
        let (partial, first_carry) = a[index].overflowing_add(b[index]);
        let (whole, second_carry) = partial.overflowing_add(carry.into());
        (words[index], carry) = (whole, first_carry | second_carry);
    }
    Carried { words, carry }
}

#[inline(always)]
fn difference<const WORDS: usize>(a: &[u64; WORDS], b: &[u64; WORDS]) -> Carried<WORDS> {
    let (mut words, mut carry) = ([0; WORDS], false);
    for index in 0..WORDS {
        let (partial, first_borrow) = a[index].overflowing_sub(b[index]);
        let (whole, second_borrow) = partial.overflowing_sub(carry.into());
        (words[index], carry) = (whole, first_borrow | second_borrow);
    }
    Carried { words, carry }
}

/// Returns the low word of a·b + `addend` + `carry`, and leaves the high word in `carry`.
#[inline(always)]
fn multiply_add(a: u64, b: u64, addend: u64, carry: &mut u64) -> u64 {
    // The result always fits, so wrapping only spares the checks for overflow.
    let wide = u128::from(a)
        .wrapping_mul(b.into())
        .wrapping_add(addend.into())
        .wrapping_add((*carry).into());
    *carry = (wide >> 64) as u64;
    wide as u64
}

impl<'a, const WORDS: usize> Montgomery<'a, WORDS> {
    pub fn new(modulus: &'a BigInt) -> Self {
        let words = words_of(modulus);
        Self { modulus, words, negative_inverse: inverse_of_word(words[0]).wrapping_neg() }
    }

    /// Reduces a `value` that is below twice the modulus. A branch here would be taken at random.
    #[inline(always)]
    fn reduced(&self, value: Carried<WORDS>) -> [u64; WORDS] {
        let smaller = difference(&value.words, &self.words);
        let is_reduced = smaller.carry & !value.carry;
        std::array::from_fn(|index| {
            std::hint::select_unpredictable(is_reduced, value.words[index], smaller.words[index])
        })
    }
}

impl<const WORDS: usize> Residues for Montgomery<'_, WORDS> {
    type Value = [u64; WORDS];

    fn residue(&self, value: &BigInt) -> Self::Value {
        words_of(&((value << (64 * WORDS)) % self.modulus))
    }

    fn integer(&self, value: &Self::Value) -> BigInt {
        let plain = self.mul(value, &words_of(&1.into()));
        let halves = plain.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
        BigUint::new(halves.collect()).into()
    }

    #[inline(always)]
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.reduced(sum(a, b))
    }

    #[inline(always)]
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let Carried { words, carry: is_negative } = difference(a, b);
        let correction =
            self.words.map(|word| std::hint::select_unpredictable(is_negative, word, 0));
        sum(&words, &correction).words
    }

    #[inline(always)]
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let (mut words, mut top) = ([0; WORDS], false);
        for &factor in b {
            // Add a·factor, and the multiple of the modulus that clears the lowest word. Then drop that word.
            let (mut product_carry, mut modulus_carry) = (0, 0);
            let lowest = multiply_add(a[0], factor, words[0], &mut product_carry);
            let multiple = lowest.wrapping_mul(self.negative_inverse);
            multiply_add(self.words[0], multiple, lowest, &mut modulus_carry);
            for index in 1..WORDS {
                let word = multiply_add(a[index], factor, words[index], &mut product_carry);
                words[index - 1] =
                    multiply_add(self.words[index], multiple, word, &mut modulus_carry);
            }
            let (partial, first_carry) = product_carry.overflowing_add(modulus_carry);
            let (highest, second_carry) = partial.overflowing_add(top.into());
            (words[WORDS - 1], top) = (highest, first_carry | second_carry);
        }
        self.reduced(Carried { words, carry: top })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_agree_with_plain_arithmetic_up_to_the_top_of_each_width() {
        fn check(ring: &impl Residues, modulus: &BigInt, a: &BigInt, b: &BigInt) {
            let [first, second] = [a, b].map(|value| ring.residue(value));
            let found =
                [ring.add(&first, &second), ring.sub(&first, &second), ring.mul(&first, &second)];
            let expected = [a + b, a - b, a * b].map(|value| value.mod_floor(modulus));
            assert_eq!(found.map(|value| ring.integer(&value)), expected, "{a}, {b}, {modulus}");
        }
        let mut random = fastrand::Rng::with_seed(1);
        for bits in [65, 127, 128, 129, 192, 193, 256, 257] {
            for gap in [1u64, 59, u64::MAX] {
                let modulus: &BigInt = &((BigInt::from(1) << bits) - gap);
                let mut values = vec![BigInt::ZERO, 1.into(), modulus - 1, modulus - 2];
                values.extend((0..12).map(|_| BigInt::from(random.u128(..)).pow(3) % modulus));
                for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                    with_residues!(modulus, ring => check(ring, modulus, a, b));
                }
            }
        }
    }
}
