//! Arithmetic modulo a small prime, and squarefreeness of a number that fits a word.

use super::residues::inverse_of_word;
use crate::integers::is_square_mod;
use num_prime::nt_funcs::{factorize64, primes};
use std::sync::LazyLock;

/// Returns the inverse of `value` modulo `modulus`. The two must have no common factor.
pub(crate) fn inverse_mod(value: u32, modulus: u32) -> u64 {
    // Each remainder of Euclid's algorithm is its coefficient times `value`, modulo `modulus`.
    let (mut remainder, mut next_remainder) = (modulus, value);
    let (mut coefficient, mut next_coefficient) = (0i64, 1i64);
    while next_remainder > 0 {
        let quotient = remainder / next_remainder;
        (remainder, next_remainder) = (next_remainder, remainder % next_remainder);
        (coefficient, next_coefficient) =
            (next_coefficient, coefficient - i64::from(quotient) * next_coefficient);
    }
    coefficient.rem_euclid(modulus.into()) as u64
}

/// Returns a square root of `value` modulo the odd prime `p`, or `None` if there is none. `value` must be
/// below `p`, which must fit 32 bits. The method is that of Tonelli and Shanks.
pub(crate) fn sqrt_mod(value: u64, p: u64) -> Option<u64> {
    if value <= 1 {
        return Some(value);
    }
    if !is_square_mod(value as u32, p as u32) {
        return None;
    }
    let squared = |number: u64| number * number % p;
    let power = |base: u64, exponent: u64| {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            match exponent >> bit & 1 {
                1 => squared(power) * base % p,
                _ => squared(power),
            }
        })
    };
    let mut twos = (p - 1).trailing_zeros();
    let odd_part = (p - 1) >> twos;
    let half_power = power(value, odd_part / 2);
    // Throughout, root² = value·error, and the order of the error is a power of 2 below 2^twos.
    let mut root = half_power * value % p;
    let mut error = root * half_power % p;
    if error == 1 {
        return Some(root);
    }
    let non_square = (2..p).find(|&base| !is_square_mod(base as u32, p as u32))?;
    // The generator has the order 2^twos.
    let mut generator = power(non_square, odd_part);
    while error != 1 {
        let squares = std::iter::successors(Some(error), |&number| Some(squared(number)));
        let twos_of_error = squares.take_while(|&number| number != 1).count() as u32;
        let correction = (twos_of_error + 1..twos).fold(generator, |number, _| squared(number));
        (twos, generator) = (twos_of_error, squared(correction));
        (root, error) = (root * correction % p, error * generator % p);
    }
    Some(root)
}

/// An odd prime p, prepared for dividing words without a division.
///
/// Exact division is multiplication by the inverse of p modulo 2^64. The multiples of p are just the words
/// that this sends to `u64::MAX`/p or less.
struct WordDivisor {
    /// The inverse of p modulo 2^64.
    inverse: u64,
    /// The greatest word divided by p, rounded down.
    largest_quotient: u64,
    /// The cube of p.
    cube: u64,
}

/// Returns whether the positive `value` is squarefree.
pub(crate) fn is_squarefree_word(value: u64) -> bool {
    static DIVISORS: LazyLock<Vec<WordDivisor>> = LazyLock::new(|| {
        let divisor = |p: u64| WordDivisor {
            inverse: inverse_of_word(p),
            largest_quotient: u64::MAX / p,
            cube: p.pow(3),
        };
        primes(1 << 17).into_iter().skip(1).map(divisor).collect()
    });
    if value.is_multiple_of(4) {
        return false;
    }
    let mut rest = value >> value.trailing_zeros();
    for divisor in DIVISORS.iter() {
        if divisor.cube > rest {
            // The rest has at most two prime factors, so it is a square or squarefree.
            return rest == 1 || rest.isqrt().pow(2) != rest;
        }
        let quotient = rest.wrapping_mul(divisor.inverse);
        if quotient <= divisor.largest_quotient {
            if quotient.wrapping_mul(divisor.inverse) <= divisor.largest_quotient {
                return false;
            }
            rest = quotient;
        }
    }
    factorize64(rest).into_values().all(|exponent| exponent == 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_and_inverses_are_those_that_a_search_finds() {
        for p in primes(800).into_iter().skip(1) {
            for value in 0..p {
                let is_square = (0..p).any(|root| root * root % p == value);
                let square = sqrt_mod(value, p).map(|root| root * root % p);
                assert_eq!(square, is_square.then_some(value), "{value} modulo {p}");
                assert!(value == 0 || inverse_mod(value as u32, p as u32) * value % p == 1);
            }
        }
    }

    #[test]
    fn a_word_is_squarefree_unless_a_square_divides_it() {
        for value in 1..5000u64 {
            let has_square = (2..=value.isqrt()).any(|root| value % (root * root) == 0);
            assert_eq!(is_squarefree_word(value), !has_square, "{value}");
        }
        let [p, q, r] = [1_000_003, 1_000_033, 1_000_037];
        assert_eq!([p * p * q, p * q * r, 3 * p * p].map(is_squarefree_word), [false, true, false]);
    }
}
